//! Splits a file into its `~` sections.

use memchr::memchr_iter;
use sondeo_model::{Error, Result};

use super::lines::{count_line_ends, has_content};
use super::number;
use crate::warnings::{Warnings, excerpt};

const MAX_SECTIONS: usize = 10_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Version,
    Well,
    Curves,
    Parameters,
    Notes,
    Data,
    Unknown,
}

/// The titles of LAS 1.2 and 2.0.
const TITLES: [(&str, Kind); 6] = [
    ("VERSION", Kind::Version),
    ("WELL", Kind::Well),
    ("CURVE", Kind::Curves),
    ("PARAMETER", Kind::Parameters),
    ("OTHER", Kind::Notes),
    ("ASCII", Kind::Data),
];

/// The suffixes of LAS 3.0 titles, as in `Core_Definition`.
const LAS3_SUFFIXES: [(&str, Kind); 3] =
    [("_DEFINITION", Kind::Curves), ("_PARAMETER", Kind::Parameters), ("_DATA", Kind::Data)];

/// The topic of the sections that hold the log.
pub(super) const LOG: &str = "LOG";

#[derive(Clone)]
pub(super) struct Section<'a> {
    pub(super) kind: Kind,
    /// The data set, in capitals: `CORE` for `~Core_Data[1]`, and [`LOG`] for the titles of LAS
    /// 2.0.
    pub(super) topic: String,
    /// The title line after its `~`.
    pub(super) title: &'a str,
    pub(super) title_line: usize,
    pub(super) body: &'a str,
}

impl<'a> Section<'a> {
    fn new(text: &'a str, title_line: usize) -> Self {
        let (title, body) = text.split_once('\n').unwrap_or((text, ""));
        let (kind, topic) = classify(title.trim());
        Self { kind, topic, title: title.trim(), title_line, body }
    }

    /// The title's first word.
    pub(super) fn name(&self) -> &'a str {
        first_word(self.title)
    }

    /// The lines that are neither blank nor comments, with their numbers.
    pub(super) fn lines(&self) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        (self.title_line + 1..).zip(self.body.lines()).filter(|(_, line)| has_content(line))
    }

    pub(super) fn starts_with_numbers(&self) -> bool {
        self.lines().next().is_some_and(|(_, line)| {
            line.split_whitespace().all(|word| number::lenient(word).is_some())
        })
    }
}

/// Splits the text into sections. Fails if it has none, or more than [`MAX_SECTIONS`].
pub(super) fn split<'a>(text: &'a str, warnings: &mut Warnings) -> Result<Vec<Section<'a>>> {
    let starts: Vec<usize> = title_starts(text).take(MAX_SECTIONS + 1).collect();
    if starts.is_empty() {
        let cause = match text.trim().is_empty() {
            true => "the file is empty",
            false => "the file is not LAS: no line starts a section with ~",
        };
        return Err(Error::new(cause).remedy("export it as LAS, or name a plain table .csv"));
    }
    if starts.len() > MAX_SECTIONS {
        return Err(Error::new(format!("the file has more than {MAX_SECTIONS} sections"))
            .remedy("split it into several files"));
    }
    let (mut sections, mut line, mut counted) = (Vec::new(), 1, 0);
    for (section_index, &start) in starts.iter().enumerate() {
        line += count_line_ends(&text.as_bytes()[counted..start]);
        counted = start;
        let end = starts.get(section_index + 1).copied().unwrap_or(text.len());
        sections.push(Section::new(&text[start + 1..end], line));
    }
    guess_unknown_sections(&mut sections, warnings);
    Ok(sections)
}

/// Whether the text has a `~Version`, `~Well` or `~Curve` title.
pub(super) fn has_header_title(text: &str) -> bool {
    title_starts(text).any(|start| {
        let title = text[start + 1..].split(['\n', '\r']).next().unwrap_or_default();
        matches!(classify(title.trim()).0, Kind::Version | Kind::Well | Kind::Curves)
    })
}

fn title_starts(text: &str) -> impl Iterator<Item = usize> {
    memchr_iter(b'~', text.as_bytes()).filter(|&at| {
        let before = text[..at].trim_end_matches([' ', '\t', '\u{a0}', '\u{feff}', '\x0c']);
        before.is_empty() || before.ends_with(['\n', '\r'])
    })
}

fn first_word(title: &str) -> &str {
    title.split(|c: char| c.is_whitespace() || c == '|').next().unwrap_or_default()
}

fn classify(title: &str) -> (Kind, String) {
    let word = first_word(title).to_ascii_uppercase();
    let word = word.split('[').next().unwrap_or_default();
    let names_definition = title.contains('|') && title.to_ascii_uppercase().contains("_DEF");
    for (suffix, kind) in LAS3_SUFFIXES {
        if let Some((before, after)) = word.split_once(suffix) {
            // `~Well_Data` is an ordinary `~Well`.
            if names_definition || TITLES.iter().all(|&(known, _)| known != before) {
                return (kind, format!("{}{}", before, after.trim_start_matches('S')));
            }
        }
    }
    // One letter is not enough: `~Core` and `~Comments` hold no curves.
    let start: String = word.chars().take_while(char::is_ascii_alphabetic).take(3).collect();
    match TITLES.iter().find(|(known, _)| !start.is_empty() && known.starts_with(&start)) {
        Some(&(_, kind)) => (kind, LOG.to_owned()),
        None if names_definition => (Kind::Data, word.to_owned()),
        None => (Kind::Unknown, LOG.to_owned()),
    }
}

/// Where a standard section is missing, takes an unknown section with the same initial for it.
/// An unknown section that holds numbers can serve as the data.
fn guess_unknown_sections(sections: &mut [Section], warnings: &mut Warnings) {
    for (known, kind) in TITLES {
        if sections.iter().any(|section| section.kind == kind) {
            continue;
        }
        let fits = |section: &Section| match kind {
            Kind::Data => section.starts_with_numbers(),
            _ => section.title.get(..1).is_some_and(|c| c.eq_ignore_ascii_case(&known[..1])),
        };
        if let Some(section) = sections.iter_mut().find(|s| s.kind == Kind::Unknown && fits(s)) {
            section.kind = kind;
            let (line, title) = (section.title_line, excerpt(section.title));
            warnings.add(format!("line {line}: the section {title} was taken as ~{known}"));
        }
    }
}

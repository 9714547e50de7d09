//! Chooses a data section, and finds the header sections that belong to it.

use sondeo_model::{Error, Headers, Result};

use super::TRUNCATED_REMEDY;
use super::sections::{self, Kind, LOG, Section};
use crate::delimited::Content;
use crate::warnings::{Warnings, excerpt};

const MAX_TABLES_LISTED: usize = 20;
/// The topics of LAS 3.0 sections that hold what a side table does.
const SIDE_TOPICS: [(Content, &str); 3] = [
    (Content::Tops, "TOPS TOP MARKERS"),
    (Content::Deviation, "INCLINOMETRY DEVIATION DIRECTIONAL SURVEY"),
    (Content::CheckShots, "CHECKSHOT CHECKSHOTS"),
];

fn side_content(section: &Section) -> Option<Content> {
    let is_its = |topics: &str| topics.split(' ').any(|topic| topic == section.topic);
    SIDE_TOPICS.iter().find(|(_, topics)| is_its(topics)).map(|&(content, _)| content)
}

/// The number, from 1, of the data section that holds this content. Fails if several do.
pub(crate) fn section_holding(bytes: &[u8], content: Content) -> Result<Option<usize>> {
    let decoded = crate::text::decode(bytes)?;
    let text = super::lines::normalised(&decoded.value)?;
    let sections = sections::split(&text, &mut Warnings::default())?;
    let tables = (1..).zip(sections.iter().filter(|section| section.kind == Kind::Data));
    let mut holding = tables.filter(|(_, section)| side_content(section) == Some(content));
    match (holding.next(), holding.next()) {
        (Some((number, _)), Some((_, second))) => {
            Err(Error::new(format!("a second section also holds {}", content.name()))
                .at_line(second.title_line)
                .remedy(format!(
                    "save one as a table, as with `sondeo convert FILE table.csv --table {number}`, and give that"
                )))
        }
        (first, _) => Ok(first.map(|(number, _)| number)),
    }
}

pub(super) struct Table<'a> {
    /// The sections of one well. Files joined end to end hold several.
    pub(super) well: &'a [Section<'a>],
    pub(super) curves: &'a Section<'a>,
    pub(super) parameters: Vec<&'a Section<'a>>,
    pub(super) data: Option<&'a Section<'a>>,
    /// Whether this is the table that STRT and STOP describe.
    pub(super) is_main_log: bool,
    /// Whether nothing follows the data.
    pub(super) ends_file: bool,
}

impl<'a> Table<'a> {
    /// Picks the `wanted` table, or else the log. Fails if it is not found or has no `~Curve`.
    pub(super) fn choose(
        sections: &'a [Section<'a>],
        wanted: Option<&str>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let tables: Vec<usize> =
            (0..sections.len()).filter(|&at| sections[at].kind == Kind::Data).collect();
        let chosen = match wanted {
            Some(wanted) => Some(find(sections, &tables, wanted)?),
            None => {
                tables.iter().find(|&&at| sections[at].topic == LOG).or(tables.first()).copied()
            }
        };
        if let Some(chosen) = chosen.filter(|_| wanted.is_none() && tables.len() > 1) {
            warnings.add(format!(
                "the file has {} tables and {} was read; --table picks another: {}",
                tables.len(),
                listed(sections, &tables, |at| at == chosen),
                listed(sections, &tables, |at| at != chosen),
            ));
        }
        let at = chosen.unwrap_or(sections.len() - 1);
        let (start, end) = well_range(sections, at);
        let (well, at) = (&sections[start..end], at - start);
        let data = chosen.map(|_| &well[at]);
        let curves = definition(well, at, data).ok_or_else(|| {
            Error::new("no ~Curve section names the columns")
                .at_line(well[at].title_line)
                .remedy(TRUNCATED_REMEDY)
        })?;
        let is_log = |section: &Section| section.kind == Kind::Data && section.topic == LOG;
        Ok(Self {
            well,
            curves,
            parameters: parameters(well, at, &curves.topic),
            data,
            is_main_log: is_log(&well[at]) && !well[..at].iter().any(is_log),
            ends_file: start + at + 1 == sections.len(),
        })
    }

    /// STOP says where the log ends, which tops and surveys need not reach.
    pub(super) fn leave_out_log_range(&self, headers: &mut Headers) {
        if self.data.and_then(side_content).is_some() {
            headers.well.retain(|item| !item.name.eq_ignore_ascii_case("STOP"));
        }
    }
}

fn find(sections: &[Section], tables: &[usize], wanted: &str) -> Result<usize> {
    let wanted = wanted.trim().trim_start_matches('~');
    let matching = |name: for<'s> fn(&'s Section<'s>) -> &'s str| -> Vec<usize> {
        let is_wanted = |&at: &usize| name(&sections[at]).eq_ignore_ascii_case(wanted);
        tables.iter().copied().filter(is_wanted).collect()
    };
    let mut found = match wanted.parse::<usize>() {
        Ok(number) => tables.get(number.wrapping_sub(1)).copied().into_iter().collect(),
        Err(_) => matching(|section| section.name()),
    };
    if found.is_empty() {
        found = matching(|section| &section.topic);
    }
    let cause = match found[..] {
        [only] => return Ok(only),
        [] => format!("the file has no table {}", excerpt(wanted)),
        _ => format!("{} tables are named {}", found.len(), excerpt(wanted)),
    };
    Err(Error::new(cause).remedy(match tables.is_empty() {
        true => "leave out --table".to_owned(),
        false => format!("--table with a number: {}", listed(sections, tables, |_| true)),
    }))
}

fn listed(sections: &[Section], tables: &[usize], include: impl Fn(usize) -> bool) -> String {
    let mut names = (1..)
        .zip(tables)
        .filter(|&(_, &at)| include(at))
        .map(|(number, &at)| format!("{number} ({:.40})", sections[at].name()));
    let shown: Vec<String> = names.by_ref().take(MAX_TABLES_LISTED).collect();
    shown.join(", ") + names.next().map_or("", |_| ", …")
}

/// Returns the range of sections of the well that holds section `at`. A `~Version` or `~Well` that
/// repeats after data starts another well.
fn well_range(sections: &[Section], at: usize) -> (usize, usize) {
    let (mut start, mut has_header, mut has_data) = (0, false, false);
    for (section_index, section) in sections.iter().enumerate() {
        let is_header = matches!(section.kind, Kind::Version | Kind::Well);
        if is_header && has_header && has_data {
            if section_index > at {
                return (start, section_index);
            }
            (start, has_data) = (section_index, false);
        }
        has_header |= section.kind == Kind::Well;
        has_data |= section.kind == Kind::Data;
    }
    (start, sections.len())
}

/// Finds the nearest curve section that the data's title names, or else that shares its topic.
fn definition<'a>(
    well: &'a [Section<'a>],
    at: usize,
    data: Option<&Section>,
) -> Option<&'a Section<'a>> {
    let nearest = || well[..=at].iter().rev().chain(&well[at..]).filter(|s| s.kind == Kind::Curves);
    let named = data.and_then(|data| data.title.split_once('|')).map(|(_, name)| name.trim());
    let topic = data.map_or(LOG, |data| &data.topic);
    nearest()
        .find(|section| named.is_some_and(|name| section.name().eq_ignore_ascii_case(name)))
        .or_else(|| nearest().find(|section| section.topic == topic))
        .or_else(|| nearest().next().filter(|_| data.is_none() || nearest().count() == 1))
}

/// Finds the topic's and the log's parameters. If a topic repeats, each table gets those above it.
fn parameters<'a>(well: &'a [Section<'a>], at: usize, topic: &str) -> Vec<&'a Section<'a>> {
    let is_same_topic_data =
        |section: &Section| section.kind == Kind::Data && section.topic == topic;
    let repeats = well.iter().filter(|s| s.kind == Kind::Curves && s.topic == topic).count() > 1;
    let scope = match repeats {
        true => &well[well[..at].iter().rposition(is_same_topic_data).unwrap_or(0)..at],
        false => well,
    };
    let applies = |section: &Section| section.topic == topic || section.topic == LOG;
    scope.iter().filter(|section| section.kind == Kind::Parameters && applies(section)).collect()
}

//! Splits text into records, and records into cells.

use std::borrow::Cow;
use std::ops::Range;

use memchr::{memchr, memchr2};
use sondeo_model::{Error, Result};

use super::number::is_number;
use super::{MAX_COLUMNS, MAX_LINE_BYTES, null};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    /// Each of these ASCII characters ends a cell, so cells can be empty.
    Mark(u8),
    /// Any run of spaces and tabs.
    Blanks,
    /// A tab, or two spaces or more: cells can hold single spaces.
    Gaps,
}

pub(super) const COMMA: Separator = Separator::Mark(b',');
pub(super) const SEMICOLON: Separator = Separator::Mark(b';');
pub(super) const TAB: Separator = Separator::Mark(b'\t');

impl Separator {
    pub(super) fn is_mark(self) -> bool {
        matches!(self, Self::Mark(_))
    }

    fn starts(self, rest: &[u8]) -> bool {
        match self {
            Self::Mark(mark) => rest.first() == Some(&mark),
            Self::Blanks => matches!(rest, [b' ' | b'\t', ..]),
            Self::Gaps => matches!(rest, [b'\t', ..] | [b' ', b' ' | b'\t', ..]),
        }
    }

    fn pads(self, byte: u8) -> bool {
        matches!(byte, b' ' | b'\t') && self != Self::Mark(byte)
    }
}

#[derive(Debug, Clone, Default)]
pub(super) struct Cell<'a> {
    pub(super) text: Cow<'a, str>,
    /// The cell's byte range in the record's text.
    pub(super) span: Range<usize>,
}

/// One line, or several where a quoted cell holds line breaks.
#[derive(Debug, Clone, Default)]
pub(super) struct Record<'a> {
    pub(super) line: usize,
    /// The record's text, without the comment sign and the line end.
    pub(super) text: &'a str,
    pub(super) cells: Vec<Cell<'a>>,
    pub(super) is_comment: bool,
}

impl Record<'_> {
    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| cell.text.trim())
    }

    pub(super) fn filled(&self) -> usize {
        self.texts().filter(|text| !text.is_empty()).count()
    }

    pub(super) fn is_quoted(&self, cell: &Cell) -> bool {
        cell.span.len() > cell.text.len() && self.text[cell.span.start..].starts_with('"')
    }

    /// The number of cells up to the last filled one.
    pub(super) fn filled_length(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1)
    }

    /// Whether it is blank or a ruled line. A lone `""` is how a row with no values is written.
    pub(super) fn is_filler(&self) -> bool {
        let is_rule = |text: &str| text.bytes().all(|byte| b"-=_*+|:~ ".contains(&byte));
        match self.cells.iter().all(|cell| cell.text.is_empty()) {
            true => self.text.trim_end_matches(',') != "\"\"",
            false => {
                self.texts().all(is_rule)
                    && self.texts().any(|text| text.len() > 1)
                    && !self.text.contains('"')
            }
        }
    }
}

/// A cursor that reads records from the text.
#[derive(Debug, Clone)]
pub(super) struct Records<'a> {
    rest: &'a str,
    line: usize,
    separator: Separator,
    /// Some programs put a comment sign before every line, data included.
    all_commented: bool,
}

impl<'a> Records<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut lines = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty());
        let all_commented = lines.all(|line| after_comment_sign(line).is_some());
        Self { rest: text, line: 1, separator: COMMA, all_commented }
    }

    pub(super) fn split_by(&self, separator: Separator) -> Self {
        Self { separator, ..self.clone() }
    }

    pub(super) fn bytes_left(&self) -> usize {
        self.rest.len()
    }

    /// Takes the `sep=;` line with which Excel declares a separator.
    pub(super) fn declared_separator(&mut self) -> Option<Separator> {
        let end = line_length(self.rest.as_bytes());
        let line = self.rest[..end].trim_start_matches('"').as_bytes();
        let (key, [mark, padding @ ..]) = line.split_at_checked(4)? else { return None };
        let is_declaration = key.eq_ignore_ascii_case(b"sep=")
            && (mark.is_ascii_punctuation() || b" \t".contains(mark))
            && padding.iter().all(|byte| byte == mark || b"\" ".contains(byte));
        is_declaration.then(|| {
            self.advance(end);
            if *mark == b' ' { Separator::Blanks } else { Separator::Mark(*mark) }
        })
    }

    /// Reads the next record into `record`, skipping filler. Returns false at the end of the text,
    /// and fails on a line that is too long or has too many columns.
    pub(super) fn next_into(&mut self, record: &mut Record<'a>) -> Result<bool> {
        while !self.rest.is_empty() {
            record.line = self.line;
            self.rest = self.rest.trim_start_matches('\u{feff}');
            let first_line = &self.rest[..line_length(self.rest.as_bytes())];
            if first_line.len() > MAX_LINE_BYTES {
                let cause = format!("the line is longer than {} MiB", MAX_LINE_BYTES >> 20);
                return Err(beyond_limit(cause, self.line));
            }
            let comment = after_comment_sign(first_line);
            let source = comment.unwrap_or(self.rest);
            let length = split(source, self.separator, &mut record.cells);
            if record.cells.len() > MAX_COLUMNS {
                let cause = format!("the line has more than {MAX_COLUMNS} columns");
                return Err(beyond_limit(cause, self.line));
            }
            record.text = &source[..length];
            record.is_comment = comment.is_some() && !self.all_commented;
            if length > first_line.len() {
                self.line += record.text.replace("\r\n", "\n").matches(['\n', '\r']).count();
            }
            self.advance(length.max(first_line.len()));
            if !record.is_filler() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Reads the first records, from which the layout is detected.
    pub(super) fn sample(mut self) -> Result<Vec<Record<'a>>> {
        const ROWS: usize = 1000;
        const BYTES: usize = 1 << 20;
        const LEAST_ROWS: usize = 4;
        let (mut sample, mut record) = (Vec::new(), Record::default());
        let (mut rows, mut bytes) = (0, 0);
        while rows < ROWS && (bytes < BYTES || rows < LEAST_ROWS) && self.next_into(&mut record)? {
            if record.is_comment {
                // Only the comments nearest the data can hold the header.
                if sample.len() > 4 * ROWS {
                    sample.pop();
                }
            } else {
                rows += 1;
                bytes += record.text.len();
            }
            sample.push(record.clone());
        }
        Ok(sample)
    }

    /// Moves past `length` bytes and the line end after them.
    fn advance(&mut self, length: usize) {
        let rest = &self.rest[length..];
        let ending = ["\r\r\n", "\r\n", "\n", "\r"].iter().find_map(|end| rest.strip_prefix(end));
        self.rest = ending.unwrap_or(rest);
        self.line += 1;
    }
}

fn beyond_limit(cause: String, line: usize) -> Error {
    Error::new(cause).at_line(line).remedy("check that this is a table, with one row on each line")
}

fn line_length(bytes: &[u8]) -> usize {
    memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len())
}

pub(super) fn after_comment_sign(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(' ');
    match line.as_bytes().first()? {
        b'#' if null::starts_with_spreadsheet_error(line) => None,
        &sign @ (b'#' | b'%' | b'!') => Some(line.trim_start_matches(char::from(sign))),
        _ => line.strip_prefix("//"),
    }
}

pub(super) fn cells_of(line: &str, separator: Separator) -> Vec<Cell<'_>> {
    let mut cells = Vec::new();
    split(line, separator, &mut cells);
    cells
}

/// Splits the record at the start of `text` into `cells`, and returns its length in bytes.
fn split<'a>(text: &'a str, separator: Separator, cells: &mut Vec<Cell<'a>>) -> usize {
    let bytes = text.as_bytes();
    let ends_line = |at: usize| matches!(bytes.get(at), None | Some(b'\n' | b'\r'));
    let past_padding =
        |at: usize| at + bytes[at..].iter().take_while(|&&byte| separator.pads(byte)).count();
    let mut at = 0;
    cells.clear();
    while cells.len() <= MAX_COLUMNS {
        let start = past_padding(at);
        if !separator.is_mark() && ends_line(start) {
            return start;
        }
        let follows_number = || cells.last().is_some_and(|cell| is_number(&cell.text));
        if !separator.is_mark() && bytes[start..].starts_with(b"# ") && follows_number() {
            return start + line_length(&bytes[start..]);
        }
        let closing = closing_quote(bytes, start).filter(|&quote| {
            let next = past_padding(quote + 1);
            ends_line(next)
                || separator.starts(&bytes[next..])
                || (!separator.is_mark() && next > quote + 1)
        });
        if let Some(quote) = closing {
            let inner = &text[start + 1..quote];
            let text = match inner.contains('"') {
                true => Cow::Owned(inner.replace("\"\"", "\"")),
                false => Cow::Borrowed(inner),
            };
            cells.push(Cell { text, span: start..quote + 1 });
            at = past_padding(quote + 1);
        } else {
            at = start;
            while !ends_line(at) && !separator.starts(&bytes[at..]) {
                at += 1;
            }
            // Fixed-width exports pad with NULs.
            let cell = text[start..at].trim_end_matches(|c: char| c.is_whitespace() || c == '\0');
            cells.push(Cell { text: cell.trim_start().into(), span: start..start + cell.len() });
        }
        if ends_line(at) {
            break;
        }
        at += usize::from(separator.is_mark());
    }
    at
}

fn closing_quote(bytes: &[u8], start: usize) -> Option<usize> {
    if bytes.get(start) != Some(&b'"') {
        return None;
    }
    let bytes = &bytes[..bytes.len().min(start + MAX_LINE_BYTES)];
    let mut at = start + 1;
    loop {
        at += memchr(b'"', &bytes[at..])?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

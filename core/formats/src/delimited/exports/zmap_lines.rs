//! Reads ZMAP+ points and lines: a description of each field between two `@` lines, then the rows.

use std::ops::Range;

use sondeo_model::{Error, Result};

use super::{Export, misfit};
use crate::text::numbered_lines;

/// The kinds of file that hold rows, as opposed to a `GRID`.
const KINDS: [&str; 6] = ["DATA", "VERT", "FALT", "CNTR", "WELL", "SEIS"];

struct Field<'a> {
    name: &'a str,
    /// The characters of a row that it fills.
    span: Option<Range<usize>>,
    null: Option<f64>,
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('!') || line.starts_with("+ ")
}

fn kind(line: &str) -> Option<&str> {
    let kind = line.trim_start().strip_prefix('@')?.split(',').nth(1)?.trim();
    KINDS.into_iter().find(|known| known.eq_ignore_ascii_case(kind))
}

pub(super) fn is_lines(head: &[&str]) -> bool {
    head.iter().find(|line| !is_comment(line)).and_then(|line| kind(line)).is_some()
}

impl<'a> Field<'a> {
    /// Parses `name, number, type, _, first character, last character, _, null, ...`.
    fn parse(line: &'a str, kind: &str) -> Self {
        let parts: Vec<&str> = line.split(',').map(str::trim).collect();
        let whole = |index: usize| parts.get(index)?.parse::<usize>().ok();
        let name = match whole(2) {
            Some(1) => "X",
            Some(2) => "Y",
            Some(3) if parts[0].to_uppercase().starts_with('Z') => "Z",
            Some(35) if kind == "FALT" => "Fault",
            Some(35) => "Polygon",
            _ => parts[0],
        };
        let span = whole(4).zip(whole(5)).and_then(|(first, last)| {
            Some(first.checked_sub(1)?..last).filter(|span| !span.is_empty())
        });
        Self { name, span, null: parts.get(7).and_then(|null| null.parse().ok()) }
    }
}

pub(super) fn lines(text: &str) -> Result<Export> {
    let mut lines = numbered_lines(text).filter(|(_, line)| !is_comment(line));
    let kind = lines.next().and_then(|(_, line)| kind(line)).unwrap_or_default();
    let (mut fields, mut is_closed) = (Vec::new(), false);
    for (_, line) in lines.by_ref() {
        is_closed = line.trim_start().starts_with('@');
        if is_closed {
            break;
        }
        fields.push(Field::parse(line, kind));
    }
    if !is_closed || fields.is_empty() {
        return Err(Error::new(
            "the ZMAP+ header does not describe its fields between two @ lines",
        )
        .remedy("copy or export the file again"));
    }
    let mut export = Export::new(&fields.iter().map(|field| field.name).collect::<Vec<_>>())?;
    for (_, title) in numbered_lines(text).take_while(|(_, line)| is_comment(line)) {
        export.push_title(title);
    }
    for (number, line) in lines {
        let mut cells: Vec<&str> = line.split_whitespace().collect();
        // Values that fill their fields run together, and a name may hold spaces.
        if cells.len() != fields.len() {
            cells = by_position(line, &fields).ok_or_else(|| {
                misfit(number, line, &format!("a ZMAP+ row of {} fields", fields.len()))
            })?;
        }
        for (cell, field) in cells.iter_mut().zip(&fields) {
            if field.null.is_some_and(|null| cell.parse() == Ok(null)) {
                *cell = "";
            }
        }
        export.push(number, &cells);
    }
    Ok(export)
}

/// Cuts a row at the fields' characters. `None` if those overlap, or the row ends before the last.
fn by_position<'a>(line: &'a str, fields: &[Field]) -> Option<Vec<&'a str>> {
    let mut end = 0;
    let cut = |field: &Field| {
        let span =
            field.span.clone().filter(|span| span.start >= end && span.start < line.len())?;
        end = span.end;
        line.get(span.start..span.end.min(line.len())).map(str::trim)
    };
    fields.iter().map(cut).collect()
}

//! Reads Charisma horizons and fault sticks, whose rows each start with `INLINE`.

use sondeo_model::Result;

use super::{Export, misfit};
use crate::delimited::number::is_number;
use crate::text::numbered_lines;

/// The line number of a point that lies on no survey.
const NO_LINE: &str = "2147483647";

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with('#')
}

fn first_row<'a>(head: &[&'a str]) -> Option<&'a str> {
    head.iter().copied().find(|line| !is_comment(line))
}

pub(super) fn is_horizon(head: &[&str]) -> bool {
    first_row(head).and_then(horizon_cells).is_some()
}

pub(super) fn is_faults(head: &[&str]) -> bool {
    first_row(head).and_then(fault_cells).is_some()
}

/// Splits `INLINE : 100 XLINE : 300 x y z`.
fn horizon_cells(line: &str) -> Option<Vec<&str>> {
    let is_gap = |c: char| c.is_whitespace() || c == ':';
    let words: Vec<&str> = line.split(is_gap).filter(|word| !word.is_empty()).collect();
    let [first_label, inline, second_label, crossline, x, y, z] = words[..] else { return None };
    let cells = vec![inline, crossline, x, y, z];
    let is_labelled = first_label.eq_ignore_ascii_case("inline")
        && ["xline", "crossline"].iter().any(|label| label.eq_ignore_ascii_case(second_label));
    (is_labelled && cells[..4].iter().all(|cell| is_number(cell))).then_some(cells)
}

/// Splits `INLINE- 100 300 x y z name stick`, in which the name may hold spaces.
fn fault_cells(line: &str) -> Option<Vec<&str>> {
    let (label, mut rest) = line.trim().split_once('-')?;
    if !["inline", "xline", "crossline"].iter().any(|known| known.eq_ignore_ascii_case(label)) {
        return None;
    }
    let mut cells = Vec::new();
    for _ in 0..5 {
        let (cell, after) = rest.trim_start().split_once(char::is_whitespace)?;
        cells.push(cell);
        rest = after;
    }
    let (name, stick) = rest.trim().rsplit_once(char::is_whitespace)?;
    let are_numbers = cells.iter().chain([&stick]).all(|cell| is_number(cell));
    cells.extend([name.trim().trim_matches('"'), stick]);
    are_numbers.then_some(cells)
}

pub(super) fn horizon(text: &str) -> Result<Export> {
    let names = ["Inline", "Crossline", "X", "Y", "Z"];
    read(text, &names, horizon_cells, "a point of a Charisma horizon")
}

pub(super) fn faults(text: &str) -> Result<Export> {
    let names = ["Inline", "Crossline", "X", "Y", "Z", "Fault", "Stick"];
    read(text, &names, fault_cells, "a point of a Charisma fault stick")
}

fn read(
    text: &str,
    names: &[&str],
    split: fn(&str) -> Option<Vec<&str>>,
    expected: &str,
) -> Result<Export> {
    let mut export = Export::new(names)?;
    let mut lacks_line_numbers = false;
    for (number, line) in numbered_lines(text) {
        if is_comment(line) {
            export.push_title(line);
            continue;
        }
        let cells = split(line).ok_or_else(|| misfit(number, line, expected))?;
        lacks_line_numbers |= cells[..2].contains(&NO_LINE);
        export.push(number, &cells);
    }
    // The coordinates then place every point.
    if lacks_line_numbers {
        export.drop_first_columns(2);
    }
    Ok(export)
}

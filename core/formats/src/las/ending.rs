//! Detects a file that was truncated inside its last value.

use sondeo_model::Curve;

use super::lines::{count_line_ends, has_content};
use super::number;
use super::repair::decimals;
use super::sections::Section;
use crate::warnings::{Warnings, excerpt};

const COMPARED_LINES: usize = 20;

/// Warns if the last value may be truncated, and makes it missing if it clearly is. Many complete
/// files lack a final line end, so the value is compared with those above it.
pub(super) fn check_truncation(
    data: &Section,
    null: Option<f64>,
    last_curve: &mut Curve,
    warnings: &mut Warnings,
) {
    let mut lines = data.body.rsplit('\n');
    let Some(line) = lines.next().filter(|line| has_content(line)) else { return };
    let value = last_value(line);
    let is_null = |value: &str| null.is_some() && number::lenient(value) == null;
    if line.ends_with([' ', '\r']) || is_null(value) {
        return;
    }
    let above: Vec<&str> =
        lines.filter(|line| has_content(line)).take(COMPARED_LINES).map(str::trim_end).collect();
    if value.is_empty() && above.iter().any(|line| last_value(line).is_empty()) {
        return;
    }
    let values = || above.iter().map(|line| last_value(line));
    let shared_decimals = match values().all(is_null) {
        true => common_value(values().map(decimals)),
        false => common_value(values().filter(|value| !is_null(value)).map(decimals)),
    };
    let has_fewer_decimals = shared_decimals.flatten().map(|usual| decimals(value) < Some(usual));
    let is_shorter_line =
        common_value(above.iter().map(|line| line.len())).map(|usual| line.len() < usual);
    if has_fewer_decimals == Some(false)
        || has_fewer_decimals.is_none() && is_shorter_line == Some(false)
    {
        return;
    }
    let is_truncated = above.len() > 1 && is_shorter_line == Some(true)
        || above.len() > 2 && has_fewer_decimals.is_some();
    let mut outcome = "which may be cut short";
    if let Some([earlier @ .., _]) =
        last_curve.numbers().filter(|_| is_truncated && !value.is_empty())
    {
        *last_curve = last_curve.with_numbers([earlier, &[f64::NAN]].concat());
        outcome = "which is shorter than the values above it and was taken as missing";
    }
    let number = data.title_line + 1 + count_line_ends(data.body.as_bytes());
    warnings.add(format!("line {number}: the file ends at {}, {outcome}", excerpt(value)));
}

fn last_value(line: &str) -> &str {
    let word = line.rsplit(|c: char| c.is_whitespace() || c == ';').next().unwrap_or_default();
    match number::lenient(word) {
        Some(_) if word.len() < line.len() => word,
        _ => word.rsplit(',').next().unwrap_or_default(),
    }
}

/// Returns the value that all the items have, or `None` if they differ.
fn common_value<T: PartialEq>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|first| items.all(|item| item == *first))
}

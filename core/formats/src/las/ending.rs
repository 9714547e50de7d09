//! A file that stops within its last value.

use sondeo_model::Curve;

use super::lines::{count_ends, has_content};
use super::number;
use super::repair::decimals;
use super::sections::Section;
use crate::warnings::{Warnings, excerpt};

const COMPARED_LINES: usize = 20;

/// Many whole files lack the last line end, so the last value is compared with those above it.
pub(super) fn check(data: &Section, null: Option<f64>, last: &mut Curve, warnings: &mut Warnings) {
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
        true => shared(values().map(decimals)),
        false => shared(values().filter(|value| !is_null(value)).map(decimals)),
    };
    let is_short = shared_decimals.flatten().map(|usual| decimals(value) < Some(usual));
    let is_narrow = shared(above.iter().map(|line| line.len())).map(|usual| line.len() < usual);
    if is_short == Some(false) || is_short.is_none() && is_narrow == Some(false) {
        return;
    }
    let is_cut =
        above.len() > 1 && is_narrow == Some(true) || above.len() > 2 && is_short.is_some();
    let mut outcome = "which may be cut short";
    if let Some([whole @ .., _]) = last.numbers().filter(|_| is_cut && !value.is_empty()) {
        *last = last.with_numbers([whole, &[f64::NAN]].concat());
        outcome = "which is shorter than the values above it and was taken as missing";
    }
    let number = data.title_line + 1 + count_ends(data.body.as_bytes());
    warnings.add(format!("line {number}: the file ends at {}, {outcome}", excerpt(value)));
}

fn last_value(line: &str) -> &str {
    let word = line.rsplit(|c: char| c.is_whitespace() || c == ';').next().unwrap_or_default();
    match number::lenient(word) {
        Some(_) if word.len() < line.len() => word,
        _ => word.rsplit(',').next().unwrap_or_default(),
    }
}

/// The one value that all the items have.
fn shared<T: PartialEq>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|first| items.all(|item| item == *first))
}

//! Escapes text for each kind of field in a LAS file.

use std::borrow::Cow;

use sondeo_model::HeaderItem;

use crate::las::{nulls, number};
use crate::names::UNNAMED;

fn one_line(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}'), " ")
}

/// Returns a valid mnemonic: one with no blank, dot or colon, that starts no section or comment.
pub(super) fn name(text: &str) -> String {
    let name = one_line(text).trim().replace(|c: char| c.is_whitespace() || ".:|".contains(c), "_");
    if name.starts_with(['~', '#']) { format!("_{name}") } else { name }
}

/// Returns the name, unit, value and description, escaped so that the line's last colon, and its
/// only colon after a blank, is the one before the description.
pub(super) fn of_item(item: &HeaderItem) -> [String; 4] {
    let name = Some(name(&item.name)).filter(|name| !name.is_empty());
    let unit = one_line(&item.unit).replace(char::is_whitespace, "");
    let value = one_line(&item.value);
    let value = value.split(':').map(str::trim_end).collect::<Vec<_>>().join(":");
    [
        name.unwrap_or_else(|| UNNAMED.to_owned()),
        unit.trim_matches(':').to_owned(),
        value.trim_start_matches(|c: char| c == ':' || c.is_whitespace()).to_owned(),
        one_line(&item.description).trim().replace(':', ";"),
    ]
}

/// Escapes a line of notes so that it starts no section or comment.
pub(super) fn note(line: &str) -> String {
    let line = line.split('\t').map(one_line).collect::<Vec<_>>().join("\t");
    if line.trim_start().starts_with(['~', '#']) { format!("| {line}") } else { line }
}

/// Quotes a text sample if it would otherwise split, or be read as a number or as missing.
pub(super) fn cell(text: &str) -> Cow<'_, str> {
    let is_word = text.chars().all(|c| c.is_alphanumeric() || "_-+./:()".contains(c));
    if is_word && number::lenient(text).is_none() && !nulls::is_marker(text) {
        return text.into();
    }
    let text = one_line(text);
    // LAS has no escape for a quote.
    match text.contains('"') && !text.contains('\'') {
        true => format!("'{text}'").into(),
        false => format!("\"{}\"", text.replace('"', "''")).into(),
    }
}

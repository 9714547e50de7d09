//! Decides whether a line can be the header, and splits it into column names.

use super::aligned::Alignment;
use super::number::looks_numeric;
use super::record::{COMMA, Cell, Record, Separator, TAB, cells_of};
use super::shape::Shape;
use super::titles;

/// Returns a name for each column, or `None` if the line cannot be the header of these rows.
pub(super) fn of(
    line: &Record,
    rows: &[Record],
    shape: &Shape,
    separator: Separator,
) -> Option<Vec<String>> {
    if let Some(names) = in_single_quotes(line.text).filter(|all| all.len() == shape.numeric.len())
    {
        return Some(names);
    }
    let names = match separator.is_mark() {
        true if line.is_comment => in_comment(without_label(line), shape.numeric.len(), separator),
        true => between_marks(line, rows, shape),
        false => between_blanks(without_label(line), rows, shape),
    };
    names.filter(|names| !titles::is_title(line, names, &shape.numeric, separator))
}

/// Splits a line such as `'depth (m)' 'Vp'`, as MATLAB and Fortran write names.
fn in_single_quotes(text: &str) -> Option<Vec<String>> {
    let pieces: Vec<&str> = text.split('\'').collect();
    let is_gap = |piece: &&str| piece.chars().all(|c| c.is_whitespace() || ",;|".contains(c));
    let names = pieces.iter().skip(1).step_by(2).map(|name| name.trim().to_owned());
    let names: Vec<String> = names.collect();
    // Our own writer puts one apostrophe before a name that would pass for a number.
    let are_paired = pieces.len() % 2 == 1 && !names.iter().any(|name| name.ends_with(','));
    (are_paired && !names.is_empty() && pieces.iter().step_by(2).all(is_gap)).then_some(names)
}

fn between_marks(line: &Record, rows: &[Record], shape: &Shape) -> Option<Vec<String>> {
    const ROWS_COMPARED: usize = 20;
    let data = rows.iter().filter(|row| !row.is_comment).take(ROWS_COMPARED);
    let used = data.map(Record::filled).max().unwrap_or(0);
    let mut names = texts(&line.cells);
    let is_full = line.filled() >= used.min(2) && line.filled() * 2 >= used.min(names.len() + 1);
    // Data-frame libraries leave their row numbers unnamed.
    let follows_index = used == 2 && names.len() == 2 && names[0].is_empty();
    let is_label = names.first()?.ends_with(':') && line.filled() < used;
    if let Some(last) = names.last_mut().filter(|last| last.ends_with(")#")) {
        last.pop();
    }
    ((is_full || follows_index) && !is_label && shape.can_be_header(line)).then_some(names)
}

/// A comment is a header only where it has exactly one name for each column.
fn in_comment(text: &str, width: usize, separator: Separator) -> Option<Vec<String>> {
    let mut splits =
        vec![texts(&cells_of(text, separator)), texts(&cells_of(text.trim_start(), separator))];
    if separator == TAB {
        splits.push(with_units_attached(&cells_of(text, Separator::Blanks)));
    }
    splits.into_iter().find(|names| names.len() == width && are_names(names))
}

fn between_blanks(text: &str, rows: &[Record], shape: &Shape) -> Option<Vec<String>> {
    let width = shape.numeric.len();
    let words = cells_of(text, Separator::Blanks);
    let by_words = with_units_attached(&words);
    let [by_gaps, by_commas] =
        [Separator::Gaps, COMMA].map(|separator| texts(&cells_of(text, separator)));
    let exact = [&by_commas, &by_gaps, &by_words]
        .into_iter()
        .find(|names| names.len() == width && are_names(names));
    if exact.is_some() || !are_names(&by_words) {
        return exact.cloned();
    }
    // Most rows may leave a column empty, or split a last one into words.
    let is_seen =
        |count| rows.iter().any(|row| row.cells.len() == count && shape.count(row).numbers > 0);
    if by_gaps.len() > width || shape.ends_in_text_at(by_gaps.len()) {
        return Some(by_gaps);
    }
    if shape.ends_in_text_at(by_words.len()) || (by_words.len() > width && is_seen(by_words.len()))
    {
        return Some(by_words);
    }
    let aligned = Alignment::of_data(rows, width)?.join_by_column(text, &words)?;
    aligned.iter().all(|name| !name.is_empty()).then_some(aligned)
}

/// Returns the line without a leading `columns:` label or a trailing comment sign.
fn without_label<'a>(line: &Record<'a>) -> &'a str {
    let text = line.text.trim_end().trim_end_matches('#');
    match text.split_once(':') {
        Some((label, rest))
            if ["columns", "fields"].contains(&label.trim().to_lowercase().as_str()) =>
        {
            rest
        }
        _ => text,
    }
}

fn are_names(names: &[String]) -> bool {
    !names.iter().any(|name| name.ends_with([':', '=']) || looks_numeric(name))
}

fn texts(cells: &[Cell]) -> Vec<String> {
    cells.iter().map(|cell| cell.text.trim().to_owned()).collect()
}

/// Joins each bracketed unit to the name before it, so that `MD (m) INC (deg)` is two names.
fn with_units_attached(words: &[Cell]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    let mut is_open = false;
    for word in words {
        let follows_name = names.last().is_some_and(|name| !name.ends_with([')', ']']));
        let opens = word.text.starts_with(['(', '[']);
        match names.last_mut() {
            Some(name) if is_open || (opens && follows_name) => name.extend([" ", &word.text]),
            _ => names.push(word.text.to_string()),
        }
        is_open = (is_open || word.text.contains(['(', '['])) && !word.text.contains([')', ']']);
    }
    names
}

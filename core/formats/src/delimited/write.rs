//! Writes tables as CSV.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use sondeo_model::{Curve, Table};

use super::cells::needs_guard;
use super::heading::Heading;
use super::record::after_comment_sign;
use super::{body, null};

/// Writes CSV that [`read`](super::read) gives back as it was.
///
/// Units go in the header as `NAME (unit)`. Missing and infinite values are empty. Text that would
/// pass for a formula, a number or a null gets an apostrophe in front, which reading removes.
pub fn write(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    let columns = table.columns();
    let is_only_column = columns.len() == 1;
    let header: Vec<String> = columns
        .iter()
        .map(|column| quoted(&heading(column), is_only_column).into_owned())
        .collect();
    writeln!(out, "{}", header.join(","))?;
    let mut line = Vec::new();
    for row in 0..table.rows() {
        line.clear();
        for column in columns {
            if let Some(numbers) = column.numbers() {
                write_number(numbers[row], &mut line)?;
            } else if let Some(texts) = column.texts() {
                line.extend(quoted(&guarded(&texts[row]), is_only_column).bytes());
            }
            line.push(b',');
        }
        if line.len() == columns.len() {
            // Separators alone would be passed over as a blank line.
            out.write_all(b"\"\"")?;
        }
        line.pop();
        line.push(b'\n');
        out.write_all(&line)?;
    }
    out.flush()
}

fn heading(column: &Curve) -> String {
    let name = guarded(column.name.trim());
    let plain = Heading { name: column.name.trim().to_owned(), unit: column.unit.clone() };
    match column.unit.is_empty() && Heading::parse(&name) == plain {
        true => name.into_owned(),
        false => format!("{name} ({})", column.unit),
    }
}

fn write_number(value: f64, out: &mut Vec<u8>) -> io::Result<()> {
    match value.abs() {
        size if !size.is_finite() => Ok(()),
        _ if null::is_marker(value) => write!(out, "{value}{}", null::REAL_VALUE_ENDING),
        size if size == 0.0 || (1e-5..1e16).contains(&size) => out
            .write_all(zmij::Buffer::new().format_finite(value).trim_end_matches(".0").as_bytes()),
        _ => write!(out, "{value:e}"),
    }
}

fn guarded(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

/// Quotes a cell if needed. In a table of one column, a space would be read as a separator.
fn quoted(text: &str, is_only_column: bool) -> Cow<'_, str> {
    let needs_quotes = text.contains([',', ';', '|', '"'])
        || text
            .contains(|c: char| c.is_control() || c == '\u{feff}' || (is_only_column && c == ' '))
        || text.trim() != text
        || (!text.is_empty() && !text.contains(char::is_alphanumeric))
        || after_comment_sign(text).is_some()
        || body::is_summary_label(text);
    if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")).into() } else { text.into() }
}

//! A report's figures and tables as text.

use serde_json::{Map, Value};
use sondeo_model::{Headers, printable, short_number};

use crate::cells::width;

/// A report, ready to print.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct ReportText {
    /// Each figure's name, and its value with its unit.
    pub figures: Vec<(String, String)>,
    /// The aligned lines of each list of records.
    pub tables: Vec<Vec<String>>,
}

impl ReportText {
    /// Lays out a report, with units from `unit_of` each figure's name. A table wider than `columns`
    /// becomes several, which each repeat its leading columns of text.
    pub fn new<'a>(
        report: &Map<String, Value>,
        unit_of: impl Fn(&str) -> &'a str,
        columns: usize,
    ) -> Self {
        let mut text = Self::default();
        for (name, value) in report {
            match value
                .as_array()
                .and_then(|rows| rows.iter().map(Value::as_object).collect::<Option<Vec<_>>>())
            {
                Some(records) if records.is_empty() => {}
                Some(records) => {
                    let labels = records[0].values().take_while(|value| value.is_string()).count();
                    text.tables.extend(split(&table(&records, &unit_of), labels, columns));
                }
                None => {
                    let shown = format!(
                        "{} {}",
                        shown(value, 6),
                        if value.is_null() { "" } else { unit_of(name) }
                    );
                    text.figures.push((
                        printable(name).into_owned(),
                        printable(shown.trim_end()).into_owned(),
                    ));
                }
            }
        }
        text
    }
}

fn table<'a>(
    records: &[&Map<String, Value>],
    unit_of: impl Fn(&str) -> &'a str,
) -> Vec<Vec<String>> {
    let mut names: Vec<&String> = Vec::new();
    for name in records.iter().flat_map(|record| record.keys()) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    let mut rows = vec![names.iter().map(ToString::to_string).collect::<Vec<_>>()];
    if names.iter().any(|name| !unit_of(name).is_empty()) {
        rows.push(names.iter().map(|name| unit_of(name).to_owned()).collect());
    }
    let cell = |record: &Map<String, Value>, name: &str| {
        shown(record.get(name).unwrap_or(&Value::Null), 4)
    };
    rows.extend(records.iter().map(|record| names.iter().map(|name| cell(record, name)).collect()));
    rows
}

fn split(rows: &[Vec<String>], labels: usize, columns: usize) -> Vec<Vec<String>> {
    let column_width =
        |index: usize| 2 + rows.iter().map(|row| width(&row[index])).max().unwrap_or(0);
    let (mut parts, mut used) =
        (vec![(0..labels).collect::<Vec<_>>()], (0..labels).map(column_width).sum::<usize>());
    for index in labels..rows[0].len() {
        if used + column_width(index) > columns + 2
            && parts.last().is_some_and(|part| part.len() > labels)
        {
            parts.push((0..labels).collect());
            used = (0..labels).map(column_width).sum();
        }
        parts.last_mut().into_iter().for_each(|part| part.push(index));
        used += column_width(index);
    }
    let part_of = |indices: &Vec<usize>| {
        rows.iter()
            .map(|row| indices.iter().map(|&index| row[index].clone()).collect())
            .collect::<Vec<_>>()
    };
    parts.iter().map(|indices| aligned_rows(&part_of(indices))).collect()
}

fn shown(value: &Value, digits: usize) -> String {
    match value {
        Value::Null => "-".to_owned(),
        Value::String(text) => text.clone(),
        Value::Number(number) if number.is_f64() => {
            short_number(number.as_f64().unwrap_or(f64::NAN), digits)
        }
        Value::Array(items) => {
            items.iter().map(|item| shown(item, digits)).collect::<Vec<_>>().join(", ")
        }
        other => other.to_string(),
    }
}

/// Returns a well's header items and notes as aligned lines.
pub fn header_lines(headers: &Headers) -> Vec<String> {
    let items =
        headers.well.iter().chain(&headers.parameters).filter(|item| !item.value.is_empty());
    let rows: Vec<_> = items
        .map(|item| {
            vec![
                item.name.clone(),
                format!("{} {}", item.value, item.unit),
                item.description.clone(),
            ]
        })
        .collect();
    aligned_rows(&rows)
        .into_iter()
        .chain(headers.notes.iter().map(|note| printable(note).into_owned()))
        .collect()
}

/// Aligns rows of cells as printable lines. A column that ends in numbers is aligned right.
pub fn aligned_rows(rows: &[Vec<String>]) -> Vec<String> {
    let column = |index: usize| rows.iter().filter_map(move |row| row.get(index));
    let is_number = |cell: &String| cell == "-" || cell.parse::<f64>().is_ok();
    let layout: Vec<(usize, bool)> = (0..rows.iter().map(Vec::len).max().unwrap_or(0))
        .map(|index| {
            (
                column(index).map(|cell| width(cell)).max().unwrap_or(0),
                index > 0
                    && column(index).skip(2).all(is_number)
                    && column(index).next_back().is_some_and(is_number),
            )
        })
        .collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&layout).map(|(cell, &(columns, right))| {
            let (padding, cell) = (" ".repeat(columns - width(cell)), printable(cell));
            if right { format!("{padding}{cell}") } else { format!("{cell}{padding}") }
        });
        cells.collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

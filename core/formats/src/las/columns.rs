//! Converts a column of cells to a numeric or a text curve.

use sondeo_model::Curve;

use super::cells::unquoted;
use super::header::CurveDefinition;
use super::rows::Rows;
use super::{nulls, number};
use crate::warnings::{Warnings, excerpt};

/// A column with more than one word for this many numbers is text. Fewer words are damaged values.
const NUMBERS_PER_DAMAGED: usize = 4;

pub(super) struct Column<'a> {
    pub(super) rows: &'a Rows<'a>,
    pub(super) column_index: usize,
    pub(super) declared: &'a CurveDefinition,
    pub(super) null: Option<f64>,
    /// True in blank-delimited files, which quote only text. Spreadsheets quote numbers too.
    pub(super) quotes_mean_text: bool,
}

/// Counts the cells with one kind of fault, and keeps the first with its line number.
#[derive(Default)]
struct Tally<'a> {
    count: usize,
    first: (usize, &'a str),
}

impl<'a> Tally<'a> {
    fn add(&mut self, line: usize, cell: &'a str) {
        if self.count == 0 {
            self.first = (line, cell);
        }
        self.count += 1;
    }

    fn warn(&self, name: &str, outcome: &str, kind: &'static str, warnings: &mut Warnings) {
        let more = match self.count {
            0 => return,
            1 => String::new(),
            count => format!(" ({count} such values)"),
        };
        let (line, cell) = (self.first.0, excerpt(self.first.1));
        warnings.add_one_of(kind, || format!("line {line}: {cell} in {name} {outcome}{more}"));
    }
}

impl Column<'_> {
    pub(super) fn read(&self, warnings: &mut Warnings) -> Curve {
        if self.declared.is_text {
            return self.as_text();
        }
        let [mut commas, mut groups, mut markers, mut words] = <[Tally; 4]>::default();
        let (mut numbers, mut declared_nulls) = (0_usize, 0);
        let thousands = self.thousands_mark();
        let mut values = Vec::with_capacity(self.rows.lines.len());
        for (cell, &line) in self.rows.column(self.column_index).zip(&self.rows.lines) {
            let cell = unquoted(cell).filter(|_| !self.quotes_mean_text).unwrap_or(cell);
            let grouped = thousands.and_then(|mark| number::grouped(cell, mark));
            let value = grouped.or_else(|| number::lenient(cell));
            let is_null = value.is_some() && value == self.null && self.column_index > 0;
            match value {
                Some(_) if is_null => declared_nulls += 1,
                Some(_) => numbers += 1,
                None if cell.is_empty() => {}
                None if nulls::is_marker(cell) => markers.add(line, cell),
                None => words.add(line, cell),
            }
            if grouped.is_some() {
                groups.add(line, cell);
            } else if value.is_some() && cell.contains(',') {
                commas.add(line, cell);
            }
            values.push(value.filter(|_| !is_null).unwrap_or(f64::NAN));
        }
        let mut warn = |tally: &Tally, outcome, kind| {
            tally.warn(&self.declared.item.name, outcome, kind, warnings);
        };
        if words.count > numbers.div_ceil(NUMBERS_PER_DAMAGED) {
            if numbers > 0 || words.count == 1 && declared_nulls + markers.count > 0 {
                warn(&words, "is not a number, so the curve is text", "curves were read as text");
            }
            return self.as_text();
        }
        warn(&words, "is not a number and was taken as missing", "curves hold damaged values");
        warn(&markers, "was taken as missing", "curves hold marks taken as missing");
        warn(&commas, "was read with a decimal comma", "curves have decimal commas");
        warn(&groups, "was read with a thousands mark", "curves have thousands marks");
        Curve::numeric("", "", values)
    }

    /// Finds the thousands separator. One is assumed only if some cell can be read no other way.
    fn thousands_mark(&self) -> Option<char> {
        let with_commas = self.rows.column(self.column_index).filter(|cell| cell.contains(','));
        with_commas
            .filter(|cell| number::lenient(cell).is_none())
            .find_map(|cell| [',', '.'].into_iter().find(|&m| number::grouped(cell, m).is_some()))
    }

    fn as_text(&self) -> Curve {
        let text = |cell: &str| match unquoted(cell) {
            Some(text) => text.to_owned(),
            None if self.null.is_some() && number::lenient(cell) == self.null => String::new(),
            None => cell.to_owned(),
        };
        Curve::text("", "", self.rows.column(self.column_index).map(text).collect())
    }
}

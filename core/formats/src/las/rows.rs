//! Splits irregular or wrapped data lines into rows of equal width.

use sondeo_model::{Error, Result};

use super::cells::Delimiter;
use super::number;
use super::repair::{RowRepairer, SPLIT_AT_SIGNS, split_at_signs};
use super::sections::Section;
use crate::warnings::{Warnings, excerpt};

/// If more than about one row in this many has the wrong width, the other rows are not trusted.
const ROWS_PER_BAD_ROW: usize = 10;

pub(super) struct Rows<'a> {
    pub(super) width: usize,
    cells: Vec<&'a str>,
    /// The line on which each row starts.
    pub(super) lines: Vec<usize>,
    /// Whether the section's last line became part of a row.
    pub(super) includes_last_line: bool,
}

impl<'a> Rows<'a> {
    fn new(width: usize) -> Self {
        Self { width, cells: Vec::new(), lines: Vec::new(), includes_last_line: true }
    }

    pub(super) fn column(&self, column: usize) -> impl Iterator<Item = &'a str> {
        self.cells.iter().skip(column).step_by(self.width).copied()
    }

    /// Reads one row from each line. Leaves out lines of the wrong width, and fails if many are.
    pub(super) fn unwrapped(
        data: &Section<'a>,
        delimiter: Delimiter,
        width: usize,
        sample: &[&str],
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut rows = Self::new(width);
        let repairer = (delimiter == Delimiter::Blanks).then(|| RowRepairer::new(sample, width));
        let (mut bad_rows, mut first_bad_row) = (0, None);
        for (number, line) in data.lines() {
            let mut cells = delimiter.split(line, width);
            if cells.iter().all(|cell| cell.is_empty()) {
                continue;
            }
            if cells.len() != width
                && let Some((repaired, repair)) =
                    repairer.as_ref().and_then(|m| m.repair(line, &cells))
            {
                warnings.add_one_of("rows were mended", || format!("line {number}: {repair}"));
                cells = repaired;
            }
            rows.includes_last_line = cells.len() == width;
            if rows.includes_last_line {
                rows.cells.extend(cells);
                rows.lines.push(number);
                continue;
            }
            let count = cells.len();
            let cause = move || {
                format!("the row has {count} values for {width} curves: {}", excerpt(line.trim()))
            };
            warnings.add_one_of("rows were left out", || {
                format!("line {number}: {}; it was left out", cause())
            });
            bad_rows += 1;
            first_bad_row.get_or_insert((number, cause));
        }
        match first_bad_row {
            Some((line, cause))
                if rows.lines.is_empty() || bad_rows > 2 + rows.lines.len() / ROWS_PER_BAD_ROW =>
            {
                Err(Error::new(format!("{}; {bad_rows} rows in all do not fit", cause()))
                    .at_line(line)
                    .remedy("give every row one value for each ~Curve line, with text in quotes"))
            }
            _ => Ok(rows),
        }
    }

    /// Reads rows that span lines. Fails on a row of the wrong width, which would shift all later
    /// values. An incomplete last row is only left out.
    pub(super) fn wrapped(
        data: &Section<'a>,
        delimiter: Delimiter,
        width: usize,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let wrong_width = |line| {
            Error::new(format!(
                "the wrapped row does not hold one value for each of {width} curves"
            ))
            .at_line(line)
            .remedy("restore or remove the value here, or correct ~Curve")
        };
        let mut rows = Self::new(width);
        let (mut filled, mut index_stands_alone) = (0, None);
        for (number, line) in data.lines() {
            let raw_cells = delimiter.split(line, 0);
            let cells = split_at_signs(&raw_cells);
            if cells.len() > raw_cells.len() {
                warnings
                    .add_one_of("rows were mended", || format!("line {number}: {SPLIT_AT_SIGNS}"));
            }
            if filled == 0 && !cells.is_empty() {
                if *index_stands_alone.get_or_insert(cells.len() == 1) && cells.len() > 1 {
                    return Err(wrong_width(rows.lines.last().copied().unwrap_or(number)));
                }
                rows.lines.push(number);
            }
            filled += cells.len();
            if filled > width {
                return Err(wrong_width(rows.lines.last().copied().unwrap_or(number)));
            }
            filled %= width;
            rows.cells.extend(cells);
        }
        if filled > 0 {
            if let Some(row) = rows.first_reversal() {
                return Err(wrong_width(rows.lines[row - 1]));
            }
            let line = rows.lines.pop().unwrap_or(data.title_line);
            rows.cells.truncate(rows.lines.len() * width);
            rows.includes_last_line = false;
            warnings.add(format!(
                "line {line}: the last row has {filled} values for {width} curves and was left out"
            ));
        }
        Ok(rows)
    }

    fn first_reversal(&self) -> Option<usize> {
        let index = self.column(0).map(|cell| number::lenient(cell).unwrap_or(f64::NAN));
        super::index::first_reversal(&index.collect::<Vec<_>>())
    }
}

//! The careful path: data lines into rows of equal width.

use sondeo_model::{Error, Result};

use super::cells::Delimiter;
use super::number;
use super::repair::{Mender, split_at_signs};
use super::sections::Section;
use crate::warnings::{Warnings, excerpt};

/// Past one row in so many that does not fit, the others are in doubt too.
const ROWS_PER_MISFIT: usize = 10;

pub(super) struct Rows<'a> {
    pub(super) width: usize,
    cells: Vec<&'a str>,
    /// The line on which each row starts.
    pub(super) lines: Vec<usize>,
    /// Whether the section's last line became part of a row.
    pub(super) reach_the_end: bool,
}

impl<'a> Rows<'a> {
    fn new(width: usize) -> Self {
        Self { width, cells: Vec::new(), lines: Vec::new(), reach_the_end: true }
    }

    pub(super) fn column(&self, column: usize) -> impl Iterator<Item = &'a str> {
        self.cells.iter().skip(column).step_by(self.width).copied()
    }

    /// One row a line. A line that does not fit is left out whole.
    pub(super) fn unwrapped(
        data: &Section<'a>,
        delimiter: Delimiter,
        width: usize,
        sample: &[&str],
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut rows = Self::new(width);
        let mender = (delimiter == Delimiter::Blanks).then(|| Mender::new(sample, width));
        let (mut misfits, mut first_misfit) = (0, None);
        for (number, line) in data.lines() {
            let mut cells = delimiter.split(line, width);
            if cells.iter().all(|cell| cell.is_empty()) {
                continue;
            }
            if cells.len() != width
                && let Some((mended, how)) = mender.as_ref().and_then(|m| m.mend(line, &cells))
            {
                warnings.add_one_of("rows were mended", || format!("line {number}: {how}"));
                cells = mended;
            }
            rows.reach_the_end = cells.len() == width;
            if rows.reach_the_end {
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
            misfits += 1;
            first_misfit.get_or_insert((number, cause));
        }
        match first_misfit {
            Some((line, cause))
                if rows.lines.is_empty() || misfits > 2 + rows.lines.len() / ROWS_PER_MISFIT =>
            {
                Err(Error::new(format!("{}; {misfits} rows in all do not fit", cause()))
                    .at_line(line)
                    .remedy("give every row one value for each ~Curve line, with text in quotes"))
            }
            _ => Ok(rows),
        }
    }

    /// Rows of several lines. A lost value would shift all after it, so any misfit is an error.
    pub(super) fn wrapped(
        data: &Section<'a>,
        delimiter: Delimiter,
        width: usize,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let misfit = |line| {
            Error::new(format!(
                "the wrapped row does not hold one value for each of {width} curves"
            ))
            .at_line(line)
            .remedy("restore or remove the value here, or correct ~Curve")
        };
        let mut rows = Self::new(width);
        let (mut filled, mut index_stands_alone) = (0, None);
        for (number, line) in data.lines() {
            let found = delimiter.split(line, 0);
            let cells = split_at_signs(&found);
            if cells.len() > found.len() {
                warnings.add_one_of("rows were mended", || {
                    format!("line {number}: values that run together were split at the minus sign")
                });
            }
            if filled == 0 && !cells.is_empty() {
                if *index_stands_alone.get_or_insert(cells.len() == 1) && cells.len() > 1 {
                    return Err(misfit(rows.lines.last().copied().unwrap_or(number)));
                }
                rows.lines.push(number);
            }
            filled += cells.len();
            if filled > width {
                return Err(misfit(rows.lines.last().copied().unwrap_or(number)));
            }
            filled %= width;
            rows.cells.extend(cells);
        }
        if filled > 0 {
            if let Some(row) = rows.first_turn() {
                return Err(misfit(rows.lines[row - 1]));
            }
            let line = rows.lines.pop().unwrap_or(data.title_line);
            rows.cells.truncate(rows.lines.len() * width);
            rows.reach_the_end = false;
            warnings.add(format!(
                "line {line}: the last row has {filled} values for {width} curves and was left out"
            ));
        }
        Ok(rows)
    }

    fn first_turn(&self) -> Option<usize> {
        let index = self.column(0).map(|cell| number::lenient(cell).unwrap_or(f64::NAN));
        super::index::first_turn(&index.collect::<Vec<_>>())
    }
}

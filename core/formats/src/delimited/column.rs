//! Converts cells to curves, detecting each column's type, decimal mark and nulls.

use sondeo_model::{Curve, Error, Result, standard_unit};

use super::cells::{Cells, unguarded};
use super::heading::Heading;
use super::number::{self, Reading};
use super::record::{COMMA, SEMICOLON, Separator};
use super::{DECIMAL_REMEDY, Decimal, Options, Tally, excerpt, null};

/// The facts about the file that apply to all its columns.
pub(super) struct Source<'a> {
    pub(super) lines: &'a [usize],
    pub(super) separator: Separator,
    pub(super) options: &'a Options,
}

/// A first pass over a column, made before its decimal mark is known.
#[derive(Default)]
struct Scan {
    /// The values, read with a decimal point where either mark is possible.
    values: Vec<f64>,
    /// The unit that follows every value.
    suffix: &'static str,
    numbers: usize,
    words: usize,
    guarded: usize,
    /// How many of the numbers are null markers.
    markers: usize,
    /// The first rows that need a decimal point, that need a decimal comma, and that allow either.
    point: Option<usize>,
    comma: Option<usize>,
    ambiguous: Option<usize>,
    has_whole_numbers: bool,
}

/// Converts each column to a curve. Fails if a column's decimal mark is mixed or ambiguous.
pub(super) fn curves(
    headings: Vec<Heading>,
    columns: &[Cells],
    source: &Source,
    warnings: &mut Vec<String>,
) -> Result<Vec<Curve>> {
    let scans: Vec<Scan> = headings
        .iter()
        .zip(columns)
        .map(|(heading, cells)| Scan::of(cells, &heading.unit))
        .collect();
    let numeric = || scans.iter().filter(|scan| scan.is_numeric());
    let file_marks =
        (numeric().any(|scan| scan.point.is_some()), numeric().any(|scan| scan.comma.is_some()));
    let mut curves = Vec::with_capacity(columns.len());
    let mut nulled = Vec::new();
    for ((heading, cells), mut scan) in headings.into_iter().zip(columns).zip(scans) {
        let column = Column { name: excerpt(&heading.name), cells, source };
        // Wells called 301 and 12R share a column.
        let are_names = scan.words > 0 && super::role::names_wells(&heading.name);
        if !scan.is_numeric() || are_names {
            if !are_names {
                column.warn_of_numbers_among_text(&scan, warnings);
            }
            let texts = cells.iter().map(|cell| unguarded(cell).to_owned()).collect();
            curves.push(Curve::text(heading.name, heading.unit, texts));
            continue;
        }
        let decimal = column.decimal(&scan, file_marks, warnings)?;
        column.apply_decimal(&mut scan, decimal, warnings);
        nulled.extend(
            column
                .blank_nulls(&mut scan.values, warnings)
                .into_iter()
                .map(|marker| (marker, column.name.clone())),
        );
        let unit = if heading.unit.is_empty() { scan.suffix.to_owned() } else { heading.unit };
        curves.push(Curve::numeric(heading.name, unit, scan.values));
    }
    nulled.sort_by(|a, b| a.0.total_cmp(&b.0));
    for group in nulled.chunk_by(|a, b| a.0 == b.0) {
        let names: Vec<&str> = group.iter().map(|(_, name)| name.as_str()).collect();
        let (marker, names) = (sondeo_model::short_number(group[0].0, 8), names.join(", "));
        warnings.push(format!("{marker} was taken as missing in {names}; --null overrides this"));
    }
    Ok(curves)
}

impl Scan {
    fn of(cells: &Cells, stated_unit: &str) -> Self {
        let present = || cells.iter().map(str::trim).filter(|cell| !null::is_word(cell));
        let suffix = present().next().and_then(number::unit_after).filter(|&suffix| {
            (stated_unit.is_empty() || standard_unit(stated_unit) == standard_unit(suffix))
                && !present().any(number::is_number)
        });
        let mut scan = Self { suffix: suffix.unwrap_or_default(), ..Self::default() };
        scan.values =
            cells.iter().enumerate().map(|(row, cell)| scan.add_cell(row, cell)).collect();
        scan
    }

    fn add_cell(&mut self, row: usize, cell: &str) -> f64 {
        let Some(reading) = self.reading(cell) else {
            self.words += usize::from(!null::is_word(cell.trim()) && !is_infinite(cell));
            return f64::NAN;
        };
        match cell.starts_with('\'') {
            true => self.guarded += 1,
            false => self.numbers += 1,
        }
        let first = match reading {
            Reading::Certain(value) => {
                self.has_whole_numbers |= !null::is_marker(value);
                self.markers += usize::from(null::is_marker(value));
                return value;
            }
            Reading::Only(Decimal::Point, _) => &mut self.point,
            Reading::Only(Decimal::Comma, _) => &mut self.comma,
            Reading::Either { .. } => &mut self.ambiguous,
        };
        first.get_or_insert(row);
        reading.provisional()
    }

    fn reading(&self, cell: &str) -> Option<Reading> {
        let cell = cell.strip_prefix('\'').unwrap_or(cell);
        let cell =
            if self.suffix.is_empty() { cell } else { cell.trim().strip_suffix(self.suffix)? };
        let reading = Reading::of(cell)?;
        let as_decimal = match reading {
            Reading::Either { point, comma } => point.max(comma),
            _ => reading.provisional(),
        };
        // A marker often keeps its point in a file of decimal commas, so it proves nothing.
        let is_marker = null::is_marker(as_decimal) && as_decimal.fract() != 0.0;
        Some(if is_marker { Reading::Certain(as_decimal) } else { reading })
    }

    fn is_numeric(&self) -> bool {
        // A list of zones may have a null marker for a name after each of them.
        let is_names =
            self.words > 0 && self.numbers == self.markers && self.markers <= 2 * self.words;
        self.numbers >= self.words && (self.numbers > 0 || self.guarded == 0) && !is_names
    }
}

fn is_infinite(cell: &str) -> bool {
    !cell.contains(char::is_whitespace) && cell.parse().is_ok_and(f64::is_infinite)
}

struct Column<'a> {
    name: String,
    cells: &'a Cells,
    source: &'a Source<'a>,
}

impl Column<'_> {
    /// Picks the decimal mark from the column's values, or else from `file_marks`: whether any
    /// column of the file needs a point, and whether any needs a comma.
    fn decimal(
        &self,
        scan: &Scan,
        file_marks: (bool, bool),
        warnings: &mut Vec<String>,
    ) -> Result<Decimal> {
        let Source { lines, separator, options } = self.source;
        let (name, cell) = (&self.name, |row| excerpt(self.cells.get(row)));
        let refuse = |cause: String, row: usize| {
            Err(Error::new(cause).at_line(lines[row]).remedy(DECIMAL_REMEDY))
        };
        let row = match (options.decimal, scan.point, scan.comma, scan.ambiguous) {
            (Some(decimal), ..) => return Ok(decimal),
            (_, Some(point), Some(comma), _) => {
                let cause =
                    format!("{name} mixes decimal marks: `{}` and `{}`", cell(point), cell(comma));
                return refuse(cause, point.max(comma));
            }
            (_, None, Some(_), _) => return Ok(Decimal::Comma),
            (_, None, None, Some(row)) => row,
            _ => return Ok(Decimal::Point),
        };
        let written =
            if self.cells.get(row).contains(',') { Decimal::Comma } else { Decimal::Point };
        let (decimal, is_guess) = match (file_marks, written) {
            ((true, false), _) => (Decimal::Point, written == Decimal::Comma),
            (_, Decimal::Point) if *separator == COMMA && !file_marks.1 => (Decimal::Point, false),
            ((false, true), _) => (Decimal::Comma, written == Decimal::Point),
            // Programs that print three decimals print them always; `950` beside `1.050` is doubtful.
            ((false, false), Decimal::Point)
                if *separator != SEMICOLON && !scan.has_whole_numbers =>
            {
                (Decimal::Point, true)
            }
            _ => {
                let cause = format!(
                    "the mark in `{}` ({name}) could set off decimals or thousands",
                    cell(row)
                );
                return refuse(cause, row);
            }
        };
        if let Some(value) = scan
            .reading(self.cells.get(row))
            .and_then(|reading| reading.under(decimal))
            .filter(|_| is_guess)
        {
            let (line, cell) = (lines[row], cell(row));
            warnings.push(format!("line {line}: `{cell}` in {name} was read as {value}; if that is wrong, {DECIMAL_REMEDY}"));
        }
        Ok(decimal)
    }

    /// Reads each value with the chosen decimal mark, and warns of cells that are not numbers.
    fn apply_decimal(&self, scan: &mut Scan, decimal: Decimal, warnings: &mut Vec<String>) {
        let must_reread = match decimal {
            Decimal::Point => scan.comma.is_some(),
            Decimal::Comma => scan.point.is_some() || scan.ambiguous.is_some(),
        };
        let mut non_numbers = Tally::default();
        for (row, cell) in self.cells.iter().enumerate() {
            if must_reread {
                scan.values[row] = scan
                    .reading(cell)
                    .and_then(|reading| reading.under(decimal))
                    .unwrap_or(f64::NAN);
            }
            if scan.values[row].is_nan() && !null::is_word(cell.trim()) {
                non_numbers.add(self.source.lines[row], || {
                    format!(
                        "`{}` in {} is not a number; it was taken as missing",
                        excerpt(cell),
                        self.name
                    )
                });
            }
        }
        non_numbers.report(warnings);
    }

    /// Turns nulls into NaN, and returns the numbers that were guessed to be nulls.
    fn blank_nulls(&self, values: &mut [f64], warnings: &mut Vec<String>) -> Vec<f64> {
        if let Some(stated) = self.source.options.null {
            values.iter_mut().filter(|value| **value == stated).for_each(|value| *value = f64::NAN);
            return Vec::new();
        }
        let suspects: Vec<usize> = (0..values.len())
            .filter(|&row| {
                null::is_marker(values[row])
                    && !self.cells.get(row).ends_with(null::REAL_VALUE_ENDING)
            })
            .collect();
        if suspects.is_empty() {
            return Vec::new();
        }
        let (nulls, kept) = null::split_nulls(values, &suspects);
        let mut doubts = Tally::default();
        for row in kept {
            let (name, marker) = (&self.name, values[row]);
            doubts.add(self.source.lines[row], || {
                format!("{marker} in {name} was kept, as other values come near it; if it means missing, give --null {marker}")
            });
        }
        doubts.report(warnings);
        let mut markers = Vec::new();
        for row in nulls {
            let marker = std::mem::replace(&mut values[row], f64::NAN);
            if !markers.contains(&marker) {
                markers.push(marker);
            }
        }
        markers
    }

    fn warn_of_numbers_among_text(&self, scan: &Scan, warnings: &mut Vec<String>) {
        // A few names that happen to be whole numbers are ordinary.
        let has_fractions = scan.point.or(scan.comma).or(scan.ambiguous).is_some();
        if scan.numbers == scan.markers || (scan.numbers * 10 < scan.words && !has_fractions) {
            return;
        }
        let is_word = |cell: &str| scan.reading(cell).is_none() && !null::is_word(cell.trim());
        if let Some(row) = self.cells.iter().position(is_word) {
            let (line, name, cell) =
                (self.source.lines[row], &self.name, excerpt(self.cells.get(row)));
            warnings.push(format!("line {line}: {name} was read as text, as most of it is like `{cell}`, but it holds numbers too"));
        }
    }
}

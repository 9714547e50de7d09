//! Recognises the rows of 999s with which IRAP and RMS end each line or set of points.

use sondeo_model::map;

use super::Decimal;
use super::heading::Heading;
use super::map::MIN_COORDINATE;
use super::number::Reading;
use super::record::Record;
use super::role::{self, ColumnRole, EASTING, MEASURED_DEPTH, NORTHING};

/// Negative markers and 1e30 are left to the rules for missing values.
const MARKERS: [f64; 7] = [999.0, 999.25, 999.99, 9999.0, 99_999.0, 999_999.0, 9_999_900.0];

/// What tells an end of line from a point, in a table that has map positions.
pub(super) struct LineEnds {
    /// The columns of the easting and the northing.
    pub(super) position: [usize; 2],
    /// The least and the greatest easting, and northing, of the first points.
    bounds: [[f64; 2]; 2],
    /// Whether the table's last row holds nothing but markers.
    ends_table: bool,
    /// A row about a well has other values, which must not be lost with its position.
    is_about_wells: bool,
}

/// Returns the marker that the cell spells, with either decimal mark or an exponent.
fn marker(cell: &str) -> Option<f64> {
    if !cell.trim_start_matches(['+', '0', '.']).starts_with('9') {
        return None;
    }
    let reading = Reading::of(cell)?;
    let values = [Decimal::Point, Decimal::Comma].map(|decimal| reading.under(decimal));
    values.into_iter().flatten().find(|value| MARKERS.contains(value))
}

/// Returns the marker and its count, if the row holds nothing else. Blanks may part the markers in
/// a table that has another separator.
fn only_markers(row: &Record) -> Option<(f64, usize)> {
    let mut words = row.texts().flat_map(str::split_whitespace);
    let first = marker(words.next()?)?;
    let count = words.try_fold(1, |count, word| (marker(word)? == first).then_some(count + 1))?;
    Some((first, count))
}

impl LineEnds {
    /// Finds the position among the columns by their names, or else by the values of the first
    /// rows. Returns `None` if the table has no position.
    pub(super) fn find(headings: &[Heading], rows: &[&Record]) -> Option<Self> {
        let named = |role: ColumnRole| headings.iter().position(|one| role.is_name(&one.name));
        let number = |row: &Record, column: usize| {
            Reading::of(&row.cells.get(column)?.text).map(Reading::provisional)
        };
        let value = |row: &Record, column: usize| {
            number(row, column).filter(|_| marker(&row.cells[column].text).is_none())
        };
        let column = |column: usize| rows.iter().filter_map(move |row| value(row, column));
        let is_coordinate = |at: usize| {
            column(at).next().is_some() && column(at).all(|value| value.abs() > MIN_COORDINATE)
        };
        // Three depths can all be 999, but they rise from row to row.
        let is_local_irap = || {
            headings.len() == 3
                && headings.iter().all(|heading| heading.name.is_empty())
                && !column(0).is_sorted()
        };
        let by_value = || {
            let second = (1..headings.len()).find(|&at| is_coordinate(at - 1) && is_coordinate(at));
            second.or_else(|| is_local_irap().then_some(1)).map(|second| (second - 1, second))
        };
        let (x, y) = named(EASTING).zip(named(NORTHING)).or_else(by_value)?;
        let points = rows.iter().filter_map(|row| {
            let is_point = value(row, x).or(value(row, y)).is_some();
            Some([number(row, x)?, number(row, y)?]).filter(|_| is_point)
        });
        Some(Self {
            position: [x, y],
            bounds: map::bounds(points)?,
            ends_table: rows.last().is_some_and(|row| only_markers(row).is_some()),
            is_about_wells: named(role::WELL).or(named(MEASURED_DEPTH)).is_some(),
        })
    }

    /// Whether the row ends a line. On a local grid a point can lie at 999, 999, so there a third
    /// 999 is needed, or else the table must end in such a row.
    pub(super) fn is_end(&self, row: &Record) -> bool {
        let is_far = |marker: f64| {
            self.bounds.iter().any(|[low, high]| (low - marker).max(marker - high) > high - low)
        };
        if let Some((marker, count)) = only_markers(row) {
            return count > 2 || self.ends_table || is_far(marker);
        }
        let at = |column: usize| marker(&row.cells.get(column)?.text);
        let [x, y] = self.position;
        at(x).is_some_and(|marker| {
            // Beside other values, a larger marker is a position that is missing.
            let is_stray = marker == MARKERS[0] && !self.is_about_wells && is_far(marker);
            at(y) == Some(marker) && (is_stray || at(x.max(y) + 1) == Some(marker))
        })
    }
}

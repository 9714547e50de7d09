//! Reads printed tables that put several records side by side on each line.

use super::cells::Cells;
use super::heading::Heading;
use super::number::Reading;

/// The row of a record, and its first column among the named columns.
type RecordStart = (usize, usize);

/// Returns the indices of the named columns, and the length of the group of names that repeats.
fn repeats(headings: &[Heading]) -> Option<(Vec<usize>, usize)> {
    let named: Vec<usize> =
        (0..headings.len()).filter(|&at| !headings[at].name.is_empty()).collect();
    let heading = |position: usize| &headings[named[position]];
    let period = (1..named.len()).find(|&position| heading(position) == heading(0))?;
    let is_periodic = period > 1
        && named.len().is_multiple_of(period)
        && (period..named.len()).all(|position| heading(position) == heading(position - period));
    is_periodic.then_some((named, period))
}

/// Returns the number of cells before the second record on a line, if the names repeat.
pub(super) fn record_width(headings: &[Heading]) -> Option<usize> {
    repeats(headings).map(|(named, period)| named[period - 1] + 1)
}

/// Gives each record a separate row, if the names repeat and the first column then increases, which
/// shows that they are one series. Two logs at the same depths stay side by side.
pub(super) fn stack(
    headings: &mut Vec<Heading>,
    columns: &mut Vec<Cells>,
    lines: &mut Vec<usize>,
    warnings: &mut Vec<String>,
) {
    let Some((named, period)) = repeats(headings) else { return };
    let is_unnamed_data = |(heading, cells): (&Heading, &Cells)| {
        heading.name.is_empty() && cells.first_filled().is_some()
    };
    if headings.iter().zip(columns.iter()).any(is_unnamed_data) {
        return;
    }
    let cell = |(row, start): RecordStart, offset: usize| columns[named[start + offset]].get(row);
    let starts = || (0..named.len()).step_by(period);
    let mut records: Vec<RecordStart> = (0..lines.len())
        .flat_map(|row| starts().map(move |start| (row, start)))
        .filter(|&record| (0..period).any(|offset| !cell(record, offset).is_empty()))
        .collect();
    let rises = |records: &[RecordStart]| {
        let values: Option<Vec<f64>> = records
            .iter()
            .map(|&record| Reading::of(cell(record, 0)).map(Reading::provisional))
            .collect();
        values.is_some_and(|values| {
            let repeated = values.windows(2).filter(|pair| pair[0] == pair[1]).count();
            values.is_sorted() && repeated * 4 < values.len()
        })
    };
    if !rises(&records) {
        records.sort_by_key(|&(_, start)| start);
        if !rises(&records) {
            return;
        }
    }
    let mut stacked = vec![Cells::default(); period];
    for (offset, column) in stacked.iter_mut().enumerate() {
        records.iter().for_each(|&record| column.push(cell(record, offset)));
    }
    warnings.push(format!(
        "each line holds {} records; they were read as one series",
        named.len() / period
    ));
    *lines = records.iter().map(|&(row, _)| lines[row]).collect();
    *columns = stacked;
    *headings = named[..period].iter().map(|&at| headings[at].clone()).collect();
}

//! Printed tables that save paper by putting several records on a line.

use super::body::Body;
use super::cells::Cells;
use super::heading::Heading;
use super::number::Reading;

/// Where a record is: its row, and its first column.
type Place = (usize, usize);

/// The positions of the named columns, and the length of the group that their names repeat.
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

/// How many cells come before the second record on a line.
pub(super) fn period(headings: &[Heading]) -> Option<usize> {
    repeats(headings).map(|(named, period)| named[period - 1] + 1)
}

/// Puts each record in a row of its own, where repeated names and a first column that then rises
/// show that they are one series. Two logs at the same depths stay side by side.
pub(super) fn fold(headings: &mut Vec<Heading>, body: &mut Body, warnings: &mut Vec<String>) {
    let Some((named, period)) = repeats(headings) else { return };
    let is_lost = |(heading, cells): (&Heading, &Cells)| {
        heading.name.is_empty() && cells.first_filled().is_some()
    };
    if headings.iter().zip(&body.columns).any(is_lost) {
        return;
    }
    let cell = |(row, start): Place, offset: usize| body.columns[named[start + offset]].get(row);
    let starts = || (0..named.len()).step_by(period);
    let mut places: Vec<Place> = (0..body.lines.len())
        .flat_map(|row| starts().map(move |start| (row, start)))
        .filter(|&place| (0..period).any(|offset| !cell(place, offset).is_empty()))
        .collect();
    let rises = |places: &[Place]| {
        let values: Option<Vec<f64>> =
            places.iter().map(|&place| Reading::of(cell(place, 0)).map(Reading::roughly)).collect();
        values.is_some_and(|values| {
            let repeated = values.windows(2).filter(|pair| pair[0] == pair[1]).count();
            values.is_sorted() && repeated * 4 < values.len()
        })
    };
    if !rises(&places) {
        places.sort_by_key(|&(_, start)| start);
        if !rises(&places) {
            return;
        }
    }
    let mut columns = vec![Cells::default(); period];
    for (offset, column) in columns.iter_mut().enumerate() {
        places.iter().for_each(|&place| column.push(cell(place, offset)));
    }
    warnings.push(format!(
        "each line holds {} records; they were read as one series",
        named.len() / period
    ));
    body.lines = places.iter().map(|&(row, _)| body.lines[row]).collect();
    body.columns = columns;
    *headings = named[..period].iter().map(|&at| headings[at].clone()).collect();
}

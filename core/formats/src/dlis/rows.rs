//! Decodes a frame's data records into curves.

use sondeo_model::{Curve, Result};

use super::codes::ABSENT;
use super::columns::{FRAME_NUMBER, Field, Heading, Layout};
use super::cursor::Cursor;
use super::logical_file::Data;
use super::notes::Notes;
use super::selection::SelectedFrame;

/// One curve's samples. Only the vector of the heading's type is filled.
#[derive(Clone, Default)]
struct Column {
    numbers: Vec<f64>,
    texts: Vec<String>,
}

/// Returns the curves, index first. Fails if there are no rows, or a row has the wrong length.
pub(super) fn read(
    selected: &SelectedFrame,
    layout: Layout,
    data: &[Data],
    null: Option<f64>,
    notes: &mut Notes,
) -> Result<Vec<Curve>> {
    let mut columns = vec![Column::default(); layout.headings.len()];
    let mut frame_numbers = Vec::new();
    for &Data { offset, mut rows } in data {
        let wrong_length =
            |how| selected.fault(offset, format!("has a row {how} than its channels need"));
        let Some(mut number) = rows.uvari() else { continue };
        // A frame number alone is no row: some writers end their data with one.
        let mut is_first = true;
        while !rows.0.is_empty() {
            // Some pack several rows in a record; anything else left over shows a wrong layout.
            if !is_first {
                number = rows
                    .uvari()
                    .filter(|&n| n == number + 1)
                    .ok_or_else(|| wrong_length("longer"))?;
            }
            read_row(&layout.fields, &mut rows, &mut columns)
                .ok_or_else(|| wrong_length(if is_first { "shorter" } else { "longer" }))?;
            frame_numbers.push(number);
            is_first = false;
        }
    }
    if frame_numbers.is_empty() {
        return Err(selected.fault(selected.frame.offset, "has no rows"));
    }

    let mut curves = Vec::new();
    if !layout.has_index {
        let numbers = frame_numbers.iter().map(|&number| number as f64).collect();
        curves.push(Curve::numeric(FRAME_NUMBER, "", numbers).described("Frame number"));
    }
    for (heading, column) in layout.headings.into_iter().zip(columns) {
        curves.push(curve(heading, column, curves.is_empty(), null, notes));
    }
    if let Some(order) = frame_number_order(&frame_numbers, &selected.title(), notes) {
        curves.iter_mut().for_each(|curve| *curve = curve.rows(&order));
    }
    Ok(curves)
}

fn read_row(fields: &[Field], row: &mut Cursor, mut columns: &mut [Column]) -> Option<()> {
    for field in fields {
        if field.columns == 0 {
            field.code.skip(field.elements, row)?;
        }
        for column in columns.split_off_mut(..field.columns)? {
            match field.code.is_text() {
                true => column.texts.push(field.code.text(row)?),
                false => column.numbers.push(field.code.number(row)?),
            }
        }
    }
    Some(())
}

fn curve(
    heading: Heading,
    mut column: Column,
    is_index: bool,
    null: Option<f64>,
    notes: &mut Notes,
) -> Curve {
    // Most channels hold 32-bit numbers, in which a null such as -999.99 is rounded.
    let is_null =
        |number: f64| null.is_some_and(|null| number == null || number == f64::from(null as f32));
    for number in &mut column.numbers {
        let is_absent = *number == ABSENT && !is_index;
        notes.absent_values += usize::from(is_absent);
        if is_absent || is_null(*number) && !is_index || !number.is_finite() {
            *number = f64::NAN;
        }
    }
    column.numbers.shrink_to_fit();
    let curve = match heading.is_text {
        true => Curve::text(heading.name, heading.unit, column.texts),
        false => Curve::numeric(heading.name, heading.unit, column.numbers),
    };
    curve.described(heading.description)
}

/// Returns the rows in frame-number order, or `None` if they are in order or a number repeats.
fn frame_number_order(numbers: &[usize], title: &str, notes: &mut Notes) -> Option<Vec<usize>> {
    const KIND: &str = "faults in frame numbers";
    let mut order: Vec<usize> = (0..numbers.len()).collect();
    order.sort_by_key(|&row| numbers[row]);
    let steps = || order.windows(2).map(|pair| (numbers[pair[0]], numbers[pair[1]]));
    if let Some((number, _)) = steps().find(|(from, to)| from == to) {
        notes.add(
            KIND,
            format!("{title} repeats frame number {number}; rows keep the file's order"),
        );
        return None;
    }
    if let Some((from, _)) = steps().find(|(from, to)| to - from > 1) {
        let missing: usize = steps().map(|(from, to)| to - from - 1).sum();
        notes.add(KIND, format!("{title} lacks {missing} of its rows, first after number {from}"));
    }
    if numbers.is_sorted() {
        return None;
    }
    notes.add(KIND, format!("the rows of {title} were out of order; they follow their numbers"));
    Some(order)
}

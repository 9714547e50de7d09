//! Suggests names for the unnamed columns of a horizon, faults, polygons or points.
//!
//! A suggestion is made only where the values leave one likely reading. Otherwise the user is asked.

use sondeo_model::{Curve, Error};

use super::depth::values;
use super::horizons::{self, Repeats};
use super::map::is_coordinate;
use super::{Content, Sheet, remedies};

/// Builds the error for a sheet of this content whose columns have no names.
pub(super) fn error(sheet: &Sheet, content: Content) -> Error {
    let needed = match content {
        Content::Horizon => "Z, and either X and Y or INLINE and CROSSLINE",
        Content::Faults => "FAULT, STICK, X, Y and Z",
        Content::Polygons => "X, Y and, if it has one, POLYGON",
        _ => "X and Y",
    };
    let remedy = match suggestion(sheet, content) {
        Some(names) => format!(
            "{}, if that is what they hold",
            remedies::file_flag(sheet, "columns", &names.join(","))
        ),
        None => format!(
            "name all {} columns with --columns, in the file's order; Sondeo looks for {needed}",
            sheet.table.columns().len()
        ),
    };
    Error::new("the columns have no names, and their values do not settle which is which")
        .remedy(remedy)
}

fn suggestion(sheet: &Sheet, content: Content) -> Option<Vec<&str>> {
    let columns = sheet.table.columns();
    let mut names: Vec<&str> = columns.iter().map(|column| column.name.as_str()).collect();
    let (mut numeric, texts): (Vec<usize>, Vec<usize>) =
        (0..columns.len()).partition(|&at| columns[at].numbers().is_some());
    let coordinates: Vec<usize> =
        numeric.iter().copied().filter(|&at| is_coordinate(&columns[at])).collect();
    let (position, labels) = match (&coordinates[..], &numeric[..]) {
        (&[x, y], _) if y == x + 1 && !may_be_swapped(&columns[x], &columns[y]) => {
            ([x, y], ["X", "Y"])
        }
        ([], &[a, b, _])
            if content == Content::Horizon
                && [a, b].iter().all(|&at| are_line_numbers(&columns[at])) =>
        {
            ([a, b], ["INLINE", "CROSSLINE"])
        }
        _ => return None,
    };
    (names[position[0]], names[position[1]]) = labels.into();
    numeric.retain(|at| !position.contains(at));
    let position = position.map(|at| values(&columns[at]));

    if numeric.len() > 2 {
        let mut pairs = numeric.windows(2).filter(|pair| {
            let lines = [&columns[pair[0]], &columns[pair[1]]];
            pair[1] == pair[0] + 1
                && lines.iter().all(|lines| are_line_numbers(lines))
                && position.iter().all(|axis| is_linear_in(axis, lines.map(values)))
        });
        let (Some(&[inline, crossline]), None) = (pairs.next(), pairs.next()) else { return None };
        (names[inline], names[crossline]) = ("INLINE", "CROSSLINE");
        numeric.retain(|at| ![inline, crossline].contains(at));
    }
    let counter = match content {
        Content::Faults => Some("STICK"),
        Content::Polygons => Some("POLYGON"),
        _ => None,
    };
    if let Some(counter) = counter {
        let mut counters = numeric.iter().filter(|&&at| counts_lines(&columns[at]));
        match (counters.next().copied(), counters.next()) {
            (Some(at), None) => {
                names[at] = counter;
                numeric.retain(|&other| other != at);
            }
            // Runs of one value may be the numbers of lines, or the levels of contours.
            _ if numeric.iter().any(|&at| is_in_runs(&columns[at])) => return None,
            _ => {}
        }
    }
    let z = match numeric[..] {
        [] if content != Content::Horizon => None,
        [z] => Some(z),
        _ => return None,
    };
    z.iter().for_each(|&z| names[z] = "Z");

    // A text that never changes is a tag, or the name of the file's only line.
    let varies = |&at: &usize| {
        sheet.original_text(at).is_some_and(|labels| horizons::distinct(&labels).len() > 1)
    };
    match texts.into_iter().filter(varies).collect::<Vec<_>>()[..] {
        [] => {}
        [at] => {
            let is_stacked =
                z.is_some_and(|z| Repeats::of(position, values(&columns[z]), None).repeated > 0);
            names[at] = match content {
                Content::Faults => "FAULT",
                Content::Horizon | Content::Points if is_stacked => "HORIZON",
                Content::Points => "NAME",
                Content::Polygons if !names.contains(&"POLYGON") => "POLYGON",
                _ => return None,
            };
        }
        _ => return None,
    }
    Some(names)
}

/// Whether the first column looks like a UTM northing, and the second like an easting.
fn may_be_swapped(first: &Curve, second: &Curve) -> bool {
    const MAX_UTM_EASTING: f64 = 1e6;
    first.summary().min > MAX_UTM_EASTING && second.summary().max < MAX_UTM_EASTING
}

/// Whether the values are whole, and step as finely as the line numbers of a survey do.
fn are_line_numbers(column: &Curve) -> bool {
    const MAX_STEP: f64 = 10.0;
    let numbers = values(column);
    let steps = numbers.windows(2).map(|pair| (pair[1] - pair[0]).abs()).filter(|&step| step > 0.0);
    numbers.iter().all(|number| number.fract() == 0.0 && *number >= 0.0)
        && steps.reduce(f64::min).is_none_or(|step| step <= MAX_STEP)
}

/// Whether the values change, but only after several rows.
fn is_in_runs(column: &Curve) -> bool {
    let runs = values(column).chunk_by(|a, b| a == b).count();
    runs > 1 && 2 * runs <= column.len()
}

/// Whether the values number lines: from 0 or 1, by ones, perhaps starting again.
fn counts_lines(column: &Curve) -> bool {
    let numbers = values(column);
    let is_start = |number: f64| number == 0.0 || number == 1.0;
    is_in_runs(column)
        && is_start(numbers[0])
        && numbers.windows(2).all(|pair| is_start(pair[1] - pair[0]) || is_start(pair[1]))
}

/// Whether a coordinate is a linear function of two line numbers, to within its rounding.
fn is_linear_in(coordinate: &[f64], lines: [&[f64]; 2]) -> bool {
    const ROUNDING: f64 = 1.0;
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    // Gram-Schmidt: each vector keeps only what the earlier ones do not explain.
    let mut basis = vec![vec![1.0; coordinate.len()]];
    for vector in [lines[0], lines[1], coordinate] {
        let mut rest = vector.to_vec();
        for earlier in basis.iter().filter(|earlier| dot(earlier, earlier) > 1e-6) {
            let share = dot(&rest, earlier) / dot(earlier, earlier);
            rest.iter_mut().zip(earlier).for_each(|(value, along)| *value -= share * along);
        }
        basis.push(rest);
    }
    basis.last().is_some_and(|rest| rest.iter().all(|value| value.abs() < ROUNDING))
}

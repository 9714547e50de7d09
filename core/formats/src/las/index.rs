//! Checks the index curve against the header's STRT, STOP and NULL.

use sondeo_model::{Curve, standard_unit};

use super::header::Header;
use crate::warnings::Warnings;

/// STOP is often rounded, or a step past the last row.
const STOP_TOLERANCE_STEPS: f64 = 1.5;

/// Clears the index's nulls, fills in a missing unit, and warns if it reverses or misses STOP.
pub(super) fn check(
    index: &mut Curve,
    header: &Header,
    is_main_log: bool,
    warnings: &mut Warnings,
) {
    clear_nulls(index, header.null, warnings);
    let Some(values) = index.numbers() else { return };
    let starts_at_strt = values.first().is_some_and(|&first| Some(first) == header.number("STRT"));
    if is_main_log && let Some(row) = first_reversal(values) {
        let (name, from, to) = (&index.name, values[row - 1], values[row]);
        warnings.add(format!("{name} turns back in row {}, from {from:?} to {to:?}", row + 1));
    }
    if is_main_log || starts_at_strt {
        check_stop(index, header, warnings);
        reconcile_unit(index, header, warnings);
    }
}

/// Returns the first row at which the values change direction.
pub(super) fn first_reversal(values: &[f64]) -> Option<usize> {
    let mut moves = (1..values.len())
        .filter_map(|row| Some((row, values[row].partial_cmp(&values[row - 1])?)))
        .filter(|(_, direction)| direction.is_ne());
    let (_, first) = moves.next()?;
    moves.find(|&(_, direction)| direction != first).map(|(row, _)| row)
}

/// Makes nulls in the index NaN, unless the index really passes through the null's value.
pub(super) fn clear_nulls(index: &mut Curve, null: Option<f64>, warnings: &mut Warnings) {
    let (Some(values), Some(null)) = (index.numbers(), null) else { return };
    if null == 0.0 || !values.contains(&null) {
        return;
    }
    let cleared =
        index.with_numbers(values.iter().map(|&v| if v == null { f64::NAN } else { v }).collect());
    let others = cleared.summary();
    let margin = 2.0 * (others.max - others.min) / (others.non_null.max(2) - 1) as f64;
    let is_real = match others.non_null {
        0 | 1 => null > 0.0,
        _ => (others.min - margin..=others.max + margin).contains(&null),
    };
    if !is_real {
        let count = values.len() - others.non_null;
        warnings.add(format!("the index {} is missing in {count} of its rows", index.name));
        *index = cleared;
    }
}

fn check_stop(index: &Curve, header: &Header, warnings: &mut Warnings) {
    let (Some(stop), range) = (header.number("STOP"), index.summary()) else { return };
    let step = match range.non_null {
        0 => return,
        1 => header.number("STEP").unwrap_or(0.0).abs(),
        count => (range.max - range.min) / (count - 1) as f64,
    };
    let nearest = stop.clamp(range.min, range.max);
    if (stop - nearest).abs() > STOP_TOLERANCE_STEPS * step {
        warnings.add(format!(
            "the data reaches {nearest:?} but STOP is {stop:?}; the file may be cut short"
        ));
    }
}

fn reconcile_unit(index: &mut Curve, header: &Header, warnings: &mut Warnings) {
    let is_given = |unit: &str| standard_unit(unit) != Some("");
    let Some(start) = header.items.item("STRT").filter(|start| is_given(&start.unit)) else {
        return;
    };
    let (name, unit) = (&index.name, &start.unit);
    if !is_given(&index.unit) {
        warnings.add(format!("{name} has no unit; it was given that of STRT, {unit}"));
        index.unit.clone_from(unit);
    } else if standard_unit(&index.unit) != standard_unit(unit) {
        let index_unit = &index.unit;
        warnings
            .add(format!("{name} is in {index_unit} but STRT is in {unit}; {index_unit} was kept"));
    }
}

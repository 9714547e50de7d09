//! Computes STRT, STOP, STEP and NULL from the curves that are written.

use std::collections::HashSet;

use sondeo_model::{Curve, HeaderItem, Well};

use crate::las::number;

const CUSTOMARY_NULLS: [f64; 3] = [-999.25, -9999.25, -99999.25];

/// The index is irregular if any value is further than this fraction of a step from a regular grid.
const MAX_STEP_ERROR: f64 = 0.05;

/// Chooses the null: that of the source file, unless a real value equals it.
pub(super) fn null(well: &Well) -> String {
    let values = || well.curves().iter().filter_map(Curve::numbers).flatten();
    if let Some(source) = well.headers.item("NULL").map(|item| item.value.trim())
        && number::strict(source).is_some_and(|null| values().all(|&value| value != null))
    {
        return source.to_owned();
    }
    let is_candidate = |value: &&f64| **value < -999.0 && value.fract() == -0.25;
    let taken: HashSet<u64> = values().filter(is_candidate).map(|v| v.to_bits()).collect();
    let further = (0_u64..).map(|n| -999_999.25 - n as f64);
    let free = CUSTOMARY_NULLS.into_iter().chain(further).find(|n| !taken.contains(&n.to_bits()));
    digits(free.unwrap_or(f64::MIN))
}

pub(super) fn items(well: &Well, null: &str) -> Vec<HeaderItem> {
    let index = well.index();
    let source = |name| well.headers.well.iter().find(|i| i.name.eq_ignore_ascii_case(name));
    let (first, last, step) = match index.numbers() {
        Some(values) => {
            let present = || values.iter().copied().filter(|value| value.is_finite());
            let step = step(values, source("STEP").and_then(|item| number::lenient(&item.value)));
            (present().next().map(digits), present().next_back().map(digits), step)
        }
        None => {
            let texts = index.texts().unwrap_or_default();
            (texts.first().cloned(), texts.last().cloned(), None)
        }
    };
    let item = |name, unit: &str, value: Option<String>, description| {
        let kept = source(name).map(|item| item.description.as_str()).filter(|d| !d.is_empty());
        let value = value.unwrap_or_else(|| null.to_owned());
        HeaderItem::new(name, unit, value, kept.unwrap_or(description))
    };
    vec![
        item("STRT", &index.unit, first, "First index value"),
        item("STOP", &index.unit, last, "Last index value"),
        item("STEP", &index.unit, Some(digits(step.unwrap_or(0.0))), "Step, 0 if irregular"),
        item("NULL", "", None, "Missing value"),
    ]
}

/// Returns the source's step, or else the shortest that gives every index value. `None` if
/// irregular.
fn step(values: &[f64], source: Option<f64>) -> Option<f64> {
    let &[first, .., last] = values else { return None };
    let mean_step = (last - first) / (values.len() - 1) as f64;
    if !mean_step.is_normal() {
        return None;
    }
    let mut buffer = zmij::Buffer::new();
    let decimals = |&value: &f64| match buffer.format(value).split_once('.') {
        Some((_, fraction)) if !fraction.contains('e') => fraction.len() as i32,
        _ => f64::MAX_10_EXP,
    };
    let last_digit = 0.1_f64.powi(values.iter().map(decimals).max()?);
    // Depths have often been through single precision.
    let f32_rounding = first.abs().max(last.abs()) * f64::from(f32::EPSILON);
    let tolerance = (0.99 * last_digit).max(f32_rounding).min(MAX_STEP_ERROR * mean_step.abs());
    let fits = |step: &f64| {
        let mut rows = values.iter().enumerate().rev();
        rows.all(|(row, value)| (first + row as f64 * step - value).abs() <= tolerance)
    };
    let rounded = |digits: usize| number::strict(&format!("{mean_step:.digits$e}"));
    // A step that is exact in few digits beats a shorter one that only just fits.
    let exact = rounded(9).filter(|&step| Some(step) == rounded(5));
    source.into_iter().chain(exact).chain((0..17).filter_map(rounded)).find(fits)
}

fn digits(value: f64) -> String {
    zmij::Buffer::new().format(value).to_owned()
}

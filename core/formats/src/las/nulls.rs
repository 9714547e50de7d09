//! Recognises missing values that the header does not declare.

use sondeo_model::Curve;

use crate::warnings::Warnings;

const WORDS: [&str; 14] = [
    "null", "nan", "nanq", "na", "n/a", "none", "nil", "missing", "inf", "infinity", "ind", "io",
    "err", "∞",
];

/// Numbers that vendors use for a missing value.
const SENTINELS: [f64; 11] = [
    -999.25, -999.0, -999.99, -9999.0, -9999.25, -9999.99, -99999.0, -999_999.0, -32767.0, -1e30,
    1e30,
];

/// Whether the text stands for no value: `(null)`, `--`, `***`, `-1.#IND`, or an infinity.
pub(super) fn is_marker(text: &str) -> bool {
    let word = text.trim_start_matches(['-', '+', '(', '#', '<']).trim_end_matches([')', '>']);
    WORDS.iter().any(|known| word.eq_ignore_ascii_case(known))
        || text.bytes().all(|byte| b"-*#?.".contains(&byte))
        || word.starts_with("1.#")
        || word == "nan(ind"
        || text.starts_with('#') && text.ends_with(['!', '?'])
        || text.parse::<f64>().is_ok_and(f64::is_infinite)
}

/// Looks for common null values such as -999.25 in the curve. One becomes NaN only if the file
/// declares no NULL and no other value is near it, as an elevation could be. Doubtful cases get a
/// warning. The user's `given` null is always missing, and NaN turns the search off.
pub(super) fn handle_undeclared(
    curve: &mut Curve,
    has_null: bool,
    given: Option<f64>,
    warnings: &mut Warnings,
) {
    match given {
        Some(given) if given.is_nan() => return,
        Some(given) => clear(curve, &[given]),
        None => {}
    }
    let Some(values) = curve.numbers() else { return };
    let mut counts = [0_usize; SENTINELS.len()];
    for value in values.iter().filter(|&&value| value <= -999.0 || value >= 1e30) {
        if let Some(sentinel_index) = SENTINELS.iter().position(|sentinel| sentinel == value) {
            counts[sentinel_index] += 1;
        }
    }
    let mut missing = Vec::new();
    for (sentinel, count) in SENTINELS.into_iter().zip(counts).filter(|&(_, count)| count > 0) {
        let is_near =
            |v: &f64| (v - sentinel).abs() < sentinel.abs() / 2.0 && !SENTINELS.contains(v);
        let is_isolated = !values.iter().any(is_near);
        let found = format!("{} holds {sentinel:?} in {count} of its rows", curve.name);
        if is_isolated && !has_null {
            missing.push(sentinel);
            warnings.add_one_of("curves had a null guessed", || {
                format!("{found}; the file has no NULL, so that was taken as missing")
            });
        } else if is_isolated || !has_null {
            warnings.add_one_of("curves may hold an undeclared null", || {
                let remedy = match given {
                    None => format!("add --null {sentinel:?}"),
                    Some(given) => format!("give --null {sentinel:?} in place of --null {given}"),
                };
                format!("{found}; it was kept as a value: if it means missing, {remedy}")
            });
        }
    }
    clear(curve, &missing);
}

fn clear(curve: &mut Curve, missing: &[f64]) {
    if let Some(values) = curve.numbers().filter(|_| !missing.is_empty()) {
        let kept = values.iter().map(|v| if missing.contains(v) { f64::NAN } else { *v });
        *curve = curve.with_numbers(kept.collect());
    }
}

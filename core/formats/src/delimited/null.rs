//! Words and numbers that stand for a missing value.

const WORDS: [&str; 16] = [
    "", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "null", "none", "nil", "\\n", "-", "--", "–",
    "—", ".",
];
const SPREADSHEET_ERRORS: [&str; 8] =
    ["#N/A", "#NV", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];
const MARKERS: [f64; 13] = [
    -999.0,
    -999.25,
    -999.9,
    -999.99,
    -9999.0,
    -9999.25,
    -9999.9,
    -9999.99,
    -99_999.0,
    -999_999.0,
    -1e30,
    1e30,
    1.701_41e38,
];

/// The suffix that our writer gives a real value that equals a marker. No other program writes it.
pub(super) const REAL_VALUE_ENDING: &str = "e0";

pub(super) fn is_word(cell: &str) -> bool {
    WORDS.iter().chain(&SPREADSHEET_ERRORS).any(|word| word.eq_ignore_ascii_case(cell))
}

pub(super) fn starts_with_spreadsheet_error(line: &str) -> bool {
    SPREADSHEET_ERRORS.iter().any(|word| line.starts_with(word))
}

pub(super) fn is_marker(value: f64) -> bool {
    !(-999.0 < value && value < 1e30) && MARKERS.contains(&value)
}

/// Splits `suspects`, the ascending rows that hold a marker, into nulls and plausible values.
pub(super) fn split_nulls(values: &[f64], suspects: &[usize]) -> (Vec<usize>, Vec<usize>) {
    /// This many equal markers in a row are nulls, unless their neighbours have similar values.
    const LONG_RUN: usize = 3;
    let is_ordinary = |value: &f64| !value.is_nan() && !is_marker(*value);
    let ordinary: Vec<f64> = values.iter().copied().filter(is_ordinary).collect();
    let least = ordinary.iter().copied().fold(f64::INFINITY, f64::min);
    let total_variation: f64 = ordinary.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum();
    let mean_step = total_variation / ordinary.len().saturating_sub(1).max(1) as f64;

    let (mut nulls, mut kept) = (Vec::new(), Vec::new());
    for run in suspects.chunk_by(|&a, &b| a + 1 == b && values[a] == values[b]) {
        let marker = values[run[0]];
        let is_near_range = marker.abs() < 1e30
            && (least < marker / 4.0
                || (least < marker / 20.0 && least - marker < 10.0 * mean_step));
        let neighbours = [run[0].checked_sub(1), Some(run[0] + run.len())].map(|row| {
            row.and_then(|row| values.get(row)).map_or(f64::NAN, |value| value - marker)
        });
        let joins_neighbours = neighbours[0] * neighbours[1] < 0.0
            || neighbours.iter().any(|gap| gap.abs() < marker.abs() / 10.0);
        match is_near_range && (run.len() < LONG_RUN || joins_neighbours) {
            true => kept.extend(run),
            false => nulls.extend(run),
        }
    }
    (nulls, kept)
}

//! Imputation of one target's gaps from a well-correlated other target, so that every row trains both.

use sondeo_numerics::{correlation, least_squares};

use crate::samples::Samples;
use crate::score::range;

/// One target is imputed from another only if they correlate at least this well.
const MIN_CORRELATION: f64 = 0.85;
/// The regression needs at least this many rows that have both targets.
const MIN_ROWS: usize = 200;

/// Fills each gap from a regression that is quadratic in the other target and linear in these columns. The result is
/// clipped to the target's measured range.
pub(crate) fn impute(samples: &mut Samples, columns: &[usize]) {
    let measured: Vec<Vec<f64>> =
        samples.y.columns().into_iter().map(|column| column.mapv(f64::from).to_vec()).collect();
    for (target, readings) in measured.iter().enumerate() {
        let [low, high] = range(readings.iter().copied());
        for other in &measured {
            let with_other = (0..readings.len()).filter(|&row| !other[row].is_nan());
            let (gaps, both): (Vec<usize>, Vec<usize>) =
                with_other.partition(|&row| readings[row].is_nan());
            let term = |row: usize, term: usize| match term.checked_sub(2) {
                Some(index) => f64::from(samples.x[[row, columns[index]]]),
                None => other[row].powi(term as i32 + 1),
            };
            let of_both = |index: usize| both.iter().map(|&row| term(row, index)).collect();
            let terms: Vec<Vec<f64>> = (0..2 + columns.len()).map(of_both).collect();
            let values: Vec<f64> = both.iter().map(|&row| readings[row]).collect();
            let is_correlated =
                both.len() >= MIN_ROWS && correlation(&terms[0], &values).abs() >= MIN_CORRELATION;
            let terms: Vec<&[f64]> = terms.iter().map(Vec::as_slice).collect();
            let Some(fit) = (is_correlated && !gaps.is_empty())
                .then(|| least_squares(&terms, &values))
                .flatten()
            else {
                continue;
            };
            for row in gaps {
                let explained: f64 = fit
                    .slopes
                    .iter()
                    .enumerate()
                    .map(|(index, slope)| slope * term(row, index))
                    .sum();
                if samples.y[[row, target]].is_nan() {
                    samples.y[[row, target]] = (fit.intercept + explained).clamp(low, high) as f32;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use ndarray::Array2;
    use sondeo_numerics::Random;

    use super::*;

    #[test]
    fn only_a_closely_tied_target_is_filled() {
        let mut random = Random::new(7);
        let x = Array2::from_shape_fn((400, 1), |_| random.normal() as f32);
        let mut y = Array2::from_shape_fn((400, 3), |_| random.normal() as f32);
        let tied = |first: f32, x: f32| 3.0 * first + 0.1 * first * first + 0.2 * x;
        (0..400).for_each(|row| y[[row, 1]] = tied(y[[row, 0]], x[[row, 0]]));
        y.row_mut(9).assign(&ndarray::array![0.5, f32::NAN, f32::NAN]);
        let mut samples = Samples::of(x.clone(), y);
        impute(&mut samples, &[0]);
        crate::assert_close([samples.y[[9, 1]]], &[tied(0.5, x[[9, 0]]).into()]);
        assert!(samples.y[[9, 2]].is_nan());
    }
}

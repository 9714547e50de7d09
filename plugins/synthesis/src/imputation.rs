//! Filling one target's gaps from another that is closely tied to it, so that every row teaches both.

use sondeo_numerics::{correlation, least_squares};

use crate::samples::Samples;
use crate::score::range;

/// Two targets that correlate less than this say too little of each other.
const CLOSELY_TIED: f64 = 0.85;
/// The fewest rows with both targets that show how they are tied.
const FEWEST_ROWS: usize = 200;

/// Each gap is filled by a fit that is quadratic in the other target and linear in these columns,
/// and held within the target's own range.
pub(crate) fn complete(samples: &mut Samples, columns: &[usize]) {
    let measured: Vec<Vec<f64>> =
        samples.y.columns().into_iter().map(|own| own.mapv(f64::from).to_vec()).collect();
    for (target, own) in measured.iter().enumerate() {
        let [low, high] = range(own.iter().copied());
        for other in &measured {
            let with_other = (0..own.len()).filter(|&row| !other[row].is_nan());
            let (gaps, both): (Vec<usize>, Vec<usize>) =
                with_other.partition(|&row| own[row].is_nan());
            let term = |row: usize, term: usize| match term.checked_sub(2) {
                Some(place) => f64::from(samples.x[[row, columns[place]]]),
                None => other[row].powi(term as i32 + 1),
            };
            let of_both = |place: usize| both.iter().map(|&row| term(row, place)).collect();
            let terms: Vec<Vec<f64>> = (0..2 + columns.len()).map(of_both).collect();
            let values: Vec<f64> = both.iter().map(|&row| own[row]).collect();
            let is_tied =
                both.len() >= FEWEST_ROWS && correlation(&terms[0], &values).abs() >= CLOSELY_TIED;
            let terms: Vec<&[f64]> = terms.iter().map(Vec::as_slice).collect();
            let Some(fit) =
                (is_tied && !gaps.is_empty()).then(|| least_squares(&terms, &values)).flatten()
            else {
                continue;
            };
            for row in gaps {
                let explained: f64 = fit
                    .slopes
                    .iter()
                    .enumerate()
                    .map(|(place, slope)| slope * term(row, place))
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
        complete(&mut samples, &[0]);
        crate::assert_close([samples.y[[9, 1]]], &[tied(0.5, x[[9, 0]]).into()]);
        assert!(samples.y[[9, 2]].is_nan());
    }
}

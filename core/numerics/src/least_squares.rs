//! Ordinary least squares with an intercept.

use crate::mean;

/// A regressor that keeps less than this share of its size, once its mean and the earlier
/// regressors are taken out, holds only rounding error.
const LEAST_INDEPENDENT_SHARE: f64 = 1e-10;

/// `y = intercept + slopes · x`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LinearFit {
    /// The value where every regressor is zero.
    pub intercept: f64,
    /// One for each regressor.
    pub slopes: Vec<f64>,
    /// The sum of the squared residuals.
    pub squared_error: f64,
}

/// Fits `y` by modified Gram-Schmidt, which keeps the precision that the normal equations lose.
///
/// `None` where the lengths differ, a value is not finite, or a regressor is constant or follows
/// from the others.
pub fn least_squares(regressors: &[&[f64]], y: &[f64]) -> Option<LinearFit> {
    if y.is_empty() || regressors.iter().any(|x| x.len() != y.len()) {
        return None;
    }
    let mut basis: Vec<Vec<f64>> = Vec::new();
    let mut triangle: Vec<Vec<f64>> = Vec::new();
    for x in regressors {
        let (mut rest, mut weights) = project_out(x, &basis);
        let size = dot(&rest, &rest).sqrt();
        if size <= LEAST_INDEPENDENT_SHARE * dot(x, x).sqrt() {
            return None;
        }
        rest.iter_mut().for_each(|value| *value /= size);
        weights.push(size);
        basis.push(rest);
        triangle.push(weights);
    }
    let (residuals, mut slopes) = project_out(y, &basis);
    for (column, weights) in triangle.iter().enumerate().rev() {
        slopes[column] /= weights[column];
        for row in 0..column {
            slopes[row] -= weights[row] * slopes[column];
        }
    }
    let intercept =
        mean(y) - regressors.iter().zip(&slopes).map(|(x, slope)| slope * mean(x)).sum::<f64>();
    intercept.is_finite().then(|| LinearFit {
        intercept,
        slopes,
        squared_error: dot(&residuals, &residuals),
    })
}

/// What is left of `values` without their mean and their part along each unit vector, and those parts.
fn project_out(values: &[f64], basis: &[Vec<f64>]) -> (Vec<f64>, Vec<f64>) {
    let centre = mean(values);
    let mut rest: Vec<f64> = values.iter().map(|value| value - centre).collect();
    let mut weights = Vec::with_capacity(basis.len() + 1);
    for direction in basis {
        let weight = dot(&rest, direction);
        rest.iter_mut().zip(direction).for_each(|(value, along)| *value -= weight * along);
        weights.push(weight);
    }
    (rest, weights)
}

fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn three_points_give_the_textbook_line() {
        let fit = least_squares(&[&[0.0, 1.0, 2.0]], &[6.0, 0.0, 0.0]).unwrap();
        assert!((fit.intercept - 5.0).abs() < 1e-12 && (fit.slopes[0] + 3.0).abs() < 1e-12);
        assert!((fit.squared_error - 6.0).abs() < 1e-12);
    }

    #[test]
    fn constant_dependent_and_missing_regressors_are_refused() {
        let y = [1.0, 2.0, 4.0];
        assert_eq!(least_squares(&[&[0.1; 3]], &y), None);
        assert_eq!(least_squares(&[&[1.0, 2.0, 3.0], &[2.1, 4.1, 6.1]], &y), None);
        assert_eq!(least_squares(&[&[1.0, f64::NAN, 3.0]], &y), None);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn a_plane_far_from_the_origin_is_recovered(
            points in prop::collection::vec((1e5..1e5 + 1.0, -1.0..1.0_f64), 8..40),
            slopes in (-5.0..5.0_f64, -5.0..5.0_f64),
        ) {
            let (first, second): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
            let y: Vec<f64> = points.iter().map(|(u, v)| 3.0 + slopes.0 * u + slopes.1 * v).collect();
            let fit = least_squares(&[&first, &second], &y).unwrap();
            prop_assert!((fit.slopes[0] - slopes.0).abs() < 1e-7 && (fit.slopes[1] - slopes.1).abs() < 1e-7);
        }
    }
}

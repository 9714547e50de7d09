//! Linear least squares. [`least_squares`] fits samples that are at hand. Where only their sums of
//! products are kept, [`NormalEquations`] solves those, and [`LineSums`] is its closed form for a line.

use crate::{Cholesky, dot, mean};

/// A regressor that keeps less than this share of its size, once its mean and the earlier
/// regressors are taken out, holds only rounding error.
const LEAST_INDEPENDENT_SHARE: f64 = 1e-10;
/// The same limit for sums of products, in which rounding error is far larger.
const LEAST_PIVOT_SHARE: f64 = 1e-12;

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

/// The normal equations `(XᵀX + D) w = Xᵀy` of a linear fit, where D is any Tikhonov damping.
///
/// There is no intercept unless one regressor is constant.
#[derive(Debug, Clone)]
pub struct NormalEquations {
    unknowns: usize,
    /// The lower triangle of `[X y]ᵀ[X y]`, in a square matrix stored row after row.
    products: Vec<f64>,
}

impl NormalEquations {
    /// The equations of no samples yet.
    pub fn new(unknowns: usize) -> Self {
        Self::from_products(unknowns, |_, _| 0.0)
    }

    /// Takes each sum of products from `product(i, j)`, where `j <= i`. The regressors are numbered
    /// from 0, and the response is number `unknowns`.
    pub fn from_products(unknowns: usize, product: impl Fn(usize, usize) -> f64) -> Self {
        let row = |i| (0..=unknowns).map(move |j| (i, j));
        let lower =
            (0..=unknowns).flat_map(row).map(|(i, j)| if j <= i { product(i, j) } else { 0.0 });
        Self { unknowns, products: lower.collect() }
    }

    /// Adds one sample, which has a regressor for each unknown.
    pub fn add(&mut self, regressors: &[f64], response: f64) {
        let rows = self.products.chunks_exact_mut(self.unknowns + 1);
        for (i, (row, factor)) in rows.zip(regressors.iter().chain([&response])).enumerate() {
            row[..=i].iter_mut().zip(regressors).for_each(|(sum, other)| *sum += factor * other);
        }
    }

    /// The mean of the regressors' sums of squares, which gives damping its scale.
    pub fn mean_diagonal(&self) -> f64 {
        let diagonal = self.products.iter().step_by(self.unknowns + 2).take(self.unknowns);
        diagonal.sum::<f64>() / self.unknowns as f64
    }

    /// Solves by Cholesky factorisation, with `damping(i)` added to the diagonal for unknown `i`.
    /// `None` where a regressor follows from the others, or a sum is not finite.
    pub fn solve(mut self, damping: impl Fn(usize) -> f64) -> Option<Vec<f64>> {
        let size = self.unknowns + 1;
        (0..self.unknowns).for_each(|i| self.products[i * size + i] += damping(i));
        // With the right-hand side as a last row, the elimination does the forward substitution too.
        let factor = Cholesky::new(&mut self.products, size, self.unknowns, LEAST_PIVOT_SHARE)?;
        let mut weights = factor.row(self.unknowns).to_vec();
        factor.backward(&mut weights);
        weights.iter().all(|weight| weight.is_finite()).then_some(weights)
    }
}

/// The weighted sums that fit a straight line. It allocates nothing, so it suits a fit at every sample
/// of a volume. It loses precision where x is far from zero for its spread.
#[derive(Debug, Clone, Copy, Default)]
pub struct LineSums {
    /// The sum of the weights.
    pub weight: f64,
    /// The weighted sum of x.
    pub x: f64,
    /// The weighted sum of y.
    pub y: f64,
    /// The weighted sum of x².
    pub xx: f64,
    /// The weighted sum of x y.
    pub xy: f64,
}

impl LineSums {
    /// Adds a point.
    #[inline]
    pub fn add(&mut self, weight: f64, x: f64, y: f64) {
        self.weight += weight;
        self.x += weight * x;
        self.y += weight * y;
        self.xx += weight * (x * x);
        self.xy += weight * (x * y);
    }

    /// The intercept and the slope; `None` where x does not vary.
    #[inline]
    pub fn line(&self) -> Option<[f64; 2]> {
        let Self { weight, x, y, xx, xy } = *self;
        let determinant = weight * xx - x * x;
        let slope = (weight * xy - x * y) / determinant;
        (determinant > LEAST_PIVOT_SHARE * weight * xx).then(|| [(y - slope * x) / weight, slope])
    }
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

    #[test]
    fn sums_give_the_textbook_line_too_and_damping_shrinks_a_slope() {
        let (mut equations, mut sums) = (NormalEquations::new(2), LineSums::default());
        for (x, y) in [(0.0, 6.0), (1.0, 0.0), (2.0, 0.0)] {
            equations.add(&[1.0, x], y);
            sums.add(0.5, x, y);
        }
        assert_eq!((sums.line(), equations.mean_diagonal()), (Some([5.0, -3.0]), 4.0));
        // The ridge slope is Sxy / (Sxx + damping), with Sxy = -6 and Sxx = 2 about the means.
        for (damping, expected) in [(0.0, [5.0, -3.0]), (4.0, [3.0, -1.0])] {
            let weights = equations.clone().solve(|unknown| [0.0, damping][unknown]).unwrap();
            assert!((0..2).all(|i| (weights[i] - expected[i]).abs() < 1e-12), "{weights:?}");
        }
        assert_eq!(NormalEquations::from_products(2, |_, _| 1.0).solve(|_| 0.0), None);
        assert_eq!(LineSums::default().line(), None);
    }

    #[test]
    fn residuals_are_orthogonal_to_every_regressor() {
        let mut random = crate::Random::new(6);
        for unknowns in 1..40 {
            let mut sample = || (0..=unknowns).map(|_| random.normal()).collect::<Vec<f64>>();
            let samples: Vec<Vec<f64>> = (0..100).map(|_| sample()).collect();
            let mut equations = NormalEquations::new(unknowns);
            samples.iter().for_each(|row| equations.add(&row[..unknowns], row[unknowns]));
            let weights = equations.solve(|_| 0.0).unwrap();
            for i in 0..unknowns {
                let along = samples.iter().map(|row| row[i] * (row[unknowns] - dot(row, &weights)));
                assert!(along.sum::<f64>().abs() < 1e-10, "{i} of {unknowns}");
            }
        }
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

//! Forward selection of features by linear fits, after Hampson, Schuelke and Quirein (2001).

use std::ops::Range;

use ndarray::{Array1, Array2, Axis, s};
use sondeo_numerics::{NormalEquations, mean};

use crate::samples::Samples;

/// The ridge penalty for each row: just enough to make collinear columns solvable.
const RIDGE: f64 = 1e-9;

/// The RMS errors, in standard deviations of the target, once a candidate has been added.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Step {
    pub(crate) candidate: usize,
    pub(crate) training: f64,
    /// The root of the mean over wells of the squared error when that well is left out.
    pub(crate) validation: f64,
}

/// The sums of products of 1, every column, and the target: all that a linear fit needs.
struct Moments(Array2<f64>);

impl Moments {
    fn of(samples: &Samples, rows: Range<usize>) -> Self {
        let mut all = Array2::ones((rows.len(), samples.x.ncols() + 2));
        all.slice_mut(s![.., 1..=samples.x.ncols()])
            .assign(&samples.x.slice(s![rows.clone(), ..]).mapv(f64::from));
        all.slice_mut(s![.., -1..]).assign(&samples.y.slice(s![rows, ..]).mapv(f64::from));
        Self(all.t().dot(&all))
    }

    /// The mean squared error on these rows of a fit to `training`. It is infinite if that fit is singular.
    fn error(&self, training: &Self, terms: &[usize]) -> f64 {
        let last = self.0.nrows() - 1;
        let index = |term: usize| terms.get(term).copied().unwrap_or(last);
        let equations =
            NormalEquations::from_products(terms.len(), |i, j| training.0[[index(i), index(j)]]);
        let Some(weights) = equations.solve(|_| RIDGE * training.0[[0, 0]]).map(Array1::from)
        else {
            return f64::INFINITY;
        };
        let products = self.0.select(Axis(0), terms);
        let squares = self.0[[last, last]] - 2.0 * weights.dot(&products.column(last))
            + weights.dot(&products.select(Axis(1), terms).dot(&weights));
        squares.max(0.0) / self.0[[0, 0]]
    }
}

/// Ranks the candidates, each a span of columns. The `kept` columns are in every fit.
pub(crate) fn rank(samples: &Samples, candidates: &[Range<usize>], kept: &[usize]) -> Vec<Step> {
    // For each target: all its rows, and each part with the rest.
    let of_target = |samples: Samples| {
        let whole = Moments::of(&samples, 0..samples.rows());
        let (parts, excluded) = (samples.parts(), samples.neighbours());
        let split = |part: Range<usize>| {
            let rest = Moments(&whole.0 - Moments::of(&samples, excluded[part.start].clone()).0);
            (Moments::of(&samples, part), rest)
        };
        let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).map(split).collect();
        (whole, parts)
    };
    let targets = (0..samples.y.ncols()).map(|target| samples.of_target(target));
    let targets: Vec<_> = targets.filter(|samples| samples.rows() > 1).map(of_target).collect();
    let mut steps: Vec<Step> = Vec::new();
    let mut terms: Vec<usize> =
        [0].into_iter().chain(kept.iter().map(|column| column + 1)).collect();
    loop {
        let with = |candidate: usize| {
            let terms: Vec<usize> =
                terms.iter().copied().chain(candidates[candidate].clone().map(|c| c + 1)).collect();
            let errors: Vec<f64> =
                targets.iter().map(|(whole, _)| whole.error(whole, &terms)).collect();
            (candidate, mean(&errors).sqrt(), terms)
        };
        let unused = (0..candidates.len())
            .filter(|&candidate| steps.iter().all(|step| step.candidate != candidate));
        let Some((candidate, training, more)) = unused.map(with).min_by(|a, b| a.1.total_cmp(&b.1))
        else {
            return steps;
        };
        terms = more;
        let left_out = |(_, parts): &(Moments, Vec<(Moments, Moments)>)| {
            mean(&parts.iter().map(|(part, rest)| part.error(rest, &terms)).collect::<Vec<_>>())
        };
        let validation = mean(&targets.iter().map(left_out).collect::<Vec<_>>()).sqrt();
        steps.push(Step { candidate, training, validation });
        // Far past the best there is nothing more to find, or to show.
        if steps.len() >= best_count(&steps) + 5 {
            return steps;
        }
    }
}

/// How many steps give the least validation error. One that gains under a thousandth does not count.
pub(crate) fn best_count(steps: &[Step]) -> usize {
    let least = steps.iter().map(|step| step.validation).fold(f64::INFINITY, f64::min);
    steps
        .iter()
        .position(|step| step.validation <= 1.001 * least + 1e-6)
        .map_or(steps.len(), |index| index + 1)
}

#[cfg(test)]
mod tests {
    use sondeo_numerics::Random;

    use super::*;
    use crate::transform::Transform;

    fn singles(count: usize) -> Vec<Range<usize>> {
        (0..count).map(|column| column..column + 1).collect()
    }

    #[test]
    fn greedy_search_takes_the_reference_steps() {
        let second = [1.0, 0.0, 1.0, 0.0, 0.0, 1.0];
        let x = Array2::from_shape_fn((6, 6), |(row, column)| {
            Transform::ALL
                .get(column)
                .map_or(second[row], |(_, transform)| transform.apply(row as f64 + 1.0))
                as f32
        });
        let y = Array2::from_shape_fn((6, 1), |(row, _)| {
            (3.0 + 2.0 * (row as f64 + 1.0).ln() + second[row]) as f32
        });
        let steps = rank(&Samples::of(x, y), &singles(6), &[]);
        assert_eq!([steps[0].candidate, steps[1].candidate], [0, 5]);
        crate::assert_close([steps[0].training, steps[1].training], &[0.434718, 0.264546]);
    }

    #[test]
    fn a_column_that_only_names_the_well_fails_validation() {
        let (mut random, offsets) = (Random::new(5), [0.0, 1.0, -0.5]);
        let x = Array2::from_shape_fn((300, 2), |(row, column)| {
            [random.normal() as f32, (row / 100) as f32][column]
        });
        let y = Array2::from_shape_fn((300, 1), |(row, _)| 3.0 * x[[row, 0]] + offsets[row / 100]);
        let samples =
            Samples { groups: (0..300).map(|row| row / 100).collect(), ..Samples::of(x, y) };
        let steps = rank(&samples, &singles(2), &[]);
        assert!(steps[1].training < steps[0].training);
        assert_eq!(best_count(&steps), 1);
    }
}

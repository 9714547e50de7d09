//! Stacking: the weights of several methods in one prediction.

use ndarray::{Array1, Array2};

use crate::learners::Method;

/// Weights are multiples of one over this number.
const STEPS: f64 = 20.0;
/// The cost of the squared distance from the prior weights, relative to the logarithm of one well's RMSE.
const PRIOR_PENALTY: f64 = 0.5;

/// The matrix of mean products of the methods' errors in one well.
pub(crate) fn products(measured: &[f64], predicted: &[Vec<f64>]) -> Array2<f64> {
    let errors = Array2::from_shape_fn((predicted.len(), measured.len()), |(method, row)| {
        predicted[method][row] - measured[row]
    });
    errors.dot(&errors.t()) / measured.len() as f64
}

/// The weights that minimise the sum of the wells' log RMSE, so that one bad well cannot dominate. Few wells are weak
/// evidence, so the weights are regularised toward `prior`.
pub(crate) fn shares(wells: &[&Array2<f64>], prior: &[f64]) -> Vec<f64> {
    let prior = Array1::from(prior.to_vec());
    let cost = |counts: &Array1<f64>| {
        let shares = counts / STEPS;
        let log_rmse =
            |well: &&Array2<f64>| shares.dot(&well.dot(&shares)).max(f64::MIN_POSITIVE).ln() / 2.0;
        wells.iter().map(log_rmse).sum::<f64>() + PRIOR_PENALTY * (&shares - &prior).pow2().sum()
    };
    let mut counts = (&prior * STEPS).round();
    loop {
        let donors = (0..counts.len()).filter(|&from| counts[from] > 0.0);
        let moves =
            donors.flat_map(|from| (0..prior.len()).map(move |to| (from, to))).map(|(from, to)| {
                let mut moved = counts.clone();
                moved[from] -= 1.0;
                moved[to] += 1.0;
                moved
            });
        match moves.min_by(|a, b| cost(a).total_cmp(&cost(b))) {
            Some(moved) if cost(&moved) < cost(&counts) => counts = moved,
            _ => return (counts / STEPS).to_vec(),
        }
    }
}

/// The prior weights. Networks and boosted trees make different errors, and usually do best together.
pub(crate) fn prior(methods: &[Method]) -> Vec<f64> {
    let share = |method: &Method| match method {
        _ if methods.len() == 1 => 1.0,
        Method::Mlp { .. } | Method::Boost { .. } => 0.35,
        Method::LowJitter(_) => 0.3,
        _ => 0.0,
    };
    methods.iter().map(share).collect()
}

pub(crate) fn blended(shares: &[f64], predicted: &[Vec<f64>]) -> Vec<f64> {
    let used = || shares.iter().zip(predicted).filter(|(share, _)| **share > 0.0);
    let rows = predicted.first().map_or(0, Vec::len);
    (0..rows).map(|row| used().map(|(share, values)| share * values[row]).sum()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn independent_errors_are_weighted_by_their_inverse_variance() {
        let predicted = [vec![1., 1., -1., -1.], vec![2., -2., 2., -2.], vec![9., 9., -9., -9.]];
        let (well, prior) = (products(&[0.0; 4], &predicted), [0.0, 0.5, 0.5]);
        assert_eq!(shares(&[&well; 100], &prior), [0.8, 0.2, 0.0]);
        assert_eq!(shares(&[], &prior), prior);
    }
}

//! The shares of several methods in one prediction.

use ndarray::{Array1, Array2};

use crate::learners::Method;

/// Shares come in steps of one over this.
const STEPS: f64 = 20.0;
/// What a squared change of share costs, against the logarithm of one well's error.
const STRAYING: f64 = 0.5;

/// The mean products of the methods' errors in one well.
pub(crate) fn products(measured: &[f64], predicted: &[Vec<f64>]) -> Array2<f64> {
    let errors = Array2::from_shape_fn((predicted.len(), measured.len()), |(method, row)| {
        predicted[method][row] - measured[row]
    });
    errors.dot(&errors.t()) / measured.len() as f64
}

/// The shares that make the wells' errors least, each well counting by its ratio so that one bad well
/// cannot rule. A few wells say little, so it costs to stray from `prior`.
pub(crate) fn shares(wells: &[&Array2<f64>], prior: &[f64]) -> Vec<f64> {
    let prior = Array1::from(prior.to_vec());
    let cost = |counts: &Array1<f64>| {
        let shares = counts / STEPS;
        let log_rmse =
            |well: &&Array2<f64>| shares.dot(&well.dot(&shares)).max(f64::MIN_POSITIVE).ln() / 2.0;
        wells.iter().map(log_rmse).sum::<f64>() + STRAYING * (&shares - &prior).pow2().sum()
    };
    let mut counts = (&prior * STEPS).round();
    loop {
        let givers = (0..counts.len()).filter(|&from| counts[from] > 0.0);
        let moves =
            givers.flat_map(|from| (0..prior.len()).map(move |to| (from, to))).map(|(from, to)| {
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

/// Networks and boosted trees err in different places, and usually do best together.
pub(crate) fn prior(methods: &[Method]) -> Vec<f64> {
    let share = |method: &Method| match method {
        _ if methods.len() == 1 => 1.0,
        Method::Mlp { .. } | Method::Boost { .. } => 0.35,
        Method::Trusting(_) => 0.3,
        _ => 0.0,
    };
    methods.iter().map(share).collect()
}

pub(crate) fn blended(shares: &[f64], predicted: &[Vec<f64>]) -> Vec<f64> {
    let used = || shares.iter().zip(predicted).filter(|(share, _)| **share > 0.0);
    let rows = predicted.first().map_or(0, Vec::len);
    (0..rows).map(|row| used().map(|(share, own)| share * own[row]).sum()).collect()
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

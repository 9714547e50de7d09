//! Released items that newer ones have replaced.
#![allow(deprecated, reason = "they are defined here")]

use crate::{correlation, mean, root_mean_square};

/// How well estimates match what was measured. With no samples, the figures are NaN.
#[deprecated(note = "use `sondeo_sdk::Score`, which has the same figures")]
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Agreement {
    /// How many pairs have neither value missing.
    pub samples: usize,
    /// The root of the mean squared error.
    pub rmse: f64,
    /// The mean of estimate minus measurement.
    pub bias: f64,
    /// Pearson's correlation.
    pub correlation: f64,
}

impl Agreement {
    /// Compares sample by sample, leaving out the pairs in which either is missing.
    pub fn of(measured: &[f64], estimated: &[f64]) -> Self {
        let pairs = measured.iter().copied().zip(estimated.iter().copied());
        let (measured, estimated): (Vec<f64>, Vec<f64>) =
            pairs.filter(|(a, b)| (a + b).is_finite()).unzip();
        let errors: Vec<f64> =
            estimated.iter().zip(&measured).map(|(estimate, truth)| estimate - truth).collect();
        Self {
            samples: errors.len(),
            rmse: root_mean_square(errors.iter().copied()),
            bias: mean(&errors),
            correlation: correlation(&measured, &estimated),
        }
    }
}

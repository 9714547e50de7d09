//! The conformal band from P10 to P90.

use serde::{Deserialize, Serialize};
use sondeo_numerics::{least_squares, percentile};

use crate::score::{mean_of, pairs};

/// The share of samples that should fall outside the band.
const MISCOVERAGE: f64 = 0.2;
/// No part of the band is narrower than this share of its mean width.
const MIN_WIDTH_SHARE: f64 = 0.5;

/// The band's half-width, on the model's scale. It is linear between two predicted values and constant beyond them.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Band {
    predictions: [f64; 2],
    half_widths: [f64; 2],
}

/// The conformal quantile: the residual that a new one exceeds with at most this probability. With too few residuals it
/// is the largest, and with none it is NaN.
fn conformal(mut residuals: Vec<f64>, miscoverage: f64) -> f64 {
    let rank = ((residuals.len() + 1) as f64 * (1.0 - miscoverage) - 1e-9).ceil() as usize;
    let Some(index) = rank.min(residuals.len()).checked_sub(1) else { return f64::NAN };
    *residuals.select_nth_unstable_by(index, f64::total_cmp).1
}

impl Band {
    /// Calibrates a band on blind pairs of measured and predicted values.
    pub(crate) fn calibrated(left_out: impl Iterator<Item = (f64, f64)>) -> Self {
        let (residuals, predicted): (Vec<f64>, Vec<f64>) =
            left_out.map(|(y, p)| ((y - p).abs(), p)).unzip();
        let predictions = [2.0, 98.0].map(|percent| percentile(predicted.iter().copied(), percent));
        let mean_residual = mean_of(residuals.iter().copied()).max(f64::MIN_POSITIVE);
        let trend = least_squares(&[&predicted], &residuals);
        let shape = |at: f64| {
            trend.as_ref().map_or(mean_residual, |fit| fit.intercept + fit.slopes[0] * at)
        };
        let shape = Self {
            predictions,
            half_widths: predictions.map(|at| shape(at).max(MIN_WIDTH_SHARE * mean_residual)),
        };
        let ratios =
            residuals.iter().zip(&predicted).map(|(residual, &at)| residual / shape.half_width(at));
        let factor = conformal(ratios.collect(), MISCOVERAGE);
        Self { predictions, half_widths: shape.half_widths.map(|width| width * factor) }
    }

    pub(crate) fn half_width(&self, predicted: f64) -> f64 {
        let ([low, high], [at_low, at_high]) = (self.predictions, self.half_widths);
        let share =
            if high > low { ((predicted - low) / (high - low)).clamp(0.0, 1.0) } else { 0.5 };
        at_low + share * (at_high - at_low)
    }

    /// The percentage of measurements that lie within the band around their predictions.
    pub(crate) fn coverage(&self, measured: &[f64], predicted: &[f64]) -> f64 {
        let is_within = |(y, p): (f64, f64)| (y - p).abs() <= self.half_width(p);
        match self.half_widths[0].is_nan() {
            true => f64::NAN,
            false => {
                100.0 * mean_of(pairs(measured, predicted).map(|pair| f64::from(is_within(pair))))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use sondeo_numerics::Random;

    use super::*;

    #[test]
    fn the_reference_width_holds() {
        assert_eq!(conformal((1..20).rev().map(f64::from).collect(), 0.1), 18.0);
    }

    #[test]
    fn where_errors_grow_with_the_value_the_band_is_the_normal_one_throughout() {
        let mut random = Random::new(6);
        let predicted = (0..20_000).map(|step| 100.0 + f64::from(step) / 200.0);
        let band = Band::calibrated(predicted.map(|p| (p + 0.1 * p * random.normal(), p)));
        for at in [110.0, 190.0] {
            assert!((band.half_width(at) / (1.2816 * 0.1 * at) - 1.0).abs() < 0.04, "{band:?}");
        }
    }
}

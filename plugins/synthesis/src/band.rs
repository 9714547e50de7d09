//! The conformal band from P10 to P90.

use serde::{Deserialize, Serialize};
use sondeo_numerics::{least_squares, percentile};

use crate::score::{mean_of, pairs};

/// The share of samples that the band is meant to miss.
const MISSED: f64 = 0.2;
/// No part of the band is narrower than this share of its mean width.
const NARROWEST: f64 = 0.5;

/// Half the width, which changes in a line between two predicted values and is steady beyond them.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Band {
    predictions: [f64; 2],
    half_widths: [f64; 2],
}

/// The size that a new residual exceeds with at most this chance; the greatest, of too few to tell.
fn conformal(mut sizes: Vec<f64>, missed: f64) -> f64 {
    let rank = ((sizes.len() + 1) as f64 * (1.0 - missed) - 1e-9).ceil() as usize;
    let Some(place) = rank.min(sizes.len()).checked_sub(1) else { return f64::NAN };
    *sizes.select_nth_unstable_by(place, f64::total_cmp).1
}

impl Band {
    /// From measured and predicted values that played no part in the fit.
    pub(crate) fn calibrated(left_out: impl Iterator<Item = (f64, f64)>) -> Self {
        let (sizes, predicted): (Vec<f64>, Vec<f64>) =
            left_out.map(|(y, p)| ((y - p).abs(), p)).unzip();
        let predictions = [2.0, 98.0].map(|percent| percentile(predicted.iter().copied(), percent));
        let usual = mean_of(sizes.iter().copied()).max(f64::MIN_POSITIVE);
        let trend = least_squares(&[&predicted], &sizes);
        let shape =
            |at: f64| trend.as_ref().map_or(usual, |fit| fit.intercept + fit.slopes[0] * at);
        let shape = Self {
            predictions,
            half_widths: predictions.map(|at| shape(at).max(NARROWEST * usual)),
        };
        let ratios = sizes.iter().zip(&predicted).map(|(size, &at)| size / shape.half_width(at));
        let factor = conformal(ratios.collect(), MISSED);
        Self { predictions, half_widths: shape.half_widths.map(|width| width * factor) }
    }

    pub(crate) fn half_width(&self, predicted: f64) -> f64 {
        let ([low, high], [at_low, at_high]) = (self.predictions, self.half_widths);
        let share =
            if high > low { ((predicted - low) / (high - low)).clamp(0.0, 1.0) } else { 0.5 };
        at_low + share * (at_high - at_low)
    }

    /// The percentage of measurements within it.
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

//! How well a prediction matches a measurement.

use serde::Serialize;

/// The errors of a prediction against a measurement, over the samples that have both.
///
/// A figure that cannot be computed is NaN, which a report shows as null.
///
/// ```
/// let score = sondeo_sdk::Score::of(&[100.0, 90.0, f64::NAN], &[103.0, 93.0, 80.0]);
/// assert_eq!((score.samples, score.rmse, score.bias), (2, 3.0, 3.0));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Score {
    /// The number of samples where both values are finite.
    pub samples: usize,
    /// The root mean square error, in the unit of the values.
    pub rmse: f64,
    /// The mean of predicted minus measured, in the unit of the values.
    pub bias: f64,
    /// Pearson's correlation coefficient. It is NaN where either side is constant.
    pub correlation: f64,
    /// The least-squares slope of predicted against measured. Under 1, the prediction shrinks the
    /// extremes. It is NaN where the measurement is constant.
    pub slope: f64,
}

impl Score {
    /// Compares two series in the same unit, sample by sample, as far as the shorter one goes.
    pub fn of(measured: &[f64], predicted: &[f64]) -> Self {
        let pairs = measured.iter().copied().zip(predicted.iter().copied());
        let pairs: Vec<(f64, f64)> = pairs.filter(|(x, y)| (x + y).is_finite()).collect();
        let sum = |term: &dyn Fn(f64, f64) -> f64| -> f64 {
            pairs.iter().map(|&(x, y)| term(x, y)).sum()
        };
        let count = pairs.len() as f64;
        let (x_mean, y_mean) = (sum(&|x, _| x) / count, sum(&|_, y| y) / count);
        // The mean of a constant is rounded, so its deviations need not be zero.
        let x_varies = pairs.iter().any(|pair| pair.0 != pairs[0].0);
        let y_varies = pairs.iter().any(|pair| pair.1 != pairs[0].1);
        let xx = if x_varies { sum(&|x, _| (x - x_mean).powi(2)) } else { f64::NAN };
        let yy = if y_varies { sum(&|_, y| (y - y_mean).powi(2)) } else { f64::NAN };
        let xy = if y_varies { sum(&|x, y| (x - x_mean) * (y - y_mean)) } else { 0.0 };
        Self {
            samples: pairs.len(),
            rmse: (sum(&|x, y| (y - x).powi(2)) / count).sqrt(),
            bias: sum(&|x, y| y - x) / count,
            correlation: (xy / (xx.sqrt() * yy.sqrt())).clamp(-1.0, 1.0),
            slope: xy / xx,
        }
    }
}

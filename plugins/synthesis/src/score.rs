//! How well one curve matches another.

use serde::Serialize;
use sondeo_numerics::{Agreement, mean, standard_deviation};
use sondeo_sdk::Operation;

#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Score {
    pub(crate) samples: usize,
    pub(crate) rmse: f64,
    pub(crate) bias: f64,
    pub(crate) correlation: f64,
    pub(crate) slope: f64,
    pub(crate) angle: f64,
}

pub(crate) fn with_score_figures(operation: Operation) -> Operation {
    operation
        .figure("samples", "", "Rows that have both a measured and a synthetic value")
        .figure("rmse", "", "Root of the mean squared error")
        .figure("bias", "", "Mean of synthetic minus measured")
        .figure("correlation", "", "Pearson's, which ignores bias and amplitude")
        .figure("slope", "", "Of synthetic against measured; under 1, extremes are shrunk")
        .figure("angle", "deg", "The same as an angle: 45 is ideal")
}

/// NaN of nothing.
pub(crate) fn root_mean_square(values: impl IntoIterator<Item = f64>) -> f64 {
    mean_of(values.into_iter().map(|value| value * value)).sqrt()
}

pub(crate) fn mean_of(values: impl IntoIterator<Item = f64>) -> f64 {
    mean(&values.into_iter().collect::<Vec<_>>())
}

/// The least and greatest of those that are present.
pub(crate) fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::NAN; 2], |[low, high], value| [low.min(value), high.max(value)])
}

/// The places where neither is missing.
pub(crate) fn pairs<'a>(
    measured: &'a [f64],
    synthetic: &'a [f64],
) -> impl Iterator<Item = (f64, f64)> + 'a {
    measured.iter().copied().zip(synthetic.iter().copied()).filter(|(a, b)| (a + b).is_finite())
}

impl Score {
    pub(crate) fn of(measured: &[f64], synthetic: &[f64]) -> Self {
        let (measured, synthetic): (Vec<f64>, Vec<f64>) = pairs(measured, synthetic).unzip();
        let Agreement { samples, rmse, bias, correlation, .. } =
            Agreement::of(&measured, &synthetic);
        let slope = match standard_deviation(&synthetic) / standard_deviation(&measured) {
            0.0 => 0.0,
            ratio => correlation * ratio,
        };
        Self { samples, rmse, bias, correlation, slope, angle: slope.atan().to_degrees() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::assert_close;

    #[test]
    fn the_reference_rows_hold() {
        let score =
            Score::of(&[20., 40., 60., 80., 100., 1.], &[35., 45., 55., 75., 80., f64::NAN]);
        assert_close(
            [score.correlation, score.slope, score.angle, score.rmse],
            &[0.986394, 0.6, 30.963757, 11.832160],
        );
        let errors = [[3.0, 4.0], [6.0, 8.0]].map(|errors| Score::of(&[0.0; 2], &errors).rmse);
        assert_close([root_mean_square(errors)], &[5.590170]);
    }
}

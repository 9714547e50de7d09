//! The SDK's score as this plugin reports it, and small statistics of iterators.

use serde::{Serialize, Serializer};
use sondeo_numerics::mean;
use sondeo_sdk::{Operation, Score};

/// The slope of synthetic against measured values as an angle in degrees, of which 45 is ideal.
pub(crate) fn angle_deg(score: &Score) -> f64 {
    score.slope.atan().to_degrees()
}

/// Serialises a score's figures, followed by `angle`.
pub(crate) fn with_angle<S: Serializer>(score: &Score, serializer: S) -> Result<S::Ok, S::Error> {
    let mut figures = serde_json::json!(score);
    figures["angle"] = angle_deg(score).into();
    figures.serialize(serializer)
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

pub(crate) fn mean_of(values: impl IntoIterator<Item = f64>) -> f64 {
    mean(&values.into_iter().collect::<Vec<_>>())
}

/// The minimum and maximum of the values that are not missing, or NaN if all are.
pub(crate) fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::NAN; 2], |[low, high], value| [low.min(value), high.max(value)])
}

/// The measured and synthetic values at the rows where neither is missing.
pub(crate) fn pairs<'a>(
    measured: &'a [f64],
    synthetic: &'a [f64],
) -> impl Iterator<Item = (f64, f64)> + 'a {
    measured.iter().copied().zip(synthetic.iter().copied()).filter(|(a, b)| (a + b).is_finite())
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
            [score.correlation, score.slope, angle_deg(&score), score.rmse],
            &[0.986394, 0.6, 30.963757, 11.832160],
        );
        let errors = [[3.0, 4.0], [6.0, 8.0]].map(|errors| Score::of(&[0.0; 2], &errors).rmse);
        assert_close([sondeo_numerics::root_mean_square(errors)], &[5.590170]);
    }
}

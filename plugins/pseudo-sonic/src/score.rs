//! How far a predicted sonic lies from the measured one.

use serde::Serialize;
use sondeo_numerics::{correlation, mean, quantile};

/// A step longer than this many usual ones is a gap in the logs, and no time accrues across it.
const GAP_IN_STEPS: f64 = 10.0;

/// The errors of predicted against measured slowness, in µs/ft.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Misfit {
    pub(crate) compared: usize,
    /// With N − 1 in the denominator, as Urbina (2001) has it.
    pub(crate) rms: f64,
    /// Predicted minus measured.
    pub(crate) bias: f64,
    pub(crate) correlation: f64,
}

/// The misfit in one well, and the one-way time that it adds up to.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Score {
    #[serde(flatten)]
    pub(crate) misfit: Misfit,
    #[serde(rename = "max_drift")]
    pub(crate) max_drift_ms: f64,
    #[serde(rename = "final_drift")]
    pub(crate) final_drift_ms: f64,
    /// For each row, from the top of the compared interval down; NaN where nothing is compared.
    #[serde(skip)]
    pub(crate) measured_time_ms: Vec<f64>,
    /// Measured minus predicted time, likewise.
    #[serde(skip)]
    pub(crate) drift_ms: Vec<f64>,
}

impl Misfit {
    /// `None` for fewer than two pairs.
    pub(crate) fn of(measured: &[f64], predicted: &[f64]) -> Option<Self> {
        let errors: Vec<f64> = predicted
            .iter()
            .zip(measured)
            .map(|(predicted, measured)| predicted - measured)
            .collect();
        (errors.len() > 1).then(|| Self {
            compared: errors.len(),
            rms: (errors.iter().map(|error| error * error).sum::<f64>()
                / (errors.len() - 1) as f64)
                .sqrt(),
            bias: mean(&errors),
            correlation: correlation(measured, predicted),
        })
    }
}

impl Score {
    /// Scores the rows that have both curves, whatever their order. Time is integrated over
    /// vertical depth by the trapezoidal rule.
    pub(crate) fn of(
        along_bore_ft: &[f64],
        vertical_ft: &[f64],
        measured: &[f64],
        predicted: &[f64],
    ) -> Option<Self> {
        let comparable = |&row: &usize| {
            measured[row] > 0.0 && predicted[row] > 0.0 && vertical_ft[row].is_finite()
        };
        let mut rows: Vec<usize> = (0..measured.len()).filter(comparable).collect();
        rows.sort_by(|&a, &b| along_bore_ft[a].total_cmp(&along_bore_ft[b]));
        let picked = |curve: &[f64]| rows.iter().map(|&row| curve[row]).collect::<Vec<_>>();
        let misfit = Misfit::of(&picked(measured), &picked(predicted))?;

        let step_ft = |pair: &[usize]| along_bore_ft[pair[1]] - along_bore_ft[pair[0]];
        let mut steps_ft: Vec<f64> =
            rows.windows(2).map(step_ft).filter(|&step| step > 0.0).collect();
        let longest_step_ft = GAP_IN_STEPS * quantile(&mut steps_ft, 0.5);
        let time_ms = |slowness: &[f64]| {
            let mut time_ms = vec![f64::NAN; slowness.len()];
            time_ms[rows[0]] = 0.0;
            for pair in rows.windows(2) {
                let (upper, lower) = (pair[0], pair[1]);
                let thickness_ft = if step_ft(pair) <= longest_step_ft {
                    vertical_ft[lower] - vertical_ft[upper]
                } else {
                    0.0
                };
                time_ms[lower] = time_ms[upper]
                    + 1e-3 * thickness_ft * (slowness[upper] + slowness[lower]) / 2.0;
            }
            time_ms
        };
        let measured_time_ms = time_ms(measured);
        let drift_ms: Vec<f64> = measured_time_ms
            .iter()
            .zip(time_ms(predicted))
            .map(|(real, pseudo)| real - pseudo)
            .collect();
        let max_drift_ms = drift_ms.iter().fold(0.0, |most: f64, drift| most.max(drift.abs()));
        Some(Self {
            misfit,
            max_drift_ms,
            final_drift_ms: drift_ms[rows[rows.len() - 1]],
            measured_time_ms,
            drift_ms,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A prediction 10 µs/ft too slow loses 0.01 ms a foot.
    fn score(along_bore_ft: &[f64], vertical_ft: &[f64], measured: &[f64]) -> Score {
        Score::of(along_bore_ft, vertical_ft, measured, &vec![110.0; measured.len()]).unwrap()
    }

    #[test]
    fn no_drift_accrues_across_a_gap() {
        let depths: Vec<f64> = (0..=100).map(f64::from).collect();
        let measured: Vec<f64> =
            depths.iter().map(|&z| if z > 20.0 && z < 70.0 { f64::NAN } else { 100.0 }).collect();
        let score = score(&depths, &depths, &measured);
        assert!(
            (score.final_drift_ms + 0.5).abs() < 1e-12 && (score.misfit.bias - 10.0).abs() < 1e-12
        );
        assert!(score.drift_ms[50].is_nan());
    }

    #[test]
    fn a_sonic_on_every_other_row_has_no_gaps() {
        let depths = [0.0, 1.0, 2.0, 3.0, 4.0];
        let score = score(&depths, &depths, &[100.0, f64::NAN, 100.0, f64::NAN, 100.0]);
        assert!((score.max_drift_ms - 0.04).abs() < 1e-12);
    }

    #[test]
    fn drift_is_vertical_and_starts_at_the_top_of_a_log_run_upwards() {
        let score = score(&[400.0, 200.0, 0.0], &[200.0, 100.0, 0.0], &[100.0; 3]);
        assert_eq!(score.drift_ms, [-2.0, -1.0, 0.0]);
    }
}

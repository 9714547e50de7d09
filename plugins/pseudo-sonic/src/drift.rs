//! The errors of a predicted sonic against the measured one, and the drift in time that they add up to.

use serde_json::{Value, json};
use sondeo_physics::IntegratedSonic;
use sondeo_sdk::Score;

/// The RMS error in µs/ft with N − 1 in the denominator, as Urbina (2001) has it.
pub(crate) fn sample_rms(score: &Score) -> f64 {
    score.rmse * (score.samples as f64 / (score.samples as f64 - 1.0)).sqrt()
}

/// A score under the keys of this plugin's reports.
pub(crate) fn score_figures(score: &Score) -> Value {
    json!({"compared": score.samples, "rms": sample_rms(score), "bias": score.bias, "correlation": score.correlation})
}

/// The one-way time by which a predicted sonic departs from the measured one in a well.
#[derive(Debug, Clone)]
pub(crate) struct Drift {
    /// The errors of the slowness, in µs/ft.
    pub(crate) score: Score,
    pub(crate) max_drift_ms: f64,
    pub(crate) final_drift_ms: f64,
    /// The one-way time at each row from the top of the compared interval. It is NaN where nothing is compared.
    pub(crate) measured_time_ms: Vec<f64>,
    /// Measured minus predicted one-way time at the same rows.
    pub(crate) drift_ms: Vec<f64>,
}

impl Drift {
    /// The figures of the score and of the drift, for a report.
    pub(crate) fn figures(&self) -> Value {
        let mut figures = score_figures(&self.score);
        figures["max_drift"] = self.max_drift_ms.into();
        figures["final_drift"] = self.final_drift_ms.into();
        figures
    }

    /// Compares two sonics in µs/ft on the rows that have both, in any order. It returns `None` with fewer than two
    /// such rows. Time is integrated over vertical depth, and none accrues across a gap.
    pub(crate) fn of(
        along_bore_ft: &[f64],
        vertical_ft: &[f64],
        measured: &[f64],
        predicted: &[f64],
    ) -> Option<Self> {
        let shared = |curve: &[f64]| -> Vec<f64> {
            let is_shared = |row: usize| {
                row < measured.len()
                    && measured[row] > 0.0
                    && predicted[row] > 0.0
                    && vertical_ft[row].is_finite()
            };
            (0..predicted.len())
                .map(|row| if is_shared(row) { curve[row] } else { f64::NAN })
                .collect()
        };
        let (measured, predicted) = (shared(measured), shared(predicted));
        let score = Some(Score::of(&measured, &predicted)).filter(|score| score.samples > 1)?;
        let sonics = [&measured, &predicted]
            .map(|slowness| IntegratedSonic::skipping_gaps(along_bore_ft, vertical_ft, slowness));
        let [measured_time_ms, predicted_time_ms] = sonics.each_ref().map(|sonic| {
            sonic.by_row(measured.len()).iter().map(|time_us| 1e-3 * time_us).collect::<Vec<f64>>()
        });
        let drift_ms: Vec<f64> = measured_time_ms
            .iter()
            .zip(predicted_time_ms)
            .map(|(real, pseudo)| real - pseudo)
            .collect();
        let max_drift_ms = drift_ms.iter().fold(0.0, |most: f64, drift| most.max(drift.abs()));
        let final_drift_ms = drift_ms[*sonics[0].readings.rows.last()?];
        Some(Self { score, max_drift_ms, final_drift_ms, measured_time_ms, drift_ms })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A prediction 10 µs/ft too slow loses 0.01 ms a foot.
    fn drift(along_bore_ft: &[f64], vertical_ft: &[f64], measured: &[f64]) -> Drift {
        Drift::of(along_bore_ft, vertical_ft, measured, &vec![110.0; measured.len()]).unwrap()
    }

    #[test]
    fn no_drift_accrues_across_a_gap() {
        let depths: Vec<f64> = (0..=100).map(f64::from).collect();
        let measured: Vec<f64> =
            depths.iter().map(|&z| if z > 20.0 && z < 70.0 { f64::NAN } else { 100.0 }).collect();
        let drift = drift(&depths, &depths, &measured);
        assert!(
            (drift.final_drift_ms + 0.5).abs() < 1e-12 && (drift.score.bias - 10.0).abs() < 1e-12
        );
        assert!(drift.drift_ms[50].is_nan());
    }

    #[test]
    fn a_sonic_on_every_other_row_has_no_gaps() {
        let depths = [0.0, 1.0, 2.0, 3.0, 4.0];
        let drift = drift(&depths, &depths, &[100.0, f64::NAN, 100.0, f64::NAN, 100.0]);
        assert!((drift.max_drift_ms - 0.04).abs() < 1e-12);
    }

    #[test]
    fn drift_is_vertical_and_starts_at_the_top_of_a_log_run_upwards() {
        let drift = drift(&[400.0, 200.0, 0.0], &[200.0, 100.0, 0.0], &[100.0; 3]);
        assert_eq!(drift.drift_ms, [-2.0, -1.0, 0.0]);
    }
}

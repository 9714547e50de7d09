//! Reflections at normal incidence, and the traces that they make.

use std::f64::consts::PI;

/// The Ricker wavelet has died away at this many periods from its middle.
const RICKER_PERIODS: f64 = 2.0;

/// The reflection coefficient between an upper and a lower impedance.
#[inline]
pub fn reflection_coefficient(upper: f64, lower: f64) -> f64 {
    (lower - upper) / (lower + upper)
}

/// The zero-phase Ricker wavelet, which is 1 at its middle.
#[inline]
pub fn ricker(peak_hz: f64, time_s: f64) -> f64 {
    let square = (PI * peak_hz * time_s).powi(2);
    (1.0 - 2.0 * square) * (-square).exp()
}

/// A trace from 0 s on, with a Ricker wavelet at the exact time of each reflection.
pub fn ricker_trace(
    times_s_and_coefficients: impl IntoIterator<Item = (f64, f64)>,
    peak_hz: f64,
    interval_s: f64,
    samples: usize,
) -> Vec<f64> {
    let mut trace = vec![0.0; samples];
    for (time_s, coefficient) in times_s_and_coefficients {
        let [first, last] = [-1.0, 1.0]
            .map(|side| ((time_s + side * RICKER_PERIODS / peak_hz) / interval_s) as usize);
        for (sample, value) in trace.iter_mut().enumerate().take(last.saturating_add(1)).skip(first)
        {
            *value += coefficient * ricker(peak_hz, sample as f64 * interval_s - time_s);
        }
    }
    trace
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reference_reflection_and_wavelet() {
        let coefficient = reflection_coefficient(8_128_000.0, 9_525_000.0);
        assert!(
            (coefficient - 0.079_137).abs() < 1e-6
                && (ricker(25.0, 0.010) + 0.126_115).abs() < 1e-6
        );
        let trace = ricker_trace([(0.1, 2.0)], 25.0, 0.002, 100);
        assert!((trace[50] - 2.0).abs() < 1e-12 && (trace[45] + 0.252_230).abs() < 1e-6);
    }
}

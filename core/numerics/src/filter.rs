//! Filters in the frequency domain, and tapers.

use std::f64::consts::PI;

use crate::{Complex64, RealFft, fill_gaps, least_squares};

/// The gain of a low-pass filter: 1 up to `pass_hz`, then falling linearly to 0 at `stop_hz`.
#[inline]
pub fn low_pass([pass_hz, stop_hz]: [f64; 2], hertz: f64) -> f64 {
    if hertz <= pass_hz { 1.0 } else { ((stop_hz - hertz) / (stop_hz - pass_hz)).max(0.0) }
}

/// The Tukey window, whose cosine tapers cover `tapered_share` of its length, half at each end.
pub fn tukey(length: usize, tapered_share: f64) -> Vec<f64> {
    let ramp = tapered_share * length as f64 / 2.0;
    let weight = |sample: usize| {
        let from_end = sample.min(length - 1 - sample) as f64 + 0.5;
        if from_end < ramp { (1.0 - (PI * from_end / ramp).cos()) / 2.0 } else { 1.0 }
    };
    (0..length).map(weight).collect()
}

/// A filter of evenly sampled signals, which are padded to at least twice their length.
pub struct Filter {
    fft: RealFft,
    /// The gain at each frequency, divided by the length to normalise the transforms.
    gains: Vec<Complex64>,
}

impl Filter {
    /// A filter for signals of at most `samples` samples. `gain` takes a frequency in Hz.
    pub fn new<G: Into<Complex64>>(
        samples: usize,
        interval_ms: f64,
        gain: impl Fn(f64) -> G,
    ) -> Self {
        let length = (2 * samples).next_power_of_two();
        let gains = (0..=length / 2).map(|bin| {
            gain(1e3 * bin as f64 / (length as f64 * interval_ms)).into() / length as f64
        });
        Self { fft: RealFft::new(length), gains: gains.collect() }
    }

    /// The filter that adds a constant phase at every frequency.
    pub fn phase_rotation(samples: usize, phase_deg: f64) -> Self {
        Self::new(samples, 1.0, |_| Complex64::from_polar(1.0, phase_deg.to_radians()))
    }

    /// Filters a trace, which is taken to be zero beyond its ends and where it is missing. Missing
    /// samples stay missing.
    pub fn of_trace(&self, trace: &[f64]) -> Vec<f64> {
        let zeroed = trace.iter().map(|&value| if value.is_nan() { 0.0 } else { value });
        let filtered = trace.iter().zip(self.circular(zeroed.collect()));
        filtered.map(|(input, output)| if input.is_nan() { f64::NAN } else { output }).collect()
    }

    /// Filters a log, whose linear trend counts as 0 Hz. Its ends are mirrored and its gaps
    /// interpolated. Missing samples stay missing.
    pub fn of_log(&self, log: &[f64]) -> Vec<f64> {
        let is_present = |value: &f64| !value.is_nan();
        let ends = log.iter().position(is_present).zip(log.iter().rposition(is_present));
        let Some((first, last)) = ends else { return log.to_vec() };
        let (filled, length) = (fill_gaps(&log[first..=last]), self.fft.length());
        let samples: Vec<f64> = (0..filled.len()).map(|sample| sample as f64).collect();
        let (intercept, slope) = least_squares(&[&samples], &filled)
            .map_or((filled[0], 0.0), |fit| (fit.intercept, fit.slopes[0]));
        let trend = |sample: usize| intercept + slope * sample as f64;
        let mirrored = |padded: usize| {
            let is_after_end = padded < filled.len().midpoint(length);
            let onward =
                if is_after_end { padded } else { length - 1 - padded } % (2 * filled.len());
            let sample = onward.min(2 * filled.len() - 1 - onward);
            filled[sample] - trend(sample)
        };
        let filtered = self.circular((0..length).map(mirrored).collect());
        let zero_hz_gain = self.gains[0].re * length as f64;
        let output = |(sample, input): (usize, &f64)| match input.is_nan() {
            true => f64::NAN,
            false => filtered[sample - first] + zero_hz_gain * trend(sample - first),
        };
        log.iter().enumerate().map(output).collect()
    }

    fn circular(&self, signal: Vec<f64>) -> Vec<f64> {
        let mut spectrum = self.fft.forward(signal);
        spectrum.iter_mut().zip(&self.gains).for_each(|(value, gain)| *value *= gain);
        self.fft.inverse(spectrum)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Random, dot};

    /// 500 samples at 4 ms.
    fn sampled(of_seconds: impl Fn(f64) -> f64) -> Vec<f64> {
        (0..500).map(|sample| of_seconds(0.004 * f64::from(sample))).collect()
    }

    fn agree_in_the_middle(found: &[f64], expected: &[f64]) -> bool {
        (100..400).all(|sample| (found[sample] - expected[sample]).abs() < 0.01)
    }

    #[test]
    fn a_low_pass_keeps_a_trend_and_a_slow_wave_and_is_self_adjoint() {
        let filter = Filter::new(500, 4.0, |hertz| low_pass([10.0, 15.0], hertz));
        let slow = |time_s: f64| 9.0 + 2.0 * time_s + (8.0 * PI * time_s).sin();
        let mixed = sampled(|time_s| slow(time_s) + (60.0 * PI * time_s).sin());
        assert!(agree_in_the_middle(&filter.of_log(&mixed), &sampled(slow)));

        let mut random = Random::new(3);
        let [x, y] = [(); 2].map(|()| (0..500).map(|_| random.normal()).collect::<Vec<f64>>());
        assert!((dot(&filter.of_trace(&x), &y) - dot(&x, &filter.of_trace(&y))).abs() < 1e-10);
    }

    #[test]
    fn a_rotation_adds_its_phase_and_a_missing_sample_stays_alone() {
        let (filter, cosine) = (Filter::phase_rotation(500, 60.0), |phase: f64| {
            sampled(|time_s| (60.0 * PI * time_s + phase).cos())
        });
        let mut trace = cosine(0.0);
        assert!(agree_in_the_middle(&filter.of_trace(&trace), &cosine(PI / 3.0)));
        trace[7] = f64::NAN;
        for filtered in [filter.of_trace(&trace), filter.of_log(&trace)] {
            assert!((0..500).all(|sample| filtered[sample].is_nan() == (sample == 7)));
        }
    }

    #[test]
    fn a_tukey_window_loses_half_of_its_tapered_share() {
        for (share, area) in [(0.0, 100.0), (0.2, 90.0), (1.0, 50.0)] {
            assert!((tukey(100, share).iter().sum::<f64>() - area).abs() < 1e-9);
        }
    }
}

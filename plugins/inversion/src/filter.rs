//! Filters and smoothed spectra of whole traces.

use std::f64::consts::PI;
use std::sync::Arc;

use realfft::num_complex::Complex64;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use sondeo_sdk::model::seismic::Steps;

use crate::site::bridged;

/// Power is averaged over so far each way.
const SMOOTHED_HZ: f64 = 3.0;

/// 1 up to the first frequency, and straight down to 0 at the second.
pub(crate) fn low_pass([pass_hz, stop_hz]: [f64; 2], hertz: f64) -> f64 {
    if hertz <= pass_hz { 1.0 } else { ((stop_hz - hertz) / (stop_hz - pass_hz)).max(0.0) }
}

pub(crate) struct Filter {
    there: Arc<dyn RealToComplex<f64>>,
    back: Arc<dyn ComplexToReal<f64>>,
    gains: Vec<Complex64>,
}

impl Filter {
    /// For traces with these samples, in ms. `gain` takes a frequency in Hz.
    pub(crate) fn new<G: Into<Complex64>>(times_ms: Steps, gain: impl Fn(f64) -> G) -> Self {
        let (length, mut planner) =
            ((2 * times_ms.count).next_power_of_two(), RealFftPlanner::new());
        let gains = (0..=length / 2).map(|step| {
            gain(1e3 * step as f64 / (length as f64 * times_ms.step)).into() / length as f64
        });
        Self {
            there: planner.plan_fft_forward(length),
            back: planner.plan_fft_inverse(length),
            gains: gains.collect(),
        }
    }

    /// One that adds this phase at every frequency.
    pub(crate) fn turning(times_ms: Steps, phase_deg: f64) -> Self {
        Self::new(times_ms, |_| Complex64::from_polar(1.0, phase_deg.to_radians()))
    }

    /// Of a trace that swings about zero, as it is taken to do beyond its ends and where it is missing.
    pub(crate) fn of_trace(&self, trace: &[f64]) -> Vec<f64> {
        let filtered = self.circular(
            (0..self.there.len())
                .map(|sample| {
                    trace.get(sample).copied().filter(|value| !value.is_nan()).unwrap_or(0.0)
                })
                .collect(),
        );
        trace
            .iter()
            .zip(filtered)
            .map(|(own, new)| if own.is_nan() { f64::NAN } else { new })
            .collect()
    }

    /// Of a log, whose straight trend counts as 0 Hz. Its ends are mirrored, and what is missing stays so.
    pub(crate) fn of_log(&self, log: &[f64]) -> Vec<f64> {
        let is_there = |value: &f64| !value.is_nan();
        let Some((first, last)) = log.iter().position(is_there).zip(log.iter().rposition(is_there))
        else {
            return log.to_vec();
        };
        let (own, length) = (bridged(&log[first..=last]), self.there.len());
        let places: Vec<f64> = (0..own.len()).map(|place| place as f64).collect();
        let (level, slope) = sondeo_numerics::least_squares(&[&places], &own)
            .map_or((own[0], 0.0), |fit| (fit.intercept, fit.slopes[0]));
        let line = |place: usize| level + slope * place as f64;
        let mirrored = |place: usize| {
            let onward =
                if place < own.len().midpoint(length) { place } else { length - 1 - place }
                    % (2 * own.len());
            let place = onward.min(2 * own.len() - 1 - onward);
            own[place] - line(place)
        };
        let (filtered, steady) =
            (self.circular((0..length).map(mirrored).collect()), self.gains[0].re * length as f64);
        log.iter()
            .enumerate()
            .map(|(place, own)| {
                if own.is_nan() {
                    f64::NAN
                } else {
                    filtered[place - first] + steady * line(place - first)
                }
            })
            .collect()
    }

    fn circular(&self, mut values: Vec<f64>) -> Vec<f64> {
        let mut spectrum = self.there.make_output_vec();
        // The lengths are the plans' own, so the only complaint is of imaginary parts at the ends, which are dropped.
        let _ = self.there.process(&mut values, &mut spectrum);
        spectrum.iter_mut().zip(&self.gains).for_each(|(part, gain)| *part *= gain);
        let _ = self.back.process(&mut spectrum, &mut values);
        values
    }
}

/// The root of the mean power at each frequency, such that white noise gives its standard deviation.
pub(crate) struct Spectrum {
    pub(crate) hertz: Steps,
    pub(crate) amplitudes: Vec<f64>,
}

impl Spectrum {
    /// Each stretch of these traces between gaps counts by its length.
    pub(crate) fn of(traces: &[Vec<f64>], interval_ms: f64) -> Self {
        let length = traces.iter().map(Vec::len).fold(512, usize::max).next_power_of_two();
        let (plan, hertz) = (
            RealFftPlanner::new().plan_fft_forward(length),
            Steps::new(0.0, 1e3 / (length as f64 * interval_ms), length / 2 + 1),
        );
        let (mut spectrum, mut power, mut weight) =
            (plan.make_output_vec(), vec![0.0; hertz.count], 0.0);
        for run in traces
            .iter()
            .flat_map(|trace| trace.split(|value| value.is_nan()))
            .filter(|run| !run.is_empty())
        {
            let taper =
                (0..run.len()).map(|place| (PI * (place as f64 + 0.5) / run.len() as f64).sin());
            weight += taper.clone().map(|taper| taper * taper).sum::<f64>();
            let mut padded: Vec<f64> =
                run.iter().zip(taper).map(|(value, taper)| value * taper).collect();
            padded.resize(length, 0.0);
            let _ = plan.process(&mut padded, &mut spectrum);
            power.iter_mut().zip(&spectrum).for_each(|(sum, part)| *sum += part.norm_sqr());
        }
        let smoothed = |at: f64| {
            (sondeo_numerics::mean(&power[hertz.within(at - SMOOTHED_HZ, at + SMOOTHED_HZ)])
                / weight)
                .sqrt()
        };
        Self { hertz, amplitudes: hertz.values().map(smoothed).collect() }
    }

    pub(crate) fn at(&self, hertz: f64) -> f64 {
        self.amplitudes[self.hertz.nearest(hertz)]
    }

    pub(crate) fn peak_hz(&self) -> f64 {
        self.hertz
            .values()
            .skip(1)
            .max_by(|a, b| self.at(*a).total_cmp(&self.at(*b)))
            .unwrap_or(0.0)
    }

    /// The first and last frequency that have this share of the peak.
    pub(crate) fn band_hz(&self, share: f64) -> [f64; 2] {
        let least = share * self.at(self.peak_hz());
        [f64::min, f64::max].map(|end| {
            self.hertz.values().skip(1).filter(|&hertz| self.at(hertz) >= least).fold(f64::NAN, end)
        })
    }
}

#[cfg(test)]
mod tests {
    use sondeo_numerics::Random;

    use super::*;
    use crate::assert_close;

    #[test]
    fn a_low_pass_keeps_a_trend_and_a_slow_wave_and_is_its_own_adjoint() {
        let times = Steps::new(0.0, 4.0, 500);
        let (filter, wave) =
            (Filter::new(times, |hertz| low_pass([10.0, 15.0], hertz)), |hertz: f64, ms: f64| {
                (2e-3 * PI * hertz * ms).sin()
            });
        let slow: Vec<f64> = times.values().map(|ms| 9.0 + ms / 500.0 + wave(4.0, ms)).collect();
        let mixed: Vec<f64> =
            times.values().zip(&slow).map(|(ms, slow)| slow + wave(30.0, ms)).collect();
        assert_close(filter.of_log(&mixed)[100..400].to_vec(), &slow[100..400], 0.01);

        let mut random = Random::new(3);
        let [x, y] =
            [(); 2].map(|()| times.values().map(|_| random.normal()).collect::<Vec<f64>>());
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        assert_close([dot(&filter.of_trace(&x), &y)], &[dot(&x, &filter.of_trace(&y))], 1e-10);
    }

    #[test]
    fn white_noise_has_its_standard_deviation_at_every_frequency() {
        let mut random = Random::new(4);
        let spectrum = Spectrum::of(
            &(0..200)
                .map(|_| (0..300).map(|_| 3.0 * random.normal()).collect())
                .collect::<Vec<_>>(),
            4.0,
        );
        assert_close([10.0, 50.0, 100.0].map(|hertz| spectrum.at(hertz)), &[3.0; 3], 0.15);
    }
}

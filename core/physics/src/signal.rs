//! Wavelets and traces as functions of time.

use std::f64::consts::PI;

use sondeo_model::seismic::Steps;
use sondeo_model::{Error, Quantity, Result};

use crate::ricker;

/// At this interval, a cubic through the samples of any seismic signal is as good as exact.
const FINE_MS: f64 = 0.25;
/// Coarser samples are refined by a tapered sinc that reaches so many of them each way.
const SINC_REACH: isize = 12;

/// A signal that is zero outside its samples.
#[derive(Debug, Clone)]
pub struct Signal {
    times_ms: Steps,
    values: Vec<f64>,
}

impl Signal {
    /// The band-limited signal through these samples.
    pub fn new(first_ms: f64, interval_ms: f64, samples: &[f64]) -> Self {
        let parts = (interval_ms / FINE_MS - 1e-6).ceil().max(1.0) as usize;
        let weight = |away: f64| match away {
            0.0 => 1.0,
            _ => {
                (PI * away).sin() / (PI * away) * (1.0 - (away / SINC_REACH as f64).powi(2)).powi(4)
            }
        };
        let taps = 1 - SINC_REACH..=SINC_REACH;
        let kernels: Vec<Vec<f64>> = (0..parts)
            .map(|part| {
                taps.clone().map(|tap| weight(tap as f64 - part as f64 / parts as f64)).collect()
            })
            .collect();
        let value = |fine: usize| {
            let near = taps.clone().map(|tap| {
                (fine / parts)
                    .checked_add_signed(tap)
                    .and_then(|sample| samples.get(sample))
                    .unwrap_or(&0.0)
            });
            near.zip(&kernels[fine % parts]).map(|(sample, weight)| sample * weight).sum()
        };
        let count = (samples.len() * parts + 1).saturating_sub(parts);
        Self {
            times_ms: Steps::new(first_ms, interval_ms / parts as f64, count),
            values: (0..count).map(value).collect(),
        }
    }

    /// Each wavelet of a table, with its angle where there are any. The times of each must rise evenly.
    pub fn all_in(
        times_ms: &[f64],
        amplitudes: &[f64],
        angles_deg: &[f64],
    ) -> Vec<(Option<f64>, Self)> {
        let signal = |rows: &[usize]| {
            let (first, last) = (rows[0], rows[rows.len() - 1]);
            let interval_ms = (times_ms[last] - times_ms[first]) / (last - first) as f64;
            (
                angles_deg.get(first).copied(),
                Self::new(times_ms[first], interval_ms, &amplitudes[first..=last]),
            )
        };
        let rows: Vec<usize> = (0..times_ms.len()).collect();
        rows.chunk_by(|&a, &b| angles_deg.get(a) == angles_deg.get(b)).map(signal).collect()
    }

    /// Of [those](Self::all_in), which must not be none, the one for the nearest angle.
    pub fn nearest(wavelets: &[(Option<f64>, Self)], angle_deg: f64) -> &Self {
        let away = |wavelet_deg: &Option<f64>| (wavelet_deg.unwrap_or(0.0) - angle_deg).abs();
        &wavelets.iter().min_by(|a, b| away(&a.0).total_cmp(&away(&b.0))).unwrap_or(&wavelets[0]).1
    }

    /// A function of time in ms, from so long before zero to so long after.
    pub fn centred(reach_ms: f64, value: impl Fn(f64) -> f64) -> Self {
        let times_ms = Steps::spanning(-reach_ms, reach_ms, FINE_MS);
        Self { times_ms, values: times_ms.values().map(value).collect() }
    }

    /// The zero-phase Ricker wavelet.
    pub fn ricker(peak_hz: f64) -> Self {
        Self::centred(2000.0 / peak_hz, |time_ms| ricker(peak_hz, time_ms / 1e3))
    }

    /// Whether text is meant for [`Self::of_formula`].
    pub fn is_formula(text: &str) -> bool {
        text.split_once(':')
            .is_some_and(|(name, _)| ["ricker", "ormsby"].contains(&name.to_lowercase().as_str()))
    }

    /// The wavelet `ricker:25`, or `ormsby:5-10-40-50` with the corners of a trapezoid in Hz. It is 1 at its middle.
    pub fn of_formula(text: &str) -> Result<Self> {
        let (name, rest) = text.split_once(':').unwrap_or((text, ""));
        let hertz = |item: &str| {
            item.parse::<Quantity>()
                .and_then(|frequency| frequency.value_in("Hz"))
                .ok()
                .filter(|hertz| (0.0..=500.0).contains(hertz))
        };
        let frequencies: Option<Vec<f64>> = rest.split(['-', ',', '/', ':']).map(hertz).collect();
        match (name.to_lowercase().as_str(), frequencies.as_deref()) {
            ("ricker", Some(&[peak_hz])) if peak_hz >= 1.0 => Ok(Self::ricker(peak_hz)),
            ("ormsby", Some(&[a, b, c, d])) if a < b && b <= c && c < d => {
                // Each corner's triangle of a spectrum is a squared sinc in time.
                let triangle = |hertz: f64, time_s: f64| {
                    if time_s == 0.0 {
                        hertz * hertz
                    } else {
                        ((PI * hertz * time_s).sin() / (PI * time_s)).powi(2)
                    }
                };
                let value = |time_s| {
                    (triangle(d, time_s) - triangle(c, time_s)) / (d - c)
                        - (triangle(b, time_s) - triangle(a, time_s)) / (b - a)
                };
                let reach_ms = (2000.0 / (b - a).min(d - c)).clamp(100.0, 400.0);
                Ok(Self::centred(reach_ms, |time_ms| value(time_ms / 1e3) / value(0.0)).tapered())
            }
            _ => Err(Error::usage(format!("`{text}` is not a wavelet")).remedy(
                "write ricker:25, or ormsby:5-10-40-50 with rising corners, in Hz up to 500",
            )),
        }
    }

    /// The times at which the signal is stored, in ms.
    #[inline]
    pub fn times_ms(&self) -> Steps {
        self.times_ms
    }

    /// How far the signal extends from time zero, in ms.
    #[inline]
    pub fn reach_ms(&self) -> f64 {
        self.times_ms.last().max(-self.times_ms.first)
    }

    /// The value at a time, by cubic interpolation; 0 beyond the ends.
    #[inline]
    pub fn at(&self, time_ms: f64) -> f64 {
        let position = self.times_ms.place(time_ms);
        if !(-1e-9..self.values.len() as f64 - 1.0 + 1e-9).contains(&position) {
            return 0.0;
        }
        let (below, x) = (position as usize, position - (position as usize) as f64);
        let [a, b, c, d] = [below.wrapping_sub(1), below, below + 1, below + 2]
            .map(|sample| self.values.get(sample).copied().unwrap_or(0.0));
        x * (x - 1.0) * ((x + 1.0) * d - (x - 2.0) * a) / 6.0
            + (x + 1.0) * (x - 2.0) * ((x - 1.0) * b - x * c) / 2.0
    }

    /// The same, brought smoothly to zero over the outer half of its reach.
    #[must_use]
    pub fn tapered(&self) -> Self {
        let reach_ms = self.reach_ms();
        Self::centred(reach_ms, |time_ms| {
            self.at(time_ms) * (PI * (time_ms.abs() / reach_ms - 0.5).clamp(0.0, 0.5)).cos().powi(2)
        })
    }

    /// A wavelet's Hilbert transform, which turns a cosine into a sine.
    #[must_use]
    pub fn quadrature(&self) -> Self {
        let input_times_ms = Steps::spanning(self.times_ms.first, self.times_ms.last(), 1.0);
        let (wider, samples) = (
            Steps::spanning(-1.5 * self.reach_ms(), 1.5 * self.reach_ms(), 1.0),
            input_times_ms.values().map(|time_ms| self.at(time_ms)).collect::<Vec<_>>(),
        );
        let value = |time_ms: f64| {
            let lags = input_times_ms.values().map(|other_ms| time_ms - other_ms).zip(&samples);
            lags.filter(|(lag, _)| lag % 2.0 != 0.0)
                .map(|(lag, sample)| 2.0 * sample / (PI * lag))
                .sum()
        };
        Self::new(wider.first, 1.0, &wider.values().map(value).collect::<Vec<f64>>())
    }

    /// A wavelet with this phase added at every frequency, and scaled.
    #[must_use]
    pub fn rotated(&self, phase_deg: f64, scale: f64) -> Self {
        let (sin, cos) = phase_deg.to_radians().sin_cos();
        let quadrature = (sin.abs() > 1e-12).then(|| self.quadrature());
        let turned = |time_ms| {
            cos * self.at(time_ms)
                - quadrature.as_ref().map_or(0.0, |quadrature| sin * quadrature.at(time_ms))
        };
        Self::centred(quadrature.as_ref().unwrap_or(self).reach_ms(), |time_ms| {
            scale * turned(time_ms)
        })
    }

    /// The amplitude and the phase in degrees at a frequency.
    pub fn spectrum(&self, hertz: f64) -> [f64; 2] {
        let part = |wave: fn(f64) -> f64| {
            self.times_ms
                .values()
                .zip(&self.values)
                .map(|(time_ms, value)| value * wave(-2e-3 * PI * hertz * time_ms))
                .sum::<f64>()
        };
        let (real, imaginary) = (part(f64::cos), part(f64::sin));
        [real.hypot(imaginary) * self.times_ms.step / 1e3, imaginary.atan2(real).to_degrees()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ricker_wavelet_comes_back_from_coarse_samples() {
        let samples: Vec<f64> =
            (-20..=20).map(|sample| ricker(25.0, 0.004 * f64::from(sample))).collect();
        for (signal, tolerance) in
            [(Signal::ricker(25.0), 1e-6), (Signal::new(-80.0, 4.0, &samples), 1e-4)]
        {
            assert!((-900..900).map(|step| 0.1 * f64::from(step)).all(|time_ms| {
                (signal.at(time_ms) - ricker(25.0, time_ms / 1e3)).abs() < tolerance
            }));
        }
    }

    #[test]
    fn an_ormsby_spectrum_is_its_trapezoid_and_a_rotation_changes_only_phase() {
        let wavelet = Signal::of_formula("ormsby:5-15-40-60").unwrap();
        // The trapezoid's area on both sides of zero is 80 Hz, and the wavelet's peak is 1.
        for (hertz, height) in [(10.0, 0.5), (28.0, 1.0), (55.0, 0.25), (80.0, 0.0)] {
            assert!((80.0 * wavelet.spectrum(hertz)[0] - height).abs() < 0.01, "{hertz}");
        }
        let [amplitude, phase_deg] = wavelet.rotated(40.0, 2.0).spectrum(28.0);
        assert!(
            (80.0 * amplitude - 2.0).abs() < 0.02 && (phase_deg - 40.0).abs() < 0.1,
            "{amplitude} {phase_deg}"
        );
        assert!(
            ["ricker:0", "ricker:25-30", "ormsby:5-4-40-60", "ricker:"]
                .iter()
                .all(|text| Signal::of_formula(text).is_err())
        );
    }
}

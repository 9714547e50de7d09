//! Post-stack inversion by a filter: band-limited and coloured. Each gives the band of ln Zp that the seismic has.

use std::f64::consts::PI;

use sondeo_numerics::{Complex64, Filter, fill_gaps, least_squares, low_pass};
use sondeo_sdk::model::seismic::Steps;

use crate::spectrum::Spectrum;

/// No real boundary reflects more, and the recursion needs under 1.
const STRONGEST_REFLECTION: f64 = 0.9;
/// The usable band has at least this share of the peak amplitude, and the operator is tapered out to the second.
const USABLE: [f64; 2] = [0.3, 0.15];

/// The logarithm of the impedance above each reflection, over that above the first.
fn recursive(reflections: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let above = |sum: &mut f64, reflection: f64| {
        Some(std::mem::replace(sum, *sum + ((1.0 + reflection) / (1.0 - reflection)).ln()))
    };
    reflections.into_iter().scan(0.0, above).collect()
}

/// What a difference between samples does to the amplitude at a frequency.
pub(crate) fn difference_gain(hertz: f64, interval_ms: f64) -> f64 {
    2.0 * (1e-3 * PI * hertz * interval_ms).sin()
}

pub(crate) enum Relative {
    /// Traces are reflectivity times `gain`.
    BandLimited {
        gain: f64,
        is_centred: bool,
    },
    Coloured(Filter),
}

/// `level` times the frequency in Hz to the power of `exponent`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct PowerLaw {
    pub(crate) level: f64,
    pub(crate) exponent: f64,
}

impl PowerLaw {
    /// Fits the spectrum of logs of ln Zp within the seismic's band. An exponent that is given is kept.
    pub(crate) fn fitted(
        logs: &[&[f64]],
        interval_ms: f64,
        seismic: &Spectrum,
        exponent: Option<f64>,
    ) -> Option<Self> {
        // The steps' spectrum is nearly flat, so none of it leaks from the strong low frequencies.
        let steps: Vec<Vec<f64>> =
            logs.iter().map(|log| log.windows(2).map(|pair| pair[1] - pair[0]).collect()).collect();
        let (spectrum, [low, high]) =
            (Spectrum::of(&steps, interval_ms), seismic.band_hz(USABLE[1]));
        let (x, y): (Vec<f64>, Vec<f64>) = spectrum
            .hertz
            .within(low, high)
            .map(|bin| spectrum.hertz.at(bin))
            .map(|hertz| {
                (hertz.ln(), (spectrum.at(hertz) / difference_gain(hertz, interval_ms)).ln())
            })
            .unzip();
        let exponent = exponent.unwrap_or(least_squares(&[&x], &y)?.slopes[0]);
        Some(Self {
            level: (sondeo_numerics::mean(&y) - exponent * sondeo_numerics::mean(&x)).exp(),
            exponent,
        })
    }
}

impl Relative {
    /// The operator that gives zero-phase seismic the earth's spectrum, and turns it by −90°.
    pub(crate) fn coloured(
        times_ms: Steps,
        seismic: &Spectrum,
        earth: PowerLaw,
        is_centred: bool,
    ) -> Self {
        let [inner, outer] = USABLE.map(|share| seismic.band_hz(share));
        Self::Coloured(Filter::new(times_ms.count, times_ms.step, |hertz| {
            let taper = (1.0 - low_pass([outer[0], inner[0]], hertz))
                * low_pass([inner[1], outer[1]], hertz);
            let size = taper * earth.level * hertz.max(outer[0]).powf(earth.exponent)
                / seismic.at(hertz).max(USABLE[1] * seismic.at(seismic.peak_hz()));
            Complex64::from_polar(
                size,
                -PI / 2.0 - if is_centred { 0.0 } else { 1e-3 * PI * hertz * times_ms.step },
            )
        }))
    }

    /// The relative ln Zp of a trace; NaN where the trace is missing.
    pub(crate) fn of(&self, trace: &[f64]) -> Vec<f64> {
        match *self {
            Self::Coloured(ref filter) => filter.of_trace(trace),
            Self::BandLimited { gain, is_centred } => {
                let reflection = |value: &f64| {
                    if value.is_nan() {
                        0.0
                    } else {
                        (value / gain).clamp(-STRONGEST_REFLECTION, STRONGEST_REFLECTION)
                    }
                };
                let sums = recursive(trace.iter().map(reflection).chain([0.0]));
                let at = |(pair, amplitude): (&[f64], &f64)| {
                    if amplitude.is_nan() {
                        f64::NAN
                    } else {
                        pair[0].midpoint(pair[usize::from(is_centred)])
                    }
                };
                sums.windows(2).zip(trace).map(at).collect()
            }
        }
    }
}

/// The low frequencies of the background, and the rest of the relative log. Where that is missing, so is the result.
pub(crate) fn merged(low: &Filter, background: &[f64], relative: &[f64]) -> Vec<f64> {
    let difference: Vec<f64> = background
        .iter()
        .zip(fill_gaps(relative))
        .map(|(background, relative)| background - relative)
        .collect();
    low.of_log(&difference).iter().zip(relative).map(|(low, relative)| low + relative).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_reference_recursion() {
        crate::assert_close(
            super::recursive([0.1, -0.05, 0.0]).iter().map(|step| 7200.0 * step.exp()),
            &[7200.0, 8800.0, 7961.90],
            0.01,
        );
    }
}

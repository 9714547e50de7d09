//! Wavelets from traces alone, and from traces with their reflections.

use std::f64::consts::PI;

use sondeo_numerics::{NormalEquations, dot, tukey};
use sondeo_physics::Signal;
use sondeo_sdk::model::seismic::Steps;

use crate::alignment::LiveSamples;
use crate::synthetic::Reflections;

/// The share of a trace that is tapered, half at each end.
const TAPERED_SHARE: f64 = 0.2;
const FREQUENCIES: usize = 256;

/// The zero-phase wavelet with the traces' mean spectrum, smoothed, that is 1 at its middle.
/// Missing samples count as zero. `None` where all do.
pub(crate) fn statistical(traces: &[Vec<f64>], interval_ms: f64, length_ms: f64) -> Option<Signal> {
    let lags = (length_ms / interval_ms).round().max(2.0) as usize;
    let mut products = vec![0.0; lags];
    for trace in traces {
        let tapered: Vec<f64> = trace
            .iter()
            .zip(tukey(trace.len(), TAPERED_SHARE))
            .map(|(value, taper)| if value.is_finite() { value * taper } else { 0.0 })
            .collect();
        for (lag, sum) in products.iter_mut().enumerate() {
            *sum += dot(&tapered, tapered.get(lag..).unwrap_or_default());
        }
    }
    // A taper on the autocorrelation smooths the power spectrum.
    let weighted = |(lag, product): (usize, &f64)| {
        product
            * (PI / 2.0 * lag as f64 / lags as f64).cos().powi(2)
            * if lag == 0 { 1.0 } else { 2.0 }
    };
    let products: Vec<f64> = products.iter().enumerate().map(weighted).collect();
    let turns = (0..FREQUENCIES.max(2 * lags))
        .map(|step| PI * (step as f64 + 0.5) / FREQUENCIES.max(2 * lags) as f64);
    let power = |turn: f64| {
        products
            .iter()
            .enumerate()
            .map(|(lag, product)| product * (turn * lag as f64).cos())
            .sum::<f64>()
    };
    let spectrum: Vec<(f64, f64)> = turns.map(|turn| (turn, power(turn).max(0.0).sqrt())).collect();
    let value = |time_ms: f64| {
        spectrum
            .iter()
            .map(|(turn, amplitude)| amplitude * (turn * time_ms / interval_ms).cos())
            .sum::<f64>()
    };
    let peak = Some(value(0.0)).filter(|peak| peak.is_normal())?;
    Some(Signal::centred(length_ms / 2.0, |time_ms| value(time_ms) / peak).tapered())
}

/// The wavelet at these lags that fits the traces best. `damping` is a share of the mean diagonal,
/// and grows toward the wavelet's ends, which holds them near zero.
pub(crate) fn least_squares(
    wells: &[(&Reflections, &LiveSamples)],
    lags_ms: Steps,
    damping: f64,
) -> Option<Signal> {
    let mut equations = NormalEquations::new(lags_ms.count);
    let mut spike = vec![0.0; 25];
    spike[12] = 1.0;
    let spike = Signal::new(-12.0 * lags_ms.step, lags_ms.step, &spike);
    for (reflections, recorded) in wells {
        let band_limited = reflections.signal(
            &spike,
            [
                recorded.times_ms.first()? - lags_ms.last(),
                recorded.times_ms.last()? - lags_ms.first,
            ],
        );
        for (&time_ms, &value) in recorded.times_ms.iter().zip(&recorded.values) {
            let regressors: Vec<f64> =
                lags_ms.values().map(|lag_ms| band_limited.at(time_ms - lag_ms)).collect();
            equations.add(&regressors, value);
        }
    }
    let at_middle = damping * equations.mean_diagonal();
    let samples = equations
        .solve(|lag| at_middle * (1.0 + 50.0 * (lags_ms.at(lag) / lags_ms.last()).powi(4)))?;
    Some(Signal::new(lags_ms.first, lags_ms.step, &samples))
}

//! Flattened offset gathers on every few lines of the survey, and the velocities that go with them.

use sondeo_model::seismic::{Steps, TracePlace, Traces};
use sondeo_model::{Curve, Result, Table};
use sondeo_numerics::interpolate;

use crate::noise::Noise;
use crate::seismic::{LINES, TIMES_MS, sound, trace, wavelet};
use crate::sounding::Earth;

const LINE_STEP: usize = 4;
const OFFSETS_M: Steps = Steps::new(100.0, 150.0, 14);
/// Rays bend to the mean velocity within this of each reflection.
const SMOOTHED_MS: f64 = 100.0;
/// The square of the sine of the steepest angle.
const STEEPEST: f64 = 0.6;
/// The most by which a trace is left too early or too late.
const STATIC_MS: f64 = 2.0;
const NOISE_LEVEL: f64 = 2.4;
const NOISE: Noise = Noise(71);

pub(crate) fn gathers(earth: &Earth) -> Traces {
    let (wavelet, across) = (wavelet(), LINES.div_ceil(LINE_STEP));
    let gathers = crate::in_parallel(across * across, |number| {
        let (place, sounding) =
            sound(earth, [number / across, number % across].map(|line| LINE_STEP * line));
        let [times_ms, sums] = sounding.velocity_moments();
        let with_ray = |((time_ms, coefficients, gamma), sum): ((f64, [f64; 3], f64), &f64)| {
            let ends =
                [time_ms - SMOOTHED_MS, (time_ms + SMOOTHED_MS).min(times_ms[times_ms.len() - 1])];
            let [above, below] = ends.map(|end| interpolate(&times_ms, &sums, end));
            (time_ms, coefficients, gamma, [sum / time_ms, (below - above) / (ends[1] - ends[0])])
        };
        let reflections: Vec<_> = sounding.reflections().zip(&sums[1..]).map(with_ray).collect();
        let shoot = |(member, offset_m): (usize, f64)| {
            let noise = NOISE.branch((number * OFFSETS_M.count + member) as u64);
            let late_ms = STATIC_MS * noise.uniform(-1);
            let fatti =
                reflections.iter().map(|&(time_ms, [p, s, density], gamma, [rms2, interval2])| {
                    let sin2 = (offset_m.powi(2) * interval2
                        / (rms2 * (rms2 * (time_ms / 1e3).powi(2) + offset_m.powi(2))))
                    .min(STEEPEST);
                    let (tan2, shear) = (sin2 / (1.0 - sin2), 4.0 * gamma * gamma * sin2);
                    (
                        time_ms + late_ms,
                        (1.0 + tan2) * p - 2.0 * shear * s + (shear - tan2) * density,
                    )
                });
            (
                TracePlace { offset: offset_m as i32, ..place },
                trace(fatti, &wavelet, noise, NOISE_LEVEL),
            )
        };
        OFFSETS_M.values().enumerate().map(shoot).collect::<Vec<_>>()
    });
    let (places, traces): (_, Vec<Vec<f32>>) = gathers.into_iter().flatten().unzip();
    Traces::new(TIMES_MS, places, traces.concat())
}

/// The true RMS velocities at the crest.
pub(crate) fn velocities(earth: &Earth) -> Result<Table> {
    let ([times_ms, sums], picked) =
        (earth.sound(0.0, 0.0).velocity_moments(), Steps::new(200.0, 50.0, 44));
    let rms = picked.values().map(|time_ms| {
        crate::rounded((interpolate(&times_ms, &sums, time_ms) / time_ms).sqrt(), 1)
    });
    Table::new(vec![
        Curve::numeric("twt", "ms", picked.values().collect()),
        Curve::numeric("vrms", "m/s", rms.collect()),
    ])
}

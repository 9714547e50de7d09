//! NMO-corrected offset gathers on every few lines of the survey, and their RMS velocities.

use sondeo_model::seismic::{Steps, TracePlace, Traces};
use sondeo_model::{Curve, Result, Table};
use sondeo_numerics::interpolate;

use crate::earth::Earth;
use crate::noise::Noise;
use crate::seismic::{LINES, TIMES_MS, bin_profile, trace, wavelet};

const LINE_STEP: usize = 4;
const OFFSETS_M: Steps = Steps::new(100.0, 150.0, 14);
/// Incidence angles use the interval velocity averaged over this time above and below.
const SMOOTHING_MS: f64 = 100.0;
/// The squared sine of the largest incidence angle.
const MAX_SIN2: f64 = 0.6;
/// The largest residual static.
const MAX_STATIC_MS: f64 = 2.0;
const NOISE_LEVEL: f64 = 2.4;
const NOISE: Noise = Noise(71);

pub(crate) fn gathers(earth: &Earth) -> Traces {
    let (wavelet, gathers_per_side) = (wavelet(), LINES.div_ceil(LINE_STEP));
    let gathers = crate::par_map(gathers_per_side * gathers_per_side, |number| {
        let (position, profile) = bin_profile(
            earth,
            [number / gathers_per_side, number % gathers_per_side].map(|line| LINE_STEP * line),
        );
        let [times_ms, sums] = profile.velocity_moments();
        let with_velocities =
            |((time_ms, coefficients, vs_vp), sum): ((f64, [f64; 3], f64), &f64)| {
                let ends = [
                    time_ms - SMOOTHING_MS,
                    (time_ms + SMOOTHING_MS).min(times_ms[times_ms.len() - 1]),
                ];
                let [above, below] = ends.map(|end| interpolate(&times_ms, &sums, end));
                (
                    time_ms,
                    coefficients,
                    vs_vp,
                    [sum / time_ms, (below - above) / (ends[1] - ends[0])],
                )
            };
        let reflections: Vec<_> =
            profile.reflections().zip(&sums[1..]).map(with_velocities).collect();
        let model_trace = |(offset_index, offset_m): (usize, f64)| {
            let noise = NOISE.derive((number * OFFSETS_M.count + offset_index) as u64);
            let static_ms = MAX_STATIC_MS * noise.uniform(-1);
            let fatti =
                reflections.iter().map(|&(time_ms, [p, s, density], vs_vp, [rms2, interval2])| {
                    let sin2 = (offset_m.powi(2) * interval2
                        / (rms2 * (rms2 * (time_ms / 1e3).powi(2) + offset_m.powi(2))))
                    .min(MAX_SIN2);
                    let (tan2, shear) = (sin2 / (1.0 - sin2), 4.0 * vs_vp * vs_vp * sin2);
                    (
                        time_ms + static_ms,
                        (1.0 + tan2) * p - 2.0 * shear * s + (shear - tan2) * density,
                    )
                });
            (
                TracePlace { offset: offset_m as i32, ..position },
                trace(fatti, &wavelet, noise, NOISE_LEVEL),
            )
        };
        OFFSETS_M.values().enumerate().map(model_trace).collect::<Vec<_>>()
    });
    let (positions, traces): (_, Vec<Vec<f32>>) = gathers.into_iter().flatten().unzip();
    Traces::new(TIMES_MS, positions, traces.concat())
}

/// Returns the true RMS velocities at the crest.
pub(crate) fn velocities(earth: &Earth) -> Result<Table> {
    let ([times_ms, sums], picked) =
        (earth.profile(0.0, 0.0).velocity_moments(), Steps::new(200.0, 50.0, 44));
    let rms = picked.values().map(|time_ms| {
        crate::rounded((interpolate(&times_ms, &sums, time_ms) / time_ms).sqrt(), 1)
    });
    Table::new(vec![
        Curve::numeric("twt", "ms", picked.values().collect()),
        Curve::numeric("vrms", "m/s", rms.collect()),
    ])
}

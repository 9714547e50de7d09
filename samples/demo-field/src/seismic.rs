//! Models the 3D stack by convolution, with its true horizons.

use sondeo_model::seismic::{Steps, TracePlace, Traces};
use sondeo_model::{Curve, Result, Table};
use sondeo_physics::ricker;

use crate::earth::{Earth, HALF_WIDTH_M, Profile};
use crate::noise::Noise;
use crate::rounded;
use crate::structure::{CREST_EASTING_M, CREST_NORTHING_M, Formation};

const BIN_M: f64 = 50.0;
pub(crate) const LINES: usize = (2.0 * HALF_WIDTH_M / BIN_M) as usize + 1;
/// The inline and crossline of the south-west corner. Inlines run from west to east.
const FIRST_BIN: [i32; 2] = [100, 200];
pub(crate) const TIMES_MS: Steps = Steps::new(1400.0, 4.0, 226);
const WAVELET_HZ: f64 = 30.0;
/// The wavelet's half-length, which is also its number of 1 ms samples on each side.
const WAVELET_HALF_MS: usize = 48;
/// Amplitudes are a thousand times the reflection coefficient.
const GAIN: f64 = 1000.0;
/// The amplitude of the white noise that is added to the reflectivity, after the gain.
const NOISE_LEVEL: f64 = 1.2;
const NOISE: Noise = Noise(70);

const HORIZONS: [(&str, Formation); 4] = [
    ("marisma", Formation::Marisma),
    ("faro", Formation::Faro),
    ("duna", Formation::Duna),
    ("sima", Formation::Sima),
];

/// Returns the cube, and its true horizons with their names.
pub(crate) fn survey(earth: &Earth) -> Result<(Traces, Vec<(&'static str, Table)>)> {
    let wavelet = wavelet();
    let lines = crate::par_map(LINES, |inline| {
        let model_trace = |crossline: usize| {
            let (bin, profile) = bin_profile(earth, [inline, crossline]);
            let noise = NOISE.derive((inline * LINES + crossline) as u64);
            (
                bin,
                trace(
                    profile
                        .reflections()
                        .map(|(time_ms, [coefficient, ..], _)| (time_ms, coefficient)),
                    &wavelet,
                    noise,
                    NOISE_LEVEL,
                ),
                HORIZONS.map(|(_, formation)| profile.top_ms(formation)),
            )
        };
        (0..LINES).map(model_trace).collect::<Vec<_>>()
    });
    let traces = || lines.iter().flatten();
    let column = |name, unit, value: &dyn Fn(&TracePlace, &[f64; HORIZONS.len()]) -> f64| {
        Curve::numeric(
            name,
            unit,
            traces().map(|(bin, _, tops)| rounded(value(bin, tops), 2)).collect(),
        )
    };
    let horizon = |(number, (name, _)): (usize, (&'static str, Formation))| {
        let columns = vec![
            column("inline", "", &|trace, _| trace.bin[0].into()),
            column("crossline", "", &|trace, _| trace.bin[1].into()),
            column("x", "m", &|trace, _| trace.position[0]),
            column("y", "m", &|trace, _| trace.position[1]),
            column("twt", "ms", &|_, tops| tops[number]),
        ];
        Ok((name, Table::new(columns)?))
    };
    let cube = Traces::new(
        TIMES_MS,
        traces().map(|trace| trace.0).collect(),
        traces().flat_map(|trace| &trace.1).copied().collect(),
    );
    Ok((cube, HORIZONS.into_iter().enumerate().map(horizon).collect::<Result<_>>()?))
}

/// Returns a Ricker wavelet sampled at 1 ms.
pub(crate) fn wavelet() -> Vec<f32> {
    (0..=2 * WAVELET_HALF_MS)
        .map(|lag| ricker(WAVELET_HZ, (lag as f64 - WAVELET_HALF_MS as f64) / 1000.0) as f32)
        .collect()
}

/// Returns the bin this many lines from the corner, and the earth's profile under it.
pub(crate) fn bin_profile(
    earth: &Earth,
    [inline, crossline]: [usize; 2],
) -> (TracePlace, Profile<'_>) {
    let [north_m, east_m] = [inline, crossline].map(|line| line as f64 * BIN_M - HALF_WIDTH_M);
    let bin = [FIRST_BIN[0] + inline as i32, FIRST_BIN[1] + crossline as i32];
    (
        TracePlace {
            bin,
            offset: 0,
            position: [CREST_EASTING_M + east_m, CREST_NORTHING_M + north_m],
        },
        earth.profile(east_m, north_m),
    )
}

/// Convolves reflections (TWT in ms, coefficient) with the wavelet, in SEG positive polarity.
pub(crate) fn trace(
    coefficients: impl Iterator<Item = (f64, f64)>,
    wavelet: &[f32],
    noise: Noise,
    noise_level: f64,
) -> Vec<f32> {
    let (first_ms, step) = (TIMES_MS.first - WAVELET_HALF_MS as f64, TIMES_MS.step as usize);
    let mut reflectivity: Vec<f32> = (0..step * TIMES_MS.count + wavelet.len())
        .map(|ms| (noise_level * noise.uniform(ms as i64)) as f32)
        .collect();
    for (time_ms, coefficient) in coefficients.filter(|(time_ms, _)| *time_ms >= first_ms) {
        // Shared between two milliseconds, so that a thin bed keeps its exact thickness.
        let (sample, amplitude) = (time_ms - first_ms, GAIN * coefficient);
        let weight = sample - sample as usize as f64;
        if let Some([early, late]) = reflectivity.get_mut(sample as usize..sample as usize + 2) {
            (*early, *late) =
                (*early + (amplitude * (1.0 - weight)) as f32, *late + (amplitude * weight) as f32);
        }
    }
    let mut samples = vec![0.0; TIMES_MS.count];
    for (lag, weight) in wavelet.iter().enumerate() {
        samples
            .iter_mut()
            .zip(reflectivity[lag..].chunks_exact(step))
            .for_each(|(sample, near)| *sample += weight * near[0]);
    }
    samples
}

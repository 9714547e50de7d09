//! The 3D survey: the earth model's reflections, the horizons that made them, and check-shots.

use sondeo_model::seismic::{Steps, TracePlace, Traces};
use sondeo_model::{Curve, Result, Table};
use sondeo_physics::ricker;

use crate::noise::Noise;
use crate::rounded;
use crate::sounding::{Earth, HALF_WIDTH_M, Sounding};
use crate::structure::{CREST_EASTING_M, CREST_NORTHING_M, Formation};

const BIN_M: f64 = 50.0;
pub(crate) const LINES: usize = (2.0 * HALF_WIDTH_M / BIN_M) as usize + 1;
/// The south-west corner. Inlines run from west to east.
const FIRST_BIN: [i32; 2] = [100, 200];
pub(crate) const TIMES_MS: Steps = Steps::new(1400.0, 4.0, 226);
const WAVELET_HZ: f64 = 30.0;
/// The wavelet's reach on each side, in the milliseconds that reflections are placed to.
const WAVELET_MS: usize = 48;
/// Amplitudes are a thousand times the reflection coefficient.
const GAIN: f64 = 1000.0;
/// Of each white reflection that is added, against that gain.
const NOISE_LEVEL: f64 = 1.2;
const NOISE: Noise = Noise(70);

const HORIZONS: [(&str, Formation); 4] = [
    ("marisma", Formation::Marisma),
    ("faro", Formation::Faro),
    ("duna", Formation::Duna),
    ("sima", Formation::Sima),
];

/// The cube, and its true horizons under their names.
pub(crate) fn survey(earth: &Earth) -> Result<(Traces, Vec<(&'static str, Table)>)> {
    let wavelet = wavelet();
    let lines = crate::in_parallel(LINES, |inline| {
        let shoot = |crossline: usize| {
            let (place, sounding) = sound(earth, [inline, crossline]);
            let noise = NOISE.branch((inline * LINES + crossline) as u64);
            (
                place,
                trace(
                    sounding
                        .reflections()
                        .map(|(time_ms, [coefficient, ..], _)| (time_ms, coefficient)),
                    &wavelet,
                    noise,
                    NOISE_LEVEL,
                ),
                HORIZONS.map(|(_, formation)| sounding.top_ms(formation)),
            )
        };
        (0..LINES).map(shoot).collect::<Vec<_>>()
    });
    let shots = || lines.iter().flatten();
    let column = |name, unit, value: &dyn Fn(&TracePlace, &[f64; HORIZONS.len()]) -> f64| {
        Curve::numeric(
            name,
            unit,
            shots().map(|(place, _, tops)| rounded(value(place, tops), 2)).collect(),
        )
    };
    let horizon = |(number, (name, _)): (usize, (&'static str, Formation))| {
        let columns = vec![
            column("inline", "", &|place, _| place.bin[0].into()),
            column("crossline", "", &|place, _| place.bin[1].into()),
            column("x", "m", &|place, _| place.position[0]),
            column("y", "m", &|place, _| place.position[1]),
            column("twt", "ms", &|_, tops| tops[number]),
        ];
        Ok((name, Table::new(columns)?))
    };
    let cube = Traces::new(
        TIMES_MS,
        shots().map(|shot| shot.0).collect(),
        shots().flat_map(|shot| &shot.1).copied().collect(),
    );
    Ok((cube, HORIZONS.into_iter().enumerate().map(horizon).collect::<Result<_>>()?))
}

/// At every ms.
pub(crate) fn wavelet() -> Vec<f32> {
    (0..=2 * WAVELET_MS)
        .map(|lag| ricker(WAVELET_HZ, (lag as f64 - WAVELET_MS as f64) / 1000.0) as f32)
        .collect()
}

/// The bin so many lines from the corner, and the earth under it.
pub(crate) fn sound(earth: &Earth, [inline, crossline]: [usize; 2]) -> (TracePlace, Sounding<'_>) {
    let [north_m, east_m] = [inline, crossline].map(|line| line as f64 * BIN_M - HALF_WIDTH_M);
    let bin = [FIRST_BIN[0] + inline as i32, FIRST_BIN[1] + crossline as i32];
    (
        TracePlace {
            bin,
            offset: 0,
            position: [CREST_EASTING_M + east_m, CREST_NORTHING_M + north_m],
        },
        earth.sound(east_m, north_m),
    )
}

/// From the time and coefficient of each reflection. An increase of impedance is a peak.
pub(crate) fn trace(
    coefficients: impl Iterator<Item = (f64, f64)>,
    wavelet: &[f32],
    noise: Noise,
    noise_level: f64,
) -> Vec<f32> {
    let (first_ms, step) = (TIMES_MS.first - WAVELET_MS as f64, TIMES_MS.step as usize);
    let mut reflections: Vec<f32> = (0..step * TIMES_MS.count + wavelet.len())
        .map(|ms| (noise_level * noise.uniform(ms as i64)) as f32)
        .collect();
    for (time_ms, coefficient) in coefficients.filter(|(time_ms, _)| *time_ms >= first_ms) {
        // Shared between two milliseconds, so that a thin bed keeps its exact thickness.
        let (place, size) = (time_ms - first_ms, GAIN * coefficient);
        let share = place - place as usize as f64;
        if let Some([early, late]) = reflections.get_mut(place as usize..place as usize + 2) {
            (*early, *late) =
                (*early + (size * (1.0 - share)) as f32, *late + (size * share) as f32);
        }
    }
    let mut samples = vec![0.0; TIMES_MS.count];
    for (lag, weight) in wavelet.iter().enumerate() {
        samples
            .iter_mut()
            .zip(reflections[lag..].chunks_exact(step))
            .for_each(|(sample, near)| *sample += weight * near[0]);
    }
    samples
}

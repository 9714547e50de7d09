//! Velocities against time, and the angle at which a ray from some offset meets a flat layer.

use sondeo_numerics::interpolate;
use sondeo_sdk::model::seismic::Steps;

/// RMS and interval velocities in m/s, and depths, at evenly spaced two-way times.
#[derive(Debug, Clone)]
pub(crate) struct Velocities {
    pub(crate) rms: Vec<f64>,
    pub(crate) interval: Vec<f64>,
    /// Below the datum, in m.
    pub(crate) depths_m: Vec<f64>,
}

/// The velocity between two times with these RMS velocities. NaN where no layer gives them.
fn dix([upper_ms, lower_ms]: [f64; 2], [upper, lower]: [f64; 2]) -> f64 {
    ((lower * lower * lower_ms - upper * upper * upper_ms) / (lower_ms - upper_ms)).sqrt()
}

/// The angle of incidence on a flat layer, from velocities in m/s; NaN where no ray reaches it.
pub(crate) fn angle_deg(offset_m: f64, time_ms: f64, rms: f64, interval: f64) -> f64 {
    (offset_m.abs() * interval / (rms * rms * (time_ms / 1e3).hypot(offset_m / rms)))
        .asin()
        .to_degrees()
}

impl Velocities {
    /// From RMS or interval velocities at rising times, level beyond them. Interval velocities are averaged over `window_ms`.
    pub(crate) fn new(known: [&[f64]; 2], are_rms: bool, times_ms: Steps, window_ms: f64) -> Self {
        let all = Steps::spanning(0.0, times_ms.last().max(0.0) + window_ms, times_ms.step);
        let (grid, given): (Vec<f64>, Vec<f64>) =
            all.values().map(|time_ms| (time_ms, interpolate(known[0], known[1], time_ms))).unzip();
        let running = |steps: &mut dyn Iterator<Item = f64>| {
            [0.0]
                .into_iter()
                .chain(steps)
                .scan(0.0, |sum, step| {
                    *sum += step * all.step;
                    Some(*sum)
                })
                .collect::<Vec<f64>>()
        };
        let rms = match are_rms {
            true => given,
            false => {
                let squares =
                    running(&mut given.windows(2).map(|pair| pair[0].midpoint(pair[1]).powi(2)));
                squares
                    .iter()
                    .zip(&grid)
                    .map(
                        |(sum, &time_ms)| {
                            if time_ms > 0.0 { (sum / time_ms).sqrt() } else { given[0] }
                        },
                    )
                    .collect()
            }
        };
        let between = |ends: [f64; 2]| dix(ends, ends.map(|end| interpolate(&grid, &rms, end)));
        let smooth = |time_ms: f64| {
            between([(time_ms - window_ms / 2.0).max(0.0), time_ms + window_ms / 2.0])
        };
        let depths_m = running(&mut grid.windows(2).map(|pair| between([pair[0], pair[1]]) / 2e3));
        let sampled = |values: &[f64]| {
            times_ms.values().map(|time_ms| interpolate(&grid, values, time_ms)).collect()
        };
        Self {
            rms: sampled(&rms),
            interval: times_ms.values().map(smooth).collect(),
            depths_m: sampled(&depths_m),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::assert_close;

    #[test]
    fn the_reference_angles_and_interval_velocity() {
        assert_close(
            [4000.0, 2700.0].map(|interval| angle_deg(2000.0, 2150.0, 2700.0, interval)),
            &[28.854, 19.010],
            1e-3,
        );
        assert_close(
            Velocities::new(
                [&[2000.0, 2200.0], &[2700.0, 2800.0]],
                true,
                Steps::new(2100.0, 4.0, 1),
                200.0,
            )
            .interval,
            &[3652.40],
            0.01,
        );
    }

    #[test]
    fn two_layers_have_their_rms_velocity_and_depth() {
        let found = Velocities::new(
            [&[998.0, 1002.0], &[2000.0, 4000.0]],
            false,
            Steps::new(2000.0, 2.0, 1),
            100.0,
        );
        assert_close(
            [found.rms[0], found.interval[0], found.depths_m[0]],
            &[1e7_f64.sqrt(), 4000.0, 3000.0],
            0.5,
        );
    }
}

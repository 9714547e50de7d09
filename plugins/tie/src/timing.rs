//! From depth to time: the integrated sonic, corrected for its drift from check-shots.

use sondeo_numerics::interpolate;

use crate::column::Column;

pub(crate) struct Timing {
    /// At each row of the column.
    pub(crate) times_ms: Vec<f64>,
    /// Check-shot less sonic time, counted from the column's top.
    pub(crate) drift_ms: Vec<f64>,
    /// How many shots lie within the column.
    pub(crate) shots: usize,
    /// How many steps would have gone back in time, and were held level.
    pub(crate) reversals: usize,
}

impl Timing {
    /// By the sonic alone.
    pub(crate) fn from_top(column: &Column, top_ms: f64) -> Self {
        let times_ms: Vec<f64> =
            column.sonic_times_ms().into_iter().map(|time_ms| top_ms + time_ms).collect();
        Self { drift_ms: vec![f64::NAN; times_ms.len()], times_ms, shots: 0, reversals: 0 }
    }

    /// `shots` are measured depths and times, from the top down. Drift is straight between them and
    /// level beyond. Where none lies within the column, the nearest two give its top; `None` with fewer.
    pub(crate) fn from_shots(column: &Column, shots: &[[f64; 2]]) -> Option<Self> {
        let (sonic_ms, depths_m) = (column.sonic_times_ms(), &column.measured_m);
        let mean = |same: &[[f64; 2]]| {
            [same[0][0], same.iter().map(|shot| shot[1]).sum::<f64>() / same.len() as f64]
        };
        let shots: Vec<[f64; 2]> = shots.chunk_by(|a, b| a[0] == b[0]).map(mean).collect();
        let within = shots
            .iter()
            .filter(|[depth_m, _]| (depths_m[0]..=depths_m[depths_m.len() - 1]).contains(depth_m));
        let (at_m, drifts_ms): (Vec<f64>, Vec<f64>) = within
            .map(|&[depth_m, time_ms]| {
                (depth_m, time_ms - interpolate(depths_m, &sonic_ms, depth_m))
            })
            .unzip();
        if at_m.is_empty() {
            let after = shots
                .partition_point(|shot| shot[0] < depths_m[0])
                .min(shots.len().checked_sub(1)?)
                .max(1);
            let [[upper_m, upper_ms], [lower_m, lower_ms]] = [shots[after - 1], *shots.get(after)?];
            return Some(Self::from_top(
                column,
                upper_ms + (lower_ms - upper_ms) * (depths_m[0] - upper_m) / (lower_m - upper_m),
            ));
        }
        let drift_ms: Vec<f64> =
            depths_m.iter().map(|&depth_m| interpolate(&at_m, &drifts_ms, depth_m)).collect();
        let (mut times_ms, mut reversals) = (
            sonic_ms
                .iter()
                .zip(&drift_ms)
                .map(|(sonic, drift)| sonic + drift)
                .collect::<Vec<f64>>(),
            0,
        );
        for row in 1..times_ms.len() {
            // A bore that climbs does go back in time.
            if times_ms[row] < times_ms[row - 1] - 1e-9 && sonic_ms[row] > sonic_ms[row - 1] {
                (times_ms[row], reversals) = (times_ms[row - 1], reversals + 1);
            }
        }
        Some(Self {
            times_ms,
            drift_ms: drift_ms.iter().map(|drift| drift - drift_ms[0]).collect(),
            shots: at_m.len(),
            reversals,
        })
    }
}

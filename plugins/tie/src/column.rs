//! A well's rocks from the top down, over the interval that has a sonic, with no gaps.

use sondeo_numerics::{Depths, interpolate};
use sondeo_physics::{IntegratedSonic, Medium};

/// Stand-ins for logs that a well lacks altogether.
const USUAL_DENSITY: f64 = 2.3;
const USUAL_VS_OVER_VP: f64 = 0.5;
/// No rock's Vs is a greater share of its Vp.
const GREATEST_VS_OVER_VP: f64 = 0.866;

pub(crate) struct RockColumn {
    /// The well's row at each depth of the column.
    pub(crate) rows: Vec<usize>,
    pub(crate) measured_m: Vec<f64>,
    pub(crate) vertical_m: Vec<f64>,
    pub(crate) rocks: Vec<Medium>,
    /// The share of the rows whose Vp, Vs and density were logged.
    pub(crate) logged: [f64; 3],
}

impl RockColumn {
    /// Velocities are in m/s, and a log that the well lacks is empty. A gap is bridged, so that it
    /// reflects next to nothing. `None` without two readings of Vp.
    pub(crate) fn of(
        measured_m: &[f64],
        vertical_m: &[f64],
        [vp, vs, density]: [&[f64]; 3],
    ) -> Option<Self> {
        let positive = |log: &[f64], row: usize| {
            log.get(row).copied().filter(|value| *value > 0.0 && value.is_finite())
        };
        let mut rows = Depths::new(measured_m).rows;
        rows.retain(|&row| vertical_m[row].is_finite());
        let has_vp = |&row: &usize| positive(vp, row).is_some();
        let rows = rows[rows.iter().position(has_vp)?..=rows.iter().rposition(has_vp)?].to_vec();
        let along: Vec<f64> = rows.iter().map(|&row| measured_m[row]).collect();
        let bridged = |reading: &dyn Fn(usize) -> Option<f64>, usual: f64| {
            let (depths, values): (Vec<f64>, Vec<f64>) =
                rows.iter().filter_map(|&row| Some((measured_m[row], reading(row)?))).unzip();
            let filled = |(&row, &depth): (&usize, &f64)| {
                reading(row).unwrap_or_else(|| {
                    if values.is_empty() { usual } else { interpolate(&depths, &values, depth) }
                })
            };
            (
                rows.iter().zip(&along).map(filled).collect::<Vec<f64>>(),
                values.len() as f64 / rows.len() as f64,
            )
        };
        let slowness = bridged(&|row| Some(1e3 / positive(vp, row)?), f64::NAN);
        let ratio = bridged(
            &|row| {
                Some(positive(vs, row)? / positive(vp, row)?)
                    .filter(|&ratio| ratio < GREATEST_VS_OVER_VP)
            },
            USUAL_VS_OVER_VP,
        );
        let density = bridged(&|row| positive(density, row), USUAL_DENSITY);
        let rocks = (0..rows.len())
            .map(|row| {
                Medium::from_velocities(
                    1.0 / slowness.0[row],
                    ratio.0[row] / slowness.0[row],
                    density.0[row],
                )
            })
            .collect();
        let vertical_m = rows.iter().map(|&row| vertical_m[row]).collect();
        (rows.len() > 1).then_some(Self {
            rows,
            measured_m: along,
            vertical_m,
            rocks,
            logged: [slowness.1, ratio.1, density.1],
        })
    }

    /// The two-way time from its top to each row, by the sonic alone.
    pub(crate) fn sonic_times_ms(&self) -> Vec<f64> {
        let slowness_ms_m: Vec<f64> = self.rocks.iter().map(|rock| 1.0 / rock.vp()).collect();
        let sonic =
            IntegratedSonic::bridging_gaps(&self.measured_m, &self.vertical_m, &slowness_ms_m);
        sonic.by_row(self.rows.len()).iter().map(|one_way_ms| 2.0 * one_way_ms).collect()
    }

    /// Puts a value for each row of the column on the well's `rows`, with NaN in the others.
    pub(crate) fn spread(&self, rows: usize, values: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut all = vec![f64::NAN; rows];
        self.rows.iter().zip(values).for_each(|(&row, value)| all[row] = value);
        all
    }
}

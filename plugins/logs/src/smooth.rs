//! `logs.smooth`

use sondeo_numerics::{Layers, Weighted};
use sondeo_sdk::model::Result;
use sondeo_sdk::{Job, Operation, Parameter};

use crate::common::{WELL, editable_curves, editing, emit_edits, layers_of, values};

const SIGMAS_A_WINDOW: f64 = 6.0;

const DESCRIPTION: &str = "\
Each reading becomes the mean, median or Gaussian mean of those in a window centred on it; the window \
spans six of the Gaussian's standard deviations. Readings weigh by their thickness. Nulls stay null, and count for nothing. To bring \
velocities to seismic scale, use rock-physics.backus instead.";

pub(crate) fn declaration() -> Operation {
    editing("smooth", "Average curves over a moving window")
        .described(DESCRIPTION)
        .parameter(
            Parameter::number("window", "m", "Its whole length")
                .default("1")
                .within(0.0, f64::INFINITY)
                .by_zone(),
        )
        .parameter(
            Parameter::choice("method", &["mean", "median", "gaussian"], "The average")
                .default("mean")
                .by_zone(),
        )
        .example("Gamma ray over three metres", "DEMO-1.las --curves GR --window 3m -o smooth.las")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let (curves, measured) = (editable_curves(job, &well)?, well.measured_depth()?);
    let (window, method) = (job.number_by_zone("window", &well), job.text_by_zone("method", &well));
    let smoothed = |all: &[f64], layers: &Layers, row: usize| {
        let (centre, window) = (measured[row], window.at(row));
        let near = layers.rows_around(centre, window);
        let per_sigma = match method.at(row) {
            _ if (all[row] + centre).is_nan() || window == 0.0 => return all[row],
            "median" => return layers.weigh(near, |other| all[other]).percentile(50.0),
            "gaussian" => SIGMAS_A_WINDOW / window,
            _ => 0.0,
        };
        let taper = |other: usize| (-0.5 * ((measured[other] - centre) * per_sigma).powi(2)).exp();
        Weighted::mean_of(near.map(|other| (all[other], taper(other) * layers.weights()[other])))
    };
    let edits = curves.iter().map(|curve| {
        let layers = layers_of(curve, measured);
        (curve, (0..well.rows()).map(|row| smoothed(values(curve), &layers, row)).collect())
    });
    emit_edits(job, &well, "smoothed", edits.collect(), None)
}

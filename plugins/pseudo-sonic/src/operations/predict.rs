//! `pseudo-sonic.predict`: a fitted model, applied to other wells.

use serde::Serialize;
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{DepthBasis, Input, Job, Kind, Operation};

use super::{WELL, apply, applying};
use crate::logs::Logs;
use crate::model::Model;

const MODEL: &str = "model";

const DESCRIPTION: &str = "\
Give depth as it was given to the fit: a model fitted below a --datum needs one here. Samples \
beyond the depths or resistivities of the fit are predicted too, and counted as extrapolated.";

pub(crate) fn declaration() -> Operation {
    applying("predict", "Predict a sonic from resistivity by a fitted model")
        .described(DESCRIPTION)
        .input(Input::new(Kind::Model, MODEL, "A model from pseudo-sonic.fit"))
        .figure("extrapolated", "", "Samples beyond the depths or resistivities of the fit")
        .figure("validation_rms", "us/ft", "The model's mean error in wells left out of its fit")
        .example(
            "The two wells that have no sonic",
            "DEMO-7.las DEMO-8.las --model model.json -o predicted",
        )
}

#[derive(Serialize)]
struct Trust {
    extrapolated: usize,
    validation_rms: Option<f64>,
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let (model, logs) = (Model::read(job, MODEL)?, Logs::of(job.well(WELL)?)?);
    if model.law.uses_depth() {
        check_depth_basis(job, model.depth_basis, logs.well.depth_basis()?)?;
    }
    let predicted = apply(job, logs, model.law)?;

    // The margin keeps rounding in a unit conversion from pushing the fit's own ends outside.
    let within = |(low, high): (f64, f64), value: f64| {
        value >= low * (1.0 - 1e-9) && value <= high * (1.0 + 1e-9)
    };
    let covered = |row: usize| {
        within(model.resistivity_range_ohm_m, logs.resistivity_ohm_m[row])
            && (within(model.depth_range_ft, logs.depth_ft[row]) || !model.law.uses_depth())
    };
    let extrapolated =
        (0..predicted.len()).filter(|&row| !predicted[row].is_nan() && !covered(row)).count();
    if extrapolated > 0 {
        job.warn(format!("{extrapolated} samples lie beyond the depths or resistivities that the model was fitted on"));
    }
    if model.wells.iter().any(|name| sondeo_sdk::model::same_well(name, logs.well.name())) {
        job.warn("this well was in the fit, so its scores may flatter the model");
    }
    job.report(&Trust { extrapolated, validation_rms: model.validation_rms })
}

fn check_depth_basis(job: &Job, fitted: DepthBasis, given: DepthBasis) -> Result<()> {
    match (fitted.datum, given.datum) {
        (true, false) => {
            Err(Error::new("the model was fitted on depth below a datum, and this well has none")
                .remedy("give --datum, as for the fit"))
        }
        (false, true) => Err(Error::new(
            "the model was fitted without a datum, so its constants do not hold below one",
        )
        .remedy("leave --datum out, or fit again with it")),
        _ => {
            if fitted.deviation && !given.deviation {
                job.warn("the model was fitted on vertical depth; unless this well is vertical, give --deviation");
            }
            Ok(())
        }
    }
}

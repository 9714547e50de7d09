//! How wells are spread into a low-frequency model, as the user asks for it.

use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Input, Job, Kind, Parameter, ParameterKind, VolumeInput};

use crate::layering::Layering;

pub(super) fn horizons_input(help: &str) -> Input {
    Input::new(Kind::Horizon, "horizons", help).several().optional()
}

pub(super) fn cut_parameter() -> Parameter {
    Parameter::new(
        ParameterKind::Range,
        "cut",
        "Hz",
        "The start model has all below the first frequency, and nothing above the second",
    )
    .default("10..15")
    .within(0.0, 500.0)
}

pub(super) fn cut_hz(job: &Job<'_>) -> Result<[f64; 2]> {
    job.numbers("cut").try_into().map_err(|_| Error::usage("--cut takes two frequencies"))
}

pub(super) fn layering(job: &Job<'_>, volume: &VolumeInput<'_>) -> Result<Layering> {
    let horizons = job
        .tables("horizons")
        .iter()
        .map(|table| volume.horizon(table))
        .collect::<Result<Vec<_>>>()?;
    Ok(Layering::new(&volume.outline().survey, &horizons))
}

//! The operations, and the steps that `transform` and `predict` share.

pub(crate) mod fit;
pub(crate) mod predict;
pub(crate) mod transform;

use serde::Serialize;
use sondeo_sdk::model::{Error, Family, Result};
use sondeo_sdk::{Input, Job, Operation, Output};

use crate::comparison::{self, CURVE_NAME, CURVE_UNIT};
use crate::law::Law;
use crate::logs::{Logs, RESISTIVITY, SONIC};
use crate::score::Score;

const WELL: &str = "well";

/// An operation that adds `DT_PS` to each well.
fn applying(name: &str, summary: &str) -> Operation {
    let well = Input::each_well(WELL, "Wells with a deep resistivity log");
    let operation = Operation::new(name, summary)
        .input(well.curve(RESISTIVITY, "ohm.m").optional_curve(SONIC, CURVE_UNIT).depth("ft"))
        .output(
            Output::curves(WELL, "The well, with the pseudo-sonic")
                .predicted_curve(CURVE_NAME, CURVE_UNIT),
        )
        .figure("samples", "", "Samples predicted");
    comparison::with_score_figures(operation)
}

#[derive(Serialize)]
struct Applied<'a> {
    well: &'a str,
    #[serde(flatten)]
    law: Law,
    samples: usize,
    #[serde(flatten)]
    score: &'a Option<Score>,
}

/// Emits the pseudo-sonic with its figures and plots, and returns it.
fn apply(job: &Job, logs: Logs<'_>, law: Law) -> Result<Vec<f64>> {
    let predicted = logs.predict(law);
    let samples = count_predicted(job, logs, &predicted)?;
    let score = logs.score(&predicted);
    job.report(&Applied { well: logs.well.name(), law, samples, score: &score })?;

    let curve = comparison::pseudo_sonic(law, predicted.clone());
    job.emit_plot(comparison::overlay(logs, &curve)?)?;
    match &score {
        Some(score) => {
            job.emit_plot(comparison::fit(&[logs], law))?;
            job.emit_plot(comparison::drift(logs, score)?)?;
        }
        None if logs.sonic_us_ft.is_empty() => {}
        None => job.warn(
            "the sonic and the resistivity share no interval, so the prediction is not scored",
        ),
    }
    job.emit_curves(WELL, &logs.well, &[curve])?;
    Ok(predicted)
}

/// Counts the predicted samples, and tells of those that are missing or unbelievable.
fn count_predicted(job: &Job, logs: Logs<'_>, predicted: &[f64]) -> Result<usize> {
    let present = |curve: &[f64]| curve.iter().filter(|value| !value.is_nan()).count();
    let (readings, samples) = (present(logs.resistivity_ohm_m), present(predicted));
    if samples == 0 {
        return Err(Error::new(
            "the law gives a slowness nowhere: it needs a positive depth and resistivity",
        )
        .remedy("check the constants, --datum and --depth"));
    }
    if samples < readings {
        let lost = readings - samples;
        job.warn(format!("{lost} of {readings} readings give no {CURVE_NAME}: depth, resistivity or the result is not positive"));
    }
    if let Some(sonic) = Family::named(SONIC) {
        let unlike_rock = sonic.count_implausible(predicted, CURVE_UNIT);
        if unlike_rock > 0 {
            job.warn(format!(
                "{unlike_rock} of {samples} {CURVE_NAME} values are faster or slower than any rock"
            ));
        }
    }
    Ok(samples)
}

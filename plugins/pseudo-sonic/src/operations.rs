//! The operations, and the steps that `transform` and `predict` share.

pub(crate) mod compare;
pub(crate) mod fit;
pub(crate) mod predict;
pub(crate) mod transform;

use serde_json::json;
use sondeo_sdk::model::{Curve, Error, Family, Result};
use sondeo_sdk::{Input, Job, Operation, Output, Parameter};

use crate::check_shots;
use crate::comparison::{self, CURVE_NAME, CURVE_UNIT};
use crate::logs::{Logs, RESISTIVITY, SONIC};

const WELL: &str = "well";
/// Check-shots that scale an interval by more than this, either way, are more likely wrong than the law.
const MAX_PLAUSIBLE_FACTOR: f64 = 1.5;

fn well_input() -> Input {
    let well = Input::each_well(WELL, "Wells with a deep resistivity log");
    well.curve(RESISTIVITY, "ohm.m").optional_curve(SONIC, CURVE_UNIT).depth("ft").check_shots()
}

fn well_output() -> Output {
    Output::curves(WELL, "The well, with the pseudo-sonic").predicted_curve(CURVE_NAME, CURVE_UNIT)
}

/// Adds the parameter and figures that every operation which writes `DT_PS` has.
fn applying(operation: Operation) -> Operation {
    let spacing = Parameter::number(
        "shot-spacing",
        "m",
        "With --checkshots: the shortest interval that gets a factor of its own",
    );
    comparison::with_score_figures(
        operation.parameter(spacing.default("45").within(0.0, 1e5)).figure(
            "samples",
            "",
            "Samples predicted",
        ),
    )
    .figure("calibrated", "", "Intervals scaled to the time between their check-shots")
}

/// Scales a prediction to the well's check-shots, if it has any, and says whether it did.
fn calibrate(job: &Job, logs: Logs<'_>, predicted: &mut [f64]) -> Result<bool> {
    let shots = logs.well.check_shots();
    if shots.is_empty() {
        return Ok(false);
    }
    let spacing_ft = job.number("shot-spacing")? / 0.3048;
    let intervals = check_shots::intervals(
        logs.measured_depth_ft,
        logs.depth_ft,
        predicted,
        &shots,
        spacing_ft,
    );
    predicted
        .iter_mut()
        .zip(check_shots::factors(&intervals, logs.measured_depth_ft))
        .for_each(|(slowness, factor)| *slowness *= factor);
    let suspect = intervals
        .iter()
        .filter(|interval| interval.factor.ln().abs() > MAX_PLAUSIBLE_FACTOR.ln())
        .count();
    if intervals.is_empty() {
        job.warn("no two check-shots have the log between them, so it is not calibrated");
    } else if suspect > 0 {
        job.warn(format!("{suspect} of {} intervals are scaled by more than half: the law does not suit the rock there, or the shots are wrong", intervals.len()));
    }
    job.report(&json!({"calibrated": intervals.len()})).map(|()| !intervals.is_empty())
}

/// Calibrates a prediction in µs/ft, and emits it with its figures, its plots and the curves that `extra_curves`
/// derives.
fn apply(
    job: &Job,
    logs: Logs<'_>,
    method: &str,
    mut predicted: Vec<f64>,
    extra_curves: impl FnOnce(&[f64]) -> Vec<Curve>,
) -> Result<()> {
    let method = format!(
        "{method}{}",
        if calibrate(job, logs, &mut predicted)? { ", scaled to check-shots" } else { "" }
    );
    job.report(
        &json!({"well": logs.well.name(), "samples": count_predicted(job, logs, &predicted)?}),
    )?;
    let (drift, extra_curves) = (logs.drift(&predicted), extra_curves(&predicted));
    let curves = [vec![comparison::pseudo_sonic(&method, predicted)], extra_curves].concat();
    job.emit_plot(comparison::overlay(logs, "pseudo-sonic", &curves)?)?;
    match &drift {
        Some(drift) => {
            job.report(&drift.figures())?;
            job.emit_plot(comparison::drift(logs.well, drift)?)?;
        }
        None if logs.sonic_us_ft.is_empty() => {}
        None => job.warn(
            "the sonic and the resistivity share no interval, so the prediction is not scored",
        ),
    }
    let curves = curves.into_iter().map(|curve| logs.well.computed_from(curve, &[RESISTIVITY]));
    job.emit_curves(WELL, &logs.well, &curves.collect::<Vec<_>>())
}

/// Counts the predicted samples, and warns of missing or implausible ones. It fails if there are none.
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

//! `synthesis.predict`: a trained model, applied to other wells.

use serde::Serialize;
use sondeo_sdk::model::plot::{LineStyle, Track};
use sondeo_sdk::model::{Curve, Error, Result};
use sondeo_sdk::{Input, Job, Kind, Operation, Output, Parameter, ParameterKind, Score};

use super::plots::{self, Synthetic};
use crate::channel::{Channel, values};
use crate::logs::Logs;
use crate::model::{Model, Target};
use crate::monitor::threaded;
use crate::score::{with_angle, with_score_figures};
use crate::study::report_matches;
use crate::zones::{ZONE, respell};

const WELL: &str = "well";
const MODEL: &str = "model";
/// Steps that differ by more than this ratio give a window another length.
const MAX_STEP_RATIO: f64 = 1.25;

const DESCRIPTION: &str = "\
For each target it writes TARGET_SYN; TARGET_P10 and TARGET_P90, the low and high edges of a band \
that held four samples in five in the wells left out of training; and TARGET_SYN_FLAG, which is 1 \
where an input is impossible or lies outside its range in training, or the zone is new. The band \
does not hold there. A row that lacks an input stays null. Where the well has the target, the \
prediction is scored against it.";

pub(crate) fn declaration() -> Operation {
    let fill = "Keep the measured curve in TARGET_SYN, and predict only where it has no readings";
    let operation = Operation::new("predict", "Predict curves and their bands by a trained model")
        .described(DESCRIPTION)
        .input(Input::each_well(WELL, "Wells that have the model's inputs").all_curves())
        .input(Input::new(Kind::Model, MODEL, "A model from synthesis.train"))
        .parameter(Parameter::new(ParameterKind::Switch, "fill-gaps", "", fill))
        .output(Output::curves(
            WELL,
            "The well with TARGET_SYN, TARGET_P10, TARGET_P90 and TARGET_SYN_FLAG",
        ))
        .figure("predicted", "", "Rows that were predicted")
        .figure("flagged", "", "Rows whose inputs lie outside what was trained on")
        .figure("validation_rmse", "", "The model's mean error on rows left out of its training")
        .figure("coverage", "%", "Measured samples between P10 and P90");
    with_score_figures(operation)
        .example(
            "The two wells that have no sonic",
            "DEMO-7.las DEMO-8.las --model synthesis.json -o synthetic",
        )
        .example(
            "The gap in a sonic",
            "DEMO-2.las --model synthesis.json --fill-gaps -o gapless.las",
        )
}

#[derive(Serialize)]
struct TargetRow<'a> {
    target: &'a str,
    unit: &'a str,
    predicted: usize,
    flagged: usize,
    validation_rmse: f64,
    #[serde(flatten)]
    scored: Option<Scored>,
}

#[derive(Serialize)]
struct Scored {
    #[serde(flatten, serialize_with = "with_angle")]
    score: Score,
    coverage: f64,
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let (model, well) = (Model::read(job, MODEL)?, job.well(WELL)?);
    let targets: Vec<Channel> = model.targets.iter().map(|target| target.channel.clone()).collect();
    let mut logs = Logs::read(job, &well, (&model.inputs, &targets), model.zoning.as_ref())?
        .map_err(|shortfall| {
            Error::new(format!("the model lacks an input: {}", shortfall.cause()))
                .remedy(shortfall.advice().unwrap_or_default())
        })?;
    respell(&mut logs.zones, &model.fitted.zones);
    if logs.rows.is_empty() {
        let names: Vec<&str> = logs.input_curves.iter().map(|curve| curve.name.as_str()).collect();
        let cause = format!("no row of {} has all of {}", logs.name, names.join(", "));
        return Err(Error::new(cause).remedy("train a model with fewer inputs"));
    }
    let predictions = threaded(job, || Ok(model.predict(&logs)))?;
    let flags = flags(job, &model, &logs);
    let was_trained_on = model.wells.iter().any(|name| well.id().answers_to(name));
    let (mut curves, mut tracks, mut rows) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (target, predicted)) in model.targets.iter().zip(&predictions).enumerate() {
        let Target { channel, band, validation_rmse, .. } = target;
        let (measured, observed) = (logs.target_curves[index].as_ref(), &logs.targets[index]);
        let kept = measured.filter(|_| job.switch("fill-gaps")).map_or(&[][..], values);
        let in_gaps = |mut all: Vec<f64>| {
            all.iter_mut()
                .zip(kept)
                .filter(|(_, kept)| !kept.is_nan())
                .for_each(|(value, _)| *value = f64::NAN);
            all
        };
        let mut possible = in_gaps(logs.spread(predicted.iter().copied()));
        let mut target_flags = in_gaps(flags.clone());
        null_impossible(job, channel, &mut possible, &mut target_flags);
        let mut synthetic = Synthetic::new(channel, &possible, band);
        let flag = Curve::numeric(channel.mnemonic("SYN_FLAG"), "", target_flags)
            .described("1 where the inputs lie outside what the model was trained on");
        let score = Score::of(observed, predicted);
        rows.push(TargetRow {
            target: &channel.name,
            unit: channel.error_unit(),
            predicted: synthetic.curve.summary().non_null,
            flagged: flag.summary().sum as usize,
            validation_rmse: *validation_rmse,
            scored: logs
                .target_curves
                .iter()
                .any(Option::is_some)
                .then(|| Scored { score, coverage: band.coverage(observed, predicted) }),
        });
        warn(job, target, score, was_trained_on);
        tracks.push(synthetic.track(measured));
        if let Some(measured) = measured.filter(|_| job.switch("fill-gaps")) {
            let filled = values(&synthetic.curve)
                .iter()
                .zip(kept)
                .map(|(&new, &reading)| if reading.is_nan() { new } else { reading });
            let description =
                format!("{} as measured, with synthetic values in its gaps", measured.name);
            synthetic.curve =
                synthetic.curve.with_numbers(filled.collect()).described(description).predicted();
        }
        let of_target = [synthetic.curve].into_iter().chain(synthetic.band).chain([flag]);
        curves.extend(of_target.map(|curve| curve.computed_from(&logs.input_curves)));
    }
    let mut flagged = Track::of([Curve::numeric("OUTSIDE", "", flags)]);
    flagged.lines[0].style = Some(LineStyle::Flag);
    tracks.push(flagged);
    job.emit_plot(plots::overlay(&well, (&logs, &model.inputs), "synthetic logs", tracks)?)?;
    job.report_records("targets", &rows)?;
    report_matches(job, std::slice::from_ref(&logs), &model.inputs, &targets)?;
    job.emit_curves(WELL, &well, &curves)
}

fn null_impossible(job: &Job, target: &Channel, predicted: &mut [f64], flags: &mut [f64]) {
    let ((least, most), mut count) = (target.limits(), 0);
    let values: Vec<f64> =
        predicted.iter().map(|&value| target.to_curve_unit(value).clamp(least, most)).collect();
    for ((value, flag), is_impossible) in
        predicted.iter_mut().zip(flags).zip(target.impossible(&values))
    {
        if is_impossible {
            (*value, *flag) = (f64::NAN, 1.0);
            count += 1;
        }
    }
    if count > 0 {
        job.warn(format!(
            "{count} predictions of {} are impossible, so they are null and flagged",
            target.name
        ));
    }
}

/// The range flag of every row of the well's file. It warns of what is flagged, and why.
fn flags(job: &Job, model: &Model, logs: &Logs) -> Vec<f64> {
    let (fitted, zone) = (&model.fitted, model.inputs.len());
    let mut counts = vec![0; zone + 1];
    let mut flags = logs.spread((0..logs.rows.len()).map(|row| {
        let is_new_zone = logs.zones.get(row).is_some_and(|name| !fitted.zones.contains(name));
        let outside = fitted.outside(logs, row).chain(is_new_zone.then_some(zone));
        f64::from(outside.inspect(|&input| counts[input] += 1).count() > 0)
    }));
    let names = model.inputs.iter().map(|input| input.name.as_str()).chain([ZONE]);
    let causes: Vec<String> = names
        .zip(counts)
        .filter(|(_, count)| *count > 0)
        .map(|(name, count)| format!("{name} in {count}"))
        .collect();
    if !causes.is_empty() {
        job.warn(format!(
            "inputs lie outside what was trained on, where the band does not hold: {} of {} rows",
            causes.join(", "),
            logs.rows.len()
        ));
    }
    let impossible = flags.iter_mut().zip(&logs.impossible).filter(|(_, is)| **is);
    let count = impossible.map(|(flag, _)| *flag = 1.0).count();
    if count > 0 {
        job.warn(format!("{count} rows have an impossible input, and are flagged; spikes are bridged, and longer runs stay null"));
    }
    let ratio = logs.step_m / model.step_m;
    if fitted.layout.window > 1 && ratio.max(1.0 / ratio) > MAX_STEP_RATIO {
        job.warn(format!("the model's window counts rows {:.3} m apart, and these are {:.3} m apart; use logs.resample first", model.step_m, logs.step_m));
    }
    flags
}

fn warn(job: &Job, target: &Target, score: Score, was_trained_on: bool) {
    let name = &target.channel.name;

    if was_trained_on && score.samples > 0 {
        job.warn(format!("the model was trained on this well, so the scores of {name} flatter it"));
    }
    if !was_trained_on && !target.validated_by_wells {
        job.warn(format!(
            "the band of {name} was set within one well, and is likely too narrow in another"
        ));
    }
    if job.switch("fill-gaps") && score.samples == 0 {
        job.warn(format!(
            "there is no measured {name} beside the inputs, so all of it is predicted"
        ));
    }
}

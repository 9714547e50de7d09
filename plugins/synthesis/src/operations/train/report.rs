//! The figures and warnings of a training.

use serde::Serialize;
use sondeo_sdk::model::Result;
use sondeo_sdk::{Job, Operation, Score};

use crate::model::Model;
use crate::recipe::Recipe;
use crate::score::{mean_of, with_angle, with_score_figures};
use crate::study::Study;
use crate::validation::Validation;

/// A well is named in a warning if its RMSE is over this multiple of the other wells' mean.
const OUTLIER_RATIO: f64 = 1.75;
/// With fewer blind wells than this, their errors say little about a new well.
const FEW_WELLS: usize = 3;
const POOR_COVERAGE: f64 = 70.0;

#[derive(Serialize)]
struct Report<'a> {
    method: &'a str,
    inputs: String,
    validation_rmse: f64,
    linear_rmse: f64,
    coverage: f64,
    targets: Vec<TargetRow<'a>>,
    wells: Vec<WellRow<'a>>,
    methods: Vec<MethodRow<'a>>,
    importance: Vec<InputRow<'a>>,
}

#[derive(Serialize)]
struct TargetRow<'a> {
    target: &'a str,
    unit: &'a str,
    left_out: &'a str,
    validation_rmse: f64,
    linear_rmse: f64,
    coverage: f64,
    half_width: f64,
    training_rmse: f64,
    training_correlation: f64,
}

#[derive(Serialize)]
struct WellRow<'a> {
    well: &'a str,
    target: &'a str,
    #[serde(flatten, serialize_with = "with_angle")]
    score: Score,
    coverage: f64,
    linear_rmse: f64,
}

#[derive(Serialize)]
struct MethodRow<'a> {
    method: &'a str,
    target: &'a str,
    validation_rmse: f64,
    share: f64,
}

#[derive(Serialize)]
struct InputRow<'a> {
    input: &'a str,
    target: &'a str,
    importance: f64,
}

pub(super) fn with_figures(operation: Operation) -> Operation {
    with_score_figures(operation)
        .figure("validation_rmse", "", "Mean over wells of the rmse when that well is left out; of targets in one unit, the root of its mean square")
        .figure("linear_rmse", "", "The same for a linear fit to the same inputs")
        .figure("coverage", "%", "Left-out samples between P10 and P90, by a band set on the other wells; 80 is ideal")
        .figure("half_width", "", "Half the band's mean width")
        .figure("training_rmse", "", "Mean over wells of the error on the model's own rows, which flatters it")
        .figure("training_correlation", "", "Likewise the correlation")
        .figure("share", "", "A method's weight in the blend")
        .figure("importance", "", "The rise in validation_rmse when an input is shuffled")
}

/// The percentage of all blind samples that lie within the band.
fn coverage(wells: &[WellRow<'_>]) -> f64 {
    let covered: f64 = wells.iter().map(|row| row.coverage * row.score.samples as f64).sum();
    covered / wells.iter().map(|row| row.score.samples as f64).sum::<f64>()
}

pub(super) fn emit(
    job: &Job,
    (study, recipe): (&Study, &Recipe),
    model: &Model,
    validations: &[Validation<'_>],
    baselines: &[Validation<'_>],
) -> Result<()> {
    let (mut targets, mut wells, mut methods, mut importance) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let fits: Vec<_> = study.wells.iter().map(|logs| model.predict(logs)).collect();
    for (index, ((trained, validation), baseline)) in
        model.targets.iter().zip(validations).zip(baselines).enumerate()
    {
        let (target, first) = (trained.channel.name.as_str(), wells.len());
        wells.extend(validation.predictions.iter().map(|blind| {
            let linear =
                baseline.predictions.iter().find(|other| std::ptr::eq(other.part, blind.part));
            WellRow {
                well: &blind.part.name,
                target,
                score: blind.score(),
                coverage: validation.band(Some(blind)).coverage(&blind.measured, &blind.predicted),
                linear_rmse: linear.map_or(f64::NAN, |linear| linear.score().rmse),
            }
        }));
        let training = study
            .wells
            .iter()
            .zip(&fits)
            .map(|(logs, fit)| Score::of(&logs.targets[index], &fit[index]));
        let training: Vec<Score> = training.collect();
        let predictions = validation.predictions.iter().flat_map(|blind| &blind.predicted);
        let row = TargetRow {
            target,
            unit: trained.channel.error_unit(),
            left_out: if trained.validated_by_wells { "wells" } else { "blocks" },
            validation_rmse: trained.validation_rmse,
            linear_rmse: baseline.rmse(),
            coverage: coverage(&wells[first..]),
            half_width: mean_of(predictions.map(|&value| trained.band.half_width(value))),
            training_rmse: study.by_well.validation_rmse(&training),
            training_correlation: study
                .by_well
                .mean_over_wells(training.iter().map(|score| score.correlation)),
        };
        warn(job, &row, &wells[first..], validation.by_well.well_count());
        targets.push(row);
        methods.extend(recipe.methods.iter().enumerate().map(|(index, method)| MethodRow {
            method: method.name(),
            target,
            validation_rmse: validation.rmse_of_method(index),
            share: validation.shares[index],
        }));
        let inputs = study.input_names().into_iter().enumerate();
        let mut inputs: Vec<_> = inputs
            .map(|(index, input)| InputRow {
                input,
                target,
                importance: validation.importance(index),
            })
            .collect();
        inputs.sort_by(|a, b| b.importance.total_cmp(&a.importance));
        importance.extend(inputs);
    }
    job.report(&Report {
        method: job.text("method")?,
        inputs: study.input_names().join(","),
        validation_rmse: study.combined(targets.iter().map(|row| row.validation_rmse)),
        linear_rmse: study.combined(targets.iter().map(|row| row.linear_rmse)),
        coverage: coverage(&wells),
        targets,
        wells,
        methods,
        importance,
    })
}

fn warn(job: &Job, row: &TargetRow<'_>, wells: &[WellRow<'_>], well_count: usize) {
    let target = row.target;
    if row.left_out == "blocks" {
        job.warn(format!("only one well has {target}, so blocks of it are left out; in another well, expect larger errors than the scores and the band say"));
    } else if well_count < FEW_WELLS {
        job.warn(format!(
            "only {well_count} wells have {target}, so the scores and the band are rough"
        ));
    }
    if row.coverage < POOR_COVERAGE {
        job.warn(format!("the band of {target} held only {:.0}% of left-out samples: the wells differ too much to vouch for one another", row.coverage));
    }
    if row.validation_rmse > 1.02 * row.linear_rmse {
        job.warn(format!(
            "on left-out rows, a plain linear fit predicts {target} better than this model"
        ));
    }
    let total: f64 = wells.iter().map(|well| well.score.rmse).sum();
    for well in wells.iter().filter(|_| well_count > FEW_WELLS && row.left_out == "wells") {
        let ratio = well.score.rmse * (wells.len() - 1) as f64 / (total - well.score.rmse);
        if ratio > OUTLIER_RATIO {
            job.warn(format!("the error of {target} in {} is {ratio:.1} times that in the others; check its logs and their depths", well.well));
        }
    }
}

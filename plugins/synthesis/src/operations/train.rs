//! `synthesis.train`: a model from wells that have the target, and how far to trust it.

mod report;

use sondeo_numerics::percentile;
use sondeo_sdk::model::Result;
use sondeo_sdk::model::plot::Axis;
use sondeo_sdk::{Job, Kind, Operation, Output};

use super::plots::{self, Synthetic};
use crate::fit::Fitted;
use crate::folds::{all_rows, folds};
use crate::model::{self, Model, Target};
use crate::monitor::{Monitor, Task, threaded};
use crate::recipe::{self, Recipe};
use crate::study::{self, Study};
use crate::validation::{Validation, validate};

const MODEL: &str = "model";

const DESCRIPTION: &str = "\
Each well is left out in turn and predicted from the others, with scaling and selection done anew; \
where only one well has a target, five separated blocks of it are. validation_rmse is the error to \
expect in a new well of the same field, and the same errors set the band from P10 to P90. The model \
is then trained on all the wells. Inputs are matched by family and unit; DEPTH is the index, and \
ZONE the zone from --tops. Resistivity and permeability are learnt and scored by their logarithm.";

pub(crate) fn declaration() -> Operation {
    let operation = study::declared(
        "train",
        "Learn curves from wells that have them, with wells left out to score it",
    )
    .described(DESCRIPTION)
    .parameters(recipe::parameters())
    .parameters(recipe::shared_parameters())
    .output(Output::new(Kind::Model, MODEL, "The model, for synthesis.predict"));
    report::with_figures(operation)
        .example("A sonic, by the best of the methods", "DEMO-1.las DEMO-2.las DEMO-5.las --target DTC --inputs GR,RDEP,RHOB,NPHI,DEPTH -o synthesis.json")
        .example(
            "Density by Mata's network, on inputs chosen stepwise",
            "DEMO-1.las DEMO-2.las --target RHOB --inputs GR,RDEP,SP --stepwise --window 5 --method mlp --trainer annealing --cycles 2 -o density.json",
        )
        .example("From volumes, on the wells that inversion.sample wrote", "sampled --target RHOB --inputs ZP,VPVS --method linear -o from-seismic.json")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let study = Study::read(job)?;
    let recipe = Recipe::of_training(job, &study)?;
    let folds = folds(&study, job.number("folds")? as usize);
    let monitor = Monitor::new(job, (folds.len() + 1) * recipe.methods.len() + folds.len());
    let task = monitor.task("on all rows");
    threaded(job, || {
        let fit_all = || Ok(Fitted::of(&study, &recipe, &all_rows(&study), &task)?.0);
        let validated = || {
            let validations = validate(&study, &recipe, &folds, &monitor, true)?;
            Ok((validations, validate(&study, &Recipe::baseline(), &folds, &monitor, false)?))
        };
        let (validated, fitted): (Result<_>, Result<_>) = rayon::join(validated, fit_all);
        let (validations, baselines) = validated?;
        let model = model(&study, fitted?, &validations);
        emit_plots(job, &study, &model, &validations, &task)?;
        report::emit(job, (&study, &recipe), &model, &validations, &baselines)?;
        job.emit_model(MODEL, &model)
    })
}

/// Assembles the model to be saved, keeping only the methods that have a weight in some blend.
fn model(study: &Study, mut fitted: Fitted, validations: &[Validation<'_>]) -> Model {
    let is_used =
        |method: &usize| validations.iter().any(|validation| validation.shares[*method] > 0.0);
    let used: Vec<usize> = (0..fitted.members.len()).filter(is_used).collect();
    let members =
        fitted.members.into_iter().enumerate().filter(|(method, _)| used.contains(method));
    fitted.members = members.map(|(_, member)| member).collect();
    let target = |(target, validation): (usize, &Validation<'_>)| Target {
        channel: study.targets[target].clone(),
        shares: used.iter().map(|&method| validation.shares[method]).collect(),
        band: validation.band(None),
        validation_rmse: validation.rmse(),
        validated_by_wells: study.wells_with(target).len() > 1,
    };
    Model {
        version: model::VERSION,
        inputs: study.inputs.clone(),
        targets: validations.iter().enumerate().map(target).collect(),
        zoning: study.zoning.clone(),
        wells: study.wells.iter().map(|logs| logs.name.clone()).collect(),
        step_m: percentile(study.wells.iter().map(|logs| logs.step_m), 50.0),
        step_ms: study
            .wells
            .iter()
            .map(|logs| logs.step_ms)
            .reduce(|a, b| a.filter(|_| a == b))
            .flatten(),
        fitted,
    }
}

fn emit_plots(
    job: &Job,
    study: &Study,
    model: &Model,
    validations: &[Validation<'_>],
    task: &Task<'_>,
) -> Result<()> {
    for (well, logs) in study.wells.iter().enumerate() {
        let mut tracks = Vec::new();
        for ((target, validation), measured) in
            model.targets.iter().zip(validations).zip(&logs.target_curves)
        {
            let mut predicted = vec![f64::NAN; logs.rows.len()];
            for blind in validation.predictions.iter().filter(|blind| blind.part.well == well) {
                blind
                    .rows
                    .iter()
                    .zip(&blind.predicted)
                    .for_each(|(&row, &value)| predicted[row] = value);
            }
            let synthetic = Synthetic::new(&target.channel, &logs.spread(predicted), &target.band);
            tracks
                .extend(synthetic.curve.has_readings().then(|| synthetic.track(measured.as_ref())));
        }
        let subject = "predicted while left out";
        job.emit_plot(plots::overlay(
            &study.well_input(job, well),
            (logs, &study.inputs),
            subject,
            tracks,
        )?)?;
    }
    for (target, validation) in study.targets.iter().zip(validations) {
        let pairs = validation.predictions.iter().map(|blind| {
            (blind.part.name.clone(), blind.measured.clone(), blind.predicted.clone())
        });
        let title = format!("{}, predicted while left out", target.name);
        job.emit_plot(plots::agreement(
            title,
            (&target.name, target.error_unit()),
            pairs.collect(),
        ))?;
    }
    for (method, losses) in task.histories() {
        let lines = [
            ("training", losses.iter().map(|loss| loss.training).collect()),
            ("held back", losses.iter().map(|loss| loss.held_back).collect()),
        ];
        let axes =
            [Axis::linear("epoch or iteration"), Axis::logarithmic("mean squared error, scaled")];
        job.emit_plot(plots::by_count("loss", format!("The loss of {method}"), axes, lines))?;
    }
    let steps = &model.fitted.selection;
    if !steps.is_empty() {
        let kept = steps.iter().filter(|step| step.kept).count();
        let lines = [
            ("training", steps.iter().map(|step| step.training_rmse).collect()),
            ("validation", steps.iter().map(|step| step.validation_rmse).collect()),
        ];
        let axes = [Axis::linear("inputs"), Axis::linear("RMSE")];
        job.emit_plot(plots::by_count(
            "stepwise",
            format!("Stepwise selection keeps the first {kept}"),
            axes,
            lines,
        ))?;
        job.report_records("stepwise", steps)?;
    }
    Ok(())
}

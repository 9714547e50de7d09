//! `synthesis.sweep`: configurations ranked by their error in left-out wells.

use rayon::prelude::*;
use serde::Serialize;
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Job, Kind, Operation, Output, Parameter, ParameterKind, Score};

use crate::columns::Scaling;
use crate::folds::folds;
use crate::monitor::{Monitor, threaded};
use crate::recipe::{self, MAX_LAYER_UNITS, MAX_WINDOW, METHODS, Recipe, integer};
use crate::score::{angle_deg, mean_of};
use crate::study::{self, Study};
use crate::validation::{Validation, validate};

const RANKING: &str = "ranking";

const DESCRIPTION: &str = "\
Validates every combination as synthesis.train does, on the same rows and the same left-out wells. \
To train a row, add its flags to those that the two operations share. The winner is picked on the wells that score it, so its \
error is optimistic: among close rivals, take the simplest. Several targets are ranked together, \
each error in that target's standard deviations.";

pub(crate) fn declaration() -> Operation {
    let texts = |name, help| Parameter::new(ParameterKind::Text, name, "", help).list().optional();
    study::declared("sweep", "Rank methods and settings by their error in left-out wells")
        .described(DESCRIPTION)
        .parameter(Parameter::choice("methods", &METHODS, "The methods to try").list().default("linear,mlp,pnn"))
        .parameter(integer("windows", "The lengths of the convolutional operator", (1.0, MAX_WINDOW)).list().default("1,5"))
        .parameter(Parameter::choice("selection", &["all", "stepwise"], "Whether to take all inputs, or choose and transform them").list().default("all,stepwise"))
        .parameter(Parameter::choice("trainer", &["adam", "annealing"], "For mlp").default("adam"))
        .parameter(texts("layers", "For mlp, the hidden layers to try, as in 16,64x32"))
        .parameter(integer("iterations", "For pnn, the counts of conjugate-gradient iterations to try", (0.0, 1e5)).list().default("20"))
        .parameter(texts("drop", "Inputs to try doing without, one at a time"))
        .parameters(recipe::shared_parameters())
        .output(Output::new(Kind::Table, RANKING, "A row for each configuration and target, the best first"))
        .figure("validation_rmse", "", "Mean over wells of the error when that well is left out")
        .figure("worst_rmse", "", "The error in the worst of those wells")
        .figure("correlation", "", "Mean over those wells")
        .figure("angle", "deg", "Mean over those wells of the crossplot's angle: 45 is ideal")
        .example(
            "Two methods, with and without a window and the density",
            "DEMO-1.las DEMO-2.las DEMO-4.las --methods linear,mlp --layers 8 --selection all --drop RHOB -o sweep.csv",
        )
}

#[derive(Serialize)]
struct Row<'a> {
    flags: &'a str,
    target: &'a str,
    rank: usize,
    #[serde(flatten)]
    figures: Figures,
}

/// The blind-well figures of one configuration for one target.
#[derive(Clone, Copy, Serialize)]
struct Figures {
    validation_rmse: f64,
    worst_rmse: f64,
    correlation: f64,
    angle: f64,
}

fn layers(typed: &str) -> Result<Vec<usize>> {
    let units =
        |word: &str| word.trim().parse().ok().filter(|units| (1..=MAX_LAYER_UNITS).contains(units));
    typed.split(['x', 'X']).map(units).collect::<Option<_>>().ok_or_else(|| {
        Error::usage(format!("`{typed}` is not a list of layers of 1 to {MAX_LAYER_UNITS} units"))
            .remedy("write --layers like 16,64x32")
    })
}

/// Each method with each of its own settings, and the flags that say so.
fn methods(job: &Job, study: &Study) -> Result<Vec<(String, Recipe)>> {
    let mut all = Vec::new();
    for name in job.texts("methods") {
        let mut add = |flags: String, layers: &[usize], iterations| {
            let recipe = Recipe::shared(job, study, recipe::methods(job, name, layers, iterations));
            recipe.map(|recipe| all.push((format!("--method {name}{flags}"), recipe)))
        };
        let trainer = if job.text("trainer")? == "adam" { "" } else { " --trainer annealing" };
        match (name, &job.texts("layers")[..]) {
            ("mlp", []) => add(trainer.to_owned(), &[], None)?,
            ("mlp", hidden) => hidden.iter().try_for_each(|typed| {
                add(
                    format!("{trainer} --layers {}", typed.replace(['x', 'X'], ",")),
                    &layers(typed)?,
                    None,
                )
            })?,
            ("pnn", _) => job.numbers("iterations").iter().try_for_each(|&count| {
                add(format!(" --iterations {count}"), &[], Some(count as usize))
            })?,
            _ => add(String::new(), &[], None)?,
        }
    }
    Ok(all)
}

fn configurations(job: &Job, study: &Study) -> Result<Vec<(String, Recipe)>> {
    let mut drops = vec![(String::new(), None)];
    for name in job.texts("drop") {
        let (input, mut rest) = (study.input_named("drop", name)?, study.input_names());
        rest.remove(input);
        if rest.is_empty() {
            return Err(Error::usage(format!("without {name} there is no input"))
                .remedy("leave --drop out"));
        }
        drops.push((format!(" --inputs {}", rest.join(",")), Some(input)));
    }
    let mut all = Vec::new();
    for (flags, recipe) in methods(job, study)? {
        for &window in job.numbers("windows") {
            for stepwise in job.texts("selection").into_iter().map(|word| word == "stepwise") {
                all.extend(drops.iter().map(|(inputs, dropped)| {
                    let flags = format!(
                        "{flags} --window {window}{}{inputs}",
                        if stepwise { " --stepwise" } else { "" }
                    );
                    (
                        flags,
                        Recipe {
                            window: window as usize,
                            stepwise,
                            dropped: *dropped,
                            ..recipe.clone()
                        },
                    )
                }));
            }
        }
    }
    Ok(all)
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let study = Study::read(job)?;
    let configurations = configurations(job, &study)?;
    let folds = folds(&study, job.number("folds")? as usize);
    let fits: usize =
        configurations.iter().map(|(_, recipe)| recipe.methods.len() * folds.len()).sum();
    let monitor = Monitor::new(job, fits);
    let summarise = |validation: &Validation<'_>| {
        let scores: Vec<Score> = validation.predictions.iter().map(|blind| blind.score()).collect();
        Figures {
            validation_rmse: validation.rmse(),
            worst_rmse: scores.iter().map(|score| score.rmse).fold(f64::NAN, f64::max),
            correlation: validation
                .by_well
                .mean_over_wells(scores.iter().map(|score| score.correlation)),
            angle: validation.by_well.mean_over_wells(scores.iter().map(angle_deg)),
        }
    };
    let mut results = threaded(job, || {
        let results = configurations.par_iter().map(|(flags, recipe)| {
            let validations = validate(&study, recipe, &folds, &monitor, false)?;
            Ok((flags.as_str(), validations.iter().map(summarise).collect::<Vec<_>>()))
        });
        results.collect::<Result<Vec<_>>>()
    })?;
    let spread = |target: usize| {
        Scaling::of(study.wells.iter().flat_map(|logs| logs.targets[target].clone())).deviation
    };
    let spreads: Vec<f64> = (0..study.targets.len()).map(spread).collect();
    let error = |targets: &[Figures]| {
        mean_of(
            targets.iter().zip(&spreads).map(|(figures, spread)| figures.validation_rmse / spread),
        )
    };
    results.sort_by(|a, b| error(&a.1).total_cmp(&error(&b.1)));
    let mut rows = Vec::new();
    for (rank, (flags, targets)) in (1..).zip(&results) {
        let targets = study.targets.iter().zip(targets);
        rows.extend(targets.map(|(target, &figures)| Row {
            flags,
            target: &target.name,
            rank,
            figures,
        }));
    }
    for (index, target) in study.targets.iter().enumerate() {
        if study.wells_with(index).len() == 1 {
            job.warn(format!("only one well has {}, so blocks of it are left out", target.name));
        }
    }
    job.report(&serde_json::json!({ "inputs": study.input_names().join(",") }))?;
    let best = rows.iter().filter(|row| row.rank == 1).map(|row| row.figures.validation_rmse);
    job.report_validation_rmse(study.combined(best))?;
    job.emit_records(RANKING, &rows)
}

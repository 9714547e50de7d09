//! `pseudo-sonic.fit`: laws for a field, from the wells that have a sonic.

mod choices;
mod report;

use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Input, Job, Kind, Operation, Output};

use self::report::FitReport;
use crate::comparison::{self, CURVE_UNIT};
use crate::field::Field;
use crate::logs::{Logs, RESISTIVITY, SONIC};
use crate::model::{self, Model};
use crate::uncertainty::BlindErrors;
use crate::validation::ModelSelection;
use crate::zones::ROOT_ZONE;

const WELLS: &str = "wells";
const MODEL: &str = "model";

const DESCRIPTION: &str = "\
Whatever is left at auto is chosen by the error in wells left out of the fit: the law, the zones that \
get a law of their own, a cap on resistivity that blunts hydrocarbons, and whether the wells' constants \
are pooled or mapped. Every sample with a positive depth, resistivity and sonic is scored, whichever \
are fitted. One well cannot be validated, and gets Faust's law. The figure rms is measured on the \
samples of the fit, and flatters it. Urbina's (2001) method is \
--law faust --zonation none --cap none --coefficients mapped.";

pub(crate) fn declaration() -> Operation {
    let wells = Input::all_wells(WELLS, "Wells with a sonic and a deep resistivity log");
    let operation =
        Operation::new("fit", "Fit a field's pseudo-sonic laws to wells that have a sonic")
            .described(DESCRIPTION)
            .input(
                wells.curve(RESISTIVITY, "ohm.m").curve(SONIC, CURVE_UNIT).depth("ft").positions(),
            )
            .parameters(choices::parameters())
            .output(Output::new(Kind::Model, MODEL, "The constants, for pseudo-sonic.predict"))
            .figure("cap", "ohm.m", "Higher resistivities count as this")
            .figure("cc", "", "Correlation on the axes of the fit: for Faust, ln V with ln(Z R)");
    comparison::with_score_figures(operation)
        .figure("validation_rms", "us/ft", "Mean over wells of the rms when that well is left out, of the fit and of the cap's choice")
        .validation_rmse(CURVE_UNIT)
        .figure("reselected_rms", "us/ft", "The same when it is left out of every choice: the error to expect")
        .figure("faust_rms", "us/ft", "Mean over wells of the rms with Faust's own constants")
        .figure("coverage", "%", "Of a left-out well's samples, those within the others' band; 80 is the aim")
        .example("Four wells, each left out in turn", "DEMO-1.las DEMO-2.las DEMO-4.las DEMO-5.las --tops tops.csv -o model.json")
        .example("One interval of one well", "DEMO-2.las --law delaplanche --beta 0.17 --depth 1900m..2300m -o local.json")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let wells = usable_wells(job)?;
    for well in wells.iter().map(|logs| logs.well) {
        job.warn_of_fitting_predictions(&well, &[SONIC, RESISTIVITY]);
    }
    let field = Field::new(&wells, choices::settings(job)?)?;
    let comparison = ModelSelection::of(job, &field, choices::recipes(job, &field)?)?;
    let ranking = comparison.ranking();
    let fit =
        |recipe: usize| field.prepare(comparison.recipes[recipe]).fit(&field.folds.training(&[]));
    let fitted = ranking.iter().find_map(|choice| Some((choice, fit(choice.recipe).ok()?)));
    let (winner, (laws, cc)) =
        fitted.map_or_else(|| fit(ranking[0].recipe).map(|fitted| (&ranking[0], fitted)), Ok)?;
    let (reselected, is_validated) = (comparison.reselected(), winner.rms.is_finite());
    match comparison.failure(winner.recipe).filter(|_| !is_validated) {
        _ if field.folds.well_count() == 1 => {
            job.warn("with one well none can be left out, so the scores flatter the fit")
        }
        Some(failure) => job.warn(format!("no validation: {}", failure.cause())),
        None => {}
    }
    if let Some(failure) = ranking
        .iter()
        .filter(|choice| is_validated && !choice.rms.is_finite())
        .find_map(|choice| comparison.failure(choice.recipe))
    {
        job.warn(format!("some candidates have no score, as when, {}", failure.cause()));
    }
    let blind = if is_validated {
        comparison.blind(job, reselected.as_ref().unwrap_or(winner))?
    } else {
        Vec::new()
    };
    let [zoned, unzoned] = [0, 1]
        .map(|kind| BlindErrors::of(&field, blind.iter().map(|predictions| &predictions[kind])));
    let reselected_rms = reselected.map(|choice| choice.rms);
    let coverage = is_validated.then(|| zoned.coverage());
    FitReport {
        field: &field,
        comparison: &comparison,
        ranking: &ranking,
        winner,
        laws: &laws,
        cc,
        blind: &blind,
        reselected_rms,
        coverage,
    }
    .emit(job)?;

    let mut depth_basis = wells[0].well.depth_basis()?;
    for logs in &wells {
        depth_basis.deviation |= logs.well.depth_basis()?.deviation;
    }
    let unzoned_errors =
        field.wells.iter().zip(&blind).map(|(well, [_, unzoned])| well.rms(unzoned));
    let model = Model {
        version: model::VERSION,
        zones: field.zones.clone(),
        laws,
        seen: zoned.seen(),
        unzoned_band: unzoned.band(ROOT_ZONE, None),
        unzoned_rms: Some(field.folds.mean_over_wells(unzoned_errors))
            .filter(|rms| rms.is_finite()),
        depth_basis,
        wells: wells.iter().map(|logs| logs.well.name().to_owned()).collect(),
        validation_rms: is_validated.then_some(winner.rms),
    };
    job.emit_model(MODEL, &model)
}

fn usable_wells<'a>(job: &'a Job) -> Result<Vec<Logs<'a>>> {
    let all = job.wells(WELLS).into_iter().map(Logs::of).collect::<Result<Vec<_>>>()?;
    let (usable, others): (Vec<Logs>, Vec<Logs>) =
        all.into_iter().partition(|logs| logs.samples().nth(1).is_some());
    for logs in others {
        job.warn(format!(
            "{} is left out: its sonic and resistivity share no interval",
            logs.well.name()
        ));
    }
    if usable.is_empty() {
        return Err(Error::new(
            "no well has sonic and resistivity over a shared interval below the datum",
        )
        .remedy("check --depth and --datum"));
    }
    Ok(usable)
}

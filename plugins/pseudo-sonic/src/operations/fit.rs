//! `pseudo-sonic.fit`: a law's constants from wells that have a sonic.

use serde::Serialize;
use sondeo_numerics::mean;
use sondeo_sdk::model::{Error, Result, same_well};
use sondeo_sdk::{Input, Job, Kind, Operation, Output, Parameter};

use crate::calibration::{Fitted, KIM_RUDMAN_C, Method};
use crate::comparison::{self, CURVE_UNIT};
use crate::law::{self, Law};
use crate::logs::{Logs, RESISTIVITY, SONIC, Sample};
use crate::model::{self, Model};
use crate::score::Misfit;

const WELLS: &str = "wells";
const MODEL: &str = "model";

const DESCRIPTION: &str = "\
Pools every sample that has a positive depth, resistivity and sonic. Faust, Delaplanche and Smith \
are fitted by least squares of ln V; Kim-Rudman by least squares of DT, searching for c. The \
figure rms is measured on the samples of the fit, and flatters it. With two or more wells, each is \
also left out in turn and predicted from the others: validation_rms is the error to expect in a \
new well.";

pub(crate) fn declaration() -> Operation {
    let wells = Input::all_wells(WELLS, "Wells with a sonic and a deep resistivity log");
    let beta =
        Parameter::number("beta", "", "Hold the depth exponent, which a short interval cannot fix");
    let operation = Operation::new("fit", "Fit a law's constants to wells that have a sonic")
        .described(DESCRIPTION)
        .input(wells.curve(RESISTIVITY, "ohm.m").curve(SONIC, CURVE_UNIT).depth("ft"))
        .parameter(Parameter::choice("law", &law::NAMES, "The transform").default(law::FAUST))
        .parameter(beta.optional().when("law", &[law::DELAPLANCHE]))
        .output(Output::new(Kind::Model, MODEL, "The constants, for pseudo-sonic.predict"))
        .figure("cc", "", "Correlation on the axes of the fit: for Faust, ln V with ln(Z R)");
    comparison::with_score_figures(operation)
        .figure("validation_rms", "us/ft", "Mean over wells of the rms when that well is left out")
        .figure("faust_rms", "us/ft", "Mean over wells of the rms with Faust's own constants")
        .example(
            "Four wells, each left out in turn",
            "DEMO-1.las DEMO-2.las DEMO-4.las DEMO-5.las -o model.json",
        )
        .example(
            "One interval of one well",
            "DEMO-2.las --law delaplanche --beta 0.17 --depth 1900m..2300m -o local.json",
        )
}

#[derive(Serialize)]
struct Report<'a> {
    #[serde(flatten)]
    law: Law,
    cc: f64,
    #[serde(flatten)]
    misfit: Option<Misfit>,
    max_drift: f64,
    validation_rms: Option<f64>,
    faust_rms: Option<f64>,
    wells: &'a [WellRow<'a>],
}

#[derive(Serialize)]
struct WellRow<'a> {
    well: &'a str,
    #[serde(flatten)]
    misfit: Misfit,
    max_drift: f64,
    validation_rms: Option<f64>,
    faust_rms: Option<f64>,
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let method = Method { law: job.text("law")?, beta: job.optional_number("beta") };
    let wells = usable_wells(job)?;
    let samples: Vec<Sample> = wells.iter().flat_map(|logs| logs.samples()).collect();
    let Fitted { law, cc } = method.fit(&samples)?;
    warn_of_odd_constants(job, law);
    job.emit_plot(comparison::fit(&wells, law))?;

    let several = wells.iter().any(|logs| !is_same_well(*logs, wells[0]));
    if !several {
        job.warn("with one well none can be left out, so the scores flatter the fit");
    }
    let mut rows = Vec::new();
    for (done, &logs) in wells.iter().enumerate() {
        let well = logs.well.name();
        job.progress(done as f64 / wells.len() as f64, well)?;
        let predicted = logs.predict(law);
        let Some(score) = logs.score(&predicted) else { continue };
        job.emit_plot(comparison::overlay(logs, &comparison::pseudo_sonic(law, predicted))?)?;
        job.emit_plot(comparison::drift(logs, &score)?)?;
        let validation_rms = if several { left_out_rms(job, method, &wells, logs) } else { None };
        let faust_rms = rms(logs, Law::FAUST_1953);
        rows.push(WellRow {
            well,
            misfit: score.misfit,
            max_drift: score.max_drift_ms,
            validation_rms,
            faust_rms,
        });
    }

    let over_wells = |figure: fn(&WellRow) -> Option<f64>| {
        rows.iter().map(figure).collect::<Option<Vec<_>>>().map(|all| mean(&all))
    };
    let validation_rms = over_wells(|row| row.validation_rms);
    let max_drift = rows.iter().map(|row| row.max_drift).fold(f64::NAN, f64::max);
    let (misfit, faust_rms) = (pooled_misfit(law, &samples), over_wells(|row| row.faust_rms));
    if validation_rms.zip(faust_rms).is_some_and(|(fitted, published)| fitted >= published) {
        job.warn("in left-out wells this fit is no better than Faust's own constants; try another --law, or one formation with --depth");
    }
    job.report(&Report { law, cc, misfit, max_drift, validation_rms, faust_rms, wells: &rows })?;
    job.emit_model(MODEL, &model(law, &wells, &samples, validation_rms)?)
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

/// Two files of one well are left out together, or each would vouch for the other.
fn is_same_well(first: Logs<'_>, second: Logs<'_>) -> bool {
    first.well.name() == second.well.name() || same_well(first.well.name(), second.well.name())
}

fn left_out_rms(
    job: &Job,
    method: Method<'_>,
    wells: &[Logs<'_>],
    left_out: Logs<'_>,
) -> Option<f64> {
    let others = wells.iter().filter(|logs| !is_same_well(**logs, left_out));
    let fitted = method.fit(&others.flat_map(|logs| logs.samples()).collect::<Vec<_>>());
    let tell = |error: &Error| {
        job.warn(format!("no validation: without {}, {}", left_out.well.name(), error.cause()))
    };
    rms(left_out, fitted.inspect_err(tell).ok()?.law)
}

fn rms(logs: Logs<'_>, law: Law) -> Option<f64> {
    pooled_misfit(law, &logs.samples().collect::<Vec<_>>()).map(|misfit| misfit.rms)
}

fn pooled_misfit(law: Law, samples: &[Sample]) -> Option<Misfit> {
    let pairs = samples.iter().map(|sample| {
        (sample.sonic_us_ft, law.slowness_us_ft(sample.depth_ft, sample.resistivity_ohm_m))
    });
    let (measured, predicted): (Vec<f64>, Vec<f64>) =
        pairs.filter(|(_, predicted)| !predicted.is_nan()).unzip();
    Misfit::of(&measured, &predicted)
}

fn warn_of_odd_constants(job: &Job, law: Law) {
    match law {
        Law::Delaplanche { beta, nu, .. } if beta < 0.0 || nu <= 0.0 => {
            job.warn("an exponent is negative: velocity falls with depth or resistivity, so the fit will not travel far");
        }
        Law::KimRudman { c, .. } if c < 1.01 * KIM_RUDMAN_C.0 || c > 0.99 * KIM_RUDMAN_C.1 => {
            job.warn("c lies at the end of its search range: these samples do not fix it");
        }
        _ => {}
    }
}

fn model(
    law: Law,
    wells: &[Logs<'_>],
    samples: &[Sample],
    validation_rms: Option<f64>,
) -> Result<Model> {
    let range = |value: fn(&Sample) -> f64| {
        samples
            .iter()
            .map(value)
            .fold((f64::NAN, f64::NAN), |(low, high), value| (low.min(value), high.max(value)))
    };
    let mut depth_basis = wells[0].well.depth_basis()?;
    for logs in wells {
        depth_basis.deviation |= logs.well.depth_basis()?.deviation;
    }
    Ok(Model {
        version: model::VERSION,
        law,
        depth_basis,
        depth_range_ft: range(|sample| sample.depth_ft),
        resistivity_range_ohm_m: range(|sample| sample.resistivity_ohm_m),
        wells: wells.iter().map(|logs| logs.well.name().to_owned()).collect(),
        validation_rms,
    })
}

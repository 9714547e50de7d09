//! `rock-physics.shear`

use serde::Serialize;
use sondeo_sdk::model::plot::Track;
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Input, Job, Kind, Operation, Output, Parameter, ParameterKind, WellInput};

use crate::common::*;
use crate::predictors::Predictor;
use crate::rock::{self, HYDROCARBON, NEUTRON, NO_HYDROCARBON, Needs, Rock, SATURATION};
use crate::validation::{self, MODEL, Model, Validation};

const CURVE: &str = "VS_PRED";
const METHODS: [&str; 8] = [
    "greenberg-castagna",
    "mudrock",
    "xu-white",
    "sun",
    "regional",
    "quadratic",
    "multi-log",
    "porosity-clay",
];
/// Gustín and Rubio's (2020) constants for the Santos Basin, the line's in km/s.
const SANTOS_LINE: Predictor = Predictor::Regional { intercept: -0.718_707_5, slope: 0.742_247_75 };
const SANTOS_GAMMAS: [f64; 2] = [8.7, 4.8];

const DESCRIPTION: &str = "\
mudrock, greenberg-castagna, regional and quadratic give Vs from Vp in rock full of brine. With \
--hydrocarbon, each row where SW is below 1 is solved for the Vs that obeys the relation once its \
fluid is replaced by brine. xu-white and sun model the dry frame from porosity and shale; --match-vp \
scales their aspect ratios or exponents in each row until the model has the logged Vp.

rock-physics.rank says which method suits your wells, and rock-physics.calibrate makes the --model. \
With one, VS_PRED_P10 and VS_PRED_P90 add the errors seen in wells left out of its fit. Without, \
regional and sun use constants from the Santos Basin. A row is null where the method has no answer, \
or one that would make Vp/Vs 1.155 or less.";

#[derive(Serialize)]
struct Report {
    method: &'static str,
    samples: usize,
    unanswered: usize,
    validation_rmse: Option<f64>,
    extrapolated: Option<usize>,
}

pub(crate) fn declaration() -> Operation {
    let wells = Input::each_well(WELL, "Wells with a sonic")
        .curve(VP, "m/s")
        .optional_curve(VS, "m/s")
        .optional_curve(DENSITY, "g/cm3");
    let wells = rock::with_composition(wells.curve(NEUTRON, "v/v").when("method", &["multi-log"]));
    let constant = |name, unit, help, method| {
        Parameter::number(name, unit, help).optional().by_zone().when("method", &[method])
    };
    let aspect = |name, help, default| {
        zoned(name, "", help, default).within(0.003, 0.95).when("method", &["xu-white"])
    };
    let operation = Operation::new("shear", "Predict shear velocity")
        .described(DESCRIPTION)
        .input(wells)
        .input(
            Input::new(Kind::Model, MODEL, "Constants and errors from rock-physics.calibrate")
                .optional(),
        )
        .parameter(Parameter::choice("method", &METHODS, "The predictor").default(METHODS[0]))
        .parameter(
            Parameter::new(
                ParameterKind::Switch,
                "match-vp",
                "",
                "Fit the pores to the logged Vp in each row",
            )
            .when("method", &["xu-white", "sun"]),
        )
        .parameters([
            aspect("sand-aspect", "The aspect ratio of the pores in sand", "0.12"),
            aspect("clay-aspect", "That in clay", "0.03"),
        ])
        .parameter(
            constant("gamma-k", "", "The exponent of the bulk modulus", "sun").within(1.0, 100.0),
        )
        .parameter(constant("gamma-mu", "", "That of the shear modulus", "sun").within(1.0, 100.0))
        .parameter(constant("slope", "", "Of Vs against Vp", "regional").above(0.0))
        .parameter(constant("intercept", "m/s", "Vs at a Vp of zero", "regional"))
        .output(Output::curves(WELL, "The well with the prediction").predicted_curve(CURVE, "m/s"))
        .figure("samples", "", "Rows with a prediction")
        .figure("unanswered", "", "Rows with a Vp and none")
        .figure("validation_rmse", "m/s", "The model's mean error in wells left out of its fit")
        .figure("extrapolated", "", "Rows whose Vp is beyond that of the fit")
        .example("In a gas well", "evaluated/DEMO-1.las --hydrocarbon gas -o shear.las")
        .example(
            "By a calibrated line",
            "DEMO-5.las --method regional --model shear.json -o regional.las",
        );
    with_score_figures(rock::with_parameters(operation, NO_HYDROCARBON), "m/s")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let (well, method) = (job.well(WELL)?, job.text("method")?);
    let model = job.has_input(MODEL).then(|| Model::read(job)).transpose()?;
    let (predictors, validation) = predictors(job, &well, model.as_ref())?;
    let hydrocarbon = job.text_by_zone(HYDROCARBON, &well);
    let is_named = |row: usize| !hydrocarbon.at(row).eq_ignore_ascii_case(NO_HYDROCARBON);
    let iterates = (0..well.rows()).any(is_named);
    let is_of_frame = ["xu-white", "sun", "porosity-clay"].contains(&method);
    let lacks_density = well.optional_curve(DENSITY).is_none()
        && (method == "multi-log" || iterates && !is_of_frame);
    if lacks_density || iterates && well.optional_curve(SATURATION).is_none() {
        return Err(Error::new(format!(
            "this needs a {} curve",
            if lacks_density { DENSITY } else { SATURATION }
        ))
        .remedy("run petrophysics.evaluate first, or leave --hydrocarbon out"));
    }
    let needs = Needs {
        shale: is_of_frame || iterates || method == METHODS[0],
        porosity: is_of_frame || iterates,
    };
    let mut rocks = rock::rocks(job, &well, needs)?;
    rock::convert_neutron(&mut rocks, &well, model.as_ref().and_then(|model| model.neutron_matrix));
    rock::warn_of_ignored_saturation(job, &well);
    let mut vs = Vec::with_capacity(rocks.len());
    for (row, (rock, predictor)) in rocks.iter().zip(&predictors).enumerate() {
        if row % 1000 == 0 {
            job.progress(row as f64 / rocks.len() as f64, method)?;
        }
        vs.push(predictor.vs(rock));
    }
    let unanswered =
        rocks.iter().zip(&vs).filter(|(rock, vs)| vs.is_nan() && !rock.vp.is_nan()).count();
    let extrapolated =
        model.map(|model| check_applicability(job, &well, &model, &rocks, needs.shale));
    let name = predictors.first().map_or("", |predictor| predictor.name());
    let samples = vs.iter().filter(|vs| !vs.is_nan()).count();
    if unanswered * 10 > samples {
        job.warn(format!("{name} has no answer in {unanswered} rows that have a Vp: they lack another log, or are beyond it"));
    }
    job.report(&Report {
        method: name,
        samples,
        unanswered,
        validation_rmse: validation.map(|validation| validation.rmse),
        extrapolated,
    })?;

    let curve = velocity_curve(CURVE, vs.iter().copied())
        .described(format!("Shear velocity by {name}"))
        .predicted();
    let edge = |suffix: &str, error: f64| {
        new_curve(
            &format!("{CURVE}_{suffix}"),
            "m/s",
            vs.iter().map(|vs| (M_PER_KM * vs + error).clamp(0.0, f64::MAX)),
        )
        .predicted()
    };
    let band = validation
        .map(|Validation { errors, .. }| [edge("P10", errors[0]), edge("P90", errors[1])]);
    job.emit_curves(
        WELL,
        &well,
        &[&curve].into_iter().chain(band.iter().flatten()).cloned().collect::<Vec<_>>(),
    )?;
    let mut tracks = overlays(&well, [(VS, &curve)]);
    tracks[0].lines.last_mut().into_iter().for_each(|line| line.band.clone_from(&band));
    tracks.insert(0, Track::of([well.labelled_curve(VP)?]));
    job.emit_tracks(&well, name, tracks)?;
    compare(job, &well, VS, &curve)
}

/// The predictor of each row, and the model's blind-well errors if no flag has changed its constants. It fails if the
/// method needs constants that neither the model nor the literature gives.
fn predictors(
    job: &Job,
    well: &WellInput<'_>,
    model: Option<&Model>,
) -> Result<(Vec<Predictor>, Option<Validation>)> {
    let (method, match_vp) = (job.text("method")?, job.switch("match-vp"));
    let name = if match_vp { format!("{method} --match-vp") } else { method.to_owned() };
    let calibrated = model.map(|model| {
        let lacking = || {
            Error::new(format!("the model has no fit of {name}"))
                .remedy("calibrate on wells that have the logs for it")
        };
        model
            .methods
            .iter()
            .find(|calibrated| calibrated.predictor.name() == name)
            .ok_or_else(lacking)
    });
    let calibrated = calibrated.transpose()?;
    let base = match (calibrated, method) {
        (Some(calibrated), _) => calibrated.predictor,
        (_, "mudrock") => Predictor::Mudrock,
        (_, "greenberg-castagna") => Predictor::GreenbergCastagna,
        (_, "porosity-clay") => Predictor::PorosityClay,
        (_, "xu-white") => Predictor::xu_white(match_vp),
        (_, "sun") => {
            Predictor::Sun { gamma_k: SANTOS_GAMMAS[0], gamma_mu: SANTOS_GAMMAS[1], match_vp }
        }
        (_, "regional") => SANTOS_LINE,
        _ => {
            return Err(Error::usage(format!("{method} has no published constants"))
                .remedy("fit them with rock-physics.calibrate, and give --model"));
        }
    };
    let names = match base {
        Predictor::Sun { .. } => ["gamma-k", "gamma-mu"],
        Predictor::Regional { .. } => ["slope", "intercept"],
        _ => ["sand-aspect", "clay-aspect"],
    };
    let given = names.map(|name| job.number_by_zone(name, well));
    if model.is_none()
        && ["sun", "regional"].contains(&method)
        && given.iter().any(|value| value.has_gaps())
    {
        job.warn(
            "the constants are from the Santos Basin; fit your own with rock-physics.calibrate",
        );
    }
    let at = |row: usize| {
        let or = |index: usize, scale: f64, default: f64| {
            Some(given[index].at(row) / scale).filter(|value| !value.is_nan()).unwrap_or(default)
        };
        match base {
            Predictor::Sun { gamma_k, gamma_mu, .. } => Predictor::Sun {
                gamma_k: or(0, 1.0, gamma_k),
                gamma_mu: or(1, 1.0, gamma_mu),
                match_vp,
            },
            Predictor::Regional { intercept, slope } => Predictor::Regional {
                slope: or(0, 1.0, slope),
                intercept: or(1, M_PER_KM, intercept),
            },
            Predictor::XuWhite { .. } => Predictor::XuWhite {
                sand_aspect: given[0].at(row),
                clay_aspect: given[1].at(row),
                match_vp,
            },
            other => other,
        }
    };
    let all: Vec<Predictor> = (0..well.rows()).map(at).collect();
    let validation = calibrated
        .and_then(|calibrated| calibrated.validation)
        .filter(|_| all.iter().all(|predictor| *predictor == base));
    Ok((all, validation))
}

/// Warns where the model's errors do not apply to this well, and counts the rows whose Vp is outside its range.
fn check_applicability(
    job: &Job,
    well: &WellInput<'_>,
    model: &Model,
    rocks: &[Rock],
    uses_composition: bool,
) -> usize {
    if model.wells.iter().any(|name| well.id().answers_to(name)) {
        job.warn("this well was in the fit, so its scores may flatter the model");
    }
    if uses_composition && model.composition != validation::composition(job) {
        job.warn(format!(
            "the model was fitted with {}, and does not hold for other rock",
            model.composition
        ));
    }
    let [slowest, fastest] = model.vp_range_km_s;
    let beyond =
        rocks.iter().filter(|rock| rock.vp < slowest - 1e-9 || rock.vp > fastest + 1e-9).count();
    if beyond > 0 {
        job.warn(format!(
            "{beyond} rows have a Vp beyond that of the fit, {:.0} to {:.0} m/s",
            M_PER_KM * slowest,
            M_PER_KM * fastest
        ));
    }
    beyond
}

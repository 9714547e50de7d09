//! The parameters of a fit, and the recipes that they leave open.

use sondeo_numerics::percentile;
use sondeo_sdk::model::{Error, Polygon, Quantity, Result};
use sondeo_sdk::{Job, Parameter, ParameterKind};

use crate::calibration::Method;
use crate::field::{Field, Interpolation, Recipe, Settings};
use crate::law;
use crate::selection::Selection;
use crate::zones::{ALL_ZONES, NO_ZONES};

const AUTO: &str = "auto";
const CAPS_OHM_M: [f64; 8] = [200.0, 50.0, 20.0, 10.0, 5.0, 3.0, 2.0, 1.0];
/// Nested cross-validation leaves out two wells, and needs a third to fit.
const MIN_WELLS_TO_CHOOSE: usize = 3;

pub(super) fn parameters() -> Vec<Parameter> {
    let text = |name, help| Parameter::new(ParameterKind::Text, name, "", help).default(AUTO);
    let beta =
        Parameter::number("beta", "", "Hold the depth exponent, which a short interval cannot fix");
    let polygon = Parameter::new(
        ParameterKind::Polygon,
        "polygon",
        "",
        "Corners as ZR:V, in ft.ohm.m and ft/s, on logarithmic axes",
    );
    vec![
        Parameter::choice("law", &[&[AUTO], &law::NAMES[..]].concat(), "The transform")
            .default(AUTO),
        beta.optional().when("law", &[law::DELAPLANCHE]),
        text(
            "zonation",
            "The zones of --tops that get a law: auto, none, all, or a level such as group",
        ),
        text("cap", "Higher resistivities count as this: auto, none, or a number in ohm.m"),
        Parameter::choice(
            "coefficients",
            &[AUTO, "pooled", "mapped"],
            "One set for all wells, or each well's, interpolated",
        )
        .default(AUTO),
        Parameter::choice("interpolation", &["kriging", "idw"], "Of mapped coefficients")
            .default("kriging")
            .when("coefficients", &[AUTO, "mapped"]),
        Parameter::new(
            ParameterKind::Switch,
            "direct",
            "",
            "Map a and m as they stand, not ln a and 1/m",
        )
        .when("law", &[law::FAUST]),
        Parameter::number(
            "pull",
            "m",
            "Hold a zone's law toward the one around it, as if so much log obeyed that",
        )
        .default("50")
        .above(0.0),
        Parameter::choice(
            "points",
            &["all", "dense", "polygon"],
            "Which samples are fitted, on the crossplot of V against Z R",
        )
        .default("all"),
        Parameter::number("share", "v/v", "The densest share of each well and zone")
            .default("0.7")
            .within(0.05, 1.0)
            .when("points", &["dense"]),
        polygon.when("points", &["polygon"]),
        Parameter::choice(
            "fit",
            &["least-squares", "robust"],
            "Robust gives Huber's weights to each well's outliers",
        )
        .default("least-squares"),
    ]
}

pub(super) fn settings(job: &Job) -> Result<Settings> {
    let selection = match job.text("points")? {
        "dense" => Selection::Dense(job.number("share")?),
        "polygon" if job.numbers("polygon").iter().any(|&value| value <= 0.0) => {
            return Err(Error::usage(
                "the polygon's axes are logarithmic, so its corners must be positive",
            ));
        }
        "polygon" => {
            Selection::Within(Polygon::new(job.numbers("polygon").as_chunks().0, [true; 2]))
        }
        _ => Selection::All,
    };
    Ok(Settings {
        selection,
        is_robust: job.text("fit")? == "robust",
        shrinkage_ft: job.number("pull")? / 0.3048,
        interpolation: if job.texts("interpolation") == ["idw"] {
            Interpolation::Idw
        } else {
            Interpolation::Kriging
        },
        is_direct: job.switch("direct"),
    })
}

/// The recipes that the flags leave open, the simplest first so that it wins a tie. It fails if there is none.
pub(super) fn recipes<'a>(job: &'a Job, field: &'a Field<'_>) -> Result<Vec<Recipe<'a>>> {
    let (name, zonations, caps, mappings) =
        (job.text("law")?, zonations(job, field)?, caps(job, field)?, mappings(job, field)?);
    let mut recipes = Vec::new();
    for law in law::NAMES.into_iter().filter(|law| [AUTO, *law].contains(&name)) {
        let method = Method { law, beta: job.optional_number("beta") };
        for (&zonation, &is_mapped) in zonations
            .iter()
            .flat_map(|zonation| mappings.iter().map(move |is_mapped| (zonation, is_mapped)))
        {
            // Kim and Rudman's constants cannot be blended, and their curve levels off without a cap.
            let cap_count = if method.is_power_law() {
                caps.len()
            } else {
                usize::from(zonation == NO_ZONES && !is_mapped)
            };
            recipes.extend(caps[..cap_count].iter().map(|&cap_ohm_m| Recipe {
                method,
                zonation,
                is_mapped,
                cap_ohm_m,
            }));
        }
    }
    if field.folds.well_count() == 1 {
        recipes.truncate(1);
    }
    match recipes.is_empty() {
        true => Err(Error::usage("Kim and Rudman's law is neither zoned nor mapped")
            .remedy("choose another --law")),
        false => Ok(recipes),
    }
}

fn zonations<'a>(job: &'a Job, field: &'a Field<'_>) -> Result<Vec<&'a str>> {
    let (typed, known) = (job.text("zonation")?, field.zones.zonations());
    let named = known.iter().find(|zonation| zonation.eq_ignore_ascii_case(typed));
    match (typed, named) {
        (AUTO, _) => Ok(known),
        (_, Some(zonation)) => Ok(vec![*zonation]),
        (ALL_ZONES, _) if known.len() > 1 => Ok(vec![ALL_ZONES]),
        _ if known.len() == 1 => {
            Err(Error::usage(format!("--zonation {typed} needs tops")).remedy("add --tops FILE"))
        }
        _ => Err(Error::usage(format!("the tops have no level called {typed}"))
            .remedy(format!("--zonation {}", known.join(" or ")))),
    }
}

fn caps(job: &Job, field: &Field<'_>) -> Result<Vec<Option<f64>>> {
    match job.text("cap")? {
        AUTO if field.folds.well_count() >= MIN_WELLS_TO_CHOOSE => {
            let logarithms = || {
                field
                    .wells
                    .iter()
                    .flat_map(|well| &well.parts)
                    .flat_map(|part| &part.points)
                    .map(|point| point[1])
            };
            let [low, high] = [50.0, 99.5].map(|percent| percentile(logarithms(), percent).exp());
            Ok([None]
                .into_iter()
                .chain(CAPS_OHM_M.into_iter().filter(|cap| (low..high).contains(cap)).map(Some))
                .collect())
        }
        AUTO | "none" => Ok(vec![None]),
        typed => {
            let cap = typed
                .parse::<Quantity>()
                .and_then(|cap| cap.value_in("ohm.m"))
                .ok()
                .filter(|cap| *cap > 0.0 && cap.is_finite());
            Ok(vec![Some(cap.ok_or_else(|| {
                Error::usage(format!("--cap {typed} is not a resistivity"))
                    .remedy("give auto, none, or a number above 0")
            })?)])
        }
    }
}

fn mappings(job: &Job, field: &Field<'_>) -> Result<Vec<bool>> {
    let (typed, located) = (job.text("coefficients")?, field.located_wells());
    let count = field.folds.well_count();
    if typed != "pooled" && located < count && (located > 0 || typed == "mapped") {
        job.warn(format!("{} of {count} wells have no position, and so no place on a map of coefficients; --heads gives them", count - located));
    }
    Ok(match typed {
        "mapped" if located > 0 => vec![true],
        AUTO if located >= MIN_WELLS_TO_CHOOSE => vec![false, true],
        _ => vec![false],
    })
}

//! Shear predictors scored on wells left out of their fit, and the model file that keeps them.

use serde::{Deserialize, Serialize};
use sondeo_numerics::{mean, percentile};
use sondeo_sdk::model::{Error, Result, same_well};
use sondeo_sdk::{Input, Job, Operation, WellInput};

use crate::common::{DENSITY, M_PER_KM, Score, VP, VS, WELLS};
use crate::predictors::{LEAST_VPVS, Predictor};
use crate::rock::{self, NEUTRON, NO_HYDROCARBON, Needs, Rock};

pub(crate) const MODEL: &str = "model";
pub(crate) const VERSION: u32 = 1;
const PUBLISHED: [Predictor; 5] = [
    Predictor::Mudrock,
    Predictor::GreenbergCastagna,
    Predictor::PorosityClay,
    Predictor::xu_white(false),
    Predictor::xu_white(true),
];

#[derive(Serialize, Deserialize)]
pub(crate) struct Model {
    pub(crate) version: u32,
    pub(crate) wells: Vec<String>,
    pub(crate) vp_range_km_s: [f64; 2],
    /// The flags that the rock was read with. Sun's exponents, and the errors of the methods that use
    /// minerals, hold for no others.
    pub(crate) composition: String,
    pub(crate) methods: Vec<Calibrated>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Calibrated {
    #[serde(flatten)]
    pub(crate) predictor: Predictor,
    /// None with a single well.
    pub(crate) validation: Option<Validation>,
}

/// In wells left out of the fit, in m/s.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Validation {
    pub(crate) rmse: f64,
    /// The 10th and 90th percentiles of measured minus predicted.
    pub(crate) errors: [f64; 2],
}

impl Model {
    pub(crate) fn read(job: &Job) -> Result<Self> {
        #[derive(Deserialize)]
        struct Stamp {
            version: u32,
        }
        let Stamp { version } = job.model(MODEL)?;
        let newer = || {
            Error::new(format!("the model has version {version}, and this plugin reads {VERSION}"))
                .remedy("upgrade Sondeo, or calibrate again")
        };
        (version == VERSION).then(|| job.model(MODEL)).ok_or_else(newer)?
    }
}

pub(crate) fn composition(job: &Job) -> String {
    let texts = ["matrix", "clay", "porosity", "shale-of"]
        .into_iter()
        .filter_map(|name| Some(format!("--{name} {}", job.text(name).ok()?.to_lowercase())));
    texts
        .chain(job.optional_number("k-mineral").map(|bulk| format!("--k-mineral {bulk}")))
        .collect::<Vec<_>>()
        .join(" ")
}

/// An operation on wells that have a measured Vs.
pub(crate) fn on_calibration_wells(operation: Operation) -> Operation {
    let wells = Input::all_wells(WELLS, "Wells with a measured shear log")
        .curve(VP, "m/s")
        .curve(VS, "m/s");
    let wells = rock::with_composition(
        wells.optional_curve(DENSITY, "g/cm3").optional_curve(NEUTRON, "v/v"),
    );
    rock::with_parameters(operation.input(wells), NO_HYDROCARBON)
}

/// A well's rows that have a believable Vp and Vs.
pub(crate) struct Witness<'a> {
    pub(crate) well: WellInput<'a>,
    pub(crate) rows: Vec<usize>,
    pub(crate) rocks: Vec<Rock>,
}

impl Witness<'_> {
    pub(crate) fn measured_m_s(&self) -> Vec<f64> {
        self.rocks.iter().map(|rock| M_PER_KM * rock.vs).collect()
    }

    /// Two files of one well are left out together, or each would vouch for the other.
    fn is_same(&self, other: &Self) -> bool {
        self.well.name() == other.well.name() || same_well(self.well.name(), other.well.name())
    }
}

pub(crate) fn witnesses<'a>(job: &'a Job) -> Result<Vec<Witness<'a>>> {
    let mut all = Vec::new();
    for well in job.wells(WELLS) {
        rock::warn_of_ignored_saturation(job, &well);
        let has_porosity = [DENSITY, "total-porosity", "effective-porosity"]
            .iter()
            .any(|family| well.optional_curve(family).is_some());
        let rocks = rock::rocks(job, &well, Needs { shale: true, porosity: has_porosity })?
            .into_iter()
            .enumerate();
        let (rows, rocks): (Vec<usize>, Vec<Rock>) =
            rocks.filter(|(_, rock)| rock.vp > LEAST_VPVS * rock.vs).unzip();
        match rows.is_empty() {
            true => job.warn(format!(
                "{} is left out: it has no row with a possible Vp and Vs",
                well.name()
            )),
            false => all.push(Witness { well, rows, rocks }),
        }
    }
    (!all.is_empty()).then_some(all).ok_or_else(|| {
        Error::new("no well has Vp and Vs in the same rows").remedy("check --depth and --zone")
    })
}

/// One method's Vs in every well, each from a fit without that well.
pub(crate) struct Blind {
    pub(crate) name: &'static str,
    /// In m/s, for each witness.
    pub(crate) predicted: Vec<Vec<f64>>,
}

/// The published methods, and each other that can be fitted without any one well.
pub(crate) fn blind_predictions(job: &Job, wells: &[Witness<'_>]) -> Result<Vec<Blind>> {
    let mut methods: Vec<Blind> = Vec::new();
    for (done, well) in wells.iter().enumerate() {
        let others: Vec<Rock> = wells
            .iter()
            .filter(|other| !other.is_same(well))
            .flat_map(|other| other.rocks.iter().copied())
            .collect();
        for predictor in PUBLISHED.into_iter().chain(Predictor::fitted(&others)) {
            job.progress(done as f64 / wells.len() as f64, well.well.name())?;
            let predicted: Vec<f64> =
                well.rocks.iter().map(|rock| M_PER_KM * predictor.vs(rock)).collect();
            if predicted.iter().any(|vs| !vs.is_nan()) {
                match methods.iter_mut().find(|method| method.name == predictor.name()) {
                    Some(method) => method.predicted.push(predicted),
                    None => {
                        methods.push(Blind { name: predictor.name(), predicted: vec![predicted] })
                    }
                }
            }
        }
    }
    if wells.iter().all(|well| well.is_same(&wells[0])) {
        job.warn("with one well none can be left out, so the fitted methods have no honest score");
    }
    for method in methods.extract_if(.., |method| method.predicted.len() < wells.len()) {
        job.warn(format!("{} is not scored: some wells lack what it needs", method.name));
    }
    Ok(methods)
}

impl Blind {
    /// In each well, over all the rows that the method answers.
    pub(crate) fn scores(&self, wells: &[Witness<'_>]) -> Vec<Score> {
        wells
            .iter()
            .zip(&self.predicted)
            .map(|(well, predicted)| Score::of(&well.measured_m_s(), predicted))
            .collect()
    }

    pub(crate) fn validation(&self, wells: &[Witness<'_>]) -> Validation {
        let pairs =
            wells.iter().flat_map(Witness::measured_m_s).zip(self.predicted.iter().flatten());
        let errors: Vec<f64> = pairs.map(|(measured, predicted)| measured - predicted).collect();
        let rmse = mean(&self.scores(wells).iter().map(|score| score.rmse).collect::<Vec<_>>());
        Validation {
            rmse,
            errors: [10.0, 90.0].map(|percent| percentile(errors.iter().copied(), percent)),
        }
    }
}

/// Every method, with the constants of a fit to all the wells.
pub(crate) fn calibrated(wells: &[Witness<'_>], blind: &[Blind]) -> Vec<Calibrated> {
    let rocks: Vec<Rock> = wells.iter().flat_map(|well| well.rocks.iter().copied()).collect();
    let validated = |predictor: Predictor| Calibrated {
        predictor,
        validation: blind
            .iter()
            .find(|method| method.name == predictor.name())
            .map(|method| method.validation(wells)),
    };
    Predictor::fitted(&rocks).into_iter().chain(PUBLISHED).map(validated).collect()
}

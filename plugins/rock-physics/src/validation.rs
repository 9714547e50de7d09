//! Shear predictors scored on wells left out of their fit, and the model file that keeps them.

use serde::{Deserialize, Serialize};
use sondeo_numerics::percentile;
use sondeo_sdk::model::{Error, NeutronMatrix, Result};
use sondeo_sdk::{Folds, Input, Job, Operation, Score, WellInput};

use crate::common::{DENSITY, M_PER_KM, VP, VS, WELLS};
use crate::predictors::{MIN_VPVS, Predictor};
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
    /// The composition flags of the fit. Sun's exponents, and the errors of methods that use minerals, hold for no
    /// others.
    pub(crate) composition: String,
    /// The matrix that the multi-log line takes neutron porosity on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) neutron_matrix: Option<NeutronMatrix>,
    pub(crate) methods: Vec<Calibrated>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Calibrated {
    #[serde(flatten)]
    pub(crate) predictor: Predictor,
    /// The blind-well errors. A fitted method has none if there was only one well.
    pub(crate) validation: Option<Validation>,
}

/// A method's errors in blind wells, in m/s.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Validation {
    pub(crate) rmse: f64,
    /// The 10th and 90th percentiles of measured minus predicted.
    pub(crate) errors: [f64; 2],
}

impl Model {
    pub(crate) fn read(job: &Job) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let Versioned { version } = job.model(MODEL)?;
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

/// Adds the input and parameters of an operation on wells that have a measured Vs.
pub(crate) fn on_calibration_wells(operation: Operation) -> Operation {
    let wells = Input::all_wells(WELLS, "Wells with a measured shear log")
        .curve(VP, "m/s")
        .curve(VS, "m/s");
    let wells = rock::with_composition(
        wells.optional_curve(DENSITY, "g/cm3").optional_curve(NEUTRON, "v/v"),
    );
    rock::with_parameters(operation.input(wells), NO_HYDROCARBON)
}

/// The rows of a well that have a physically possible pair of Vp and Vs.
pub(crate) struct CalibrationWell<'a> {
    pub(crate) well: WellInput<'a>,
    pub(crate) rows: Vec<usize>,
    pub(crate) rocks: Vec<Rock>,
}

impl CalibrationWell<'_> {
    pub(crate) fn measured_m_s(&self) -> Vec<f64> {
        self.rocks.iter().map(|rock| M_PER_KM * rock.vs).collect()
    }
}

/// Groups the calibration wells, so that the files of one well are left out together.
pub(crate) fn folds(wells: &[CalibrationWell<'_>]) -> Folds {
    Folds::by_well(wells.iter().map(|calibration| calibration.well.id()))
}

/// The matrix of a fit's neutron porosity: that of the first well that states one.
pub(crate) fn neutron_matrix(job: &Job) -> Option<NeutronMatrix> {
    job.wells(WELLS).iter().find_map(rock::neutron_matrix)
}

/// Reads the calibration wells, and warns of each that has no usable row. It fails if none has any.
pub(crate) fn calibration_wells<'a>(job: &'a Job) -> Result<Vec<CalibrationWell<'a>>> {
    let mut all = Vec::new();
    for well in job.wells(WELLS) {
        rock::warn_of_ignored_saturation(job, &well);
        job.warn_of_fitting_predictions(&well, &[VP, VS, DENSITY]);
        let has_porosity = [DENSITY, "total-porosity", "effective-porosity"]
            .iter()
            .any(|family| well.optional_curve(family).is_some());
        let rocks = rock::rocks(job, &well, Needs { shale: true, porosity: has_porosity })?
            .into_iter()
            .enumerate();
        let (rows, mut rocks): (Vec<usize>, Vec<Rock>) =
            rocks.filter(|(_, rock)| rock.vp > MIN_VPVS * rock.vs).unzip();
        rock::convert_neutron(&mut rocks, &well, neutron_matrix(job));
        match rows.is_empty() {
            true => job.warn(format!(
                "{} is left out: it has no row with a possible Vp and Vs",
                well.name()
            )),
            false => all.push(CalibrationWell { well, rows, rocks }),
        }
    }
    (!all.is_empty()).then_some(all).ok_or_else(|| {
        Error::new("no well has Vp and Vs in the same rows").remedy("check --depth and --zone")
    })
}

/// One method's Vs in every well, each from a fit without that well.
pub(crate) struct BlindPrediction {
    pub(crate) name: &'static str,
    /// The predicted Vs in m/s at each row of each calibration well.
    pub(crate) predicted: Vec<Vec<f64>>,
}

/// The blind predictions of the published methods, and of each fitted method that can predict every well.
pub(crate) fn blind_predictions(
    job: &Job,
    wells: &[CalibrationWell<'_>],
    folds: &Folds,
) -> Result<Vec<BlindPrediction>> {
    let fit = |training: &[usize]| {
        let rocks: Vec<Rock> =
            training.iter().flat_map(|&well| &wells[well].rocks).copied().collect();
        Ok([PUBLISHED.to_vec(), Predictor::fitted(&rocks)].concat())
    };
    let predict = |predictors: &Vec<Predictor>, well: usize| {
        let predict_with = |predictor: &Predictor| {
            let vs_m_s = wells[well].rocks.iter().map(|rock| M_PER_KM * predictor.vs(rock));
            (predictor.name(), vs_m_s.collect::<Vec<f64>>())
        };
        Ok(predictors.iter().map(predict_with).collect::<Vec<_>>())
    };
    let predictions = if folds.well_count() > 1 {
        folds.cross_validate(job, fit, predict)?
    } else {
        job.warn("with one well none can be left out, so the fitted methods have no honest score");
        job.in_parallel("predicting", &folds.blind(0), |&file| predict(&PUBLISHED.to_vec(), file))?
    };
    let mut methods: Vec<BlindPrediction> = Vec::new();
    for (name, predicted) in predictions.into_iter().flatten() {
        match methods.iter_mut().find(|method| method.name == name) {
            _ if predicted.iter().all(|vs| vs.is_nan()) => {}
            Some(method) => method.predicted.push(predicted),
            None => methods.push(BlindPrediction { name, predicted: vec![predicted] }),
        }
    }
    for method in methods.extract_if(.., |method| method.predicted.len() < wells.len()) {
        job.warn(format!("{} is not scored: some wells lack what it needs", method.name));
    }
    Ok(methods)
}

impl BlindPrediction {
    /// The method's errors over all the rows that it predicts.
    pub(crate) fn validation(&self, wells: &[CalibrationWell<'_>], folds: &Folds) -> Validation {
        let scores = wells
            .iter()
            .zip(&self.predicted)
            .map(|(well, predicted)| Score::of(&well.measured_m_s(), predicted));
        let pairs = wells
            .iter()
            .flat_map(CalibrationWell::measured_m_s)
            .zip(self.predicted.iter().flatten());
        let errors: Vec<f64> = pairs.map(|(measured, predicted)| measured - predicted).collect();
        Validation {
            rmse: folds.validation_rmse(scores),
            errors: [10.0, 90.0].map(|percent| percentile(errors.iter().copied(), percent)),
        }
    }
}

/// Every method, with the constants of a fit to all the wells.
pub(crate) fn calibrated(
    wells: &[CalibrationWell<'_>],
    folds: &Folds,
    blind: &[BlindPrediction],
) -> Vec<Calibrated> {
    let rocks: Vec<Rock> = wells.iter().flat_map(|well| well.rocks.iter().copied()).collect();
    let validated = |predictor: Predictor| Calibrated {
        predictor,
        validation: blind
            .iter()
            .find(|method| method.name == predictor.name())
            .map(|method| method.validation(wells, folds)),
    };
    Predictor::fitted(&rocks).into_iter().chain(PUBLISHED).map(validated).collect()
}

//! `rock-physics.calibrate`

use serde::Serialize;
use sondeo_numerics::{correlation, percentile};
use sondeo_sdk::model::Result;
use sondeo_sdk::model::plot::{Axis, Figure, Histogram, Plot, Series};
use sondeo_sdk::{Job, Kind, Operation, Output};

use crate::common::*;
use crate::predictors::{Predictor, sun_exponents};
use crate::validation::{self, CalibrationWell, MODEL, Model};

const DESCRIPTION: &str = "\
Fits the regional line, the quadratic in Vp, and the multi-log line in Vp, density and neutron, by \
least squares of the measured Vs. Sun's exponents are the medians of those of the samples. With two \
wells or more, each is also left out in turn, and the model keeps every method's error there: \
rock-physics.shear reports it, and draws its band from it.";

#[derive(Serialize, Default)]
struct Report {
    samples: usize,
    slope: Option<f64>,
    intercept: Option<f64>,
    r: f64,
    gamma_k: Option<f64>,
    gamma_mu: Option<f64>,
    validation_rmse: Option<f64>,
    methods: Vec<Method>,
}

#[derive(Serialize)]
struct Method {
    method: &'static str,
    validation_rmse: Option<f64>,
}

pub(crate) fn declaration() -> Operation {
    validation::on_calibration_wells(
        Operation::new("calibrate", "Fit the shear predictors to wells that have a shear log")
            .described(DESCRIPTION),
    )
    .output(Output::new(Kind::Model, MODEL, "The constants, for rock-physics.shear"))
    .figure("slope", "", "Of the regional line")
    .figure("intercept", "m/s", "Of the regional line")
    .figure("r", "", "The correlation of Vs with Vp")
    .figure("gamma_k", "", "Sun's exponent of the bulk modulus")
    .figure("gamma_mu", "", "That of the shear modulus")
    .figure("validation_rmse", "m/s", "The mean over wells of the error when that well is left out: of the regional line, and of each method")
    .example("Three wells, one with gas", "evaluated/ --hydrocarbon gas -o shear.json")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let wells = validation::calibration_wells(job)?;
    let folds = validation::folds(&wells);
    let methods = validation::calibrated(
        &wells,
        &folds,
        &validation::blind_predictions(job, &wells, &folds)?,
    );
    let (vp, vs): (Vec<f64>, Vec<f64>) =
        wells.iter().flat_map(|well| &well.rocks).map(|rock| (rock.vp, rock.vs)).unzip();
    let vp_range_km_s = [0.0, 100.0].map(|percent| percentile(vp.iter().copied(), percent));
    let points = |calibration: &CalibrationWell<'_>| {
        Series::points(
            calibration.well.name(),
            velocity_curve("Vp", calibration.rocks.iter().map(|rock| rock.vp)),
            new_curve("Vs", "m/s", calibration.measured_m_s()),
        )
    };
    let mut report = Report { samples: vp.len(), r: correlation(&vp, &vs), ..Report::default() };
    let mut series = wells.iter().map(points).collect::<Vec<_>>();
    for method in &methods {
        report.methods.push(Method {
            method: method.predictor.name(),
            validation_rmse: method.validation.map(|validation| validation.rmse),
        });
        match method.predictor {
            Predictor::Regional { intercept, slope } => {
                (report.slope, report.intercept) = (Some(slope), Some(M_PER_KM * intercept));
                report.validation_rmse = method.validation.map(|validation| validation.rmse);
                series.push(Series::line(
                    "regional",
                    velocity_curve("", vp_range_km_s),
                    velocity_curve("", vp_range_km_s.map(|vp| intercept + slope * vp)),
                ));
            }
            Predictor::Sun { gamma_k, gamma_mu, .. } => {
                (report.gamma_k, report.gamma_mu) = (Some(gamma_k), Some(gamma_mu))
            }
            _ => {}
        }
    }
    job.report(&report)?;
    emit_crossplot(job, "velocities", "Vs against Vp".to_owned(), crossplot(series))?;
    if report.gamma_k.is_some() {
        let exponents = |(which, name): (usize, &str)| {
            (
                name.to_owned(),
                new_curve(
                    name,
                    "",
                    wells
                        .iter()
                        .flat_map(|well| &well.rocks)
                        .map(|rock| sun_exponents(rock)[which]),
                ),
            )
        };
        let sets = ["gamma_k", "gamma_mu"].into_iter().enumerate().map(exponents).collect();
        job.emit_plot(Plot::new(
            "exponents",
            "Sun's exponents",
            Figure::Histogram(Histogram::new(Axis::logarithmic("exponent"), sets)),
        ))?;
    }
    let wells = wells.iter().map(|calibration| calibration.well.name().to_owned()).collect();
    job.emit_model(
        MODEL,
        &Model {
            version: validation::VERSION,
            wells,
            vp_range_km_s,
            composition: validation::composition(job),
            neutron_matrix: validation::neutron_matrix(job),
            methods,
        },
    )
}

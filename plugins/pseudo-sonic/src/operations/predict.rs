//! `pseudo-sonic.predict`: a fitted model, applied to other wells.

use serde_json::json;
use sondeo_sdk::model::{Curve, Error, Result, short_number};
use sondeo_sdk::{DepthBasis, Input, Job, Kind, Operation};

use super::{WELL, apply, applying, well_input, well_output};
use crate::comparison::CURVE_UNIT;
use crate::field::LocalLaws;
use crate::logs::Logs;
use crate::model::Model;
use crate::uncertainty::{Band, CalibrationRange};
use crate::zones::ROOT_ZONE;

const MODEL: &str = "model";
const BAND: [&str; 2] = ["DT_PS_P10", "DT_PS_P90"];
const FLAG: &str = "DT_PS_FLAG";
const EXTRAPOLATED: u8 = 1;
const HYDROCARBONS: u8 = 2;

const DESCRIPTION: &str = "\
Give depth as it was given to the fit: a model fitted below a --datum needs one here. The band holds \
the middle 80% of the errors in wells left out of the fit; a model of one well has none. The flag is \
1 where the prediction is extrapolated, 2 where resistivity is over five times the lower quartile of \
its zone, as hydrocarbons make it (and coal, salt or tight rock), and 3 for both.";

pub(crate) fn declaration() -> Operation {
    let output =
        BAND.iter().fold(well_output(), |output, name| output.predicted_curve(name, CURVE_UNIT));
    let operation = Operation::new("predict", "Predict a sonic from resistivity by a fitted model")
        .described(DESCRIPTION)
        .input(well_input().positions())
        .input(Input::new(Kind::Model, MODEL, "A model from pseudo-sonic.fit"))
        .output(output.curve(FLAG, ""));
    applying(operation)
        .figure(
            "extrapolated",
            "",
            "Samples beyond the zones, depths, resistivities or map of the fit",
        )
        .figure("hydrocarbons", "", "Samples that are likely to hold them")
        .figure("validation_rms", "us/ft", "The model's mean error in wells left out of its fit")
        .figure("coverage", "%", "Of a measured sonic: the share that lies in the band")
        .example(
            "The two wells that have no sonic",
            "DEMO-7.las DEMO-8.las --model model.json --tops tops.csv -o predicted",
        )
}

/// The predicted slowness, band and flag of each row.
struct Prediction {
    slowness_us_ft: Vec<f64>,
    bands: Vec<Band>,
    flags: Vec<u8>,
    /// How many samples lie in no zone that has a law.
    unzoned: usize,
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let (model, logs) = (Model::read(job, MODEL)?, Logs::of(job.well(WELL)?)?);
    let local = model.laws.at(logs.position_m());
    let (_, general) = local
        .within(&[ROOT_ZONE])
        .ok_or_else(|| Error::new("the model has no law").remedy("fit it again"))?;
    if general.uses_depth() {
        check_depth_basis(job, model.depth_basis, logs.well.depth_basis()?)?;
    }
    let Prediction { slowness_us_ft, bands, flags, unzoned } =
        Prediction::of(&model, logs, &local, is_off_the_map(job, &model, logs))?;
    let predicted = |row: &usize| !slowness_us_ft[*row].is_nan();
    let [samples, extrapolated, hydrocarbons] = [0, EXTRAPOLATED, HYDROCARBONS].map(|mark| {
        (0..flags.len()).filter(predicted).filter(|&row| flags[row] & mark == mark).count()
    });
    if unzoned > 0 {
        let error = model
            .unzoned_rms
            .map(|rms| format!(", which errs by {} us/ft", short_number(rms, 3)))
            .unwrap_or_default();
        job.warn(format!("{unzoned} of {samples} samples lie in none of the model's zones, and get its one law for everywhere{error}; --tops gives zones"));
    }
    if extrapolated > unzoned {
        job.warn(format!("{extrapolated} of {samples} samples lie beyond what the model was fitted on, and are flagged"));
    }
    if model.wells.iter().any(|name| logs.well.id().answers_to(name)) {
        job.warn("this well was in the fit, so its scores may flatter the model");
    }
    if model.validation_rms.is_none() {
        job.warn("the model was not tried on wells left out of its fit, so its error is unknown and there is no band");
    }
    let mut method = if model.laws.is_zoned() {
        format!("a {} law for each zone", general.name())
    } else {
        general.to_string()
    };
    method.extend(model.laws.cap_ohm_m.map(|cap| format!(", R capped at {cap}")));
    job.report(&general)?;
    let mut coverage = None;
    apply(
        job,
        logs,
        &format!("{method}, fitted to {} wells", model.wells.len()),
        slowness_us_ft.clone(),
        |scaled| {
            let edges = [0, 1].map(|edge| {
                scaled
                    .iter()
                    .zip(&bands)
                    .map(|(slowness, band)| slowness * band[edge])
                    .collect::<Vec<f64>>()
            });
            let compared = || {
                logs.sonic_us_ft
                    .iter()
                    .enumerate()
                    .filter(|&(row, &measured)| measured > 0.0 && !edges[0][row].is_nan())
            };
            let inside = compared()
                .filter(|&(row, measured)| (edges[0][row]..=edges[1][row]).contains(measured));
            coverage = compared()
                .next()
                .map(|_| 100.0 * inside.count() as f64 / compared().count() as f64);
            let marks = (0..flags.len())
                .map(|row| if predicted(&row) { flags[row].into() } else { f64::NAN })
                .collect();
            let band = BAND.into_iter().zip(edges).map(|(name, edge)| {
                Curve::numeric(name, CURVE_UNIT, edge)
                    .described("An edge of the pseudo-sonic's band")
            });
            band.chain([Curve::numeric(FLAG, "", marks)
                .described("1 extrapolated, 2 likely hydrocarbons, 3 both")])
                .collect()
        },
    )?;
    let validation_rms = if unzoned == samples { model.unzoned_rms } else { model.validation_rms };
    job.report(&json!({"extrapolated": extrapolated, "hydrocarbons": hydrocarbons, "validation_rms": validation_rms, "coverage": coverage}))
}

/// Whether mapped laws are extrapolated here: the well has no position, or is further from every calibration well than
/// any two of those are apart.
fn is_off_the_map(job: &Job, model: &Model, logs: Logs<'_>) -> bool {
    let Some(map) = &model.laws.map else { return false };
    let Some(at_m) = logs.position_m() else {
        job.warn("the model is mapped and this well has no position, so it gets the pooled laws; --heads gives one");
        return true;
    };
    let width_m =
        map.wells.iter().flat_map(|well| map.distances_m(well.position_m)).fold(0.0, f64::max);
    let nearest_m = map.distances_m(at_m).into_iter().fold(f64::INFINITY, f64::min);
    if nearest_m > width_m {
        job.warn(format!(
            "the nearest well of the fit is {} km away; check that both are on one map grid",
            short_number(nearest_m / 1e3, 3)
        ));
    }
    nearest_m > width_m
}

impl Prediction {
    fn of(model: &Model, logs: Logs<'_>, local: &LocalLaws, is_off_the_map: bool) -> Result<Self> {
        let rows = logs.depth_ft.len();
        let mut all = Self {
            slowness_us_ft: vec![f64::NAN; rows],
            bands: vec![[f64::NAN; 2]; rows],
            flags: vec![0; rows],
            unzoned: 0,
        };
        let seen = |zone: &usize| -> Option<&CalibrationRange> { model.seen.get(*zone)?.as_ref() };
        // The margin keeps rounding in a unit conversion from pushing the fit's own ends outside.
        let within = |[low, high]: [f64; 2], value: f64| {
            value >= low * (1.0 - 1e-9) && value <= high * (1.0 + 1e-9)
        };
        for stretch in model.zones.stretches(logs.well)? {
            let inward = || stretch.zones.iter().rev().filter_map(seen);
            let (Some((zone, law)), Some(innermost)) =
                (local.within(&stretch.zones), inward().next())
            else {
                continue;
            };
            let is_unzoned = zone == ROOT_ZONE && model.laws.is_zoned();
            let fitted_on = seen(&zone).unwrap_or(innermost);
            let band =
                if is_unzoned { model.unzoned_band } else { inward().find_map(|seen| seen.band) };
            for row in stretch.rows {
                let (depth_ft, resistivity) = (logs.depth_ft[row], logs.resistivity_ohm_m[row]);
                let capped = resistivity.clamp(f64::NEG_INFINITY, local.cap_ohm_m);
                let is_interpolated = (within(fitted_on.resistivity_range_ohm_m, resistivity)
                    || within(fitted_on.resistivity_range_ohm_m, capped))
                    && (within(fitted_on.depth_range_ft, depth_ft) || !law.uses_depth());
                all.slowness_us_ft[row] = law.slowness_us_ft(depth_ft, capped);
                all.bands[row] = band.unwrap_or([f64::NAN; 2]);
                all.flags[row] = EXTRAPOLATED
                    * u8::from(!is_interpolated || is_unzoned || is_off_the_map)
                    + HYDROCARBONS * u8::from(resistivity > innermost.hydrocarbons_above_ohm_m);
                all.unzoned += usize::from(is_unzoned && !all.slowness_us_ft[row].is_nan());
            }
        }
        Ok(all)
    }
}

fn check_depth_basis(job: &Job, fitted: DepthBasis, given: DepthBasis) -> Result<()> {
    match (fitted.datum, given.datum) {
        (true, false) => {
            Err(Error::new("the model was fitted on depth below a datum, and this well has none")
                .remedy("give --datum, as for the fit"))
        }
        (false, true) => Err(Error::new(
            "the model was fitted without a datum, so its constants do not hold below one",
        )
        .remedy("leave --datum out, or fit again with it")),
        _ if fitted.sea_level != given.sea_level => {
            let datum = if fitted.sea_level { "sea level" } else { "a datum other than sea level" };
            Err(Error::new(format!("the model was fitted on depth below {datum}"))
                .remedy("give --datum as for the fit"))
        }
        _ => {
            if fitted.deviation && !given.deviation {
                job.warn("the model was fitted on vertical depth; unless this well is vertical, give --deviation");
            }
            Ok(())
        }
    }
}

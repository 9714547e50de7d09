//! Wells in seismic time, placed on a survey.

use sondeo_numerics::Depths;
use sondeo_physics::{LATEST_TIME_MS, TimeDepth, two_way_ms, two_way_time_curve};
use sondeo_sdk::model::seismic::{Outline, Steps};
use sondeo_sdk::model::{Curve, Error, Result, check_result_size};
use sondeo_sdk::{Input, Job, WellInput};

use crate::bore::{Bore, Path};

pub(super) const WELLS: &str = "wells";
const LOGS: [&str; 3] = ["p-velocity", "s-velocity", "density"];
const LEAST_VP_OVER_VS: f64 = 1.155;
const DENSITIES: std::ops::RangeInclusive<f64> = 1.5..=3.2;
/// A tie's bin and the well's coordinates may be so far apart before that is told.
const APART_M: f64 = 200.0;

pub(super) fn in_time(input: Input) -> Input {
    input.all_curves().depth("m").check_shots().positions()
}

pub(super) fn elastic_input(help: &str) -> Input {
    let input = Input::all_wells(WELLS, help).curve(LOGS[0], "m/s").or_predicted();
    in_time(
        input.optional_curve(LOGS[1], "m/s").or_predicted().curve(LOGS[2], "g/cm3").or_predicted(),
    )
}

fn named<'a>(curves: &'a [Curve], name: &str) -> Option<&'a Curve> {
    curves.iter().find(|curve| {
        curve.name.eq_ignore_ascii_case(name) && curve.numbers().is_some() && curve.has_readings()
    })
}

/// The two-way time of each row, from the well's time curve or else by linear interpolation between
/// check-shots. It fails where the well has neither, or its times pass 30 s.
pub(super) fn times_ms(job: &Job<'_>, well: &WellInput<'_>) -> Result<Vec<f64>> {
    let curve = match well.named_curve("time")? {
        Some(named) => two_way_ms(&named).map(Some),
        None => two_way_time_curve(&well.all_curves()),
    };
    let times_ms: Vec<f64> = match curve.map_err(|error| error.in_file(well.name()))? {
        Some(curve) => curve.numbers().unwrap_or_default().to_vec(),
        None if well.check_shots().len() > 1 => {
            let shots = TimeDepth::new(well.check_shots());
            job.warn(format!(
                "{} is not tied, so its times are straight between check-shots",
                well.name()
            ));
            well.measured_depth()?.iter().map(|&depth_m| shots.time_ms(depth_m)).collect()
        }
        None => Vec::new(),
    };
    if times_ms.iter().all(|time_ms| time_ms.is_nan()) {
        return Err(Error::new(format!("{} has no two-way times", well.name()))
            .remedy("tie it with tie.well, or give --checkshots"));
    }
    match times_ms.iter().any(|time_ms| time_ms.abs() > LATEST_TIME_MS) {
        true => Err(Error::new(format!("the times of {} run past 30 s", well.name()))
            .remedy("check the unit of TWT")),
        false => Ok(times_ms),
    }
}

/// The bore's path through the survey, as its tie recorded it or else by its coordinates. It fails
/// where the well has neither. A survey of one bin is taken to lie at the well.
pub(super) fn path(
    job: &Job<'_>,
    well: &WellInput<'_>,
    times_ms: &[f64],
    volume: &Outline,
) -> Result<Path> {
    let survey = &volume.survey;
    let (rows, curves) = (Depths::new(times_ms).rows, well.all_curves());
    let along = |columns: [&Curve; 2], numbers_of: &dyn Fn([f64; 2]) -> Option<[f64; 2]>| {
        let at = |row: usize| {
            numbers_of([columns[0].numbers()?[row], columns[1].numbers()?[row]])
                .filter(|[a, b]| (a + b).is_finite())
        };
        let (times_ms, (inlines, crosslines)): (Vec<f64>, _) = rows
            .iter()
            .filter_map(|&row| Some((times_ms[row], <(f64, f64)>::from(at(row)?))))
            .unzip();
        (!times_ms.is_empty()).then_some(Path { times_ms, numbers: [inlines, crosslines] })
    };
    if survey.lines().iter().all(|lines| lines.count == 1) {
        return Ok(Path {
            times_ms: vec![0.0],
            numbers: survey.lines().map(|lines| vec![lines.first]),
        });
    }
    let tied = named(&curves, "INLINE")
        .zip(named(&curves, "XLINE"))
        .and_then(|columns| along(columns.into(), &Some));
    let surveyed = well
        .positions()
        .and_then(|columns| along(columns.each_ref(), &|position| survey.numbers_at(position)));
    let middle_ms = times_ms[rows[rows.len() / 2]];
    match (tied, surveyed) {
        (Some(tied), Some(surveyed)) if survey.nearest(tied.at(middle_ms)).is_none() => {
            Ok(surveyed)
        }
        (Some(tied), surveyed) => {
            // At the top, which a deviation survey that was not given again moves least.
            let tops = surveyed
                .and_then(|surveyed| survey.position(surveyed.at(0.0)))
                .zip(survey.position(tied.at(0.0)));
            if let Some(apart) =
                tops.map(|(a, b)| volume.distance_m(a, b)).filter(|&apart| apart > APART_M)
            {
                job.warn(format!(
                    "{} is taken to lie where it was tied, {apart:.0} m from its coordinates",
                    well.name()
                ));
            }
            Ok(tied)
        }
        (None, surveyed) => surveyed.ok_or_else(|| {
            Error::new(format!(
                "{} has no place on the survey, as one of them lacks coordinates",
                well.name()
            ))
            .remedy("give --heads FILE, or tie it with tie.well --inline N --crossline N")
        }),
    }
}

/// Each input well's logs at the times of `grid`, delayed by `delay_ms`, in the order of the inputs.
pub(super) fn bores(
    job: &Job<'_>,
    volume: &Outline,
    grid: Steps,
    delay_ms: f64,
) -> Result<Vec<Bore>> {
    let of = |well: WellInput<'_>| {
        let times_ms: Vec<f64> =
            times_ms(job, &well)?.iter().map(|time_ms| time_ms + delay_ms).collect();
        let ([vp, vs, density], mut dropped) =
            (LOGS.map(|family| well.optional_curve(family).unwrap_or_default()), 0);
        let mut rock = |row: usize| {
            let [vp, vs, density] =
                [vp, vs, density].map(|log| log.get(row).copied().unwrap_or(f64::NAN));
            let [is_soft, is_odd] =
                [vp <= LEAST_VP_OVER_VS * vs, !density.is_nan() && !DENSITIES.contains(&density)];
            dropped += usize::from(is_soft || is_odd);
            let density = if is_odd { f64::NAN } else { density };
            [vp * density, if is_soft { f64::NAN } else { vs * density }, density].map(f64::ln)
        };
        let rocks: Vec<[f64; 3]> = (0..times_ms.len()).map(&mut rock).collect();
        if dropped > 0 {
            job.warn(format!("{}: {dropped} rows are passed over, for a Vp/Vs of 1.155 or less or a density outside 1.5 to 3.2", well.name()));
        }
        let logs = [0, 1, 2].map(|property| rocks.iter().map(|rock| rock[property]).collect());
        check_result_size(
            &format!("the logs of {} in time", well.name()),
            Bore::size(grid, &times_ms),
        )
        .map_err(|error| {
            error.remedy(
                "look for a stray time in the well, and check the seismic's sample interval",
            )
        })?;
        Ok(Bore::new(well.name(), grid, &times_ms, logs, &path(job, &well, &times_ms, volume)?))
    };
    job.wells(WELLS).into_iter().map(of).collect()
}

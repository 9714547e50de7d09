//! `logs.statistics`

use serde::Serialize;
use sondeo_numerics::{mean, quantile, standard_deviation};
use sondeo_sdk::model::plot::{Axis, Figure, Histogram, Plot};
use sondeo_sdk::model::{Curve, Result};
use sondeo_sdk::{Input, Job, Kind, Operation, Output};

use crate::common::{CURVES, WELLS, curves_parameter, in_unit_of, is_logarithmic, values};

const TABLE: &str = "statistics";

const DESCRIPTION: &str = "\
There is a row for each well, curve and zone of --tops, and one for all the well's rows. Each sample \
counts once, however thick. Curves named with --curves get the first well's unit, and a histogram.";

#[derive(Serialize)]
struct Row<'a> {
    well: &'a str,
    zone: String,
    curve: String,
    unit: String,
    samples: usize,
    coverage: f64,
    mean: f64,
    sd: f64,
    min: f64,
    p10: f64,
    p50: f64,
    p90: f64,
    max: f64,
}

pub(crate) fn declaration() -> Operation {
    Operation::new(TABLE, "Summarise curves by well and zone")
        .described(DESCRIPTION)
        .input(Input::all_wells(WELLS, "Wells").all_curves())
        .parameter(curves_parameter("The curves; without it, all that are numbers").optional())
        .output(Output::new(Kind::Table, TABLE, "The table"))
        .figure("coverage", "v/v", "The share of the rows that have a reading")
        .figure("sd", "", "The standard deviation of a sample")
        .figure("p10", "", "The value that a tenth of the readings lie below")
        .example(
            "Two curves by formation",
            "DEMO-1.las DEMO-5.las --curves GR,RHOB --tops tops.csv -o statistics.csv",
        )
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let wells = job.wells(WELLS);
    let firsts = wells.first().map(|well| well.listed_curves(CURVES)).unwrap_or_default();
    let (mut table, mut sets) = (Vec::new(), vec![Vec::new(); firsts.len()]);
    for well in &wells {
        let mut curves =
            if firsts.is_empty() { well.all_curves() } else { well.listed_curves(CURVES) };
        for ((curve, first), sets) in curves.iter_mut().zip(&firsts).zip(&mut sets) {
            match in_unit_of(curve, first) {
                Some(converted) => {
                    *curve = converted;
                    sets.push((well.name().to_owned(), curve.clone()));
                }
                None => job.warn(format!(
                    "{} of {} does not convert to `{}`, and is not in the histogram",
                    curve.name,
                    well.name(),
                    first.unit
                )),
            }
        }
        let zones =
            [vec![("all".to_owned(), (0..well.rows()).collect())], well.rows_by_zone()?].concat();
        for curve in curves.iter().filter(|curve| curve.numbers().is_some()) {
            table.extend(zones.iter().map(|(zone, rows)| summary(well.name(), zone, curve, rows)));
        }
    }
    for (first, sets) in firsts.iter().zip(sets) {
        let mut axis = Axis::of(first);
        axis.logarithmic = is_logarithmic(first, &wells[0].aliases()?);
        job.emit_plot(Plot::new(
            "histogram",
            &first.name,
            Figure::Histogram(Histogram::new(axis, sets)),
        ))?;
    }
    job.emit_records(TABLE, &table)
}

fn summary<'a>(well: &'a str, zone: &str, curve: &Curve, rows: &[usize]) -> Row<'a> {
    let mut present: Vec<f64> =
        rows.iter().map(|&row| values(curve)[row]).filter(|value| !value.is_nan()).collect();
    let (mean, sd, samples) = (mean(&present), standard_deviation(&present), present.len());
    let [min, p10, p50, p90, max] =
        [0.0, 0.1, 0.5, 0.9, 1.0].map(|share| quantile(&mut present, share));
    let (zone, unit, curve) = (zone.to_owned(), curve.unit.clone(), curve.name.clone());
    Row {
        well,
        zone,
        curve,
        unit,
        samples,
        coverage: samples as f64 / rows.len() as f64,
        mean,
        sd,
        min,
        p10,
        p50,
        p90,
        max,
    }
}

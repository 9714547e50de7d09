//! `logs.statistics`

use serde::Serialize;
use sondeo_numerics::{Layers, Weighted};
use sondeo_sdk::model::plot::{Axis, Figure, Histogram, Plot};
use sondeo_sdk::model::{Conversion, Curve, Error, Result, Table, short_number};
use sondeo_sdk::{Input, Job, Kind, Operation, Output, Parameter, ParameterKind, WellInput};

use crate::common::{
    CURVES, WELLS, curves_parameter, in_unit_of, is_logarithmic, on_matrix_of, values,
};

const TABLE: &str = "statistics";

const ALL: &str = "all";

const DESCRIPTION: &str = "\
There is a row for each well, curve and zone of --tops, and one for all the well's rows. Each reading \
weighs by its thickness, but sparse samples, such as core plugs, each count once. Curves named with --curves get the first well's unit, a histogram and, of \
several wells, rows for all of them pooled.

With --group-by, the values of a class curve take the place of zones. --means then gives a rock table, \
in the order of the classes, which the tie plugin takes as layers if it has VP, VS and RHOB.";

/// More values than these are a log, not classes.
const MOST_CLASSES: usize = 64;
/// Wells whose steps differ by no more than this share are pooled row for row.
const SAME_STEP: f64 = 0.02;

type Groups = Vec<(String, Vec<usize>)>;
/// The value, which may be missing, and the weight of each row.
type Readings = Vec<(f64, f64)>;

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
        .parameter(Parameter::new(ParameterKind::Curve, "group-by", "", "A curve of classes, such as FACIES").optional())
        .parameter(Parameter::new(ParameterKind::Switch, "means", "", "Give only the pooled means: a row for each zone or class, and a column for each of --curves"))
        .output(Output::new(Kind::Table, TABLE, "The table"))
        .figure("coverage", "v/v", "The share of the thickness that has readings")
        .figure("sd", "", "The standard deviation of a sample")
        .figure("p10", "", "The value that a tenth of the thickness lies below")
        .example(
            "Two curves by formation",
            "DEMO-1.las DEMO-5.las --curves GR,RHOB --tops tops.csv -o statistics.csv",
        )
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let wells = job.wells(WELLS);
    let firsts = wells.first().map(|well| well.listed_curves(CURVES)).unwrap_or_default();
    let (mut table, mut sets) = (Vec::new(), vec![Vec::new(); firsts.len()]);
    // For each zone or class, the readings of each named curve.
    let mut pooled: Vec<(String, Vec<Readings>)> = Vec::new();
    let mut first_step_m = None;
    for well in &wells {
        let index = well.index()?;
        let layers = Layers::new(values(&index));
        let scale = relative_step(&index, &layers, &mut first_step_m);
        let readings_of = |curve: &Curve, rows: &[usize]| -> Readings {
            let thickness = |row: usize| scale * layers.weights().get(row).unwrap_or(&1.0);
            let weight = |row: usize| if curve.is_sparse() { 1.0 } else { thickness(row) };
            rows.iter().filter_map(|&row| Some((*values(curve).get(row)?, weight(row)))).collect()
        };
        let zones =
            [vec![(ALL.to_owned(), (0..well.rows()).collect())], groups(job, well)?].concat();
        for (zone, _) in &zones {
            if pooled.iter().all(|(known, _)| known != zone) {
                pooled.push((zone.clone(), vec![Vec::new(); firsts.len()]));
            }
        }
        let mut curves =
            if firsts.is_empty() { well.all_curves() } else { well.listed_curves(CURVES) };
        for (curve_index, ((curve, first), sets)) in
            curves.iter_mut().zip(&firsts).zip(&mut sets).enumerate()
        {
            match in_unit_of(curve, first) {
                Some(converted) => {
                    *curve = on_matrix_of(job, converted, first, well.name());
                    sets.push((well.name().to_owned(), curve.clone()));
                    for (zone, readings) in &mut pooled {
                        let rows = zones
                            .iter()
                            .filter(|(zone_name, _)| zone_name == zone)
                            .flat_map(|(_, rows)| readings_of(curve, rows));
                        readings[curve_index].extend(rows);
                    }
                }
                None => job.warn(format!(
                    "{} of {} does not convert to `{}`, and is not in the histogram or pooled",
                    curve.name,
                    well.name(),
                    first.unit
                )),
            }
        }
        for curve in curves.iter().filter(|curve| curve.numbers().is_some()) {
            table.extend(
                zones.iter().map(|(zone, rows)| {
                    summary(well.name(), zone, curve, &readings_of(curve, rows))
                }),
            );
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
    if job.switch("means") {
        return means(job, &firsts, pooled);
    }
    for (curve_index, first) in firsts.iter().enumerate().filter(|_| wells.len() > 1) {
        for (zone, readings) in pooled.iter().filter(|_| first.numbers().is_some()) {
            table.push(summary(ALL, zone, first, &readings[curve_index]));
        }
    }
    job.emit_records(TABLE, &table)
}

/// A well's step over that of the first well, so that wells pool by thickness. It is 1 where the index
/// is no length, and between steps as alike as 0.15 m and half a foot.
fn relative_step(index: &Curve, layers: &Layers, first_step_m: &mut Option<f64>) -> f64 {
    let step_m = Conversion::between(&index.unit, "m").map(|to_m| to_m.apply(layers.depths.step));
    let ratio = step_m
        .filter(|&step_m| step_m > 0.0)
        .map(|step_m| step_m / *first_step_m.get_or_insert(step_m));
    ratio.filter(|ratio| (ratio - 1.0).abs() > SAME_STEP).unwrap_or(1.0)
}

/// The rows of each zone, or of each class.
fn groups(job: &Job, well: &WellInput<'_>) -> Result<Groups> {
    let Ok(classes) = well.labelled_curve("group-by") else { return well.rows_by_zone() };
    let mut groups = Groups::new();
    for (row, code) in values(&classes).iter().enumerate().filter(|(_, code)| !code.is_nan()) {
        let name = short_number(*code, 6);
        match groups.iter_mut().find(|(known, _)| *known == name) {
            Some((_, rows)) => rows.push(row),
            None => groups.push((name, vec![row])),
        }
        if groups.len() > MOST_CLASSES {
            return Err(Error::new(format!(
                "{} has over {MOST_CLASSES} different values",
                job.text("group-by")?
            ))
            .remedy("make classes of it with logs.calculate or logs.classify"));
        }
    }
    groups.sort_by(|a, b| values(&classes)[a.1[0]].total_cmp(&values(&classes)[b.1[0]]));
    Ok(groups)
}

fn means(job: &Job, curves: &[Curve], mut pooled: Vec<(String, Vec<Readings>)>) -> Result<()> {
    if curves.is_empty() {
        return Err(Error::usage("--means needs --curves"));
    }
    if pooled.len() > 1 {
        pooled.remove(0);
    }
    let are_classes = job.text("group-by").is_ok();
    let code = |name: &String| name.parse().ok().filter(|_| are_classes).unwrap_or(0.0_f64);
    pooled.sort_by(|a, b| code(&a.0).total_cmp(&code(&b.0)));
    let names = pooled.iter().map(|(name, _)| name);
    let mut table = Table::new(vec![match are_classes {
        true => Curve::numeric("class", "", names.map(code).collect()),
        false => Curve::text("zone", "", names.cloned().collect()),
    }])?;
    for (curve_index, curve) in curves.iter().enumerate() {
        let of = |(_, readings): &(String, Vec<Readings>)| {
            Weighted::mean_of(readings[curve_index].iter().copied())
        };
        table.push(Curve::numeric(&curve.name, &curve.unit, pooled.iter().map(of).collect()))?;
    }
    job.report_table(TABLE, &table)?;
    job.emit_table(TABLE, &table)
}

fn summary<'a>(well: &'a str, zone: &str, curve: &Curve, readings: &[(f64, f64)]) -> Row<'a> {
    let mut present: Weighted = readings.iter().copied().collect();
    let (mean, sd, samples) = (present.mean(), present.standard_deviation(), present.count());
    let [min, p10, p50, p90, max] =
        [0.0, 10.0, 50.0, 90.0, 100.0].map(|percent| present.percentile(percent));
    let coverage = Weighted::mean_of(
        readings.iter().map(|&(value, weight)| (f64::from(!value.is_nan()), weight)),
    );
    let (zone, unit, curve) = (zone.to_owned(), curve.unit.clone(), curve.name.clone());
    Row { well, zone, curve, unit, samples, coverage, mean, sd, min, p10, p50, p90, max }
}

//! `logs.resample`

use serde::Serialize;
use sondeo_numerics::Depths;
use sondeo_sdk::model::{Conversion, Curve, Error, Result};
use sondeo_sdk::{Input, Job, Operation, Output, Parameter};

use crate::common::{WELL, is_discrete, sampled_at, values};

const MOST_ROWS: f64 = 5e7;
/// From this many old steps to a new one, readings are averaged.
const AVERAGED_STEPS: f64 = 1.5;

const DESCRIPTION: &str = "\
The new rows are the multiples of the step, in the well's own unit of depth, going down. Values are \
straight between readings. With a step over 1.5 times the old one, each is the mean over its own \
interval instead, so that thin beds do not alias. Codes, flags and text take the nearest row. Nulls, \
and jumps of over three steps in depth, stay gaps.";

#[derive(Serialize)]
struct Report {
    rows: usize,
    old_step: f64,
}

pub(crate) fn declaration() -> Operation {
    Operation::new("resample", "Put a well on an even step")
        .described(DESCRIPTION)
        .input(Input::each_well(WELL, "Wells").depth("m").all_curves())
        .parameter(Parameter::number("step", "m", "The new step, as in 0.5m or 1ft").above(0.0))
        .output(Output::curves(WELL, "The well on its new rows"))
        .figure("rows", "", "New rows")
        .figure("old_step", "m", "The median step before")
        .example("Every half metre", "DEMO-1.las --step 0.5m -o half-metre.las")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let index = well.index()?;
    let per_metre =
        Conversion::between("m", &index.unit).map_or(1.0, |to_index_unit| to_index_unit.apply(1.0));
    let (depths, step) = (Depths::new(values(&index)), job.number("step")? * per_metre);
    let ends = depths.sorted.first().zip(depths.sorted.last());
    let (first, last) = ends.map_or((1.0, 0.0), |(top, base)| {
        ((top / step - 1e-6).ceil(), (base / step + 1e-6).floor())
    });
    if !(0.0..MOST_ROWS).contains(&(last - first)) {
        return Err(Error::new(format!("that step gives {} rows", last - first + 1.0))
            .remedy(format!("choose one that gives 1 to {MOST_ROWS}")));
    }
    let new: Vec<f64> =
        (0..=(last - first) as usize).map(|row| (first + row as f64) * step).collect();
    let resampled = |curve: &Curve| match step > AVERAGED_STEPS * depths.step && !is_discrete(curve)
    {
        true => curve.with_numbers(
            new.iter().map(|&depth| mean_around(&depths, values(curve), depth, step)).collect(),
        ),
        false => sampled_at(curve, &depths, &new),
    };
    let curves: Vec<Curve> = [index.with_numbers(new.clone())]
        .into_iter()
        .chain(well.all_curves().iter().map(resampled))
        .collect();
    job.report(&Report { rows: new.len(), old_step: depths.step / per_metre })?;
    job.emit_well(WELL, &well, &curves)
}

/// Readings count by how much of their own step lies in the interval. Null where the log has none at
/// the middle, so that no curve grows into its gaps.
fn mean_around(depths: &Depths, values: &[f64], middle: f64, length: f64) -> f64 {
    if depths.interpolate(values, middle).is_nan() {
        return f64::NAN;
    }
    // The interval stays centred at the ends of the well, where a lopsided one would bend a trend.
    let room = (middle - depths.sorted[0]).min(depths.sorted[depths.sorted.len() - 1] - middle);
    let length = length.min(2.0 * room + depths.step);
    let weight = |depth: f64| {
        ((length + depths.step) / 2.0 - (depth - middle).abs())
            .clamp(0.0, depths.step)
            .max(f64::MIN_POSITIVE)
    };
    let near = depths.around(values, middle, length + depths.step);
    let (weights, sum) = near.fold((0.0, 0.0), |sums, (depth, value)| {
        (sums.0 + weight(depth), sums.1 + weight(depth) * value)
    });
    sum / weights
}

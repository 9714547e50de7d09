//! `logs.resample`

use serde::Serialize;
use sondeo_numerics::{Layers, Weighted};
use sondeo_sdk::model::{Conversion, Curve, Error, Result, check_result_size};
use sondeo_sdk::{Input, Job, Operation, Output, Parameter};

use crate::common::{WELL, is_discrete, sampled_at, values};

/// From this many old steps to a new one, readings are averaged.
const AVERAGED_STEPS: f64 = 1.5;

const DESCRIPTION: &str = "\
The new rows are the multiples of the step, in the well's own unit of depth, going down. Values are \
interpolated linearly. Where the step is over 1.5 times the old one, each is the mean over its own \
interval instead, so that thin beds do not alias. Codes, flags and text take the nearest row. Nulls, \
and jumps of over three steps in depth, stay gaps. Sparse samples, such as core plugs, are never \
interpolated: each moves to its nearest row.";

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
    let (layers, step) = (Layers::new(values(&index)), job.number("step")? * per_metre);
    let depths = &layers.depths;
    let ends = depths.sorted.first().zip(depths.sorted.last());
    let (first, last) = ends.map_or((1.0, 0.0), |(top, base)| {
        ((top / step - 1e-6).ceil(), (base / step + 1e-6).floor())
    });
    if last < first {
        return Err(Error::new("that step gives 0 rows").remedy("choose a smaller --step"));
    }
    let rows = last - first + 1.0;
    // A well that is itself past the limit may still be thinned.
    if rows > well.rows() as f64 || rows.is_nan() {
        let curves = 1 + well.all_curves().len();
        let what = format!("that step gives {rows} rows of {curves} curves, which");
        check_result_size(&what, rows * curves as f64).map_err(|error| {
            error.remedy("choose a larger --step, or a shorter interval with --depth")
        })?;
    }
    let new: Vec<f64> =
        (0..=(last - first) as usize).map(|row| (first + row as f64) * step).collect();
    let is_averaged: Vec<bool> =
        new.iter().map(|&depth| has_finer_rows(&layers, depth, step)).collect();
    let resampled = |curve: &Curve| {
        let sampled = sampled_at(job, curve, depths, &new);
        if curve.is_sparse() || is_discrete(curve) {
            return sampled;
        }
        // A row that is null by interpolation stays so, and no curve grows into its gaps.
        let at = |(row, &value): (usize, &f64)| match is_averaged[row] && !value.is_nan() {
            true => mean_around(&layers, values(curve), new[row], step),
            false => value,
        };
        curve.with_numbers(values(&sampled).iter().enumerate().map(at).collect())
    };
    let curves: Vec<Curve> = [index.with_numbers(new.clone())]
        .into_iter()
        .chain(well.all_curves().iter().map(resampled))
        .collect();
    job.report(&Report { rows: new.len(), old_step: depths.step / per_metre })?;
    job.emit_well(WELL, &well, &curves)
}

/// Whether the old rows around a depth are so much closer than the new step that they are averaged.
fn has_finer_rows(layers: &Layers, depth: f64, step: f64) -> bool {
    layers.depths.between(depth).is_some_and(|(rows, _)| {
        rows.iter().any(|&row| step > AVERAGED_STEPS * layers.weights()[row] * layers.depths.step)
    })
}

/// Readings count by how much of their own layer lies in the interval.
fn mean_around(layers: &Layers, values: &[f64], middle: f64, length: f64) -> f64 {
    let Some([top, base]) = layers.extent() else { return f64::NAN };
    // The interval stays centred at the ends of the well, where a lopsided one would bend a trend.
    let reach = (length / 2.0).min(middle - top).min(base - middle);
    let inside = layers.overlaps(middle - reach, middle + reach);
    Weighted::mean_of(inside.map(|(row, thickness)| (values[row], thickness)))
}

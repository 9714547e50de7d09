//! The names, curves and plots that the operations share.

use serde_json::{Value, json};
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Plot, Series, Track};
use sondeo_sdk::model::{Curve, Result};
use sondeo_sdk::{Job, Operation, Parameter, Score, WellInput};

pub(crate) const WELL: &str = "well";
pub(crate) const WELLS: &str = "wells";
pub(crate) const VP: &str = "p-velocity";
pub(crate) const VS: &str = "s-velocity";
pub(crate) const DENSITY: &str = "density";
pub(crate) const IMPEDANCE_UNIT: &str = "m/s.g/cm3";
pub(crate) const M_PER_KM: f64 = 1e3;

/// Declares a numeric parameter that may differ by zone.
pub(crate) fn zoned(name: &str, unit: &str, help: &str, default: &str) -> Parameter {
    Parameter::number(name, unit, help).default(default).by_zone()
}

/// A function that gives a row's velocity in km/s or density in g/cm³. It is NaN unless the reading is positive.
pub(crate) fn positive<'a>(
    well: &WellInput<'a>,
    family: &str,
) -> impl Fn(usize) -> f64 + Copy + use<'a> {
    let values = well.optional_curve(family).unwrap_or_default();
    let divisor = if family == DENSITY { 1.0 } else { M_PER_KM };
    move |row| {
        values
            .get(row)
            .filter(|&&value| value > 0.0 && value.is_finite())
            .map_or(f64::NAN, |value| value / divisor)
    }
}

pub(crate) fn new_curve(name: &str, unit: &str, values: impl IntoIterator<Item = f64>) -> Curve {
    Curve::numeric(name, unit, values.into_iter().collect())
}

/// A curve in m/s, from velocities in km/s.
pub(crate) fn velocity_curve(name: &str, km_s: impl IntoIterator<Item = f64>) -> Curve {
    new_curve(name, "m/s", km_s.into_iter().map(|value| M_PER_KM * value))
}

/// States that a curve is computed from the logs of these families. If one of them stands in for a measurement, as a
/// pseudo-sonic does, then so does the result.
pub(crate) fn derived_from(curve: Curve, well: &WellInput<'_>, families: &[&str]) -> Curve {
    let sources: Vec<Curve> =
        families.iter().flat_map(|family| well.labelled_curve(family)).collect();
    let curve = curve.computed_from(&sources);
    if sources.iter().any(Curve::is_stand_in) { curve.predicted() } else { curve }
}

/// A track for each new curve, over the well's logged curve of that family if it has one.
pub(crate) fn overlays<'a>(
    well: &WellInput<'_>,
    pairs: impl IntoIterator<Item = (&'a str, &'a Curve)>,
) -> Vec<Track> {
    pairs
        .into_iter()
        .map(|(family, new)| {
            Track::of(well.labelled_curve(family).into_iter().chain([new.clone()]))
        })
        .collect()
}

pub(crate) fn emit_crossplot(
    job: &Job,
    name: &str,
    title: String,
    crossplot: Crossplot,
) -> Result<()> {
    job.emit_plot(Plot::new(name, title, Figure::Crossplot(crossplot)))
}

/// A crossplot of these series, on the axes of the first.
pub(crate) fn crossplot(series: Vec<Series>) -> Crossplot {
    Crossplot::new(Axis::of(&series[0].x), Axis::of(&series[0].y), series)
}

/// A score under the keys of this plugin's reports.
pub(crate) fn score_figures(Score { samples, rmse, bias, correlation: r, .. }: Score) -> Value {
    json!({"compared": samples, "rmse": rmse, "bias": bias, "r": r, "r2": r * r})
}

pub(crate) fn with_score_figures(operation: Operation, unit: &str) -> Operation {
    operation
        .figure("compared", "", "Rows with both a prediction and a measurement")
        .figure("rmse", unit, "The root mean square of predicted minus measured")
        .figure("bias", unit, "Their mean")
        .figure("r", "", "Their correlation, which is blind to bias and scale")
}

/// Reports and plots how a prediction compares with the well's measurement, if it has one.
pub(crate) fn compare(
    job: &Job,
    well: &WellInput<'_>,
    family: &str,
    predicted: &Curve,
) -> Result<()> {
    let Ok(measured) = well.labelled_curve(family) else { return Ok(()) };
    job.report(&score_figures(Score::of(
        well.curve(family)?,
        predicted.numbers().unwrap_or_default(),
    )))?;
    let title = format!("{}: {} against {}", well.name(), predicted.name, measured.name);
    let x = Axis::of(&measured);
    let y = Axis::of(predicted);
    emit_crossplot(
        job,
        "agreement",
        title,
        Crossplot::of_agreement(x, y, vec![(String::new(), measured, predicted.clone())]),
    )
}

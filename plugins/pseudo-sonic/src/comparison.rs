//! The plots and figures that compare a pseudo-sonic with the measured sonic.

use sondeo_sdk::model::plot::{Axis, Colour, Crossplot, Figure, Plot, Series, Track, Tracks};
use sondeo_sdk::model::{Curve, Result};
use sondeo_sdk::{Operation, WellInput};

use crate::drift::Drift;
use crate::law::{Law, US_PER_SECOND};
use crate::logs::{Logs, RESISTIVITY, SONIC, Sample};

pub(crate) const CURVE_NAME: &str = "DT_PS";
pub(crate) const CURVE_UNIT: &str = "us/ft";

/// The number of segments in the plotted curve of a law.
const LINE_POINTS: usize = 64;

pub(crate) fn pseudo_sonic(method: &str, slowness: Vec<f64>) -> Curve {
    Curve::numeric(CURVE_NAME, CURVE_UNIT, slowness).described(format!("Pseudo-sonic by {method}"))
}

pub(crate) fn with_score_figures(operation: Operation) -> Operation {
    operation
        .figure("compared", "", "Samples that have both a measured and a predicted slowness")
        .figure("rms", "us/ft", "Root of the summed squared errors over N - 1")
        .figure("bias", "us/ft", "Mean of predicted minus measured")
        .figure("correlation", "", "Pearson's, of predicted with measured")
        .figure("max_drift", "ms", "Largest difference in one-way time from the top; gaps add none")
        .figure("final_drift", "ms", "Measured minus predicted one-way time at the base")
}

/// Plots the resistivity, and the prediction with any band over any measured sonic.
pub(crate) fn overlay(logs: Logs<'_>, subject: &str, predicted: &[Curve]) -> Result<Plot> {
    let sonics =
        logs.well.labelled_curve(SONIC).into_iter().chain(predicted.iter().take(1).cloned());
    let mut tracks = vec![Track::of([logs.well.labelled_curve(RESISTIVITY)?]), Track::of(sonics)];
    if let ([_, low, high, flags @ ..], Some(line)) = (predicted, tracks[1].lines.last_mut()) {
        line.band = Some([low.clone(), high.clone()]);
        tracks.extend(flags.iter().map(|flag| Track::of([flag.clone()])));
    }
    let title = format!("{}: {subject}", logs.well.name());
    Ok(Plot::new("overlay", title, Figure::Tracks(logs.well.tracks(tracks)?)))
}

pub(crate) fn drift(well: WellInput<'_>, drift: &Drift) -> Result<Plot> {
    let predicted_time = drift
        .measured_time_ms
        .iter()
        .zip(&drift.drift_ms)
        .map(|(time, drift)| time - drift)
        .collect();
    let times = [
        Curve::numeric("OWT", "ms", drift.measured_time_ms.clone()),
        Curve::numeric("OWT_PS", "ms", predicted_time),
    ];
    let tracks =
        vec![Track::of(times), Track::of([Curve::numeric("DRIFT", "ms", drift.drift_ms.clone())])];
    let title = format!("{}: one-way time, and drift (measured minus predicted)", well.name());
    Ok(Plot::new("drift", title, Figure::Tracks(Tracks::new(well.index()?, tracks))))
}

/// Crossplots each well's samples with the law, on axes where the law is one curve. Each well comes with the sorted
/// rows that were excluded from the fit, which are drawn in grey.
pub(crate) fn fit(wells: &[(Logs<'_>, Vec<usize>)], law: Law) -> Plot {
    let resistivity = Axis::logarithmic("R (ohm.m)");
    let (x_axis, y_axis) = match law {
        Law::Faust { .. } => (Axis::logarithmic("Z x R (ft.ohm.m)"), Axis::logarithmic("V (ft/s)")),
        Law::Delaplanche { .. } => {
            (resistivity, Axis::logarithmic("V / Z^beta (V in ft/s, Z in ft)"))
        }
        Law::KimRudman { .. } | Law::Smith { .. } => (resistivity, Axis::linear("DT (us/ft)")),
    };
    let point = |Sample { depth_ft, resistivity_ohm_m, sonic_us_ft }| match law {
        Law::Faust { .. } => (depth_ft * resistivity_ohm_m, US_PER_SECOND / sonic_us_ft),
        Law::Delaplanche { beta, .. } => {
            (resistivity_ohm_m, US_PER_SECOND / sonic_us_ft / depth_ft.powf(beta))
        }
        Law::KimRudman { .. } | Law::Smith { .. } => (resistivity_ohm_m, sonic_us_ft),
    };
    let curves =
        |(x, y): (Vec<f64>, Vec<f64>)| (Curve::numeric("x", "", x), Curve::numeric("y", "", y));
    let mut series: Vec<Series> = Vec::new();
    let excluded =
        wells.iter().flat_map(|(logs, rows)| rows.iter().filter_map(|&row| logs.sample(row)));
    if excluded.clone().next().is_some() {
        let (x, y) = curves(excluded.map(point).unzip());
        series.push(Series::points("not fitted", x, y).coloured(Colour::Grey));
    }
    for (logs, excluded) in wells {
        let rows = (0..logs.well.rows()).filter(|row| excluded.binary_search(row).is_err());
        let (x, y) = curves(rows.filter_map(|row| logs.sample(row)).map(point).unzip());
        series.push(Series::points(logs.well.name(), x, y));
    }
    let ranges = series.iter().map(|series| series.x.summary());
    let (low, high) =
        ranges.fold((f64::NAN, f64::NAN), |(low, high), x| (low.min(x.min), high.max(x.max)));
    let along = (0..=LINE_POINTS).map(|n| low * (high / low).powf(n as f64 / LINE_POINTS as f64));
    // At a depth of 1 ft, every law's depth term drops out.
    let on_law =
        |x| Sample { depth_ft: 1.0, resistivity_ohm_m: x, sonic_us_ft: law.slowness_us_ft(1.0, x) };
    let (x, y) = curves(along.map(on_law).map(point).unzip());
    series.push(Series::line("law", x, y));
    Plot::new("fit", law.to_string(), Figure::Crossplot(Crossplot::new(x_axis, y_axis, series)))
}

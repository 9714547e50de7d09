//! `pseudo-sonic.compare`: a predicted sonic against the measured one, as logs and as seismic.

use serde_json::json;
use sondeo_numerics::{Depths, correlation};
use sondeo_physics::{reflection_coefficient, ricker_trace};
use sondeo_sdk::model::Table;
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Histogram, Plot, Series, Track};
use sondeo_sdk::model::{Curve, Error, Result};
use sondeo_sdk::{Input, Job, Kind, Operation, Output, Parameter, ParameterKind, WellInput};

use super::WELL;
use crate::comparison::{self, CURVE_NAME, CURVE_UNIT};
use crate::drift::{Drift, sample_rms};
use crate::logs::SONIC;

const INTERVAL_MS: f64 = 1.0;
const MAX_LAG_MS: usize = 50;

const DESCRIPTION: &str = "\
Both are cut to the rows that they share. Each makes a synthetic seismogram in its own two-way time \
from the top of those, with the same density, or a constant one where there is none. Drift pulls the \
two apart with depth, so over a long log they may correlate poorly at any one lag.";

pub(crate) fn declaration() -> Operation {
    let well = Input::each_well(WELL, "Wells with a measured and a predicted sonic");
    let operation = Operation::new(
        "compare",
        "Hold a pseudo-sonic against the sonic: errors, histograms and synthetics",
    )
    .described(DESCRIPTION)
    .input(well.curve(SONIC, CURVE_UNIT).optional_curve("density", "g/cm3").depth("ft"))
    .parameter(
        Parameter::new(
            ParameterKind::Curve,
            "predicted",
            CURVE_UNIT,
            "The curves to score; the synthetics are of the first",
        )
        .list()
        .default(CURVE_NAME),
    )
    .parameter(
        Parameter::number("frequency", "Hz", "The peak of the Ricker wavelet")
            .default("25")
            .within(1.0, 150.0),
    )
    .output(Output::new(
        Kind::Table,
        "synthetics",
        "twt from the top, and the measured and predicted traces",
    ));
    comparison::with_score_figures(operation)
        .figure("synthetic_correlation", "", "Of the two synthetics, at the best lag within 50 ms")
        .figure("synthetic_lag", "ms", "How much later the predicted one is")
        .example(
            "Faust's law, from pseudo-sonic.transform",
            "faust.las --depth 2200m..2700m -o synthetics.csv",
        )
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let candidates = well.listed_curves("predicted");
    let first = candidates.first().ok_or_else(|| Error::usage("--predicted names no curve"))?;
    let (measured, predicted, along_bore_ft) =
        (well.curve(SONIC)?, first.numbers().unwrap_or_default(), well.measured_depth()?);
    let drift =
        Drift::of(along_bore_ft, well.vertical_depth()?, measured, predicted).ok_or_else(|| {
            Error::new("the two curves share no interval").remedy("check --predicted and --depth")
        })?;
    job.report(&json!({"well": well.name()}))?;
    job.report(&drift.figures())?;
    let rows: Vec<usize> = Depths::new(along_bore_ft)
        .rows
        .into_iter()
        .filter(|&row| !drift.drift_ms[row].is_nan())
        .collect();
    let logs = [well.labelled_curve(SONIC)?, first.clone()];
    let sets = logs.iter().map(|curve| (curve.name.clone(), curve.rows(&rows))).collect();
    job.emit_plot(Plot::new(
        "histogram",
        well.name(),
        Figure::Histogram(Histogram::new(Axis::of(&logs[0]), sets)),
    ))?;
    job.emit_plot(comparison::drift(well, &drift)?)?;
    if candidates.len() > 1 {
        rank(job, well, &candidates)?;
    }

    let density = well.optional_curve("density");
    let two_way_ms = |row: usize, drift_share: usize| {
        2.0 * (drift.measured_time_ms[row] - drift_share as f64 * drift.drift_ms[row])
    };
    let longest_ms = rows
        .iter()
        .flat_map(|&row| [0, 1].map(|drift_share| two_way_ms(row, drift_share)))
        .fold(0.0, f64::max);
    if longest_ms > 60_000.0 {
        return Err(
            Error::new("the logs take more than a minute to cross").remedy("check their units")
        );
    }
    let (samples, peak_hz) = ((longest_ms / INTERVAL_MS) as usize + 1, job.number("frequency")?);
    let traces = [(measured, 0), (predicted, 1)].map(|(slowness, drift_share)| {
        let reflection = |pair: &[usize]| {
            let ratio = density
                .map(|density| density[pair[1]] / density[pair[0]])
                .filter(|ratio| *ratio > 0.0 && ratio.is_finite());
            let time_s =
                two_way_ms(pair[0], drift_share).midpoint(two_way_ms(pair[1], drift_share)) / 1e3;
            (
                time_s,
                reflection_coefficient(
                    1.0 / slowness[pair[0]],
                    ratio.unwrap_or(1.0) / slowness[pair[1]],
                ),
            )
        };
        ricker_trace(rows.windows(2).map(reflection), peak_hz, INTERVAL_MS / 1e3, samples)
    });
    let max_lag = MAX_LAG_MS.min(samples / 4) as isize;
    let at_lag = |lag: isize| {
        let [early, late] = [(-lag).max(0), lag.max(0)].map(|skipped| skipped as usize);
        (
            lag as f64 * INTERVAL_MS,
            correlation(&traces[0][early..samples - late], &traces[1][late..samples - early]),
        )
    };
    let best = (-max_lag..=max_lag)
        .map(at_lag)
        .filter(|(_, r)| !r.is_nan())
        .max_by(|a, b| a.1.total_cmp(&b.1));
    job.report(&json!({"synthetic_correlation": best.map(|best| best.1), "synthetic_lag": best.map(|best| best.0)}))?;
    let times = Curve::numeric(
        "twt",
        "ms",
        (0..samples).map(|sample| sample as f64 * INTERVAL_MS).collect(),
    );
    let traces: Vec<Curve> = ["measured", "predicted"]
        .into_iter()
        .zip(traces)
        .map(|(name, trace)| Curve::numeric(name, "", trace))
        .collect();
    let series = traces
        .iter()
        .map(|trace| Series::line(&trace.name, times.clone(), trace.clone()))
        .collect();
    let figure =
        Figure::Crossplot(Crossplot::new(Axis::of(&times), Axis::linear("amplitude"), series));
    job.emit_plot(Plot::new("synthetics", format!("{}: synthetics", well.name()), figure))?;
    let columns = vec![
        times.computed_from([]),
        well.computed_from(traces[0].clone(), &[SONIC, "density"]),
        well.computed_from(traces[1].clone().computed_from([first]), &["density"]),
    ];
    job.emit_table("synthetics", &Table::new(columns)?)
}

/// Scores several curves on the rows that all of them have, and plots them and their drifts together.
fn rank(job: &Job, well: WellInput<'_>, candidates: &[Curve]) -> Result<()> {
    let all: Vec<&[f64]> = candidates.iter().filter_map(Curve::numbers).collect();
    let shared = |(row, &value): (usize, &f64)| {
        if all.iter().all(|slowness| slowness[row] > 0.0) { value } else { f64::NAN }
    };
    let measured: Vec<f64> = well.curve(SONIC)?.iter().enumerate().map(shared).collect();
    let (along_bore_ft, vertical_ft) = (well.measured_depth()?, well.vertical_depth()?);
    let drift = |(curve, values): (&Curve, &&[f64])| {
        Some((curve.name.clone(), Drift::of(along_bore_ft, vertical_ft, &measured, values)?))
    };
    let drifts = candidates.iter().zip(&all).map(drift).collect::<Option<Vec<_>>>();
    let mut drifts = drifts.ok_or_else(|| Error::new("the curves share no interval"))?;
    let drift_curve = |(name, drift): &(String, Drift)| {
        Curve::numeric(format!("DRIFT {name}"), "ms", drift.drift_ms.clone())
    };
    let sonics = [well.labelled_curve(SONIC)?].into_iter().chain(candidates.iter().cloned());
    job.emit_tracks(
        &well,
        "the pseudo-sonics",
        vec![Track::of(sonics), Track::of(drifts.iter().map(drift_curve))],
    )?;
    drifts.sort_by(|a, b| a.1.score.rmse.total_cmp(&b.1.score.rmse));
    let row = |(curve, drift): &(String, Drift)| json!({"curve": curve, "rms": sample_rms(&drift.score), "bias": drift.score.bias, "max_drift": drift.max_drift_ms});
    job.report_records("ranking", &drifts.iter().map(row).collect::<Vec<_>>())
}

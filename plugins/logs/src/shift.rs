//! `logs.shift`

use serde::Serialize;
use sondeo_numerics::{Depths, Layers, Weighted};
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Plot, Series};
use sondeo_sdk::model::{Aliases, Curve, Error, Result};
use sondeo_sdk::{Job, Operation, Parameter, ParameterKind, Score, WellInput};

use crate::common::{
    WELL, editing, emit_edits, is_logarithmic, layers_of, named_curves, sampled_at, values,
};

/// Changes slower than this say nothing of a shift, and would blunt the peak.
const TREND_WINDOW_M: f64 = 10.0;
const MOST_LAGS: f64 = 2000.0;
const FEWEST_SAMPLES: usize = 20;
const WEAK_CORRELATION: f64 = 0.3;

const DESCRIPTION: &str = "\
A positive shift moves the curves down. Give it with --shift, or let --reference find it: the first of \
the curves is correlated with the reference, each less its mean over 10 m, and the strongest peak of \
either sign wins. Values are interpolated onto the well's own rows; those that would come from beyond \
the selected rows are null. Sparse samples, such as core plugs, each move to the nearest row instead.";

#[derive(Serialize)]
struct Match {
    shift: f64,
    correlation: f64,
    unshifted_correlation: f64,
}

pub(crate) fn declaration() -> Operation {
    editing("shift", "Move curves in depth, by hand or to match another")
        .described(DESCRIPTION)
        .parameter(
            Parameter::number("shift", "m", "How far down to move them").optional().by_zone(),
        )
        .parameter(
            Parameter::new(ParameterKind::Curve, "reference", "", "The curve that is on depth")
                .optional(),
        )
        .parameter(
            Parameter::number("max-shift", "m", "How far to search each way")
                .default("3")
                .above(0.0),
        )
        .figure("shift", "m", "The shift found")
        .figure("correlation", "", "With the reference, after the shift")
        .figure("unshifted_correlation", "", "The same before it")
        .example("By hand", "DEMO-1.las --curves RHOB,NPHI --shift 0.5m -o shifted.las")
        .example(
            "To match the gamma ray",
            "DEMO-1.las --curves NPHI,RHOB --reference GR -o matched.las",
        )
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let (mut curves, measured, index) =
        (named_curves(&well), well.measured_depth()?, well.index()?);
    curves.retain(|curve| curve.name != index.name);
    if let Some(curve) =
        curves.iter().find(|curve| curve.is_sparse() && has_no_spare_rows(curve, measured))
    {
        return Err(Error::new(format!(
            "{} is sparse samples, such as core plugs, and the file has no rows between them to move them to",
            curve.name
        ))
        .remedy("first put them on a fine, even step with logs.resample"));
    }
    let (depths, by) = (Depths::new(measured), job.number_by_zone("shift", &well));
    let by_hand = (0..well.rows()).any(|row| !by.at(row).is_nan());
    let reference = well.labelled_curve("reference").ok();
    let found = match (&reference, curves.first()) {
        (_, None) => {
            return Err(Error::usage("the depth itself cannot be shifted")
                .remedy("name the curves to move"));
        }
        (Some(reference), Some(first)) if !by_hand => {
            best_shift(job, &well, &depths, [reference, first])?
        }
        (None, _) if by_hand => 0.0,
        _ => {
            return Err(Error::usage("a shift needs either --shift or --reference")
                .remedy("give just one of them"));
        }
    };
    let by = by.or(found);
    let sources: Vec<f64> =
        measured.iter().enumerate().map(|(row, depth)| depth - by.at(row)).collect();
    let edits = curves
        .iter()
        .map(|curve| (curve, values(&sampled_at(job, curve, &depths, &sources)).to_vec()));
    emit_edits(job, &well, "shifted", edits.collect(), None)
}

/// Whether the rows are the samples' own, and not those of a log: nearly all have one, or most
/// are off the usual step.
fn has_no_spare_rows(curve: &Curve, measured: &[f64]) -> bool {
    let uneven = Layers::new(measured).weights().iter().filter(|&&weight| weight != 1.0).count();
    10 * curve.summary().non_null > 9 * curve.len() || 2 * uneven > curve.len()
}

fn detail(curve: &Curve, measured: &[f64], aliases: &Aliases) -> Vec<f64> {
    let (logarithmic, layers) = (is_logarithmic(curve, aliases), layers_of(curve, measured));
    let scaled = |&value: &f64| {
        Some(if logarithmic { value.ln() } else { value })
            .filter(|value| value.is_finite())
            .unwrap_or(f64::NAN)
    };
    let all: Vec<f64> = values(curve).iter().map(scaled).collect();
    let less_trend = |(value, &depth): (&f64, &f64)| {
        let near = layers.rows_around(depth, TREND_WINDOW_M);
        value - Weighted::mean_of(near.map(|row| (all[row], layers.weights()[row])))
    };
    all.iter().zip(measured).map(less_trend).collect()
}

fn best_shift(
    job: &Job,
    well: &WellInput<'_>,
    depths: &Depths,
    curves: [&Curve; 2],
) -> Result<f64> {
    let (measured, aliases, reach) =
        (well.measured_depth()?, well.aliases()?, job.number("max-shift")?);
    let [fixed, moving] = curves.map(|curve| detail(curve, measured, &aliases));
    let correlation_at = |shift: f64| {
        // Sparse samples stay on their rows, and the log is read where they would lie.
        let (kept, read, shift) = if curves[1].is_sparse() {
            (&moving, &fixed, -shift)
        } else {
            (&fixed, &moving, shift)
        };
        let moved: Vec<f64> =
            measured.iter().map(|depth| depths.interpolate(read, depth - shift)).collect();
        Some(Score::of(kept, &moved))
            .filter(|found| found.samples >= FEWEST_SAMPLES)
            .map_or(f64::NAN, |found| found.correlation)
    };
    let step = depths.step.max(reach / MOST_LAGS);
    let lags = (reach / step).ceil() as i32;
    let shifts: Vec<f64> = (-lags..=lags).map(|lag| f64::from(lag) * step).collect();
    let all: Vec<f64> = shifts.iter().map(|&shift| correlation_at(shift)).collect();
    let peak = (0..all.len())
        .filter(|&lag| !all[lag].is_nan())
        .max_by(|&a, &b| all[a].abs().total_cmp(&all[b].abs()));
    let names = format!("{} and {}", curves[0].name, curves[1].name);
    let peak = peak.ok_or_else(|| {
        Error::new(format!("{names} share too few varying readings to correlate"))
    })?;
    if peak == 0 || peak == all.len() - 1 {
        return Err(Error::new(format!("{names} match best at the end of the search"))
            .remedy("raise --max-shift, or shift by hand with --shift"));
    }
    // The top of the parabola through the peak and its neighbours; within a tenth of a step, the row itself.
    let offset =
        0.5 * (all[peak - 1] - all[peak + 1]) / (all[peak - 1] - 2.0 * all[peak] + all[peak + 1]);
    let shift = shifts[peak] + if offset.abs() > 0.1 { offset * step } else { 0.0 };
    let correlation = correlation_at(shift);
    if correlation.abs() < WEAK_CORRELATION {
        job.warn(format!("{names} correlate weakly ({correlation:.2}), so the shift is doubtful"));
    }
    job.report(&Match { shift, correlation, unshifted_correlation: correlation_at(0.0) })?;
    let line = Series::line("", Curve::numeric("", "", shifts), Curve::numeric("", "", all));
    let plot = Crossplot::new(Axis::linear("shift (m)"), Axis::linear("correlation"), vec![line]);
    job.emit_plot(Plot::new(
        "correlation",
        format!("{}: {names}", well.name()),
        Figure::Crossplot(plot),
    ))?;
    Ok(shift)
}

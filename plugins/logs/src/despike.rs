//! `logs.despike`

use serde::Serialize;
use sondeo_numerics::percentile;
use sondeo_sdk::model::{Curve, Result};
use sondeo_sdk::{Job, Operation, Parameter};

use crate::common::{WELL, changes, editable_curves, editing, emit_edits, layers_of, values};

/// The standard deviation of normal noise over its median absolute deviation.
const SIGMA_PER_MAD: f64 = 1.4826;

const DESCRIPTION: &str = "\
A spike lies further from the median of its window than --threshold times the spread there (Hampel's \
filter). The spread is 1.4826 times the median absolute deviation, and never less than the curve's \
median change between rows. A real bed thinner than half the window goes too, so look at SPIKE_FLAG.";

#[derive(Serialize)]
struct Report {
    spikes: usize,
}

pub(crate) fn declaration() -> Operation {
    editing("despike", "Replace readings that stand far from their neighbours")
        .described(DESCRIPTION)
        .parameter(
            Parameter::number("window", "m", "The length that a reading is judged against")
                .default("2")
                .above(0.0)
                .by_zone(),
        )
        .parameter(
            Parameter::number("threshold", "", "Spreads from the median that make a spike")
                .default("4")
                .above(0.0)
                .by_zone(),
        )
        .parameter(
            Parameter::choice("replace", &["median", "null"], "What a spike becomes")
                .default("median"),
        )
        .figure("spikes", "", "Readings replaced, over all the curves")
        .example("Density and sonic", "DEMO-2.las --curves RHOB,DTC -o despiked.las")
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let well = job.well(WELL)?;
    let (curves, measured) = (editable_curves(job, &well)?, well.measured_depth()?);
    let [window, threshold] = ["window", "threshold"].map(|name| job.number_by_zone(name, &well));
    let to_null = job.text("replace")? == "null";
    let despiked = |curve: &Curve| {
        let (all, layers) = (values(curve), layers_of(curve, measured));
        let jitter = percentile(all.windows(2).map(|pair| (pair[1] - pair[0]).abs()), 50.0);
        let judged = |(row, &value): (usize, &f64)| {
            let near = || layers.rows_around(measured[row], window.at(row));
            let median = layers.weigh(near(), |other| all[other]).percentile(50.0);
            let spread = SIGMA_PER_MAD
                * layers.weigh(near(), |other| (all[other] - median).abs()).percentile(50.0);
            match (value - median).abs() > threshold.at(row) * spread.max(jitter) {
                true if to_null => f64::NAN,
                true => median,
                false => value,
            }
        };
        all.iter().enumerate().map(judged).collect()
    };
    let edits: Vec<_> = curves.iter().map(|curve| (curve, despiked(curve))).collect();
    let (flag, spikes) = changes("SPIKE_FLAG", "1 where a spike was replaced", &edits, well.rows());
    job.report(&Report { spikes })?;
    emit_edits(job, &well, "despiked", edits, Some(flag))
}

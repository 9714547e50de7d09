//! `attributes.flatten`

use serde_json::json;
use sondeo_numerics::percentile;
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Job, Operation, Parameter};

use super::maps::horizon_input;
use super::streaming::{Pass, streaming, volume, volume_input};

pub(crate) fn declaration() -> Operation {
    streaming("flatten", "Shift each trace so that a horizon lies level", volume_input())
        .described(
            "x'(t) = x(t + horizon − reference), interpolated linearly; a phase goes the short way round, and a peak \
             frequency takes the nearest sample. A trace with no pick is missing, as is whatever is shifted in from \
             beyond the ends. --time applies to the result.",
        )
        .input(horizon_input("horizon", "The horizon to level"))
        .parameter(Parameter::number("reference", "ms", "Where it is to lie; without this, the sample nearest to its median").optional())
        .figure("reference", "ms", "Where the horizon lies in the result")
        .example("The channel lies level", "cube.sgy --horizon horizons/marisma.csv -o flat.sgy")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let volume = volume(job)?;
    let (horizon, outline, times) =
        (volume.horizon(&job.table("horizon")?)?, volume.outline(), volume.window_steps());
    let samples = outline.samples;
    let reference = job.optional_number("reference").unwrap_or_else(|| {
        samples.at(samples.nearest(percentile(horizon.picks.values().copied(), 50.0)))
    });
    if !(samples.first..=samples.last()).contains(&reference) {
        return Err(Error::new(format!("--reference {reference} is off the traces"))
            .remedy(format!("the samples are {samples} {}", outline.unit)));
    }
    job.report(&json!({"reference": reference, "bins": horizon.picks.len()}))?;
    Pass { job, volume: &volume, measures: vec![outline.measure.clone()], times }.each_trace(
        || (),
        |(), location, trace, results| {
            let shift = horizon.picks.get(&location.bin).map_or(f64::NAN, |z| z - reference);
            for (out, time) in results.of(0).iter_mut().zip(times.values()) {
                *out = outline.measure.interpolate(trace, samples.place(time + shift));
            }
        },
    )
}

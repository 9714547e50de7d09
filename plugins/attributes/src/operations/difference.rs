//! `attributes.difference`

use std::sync::{Mutex, PoisonError};

use serde_json::json;
use sondeo_sdk::model::seismic::Measure;
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Aligned, Input, Job, Kind, Operation, Output};

pub(crate) fn declaration() -> Operation {
    Operation::new("difference", "One volume less another, as of two inversions or two surveys")
        .described(
            "They must share their bins, interval and unit. A sample that either lacks is missing.",
        )
        .input(Input::new(Kind::Volume, "volume", "SEG-Y: a stack"))
        .input(Input::new(Kind::Volume, "against", "The volume to take away"))
        .output(Output::new(Kind::Volume, "volume", "SEG-Y with the first one's headers"))
        .figure("compared", "", "Samples that both have")
        .figure("rms", "", "Of the difference")
        .figure("bias", "", "Its mean")
        .figure("relative_rms", "%", "That RMS, over the RMS of the volume taken away")
        .example(
            "What the envelope adds to the amplitude",
            "envelope.sgy --against cube.sgy -o difference.sgy",
        )
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let aligned = Aligned::new(vec![job.volume("volume")?, job.volume("against")?], 0)?;
    aligned.volumes().iter().try_for_each(|volume| volume.require_stack())?;
    let [unit, other] = [0, 1].map(|input| &aligned.volumes()[input].outline().measure.unit);
    if unit != other && !unit.is_empty() && !other.is_empty() {
        return Err(Error::new(format!("one volume is in {unit}, and the other in {other}")));
    }
    let (measure, times) = (Measure::new("difference", unit), aligned.samples());
    // Blocks are added up in the order of their bins, so that the threads change no digit.
    let sums_by_block = Mutex::new(Vec::new());
    aligned.stream(Vec::new, |samples, block, stations| {
        let mut sums = [0.0; 4];
        samples.clear();
        for station in stations {
            let [first, second] = [0, 1].map(|input| station.trace(input).unwrap_or_default());
            let at = |trace: &[f32], sample: usize| trace.get(sample).copied().unwrap_or(f32::NAN);
            for [value, other] in
                (0..times.count).map(|sample| [at(first, sample), at(second, sample)])
            {
                samples.push(value - other);
                let (apart, other) = (f64::from(value - other), f64::from(other));
                if apart.is_finite() {
                    add(&mut sums, [1.0, apart, apart * apart, other * other]);
                }
            }
        }
        let first = stations.first().map(|station| station.bin);
        sums_by_block.lock().unwrap_or_else(PoisonError::into_inner).push((first, sums));
        job.emit_traces("volume", block, &measure, times, samples)
    })?;
    let (mut blocks, mut whole) = (sums_by_block.into_inner().unwrap_or_default(), [0.0; 4]);
    blocks.sort_by_key(|(first, _)| *first);
    blocks.into_iter().for_each(|(_, sums)| add(&mut whole, sums));
    let [count, sum, squares, of_other] = whole;
    job.report(&json!({
        "compared": count as u64,
        "rms": (squares / count).sqrt(),
        "bias": sum / count,
        "relative_rms": 100.0 * (squares / of_other).sqrt(),
    }))
}

fn add(sums: &mut [f64; 4], terms: [f64; 4]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
}

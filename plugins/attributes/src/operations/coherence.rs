//! `attributes.coherence`

use std::collections::HashMap;

use sondeo_sdk::model::seismic::{Measure, TracePlace};
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Job, Operation, Parameter};

use super::streaming::{
    Pass, is_dead, streaming, volume, volume_input, window_parameters, window_samples,
};
use crate::semblance::{Aperture, Semblance};

/// Every dip is tried both ways, so the work grows with the square of this.
const STEEPEST_SAMPLES: f64 = 8.0;

pub(crate) fn declaration() -> Operation {
    streaming("coherence", "How alike neighbouring traces are: low at faults and channel edges", volume_input().halo(1))
        .described(
            "Semblance of 3 by 3 traces, or 3 on a line: the energy of their mean over their mean energy, from 0 to 1. \
             Dead traces and missing samples are left out of it. In gathers, traces of one offset are compared. Dipping \
             beds lower it too, unless --dip covers them: then the best of all dips in whole samples is taken.",
        )
        .parameters(window_parameters("32"))
        .parameter(Parameter::number("dip", "ms", "The steepest dip to follow, from one trace to the next").default("0").within(0.0, 1e4))
        .figure("window_samples", "", "The samples in the window")
        .example("The fault is a line of low coherence", "cube.sgy --dip 4ms -o coherence.sgy")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let volume = volume(job)?;
    let (outline, times) = (volume.outline(), volume.outline().samples);
    let steepest = (job.number("dip")? / times.step).ceil();
    if steepest > STEEPEST_SAMPLES {
        return Err(Error::new("the dip is too steep to follow")
            .remedy(format!("give a --dip of at most {}", STEEPEST_SAMPLES * times.step)));
    }
    if outline.survey.lines().iter().all(|lines| lines.count == 1) {
        return Err(Error::new("its traces all lie in one bin, so none has a neighbour")
            .remedy("give a line or a volume"));
    }
    let aperture = Aperture { window: window_samples(job, &volume)?, steepest: steepest as usize };
    // A stack may have anything in its offset field.
    let offset = |location: &TracePlace| if outline.fold > 1 { location.offset } else { 0 };
    let sides = (-1..=1)
        .flat_map(|inline| (-1..=1).map(move |crossline| [inline, crossline]))
        .filter(|side| *side != [0, 0]);
    Pass { job, volume: &volume, measures: vec![Measure::new("coherence", "")], times }.each_block(
        Semblance::default,
        |semblance, block, results| {
            let live: HashMap<_, _> = block
                .traces()
                .filter(|(_, trace)| !is_dead(trace))
                .map(|(location, trace)| ((location.bin, offset(&location)), trace))
                .collect();
            results.fill(block, |location, trace, results| {
                let beside = |side| {
                    Some((
                        side,
                        *live.get(&(
                            outline.survey.neighbour(location.bin, side),
                            offset(&location),
                        ))?,
                    ))
                };
                semblance.of(
                    trace,
                    &sides.clone().filter_map(beside).collect::<Vec<_>>(),
                    aperture,
                    results.of(0),
                );
            });
        },
    )
}

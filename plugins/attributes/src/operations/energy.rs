//! `attributes.energy`

use sondeo_numerics::{Hilbert, MovingMean};
use sondeo_sdk::model::Result;
use sondeo_sdk::model::seismic::Measure;
use sondeo_sdk::{Job, Operation};

use super::streaming::{
    Pass, attribute_parameter, chosen, edges_parameter, streaming, volume, volume_input,
    window_parameters, window_samples,
};
use crate::conditioning::Conditioned;

#[derive(Clone, Copy)]
enum Attribute {
    Energy,
    Rms,
    Relief,
}

const ATTRIBUTES: &[(&str, Attribute)] =
    &[("energy", Attribute::Energy), ("rms", Attribute::Rms), ("relief", Attribute::Relief)];

pub(crate) fn declaration() -> Operation {
    streaming("energy", "Energy, RMS amplitude and pseudo-relief in a moving window", volume_input())
        .described(
            "Energy is the mean of the squared samples in the window, RMS its root, and pseudo-relief its Hilbert \
             transform. An even window has its extra sample earlier. At the ends and beside a gap, the mean is of \
             the samples that there are.",
        )
        .parameter(attribute_parameter(ATTRIBUTES).default("energy"))
        .parameters(window_parameters("20"))
        .parameter(edges_parameter().when("attribute", &["relief"]))
        .figure("window_samples", "", "The samples in the window")
        .example("Pseudo-relief brings out the fault", "cube.sgy --attribute relief --window 8ms -o relief.sgy")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let (volume, attributes) = (volume(job)?, chosen(job, ATTRIBUTES));
    let (times, window) = (volume.outline().samples, window_samples(job, &volume)?);
    let hilbert = Hilbert::new(times.count, job.texts("edges") == ["wrap"]);
    let measures = attributes.iter().map(|(name, _)| Measure::new(*name, "")).collect();
    Pass { job, volume: &volume, measures, times }.each_trace(
        || (hilbert.clone(), <[Conditioned; 2]>::default(), MovingMean::default()),
        |(hilbert, [energy, bridged], mean), _, trace, results| {
            energy.load(trace);
            energy.samples.iter_mut().for_each(|value| *value *= *value);
            mean.smooth(&mut energy.samples, window);
            let scale = energy.scale;
            for (output, (_, attribute)) in attributes.iter().enumerate() {
                let out = results.of(output);
                match attribute {
                    Attribute::Energy => out
                        .iter_mut()
                        .zip(&energy.samples)
                        .for_each(|(out, value)| *out = value * scale * scale),
                    Attribute::Rms => out
                        .iter_mut()
                        .zip(&energy.samples)
                        .for_each(|(out, value)| *out = value.sqrt() * scale),
                    Attribute::Relief => {
                        bridged.load(&energy.samples);
                        bridged.bridge();
                        let relief = hilbert.quadrature(&bridged.samples);
                        out.iter_mut()
                            .zip(relief)
                            .for_each(|(out, value)| *out = value * bridged.scale * scale * scale);
                        bridged.blank(0, out);
                    }
                }
            }
        },
    )
}

//! `attributes.instantaneous`

use sondeo_numerics::Hilbert;
use sondeo_sdk::model::Result;
use sondeo_sdk::{Job, Operation, Parameter};

use super::streaming::{
    Pass, attribute_parameter, chosen, edges_parameter, measure, streaming, volume, volume_input,
};
use crate::instantaneous::Attribute::{self, *};
use crate::instantaneous::{ComplexTrace, Plan};

const ATTRIBUTES: &[(&str, (Attribute, &str))] = &[
    ("envelope", (Envelope, "")),
    ("phase", (Phase, "rad")),
    ("frequency", (Frequency, "Hz")),
    ("phase-acceleration", (PhaseAcceleration, "rad/s2")),
    ("cosine-phase", (CosinePhase, "")),
    ("quadrature", (Quadrature, "")),
    ("bandwidth", (Bandwidth, "Hz")),
    ("q", (Q, "")),
    ("response-frequency", (ResponseFrequency, "Hz")),
    ("apparent-polarity", (ApparentPolarity, "")),
    ("signed-envelope", (SignedEnvelope, "")),
    ("perigram", (Perigram, "")),
    ("sweetness", (Sweetness, "")),
    ("unwrapped-phase", (UnwrappedPhase, "rad")),
    ("derivative", (Derivative, "1/s")),
    ("second-derivative", (SecondDerivative, "1/s2")),
];

pub(crate) fn declaration() -> Operation {
    streaming("instantaneous", "Envelope, phase, frequency and other attributes of the complex trace", volume_input())
        .described(
            "With q the Hilbert transform of a trace x: envelope A = |x + jq|, phase = atan2(q, x) in radians, \
             frequency f = phase' / 2π, bandwidth B = |A'| / 2πA, Q = f / 2B, sweetness = A / √f, and perigram = A \
             less its running mean. As divisors, B and f count as at least 1 Hz. Response frequency, apparent \
             polarity and signed envelope hold their values at each peak of A, from one minimum to the next. \
             Derivatives are central differences. Where A is under a millionth of the trace's largest sample, \
             phase and all that comes from it are missing.",
        )
        .parameter(attribute_parameter(ATTRIBUTES))
        .parameter(
            Parameter::number("window", "ms", "The length of the perigram's running mean")
                .default("200")
                .above(0.0)
                .when("attribute", &["perigram"]),
        )
        .parameter(edges_parameter())
        .example("The gas sand is bright in the envelope", "cube.sgy --attribute envelope -o envelope.sgy")
        .example("Two attributes over a window", "cube.sgy --attribute phase,sweetness --time 1850..2100 -o complex/")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let (volume, attributes) = (volume(job)?, chosen(job, ATTRIBUTES));
    let times = volume.outline().samples;
    let plan = Plan {
        hilbert: Hilbert::new(times.count, job.text("edges")? == "wrap"),
        interval_s: (times.step / 1000.0) as f32,
        mean_samples: ((job.optional_number("window").unwrap_or(0.0) / times.step).round() + 1.0)
            as usize,
    };
    let measures =
        attributes.iter().map(|(name, (_, unit))| measure(&volume, name, unit)).collect();
    Pass { job, volume: &volume, measures, times }.each_trace(
        || ComplexTrace::new(plan.clone()),
        |complex, _, trace, results| {
            complex.load(trace);
            for (output, (_, (attribute, _))) in attributes.iter().enumerate() {
                complex.write(*attribute, results.of(output));
            }
        },
    )
}

//! What the two inversions take and give.

use sondeo_sdk::{Input, Kind, Operation, Parameter, ParameterKind};

use crate::operations::volumes::{self, SEISMIC};
use crate::operations::{angle_set, spread, wells};

pub(super) const METHODS: [&str; 4] = ["model-based", "sparse-spike", "band-limited", "coloured"];

const SHARED: &str = "With --wells, the wavelet's scale, the trends, the damping and the share of the change that is kept come from the wells, and each \
    well is checked, also with itself left out of all those and of the start model. Without, the wavelet must have the \
    data's scale, and the damping is the one under which the data are likeliest. Muted and missing samples count for \
    nothing, and a dead bin stays missing.";

fn switch(name: &str, help: &str) -> Parameter {
    Parameter::new(ParameterKind::Switch, name, "", help)
}

fn wavelet_input() -> Input {
    Input::new(
        Kind::Wavelet,
        "wavelet",
        "ricker:25, ormsby:5-10-40-50, or a table as tie.extract writes it",
    )
}

/// Those that only a solve of the equations has.
fn solver_parameters() -> [Parameter; 5] {
    [
        Parameter::number("low-cut", "Hz", "The start model is not changed below about this: 5 by default, and 0 with --damping, --bound or sparse-spike").optional().within(0.0, 30.0),
        Parameter::number("noise", "%", "Of the data's RMS. More holds the result closer to the start model").optional().above(0.0).within(f64::NEG_INFINITY, 1e4),
        Parameter::number("damping", "", "In place of that: the variance of noise over that of ln Zp; and of ln Zs and ln density about their trends").list().optional().above(0.0),
        Parameter::number("continuity", "ms", "The time over which departures from the start stay alike: 2 by default, 0 with --damping, or the wells' own").optional().within(0.0, 100.0),
        switch("residuals", "Also write the data less the result's synthetic"),
    ]
}

fn percentiles() -> Parameter {
    switch("percentiles", "Also write the low and high edges, P10 and P90, of each result")
}

fn finished(operation: Operation, output: &str) -> Operation {
    operation
        .input(wells::elastic_input("Tied wells, to calibrate by and to check against").optional())
        .input(spread::horizons_input("Those of the start model, to build it again without each well"))
        .parameter(Parameter::number("scale", "", "What the wavelet is multiplied by; negative for reversed polarity").optional())
        .parameter(Parameter::choice("timing", &["forward", "centred"], "Whether the step between two samples reflects at the first, or midway. Centred by default with --wells").optional())
        .parameter(Parameter::new(ParameterKind::Integer, "smooth", "", "Average each trace with those within so many lines, along their dip and not across faults").default("0").within(0.0, 4.0))
        .parameter(spread::cut_parameter())
        .output(volumes::properties_output(output))
        .figure("error", "%", "The RMS of ln result less ln log, within the seismic's band; over all wells, that of Zp")
        .figure("start_error", "%", "The same for the start model alone")
        .figure("left_out_error", "%", "The result's, with the well left out of everything")
        .figure("left_out_start_error", "%", "That of the start model from the other wells")
        .validation_rmse("%")
        .figure("correlation", "", "Of result with log")
        .figure("coverage", "%", "Samples of the left-out log between P10 and P90")
        .figure("data_correlation", "", "Of the data with the result's synthetic, in some bins or at a well. It shows fit, not accuracy")
        .figure("data_error", "", "The size of their difference, over that of the data. It takes in the share of the change that was not kept")
        .figure("tie_correlation", "", "Of the data with the logs' synthetic")
        .figure("noise", "%", "The white noise that the damping allows for, of the data's RMS. Coherent noise counts many times over")
        .figure("zp_kept", "%", "Of the change in ln Zp, as far as the wells bear it out")
        .figure("zs_kept", "%", "Likewise of the departure of ln Zs from its trend")
        .figure("rho_kept", "%", "And of that of ln density")
        .figure("scatter", "%", "How far ln Zp is taken to depart from the start model")
        .figure("continuity", "ms", "As it was taken")
        .figure("dead_bins", "", "Those with no data or no start model")
}

pub(crate) fn post_stack_declaration() -> Operation {
    let operation = Operation::new("post-stack", "P impedance from a stack")
        .described(&format!(
            "model-based fits the data while staying near the start model. sparse-spike also charges for each step, and gives \
             blocks. band-limited integrates the trace, and coloured gives it the earth's spectrum; both take the start \
             model below --cut. Only coloured does without a start model or a wavelet, and then gives a relative ln Zp, whose scale is arbitrary unless there are wells or a wavelet. {SHARED}"
        ))
        .input(volumes::input(SEISMIC, "A stack in time"))
        .input(volumes::input("start", "The low frequencies of Zp, or a folder with zp.sgy").several().optional().product(volumes::LOW_FREQUENCY_MODEL))
        .input(wavelet_input().optional())
        .parameter(Parameter::choice("method", &METHODS, "How to invert").default(METHODS[0]))
        .parameters(solver_parameters().map(|parameter| parameter.when("method", &METHODS[..2])))
        .parameter(percentiles().when("method", &METHODS[..1]))
        .parameter(Parameter::number("bound", "%", "Keep Zp within this share of the start's mean from the start").optional().above(0.0).when("method", &METHODS[..1]))
        .parameter(Parameter::number("sparsity", "", "More gives fewer, smaller steps").default("1").above(0.0).when("method", &METHODS[1..2]))
        .parameter(Parameter::number("exponent", "", "Of the earth's spectrum: the wells' own, or else -0.7").optional().within(-2.0, 0.0).when("method", &METHODS[3..]));
    finished(operation, "zp.sgy; a folder for several volumes").example(
        "The cube, whose amplitudes are a thousand times the reflections",
        "cube.sgy --start start --wavelet ricker:30 --scale 1000 --timing centred -o zp.sgy",
    )
}

pub(crate) fn simultaneous_declaration() -> Operation {
    let operation = Operation::new("simultaneous", "Zp, Zs and density from several angles at once")
        .described(&format!(
            "Fatti's reflectivity under each angle's wavelet, with ln Zs and ln density expected to follow ln Zp along straight \
             trends. Density is barely resolved, and mostly follows its trend. The linear form fails near the critical angle. {SHARED}"
        ))
        .input(angle_set::input())
        .input(volumes::input("start", "A folder with the low frequencies: zp.sgy, zs.sgy and rho.sgy").several().product(volumes::LOW_FREQUENCY_MODEL))
        .input(wavelet_input())
        .parameters(angle_set::parameters("50"))
        .parameter(Parameter::number("trends", "", "The slopes of ln Zs and of ln density against ln Zp, as in 1.3,0.15").list().optional().within(-5.0, 5.0))
        .parameter(Parameter::number("gamma", "", "Vs/Vp of the background; by default the start model's mean").optional().within(0.05, 0.866))
        .parameters(solver_parameters())
        .parameter(percentiles());
    finished(operation, "A folder of zp.sgy, zs.sgy and rho.sgy").example(
        "Three stacks, checked at three wells",
        "stacks --angles 8,20,32 --start start --wavelet ricker:30 --wells DEMO-1.las --wells DEMO-2.las --wells DEMO-4.las --checkshots checkshots.csv --horizons horizons -o inverted",
    )
}

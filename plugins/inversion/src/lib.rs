//! The `inversion` plugin: from gathers and stacks to the impedances of the rock, and on to bodies.
//!
//! Time is two-way and in ms. An increase of impedance is a peak. Models are worked on as logarithms.

mod alignment;
mod band;
mod bore;
mod calibration;
mod connected;
mod constraint;
mod forward;
mod lanes;
mod layering;
mod low_frequency;
mod operations;
mod prior;
mod rays;
mod relative;
mod restraint;
mod separation;
mod site;
mod spectrum;
mod system;

use operations::{
    angles, avo, bodies, classify, condition, derive, gradient, invert, sample, stack, start_model,
};
use sondeo_sdk::Plugin;

sondeo_sdk::export_plugin!(plugin);

fn plugin() -> Plugin {
    Plugin::new("inversion", env!("CARGO_PKG_VERSION"), "Impedances from stacks and gathers")
        .operation(condition::declaration(), condition::run)
        .operation(angles::declaration(), angles::run)
        .operation(stack::declaration(), stack::run)
        .operation(avo::declaration(), avo::run)
        .operation(gradient::declaration(), gradient::run)
        .operation(start_model::declaration(), start_model::run)
        .operation(invert::post_stack_declaration(), invert::post_stack)
        .operation(invert::simultaneous_declaration(), invert::simultaneous)
        .operation(derive::declaration(), derive::run)
        .operation(classify::declaration(), classify::run)
        .operation(bodies::declaration(), bodies::run)
        .operation(sample::declaration(), sample::run)
}

#[cfg(test)]
#[track_caller]
fn assert_close(found: impl IntoIterator<Item = f64>, expected: &[f64], tolerance: f64) {
    let found: Vec<f64> = found.into_iter().collect();
    assert!(
        found.len() == expected.len()
            && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance),
        "{found:?}, not {expected:?}"
    );
}

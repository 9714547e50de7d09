//! The `tie` plugin: wells in seismic time, wavelets, and seismic made from rocks.
//!
//! Time is two-way and in ms. A positive shift makes a synthetic later, and an increase of
//! impedance is a peak.

mod alignment;
mod column;
mod estimation;
mod operations;
mod synthetic;

use operations::{avo, gather, models, time_depth, wavelets, well};
use sondeo_sdk::Plugin;

sondeo_sdk::export_plugin!(plugin);

fn plugin() -> Plugin {
    Plugin::new("tie", env!("CARGO_PKG_VERSION"), "Well ties, wavelets and seismic modelling")
        .operation(time_depth::declaration(), time_depth::run)
        .operation(well::declaration(), well::run)
        .operation(wavelets::formula_declaration(), wavelets::formula)
        .operation(wavelets::statistical_declaration(), wavelets::statistical)
        .operation(wavelets::extract_declaration(), wavelets::extract)
        .operation(avo::declaration(), avo::run)
        .operation(gather::declaration(), gather::run)
        .operation(models::layers_declaration(), models::layers)
        .operation(models::wedge_declaration(), models::wedge)
        .operation(models::chirp_declaration(), models::chirp)
}

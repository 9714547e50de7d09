//! The `logs` plugin: everyday work on well logs.

mod bad_hole;
mod calculate;
mod classify;
mod common;
mod despike;
mod fill;
mod formula;
mod normalise;
mod quality;
mod resample;
mod shift;
mod smooth;
mod splice;
mod statistics;

use sondeo_sdk::Plugin;

sondeo_sdk::export_plugin!(plugin);

fn plugin() -> Plugin {
    Plugin::new("logs", env!("CARGO_PKG_VERSION"), "Everyday work on well logs")
        .operation(quality::declaration(), quality::run)
        .operation(statistics::declaration(), statistics::run)
        .operation(calculate::declaration(), calculate::run)
        .operation(classify::declaration(), classify::run)
        .operation(bad_hole::declaration(), bad_hole::run)
        .operation(despike::declaration(), despike::run)
        .operation(smooth::declaration(), smooth::run)
        .operation(fill::declaration(), fill::run)
        .operation(shift::declaration(), shift::run)
        .operation(normalise::declaration(), normalise::run)
        .operation(resample::declaration(), resample::run)
        .operation(splice::declaration(), splice::run)
}

//! The `pseudo-sonic` plugin: a sonic log predicted from deep resistivity and depth.
//!
//! Throughout, depth is in feet, resistivity in ohm·m and slowness in µs/ft: the units of the
//! published constants.

mod calibration;
mod check_shots;
mod comparison;
mod drift;
mod field;
mod law;
mod logs;
mod model;
mod moments;
mod operations;
mod selection;
mod uncertainty;
mod validation;
mod zones;

use operations::{compare, fit, predict, transform};
use sondeo_sdk::Plugin;

sondeo_sdk::export_plugin!(plugin);

fn plugin() -> Plugin {
    Plugin::new("pseudo-sonic", env!("CARGO_PKG_VERSION"), "Sonic logs predicted from resistivity")
        .operation(transform::declaration(), transform::run)
        .operation(fit::declaration(), fit::run)
        .operation(predict::declaration(), predict::run)
        .operation(compare::declaration(), compare::run)
}

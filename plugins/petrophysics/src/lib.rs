//! The `petrophysics` plugin: shale, porosity, saturation and pay.

mod common;
mod core_plugs;
mod equations;
mod evaluate;
mod minerals;
mod pay;
mod pickett;
mod rw_from_sp;
mod temperature;

use sondeo_sdk::Plugin;

sondeo_sdk::export_plugin!(plugin);

fn plugin() -> Plugin {
    Plugin::new("petrophysics", env!("CARGO_PKG_VERSION"), "Shale, porosity, saturation and pay")
        .operation(temperature::declaration(), temperature::run)
        .operation(rw_from_sp::declaration(), rw_from_sp::run)
        .operation(evaluate::declaration(), evaluate::run)
        .operation(minerals::declaration(), minerals::run)
        .operation(pickett::declaration(), pickett::run)
        .operation(pay::declaration(), pay::run)
        .operation(core_plugs::declaration(), core_plugs::run)
}

//! The `rock-physics` plugin: elastic logs, shear prediction and fluid substitution.
//!
//! Inside, velocity is in km/s, density in g/cm³ and moduli in GPa. Curves are written in m/s.

mod batzle_wang;
mod common;
mod fluids;
mod granular;
mod inclusions;
mod operations;
mod predictors;
mod rock;
mod validation;

use operations::{
    backus, bounds, calibrate, elastic, gardner, materials, model, rank, shear, substitute,
    template,
};
use sondeo_sdk::Plugin;

sondeo_sdk::export_plugin!(plugin);

fn plugin() -> Plugin {
    Plugin::new(
        "rock-physics",
        env!("CARGO_PKG_VERSION"),
        "Elastic logs, shear prediction and fluid substitution",
    )
    .operation(materials::declaration(), materials::run)
    .operation(elastic::declaration(), elastic::run)
    .operation(rank::declaration(), rank::run)
    .operation(calibrate::declaration(), calibrate::run)
    .operation(shear::declaration(), shear::run)
    .operation(substitute::declaration(), substitute::run)
    .operation(gardner::declaration(), gardner::run)
    .operation(backus::declaration(), backus::run)
    .operation(bounds::declaration(), bounds::run)
    .operation(model::declaration(), model::run)
    .operation(template::declaration(), template::run)
}

//! The `synthesis` plugin: logs learnt from the wells that have them, and predicted in those that do not.

mod band;
mod blend;
mod channel;
mod columns;
mod fit;
mod folds;
mod imputation;
mod learners;
mod logs;
mod model;
mod monitor;
mod operations;
mod recipe;
mod samples;
mod score;
mod stepwise;
mod study;
mod transform;
mod validation;
mod zones;

use operations::{compare, predict, sweep, train, volume};
use sondeo_sdk::Plugin;

sondeo_sdk::export_plugin!(plugin);

fn plugin() -> Plugin {
    Plugin::new("synthesis", env!("CARGO_PKG_VERSION"), "Missing logs learnt from other wells")
        .operation(train::declaration(), train::run)
        .operation(predict::declaration(), predict::run)
        .operation(volume::declaration(), volume::run)
        .operation(sweep::declaration(), sweep::run)
        .operation(compare::declaration(), compare::run)
}

/// Within the method's tolerance of 1 part in 100,000.
#[cfg(test)]
#[track_caller]
fn assert_close(found: impl IntoIterator<Item = impl Into<f64>>, expected: &[f64]) {
    let found: Vec<f64> = found.into_iter().map(Into::into).collect();
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-5 * b.abs();
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(is_close), "{found:?}");
}

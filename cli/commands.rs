//! One module for each command.

pub(crate) mod dashboard;
pub(crate) mod demo;
pub(crate) mod info;
pub(crate) mod plot;
pub(crate) mod plugins;
pub(crate) mod run;

use std::num::NonZero;

/// The threads to use where the user names no number.
fn all_threads() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get)
}

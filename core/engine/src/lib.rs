//! Loads plugins, binds users' files to their inputs, runs jobs and writes the results.
//!
//! A front end loads [`Plugins`], builds a [`Request`] from flags or a form, and calls [`run`],
//! which hands each [`Outcome`] to a [`Monitor`]. The engine knows no particular plugin.

mod binding;
mod config;
mod files;
mod job;
mod model_file;
mod options;
mod output;
mod parallel;
mod plugins;
mod request;

pub use binding::{CurveChoice, selected};
pub use config::user_aliases;
pub use files::{discover, read_wells, require_files, write_table, write_well};
pub use job::{Monitor, Outcome, run};
pub use options::{HostFlag, Options};
pub use output::{Destination, discard_partial_outputs};
pub use parallel::in_order;
pub use plugins::{Plugin, Plugins};
pub use request::Request;
pub use sondeo_formats::Loaded;

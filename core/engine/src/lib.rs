//! Loads plugins, binds users' files to their inputs, runs jobs and writes the results.
//!
//! A front end loads [`Plugins`], builds a [`Request`] from flags or a form, and calls [`run`],
//! which hands each [`Outcome`] to a [`Monitor`]. The engine knows no particular plugin.

mod binding;
mod compat;
mod config;
mod convert;
mod files;
mod fingerprint;
mod flow;
mod job;
pub mod map;
mod memory;
mod model_file;
mod new_curve;
mod options;
mod output;
mod parallel;
mod parameter_table;
mod plugins;
mod project;
mod record;
mod request;
pub mod seismic;
mod shards;
mod side_tables;
mod toml_text;
mod volume;
mod wavelet;

pub use binding::{CurveChoice, Selector};
pub use compat::{open, segy};
pub use config::{read_user_config, user_aliases, user_config_file};
pub use convert::{Crop, convert};
pub use files::{
    Contents, DataFile, Holds, Part, discover, read_wells, require_files, write_table, write_well,
};
#[doc(hidden)]
pub use files::{is_volume_file, read_file};
pub use flow::{FlowRecord, FlowStep, read_flow};
#[doc(hidden)]
pub use job::run_in_memory;
pub use job::{Monitor, Outcome, WellResult, run};
#[doc(hidden)]
pub use memory::{Data, Held, MemoryVolume};
pub use options::{FlagGroup, HostFlag, Options};
pub use output::{Destination, OutputFolder, discard_partial_outputs};
pub use parallel::in_order;
pub use plugins::{Plugin, Plugins, user_plugin_folder};
pub use project::{Change, Project, Run};
pub use request::{Request, shell_line};
pub use shards::merge;
pub use side_tables::{SideTables, Subject};
pub use sondeo_formats::Loaded;
pub use sondeo_formats::delimited::Content;
#[doc(hidden)]
pub use volume::write_volume;
pub use wavelet::is_formula;

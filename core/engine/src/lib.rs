//! Loads plugins, binds users' files to their inputs, runs jobs and writes the results.
//!
//! A front end loads [`Plugins`], builds a [`Request`] from flags or a form, and calls [`run`],
//! which hands each [`Outcome`] to a [`Monitor`]. The engine knows no particular plugin.
//!
//! It has five rooms. `plugins` and `scenes` import only `data`; `jobs` also imports `plugins`; and
//! `projects` records jobs.

mod compat;
mod data;
mod jobs;
mod plugins;
mod projects;
mod scenes;

pub use compat::{open, segy};
pub use data::binding::{CurveChoice, Selector};
pub use data::config::{read_user_config, user_aliases, user_config_file};
pub use data::convert::{Crop, convert};
pub use data::files::{
    Contents, DataFile, Holds, Part, discover, read_wells, require_files, write_table, write_well,
};
pub use data::options::{FlagGroup, HostFlag, Options};
pub use data::output::{Destination, OutputFolder, discard_partial_outputs};
pub use data::side_tables::{SideTables, Subject};
pub use data::wavelet::is_formula;
pub use jobs::flow::{FlowRecord, FlowStep, read_flow};
pub use jobs::parallel::in_order;
pub use jobs::request::{Request, shell_line};
pub use jobs::run::{Monitor, Outcome, WellResult, run};
pub use jobs::shards::merge;
pub use plugins::{Plugin, Plugins, user_plugin_folder};
pub use projects::{Change, Project, Run};
pub use scenes::{map, seismic};
pub use sondeo_formats::Loaded;
pub use sondeo_formats::delimited::Content;

#[doc(hidden)]
pub use sondeo_formats::volume::Description;

#[doc(hidden)]
pub use self::{
    data::files::{passed_over, read_file},
    data::memory::{Data, Held, MemoryVolume},
    data::paths::is_volume_file,
    data::top_edits::{TopChange, WellTops},
    data::volume::write_volume,
    jobs::run::run_in_memory,
    jobs::shards::merge_sparing,
    projects::{ProjectTops, Turn},
};

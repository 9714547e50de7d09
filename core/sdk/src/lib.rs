//! All that the author of a Sondeo plugin needs.
//!
//! A [`Plugin`] is a list of operations. Each has a declaration ([`Operation`]), from which the
//! host makes its flags, help, form and checks, and a function that takes a [`Job`]: the inputs,
//! already found and converted, and the way to hand back results. [`export_plugin!`] puts it all
//! behind the C ABI of `include/sondeo.h`, and [`testing`] runs it through that ABI without a host.
//!
//! ```
//! use sondeo_sdk::model::{Curve, Result};
//! use sondeo_sdk::{Input, Job, Operation, Output, Parameter, Plugin, testing::Trial};
//!
//! fn plugin() -> Plugin {
//!     let porosity = Operation::new("porosity", "Porosity from bulk density")
//!         .input(Input::each_well("well", "Wells with a density log").curve("density", "g/cm3"))
//!         .parameter(Parameter::number("matrix", "g/cm3", "Grain density").default("2.65").above(1.0))
//!         .output(Output::curves("well", "The well with PHID"));
//!     Plugin::new("house", "1.0.0", "Our own methods").operation(porosity, run)
//! }
//!
//! fn run(job: &Job) -> Result<()> {
//!     let (well, matrix) = (job.well("well")?, job.number("matrix")?);
//!     let porosity = well.curve("density")?.iter().map(|bulk| (matrix - bulk) / (matrix - 1.0));
//!     job.emit_curves("well", &well, &[Curve::numeric("PHID", "v/v", porosity.collect())])
//! }
//!
//! sondeo_sdk::export_plugin!(plugin);
//!
//! # fn main() -> Result<()> {
//! let density = Curve::numeric("density", "g/cm3", vec![2.32]);
//! let results = Trial::new(sondeo_entry, "porosity").well("well", "A-1", vec![density]).run()?;
//! assert!((results.curve("PHID").unwrap()[0] - 0.2).abs() < 1e-12);
//! # Ok(())
//! # }
//! ```

mod abi;
mod aligned;
mod block;
mod compat;
mod dataset;
mod declaration;
mod inputs;
mod job;
mod plugin;
mod results;
mod score;
pub mod testing;
mod threads;
mod usage;
mod validation;
mod volume;

pub use aligned::{Aligned, Station};
pub use dataset::Kind;
pub use declaration::{
    Arity, Condition, CurveInput, CurveOutput, Declaration, Example, Figure, Input, MatchingLog,
    Operation, Output, Parameter, ParameterKind,
};
pub use inputs::{ByZone, DepthBasis, TableInput, WellInput};
pub use job::Job;
pub use plugin::Plugin;
pub use results::table_of_records;
pub use score::Score;
pub use sondeo_model as model;
pub use validation::Folds;
pub use volume::{TraceBlock, VolumeInput};

/// The other side of the boundary, for programs that load plugins. Plugins need none of it.
pub mod host {
    #[doc(hidden)]
    pub use crate::abi::host::stated_failure;
    pub use crate::abi::host::{Host, Loaded};
    pub use crate::abi::{ABI_VERSION, Entry};
    pub use crate::block::{TraceRequest, VolumeFacts, block_dataset, of_gathers};
    pub use crate::dataset::{Column, Dataset, Values};
    pub use crate::declaration::{Override, Place, Setting, Value, is_name};
    #[doc(hidden)]
    pub use crate::inputs::Frame;
    pub use crate::inputs::{
        ALL_CURVES, BORE_POSITION, CHECK_SHOTS, ELEVATIONS, MEASURED_DEPTH, VERTICAL_DEPTH,
        WellFacts, by_zone_column, item_column, item_of,
    };
    pub use crate::results::{CurveRole, Emitted, EmittedTraces};
    #[doc(hidden)]
    pub use crate::usage::Used;
    #[doc(hidden)]
    pub use crate::validation::VALIDATION_RMSE;
}

#[doc(hidden)]
pub mod macro_support {
    pub use crate::abi::RawPlugin;
    pub use crate::abi::guest::{Export, Exported};
}

//! Users' data: reading files, binding them to what an operation declared, and writing results.

pub(crate) mod binding;
pub(crate) mod config;
pub(crate) mod convert;
pub(crate) mod files;
pub(crate) mod fingerprint;
pub(crate) mod lock;
pub(crate) mod memory;
pub(crate) mod model_file;
pub(crate) mod mutex;
pub(crate) mod new_curve;
pub(crate) mod options;
pub(crate) mod output;
pub(crate) mod paths;
pub(crate) mod record;
pub(crate) mod side_tables;
pub(crate) mod toml_text;
pub(crate) mod top_edits;
pub(crate) mod volume;
pub(crate) mod watch;
pub(crate) mod wavelet;

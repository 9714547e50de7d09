//! Data that a run takes from memory, and gives back there.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

pub use sondeo_formats::volume::MemoryVolume;
use sondeo_model::{Table, Well};

/// What a file would hold. Clones share their samples.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Data {
    /// A well.
    Well(Box<Well>),
    /// A table, horizon, grid or wavelet, or a side table such as tops.
    Table(Table),
    /// A model, as the JSON of its whole file.
    Model(serde_json::Value),
    /// A volume.
    Volume(Arc<MemoryVolume>),
}

/// Data by the paths that a request calls them by. No file need have such a path.
pub type Held = HashMap<PathBuf, Data>;

//! One edit to a well's tops.

use serde::{Deserialize, Serialize};
use sondeo_model::{Zone, short_number};

/// What the user asks to be done to a well's tops. Each zone is as they last saw it.
#[derive(Debug, Clone)]
pub enum TopChange {
    /// A top of this name at this depth. If the well has the name already, that top is moved.
    Add(String, f64),
    /// A zone's top goes to this depth.
    Move(Zone, f64),
    /// A zone takes this name.
    Rename(Zone, String),
    /// A zone's top is removed.
    Remove(Zone),
}

/// An edit as it is stored.
#[derive(Clone, Serialize, Deserialize)]
#[serde(tag = "action", rename_all = "kebab-case")]
pub(crate) enum Edit {
    Add {
        name: String,
        depth: f64,
    },
    Move {
        top: Target,
        to: f64,
    },
    Rename {
        top: Target,
        to: String,
    },
    Remove {
        top: Target,
    },
    /// The tops of this name lie at just these depths, wherever the file has them. It stands for
    /// an edit of which only the outcome was kept.
    Place {
        name: String,
        depths: Vec<f64>,
        /// In milliseconds since 1970.
        made_ms: Option<u64>,
    },
}

/// The top that an edit was made to, as it then was.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Target {
    pub(super) name: String,
    pub(super) level: String,
    pub(super) depth: f64,
    pub(super) first_name: String,
    pub(super) in_file: Option<f64>,
    /// Where the file had other tops of its name, as in a section that a fault repeats.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) namesakes: Vec<f64>,
}

impl Edit {
    pub(super) fn depths_mut(&mut self) -> Vec<&mut f64> {
        let (top, to) = match self {
            Self::Add { depth, .. } => return vec![depth],
            Self::Place { depths, .. } => return depths.iter_mut().collect(),
            Self::Move { top, to } => (top, Some(to)),
            Self::Rename { top, .. } | Self::Remove { top } => (top, None),
        };
        let Target { depth, in_file, namesakes, .. } = top;
        [depth].into_iter().chain(in_file).chain(namesakes).chain(to).collect()
    }

    /// The top's name when the edit was made, and its first name.
    pub(super) fn names(&self) -> [&String; 2] {
        match self {
            Self::Add { name, .. } | Self::Place { name, .. } => [name, name],
            Self::Move { top, .. } | Self::Rename { top, .. } | Self::Remove { top } => {
                [&top.name, &top.first_name]
            }
        }
    }

    /// A few words for a status line, such as `move Sand to 1012`.
    pub(crate) fn description(&self) -> String {
        let [name, _] = self.names();
        match self {
            Self::Add { depth, .. } => format!("add {name} at {}", short_number(*depth, 6)),
            Self::Move { to, .. } => format!("move {name} to {}", short_number(*to, 6)),
            Self::Rename { to, .. } => format!("rename {name} to {to}"),
            Self::Remove { .. } => format!("remove {name}"),
            Self::Place { .. } => format!("edit {name}"),
        }
    }
}

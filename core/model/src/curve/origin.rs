//! How a curve came to be: measured, edited, computed, predicted or tied.

use serde::{Deserialize, Serialize};

/// How a curve came to be.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Origin {
    /// As the user's file has it, with nothing to say otherwise.
    #[default]
    Measured,
    /// A measurement that has been despiked, shifted, normalised or the like.
    Edited,
    /// Calculated from measurements alone.
    Computed,
    /// A prediction, or anything that is calculated from one.
    Predicted,
    /// Two-way time that has been tied to seismic.
    Tied,
    /// An origin that a later version of Sondeo named.
    #[serde(other)]
    Unknown,
}

/// A curve's origin in full, as files and the plugin ABI carry it.
#[doc(hidden)]
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Lineage {
    pub origin: Origin,
    /// Whether it is itself a predicted log, such as a pseudo-sonic, and not just calculated from one.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub stand_in: bool,
    /// The names of the predicted logs that it is calculated from, however indirectly.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub predicted_from: Vec<String>,
    /// Whether the plugin has accounted for all the curve's inputs, so that the host need not assume the worst.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub traced: bool,
}

impl Origin {
    /// The word for it in files and in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Measured => "measured",
            Self::Edited => "edited",
            Self::Computed => "computed",
            Self::Predicted => "predicted",
            Self::Tied => "tied",
            Self::Unknown => "unknown",
        }
    }
}

impl Lineage {
    pub fn of(origin: Origin) -> Self {
        Self { origin, ..Self::default() }
    }

    /// Whether it says no more than a curve with no lineage does.
    pub fn is_plain(&self) -> bool {
        *self == Self::default()
    }
}

//! What is done to an input before it is scaled.

use serde::{Deserialize, Serialize};

use crate::channel::Channel;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Transform {
    None,
    Reciprocal,
    Sqrt,
    Log,
    Square,
}

impl Transform {
    pub(crate) const ALL: [(&str, Self); 5] = [
        ("none", Self::None),
        ("reciprocal", Self::Reciprocal),
        ("sqrt", Self::Sqrt),
        ("log", Self::Log),
        ("square", Self::Square),
    ];

    /// The default transform: the logarithm for a channel that spans decades and stays positive.
    pub(crate) fn usual(channel: &Channel, lowest: f64) -> Self {
        if channel.is_logarithmic() && lowest > 0.0 { Self::Log } else { Self::None }
    }

    pub(crate) fn is_defined_at(self, value: f64) -> bool {
        match self {
            Self::None | Self::Square => true,
            Self::Sqrt => value >= 0.0,
            Self::Reciprocal | Self::Log => value > 0.0,
        }
    }

    pub(crate) fn apply(self, value: f64) -> f64 {
        match self {
            Self::None => value,
            Self::Reciprocal => 1.0 / value,
            Self::Sqrt => value.sqrt(),
            Self::Log => value.log10(),
            Self::Square => value * value,
        }
    }

    pub(crate) fn label(self, name: &str) -> String {
        match self {
            Self::None => name.to_owned(),
            Self::Reciprocal => format!("1/{name}"),
            Self::Sqrt => format!("sqrt({name})"),
            Self::Log => format!("log({name})"),
            Self::Square => format!("{name}^2"),
        }
    }
}

//! The transforms from resistivity to slowness.

use std::fmt;

use serde::{Deserialize, Serialize};
use sondeo_sdk::model::short_number;

/// Slowness in µs/ft times velocity in ft/s.
pub(crate) const MICROSECONDS_A_SECOND: f64 = 1e6;

pub(crate) const FAUST: &str = "faust";
pub(crate) const DELAPLANCHE: &str = "delaplanche";
pub(crate) const KIM_RUDMAN: &str = "kim-rudman";
pub(crate) const SMITH: &str = "smith";
pub(crate) const NAMES: [&str; 4] = [FAUST, DELAPLANCHE, KIM_RUDMAN, SMITH];

/// A law with its constants. Model files store it under these names.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(tag = "law", rename_all = "kebab-case")]
pub(crate) enum Law {
    /// Faust (1953): V = a·(Z·R)^(1/m).
    Faust { a: f64, m: f64 },
    /// Delaplanche (1963): V = α·Z^β·R^ν.
    Delaplanche { alpha: f64, beta: f64, nu: f64 },
    /// Kim (1964) and Rudman (1982): DT = a + b·R^(−1/c).
    KimRudman { a: f64, b: f64, c: f64 },
    /// Smith et al. (1979): DT = k·R^(−exponent).
    Smith { k: f64, exponent: f64 },
}

impl Law {
    pub(crate) const FAUST_1953: Self = Self::Faust { a: 1948.0, m: 6.0 };

    /// NaN where an input is missing or not positive, or the result is no slowness.
    pub(crate) fn slowness_us_ft(self, depth_ft: f64, resistivity_ohm_m: f64) -> f64 {
        let (z, r) = (depth_ft, resistivity_ohm_m);
        if !(r > 0.0 && (z > 0.0 || !self.uses_depth())) {
            return f64::NAN;
        }
        let slowness = match self {
            Self::Faust { a, m } => MICROSECONDS_A_SECOND / (a * (z * r).powf(1.0 / m)),
            Self::Delaplanche { alpha, beta, nu } => {
                MICROSECONDS_A_SECOND / (alpha * z.powf(beta) * r.powf(nu))
            }
            Self::KimRudman { a, b, c } => a + b * r.powf(-1.0 / c),
            Self::Smith { k, exponent } => k * r.powf(-exponent),
        };
        if slowness > 0.0 && slowness.is_finite() { slowness } else { f64::NAN }
    }

    pub(crate) fn uses_depth(self) -> bool {
        matches!(self, Self::Faust { .. } | Self::Delaplanche { .. })
    }
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, constants) = match *self {
            Self::Faust { a, m } => ("Faust", vec![("a", a), ("m", m)]),
            Self::Delaplanche { alpha, beta, nu } => {
                ("Delaplanche", vec![("alpha", alpha), ("beta", beta), ("nu", nu)])
            }
            Self::KimRudman { a, b, c } => ("Kim-Rudman", vec![("a", a), ("b", b), ("c", c)]),
            Self::Smith { k, exponent } => ("Smith", vec![("k", k), ("exponent", exponent)]),
        };
        f.write_str(name)?;
        constants
            .into_iter()
            .try_for_each(|(name, value)| write!(f, ", {name} {}", short_number(value, 6)))
    }
}

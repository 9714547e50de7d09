//! The transforms from resistivity to slowness.

use std::fmt;

use serde::{Deserialize, Serialize};
use sondeo_sdk::model::short_number;

/// The product of slowness in µs/ft and velocity in ft/s.
pub(crate) const US_PER_SECOND: f64 = 1e6;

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

    /// The predicted slowness. It is NaN where an input is missing or not positive, or the result is not positive.
    pub(crate) fn slowness_us_ft(self, depth_ft: f64, resistivity_ohm_m: f64) -> f64 {
        let ln_depth = if self.uses_depth() { depth_ft.ln() } else { 0.0 };
        match (ln_depth + resistivity_ohm_m.ln()).is_finite() {
            true => self.of_logarithms()(ln_depth, resistivity_ohm_m.ln()),
            false => f64::NAN,
        }
    }

    /// A function that gives the same slowness from ln depth and ln resistivity, which is quicker for many samples.
    pub(crate) fn of_logarithms(self) -> impl Fn(f64, f64) -> f64 {
        let (floor, [scale, of_depth, of_resistivity]) = match self {
            Self::KimRudman { a, b, c } => (a, [(US_PER_SECOND / b).ln(), 0.0, 1.0 / c]),
            _ => (0.0, self.powers()),
        };
        move |ln_depth, ln_resistivity| {
            let slowness = floor
                + US_PER_SECOND
                    * (-scale - of_depth * ln_depth - of_resistivity * ln_resistivity).exp();
            if slowness > 0.0 && slowness.is_finite() { slowness } else { f64::NAN }
        }
    }

    /// The terms of ln V = scale + β ln Z + ν ln R. They are NaN for Kim and Rudman's law, which is not a power law.
    pub(crate) fn powers(self) -> [f64; 3] {
        match self {
            Self::Faust { a, m } => [a.ln(), 1.0 / m, 1.0 / m],
            Self::Delaplanche { alpha, beta, nu } => [alpha.ln(), beta, nu],
            Self::Smith { k, exponent } => [(US_PER_SECOND / k).ln(), 0.0, exponent],
            Self::KimRudman { .. } => [f64::NAN; 3],
        }
    }

    /// The power law of this name that has these terms.
    pub(crate) fn of_powers(name: &str, [scale, beta, nu]: [f64; 3]) -> Self {
        match name {
            // A model file has no way to hold an infinite m.
            FAUST => Self::Faust { a: scale.exp(), m: (1.0 / nu).clamp(-1e300, 1e300) },
            SMITH => Self::Smith { k: US_PER_SECOND / scale.exp(), exponent: nu },
            _ => Self::Delaplanche { alpha: scale.exp(), beta, nu },
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Faust { .. } => FAUST,
            Self::Delaplanche { .. } => DELAPLANCHE,
            Self::KimRudman { .. } => KIM_RUDMAN,
            Self::Smith { .. } => SMITH,
        }
    }

    pub(crate) fn constants(self) -> Vec<(&'static str, f64)> {
        match self {
            Self::Faust { a, m } => vec![("a", a), ("m", m)],
            Self::Delaplanche { alpha, beta, nu } => {
                vec![("alpha", alpha), ("beta", beta), ("nu", nu)]
            }
            Self::KimRudman { a, b, c } => vec![("a", a), ("b", b), ("c", c)],
            Self::Smith { k, exponent } => vec![("k", k), ("exponent", exponent)],
        }
    }

    pub(crate) fn uses_depth(self) -> bool {
        matches!(self, Self::Faust { .. } | Self::Delaplanche { .. })
    }
}

impl fmt::Display for Law {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Faust { .. } => "Faust",
            Self::Delaplanche { .. } => "Delaplanche",
            Self::KimRudman { .. } => "Kim-Rudman",
            Self::Smith { .. } => "Smith",
        })?;
        self.constants()
            .into_iter()
            .try_for_each(|(name, value)| write!(f, ", {name} {}", short_number(value, 6)))
    }
}

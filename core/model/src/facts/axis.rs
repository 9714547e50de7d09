//! What the vertical positions of a log, a horizon or a volume count.

use serde::{Deserialize, Serialize};

use crate::{Aliases, Conversion, Curve, standard_unit};

/// The quantity along a vertical axis.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Domain {
    /// Length along the bore (MD).
    MeasuredDepth,
    /// True vertical depth (TVD), which is TVDSS where the datum is sea level.
    VerticalDepth,
    /// One-way seismic time.
    OneWayTime,
    /// Two-way seismic time.
    TwoWayTime,
    /// The file does not say.
    #[default]
    #[serde(other)]
    Unknown,
}

impl Domain {
    /// Two-way time or vertical depth, where a name such as `TWT`, `Z_TVDSS` or `TopDepth` speaks of just one.
    #[doc(hidden)]
    pub fn named_by(name: &str) -> Self {
        let name = name.to_lowercase();
        let has = |words: &[&str]| {
            let mut all = name.split(|c: char| !c.is_alphabetic());
            all.any(|part| words.iter().any(|word| part.starts_with(word) || part.ends_with(word)))
        };
        match [has(&["twt", "owt", "time"]), has(&["depth", "tvd", "tvdss", "subsea"])] {
            [true, false] => Self::TwoWayTime,
            [false, true] => Self::VerticalDepth,
            // Petrel also has an elevation time.
            [false, false] if has(&["elevation"]) => Self::VerticalDepth,
            _ => Self::Unknown,
        }
    }
}

/// The level at which a vertical axis is zero.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Datum {
    /// The well's depth reference, such as the kelly bushing.
    LogZero,
    /// Mean sea level.
    SeaLevel,
    /// The seabed, or the ground on land.
    Surface,
    /// The file does not say, or the user chose a depth of their own.
    #[default]
    #[serde(other)]
    Unknown,
}

/// The direction in which the values of a vertical axis grow.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Sign {
    /// Deeper is greater.
    PositiveDown,
    /// Deeper is more negative, as with elevations.
    NegativeDown,
    /// The values do not show which.
    #[default]
    #[serde(other)]
    Unknown,
}

/// What vertical positions count, from where, in which unit and in which direction.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct VerticalAxis {
    /// The quantity.
    pub domain: Domain,
    /// The level at which it is zero.
    pub datum: Datum,
    /// The unit in its standard spelling, such as `m`, `ft` or `ms`; empty where it is unknown.
    pub unit: String,
    /// The direction in which it grows.
    pub sign: Sign,
}

impl VerticalAxis {
    /// The axis of a well's index or depth curve, by its mnemonic and unit. A length with an
    /// unknown mnemonic is measured depth.
    pub fn of_log(curve: &Curve, aliases: &Aliases) -> Self {
        let (domain, datum) = match aliases.family_of(curve).map(|family| family.name) {
            Some("depth") => (Domain::MeasuredDepth, Datum::LogZero),
            Some("vertical-depth") => (Domain::VerticalDepth, Datum::LogZero),
            Some("subsea-depth") => (Domain::VerticalDepth, Datum::SeaLevel),
            _ if curve.time_domain() != Domain::Unknown => (curve.time_domain(), Datum::Unknown),
            None if curve.numbers().is_some() && converts(&curve.unit, "m") => {
                (Domain::MeasuredDepth, Datum::LogZero)
            }
            _ => Default::default(),
        };
        Self { domain, datum, sign: sign_of(curve), ..Self::of_seismic(&curve.unit) }
    }

    /// The axis of the `z` column of a horizon or grid: by its unit, or else by the name that the
    /// column had in its file, which readers keep as its description.
    pub fn of_surface(levels: &Curve) -> Self {
        let mut axis = Self { sign: sign_of(levels), ..Self::of_seismic(&levels.unit) };
        if standard_unit(&levels.unit) == Some("") {
            axis.domain = Domain::named_by(&levels.description);
        }
        axis
    }

    /// The axis of seismic samples in this unit: two-way time or vertical depth, from an unstated datum.
    pub(crate) fn of_seismic(unit: &str) -> Self {
        let domain = match () {
            () if converts(unit, "ms") => Domain::TwoWayTime,
            () if converts(unit, "m") => Domain::VerticalDepth,
            () => Domain::Unknown,
        };
        let unit = standard_unit(unit).unwrap_or_default().to_owned();
        Self { domain, datum: Datum::Unknown, unit, sign: Sign::PositiveDown }
    }

    /// Whether it is a measured or a vertical depth.
    pub fn is_depth(&self) -> bool {
        matches!(self.domain, Domain::MeasuredDepth | Domain::VerticalDepth)
    }
}

impl Curve {
    /// Whether the curve is one-way or two-way seismic time: by its name or, for a curve named
    /// `TIME`, by what its file says of it. [`Domain::Unknown`] for any other curve.
    pub fn time_domain(&self) -> Domain {
        let words = match self.name.eq_ignore_ascii_case("time") {
            true => self.description.to_lowercase().replace('-', " "),
            false if self.name.len() == "twt".len() => self.name.to_lowercase(),
            false => return Domain::Unknown,
        };
        let says = |phrases: [&str; 2]| phrases.iter().any(|phrase| words.contains(phrase));
        match () {
            () if says(["two way", "twt"]) => Domain::TwoWayTime,
            () if says(["one way", "owt"]) => Domain::OneWayTime,
            () => Domain::Unknown,
        }
    }
}

fn converts(unit: &str, to: &str) -> bool {
    Conversion::between(unit, to).is_some()
}

/// Negative values may be elevations, or true depths above sea level, so they settle nothing.
fn sign_of(curve: &Curve) -> Sign {
    let range = curve.summary();
    if range.max > -range.min { Sign::PositiveDown } else { Sign::Unknown }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_log_axis_is_told_from_its_mnemonic_and_unit() {
        let axis = |name, unit, value| {
            let axis =
                VerticalAxis::of_log(&Curve::numeric(name, unit, vec![value]), &Aliases::default());
            (axis.domain, axis.datum, axis.unit, axis.sign)
        };
        let down = Sign::PositiveDown;
        assert_eq!(
            axis("DEPT", "F", 9.0),
            (Domain::MeasuredDepth, Datum::LogZero, "ft".into(), down)
        );
        assert_eq!(axis("TWT", "ms", 9.0), (Domain::TwoWayTime, Datum::Unknown, "ms".into(), down));
        assert_eq!(
            axis("TVDSS", "m", -9.0),
            (Domain::VerticalDepth, Datum::SeaLevel, "m".into(), Sign::Unknown)
        );
        // The time index of a logging run is a clock, not a seismic time.
        assert_eq!(axis("TIME", "ms", 9.0).0, Domain::Unknown);
    }
}

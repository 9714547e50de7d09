//! What eastings and northings count.

use serde::{Deserialize, Serialize};

use super::crs::System;
use crate::{Conversion, Headers, standard_unit};

/// Header lines that name a well's coordinate reference system, the most specific first.
const CRS_ITEMS: [&str; 4] = ["EPSG", "CRS", "HZCS", "GDAT"];

/// The unit and coordinate reference system of map positions, as far as their file states them.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct MapReference {
    /// A length such as `m` or `ft`, or `deg` for longitude and latitude.
    pub unit: Option<String>,
    /// The coordinate reference system, in the file's words.
    pub crs: Option<String>,
}

impl MapReference {
    /// Positions in this unit, which is unknown if it is empty or not a spelling that Sondeo knows.
    pub fn in_unit(unit: &str) -> Self {
        let unit = standard_unit(unit).filter(|unit| !unit.is_empty());
        Self { unit: unit.map(str::to_owned), crs: None }
    }

    /// Adds the coordinate reference system that a well's header states.
    #[doc(hidden)]
    #[must_use]
    pub fn stated_in(self, headers: &Headers) -> Self {
        let stated = CRS_ITEMS.into_iter().filter_map(|name| headers.item(name));
        let mut values = stated.map(|item| item.value.clone());
        // A projection and its datum come on two lines.
        let datum =
            headers.item("GDAT").filter(|_| headers.item("EPSG").or(headers.item("CRS")).is_none());
        let crs = values.next().map(|first| match datum.filter(|datum| datum.value != first) {
            Some(datum) if Self::names_a_system(&datum.value) => {
                format!("{first}, {}", datum.value)
            }
            _ => first,
        });
        Self { crs, ..self }
    }

    /// Whether the positions are longitudes and latitudes.
    pub fn is_in_degrees(&self) -> bool {
        self.unit.as_deref() == Some("deg")
    }

    /// What to multiply these positions by to have them in the other's unit, where both state a length.
    ///
    /// Most files cannot say which foot they mean, so the US survey foot and the international count as one.
    #[doc(hidden)]
    pub fn factor_to(&self, other: &Self) -> Option<f64> {
        let (from, to) = self.unit.as_deref().zip(other.unit.as_deref())?;
        let factor = Conversion::between(from, "m").and(Conversion::between(from, to))?.apply(1.0);
        Some(if (factor - 1.0).abs() < 1e-5 { 1.0 } else { factor })
    }

    /// Whether both name their coordinate reference system, and the names show two different ones.
    #[doc(hidden)]
    pub fn is_another_system(&self, other: &Self) -> bool {
        let [ours, theirs] =
            [self, other].map(|it| System::named_in(it.crs.as_deref().unwrap_or_default()));
        ours.differs_from(&theirs)
    }

    /// Whether some words name a geodetic datum, a UTM zone or an EPSG code.
    #[doc(hidden)]
    pub fn names_a_system(text: &str) -> bool {
        text.contains(char::is_alphabetic) && System::named_in(text) != System::default()
    }
}

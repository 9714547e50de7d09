//! What eastings and northings count.

use serde::{Deserialize, Serialize};

use crate::{Headers, standard_unit};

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
        let item = CRS_ITEMS.into_iter().find_map(|name| headers.item(name));
        Self { crs: item.map(|item| item.value.clone()), ..self }
    }
}

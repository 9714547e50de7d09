//! A well as maps and sections post it.

use std::sync::Arc;

use sondeo_model::seismic::Survey;
use sondeo_model::{Error, Result, WellId};

use super::tied::Tied;
use crate::data::side_tables::{SideTables, Subject};

/// Where a well starts.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Site {
    /// The well's name.
    pub name: String,
    /// Its easting and northing.
    pub position: [f64; 2],
    /// Its bore from above, as far as that is known.
    pub path: Vec<[f64; 2]>,
    id: WellId,
    pub(super) tied: Option<Arc<Tied>>,
}

impl Site {
    /// A well at this easting and northing.
    pub fn new(name: impl Into<String>, position: [f64; 2]) -> Self {
        let name = name.into();
        Self { id: WellId::named(&name), name, position, path: Vec::new(), tied: None }
    }

    /// Which well it is.
    #[doc(hidden)]
    pub fn id(&self) -> WellId {
        let mut id = self.id.clone();
        id.name.clone_from(&self.name);
        id
    }

    /// Its inline and crossline numbers; an error where it is off the survey.
    pub fn numbers_in(&self, survey: &Survey) -> Result<[f64; 2]> {
        let numbers = survey.numbers_at(self.position).ok_or_else(|| {
            Error::new("the seismic has no grid of coordinates to place a well on")
                .remedy("name bins like 120:250, or check --x-byte and --y-byte")
        })?;
        survey.nearest(numbers).map(|_| numbers).ok_or_else(|| {
            Error::new(format!(
                "{} lies off the survey, at inline {:.0} and crossline {:.0}",
                self.name, numbers[0], numbers[1]
            ))
            .remedy(format!("check that both are on one map grid: the survey has {survey}"))
        })
    }
}

impl SideTables {
    /// The wells of the heads tables that have coordinates.
    pub fn sites(&self) -> impl Iterator<Item = Site> {
        self.listed_heads().map(|(name, position)| Site::new(name, position))
    }

    /// Where the well starts, by the heads table, or else its header, or else its own curves; and its bore.
    pub fn site(&self, subject: Subject<'_>) -> Result<Option<Site>> {
        let (well, Some((path, bore))) = (subject.well, self.bore_path(subject)?) else {
            return Ok(None);
        };
        let zones = self.zones(subject, &well.index().unit).ok().flatten().map(|zones| zones.value);
        let bore = bore.each_ref().map(|curve| curve.numbers().unwrap_or_default());
        let tied = Tied::of(well, bore, &zones.unwrap_or_default()).map(Arc::new);
        Ok(path.first().copied().map(|position| Site {
            name: well.name.clone(),
            position,
            path,
            id: well.id(),
            tied,
        }))
    }
}

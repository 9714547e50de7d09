//! A well as maps and sections post it.

use std::sync::Arc;

use sondeo_model::seismic::{Outline, Survey};
use sondeo_model::{Error, MapReference, Result, WellId, Zone};

use super::tied::Tied;
use crate::data::side_tables::{SideTables, Subject};
use crate::data::volume::factor_onto;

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
    pub(crate) map_reference: MapReference,
    pub(super) tied: Option<Arc<Tied>>,
}

impl Site {
    /// A well at this easting and northing.
    pub fn new(name: impl Into<String>, position: [f64; 2]) -> Self {
        let name = name.into();
        let (id, map_reference) = (WellId::named(&name), MapReference::default());
        Self { id, name, position, path: Vec::new(), map_reference, tied: None }
    }

    /// The same well in the unit of a volume's coordinates.
    #[doc(hidden)]
    #[must_use]
    pub fn on(&self, volume: &Outline) -> Self {
        let factor = volume.map_factor(&self.map_reference, &[self.position]);
        if factor == 1.0 {
            return self.clone();
        }
        let converted = |position: &[f64; 2]| position.map(|value| value * factor);
        let mut site = self.clone();
        (site.position, site.path) =
            (converted(&self.position), self.path.iter().map(converted).collect());
        site.tied = self.tied.as_ref().map(|tied| Arc::new(tied.moved(converted)));
        site.map_reference.unit =
            Some(volume.map_reference.unit.as_deref().unwrap_or("m").to_owned());
        site
    }

    /// The same well with these tops along its bore, in the unit of its index.
    #[doc(hidden)]
    #[must_use]
    pub fn with_tops(&self, zones: &[Zone]) -> Self {
        let tied = self.tied.as_ref().and_then(|tied| tied.with_tops(zones)).map(Arc::new);
        Self { tied, ..self.clone() }
    }

    /// A warning where its coordinates cannot be brought to agree with a volume's.
    #[doc(hidden)]
    pub fn doubt_on(&self, volume: &Outline) -> Option<String> {
        let doubt = factor_onto(volume, &self.map_reference, &[self.position]).warnings.pop()?;
        Some(format!("{}: {doubt}", self.name))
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
        self.listed_heads().map(|(name, position, unit)| Site {
            map_reference: MapReference::in_unit(unit),
            ..Site::new(name, position)
        })
    }

    /// Where the well starts, by the heads table, or else its header, or else its own curves; and its bore.
    pub fn site(&self, subject: Subject<'_>) -> Result<Option<Site>> {
        let (well, Some((path, bore))) = (subject.well, self.bore_path(subject)?) else {
            return Ok(None);
        };
        let zones = self.zones(subject, &well.index().unit).ok().flatten().map(|zones| zones.value);
        let mut map_reference = MapReference::in_unit(&bore[0].unit);
        // A well's header says nothing of the positions in a table of heads.
        if self.listed_heads().next().is_none() {
            map_reference = map_reference.stated_in(&well.headers);
        }
        let bore = bore.each_ref().map(|curve| curve.numbers().unwrap_or_default());
        let tied = Tied::of(well, bore, &zones.unwrap_or_default()).map(Arc::new);
        Ok(path.first().copied().map(|position| Site {
            name: well.name.clone(),
            position,
            path,
            id: well.id(),
            map_reference,
            tied,
        }))
    }
}

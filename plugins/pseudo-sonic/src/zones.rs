//! The zones of a field, numbered so that wells share them.

use serde::{Deserialize, Serialize};
use sondeo_sdk::WellInput;
use sondeo_sdk::model::{Result, Zone};

/// The number of the zone that encloses all others, and every row.
pub(crate) const ROOT_ZONE: usize = 0;
pub(crate) const NO_ZONES: &str = "none";
pub(crate) const ALL_ZONES: &str = "all";

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct ZoneName {
    pub(crate) name: String,
    pub(crate) level: String,
}

/// Rows of one well that lie in the same zones.
pub(crate) struct ZoneRows {
    /// The zones that hold the rows, from [`ROOT_ZONE`] inward.
    pub(crate) zones: Vec<usize>,
    pub(crate) rows: Vec<usize>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Zones(pub(crate) Vec<ZoneName>);

impl Zones {
    pub(crate) fn of<'a>(wells: impl Iterator<Item = WellInput<'a>>) -> Result<Self> {
        let mut all = Self(vec![ZoneName { name: String::new(), level: String::new() }]);
        for zones in wells.map(|well| well.zones()) {
            for zone in zones? {
                if all.number(&zone).is_none() {
                    all.0.push(ZoneName { name: zone.name, level: zone.level });
                }
            }
        }
        Ok(all)
    }

    fn number(&self, zone: &Zone) -> Option<usize> {
        let levels_agree = |known: &ZoneName| {
            known.level == zone.level || known.level.is_empty() || zone.level.is_empty()
        };
        let known = || self.0.iter().enumerate().skip(1).filter(|(_, known)| levels_agree(known));
        let exact = known().find(|(_, known)| known.name == zone.name);
        exact
            .or_else(|| known().find(|(_, known)| zone.is_called(&known.name)))
            .map(|(number, _)| number)
    }

    /// The distinct values of `--zonation` that these zones allow: none, each level, and all levels together.
    pub(crate) fn zonations(&self) -> Vec<&str> {
        let mut levels: Vec<&str> = Vec::new();
        for known in &self.0[1..] {
            if !levels.contains(&known.level.as_str()) {
                levels.push(&known.level);
            }
        }
        let all = (levels.len() > 1 || levels == [""]).then_some(ALL_ZONES);
        [NO_ZONES]
            .into_iter()
            .chain(levels.into_iter().filter(|level| !level.is_empty()))
            .chain(all)
            .collect()
    }

    /// Whether a zone has a law of its own under a zonation.
    pub(crate) fn counts(&self, zone: usize, zonation: &str) -> bool {
        zone == ROOT_ZONE || zonation == ALL_ZONES || self.0[zone].level == zonation
    }

    /// Groups all of a well's rows by the zones that hold them. Zones that the field does not know are ignored.
    pub(crate) fn stretches(&self, well: WellInput<'_>) -> Result<Vec<ZoneRows>> {
        let known = self.0[1..].iter().map(|known| Zone::new(&known.name, &known.level, 0.0, 0.0));
        let (known, zones): (Vec<Zone>, _) = (known.collect(), well.zones()?);
        let number =
            |zone: &Zone| self.number(zone).or_else(|| Some(zone.position_in(&known, &zones)? + 1));
        let well_zones: Vec<(usize, &Zone)> =
            zones.iter().filter_map(|zone| Some((number(zone)?, zone))).collect();
        let mut stretches: Vec<ZoneRows> = Vec::new();
        for (row, &depth) in well.curve("index")?.iter().enumerate() {
            let zones = || {
                [ROOT_ZONE].into_iter().chain(
                    well_zones
                        .iter()
                        .filter(|(_, zone)| zone.contains(depth))
                        .map(|(number, _)| *number),
                )
            };
            match stretches.iter_mut().rfind(|stretch| zones().eq(stretch.zones.iter().copied())) {
                Some(stretch) => stretch.rows.push(row),
                None => stretches.push(ZoneRows { zones: zones().collect(), rows: vec![row] }),
            }
        }
        Ok(stretches)
    }
}

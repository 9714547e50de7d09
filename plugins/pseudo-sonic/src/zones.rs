//! The zones of a field, numbered so that wells share them.

use serde::{Deserialize, Serialize};
use sondeo_sdk::WellInput;
use sondeo_sdk::model::{Result, Zone};

/// The number of the zone that takes in everything.
pub(crate) const EVERYWHERE: usize = 0;
pub(crate) const NO_ZONES: &str = "none";
pub(crate) const ALL_ZONES: &str = "all";

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Named {
    pub(crate) name: String,
    pub(crate) level: String,
}

/// Rows of one well that lie in the same zones.
pub(crate) struct Stretch {
    /// From [`EVERYWHERE`] inward.
    pub(crate) zones: Vec<usize>,
    pub(crate) rows: Vec<usize>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Zones(pub(crate) Vec<Named>);

impl Zones {
    pub(crate) fn of<'a>(wells: impl Iterator<Item = WellInput<'a>>) -> Result<Self> {
        let mut all = Self(vec![Named { name: String::new(), level: String::new() }]);
        for zones in wells.map(|well| well.zones()) {
            for zone in zones? {
                if all.number(&zone).is_none() {
                    all.0.push(Named { name: zone.name, level: zone.level });
                }
            }
        }
        Ok(all)
    }

    fn number(&self, zone: &Zone) -> Option<usize> {
        let levels_agree = |known: &Named| {
            known.level == zone.level || known.level.is_empty() || zone.level.is_empty()
        };
        let known = || self.0.iter().enumerate().skip(1).filter(|(_, known)| levels_agree(known));
        let exact = known().find(|(_, known)| known.name == zone.name);
        exact
            .or_else(|| known().find(|(_, known)| zone.is_called(&known.name)))
            .map(|(number, _)| number)
    }

    /// No zones, those of each level, and all together, as far as these differ.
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
        zone == EVERYWHERE || zonation == ALL_ZONES || self.0[zone].level == zonation
    }

    /// All of a well's rows. Zones that are not among these are passed over.
    pub(crate) fn stretches(&self, well: WellInput<'_>) -> Result<Vec<Stretch>> {
        let own: Vec<(usize, Zone)> = well
            .zones()?
            .into_iter()
            .filter_map(|zone| Some((self.number(&zone)?, zone)))
            .collect();
        let mut stretches: Vec<Stretch> = Vec::new();
        for (row, &depth) in well.curve("index")?.iter().enumerate() {
            let zones = || {
                [EVERYWHERE].into_iter().chain(
                    own.iter().filter(|(_, zone)| zone.contains(depth)).map(|(number, _)| *number),
                )
            };
            match stretches.iter_mut().rfind(|stretch| zones().eq(stretch.zones.iter().copied())) {
                Some(stretch) => stretch.rows.push(row),
                None => stretches.push(Stretch { zones: zones().collect(), rows: vec![row] }),
            }
        }
        Ok(stretches)
    }
}

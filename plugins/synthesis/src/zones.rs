//! The zone of each row.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use sondeo_sdk::WellInput;
use sondeo_sdk::model::{Error, Result, Zone};

use crate::channel::values;

/// The input that stands for the zones, and the curve that holds them where no tops are given.
pub(crate) const ZONE: &str = "ZONE";

/// Which zones count where they lie within one another.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Zoning {
    /// The stratigraphic level to use, or `None` for the innermost zone.
    pub(crate) level: Option<String>,
}

/// A name without its case and punctuation, by which two wells' zones are matched.
fn key(name: &str) -> String {
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").to_uppercase()
}

/// Gives the zones of a well's rows the names that they have among `known`, where they are spelt
/// otherwise there, and returns the names that are new.
pub(crate) fn respell(zones_of_rows: &mut [String], known: &[String]) -> Vec<String> {
    // Codes from a curve have only one spelling.
    let as_zones = |names: &mut dyn Iterator<Item = &String>| -> Vec<Zone> {
        let names: BTreeSet<&String> =
            names.filter(|name| name.contains(char::is_alphabetic)).collect();
        names.into_iter().map(|name| Zone::new(name, "", 0.0, 0.0)).collect()
    };
    let (known, of_well) = (as_zones(&mut known.iter()), as_zones(&mut zones_of_rows.iter()));
    let mut new = Vec::new();
    for zone in &of_well {
        match zone.position_in(&known, &of_well) {
            Some(index) => {
                let rows = zones_of_rows.iter_mut().filter(|name| **name == zone.name);
                rows.for_each(|name| name.clone_from(&known[index].name));
            }
            None => new.push(zone.name.clone()),
        }
    }
    new
}

impl Zoning {
    /// The zone of each row, which is empty outside all zones. It fails if the well has no zones of the level.
    pub(crate) fn of_rows(&self, well: &WellInput<'_>) -> Result<Vec<String>> {
        let mut zones = well.zones()?;
        let curve =
            well.all_curves().into_iter().find(|curve| curve.name.eq_ignore_ascii_case(ZONE));
        if let Some(curve) = curve.filter(|_| zones.is_empty() && self.level.is_none()) {
            let of_code = |code: &f64| if code.is_nan() { String::new() } else { code.to_string() };
            return Ok(match curve.texts() {
                Some(names) => names.iter().map(|name| key(name)).collect(),
                None => values(&curve).iter().map(of_code).collect(),
            });
        }
        let mut levels: Vec<String> = zones.iter().map(|zone| zone.level.clone()).collect();
        levels.sort();
        levels.dedup();
        zones.retain(|zone| {
            self.level.as_ref().is_none_or(|level| zone.level.eq_ignore_ascii_case(level))
        });
        if zones.is_empty() {
            let level = self.level.as_ref().map(|level| format!(" of the level {level}"));
            let cause = format!("{} has no zones{}", well.name(), level.unwrap_or_default());
            return Err(Error::new(cause).remedy(
                match (&self.level, levels.concat().is_empty()) {
                    (None, _) => "give them with --tops FILE, or as a curve ZONE".to_owned(),
                    (_, true) => {
                        "give --tops that have levels, or train without --level".to_owned()
                    }
                    (_, false) => format!("its levels are {}", levels.join(", ")),
                },
            ));
        }
        let keys: Vec<String> = zones.iter().map(|zone| key(&zone.name)).collect();
        let of_depth = |&depth: &f64| {
            let innermost = zones.iter().rposition(|zone| zone.contains(depth));
            innermost.map(|zone| keys[zone].clone()).unwrap_or_default()
        };
        Ok(values(&well.index()?).iter().map(of_depth).collect())
    }
}

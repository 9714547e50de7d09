//! Works out an edit of which only the table was kept, as release 0.1.0 keeps them.
//!
//! That release copies the user's tops into its first table, and changes one top in each later one.
//! The edited well comes last, and the history says `add NAME at DEPTH in WELL`,
//! `move NAME to DEPTH in WELL` or `remove NAME in WELL`.

use sondeo_model::{Result, WellId, Zone};

use super::table::TopsTable;
use crate::data::top_edits::{Edit, TopChange, TopEdits, WellEdits, WellTops};

/// Tables differ by less than this where only a unit was converted.
const UNCHANGED_M: f64 = 1e-6;

/// An entry of the history that has no file of its edit.
pub(super) struct BareEntry<'a> {
    pub(super) before: TopsTable,
    pub(super) after: TopsTable,
    pub(super) description: &'a str,
    /// The descriptions of earlier entries whose tables the user has deleted.
    pub(super) of_deleted: Vec<&'a str>,
    /// When the table after was written.
    pub(super) written_ms: Option<u64>,
    /// Whether the table before has a file of its edit. The older release may then have been running
    /// beside this one, and have dropped tops that it had not seen, so only the named top counts.
    pub(super) follows_an_edit: bool,
}

impl BareEntry<'_> {
    /// Adds its edit to those before it.
    pub(super) fn recover(&self, edits: &mut TopEdits) -> Result<()> {
        for (index, (key, after)) in self.after.0.iter().enumerate() {
            let (id, before) = (WellId::named(key), self.before.zones_of(key));
            let named =
                named_top(self.description, key, after).filter(|_| index + 1 == self.after.0.len());
            let is_unchanged = before.is_some_and(|before| before == after);
            let mut well = match edits.of(&id) {
                Some(_) if is_unchanged || self.follows_an_edit && named.is_none() => continue,
                Some(known) => known.in_unit("m")?.into_owned(),
                None => {
                    let zones = before.unwrap_or(after);
                    WellEdits::unedited(WellTops { id: &id, unit: "m", zones, written_ms: None })
                }
            };
            let earlier = well.edits.len();
            match (before, &named) {
                (Some(before), _) => {
                    let counts = |change: &TopChange| {
                        let only = named.as_ref().filter(|_| self.follows_an_edit);
                        only.is_none_or(|(_, name)| name_in(change) == name)
                    };
                    let changes = differences(before, after).into_iter().filter(counts);
                    changes.for_each(|change| self.append(&mut well, change, after));
                }
                (None, Some((verb, name))) => self.first_edit(&mut well, verb, name, after),
                (None, None) => {}
            }
            let of_well = self
                .of_deleted
                .iter()
                .filter(|words| before.is_none() && words.ends_with(&format!(" in {key}")));
            let named = of_well.filter_map(|words| named_top(words, key, after));
            well.edits.extend(named.map(|(_, name)| self.placed(&name, after)));
            well.edits.drain(..earlier);
            edits.add(well)?;
        }
        Ok(())
    }

    fn placed(&self, name: &str, zones: &[Zone]) -> Edit {
        let depths = zones.iter().filter(|zone| zone.name == name).map(|zone| zone.top).collect();
        Edit::Place { name: name.to_owned(), depths, made_ms: self.written_ms }
    }

    /// The edit in the first table that has a well, where nothing shows what the user's file had.
    fn first_edit(&self, well: &mut WellEdits, verb: &str, name: &str, after: &[Zone]) {
        let added = after.iter().find(|zone| verb == "add" && zone.name == name);
        let Some(added) = added else { return well.edits.push(self.placed(name, after)) };
        // The copy stands for the user's file, which lacked this top.
        let mut without = WellEdits { edits: Vec::new(), ..well.clone() };
        without.edits.extend(without.replay().edit_for(TopChange::Remove(added.clone())));
        well.copy = without.replay().zones();
        well.edits.push(Edit::Add { name: name.to_owned(), depth: added.top });
    }

    /// Appends a change as an edit, or else as its outcome.
    fn append(&self, well: &mut WellEdits, change: TopChange, after: &[Zone]) {
        let (name, replay) = (name_in(&change).clone(), well.replay());
        // The copy has a placed top, and any on its boundary, where the edit left it and not where the file has it.
        let is_placed = |depth: f64| {
            well.edits.iter().any(|edit| match edit {
                Edit::Place { depths, .. } => {
                    depths.iter().any(|at| (at - depth).abs() < UNCHANGED_M)
                }
                _ => false,
            })
        };
        let is_unknown = match &change {
            TopChange::Move(zone, _) | TopChange::Remove(zone) => is_placed(zone.top),
            _ => false,
        };
        let edit = replay.edit_for(change).ok().filter(|_| !is_unknown);
        well.edits.push(edit.unwrap_or_else(|| self.placed(&name, after)));
    }
}

/// The verb of a description, and the name of its top, for the well of this key.
fn named_top<'a>(description: &'a str, key: &str, zones: &[Zone]) -> Option<(&'a str, String)> {
    let (verb, rest) = description.split_once(' ')?;
    let link = match verb {
        "add" => " at ",
        "move" => " to ",
        "remove" => {
            let name = rest.strip_suffix(&format!(" in {key}"));
            return Some((verb, name.or(Some(rest.rsplit_once(" in ")?.0))?.to_owned()));
        }
        _ => return None,
    };
    let is_named =
        |name: &&String| rest.strip_prefix(*name).is_some_and(|rest| rest.starts_with(link));
    let names = zones.iter().map(|zone| &zone.name).filter(is_named);
    names.max_by_key(|name| name.len()).map(|name| (verb, name.clone()))
}

fn name_in(change: &TopChange) -> &String {
    match change {
        TopChange::Add(name, _) => name,
        TopChange::Move(zone, _) | TopChange::Rename(zone, _) | TopChange::Remove(zone) => {
            &zone.name
        }
    }
}

/// The changes that turn some zones into others.
fn differences(before: &[Zone], after: &[Zone]) -> Vec<TopChange> {
    let is_level_with = |a: &Zone, b: &Zone| (a.top - b.top).abs() < UNCHANGED_M;
    let lacking = |zones: &[Zone], others: &[Zone]| -> Vec<Zone> {
        let is_among = |a: &Zone| others.iter().any(|b| a.name == b.name && is_level_with(a, b));
        zones.iter().filter(|zone| !is_among(zone)).cloned().collect()
    };
    let (mut new, mut changes) = (lacking(after, before), Vec::new());
    for old in lacking(before, after) {
        let moved = new.iter().position(|zone| zone.name == old.name);
        let renamed = || new.iter().position(|zone| is_level_with(zone, &old));
        changes.push(match moved.or_else(renamed).map(|index| new.remove(index)) {
            Some(zone) if zone.name == old.name => TopChange::Move(old, zone.top),
            Some(zone) => TopChange::Rename(old, zone.name),
            None => TopChange::Remove(old),
        });
    }
    changes.extend(new.into_iter().map(|zone| TopChange::Add(zone.name, zone.top)));
    changes
}

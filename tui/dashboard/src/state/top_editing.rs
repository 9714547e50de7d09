//! Tops, changed by keyboard. The user's file stays as it is: the project keeps each new state.

use sondeo_model::{Error, Result, Zone, short_number};

use super::{Dashboard, Mode};
use crate::keys::Action;
use crate::overlays::Question;
use crate::tops;

impl Dashboard {
    fn cursor_depth(&self) -> Result<f64> {
        let open = self.open_well()?;
        let depth = self.staging.row.and_then(|row| open.well.index().numbers()?.get(row).copied());
        depth
            .filter(|depth| depth.is_finite())
            .ok_or_else(|| Error::new("the cursor is on no depth"))
    }

    fn nearest_top(&self) -> Result<(Vec<Zone>, usize)> {
        let zones = self.library.current_zones();
        let none = || {
            Error::new("the well has no tops").remedy(format!(
                "add one with {}, or start Sondeo with --tops FILE",
                self.keymap.key_of(Action::AddTop)
            ))
        };
        tops::nearest(&zones, self.cursor_depth()?).map(|place| (zones, place)).ok_or_else(none)
    }

    /// Offers the names that other wells have and this one lacks.
    pub(super) fn ask_for_top(&mut self) {
        let mut seen: Vec<String> =
            self.library.current_zones().into_iter().map(|zone| zone.name).collect();
        let own = seen.len();
        for zone in self.library.entries.iter().flat_map(|entry| self.library.zones(entry)) {
            seen.extend((!seen.contains(&zone.name)).then_some(zone.name));
        }
        self.ask("Name of the top", Question::TopName, "", seen.split_off(own));
    }

    /// A name that the well has already moves that top here.
    pub(super) fn add_top(&mut self, name: &str) -> Result<()> {
        let (mut zones, depth) = (self.library.current_zones(), self.cursor_depth()?);
        if let Some(place) = zones.iter().position(|zone| zone.name.eq_ignore_ascii_case(name)) {
            return self.put_top(place);
        }
        tops::add(&mut zones, name, depth)?;
        self.keep_tops(&zones, &format!("add {name} at {}", short_number(depth, 6)))
    }

    pub(super) fn take_up_top(&mut self) -> Result<()> {
        let (zones, place) = self.nearest_top()?;
        (self.cursor, self.mode) = (Some(zones[place].top), Some(Mode::MovingTop(place)));
        self.staging.invalidate();
        Ok(())
    }

    pub(super) fn put_top(&mut self, place: usize) -> Result<()> {
        let (mut zones, depth) = (self.library.current_zones(), self.cursor_depth()?);
        let name = zones
            .get(place)
            .ok_or_else(|| Error::new("the tops have changed meanwhile"))?
            .name
            .clone();
        tops::shift(&mut zones, place, depth)?;
        self.keep_tops(&zones, &format!("move {name} to {}", short_number(depth, 6)))
    }

    pub(super) fn remove_top(&mut self) -> Result<()> {
        let (mut zones, place) = self.nearest_top()?;
        let name = zones[place].name.clone();
        tops::remove(&mut zones, place)?;
        self.keep_tops(&zones, &format!("remove {name}"))
    }

    /// What the user is moving or picking, for the status line.
    pub(crate) fn mode_label(&self) -> Option<String> {
        let Some(Mode::MovingTop(place)) = self.mode else {
            return self.seismic.viewer.as_ref()?.picking_label();
        };
        Some(format!(
            "Moving {}: take the cursor to its new depth",
            self.library.current_zones().get(place)?.name
        ))
    }

    /// The file holds every well's tops, so that a job needs no other.
    fn keep_tops(&mut self, zones: &[Zone], change: &str) -> Result<()> {
        let well = &self.open_well()?.well;
        let index = well.index();
        let no_unit = || {
            Error::new(format!("{} is not in a unit of length", index.name))
                .remedy(format!("start Sondeo with --unit {}=m", index.name))
        };
        let zones_m = tops::converted(zones, &index.unit, "m").ok_or_else(no_unit)?;
        // Another dashboard may have changed other wells' tops.
        self.read_history()?;
        let mut all =
            self.library.project_tops.as_ref().map(|(_, tops)| tops.clone()).unwrap_or_default();
        for summary in self.library.entries.iter().filter_map(|entry| entry.summary.as_ref()) {
            if !summary.zones.is_empty() && all.of(&summary.well_name).is_none() {
                all.set(
                    &summary.well_name,
                    tops::converted(&summary.zones, &summary.depth_unit, "m").unwrap_or_default(),
                );
            }
        }
        all.set(&well.name, zones_m);
        let description = format!("{change} in {}", well.name);
        self.project.record_tops(&all.to_table()?, &description)?;
        self.tell(format!("Done: {description}"));
        self.read_history()
    }
}

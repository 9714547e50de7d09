//! The tracks of one well, and the correlation panel of several.

use sondeo_model::plot::{Correlation, Figure, Top, Track, Tracks};
use sondeo_model::{Curve, Error, Result, Well};

use super::Dashboard;
use crate::keys::Action;
use crate::layout::{self, Layout};
use crate::library::{Entry, OpenWell};
use crate::overlays::{Choice, Question};
use crate::stage::Stage;

const MOST_CORRELATED: usize = 24;
const USUAL_CORRELATION: [&str; 2] = ["gamma-ray", "deep-resistivity"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum DepthAxis {
    Measured,
    Vertical,
    Subsea,
}

impl Dashboard {
    /// The user's layout, or the standard one for this well.
    pub(super) fn layout(&self, well: &Well) -> Layout {
        self.settings.layout.clone().unwrap_or_else(|| Layout::standard(well, &self.aliases))
    }

    pub(super) fn shown_curves(&self) -> Vec<String> {
        let Some(open) = self.library.current_open() else { return Vec::new() };
        self.layout(&open.well)
            .curves(&open.well, &self.aliases)
            .map(|curve| curve.name.clone())
            .collect()
    }

    /// The standard layout has room for what a job adds; the user's own must be given it.
    fn show_new_curves(&mut self, well: &Well) {
        let (Some(before), Some(mut layout)) =
            (self.staging.curves_before_job.take(), self.settings.layout.clone())
        else {
            return;
        };
        let new: Vec<&Curve> = well
            .curves()
            .iter()
            .skip(1)
            .filter(|curve| {
                !before.contains(&curve.name) && !layout.shows(curve, well, &self.aliases)
            })
            .collect();
        if !new.is_empty() {
            new.into_iter().for_each(|curve| layout.toggle(curve, well, &self.aliases));
            self.change_settings(|settings| settings.layout = Some(layout.clone()));
            self.staging.shown_curves = self.shown_curves();
        }
    }

    pub(super) fn tracks_stage(&mut self) -> Result<Stage> {
        self.library.want(&[]);
        let open = self.open_well()?;
        let entry = self.library.entries[self.library.selected()].clone();
        self.show_new_curves(&open.well);
        let tracks = self.layout(&open.well).tracks_of(&open.well, &self.aliases);
        self.track_cursor.track = self.track_cursor.track.min(tracks.len().saturating_sub(1));
        let lines = tracks.get(self.track_cursor.track).map_or(0, |track| track.lines.len());
        self.track_cursor.line = self.track_cursor.line.min(lines.saturating_sub(1));
        let tracks = self.against_depth(&entry, &open, tracks, &open.well.index().unit)?;
        let axes = vec![tracks.depth.clone()];
        Ok(Stage { axes, ..self.stage_of(&entry.name, &Figure::Tracks(tracks))? })
    }

    pub(super) fn correlation_stage(&mut self) -> Result<Stage> {
        let places = self.several_wells(MOST_CORRELATED)?;
        if let Some(&first) = places.first().filter(|_| !places.contains(&self.library.selected()))
        {
            self.library.select(first);
            self.staging.row = None;
        }
        let unit = self.open_well()?.well.index().unit.clone();
        let (mut panel, mut shown) = (Correlation::new(Vec::new()), Vec::new());
        for place in places {
            let entry = self.library.entries[place].clone();
            let Some(open) = &entry.open else { continue };
            let tracks = self
                .correlated_curves()
                .iter()
                .map(|name| Track::of(layout::find(&open.well, name, &self.aliases)))
                .collect();
            match self.against_depth(&entry, open, tracks, &unit) {
                Ok(tracks) => {
                    panel.wells.push((entry.name.clone(), tracks));
                    shown.push(place);
                }
                Err(error) if place == self.library.selected() => return Err(error),
                Err(error) => self.staging.notes.push(format!("left out: {}", error.cause())),
            }
        }
        let site = |&place: &usize| self.library.entries[place].summary.as_ref()?.site.as_ref();
        panel.space_by(shown.iter().map(|place| Some(site(place)?.position)));
        panel.flattened_on.clone_from(&self.flattened_on);
        let active = shown.iter().position(|&place| place == self.library.selected()).unwrap_or(0);
        let axes =
            panel.wells.get(active).map(|(_, tracks)| tracks.depth.clone()).into_iter().collect();
        let title = self
            .flattened_on
            .as_ref()
            .map_or("Correlation".to_owned(), |top| format!("Correlation, flattened on {top}"));
        Ok(Stage {
            axes,
            wells: shown,
            active,
            ..self.stage_of(title, &Figure::Correlation(panel))?
        })
    }

    fn correlated_curves(&self) -> Vec<String> {
        self.settings
            .correlation
            .clone()
            .unwrap_or_else(|| USUAL_CORRELATION.map(str::to_owned).to_vec())
    }

    /// Tracks against the chosen kind of depth in this unit, with the well's tops and selected samples.
    fn against_depth(
        &mut self,
        entry: &Entry,
        open: &OpenWell,
        tracks: Vec<Track>,
        unit: &str,
    ) -> Result<Tracks> {
        let (depth, zones) = (self.depths(entry, open)?, self.library.zones(entry));
        let depth = match depth.unit == unit {
            true => depth,
            false => depth.converted_to(unit).ok_or_else(|| {
                Error::new(format!("the index of {} does not convert to `{unit}`", entry.name))
            })?,
        };
        let mut tracks = Tracks::new(depth, tracks);
        tracks.tops = zones
            .iter()
            .filter_map(|zone| Top::of(zone, open.well.index(), &tracks.depth))
            .collect();
        tracks.lit = self.selection.lit(&open.well, &zones, &self.aliases);
        Ok(tracks)
    }

    fn depths(&mut self, entry: &Entry, open: &OpenWell) -> Result<Curve> {
        let (index, name) = (open.well.index(), &entry.name);
        let (label, datum) = match (self.depth_axis, open.sea_level) {
            (DepthAxis::Measured, _) => return Ok(index.clone()),
            (DepthAxis::Vertical, _) => ("TVD", 0.0),
            (DepthAxis::Subsea, Some(sea_level)) => ("TVDSS", sea_level),
            (DepthAxis::Subsea, None) => {
                let remedy = format!(
                    "start Sondeo with --heads FILE, or press {} for measured depth",
                    self.keymap.key_of(Action::NextDepthAxis)
                );
                return Err(
                    Error::new(format!("{name} has no elevation, so no TVDSS")).remedy(remedy)
                );
            }
        };
        if open.vertical_depth.is_none() {
            let note = "wells with no deviation survey are taken as vertical".to_owned();
            self.staging.notes.retain(|other| *other != note);
            self.staging.notes.push(note);
        }
        let vertical = open.vertical_depth.as_ref().unwrap_or(index).numbers().unwrap_or_default();
        Ok(Curve::numeric(label, &index.unit, vertical.iter().map(|depth| depth - datum).collect()))
    }

    pub(super) fn next_depth_axis(&mut self) {
        self.depth_axis = match self.depth_axis {
            DepthAxis::Measured => DepthAxis::Vertical,
            DepthAxis::Vertical => DepthAxis::Subsea,
            DepthAxis::Subsea => DepthAxis::Measured,
        };
        self.staging.invalidate();
    }

    /// Makes the next well of the panel current, with the cursor at the same height.
    pub(super) fn activate(&mut self, active: usize) {
        let Some(stage) = self.staging.stage() else { return };
        let Some(&place) = stage.wells.get(active) else { return };
        stage.active = active;
        self.library.select(place);
        self.follow_stage();
    }

    pub(super) fn ask_for_flattening(&mut self) {
        let none = ("(no top)".to_owned(), Choice::Answer(Question::Flatten, String::new()));
        let tops = self
            .library
            .current_zones()
            .into_iter()
            .map(|zone| (zone.name.clone(), Choice::Answer(Question::Flatten, zone.name)));
        self.offer_choices("Flatten on", tops.chain([none]));
    }

    pub(super) fn flatten_on(&mut self, top: String) {
        let zones = self.library.current_zones();
        self.cursor =
            zones.iter().find(|zone| zone.name == top).map(|zone| zone.top).or(self.cursor);
        self.flattened_on = Some(top).filter(|top| !top.is_empty());
        self.staging.invalidate();
    }

    pub(super) fn toggle_correlated(&mut self, name: String) -> Result<()> {
        let (open, mut names) = (self.open_well()?, self.correlated_curves());
        match names.iter().position(|shown| {
            self.aliases.find(open.well.curves(), shown).is_some_and(|curve| curve.name == name)
        }) {
            Some(place) => drop(names.remove(place)),
            None => names.push(name),
        }
        self.change_settings(|settings| settings.correlation = Some(names.clone()));
        Ok(())
    }
}

//! The browser: wells, and the lists of curves, zones, files and results.

use sondeo_engine::map::MapFile;
use sondeo_engine::{Change, DataFile, Holds};
use sondeo_model::plot::Top;
use sondeo_model::{Result, short_number, standard_unit};

use super::{Dashboard, Focus, View};
use crate::keys::Action;
use crate::overlays::{self, Choice, Overlay, Picker};
use crate::stage::moved;

/// How far a page key moves in a list.
const LIST_PAGE: usize = 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Section {
    Curves,
    Zones,
    Files,
    Results,
}

impl Section {
    pub(crate) const ALL: [Self; 4] = [Self::Curves, Self::Zones, Self::Files, Self::Results];
}

/// One row of a section.
pub(crate) struct Item {
    pub(crate) name: String,
    pub(crate) detail: String,
    /// Whether it is shown in the tracks, or selected.
    pub(crate) in_use: bool,
}

pub(super) fn is_for_map(file: &DataFile) -> bool {
    matches!(file.holds, Holds::Table(content) if MapFile::takes(content))
}

impl Dashboard {
    pub(crate) fn items(&self, section: Section) -> Vec<Item> {
        let item = |name: &str, detail: &str, in_use| Item {
            name: name.to_owned(),
            detail: detail.to_owned(),
            in_use,
        };
        match (section, self.library.current_open()) {
            (Section::Curves, None) => Vec::new(),
            (Section::Curves, Some(open)) => {
                let unit =
                    |unit| standard_unit(unit).filter(|unit| unit.is_empty()).unwrap_or(unit);
                open.well
                    .curves()
                    .iter()
                    .map(|curve| {
                        item(
                            &curve.name,
                            unit(&curve.unit),
                            self.staging.shown_curves.contains(&curve.name),
                        )
                    })
                    .collect()
            }
            (Section::Zones, _) => {
                let zones = self.library.current_zones();
                zones
                    .iter()
                    .map(|zone| {
                        item(
                            &zone.name,
                            &short_number(zone.top, 1),
                            self.selection.zone.as_ref() == Some(&zone.name),
                        )
                    })
                    .collect()
            }
            (Section::Files, _) => {
                let kind = |holds| {
                    if let Holds::Table(content) = holds { content.name() } else { "seismic" }
                };
                self.library
                    .files
                    .iter()
                    .map(|file| {
                        item(
                            &file.path.file_name().unwrap_or_default().to_string_lossy(),
                            kind(file.holds),
                            false,
                        )
                    })
                    .collect()
            }
            (Section::Results, _) => {
                let steps = self.history.iter().filter_map(|change| {
                    if let Change::Step { request, runs } = change {
                        Some((request, runs))
                    } else {
                        None
                    }
                });
                let subject = |runs: &[sondeo_engine::Run]| match runs {
                    [run] if run.outcome.inputs.len() == 1 => run
                        .outcome
                        .curves
                        .first()
                        .map(|choice| choice.well.clone())
                        .unwrap_or_default(),
                    _ => format!(
                        "{} files",
                        runs.iter().map(|run| run.outcome.inputs.len()).sum::<usize>()
                    ),
                };
                steps
                    .map(|(request, runs)| {
                        item(
                            request.operation.rsplit('.').next().unwrap_or_default(),
                            &subject(runs),
                            false,
                        )
                    })
                    .collect()
            }
        }
    }

    /// A result or another file is not about the well, so it gives way when one is chosen.
    pub(super) fn select_well(&mut self, place: usize) {
        self.library.select(place);
        (self.inspected, self.staging.curves_before_job) = (None, None);
        if self.view == View::Result {
            self.view = View::Tracks;
        }
        self.show_well_on_map();
        self.staging.invalidate();
    }

    pub(super) fn act_on_wells(&mut self, action: Action) {
        let (selected, entries) = (self.library.selected(), &mut self.library.entries);
        match action {
            Action::Open => self.open(View::Tracks),
            Action::Mark => {
                self.library.toggle_mark();
                self.select_well(selected + 1);
            }
            Action::MarkAll => {
                let mark = entries.iter().all(|entry| !entry.marked);
                entries.iter_mut().for_each(|entry| (entry.marked, entry.mark_order) = (mark, 0));
                self.staging.invalidate();
            }
            _ => self.select_well(moved(selected, self.library.entries.len(), LIST_PAGE, action)),
        }
    }

    pub(super) fn act_on_items(&mut self, action: Action) -> Result<()> {
        let turn = |by: usize| Section::ALL[(self.section as usize + by) % Section::ALL.len()];
        match action {
            Action::Right => (self.section, self.selected_item) = (turn(1), 0),
            Action::Left => (self.section, self.selected_item) = (turn(Section::ALL.len() - 1), 0),
            Action::Open => return self.open_item(self.section, self.selected_item),
            _ => {
                self.selected_item =
                    moved(self.selected_item, self.items(self.section).len(), LIST_PAGE, action)
            }
        }
        Ok(())
    }

    pub(super) fn open_item(&mut self, section: Section, place: usize) -> Result<()> {
        let Some(place) = self.items(section).len().checked_sub(1).map(|last| place.min(last))
        else {
            return Ok(());
        };
        (self.section, self.selected_item) = (section, place);
        match section {
            Section::Curves => {
                let (open, aliases) = (self.open_well()?, self.aliases.clone());
                self.view = View::Tracks;
                self.edit_layout(|layout, _, _| {
                    layout.toggle(&open.well.curves()[place], &open.well, &aliases)
                })?;
            }
            Section::Zones => self.select_zone(place)?,
            Section::Files if self.library.files[place].holds == Holds::Seismic => {
                self.open_volume(self.library.files[place].path.clone())?
            }
            Section::Files if is_for_map(&self.library.files[place]) => {
                self.open(View::Map);
                self.put_on_map(self.library.files[place].path.clone(), None)?
            }
            Section::Files => {
                self.open(View::Headers);
                self.inspected = Some(self.library.files[place].path.clone());
            }
            Section::Results => self.open_step(place),
        }
        Ok(())
    }

    /// Selects a zone and brings it into view, or lets go of it if it is selected.
    fn select_zone(&mut self, place: usize) -> Result<()> {
        let (mut zone, open) = (self.library.current_zones().remove(place), self.open_well()?);
        self.staging.invalidate();
        if self.selection.zone.take().as_ref() == Some(&zone.name) {
            return Ok(());
        }
        self.selection.zone = Some(zone.name.clone());
        zone.base = zone.base.min(open.well.index().summary().max);
        self.cursor = Some(zone.top.midpoint(zone.base));
        self.ensure_stage();
        let Some(stage) = self.staging.stage() else { return Ok(()) };
        let on_axis = |zone| {
            Some(Top::of(zone, open.well.index(), stage.axes.first()?)?.depth - stage.logs()?.1)
        };
        let below = sondeo_model::Zone::new("", "", zone.base, zone.base);
        if let (Some(up), Some(down), Some(window)) =
            (on_axis(&zone), on_axis(&below), stage.window())
        {
            let margin = (down - up) / 10.0;
            window.show(window.cursor() + up - margin, window.cursor() + down + margin);
        }
        self.follow_stage();
        Ok(())
    }

    pub(super) fn find(&mut self) {
        let wells =
            self.library.entries.iter().enumerate().map(|(place, entry)| {
                overlays::Item::new(&entry.name, "well", Choice::Well(place))
            });
        let listed = Section::ALL.into_iter().zip(["curve", "zone", "file", "result"]).flat_map(
            |(section, kind)| {
                let items = self.items(section).into_iter().enumerate();
                items.map(move |(place, item)| {
                    overlays::Item::new(
                        &item.name,
                        &format!("{kind}  {}", item.detail),
                        Choice::Item(section, place),
                    )
                })
            },
        );
        self.overlay = Some(Overlay::Picker(Picker::new("Find", wells.chain(listed).collect())));
    }

    pub(super) fn cycle_focus(&mut self, steps: usize) {
        let order = [Focus::Wells, Focus::Items, Focus::View];
        self.focus = order[(self.focus as usize + steps) % order.len()];
    }
}

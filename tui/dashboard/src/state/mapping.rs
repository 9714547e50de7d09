//! The map view: furnishing it from the files at hand, and its keys.

use std::path::PathBuf;

use sondeo_engine::map::MapFile;
use sondeo_engine::seismic::Volume;
use sondeo_engine::{Change, Content, Holds, Options, discover};
use sondeo_model::map::Line;
use sondeo_model::{Error, Result};
use sondeo_sdk::{Kind, Operation};

use super::running::typed;
use super::{Dashboard, View};
use crate::keys::Action;
use crate::overlays::{OnMap, Question};
use crate::stage::Stage;

/// Folders beside the user's files whose tables are on offer too.
const SUBFOLDERS: [&str; 5] = ["horizons", "faults", "polygons", "grids", "maps"];

impl Dashboard {
    pub(super) fn map_stage(&mut self) -> Result<Stage> {
        if !std::mem::replace(&mut self.mapper.is_furnished, true) {
            self.furnish_map()?;
        }
        self.mapper.map.sites = self.sites();
        self.staging.notes.extend(self.mapper.map.doubt());
        self.mapper.stage(self.areas.view)
    }

    /// Starts to read the surveys, and the faults and polygons among the user's files.
    fn furnish_map(&mut self) -> Result<()> {
        for file in self.library.files.clone() {
            let options = self.options()?;
            match file.holds {
                Holds::Table(Content::Faults | Content::Polygons) => {
                    self.put_on_map(file.path, None)?
                }
                Holds::Seismic => self.in_background(
                    move || {
                        Volume::open(&file.path, &options)
                            .map(|volume| (file.path, volume.value.outline().survey.clone()))
                    },
                    |this, opened| {
                        // The seismic view tells why a volume does not open.
                        let Ok((path, survey)) = opened else { return Ok(()) };
                        let (surveys, name) = (
                            &mut this.mapper.map.surveys,
                            path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
                        );
                        surveys.extend(
                            surveys
                                .iter()
                                .all(|(_, other)| *other != survey)
                                .then_some((name, survey)),
                        );
                        Ok(())
                    },
                ),
                _ => {}
            }
        }
        Ok(())
    }

    pub(super) fn put_on_map(&mut self, path: PathBuf, content: Option<Content>) -> Result<()> {
        let options = self.options()?;
        self.in_background(
            move || MapFile::read(&path, content, &options),
            |this, read| {
                let read = read?;
                this.mapper.map.add(read.value);
                this.tell_warnings(&read.warnings);
                this.follow_polygons()
            },
        );
        Ok(())
    }

    /// Shows the newest state of each set of polygons that was drawn, and drops any that was undone.
    pub(super) fn follow_polygons(&mut self) -> Result<()> {
        let folder = self.project.folder().canonicalize().unwrap_or_default().join("polygons");
        let newest = |wanted: &str| {
            self.history.iter().rev().find_map(|change| match change {
                Change::Polygons { name, file } if name == wanted => Some(file),
                _ => None,
            })
        };
        self.mapper.map.lines.retain(|set| {
            newest(&set.name).map_or(set.file.parent() != Some(&folder), |file| *file == set.file)
        });
        for change in &self.history {
            if let Change::Polygons { name, file } = change
                && newest(name) == Some(file)
                && self.mapper.map.lines.iter().all(|set| set.file != *file)
                && let MapFile::Lines(mut set) =
                    MapFile::read(file, Some(Content::Polygons), &Options::default())?.value
            {
                name.clone_into(&mut set.name);
                self.mapper.map.add(MapFile::Lines(set));
            }
        }
        Ok(())
    }

    /// What steps wrote of these kinds, the newest first, and then the user's tables of these contents.
    fn map_files(&self, kinds: &[Kind], contents: &[Content]) -> Result<Vec<String>> {
        let written = self.history.iter().rev().filter_map(|change| {
            let Change::Step { request, runs } = change else { return None };
            kinds
                .contains(&self.operation(&request.operation)?.outputs.first()?.kind)
                .then_some(runs)
        });
        let written =
            written.flatten().flat_map(|run| &run.outcome.outputs).map(|path| typed(path.as_ref()));
        let own = self
            .library
            .files
            .iter()
            .map(|file| &file.path)
            .chain(self.library.entries.first().map(|entry| &entry.origin.0));
        let mut folders: Vec<PathBuf> =
            own.flat_map(|path| SUBFOLDERS.map(|name| path.with_file_name(name))).collect();
        folders.retain(|folder| folder.is_dir());
        folders.sort();
        folders.dedup();
        let found = self
            .library
            .files
            .iter()
            .cloned()
            .chain(discover(&folders, &self.options()?).unwrap_or_default());
        let found = found.filter(
            |file| matches!(file.holds, Holds::Table(content) if contents.contains(&content)),
        );
        Ok(written.chain(found.map(|file| typed(&file.path))).collect())
    }

    pub(super) fn act_on_map(&mut self, action: Action) -> Result<()> {
        let frame = self.staging.frame();
        if let Some(changes) = self.mapper.navigate(action, frame) {
            if changes {
                self.staging.invalidate();
            }
            return Ok(());
        }
        self.staging.invalidate();
        let (cursor, mapper) = (
            self.mapper.cursor().map(|at| at.map(|value| (100.0 * value).round() / 100.0)),
            &mut self.mapper,
        );
        let sets = |are_wanted: fn(bool) -> bool| {
            mapper
                .map
                .lines
                .iter()
                .filter(|set| are_wanted(set.are_faults))
                .map(|set| set.name.clone())
                .collect::<Vec<_>>()
        };
        let (all_sets, polygon_sets) = (sets(|_| true), sets(|are_faults| !are_faults));
        match (action, &mut mapper.corners) {
            (Action::AddCorner, Some(corners)) => {
                corners.extend(cursor.filter(|at| corners.last() != Some(at)))
            }
            (Action::RemoveCorner, Some(corners)) => drop(corners.pop()),
            (Action::Confirm, Some(corners)) => {
                corners.extend(cursor.filter(|at| corners.last() != Some(at)));
                if corners.len() < 3 {
                    return Err(Error::new("a polygon needs three corners"));
                }
                self.ask(
                    "Add it to the polygons of a horizon, new or old",
                    Question::Map(OnMap::Set),
                    "",
                    polygon_sets,
                );
            }
            (Action::DrawPolygon, corners) => *corners = cursor.map(|_| Vec::new()),
            (Action::RemovePolygon, _) => {
                let (set, place) = mapper
                    .polygon_at_cursor()
                    .ok_or_else(|| Error::new("the cursor is in no polygon"))?;
                let mut set = mapper.map.lines[set].clone();
                set.lines.remove(place);
                self.keep_polygons(&set.name, &set.lines)?;
            }
            (Action::OpenGrid, _) => {
                let files = self.map_files(
                    &[Kind::Grid, Kind::Horizon],
                    &[Content::Points, Content::Horizon],
                )?;
                self.ask(
                    "Show a grid, a horizon or points",
                    Question::Map(OnMap::Values),
                    "",
                    files,
                );
            }
            (Action::ChooseColumn, _) => {
                let columns = mapper
                    .map
                    .values
                    .as_ref()
                    .ok_or_else(|| Error::new("no grid is shown"))?
                    .columns();
                self.ask("Show the column", Question::Map(OnMap::Column), "", columns);
            }
            (Action::TogglePicks, _) => {
                let offered = [
                    all_sets,
                    self.map_files(&[Kind::Lines], &[Content::Faults, Content::Polygons])?,
                ]
                .concat();
                self.ask(
                    "Hide polygons or faults, or show a file of them",
                    Question::Map(OnMap::Lines),
                    "",
                    offered,
                );
            }
            (Action::Open | Action::CutInline, _) => {
                let well = mapper
                    .well_at_cursor(frame)
                    .filter(|_| action == Action::Open)
                    .map(|site| site.name.clone());
                let is_it = |entry: &crate::library::Entry| {
                    entry
                        .summary
                        .as_ref()
                        .is_some_and(|summary| Some(&summary.well_name) == well.as_ref())
                };
                match (self.library.entries.iter().position(is_it), cursor) {
                    (Some(place), _) => {
                        self.select_well(place);
                        self.open(View::Tracks);
                    }
                    (None, Some(at)) => self.open_section_at(at)?,
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn answer_for_map(&mut self, question: OnMap, answer: &str) -> Result<()> {
        self.staging.invalidate();
        let map = &mut self.mapper.map;
        let set = map.lines.iter().position(|set| set.name == answer);
        match (question, set) {
            (OnMap::Values, _) => self.put_on_map(answer.into(), Some(Content::Points)),
            (OnMap::Column, _) => {
                map.values.iter_mut().try_for_each(|values| values.choose(answer))
            }
            (OnMap::Lines, Some(place)) => {
                map.lines.remove(place);
                Ok(())
            }
            (OnMap::Lines, None) => self.put_on_map(answer.into(), None),
            (OnMap::Set, Some(place)) if map.lines[place].are_faults => {
                Err(Error::new(format!("{answer} holds faults")).remedy("choose another name"))
            }
            (OnMap::Set, _) => {
                // A set that is hidden must not lose the polygons that it has.
                self.follow_polygons()?;
                let old = self.mapper.map.lines.iter().find(|set| set.name == answer);
                let mut lines = old.map(|set| set.lines.clone()).unwrap_or_default();
                let name = (1..)
                    .map(|number| format!("{answer} {number}"))
                    .find(|name| lines.iter().all(|line| line.name != *name));
                lines.push(Line::new(
                    name.unwrap_or_default(),
                    self.mapper.corners.iter().cloned().collect(),
                ));
                self.keep_polygons(answer, &lines).map(|()| self.mapper.corners = None)
            }
        }
    }

    fn keep_polygons(&mut self, name: &str, lines: &[Line]) -> Result<()> {
        let file = self.project.record_polygons(&Line::polygon_table(lines, "")?, name)?;
        self.tell(format!("Saved {}", typed(&file)));
        self.read_history()
    }

    /// Puts the cursor on the current well.
    pub(super) fn show_well_on_map(&mut self) {
        if let Some(site) =
            self.library.current().and_then(|entry| entry.summary.as_ref()?.site.as_ref())
        {
            self.mapper.go_to(site.position);
        }
    }

    /// The polygons in view, for an operation that starts from some.
    pub(super) fn map_inputs(&self, operation: &Operation) -> Option<(String, String)> {
        let first = operation.inputs.first().filter(|first| first.kind == Kind::Lines)?;
        let polygons = self
            .mapper
            .map
            .lines
            .iter()
            .filter(|set| !set.are_faults && !set.lines.is_empty())
            .map(|set| typed(&set.file));
        let files: Vec<String> = polygons.collect();
        (!files.is_empty()).then(|| (first.name.clone(), files.join(",")))
    }

    /// Puts a job's grid or polygons on the map.
    pub(super) fn show_on_map(&mut self, operation: &str, outputs: &[String]) -> Result<()> {
        let content = match self
            .operation(operation)
            .and_then(|operation| operation.outputs.first())
            .map(|output| output.kind)
        {
            Some(Kind::Grid) => Content::Points,
            Some(Kind::Lines) => Content::Polygons,
            _ => return Ok(()),
        };
        if let [output] = outputs {
            let path = PathBuf::from(output);
            self.in_background(
                move || MapFile::read(&path, Some(content), &Options::default()),
                |this, read| {
                    // Values along a 2D line may have no coordinates.
                    if let Ok(read) = read {
                        this.mapper.map.add(read.value);
                        this.tell(format!(
                            "{} shows it on the map",
                            this.keymap.key_of(Action::ShowMap)
                        ));
                    }
                    Ok(())
                },
            );
        }
        Ok(())
    }
}

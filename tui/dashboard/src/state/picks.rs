//! Horizons and faults: finding, showing, picking and saving them. The user's files stay as they
//! are: the project keeps each new state.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use sondeo_engine::seismic::{Cut, Picked, Picks};
use sondeo_engine::{Change, Content, Holds, discover};
use sondeo_model::{Error, Result};
use sondeo_sdk::Kind;

use super::running::typed;
use super::{Dashboard, View};
use crate::keys::Action;
use crate::overlays::{Asked, Question};
use crate::viewer::Picking;

/// Folders beside a volume whose tables are on offer too.
const SUBFOLDERS: [&str; 3] = ["horizons", "faults", "polygons"];

pub(super) fn is_same_file(first: &Path, second: &Path) -> bool {
    first
        .canonicalize()
        .is_ok_and(|first| second.canonicalize().is_ok_and(|second| first == second))
}

impl Dashboard {
    pub(super) fn act_on_picks(&mut self, action: Action) -> Result<()> {
        let frame = self.staging.frame();
        self.staging.invalidate();
        match action {
            Action::TogglePicks => self.ask_for_picks(
                "Show or hide a horizon, fault or polygons",
                Asked::Overlay,
                |_| true,
            ),
            Action::CutAlong => self.ask_for_picks("Along the horizon", Asked::Along, |picked| {
                picked.horizon().is_some()
            }),
            Action::PickHorizon => self.ask_for_picks(
                "A new horizon's name, or one to edit",
                Asked::Horizon,
                |picked| picked.horizon().is_some(),
            ),
            Action::PickFault => {
                self.ask_for_picks("A new fault's name, or one to edit", Asked::Fault, |picked| {
                    matches!(picked.picks, Picks::Fault(_))
                })
            }
            Action::Confirm | Action::Back => self.save_picks(),
            Action::TrackPicks => self.track_picks(),
            _ => self
                .viewer()?
                .edit_picks(action, frame)
                .map(|told| told.into_iter().for_each(|told| self.tell(told))),
        }
    }

    /// Offers what is loaded by name, and then the files that are not.
    fn ask_for_picks(
        &mut self,
        title: &'static str,
        question: Asked,
        suits: fn(&Picked) -> bool,
    ) -> Result<()> {
        let (options, viewer) = (self.options()?, self.viewer()?);
        let (layers, beside) = (viewer.layers.clone(), viewer.volume.path().with_file_name(""));
        let folders: Vec<PathBuf> = SUBFOLDERS
            .iter()
            .map(|name| beside.join(name))
            .filter(|folder| folder.is_dir())
            .collect();
        let kinds: &[Content] = match question {
            Asked::Overlay => &[Content::Horizon, Content::Faults, Content::Polygons],
            Asked::Fault => &[Content::Faults],
            _ => &[Content::Horizon],
        };
        let found = self
            .library
            .files
            .iter()
            .cloned()
            .chain(discover(&folders, &options).unwrap_or_default());
        let found = found
            .filter(|file| matches!(file.holds, Holds::Table(content) if kinds.contains(&content)))
            .map(|file| file.path);
        let written = self
            .written_horizons()
            .into_iter()
            .filter(|_| question != Asked::Fault)
            .map(|(_, path)| path);
        let is_new = |path: &PathBuf| {
            layers.iter().flat_map(|layer| &layer.file).all(|file| !is_same_file(file, path))
        };
        let names = layers
            .iter()
            .rev()
            .filter(|layer| suits(&layer.picked))
            .map(|layer| layer.picked.name.clone());
        let offered =
            names.chain(written.chain(found).filter(is_new).map(|path| typed(&path))).collect();
        self.ask(title, Question::Seismic(question), "", offered);
        Ok(())
    }

    /// The horizons that steps wrote, the newest first, each called after the picks that it came from.
    pub(super) fn written_horizons(&self) -> Vec<(String, PathBuf)> {
        let of_step = |change: &Change| {
            let Change::Step { request, runs } = change else { return None };
            self.operation(&request.operation)?
                .outputs
                .first()
                .filter(|output| output.kind == Kind::Horizon)?;
            let path = PathBuf::from(runs.first()?.outcome.outputs.first()?);
            let seeds = self.history.iter().find_map(|change| match change {
                Change::Picks { name, file, .. }
                    if request.flags.iter().any(|(_, value)| file == Path::new(value)) =>
                {
                    Some(format!("{name}-tracked"))
                }
                _ => None,
            });
            Some((
                seeds.unwrap_or(path.parent()?.file_name()?.to_string_lossy().into_owned()),
                path,
            ))
        };
        self.history.iter().rev().filter_map(of_step).collect()
    }

    /// The answer is the name of what is loaded, a file, or the name of something new.
    pub(super) fn answer_for_picks(&mut self, question: Asked, answer: &str) -> Result<()> {
        let viewer = self.viewer()?;
        let new =
            match (viewer.layers.iter().position(|layer| layer.picked.name == answer), question) {
                (Some(place), Asked::Overlay) => {
                    viewer.layers[place].hidden ^= true;
                    return Ok(());
                }
                (Some(place), _) => return self.use_layer(question, place),
                (_, Asked::Horizon) if !Path::new(answer).is_file() => {
                    Picks::Horizon(Default::default())
                }
                (_, Asked::Fault) if !Path::new(answer).is_file() => {
                    Picks::Fault(Default::default())
                }
                _ => {
                    let name = self
                        .written_horizons()
                        .into_iter()
                        .find(|(_, path)| is_same_file(path, answer.as_ref()));
                    return self.load_picks(answer.into(), name.map(|(name, _)| name), question);
                }
            };
        let place = viewer.lay_over(Arc::new(Picked::new(answer, new)), None);
        self.use_layer(question, place)
    }

    pub(super) fn load_picks(
        &mut self,
        path: PathBuf,
        name: Option<String>,
        question: Asked,
    ) -> Result<()> {
        let (options, volume) = (self.options()?, Arc::clone(&self.viewer()?.volume));
        let read = move || (Picked::read(&path, volume.outline(), &options), path, volume);
        self.in_background(read, move |this, (read, path, volume)| {
            let (mut read, viewer) = (read?, this.viewer()?);
            read.value.name = name.unwrap_or(read.value.name);
            let is_in_hand =
                viewer.picking.as_ref().is_some_and(|picking| picking.name == read.value.name);
            if is_in_hand || !Arc::ptr_eq(&volume, &viewer.volume) {
                return Ok(());
            }
            let place = viewer.lay_over(Arc::new(read.value), Some(path));
            this.tell_warnings(&read.warnings);
            this.use_layer(question, place)
        });
        Ok(())
    }

    fn use_layer(&mut self, question: Asked, place: usize) -> Result<()> {
        let viewer = self.viewer()?;
        viewer.layers[place].hidden = false;
        let picked = Arc::clone(&viewer.layers[place].picked);
        match question {
            Asked::Along => {
                viewer.scene.set_cut(Cut::Horizon(picked)).map(|()| viewer.scene.shift = 0.0)?
            }
            Asked::Horizon | Asked::Fault => {
                self.save_picks()?;
                self.viewer()?.picking = Some(Picking::new(picked.name.clone()));
            }
            _ => {}
        }
        Ok(())
    }

    /// Ends the picking, if there is any. Where saving fails, it goes on.
    pub(super) fn save_picks(&mut self) -> Result<()> {
        let Some((place, viewer)) =
            self.seismic.viewer.as_mut().and_then(|viewer| Some((viewer.layer_in_hand()?, viewer)))
        else {
            return Ok(());
        };
        let (layer, volume) = (&mut viewer.layers[place], &viewer.volume);
        let table = layer.picked.to_table(volume.outline())?;
        match viewer.picking.as_ref().is_some_and(|picking| picking.is_edited) {
            _ if table.rows() == 0 => drop(viewer.layers.remove(place)),
            true => {
                let file = layer.file.insert(self.project.record_picks(
                    &table,
                    &layer.picked.name,
                    volume.path(),
                )?);
                self.notice = Some(format!("Saved {}", typed(file)));
            }
            false => {}
        }
        viewer.picking = None;
        self.read_history()
    }

    /// Shows the newest state of what was picked on the open volume, and drops any that was undone.
    pub(super) fn follow_picks(&mut self) -> Result<()> {
        let Some(viewer) = self.seismic.viewer.as_mut() else { return Ok(()) };
        let recorded = || {
            self.history.iter().filter_map(|change| {
                if let Change::Picks { name, file, volume } = change {
                    Some((name, file, volume))
                } else {
                    None
                }
            })
        };
        let (folder, in_hand) = (
            self.project.folder().join("picks"),
            viewer.picking.as_ref().map(|picking| picking.name.clone()),
        );
        let is_undone = |file: &PathBuf| {
            is_same_file(&file.with_file_name(""), &folder)
                && recorded().all(|(_, other, _)| !is_same_file(other, file))
        };
        let mut names: Vec<String> = recorded()
            .filter(|(.., volume)| is_same_file(volume, viewer.volume.path()))
            .map(|(name, ..)| name.clone())
            .collect();
        names.sort();
        names.dedup();
        viewer.layers.retain(|layer| {
            !layer.file.as_ref().is_some_and(is_undone)
                || in_hand.as_ref() == Some(&layer.picked.name)
        });
        let newest = |name: String| {
            Some((
                recorded()
                    .rfind(|(own, _, volume)| {
                        **own == name && is_same_file(volume, viewer.volume.path())
                    })?
                    .1
                    .clone(),
                name,
            ))
        };
        let is_missing = |(file, _): &(PathBuf, String)| {
            viewer.layers.iter().all(|layer| layer.file.as_ref() != Some(file))
        };
        let missing: Vec<_> = names.into_iter().filter_map(newest).filter(is_missing).collect();
        missing
            .into_iter()
            .try_for_each(|(file, name)| self.load_picks(file, Some(name), Asked::Overlay))
    }

    /// Opens whichever operation makes a horizon from a volume and a horizon, with those filled in.
    fn track_picks(&mut self) -> Result<()> {
        let viewer = self.viewer()?;
        let name = viewer
            .layer_in_hand()
            .map(|place| &viewer.layers[place].picked)
            .filter(|picked| picked.horizon().is_some_and(|horizon| !horizon.picks.is_empty()));
        let name = name
            .ok_or_else(|| Error::new("there are no picks of a horizon to track from"))?
            .name
            .clone();
        let tracker = self.operations().iter().enumerate().find_map(|(place, (_, operation))| {
            let [volume, picks] = operation.inputs.get(..2)? else { return None };
            ([volume.kind, picks.kind, operation.outputs.first()?.kind]
                == [Kind::Volume, Kind::Horizon, Kind::Horizon])
            .then(|| (place, picks.name.clone()))
        });
        let (place, input) =
            tracker.ok_or_else(|| Error::new("no plugin that is loaded tracks horizons"))?;
        self.save_picks()?;
        let file = self
            .viewer()?
            .layers
            .iter()
            .find(|layer| layer.picked.name == name)
            .and_then(|layer| layer.file.clone());
        self.open_form(place, file.map(|file| (input, typed(&file))).into_iter().collect());
        Ok(())
    }

    /// The open volume for an operation's first volume, and the last horizon shown for one that it needs.
    pub(super) fn seismic_inputs(
        &self,
        operation: &sondeo_sdk::Operation,
    ) -> Vec<(String, String)> {
        let viewer = self.seismic.viewer.as_ref();
        let volume = viewer
            .map(|viewer| viewer.volume.path().to_owned())
            .or_else(|| self.volumes().into_iter().next());
        let shown = viewer
            .into_iter()
            .flat_map(|viewer| &viewer.layers)
            .filter(|layer| !layer.hidden && layer.picked.horizon().is_some());
        let horizon = shown.filter_map(|layer| layer.file.clone()).next_back();
        let fill = |(kind, path): (Kind, Option<PathBuf>)| {
            Some((
                operation
                    .inputs
                    .iter()
                    .find(|input| input.kind == kind && !input.optional)?
                    .name
                    .clone(),
                typed(&path?),
            ))
        };
        [(Kind::Volume, volume), (Kind::Horizon, horizon)].into_iter().filter_map(fill).collect()
    }

    /// Puts a job's one volume, or its horizon, with the open volume that it was made from.
    pub(super) fn show_with_seismic(
        &mut self,
        inputs: &[String],
        outputs: &[String],
    ) -> Result<()> {
        let is_from_it =
            |path: &Path| inputs.iter().any(|input| is_same_file(input.as_ref(), path));
        let (true, [output]) = (
            self.seismic.viewer.as_ref().is_some_and(|viewer| is_from_it(viewer.volume.path())),
            outputs,
        ) else {
            return Ok(());
        };
        match self
            .written_horizons()
            .into_iter()
            .find(|(_, path)| is_same_file(path, output.as_ref()))
        {
            Some((name, path)) => self.load_picks(path, Some(name), Asked::Overlay)?,
            None if output.ends_with(".sgy") => {
                self.toggle_attribute(typed(output.as_ref()).into(), true)?
            }
            None => return Ok(()),
        }
        self.tell(format!(
            "{} shows it in the {} view",
            self.keymap.key_of(Action::ShowSeismic),
            View::ALL[View::Seismic as usize].1
        ));
        Ok(())
    }
}

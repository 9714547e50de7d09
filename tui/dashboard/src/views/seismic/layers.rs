//! Horizons and faults over the seismic: finding, showing and saving them. The user's files stay as
//! they are: the project keeps each new state.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sondeo_engine::seismic::{Cut, Picked, Picks, Volume};
use sondeo_engine::{Change, Content, Loaded, Options, Request, Run};
use sondeo_model::{Error, Result};
use sondeo_sdk::Kind;

use super::SeismicView;
use super::merging::merged;
use super::viewer::{Layer, Picking};
use crate::context::Context;
use crate::keys::Action;
use crate::overlays::Prompt;
use crate::paths::{is_same_file, typed};

/// Folders beside a volume whose tables are on offer too.
const SUBFOLDERS: [&str; 3] = ["horizons", "faults", "polygons"];

/// What a layer is wanted for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    Overlay,
    /// A slice along it.
    Slice,
    PickHorizon,
    PickFault,
}

impl SeismicView {
    pub(super) fn act_on_picks(&mut self, action: Action, cx: &mut Context) -> Result<()> {
        cx.invalidate();
        match action {
            Action::TogglePicks => {
                self.ask_for_layer("Show or hide a horizon, fault or polygons", Use::Overlay, cx)
            }
            Action::CutAlong => self.ask_for_layer("Along the horizon", Use::Slice, cx),
            Action::PickHorizon => {
                self.ask_for_layer("A new horizon's name, or one to edit", Use::PickHorizon, cx)
            }
            Action::PickFault => {
                self.ask_for_layer("A new fault's name, or one to edit", Use::PickFault, cx)
            }
            Action::Confirm | Action::Back => self.save_picks(cx),
            Action::TrackPicks => self.track_picks(cx),
            _ => {
                let remark = self.viewer()?.edit_picks(action, cx.screen.plot_area)?;
                remark.into_iter().for_each(|remark| cx.tell(remark));
                Ok(())
            }
        }
    }

    /// Offers what is loaded by name, and then the files that are not.
    fn ask_for_layer(&mut self, title: &'static str, purpose: Use, cx: &mut Context) -> Result<()> {
        let viewer = self.viewer()?;
        let (contents, suits): (&[Content], fn(&Picks) -> bool) = match purpose {
            Use::Overlay => (&[Content::Horizon, Content::Faults, Content::Polygons], |_| true),
            Use::PickFault => (&[Content::Faults], |picks| matches!(picks, Picks::Fault(_))),
            _ => (&[Content::Horizon], |picks| matches!(picks, Picks::Horizon(_))),
        };
        let folders = SUBFOLDERS.map(|name| viewer.volume.path().with_file_name(name));
        let written =
            written_horizons(cx).filter(|_| purpose != Use::PickFault).map(|(_, path)| path);
        let is_new = |path: &PathBuf| {
            viewer.layers.iter().flat_map(|layer| &layer.file).all(|file| !is_same_file(file, path))
        };
        let files = written.chain(cx.library.tables(contents, folders.into(), &cx.options()?));
        let loaded = viewer.layers.iter().rev().filter(|layer| suits(&layer.picked.picks));
        let names = loaded.map(|layer| layer.picked.name.clone());
        let offered = names.chain(files.filter(is_new).map(typed)).collect();
        let prompt = match purpose {
            Use::Overlay | Use::Slice => Prompt::new(title).among(offered),
            _ => Prompt::new(title).offering(offered),
        };
        cx.ask(prompt, move |view: &mut Self, cx: &mut Context, answer: String| {
            view.answer(&answer, purpose, cx)
        });
        Ok(())
    }

    /// The answer is the name of what is loaded, a file, or the name of something new.
    fn answer(&mut self, answer: &str, purpose: Use, cx: &mut Context) -> Result<()> {
        let (viewer, path) = (self.viewer()?, Path::new(answer));
        let new =
            match (viewer.layers.iter().position(|layer| layer.picked.name == answer), purpose) {
                (Some(index), Use::Overlay) => {
                    viewer.layers[index].hidden ^= true;
                    return Ok(());
                }
                (Some(index), _) => return self.use_layer(index, purpose, cx),
                (_, Use::PickHorizon) if !path.is_file() => Picks::Horizon(Default::default()),
                (_, Use::PickFault) if !path.is_file() => Picks::Fault(Default::default()),
                _ => {
                    let name = written_horizon(path, cx).map(|(name, _)| name);
                    return self.load_picks(path.to_owned(), name, purpose, cx);
                }
            };
        let index = viewer.lay_over(Arc::new(Picked::new(answer, new)), None);
        self.use_layer(index, purpose, cx)
    }

    /// Starts to read a file of picks, which will be called `name` or else after the file.
    pub(super) fn load_picks(
        &mut self,
        path: PathBuf,
        name: Option<String>,
        purpose: Use,
        cx: &Context,
    ) -> Result<()> {
        let (options, volume) = (cx.options()?, Arc::clone(&self.viewer()?.volume));
        let (file, read_on) = (path.clone(), Arc::clone(&volume));
        let read = move || Picked::read(&path, volume.outline(), &options);
        cx.in_background(
            read,
            move |view: &mut Self, cx: &mut Context, read: Result<Loaded<Picked>>| {
                let (mut read, viewer) = (read?, view.viewer()?);
                read.value.name = name.unwrap_or(read.value.name);
                if viewer.is_picking(&read.value.name) || !Arc::ptr_eq(&read_on, &viewer.volume) {
                    return Ok(());
                }
                let index = viewer.lay_over(Arc::new(read.value), Some(file));
                cx.tell_warnings(&read.warnings);
                view.use_layer(index, purpose, cx)
            },
        );
        Ok(())
    }

    fn use_layer(&mut self, index: usize, purpose: Use, cx: &mut Context) -> Result<()> {
        let viewer = self.viewer()?;
        viewer.layers[index].hidden = false;
        let picked = Arc::clone(&viewer.layers[index].picked);
        match purpose {
            Use::Overlay => {}
            Use::Slice => {
                viewer.scene.set_cut(Cut::Horizon(picked)).map(|()| viewer.scene.shift = 0.0)?
            }
            Use::PickHorizon | Use::PickFault => {
                self.save_picks(cx)?;
                self.viewer()?.picking = Some(Picking::new(picked));
            }
        }
        Ok(())
    }

    /// Ends the picking, if there is any. Where saving fails, it goes on.
    pub(super) fn save_picks(&mut self, cx: &mut Context) -> Result<()> {
        let Some(viewer) = &mut self.viewer else { return Ok(()) };
        let Some(index) = viewer.layer_in_hand() else { return Ok(()) };
        let (layer, volume) = (&mut viewer.layers[index], &viewer.volume);
        if layer.picked.to_table(volume.outline())?.rows() == 0 {
            viewer.layers.remove(index);
        } else if let Some(picking) = viewer.picking.as_ref().filter(|picking| picking.is_edited) {
            record_layer(layer, &picking.at_start.picks, volume, cx)?;
        }
        viewer.picking = None;
        cx.read_history()
    }

    /// Shows the newest state of what was picked on the open volume, and drops any that was undone.
    pub(super) fn follow_picks(&mut self, cx: &Context) -> Result<()> {
        let Some(viewer) = &mut self.viewer else { return Ok(()) };
        let folder = cx.project.folder().join("picks");
        let is_undone = |file: &PathBuf| {
            is_same_file(file.with_file_name(""), &folder)
                && recorded_picks(&cx.history).all(|(_, other, _)| !is_same_file(other, file))
        };
        let in_hand = viewer.picking.as_ref().map(|picking| &picking.name);
        viewer.layers.retain(|layer| {
            !layer.file.as_ref().is_some_and(is_undone) || in_hand == Some(&layer.picked.name)
        });
        let on_volume = recorded_picks(&cx.history)
            .filter(|(.., volume)| is_same_file(volume, viewer.volume.path()));
        let mut newest: BTreeMap<_, _> = on_volume.map(|(name, file, _)| (name, file)).collect();
        newest
            .retain(|_, file| viewer.layers.iter().all(|layer| layer.file.as_ref() != Some(*file)));
        (newest.into_iter()).try_for_each(|(name, file)| {
            self.load_picks(file.clone(), Some(name.clone()), Use::Overlay, cx)
        })
    }

    /// Opens whichever operation makes a horizon from a volume and a horizon, with those filled in.
    fn track_picks(&mut self, cx: &mut Context) -> Result<()> {
        let viewer = self.viewer()?;
        let has_picks = |&index: &usize| {
            viewer.layers[index].picked.horizon().is_some_and(|horizon| !horizon.picks.is_empty())
        };
        let index = (viewer.layer_in_hand().filter(has_picks))
            .ok_or_else(|| Error::new("there are no picks of a horizon to track from"))?;
        let tracker = cx.catalogue.operations.iter().find_map(|(name, operation)| {
            let [volume, picks] = operation.inputs.get(..2)? else { return None };
            let kinds = [volume.kind, picks.kind, operation.outputs.first()?.kind];
            (kinds == [Kind::Volume, Kind::Horizon, Kind::Horizon])
                .then(|| (name.clone(), picks.name.clone()))
        });
        let (operation, input) =
            tracker.ok_or_else(|| Error::new("no plugin that is loaded tracks horizons"))?;
        self.save_picks(cx)?;
        let file = self.viewer()?.layers.get(index).and_then(|layer| layer.file.as_ref());
        cx.open_form(operation, file.map(|file| (input, typed(file))).into_iter().collect());
        Ok(())
    }
}

/// Saves a layer that was `at_start` before it was edited, with whatever another dashboard has saved
/// under its name meanwhile.
fn record_layer(
    layer: &mut Layer,
    at_start: &Picks,
    volume: &Volume,
    cx: &mut Context,
) -> Result<()> {
    let (turn, mut picked) = (cx.project.take_turn()?, Picked::clone(&layer.picked));
    let states = |history: &[Change], name: &str| -> Vec<PathBuf> {
        let of_it = recorded_picks(history)
            .filter(|(other, _, on)| *other == name && is_same_file(on, volume.path()));
        of_it.map(|(_, file, _)| file.clone()).collect()
    };
    // The newest state that is known here may not have been read yet.
    let (known, history) = (states(&cx.history, &picked.name), turn.history());
    let started_from = layer
        .file
        .as_ref()
        .and_then(|file| known.iter().find(|other| *other == file).or(known.last()));
    let mut remark = String::new();
    if let Some(newest) =
        states(&history, &picked.name).last().filter(|&file| Some(file) != started_from)
    {
        let theirs = Picked::read(newest, volume.outline(), &Options::default())?.value.picks;
        match merged(at_start, &picked.picks, theirs) {
            // What each kept, the other removed. A table cannot be empty, so ours stands.
            Some((picks, _))
                if Picked::new("", picks.clone()).to_table(volume.outline())?.rows() == 0 => {}
            Some((picks, clashes)) => {
                (picked.picks, remark) =
                    (picks, format!(", with another dashboard's picks{clashes}"));
            }
            None => {
                remark = format!(", since another dashboard has taken the name {}", picked.name);
                let mut names = (2..).map(|number| format!("{}-{number}", picked.name));
                picked.name =
                    names.find(|name| states(&history, name).is_empty()).unwrap_or_default();
            }
        }
    }
    let file =
        turn.record_picks(&picked.to_table(volume.outline())?, &picked.name, volume.path())?;
    cx.tell(format!("Saved {}{remark}", typed(&file)));
    (layer.picked, layer.file) = (Arc::new(picked), Some(file));
    Ok(())
}

/// The name, the file and the volume of each state of picks in a history, the oldest first.
fn recorded_picks(history: &[Change]) -> impl Iterator<Item = (&String, &PathBuf, &PathBuf)> {
    history.iter().filter_map(|change| match change {
        Change::Picks { name, file, volume } => Some((name, file, volume)),
        _ => None,
    })
}

/// The horizons that steps wrote, the newest first, each called after the picks that it came from.
fn written_horizons(cx: &Context) -> impl Iterator<Item = (String, PathBuf)> {
    cx.steps().rev().filter_map(|(request, runs): (&Request, &[Run])| {
        cx.output_kind(&request.operation).filter(|&kind| kind == Kind::Horizon)?;
        let path = PathBuf::from(runs.first()?.outcome.outputs.first()?);
        let is_given =
            |file: &Path| request.flags.iter().any(|(_, value)| file == Path::new(value));
        let name = match recorded_picks(&cx.history).find(|(_, file, _)| is_given(file)) {
            Some((seeds, ..)) => format!("{seeds}-tracked"),
            None => path.parent()?.file_name()?.to_string_lossy().into_owned(),
        };
        Some((name, path))
    })
}

/// The name and the recorded path of a horizon that a step wrote to this file.
pub(super) fn written_horizon(file: &Path, cx: &Context) -> Option<(String, PathBuf)> {
    written_horizons(cx).find(|(_, path)| is_same_file(path, file))
}

//! The seismic view: opening volumes, reading them in the background, and its keys.

mod layers;
mod merging;
mod prompts;
mod viewer;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ratatui::Frame;
use ratatui::layout::Rect;
use sondeo_engine::seismic::{Cut, Volume};
use sondeo_engine::{Loaded, Options, Outcome, SideTables, is_volume_file};
use sondeo_model::plot::Figure;
use sondeo_model::{Error, Result};
use sondeo_plots::{PictureFormat, SectionPlot};
use sondeo_sdk::{Kind, Operation};

use self::layers::{Use, written_horizon};
use self::viewer::Viewer;
use super::stage::{Click, Cursors, Plot, Stage};
use super::{Follows, Picture, Tab, View};
use crate::context::{Context, News, Subject};
use crate::keys::{Action, Scope};
use crate::overlays::Prompt;
use crate::paths::{from_here, is_same_file, typed};

const MOST_ATTRIBUTES: usize = 3;

#[derive(Default)]
pub(super) struct SeismicView {
    stage: Stage,
    /// The time-frequency panel beside the section.
    panel: Option<SectionPlot>,
    viewer: Option<Viewer>,
    /// The file that was last asked for, and why it did not open.
    wanted: Option<(PathBuf, Option<Error>)>,
    /// The easting and northing to show, once the volume has opened.
    awaited_position: Option<[f64; 2]>,
}

impl SeismicView {
    fn viewer(&mut self) -> Result<&mut Viewer> {
        self.viewer.as_mut().ok_or_else(|| Error::new("no seismic is open"))
    }

    /// Starts to open it. Fails if picks in hand cannot be saved.
    fn open_volume(&mut self, cx: &mut Context, path: impl Into<PathBuf>) -> Result<()> {
        self.save_picks(cx)?;
        let (path, is_heads) = (path.into(), |(flag, _): &&(String, String)| flag == "heads");
        self.wanted = Some((path.clone(), None));
        cx.invalidate();
        let heads = cx.library.side_flags.iter().filter(is_heads);
        let with_heads =
            Options::parse(heads.chain(cx.flags.iter().filter(|flag| !is_heads(flag))))?;
        let (options, wanted) = (cx.options()?, path.clone());
        // The wells' loader reports a table that cannot be read.
        let sites = move || SideTables::read(&with_heads).map(|tables| tables.sites().collect());
        let open = move || (Volume::open(&path, &options), sites().unwrap_or_default());
        cx.in_background(open, move |view: &mut Self, cx: &mut Context, (opened, sites)| {
            if view.file() != Some(wanted) {
                return Ok(());
            }
            cx.library.listed_sites = sites;
            view.receive_volume(opened, cx)
        });
        Ok(())
    }

    fn receive_volume(&mut self, opened: Result<Loaded<Volume>>, cx: &mut Context) -> Result<()> {
        if let Some((_, failure)) = &mut self.wanted {
            *failure = opened.as_ref().err().cloned();
        }
        let opened = opened?;
        self.save_picks(cx)?;
        self.viewer = Some(Viewer::new(opened.value, self.viewer.take()));
        cx.tell_warnings(&opened.warnings);
        self.follow_picks(cx)?;
        self.awaited_position.take().map_or(Ok(()), |at| self.open_section_at(at, cx))
    }

    /// Goes to an easting and a northing: in the open volume, or else in the first.
    fn open_section_at(&mut self, at: [f64; 2], cx: &mut Context) -> Result<()> {
        if let Some(viewer) = &mut self.viewer {
            return viewer.go_to_position(at);
        }
        let first = (cx.volumes().into_iter().next())
            .ok_or_else(|| Error::new("there is no well here, and no seismic"))?;
        self.awaited_position = Some(at);
        self.open_volume(cx, first)
    }

    /// Hides an attribute volume, or shows it with at most `kept` of those that are shown.
    fn toggle_attribute(&mut self, path: PathBuf, kept: usize, cx: &Context) -> Result<()> {
        let (options, viewer) = (cx.options()?, self.viewer()?);
        if let Some(index) = viewer.attributes.iter().position(|other| other.path() == path) {
            viewer.attributes.remove(index);
            viewer.read_again();
            return Ok(());
        }
        let open = move || Volume::open(&path, &options);
        cx.in_background(
            open,
            move |view: &mut Self, cx: &mut Context, opened: Result<Loaded<Volume>>| {
                let (viewer, opened) = (view.viewer()?, opened?);
                viewer.volume.check_match(&opened.value)?;
                viewer.attributes.drain(..viewer.attributes.len().saturating_sub(kept));
                viewer.attributes.push(Arc::new(opened.value));
                viewer.scene.blend = None;
                viewer.read_again();
                cx.tell_warnings(&opened.warnings);
                Ok(())
            },
        );
        Ok(())
    }

    /// Shows a job's one volume, or its horizon, with the open volume that it was made from.
    fn show_output(&mut self, outcome: &Outcome, cx: &mut Context) -> Result<()> {
        let (Some(viewer), [output]) = (&self.viewer, &outcome.outputs[..]) else { return Ok(()) };
        let output = Path::new(output);
        match written_horizon(output, cx) {
            _ if !outcome.inputs.iter().any(|input| is_same_file(input, viewer.volume.path())) => {
                return Ok(());
            }
            Some((name, path)) => self.load_picks(path, Some(name), Use::Overlay, cx)?,
            None if is_volume_file(output) => self.toggle_attribute(from_here(output), 0, cx)?,
            None => return Ok(()),
        }
        let Tab { name, action, .. } = self.tab();
        cx.tell(format!("{} shows it in the {name} view", cx.keymap.key_of(action)));
        Ok(())
    }
}

impl View for SeismicView {
    fn tab(&self) -> Tab {
        Tab::new("seismic", Action::ShowSeismic, Scope::Seismic).following(Follows::AllWells)
    }

    fn stage(&self) -> &Stage {
        &self.stage
    }

    fn prepare(&mut self, cx: &mut Context) {
        let built = match (&mut self.viewer, &self.wanted) {
            (Some(viewer), _) => viewer.plots(&cx.library.sites()),
            (_, Some((_, Some(failure)))) => Err(failure.clone()),
            (_, Some(_)) => Err(Error::new("Opening…")),
            _ => {
                let key = cx.keymap.key_of(Action::OpenVolume);
                Err(Error::new(format!("There is no seismic here. Open a SEG-Y file with {key}")))
            }
        };
        self.stage.set(built.map(|(section, panel)| {
            self.panel = panel;
            section
        }));
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> Result<()> {
        if action == Action::OpenVolume {
            let prompt =
                Prompt::new("Open a volume").among(cx.volumes().iter().map(typed).collect());
            cx.ask(prompt, Self::open_volume);
            return Ok(());
        }
        let viewer = self.viewer()?;
        match action {
            _ if viewer.navigate(action, cx.screen.plot_area) => {}
            _ if viewer.restyle(action) => cx.invalidate(),
            Action::CutInline => viewer.scene.set_cut(Cut::Inline)?,
            Action::CutCrossline => viewer.scene.set_cut(Cut::Crossline)?,
            Action::CutSlice => viewer.scene.set_cut(Cut::Slice)?,
            Action::CutGather => viewer.scene.set_cut(Cut::Gather)?,
            Action::CutThrough => prompts::ask_for_stops(cx),
            Action::GoToBin => prompts::ask_for_bin(cx),
            Action::SetColourRange => prompts::ask_for_colour_range(cx),
            Action::Blend if viewer.scene.blend.is_some() => {
                (viewer.scene.blend, viewer.scale) = (None, None)
            }
            Action::Blend => prompts::ask_for_blend(cx),
            Action::ToggleAttribute => {
                let mut volumes: Vec<_> = cx.volumes().iter().map(typed).collect();
                volumes.retain(|path| Path::new(path) != viewer.volume.path());
                let toggle = |view: &mut Self, cx: &mut Context, path: String| {
                    view.toggle_attribute(path.into(), MOST_ATTRIBUTES - 1, cx)
                };
                cx.ask(Prompt::new("Show or hide an attribute").among(volumes), toggle);
            }
            _ => self.act_on_picks(action, cx)?,
        }
        Ok(())
    }

    fn click(&mut self, click: Click, _: &mut Context) {
        if let Some((viewer, values)) = self.viewer.as_mut().zip(self.stage.values_at(click)) {
            viewer.point_at(values);
        }
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, cx: &mut Context) {
        let spot = self.viewer.as_ref().map(Viewer::cursor).unwrap_or_default();
        self.stage.draw(
            frame,
            area,
            &Cursors { spot, panel: self.panel.as_ref(), ..Cursors::default() },
            cx,
        );
    }

    fn export(&self, format: PictureFormat, cx: &Context) -> Result<Vec<Picture>> {
        let mut pictures = vec![(None, self.stage.plot()?.to_picture(format)?)];
        if let Some((title, panel)) = self.viewer.as_ref().and_then(Viewer::panel) {
            let panel = Plot::of(title, &Figure::Section(panel.clone()), cx)?;
            pictures.push((Some("panel"), panel.to_picture(format)?));
        }
        Ok(pictures)
    }

    fn mode(&self) -> Option<Scope> {
        self.viewer.as_ref()?.picking.as_ref().map(|_| Scope::Picking)
    }

    fn status(&self) -> Option<String> {
        self.viewer.as_ref()?.picking_label()
    }

    fn save(&mut self, cx: &mut Context) -> Result<()> {
        self.save_picks(cx)
    }

    /// Opens the first volume if none was asked for, and starts any read that the picture needs.
    fn poll(&mut self, cx: &mut Context) {
        if self.wanted.is_none()
            && let Some(first) = cx.volumes().into_iter().next()
        {
            let opening = self.open_volume(cx, first);
            cx.tell_failure(opening);
        }
        if let Some(read) = self.viewer.as_mut().and_then(Viewer::next_read) {
            cx.in_background(read, |view: &mut Self, _: &mut Context, read| {
                view.viewer()?.receive(read)
            });
        }
    }

    fn show(&mut self, subject: &Subject, cx: &mut Context) -> Option<Result<()>> {
        match subject {
            Subject::Volume(path) => Some(self.open_volume(cx, path)),
            Subject::SectionAt(position) => Some(self.open_section_at(*position, cx)),
            _ => None,
        }
    }

    fn hear(&mut self, news: &News, cx: &mut Context) -> Result<()> {
        match news {
            News::HistoryRead => self.follow_picks(cx),
            News::StepRecorded { outcome, .. } => self.show_output(outcome, cx),
            _ => Ok(()),
        }
    }

    /// The one that was last asked for, whether or not it opened.
    fn file(&self) -> Option<PathBuf> {
        self.wanted.as_ref().map(|(path, _)| path.clone())
    }

    /// The open volume for an operation's first volume, and the last horizon shown for one that it needs.
    fn form_inputs(&self, operation: &Operation, cx: &Context) -> Vec<(String, String)> {
        let open = self.viewer.as_ref().map(|viewer| viewer.volume.path().to_owned());
        let layers = self.viewer.iter().flat_map(|viewer| &viewer.layers);
        let horizons = layers.filter(|layer| !layer.hidden && layer.picked.horizon().is_some());
        let files = [
            (Kind::Volume, open.or_else(|| cx.volumes().into_iter().next())),
            (Kind::Horizon, horizons.filter_map(|layer| layer.file.clone()).next_back()),
        ];
        let fill = |(kind, path): (Kind, Option<PathBuf>)| {
            let input =
                operation.inputs.iter().find(|input| input.kind == kind && !input.optional)?;
            Some((input.name.clone(), typed(path?)))
        };
        files.into_iter().filter_map(fill).collect()
    }
}

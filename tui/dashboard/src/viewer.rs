//! An open volume: what is in view of it, how that is shown, and what lies over it.

mod picking;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use ratatui::layout::Rect;
use sondeo_engine::seismic::{Cutting, Direction, Picked, Scene, Site, Volume};
use sondeo_model::plot::{Arrangement, Look, Palette, Scale, TraceStyle};
use sondeo_model::seismic::Bin;
use sondeo_model::{Error, Result, short_number};
use sondeo_plots::{Prepared, SectionPlot};

pub(crate) use self::picking::Picking;
use crate::keys::Action;
use crate::stage::{Stage, ZOOM_STEP};

/// A read this young is finished even if the user has moved on, so that a held key shows something.
const PATIENCE: Duration = Duration::from_millis(100);
const LINES_A_LEAP: isize = 10;
const GAIN_STEP: f64 = std::f64::consts::SQRT_2;

pub(crate) struct Viewer {
    pub(crate) volume: Arc<Volume>,
    /// Attributes that are shown with it.
    pub(crate) others: Vec<Arc<Volume>>,
    pub(crate) scene: Scene,
    pub(crate) look: Look,
    pub(crate) palette: Option<Palette>,
    pub(crate) scale: Option<Scale>,
    pub(crate) has_panel: bool,
    pub(crate) layers: Vec<Overlaid>,
    pub(crate) picking: Option<Picking>,
    /// The wells of the heads tables.
    pub(crate) sites: Vec<Site>,
    /// What was last read.
    cutting: Option<Result<Cutting>>,
    panel: Option<Cutting>,
    /// The scene of the last read that was ordered, and the trace and samples of the last panel.
    ordered: Option<Scene>,
    ordered_panel: Option<PanelPlace>,
    /// While a read is under way: what tells it that the user has moved on.
    reading: Option<Arc<AtomicBool>>,
}

type PanelPlace = (Bin, usize, std::ops::Range<usize>, f64);

/// A horizon or fault over the seismic.
#[derive(Clone)]
pub(crate) struct Overlaid {
    pub(crate) picked: Arc<Picked>,
    /// `None` until it is saved.
    pub(crate) file: Option<PathBuf>,
    pub(crate) hidden: bool,
}

/// What a read brings back: `None` for a part that was not asked for.
pub(crate) struct Read {
    order: Arc<AtomicBool>,
    cutting: Option<Result<Cutting>>,
    panel: Option<Result<Cutting>>,
}

impl Viewer {
    /// Another volume of the same survey takes over the place and the picks.
    pub(crate) fn new(volume: Volume, sites: Vec<Site>, earlier: Option<Self>) -> Self {
        let outline = volume.outline();
        let earlier = earlier.filter(|earlier| {
            let other = earlier.volume.outline();
            (&other.survey, other.samples, &other.unit, other.fold)
                == (&outline.survey, outline.samples, &outline.unit, outline.fold)
        });
        let (mut scene, layers) = earlier.map_or_else(
            || (Scene::new(outline), Vec::new()),
            |earlier| (earlier.scene, earlier.layers),
        );
        scene.blend = None;
        let (
            others,
            look,
            palette,
            scale,
            has_panel,
            picking,
            cutting,
            panel,
            ordered,
            ordered_panel,
            reading,
        ) = Default::default();
        Self {
            volume: Arc::new(volume),
            others,
            scene,
            look,
            palette,
            scale,
            has_panel,
            layers,
            picking,
            sites,
            cutting,
            panel,
            ordered,
            ordered_panel,
            reading,
        }
    }

    /// After a change to the volumes in view.
    pub(crate) fn read_again(&mut self) {
        (self.ordered, self.scale, self.palette) = (None, None, None);
    }

    /// The work that would bring the picture up to date, unless it is, or some is under way.
    pub(crate) fn next_read(&mut self) -> Option<impl FnOnce() -> Read + Send + use<>> {
        let scene = &self.scene;
        let needs_cutting =
            self.ordered.as_ref().is_none_or(|ordered| !ordered.shows_the_same_as(scene));
        if let Some(moved_on) = &self.reading {
            moved_on.store(needs_cutting, Ordering::Relaxed);
            return None;
        }
        let place = self.has_panel.then(|| {
            (scene.bin(), scene.at(Direction::Offset), scene.window(Direction::Sample), scene.taper)
        });
        let needs_panel = place.is_some() && place != self.ordered_panel;
        if !needs_cutting && !needs_panel {
            return None;
        }
        let (scene, volume, others, order) = (
            scene.clone(),
            Arc::clone(&self.volume),
            self.others.clone(),
            Arc::new(AtomicBool::new(false)),
        );
        (self.ordered, self.ordered_panel, self.reading) =
            (Some(scene.clone()), place, Some(Arc::clone(&order)));
        Some(move || {
            let (start, others) =
                (Instant::now(), others.iter().map(AsRef::as_ref).collect::<Vec<_>>());
            let is_unwanted = || start.elapsed() > PATIENCE && order.load(Ordering::Relaxed);
            let cutting =
                needs_cutting.then(|| Cutting::read(&scene, &volume, &others, &is_unwanted));
            Read { cutting, panel: needs_panel.then(|| Cutting::panel(&scene, &volume)), order }
        })
    }

    pub(crate) fn receive(&mut self, read: Read) -> Result<()> {
        if self.reading.take_if(|order| Arc::ptr_eq(order, &read.order)).is_none() {
            return Ok(());
        }
        match read.cutting {
            Some(Err(error)) if error.cause() == Cutting::GIVEN_UP => self.ordered = None,
            Some(cutting) => self.cutting = Some(cutting),
            None => {}
        }
        let panel = read.panel.transpose().inspect_err(|_| self.has_panel = false)?;
        self.panel = panel.or(self.panel.take());
        Ok(())
    }

    /// What was read, if it is what the scene now shows.
    fn current(&self) -> Option<&Cutting> {
        self.cutting
            .as_ref()?
            .as_ref()
            .ok()
            .filter(|cutting| cutting.scene.shows_the_same_as(&self.scene))
    }

    pub(crate) fn stage(&mut self, sites: &[Site]) -> Result<Stage> {
        let cutting = self
            .cutting
            .as_mut()
            .ok_or_else(|| Error::new("Reading…"))?
            .as_mut()
            .map_err(|error| error.clone())?;
        cutting.overlay(
            self.layers.iter().filter(|layer| !layer.hidden).map(|layer| &*layer.picked),
            sites,
        );
        let section = &mut cutting.section;
        let arrangement = match (self.look.arrangement, section.layers.len(), cutting.scene.blend) {
            (Arrangement::SharedBlend, _, Some(_))
            | (Arrangement::Over, 2, None)
            | (Arrangement::Blend | Arrangement::SharedBlend, 4, None) => self.look.arrangement,
            (.., Some(_)) => Arrangement::Blend,
            _ => Arrangement::Beside,
        };
        section.look = self.look;
        section.look.arrangement = arrangement;
        // Three attributes are blended without the amplitudes. The samples are too many to copy.
        let own_colours: Vec<_> =
            section.layers.iter().map(|layer| (layer.palette, layer.scale)).collect();
        let left_out = (section.layers.len() == 4 && arrangement != Arrangement::Beside)
            .then(|| section.layers.remove(0));
        section.recolour(self.palette, self.scale);
        let plot = SectionPlot::new(section);
        section.layers.splice(0..0, left_out);
        section
            .layers
            .iter_mut()
            .zip(own_colours)
            .for_each(|(layer, own)| (layer.palette, layer.scale) = own);
        let mut stage = Stage::new(&cutting.title, Prepared::Section(Box::new(plot?)));
        self.panel.iter_mut().for_each(|panel| panel.overlay_panel(sites));
        stage.panel = self.panel().map(|(_, panel)| SectionPlot::new(panel)).transpose()?;
        Ok(stage)
    }

    /// The time-frequency panel that is shown, under its title.
    pub(crate) fn panel(&self) -> Option<(&str, &sondeo_model::plot::Section)> {
        let panel = self.panel.as_ref().filter(|_| self.has_panel)?;
        Some((&panel.title, &panel.section))
    }

    /// The cursor's values across and down, and its place in words. It is hidden while a read is awaited.
    pub(crate) fn cursor(&self) -> (Option<[f64; 2]>, String) {
        let (scene, outline) = (&self.scene, self.scene.outline());
        let at = self
            .current()
            .map(|cutting| [0, 1].map(|side| cutting.axes[side].at(scene.at(scene.axes()[side]))));
        let level = Some(scene.map_level(scene.bin())).filter(|level| !level.is_nan());
        let mut words = vec![outline.survey.name_of(scene.bin())];
        words.extend(
            (outline.fold > 1)
                .then(|| format!("trace {} of the gather", scene.at(Direction::Offset) + 1)),
        );
        words.extend(level.map(|level| format!("{} {}", short_number(level, 6), outline.unit)));
        words.extend(
            outline
                .survey
                .position(scene.bin().map(f64::from))
                .map(|[x, y]| format!("x {x:.0} y {y:.0}")),
        );
        words.extend(at.is_none().then(|| "reading…".to_owned()));
        (at, words.join("  "))
    }

    /// Puts the cursor at these values across and down.
    pub(crate) fn point_at(&mut self, values: [f64; 2]) {
        let Some(axes) = self.current().map(|cutting| cutting.axes) else { return };
        (0..2).for_each(|side| {
            self.scene.move_to(self.scene.axes()[side], axes[side].nearest(values[side]))
        });
    }

    /// The places across and down that one of the frame's cells stands for.
    fn cell(&self, frame: Rect) -> [usize; 2] {
        let cells = [frame.width, frame.height].map(|cells| usize::from(cells).max(1));
        [0, 1].map(|side| (self.scene.window(self.scene.axes()[side]).len() / cells[side]).max(1))
    }

    /// Moves the cursor or the view, where that is what the action does.
    pub(crate) fn navigate(&mut self, action: Action, frame: Rect) -> bool {
        let ([across, down], cell) =
            (self.scene.axes(), self.cell(frame).map(|places| places as isize));
        let page = [across, down].map(|axis| (self.scene.window(axis).len() / 2).max(1) as isize);
        let is_upward = matches!(&self.cutting, Some(Ok(cutting)) if cutting.section.upward && self.scene.is_map());
        let (scene, lower) = (&mut self.scene, if is_upward { -1 } else { 1 });
        match action {
            Action::Left => scene.move_by(across, -cell[0]),
            Action::Right => scene.move_by(across, cell[0]),
            Action::PageLeft => scene.move_by(across, -page[0]),
            Action::PageRight => scene.move_by(across, page[0]),
            Action::Up => scene.move_by(down, -lower * cell[1]),
            Action::Down => scene.move_by(down, lower * cell[1]),
            Action::PageUp => scene.move_by(down, -lower * page[1]),
            Action::PageDown => scene.move_by(down, lower * page[1]),
            Action::Top => scene.move_by(down, -lower * isize::MAX),
            Action::Bottom => scene.move_by(down, lower * isize::MAX),
            Action::NextLine => scene.step(1),
            Action::PreviousLine => scene.step(-1),
            Action::LinesOn => scene.step(LINES_A_LEAP),
            Action::LinesBack => scene.step(-LINES_A_LEAP),
            Action::ZoomIn => {
                [across, down].into_iter().for_each(|axis| scene.zoom(axis, ZOOM_STEP))
            }
            Action::ZoomOut => {
                [across, down].into_iter().for_each(|axis| scene.zoom(axis, 1.0 / ZOOM_STEP))
            }
            Action::FitAll => [across, down].into_iter().for_each(|axis| scene.zoom(axis, 0.0)),
            Action::Stretch => scene.zoom(Direction::Sample, ZOOM_STEP),
            Action::Squeeze => scene.zoom(Direction::Sample, 1.0 / ZOOM_STEP),
            _ => return false,
        }
        true
    }

    /// Changes how the samples are shown, where that is what the action does.
    pub(crate) fn restyle(&mut self, action: Action) -> bool {
        use Arrangement::{Beside, Blend, Over, SharedBlend};
        fn after<T: Copy + PartialEq>(now: T, all: &[T]) -> T {
            all[(all.iter().position(|&other| other == now).unwrap_or(0) + 1) % all.len()]
        }
        let look = &mut self.look;
        match action {
            Action::MoreGain | Action::LessGain => {
                let steps = look.gain.log(GAIN_STEP).round()
                    + if action == Action::MoreGain { 1.0 } else { -1.0 };
                (look.gain, self.scale) = (GAIN_STEP.powf(steps.clamp(-10.0, 20.0)), None);
            }
            Action::ReversePolarity => look.reversed ^= true,
            Action::NextTraceStyle => {
                look.traces =
                    after(look.traces, &[TraceStyle::Density, TraceStyle::Wiggle, TraceStyle::Both])
            }
            Action::NextPalette => {
                self.palette = after(
                    self.palette,
                    &[None, Some(Palette::Grey), Some(Palette::Ramp), Some(Palette::BlueWhiteRed)],
                )
            }
            Action::NextArrangement => {
                let all: &[Arrangement] = match self.others.len() {
                    _ if self.scene.blend.is_some() => &[Blend, SharedBlend],
                    3 => &[Beside, Blend, SharedBlend],
                    _ => &[Beside, Over],
                };
                look.arrangement = after(look.arrangement, all);
            }
            Action::TogglePanel => {
                (self.has_panel, self.panel, self.ordered_panel) = (!self.has_panel, None, None)
            }
            _ => return false,
        }
        true
    }

    /// Shows picks, in place of any of their name, and returns their place among the layers.
    pub(crate) fn lay_over(&mut self, picked: Arc<Picked>, file: Option<PathBuf>) -> usize {
        let place = self
            .layers
            .iter()
            .position(|layer| layer.picked.name == picked.name)
            .unwrap_or(self.layers.len());
        self.layers.splice(
            place..(place + 1).min(self.layers.len()),
            [Overlaid { picked, file, hidden: false }],
        );
        place
    }
}

//! An open volume: what is in view of it, how that is shown, and what lies over it.

mod display;
mod navigation;
mod picking;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use sondeo_engine::seismic::{Cutting, Direction, Picked, Scene, Volume};
use sondeo_model::plot::{Look, Palette, Scale};
use sondeo_model::seismic::Bin;
use sondeo_model::{ErrorKind, Result};

pub(crate) use self::picking::Picking;

/// A read this young is finished even if the user has moved on, so that a held key shows something.
const PATIENCE: Duration = Duration::from_millis(100);

pub(crate) struct Viewer {
    pub(crate) volume: Arc<Volume>,
    /// The volumes that are shown with it.
    pub(crate) attributes: Vec<Arc<Volume>>,
    pub(crate) scene: Scene,
    pub(crate) look: Look,
    pub(crate) palette: Option<Palette>,
    pub(crate) scale: Option<Scale>,
    pub(crate) has_panel: bool,
    pub(crate) layers: Vec<Layer>,
    pub(crate) picking: Option<Picking>,
    /// What was last read.
    section: Option<Result<Cutting>>,
    panel: Option<Cutting>,
    /// The scene of the last read that was ordered, and the trace and samples of the last panel.
    ordered: Option<Scene>,
    ordered_panel: Option<PanelKey>,
    /// While a read is under way: what tells it that the user has moved on.
    reading: Option<Arc<AtomicBool>>,
}

/// What a panel depends on: the bin, the trace of its gather, the samples, and the taper.
type PanelKey = (Bin, usize, std::ops::Range<usize>, f64);

/// A horizon or fault over the seismic.
#[derive(Clone)]
pub(crate) struct Layer {
    pub(crate) picked: Arc<Picked>,
    /// `None` until it is saved.
    pub(crate) file: Option<PathBuf>,
    pub(crate) hidden: bool,
}

/// What a read brings back: `None` for a part that was not asked for.
pub(crate) struct Read {
    order: Arc<AtomicBool>,
    section: Option<Result<Cutting>>,
    panel: Option<Result<Cutting>>,
}

impl Viewer {
    /// Another volume of the same survey takes over the position and the picks.
    pub(crate) fn new(volume: Volume, earlier: Option<Self>) -> Self {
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
        Self {
            volume: Arc::new(volume),
            attributes: Vec::new(),
            scene,
            look: Look::default(),
            palette: None,
            scale: None,
            has_panel: false,
            layers,
            picking: None,
            section: None,
            panel: None,
            ordered: None,
            ordered_panel: None,
            reading: None,
        }
    }

    /// After a change to the volumes in view.
    pub(crate) fn read_again(&mut self) {
        (self.ordered, self.scale, self.palette) = (None, None, None);
    }

    /// The work that would bring the picture up to date, unless it is, or some is under way.
    pub(crate) fn next_read(&mut self) -> Option<impl FnOnce() -> Read + Send + use<>> {
        let scene = &self.scene;
        let needs_section =
            self.ordered.as_ref().is_none_or(|ordered| !ordered.shows_the_same_as(scene));
        if let Some(moved_on) = &self.reading {
            moved_on.store(needs_section, Ordering::Relaxed);
            return None;
        }
        let panel_key = self.has_panel.then(|| {
            (scene.bin(), scene.at(Direction::Offset), scene.window(Direction::Sample), scene.taper)
        });
        let needs_panel = panel_key.is_some() && panel_key != self.ordered_panel;
        if !needs_section && !needs_panel {
            return None;
        }
        let (scene, volume, attributes, order) = (
            scene.clone(),
            Arc::clone(&self.volume),
            self.attributes.clone(),
            Arc::new(AtomicBool::new(false)),
        );
        (self.ordered, self.ordered_panel, self.reading) =
            (Some(scene.clone()), panel_key, Some(Arc::clone(&order)));
        Some(move || {
            let (start, attributes) =
                (Instant::now(), attributes.iter().map(AsRef::as_ref).collect::<Vec<_>>());
            let is_unwanted = || start.elapsed() > PATIENCE && order.load(Ordering::Relaxed);
            let section =
                needs_section.then(|| Cutting::read(&scene, &volume, &attributes, &is_unwanted));
            Read { section, panel: needs_panel.then(|| Cutting::panel(&scene, &volume)), order }
        })
    }

    /// Takes in a read, unless another has been ordered since. Fails if the panel could not be made.
    pub(crate) fn receive(&mut self, read: Read) -> Result<()> {
        if self.reading.take_if(|order| Arc::ptr_eq(order, &read.order)).is_none() {
            return Ok(());
        }
        match read.section {
            Some(Err(error)) if error.kind() == ErrorKind::Cancelled => self.ordered = None,
            Some(section) => self.section = Some(section),
            None => {}
        }
        let panel = read.panel.transpose().inspect_err(|_| self.has_panel = false)?;
        self.panel = panel.or(self.panel.take());
        Ok(())
    }

    /// What was read, if it is what the scene now shows.
    fn current(&self) -> Option<&Cutting> {
        self.section
            .as_ref()?
            .as_ref()
            .ok()
            .filter(|read| read.scene.shows_the_same_as(&self.scene))
    }

    /// Shows picks, in place of any of their name, and returns their index among the layers.
    pub(crate) fn lay_over(&mut self, picked: Arc<Picked>, file: Option<PathBuf>) -> usize {
        let index = self
            .layers
            .iter()
            .position(|layer| layer.picked.name == picked.name)
            .unwrap_or(self.layers.len());
        self.layers.splice(
            index..(index + 1).min(self.layers.len()),
            [Layer { picked, file, hidden: false }],
        );
        index
    }
}

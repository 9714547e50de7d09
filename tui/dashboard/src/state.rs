//! All that the dashboard knows, and how events change it.

mod actions;
mod browsing;
mod charts;
mod export;
mod flows;
mod history;
mod logs;
mod mapping;
mod mouse;
mod picks;
mod prefilling;
mod rerunning;
mod running;
mod seismic;
mod staging;
mod tables;
mod top_editing;
mod track_editing;

use std::path::PathBuf;
use std::sync::mpsc::Sender;

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use sondeo_engine::{Change, Options, Project, discover};
use sondeo_model::{Aliases, Result};
use sondeo_plots::{Theme, TrackCursor};

use self::browsing::is_for_map;
pub(crate) use self::browsing::{Item, Section};
use self::charts::Charts;
use self::logs::DepthAxis;
pub(crate) use self::mouse::Areas;
use self::seismic::Seismic;
use self::staging::Staging;
use crate::Launch;
use crate::child::Catalogue;
use crate::events::Event;
use crate::jobs::Jobs;
use crate::keys::{Keymap, Scope};
use crate::library::Library;
use crate::mapper::Mapper;
use crate::overlays::{Overlay, Reply};
use crate::panes::ResultPane;
use crate::selection::Selection;
use crate::settings::{Config, ViewSettings};

/// What only the event loop can do.
pub(crate) enum Request {
    /// With the signal that asked for it, if one did.
    Leave(Option<u8>),
    Suspend,
    /// Show the view in real pixels.
    Pixels,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Focus {
    Wells,
    Items,
    View,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum View {
    Tracks,
    Correlation,
    Crossplot,
    Histogram,
    Values,
    Coverage,
    Headers,
    Result,
    Seismic,
    Map,
}

/// Something that the user is in the middle of.
pub(crate) enum Mode {
    /// With the pen's place on the axes, from 0 to 1, and the corners so far, as values.
    Polygon { pen: [f64; 2], corners: Vec<[f64; 2]> },
    /// By its place among the current well's zones.
    MovingTop(usize),
}

pub(crate) struct Dashboard {
    pub(crate) theme: Theme,
    pub(crate) keymap: Keymap,
    pub(crate) library: Library,
    pub(crate) jobs: Jobs,
    pub(crate) focus: Focus,
    pub(crate) view: View,
    /// The browser's lower list, and the place in it.
    pub(crate) section: Section,
    pub(crate) selected_item: usize,
    pub(crate) selection: Selection,
    pub(crate) track_cursor: TrackCursor,
    pub(crate) staging: Staging,
    pub(crate) result: Option<ResultPane>,
    pub(crate) overlay: Option<Overlay>,
    /// A message that stays until the next key.
    pub(crate) notice: Option<String>,
    pub(crate) areas: Areas,
    pub(crate) seismic: Seismic,
    pub(crate) mapper: Mapper,
    events: Sender<Event>,
    aliases: Aliases,
    mode: Option<Mode>,
    /// The cursor that all views share, as a value of the current well's index.
    cursor: Option<f64>,
    depth_axis: DepthAxis,
    flattened_on: Option<String>,
    charts: Charts,
    /// The seismic file or table whose headers are shown in place of the well's.
    inspected: Option<PathBuf>,
    /// `None` until the plugins have been listed.
    catalogue: Option<Catalogue>,
    /// The engine's flags that the dashboard was started with.
    flags: Vec<(String, String)>,
    /// The files and folders that it was started on.
    opened: Vec<PathBuf>,
    /// Among the history's steps, that whose result is shown; `None` for the last.
    shown_place: Option<usize>,
    project: Project,
    history: Vec<Change>,
    /// The folder of the job that is to take the last step's place.
    replacing: Option<PathBuf>,
    settings: ViewSettings,
}

impl Dashboard {
    pub(crate) fn new(
        launch: Launch,
        config: &Config,
        aliases: Aliases,
        events: Sender<Event>,
    ) -> Result<Self> {
        let Launch { program, paths, project, flags } = launch;
        let (theme, keymap, project) = (config.theme()?, config.keymap()?, Project::new(project));
        let library = Library::open(
            discover(&paths, &Options::parse(&flags)?)?,
            &flags,
            aliases.clone(),
            events.clone(),
        );
        let mut dashboard = Self {
            theme,
            keymap,
            library,
            jobs: Jobs::new(program, events.clone()),
            seismic: Seismic::default(),
            mapper: Mapper::default(),
            events,
            focus: Focus::Wells,
            view: View::Tracks,
            section: Section::Curves,
            selected_item: 0,
            selection: Selection::default(),
            track_cursor: TrackCursor { track: 0, line: usize::MAX },
            staging: Staging::default(),
            result: None,
            overlay: None,
            notice: None,
            areas: Areas::default(),
            aliases,
            mode: None,
            cursor: None,
            depth_axis: DepthAxis::Measured,
            flattened_on: None,
            charts: Charts::default(),
            inspected: None,
            catalogue: None,
            flags,
            opened: paths,
            shown_place: None,
            settings: project.read_settings()?,
            project,
            history: Vec::new(),
            replacing: None,
        };
        dashboard.read_history()?;
        if dashboard.library.entries.is_empty() && !dashboard.volumes().is_empty() {
            dashboard.section = Section::Files;
            dashboard.open(View::Seismic);
        } else if let Some(place) =
            dashboard.library.files.iter().position(|file| file.named && is_for_map(file))
        {
            dashboard.open_item(Section::Files, place)?;
        }
        dashboard.jobs.list_operations();
        Ok(dashboard)
    }

    pub(crate) fn scope(&self) -> Scope {
        match (&self.mode, self.focus, self.view) {
            (Some(Mode::Polygon { .. }), ..) => Scope::Polygon,
            (Some(Mode::MovingTop(_)), ..) => Scope::MovingTop,
            (_, Focus::Wells, _) => Scope::Wells,
            (_, Focus::Items, _) => Scope::Items,
            (.., View::Seismic)
                if self.seismic.viewer.as_ref().is_some_and(|viewer| viewer.picking.is_some()) =>
            {
                Scope::Picking
            }
            (.., View::Map) if self.mapper.corners.is_some() => Scope::Outlining,
            (.., view) => view.scope(),
        }
    }

    pub(crate) fn handle(&mut self, event: Event) -> Option<Request> {
        match event {
            Event::Key(key) => return self.press(key),
            Event::Mouse(mouse) => self.point(mouse),
            Event::Resized => {}
            Event::Signal(signal) => {
                // Nobody is there to be told of a failure.
                let _ = self.save_picks();
                return Some(Request::Leave(Some(signal)));
            }
            Event::Worked(finish) => finish(self),
            Event::Problem(problem) => self.tell(problem),
            Event::FileRead(path, read) => {
                if self.library.receive(&path, read)
                    || matches!(self.view, View::Coverage | View::Seismic | View::Map)
                {
                    self.staging.invalidate();
                }
            }
            Event::PluginsListed(catalogue) => self.offer(catalogue),
            Event::JobProgress(job, fraction, stages) => {
                stages.into_iter().for_each(|stage| self.jobs.note_progress(job, fraction, stage))
            }
            Event::JobFinished(job, finished) => self.finish(job, finished),
        }
        None
    }

    fn press(&mut self, key: KeyEvent) -> Option<Request> {
        // Over a slow link, Esc and the next key can arrive together, and then read as Alt.
        if key.modifiers.contains(KeyModifiers::ALT) {
            return self.press(KeyCode::Esc.into()).or_else(|| {
                self.press(KeyEvent::new(key.code, key.modifiers - KeyModifiers::ALT))
            });
        }
        self.notice = None;
        self.ensure_stage();
        let Some(overlay) = &mut self.overlay else {
            let action = self.keymap.press(key, self.scope())?;
            return self.act(action);
        };
        match overlay.press(key) {
            Reply::Stay => {}
            Reply::Close => self.overlay = None,
            Reply::Chosen(choice) => {
                self.overlay = None;
                return self.choose(choice);
            }
        }
        None
    }

    fn tell(&mut self, message: impl Into<String>) {
        self.notice = Some(message.into());
    }

    fn tell_warnings(&mut self, warnings: &[String]) {
        if !warnings.is_empty() {
            self.tell(warnings.join(". "));
        }
    }

    /// Does `work` on a thread of its own, and `then` back here.
    fn in_background<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
        then: impl FnOnce(&mut Self, T) -> Result<()> + Send + 'static,
    ) {
        let events = self.events.clone();
        std::thread::spawn(move || {
            let done = work();
            let finish = move |this: &mut Self| {
                let finished = then(this, done);
                this.tell_failure(finished);
                if matches!(this.view, View::Seismic | View::Map) {
                    this.staging.invalidate();
                }
            };
            events.send(Event::Worked(Box::new(finish))).ok()
        });
    }

    fn tell_failure(&mut self, result: Result<()>) {
        if let Err(error) = result {
            self.tell(error.on_one_line());
        }
    }

    /// Changes the view settings, here and in the project, where another dashboard may change others.
    fn change_settings(&mut self, change: impl Fn(&mut ViewSettings)) {
        change(&mut self.settings);
        let saved = self.project.update_settings(change);
        self.tell_failure(saved);
        self.staging.invalidate();
    }
}

impl View {
    pub(crate) const ALL: [(Self, &str); 10] = [
        (Self::Tracks, "tracks"),
        (Self::Correlation, "correlation"),
        (Self::Crossplot, "crossplot"),
        (Self::Histogram, "histogram"),
        (Self::Values, "values"),
        (Self::Coverage, "coverage"),
        (Self::Headers, "headers"),
        (Self::Result, "result"),
        (Self::Seismic, "seismic"),
        (Self::Map, "map"),
    ];

    fn scope(self) -> Scope {
        match self {
            Self::Tracks => Scope::Tracks,
            Self::Correlation => Scope::Correlation,
            Self::Crossplot => Scope::Crossplot,
            Self::Histogram => Scope::Histogram,
            Self::Values | Self::Headers => Scope::Table,
            Self::Coverage => Scope::Coverage,
            Self::Result => Scope::Result,
            Self::Seismic => Scope::Seismic,
            Self::Map => Scope::Map,
        }
    }
}

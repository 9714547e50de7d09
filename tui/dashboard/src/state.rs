//! All that the dashboard knows, and how events change it.

mod actions;
mod running;

use std::sync::Arc;
use std::sync::mpsc::Sender;

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use sondeo_engine::{Holds, Options, discover, user_aliases};
use sondeo_model::{Aliases, Result, Well};
use sondeo_plots::Theme;

use crate::Launch;
use crate::child::{self, Catalogue};
use crate::events::Event;
use crate::jobs::Jobs;
use crate::keys::{self, Scope};
use crate::library::Library;
use crate::overlays::{Overlay, Reply};
use crate::panes::{CrossplotPane, LogsPane, ResultPane};
use crate::project::Project;

/// What only the event loop can do.
pub(crate) enum Request {
    /// With the signal that asked for it, if one did.
    Leave(Option<u8>),
    Suspend,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Focus {
    Wells,
    Curves,
    View,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum View {
    Logs,
    Crossplot,
    Result,
}

pub(crate) struct Dashboard {
    pub(crate) theme: Theme,
    pub(crate) aliases: Aliases,
    pub(crate) library: Library,
    pub(crate) jobs: Jobs,
    pub(crate) focus: Focus,
    pub(crate) view: View,
    pub(crate) selected_curve: usize,
    pub(crate) logs: LogsPane,
    pub(crate) crossplot: CrossplotPane,
    pub(crate) result: Option<ResultPane>,
    pub(crate) overlay: Option<Overlay>,
    /// A message that stays until the next key.
    pub(crate) notice: Option<String>,
    /// `None` until the plugins have been listed.
    catalogue: Option<Catalogue>,
    /// The well that the panes were prepared for.
    shown: Option<Arc<Well>>,
    /// The model file of the last job that wrote one.
    last_model: Option<String>,
    reading: Vec<(String, String)>,
    project: Project,
    keys: keys::Reader,
}

impl Dashboard {
    pub(crate) fn new(launch: Launch, theme: Theme, events: Sender<Event>) -> Result<Self> {
        let Launch { program, paths, project, reading } = launch;
        let (options, aliases) = (Options::parse(&reading)?, user_aliases()?);
        let wells = discover(&paths, &options)?
            .into_iter()
            .filter(|file| file.holds == Holds::Wells)
            .map(|file| file.path);
        let library = Library::open(wells.collect(), options, aliases.clone(), events.clone());
        let (lister, listed) = (program.clone(), events.clone());
        std::thread::spawn(move || {
            listed.send(Event::PluginsListed(child::list_operations(&lister))).ok()
        });
        Ok(Self {
            theme,
            aliases,
            library,
            jobs: Jobs::new(program, events),
            focus: Focus::Wells,
            view: View::Logs,
            selected_curve: 0,
            logs: LogsPane::default(),
            crossplot: CrossplotPane::default(),
            result: None,
            overlay: None,
            notice: None,
            catalogue: None,
            shown: None,
            last_model: None,
            reading,
            project: Project::new(project),
            keys: keys::Reader::default(),
        })
    }

    pub(crate) fn scope(&self) -> Scope {
        match (self.focus, self.view) {
            (Focus::Wells, _) => Scope::Wells,
            (Focus::Curves, _) => Scope::Curves,
            (Focus::View, View::Logs) => Scope::Logs,
            (Focus::View, View::Crossplot) => Scope::Crossplot,
            (Focus::View, View::Result) => Scope::Result,
        }
    }

    pub(crate) fn handle(&mut self, event: Event) -> Option<Request> {
        let mut request = None;
        match event {
            Event::Key(key) => request = self.press(key),
            Event::Resized => {}
            Event::Signal(signal) => request = Some(Request::Leave(Some(signal))),
            Event::FileRead(path, read) => self.library.receive(path, read),
            Event::PluginsListed(catalogue) => self.offer(catalogue),
            Event::JobProgress(job, fraction, stage) => {
                self.jobs.note_progress(job, fraction, stage)
            }
            Event::JobFinished(job, finished) => self.finish(job, finished),
        }
        self.follow_selection();
        request
    }

    fn press(&mut self, key: KeyEvent) -> Option<Request> {
        // Over a slow link, Esc and the next key can arrive together, and then read as Alt.
        if key.modifiers.contains(KeyModifiers::ALT) {
            return self.press(KeyCode::Esc.into()).or_else(|| {
                self.press(KeyEvent::new(key.code, key.modifiers - KeyModifiers::ALT))
            });
        }
        self.notice = None;
        let Some(overlay) = &mut self.overlay else {
            let action = self.keys.press(key, self.scope())?;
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

    /// Prepares the panes anew when another well, or another version of it, is current.
    fn follow_selection(&mut self) {
        let Some(well) = self.library.current_well() else { return };
        if self.shown.as_ref().is_none_or(|shown| !Arc::ptr_eq(shown, well)) {
            self.logs.show(well, &self.aliases);
            self.crossplot.show(well, &self.aliases);
            self.selected_curve = self.selected_curve.min(well.curves().len() - 1);
            self.shown = Some(Arc::clone(well));
        }
    }
}

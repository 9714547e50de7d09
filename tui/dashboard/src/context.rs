//! What the shell and all the views share. It knows none of them: they are reached by [`Effect`]s.

mod cursor;
mod effects;
mod history;
mod tasks;

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::Sender;

use ratatui::layout::Rect;
use sondeo_engine::{Change, Options, Project, discover};
use sondeo_model::{Aliases, Error, Result, Well};
use sondeo_plots::{Shading, Theme};

pub(crate) use self::cursor::{Cursor, DepthAxis};
pub(crate) use self::effects::{Effect, News, Subject};
pub(crate) use self::tasks::Task;
use crate::Launch;
use crate::events::{self, Event};
use crate::jobs::{Catalogue, Jobs};
use crate::keys::Keymap;
use crate::layout::Layout;
use crate::library::{Library, OpenWell};
use crate::selection::Selection;
use crate::settings::{Config, ViewSettings};

pub(crate) struct Context {
    pub(crate) theme: Theme,
    pub(crate) keymap: Keymap,
    pub(crate) aliases: Aliases,
    /// The engine's flags that the dashboard was started with.
    pub(crate) flags: Vec<(String, String)>,
    pub(crate) library: Library,
    pub(crate) project: Project,
    /// The project's changes as last read, the oldest first.
    pub(crate) history: Vec<Change>,
    pub(crate) settings: ViewSettings,
    pub(crate) catalogue: Catalogue,
    pub(crate) jobs: Jobs,
    pub(crate) selection: Selection,
    pub(crate) cursor: Cursor,
    pub(crate) grouping: Grouping,
    pub(crate) screen: Screen,
    /// What the shell has yet to do.
    pub(crate) effects: VecDeque<Effect>,
    events: Sender<Event>,
}

/// Which wells the charts take, and how they tell samples apart.
#[derive(Default)]
pub(crate) struct Grouping {
    pub(crate) several_wells: bool,
    /// `None` until the user chooses.
    pub(crate) shading: Option<Shading>,
}

/// What is on the screen.
#[derive(Default)]
pub(crate) struct Screen {
    /// Where the view was last drawn.
    pub(crate) view_area: Rect,
    /// Where the last plot's body was, so that keys typed ahead of a frame move as far as any others.
    pub(crate) plot_area: Rect,
    /// A message that stays until the next key.
    pub(crate) notice: Option<String>,
    /// Likewise, of what has changed outside this dashboard.
    pub(crate) news: Option<String>,
    /// What the user should know of the plot in view.
    pub(crate) notes: Vec<String>,
    /// Whether the view's plot is up to date.
    pub(crate) is_fresh: bool,
}

impl Context {
    /// Lists the files. Fails on a wrong configuration, flag or `view.toml`.
    pub(crate) fn new(
        Launch { program, paths, project, flags }: Launch,
        config: &Config,
        aliases: Aliases,
        events: Sender<Event>,
    ) -> Result<Self> {
        let (theme, keymap, project) = (config.theme()?, config.keymap()?, Project::join(project)?);
        let options = Options::parse(&flags)?;
        let (found, notice) =
            (discover(&paths, &options)?, crate::paths::left_out(&paths, &options));
        events::watch_project(project.clone(), events.clone());
        Ok(Self {
            theme,
            keymap,
            library: Library::open(found, &flags, aliases.clone(), events.clone()),
            aliases,
            flags,
            settings: project.read_settings()?,
            project,
            history: Vec::new(),
            catalogue: Catalogue::default(),
            jobs: Jobs::new(program, events.clone()),
            selection: Selection::default(),
            cursor: Cursor::default(),
            grouping: Grouping::default(),
            screen: Screen { plot_area: Rect::new(0, 0, 80, 20), notice, ..Screen::default() },
            effects: VecDeque::new(),
            events,
        })
    }

    /// Has the view's plot prepared again before the next key or frame.
    pub(crate) fn invalidate(&mut self) {
        self.screen.is_fresh = false;
    }

    pub(crate) fn tell(&mut self, message: impl Into<String>) {
        self.screen.notice = Some(message.into());
    }

    /// Tells something that the user did not bring about, beside whatever else they are told.
    pub(crate) fn tell_news(&mut self, news: String) {
        self.screen.news = Some(format!("Meanwhile, {news}"));
    }

    pub(crate) fn tell_warnings(&mut self, warnings: &[String]) {
        if !warnings.is_empty() {
            self.tell(warnings.join(". "));
        }
    }

    pub(crate) fn tell_failure(&mut self, result: Result<()>) {
        if let Err(error) = result {
            self.tell(error.on_one_line());
        }
    }

    /// How to read the user's files.
    pub(crate) fn options(&self) -> Result<Options> {
        Options::parse(&self.flags)
    }

    /// Changes the view settings, here and in the project, where another dashboard may change others.
    pub(crate) fn change_settings(&mut self, change: impl Fn(&mut ViewSettings)) {
        change(&mut self.settings);
        let saved = self.project.update_settings(change);
        self.tell_failure(saved);
        self.invalidate();
    }

    /// The user's layout of tracks, or the standard one for this well.
    pub(crate) fn layout(&self, well: &Well) -> Layout {
        self.settings.layout.clone().unwrap_or_else(|| Layout::standard(well, &self.aliases))
    }

    /// Makes a well current, by its index in the library.
    pub(crate) fn select_well(&mut self, index: usize) {
        self.library.select(index);
        self.announce(News::WellChosen);
    }

    /// The current well. Fails, with what to show instead, if there is none or it is not read.
    pub(crate) fn open_well(&self) -> Result<Arc<OpenWell>> {
        let none =
            "There are no wells here. Start Sondeo on a file or a folder, or try: sondeo demo";
        let entry = self.library.current().ok_or_else(|| Error::new(none))?;
        entry.open.clone().ok_or_else(|| Error::new(entry.error.as_deref().unwrap_or("Reading…")))
    }

    /// The indices of the marked wells or all, `most` at most. Fails until they are in memory.
    pub(crate) fn several_wells(&mut self, most: usize) -> Result<Vec<usize>> {
        let (mut indices, all) =
            (self.library.several(most), self.library.several(usize::MAX).len());
        if all > most {
            let note = format!("{most} of {all} wells are shown; mark the ones that you want");
            self.screen.notes.push(note);
        }
        if !self.library.want(&indices) {
            return Err(Error::new("Reading…"));
        }
        indices.retain(|&index| self.library.entries[index].open.is_some());
        Ok(indices)
    }
}

//! The shell: it lays out the screen, routes keys, watches jobs and holds overlays. It knows its
//! views only as [`View`]s.

mod actions;
mod chaining;
mod endings;
mod export;
mod flows;
mod forms;
mod mouse;
mod overtaking;
mod palette;
mod screen;

use std::any::{Any, TypeId};
use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::mpsc::Sender;

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Rect;
use sondeo_model::{Aliases, Result};

use self::endings::Arrival;
use crate::Launch;
use crate::browser::{Browser, Focus, Section, is_for_map};
use crate::context::{Context, Effect, News, Subject, Task};
use crate::events::Event;
use crate::keys::Scope;
use crate::overlays::{Overlay, Reply};
use crate::settings::Config;
use crate::views::{self, Follows, Plot, View};

/// What only the event loop can do.
pub(crate) enum Request {
    /// With the signal that asked for it, if one did.
    Leave(Option<u8>),
    Suspend,
    /// Show the view in real pixels.
    Pixels,
}

pub(crate) struct Dashboard {
    cx: Context,
    /// In the order of their tabs.
    views: Vec<Box<dyn View>>,
    /// The index of the one that is shown.
    shown: usize,
    /// Where each view's tab was last drawn; empty while the tabs are hidden.
    tabs: Vec<Rect>,
    browser: Browser,
    focus: Focus,
    overlay: Option<Overlay>,
    /// What jobs and other dashboards have brought, held back until the user has finished what they are doing.
    arrivals: VecDeque<Arrival>,
    /// What the open form was given for `--tops`.
    offered_tops: String,
    /// The files and folders that the dashboard was started on.
    opened: Vec<PathBuf>,
    /// Whether the user has been told that leaving would lose work.
    is_warned: bool,
}

impl Dashboard {
    /// Fails on a wrong configuration or flag, or a project that cannot be read.
    pub(crate) fn new(
        launch: Launch,
        config: &Config,
        aliases: Aliases,
        events: Sender<Event>,
    ) -> Result<Self> {
        let mut dashboard = Self {
            opened: launch.paths.clone(),
            cx: Context::new(launch, config, aliases, events)?,
            views: views::all(),
            shown: 0,
            tabs: Vec::new(),
            browser: Browser::default(),
            focus: Focus::Wells,
            overlay: None,
            arrivals: VecDeque::new(),
            offered_tops: String::new(),
            is_warned: false,
        };
        let Self { cx, browser, .. } = &mut dashboard;
        cx.read_history()?;
        let volume = cx.volumes().into_iter().next().filter(|_| cx.library.entries.is_empty());
        let named_map = cx.library.files.iter().position(|file| file.named && is_for_map(file));
        if let Some(volume) = volume {
            browser.section = Section::Files;
            cx.show(Subject::Volume(volume));
        } else if let Some(index) = named_map {
            dashboard.open_item(Section::Files, index)?;
        }
        dashboard.cx.jobs.list_operations();
        dashboard.settle();
        Ok(dashboard)
    }

    pub(crate) fn handle(&mut self, event: Event) -> Option<Request> {
        match event {
            Event::Key(key) => return self.press(key),
            Event::Mouse(mouse) => self.point(mouse),
            Event::Resized => {}
            Event::Signal(signal) => {
                // Nobody is there to be told of a failure.
                let _ = self.save();
                return Some(Request::Leave(Some(signal)));
            }
            Event::Worked(task) => self.run(task),
            Event::Problem(problem) => self.cx.tell(problem),
            Event::FileRead(path, read) => self.receive_file(path, read),
            Event::TablesChanged(files) => self.arrivals.push_back(Arrival::Tables(files)),
            Event::ProjectChanged => self.arrivals.push_back(Arrival::Steps(None)),
            Event::PluginsListed(catalogue) => self.offer(catalogue),
            Event::JobProgress(job, fraction, stages) => {
                self.cx.jobs.note_progress(job, fraction, stages)
            }
            Event::JobFinished(job, finished) => self.finish(job, finished),
        }
        self.settle();
        None
    }

    /// What `make` gives for the view's plot; a failure is told to the user.
    pub(crate) fn with_plot<T>(&mut self, make: impl FnOnce(&Plot) -> Result<T>) -> Option<T> {
        self.refresh();
        let made = self.view().stage().plot().and_then(make);
        made.map_err(|error| self.cx.tell_failure(Err(error))).ok()
    }

    fn view(&self) -> &dyn View {
        &*self.views[self.shown]
    }

    /// Which keys apply.
    fn scope(&self) -> Scope {
        match self.focus {
            Focus::Wells => Scope::Wells,
            Focus::Items => Scope::Items,
            Focus::View => self.view().mode().unwrap_or(self.view().tab().scope),
        }
    }

    fn press(&mut self, key: KeyEvent) -> Option<Request> {
        // Over a slow link, Esc and the next key can arrive together, and then read as Alt.
        if key.modifiers.contains(KeyModifiers::ALT) {
            return self.press(KeyCode::Esc.into()).or_else(|| {
                self.press(KeyEvent::new(key.code, key.modifiers - KeyModifiers::ALT))
            });
        }
        (self.cx.screen.notice, self.cx.screen.news) = (None, None);
        self.cx.jobs.stop_awaiting();
        self.refresh();
        let scope = self.scope();
        let request = match self.overlay.as_mut().map(|overlay| overlay.press(key)) {
            None => self.cx.keymap.press(key, scope).and_then(|action| self.act(action)),
            Some(Reply::Stay) => None,
            Some(Reply::Close) => {
                self.overlay = None;
                None
            }
            Some(Reply::Chosen(choice)) => {
                self.overlay = None;
                self.choose(choice)
            }
        };
        self.settle();
        request
    }

    /// Prepares the view's plot, if it is out of date.
    fn refresh(&mut self) {
        let (view, cx) = (&mut self.views[self.shown], &mut self.cx);
        view.poll(cx);
        if !cx.screen.is_fresh {
            cx.screen.notes.clear();
            cx.cursor.row = cx.library.current_open().and_then(|open| cx.cursor.row_in(&open.well));
            view.prepare(cx);
            self.browser.refresh(cx);
            cx.screen.is_fresh = true;
        }
    }

    /// Does what the views have asked for, and takes in what jobs have brought if the user is free.
    fn settle(&mut self) {
        loop {
            if let Some(effect) = self.cx.effects.pop_front() {
                self.carry_out(effect);
            } else if !self.is_user_busy()
                && let Some(arrival) = self.arrivals.pop_front()
            {
                self.take_in(arrival);
            } else {
                return;
            }
        }
    }

    fn carry_out(&mut self, effect: Effect) {
        match effect {
            Effect::Ask(picker) => self.overlay = Some(Overlay::Picker(picker)),
            Effect::OpenForm(operation, fields) => self.open_form(&operation, fields),
            Effect::Show(subject) => self.show(&subject),
            Effect::Announce(news) => {
                let gives_way = matches!(news, News::WellChosen | News::Undone);
                if gives_way && self.view().tab().follows == Follows::Step {
                    self.turn_to(0);
                }
                for view in &mut self.views {
                    let heard = view.hear(&news, &mut self.cx);
                    self.cx.tell_failure(heard);
                }
            }
        }
    }

    fn run(&mut self, task: Task) {
        let addressee = (self.views.iter()).position(|view| type_of(&**view) == task.addressee);
        let done = match addressee {
            Some(index) => task.run(&mut *self.views[index], &mut self.cx),
            None => task.run(&mut (), &mut self.cx),
        };
        self.cx.tell_failure(done);
        if addressee.is_none_or(|index| index == self.shown) {
            self.cx.invalidate();
        }
    }

    /// Shows a view, by its index, and leaves the keys where they are.
    fn turn_to(&mut self, index: usize) {
        self.views[self.shown].leave();
        self.shown = index;
        self.views[index].enter(&mut self.cx);
        self.cx.invalidate();
    }

    /// Shows a view, by its index, and gives it the keys.
    fn open(&mut self, index: usize) {
        self.turn_to(index);
        self.focus = Focus::View;
    }

    /// Turns to the view that takes a subject, unless it fails to.
    fn show(&mut self, subject: &Subject) {
        self.views[self.shown].leave();
        self.cx.invalidate();
        let mut views = self.views.iter_mut().enumerate();
        match views.find_map(|(index, view)| Some((index, view.show(subject, &mut self.cx)?))) {
            // The user may have more curves to pick from the list.
            Some((index, Ok(()))) if matches!(subject, Subject::Curve(_)) => self.shown = index,
            Some((index, Ok(()))) => (self.shown, self.focus) = (index, Focus::View),
            Some((_, failed)) => self.cx.tell_failure(failed),
            None => {}
        }
    }

    /// Saves the unfinished work of every view, up to the first failure.
    fn save(&mut self) -> Result<()> {
        self.views.iter_mut().try_for_each(|view| view.save(&mut self.cx))
    }
}

fn type_of(view: &dyn Any) -> TypeId {
    view.type_id()
}

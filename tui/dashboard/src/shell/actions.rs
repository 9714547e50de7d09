//! Where each action and each choice goes.

use sondeo_model::Result;

use super::{Dashboard, Request};
use crate::browser::{self, Focus, Section};
use crate::context::Subject;
use crate::keys::{Action, Scope};
use crate::overlays::{Choice, Help, Overlay};

impl Dashboard {
    pub(super) fn act(&mut self, action: Action) -> Option<Request> {
        match action {
            Action::Quit => return self.leave(),
            Action::ShowPixels => return Some(Request::Pixels),
            Action::Suspend => return Some(Request::Suspend),
            Action::CancelJob => match self.cx.jobs.cancel(|_| true) {
                Some(operation) => self.cx.tell(format!("{operation} is cancelled")),
                None => return self.leave(),
            },
            _ => {
                let acted = self.route(action);
                self.cx.tell_failure(acted);
            }
        }
        None
    }

    /// Work that cannot be saved holds the user back, once.
    fn leave(&mut self) -> Option<Request> {
        let Err(error) = self.save() else { return Some(Request::Leave(None)) };
        self.cx.tell(format!("{}. Leave again to give the picks up", error.on_one_line()));
        std::mem::replace(&mut self.is_warned, true).then_some(Request::Leave(None))
    }

    /// The shell's actions first; the rest go to the pane that has the keys.
    fn route(&mut self, action: Action) -> Result<()> {
        let is_in_mode = self.focus == Focus::View && self.view().mode().is_some();
        let tab = self.views.iter().position(|view| view.tab().action == action);
        let file = self.view().file().filter(|_| action == Action::ShowHeaders);
        let well = self.cx.library.selected();
        match action {
            Action::Help => {
                self.overlay = Some(Overlay::Help(Help::new(&self.cx.keymap, self.scope())))
            }
            // In the middle of something, even Back and Undo are the view's.
            _ if is_in_mode => self.views[self.shown].act(action, &mut self.cx)?,
            _ if let Some(file) = file => self.cx.show(Subject::Contents(file)),
            _ if let Some(index) = tab => self.open(index),
            Action::Palette => self.open_palette(),
            Action::Find => self.find(),
            Action::Back => self.focus = Focus::Wells,
            Action::NextPane => self.focus = self.focus.next(),
            Action::PreviousPane => self.focus = self.focus.next().next(),
            Action::NextWell => self.cx.select_well(well + 1),
            Action::PreviousWell => self.cx.select_well(well.saturating_sub(1)),
            Action::ClearSelection => {
                self.cx.selection = Default::default();
                self.cx.invalidate();
            }
            Action::Undo | Action::Redo => self.cx.step_through_history(action == Action::Undo)?,
            Action::Export => self.ask_for_export(),
            _ => match self.focus {
                Focus::Wells => browser::act_on_wells(action, &mut self.cx),
                Focus::Items if action == Action::Open => {
                    self.open_item(self.browser.section, self.browser.selected)?
                }
                Focus::Items => self.browser.navigate(action, &self.cx),
                Focus::View => self.views[self.shown].act(action, &mut self.cx)?,
            },
        }
        Ok(())
    }

    /// Opens a row of one of the browser's lists. A zone is brought into view.
    pub(super) fn open_item(&mut self, section: Section, index: usize) -> Result<()> {
        if let Some(zone) = self.browser.open(section, index, &mut self.cx)? {
            self.refresh();
            self.views[self.shown].zoom_to(&zone, &mut self.cx);
        }
        Ok(())
    }

    pub(super) fn choose(&mut self, choice: Choice) -> Option<Request> {
        let mut done = Ok(());
        match choice {
            Choice::Action(action, scopes) => {
                self.enter_one_of(scopes);
                return self.act(action);
            }
            Choice::Well(index) => self.cx.select_well(index),
            Choice::Item(section, index) => done = self.open_item(section, index),
            Choice::Operation(name) => self.open_form(&name, Vec::new()),
            Choice::Flow(file) => done = super::flows::start(file, &mut self.cx),
            Choice::Run(request, typed) => {
                done = super::forms::start(request, &typed, &mut self.cx)
            }
            Choice::Export(path, is_suggested) => done = self.export(path, is_suggested),
            Choice::Task(task) => self.run(task),
        }
        self.cx.tell_failure(done);
        None
    }

    /// The palette offers actions of other panes and views too, and goes there first.
    fn enter_one_of(&mut self, scopes: &[Scope]) {
        let view = self.views.iter().position(|view| view.tab().scope == scopes[0]);
        match scopes[0] {
            _ if scopes.contains(&self.scope()) => {}
            Scope::Wells => self.focus = Focus::Wells,
            Scope::Items => self.focus = Focus::Items,
            _ if scopes.contains(&self.view().tab().scope) => self.focus = Focus::View,
            _ => view.into_iter().for_each(|index| self.open(index)),
        }
        self.refresh();
    }
}

//! What each action and each choice does.

use super::{Dashboard, Focus, Request, View};
use crate::keys::{self, Action};
use crate::overlays::{Choice, Help, Item, Overlay, Picker};

/// How far a page key moves in a list.
const LIST_PAGE: usize = 10;

impl Dashboard {
    pub(super) fn act(&mut self, action: Action) -> Option<Request> {
        match action {
            Action::Quit => return Some(Request::Leave(None)),
            Action::Suspend => return Some(Request::Suspend),
            Action::CancelJob => match self.jobs.cancel_newest() {
                Some(operation) => self.notice = Some(format!("{operation} is cancelled")),
                None => return Some(Request::Leave(None)),
            },
            Action::Help => self.overlay = Some(Overlay::Help(Help::new(self.scope()))),
            Action::Palette => {
                self.overlay = Some(Overlay::Palette(Picker::new("Run", self.palette_items())))
            }
            Action::FindWell => {
                let wells = self.library.entries.iter().enumerate();
                let items = wells.map(|(place, entry)| {
                    Item::new(&entry.name, &entry.path.to_string_lossy(), Choice::Well(place))
                });
                self.overlay = Some(Overlay::Picker(Picker::new("Wells", items.collect())));
            }
            Action::Back => self.focus = Focus::Wells,
            Action::NextPane => self.cycle_focus(1),
            Action::PreviousPane => self.cycle_focus(2),
            Action::ShowLogs => self.open(View::Logs),
            Action::ShowCrossplot => self.open(View::Crossplot),
            Action::ShowResult if self.result.is_none() => {
                self.notice = Some("Nothing has been run yet: press :".to_owned())
            }
            Action::ShowResult => self.open(View::Result),
            Action::NextWell => self.select_well(self.library.selected() + 1),
            Action::PreviousWell => self.select_well(self.library.selected().saturating_sub(1)),
            Action::ChooseX | Action::ChooseY => {
                self.pick_axis(usize::from(action == Action::ChooseY))
            }
            _ => self.act_in_pane(action),
        }
        None
    }

    fn act_in_pane(&mut self, action: Action) {
        match (self.focus, action) {
            (Focus::Wells, Action::Open) => self.open(View::Logs),
            (Focus::Wells, Action::Mark) => {
                self.library.toggle_mark();
                self.select_well(self.library.selected() + 1);
            }
            (Focus::Wells, _) => {
                self.select_well(moved(self.library.selected(), self.library.entries.len(), action))
            }
            (Focus::Curves, _) => {
                let Some(well) = self.library.current_well() else { return };
                self.selected_curve = moved(self.selected_curve, well.curves().len(), action);
                if action == Action::Open {
                    self.logs.toggle(&well.curves()[self.selected_curve].name, well, &self.aliases);
                    self.view = View::Logs;
                }
            }
            (Focus::View, _) => match (self.view, &mut self.result) {
                (View::Logs, _) => self.logs.act(action),
                (View::Result, Some(result)) => result.act(action, &self.aliases),
                _ => {}
            },
        }
    }

    pub(super) fn choose(&mut self, choice: Choice) -> Option<Request> {
        match choice {
            Choice::Action(action) => return self.act(action),
            Choice::Well(place) => self.select_well(place),
            Choice::Operation(place) => self.open_form(place),
            Choice::Run(request) => self.start(request),
            Choice::Axis(axis, name) => {
                self.crossplot.choose(axis, name, self.library.current_well()?, &self.aliases)
            }
        }
        None
    }

    pub(super) fn palette_items(&self) -> Vec<Item> {
        let operations =
            self.catalogue.iter().flat_map(|catalogue| catalogue.operations.iter().enumerate());
        let operations = operations.map(|(place, (name, operation))| {
            let choices = operation
                .parameters
                .iter()
                .flat_map(|parameter| parameter.choices.iter().map(String::as_str));
            Item::new(name, &operation.summary, Choice::Operation(place)).also_found_by(choices)
        });
        let actions = keys::in_scope(self.scope())
            .filter(|binding| binding.action != Action::Palette)
            .map(|binding| {
                let keys: Vec<String> = binding.shown_keys().collect();
                Item::new(binding.label, &keys.join(" "), Choice::Action(binding.action))
                    .also_found_by([binding.hint])
            });
        operations.chain(actions).collect()
    }

    pub(super) fn open(&mut self, view: View) {
        (self.view, self.focus) = (view, Focus::View);
    }

    fn cycle_focus(&mut self, steps: usize) {
        let order = [Focus::Wells, Focus::Curves, Focus::View];
        let place = order.iter().position(|&focus| focus == self.focus).unwrap_or(0);
        self.focus = order[(place + steps) % order.len()];
    }

    /// A result is about the well that it was run on, so it gives way when another is chosen.
    fn select_well(&mut self, place: usize) {
        self.library.select(place);
        if self.view == View::Result {
            self.view = View::Logs;
        }
    }

    fn pick_axis(&mut self, axis: usize) {
        let Some(well) = self.library.current_well() else { return };
        let numeric = well.curves().iter().filter(|curve| curve.numbers().is_some());
        let items = numeric.map(|curve| {
            Item::new(&curve.name, &curve.unit, Choice::Axis(axis, curve.name.clone()))
        });
        self.overlay = Some(Overlay::Picker(Picker::new(
            ["Curve across", "Curve upwards"][axis],
            items.collect(),
        )));
    }
}

/// Where an action takes the selection in a list.
fn moved(place: usize, length: usize, action: Action) -> usize {
    let moved = match action {
        Action::Down => place + 1,
        Action::Up => place.saturating_sub(1),
        Action::PageDown => place + LIST_PAGE,
        Action::PageUp => place.saturating_sub(LIST_PAGE),
        Action::Top => 0,
        Action::Bottom => length,
        _ => place,
    };
    moved.min(length.saturating_sub(1))
}

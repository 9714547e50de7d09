//! Where each action and each choice goes.

use sondeo_model::{Error, Quantity, Result};

use super::{Dashboard, Focus, Mode, Request, View};
use crate::keys::{Action, Scope};
use crate::overlays::{Choice, Help, Item, Overlay, Picker, Question};

impl Dashboard {
    pub(super) fn act(&mut self, action: Action) -> Option<Request> {
        match action {
            Action::Quit => return self.leave(),
            Action::ShowPixels => return Some(Request::Pixels),
            Action::Suspend => return Some(Request::Suspend),
            Action::CancelJob => match self.jobs.cancel_newest() {
                Some(operation) => self.tell(format!("{operation} is cancelled")),
                None => return self.leave(),
            },
            _ => {
                let acted = self.act_anywhere(action);
                self.tell_failure(acted);
            }
        }
        None
    }

    /// Picks that cannot be saved hold the user back, once.
    fn leave(&mut self) -> Option<Request> {
        let Err(error) = self.save_picks() else { return Some(Request::Leave(None)) };
        self.tell(format!("{}. Leave again to give the picks up", error.on_one_line()));
        std::mem::replace(&mut self.seismic.is_warned, true).then_some(Request::Leave(None))
    }

    fn act_anywhere(&mut self, action: Action) -> Result<()> {
        match action {
            Action::Help => {
                self.overlay = Some(Overlay::Help(Help::new(&self.keymap, self.scope())))
            }
            Action::Palette => {
                // A plugin may have been rebuilt or installed since.
                self.jobs.list_operations();
                self.overlay = Some(Overlay::Palette(Picker::new("Run", self.palette_items())))
            }
            Action::Find => self.find(),
            Action::Back | Action::Undo if self.scope() == Scope::Picking => {
                self.act_on_picks(action)?
            }
            Action::Back if self.scope() == Scope::Outlining => {
                self.mapper.corners = None;
                self.staging.invalidate();
            }
            Action::Back if self.mode.is_some() => self.mode = None,
            Action::Back => self.focus = Focus::Wells,
            Action::NextPane => self.cycle_focus(1),
            Action::PreviousPane => self.cycle_focus(2),
            Action::ShowTracks => self.open(View::Tracks),
            Action::ShowCorrelation => self.open(View::Correlation),
            Action::ShowCrossplot => self.open(View::Crossplot),
            Action::ShowHistogram => self.open(View::Histogram),
            Action::ShowValues => self.open(View::Values),
            Action::ShowCoverage => self.open(View::Coverage),
            Action::ShowHeaders => {
                let volume = self.seismic.file().filter(|_| self.view == View::Seismic);
                self.open(View::Headers);
                self.inspected = volume;
            }
            Action::ShowResult => self.open(View::Result),
            Action::ShowSeismic => self.open(View::Seismic),
            Action::ShowMap => self.open(View::Map),
            Action::NextWell => self.select_well(self.library.selected() + 1),
            Action::PreviousWell => self.select_well(self.library.selected().saturating_sub(1)),
            Action::ClearSelection => {
                self.selection = Default::default();
                self.staging.invalidate();
            }
            Action::Undo | Action::Redo => self.step_through_history(action == Action::Undo)?,
            Action::Export => self.ask_for_export(),
            Action::SaveClass => self.save_class()?,
            Action::AddTop => self.ask_for_top(),
            Action::MoveTop => self.take_up_top()?,
            Action::RemoveTop => self.remove_top()?,
            Action::NextDepthAxis => self.next_depth_axis(),
            Action::GoToDepth => self.ask("Measured depth", Question::Depth, "", Vec::new()),
            Action::Flatten => self.ask_for_flattening(),
            Action::ChooseCurves => {
                self.ask_for_curve("Show or hide in every well", &Question::Correlated)
            }
            _ => return self.act_in_scope(action),
        }
        Ok(())
    }

    fn act_in_scope(&mut self, action: Action) -> Result<()> {
        use Action::{Bottom, Down, FitAll, PageDown, PageUp, Top, Up, ZoomIn, ZoomOut};
        match (self.scope(), action) {
            (Scope::Wells, _)
            | (Scope::Coverage, Action::Open | Action::Mark | Action::MarkAll) => {
                self.act_on_wells(action)
            }
            (Scope::Items, _) => self.act_on_items(action)?,
            (Scope::Polygon, _) => self.draw_polygon(action)?,
            (Scope::MovingTop, Action::Confirm) => {
                if let Some(Mode::MovingTop(place)) = self.mode {
                    self.put_top(place)?;
                }
                self.mode = None;
            }
            (Scope::Seismic | Scope::Picking, _) => self.act_on_seismic(action)?,
            (Scope::Map, Action::Mark) => self.library.toggle_mark(),
            (Scope::Map | Scope::Outlining, _) => self.act_on_map(action)?,
            (
                _,
                Action::NudgeFirstDown
                | Action::NudgeFirstUp
                | Action::NudgeSecondDown
                | Action::NudgeSecondUp,
            ) => self.nudge(action)?,
            (Scope::Result, Action::DrawPolygon) => self.start_class()?,
            (Scope::Result, _) => self.act_on_result(action),
            (_, Down | Up | PageDown | PageUp | Top | Bottom | ZoomIn | ZoomOut | FitAll)
            | (Scope::Table | Scope::Coverage, _) => self.navigate(action),
            (Scope::Tracks, _) => self.act_on_tracks(action)?,
            (Scope::Crossplot | Scope::Histogram, _) => self.act_on_chart(action)?,
            (Scope::Correlation | Scope::MovingTop, _) => {
                let active = self.staging.stage().map_or(0, |stage| stage.active);
                self.activate(if action == Action::Right {
                    active + 1
                } else {
                    active.saturating_sub(1)
                });
            }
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
            Choice::Well(place) => self.select_well(place),
            Choice::Item(section, place) => done = self.open_item(section, place),
            Choice::Operation(place) => self.open_form(place, Vec::new()),
            Choice::Flow(file) => done = self.start_flow(&file),
            Choice::Run(request, typed) => done = self.start(request, &typed),
            Choice::Colour(colour) => done = self.edit_line(|line| line.colour = Some(colour)),
            Choice::Style(style) => done = self.edit_line(|line| line.style = Some(style)),
            Choice::Shading(shading) => self.set_shading(shading),
            Choice::Answer(question, answer) => done = self.answer(question, answer),
        }
        self.tell_failure(done);
        None
    }

    fn answer(&mut self, question: Question, answer: String) -> Result<()> {
        match question {
            Question::AxisCurve(axis) => self.set_axis_curve(axis, answer),
            Question::AxisEnds(axis) => self.set_axis_ends(axis, answer)?,
            Question::Flatten => self.flatten_on(answer),
            Question::Correlated => self.toggle_correlated(answer)?,
            Question::TopName => self.add_top(&answer)?,
            Question::Export => self.export(answer.into())?,
            Question::Depth => {
                self.cursor = Some(
                    answer.parse::<Quantity>()?.value_in(&self.open_well()?.well.index().unit)?,
                );
                self.staging.invalidate();
            }
            Question::Seismic(question) => self.answer_for_seismic(question, &answer)?,
            Question::Map(question) => self.answer_for_map(question, &answer)?,
            _ => self.answer_for_tracks(question, answer)?,
        }
        Ok(())
    }

    /// The palette offers actions of other views too, and goes there first.
    fn enter_one_of(&mut self, scopes: &[Scope]) {
        match (scopes.contains(&self.scope()), scopes[0]) {
            (true, _) => {}
            (_, Scope::Wells) => self.focus = Focus::Wells,
            (_, Scope::Items) => self.focus = Focus::Items,
            _ if scopes.contains(&self.view.scope()) => self.focus = Focus::View,
            (_, first) => View::ALL
                .into_iter()
                .filter(|(view, _)| view.scope() == first)
                .take(1)
                .for_each(|(view, _)| self.open(view)),
        }
        self.ensure_stage();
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
        let mut bindings: Vec<_> =
            self.keymap.all().iter().filter(|bound| bound.action != Action::Palette).collect();
        bindings.retain(|bound| {
            !matches!(
                bound.scopes[0],
                Scope::Polygon | Scope::MovingTop | Scope::Picking | Scope::Outlining
            )
        });
        bindings.sort_by_key(|bound| !bound.applies_in(self.scope()));
        let actions = bindings.into_iter().map(|bound| {
            let keys: Vec<String> = bound.shown_keys().collect();
            Item::new(bound.label, &keys.join(" "), Choice::Action(bound.action, bound.scopes))
                .also_found_by([bound.hint])
        });
        operations.chain(super::flows::palette_items(&self.opened)).chain(actions).collect()
    }

    pub(super) fn open(&mut self, view: View) {
        (self.view, self.focus, self.mode, self.inspected) = (view, Focus::View, None, None);
        self.staging.invalidate();
    }

    pub(super) fn offer_choices(
        &mut self,
        title: &'static str,
        choices: impl IntoIterator<Item = (String, Choice)>,
    ) {
        let items = choices.into_iter().map(|(label, choice)| Item::new(&label, "", choice));
        self.overlay = Some(Overlay::Picker(Picker::new(title, items.collect())));
    }

    /// Asks for text, with some answers on offer.
    pub(super) fn ask(
        &mut self,
        title: &'static str,
        question: Question,
        start: &str,
        offered: Vec<String>,
    ) {
        self.overlay = Some(Overlay::Picker(Picker::prompt(title, question, start, offered)));
    }

    pub(super) fn ask_for_curve(&mut self, title: &'static str, question: &Question) {
        let Some(open) = self.library.current_open() else {
            return self.tell_failure(Err(Error::new("no well is open")));
        };
        let item = |curve: &sondeo_model::Curve| {
            Item::new(
                &curve.name,
                &format!("{}  {}", curve.unit, curve.description),
                Choice::Answer(question.clone(), curve.name.clone()),
            )
        };
        self.overlay = Some(Overlay::Picker(Picker::new(
            title,
            open.well.curves().iter().map(item).collect(),
        )));
    }
}

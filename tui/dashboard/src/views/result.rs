//! The report and plots of a step.

mod pane;
mod rerun;

use ratatui::Frame;
use ratatui::layout::Rect;
use sondeo_engine::Outcome;
use sondeo_model::{Curve, Error, Result};
use sondeo_plots::Prepared;

use self::pane::ResultPane;
use super::pen::Pen;
use super::stage::{Click, Cursors, Plot, Stage};
use super::{Follows, Tab, View};
use crate::context::{Context, News, Subject};
use crate::jobs::{Ended, Finished, is_same_run};
use crate::keys::{Action, Scope};

#[derive(Default)]
pub(super) struct ResultView {
    /// The page's plot. It outlasts changes elsewhere, and so does the user's position in it.
    stage: Stage,
    /// `None` stands for the last step's.
    pane: Option<ResultPane>,
    /// The index among the steps of the one that is shown; `None` for the last.
    step: Option<usize>,
    pen: Option<Pen>,
}

impl ResultView {
    fn set_pane(&mut self, pane: Option<ResultPane>, step: Option<usize>) {
        *self = Self { pane, step, ..Self::default() };
    }

    fn outcome(&self) -> Option<&Outcome> {
        self.pane.as_ref()?.only_outcome()
    }

    /// The page's plot or, for the report, its text: which is what an export of it shows.
    fn build(&self, cx: &Context) -> Result<Plot> {
        let pane = self.pane.as_ref().ok_or_else(|| {
            let key = cx.keymap.key_of(Action::Palette);
            Error::new(format!("Nothing has been run yet: press {key}"))
        })?;
        if let Some(plot) = pane.plot()? {
            return Plot::of(&plot.title, &plot.figure, cx);
        }
        let lines = pane.report(&cx.theme).iter().map(ToString::to_string).collect();
        Plot::table(pane.title(), vec![Curve::text("Report", "", lines)], cx)
    }

    /// Round again from either end.
    fn turn_step(&mut self, forward: bool, cx: &mut Context) {
        let count = cx.steps().count();
        if let Some(last) = count.checked_sub(1) {
            cx.show(Subject::Step(
                (self.step.unwrap_or(last) + if forward { 1 } else { last }) % count,
            ));
        }
    }

    /// Puts a rerun's result in place of the one that it replaces, at the same page.
    fn follow_rerun(&mut self, outcome: &Outcome, cx: &mut Context) {
        let is_it = |ended: &mut Ended| {
            ended.finished.only_outcome().is_some_and(|other| is_same_run(other, outcome))
        };
        if let Some((ended, old)) = cx.jobs.unseen.pop_if(is_it).zip(self.pane.as_ref()) {
            self.set_pane(Some(ResultPane::new(ended, cx).at_page_of(old)), None);
        }
    }
}

impl View for ResultView {
    fn tab(&self) -> Tab {
        Tab::new("result", Action::ShowResult, Scope::Result).following(Follows::Step)
    }

    fn stage(&self) -> &Stage {
        &self.stage
    }

    fn prepare(&mut self, cx: &mut Context) {
        if self.stage.plot().is_err() {
            self.pane =
                self.pane.take().or_else(|| pane_of(cx.steps().count().checked_sub(1)?, cx));
            self.stage.set(self.build(cx));
        }
    }

    fn act(&mut self, action: Action, cx: &mut Context) -> Result<()> {
        match (action, &mut self.pen, &mut self.pane) {
            (Action::Back, ..) => self.leave(),
            (_, Some(pen), _) => {
                if let Some(corners) = pen.act(action, &self.stage, cx)? {
                    rerun::classify(self.outcome(), &corners, cx)?;
                    self.pen = None;
                }
            }
            (Action::DrawPolygon, ..) => {
                rerun::polygon_parameter(self.outcome(), cx)?;
                if !matches!(self.stage.prepared(), Some(Prepared::Scatter(_))) {
                    return Err(Error::new("turn to the crossplot first"));
                }
                self.pen = Some(Pen::new());
            }
            (Action::NudgeFirstDown, ..) => rerun::nudge(self.outcome(), 0, -1.0, cx)?,
            (Action::NudgeFirstUp, ..) => rerun::nudge(self.outcome(), 0, 1.0, cx)?,
            (Action::NudgeSecondDown, ..) => rerun::nudge(self.outcome(), 1, -1.0, cx)?,
            (Action::NudgeSecondUp, ..) => rerun::nudge(self.outcome(), 1, 1.0, cx)?,
            (Action::NextResult | Action::PreviousResult, ..) => {
                self.turn_step(action == Action::NextResult, cx)
            }
            (Action::Left | Action::Right, _, Some(pane)) => {
                pane.turn(action == Action::Right);
                self.stage = Stage::default();
                cx.invalidate();
            }
            (_, _, Some(pane)) if pane.is_at_report() => pane.scroll(action),
            _ => self.stage.navigate(action, cx),
        }
        Ok(())
    }

    fn click(&mut self, click: Click, cx: &mut Context) {
        match &mut self.pen {
            Some(pen) => pen.click(click, &self.stage),
            None => drop(self.stage.click(click, cx)),
        }
    }

    fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, cx: &mut Context) {
        let left = self.pane.as_ref().map_or(Some(area), |pane| pane.draw(frame, area, &cx.theme));
        let Some(area) = left else { return };
        let mut cursors = Cursors::default();
        self.pen.iter().for_each(|pen| pen.mark(&mut cursors.marks, &self.stage));
        self.stage.draw(frame, area, &cursors, cx);
    }

    fn title(&self) -> Option<String> {
        self.pane.as_ref().map(ResultPane::title)
    }

    fn mode(&self) -> Option<Scope> {
        self.pen.as_ref().map(|_| Scope::Polygon)
    }

    fn enter(&mut self, cx: &mut Context) {
        if let Some(ended) = cx.jobs.unseen.pop() {
            self.set_pane(Some(ResultPane::new(ended, cx)), None);
        }
    }

    fn leave(&mut self) {
        self.pen = None;
    }

    fn show(&mut self, subject: &Subject, cx: &mut Context) -> Option<Result<()>> {
        match *subject {
            Subject::Step(index) => self.set_pane(pane_of(index, cx), Some(index)),
            Subject::NewestResult => self.enter(cx),
            _ => return None,
        }
        Some(Ok(()))
    }

    fn hear(&mut self, news: &News, cx: &mut Context) -> Result<()> {
        match news {
            News::Undone => self.set_pane(None, None),
            News::StepRecorded { outcome, replaced: Some(replaced) }
                if self.outcome().is_some_and(|shown| is_same_run(shown, replaced)) =>
            {
                self.follow_rerun(outcome, cx)
            }
            _ => {}
        }
        Ok(())
    }
}

/// The result of a step, by its index.
fn pane_of(step: usize, cx: &Context) -> Option<ResultPane> {
    let (request, runs) = cx.steps().nth(step)?;
    let finished = Finished { runs: runs.to_vec(), ..Finished::default() };
    Some(ResultPane::new(Ended { name: request.operation.clone(), finished }, cx))
}

//! The project's steps: following them, undoing them, and looking at their results.

use sondeo_engine::{Change, Contents, Options, open};
use sondeo_model::{Error, Result};

use super::tables::text_figure;
use super::{Dashboard, View};
use crate::child::Finished;
use crate::keys::Action;
use crate::panes::ResultPane;
use crate::stage::Stage;
use crate::tops::ProjectTops;

impl Dashboard {
    /// Brings wells and tops to the state that the project records, whoever recorded it.
    pub(super) fn read_history(&mut self) -> Result<()> {
        (self.history, self.shown_place) = (self.project.history()?, None);
        let runs = self.history.iter().flat_map(|change| {
            if let Change::Step { runs, .. } = change { &runs[..] } else { &[] }
        });
        self.library.follow(runs.flat_map(|run| &run.outcome.wells));
        self.staging.invalidate();
        self.follow_picks()?;
        self.follow_polygons()?;
        let newest = self.history.iter().rev().find_map(|change| {
            if let Change::Tops { file, .. } = change { Some(file) } else { None }
        });
        self.library.project_tops = match newest {
            None => None,
            Some(file) => {
                let as_tops = Options::parse(&[("as".to_owned(), "tops".to_owned())])?;
                let tops =
                    if let Contents::Table(_, table) = open(file, &as_tops, &self.aliases)?.value {
                        ProjectTops::from_table(&table)
                    } else {
                        None
                    };
                Some((
                    file.clone(),
                    tops.ok_or_else(|| {
                        Error::new("these are not the project's tops").in_file(file)
                    })?,
                ))
            }
        };
        Ok(())
    }

    pub(super) fn step_through_history(&mut self, back: bool) -> Result<()> {
        // A running job has started from a result that undoing might take out of the flow.
        if !self.jobs.running().is_empty() {
            return Err(Error::new("a job is running").remedy("wait for it, or cancel it"));
        }
        let (change, done) =
            if back { (self.project.undo()?, "Undone") } else { (self.project.redo()?, "Redone") };
        let change = change.ok_or_else(|| {
            Error::new(if back { "There is nothing to undo" } else { "There is nothing to redo" })
        })?;
        self.tell(format!("{done}: {}", change.description()));
        self.result = None;
        if self.view == View::Result {
            self.view = View::Tracks;
        }
        self.read_history()
    }

    fn result_of_step(&self, place: Option<usize>) -> Option<ResultPane> {
        let mut steps = self.history.iter().filter_map(|change| {
            if let Change::Step { request, runs } = change { Some((request, runs)) } else { None }
        });
        let (request, runs) =
            if let Some(place) = place { steps.nth(place) } else { steps.next_back() }?;
        Some(self.result_pane(
            &request.operation,
            Finished { runs: runs.clone(), ..Finished::default() },
        ))
    }

    pub(super) fn result_pane(&self, name: &str, finished: Finished) -> ResultPane {
        ResultPane::new(
            name.to_owned(),
            self.operation(name).cloned().unwrap_or_default(),
            finished,
        )
    }

    pub(super) fn open_step(&mut self, place: usize) {
        (self.result, self.shown_place) = (self.result_of_step(Some(place)), Some(place));
        self.open(View::Result);
    }

    /// Round again from either end.
    fn turn_step(&mut self, forward: bool) {
        let steps = self.history.iter().filter(|own| matches!(own, Change::Step { .. })).count();
        if let Some(last) = steps.checked_sub(1) {
            let shown = self.shown_place.unwrap_or(last);
            self.open_step((shown + if forward { 1 } else { last }) % steps);
        }
    }

    /// The page's plot or, for the report, its text: which is what an export of it shows.
    pub(super) fn result_stage(&mut self) -> Result<Stage> {
        self.result = self.result.take().or_else(|| self.result_of_step(None));
        let nothing = || {
            Error::new(format!(
                "Nothing has been run yet: press {}",
                self.keymap.key_of(Action::Palette)
            ))
        };
        let result = self.result.as_ref().ok_or_else(nothing)?;
        match result.plot()? {
            Some(plot) => self.stage_of(&plot.title, &plot.figure),
            None => self.stage_of(
                result.title(),
                &text_figure(
                    "Report",
                    result.report(&self.theme).iter().map(ToString::to_string).collect(),
                ),
            ),
        }
    }

    pub(super) fn act_on_result(&mut self, action: Action) {
        if matches!(action, Action::NextResult | Action::PreviousResult) {
            return self.turn_step(action == Action::NextResult);
        }
        let Some(result) = &mut self.result else { return };
        match action {
            Action::Left | Action::Right => {
                result.turn(action == Action::Right);
                self.staging.current = None;
            }
            _ if result.is_at_report() => result.scroll(action),
            _ => self.navigate(action),
        }
    }
}

//! What happens when a job ends. Its step is recorded at once, but nothing changes under a user
//! who is in the middle of something, and its result opens only for a user who is waiting for it.

use std::path::PathBuf;

use sondeo_engine::{Change, Outcome, Run};
use sondeo_model::Result;
use sondeo_sdk::Operation;

use super::{Dashboard, forms, overtaking};
use crate::context::{Context, News, Subject};
use crate::jobs::{Ended, Finished, Job, Purpose, is_same_run};
use crate::keys::Action;
use crate::library::ReadWell;
use crate::overlays::Overlay;
use crate::paths::typed;
use crate::views::Follows;

/// Something from a job, or from outside, that would change what is shown.
pub(super) enum Arrival {
    /// Changes to the history, and what the views are to hear of them.
    Steps(Option<News>),
    /// A well's file that a job has added to.
    File(PathBuf, Result<Vec<ReadWell>>),
    /// Tops, surveys or heads that the user has changed.
    Tables(Vec<PathBuf>),
}

impl Dashboard {
    /// Whether the user is drawing, picking or answering a prompt, on the strength of what is shown.
    pub(super) fn is_user_busy(&self) -> bool {
        self.view().mode().is_some() || matches!(self.overlay, Some(Overlay::Picker(_)))
    }

    pub(super) fn finish(&mut self, number: usize, mut finished: Finished) {
        let is_busy = self.is_user_busy();
        let cx = &mut self.cx;
        let Some(job) = cx.jobs.take(number) else { return };
        // The catalogue has told of these already.
        finished.warnings.retain(|warning| !cx.catalogue.problems.contains(warning));
        let (ended, news) = match job.purpose {
            Purpose::Flow(_) => (record_flow(&job, finished, cx), None),
            _ => match record_step(&job, finished, cx) {
                Some(recorded) => recorded,
                None => return,
            },
        };
        cx.jobs.forget_successes();
        cx.jobs.unseen.push(ended);
        self.arrivals.push_back(Arrival::Steps(news));
        if job.is_awaited && !is_busy {
            self.show(&Subject::NewestResult);
        }
    }

    pub(super) fn receive_file(&mut self, path: PathBuf, read: Result<Vec<ReadWell>>) {
        match self.cx.library.is_showing_older(&path) {
            true => self.arrivals.push_back(Arrival::File(path, read)),
            false => self.take_in(Arrival::File(path, read)),
        }
    }

    pub(super) fn take_in(&mut self, arrival: Arrival) {
        let shows_all = self.view().tab().follows == Follows::AllWells;
        let cx = &mut self.cx;
        match arrival {
            Arrival::File(path, read) => {
                if cx.library.receive(&path, read) || shows_all {
                    cx.invalidate();
                }
            }
            Arrival::Tables(files) => {
                let files: Vec<String> = files.iter().map(typed).collect();
                cx.tell_news(format!("{} changed and was read again", files.join(" and ")));
                cx.library.read_again();
            }
            Arrival::Steps(news) => {
                let read = cx.read_history();
                cx.tell_failure(read);
                news.into_iter().for_each(|news| cx.announce(news));
                // Run on a well's older version, the form would lose what the job has added.
                if let Some(Overlay::Form(form)) = &mut self.overlay {
                    form.retarget(forms::targets(form.operation(), &cx.library));
                }
                self.offer_tops();
            }
        }
    }
}

/// Adds a job's runs to the history. A rerun takes its step's place, if that is still our last.
/// It is `None` where the job has been started again instead.
fn record_step(
    job: &Job,
    mut finished: Finished,
    cx: &mut Context,
) -> Option<(Ended, Option<News>)> {
    let (name, mut news) = (job.request.operation.clone(), None);
    let operation = cx.catalogue.get(&name).cloned();
    if let Some((operation, first)) = operation.zip(finished.runs.first()) {
        let outcome = Box::new(first.outcome.clone());
        match record_runs(job, &operation, &mut finished, cx) {
            Ok(false) => return None,
            Ok(true) => {
                let replaced = job.replaced().cloned().map(Box::new);
                news = Some(News::StepRecorded { outcome, replaced });
            }
            Err(error) => finished.errors.push(error),
        }
    } else {
        let _ = std::fs::remove_dir_all(&job.folder);
    }
    Some((Ended { name, finished }, news))
}

/// Whether they were recorded.
fn record_runs(
    job: &Job,
    operation: &Operation,
    finished: &mut Finished,
    cx: &mut Context,
) -> Result<bool> {
    if let Some(Err(error)) = job.replaced().map(|replaced| undo_if_last(replaced, cx)) {
        finished.warnings.push(format!("this result is added as a new step: {}", error.cause()));
    }
    let mut turn = cx.project.take_turn()?;
    let overtaken = overtaking::overtaken(job, &finished.runs, &turn.history());
    if !overtaken.is_empty() {
        drop(turn);
        if overtaking::run_again(job, &overtaken, cx).unwrap_or(false) {
            return Ok(false);
        }
        finished.warnings.extend(overtaken.iter().map(|(_, (newest, _))| {
            format!(
                "another dashboard changed the well meanwhile; this result lacks the curves that it added to {}",
                typed(newest)
            )
        }));
        turn = cx.project.take_turn()?;
    }
    turn.record_step(&job.request, operation, &finished.runs).map(|()| true)
}

fn undo_if_last(outcome: &Outcome, cx: &Context) -> Result<()> {
    let is_it = |runs: &[Run]| matches!(runs, [run] if is_same_run(&run.outcome, outcome));
    match cx.project.next_to_undo()? {
        Some(Change::Step { runs, .. }) if is_it(&runs) => cx.project.undo().map(drop),
        _ => Ok(()),
    }
}

/// Each step that ran becomes one of the project's. The result is the last one's, or else the errors.
fn record_flow(job: &Job, finished: Finished, cx: &mut Context) -> Ended {
    let Finished { runs, steps, warnings, mut errors } = finished;
    let (runs, mut recorded): (Vec<_>, _) = (steps.into_iter().zip(runs).collect(), Vec::new());
    for step in runs.chunk_by(|a, b| a.0.number == b.0.number) {
        let request = &step[0].0.request;
        let runs: Vec<Run> = step.iter().map(|(_, run)| run.clone()).collect();
        let Some(operation) = cx.catalogue.get(&request.operation) else { continue };
        match cx.project.record_step(request, operation, &runs) {
            Ok(()) => recorded.push((request.operation.clone(), runs)),
            Err(error) => errors.push(error),
        }
    }
    let (flow, count) = (&job.request.operation, recorded.len());
    let last = recorded.pop().filter(|_| errors.is_empty());
    if last.is_some() {
        let [back, on] =
            [Action::PreviousResult, Action::NextResult].map(|key| cx.keymap.key_of(key));
        cx.tell(format!("{flow} ran {count} steps; {back} and {on} go through their results"));
    }
    let (name, runs) = last.unwrap_or((flow.clone(), Vec::new()));
    Ended { name, finished: Finished { runs, steps: Vec::new(), warnings, errors } }
}

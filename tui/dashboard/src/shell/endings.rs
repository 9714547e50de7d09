//! What happens when a job ends. Its step is recorded at once, but nothing changes under a user
//! who is in the middle of something, and its result opens only for a user who is waiting for it.

use std::path::PathBuf;

use sondeo_engine::{Change, Outcome, Run};
use sondeo_model::Result;

use super::{Dashboard, forms};
use crate::context::{Context, News, Subject};
use crate::jobs::{Ended, Finished, Job, Purpose, is_same_run};
use crate::keys::Action;
use crate::library::ReadWell;
use crate::overlays::Overlay;
use crate::views::Follows;

/// Something from a job that would change what is shown.
pub(super) enum Arrival {
    /// New steps in the history, and what the views are to hear of them.
    Steps(Option<News>),
    /// A well's file that a job has added to.
    File(PathBuf, Result<Vec<ReadWell>>),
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
            _ => record_step(&job, finished, cx),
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
            Arrival::Steps(news) => {
                let read = cx.read_history();
                cx.tell_failure(read);
                news.into_iter().for_each(|news| cx.announce(news));
                // Run on a well's older version, the form would lose what the job has added.
                if let Some(Overlay::Form(form)) = &mut self.overlay {
                    form.retarget(forms::targets(form.operation(), &cx.library));
                }
            }
        }
    }
}

/// Adds a job's runs to the history. A rerun takes its step's place, if that is still the last.
fn record_step(job: &Job, mut finished: Finished, cx: &Context) -> (Ended, Option<News>) {
    let (name, mut news) = (job.request.operation.clone(), None);
    if let Some((operation, first)) = cx.catalogue.get(&name).zip(finished.runs.first()) {
        let recorded = (job.replaced().map_or(Ok(()), |replaced| undo_if_last(replaced, cx)))
            .and_then(|()| cx.project.record_step(&job.request, operation, &finished.runs));
        news = recorded.is_ok().then(|| News::StepRecorded {
            outcome: Box::new(first.outcome.clone()),
            replaced: job.replaced().cloned().map(Box::new),
        });
        finished.errors.extend(recorded.err());
    } else {
        let _ = std::fs::remove_dir_all(&job.folder);
    }
    (Ended { name, finished }, news)
}

fn undo_if_last(outcome: &Outcome, cx: &Context) -> Result<()> {
    let is_it = |runs: &[Run]| matches!(runs, [run] if is_same_run(&run.outcome, outcome));
    match cx.project.history()?.last() {
        Some(Change::Step { runs, .. }) if is_it(runs) => cx.project.undo().map(drop),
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

//! A job's child process, and what it leaves.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Child, ExitStatus};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use serde::Deserialize;
use sondeo_engine::{Outcome, Request, Run};
use sondeo_model::{Error, ErrorKind};

use super::channel::{self, Report};

/// Progress that comes faster than this is not worth a frame.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// All that a job left.
#[derive(Default)]
pub(crate) struct Finished {
    pub(crate) runs: Vec<Run>,
    /// Of a flow: the step of each run.
    pub(crate) steps: Vec<FlowStep>,
    /// Those that belong to no run.
    pub(crate) warnings: Vec<String>,
    pub(crate) errors: Vec<Error>,
}

#[derive(Deserialize)]
pub(crate) struct FlowStep {
    pub(crate) number: usize,
    #[serde(flatten)]
    pub(crate) request: Request,
}

impl Finished {
    /// The outcome of the run, if there was just one.
    pub(crate) fn only_outcome(&self) -> Option<&Outcome> {
        self.runs.first().filter(|_| self.runs.len() == 1).map(|run| &run.outcome)
    }

    /// Whether the job was stopped from outside, as by a signal.
    pub(crate) fn was_cancelled(&self) -> bool {
        self.errors.iter().any(|error| error.kind() == ErrorKind::Cancelled)
    }

    /// Reads reports to their end. `progress` gets the fraction done and the stages since its last call.
    fn gather(reports: impl Iterator<Item = Report>, progress: impl Fn(f64, Vec<String>)) -> Self {
        let (mut finished, mut last_shown, mut stages) = (Self::default(), None, Vec::new());
        for report in reports {
            match report {
                Report::Progress(fraction, stage) => {
                    stages.push(stage);
                    if last_shown.is_none_or(|at: Instant| at.elapsed() >= PROGRESS_INTERVAL) {
                        last_shown = Some(Instant::now());
                        progress(fraction, std::mem::take(&mut stages));
                    }
                }
                Report::Warning(warning) => finished.warnings.push(warning),
                Report::Error(kind, text) => finished.errors.push(Error::new(text).with_kind(kind)),
                Report::Output(line) => {
                    if let Err(error) = finished.add_run(&line) {
                        finished
                            .errors
                            .push(Error::new(format!("a result is unreadable: {error}")));
                    }
                }
            }
        }
        finished
    }

    fn add_run(&mut self, line: &str) -> serde_json::Result<()> {
        #[derive(Deserialize)]
        struct OfFlow {
            step: Option<FlowStep>,
        }
        let (run, OfFlow { step }): (Run, _) =
            (serde_json::from_str(line)?, serde_json::from_str(line)?);
        self.warnings.retain(|warning| !run.outcome.warnings.contains(warning));
        self.runs.push(run);
        self.steps.extend(step);
        Ok(())
    }

    /// Explains an end that the child could not report itself.
    fn note_status(&mut self, status: ExitStatus) {
        let unexplained = !status.success() && self.errors.is_empty();
        let how = crash(status).or(unexplained.then(|| format!("ended early ({status})")));
        let fault = |how| Error::new(format!("the job {how}")).with_kind(ErrorKind::PluginFault);
        let fault = how.filter(|_| !self.was_cancelled()).map(fault);
        self.errors.extend(fault);
    }
}

/// A job in its own process.
pub(super) struct Process(Arc<Mutex<Child>>);

impl Process {
    /// Starts `sondeo`, or fails as the system does. The callbacks run on another thread.
    pub(super) fn start(
        program: &Path,
        arguments: &[OsString],
        progress: impl Fn(f64, Vec<String>) + Send + 'static,
        on_end: impl FnOnce(Finished) + Send + 'static,
    ) -> std::io::Result<Self> {
        let (child, reports) = channel::spawn(program, arguments)?;
        let child = Arc::new(Mutex::new(child));
        let watched = Arc::clone(&child);
        std::thread::spawn(move || {
            let mut finished = Finished::gather(reports, progress);
            let status = watched.lock().unwrap_or_else(PoisonError::into_inner).wait();
            status.into_iter().for_each(|status| finished.note_status(status));
            on_end(finished);
        });
        Ok(Self(child))
    }

    /// Ends the job at once.
    pub(super) fn kill(&self) {
        let mut child = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let _ = child.kill().and_then(|()| child.wait());
    }
}

/// How a process ended, unless by one of Sondeo's exit statuses.
pub(super) fn crash(status: ExitStatus) -> Option<String> {
    (!matches!(status.code(), Some(0..=2)))
        .then(|| format!("crashed ({status}); this is likely a fault in a plugin"))
}

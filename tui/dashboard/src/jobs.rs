//! The jobs that are running, each in a child `sondeo`, and those whose results wait to be seen.

mod catalogue;
pub(crate) mod channel;
mod process;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use sondeo_engine::{Outcome, Request};
use sondeo_model::{Error, Result};

pub(crate) use self::catalogue::Catalogue;
pub(crate) use self::process::Finished;
use self::process::Process;
use crate::events::Event;
use crate::library::Source;
use crate::paths::is_same_file;

pub(crate) enum Purpose {
    /// The wells that it runs on, each as the user's file and the version that it starts from.
    Step(Vec<(Source, Source)>),
    /// The file of the flow.
    Flow(PathBuf),
    /// What the step gave that this job is to replace.
    Rerun(Box<Outcome>),
}

pub(crate) struct Job {
    number: usize,
    /// Of a flow, it has only a name.
    pub(crate) request: Request,
    pub(crate) purpose: Purpose,
    /// The step's folder, which holds nothing else.
    pub(crate) folder: PathBuf,
    /// Whether the user has done nothing since starting it.
    pub(crate) is_awaited: bool,
    /// How much is done, from 0 to 1.
    pub(crate) fraction: f64,
    pub(crate) stage: String,
    /// The name in the latest stage of the form `NAME=NUMBER`, and its numbers so far.
    pub(crate) series: (String, Vec<f64>),
    process: Process,
}

impl Job {
    /// What the step gave that it is to replace, if it is a rerun.
    pub(crate) fn replaced(&self) -> Option<&Outcome> {
        if let Purpose::Rerun(outcome) = &self.purpose { Some(outcome) } else { None }
    }
}

/// A job that has ended.
pub(crate) struct Ended {
    /// Its operation or flow.
    pub(crate) name: String,
    pub(crate) finished: Finished,
}

impl Ended {
    /// How it ended, as in `tie.well failed`.
    pub(crate) fn headline(&self) -> String {
        let how = match &self.finished {
            finished if finished.was_cancelled() => "was cancelled",
            finished if finished.runs.is_empty() => "failed",
            finished if finished.errors.is_empty() => "is done",
            _ => "failed in part",
        };
        format!("{} {how}", self.name)
    }
}

pub(crate) struct Jobs {
    program: PathBuf,
    events: Sender<Event>,
    running: Vec<Job>,
    started: usize,
    /// Those that the user has not looked at, the newest last.
    pub(crate) unseen: Vec<Ended>,
}

impl Jobs {
    pub(crate) fn new(program: PathBuf, events: Sender<Event>) -> Self {
        Self { program, events, running: Vec::new(), started: 0, unseen: Vec::new() }
    }

    /// The catalogue arrives as an event.
    pub(crate) fn list_operations(&self) {
        let (program, events) = (self.program.clone(), self.events.clone());
        std::thread::spawn(move || {
            events.send(Event::PluginsListed(Catalogue::list(&program))).ok()
        });
    }

    pub(crate) fn running(&self) -> &[Job] {
        &self.running
    }

    /// Fails while any job runs.
    pub(crate) fn require_none(&self) -> Result<()> {
        match self.running.is_empty() {
            true => Ok(()),
            false => Err(Error::new("a job is running").remedy("wait for it, or cancel it")),
        }
    }

    /// Fails if a running job is in the way, and names it.
    pub(crate) fn require_no(
        &self,
        subject: &str,
        is_in_the_way: impl Fn(&Job) -> bool,
    ) -> Result<()> {
        let Some(job) = self.running.iter().find(|job| is_in_the_way(job)) else { return Ok(()) };
        Err(Error::new(format!("{} is still working on {subject}", job.request.operation))
            .remedy("wait for it, or cancel it"))
    }

    /// Starts a job whose plots go in `folder`. Fails if the program cannot be run.
    pub(crate) fn start(
        &mut self,
        request: Request,
        purpose: Purpose,
        folder: PathBuf,
    ) -> Result<()> {
        let mut arguments = match &purpose {
            Purpose::Flow(file) => vec!["flow".into(), Path::new(".").join(file).into()],
            _ => request.arguments(),
        };
        arguments.extend(["--json", "--progress", "json", "--plot-data"].map(OsString::from));
        arguments.push(folder.join("plots").into());
        self.started += 1;
        let (number, on_progress, on_end) =
            (self.started, self.events.clone(), self.events.clone());
        let process = Process::start(
            &self.program,
            &arguments,
            move |fraction, stages| {
                drop(on_progress.send(Event::JobProgress(number, fraction, stages)))
            },
            move |finished| drop(on_end.send(Event::JobFinished(number, finished))),
        );
        let process = process.map_err(|error| {
            Error::new(format!("the job cannot start: {error}")).in_file(&self.program)
        })?;
        self.running.push(Job {
            number,
            request,
            purpose,
            folder,
            is_awaited: true,
            fraction: 0.0,
            stage: String::new(),
            series: Default::default(),
            process,
        });
        Ok(())
    }

    /// The user has turned to something else, which no result may now interrupt.
    pub(crate) fn stop_awaiting(&mut self) {
        self.running.iter_mut().for_each(|job| job.is_awaited = false);
    }

    pub(crate) fn note_progress(&mut self, number: usize, fraction: f64, stages: Vec<String>) {
        let Some(job) = self.running.iter_mut().find(|job| job.number == number) else { return };
        for stage in stages {
            if let Some((name, Ok(value))) =
                stage.rsplit_once('=').map(|(name, value)| (name, value.parse()))
                && stage != job.stage
            {
                if job.series.0 != name {
                    job.series = (name.to_owned(), Vec::new());
                }
                job.series.1.push(value);
            }
            (job.fraction, job.stage) = (fraction, stage);
        }
    }

    /// Takes a job that has ended off the list; `None` where it was cancelled.
    pub(crate) fn take(&mut self, number: usize) -> Option<Job> {
        Some(self.running.remove(self.running.iter().position(|job| job.number == number)?))
    }

    /// Ends the newest job of those meant, removes what it wrote, and returns its operation.
    pub(crate) fn cancel(&mut self, is_meant: impl Fn(&Job) -> bool) -> Option<String> {
        let job = self.running.remove(self.running.iter().rposition(is_meant)?);
        job.process.kill();
        let _ = std::fs::remove_dir_all(&job.folder);
        Some(job.request.operation)
    }

    /// Forgets the unseen jobs that went well. The history keeps those, but no failure.
    pub(crate) fn forget_successes(&mut self) {
        self.unseen.retain(|ended| !ended.finished.errors.is_empty());
    }
}

impl Drop for Jobs {
    fn drop(&mut self) {
        while self.cancel(|_| true).is_some() {}
    }
}

/// Whether two outcomes are of one run, however their paths are spelt.
pub(crate) fn is_same_run(first: &Outcome, second: &Outcome) -> bool {
    let are_same = |first: &[String], second: &[String]| {
        first.len() == second.len() && first.iter().zip(second).all(|(a, b)| is_same_file(a, b))
    };
    first.operation == second.operation
        && are_same(&first.outputs, &second.outputs)
        && are_same(&first.inputs, &second.inputs)
}

/// Whether a request names a file that a run wrote, or the folder of one.
pub(crate) fn reads_from(request: &Request, earlier: &Outcome) -> bool {
    let written = || earlier.outputs.iter().flat_map(|file| Path::new(file).ancestors().take(2));
    request.mentioned_paths().iter().any(|path| written().any(|file| is_same_file(file, path)))
}

//! The jobs that are running.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use sondeo_engine::Request;
use sondeo_model::{Error, Result};

use crate::child::Process;
use crate::events::Event;

pub(crate) struct Job {
    number: usize,
    /// Of a flow, it has only a name.
    pub(crate) request: Request,
    pub(crate) is_flow: bool,
    /// The step's own folder, which holds nothing else.
    pub(crate) folder: PathBuf,
    pub(crate) fraction: f64,
    pub(crate) stage: String,
    /// The name in the latest stage of the form `NAME=NUMBER`, and its numbers so far.
    pub(crate) trace: (String, Vec<f64>),
    process: Process,
}

pub(crate) struct Jobs {
    program: PathBuf,
    events: Sender<Event>,
    running: Vec<Job>,
    started: usize,
}

impl Jobs {
    pub(crate) fn new(program: PathBuf, events: Sender<Event>) -> Self {
        Self { program, events, running: Vec::new(), started: 0 }
    }

    /// They arrive as an event.
    pub(crate) fn list_operations(&self) {
        let (program, events) = (self.program.clone(), self.events.clone());
        std::thread::spawn(move || {
            events.send(Event::PluginsListed(crate::child::list_operations(&program))).ok()
        });
    }

    pub(crate) fn running(&self) -> &[Job] {
        &self.running
    }

    pub(crate) fn start(&mut self, request: Request, folder: PathBuf) -> Result<()> {
        self.spawn(&request.arguments(), request, false, folder)
    }

    /// Its results go where the flow says, and its plots in the folder.
    pub(crate) fn start_flow(&mut self, name: &str, file: &Path, folder: PathBuf) -> Result<()> {
        let file = Path::new(".").join(file);
        self.spawn(&["flow".into(), file.into()], Request::new(name), true, folder)
    }

    fn spawn(
        &mut self,
        arguments: &[OsString],
        request: Request,
        is_flow: bool,
        folder: PathBuf,
    ) -> Result<()> {
        self.started += 1;
        let (number, on_progress, on_end) =
            (self.started, self.events.clone(), self.events.clone());
        let process = Process::start(
            &self.program,
            arguments,
            &folder.join("plots"),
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
            is_flow,
            folder,
            fraction: 0.0,
            stage: String::new(),
            trace: Default::default(),
            process,
        });
        Ok(())
    }

    pub(crate) fn note_progress(&mut self, number: usize, fraction: f64, stage: String) {
        if let Some(job) = self.running.iter_mut().find(|job| job.number == number) {
            if let Some((name, Ok(value))) =
                stage.rsplit_once('=').map(|(name, value)| (name, value.parse()))
                && stage != job.stage
            {
                if job.trace.0 != name {
                    job.trace = (name.to_owned(), Vec::new());
                }
                job.trace.1.push(value);
            }
            (job.fraction, job.stage) = (fraction, stage);
        }
    }

    /// Takes a job that has ended off the list; `None` where it was cancelled.
    pub(crate) fn take(&mut self, number: usize) -> Option<Job> {
        Some(self.running.remove(self.running.iter().position(|job| job.number == number)?))
    }

    /// Ends the newest job, removes what it wrote, and returns its operation.
    pub(crate) fn cancel_newest(&mut self) -> Option<String> {
        let job = self.running.pop()?;
        job.process.kill();
        let _ = std::fs::remove_dir_all(&job.folder);
        Some(job.request.operation)
    }
}

impl Drop for Jobs {
    fn drop(&mut self) {
        while self.cancel_newest().is_some() {}
    }
}

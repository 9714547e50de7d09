//! The child `sondeo` processes that list and run operations, and what they print.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use serde::Deserialize;
use sondeo_engine::{Request, Run};
use sondeo_sdk::Operation;

/// Progress that comes faster than this is not worth a frame.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
/// A plugin may print without end; the first lines say what went wrong.
const MOST_MESSAGE_LINES: usize = 2000;

/// The operations on offer, by their full names.
#[derive(Default, PartialEq)]
pub(crate) struct Catalogue {
    pub(crate) operations: Vec<(String, Operation)>,
    pub(crate) problems: Vec<String>,
}

/// All that a job left.
#[derive(Default)]
pub(crate) struct Finished {
    pub(crate) runs: Vec<Run>,
    /// Of a flow: the step of each run.
    pub(crate) steps: Vec<FlowStep>,
    pub(crate) errors: Vec<String>,
}

#[derive(Deserialize)]
pub(crate) struct FlowStep {
    pub(crate) number: usize,
    #[serde(flatten)]
    pub(crate) request: Request,
}

pub(crate) fn list_operations(program: &Path) -> Catalogue {
    #[derive(Deserialize)]
    struct Listing {
        name: String,
        operations: Vec<Operation>,
    }
    let output =
        match Command::new(program).args(["plugins", "--json"]).stdin(Stdio::null()).output() {
            Ok(output) => output,
            Err(error) => {
                return Catalogue {
                    problems: vec![format!("the plugins cannot be listed: {error}")],
                    ..Catalogue::default()
                };
            }
        };
    let listings =
        lines(&output.stdout[..]).filter_map(|line| serde_json::from_str::<Listing>(&line).ok());
    let named = |Listing { name, operations }| {
        operations
            .into_iter()
            .map(move |operation| (format!("{name}.{}", operation.name), operation))
    };
    let mut problems: Vec<String> = lines(&output.stderr[..])
        .map(|line| line.trim_start_matches("warning: ").to_owned())
        .collect();
    problems.extend(crash(output.status).map(|crash| format!("loading the plugins {crash}")));
    Catalogue { operations: listings.flat_map(named).collect(), problems }
}

/// A job in its own process.
pub(crate) struct Process(Arc<Mutex<Child>>);

impl Process {
    /// Starts an operation or a flow. Its plots go in `plot_folder`; the callbacks run on another thread.
    pub(crate) fn start(
        program: &Path,
        arguments: &[std::ffi::OsString],
        plot_folder: &Path,
        progress: impl Fn(f64, Vec<String>) + Send + 'static,
        finished: impl FnOnce(Finished) + Send + 'static,
    ) -> std::io::Result<Self> {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .args(["--json", "--progress", "json", "--plot-data"])
            .arg(plot_folder);
        let mut child =
            command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let (results, messages) = (child.stdout.take(), child.stderr.take());
        let child = Arc::new(Mutex::new(child));
        let watched = Arc::clone(&child);
        std::thread::spawn(move || {
            let runs = std::thread::spawn(|| results.map(read_runs).unwrap_or_default());
            let mut errors =
                messages.map(|messages| read_messages(messages, progress)).unwrap_or_default();
            let (runs, steps): (_, Vec<_>) = runs.join().unwrap_or_default().into_iter().unzip();
            let status = watched.lock().unwrap_or_else(PoisonError::into_inner).wait();
            errors.extend(status.ok().and_then(crash).map(|crash| format!("the job {crash}")));
            finished(Finished { runs, steps: steps.into_iter().flatten().collect(), errors });
        });
        Ok(Self(child))
    }

    /// Ends the job at once.
    pub(crate) fn kill(&self) {
        let mut child = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let _ = child.kill().and_then(|()| child.wait());
    }
}

fn lines(reader: impl Read) -> impl Iterator<Item = String> {
    BufReader::new(reader)
        .split(b'\n')
        .map_while(Result::ok)
        .map(|line| String::from_utf8_lossy(&line).into_owned())
}

/// A plugin may print on standard output too, so whatever is not a result is passed over.
fn read_runs(output: impl Read) -> Vec<(Run, Option<FlowStep>)> {
    #[derive(Deserialize)]
    struct OfFlow {
        step: Option<FlowStep>,
    }
    let read = |line: String| {
        let json = &line[line.find("{\"operation\":")?..];
        Some((serde_json::from_str(json).ok()?, serde_json::from_str::<OfFlow>(json).ok()?.step))
    };
    lines(output).filter_map(read).collect()
}

/// Passes progress on, with each stage since the last time, and returns the errors. Warnings come with the results.
fn read_messages(messages: impl Read, progress: impl Fn(f64, Vec<String>)) -> Vec<String> {
    #[derive(Deserialize)]
    struct Progress {
        progress: f64,
        stage: String,
    }
    let mut errors: Vec<String> = Vec::new();
    let (mut last_shown, mut stages) = (None::<Instant>, Vec::new());
    for line in lines(messages) {
        if let Ok(report) = serde_json::from_str::<Progress>(&line) {
            stages.push(report.stage);
            if last_shown.is_none_or(|shown| shown.elapsed() >= PROGRESS_INTERVAL) {
                last_shown = Some(Instant::now());
                progress(report.progress, std::mem::take(&mut stages));
            }
        } else if errors.len() < MOST_MESSAGE_LINES {
            match (line.strip_prefix("error: "), errors.last_mut()) {
                (Some(error), _) => errors.push(error.to_owned()),
                (None, Some(error)) if line.starts_with("  try: ") => {
                    *error += &format!("; {}", line.trim_start())
                }
                _ => {}
            }
        }
    }
    errors
}

/// How a process ended, unless by one of Sondeo's own exit statuses.
fn crash(status: ExitStatus) -> Option<String> {
    (!matches!(status.code(), Some(0..=2)))
        .then(|| format!("crashed ({status}); this is likely a fault in a plugin"))
}

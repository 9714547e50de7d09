//! Running a request: from files, through a plugin, to files.

mod checks;
mod destinations;
mod execute;
mod frames;
mod gathering;
mod inputs;
mod provenance;
mod results;
mod streams;
mod twins;
mod usage;
mod volume_results;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sondeo_model::plot::Plot;
use sondeo_model::{Aliases, Error, Result};
use sondeo_sdk::{Arity, Input, Operation};

use self::destinations::Destinations;
pub(crate) use self::destinations::expected_outputs;
use self::inputs::{Bound, Gathered};
use crate::data::binding::{Binder, CurveChoice};
use crate::data::config::user_aliases;
use crate::data::files::require_files;
use crate::data::memory::{Data, Held};
use crate::data::options::Options;
use crate::data::watch::Watched;
use crate::jobs::parallel::in_order;
use crate::jobs::request::{Checked, Request};
use crate::plugins::{Plugin, Plugins};

/// What one run gave.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Outcome {
    /// `PLUGIN.OPERATION`.
    pub operation: String,
    /// The files of the first input.
    pub inputs: Vec<String>,
    /// The files of the further inputs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) other_inputs: Vec<String>,
    /// The file and name of each well that came from a file of several.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) parts: Vec<(String, String)>,
    /// The files written.
    pub outputs: Vec<String>,
    /// Which well each written well came from.
    pub wells: Vec<WellResult>,
    /// Which curve served for each family.
    pub curves: Vec<CurveChoice>,
    /// The operation's figures.
    pub report: serde_json::Map<String, serde_json::Value>,
    /// Whatever was assumed or is doubtful.
    pub warnings: Vec<String>,
    /// Whether a flow had done it before, and this is what it gave then.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub skipped: bool,
    /// The operation's plots.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub plots: Vec<Plot>,
    /// The results of a run in memory, each under the name of its output, or a volume under that of its measure.
    #[doc(hidden)]
    #[serde(skip)]
    pub data: Vec<(String, Data)>,
}

/// A well that was written, and the well that it was made from.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WellResult {
    /// The file that was read.
    #[serde(serialize_with = "lossy")]
    pub input: PathBuf,
    /// Which of its wells, where it holds several.
    pub part: Option<String>,
    /// The file that was written.
    #[serde(serialize_with = "lossy")]
    pub output: PathBuf,
}

/// JSON cannot hold a name that is not UTF-8.
fn lossy<S: serde::Serializer>(path: &Path, serializer: S) -> std::result::Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.to_string_lossy())
}

impl Outcome {
    /// A line for each well, telling which of its curves were used.
    pub fn curves_by_well(&self) -> Vec<String> {
        let line = |choices: &[CurveChoice]| {
            let listed: Vec<String> = choices.iter().map(ToString::to_string).collect();
            format!("{}: {}", choices[0].well, listed.join(", "))
        };
        self.curves.chunk_by(|a, b| a.well == b.well).map(line).collect()
    }
}

/// Whoever watches a request run.
pub trait Monitor: Sync {
    /// Takes the fraction done, and says whether to go on.
    fn progress(&self, fraction: f64, stage: &str) -> bool;

    /// Takes the result of one run, or the failure of one file, in the order of the inputs.
    fn finished(&self, result: Result<Outcome>);
}

/// What all the runs of one request share.
struct Job<'a> {
    plugin: &'a Plugin,
    operation: &'a Operation,
    request: &'a Request,
    checked: &'a Checked<'a>,
    aliases: &'a Aliases,
    binder: Binder<'a>,
    destinations: Destinations,
    side_files: Vec<Watched>,
    monitor: &'a dyn Monitor,
}

/// Runs a request on up to `threads` threads. An error here means that nothing ran; one bad file
/// among several goes to the monitor, and the others still run.
pub fn run(
    plugins: &Plugins,
    request: &Request,
    threads: usize,
    monitor: &dyn Monitor,
) -> Result<()> {
    run_holding(plugins, request, None, threads, monitor)
}

/// Runs a request as [`run`] does, and so with the same numbers, but reads `held` in place of the
/// files of those paths. A request with no output writes nothing: its results are in [`Outcome::data`].
pub fn run_in_memory(
    plugins: &Plugins,
    request: &Request,
    held: Held,
    threads: usize,
    monitor: &dyn Monitor,
) -> Result<()> {
    run_holding(plugins, request, Some(held), threads, monitor)
}

fn run_holding(
    plugins: &Plugins,
    request: &Request,
    held: Option<Held>,
    threads: usize,
    monitor: &dyn Monitor,
) -> Result<()> {
    let (plugin, operation) = plugins.operation(&request.operation)?;
    let mut checked = request.check_holding(operation, held)?;
    for (input, paths) in &mut checked.paths {
        *paths = files_of(input, paths, &checked.options)?;
    }
    checked
        .options
        .check(&checked.paths.iter().flat_map(|(_, paths)| paths.clone()).collect::<Vec<_>>())?;
    let aliases = user_aliases()?;
    let side_files = checked.options.side_files().iter().map(|file| Watched::new(file)).collect();
    let binder = Binder::new(&checked.options, &aliases)?.with_settings(&checked.settings)?;
    let destinations = Destinations::plan(request, operation, &checked)?;
    let job = Job {
        plugin,
        operation,
        request,
        checked: &checked,
        aliases: &aliases,
        binder,
        destinations,
        side_files,
        monitor,
    };
    match checked.paths.split_first() {
        Some(((input, files), others)) if input.arity == Arity::Each && !files.is_empty() => {
            job.run_each(input, files, &job.gather(others, threads)?, threads);
        }
        _ => {
            let all = job.gather(&checked.paths, threads)?;
            let inputs: Vec<&Bound> = all.inputs.iter().collect();
            let mut result = job.execute(&inputs, all.warnings, None, threads, true);
            result.iter_mut().for_each(|outcome| job.warn_of_unused_flags(outcome));
            monitor.finished(result);
        }
    }
    Ok(())
}

/// Finds what is wrong with a request's output, without running it.
pub(crate) fn check_output(
    request: &Request,
    operation: &Operation,
    checked: &Checked<'_>,
) -> Result<()> {
    Destinations::plan(request, operation, checked).map(drop)
}

pub(crate) fn files_of(
    input: &Input,
    paths: &[PathBuf],
    options: &Options,
) -> Result<Vec<PathBuf>> {
    let files = require_files(paths, options, |holds| holds.serves(input.kind))?;
    if input.arity == Arity::One && files.len() > 1 {
        return Err(Error::usage(format!("{} files are given as the {}", files.len(), input.name))
            .remedy("give one"));
    }
    Ok(files)
}

impl Job<'_> {
    /// Whether results that go to no file are kept in memory.
    fn keeps_results(&self) -> bool {
        self.checked.options.held.is_some()
    }

    fn run_each(&self, input: &Input, files: &[PathBuf], shared: &Gathered, threads: usize) {
        let alone = files.len() == 1;
        let threads_a_file = (threads / files.len()).max(1);
        let run_one = |bound: Result<Bound>, stem: String| {
            let bound = bound?;
            let inputs: Vec<&Bound> = [&bound].into_iter().chain(&shared.inputs).collect();
            let outcome =
                self.execute(&inputs, shared.warnings.clone(), Some(&stem), threads_a_file, alone);
            outcome.map_err(|error| error.in_file(bound.path()))
        };
        let run_file = |path: &PathBuf| -> Vec<Result<Outcome>> {
            let found = self.open(input, path, alone);
            let stems = match self.destinations.stems(path, &found) {
                Ok(stems) => stems,
                Err(error) => return vec![Err(error)],
            };
            found
                .into_iter()
                .zip(stems)
                .filter(|(found, _)| !self.request.omissions.has_well(path, found.part.as_ref()))
                .map(|(found, stem)| run_one(found.into_bound(), stem))
                .collect()
        };
        let mut done = 0;
        in_order(files, threads, run_file, |mut results| {
            done += 1;
            if let Some(last) = results.iter_mut().flatten().last().filter(|_| done == files.len())
            {
                self.warn_of_unused_flags(last);
            }
            results.into_iter().for_each(|result| self.monitor.finished(result));
            let stage = format!("{done} of {} files", files.len());
            match done == files.len()
                || self.monitor.progress(done as f64 / files.len() as f64, &stage)
            {
                true => ControlFlow::Continue(()),
                false => ControlFlow::Break(()),
            }
        });
    }
}

//! What a flow has done, so that it need not be done again: a line for each run, added as that ends.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};
use sondeo_model::Result;
use sondeo_sdk::Arity;

use super::plain;
use crate::data::config::user_config_file;
use crate::data::fingerprint::{digest, of_file};
use crate::data::output;
use crate::data::output::Destination;
use crate::data::paths::{file_name, stem};
use crate::jobs::request::Request;
use crate::jobs::run::{Monitor, Outcome, files_of};
use crate::plugins::Plugins;

#[derive(Serialize, Deserialize)]
struct Entry {
    key: String,
    /// Of each output.
    written: Vec<Option<[i64; 5]>>,
    outcome: Outcome,
}

impl Entry {
    /// Its outputs that have not changed since.
    fn standing(&self) -> impl Iterator<Item = &String> {
        self.outcome
            .outputs
            .iter()
            .zip(&self.written)
            .filter(|(path, written)| of_file(path.as_ref()) == **written)
            .map(|(path, _)| path)
    }
}

fn path_beside(flow: &Path) -> PathBuf {
    flow.with_file_name(format!(".{}.done", file_name(flow)))
}

fn entries(text: &str) -> impl Iterator<Item = Entry> {
    text.lines().filter_map(|line| serde_json::from_str(line).ok())
}

/// The files that earlier runs of a flow wrote.
pub(super) struct Written {
    pub(super) has_run: bool,
    paths: HashSet<PathBuf>,
    fingerprints: HashSet<[i64; 5]>,
}

impl Written {
    pub(super) fn by(flow: &Path) -> Self {
        let text = std::fs::read_to_string(path_beside(flow));
        let mut written =
            Self { has_run: text.is_ok(), paths: HashSet::new(), fingerprints: HashSet::new() };
        for entry in entries(&text.unwrap_or_default()) {
            written.paths.extend(entry.outcome.outputs.iter().map(|path| plain(path.as_ref())));
            written.fingerprints.extend(entry.written.into_iter().flatten());
        }
        written
    }

    /// Whether the flow wrote this file, and nothing has changed it since.
    pub(super) fn stands(&self, file: &Path) -> bool {
        of_file(file).is_some_and(|fingerprint| self.fingerprints.contains(&fingerprint))
    }

    /// Whether the flow wrote a file of this path.
    pub(super) fn lists(&self, file: &Path) -> bool {
        self.paths.contains(&plain(file)) || self.stands(file)
    }
}

/// The runs of a flow whose results still stand. It is only a cache: without it, all is done again.
pub struct FlowRecord {
    path: PathBuf,
    done: HashMap<String, Entry>,
    afresh: bool,
    /// The files that earlier runs of the flow wrote, and that this one has neither written nor skipped so far.
    unclaimed: Mutex<HashSet<PathBuf>>,
    /// The outputs of the steps so far.
    passed: Vec<PathBuf>,
}

/// What a request's results depend on: for each file that gets a run of its own, or else for the whole.
struct Keys {
    whole: String,
    each: Vec<(PathBuf, String)>,
    files: Vec<PathBuf>,
}

impl Keys {
    fn of(plugins: &Plugins, request: &Request) -> Result<Self> {
        let (plugin, operation) = plugins.operation(&request.operation)?;
        let checked = request.check(operation)?;
        let mut files = checked
            .paths
            .iter()
            .map(|(input, paths)| files_of(input, paths, &checked.options))
            .collect::<Result<Vec<_>>>()?;
        let all = files.concat();
        let run_alone = if operation.inputs.first().is_some_and(|input| input.arity == Arity::Each)
        {
            files.remove(0)
        } else {
            Vec::new()
        };
        let code =
            [std::env::current_exe().ok(), user_config_file("aliases.toml")].into_iter().flatten();
        let shared: Vec<_> = files
            .concat()
            .into_iter()
            .chain(checked.options.side_files())
            .chain(code)
            .map(|path| (of_file(&path), path))
            .collect();
        let whole = digest((
            &request.operation,
            &request.flags,
            &request.output,
            &request.omissions.files,
            &request.omissions.only_wells,
            shared,
            plugin.digest(),
            run_alone.len() == 1,
        ));
        // A result's name depends on how many files of that name came before.
        let mut namesakes = HashMap::<String, usize>::new();
        let mut key = |path: PathBuf| {
            let earlier = namesakes
                .entry(stem(&path).to_lowercase())
                .and_modify(|count| *count += 1)
                .or_default();
            (path.clone(), digest((&whole, of_file(&path), path, earlier)))
        };
        Ok(Self { each: run_alone.into_iter().map(&mut key).collect(), whole, files: all })
    }
}

impl Request {
    /// It stays the same while the request, its files and its code do.
    pub fn digest(&self, plugins: &Plugins) -> Result<String> {
        Keys::of(plugins, self).map(|keys| digest((keys.whole, keys.each)))
    }

    /// The files that its results must not replace: those that it reads, and its flow's raw inputs.
    #[doc(hidden)]
    pub fn files_to_spare(&self, plugins: &Plugins) -> Result<Vec<PathBuf>> {
        Ok([Keys::of(plugins, self)?.files, self.mentioned_paths()]
            .concat()
            .into_iter()
            .filter(|path| path.is_file())
            .collect())
    }
}

impl FlowRecord {
    /// The record beside a flow. With `afresh`, nothing counts as done.
    pub fn open(flow: &Path, afresh: bool) -> Self {
        let path = path_beside(flow);
        let text = std::fs::read_to_string(&path).unwrap_or_default();
        let done: HashMap<String, Entry> = entries(&text)
            .filter(|entry| entry.standing().next().is_some())
            .map(|entry| (entry.key.clone(), entry))
            .collect();
        // This drops what is out of date, and any line that a kill cut short.
        if !text.is_empty() {
            let lines = |out: &mut dyn Write| {
                done.values()
                    .try_for_each(|entry| writeln!(out, "{}", serde_json::to_string(entry)?))
            };
            let _ = Destination::new(&path, &[]).and_then(|file| file.write(lines));
        }
        let unclaimed = Mutex::new(
            done.values().flat_map(Entry::standing).map(|path| plain(path.as_ref())).collect(),
        );
        Self { path, done, afresh, unclaimed, passed: Vec::new() }
    }

    fn claim(&self, outcome: &Outcome) {
        let mut unclaimed = self.unclaimed.lock().unwrap_or_else(PoisonError::into_inner);
        outcome.outputs.iter().for_each(|path| drop(unclaimed.take(&plain(path.as_ref()))));
    }

    /// The inputs of a request that one of the steps before it once wrote, and no longer does.
    pub fn leftovers(&self, plugins: &Plugins, request: &Request) -> Vec<PathBuf> {
        let unclaimed = self.unclaimed.lock().unwrap_or_else(PoisonError::into_inner);
        if unclaimed.is_empty() || self.passed.is_empty() {
            return Vec::new();
        }
        let is_left = |file: &PathBuf| {
            unclaimed.contains(&plain(file))
                && self.passed.iter().any(|output| plain(file).starts_with(output))
        };
        Keys::of(plugins, request).into_iter().flat_map(|keys| keys.files).filter(is_left).collect()
    }

    /// Has `run` do what is left of a request. The monitor hears of the rest too, as skipped.
    pub fn resume(
        &mut self,
        plugins: &Plugins,
        request: &Request,
        monitor: &dyn Monitor,
        run: impl FnOnce(&Request, &dyn Monitor) -> Result<()>,
    ) -> Result<()> {
        let (Some(output), Ok(keys)) = (&request.output, Keys::of(plugins, request)) else {
            return run(request, monitor);
        };
        self.passed.push(plain(output));
        output::sweep_abandoned(if output.is_dir() {
            output
        } else {
            output.parent().unwrap_or(output)
        });
        let skip = |key: &String| {
            let entry = self
                .done
                .get(key)
                .filter(|entry| !self.afresh && entry.standing().count() == entry.written.len())
                .inspect(|entry| self.claim(&entry.outcome));
            entry
                .inspect(|entry| {
                    monitor.finished(Ok(Outcome { skipped: true, ..entry.outcome.clone() }))
                })
                .is_some()
        };
        let mut rest = request.clone();
        rest.omissions
            .files
            .extend(keys.each.iter().filter(|(_, key)| skip(key)).map(|(path, _)| path.clone()));
        let is_done = if keys.each.is_empty() {
            skip(&keys.whole)
        } else {
            keys.each.iter().all(|(path, _)| rest.omissions.has_file(path))
        };
        if is_done {
            return Ok(());
        }
        run(
            &rest,
            &Recorder {
                record: self,
                keys,
                monitor,
                file: Mutex::default(),
                failed: AtomicBool::new(false),
            },
        )
    }
}

struct Recorder<'a> {
    record: &'a FlowRecord,
    keys: Keys,
    monitor: &'a dyn Monitor,
    file: Mutex<Option<File>>,
    failed: AtomicBool,
}

impl Recorder<'_> {
    /// A file of several wells, and a run that left a faulty file out, are always done again.
    fn record(&self, outcome: &Outcome) -> Option<()> {
        self.record.claim(outcome);
        let key = match &outcome.inputs[..] {
            _ if self.keys.each.is_empty() => {
                Some(&self.keys.whole).filter(|_| !self.failed.load(Ordering::Relaxed))
            }
            [input] if outcome.parts.is_empty() => {
                self.keys.each.iter().find(|(path, _)| path == Path::new(input)).map(|(_, key)| key)
            }
            _ => None,
        };
        let written = outcome.outputs.iter().map(|path| of_file(path.as_ref())).collect();
        let entry = Entry {
            key: key.filter(|_| !outcome.outputs.is_empty())?.clone(),
            written,
            outcome: Outcome { plots: Vec::new(), ..outcome.clone() },
        };
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        *file = file
            .take()
            .or_else(|| File::options().append(true).create(true).open(&self.record.path).ok());
        file.as_mut()?.write_all((serde_json::to_string(&entry).ok()? + "\n").as_bytes()).ok()
    }
}

impl Monitor for Recorder<'_> {
    fn progress(&self, fraction: f64, stage: &str) -> bool {
        self.monitor.progress(fraction, stage)
    }

    fn finished(&self, result: Result<Outcome>) {
        self.failed.fetch_or(result.is_err(), Ordering::Relaxed);
        result.as_ref().ok().and_then(|outcome| self.record(outcome));
        self.monitor.finished(result);
    }
}

//! The flows that lie beside the user's files: offering them, and taking in their steps' results.

use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use sondeo_engine::Run;
use sondeo_model::{Error, Result};

use super::Dashboard;
use crate::child::Finished;
use crate::jobs::Job;
use crate::overlays::{Choice, Item};

const FOLDER: &str = "flows";
const LONGEST_SUMMARY_BYTES: u64 = 200;

/// Those in `flows/` of each folder that was opened.
pub(super) fn palette_items(opened: &[PathBuf]) -> Vec<Item> {
    let folders = opened.iter().filter_map(|folder| folder.join(FOLDER).read_dir().ok());
    let mut files: Vec<PathBuf> = folders.flatten().flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file.extension().is_some_and(|own| own == "toml") && file.is_file());
    files.sort();
    let item = |file: PathBuf| {
        let (name, summary) = (name_of(&file), summary(&file).unwrap_or_default());
        Item::new(&name, &summary, Choice::Flow(file))
    };
    files.into_iter().map(item).collect()
}

fn name_of(file: &Path) -> String {
    format!("flow {}", file.file_stem().unwrap_or_default().to_string_lossy())
}

/// The comment on its first line.
fn summary(file: &Path) -> Option<String> {
    let head = std::fs::File::open(file).ok()?.take(LONGEST_SUMMARY_BYTES);
    Some(BufReader::new(head).lines().next()?.ok()?.strip_prefix('#')?.trim().to_owned())
}

impl Dashboard {
    pub(super) fn start_flow(&mut self, file: &Path) -> Result<()> {
        if !self.jobs.running().is_empty() {
            return Err(Error::new("a job is running").remedy("wait for it, or cancel it"));
        }
        let name = name_of(file);
        let folder = self.project.new_step(&name.replace(' ', "-"))?;
        self.jobs.start_flow(&name, file, folder)
    }

    /// Each step that ran becomes one of the project's, and the last one's result is shown.
    pub(super) fn finish_flow(&mut self, job: &Job, finished: Finished) {
        let Finished { runs, steps, mut errors } = finished;
        let runs: Vec<_> = steps.into_iter().zip(runs).collect();
        let mut recorded = 0;
        for step in runs.chunk_by(|a, b| a.0.number == b.0.number) {
            let request = &step[0].0.request;
            let runs: Vec<Run> = step.iter().map(|(_, run)| run.clone()).collect();
            let Some(operation) = self.operation(&request.operation) else { continue };
            match self.project.record_step(request, operation, &runs) {
                Ok(()) => recorded += 1,
                Err(error) => errors.push(error.on_one_line()),
            }
        }
        let read = self.read_history();
        self.tell_failure(read);
        let (name, keys) = (&job.request.operation, &self.keymap);
        if errors.is_empty() && recorded > 0 {
            let [back, on] = [crate::keys::Action::PreviousResult, crate::keys::Action::NextResult]
                .map(|action| keys.key_of(action));
            self.tell(format!(
                "{name} ran {recorded} steps; {back} and {on} go through their results"
            ));
            self.result = None;
        } else {
            self.result = Some(self.result_pane(name, Finished { errors, ..Finished::default() }));
        }
        self.open(super::View::Result);
    }
}

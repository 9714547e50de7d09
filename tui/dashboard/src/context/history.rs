//! The project's history: following it, undoing it, and what its steps wrote.

use std::path::PathBuf;

use sondeo_engine::{Change, Holds, Request, Run, is_volume_file};
use sondeo_model::{Error, Result};
use sondeo_sdk::Kind;

use super::{Context, News};
use crate::paths::from_here;

/// More changes of other dashboards than this are counted, and not named.
const MOST_NAMED: usize = 3;

impl Context {
    /// Brings wells and tops to the state that the project records, whoever recorded it.
    /// Fails if the history or its edits to tops cannot be read.
    pub(crate) fn read_history(&mut self) -> Result<()> {
        let news;
        (self.history, news) = self.project.catch_up()?;
        match news.len() {
            0 => {}
            1..=MOST_NAMED => self.tell_news(format!("in another dashboard: {}", news.join("; "))),
            count => self.tell_news(format!("another dashboard made {count} changes")),
        }
        self.announce(News::HistoryRead);
        self.library.follow(&self.history)
    }

    /// Undoes the newest change, or redoes the last undone, but for those that other dashboards have
    /// made since this one opened. Fails if there is none, or a job runs.
    pub(crate) fn step_through_history(&mut self, back: bool) -> Result<()> {
        // A running job has started from a result that undoing might take out of the flow.
        self.jobs.require_none()?;
        let (change, done) =
            if back { (self.project.undo()?, "Undone") } else { (self.project.redo()?, "Redone") };
        let change = change.ok_or_else(|| {
            Error::new(if back { "There is nothing to undo" } else { "There is nothing to redo" })
        })?;
        self.tell(format!("{done}: {}", change.description()));
        self.jobs.forget_successes();
        self.announce(News::Undone);
        self.read_history()
    }

    /// The request and the runs of each step, the oldest first.
    pub(crate) fn steps(&self) -> impl DoubleEndedIterator<Item = (&Request, &[Run])> {
        self.history.iter().filter_map(as_step)
    }

    /// The kind of the first output of the operation of this full name, if it is loaded.
    pub(crate) fn output_kind(&self, operation: &str) -> Option<Kind> {
        Some(self.catalogue.get(operation)?.outputs.first()?.kind)
    }

    /// The user's volumes, and then those that steps wrote, the newest first.
    pub(crate) fn volumes(&self) -> Vec<PathBuf> {
        let opened = self.library.files.iter().filter(|file| file.holds == Holds::Seismic);
        let runs = self.steps().rev().flat_map(|(_, runs)| runs);
        let written =
            runs.flat_map(|run| &run.outcome.outputs).map(|path| from_here(path.as_ref()));
        opened
            .map(|file| file.path.clone())
            .chain(written.filter(|path| is_volume_file(path)))
            .collect()
    }
}

fn as_step(change: &Change) -> Option<(&Request, &[Run])> {
    if let Change::Step { request, runs } = change { Some((request, runs)) } else { None }
}

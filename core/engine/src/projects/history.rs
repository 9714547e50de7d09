//! The list of a project's changes, and the flow that follows it.
//!
//! A change is made when the history is renamed into place. The flow is written next, and each
//! change starts by bringing it up to date, which mends what a kill between the two left undone.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sondeo_model::{Error, Result};

use super::entry::Entry;
use super::paths::Root;
use super::{Change, replace};
use crate::data::paths::read_text_if_any;
use crate::data::toml_text::check_version;
use crate::jobs::flow::edit::FlowText;
use crate::jobs::flow::syntax::Step;

const HISTORY_FILE: &str = "history.json";
const FLOW_FILE: &str = "flow.toml";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(super) struct History {
    version: u32,
    /// Oldest first.
    pub(super) done: Vec<Entry>,
    /// The next to redo is last.
    pub(super) undone: Vec<Entry>,
}

impl History {
    pub(super) fn path(folder: &Path) -> PathBuf {
        folder.join(HISTORY_FILE)
    }

    /// Those in force, with absolute paths.
    pub(super) fn changes(&self, folder: &Path) -> Vec<Change> {
        let root = Root::of(folder);
        self.done.iter().map(|entry| entry.change(&root)).collect()
    }

    pub(super) fn read(folder: &Path) -> Result<Self> {
        let path = Self::path(folder);
        match read_text_if_any(&path)? {
            Some(text) => Self::parse(&text).map_err(|error| error.in_file(&path)),
            None => Ok(Self { version: VERSION, done: Vec::new(), undone: Vec::new() }),
        }
    }

    fn parse(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Head {
            version: u64,
        }
        let damaged = |error: serde_json::Error| {
            Error::new(format!("it is damaged: {error}")).remedy(
                "restore it, or move it away to start a new history; the flow and results stay",
            )
        };
        check_version(
            &serde_json::from_str::<Head>(text).map_err(damaged)?.version.to_string(),
            VERSION,
        )?;
        serde_json::from_str(text).map_err(damaged)
    }
}

/// The history and the flow, for whoever holds the project's lock.
pub(super) struct Ledger {
    folder: PathBuf,
    pub(super) history: History,
    flow: FlowText,
    /// The flow as it is on disk.
    saved_flow: String,
}

impl Ledger {
    pub(super) fn open(folder: &Path) -> Result<Self> {
        let (history, path) = (History::read(folder)?, folder.join(FLOW_FILE));
        let flow = FlowText::new(read_text_if_any(&path)?).map_err(|error| error.in_file(&path))?;
        let saved_flow = flow.text().to_owned();
        let mut ledger = Self { folder: folder.to_owned(), history, flow, saved_flow };
        ledger.align_flow()?;
        ledger.save_flow()?;
        Ok(ledger)
    }

    /// The files and folders that any change or step writes.
    pub(super) fn written_paths(&self) -> impl Iterator<Item = &String> {
        let tables = self.entries().filter_map(|entry| match entry {
            Entry::Tops { file, .. } | Entry::Picks { file, .. } | Entry::Polygons { file, .. } => {
                Some(file)
            }
            Entry::Step { .. } => None,
        });
        self.steps().flat_map(|step| step.output.iter().chain(&step.plot_data)).chain(tables)
    }

    /// Adds an entry and returns its key. The undone entries that it supersedes are forgotten.
    pub(super) fn push(
        &mut self,
        mut entry: Entry,
        supersedes: impl Fn(&Entry) -> bool,
    ) -> Result<String> {
        if let Entry::Step { step, .. } = &mut entry {
            let taken: Vec<u32> = self.steps().filter_map(|step| step.id).collect();
            let next = taken.iter().max().unwrap_or(&0).checked_add(1);
            step.id = next.or_else(|| (1..).find(|id| !taken.contains(id)));
        }
        let key = entry.key();
        self.history.undone.retain(|undone| !supersedes(undone));
        self.history.done.push(entry);
        self.save().map(|()| key)
    }

    /// Undoes the entry at this index of those in force.
    pub(super) fn undo(&mut self, index: usize) -> Result<Entry> {
        let mut entry = self.history.done.remove(index);
        if let Entry::Step { step, place, .. } = &mut entry {
            // The user's own steps after it may need its results, so it must come back before them.
            *place = step.id.and_then(|id| self.flow.index_of(id));
        }
        self.history.undone.push(entry.clone());
        self.save().map(|()| entry)
    }

    /// Redoes the entry at this index of those undone.
    pub(super) fn redo(&mut self, index: usize) -> Result<Entry> {
        let entry = self.history.undone.remove(index);
        self.history.done.push(entry.clone());
        self.save().map(|()| entry)
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.history.done.iter().chain(&self.history.undone)
    }

    fn steps(&self) -> impl Iterator<Item = &Step> {
        let recorded = self.entries().filter_map(|entry| match entry {
            Entry::Step { step, .. } => Some(&**step),
            _ => None,
        });
        recorded.chain(self.flow.steps())
    }

    fn save(&mut self) -> Result<()> {
        self.align_flow()?;
        let path = History::path(&self.folder);
        let text = serde_json::to_string(&self.history)
            .map_err(|error| Error::new(format!("cannot be written: {error}")).in_file(&path))?;
        replace(&path, &(text + "\n"))?;
        self.save_flow()
    }

    fn save_flow(&mut self) -> Result<()> {
        if self.flow.text() != self.saved_flow {
            replace(&self.folder.join(FLOW_FILE), self.flow.text())?;
            self.flow.text().clone_into(&mut self.saved_flow);
        }
        Ok(())
    }

    fn align_flow(&mut self) -> Result<()> {
        align(&mut self.flow, &self.history)
            .map_err(|error| error.in_file(self.folder.join(FLOW_FILE)))
    }
}

/// Takes undone steps out of the flow, and puts in those in force, in their order.
fn align(flow: &mut FlowText, history: &History) -> Result<()> {
    let find = |flow: &FlowText, entry: &Entry| flow.index_of(entry.replayed()?.id?);
    for entry in &history.undone {
        if let Some(index) = find(flow, entry) {
            flow.remove(index)?;
        }
    }
    for (number, entry) in history.done.iter().enumerate() {
        let (Some(step), Entry::Step { place, .. }, None) =
            (entry.replayed(), entry, find(flow, entry))
        else {
            continue;
        };
        let (earlier, later) = history.done.split_at(number);
        let first =
            earlier.iter().rev().find_map(|entry| find(flow, entry)).map_or(0, |index| index + 1);
        let last = later.iter().find_map(|entry| find(flow, entry)).unwrap_or(flow.steps().len());
        flow.insert(place.unwrap_or(last).min(last).max(first), step)?;
    }
    Ok(())
}

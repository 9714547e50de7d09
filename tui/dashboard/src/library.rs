//! The wells that are open. Files are read on other threads, and only the latest are kept.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

use sondeo_engine::{Loaded, Options, Part, WellResult, read_wells};
use sondeo_model::{Aliases, Result, Well};

use crate::events::Event;

/// How many wells stay in memory.
const KEPT_WELLS: usize = 24;

/// One well of the list.
#[derive(Clone)]
pub(crate) struct Entry {
    pub(crate) name: String,
    /// Its newest version: the user's file, or the last result made from it.
    pub(crate) path: PathBuf,
    /// Which of that file's wells it is, where there are several.
    pub(crate) part: Option<String>,
    pub(crate) marked: bool,
    pub(crate) well: Option<Arc<Well>>,
    /// Why it cannot be read.
    pub(crate) error: Option<String>,
    pub(crate) warnings: Vec<String>,
}

pub(crate) struct Library {
    pub(crate) entries: Vec<Entry>,
    selected: usize,
    /// The files whose wells are in memory, the latest used last.
    kept: VecDeque<PathBuf>,
    wanted: Sender<PathBuf>,
}

impl Library {
    /// Lists the files at once, and goes through them in the background for their wells' names.
    pub(crate) fn open(
        files: Vec<PathBuf>,
        options: Options,
        aliases: Aliases,
        events: Sender<Event>,
    ) -> Self {
        let entry = |path: &PathBuf| Entry {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            path: path.clone(),
            part: None,
            marked: false,
            well: None,
            error: None,
            warnings: Vec::new(),
        };
        let entries = files.iter().map(entry).collect();
        let (wanted, requests) = mpsc::channel::<PathBuf>();
        std::thread::spawn(move || {
            let mut unread = VecDeque::from(files);
            // The well that the user is waiting for goes first, and one they have moved past not at all.
            while let Some(path) = requests
                .try_iter()
                .last()
                .or_else(|| unread.pop_front())
                .or_else(|| requests.recv().ok())
            {
                unread.retain(|other| *other != path);
                let read = read_wells(&path, &options, &aliases);
                if events.send(Event::FileRead(path, read)).is_err() {
                    break;
                }
            }
        });
        Self { entries, selected: 0, kept: VecDeque::new(), wanted }
    }

    pub(crate) fn selected(&self) -> usize {
        self.selected
    }

    pub(crate) fn current(&self) -> Option<&Entry> {
        self.entries.get(self.selected)
    }

    pub(crate) fn current_well(&self) -> Option<&Arc<Well>> {
        self.current()?.well.as_ref()
    }

    pub(crate) fn select(&mut self, place: usize) {
        self.selected = place.min(self.entries.len().saturating_sub(1));
        if let Some(entry) = self.current().filter(|entry| entry.well.is_none()) {
            let _ = self.wanted.send(entry.path.clone());
        }
    }

    pub(crate) fn toggle_mark(&mut self) {
        if let Some(entry) = self.entries.get_mut(self.selected) {
            entry.marked = !entry.marked;
        }
    }

    /// Takes in a file that has been read.
    pub(crate) fn receive(&mut self, path: PathBuf, read: Result<Loaded<Vec<Part>>>) {
        let Some(first) = self.entries.iter().position(|entry| entry.path == path) else { return };
        let loaded = match read {
            Ok(loaded) => loaded,
            Err(error) => return self.entries[first].error = Some(error.on_one_line()),
        };
        if self.entries[first].part.is_none() && loaded.value.len() > 1 {
            let listed = self.entries[first].clone();
            self.entries.splice(
                first..=first,
                loaded
                    .value
                    .iter()
                    .map(|part| Entry { part: part.label.clone(), ..listed.clone() }),
            );
            self.selected += if self.selected > first { loaded.value.len() - 1 } else { 0 };
        }
        for Part { well, label, .. } in loaded.value {
            if let Some(entry) =
                self.entries.iter_mut().find(|entry| entry.path == path && entry.part == label)
            {
                entry.name = label
                    .filter(|label| *label != well.name)
                    .map_or(well.name.clone(), |frame| format!("{} {frame}", well.name));
                (entry.well, entry.error, entry.warnings) =
                    (Some(Arc::new(well)), None, loaded.warnings.clone());
            }
        }
        self.keep(path);
    }

    fn keep(&mut self, path: PathBuf) {
        self.kept.retain(|other| *other != path);
        self.kept.push_back(path);
        let current = self.current().map(|entry| &entry.path);
        let oldest = self
            .kept
            .iter()
            .position(|other| Some(other) != current)
            .filter(|_| self.kept.len() > KEPT_WELLS);
        if let Some(dropped) = oldest.and_then(|place| self.kept.remove(place)) {
            self.entries
                .iter_mut()
                .filter(|entry| entry.path == dropped)
                .for_each(|entry| entry.well = None);
        }
    }

    /// Makes a result the newest version of the well that it came from.
    pub(crate) fn advance(&mut self, result: &WellResult) {
        if let Some(entry) = self
            .entries
            .iter_mut()
            .find(|entry| entry.path == result.input && entry.part == result.part)
        {
            (entry.path, entry.part, entry.well) = (result.output.clone(), None, None);
        }
        self.select(self.selected);
    }
}

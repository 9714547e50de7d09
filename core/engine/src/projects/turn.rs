//! One change to a project, made while all others wait.

use std::fs::File;
use std::path::{Path, PathBuf};

use sondeo_model::{Result, Table};
use sondeo_sdk::Operation;

use super::entry::Entry;
use super::history::Ledger;
use super::own::Shared;
use super::paths::{Root, number_of};
use super::{Change, Project, Run, cannot_write};
use crate::data::files::write_table;
use crate::data::lock::Lock;
use crate::data::output::{Destination, file_stem};
use crate::jobs::request::Request;

const RESULTS: &str = "results";
const TOPS: &str = "tops";
const PICKS: &str = "picks";
const POLYGONS: &str = "polygons";

/// Keeps every other process and thread from changing a project, until it is dropped.
pub(super) struct ProjectLock {
    _lock: Lock,
    /// Release 0.1.0 heeds only `flock`, which the file system may refuse.
    _flocked: Option<File>,
}

impl ProjectLock {
    pub(super) fn take(folder: &Path) -> Result<Self> {
        let taken = std::fs::create_dir_all(folder).and_then(|()| {
            let file = File::options().append(true).create(true).open(folder.join(".lock"));
            let _flocked = file.ok().filter(|file| file.lock().is_ok());
            Ok(Self { _lock: Lock::take(&folder.join(".turn"))?, _flocked })
        });
        taken.map_err(|error| cannot_write(folder, &error))
    }
}

/// The sole right to change a project. Whatever is read of the project meanwhile still holds when
/// the change is recorded, so a change that is worked out from it loses nobody's work. It is kept
/// for moments only.
pub struct Turn {
    folder: PathBuf,
    own: Shared,
    ledger: Ledger,
    _lock: ProjectLock,
}

impl Turn {
    pub(super) fn take(Project { folder, own }: &Project) -> Result<Self> {
        let _lock = ProjectLock::take(folder)?;
        Ok(Self { folder: folder.clone(), own: own.clone(), ledger: Ledger::open(folder)?, _lock })
    }

    /// The changes in force, oldest first, with absolute paths.
    pub fn history(&self) -> Vec<Change> {
        self.ledger.history.changes(&self.folder)
    }

    pub(super) fn new_step(self, operation: &str) -> Result<PathBuf> {
        let folder =
            self.next_numbered(RESULTS, &operation.replace(std::path::is_separator, "_"))?;
        std::fs::create_dir(&folder).map_err(|error| cannot_write(&folder, &error))?;
        Ok(folder)
    }

    /// As [`Project::record_step`].
    pub fn record_step(self, request: &Request, operation: &Operation, runs: &[Run]) -> Result<()> {
        let entry = Entry::step(&Root::of(&self.folder), request, operation, runs)?;
        self.push(entry)
    }

    /// `beside` is given the table's path, and writes what must be there before the history names it.
    pub(super) fn record_tops(
        self,
        table: &Table,
        description: &str,
        beside: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<()> {
        let (path, file) = self.write(TOPS, "tops", table)?;
        beside(&path)?;
        self.push(Entry::Tops { file, description: description.to_owned() })
    }

    /// As [`Project::record_picks`].
    pub fn record_picks(self, table: &Table, name: &str, volume: &Path) -> Result<PathBuf> {
        let volume = Root::of(&self.folder).store(volume)?;
        let (path, file) = self.write(PICKS, name, table)?;
        self.push(Entry::Picks { name: name.to_owned(), file, volume }).map(|()| path)
    }

    /// As [`Project::record_polygons`].
    pub fn record_polygons(self, table: &Table, name: &str) -> Result<PathBuf> {
        let (path, file) = self.write(POLYGONS, name, table)?;
        self.push(Entry::Polygons { name: name.to_owned(), file }).map(|()| path)
    }

    /// Undoes the newest change that is ours to undo, or redoes the last that we undid.
    pub(super) fn shift(mut self, back: bool) -> Result<Option<Change>> {
        let (root, mut own) = (Root::of(&self.folder), self.own.get());
        let Some(index) = own.next(&self.ledger.history, back, &root)? else { return Ok(None) };
        let entry = if back { self.ledger.undo(index)? } else { self.ledger.redo(index)? };
        own.note_shift(entry.key(), back);
        Ok(Some(entry.change(&root)))
    }

    fn push(mut self, entry: Entry) -> Result<()> {
        let mut own = self.own.get();
        let key = self.ledger.push(entry, |undone| own.may_redo(undone))?;
        own.note_new(key);
        Ok(())
    }

    /// Writes a table to a new file that never changes, and returns its path, and that as it is stored.
    fn write(&self, subfolder: &str, name: &str, table: &Table) -> Result<(PathBuf, String)> {
        let path = self.next_numbered(subfolder, &format!("{}.csv", file_stem(name)))?;
        write_table(table, &Destination::new(&path, &[])?)?;
        let stored = Root::of(&self.folder).store(&path)?;
        Ok((path.canonicalize().unwrap_or(path), stored))
    }

    /// A path whose number is above any in the subfolder, or that the history or the flow refers to.
    fn next_numbered(&self, subfolder: &str, name: &str) -> Result<PathBuf> {
        let folder = self.folder.join(subfolder);
        let listed = std::fs::create_dir_all(&folder).and_then(|()| folder.read_dir());
        let listed = listed.map_err(|error| cannot_write(&folder, &error))?.flatten();
        let on_disk = listed.filter_map(|entry| number_of(&entry.path()));
        let referred = self.ledger.written_paths().filter_map(|path| {
            number_of(Path::new(path).strip_prefix(subfolder).ok()?.iter().next()?.as_ref())
        });
        let last = on_disk.chain(referred).max().unwrap_or(0);
        Ok(folder.join(format!("{:03}-{name}", u128::from(last) + 1)))
    }
}

//! The folder where the dashboard keeps its steps, results and settings.
//!
//! Every file is replaced whole, by whoever holds the lock and has just read it.

mod entry;
mod history;
mod paths;

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sondeo_model::{Error, Result, Table};
use sondeo_sdk::Operation;

use self::entry::Entry;
use self::history::{History, Ledger};
use self::paths::Root;
use crate::data::files::write_table;
use crate::data::output::{Destination, file_stem};
use crate::data::paths::read_text_if_any;
use crate::data::toml_text;
use crate::jobs::request::Request;
use crate::jobs::run::Outcome;

const RESULTS: &str = "results";
const TOPS: &str = "tops";
const PICKS: &str = "picks";
const POLYGONS: &str = "polygons";
const SETTINGS_FILE: &str = "view.toml";
const SETTINGS_VERSION: u32 = 1;

/// A project folder, which is made on the first write.
#[derive(Debug, Clone)]
pub struct Project {
    folder: PathBuf,
}

/// One line of `sondeo run --json`.
#[derive(Debug, Clone, Deserialize, Serialize)]
pub struct Run {
    /// What the run gave.
    #[serde(flatten)]
    pub outcome: Outcome,
    /// The file that holds its plots.
    pub plot_data: Option<PathBuf>,
}

/// Something done in a project, which can be undone.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Change {
    /// An operation was run.
    Step {
        /// What was asked.
        request: Request,
        /// The runs that succeeded.
        runs: Vec<Run>,
    },
    /// Tops were edited.
    Tops {
        /// The tops as they then stood.
        file: PathBuf,
        /// What was done to them.
        description: String,
    },
    /// A horizon or a fault was picked or edited.
    Picks {
        /// Its name.
        name: String,
        /// The picks as they then stood.
        file: PathBuf,
        /// The seismic that they were picked on.
        volume: PathBuf,
    },
    /// A polygon was drawn on the map, or removed from it.
    Polygons {
        /// The name of its set.
        name: String,
        /// That set as it then stood.
        file: PathBuf,
    },
}

impl Change {
    /// A few words for a status line.
    pub fn description(&self) -> String {
        match self {
            Self::Tops { description, .. } => description.clone(),
            Self::Picks { name, .. } => format!("pick {name}"),
            Self::Polygons { name, .. } => format!("edit the polygons of {name}"),
            Self::Step { request, .. } => match &request.inputs[..] {
                [] => request.operation.clone(),
                [input] => {
                    format!("{} on {}", request.operation, crate::data::paths::file_name(input))
                }
                inputs => format!("{} on {} files", request.operation, inputs.len()),
            },
        }
    }
}

impl Project {
    /// The project in this folder. Nothing is read or written yet.
    pub fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    /// Its folder, as given.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Makes a new, numbered folder for one step's results.
    pub fn new_step(&self, operation: &str) -> Result<PathBuf> {
        let ledger = self.ledger()?;
        let name = operation.replace(std::path::is_separator, "_");
        let folder = self.next_numbered(RESULTS, &name, &ledger)?;
        std::fs::create_dir(&folder).map_err(|error| cannot_write(&folder, &error))?;
        Ok(folder)
    }

    /// Adds a step to the history and to `flow.toml`, where inputs that gave no run are skipped.
    pub fn record_step(
        &self,
        request: &Request,
        operation: &Operation,
        runs: &[Run],
    ) -> Result<()> {
        let ledger = self.ledger()?;
        ledger.push(Entry::step(&Root::of(&self.folder), request, operation, runs)?)
    }

    /// Writes tops to a new file that never changes, and adds that to the history.
    pub fn record_tops(&self, table: &Table, description: &str) -> Result<()> {
        let ledger = self.ledger()?;
        let path = self.next_numbered(TOPS, "tops.csv", &ledger)?;
        write_table(table, &Destination::new(&path, &[])?)?;
        let file = Root::of(&self.folder).store(&path)?;
        ledger.push(Entry::Tops { file, description: description.to_owned() })
    }

    /// Likewise for a horizon or a fault that was picked on a volume. It returns the file.
    pub fn record_picks(&self, table: &Table, name: &str, volume: &Path) -> Result<PathBuf> {
        let volume = Root::of(&self.folder).store(volume)?;
        self.record_drawing(PICKS, table, name, |name, file| Entry::Picks { name, file, volume })
    }

    /// Likewise for a set of polygons.
    pub fn record_polygons(&self, table: &Table, name: &str) -> Result<PathBuf> {
        self.record_drawing(POLYGONS, table, name, |name, file| Entry::Polygons { name, file })
    }

    fn record_drawing(
        &self,
        subfolder: &str,
        table: &Table,
        name: &str,
        entry: impl FnOnce(String, String) -> Entry,
    ) -> Result<PathBuf> {
        let ledger = self.ledger()?;
        let path = self.next_numbered(subfolder, &format!("{}.csv", file_stem(name)), &ledger)?;
        write_table(table, &Destination::new(&path, &[])?)?;
        ledger
            .push(entry(name.to_owned(), Root::of(&self.folder).store(&path)?))
            .map(|()| path.canonicalize().unwrap_or(path))
    }

    /// The changes in force, oldest first, with absolute paths.
    pub fn history(&self) -> Result<Vec<Change>> {
        let root = Root::of(&self.folder);
        Ok(History::read(&self.folder)?.done.iter().map(|entry| entry.change(&root)).collect())
    }

    /// Takes the newest change out of force. Its files stay.
    pub fn undo(&self) -> Result<Option<Change>> {
        self.shift(Ledger::undo)
    }

    /// Puts back the change that was last undone.
    pub fn redo(&self) -> Result<Option<Change>> {
        self.shift(Ledger::redo)
    }

    /// The settings in `view.toml`; the default where there is none.
    pub fn read_settings<T: DeserializeOwned + Default>(&self) -> Result<T> {
        let path = self.folder.join(SETTINGS_FILE);
        let Some(text) = read_text_if_any(&path)? else { return Ok(T::default()) };
        parse_settings(&text).map_err(|error| error.in_file(&path))
    }

    /// Changes the settings as they now stand on disk.
    pub fn update_settings<T: Serialize + DeserializeOwned + Default>(
        &self,
        change: impl FnOnce(&mut T),
    ) -> Result<()> {
        let (_lock, path) = (self.lock()?, self.folder.join(SETTINGS_FILE));
        let mut settings = self.read_settings()?;
        change(&mut settings);
        let body = toml::to_string(&settings).map_err(|error| {
            Error::new(format!("the settings cannot be written: {error}")).in_file(&path)
        })?;
        let text = format!("version = {SETTINGS_VERSION}\n{body}");
        // What cannot be read back would block every later change.
        parse_settings::<T>(&text).map_err(|error| error.in_file(&path))?;
        replace(&path, &text)
    }

    fn shift(&self, shift: fn(Ledger) -> Result<Option<Entry>>) -> Result<Option<Change>> {
        if !History::exists(&self.folder) {
            return Ok(None);
        }
        Ok(shift(self.ledger()?)?.map(|entry| entry.change(&Root::of(&self.folder))))
    }

    fn ledger(&self) -> Result<Ledger> {
        Ledger::open(&self.folder, self.lock()?)
    }

    /// Held until the file is dropped or its process ends.
    fn lock(&self) -> Result<File> {
        let locked = std::fs::create_dir_all(&self.folder).and_then(|()| {
            let file = File::options().append(true).create(true).open(self.folder.join(".lock"))?;
            file.lock().map(|()| file)
        });
        locked.map_err(|error| cannot_write(&self.folder, &error))
    }

    /// A path whose number is above any in the subfolder, or that the history or the flow refers to.
    fn next_numbered(&self, subfolder: &str, name: &str, ledger: &Ledger) -> Result<PathBuf> {
        let folder = self.folder.join(subfolder);
        let listed = std::fs::create_dir_all(&folder).and_then(|()| folder.read_dir());
        let listed = listed.map_err(|error| cannot_write(&folder, &error))?.flatten();
        let on_disk = listed.filter_map(|entry| entry.file_name().into_string().ok());
        let referred = ledger.written_paths().filter_map(|path| {
            Some(Path::new(path).strip_prefix(subfolder).ok()?.to_str()?.to_owned())
        });
        let numbers =
            on_disk.chain(referred).filter_map(|name| name.split('-').next()?.parse::<u64>().ok());
        Ok(folder.join(format!("{:03}-{name}", u128::from(numbers.max().unwrap_or(0)) + 1)))
    }
}

fn parse_settings<T: DeserializeOwned>(text: &str) -> Result<T> {
    let document = toml_text::parse_versioned(text, SETTINGS_VERSION)?;
    T::deserialize(toml::de::Deserializer::from(document))
        .map_err(|error| toml_text::located(&error, text).remedy("mend the file, or remove it"))
}

fn replace(path: &Path, text: &str) -> Result<()> {
    Destination::new(path, &[])?.write(|out| out.write_all(text.as_bytes()))
}

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Error::new(format!("results cannot be written here: {error}"))
        .in_file(path)
        .remedy("start Sondeo with --project DIR")
}

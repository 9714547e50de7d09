//! The folder where the dashboard keeps its steps, results and settings.
//!
//! Every file is replaced whole, by whoever holds the lock and has just read it.

mod entry;
mod history;
mod own;
mod paths;
mod tops;
mod turn;

use std::io;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sondeo_model::{Error, Result, Table};
use sondeo_sdk::Operation;

use self::history::History;
use self::own::{Own, Shared};
use self::paths::Root;
pub use self::tops::ProjectTops;
use self::turn::ProjectLock;
pub use self::turn::Turn;
use crate::data::output::Destination;
use crate::data::paths::read_text_if_any;
use crate::data::toml_text;
use crate::jobs::request::Request;
use crate::jobs::run::Outcome;

const SETTINGS_FILE: &str = "view.toml";
const SETTINGS_VERSION: u32 = 1;

/// A project folder, which is made on the first write.
#[derive(Debug, Clone)]
pub struct Project {
    folder: PathBuf,
    own: Shared,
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
        Self { folder, own: Shared::default() }
    }

    /// The project as one of several dashboards has it: undo and redo pass over whatever the others
    /// do from now on. Fails if the history cannot be read.
    #[doc(hidden)]
    pub fn join(folder: PathBuf) -> Result<Self> {
        let project = Self::new(folder);
        *project.own.get() = Own::joining(&History::read(&project.folder)?);
        Ok(project)
    }

    /// Waits until nobody else is changing the project.
    #[doc(hidden)]
    pub fn take_turn(&self) -> Result<Turn> {
        Turn::take(self)
    }

    /// Its folder, as given.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Makes a new, numbered folder for one step's results.
    pub fn new_step(&self, operation: &str) -> Result<PathBuf> {
        self.take_turn()?.new_step(operation)
    }

    /// Adds a step to the history and to `flow.toml`, where inputs that gave no run are skipped.
    pub fn record_step(
        &self,
        request: &Request,
        operation: &Operation,
        runs: &[Run],
    ) -> Result<()> {
        self.take_turn()?.record_step(request, operation, runs)
    }

    /// Writes tops to a new file that never changes, and adds that to the history.
    pub fn record_tops(&self, table: &Table, description: &str) -> Result<()> {
        self.take_turn()?.record_tops(table, description, |_| Ok(()))
    }

    /// Likewise for a horizon or a fault that was picked on a volume. It returns the file.
    pub fn record_picks(&self, table: &Table, name: &str, volume: &Path) -> Result<PathBuf> {
        self.take_turn()?.record_picks(table, name, volume)
    }

    /// Likewise for a set of polygons.
    pub fn record_polygons(&self, table: &Table, name: &str) -> Result<PathBuf> {
        self.take_turn()?.record_polygons(table, name)
    }

    /// The changes in force, oldest first, with absolute paths.
    pub fn history(&self) -> Result<Vec<Change>> {
        Ok(History::read(&self.folder)?.changes(&self.folder))
    }

    /// The [history](Self::history), and a few words on each change that others have made or undone
    /// since this was last called.
    #[doc(hidden)]
    pub fn catch_up(&self) -> Result<(Vec<Change>, Vec<String>)> {
        let (mut own, history) = (self.own.get(), History::read(&self.folder)?);
        Ok((history.changes(&self.folder), own.catch_up(&history, &Root::of(&self.folder))))
    }

    /// Whether others have changed the history since [`Self::catch_up`], or it cannot be read.
    #[doc(hidden)]
    pub fn has_news(&self) -> bool {
        let own = self.own.get();
        !History::read(&self.folder).is_ok_and(|history| own.has_seen(&history))
    }

    /// The file that every change to the history replaces.
    #[doc(hidden)]
    pub fn history_file(&self) -> PathBuf {
        History::path(&self.folder)
    }

    /// The change that [`Self::undo`] would take out of force.
    #[doc(hidden)]
    pub fn next_to_undo(&self) -> Result<Option<Change>> {
        let history = History::read(&self.folder)?;
        let index = self.own.get().newest(&history, true);
        Ok(index.map(|index| history.done[index].change(&Root::of(&self.folder))))
    }

    /// Takes the newest change out of force. Its files stay.
    pub fn undo(&self) -> Result<Option<Change>> {
        self.shift(true)
    }

    /// Puts back the change that was last undone.
    pub fn redo(&self) -> Result<Option<Change>> {
        self.shift(false)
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
        let (_lock, path) = (ProjectLock::take(&self.folder)?, self.folder.join(SETTINGS_FILE));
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

    fn shift(&self, back: bool) -> Result<Option<Change>> {
        if self.history_file().exists() { self.take_turn()?.shift(back) } else { Ok(None) }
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

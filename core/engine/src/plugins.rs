//! The plugins that a host has: those on the plugin path, then those linked in.

mod library;
mod program;
mod wire;

use std::path::{Path, PathBuf};

use sondeo_model::{Error, ErrorKind, Result};
use sondeo_sdk::host::{Dataset, Entry, Host, Loaded, Setting};
use sondeo_sdk::{Declaration, Operation};

use self::program::Program;
use crate::data::config::user_folder;
use crate::data::fingerprint;
use crate::data::paths::extension;

/// A plugin, and where it came from.
#[derive(Debug)]
pub struct Plugin {
    code: Code,
    library: Option<PathBuf>,
}

#[derive(Debug)]
enum Code {
    Library(Loaded),
    Program(Program),
}

impl Code {
    fn open(path: &Path) -> Result<Self> {
        match library::is_library(path) {
            true => library::open(path).map(Self::Library),
            false => Program::open(path).map(Self::Program),
        }
    }
}

/// Where a user's own plugins are installed.
pub fn user_plugin_folder() -> Option<PathBuf> {
    user_folder("XDG_DATA_HOME", ".local/share").map(|folder| folder.join("plugins"))
}

/// The plugins in a folder, by name, or the one that `place` is.
fn plugins_at(location: &Path) -> Result<Vec<PathBuf>> {
    let unreadable = |error| {
        Error::new(format!("this entry of the plugin path cannot be read: {error}"))
            .in_file(location)
            .remedy("correct SONDEO_PLUGIN_PATH")
    };
    // A bare file name would send the loader searching the system's folders.
    let location = std::path::absolute(location).map_err(unreadable)?;
    if location.is_file() {
        return Ok(vec![location]);
    }
    let entries =
        std::fs::read_dir(&location).map_err(unreadable)?.flatten().map(|entry| entry.path());
    let mut found: Vec<PathBuf> =
        entries.filter(|path| library::is_library(path) || program::is_program(path)).collect();
    found.sort();
    Ok(found)
}

impl Plugin {
    pub(crate) fn run(
        &self,
        operation: &str,
        settings: &[Setting<'_>],
        inputs: &[Dataset<'_>],
        threads: usize,
        host: &dyn Host,
    ) -> Result<()> {
        match &self.code {
            Code::Library(loaded) => loaded.run(operation, settings, inputs, threads, host),
            Code::Program(program) => program.run(operation, settings, inputs, threads, host),
        }
    }

    /// It changes with its file and, for a program, with the Python files beside that.
    pub(crate) fn digest(&self) -> String {
        let folder = self
            .library()
            .filter(|_| matches!(self.code, Code::Program(_)))
            .and_then(|path| path.parent()?.read_dir().ok());
        let mut files: Vec<PathBuf> = folder
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| extension(path) == "py" && path.is_file())
            .collect();
        files.sort();
        fingerprint::digest(
            files
                .iter()
                .chain(&self.library)
                .map(|path| std::fs::read(path).ok())
                .collect::<Vec<_>>(),
        )
    }

    /// What it says of itself.
    pub fn declaration(&self) -> &Declaration {
        match &self.code {
            Code::Library(loaded) => loaded.declaration(),
            Code::Program(program) => &program.declaration,
        }
    }

    /// Its shared library or program; `None` where it is linked into the host.
    pub fn library(&self) -> Option<&Path> {
        self.library.as_deref()
    }
}

/// Every usable plugin, by name.
#[derive(Debug, Default)]
pub struct Plugins {
    plugins: Vec<Plugin>,
    skipped: Vec<Error>,
}

impl Plugins {
    /// Loads the libraries on the plugin path, then the `linked` plugins. Of two with one name,
    /// the first wins.
    pub fn load(linked: &[Entry]) -> Self {
        let mut found = Self::default();
        let chosen = std::env::var_os("SONDEO_PLUGIN_PATH").unwrap_or_default();
        // An empty entry must not come to mean the current folder, which may be someone's data.
        for location in
            std::env::split_paths(&chosen).filter(|location| !location.as_os_str().is_empty())
        {
            found.search(&location);
        }
        let beside_binary = std::env::current_exe()
            .ok()
            .and_then(|exe| Some(exe.parent()?.parent()?.join("lib/sondeo")));
        let users = user_plugin_folder();
        for folder in users.into_iter().chain(beside_binary).filter(|folder| folder.is_dir()) {
            found.search(&folder);
        }
        for &entry in linked {
            found.add(library::linked(entry).map(Code::Library), None);
        }
        found.plugins.sort_by(|a, b| a.declaration().name.cmp(&b.declaration().name));
        found
    }

    /// Only those in one folder, or the one in a file.
    pub fn at(location: &Path) -> Self {
        let mut found = Self::default();
        found.search(location);
        found
    }

    fn search(&mut self, location: &Path) {
        match plugins_at(location) {
            Ok(libraries) => {
                libraries.into_iter().for_each(|path| self.add(Code::open(&path), Some(path)))
            }
            Err(error) => self.skipped.push(error),
        }
    }

    fn add(&mut self, code: Result<Code>, library: Option<PathBuf>) {
        match code.map(|code| Plugin { code, library: library.clone() }) {
            Ok(plugin) if self.named(&plugin.declaration().name).is_some() => {}
            Ok(plugin) => self.plugins.push(plugin),
            Err(error) => self.skipped.push(
                error
                    .with_kind(ErrorKind::PluginFault)
                    .in_file(library.unwrap_or_else(|| "a built-in plugin".into())),
            ),
        }
    }

    fn named(&self, name: &str) -> Option<&Plugin> {
        self.plugins.iter().find(|plugin| plugin.declaration().name == name)
    }

    /// The plugins, in the order of their names.
    pub fn all(&self) -> &[Plugin] {
        &self.plugins
    }

    /// Why each library that could not be used was skipped.
    pub fn skipped(&self) -> &[Error] {
        &self.skipped
    }

    /// The operation called `PLUGIN.OPERATION`.
    pub fn operation(&self, name: &str) -> Result<(&Plugin, &Operation)> {
        let (plugin_name, operation_name) = name.split_once('.').unwrap_or((name, ""));
        let Some(plugin) = self.named(plugin_name) else {
            let names: Vec<&str> =
                self.plugins.iter().map(|plugin| plugin.declaration().name.as_str()).collect();
            let loaded = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            return Err(Error::usage(format!(
                "there is no plugin `{plugin_name}` (loaded: {loaded})"
            ))
            .remedy(
                "`sondeo plugins` lists the operations; SONDEO_PLUGIN_PATH adds folders of plugins",
            ));
        };
        let operations = &plugin.declaration().operations;
        let operation = operations
            .iter()
            .find(|operation| operation.name == operation_name)
            .ok_or_else(|| {
                let names: Vec<_> = operations
                    .iter()
                    .map(|operation| format!("{plugin_name}.{}", operation.name))
                    .collect();
                Error::usage(format!("there is no operation `{name}`")).remedy(names.join(", "))
            })?;
        Ok((plugin, operation))
    }
}

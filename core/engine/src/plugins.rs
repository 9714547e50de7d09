//! The plugins that a host has: those on the plugin path, then those linked in.

mod library;

use std::path::{Path, PathBuf};

use sondeo_model::{Error, Result};
use sondeo_sdk::host::{Entry, Loaded};
use sondeo_sdk::{Declaration, Operation};

use crate::config::user_folder;

/// A plugin, and where it came from.
#[derive(Debug)]
pub struct Plugin {
    pub(crate) loaded: Loaded,
    library: Option<PathBuf>,
}

impl Plugin {
    /// What it says of itself.
    pub fn declaration(&self) -> &Declaration {
        self.loaded.declaration()
    }

    /// Its shared library; `None` where it is linked into the host.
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
        for place in std::env::split_paths(&chosen).filter(|place| !place.as_os_str().is_empty()) {
            found.search(&place);
        }
        let beside_binary = std::env::current_exe()
            .ok()
            .and_then(|exe| Some(exe.parent()?.parent()?.join("lib/sondeo")));
        let users =
            user_folder("XDG_DATA_HOME", ".local/share").map(|folder| folder.join("plugins"));
        for folder in users.into_iter().chain(beside_binary).filter(|folder| folder.is_dir()) {
            found.search(&folder);
        }
        for &entry in linked {
            found.add(Loaded::new(entry), None);
        }
        found.plugins.sort_by(|a, b| a.declaration().name.cmp(&b.declaration().name));
        found
    }

    fn search(&mut self, place: &Path) {
        match library::libraries_at(place) {
            Ok(libraries) => {
                libraries.into_iter().for_each(|path| self.add(library::open(&path), Some(path)))
            }
            Err(error) => self.skipped.push(error),
        }
    }

    fn add(&mut self, loaded: Result<Loaded>, library: Option<PathBuf>) {
        match loaded {
            Ok(loaded) if self.named(&loaded.declaration().name).is_some() => {}
            Ok(loaded) => self.plugins.push(Plugin { loaded, library }),
            Err(error) => self
                .skipped
                .push(error.in_file(library.unwrap_or_else(|| "a built-in plugin".into()))),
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

//! `sondeo plugin`

mod check;
mod install;
mod new;

use std::path::{Path, PathBuf};

use sondeo_engine::Plugins;
use sondeo_model::{Error, Result};
use sondeo_sdk::Declaration;

use crate::console::Console;

#[derive(clap::Subcommand)]
pub(crate) enum Arguments {
    /// Write a working plugin to start from, in a new folder of its name
    New(new::Arguments),
    /// Validate a plugin's declarations, and run their examples on the demo field
    Check {
        /// Its shared library or program
        #[arg(value_name = "LIBRARY")]
        file: PathBuf,
    },
    /// Copy a plugin into your own plugin folder, in place of any earlier version
    Install {
        /// Its shared library or program
        #[arg(value_name = "LIBRARY")]
        file: PathBuf,
    },
    /// Delete a plugin from that folder
    Remove {
        /// The plugin's name, or its file's
        name: String,
    },
}

pub(crate) fn run(arguments: &Arguments, console: &Console) -> Result<()> {
    match arguments {
        Arguments::New(arguments) => new::run(arguments, console),
        Arguments::Check { file } => check::run(file, console),
        Arguments::Install { file } => install::install(file, console),
        Arguments::Remove { name } => install::remove(name, console),
    }
}

fn declaration_in(file: &Path) -> Result<Declaration> {
    if !file.is_file() {
        return Err(Error::new("there is no such file")
            .in_file(file)
            .remedy("build the plugin, and name its library or program"));
    }
    let found = Plugins::at(file);
    match (found.all().first(), found.skipped().first()) {
        (Some(plugin), _) => Ok(plugin.declaration().clone()),
        (None, error) => {
            Err(error.cloned().unwrap_or_else(|| Error::new("it is no plugin").in_file(file)))
        }
    }
}

fn failed(path: &Path) -> impl Fn(std::io::Error) -> Error {
    move |error| {
        Error::new(error.to_string())
            .in_file(path)
            .remedy("check the path, its permissions and the free space")
    }
}

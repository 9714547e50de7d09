//! The folder where the dashboard keeps its results.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use sondeo_model::{Error, Result};

pub(crate) struct Project {
    folder: PathBuf,
}

impl Project {
    pub(crate) fn new(folder: PathBuf) -> Self {
        Self { folder }
    }

    /// Makes a new, numbered folder for one step's results.
    pub(crate) fn new_step(&self, operation: &str) -> Result<PathBuf> {
        let results = self.folder.join("results");
        claim_next(&results, operation).map_err(|error| {
            Error::new(format!("results cannot be written here: {error}"))
                .in_file(&results)
                .remedy("start Sondeo with --project DIR")
        })
    }
}

/// Making a folder either claims its name or fails, so two dashboards never share one.
fn claim_next(results: &Path, operation: &str) -> io::Result<PathBuf> {
    std::fs::create_dir_all(results)?;
    let numbers = results
        .read_dir()?
        .flatten()
        .filter_map(|entry| entry.file_name().to_str()?.split('-').next()?.parse::<u32>().ok());
    let mut number = u64::from(numbers.max().unwrap_or(0));
    loop {
        number += 1;
        let folder = results.join(format!("{number:03}-{operation}"));
        match std::fs::create_dir(&folder) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            made => return made.map(|()| folder),
        }
    }
}

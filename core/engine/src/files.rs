//! Users' files: finding, reading and writing them.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use sondeo_formats::{Loaded, delimited, las};
use sondeo_model::{Error, Result, Table, Well};

use crate::output::Staged;
use crate::{Destination, Options};

/// The files named, with each folder replaced by the LAS files in it. Repeats are dropped.
pub fn discover(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let entries = std::fs::read_dir(path).map_err(|error| cannot_read(path, &error))?.flatten();
        let visible =
            entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
        let mut found: Vec<PathBuf> =
            visible.map(|entry| entry.path()).filter(|path| extension(path) == "las").collect();
        found.sort_by_cached_key(|path| natural_order(path));
        files.extend(found);
    }
    let mut seen = std::collections::HashSet::new();
    files.retain(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())));
    Ok(files)
}

/// As [`discover`], but folders with nothing to read are an error.
pub fn require_files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    match (discover(paths)?, paths.first()) {
        (files, Some(folder)) if files.is_empty() => {
            Err(Error::new("the folder holds no data files")
                .in_file(folder)
                .remedy("name the files themselves"))
        }
        (files, _) => Ok(files),
    }
}

/// A key that puts `2-7` before `2-10`.
fn natural_order(path: &Path) -> (Vec<(usize, Vec<u8>)>, PathBuf) {
    let name = path.as_os_str().as_encoded_bytes().to_ascii_lowercase();
    let runs = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    (
        runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec()))
            .collect(),
        path.to_owned(),
    )
}

pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

pub(crate) fn cannot_read(path: &Path, error: &io::Error) -> Error {
    let described = match error.kind() {
        ErrorKind::NotFound => Error::new("there is no such file").remedy("check the path"),
        ErrorKind::PermissionDenied => {
            Error::new("you may not read it").remedy("check its permissions")
        }
        _ => Error::new(format!("cannot be read: {error}")),
    };
    described.in_file(path)
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).map_err(|error| cannot_read(path, &error))
}

/// The wells in a file, with the units that `--unit` gives.
pub fn read_wells(path: &Path, options: &Options) -> Result<Loaded<Vec<Well>>> {
    let mut loaded = las::read(&read_bytes(path)?).map_err(|error| error.in_file(path))?;
    if loaded.value.name.is_empty() {
        loaded.value.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    }
    let well = loaded.value.with_curves(options.with_units(loaded.value.curves()))?;
    Ok(Loaded::new(vec![well], loaded.warnings))
}

pub(crate) fn read_sheet(path: &Path) -> Result<Loaded<delimited::Sheet>> {
    delimited::read(&read_bytes(path)?, &delimited::Options::default())
        .map_err(|error| error.in_file(path))
}

/// Writes a well as LAS.
pub fn write_well(well: &Well, destination: &Destination) -> Result<()> {
    stage_well(well, destination)?.commit().map(drop)
}

pub(crate) fn stage_well(well: &Well, destination: &Destination) -> Result<Staged> {
    destination.stage(|out| las::write(well, out))
}

/// Writes a table as CSV.
pub fn write_table(table: &Table, destination: &Destination) -> Result<()> {
    stage_table(table, destination)?.commit().map(drop)
}

pub(crate) fn stage_table(table: &Table, destination: &Destination) -> Result<Staged> {
    destination.stage(|out| delimited::write(table, out))
}

//! `-` in place of a file: standard input, or standard output.

use std::path::{Path, PathBuf};

use sondeo_model::{Error, Result};
use sondeo_sdk::Kind;
use tempfile::TempDir;

use crate::console::Console;

pub(crate) fn is_pipe(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A file to read, as the user typed it.
pub(crate) fn input() -> impl clap::builder::TypedValueParser<Value = PathBuf> {
    use clap::builder::{PathBufValueParser, TypedValueParser};
    PathBufValueParser::new().map(|path| if is_pipe(&path) { "/dev/stdin".into() } else { path })
}

/// A file for a result to wait in until it is whole, and the folder that lasts as long as it must.
pub(crate) fn spool(kind: Option<Kind>) -> Result<(PathBuf, TempDir)> {
    let name = match kind {
        Some(Kind::Well) => "piped.las",
        Some(kind) if kind.is_table() => "piped.csv",
        _ => {
            return Err(Error::usage("only one well or table can go through a pipe")
                .remedy("give -o a file or a folder"));
        }
    };
    let folder = tempfile::tempdir().map_err(|error| {
        Error::new(format!("no temporary folder can be made: {error}")).remedy("set TMPDIR")
    })?;
    Ok((folder.path().join(name), folder))
}

/// If nobody is reading, that is no error.
pub(crate) fn pour(files: &[impl AsRef<Path>], console: &Console) -> Result<()> {
    for file in files {
        let _ = console.print_bytes(
            &std::fs::read(file).map_err(|error| Error::new(error.to_string()).in_file(file))?,
        );
    }
    Ok(())
}

//! The parts of a path, and the errors of reading one.

use std::io::{self, ErrorKind};
use std::os::unix::fs::MetadataExt;
use std::path::{Component, Path, PathBuf};

use sondeo_model::{Error, Result};

/// The extension in lower case, or an empty string.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// Whether the name is that of a volume in a format that Sondeo reads. The file is not opened.
pub fn is_volume_file(path: &Path) -> bool {
    sondeo_formats::volume::format_of(&extension(path)).is_some()
}

pub(crate) fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// A path without its folders.
pub(crate) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// The one spelling of a path that may not exist yet: absolute, with no `..` and no links.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    if let Ok(whole) = path.canonicalize() {
        return whole;
    }
    let mut reached = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        match component {
            Component::ParentDir => drop(reached.pop()),
            other => reached.push(other),
        }
        reached = reached.canonicalize().unwrap_or(reached);
    }
    reached
}

/// A file's device and inode, which are the same under all its names.
pub(crate) type FileId = (u64, u64);

/// `None` where there is no such file, even once the missing folders of the path have been made.
pub(crate) fn file_id(path: &Path) -> Option<FileId> {
    let climbs = || path.components().any(|component| component == Component::ParentDir);
    let file =
        path.metadata().ok().or_else(|| climbs().then(|| resolved(path).metadata().ok())?)?;
    Some((file.dev(), file.ino()))
}

/// A file's text; `None` where there is no such file.
pub(crate) fn read_text_if_any(path: &Path) -> Result<Option<String>> {
    match std::fs::read_to_string(path) {
        Ok(text) => Ok(Some(text)),
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(None)
        }
        Err(error) => Err(cannot_read(path, &error)),
    }
}

pub(crate) fn cannot_read(path: &Path, error: &io::Error) -> Error {
    let described = match error.kind() {
        ErrorKind::NotFound => Error::new("there is no such file").remedy("check the path"),
        ErrorKind::PermissionDenied => {
            Error::new("you may not read it").remedy("check its permissions")
        }
        ErrorKind::IsADirectory => Error::new("it is a folder").remedy("name a file in it"),
        _ => Error::new(format!("cannot be read: {error}")),
    };
    described.with_kind(sondeo_model::ErrorKind::Io).in_file(path)
}

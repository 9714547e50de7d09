//! Paths as a project stores them: relative to it where they lie inside, and absolute elsewhere.

use std::path::{Path, PathBuf};

use sondeo_model::{Error, Result};

/// The project's folder, by its canonical name.
pub(super) struct Root(PathBuf);

impl Root {
    pub(super) fn of(folder: &Path) -> Self {
        Self(resolved(folder))
    }

    /// A link to a file keeps its own name, because results are named after it.
    pub(super) fn store(&self, path: &Path) -> Result<String> {
        let whole = match path.parent().zip(path.file_name()) {
            _ if crate::data::wavelet::is_formula(path) => path.to_owned(),
            Some((folder, name)) if !path.is_dir() => resolved(folder).join(name),
            _ => resolved(path),
        };
        match whole.strip_prefix(&self.0).unwrap_or(&whole).to_str() {
            Some("") => Ok(".".to_owned()),
            Some(text) => Ok(text.to_owned()),
            None => Err(Error::new("a path that is not UTF-8 cannot be recorded")
                .in_file(path)
                .remedy("rename it")),
        }
    }

    pub(super) fn restore(&self, stored: &Path) -> PathBuf {
        if crate::data::wavelet::is_formula(stored) {
            stored.to_owned()
        } else {
            resolved(&self.0.join(stored))
        }
    }
}

/// The number that a project gave one of its files or folders: 7 for `picks/007-crest.csv`.
pub(super) fn number_of(path: &Path) -> Option<u64> {
    path.file_name()?.to_str()?.split('-').next()?.parse().ok()
}

/// Absolute, and canonical as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let whole = std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned());
    let through = |ancestor: &Path| {
        let mut found = ancestor.canonicalize().ok()?;
        found.extend(whole.strip_prefix(ancestor).ok()?);
        Some(found)
    };
    whole.ancestors().find_map(through).unwrap_or_else(|| whole.clone())
}

//! Paths as the user types them, and whether two name one file.

use std::path::{Path, PathBuf};

/// Relative to the current folder if it lies within it, and otherwise unchanged.
pub(crate) fn from_here(path: &Path) -> PathBuf {
    let here = Path::new(".").canonicalize().unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path).to_owned()
}

/// [`from_here`], as text for a form or a message.
pub(crate) fn typed(path: impl AsRef<Path>) -> String {
    from_here(path.as_ref()).to_string_lossy().into_owned()
}

/// False where either does not exist.
pub(crate) fn is_same_file(first: impl AsRef<Path>, second: impl AsRef<Path>) -> bool {
    let [first, second] = [first.as_ref(), second.as_ref()].map(Path::canonicalize);
    first.is_ok_and(|first| second.is_ok_and(|second| first == second))
}

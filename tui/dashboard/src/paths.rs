//! Paths as the user types them, and whether two name one file.

use std::path::{Path, PathBuf};

use sondeo_engine::{Options, passed_over};

/// Relative to the current folder if it lies within it, and otherwise unchanged.
pub(crate) fn from_here(path: &Path) -> PathBuf {
    let here = Path::new(".").canonicalize().unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path).to_owned()
}

/// [`from_here`], as text for a form or a message.
pub(crate) fn typed(path: impl AsRef<Path>) -> String {
    from_here(path.as_ref()).to_string_lossy().into_owned()
}

/// A notice of the data files that are left out of these folders, if there are any.
pub(crate) fn left_out(paths: &[PathBuf], options: &Options) -> Option<String> {
    match &passed_over(paths, options, |_| true)[..] {
        [] => None,
        [(file, why)] => Some(format!("{}: {why}", typed(file))),
        files => {
            let names = files.iter().filter_map(|(file, _)| file.file_name());
            let names: Vec<_> = names.map(|name| name.to_string_lossy()).collect();
            let (count, names) = (files.len(), names.join(", "));
            Some(format!(
                "{count} files are left out, and `sondeo info` on their folder says why: {names}"
            ))
        }
    }
}

/// False where either does not exist.
pub(crate) fn is_same_file(first: impl AsRef<Path>, second: impl AsRef<Path>) -> bool {
    let [first, second] = [first.as_ref(), second.as_ref()].map(Path::canonicalize);
    first.is_ok_and(|first| second.is_ok_and(|second| first == second))
}

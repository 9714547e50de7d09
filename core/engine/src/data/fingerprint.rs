//! Whether files and requests are what they were, without reading the files.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

/// It changes with any write, even one that puts the old time of modification back. Machines that share a disk agree on it.
pub(crate) fn of_file(path: &Path) -> Option<[i64; 5]> {
    path.metadata().ok().map(|file| {
        [file.size() as i64, file.mtime(), file.mtime_nsec(), file.ctime(), file.ctime_nsec()]
    })
}

/// The same only within one build of Sondeo, which is as long as it need be.
pub(crate) fn digest(value: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

//! Noticing that files have changed. They are polled, because a shared file system sends no word of
//! what another machine writes.

use std::fs::File;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::time::Duration;

/// The pause between looks, for every so many files. Each look costs a shared file system a request.
const INTERVAL: Duration = Duration::from_millis(400);
const FILES_PER_INTERVAL: usize = 20;

/// Each file's inode, size and time of change; `None` for one that is not there.
type Stamps = Vec<Option<(u64, u64, i64, i64)>>;

pub(crate) struct Watch {
    files: Vec<PathBuf>,
    told: Stamps,
    last: Stamps,
}

impl Watch {
    /// Start it before the files are read, so that no change falls between the two.
    pub(crate) fn new(files: Vec<PathBuf>) -> Self {
        let told = stamps(&files);
        Self { files, last: told.clone(), told }
    }

    /// How long to wait between calls of [`Self::changed`].
    pub(crate) fn interval(&self) -> Duration {
        INTERVAL * self.files.len().div_ceil(FILES_PER_INTERVAL).max(1) as u32
    }

    /// The files that have changed since they were last returned. A change counts once it has
    /// stood from one call to the next, so that a file is not read while it is being written.
    pub(crate) fn changed(&mut self) -> Vec<PathBuf> {
        let before = std::mem::replace(&mut self.last, stamps(&self.files));
        let files = self.files.iter().zip(&mut self.told).zip(self.last.iter().zip(before));
        let settled =
            files.filter(|((_, told), (now, before))| **now == *before && **told != *before);
        settled
            .map(|((file, told), (now, _))| {
                *told = *now;
                file.clone()
            })
            .collect()
    }
}

fn stamps(files: &[PathBuf]) -> Stamps {
    // Opening a file makes NFS ask the server. A pipe would never open.
    let stamp = |path: &PathBuf| {
        let file = path.is_file().then(|| File::open(path))?.ok()?.metadata().ok()?;
        Some((file.ino(), file.size(), file.ctime(), file.ctime_nsec()))
    };
    files.iter().map(stamp).collect()
}

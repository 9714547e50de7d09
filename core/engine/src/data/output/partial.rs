//! The hidden names of files that are being written, and the removal of those that killed runs left.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use tempfile::NamedTempFile;

use crate::data::lock;

const PREFIX: &str = ".sondeo-";
const SUFFIX: &str = ".partial";

/// A run on another machine is taken for dead once it has not written to its file for this long.
const ABANDONED_AGE: Duration = Duration::from_secs(24 * 60 * 60);

/// File systems that only one machine mounts.
const LOCAL_FILE_SYSTEMS: [&str; 8] =
    ["ext3", "ext4", "xfs", "btrfs", "zfs", "f2fs", "tmpfs", "overlay"];

/// A new, empty file whose name tells which process is writing it.
pub(super) fn create_in(folder: &Path) -> io::Result<NamedTempFile> {
    // Opened like any new file, so that the user's umask decides who may read it.
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let file = tempfile::Builder::new()
        .prefix(&format!("{PREFIX}{}-", lock::owner()))
        .suffix(SUFFIX)
        .make_in(folder, create)?;
    // Where locks work, this keeps the file however long its run is suspended.
    let _ = file.as_file().try_lock();
    Ok(file)
}

/// Removes the unfinished outputs that killed runs left in a folder. It looks only once in each, so
/// that writing a thousand files does not list the folder a thousand times.
pub(crate) fn sweep_abandoned(folder: &Path) {
    static SWEPT: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    let Ok(folder) = Path::new(".").join(folder).canonicalize() else { return };
    if !SWEPT.lock().unwrap_or_else(PoisonError::into_inner).insert(folder.clone()) {
        return;
    }
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let name = entry.file_name();
        let owner = name.to_str().and_then(|name| name.strip_prefix(PREFIX)?.strip_suffix(SUFFIX));
        if let Some(owner) = owner
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && is_abandoned(&entry.path(), owner)
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn is_abandoned(path: &Path, owner: &str) -> bool {
    if let Some(is_running) = lock::is_running(owner) {
        return !is_running;
    }
    let open = || File::options().write(true).open(path);
    let is_locked = |file: &File| matches!(file.try_lock(), Err(TryLockError::WouldBlock));
    let Ok(file) = open() else { return false };
    // A lock that is held shows that the writer lives. One that is granted shows nothing by itself.
    if is_locked(&file) {
        return false;
    }
    // Release 0.1.0 names no owner. Its lock settles the matter only on a disk of this machine
    // alone, and only if the lock that we now hold keeps a second opening out.
    let names_no_owner = !owner.contains('-');
    lock::is_older(path, ABANDONED_AGE)
        || names_no_owner && is_on_local_disk(path) && open().is_ok_and(|again| is_locked(&again))
}

fn is_on_local_disk(path: &Path) -> bool {
    let mounts = fs::read_to_string("/proc/self/mounts").unwrap_or_default();
    let holding = mounts.lines().filter_map(|line| {
        let mut fields = line.split(' ').skip(1);
        let (point, kind) = (fields.next()?.replace("\\040", " "), fields.next()?);
        path.starts_with(&point).then_some((point.len(), kind))
    });
    holding
        .max_by_key(|(depth, _)| *depth)
        .is_some_and(|(_, kind)| LOCAL_FILE_SYSTEMS.contains(&kind))
}

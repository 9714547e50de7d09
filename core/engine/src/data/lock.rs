//! Sharing a folder with other processes, on this machine or others, without relying on `flock`.
//!
//! Some file systems refuse `flock`, and on some it holds only within one node. So a file that a
//! process keeps for a while bears that process's [`owner`] in its name.

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant, SystemTime};

use crate::data::fingerprint::digest;

/// A lock of another machine is taken over once we have watched it for this long.
const WATCHED_FOR: Duration = Duration::from_secs(20);
/// Or at once if it is this old, which allows for clocks that disagree.
const STALE_AGE: Duration = Duration::from_secs(10 * 60);
const LONGEST_WAIT: Duration = Duration::from_secs(60);

/// The same for two processes only if each can see the other in `/proc`: one boot of one host, one
/// container and one user.
static MACHINE: LazyLock<Option<String>> = LazyLock::new(|| {
    let kernel = |name: &str| fs::read(Path::new("/proc/sys/kernel").join(name)).ok();
    Some(digest((
        kernel("random/boot_id")?,
        kernel("hostname"),
        fs::read_link("/proc/self/ns/pid").ok()?,
        fs::metadata("/proc/self").ok()?.uid(),
    )))
});

/// This process as `MACHINE-PROCESS-START`, for the name of a file. The time of its start tells it
/// from a later process of the same number.
pub(crate) fn owner() -> &'static str {
    static OWNER: LazyLock<String> = LazyLock::new(|| match (&*MACHINE, process("self")) {
        (Some(machine), Ok(Some(process))) => format!("{machine}-{process}"),
        _ => format!("{}-{}-0", digest(SystemTime::now()), std::process::id()),
    });
    &OWNER
}

/// `PROCESS-START` for a process that is running, and `None` for one that has ended.
fn process(number: &str) -> io::Result<Option<String>> {
    let status = match fs::read(format!("/proc/{number}/stat")) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        read => String::from_utf8_lossy(&read?).into_owned(),
    };
    // The program's name comes second, in brackets, and may hold anything.
    let fields: Vec<&str> = status.rsplit(") ").next().unwrap_or_default().split(' ').collect();
    match (status.split(' ').next(), fields.first(), fields.get(19)) {
        (_, Some(&("Z" | "X")), _) => Ok(None),
        (Some(number), _, Some(start)) => Ok(Some(format!("{number}-{start}"))),
        _ => Err(ErrorKind::InvalidData.into()),
    }
}

/// Whether the process whose [`owner`] starts this name is running. It is `None` where that cannot
/// be told from here, as for a process of another machine.
pub(crate) fn is_running(name: &str) -> Option<bool> {
    let mut parts = name.strip_prefix(MACHINE.as_deref()?)?.strip_prefix('-')?.split(['-', '.']);
    let (number, start) = (parts.next()?.parse::<u32>().ok()?, parts.next()?);
    Some(process(&number.to_string()).ok()? == Some(format!("{number}-{start}")))
}

/// Whether nothing has written to a file for this long.
pub(crate) fn is_older(file: &Path, age: Duration) -> bool {
    let modified = file.symlink_metadata().and_then(|file| file.modified());
    modified.is_ok_and(|time| time.elapsed().is_ok_and(|elapsed| elapsed > age))
}

/// Keeps other processes and threads out until it is dropped. Hold it for moments only: another
/// machine takes it over after [`WATCHED_FOR`].
///
/// The lock is a folder, since only one process can make it, with a file that names the holder.
/// Taking over removes that file by its name, so it can never remove a later holder's lock.
#[derive(Debug)]
pub(crate) struct Lock {
    folder: PathBuf,
    ticket: PathBuf,
}

impl Lock {
    /// Waits for the lock of this path, whose parent folder must exist. It fails with
    /// [`ErrorKind::TimedOut`] if a running process keeps the lock for a minute.
    pub(crate) fn take(folder: &Path) -> io::Result<Self> {
        let (began, mut first_seen) = (Instant::now(), HashMap::new());
        loop {
            match fs::create_dir(folder) {
                Ok(()) => {
                    if let Some(lock) = Self::enter(folder)? {
                        return Ok(lock);
                    }
                }
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                    clear_if_abandoned(folder, &mut first_seen);
                }
                Err(error) => return Err(error),
            }
            if began.elapsed() > LONGEST_WAIT {
                let cause = format!("another run of Sondeo is holding {}", folder.display());
                return Err(io::Error::new(ErrorKind::TimedOut, cause));
            }
            // Uneven pauses keep waiters from moving in step.
            let jitter_us = u64::from(began.elapsed().subsec_nanos() % 4000);
            std::thread::sleep(Duration::from_micros(1000 + jitter_us));
        }
    }

    /// Signs a folder that we have just made. While it was empty a waiter may have removed it, and
    /// another made it anew, so it is ours only if our name is alone in it.
    fn enter(folder: &Path) -> io::Result<Option<Self>> {
        static TAKEN: AtomicU64 = AtomicU64::new(0);
        let name = format!("{}-{}", owner(), TAKEN.fetch_add(1, Ordering::Relaxed));
        let lock = Self { folder: folder.to_owned(), ticket: folder.join(name) };
        // Whoever may write beside the lock must be able to take it over.
        let _ = fs::metadata(folder.join(".."))
            .and_then(|parent| fs::set_permissions(folder, parent.permissions()));
        match File::create_new(&lock.ticket).map(drop).and_then(|()| folder.read_dir()) {
            Ok(tickets) => Ok((tickets.count() == 1).then_some(lock)),
            Err(error)
                if matches!(
                    error.kind(),
                    ErrorKind::NotFound | ErrorKind::StaleNetworkFileHandle
                ) =>
            {
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.ticket);
        let _ = fs::remove_dir(&self.folder);
    }
}

fn clear_if_abandoned(folder: &Path, first_seen: &mut HashMap<OsString, Instant>) {
    for ticket in folder.read_dir().into_iter().flatten().flatten() {
        let watched = first_seen.entry(ticket.file_name()).or_insert_with(Instant::now).elapsed();
        let is_abandoned = match is_running(&ticket.file_name().to_string_lossy()) {
            Some(is_running) => !is_running,
            None => watched > WATCHED_FOR || is_older(&ticket.path(), STALE_AGE),
        };
        if is_abandoned {
            let _ = fs::remove_file(ticket.path());
        }
    }
    // This fails while the folder has a holder's name in it.
    let _ = fs::remove_dir(folder);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holders_take_turns_and_leave_nothing_behind() {
        let folder = tempfile::tempdir().unwrap();
        let (lock, count) = (folder.path().join("lock"), folder.path().join("count"));
        fs::write(&count, "0").unwrap();
        let add_one = || {
            let _held = Lock::take(&lock).unwrap();
            let before: u32 = fs::read_to_string(&count).unwrap().parse().unwrap();
            std::thread::yield_now();
            fs::write(&count, (before + 1).to_string()).unwrap();
        };
        std::thread::scope(|scope| {
            (0..8).for_each(|_| drop(scope.spawn(|| (0..50).for_each(|_| add_one()))));
        });
        assert_eq!(fs::read_to_string(&count).unwrap(), "400");
        assert!(!lock.exists());
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn only_a_holder_that_has_ended_or_is_long_silent_loses_its_lock() {
        let folder = tempfile::tempdir().unwrap();
        let lock = folder.path().join("lock");
        let survives = |holder: &str, age_s: u64| {
            fs::create_dir_all(&lock).unwrap();
            let ticket = File::create(lock.join(holder)).unwrap();
            ticket.set_modified(SystemTime::now() - Duration::from_secs(age_s)).unwrap();
            clear_if_abandoned(&lock, &mut HashMap::new());
            fs::remove_dir_all(&lock).is_ok()
        };
        assert!(survives(owner(), 100_000));
        // The same process number, with another time of start.
        assert!(!survives(&format!("{}1", owner()), 0));
        assert!(survives("elsewhere-1-1", 0));
        assert!(!survives("elsewhere-1-1", 100_000));
    }
}

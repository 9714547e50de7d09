//! Noticing that an input changes while it is in use.

use std::fs::Metadata;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use sondeo_model::{Error, Result};

/// A file as it was just before it was read. Pipes and data in memory never count as changed.
#[derive(Clone)]
pub(crate) struct Watched {
    path: PathBuf,
    before: Option<Metadata>,
}

#[derive(PartialEq)]
enum Change {
    None,
    /// Only the time of its status has moved. A write that puts the old time of modification back
    /// does that, but so does an archiving system.
    Possible,
    Certain,
}

impl Watched {
    pub(crate) fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), before: path.metadata().ok().filter(Metadata::is_file) }
    }

    fn change(&self) -> Change {
        let Some(before) = &self.before else { return Change::None };
        let Ok(now) = self.path.metadata() else { return Change::Certain };
        let contents = |file: &Metadata| (file.ino(), file.size(), file.mtime(), file.mtime_nsec());
        let access = |file: &Metadata| (file.mode(), file.uid(), file.gid(), file.nlink());
        let status_time = |file: &Metadata| (file.ctime(), file.ctime_nsec());
        if contents(before) != contents(&now) {
            Change::Certain
        } else if status_time(before) != status_time(&now) && access(before) == access(&now) {
            Change::Possible
        } else {
            Change::None
        }
    }

    /// For a file that was being read all the while, so that what was read may be a mixture.
    pub(crate) fn require_unchanged(&self) -> Result<()> {
        if self.change() != Change::Certain {
            return Ok(());
        }
        Err(Error::new("it changed while it was being read, so nothing was made from it")
            .in_file(&self.path)
            .remedy("give the command again once nothing is writing to the file"))
    }

    /// For a file that was read whole some time ago.
    pub(crate) fn warning(&self) -> Option<String> {
        let what = match self.change() {
            Change::None => return None,
            Change::Possible => {
                "it may have changed during the run, so the result may not match it"
            }
            Change::Certain => {
                "it changed during the run, and the result is of what it held before"
            }
        };
        Some(format!("{}: {what}; give the command again", self.path.display()))
    }
}

//! Files that appear whole or not at all, and never in place of an input.

mod flusher;
mod partial;

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use sondeo_formats::volume::Storage;
use sondeo_model::{Error, ErrorKind, Result};
use tempfile::NamedTempFile;

use self::flusher::Flusher;
pub(crate) use self::partial::sweep_abandoned;
use crate::data::paths::{file_id, resolved};
use crate::data::record;

const WRITE_BUFFER_BYTES: usize = 1 << 18;

/// The temporary files being written, for a signal handler to remove.
static PARTIAL: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn partial() -> MutexGuard<'static, Vec<PathBuf>> {
    PARTIAL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every unfinished output and lets no other start or finish. Call it just before exiting.
pub fn discard_partial_outputs() {
    let mut paths = partial();
    for path in paths.drain(..) {
        let _ = std::fs::remove_file(path);
    }
    std::mem::forget(paths);
}

/// A path that has been found safe to write.
#[derive(Debug, Clone)]
pub struct Destination {
    path: PathBuf,
}

/// A file that is still under its temporary name.
pub(crate) struct Staged {
    file: NamedTempFile,
    path: PathBuf,
    /// Files that describe it, and take their names just before it does.
    companions: Vec<Staged>,
    /// Whether it is dropped if another run has given a file its name in the meantime.
    yields: bool,
    _listed: Listed,
}

/// Such a file, filled in any order.
pub(crate) struct Growing {
    staged: Staged,
    flusher: Flusher,
}

struct Listed(PathBuf);

impl Drop for Listed {
    fn drop(&mut self) {
        partial().retain(|path| *path != self.0);
    }
}

impl Destination {
    /// Refuses a path that is one of `inputs` under any name, or that is not a plain, writable file.
    pub fn new(path: impl Into<PathBuf>, inputs: &[PathBuf]) -> Result<Self> {
        let path = path.into();
        let refuse = |cause: &str| {
            Err(Error::new(cause).in_file(&path).remedy("choose another output path"))
        };
        // Missing folders will be made, so `new/../a.las` reaches `a.las` although it cannot yet be opened.
        let target = resolved(&path);
        let Ok(existing) = target.metadata() else { return Ok(Self { path }) };
        if !existing.is_file() {
            return refuse("the output exists and is not a plain file");
        }
        let id = file_id(&target);
        if inputs.iter().any(|input| file_id(input) == id) {
            return refuse("the output is also an input, and inputs are never changed");
        }
        if inputs.iter().any(|input| record::is_record_of(&path, input)) {
            return refuse("the output is the record of an input, and inputs are never changed");
        }
        if existing.permissions().readonly() {
            return refuse("the output exists and is read-only");
        }
        Ok(Self { path })
    }

    /// The path.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Writes the file under a temporary name, and renames it when whole.
    pub fn write(&self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        self.stage(fill)?.commit().map(drop)
    }

    pub(crate) fn stage(
        &self,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Staged> {
        let staged = self.temporary().map_err(|error| cannot_write(&self.path, &error))?;
        let mut out = BufWriter::with_capacity(WRITE_BUFFER_BYTES, staged.file.as_file());
        let written = fill(&mut out)
            .and_then(|()| out.flush())
            .and_then(|()| staged.file.as_file().sync_data());
        drop(out);
        written.map(|()| staged).map_err(|error| cannot_write(&self.path, &error))
    }

    /// An empty file under a temporary name.
    pub(crate) fn begin(&self) -> Result<Growing> {
        let growing = |staged: Staged| {
            Ok(Growing { flusher: Flusher::start(staged.file.as_file())?, staged })
        };
        self.temporary().and_then(growing).map_err(|error| cannot_write(&self.path, &error))
    }

    fn temporary(&self) -> io::Result<Staged> {
        let folder = self
            .path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        std::fs::create_dir_all(folder)?;
        sweep_abandoned(folder);
        let mut paths = partial();
        let file = partial::create_in(folder)?;
        paths.push(file.path().to_owned());
        Ok(Staged {
            _listed: Listed(file.path().to_owned()),
            file,
            path: self.path.clone(),
            companions: Vec::new(),
            yields: false,
        })
    }
}

impl Storage for Growing {
    fn write_at(&self, bytes: &[u8], offset: u64) -> Result<()> {
        let Staged { file, path, .. } = &self.staged;
        file.as_file().write_all_at(bytes, offset).map_err(|error| cannot_write(path, &error))?;
        self.flusher.wrote(bytes.len() as u64);
        Ok(())
    }
}

impl Growing {
    /// Waits until all that was written to these files is on the disk.
    pub(crate) fn finish_all(files: Vec<Self>) -> Result<Vec<Staged>> {
        let flushing: Vec<_> =
            files.into_iter().map(|file| (file.staged, file.flusher.finish())).collect();
        let wait = |(staged, thread): (Staged, std::thread::JoinHandle<io::Result<()>>)| {
            let flushed = thread.join().unwrap_or_else(|_| Err(io::ErrorKind::Other.into()));
            flushed.map_err(|error| cannot_write(&staged.path, &error)).map(|()| staged)
        };
        flushing.into_iter().map(wait).collect()
    }
}

impl Staged {
    pub(crate) fn with_companions(mut self, companions: impl IntoIterator<Item = Self>) -> Self {
        self.companions.extend(companions);
        self
    }

    /// Has the file take its name only if no other has it by then.
    pub(crate) fn yielding(self) -> Self {
        Self { yields: true, ..self }
    }

    /// Gives the file its final name, which is returned.
    pub(crate) fn commit(self) -> Result<PathBuf> {
        let Self { file, path, companions, yields, _listed } = self;
        companions.into_iter().try_for_each(|companion| companion.commit().map(drop))?;
        if yields && path.exists() {
            return Ok(path);
        }
        let renamed = {
            let _not_exiting = partial();
            file.persist(&path)
        };
        renamed.map_err(|error| cannot_write(&path, &error.error))?;
        Ok(path)
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Error::new(format!("cannot be written: {error}"))
        .with_kind(ErrorKind::Io)
        .in_file(path)
        .remedy("check the folder's permissions and free space")
}

/// A name from a file, made fit to be a file's name: it cannot leave its folder, hide, or pass for a flag.
pub(crate) fn file_stem(name: &str) -> String {
    let plain = |c: char| if c.is_alphanumeric() || c == '-' { c } else { '_' };
    let stem: String = name.chars().map(plain).take(60).collect();
    match stem.trim_matches(['_', '-']) {
        "" => "unnamed".to_owned(),
        stem => stem.to_owned(),
    }
}

/// The stem, or else the first of `stem-2`, `stem-3`… that is free, whatever the letter case.
pub(crate) fn distinct(stem: String, taken: &mut HashSet<String>) -> String {
    let mut candidate = stem.clone();
    let mut number = 1;
    while !taken.insert(candidate.to_lowercase()) {
        number += 1;
        candidate = format!("{stem}-{number}");
    }
    candidate
}

/// A folder of outputs that are named after things in files, such as wells.
#[derive(Debug)]
pub struct OutputFolder {
    path: PathBuf,
    inputs: Vec<PathBuf>,
    taken: Mutex<HashSet<String>>,
}

impl OutputFolder {
    /// A folder whose files never take the place of one of `inputs`.
    pub fn new(path: PathBuf, inputs: Vec<PathBuf>) -> Self {
        Self { path, inputs, taken: Mutex::default() }
    }

    /// A file whose name is safe, and differs from each one given out before.
    pub fn file(&self, name: &str, extension: &str) -> Result<Destination> {
        let stem = distinct(
            file_stem(name),
            &mut self.taken.lock().unwrap_or_else(PoisonError::into_inner),
        );
        Destination::new(self.path.join(format!("{stem}.{extension}")), &self.inputs)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let destination = Destination::new(folder.path().join("a.las"), &[]).unwrap();
        destination.write(|out| out.write_all(b"old")).unwrap();
        let failing = |out: &mut dyn Write| {
            out.write_all(&vec![0; 1 << 20]).and(Err(io::Error::other("disk full")))
        };
        assert!(destination.write(failing).unwrap_err().to_string().contains("disk full"));
        assert_eq!(std::fs::read(destination.path()).unwrap(), b"old");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn an_input_is_refused_under_any_name() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        std::fs::write(at("in.las"), "").unwrap();
        std::os::unix::fs::symlink(at("in.las"), at("soft.las")).unwrap();
        std::fs::hard_link(at("in.las"), at("hard.las")).unwrap();
        for name in ["in.las", "./in.las", "soft.las", "hard.las", "new/../in.las"] {
            assert!(Destination::new(at(name), &[at("in.las")]).is_err(), "{name}");
        }
        assert!(Destination::new(folder.path(), &[]).is_err());
    }

    #[test]
    fn a_name_cannot_become_a_path_or_a_flag() {
        assert_eq!(
            ["31/2-7 A", "../../etc", "-rf", ".."].map(file_stem),
            ["31_2-7_A", "etc", "rf", "unnamed"]
        );
    }
}

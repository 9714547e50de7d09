//! Stand-ins for file systems that a test cannot mount, as libraries for `LD_PRELOAD`.

use std::path::PathBuf;
use std::process::Command;

use crate::sandbox::{Ran, Sandbox};

/// What `flock` does on a shared file system.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Locks {
    /// It fails with the error of this name.
    Refused(&'static str),
    /// It succeeds whoever holds the lock, as it does between nodes whose locks are local.
    AlwaysGranted,
}

impl Locks {
    pub(crate) const ALL: [Self; 4] = [
        Self::Refused("ENOSYS"),
        Self::Refused("ENOLCK"),
        Self::Refused("EOPNOTSUPP"),
        Self::AlwaysGranted,
    ];
}

impl Sandbox {
    /// The environment variable, and its value, that give a program such locks.
    pub(crate) fn locks(&self, locks: Locks) -> (&'static str, PathBuf) {
        match locks {
            Locks::Refused(error) => self.stand_in("flock", &[&format!("-DREFUSAL={error}")]),
            Locks::AlwaysGranted => self.stand_in("flock", &[]),
        }
    }

    /// Compiles `tests/stand_ins/NAME.c`, and returns the variable that preloads it.
    pub(crate) fn stand_in(&self, name: &str, macros: &[&str]) -> (&'static str, PathBuf) {
        let library = self.path(&format!(".{name}{}.so", macros.concat()));
        if !library.exists() {
            let mut cc = Command::new("cc");
            cc.current_dir(env!("CARGO_MANIFEST_DIR"))
                .args(["-shared", "-fPIC", "-Wall", "-Werror"])
                .args(macros)
                .args([&format!("tests/stand_ins/{name}.c"), "-o"])
                .arg(&library);
            Ran::of(&mut cc).ok();
        }
        ("LD_PRELOAD", library)
    }
}

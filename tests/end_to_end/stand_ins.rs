//! Stand-ins for file systems that a test cannot mount, as libraries for `LD_PRELOAD`.

use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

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

    /// Starts a command, and returns once it has written an output and has not yet named it.
    pub(crate) fn paused(&self, arguments: &str, locks: Option<Locks>) -> Child {
        let (variable, pause) = self.stand_in("pause", &[]);
        let libraries = [pause].into_iter().chain(locks.map(|locks| self.locks(locks).1));
        let mut run = self
            .command(arguments)
            .env(variable, std::env::join_paths(libraries).unwrap())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        while !self.path("paused").exists() {
            assert!(run.try_wait().unwrap().is_none(), "`{arguments}` wrote nothing");
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        run
    }

    /// Lets a paused command go on to its end.
    pub(crate) fn resumed(&self, run: Child) -> Ran {
        std::fs::remove_file(self.path("paused")).unwrap();
        let ended = run.wait_with_output().unwrap();
        let [output, errors] =
            [ended.stdout, ended.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { status: ended.status.code(), output, errors }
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

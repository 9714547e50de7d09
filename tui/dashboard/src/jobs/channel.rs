//! How a child `sondeo` reports to the dashboard: one JSON object a line, on a socket that is its
//! standard input. Plugins print to the other two streams, so nothing is read from those.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::net::Shutdown;
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};
use sondeo_model::ErrorKind;

/// One thing that a child has to say.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Report {
    /// The fraction done, from 0 to 1, and the stage of the work.
    Progress(f64, String),
    /// A doubt that did not stop the work.
    Warning(String),
    /// A failure's kind, and its whole message on one line.
    Error(ErrorKind, String),
    /// A line that `--json` would print.
    Output(String),
}

/// The child's end of the channel.
pub struct Reporter(Mutex<File>);

impl Reporter {
    /// As a child's first argument, it asks for reports in place of printed text.
    pub const FLAG: &str = "--report-to-dashboard";

    /// Fails if standard input is closed.
    pub fn open() -> io::Result<Self> {
        Ok(Self(Mutex::new(io::stdin().as_fd().try_clone_to_owned()?.into())))
    }

    /// Does nothing once the dashboard has gone.
    pub fn send(&self, report: &Report) {
        let line = serde_json::to_string(report).unwrap_or_default() + "\n";
        let _ = self.0.lock().unwrap_or_else(PoisonError::into_inner).write_all(line.as_bytes());
    }
}

/// Starts `sondeo` with these arguments. Its reports end when it does.
pub(super) fn spawn<A: AsRef<OsStr>>(
    program: &Path,
    arguments: &[A],
) -> io::Result<(Child, impl Iterator<Item = Report> + use<A>)> {
    let (ours, theirs) = UnixStream::pair()?;
    // A plugin that reads standard input finds it empty, and does not wait.
    ours.shutdown(Shutdown::Write)?;
    let child = Command::new(program)
        .arg(Reporter::FLAG)
        .args(arguments)
        .stdin(OwnedFd::from(theirs))
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let lines = BufReader::new(ours).split(b'\n').map_while(Result::ok);
    Ok((child, lines.filter_map(|line| serde_json::from_slice(&line).ok())))
}

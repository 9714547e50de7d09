//! A plugin that is a program, such as a Python script. Each run is a process, spoken to over a socket on its standard input.

use std::io::{self, BufReader};
use std::os::fd::OwnedFd;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::time::Duration;

use serde_json::{Value, json};
use sondeo_model::{Error, Result};
use sondeo_sdk::host::{ABI_VERSION, Dataset, Host, Setting, stated_failure};
use sondeo_sdk::{Declaration, Kind};

use super::wire;
use crate::data::paths::{extension, file_name};

/// Every command that lists plugins waits for this, so a program that hangs is given up on.
const LONGEST_DECLARING: Duration = Duration::from_secs(30);

/// The signal of Ctrl-C, which reaches the program too.
const INTERRUPT: i32 = 2;

#[derive(Debug)]
pub(super) struct Program {
    path: PathBuf,
    pub(super) declaration: Declaration,
}

/// A folder may hold other programs, which must not be started.
pub(super) fn is_program(path: &Path) -> bool {
    (extension(path) == "py" || file_name(path).starts_with("sondeo-plugin-"))
        && path
            .metadata()
            .is_ok_and(|metadata| metadata.is_file() && metadata.permissions().mode() & 0o111 != 0)
}

struct Process {
    child: Child,
    socket: BufReader<UnixStream>,
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

impl Process {
    /// Whatever it prints goes to standard error.
    fn start(path: &Path) -> Result<Self> {
        let started = UnixStream::pair().and_then(|(ours, theirs)| {
            let child =
                Command::new(path).stdin(OwnedFd::from(theirs)).stdout(io::stderr()).spawn()?;
            Ok(Self { child, socket: BufReader::new(ours) })
        });
        started.map_err(|error| Error::new(format!("it cannot be started: {error}")).remedy("make it executable, and check that its first line names an interpreter that is installed"))
    }

    fn send<'a>(
        &mut self,
        message: Value,
        datasets: impl Iterator<Item = &'a Dataset<'a>> + Clone,
    ) -> Result<()> {
        wire::send(self.socket.get_mut(), message, datasets).map_err(|error| self.broken(&error))
    }

    fn receive(&mut self) -> Result<(Value, Vec<Dataset<'static>>)> {
        wire::receive(&mut self.socket).map_err(|error| self.broken(&error))
    }

    fn broken(&mut self, error: &io::Error) -> Error {
        use io::ErrorKind::{BrokenPipe, ConnectionReset, UnexpectedEof, WouldBlock};
        let cause = match error.kind() {
            BrokenPipe | ConnectionReset | UnexpectedEof => match self.child.wait() {
                Ok(status) if status.signal() == Some(INTERRUPT) => return Error::cancelled(),
                Ok(status) => format!("ended early ({status})"),
                Err(_) => "ended early".to_owned(),
            },
            WouldBlock => "did not answer".to_owned(),
            _ => format!("sent a bad message: {error}"),
        };
        Error::plugin_fault(format!("the plugin's program {cause}"))
    }
}

impl Program {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let mut process = Process::start(path)?;
        let _ = process.socket.get_ref().set_read_timeout(Some(LONGEST_DECLARING));
        process.send(json!({"call": "declare", "abi": ABI_VERSION}), [].iter())?;
        let (answer, _) = process.receive()?;
        if answer["abi"] != ABI_VERSION {
            return Err(Error::new(format!(
                "it has ABI version {}, and this Sondeo speaks {ABI_VERSION}",
                answer["abi"]
            ))
            .remedy("upgrade Sondeo, or the plugin"));
        }
        Ok(Self {
            path: path.to_owned(),
            declaration: Declaration::from_json(&answer["declaration"].to_string())?,
        })
    }

    pub(super) fn run(
        &self,
        operation: &str,
        settings: &[Setting<'_>],
        inputs: &[Dataset<'_>],
        threads: usize,
        host: &dyn Host,
    ) -> Result<()> {
        let (mut process, parameters) = (
            Process::start(&self.path)?,
            Dataset::new(Kind::Parameters, "").with_columns(settings.iter().map(Setting::column)),
        );
        process.send(
            json!({"call": "run", "abi": ABI_VERSION, "operation": operation, "threads": threads}),
            [&parameters].into_iter().chain(inputs),
        )?;
        loop {
            let (message, results) = process.receive()?;
            let text = |key: &str| message[key].as_str().unwrap_or_default();
            match text("call") {
                "emit" => results.iter().try_for_each(|result| host.emit(result))?,
                "fetch" => {
                    let request: Option<_> = serde_json::from_value(message["request"].clone())
                        .map_err(|error| process.broken(&error.into()))?;
                    let block = host.fetch(text("slot"), request.as_ref())?;
                    process.send(json!({"call": "block"}), block.iter())?;
                    block.into_iter().for_each(|block| host.take_back(block));
                }
                "progress"
                    if host.progress(
                        message["fraction"].as_f64().unwrap_or(0.0).clamp(0.0, 1.0),
                        text("stage"),
                    ) => {}
                "progress" => return Err(Error::cancelled()),
                "warn" => host.warn(text("warning")),
                "fail" => {
                    let kind = if message["usage"] == true { "usage" } else { text("kind") };
                    return Err(stated_failure(kind, text("cause"), text("remedy")));
                }
                "done" => {
                    host.used(serde_json::from_value(message["used"].clone()).unwrap_or_default());
                    return Ok(());
                }
                other => {
                    return Err(
                        process.broken(&io::Error::other(format!("there is no call `{other}`")))
                    );
                }
            }
        }
    }
}

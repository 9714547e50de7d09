//! `sondeo [PATH…]`

use std::io::IsTerminal;
use std::path::PathBuf;

use sondeo_dashboard::{Config, Launch};
use sondeo_engine::{FlagGroup, HostFlag};
use sondeo_model::{Error, Result};

use crate::console::Console;
use crate::host_flags::{HostFlags, TakesFlags};

#[derive(clap::Args)]
#[group(id = "dashboard")]
pub(crate) struct Arguments {
    /// Files or folders to open [default: the current folder]
    #[arg(value_name = "PATH")]
    pub(super) paths: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) session: Session,
    #[command(flatten)]
    pub(super) flags: HostFlags<Self>,
}

impl TakesFlags for Arguments {
    fn takes(flag: &HostFlag) -> bool {
        flag.group != FlagGroup::Wells || flag.value_name == "FILE"
    }
}

#[derive(clap::Args)]
pub(super) struct Session {
    /// The folder for results, made on first write
    #[arg(long, value_name = "DIR", default_value = "sondeo-work")]
    pub(super) project: PathBuf,
    /// Draw with ASCII alone, for a terminal or font without braille
    #[arg(long)]
    pub(super) ascii: bool,
}

pub(super) fn has_terminal() -> bool {
    std::io::stdout().is_terminal()
}

pub(crate) fn run(arguments: Arguments, console: &Console) -> Result<()> {
    let Arguments { mut paths, session, flags } = arguments;
    if let Some(missing) = paths.iter().find(|path| !path.exists()) {
        let cause = "there is no such file, folder or command";
        return Err(Error::usage(cause)
            .in_file(missing)
            .remedy("`sondeo --help` lists the commands"));
    }
    if !has_terminal() {
        return Err(Error::usage("the dashboard needs a terminal")
            .remedy("over SSH, use `ssh -t`; in a script, use `sondeo info`, `plot` or `run`"));
    }
    if paths.is_empty() {
        paths.push(".".into());
    }
    let program = std::env::current_exe()
        .map_err(|error| Error::new(format!("the program cannot find itself: {error}")))?;
    let launch = Launch::new(program, paths, session.project, flags.typed);
    if let Some(signal) = sondeo_dashboard::run(launch, &Config::read(session.ascii)?)? {
        console.fail_with(128 + signal);
    }
    Ok(())
}

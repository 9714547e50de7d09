//! `sondeo flow`

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, Command, FromArgMatches};
use sondeo_engine::{FlowStep, Plugins, read_flow};
use sondeo_model::{Error, Result};

use super::Threads;
use super::run::printer::{Presentation, Printer};
use crate::console::Console;
use crate::interrupt;

#[derive(Args)]
pub(crate) struct Arguments {
    /// The flow; paths in it are relative to its folder
    #[arg(value_name = "FILE.toml")]
    file: PathBuf,
    /// Print one JSON object for each run
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: Threads,
}

pub(crate) fn run(arguments: &Arguments, console: &Console) -> Result<()> {
    let plugins = super::plugins::load(console);
    let steps = read_flow(&arguments.file, &plugins)?;
    if steps.is_empty() {
        console.warn_about(&arguments.file, &["the flow has no steps".to_owned()]);
    }
    interrupt::watch();
    for step in &steps {
        let succeeded = run_step(step, &plugins, arguments, console).unwrap_or_else(|error| {
            console.error(&error);
            false
        });
        if !succeeded || interrupt::happened() {
            let how = if interrupt::happened() { "was cancelled" } else { "failed" };
            let cause = format!("{} {how}, so the flow stops here", step.request.operation);
            return Err(Error::new(cause).in_file(&arguments.file).at(&step.place));
        }
    }
    Ok(())
}

/// Whether all the step's runs succeeded.
fn run_step(
    step: &FlowStep,
    plugins: &Plugins,
    arguments: &Arguments,
    console: &Console,
) -> Result<bool> {
    let (_, operation) = plugins.operation(&step.request.operation)?;
    let presentation = presentation(arguments.json, step.plot_data.as_deref())?;
    let printer = Printer::new(&presentation, operation, &step.request, console)?;
    sondeo_engine::run(plugins, &step.request, arguments.threads.count(), &printer)?;
    Ok(!printer.told_of_failure())
}

/// A step is shown as `sondeo run` shows it with these flags, and its defaults for the rest.
fn presentation(json: bool, plot_data: Option<&Path>) -> Result<Presentation> {
    let plot_data =
        plot_data.map(|folder| OsString::from_iter(["--plot-data=".as_ref(), folder.as_os_str()]));
    Presentation::augment_args(Command::new("flow").no_binary_name(true))
        .try_get_matches_from(plot_data.into_iter().chain(json.then(|| "--json".into())))
        .and_then(|matches| Presentation::from_arg_matches(&matches))
        .map_err(|error| Error::usage(error.to_string()))
}

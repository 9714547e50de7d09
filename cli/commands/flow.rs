//! `sondeo flow`

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, Command, FromArgMatches};
use sondeo_engine::{FlowRecord, FlowStep, Monitor, Plugins, Request, read_flow, shell_line};
use sondeo_model::{Error, Result};

use super::Threads;
use super::run::printer::{Presentation, Printer};
use crate::cluster::Cluster;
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
    /// Give a variable this value, wherever a step has ${NAME}
    #[arg(long, value_name = "NAME=VALUE", value_parser = pair)]
    set: Vec<(String, String)>,
    /// Check every step and print its command, but run none
    #[arg(long)]
    dry_run: bool,
    /// Run even the steps whose files and flags have not changed
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    cluster: Cluster,
    #[command(flatten)]
    threads: Threads,
}

fn pair(text: &str) -> std::result::Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(name, value)| (name.to_owned(), value.to_owned()))
        .ok_or("write it like rw=0.05")
}

pub(crate) fn run(arguments: &Arguments, console: &Console) -> Result<()> {
    let plugins = super::plugins::load(console);
    let steps = read_flow(&arguments.file, &plugins, &arguments.set)?;
    if steps.is_empty() {
        console.warn_about(&arguments.file, &["the flow has no steps".to_owned()]);
    }
    if arguments.dry_run {
        let _ = steps
            .iter()
            .map(|step| (&step.request.operation, shell_line(&step.request.arguments())))
            .try_for_each(|(operation, line)| match arguments.json {
                true => console
                    .print_json(&serde_json::json!({"operation": operation, "command": line})),
                false => console.print_lines([line]),
            });
        return Ok(());
    }
    let mut record = FlowRecord::open(&arguments.file, arguments.force);
    interrupt::watch();
    console.guard_against_plugins();
    for step in &steps {
        let succeeded =
            run_step(step, &mut record, &plugins, arguments, console).unwrap_or_else(|error| {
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
    record: &mut FlowRecord,
    plugins: &Plugins,
    arguments: &Arguments,
    console: &Console,
) -> Result<bool> {
    let (_, operation) = plugins.operation(&step.request.operation)?;
    let presentation = presentation(arguments.json, step.plot_data.as_deref())?;
    let request = step.expanded()?;
    for file in record.leftovers(plugins, &request) {
        console.warn_about(
            &file,
            &["the flow no longer makes this, but a later step reads it; delete it if it is stale"
                .to_owned()],
        );
    }
    let printer = Printer::new(&presentation, operation, &request, console)?;
    let run = |request: &Request, monitor: &dyn Monitor| match arguments.cluster.takes(operation)
        && request.output.is_some()
    {
        true => arguments.cluster.run(plugins, request, monitor),
        false => sondeo_engine::run(plugins, request, arguments.threads.count(), monitor),
    };
    // Plots are not recorded, so a step that keeps them is always run.
    match step.plot_data {
        Some(_) => run(&request, &printer)?,
        None => record.resume(plugins, &request, &printer, run)?,
    }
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

//! `sondeo flow`

use std::path::PathBuf;

use clap::Args;
use sondeo_engine::{FlowRecord, FlowStep, Monitor, Plugins, Request, read_flow, shell_line};
use sondeo_model::{Error, Result};

use super::Threads;
use super::run::printer::{Presentation, Printer, Progress};
use crate::cluster::Cluster;
use crate::console::Console;
use crate::interrupt;
use crate::pictures::Format;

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
    /// Save each step's plots as pictures, in a folder of its own within this one. No step is then skipped
    #[arg(long, value_name = "DIR")]
    plots: Option<PathBuf>,
    /// The format of those pictures
    #[arg(long, value_name = "FORMAT", default_value = "png")]
    plot_format: Format,
    /// Likewise as JSON
    #[arg(long, value_name = "DIR")]
    plot_data: Option<PathBuf>,
    /// How to show progress on standard error
    #[arg(long, value_name = "HOW", default_value = "bar")]
    progress: Progress,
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
    arguments.plot_format.warn_unless(arguments.plots.is_some(), console);
    let keeps_plots = arguments.plots.is_some() || arguments.plot_data.is_some();
    let mut record = FlowRecord::open(&arguments.file, arguments.force || keeps_plots);
    interrupt::watch();
    console.guard_against_plugins();
    for (number, step) in (1..).zip(&steps) {
        let succeeded = run_step((number, step), &mut record, &plugins, arguments, console)
            .unwrap_or_else(|error| {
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
    (number, step): (usize, &FlowStep),
    record: &mut FlowRecord,
    plugins: &Plugins,
    arguments: &Arguments,
    console: &Console,
) -> Result<bool> {
    let (_, operation) = plugins.operation(&step.request.operation)?;
    let step_folder =
        |folder: &PathBuf| folder.join(format!("{number:02}-{}", step.request.operation));
    let presentation = Presentation::of_step(
        arguments.json,
        arguments.progress,
        (arguments.plots.as_ref().map(step_folder), arguments.plot_format),
        arguments.plot_data.as_ref().map(step_folder).or(step.plot_data.clone()),
    );
    let request = step.expanded()?;
    for file in record.leftovers(plugins, &request) {
        console.warn_about(
            &file,
            &["the flow no longer makes this, but a later step reads it; delete it if it is stale"
                .to_owned()],
        );
    }
    let mut printer = Printer::new(&presentation, operation, &request, console)?;
    printer.step_number = Some(number);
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

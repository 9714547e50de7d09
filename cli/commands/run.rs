//! `sondeo run`

pub(super) mod flags;
pub(super) mod printer;

use std::ffi::OsString;

use clap::{Args, Command, FromArgMatches};
use sondeo_engine::{Plugins, Request};
use sondeo_model::{Error, Result};

use self::printer::{Presentation, Printer};
use crate::console::Console;
use crate::{interrupt, pipes};

/// With a subcommand for each operation.
pub(super) fn command(name: &'static str, plugins: &Plugins) -> Command {
    let operations = plugins.all().iter().flat_map(|plugin| {
        let declaration = plugin.declaration();
        declaration.operations.iter().map(|operation| {
            flags::command(&format!("{}.{}", declaration.name, operation.name), operation)
        })
    });
    Presentation::augment_args(Command::new(name))
        .about("Run an operation")
        .long_about(None)
        .max_term_width(100)
        .subcommands(operations)
        .subcommand_value_name("PLUGIN.OPERATION")
        .subcommand_help_heading("Operations")
        .subcommand_required(true)
        .disable_help_subcommand(true)
        .allow_external_subcommands(true)
        .arg_required_else_help(true)
}

pub(crate) fn run(arguments: Vec<OsString>, console: &Console) -> Result<()> {
    let plugins = super::plugins::load(console);
    let matches = command("sondeo run", &plugins)
        .no_binary_name(true)
        .bin_name("sondeo run")
        .try_get_matches_from(arguments)
        .unwrap_or_else(|error| console.refuse(&error));
    let (name, own_matches) =
        matches.subcommand().ok_or_else(|| Error::usage("no operation is named"))?;
    let (_, operation) = plugins.operation(name)?;
    let presentation =
        Presentation::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());

    let mut request = Request::new(name);
    flags::fill(&mut request, operation, own_matches);
    request.has_preset_flags = console.is_for_dashboard();
    interrupt::watch();
    console.guard_against_plugins();
    let is_piped = request.output.as_deref().is_some_and(pipes::is_pipe);
    if is_piped && presentation.json {
        return Err(
            Error::usage("-o - and --json both write to standard output").remedy("give -o a file")
        );
    }
    let is_one_run =
        request.inputs.len() <= 1 || operation.inputs[0].arity == sondeo_sdk::Arity::All;
    let spool = is_piped
        .then(|| {
            pipes::spool(
                operation
                    .outputs
                    .first()
                    .filter(|_| operation.outputs.len() == 1 && is_one_run)
                    .map(|output| output.kind),
            )
        })
        .transpose()?;
    request.output = spool.as_ref().map(|(file, _)| file.clone()).or(request.output);
    let mut printer = Printer::new(&presentation, operation, &request, console)?;
    printer.pipes_result = is_piped;

    match presentation.cluster.is_wanted() {
        true => presentation.cluster.run(&plugins, &request, &printer)?,
        false => sondeo_engine::run(&plugins, &request, presentation.threads.count(), &printer)?,
    }
    printer.warn_of_unused_flags();
    match interrupt::happened() && !printer.told_of_failure() {
        true => Err(Error::cancelled()),
        false => Ok(()),
    }
}

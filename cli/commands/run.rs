//! `sondeo run`

mod flags;
pub(super) mod printer;

use std::ffi::OsString;

use clap::{Args, Command, FromArgMatches};
use sondeo_engine::Request;
use sondeo_model::{Error, Result};

use self::printer::{Presentation, Printer};
use crate::console::Console;
use crate::interrupt;

pub(crate) fn run(arguments: Vec<OsString>, console: &Console) -> Result<()> {
    let plugins = super::plugins::load(console);
    let operations = plugins.all().iter().flat_map(|plugin| {
        let declaration = plugin.declaration();
        declaration.operations.iter().map(|operation| {
            flags::command(&format!("{}.{}", declaration.name, operation.name), operation)
        })
    });
    let command = Presentation::augment_args(Command::new("sondeo run"))
        .about("Run an operation")
        .long_about(None)
        .no_binary_name(true)
        .bin_name("sondeo run")
        .max_term_width(100)
        .subcommands(operations)
        .subcommand_value_name("PLUGIN.OPERATION")
        .subcommand_help_heading("Operations")
        .subcommand_required(true)
        .disable_help_subcommand(true)
        .allow_external_subcommands(true)
        .arg_required_else_help(true);
    let matches = command.get_matches_from(arguments);
    let (name, own_matches) =
        matches.subcommand().ok_or_else(|| Error::usage("no operation is named"))?;
    let (_, operation) = plugins.operation(name)?;
    let presentation =
        Presentation::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());

    let mut request = Request::new(name);
    flags::fill(&mut request, operation, own_matches);
    interrupt::watch();
    let printer = Printer::new(&presentation, operation, &request, console)?;

    sondeo_engine::run(&plugins, &request, presentation.threads.count(), &printer)?;
    match interrupt::happened() && !printer.told_of_failure() {
        true => Err(Error::new("cancelled")),
        false => Ok(()),
    }
}

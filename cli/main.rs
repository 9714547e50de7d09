//! The `sondeo` program: it parses arguments, calls the engine and prints.

mod cluster;
mod commands;
mod console;
mod guards;
mod host_flags;
mod interrupt;
mod pictures;
mod pipes;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use commands::{
    convert, dashboard, demo, flow, info, manual, merge, plot, plugin, plugins, reference, run,
};
use console::Console;
use sondeo_dashboard::Reporter;

/// A terminal workstation for well logs and seismic.
///
/// With no command, it opens the dashboard on the given files or folders.
#[derive(Parser)]
#[command(name = "sondeo", version, args_conflicts_with_subcommands = true, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    dashboard: dashboard::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// Write a made-up field, and open it in the dashboard
    Demo(demo::Arguments),
    /// Tell what files hold
    Info(info::Arguments),
    /// Convert between LAS and CSV, or from DLIS; crop a SEG-Y
    Convert(Box<convert::Arguments>),
    /// Plot wells, as text or as a PNG or SVG picture
    Plot(Box<plot::Arguments>),
    /// List the plugins, where each was loaded from, and their operations
    Plugins(plugins::Arguments),
    /// Write, check, install or remove a plugin of your own
    #[command(subcommand)]
    Plugin(plugin::Arguments),
    /// Run an operation: sondeo run PLUGIN.OPERATION INPUT... [--PARAMETER VALUE]... [-o OUT]
    // Its flags come from the plugins, which no other command should have to load.
    #[command(disable_help_flag = true)]
    Run {
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<OsString>,
    },
    /// Run a saved sequence of steps
    Flow(flow::Arguments),
    /// Join the shards of a volume into the file that one run gives
    Merge(merge::Arguments),
    /// Print a script that completes commands, operations and their flags
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the reference of a plugin's operations, as Markdown
    Reference {
        /// The plugin; without it, all
        plugin: Option<String>,
    },
    /// Print the manual page
    Man,
}

fn main() -> ExitCode {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    // The dashboard's flag is private, so it is kept from clap, and so from help and completions.
    let console = match arguments.get(1).is_some_and(|first| first == Reporter::FLAG) {
        true => {
            arguments.remove(1);
            Console::for_dashboard()
        }
        false => Console::default(),
    };
    let Arguments { command, dashboard } =
        Arguments::try_parse_from(arguments).unwrap_or_else(|error| console.refuse(&error));
    let result = match command {
        None => dashboard::run(dashboard, &console),
        Some(Command::Demo(arguments)) => demo::run(arguments, &console),
        Some(Command::Info(arguments)) => info::run(&arguments, &console),
        Some(Command::Convert(arguments)) => convert::run(&arguments, &console),
        Some(Command::Plot(arguments)) => plot::run(&arguments, &console),
        Some(Command::Plugins(arguments)) => plugins::run(&arguments, &console),
        Some(Command::Plugin(arguments)) => plugin::run(&arguments, &console),
        Some(Command::Run { arguments }) => run::run(arguments, &console),
        Some(Command::Flow(arguments)) => flow::run(&arguments, &console),
        Some(Command::Merge(arguments)) => merge::run(&arguments, &console),
        Some(Command::Completions { shell }) => manual::completions(shell, &console),
        Some(Command::Reference { plugin }) => reference::run(plugin.as_deref(), &console),
        Some(Command::Man) => manual::man(&console),
    };
    if let Err(error) = result {
        console.error(&error);
    }
    console.exit_code()
}

//! The engine's own flags, on the command line.

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use sondeo_engine::{HostFlag, Options};
use sondeo_model::Result;

pub(crate) fn argument(flag: &HostFlag) -> Arg {
    let reading = HostFlag::READING.contains(flag);
    Arg::new(flag.name)
        .long(flag.name)
        .value_name(flag.value_name)
        .help(flag.help)
        .allow_hyphen_values(true)
        .action(if flag.repeatable { ArgAction::Append } else { ArgAction::Set })
        .help_heading(if reading { "Reading files" } else { "Wells" })
}

/// Each value given for each of these flags, beside the flag's name.
pub(crate) fn typed<'a>(
    matches: &ArgMatches,
    names: impl IntoIterator<Item = &'a str>,
) -> Vec<(String, String)> {
    let values = |name| {
        matches
            .get_many::<String>(name)
            .into_iter()
            .flatten()
            .map(move |value| (name.to_owned(), value.clone()))
    };
    names.into_iter().flat_map(values).collect()
}

/// The flags that say how to read a file, for any command that reads one.
#[derive(Default)]
pub(crate) struct Reading(pub(crate) Vec<(String, String)>);

impl Reading {
    pub(crate) fn options(&self) -> Result<Options> {
        Options::parse(&self.0)
    }
}

impl Args for Reading {
    fn augment_args(command: Command) -> Command {
        command.args(HostFlag::READING.iter().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Reading {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        Ok(Self(typed(matches, HostFlag::READING.iter().map(|flag| flag.name))))
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|reading| *self = reading)
    }
}

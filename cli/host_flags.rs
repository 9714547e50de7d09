//! The engine's own flags, on the command line.

use std::marker::PhantomData;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use sondeo_engine::{FlagGroup, HostFlag, Options};
use sondeo_model::Result;

pub(crate) fn argument(flag: &HostFlag) -> Arg {
    let heading = match flag.group {
        FlagGroup::Wells => "Wells",
        FlagGroup::Volumes | FlagGroup::Cluster => "Volumes",
        FlagGroup::Seismic => "Reading SEG-Y",
        _ => "Reading logs and tables",
    };
    let argument = Arg::new(flag.name).long(flag.name).help(flag.help).help_heading(heading);
    match flag.value_name {
        "" => switch(argument),
        value_name => argument
            .value_name(value_name)
            .allow_hyphen_values(true)
            .action(if flag.repeatable { ArgAction::Append } else { ArgAction::Set }),
    }
}

/// A flag that stands alone, or takes `=true` or `=false`.
pub(crate) fn switch(argument: Arg) -> Arg {
    argument.num_args(0..=1).require_equals(true).default_missing_value("true").value_name("BOOL")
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

/// A command that takes some of the engine's flags.
pub(crate) trait TakesFlags {
    fn takes(flag: &HostFlag) -> bool;
}

/// The values of the engine's flags that the command `C` takes.
pub(crate) struct HostFlags<C> {
    pub(crate) typed: Vec<(String, String)>,
    command: PhantomData<C>,
}

impl<C: TakesFlags> HostFlags<C> {
    pub(crate) fn none() -> Self {
        Self { typed: Vec::new(), command: PhantomData }
    }

    pub(crate) fn options(&self) -> Result<Options> {
        Options::parse(&self.typed)
    }

    fn taken() -> impl Iterator<Item = &'static HostFlag> {
        HostFlag::all().iter().filter(|flag| C::takes(flag))
    }
}

impl<C: TakesFlags> Args for HostFlags<C> {
    fn augment_args(command: Command) -> Command {
        command.args(Self::taken().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<C: TakesFlags> FromArgMatches for HostFlags<C> {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        Ok(Self {
            typed: typed(matches, Self::taken().map(|flag| flag.name)),
            command: PhantomData,
        })
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

//! What a user asks for, in the words of the command line.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sondeo_model::{Error, Result};
use sondeo_sdk::host::Setting;
use sondeo_sdk::{Input, Operation};

use crate::data::files::passed_over;
use crate::data::memory::Held;
use crate::data::options::{HostFlag, Options};
use crate::jobs::parameter_table;

/// One `sondeo run`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Request {
    /// `PLUGIN.OPERATION`.
    pub operation: String,
    /// The files or folders of the first input.
    pub inputs: Vec<PathBuf>,
    /// Names and values as typed: parameters, further inputs and the engine's own flags.
    pub flags: Vec<(String, String)>,
    /// The file or folder to write. Without one, the operation only reports.
    pub output: Option<PathBuf>,
    #[serde(skip)]
    pub(crate) omissions: Omissions,
    /// Whether a form filled in the engine's flags for its user, who need not hear that one went unused.
    #[doc(hidden)]
    #[serde(skip)]
    pub has_preset_flags: bool,
    /// The raw inputs of the other steps of its flow, which its results must not replace.
    #[serde(skip)]
    pub(crate) protected: Vec<PathBuf>,
}

/// What a flow's step leaves out. It still counts among the inputs, because their number and names
/// decide what results are called and which tables apply.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Omissions {
    pub(crate) files: Vec<PathBuf>,
    /// Files of several wells, each with the only ones to use.
    pub(crate) only_wells: Vec<(PathBuf, Vec<String>)>,
}

impl Omissions {
    pub(crate) fn has_file(&self, path: &Path) -> bool {
        self.files.iter().any(|file| file == path)
    }

    pub(crate) fn wells_of(&self, path: &Path) -> Option<&[String]> {
        self.only_wells.iter().find(|(file, _)| file == path).map(|(_, wells)| &wells[..])
    }

    pub(crate) fn has_well(&self, path: &Path, part: Option<&String>) -> bool {
        self.wells_of(path).zip(part).is_some_and(|(kept, part)| !kept.contains(part))
    }
}

/// Whether the value of this flag is a path.
pub(crate) fn takes_file(operation: &Operation, flag: &str) -> bool {
    operation.inputs.iter().skip(1).any(|input| input.name == flag)
        || HostFlag::of(operation)
            .iter()
            .any(|known| known.name == flag && known.value_name == "FILE")
}

/// The two halves of `--columns FILE=A,B,C`, where that is what this flag is.
pub(crate) fn columns_of_file<'a>(
    operation: &Operation,
    flag: &str,
    value: &'a str,
) -> Option<(&'a Path, &'a str)> {
    let is_hosts =
        flag == "columns" && HostFlag::of(operation).iter().any(|known| known.name == flag);
    value.split_once('=').filter(|_| is_hosts).map(|(file, names)| (Path::new(file), names))
}

/// A request that agrees with its operation's declaration.
pub(crate) struct Checked<'a> {
    pub(crate) settings: Vec<Setting<'a>>,
    pub(crate) options: Options,
    /// The paths given for each declared input.
    pub(crate) paths: Vec<(&'a Input, Vec<PathBuf>)>,
    /// The engine's own flags, as typed.
    pub(crate) host_flags: Vec<(String, String)>,
    pub(crate) warnings: Vec<String>,
}

impl Request {
    /// A request with no inputs or flags yet.
    pub fn new(operation: impl Into<String>) -> Self {
        Self { operation: operation.into(), ..Self::default() }
    }

    /// Checks everything that can be checked without opening an input.
    pub(crate) fn check<'a>(&self, operation: &'a Operation) -> Result<Checked<'a>> {
        self.check_holding(operation, None)
    }

    /// The same for a run that may take data from memory.
    pub(crate) fn check_holding<'a>(
        &self,
        operation: &'a Operation,
        held: Option<Held>,
    ) -> Result<Checked<'a>> {
        let of_host = HostFlag::of(operation);
        let (mut host_flags, others): (Vec<_>, Vec<_>) = self
            .flags
            .iter()
            .cloned()
            .partition(|(name, _)| of_host.iter().any(|flag| flag.name == name));
        // Results record these, and must not depend on the order that they were typed in.
        host_flags.sort_by_key(|(name, _)| of_host.iter().position(|flag| flag.name == name));
        let (files, mut parameters): (Vec<_>, Vec<_>) =
            others.into_iter().partition(|(name, _)| {
                operation.inputs.iter().skip(1).any(|input| input.name == *name)
            });
        let mut options = Options::parse(&host_flags)?;
        files.iter().chain(&parameters).for_each(|(name, _)| options.ledger.enter(name));
        options.held = held.map(Into::into);
        // The shards of a run record what the whole run would.
        host_flags.retain(|(name, _)| name != "shard");
        let table = options
            .by_zone
            .as_ref()
            .map(|path| parameter_table::apply(path, &options, operation, &mut parameters));
        let (warnings, settings) =
            (table.transpose()?.unwrap_or_default(), operation.settings(&parameters)?);
        let mut paths = Vec::new();
        for (index, input) in operation.inputs.iter().enumerate() {
            let flagged = files
                .iter()
                .filter(|(name, _)| *name == input.name)
                .map(|(_, path)| PathBuf::from(path));
            let given: Vec<PathBuf> =
                if index == 0 { self.inputs.clone() } else { flagged.collect() };
            if given.is_empty() && !input.optional {
                let how = if index == 0 {
                    "a file after the operation".to_owned()
                } else {
                    format!("--{} FILE", input.name)
                };
                return Err(Error::usage(format!("no {} is given", input.name))
                    .remedy(format!("give {how}: {}", input.help)));
            }
            paths.push((input, given));
        }
        Ok(Checked { settings, options, paths, host_flags, warnings })
    }

    /// Every input, and every value of a flag taken as a path: all that an output must keep clear of.
    pub fn mentioned_paths(&self) -> Vec<PathBuf> {
        self.inputs
            .iter()
            .cloned()
            .chain(self.flags.iter().map(|(_, value)| value.into()))
            .chain(self.protected.iter().cloned())
            .collect()
    }

    /// The warnings about what is left out of the folders that it names, each after its path.
    #[doc(hidden)]
    pub fn passed_over(&self, operation: &Operation) -> Vec<(PathBuf, String)> {
        let of_host = HostFlag::of(operation);
        let flags =
            self.flags.iter().filter(|(name, _)| of_host.iter().any(|flag| flag.name == name));
        let Ok(options) = Options::parse(flags) else { return Vec::new() };
        let mut warnings = Vec::new();
        for (index, input) in operation.inputs.iter().enumerate() {
            let flagged = self.flags.iter().filter(|(name, _)| *name == input.name);
            let paths = match index {
                0 => self.inputs.clone(),
                _ => flagged.map(|(_, path)| path.into()).collect(),
            };
            let found = passed_over(&paths, &options, |holds| holds.serves(input.kind));
            let is_new = |warning: &(PathBuf, String)| {
                !warnings.contains(warning) && !self.omissions.has_file(&warning.0)
            };
            let new: Vec<_> = found.into_iter().filter(is_new).collect();
            warnings.extend(new);
        }
        warnings
    }

    /// The arguments of `sondeo` that make this request. No path or value can pass for a flag.
    pub fn arguments(&self) -> Vec<OsString> {
        let unlike_flag =
            |path: &PathBuf| match path.as_os_str().as_encoded_bytes().starts_with(b"-") {
                true => PathBuf::from(".").join(path).into_os_string(),
                false => path.clone().into_os_string(),
            };
        let mut arguments: Vec<OsString> = vec!["run".into(), self.operation.clone().into()];
        arguments.extend(self.inputs.iter().map(unlike_flag));
        for (name, value) in &self.flags {
            match value.starts_with('-') || value == "true" || value == "false" {
                true => arguments.push(format!("--{name}={value}").into()),
                false => arguments.extend([format!("--{name}").into(), value.into()]),
            }
        }
        arguments.extend(self.output.iter().flat_map(|output| ["-o".into(), unlike_flag(output)]));
        arguments
    }
}

/// `sondeo` and these arguments, as a shell would need them typed.
pub fn shell_line(arguments: &[OsString]) -> String {
    let quoted = |argument: &OsString| {
        let word = argument.to_string_lossy();
        let plain = !word.is_empty()
            && word.chars().all(|c| c.is_alphanumeric() || "-_./=,+:%".contains(c));
        if plain { word.into_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
    };
    ["sondeo".to_owned()]
        .into_iter()
        .chain(arguments.iter().map(quoted))
        .collect::<Vec<_>>()
        .join(" ")
}

#[cfg(test)]
mod tests {
    use super::shell_line;

    #[test]
    fn a_name_cannot_become_a_shell_word() {
        let arguments = ["run", "a b.las", "$(x)'.las", "--depth=1..2"].map(Into::into);
        assert_eq!(shell_line(&arguments), r"sondeo run 'a b.las' '$(x)'\''.las' --depth=1..2");
    }
}

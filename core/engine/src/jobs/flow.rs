//! Flows: saved sequences of operations.

pub(crate) mod edit;
mod forecast;
mod marks;
mod raw_inputs;
mod record;
pub(crate) mod syntax;
mod variables;

use std::path::{Path, PathBuf};

use sondeo_model::{Error, Result};
use sondeo_sdk::{Arity, Operation};

pub use self::record::FlowRecord;
use self::syntax::Step;
use self::variables::Variables;
use crate::data::files::read_bytes;
use crate::data::options::HostFlag;
use crate::data::paths::{cannot_read, extension};
use crate::data::wavelet::is_formula;
use crate::jobs::request::{Omissions, Request, columns_of_file, takes_file};
use crate::jobs::run::check_output;
use crate::plugins::Plugins;

/// A step that agrees with its operation's declaration.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FlowStep {
    /// What to run, with paths that hold from the current folder.
    pub request: Request,
    /// The folder for its plots as JSON, if they are wanted.
    pub plot_data: Option<PathBuf>,
    /// Where it is in its file, such as `step 2 (line 9)`.
    pub place: String,
    /// Each path that stands for several, with its pattern.
    patterns: Vec<(PathBuf, String)>,
}

impl FlowStep {
    fn pattern(&self, path: &Path) -> Option<&str> {
        self.patterns
            .iter()
            .find(|(earlier, _)| earlier == path && !path.exists())
            .map(|(_, pattern)| pattern.as_str())
    }

    /// The pattern for matching [`plain`] paths that may not exist yet.
    fn absolute_pattern(&self, path: &Path) -> Option<glob::Pattern> {
        glob::Pattern::new(plain(self.pattern(path)?.as_ref()).to_str()?).ok()
    }

    fn matches(&self, path: &Path) -> Result<Vec<PathBuf>> {
        let Some(pattern) = self.pattern(path) else { return Ok(vec![path.to_owned()]) };
        let options =
            glob::MatchOptions { require_literal_leading_dot: true, ..glob::MatchOptions::new() };
        let found = glob::glob_with(pattern, options).map_err(|error| {
            Error::usage(format!("the pattern is wrong: {}", error.msg)).in_file(path)
        })?;
        // A step must not take in what it wrote the last time.
        let output = self
            .request
            .output
            .as_deref()
            .map(plain)
            .filter(|output| !plain(path).starts_with(output));
        let found = found.filter(|found| {
            !found.as_ref().is_ok_and(|file| {
                output.as_ref().is_some_and(|output| plain(file).starts_with(output))
            })
        });
        match found
            .map(|found| found.map_err(|error| cannot_read(error.path(), error.error())))
            .collect::<Result<Vec<_>>>()?
        {
            none if none.is_empty() => Err(Error::new("no file matches it")
                .in_file(path)
                .remedy("check the pattern, which starts from the flow's folder")),
            files => Ok(files),
        }
    }

    /// Its request, with the files that its patterns match by now.
    pub fn expanded(&self) -> Result<Request> {
        let mut request = self.request.clone();
        request.inputs = request
            .inputs
            .iter()
            .map(|path| self.matches(path))
            .collect::<Result<Vec<_>>>()?
            .concat();
        for (name, value) in std::mem::take(&mut request.flags) {
            request.flags.extend(
                self.matches(value.as_ref())?
                    .iter()
                    .map(|path| (name.clone(), path.to_string_lossy().into_owned())),
            );
        }
        Ok(request)
    }
}

/// Reads a flow, and checks every step as far as can be done without running any. `set` has values for its variables.
pub fn read_flow(
    path: &Path,
    plugins: &Plugins,
    set: &[(String, String)],
) -> Result<Vec<FlowStep>> {
    let text = String::from_utf8(read_bytes(path)?).map_err(|_| {
        Error::new("it is not UTF-8 text").in_file(path).remedy("give a flow in TOML")
    })?;
    let folder = path.parent().unwrap_or(Path::new(""));
    let mut steps: Vec<FlowStep> = Vec::new();
    let mut variables =
        Variables::new(set, syntax::variables(&text).map_err(|error| error.in_file(path))?);
    for mut written in syntax::parse(&text).map_err(|error| error.in_file(path))? {
        let place = format!("step {} (line {})", steps.len() + 1, written.line);
        let step = plugins.operation(&written.step.operation).and_then(|(_, operation)| {
            // A recorded step names its files as they are.
            let is_recorded = written.step.id.is_some();
            if !is_recorded {
                variables.fill_in(&mut written.step)?;
            }
            let files = written
                .step
                .flags
                .iter()
                .filter(|(name, _)| takes_file(operation, name))
                .flat_map(|(_, values)| values);
            let patterns = written
                .step
                .inputs
                .iter()
                .chain(files)
                .filter(|path| !is_recorded && path.contains(['*', '?', '[']));
            let within = PathBuf::from(glob::Pattern::escape(&folder.to_string_lossy()));
            let step = FlowStep {
                request: request_of(&written.step, operation, folder)?,
                plot_data: written.step.plot_data.as_ref().map(|plots| folder.join(plots)),
                place: place.clone(),
                patterns: patterns
                    .map(|path| {
                        (folder.join(path), within.join(path).to_string_lossy().into_owned())
                    })
                    .collect(),
            };
            check(&step, operation, &steps).map(|()| step)
        });
        steps.push(step.map_err(|error| nested(&error).in_file(path).at(&place))?);
    }
    match set.iter().find(|(name, _)| !variables.is_used(name)) {
        Some((name, _)) => Err(Error::usage(format!("no step uses the variable `{name}`"))
            .in_file(path)
            .remedy("check the spelling of --set")),
        None => raw_inputs::protect(path, &mut steps, plugins).map(|()| steps),
    }
}

/// The error with its own file and place moved into the cause, so that it can be given others.
fn nested(error: &Error) -> Error {
    let message = error.to_string();
    let cause = message.lines().next().unwrap_or_default();
    let outer = Error::new(cause).with_kind(error.kind());
    error.advice().into_iter().fold(outer, Error::remedy)
}

fn request_of(step: &Step, operation: &Operation, folder: &Path) -> Result<Request> {
    let placed =
        |path: &String| if is_formula(path.as_ref()) { path.into() } else { folder.join(path) };
    let joined = |paths: &[String]| paths.iter().map(placed).collect();
    let mut flags = Vec::new();
    for (name, values) in &step.flags {
        for value in typed_values(operation, name, values)? {
            let value = match columns_of_file(operation, name, &value) {
                // Its file is matched against the ends of paths, which the folder leaves as they are.
                Some(_) => value.trim_start_matches("./").to_owned(),
                None if takes_file(operation, name) => {
                    placed(&value).to_string_lossy().into_owned()
                }
                None => value,
            };
            flags.push((name.clone(), value));
        }
    }
    let only_wells = step.only_wells.iter().map(|(file, wells)| (folder.join(file), wells.clone()));
    Ok(Request {
        has_preset_flags: false,
        operation: step.operation.clone(),
        inputs: joined(&step.inputs),
        flags,
        output: step.output.as_ref().map(|output| folder.join(output)),
        omissions: Omissions { files: joined(&step.skip), only_wells: only_wells.collect() },
        protected: Vec::new(),
    })
}

/// An array repeats a flag that can be repeated, and is one value of a parameter that takes a list.
fn typed_values(operation: &Operation, name: &str, values: &[String]) -> Result<Vec<String>> {
    let repeats = HostFlag::of(operation).iter().any(|flag| flag.name == name && flag.repeatable)
        || operation
            .inputs
            .iter()
            .skip(1)
            .any(|input| input.name == name && input.arity != Arity::One);
    if repeats || values.len() == 1 {
        Ok(values.to_vec())
    } else if operation.parameters.iter().any(|parameter| parameter.name == name && parameter.list)
    {
        Ok(vec![values.join(",")])
    } else {
        Err(Error::usage(format!("--{name} takes one value, not {}", values.len()))
            .remedy("give one, without brackets"))
    }
}

fn check(step: &FlowStep, operation: &Operation, earlier: &[FlowStep]) -> Result<()> {
    let request = &step.request;
    let most = match operation.inputs.first().map(|input| input.arity) {
        None => 0,
        Some(Arity::One) => 1,
        Some(_) => usize::MAX,
    };
    if request.inputs.len() > most {
        return Err(Error::usage(format!(
            "it has {} inputs, and the operation takes {most}",
            request.inputs.len()
        )));
    }
    let checked = request.check(operation)?;
    let inputs: Vec<PathBuf> = checked.paths.iter().flat_map(|(_, paths)| paths.clone()).collect();
    let is_made_earlier = |path: &Path| {
        let mut outputs =
            earlier.iter().filter_map(|step| step.request.output.as_deref().map(plain));
        let pattern = step.absolute_pattern(path);
        let is_matched = |output: &Path| {
            pattern
                .iter()
                .any(|pattern| output.ancestors().any(|folder| pattern.matches_path(folder)))
        };
        outputs.any(|output| {
            plain(path).starts_with(&output)
                || output.starts_with(plain(path))
                || is_matched(&output)
        })
    };
    for path in inputs.iter().chain(&checked.options.side_files()) {
        if !request.omissions.has_file(path) && !is_made_earlier(path) && !is_formula(path) {
            for file in step.matches(path)? {
                file.metadata().map_err(|error| cannot_read(&file, &error))?;
            }
        }
    }
    let Omissions { files, only_wells } = &request.omissions;
    let mut named = files.iter().chain(only_wells.iter().map(|(file, _)| file));
    let is_input = |file: &Path| {
        inputs.iter().any(|input| {
            input == file || Some(&**input) == file.parent() || step.pattern(input).is_some()
        })
    };
    if let Some(stray) = named.find(|file| !is_input(file)) {
        return Err(Error::usage("it is not among the step's inputs")
            .in_file(stray)
            .remedy("spell it as it is spelt there"));
    }
    // What a folder will hold is not known yet, and these checks depend on it.
    let is_file = |path: &PathBuf| {
        path.is_file() || ["las", "csv", "json"].contains(&extension(path).as_str())
    };
    let files: Vec<PathBuf> = inputs.iter().filter(|path| is_file(path)).cloned().collect();
    checked.options.check(&files)?;
    if files.len() == inputs.len() { check_output(request, operation, &checked) } else { Ok(()) }
}

/// An absolute path with no `..`, for comparing paths that may not exist yet.
fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in std::path::absolute(path).unwrap_or_else(|_| path.to_owned()).components() {
        match component {
            std::path::Component::ParentDir => drop(plain.pop()),
            other => plain.push(other),
        }
    }
    plain
}

//! Which file each result goes to.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use sondeo_model::{Error, Result};
use sondeo_sdk::{Arity, Kind, Operation, Output};

use super::inputs::Found;
use crate::data::files::{GRID_EXTENSIONS, WELL_EXTENSIONS};
use crate::data::output::{Destination, distinct, file_stem};
use crate::data::paths::{extension, stem};
use crate::jobs::request::{Checked, Request};

pub(super) struct Destinations {
    output: Option<PathBuf>,
    is_folder: bool,
    several_outputs: bool,
    /// Every file that the request reads.
    inputs: Vec<PathBuf>,
    /// A distinct stem for each file of the first input.
    stems: HashMap<PathBuf, String>,
    written: Mutex<HashSet<PathBuf>>,
}

/// The extensions that a kind of result can be written with, the usual one first.
fn extensions(kind: Kind) -> Vec<&'static str> {
    match kind {
        Kind::Well => WELL_EXTENSIONS.to_vec(),
        Kind::Grid => GRID_EXTENSIONS.to_vec(),
        Kind::Model => vec!["json"],
        Kind::Volume => sondeo_formats::volume::extensions(),
        _ => vec!["csv"],
    }
}

impl Destinations {
    /// Finds what is wrong with `-o` before any work is done.
    pub(super) fn plan(
        request: &Request,
        operation: &Operation,
        checked: &Checked<'_>,
    ) -> Result<Self> {
        let files = checked
            .paths
            .iter()
            .flat_map(|(_, paths)| paths.clone())
            .chain(checked.options.side_files())
            .chain(request.protected.iter().cloned());
        let first = checked.paths.first().map_or(&[][..], |(_, paths)| paths);
        // Wells that run together may give one well or several, which shows only when they are written.
        let one_a_file = operation.inputs.first().is_some_and(|input| input.arity == Arity::Each);
        let several = operation.outputs.len() > 1 || (one_a_file && first.len() > 1);
        let mut taken = HashSet::new();
        let mut planned = Self {
            output: request.output.clone(),
            is_folder: false,
            several_outputs: operation.outputs.len() > 1,
            inputs: files.collect(),
            stems: first
                .iter()
                .map(|path| (path.clone(), distinct(stem(path), &mut taken)))
                .collect(),
            written: Mutex::default(),
        };
        let Some(path) = &request.output else { return Ok(planned) };
        let Some(output) = operation.outputs.first() else {
            return Err(Error::usage(format!("{} writes no file", request.operation))
                .remedy("leave -o out"));
        };
        let ends_as_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        let named_as_file = !path.is_dir()
            && !ends_as_folder
            && extensions(output.kind).contains(&extension(path).as_str());
        planned.is_folder = path.is_dir()
            || ends_as_folder
            || (several && !named_as_file)
            || extension(path).is_empty();
        if several && named_as_file || planned.is_folder && path.exists() && !path.is_dir() {
            return Err(not_a_folder(path));
        }
        if !planned.is_folder {
            if !named_as_file {
                let known = extensions(output.kind).join(" or .");
                return Err(Error::usage(format!(
                    "a {} is written as .{known}",
                    output.kind.name()
                ))
                .in_file(path)
                .remedy("end the name so, or with / for a folder"));
            }
            Destination::new(path, &planned.inputs)?;
        }
        Ok(planned)
    }

    /// The stem of the results for each of the things found in one file.
    pub(super) fn stems(&self, path: &Path, found: &[Found]) -> Result<Vec<String>> {
        if found.len() > 1 && self.output.is_some() && !self.is_folder {
            let cause = format!("it holds {} wells, and the output is one file", found.len());
            return Err(Error::usage(cause)
                .in_file(path)
                .remedy("pick one with --well, or give a folder, such as -o results/"));
        }
        let mut taken = HashSet::new();
        Ok(found
            .iter()
            .map(|found| distinct(self.stem(path, found.part.as_deref()), &mut taken))
            .collect())
    }

    pub(super) fn stem(&self, path: &Path, part: Option<&str>) -> String {
        let stem = self.stems.get(path).map_or("result", String::as_str);
        part.map_or_else(|| stem.to_owned(), |part| format!("{stem}_{}", file_stem(part)))
    }

    /// Where one result goes; `None` where the user asked for no files.
    pub(super) fn of(&self, output: &Output, stem: Option<&str>) -> Result<Option<Destination>> {
        self.named(&self.name(output, stem), output.kind)
    }

    fn name(&self, output: &Output, stem: Option<&str>) -> String {
        match stem {
            Some(stem) if self.several_outputs && output.kind != Kind::Well => {
                format!("{stem}_{}", output.name)
            }
            Some(stem) => stem.to_owned(),
            None => output.name.clone(),
        }
    }

    /// Where the volume of one measure goes.
    pub(super) fn of_volume(
        &self,
        measure: &str,
        stem: Option<&str>,
    ) -> Result<Option<Destination>> {
        self.named(
            &stem.map_or_else(|| measure.to_owned(), |stem| format!("{stem}_{measure}")),
            Kind::Volume,
        )
    }

    fn named(&self, name: &str, kind: Kind) -> Result<Option<Destination>> {
        let Some(path) = &self.output else { return Ok(None) };
        let file = if self.is_folder { in_folder(path, name, kind) } else { path.clone() };
        if !self.written.lock().unwrap_or_else(PoisonError::into_inner).insert(file.clone()) {
            let clash = Error::new("two results would have this name")
                .in_file(&file)
                .remedy("rename one input");
            return Err(if self.is_folder { clash } else { not_a_folder(path) });
        }
        Destination::new(file, &self.inputs).map(Some)
    }
}

fn in_folder(folder: &Path, name: &str, kind: Kind) -> PathBuf {
    folder.join(format!("{name}.{}", extensions(kind)[0]))
}

/// The files that a request will write, as far as their names are known before it runs: each with
/// its kind, and with its input where it has one of its own.
pub(crate) fn expected_outputs(
    request: &Request,
    operation: &Operation,
    checked: &Checked<'_>,
) -> Vec<(PathBuf, Kind, Option<PathBuf>)> {
    let Some(path) = &request.output else { return Vec::new() };
    // A plan that fails here fails again when the request runs.
    let plan = Destinations::plan(request, operation, checked).ok().filter(|plan| plan.is_folder);
    let mut expected = Vec::new();
    for output in &operation.outputs {
        let own_inputs = checked.paths.first().filter(|(input, _)| {
            input.arity == Arity::Each || input.kind == Kind::Well && output.kind == Kind::Well
        });
        let sources: Vec<Option<&PathBuf>> = match own_inputs {
            Some((_, files)) => {
                files.iter().filter(|file| !request.omissions.has_file(file)).map(Some).collect()
            }
            None => vec![None],
        };
        match &plan {
            None => {
                return vec![(
                    path.clone(),
                    output.kind,
                    sources.first().copied().flatten().cloned(),
                )];
            }
            // Only the plugin knows what its volumes are called.
            Some(_) if output.kind == Kind::Volume => {}
            Some(plan) => expected.extend(sources.into_iter().map(|source| {
                let name = plan.name(output, source.map(|file| plan.stem(file, None)).as_deref());
                (in_folder(path, &name, output.kind), output.kind, source.cloned())
            })),
        }
    }
    expected
}

fn not_a_folder(path: &Path) -> Error {
    Error::usage("the results go in a folder, and this names a file")
        .in_file(path)
        .remedy("give a folder, such as -o results/")
}

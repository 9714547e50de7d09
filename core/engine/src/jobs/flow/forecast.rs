//! Which files each step of a flow will read and write, worked out before any step runs.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use sondeo_model::Result;
use sondeo_sdk::{Kind, Operation};

use super::{FlowStep, plain};
use crate::data::files::discover;
use crate::data::options::Options;
use crate::data::paths::resolved;
use crate::data::wavelet::is_formula;
use crate::jobs::run::expected_outputs;

pub(super) struct Input {
    pub(super) path: PathBuf,
    /// Whether the step names the file itself, and not its folder or a pattern.
    pub(super) is_named: bool,
    /// Whether an earlier step is known to write it.
    pub(super) is_made_earlier: bool,
}

#[derive(Clone)]
pub(super) struct Output {
    pub(super) path: PathBuf,
    kind: Kind,
    /// The file that it is a later version of, through however many steps.
    pub(super) origin: Option<PathBuf>,
}

/// The outputs of the steps so far, by their resolved paths.
#[derive(Default)]
pub(super) struct Forecast(BTreeMap<PathBuf, Output>);

impl Forecast {
    /// The files of the next step. Its outputs lack those in a folder whose names only the run
    /// can tell: volumes, and the wells of a file of several.
    pub(super) fn next(
        &mut self,
        step: &FlowStep,
        operation: &Operation,
    ) -> Result<(Vec<Input>, Vec<Output>)> {
        let mut checked = step.request.check(operation)?;
        let mut inputs = Vec::new();
        for (input, paths) in &mut checked.paths {
            let mut files = self.files(step, paths, Some((input.kind, &checked.options)));
            *paths = files.iter().map(|file| file.path.clone()).collect();
            inputs.append(&mut files);
        }
        inputs.extend(self.files(step, &checked.options.side_files(), None));
        let output = |(path, kind, source): (PathBuf, Kind, Option<PathBuf>)| {
            let origin = source.and_then(|source| match self.0.get(&resolved(&source)) {
                Some(earlier) => earlier.origin.clone(),
                None => Some(source),
            });
            Output { path, kind, origin }
        };
        let outputs: Vec<Output> =
            expected_outputs(&step.request, operation, &checked).into_iter().map(output).collect();
        self.0.extend(outputs.iter().map(|output| (resolved(&output.path), output.clone())));
        Ok((inputs, outputs))
    }

    /// The files that these paths will stand for. A folder stands for those of the `wanted` kind.
    fn files(
        &self,
        step: &FlowStep,
        paths: &[PathBuf],
        wanted: Option<(Kind, &Options)>,
    ) -> Vec<Input> {
        let mut found = Vec::new();
        for given in paths.iter().filter(|path| !is_formula(path)) {
            for path in self.matches(step, given) {
                let coming = self.coming_in(&path);
                match wanted.filter(|_| path.is_dir() || !coming.is_empty()) {
                    None => found.push((path, step.pattern(given).is_none())),
                    Some((kind, options)) => {
                        let there = discover(&[path], options).unwrap_or_default().into_iter();
                        let there = there.filter(|file| !file.named && file.holds.serves(kind));
                        let coming = coming.into_iter().filter(|output| {
                            output.kind == kind || output.kind.is_table() && kind.is_table()
                        });
                        let coming = coming.map(|output| output.path.clone());
                        let files = there.map(|file| file.path).chain(coming);
                        found.extend(files.map(|file| (file, false)));
                    }
                }
            }
        }
        let mut seen = HashSet::new();
        let input = |(path, is_named): (PathBuf, bool)| {
            let resolved = resolved(&path);
            let is_made_earlier = self.0.contains_key(&resolved);
            seen.insert(resolved).then_some(Input { path, is_named, is_made_earlier })
        };
        found.into_iter().filter_map(input).collect()
    }

    fn coming_in(&self, folder: &Path) -> Vec<&Output> {
        let folder = resolved(folder);
        let within =
            self.0.range(folder.clone()..).take_while(|(path, _)| path.starts_with(&folder));
        within
            .filter(|(path, _)| path.parent() == Some(&folder))
            .map(|(_, output)| output)
            .collect()
    }

    /// What a pattern will match: files and folders that are there, and those that are to come.
    fn matches(&self, step: &FlowStep, path: &Path) -> Vec<PathBuf> {
        let mut matches = step.matches(path).unwrap_or_default();
        if let Some(pattern) = step.absolute_pattern(path) {
            let options =
                glob::MatchOptions { require_literal_separator: true, ..glob::MatchOptions::new() };
            let coming = self.0.values().map(|output| plain(&output.path));
            let with_folders =
                coming.flat_map(|file| [file.parent().map(Path::to_owned), Some(file)]);
            matches.extend(
                with_folders.flatten().filter(|path| pattern.matches_path_with(path, options)),
            );
            matches.sort();
            matches.dedup();
        }
        matches
    }
}

//! One change, as the history stores it.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use sondeo_model::Result;
use sondeo_sdk::Operation;

use super::paths::{Root, number_of};
use super::{Change, Run};
use crate::jobs::flow::syntax::{Lists, Step};
use crate::jobs::request::{Request, columns_of_file, takes_file};
use crate::jobs::run::files_of;

#[derive(Clone, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(super) enum Entry {
    Step {
        step: Box<Step>,
        /// The flags whose values are paths.
        file_flags: Vec<String>,
        runs: Vec<Run>,
        /// Where in the flow it was when it was undone.
        place: Option<usize>,
    },
    Tops {
        file: String,
        description: String,
    },
    Picks {
        name: String,
        file: String,
        volume: String,
    },
    Polygons {
        name: String,
        file: String,
    },
}

impl Entry {
    pub(super) fn step(
        root: &Root,
        request: &Request,
        operation: &Operation,
        runs: &[Run],
    ) -> Result<Self> {
        let mut step = Step { operation: request.operation.clone(), ..Step::default() };
        let checked = request.check(operation)?;
        let mut read = checked.options.side_files();
        let mut further = Lists::new();
        let used =
            runs.iter().flat_map(|run| run.outcome.inputs.iter().chain(&run.outcome.other_inputs));
        let used = used.map(|file| root.store(Path::new(file))).collect::<Result<HashSet<_>>>()?;
        for (index, (input, paths)) in checked.paths.iter().enumerate() {
            // A folder is recorded as its files, so that later ones do not change the replay.
            let files = files_of(input, paths, &checked.options)?;
            let stored = files.iter().map(|file| root.store(file)).collect::<Result<Vec<_>>>()?;
            if stored.len() > 1 {
                step.skip.extend(stored.iter().filter(|file| !used.contains(*file)).cloned());
            }
            match index {
                0 => step.inputs = stored,
                _ => stored.into_iter().for_each(|file| add(&mut further, &input.name, file)),
            }
            read.extend(files);
        }
        for (file, well) in runs.iter().flat_map(|run| &run.outcome.parts) {
            add(&mut step.only_wells, &root.store(Path::new(file))?, well.clone());
        }
        for (name, value) in
            request.flags.iter().filter(|(name, _)| further.iter().all(|(input, _)| input != name))
        {
            let value = match columns_of_file(operation, name, value) {
                Some((end, names)) if end.components().count() > 1 => {
                    match read.iter().find(|file| file.ends_with(end)) {
                        Some(file) => format!("{}={names}", root.store(file)?),
                        None => value.clone(),
                    }
                }
                _ if takes_file(operation, name) => root.store(Path::new(value))?,
                _ => value.clone(),
            };
            add(&mut step.flags, name, value);
        }
        step.flags.extend(further);

        // The slash marks a folder even after it has been deleted.
        let slash = |path: &Path| if path.is_dir() { "/" } else { "" };
        let target = |path: &Path| root.store(path).map(|stored| stored + slash(path));
        step.output = request.output.as_deref().map(target).transpose()?;
        step.plot_data =
            runs.iter().find_map(|run| run.plot_data.as_ref()?.parent()).map(target).transpose()?;
        let names = step.flags.iter().map(|(name, _)| name.clone());
        let file_flags = names.filter(|name| takes_file(operation, name)).collect();
        let mut runs = runs.to_vec();
        for run in &mut runs {
            // The step holds these now.
            (run.outcome.other_inputs, run.outcome.parts) = Default::default();
            respell(run, |path| root.store(path).map_or_else(|_| path.to_owned(), PathBuf::from));
        }
        Ok(Self::Step { step: Box::new(step), file_flags, runs, place: None })
    }

    /// What tells it from every other entry, whoever rewrites the history.
    pub(super) fn key(&self) -> String {
        match self {
            Self::Step { step, .. } => {
                format!("{:?} {:?}", step.id, step.plot_data.as_ref().or(step.output.as_ref()))
            }
            Self::Tops { file, .. } | Self::Picks { file, .. } | Self::Polygons { file, .. } => {
                file.clone()
            }
        }
    }

    /// Whether it is a later state of the same horizon, fault or polygons.
    pub(super) fn replaces(&self, other: &Self) -> bool {
        let is_later = |a: &String, b: &String| number_of(a.as_ref()) > number_of(b.as_ref());
        match (self, other) {
            (
                Self::Picks { name, file, volume },
                Self::Picks { name: old, file: of, volume: on },
            ) => name == old && volume == on && is_later(file, of),
            (Self::Polygons { name, file }, Self::Polygons { name: old, file: of }) => {
                name == old && is_later(file, of)
            }
            _ => false,
        }
    }

    /// Whether it is a step that reads what another step wrote.
    pub(super) fn reads_from(&self, other: &Self) -> bool {
        let (Self::Step { step, .. }, Self::Step { step: earlier, runs, .. }) = (self, other)
        else {
            return false;
        };
        let written = || runs.iter().flat_map(|run| &run.outcome.outputs).chain(&earlier.output);
        let mut read = step.inputs.iter().chain(step.flags.iter().flat_map(|(_, values)| values));
        read.any(|path| written().any(|file| Path::new(file) == Path::new(path)))
    }

    /// Its step in the flow. One that gave nothing has nothing to replay.
    pub(super) fn replayed(&self) -> Option<&Step> {
        match self {
            Self::Step { step, runs, .. } if !runs.is_empty() => Some(step),
            _ => None,
        }
    }

    pub(super) fn change(&self, root: &Root) -> Change {
        let restore = |stored: &String| root.restore(Path::new(stored));
        match self {
            Self::Tops { file, description } => {
                Change::Tops { file: restore(file), description: description.clone() }
            }
            Self::Picks { name, file, volume } => {
                Change::Picks { name: name.clone(), file: restore(file), volume: restore(volume) }
            }
            Self::Polygons { name, file } => {
                Change::Polygons { name: name.clone(), file: restore(file) }
            }
            Self::Step { step, file_flags, runs, .. } => {
                let mut request = Request::new(&step.operation);
                request.inputs = step.inputs.iter().map(restore).collect();
                request.output = step.output.as_ref().map(restore);
                for (name, values) in &step.flags {
                    request.flags.extend(values.iter().map(
                        |value| match file_flags.contains(name) {
                            true => (name.clone(), restore(value).to_string_lossy().into_owned()),
                            false => (name.clone(), value.clone()),
                        },
                    ));
                }
                let mut runs = runs.clone();
                runs.iter_mut().for_each(|run| respell(run, |path| root.restore(path)));
                Change::Step { request, runs }
            }
        }
    }
}

fn add(lists: &mut Lists, key: &str, value: String) {
    match lists.iter_mut().find(|(known, _)| known == key) {
        Some((_, values)) => values.push(value),
        None => lists.push((key.to_owned(), vec![value])),
    }
}

fn respell(run: &mut Run, spell: impl Fn(&Path) -> PathBuf) {
    let outcome = &mut run.outcome;
    for text in outcome.inputs.iter_mut().chain(&mut outcome.outputs) {
        *text = spell(Path::new(text)).to_string_lossy().into_owned();
    }
    let wells = outcome.wells.iter_mut().flat_map(|well| [&mut well.input, &mut well.output]);
    for path in wells.chain(&mut run.plot_data) {
        *path = spell(path);
    }
}

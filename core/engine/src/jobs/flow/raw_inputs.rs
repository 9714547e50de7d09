//! Keeping every step of a flow from writing over a file that the flow reads and did not make.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use sondeo_model::{Error, Result};

use super::FlowStep;
use super::forecast::{Forecast, Input, Output};
use super::marks::operations_in;
use super::record::Written;
use crate::data::paths::{FileId, extension, file_id, resolved};
use crate::data::record;
use crate::plugins::Plugins;

/// What plots are saved as. Their folder may be given only on the command line.
const PLOT_EXTENSIONS: [&str; 3] = ["json", "png", "svg"];

/// A file that is there before the flow runs, and the first step that reads it.
struct Read {
    step: usize,
    input: Input,
}

struct Survey<'a> {
    steps: &'a [FlowStep],
    reads: HashMap<FileId, Read>,
    /// For each step: the files that are now where its results go.
    in_the_way: Vec<HashSet<FileId>>,
    written: Written,
}

/// Refuses a flow in which a step would replace a raw input of any step. Since some names show only
/// when a step runs, each request is also given the raw inputs that it must keep clear of.
pub(super) fn protect(flow: &Path, steps: &mut [FlowStep], plugins: &Plugins) -> Result<()> {
    let (mut forecast, mut reads, mut outputs) = (Forecast::default(), HashMap::new(), Vec::new());
    for (index, step) in steps.iter().enumerate() {
        let (_, operation) = plugins.operation(&step.request.operation)?;
        let (inputs, of_step) = forecast.next(step, operation)?;
        for input in inputs {
            if let Some(id) = file_id(&input.path) {
                reads.entry(id).or_insert(Read { step: index, input });
            }
        }
        outputs.push(of_step);
    }
    let in_the_way = steps.iter().map(files_at_output).collect();
    let survey = Survey { steps, reads, in_the_way, written: Written::by(flow) };
    let mut protected = Vec::new();
    for (index, (step, outputs)) in steps.iter().zip(&outputs).enumerate() {
        outputs
            .iter()
            .try_for_each(|output| survey.check(index, output))
            .and_then(|()| survey.check_plot_data(index))
            .map_err(|error| error.in_file(flow).at(&step.place))?;
        protected.push(survey.protected_from(index));
    }
    for (step, files) in steps.iter_mut().zip(protected) {
        step.request.protected = files;
    }
    Ok(())
}

fn files_at_output(step: &FlowStep) -> HashSet<FileId> {
    let Some(output) = &step.request.output else { return HashSet::new() };
    let in_folder = resolved(output).read_dir().into_iter().flatten().flatten();
    in_folder
        .map(|entry| entry.path())
        .chain([output.clone()])
        .filter_map(|path| file_id(&path))
        .collect()
}

impl Survey<'_> {
    fn check(&self, writer: usize, output: &Output) -> Result<()> {
        let Some(id) = file_id(&output.path) else { return Ok(()) };
        let is_over_its_origin = output.origin.as_deref().and_then(file_id) == Some(id);
        match self.reads.get(&id) {
            Some(read) if self.is_raw(id, read, writer, is_over_its_origin) => {
                Err(self.refusal(&read.input.path, read, writer))
            }
            // A model could be given the name of an input's record.
            None if extension(&output.path) == "json" => self.reads.values().try_for_each(|read| {
                match record::is_record_of(&output.path, &read.input.path) {
                    true => Err(self.refusal(&output.path, read, writer)),
                    false => Ok(()),
                }
            }),
            _ => Ok(()),
        }
    }

    fn check_plot_data(&self, writer: usize) -> Result<()> {
        let first = self.steps[writer].plot_data.as_ref().map(|folder| folder.join("plots-1.json"));
        match first.and_then(|file| self.reads.get(&file_id(&file)?)) {
            Some(read) => Err(self.refusal(&read.input.path, read, writer)),
            None => Ok(()),
        }
    }

    fn refusal(&self, file: &Path, read: &Read, writer: usize) -> Error {
        let reader = match read.step == writer {
            true => "this step",
            false => &self.steps[read.step].place,
        };
        let remedy = match writer < read.step
            || !read.input.is_named && !self.written.has_run && self.is_result_of(writer, file)
        {
            true => {
                "give this step another output; or, if the file is only an old result, delete it"
            }
            false => "give this step another output",
        };
        Error::new(format!(
            "it would write over {}, which is also an input of {reader}, and inputs are never changed",
            file.display()
        ))
        .remedy(remedy)
    }

    fn protected_from(&self, writer: usize) -> Vec<PathBuf> {
        let is_exposed = |(id, read): &(&FileId, &Read)| {
            (self.in_the_way[writer].contains(id)
                || PLOT_EXTENSIONS.contains(&extension(&read.input.path).as_str()))
                && self.is_raw(**id, read, writer, false)
        };
        let mut files: Vec<PathBuf> =
            self.reads.iter().filter(is_exposed).map(|(_, read)| read.input.path.clone()).collect();
        files.sort();
        files
    }

    /// Whether a file is the user's, and not a result that the flow would make again.
    /// `is_over_its_origin` says that what would replace the file is made from the file itself.
    fn is_raw(&self, id: FileId, read: &Read, writer: usize, is_over_its_origin: bool) -> bool {
        let path = &read.input.path;
        let is_made_earlier =
            |step: usize| self.in_the_way[step].contains(&id) && self.is_result_of(step, path);
        if writer < read.step || read.input.is_made_earlier || (0..read.step).any(is_made_earlier) {
            // It is written before it is read, so any earlier result of its name may go.
            let is_empty = path.metadata().is_ok_and(|file| file.len() == 0);
            return !is_empty && !self.written.lists(path) && operations_in(path).is_empty();
        }
        // A folder or a pattern may take in what a later step put there on an earlier run.
        let is_taken_in =
            !read.input.is_named && self.written.has_run && self.is_result_of(writer, path);
        is_over_its_origin || !is_taken_in
    }

    /// Whether the flow wrote a file, or the step's operation has worked on it.
    fn is_result_of(&self, step: usize, file: &Path) -> bool {
        self.written.stands(file)
            || operations_in(file).contains(&self.steps[step].request.operation)
    }
}

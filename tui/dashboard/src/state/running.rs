//! From an operation on offer, through its form and its job, to its result.

use sondeo_engine::Request;
use sondeo_sdk::{Arity, Kind};

use super::{Dashboard, View};
use crate::child::{Catalogue, Finished};
use crate::library::Entry;
use crate::overlays::{Form, Overlay, Target};
use crate::panes::ResultPane;

impl Dashboard {
    pub(super) fn offer(&mut self, catalogue: Catalogue) {
        if !catalogue.problems.is_empty() {
            self.notice = Some(catalogue.problems.join(". "));
        }
        self.catalogue = Some(catalogue);
        let items = self.palette_items();
        if let Some(Overlay::Palette(palette)) = &mut self.overlay {
            palette.replace(items);
        }
    }

    pub(super) fn open_form(&mut self, place: usize) {
        let Some((name, operation)) =
            self.catalogue.as_ref().and_then(|catalogue| catalogue.operations.get(place))
        else {
            return;
        };
        let together = operation.inputs.first().is_some_and(|input| input.arity == Arity::All);
        let mut values = self.reading.clone();
        let models = operation.inputs.iter().filter(|input| input.kind == Kind::Model);
        values.extend(
            models.filter_map(|input| Some((input.name.clone(), self.last_model.clone()?))),
        );
        self.overlay = Some(Overlay::Form(Box::new(Form::new(
            name,
            operation,
            self.targets(together),
            values,
        ))));
    }

    /// The sets of wells that an operation could run on, the likeliest first.
    fn targets(&self, together: bool) -> Vec<Target> {
        let target = |label: &str, entries: Vec<&Entry>| {
            let label = if entries.len() == 1 {
                entries[0].name.clone()
            } else {
                format!("{label} ({})", entries.len())
            };
            let in_shared_file = entries.iter().any(|entry| entry.part.is_some());
            let wells = entries
                .iter()
                .filter(|_| in_shared_file)
                .map(|entry| entry.part.clone().unwrap_or(entry.name.clone()));
            Target {
                label,
                wells: wells.collect(),
                files: entries.iter().map(|entry| entry.path.clone()).collect(),
            }
        };
        let readable = || self.library.entries.iter().filter(|entry| entry.error.is_none());
        let marked = target("the marked wells", readable().filter(|entry| entry.marked).collect());
        let (all, current) = (
            target("all wells", readable().collect()),
            target("", self.library.current().into_iter().collect()),
        );
        let mut targets = Vec::new();
        for target in if together { [marked, all, current] } else { [marked, current, all] } {
            if !target.files.is_empty()
                && targets.iter().all(|other: &Target| {
                    (&other.files, &other.wells) != (&target.files, &target.wells)
                })
            {
                targets.push(target);
            }
        }
        targets
    }

    pub(super) fn start(&mut self, mut request: Request) {
        // A second job would start from the same version, and one of the two results be lost from view.
        let busy = self
            .jobs
            .running()
            .iter()
            .find(|job| job.request.inputs.iter().any(|file| request.inputs.contains(file)));
        if let Some(job) = busy {
            self.notice = Some(format!(
                "{} is still working on that well; wait, or cancel it with ctrl-c",
                job.request.operation
            ));
            return;
        }
        let started = self.project.new_step(&request.operation).and_then(|folder| {
            request.output = request.output.take().map(|_| folder.clone());
            self.jobs.start(request, folder)
        });
        self.notice = started.err().map(|error| error.on_one_line());
    }

    pub(super) fn finish(&mut self, number: usize, finished: Finished) {
        let Some(job) = self.jobs.take(number) else { return };
        if finished.runs.is_empty() {
            let _ = std::fs::remove_dir_all(&job.folder);
        }
        for outcome in finished.runs.iter().map(|run| &run.outcome) {
            outcome.wells.iter().for_each(|result| self.library.advance(result));
            self.last_model = outcome
                .outputs
                .iter()
                .find(|path| path.ends_with(".json"))
                .cloned()
                .or(self.last_model.take());
        }
        let operations = self.catalogue.iter().flat_map(|catalogue| &catalogue.operations);
        let operation = operations
            .into_iter()
            .find(|(name, _)| *name == job.request.operation)
            .map(|(_, operation)| operation.clone());
        self.result = Some(ResultPane::new(
            job.request.operation,
            operation.unwrap_or_default(),
            finished,
            &self.aliases,
        ));
        self.open(View::Result);
    }
}

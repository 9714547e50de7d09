//! From an operation on offer, through its form and its job, to its result.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use sondeo_engine::{Change, Request};
use sondeo_model::{Error, Result};
use sondeo_sdk::{Arity, Operation, ParameterKind};

use super::{Dashboard, View};
use crate::child::{Catalogue, Finished};
use crate::keys::Action;
use crate::library::Entry;
use crate::overlays::{Form, Overlay, Target};

/// A path as the user would type it here.
fn from_here(path: &Path) -> PathBuf {
    let here = Path::new(".").canonicalize().unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path).to_owned()
}

pub(super) fn typed(path: &Path) -> String {
    from_here(path).to_string_lossy().into_owned()
}

pub(super) fn typed_polygon(corners: &[[f64; 2]]) -> String {
    corners.iter().map(|[x, y]| format!("{x}:{y}")).collect::<Vec<_>>().join(",")
}

impl Dashboard {
    pub(super) fn offer(&mut self, catalogue: Catalogue) {
        if self.catalogue.as_ref() == Some(&catalogue) {
            return;
        }
        if !catalogue.problems.is_empty() {
            self.tell(catalogue.problems.join(". "));
        }
        self.catalogue = Some(catalogue);
        let items = self.palette_items();
        if let Some(Overlay::Palette(palette)) = &mut self.overlay {
            palette.replace(items);
        }
    }

    pub(super) fn operations(&self) -> &[(String, Operation)] {
        self.catalogue.as_ref().map_or(&[], |catalogue| &catalogue.operations)
    }

    pub(super) fn operation(&self, name: &str) -> Option<&Operation> {
        self.operations().iter().find(|(known, _)| known == name).map(|(_, operation)| operation)
    }

    /// The form starts from what was last typed in it, then from the project's state, then from `given`.
    pub(super) fn open_form(&mut self, place: usize, given: Vec<(String, String)>) {
        let Some((name, operation)) = self.operations().get(place) else { return };
        let together = operation.inputs.first().is_some_and(|input| input.arity == Arity::All);
        let mut form = Form::new(name, operation, self.targets(together), self.names(operation));
        form.fill(self.settings.forms.get(name).cloned().unwrap_or_default());
        form.preset(&self.flags);
        form.fill_inputs(self.seismic_inputs(operation));
        form.fill(self.chained_inputs(name, operation));
        form.fill(self.map_inputs(operation));
        form.fill(self.side_tables(operation));
        form.fill(
            self.selection
                .zone
                .clone()
                .map(|zone| ("zone".to_owned(), zone))
                .into_iter()
                .chain(given),
        );
        form.go_to_first_needed();
        self.overlay = Some(Overlay::Form(Box::new(form)));
    }

    /// The sets of wells that an operation could run on, the likeliest first.
    fn targets(&self, together: bool) -> Vec<Target> {
        let target = |label: &str, entries: Vec<&Entry>| {
            let label = if entries.len() == 1 {
                entries[0].name.clone()
            } else {
                format!("{label} ({})", entries.len())
            };
            let in_shared_file = entries.iter().any(|entry| entry.version.1.is_some());
            let name = |entry: &&Entry| {
                entry
                    .version
                    .1
                    .clone()
                    .or(entry.summary.as_ref().map(|summary| summary.well_name.clone()))
                    .unwrap_or(entry.name.clone())
            };
            let mut files: Vec<PathBuf> =
                entries.iter().map(|entry| from_here(&entry.version.0)).collect();
            files.dedup();
            Target {
                label,
                // One that has not been read yet may have one.
                has_survey: (entries.iter())
                    .any(|entry| entry.summary.as_ref().is_none_or(|own| own.has_survey)),
                wells: entries.iter().filter(|_| in_shared_file).map(name).collect(),
                files,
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

    /// Opens whichever operation takes a polygon and two curves, with those filled in.
    pub(super) fn save_class(&mut self) -> Result<()> {
        let undrawn = || {
            Error::new("there is no polygon").remedy(format!(
                "draw one on the crossplot with {}",
                self.keymap.key_of(Action::DrawPolygon)
            ))
        };
        let lasso = self.selection.lasso.as_ref().ok_or_else(undrawn)?;
        let axes = [["none", "y"], ["x", "both"]][usize::from(lasso.logarithmic[0])]
            [usize::from(lasso.logarithmic[1])];
        let curves = lasso.curves.iter().map(|(name, unit)| {
            if sondeo_model::standard_unit(unit) == Some("") {
                name.clone()
            } else {
                format!("{name}:{unit}")
            }
        });
        let filled = |(place, (_, operation)): (usize, &(String, Operation))| {
            let of_kind = |kind| {
                operation
                    .parameters
                    .iter()
                    .filter(move |parameter| parameter.kind == kind)
                    .map(|parameter| parameter.name.clone())
            };
            of_kind(ParameterKind::Curve).next()?;
            let polygon = (of_kind(ParameterKind::Polygon).next()?, typed_polygon(&lasso.corners));
            Some((
                place,
                of_kind(ParameterKind::Curve)
                    .zip(curves.clone())
                    .chain([polygon, ("log".to_owned(), axes.to_owned())])
                    .collect(),
            ))
        };
        let (place, given) = self
            .operations()
            .iter()
            .enumerate()
            .find_map(filled)
            .ok_or_else(|| Error::new("no plugin that is loaded takes a polygon"))?;
        self.open_form(place, given);
        Ok(())
    }

    pub(super) fn start(
        &mut self,
        mut request: Request,
        typed: &BTreeMap<String, String>,
    ) -> Result<()> {
        self.change_settings(|settings| {
            drop(settings.forms.insert(request.operation.clone(), typed.clone()))
        });
        // A second job would start from the same version, and one of the two results be lost from view.
        if let Some(job) = self.jobs.running().iter().find(|job| {
            job.request
                .inputs
                .iter()
                .any(|file| request.inputs.contains(file) && !self.volumes().contains(file))
        }) {
            return Err(Error::new(format!(
                "{} is still working on that well",
                job.request.operation
            ))
            .remedy("wait for it, or cancel it"));
        }
        let folder = from_here(&self.project.new_step(&request.operation)?);
        request.output = request.output.take().map(|_| folder.clone());
        self.jobs.start(request, folder)
    }

    pub(super) fn finish(&mut self, number: usize, finished: Finished) {
        let Some(job) = self.jobs.take(number) else { return };
        if job.is_flow {
            return self.finish_flow(&job, finished);
        }
        let is_replacing = self.replacing.take().is_some_and(|folder| folder == job.folder);
        if is_replacing
            && !finished.runs.is_empty()
            && matches!(self.history.last(), Some(Change::Step { request, .. }) if request.operation == job.request.operation)
        {
            let undone = self.project.undo().map(drop);
            self.tell_failure(undone);
        }
        match self.operation(&job.request.operation).filter(|_| !finished.runs.is_empty()) {
            Some(operation) => {
                let recorded = self
                    .project
                    .record_step(&job.request, operation, &finished.runs)
                    .and_then(|()| self.read_history());
                let first = &finished.runs[0].outcome;
                let recorded =
                    recorded.and_then(|()| self.show_with_seismic(&first.inputs, &first.outputs));
                let recorded = recorded
                    .and_then(|()| self.show_on_map(&job.request.operation, &first.outputs));
                self.tell_failure(recorded);
                let summary = self.library.current().and_then(|entry| entry.summary.as_ref());
                self.staging.curves_before_job = summary.map(|summary| {
                    summary.coverage.iter().map(|(_, name, _)| name.clone()).collect()
                });
            }
            None => drop(std::fs::remove_dir_all(&job.folder)),
        }
        self.result = Some(self.result_pane(&job.request.operation, finished));
        self.open(View::Result);
    }
}

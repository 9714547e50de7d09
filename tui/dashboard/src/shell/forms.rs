//! What an operation's form starts with, and the job that it ends in.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use sondeo_engine::{Content, Holds, HostFlag, Request};
use sondeo_model::Result;
use sondeo_sdk::{Arity, Input, Kind, Operation};

use super::{Dashboard, chaining};
use crate::context::Context;
use crate::jobs::{Purpose, reads_from};
use crate::library::{Entry, Library};
use crate::overlays::{Form, Names, Overlay, Target};
use crate::paths::{from_here, typed};

impl Dashboard {
    /// The form starts from what was last typed in it, then from the views and the project, then from `given`.
    pub(super) fn open_form(&mut self, name: &str, given: Vec<(String, String)>) {
        let cx = &self.cx;
        let Some(operation) = cx.catalogue.get(name) else { return };
        let mut form =
            Form::new(name, operation, targets(operation, &cx.library), names(operation, cx));
        form.fill(cx.settings.forms.get(name).cloned().unwrap_or_default());
        form.preset(&cx.flags);
        self.views.iter().for_each(|view| form.fill_inputs(view.form_inputs(operation, cx)));
        form.fill(chaining::chained(name, operation, cx));
        form.fill(side_tables(operation, &cx.library));
        form.fill(cx.selection.zone.clone().map(|zone| ("zone".to_owned(), zone)));
        form.fill(given);
        form.go_to_first_needed();
        self.offered_tops = form.value("tops").to_owned();
        self.overlay = Some(Overlay::Form(Box::new(form)));
        self.offer_tops();
    }

    /// Gives the open form the user's tops and the edits to them, unless other tops were typed there.
    pub(super) fn offer_tops(&mut self) {
        let Some(Overlay::Form(form)) = &mut self.overlay else { return };
        let (library, flags) = (&self.cx.library, &self.cx.flags);
        let takes_tops = HostFlag::of(form.operation()).iter().any(|flag| flag.name == "tops");
        let are_wanted =
            !library.current_zones().is_empty() || flags.iter().any(|(flag, _)| flag == "tops");
        if !takes_tops || !are_wanted || form.value("tops") != self.offered_tops {
            return;
        }
        match library.project_tops.file_for_jobs(&self.cx.project) {
            Ok(edits) => {
                let files = side_files("tops", library).into_iter().chain(edits.map(typed));
                self.offered_tops = files.collect::<Vec<_>>().join(",");
                form.fill([("tops".to_owned(), self.offered_tops.clone())]);
            }
            // A job must not run on the tops without their edits.
            Err(error) => {
                self.overlay = None;
                self.cx.tell_failure(Err(error));
            }
        }
    }
}

/// Runs what a form asks for, and remembers what was typed. Fails if a job is changing its inputs.
pub(super) fn start(
    mut request: Request,
    typed: &BTreeMap<String, String>,
    cx: &mut Context,
) -> Result<()> {
    cx.change_settings(|settings| {
        drop(settings.forms.insert(request.operation.clone(), typed.clone()))
    });
    // A second job would start from the same version, and one of the two results be lost from view.
    let volumes = cx.volumes();
    let is_shared = |file: &PathBuf| request.inputs.contains(file) && !volumes.contains(file);
    cx.jobs.require_no("that well", |job| job.request.inputs.iter().any(is_shared))?;
    cx.jobs.require_no("that result", |job| {
        job.replaced().is_some_and(|old| reads_from(&request, old))
    })?;
    let folder = from_here(&cx.project.new_step(&request.operation)?);
    request.output = request.output.take().map(|_| folder.clone());
    let inputs: HashSet<&PathBuf> = request.inputs.iter().collect();
    let read =
        cx.library.entries.iter().filter(|entry| inputs.contains(&from_here(&entry.version.0)));
    let wells = read.map(|entry| (entry.origin.clone(), entry.version.clone())).collect();
    cx.jobs.start(request, Purpose::Step(wells), folder)
}

/// The sets of wells that an operation could run on, the likeliest first.
pub(super) fn targets(operation: &Operation, library: &Library) -> Vec<Target> {
    let readable = || library.entries.iter().filter(|entry| entry.error.is_none());
    let marked = target("the marked wells", readable().filter(|entry| entry.marked).collect());
    let all = target("all wells", readable().collect());
    let current = target("", library.current().into_iter().collect());
    let together = operation.inputs.first().is_some_and(|input| input.arity == Arity::All);
    let mut targets: Vec<Target> = Vec::new();
    for target in if together { [marked, all, current] } else { [marked, current, all] } {
        let is_same =
            |other: &Target| (&other.files, &other.wells) == (&target.files, &target.wells);
        if !target.files.is_empty() && !targets.iter().any(is_same) {
            targets.push(target);
        }
    }
    targets
}

fn target(label: &str, entries: Vec<&Entry>) -> Target {
    let in_shared_file = entries.iter().any(|entry| entry.version.1.is_some());
    let name = |entry: &&Entry| {
        let of_well = entry.summary.as_ref().map_or(&entry.name, |summary| &summary.id.name);
        entry.version.1.as_ref().unwrap_or(of_well).clone()
    };
    let mut files: Vec<PathBuf> = entries.iter().map(|entry| from_here(&entry.version.0)).collect();
    files.dedup();
    Target {
        label: match entries[..] {
            [only] => only.name.clone(),
            _ => format!("{label} ({})", entries.len()),
        },
        // One that has not been read yet may have one.
        has_survey: (entries.iter())
            .any(|entry| entry.summary.as_ref().is_none_or(|summary| summary.has_survey)),
        wells: entries.iter().filter(|_| in_shared_file).map(name).collect(),
        files,
    }
}

/// The tables at hand for a flag such as `tops`.
fn side_files(flag: &str, library: &Library) -> Vec<String> {
    let given = library.side_flags.iter().filter(|(name, _)| name == flag);
    let shots = (library.files.iter())
        .filter(|file| flag == "checkshots" && file.holds == Holds::Table(Content::CheckShots));
    given.map(|(_, file)| file.clone()).chain(shots.map(|file| typed(&file.path))).collect()
}

/// The tables other than tops that the views use, for an operation that they bear on. Check-shots only where they place a
/// well in seismic time: elsewhere they ask for a calibration, which is the user's to choose.
fn side_tables(operation: &Operation, library: &Library) -> Vec<(String, String)> {
    let any = |is: fn(&Input) -> bool| operation.inputs.iter().any(is);
    let is_in_time = any(|input| input.elevations || input.kind == Kind::Volume);
    let mut summaries = library.entries.iter().filter_map(|entry| entry.summary.as_ref());
    let places_tops =
        any(|input| input.kind == Kind::Well) && summaries.any(|summary| summary.has_vertical_tops);
    let wanted = [
        ("deviation", places_tops || any(|input| input.depth_unit.is_some() || input.positions)),
        ("heads", places_tops || any(|input| input.positions || input.elevations)),
        ("checkshots", is_in_time && any(|input| input.check_shots)),
    ];
    let files = |flag: &str| side_files(flag, library).join(",");
    let filled =
        wanted.iter().filter(|(_, is)| *is).map(|(flag, _)| ((*flag).to_owned(), files(flag)));
    filled.filter(|(_, files)| !files.is_empty()).collect()
}

/// What the form's fields can be completed to.
fn names(operation: &Operation, cx: &Context) -> Names {
    let open = cx.library.current_open();
    let curves = open.iter().flat_map(|open| open.well.curves()).map(|curve| curve.name.clone());
    let mut at_hand = Vec::new();
    for flag in ["tops", "deviation", "heads", "checkshots"] {
        at_hand
            .extend(side_files(flag, &cx.library).into_iter().map(|file| (flag.to_owned(), file)));
    }
    for input in &operation.inputs {
        let volumes = cx.volumes().into_iter().filter(|_| input.kind == Kind::Volume);
        let files = chaining::suitable(input, cx).into_iter().chain(volumes.map(typed));
        at_hand.extend(files.map(|file| (input.name.clone(), file)));
    }
    let zones = cx.library.current_zones().into_iter().map(|zone| zone.name).collect();
    Names { curves: curves.collect(), zones, at_hand }
}

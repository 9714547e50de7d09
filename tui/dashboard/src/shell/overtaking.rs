//! Jobs that another dashboard has overtaken, by adding to the same well while they ran.
//!
//! A well shows one chain of results. Two that start from one version would hide each other, so the
//! job that ends second runs again on the result of the first.

use std::collections::HashSet;

use sondeo_engine::{Change, Run};
use sondeo_model::Result;

use crate::context::Context;
use crate::jobs::{Job, Purpose};
use crate::library::{Source, Versions};
use crate::paths::from_here;

/// Each version of a well that the job added to but which is no longer the newest, with the newest.
pub(super) fn overtaken(job: &Job, runs: &[Run], history: &[Change]) -> Vec<(Source, Source)> {
    let Purpose::Step(wells) = &job.purpose else { return Vec::new() };
    let results = runs.iter().flat_map(|run| &run.outcome.wells);
    let added_to: HashSet<Source> = results
        .filter_map(|result| Some((result.input.canonicalize().ok()?, result.part.clone())))
        .collect();
    let versions = Versions::of(history);
    (wells.iter().filter(|(_, version)| added_to.contains(version)))
        .map(|(origin, version)| (version.clone(), versions.newest(origin)))
        .filter(|(version, newest)| version != newest)
        .collect()
}

/// Starts the job again on the newest versions, and says whether it could. It cannot where a file
/// holds several wells, which the job's flags choose among.
pub(super) fn run_again(
    job: &Job,
    overtaken: &[(Source, Source)],
    cx: &mut Context,
) -> Result<bool> {
    let Purpose::Step(wells) = &job.purpose else { return Ok(false) };
    if overtaken.iter().any(|(old, new)| old.1.is_some() || new.1.is_some()) {
        return Ok(false);
    }
    let (mut request, mut wells) = (job.request.clone(), wells.clone());
    for (old, new) in overtaken {
        let inputs = request.inputs.iter_mut().filter(|input| **input == from_here(&old.0));
        inputs.for_each(|input| *input = from_here(&new.0));
        wells.iter_mut().filter(|well| well.1 == *old).for_each(|well| well.1 = new.clone());
    }
    let folder = from_here(&cx.project.new_step(&request.operation)?);
    request.output = request.output.take().map(|_| folder.clone());
    cx.jobs.start(request, Purpose::Step(wells), folder)?;
    if !job.is_awaited {
        cx.jobs.stop_awaiting();
    }
    let _ = std::fs::remove_dir_all(&job.folder);
    let name = &job.request.operation;
    cx.tell(format!(
        "Another dashboard changed the well meanwhile, so {name} runs again on its newest version"
    ));
    Ok(true)
}

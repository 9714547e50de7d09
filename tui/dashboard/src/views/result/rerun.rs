//! Running the last step again in its place: with a parameter nudged, or with a polygon drawn on its result.
//!
//! A change that comes while the last one still runs builds on it, and takes over from its job.

use sondeo_engine::{Change, Outcome, Request};
use sondeo_model::{Error, Result};
use sondeo_sdk::{Kind, Operation, Parameter, ParameterKind};

use crate::context::Context;
use crate::jobs::{Job, Purpose, is_same_run, reads_from};
use crate::views::pen::typed_polygon;

/// A step that can be run again.
pub(super) struct Rerun {
    /// With the changes that are under way.
    request: Request,
    /// Whether there are any.
    is_under_way: bool,
    operation: Operation,
    /// What the step gave.
    outcome: Outcome,
}

impl Rerun {
    /// Of the step that gave `shown`, if it is our last and had one run, or is being run again.
    fn of(shown: Option<&Outcome>, cx: &Context) -> Option<Self> {
        let outcome = shown?.clone();
        let running = cx.jobs.running().iter().find(|job| replaces(job, &outcome));
        let request = match (running, cx.project.next_to_undo().ok()??) {
            (Some(job), _) => job.request.clone(),
            (_, Change::Step { request, runs }) if matches!(&runs[..], [run] if is_same_run(&run.outcome, &outcome)) => {
                request
            }
            _ => return None,
        };
        let operation = cx.catalogue.get(&request.operation)?.clone();
        Some(Self { request, is_under_way: running.is_some(), operation, outcome })
    }

    /// A parameter's value in its unit: the one last asked for, or else the one reported.
    fn value(&self, name: &str) -> Option<f64> {
        let reported = self.outcome.report.get(name)?.as_f64()?;
        let asked = self.request.flags.iter().find(|(flag, _)| self.is_under_way && flag == name);
        Some(asked.and_then(|(_, value)| value.parse().ok()).unwrap_or(reported))
    }

    /// Fails if another job is reading the step's result, which is about to leave the flow.
    fn start(self, flags: Vec<(String, String)>, cx: &mut Context) -> Result<()> {
        let Self { mut request, outcome, .. } = self;
        cx.jobs.require_no("this result", |job| {
            !replaces(job, &outcome) && reads_from(&job.request, &outcome)
        })?;
        cx.jobs.cancel(|job| replaces(job, &outcome));
        request.flags.retain(|(old, _)| flags.iter().all(|(name, _)| name != old));
        request.flags.extend(flags);
        let folder = cx.project.new_step(&request.operation)?;
        request.output = Some(folder.clone());
        cx.jobs.start(request, Purpose::Rerun(Box::new(outcome)), folder)
    }
}

fn replaces(job: &Job, outcome: &Outcome) -> bool {
    job.replaced().is_some_and(|replaced| is_same_run(replaced, outcome))
}

/// Moves a parameter by so many of its declared steps. `which` counts those that declare one.
pub(super) fn nudge(
    shown: Option<&Outcome>,
    which: usize,
    steps: f64,
    cx: &mut Context,
) -> Result<()> {
    let unfit = || {
        Error::new(
            "only the last step can be nudged, if it is of one well and has parameters for that, as a tie has",
        )
    };
    let rerun = Rerun::of(shown, cx).ok_or_else(unfit)?;
    let nudgeable = |Parameter { name, nudge, .. }: &Parameter| {
        Some((name.clone(), (*nudge)?, rerun.value(name)?))
    };
    // The other is held where it is, or a search would move it to make up for this one.
    let moved = |(index, (name, step, value)): (usize, (String, f64, f64))| {
        (name, (value + if index == which { steps * step } else { 0.0 }).to_string())
    };
    let flags: Vec<_> =
        rerun.operation.parameters.iter().filter_map(nudgeable).enumerate().map(moved).collect();
    flags.get(which).ok_or_else(unfit)?;
    rerun.start(flags, cx)
}

/// The step in view and the name of its polygon. Fails unless it takes one over volumes.
pub(super) fn polygon_parameter(shown: Option<&Outcome>, cx: &Context) -> Result<(Rerun, String)> {
    let found = Rerun::of(shown, cx).and_then(|rerun| {
        let Operation { inputs, parameters, .. } = &rerun.operation;
        inputs.first().filter(|first| first.kind == Kind::Volume)?;
        let name =
            parameters.iter().find(|found| found.kind == ParameterKind::Polygon)?.name.clone();
        Some((rerun, name))
    });
    found.ok_or_else(|| Error::new("a class is drawn on the last step's crossplot of volumes"))
}

/// Runs the step again with these corners, as values on its crossplot, for its polygon.
pub(super) fn classify(
    shown: Option<&Outcome>,
    corners: &[[f64; 2]],
    cx: &mut Context,
) -> Result<()> {
    let (rerun, name) = polygon_parameter(shown, cx)?;
    rerun.start(vec![(name, typed_polygon(corners))], cx)
}

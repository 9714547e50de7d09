//! Running the last step again in its place: with a parameter nudged, or with a polygon drawn on its result.

use sondeo_engine::{Change, Outcome, Request};
use sondeo_model::{Error, Result};
use sondeo_plots::Prepared;
use sondeo_sdk::{Kind, Operation, ParameterKind};

use super::{Dashboard, Mode};
use crate::keys::Action;

impl Dashboard {
    /// The last step, if it had one run and that is the result in view.
    fn shown_step(&self) -> Option<(&Request, &Operation, &Outcome)> {
        let Some(Change::Step { request, runs }) = self.history.last() else { return None };
        let ([run], shown) = (&runs[..], self.result.as_ref()?.only_outcome()?) else {
            return None;
        };
        let is_same = |own: &[String], other: &[String]| {
            own.len() == other.len()
                && own
                    .iter()
                    .zip(other)
                    .all(|(a, b)| super::picks::is_same_file(a.as_ref(), b.as_ref()))
        };
        let is_shown = shown.operation == request.operation
            && is_same(&run.outcome.outputs, &shown.outputs)
            && is_same(&run.outcome.inputs, &shown.inputs);
        is_shown.then_some((request, self.operation(&request.operation)?, &run.outcome))
    }

    fn rerun(&mut self, mut request: Request, flags: Vec<(String, String)>) -> Result<()> {
        request.flags.retain(|(own, _)| flags.iter().all(|(name, _)| name != own));
        request.flags.extend(flags);
        if self.jobs.running().is_empty() {
            let folder = self.project.new_step(&request.operation)?;
            request.output = Some(folder.clone());
            self.replacing = Some(folder.clone());
            self.jobs.start(request, folder)?;
        }
        Ok(())
    }

    pub(super) fn nudge(&mut self, action: Action) -> Result<()> {
        let (which, sign) = match action {
            Action::NudgeFirstDown => (0, -1.0),
            Action::NudgeFirstUp => (0, 1.0),
            Action::NudgeSecondDown => (1, -1.0),
            _ => (1, 1.0),
        };
        let unfit = || {
            Error::new(
                "only the last step can be nudged, if it is of one well and has parameters for that, as a tie has",
            )
        };
        let (request, operation, outcome) = self.shown_step().ok_or_else(unfit)?;
        let nudged = operation.parameters.iter().filter_map(|parameter| {
            Some((
                &parameter.name,
                parameter.nudge?,
                outcome.report.get(&parameter.name)?.as_f64()?,
            ))
        });
        // The other is held where it is, or a search would move it to make up for this one.
        let moved = nudged.enumerate().map(|(place, (name, step, value))| {
            (name.clone(), (value + if place == which { sign * step } else { 0.0 }).to_string())
        });
        let flags: Vec<_> = moved.collect();
        flags.get(which).ok_or_else(unfit)?;
        self.rerun(request.clone(), flags)
    }

    /// The step in view and the name of its polygon, if it takes one over volumes.
    fn classifying(&self) -> Result<(Request, String)> {
        let found = self.shown_step().and_then(|(request, operation, _)| {
            let polygon = operation
                .parameters
                .iter()
                .find(|parameter| parameter.kind == ParameterKind::Polygon)?;
            (operation.inputs.first()?.kind == Kind::Volume)
                .then(|| (request.clone(), polygon.name.clone()))
        });
        found.ok_or_else(|| Error::new("a class is drawn on the last step's crossplot of volumes"))
    }

    pub(super) fn start_class(&mut self) -> Result<()> {
        self.classifying()?;
        let is_on_crossplot = self
            .staging
            .stage()
            .is_some_and(|stage| matches!(stage.prepared, Prepared::Scatter(_)));
        if !is_on_crossplot {
            return Err(Error::new("turn to the crossplot first"));
        }
        self.mode = Some(Mode::Polygon { pen: [0.5; 2], corners: Vec::new() });
        Ok(())
    }

    pub(super) fn finish_class(&mut self, corners: &[[f64; 2]]) -> Result<()> {
        let (request, name) = self.classifying()?;
        self.rerun(request, vec![(name, super::running::typed_polygon(corners))])
    }
}

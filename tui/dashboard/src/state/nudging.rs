//! Running the last step again with a parameter moved a little, in its place.

use sondeo_engine::Change;
use sondeo_model::{Error, Result};

use super::Dashboard;
use crate::keys::Action;

impl Dashboard {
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
        let Some(Change::Step { request, runs }) = self.history.last() else { return Err(unfit()) };
        let ([run], Some(operation)) = (&runs[..], self.operation(&request.operation)) else {
            return Err(unfit());
        };
        let shown = self.result.as_ref().and_then(|result| result.only_output());
        if shown.is_none_or(|shown| {
            run.outcome
                .outputs
                .first()
                .is_none_or(|own| !super::picks::is_same_file(own.as_ref(), shown.as_ref()))
        }) {
            return Err(unfit());
        }
        let nudged = operation.parameters.iter().filter_map(|parameter| {
            Some((
                &parameter.name,
                parameter.nudge?,
                run.outcome.report.get(&parameter.name)?.as_f64()?,
            ))
        });
        let (mut request, nudged): (_, Vec<_>) = (request.clone(), nudged.collect());
        nudged.get(which).ok_or_else(unfit)?;
        // The other is held where it is, or a search would move it to make up for this one.
        for (place, (name, step, value)) in nudged.into_iter().enumerate() {
            request.flags.retain(|(flag, _)| flag != name);
            request.flags.push((
                name.clone(),
                (value + if place == which { sign * step } else { 0.0 }).to_string(),
            ));
        }
        if self.jobs.running().is_empty() {
            let folder = self.project.new_step(&request.operation)?;
            request.output = Some(folder.clone());
            self.replacing = Some(folder.clone());
            self.jobs.start(request, folder)?;
        }
        Ok(())
    }
}

//! One run of a plugin, with the engine as its host.

use std::sync::{Mutex, MutexGuard, PoisonError};

use sondeo_model::{Error, Result};
use sondeo_sdk::host::{Dataset, Emitted, Host};

use super::inputs::Bound;
use super::results::Results;
use super::{Job, Outcome, Provenance};

struct Collector<'a> {
    job: &'a Job<'a>,
    inputs: &'a [Dataset<'a>],
    /// Whether this run is the whole request, so that its progress is the request's.
    whole_request: bool,
    results: Mutex<Results>,
}

impl Job<'_> {
    /// Runs the plugin and, if it succeeds, writes its results. `stem` names them in a folder.
    pub(super) fn execute(
        &self,
        inputs: &[&Bound],
        mut warnings: Vec<String>,
        stem: Option<&str>,
        threads: usize,
        whole_request: bool,
    ) -> Result<Outcome> {
        let datasets =
            inputs.iter().map(|bound| bound.dataset(&self.binder)).collect::<Result<Vec<_>>>()?;
        let host =
            Collector { job: self, inputs: &datasets, whole_request, results: Mutex::default() };
        self.plugin.loaded.run(
            &self.operation.name,
            &self.checked.settings,
            &datasets,
            threads,
            &host,
        )?;
        let mut results = std::mem::take(&mut *host.results());

        let provenance = Provenance::of(self, inputs);
        let outputs = results.write(self, inputs, stem, &provenance)?;
        warnings.extend(self.checked.warnings.iter().cloned());
        warnings.extend(inputs.iter().flat_map(|bound| bound.warnings.clone()));
        let subject = inputs
            .first()
            .filter(|_| stem.is_some())
            .map(|bound| format!("{}: ", bound.path().display()));
        warnings.extend(
            results.warnings.iter().map(|warning| subject.clone().unwrap_or_default() + warning),
        );
        Ok(Outcome {
            operation: self.request.operation.clone(),
            inputs: self
                .operation
                .inputs
                .first()
                .map(|input| provenance.files(&input.name))
                .unwrap_or_default(),
            other_inputs: self
                .operation
                .inputs
                .iter()
                .skip(1)
                .flat_map(|input| provenance.files(&input.name))
                .collect(),
            parts: inputs
                .iter()
                .filter_map(|bound| {
                    Some((
                        bound.path().to_string_lossy().into_owned(),
                        bound.well()?.label.clone()?,
                    ))
                })
                .collect(),
            outputs: outputs.iter().map(|path| path.to_string_lossy().into_owned()).collect(),
            wells: results.wells,
            curves: provenance.curves,
            report: results.report,
            warnings,
            plots: results.plots,
        })
    }
}

impl Collector<'_> {
    fn results(&self) -> MutexGuard<'_, Results> {
        self.results.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Host for Collector<'_> {
    fn emit(&self, result: &Dataset<'_>) -> Result<()> {
        let emitted = Emitted::read(result, self.job.operation, self.inputs)?;
        let (slot, mut results) = (result.slot.to_string(), self.results());
        match emitted {
            Emitted::Curves { input, role, curves } => results
                .curves
                .entry((input, slot))
                .or_default()
                .extend(curves.into_iter().map(|curve| (role, curve))),
            Emitted::Table(table) => results.tables.push((slot, table)),
            Emitted::Model(model) => results.models.push((slot, model)),
            Emitted::Plot(plot) => results.plots.push(plot),
            Emitted::Report(figures) => results.report.extend(figures),
            _ => {
                return Err(Error::new(format!(
                    "this Sondeo cannot write a {}",
                    result.kind.name()
                )));
            }
        }
        Ok(())
    }

    fn progress(&self, fraction: f64, stage: &str) -> bool {
        !self.whole_request || self.job.monitor.progress(fraction, stage)
    }

    fn warn(&self, warning: &str) {
        self.results().warnings.push(warning.to_owned());
    }
}

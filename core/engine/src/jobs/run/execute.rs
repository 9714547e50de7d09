//! One run of a plugin, with the engine as its host.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use sondeo_model::{Error, Result};
use sondeo_sdk::host::{
    Dataset, Emitted, Host, TraceRequest, Used, VALIDATION_RMSE, Values, item_of,
};

use super::checks::Tally;
use super::inputs::Bound;
use super::provenance::Provenance;
use super::results::Results;
use super::streams::Stream;
use super::volume_results::VolumeResults;
use super::{Job, Outcome, twins};
use crate::data::mutex::lock;
use crate::data::watch::Watched;

/// How many times a streamed volume reports its progress.
const PROGRESS_STEPS: usize = 100;

struct Collector<'a> {
    job: &'a Job<'a>,
    bound: &'a [&'a Bound],
    inputs: &'a [Dataset<'a>],
    /// Whether this run is the whole request, so that its progress is the request's.
    whole_request: bool,
    results: Mutex<Results>,
    volumes: VolumeResults<'a>,
    /// For each input: how many gathers, or single traces, have been dealt out.
    next_gathers: Vec<AtomicUsize>,
    /// For each input: what the traces that were fetched from it held.
    fetched: Vec<Tally>,
    used: Mutex<Used>,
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
        let mut datasets =
            inputs.iter().map(|bound| bound.dataset(&self.binder)).collect::<Result<Vec<_>>>()?;
        warnings.extend(super::frames::reconcile(inputs, &mut datasets, &self.checked.options)?);
        let provenance = Provenance::of(self, inputs);
        let host = Collector {
            job: self,
            bound: inputs,
            inputs: &datasets,
            whole_request,
            results: Mutex::default(),
            volumes: VolumeResults::new(self, stem, &provenance),
            next_gathers: inputs.iter().map(|_| AtomicUsize::new(0)).collect(),
            fetched: inputs.iter().map(|_| Tally::default()).collect(),
            used: Mutex::default(),
        };
        let ran = self.plugin.run(
            &self.operation.name,
            &self.checked.settings,
            &datasets,
            threads,
            &host,
        );
        // A volume that was cut short is the cause of whatever failed in reading it.
        inputs.iter().try_for_each(|bound| bound.require_unchanged_volume()).and(ran)?;
        let mut results = std::mem::take(&mut *lock(&host.results));
        self.mark_used_flags(inputs, &lock(&host.used));
        let of_inputs = host.empty_volume_warnings();
        let of_results = results.check(self, inputs);
        results.warnings.extend(host.volumes.warnings());
        let of_predictions = results.settle_origins(&self.binder, inputs);
        let outputs = results.write(self, inputs, stem, &provenance, host.volumes.finish()?)?;
        if outputs.is_empty() && self.request.output.is_some() && results.warnings.is_empty() {
            results
                .warnings
                .push("the operation gave no result, so nothing was written".to_owned());
        }
        warnings.extend(self.checked.warnings.iter().cloned());
        warnings.extend(inputs.iter().flat_map(|bound| bound.warnings.clone()));
        warnings.extend(of_inputs.into_iter().chain(of_predictions));
        let watched = inputs.iter().map(|bound| &bound.watched).chain(&self.side_files);
        let mut changes: Vec<String> = watched.filter_map(Watched::warning).collect();
        changes.dedup();
        warnings.extend(changes);
        let wells: Vec<_> = inputs.iter().filter_map(|bound| bound.well()).collect();
        if let [well] = wells[..] {
            warnings.extend(inputs.iter().filter_map(|bound| bound.doubt_beside(well)));
        }
        let validates = self.operation.figures.iter().any(|figure| figure.name == VALIDATION_RMSE);
        warnings.extend(twins::warnings(&wells, &self.binder, validates));
        let subject = inputs
            .first()
            .filter(|_| stem.is_some())
            .map(|bound| format!("{}: ", bound.path().display()));
        warnings.extend(
            results.warnings.iter().map(|warning| subject.clone().unwrap_or_default() + warning),
        );
        warnings.extend(of_results);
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
            curves: provenance.curves.clone(),
            report: results.report,
            warnings,
            skipped: false,
            plots: results.plots,
            data: results.data,
        })
    }
}

impl<'a> Collector<'a> {
    fn empty_volume_warnings(&self) -> Vec<String> {
        let warning = |(bound, fetched): (&&Bound, &Tally)| {
            let (path, empty) = (bound.path().display(), fetched.emptiness()?);
            Some(format!("{path}: the traces that were read are empty: every sample is {empty}"))
        };
        self.bound.iter().zip(&self.fetched).filter_map(warning).collect()
    }

    fn tallied(&self, input: usize, block: Dataset<'static>) -> Option<Dataset<'static>> {
        if let Some(Values::Samples(samples)) = block.columns.first().map(|column| &column.values) {
            self.fetched[input].add(samples);
        }
        Some(block)
    }

    /// The volume that a plugin fetches from under this name, and its index among the inputs.
    fn addressed(&self, address: &str) -> Result<(usize, &'a Stream)> {
        let (slot, number) = item_of(address);
        let mut indices = (0..self.bound.len()).filter(|&index| self.bound[index].slot() == slot);
        let index = indices.nth(number).unwrap_or(usize::MAX);
        Ok((index, self.stream(Some(index))?))
    }

    /// The volume at an index among the inputs, or else the first.
    fn stream(&self, index: Option<usize>) -> Result<&'a Stream> {
        let found = match index {
            Some(index) => self.bound.get(index).and_then(|bound| bound.stream()),
            None => self.bound.iter().find_map(|bound| bound.stream()),
        };
        found.ok_or_else(|| {
            Error::plugin_fault("the plugin used traces of a volume that it was not given")
        })
    }
}

impl Host for Collector<'_> {
    fn fetch(
        &self,
        slot: &str,
        request: Option<&TraceRequest>,
    ) -> Result<Option<Dataset<'static>>> {
        let (index, stream) = self.addressed(slot)?;
        if let Some(request) = request {
            return stream.requested(slot, request).map(|block| self.tallied(index, block));
        }
        let (count, dealt) = (stream.block_gathers(), stream.dealt.clone());
        let first = dealt.start + self.next_gathers[index].fetch_add(count, Ordering::Relaxed);
        if first >= dealt.end {
            return Ok(None);
        }
        let gathers = first..dealt.end.min(first + count);
        let (block, all) =
            (stream.gathering.traces_of(gathers.clone()), stream.gathering.traces_of(dealt));
        let (first, end, traces) = (block.start - all.start, block.end - all.start, all.len());
        let is_due = PROGRESS_STEPS * first / traces < PROGRESS_STEPS * end / traces;
        if is_due
            && !self.progress(first as f64 / traces as f64, &format!("{first} of {traces} traces"))
        {
            return Err(Error::cancelled());
        }
        stream.block(slot, gathers).map(|block| self.tallied(index, block))
    }

    fn take_back(&self, mut block: Dataset<'static>) {
        if let (Ok((_, stream)), Values::Samples(samples)) =
            (self.addressed(&block.slot), block.columns.swap_remove(0).values)
        {
            stream.take_back(samples.into_owned());
        }
    }

    fn emit(&self, result: &Dataset<'_>) -> Result<()> {
        let emitted = Emitted::read(result, self.job.operation, self.inputs)?;
        if let Emitted::Traces(traces) = emitted {
            return match traces.places.is_empty() {
                true => self.volumes.write(&result.slot, &traces, self.stream(traces.input)?),
                false => self.volumes.write_whole(traces),
            };
        }
        let (slot, mut results) = (result.slot.to_string(), lock(&self.results));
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

    fn used(&self, used: Used) {
        *lock(&self.used) = used;
    }

    fn warn(&self, warning: &str) {
        lock(&self.results).warnings.push(warning.to_owned());
    }
}

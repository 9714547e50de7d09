//! The volumes that a run fills, block by block and in any order.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use sondeo_formats::volume::Plan;
use sondeo_model::seismic::{Measure, Steps};
use sondeo_model::{Error, Result};
use sondeo_sdk::host::EmittedTraces;

use super::Job;
use super::checks::{Strays, Tally};
use super::provenance::Provenance;
use super::streams::Stream;
use crate::data::mutex::lock;
use crate::data::volume::{NewVolume, Written};

pub(super) struct VolumeResults<'a> {
    job: &'a Job<'a>,
    stem: Option<&'a str>,
    made_by: &'a Provenance,
    streamed: Mutex<Vec<Arc<Streamed<'a>>>>,
    /// Those that came whole, with headers of their own, by the name of their measure.
    whole: Mutex<Vec<(String, Written)>>,
    checks: Mutex<Vec<Arc<Check>>>,
}

/// What the samples of one result have held so far.
struct Check {
    measure: Measure,
    content: Tally,
    /// With none counted yet, where the measure has a physical range.
    range: Option<Strays>,
    strays: Mutex<Option<Strays>>,
}

impl Check {
    fn add(&self, traces: &[&[f32]]) {
        traces.iter().for_each(|trace| self.content.add(trace));
        if let Some(mut found) = self.range {
            traces.iter().for_each(|trace| found.add_samples(trace));
            lock(&self.strays).iter_mut().for_each(|strays| strays.join(&found));
        }
    }
}

/// A result whose traces take their headers from an input.
struct Streamed<'a> {
    output: String,
    measure: String,
    /// The samples as the plugin emits them, and those of them that are kept.
    emitted: Steps,
    kept: Range<usize>,
    volume: NewVolume<'a>,
    /// The traces that it gets: all those of the result, unless the run is a shard.
    traces: Range<usize>,
    /// The offsets in each gather, where the traces are not the input's own.
    offsets: Vec<i32>,
    source: &'a Stream,
    filled: Mutex<Vec<Range<usize>>>,
    check: Arc<Check>,
}

fn bad_result(cause: &str) -> Error {
    Error::plugin_fault(format!("the plugin returned a bad result: {cause}"))
}

impl<'a> VolumeResults<'a> {
    pub(super) fn new(job: &'a Job<'a>, stem: Option<&'a str>, made_by: &'a Provenance) -> Self {
        let (streamed, whole, checks) = Default::default();
        Self { job, stem, made_by, streamed, whole, checks }
    }

    fn begin_check(&self, measure: &Measure) -> Arc<Check> {
        let range = Strays::of_volume(measure, self.job.aliases);
        let (measure, content, strays) = (measure.clone(), Tally::default(), Mutex::new(range));
        let check = Arc::new(Check { measure, content, range, strays });
        lock(&self.checks).push(Arc::clone(&check));
        check
    }

    /// A warning for each volume that is empty or impossible.
    pub(super) fn warnings(&self) -> Vec<String> {
        let mut checks = lock(&self.checks);
        // Threads begin them in any order.
        checks.sort_by_key(|check| check.measure.name.clone());
        let part = if self.job.checked.options.shard.is_some() { "this shard of " } else { "" };
        let warning = |check: &Arc<Check>| {
            let name = format!("{part}the resulting {} volume", check.measure.name);
            match check.content.emptiness() {
                Some(empty) => Some(format!("every sample of {name} is {empty}")),
                None => {
                    lock(&check.strays).as_ref()?.warning(&name, &check.measure.unit, "samples")
                }
            }
        };
        checks.iter().filter_map(warning).collect()
    }

    fn plan(&self, result: &EmittedTraces<'_>) -> Plan<'a> {
        let note = self.made_by.note(&result.measure.name);
        self.job.checked.options.ledger.mark(&["missing"]);
        let missing = self.job.checked.options.missing.unwrap_or(f32::NAN);
        Plan {
            missing,
            ..Plan::new(result.times, result.places.len(), result.measure.clone(), note)
        }
    }

    /// Writes traces that have positions of their own.
    pub(super) fn write_whole(&self, result: EmittedTraces<'_>) -> Result<()> {
        if self.job.checked.options.shard.is_some() {
            return Err(Error::usage("the operation makes its volume whole, so it has no shards")
                .remedy("leave --shard out"));
        }
        let destination = self.job.destinations.of_volume(&result.measure.name, self.stem)?;
        if destination.is_some() || self.job.keeps_results() {
            self.begin_check(&result.measure).add(&[result.samples]);
            let written =
                NewVolume::whole(self.plan(&result), destination, result.places, result.samples)?;
            lock(&self.whole).push((result.measure.name, written));
        }
        Ok(())
    }

    /// Writes traces under the headers that they have in `source`.
    pub(super) fn write(
        &self,
        output: &str,
        result: &EmittedTraces<'_>,
        source: &'a Stream,
    ) -> Result<()> {
        let Some(streamed) = self.streamed(output, result, source)? else { return Ok(()) };
        let is_alike = result.times == streamed.emitted
            && result.offsets == streamed.offsets
            && std::ptr::eq(source, streamed.source);
        if !is_alike
            || result.traces.start < streamed.traces.start
            || result.traces.end > streamed.traces.end
        {
            return Err(bad_result("its blocks do not fit one another, or the input"));
        }
        let headers = match result.offsets.len() {
            0 => source.headers(result.traces.clone())?,
            fold => source.first_headers(result.traces.start / fold..result.traces.end / fold)?,
        };
        let traces = result.samples.chunks_exact(streamed.emitted.count);
        let traces: Vec<&[f32]> = traces.map(|trace| &trace[streamed.kept.clone()]).collect();
        streamed.check.add(&traces);
        streamed.volume.sink.write(result.traces.start, &headers, &traces)?;
        lock(&streamed.filled).push(result.traces.clone());
        Ok(())
    }

    /// The volume for a result, begun if need be; `None` where nobody wants it.
    fn streamed(
        &self,
        output: &str,
        result: &EmittedTraces<'_>,
        source: &'a Stream,
    ) -> Result<Option<Arc<Streamed<'a>>>> {
        let (mut all, measure) = (lock(&self.streamed), &result.measure.name);
        if let Some(begun) =
            all.iter().find(|begun| begun.output == output && begun.measure == *measure)
        {
            return Ok(Some(Arc::clone(begun)));
        }
        let destination = self.job.destinations.of_volume(measure, self.stem)?;
        if destination.is_none() && !self.job.keeps_results() {
            return Ok(None);
        }
        self.job.mark_window_used();
        let (geometry, emitted) = (&source.facts.outline, result.times);
        let window = geometry.samples.part(source.facts.window.clone(), 1);
        let kept = match window.count == geometry.samples.count {
            true => 0..emitted.count,
            false => emitted.within(window.first, window.last()),
        };
        if kept.is_empty() || emitted.step != window.step {
            return Err(bad_result(
                "its traces lack the input's interval, or any sample in the window",
            ));
        }
        let traces = match result.offsets.len() {
            0 => source.gathering.traces_of(source.dealt.clone()),
            fold => source.dealt.start * fold..source.dealt.end * fold,
        };
        let mut plan = Plan {
            source: Some(&*source.volume.source),
            samples: emitted.part(kept.clone(), 1),
            unit: geometry.unit.clone(),
            traces: traces.clone(),
            offsets: result.offsets.clone(),
            gathers: source.gathering.gathers(),
            ..self.plan(result)
        };
        // A flattened or filtered impedance is still compared with the impedance log.
        if plan.measure.matching_log.is_none() && geometry.measure.name == *measure {
            plan.measure.matching_log.clone_from(&geometry.measure.matching_log);
        }
        all.push(Arc::new(Streamed {
            output: output.to_owned(),
            measure: measure.clone(),
            emitted,
            kept,
            volume: NewVolume::begin(plan, destination)?,
            traces,
            offsets: result.offsets.clone(),
            source,
            filled: Mutex::default(),
            check: self.begin_check(&result.measure),
        }));
        Ok(all.last().cloned())
    }

    /// The volumes by the name of their measure. It fails if one lacks a trace, or got one twice.
    pub(super) fn finish(self) -> Result<Vec<(String, Written)>> {
        let mut written = std::mem::take(&mut *lock(&self.whole));
        for streamed in
            std::mem::take(&mut *lock(&self.streamed)).into_iter().filter_map(Arc::into_inner)
        {
            let mut filled = std::mem::take(&mut *lock(&streamed.filled));
            filled.sort_by_key(|traces| (traces.start, traces.end));
            let reached = filled.iter().try_fold(streamed.traces.start, |reached, traces| {
                (traces.start == reached).then_some(traces.end)
            });
            if reached != Some(streamed.traces.end) {
                return Err(bad_result(&format!(
                    "its {} lacks traces, or repeats some",
                    streamed.measure
                )));
            }
            written.push((streamed.measure, streamed.volume.finish()?));
        }
        Ok(written)
    }
}

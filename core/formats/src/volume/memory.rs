//! A volume that is held in memory.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use sondeo_model::seismic::{Measure, Numbering, Outline, Survey, TracePlace, Traces};
use sondeo_model::{Error, Result};

use super::block::Position;
use super::index::listed;
use super::{Block, Finished, Index, Plan, TraceHeaders, VolumeSink, VolumeSource};
use crate::Loaded;

/// Traces in memory, as a source for operations and as what they give.
#[derive(Debug, Clone)]
pub struct MemoryVolume {
    traces: Traces,
    unit: String,
    measure: Measure,
    /// The geometry of the volume that it was made from, whose units it keeps.
    source: Option<Box<Outline>>,
}

struct MemorySink<'a> {
    plan: Plan<'a>,
    traces: Mutex<Traces>,
}

impl MemoryVolume {
    /// A volume whose samples are positioned in `unit`. It fails if there are no samples, or if
    /// their number is not that of the traces times that of the times.
    pub fn new(traces: Traces, unit: &str, measure: Measure) -> Result<Self> {
        let (samples, count, length) =
            (traces.samples.len(), traces.places.len(), traces.times_ms.count);
        if samples == 0 || Some(samples) != count.checked_mul(length) {
            return Err(Error::new(format!(
                "{samples} samples are not {count} traces of {length}"
            )));
        }
        Ok(Self { traces, unit: unit.to_owned(), measure, source: None })
    }

    /// A sink that finishes as a volume in memory. It fails if that much memory cannot be had.
    pub fn create(plan: Plan<'_>) -> Result<Box<dyn VolumeSink + '_>> {
        let (count, mut samples) = (plan.traces.len(), Vec::new());
        let size = count.saturating_mul(plan.samples.count);
        samples.try_reserve_exact(size).map_err(|_| {
            Error::new(format!("{count} traces do not fit in memory"))
                .remedy("write them to a file")
        })?;
        samples.resize(size, f32::NAN);
        let nowhere = TracePlace { bin: [0; 2], offset: 0, position: [f64::NAN; 2] };
        let traces = Mutex::new(Traces::new(plan.samples, vec![nowhere; count], samples));
        Ok(Box::new(MemorySink { plan, traces }))
    }

    /// The traces.
    pub fn traces(&self) -> &Traces {
        &self.traces
    }
}

impl VolumeSource for MemoryVolume {
    fn geometry(&self, _exact: bool) -> Result<Loaded<(Outline, Index)>> {
        let (places, mut warnings) = (&self.traces.places, Vec::new());
        let has_offsets = places.iter().any(|place| place.offset != places[0].offset);
        let index = [Numbering::Crossline, Numbering::Trace].into_iter().find_map(|numbering| {
            let numbered = |(trace, place)| Position::from(place).place(numbering, trace);
            let known: Vec<_> =
                places.iter().enumerate().map(numbered).map(|at| (at.bin, at.position)).collect();
            let bins: Vec<_> = known.iter().map(|(bin, _)| *bin).collect();
            let (lines, fold, lookup) = listed(&bins, has_offsets, &mut warnings)?;
            Some(Index { survey: Survey::new(lines, numbering, &known), fold, lookup })
        });
        let index = index.ok_or_else(|| Error::new("its traces form no survey"))?;
        let (samples, survey) = (self.traces.times_ms, index.survey.clone());
        let mut outline = Outline::new(places.len(), samples, &self.unit, survey, index.fold);
        outline.measure = self.measure.clone();
        if let Some(source) = &self.source {
            outline.map_reference = source.map_reference.clone();
            outline.offset_unit.clone_from(&source.offset_unit);
        }
        Ok(Loaded::new((outline, index), warnings))
    }

    fn read(&self, traces: Range<usize>, samples: Range<usize>, block: &mut Block) -> Result<()> {
        let (places, length) = (&self.traces.places, self.traces.times_ms.count);
        let outside = || {
            Error::new(format!(
                "the traces {traces:?} and samples {samples:?} are not within the volume"
            ))
        };
        for trace in traces.clone() {
            let place = places.get(trace).ok_or_else(outside)?;
            let whole = &self.traces.samples[trace * length..][..length];
            block.samples.extend(whole.get(samples.clone()).ok_or_else(outside)?);
            block.positions.push((trace, place.into()));
        }
        Ok(())
    }
}

impl VolumeSink for MemorySink<'_> {
    fn write(&self, first: usize, headers: &TraceHeaders, traces: &[&[f32]]) -> Result<()> {
        let (plan, mut held) =
            (&self.plan, self.traces.lock().unwrap_or_else(PoisonError::into_inner));
        let length = plan.samples.count;
        for (trace, (place, samples)) in
            (first - plan.traces.start..).zip(plan.places(headers).into_iter().zip(traces))
        {
            held.places[trace] = place;
            for (kept, &sample) in held.samples[trace * length..][..length].iter_mut().zip(*samples)
            {
                *kept = if sample.is_finite() { sample } else { f32::NAN };
            }
        }
        Ok(())
    }

    fn finish(self: Box<Self>) -> Result<Finished> {
        let traces = self.traces.into_inner().unwrap_or_else(PoisonError::into_inner);
        let mut volume = MemoryVolume::new(traces, &self.plan.unit, self.plan.measure)?;
        if let Some(source) = self.plan.source {
            volume.source = Some(Box::new(source.geometry(false)?.value.0));
        }
        Ok(Finished::Memory(volume))
    }
}

impl From<&TracePlace> for Position {
    fn from(
        &TracePlace { bin: [inline, crossline], offset, position: [x, y] }: &TracePlace,
    ) -> Self {
        Self { inline, crossline, offset, cdp: 0, x, y }
    }
}

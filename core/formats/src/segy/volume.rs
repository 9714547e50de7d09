//! SEG-Y as a source and a sink of volumes.

use std::any::Any;
use std::fs::File;
use std::io::Write;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use sondeo_model::seismic::{Measure, Outline, Steps};
use sondeo_model::{Error, MapReference, Result};

use super::write::NewFile;
use super::{EXTENSIONS, Reader, Rewrite, looks_like};
use crate::Loaded;
use crate::volume::{
    Block, Description, Finished, Format, Index, Plan, Storage, TraceHeaders, VolumeFile,
    VolumeSink, VolumeSource, Window,
};

pub(crate) const FORMAT: Format = Format {
    extensions: EXTENSIONS,
    looks_like,
    open: |file, options| {
        let Loaded { value, warnings } = Reader::open(file, options)?;
        Ok(Loaded::new(Box::new(value), warnings))
    },
    create,
};

impl VolumeSource for Reader<File> {
    fn geometry(&self, exact: bool) -> Result<Loaded<(Outline, Index)>> {
        let layout = &self.layout;
        let interval = layout.interval.ok_or_else(|| {
            Error::new("its sample interval is unknown").remedy("give --interval")
        })?;
        let Loaded { value: index, warnings } = self.index(exact)?;
        let (samples, survey) =
            (Steps::new(layout.first_sample, interval, layout.samples), index.survey.clone());
        let mut outline =
            Outline::new(layout.traces, samples, layout.sample_unit, survey, index.fold);
        outline.measure = self.measure().unwrap_or_else(Measure::amplitude);
        outline.map_reference = MapReference::in_unit(layout.map_unit.unwrap_or_default());
        outline.map_reference.crs.clone_from(&layout.crs);
        outline.offset_unit = layout.offset_unit.map(str::to_owned);
        Ok(Loaded::new((outline, index), warnings))
    }

    fn read(&self, traces: Range<usize>, samples: Range<usize>, block: &mut Block) -> Result<()> {
        Self::read(self, traces, samples, block)
    }
}

impl VolumeFile for Reader<File> {
    fn sample_unit(&self) -> &'static str {
        self.layout.sample_unit
    }

    fn describe(&self, threads: usize, with_headers: bool) -> Result<Loaded<Description>> {
        let Loaded { value: statistics, warnings } = self.statistics(threads)?;
        let headers = with_headers.then(|| self.headers()).transpose()?;
        Ok(Loaded::new(
            super::describe::description(self.layout.clone(), statistics, headers),
            warnings,
        ))
    }

    fn header_listing(&self) -> Result<(String, Vec<String>)> {
        Ok(super::describe::header_listing(&self.layout, self.headers()?))
    }

    fn crop(&self, window: &Window, out: &mut dyn Write) -> Result<Vec<String>> {
        Ok(Self::crop(self, window, out)?.warnings)
    }
}

enum Encoder<'a> {
    /// Under the headers of the SEG-Y file that the traces come from.
    Rewrite(Rewrite<'a, File>),
    New(NewFile),
}

struct Sink<'a> {
    plan: Plan<'a>,
    encoder: Encoder<'a>,
    storage: Arc<dyn Storage>,
    head_bytes: u64,
    trace_bytes: u64,
    /// Memory for encoding, kept between blocks.
    spare: Mutex<Vec<Vec<u8>>>,
}

fn create<'a>(plan: Plan<'a>, storage: Arc<dyn Storage>) -> Result<Box<dyn VolumeSink + 'a>> {
    let reader = plan.source.and_then(|source| (source as &dyn Any).downcast_ref::<Reader<File>>());
    let encoder = match reader.map(|reader| reader.rewrite(plan.samples, &plan.measure, &plan.note))
    {
        Some(rewrite) if plan.offsets.is_empty() => Encoder::Rewrite(rewrite?),
        Some(rewrite) => Encoder::Rewrite(rewrite?.regathered(plan.gathers, &plan.offsets)),
        None if plan.unit == "ms" => {
            Encoder::New(NewFile::new(plan.samples, &plan.measure, &plan.note)?)
        }
        None => {
            return Err(Error::new(
                "a volume in depth is written as SEG-Y only if it comes from SEG-Y",
            ));
        }
    };
    let (head, trace_bytes) = match &encoder {
        Encoder::Rewrite(rewrite) => (rewrite.head(), rewrite.bytes_of(1)),
        Encoder::New(new) => (&new.head[..], new.blank_trace.len() as u64),
    };
    storage.write_at(head, 0)?;
    let head_bytes = head.len() as u64;
    Ok(Box::new(Sink { plan, encoder, storage, head_bytes, trace_bytes, spare: Mutex::default() }))
}

impl VolumeSink for Sink<'_> {
    fn write(&self, first: usize, headers: &TraceHeaders, traces: &[&[f32]]) -> Result<()> {
        let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
        let (plan, traces, mut bytes) =
            (&self.plan, traces.iter().copied(), spare().pop().unwrap_or_default());
        match &self.encoder {
            Encoder::Rewrite(rewrite) => {
                rewrite.encode(first, &headers.bytes, traces, plan.missing, &mut bytes)?;
            }
            Encoder::New(new) => {
                bytes.clear();
                for (trace, (place, samples)) in
                    (first..).zip(plan.places(headers).iter().zip(traces))
                {
                    new.append(trace, place, samples, plan.missing, &mut bytes);
                }
            }
        }
        let before = (first - plan.traces.start) as u64;
        self.storage.write_at(&bytes, self.head_bytes + before * self.trace_bytes)?;
        spare().push(bytes);
        Ok(())
    }

    fn finish(self: Box<Self>) -> Result<Finished> {
        Ok(Finished::File {
            head_bytes: self.head_bytes,
            bytes: self.head_bytes + self.plan.traces.len() as u64 * self.trace_bytes,
            has_note: matches!(&self.encoder, Encoder::Rewrite(rewrite) if rewrite.note_fits()),
        })
    }
}

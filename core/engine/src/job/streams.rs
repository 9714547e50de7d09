//! A volume input, dealt out to a plugin in blocks.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use sondeo_formats::{Loaded, segy};
use sondeo_model::{Error, Result};
use sondeo_sdk::host::{Dataset, TraceRequest, VolumeFacts, block_dataset};
use sondeo_sdk::{Input, Kind, Operation};

use crate::Options;
use crate::seismic::Volume;

/// A block and its results stay in a core's cache.
const BLOCK_SAMPLES: usize = 1 << 16;
/// With a halo, larger blocks have fewer of their neighbours read again.
const HALO_BLOCK_SAMPLES: usize = 1 << 20;

type Loan = (usize, Arc<Vec<u8>>);

pub(super) struct Stream {
    pub(super) volume: Volume,
    pub(super) facts: VolumeFacts,
    halo: usize,
    /// Of each block on loan: its first trace and its headers, by the address of its samples.
    lent: Mutex<HashMap<usize, Loan>>,
    /// Blocks whose memory can be used again.
    spare: Mutex<Vec<segy::Block>>,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Stream {
    pub(super) fn open(
        path: &Path,
        input: &Input,
        operation: &Operation,
        options: &Options,
    ) -> Result<Loaded<Self>> {
        let kinds = operation.inputs.iter().map(|input| input.kind);
        let mut kinds = kinds.chain(operation.outputs.iter().map(|output| output.kind));
        let relies_on_survey = input.halo > 0 || kinds.any(|kind| kind == Kind::Horizon);
        let Loaded { value: volume, warnings, .. } =
            Volume::open_with(path, options, relies_on_survey)?;
        let takes_wells = operation.inputs.iter().any(|input| input.kind == Kind::Well);
        let window =
            options.window(volume.outline(), !takes_wells).map_err(|error| error.in_file(path))?;
        let facts = VolumeFacts::new(volume.outline().clone(), window);
        let (lent, spare) = Default::default();
        Ok(Loaded::new(Self { volume, facts, halo: input.halo, lent, spare }, warnings))
    }

    /// How many traces a block has. It depends only on the file.
    pub(super) fn block_traces(&self) -> usize {
        let samples = if self.halo > 0 { HALO_BLOCK_SAMPLES } else { BLOCK_SAMPLES };
        (samples / self.facts.outline.samples.count).max(1)
    }

    /// These traces, and then their halo.
    pub(super) fn block(&self, slot: &str, own: Range<usize>) -> Result<Dataset<'static>> {
        let (volume, outline) = (&self.volume, &self.facts.outline);
        let (mut block, all) =
            (lock(&self.spare).pop().unwrap_or_default(), 0..outline.samples.count);
        block.clear();
        volume.read(&own.clone().collect::<Vec<_>>(), all.clone(), &mut block)?;
        let headers = Arc::new(block.headers.clone());
        if self.halo > 0 {
            let bins = outline
                .survey
                .around(volume.places(&block).iter().map(|place| place.bin), self.halo);
            let mut others: Vec<usize> =
                bins.into_iter().flat_map(|bin| volume.traces_at(bin)).collect();
            others.retain(|trace| !own.contains(trace));
            others.sort_unstable();
            volume.read(&others, all, &mut block)?;
        }
        let samples = std::mem::take(&mut block.samples);
        lock(&self.lent).insert(samples.as_ptr().addr(), (own.start, headers));
        let dataset = block_dataset(slot, own, outline.samples, &volume.places(&block), samples);
        lock(&self.spare).push(block);
        dataset
    }

    pub(super) fn requested(&self, slot: &str, request: &TraceRequest) -> Result<Dataset<'static>> {
        let (volume, all) = (&self.volume, self.facts.outline.samples);
        let samples = request.samples.clone().unwrap_or(0..all.count);
        if samples.start > samples.end || samples.end > all.count {
            return Err(Error::new(format!(
                "the plugin asked for samples {samples:?} of {}",
                all.count
            )));
        }
        let (mut numbered, mut binned) = Default::default();
        volume.read(&request.traces, samples.clone(), &mut numbered)?;
        let places =
            volume.read_bins(&request.bins, 0..usize::MAX, samples.clone(), &mut binned)?;
        let places = [volume.places(&numbered), places].concat();
        numbered.samples.append(&mut binned.samples);
        block_dataset(slot, 0..0, all.part(samples, 1), &places, numbered.samples)
    }

    /// Takes back the samples of a block.
    pub(super) fn take_back(&self, samples: Vec<f32>) {
        if lock(&self.lent).remove(&samples.as_ptr().addr()).is_some()
            && let Some(block) =
                lock(&self.spare).iter_mut().rfind(|block| block.samples.capacity() == 0)
        {
            block.samples = samples;
        }
    }

    /// The headers of these traces: from the block that is on loan, or else from the file.
    pub(super) fn headers(&self, traces: Range<usize>) -> Result<Arc<Vec<u8>>> {
        let length = traces.len() * self.volume.reader.header_bytes();
        let is_theirs =
            |(first, headers): &&Loan| *first == traces.start && headers.len() >= length;
        if let Some((_, headers)) = lock(&self.lent).values().find(is_theirs) {
            return Ok(Arc::clone(headers));
        }
        let mut block = segy::Block::default();
        self.volume.read(&traces.collect::<Vec<_>>(), 0..0, &mut block)?;
        Ok(Arc::new(block.headers))
    }
}

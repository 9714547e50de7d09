//! A volume input, dealt out to a plugin in blocks.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex};

use sondeo_formats::Loaded;
use sondeo_formats::volume::{Block, TraceHeaders};
use sondeo_model::{Error, Result};
use sondeo_sdk::host::{Dataset, TraceRequest, VolumeFacts, block_dataset, of_gathers};
use sondeo_sdk::{Input, Kind, Operation};

use super::gathering::Gathering;
use crate::data::mutex::lock;
use crate::data::volume::Volume;
use crate::jobs::request::Checked;

/// A block and its results stay in a core's cache.
const BLOCK_SAMPLES: usize = 1 << 16;
/// With a halo, larger blocks have fewer of their neighbours read again.
const HALO_BLOCK_SAMPLES: usize = 1 << 20;
/// Plugins that work on several traces or gathers at once then fill their vectors.
const BLOCK_MULTIPLE: usize = 32;
const MOST_GATHER_SAMPLES: usize = 1 << 22;

type Loan = (usize, Arc<TraceHeaders>);

pub(super) struct Stream {
    pub(super) volume: Volume,
    pub(super) facts: VolumeFacts,
    pub(super) gathering: Gathering,
    /// The gathers that this run deals out: all, unless it is a shard.
    pub(super) dealt: Range<usize>,
    halo: usize,
    /// Of each block on loan: its first trace and its headers, by the address of its samples.
    lent: Mutex<HashMap<usize, Loan>>,
    /// Blocks whose memory can be used again.
    spare: Mutex<Vec<Block>>,
}

impl Stream {
    pub(super) fn open(
        path: &Path,
        input: &Input,
        operation: &Operation,
        checked: &Checked<'_>,
    ) -> Result<Loaded<Self>> {
        let given = checked
            .paths
            .iter()
            .filter(|(_, paths)| !paths.is_empty())
            .map(|(input, _)| input.kind);
        let mut kinds = given.chain(operation.outputs.iter().map(|output| output.kind));
        let (options, relies_on_survey) =
            (&checked.options, input.halo > 0 || kinds.any(|kind| kind == Kind::Horizon));
        let mut opened = Volume::open_with(path, options, relies_on_survey)?;
        let by_bin = |volume: &Volume| input.gathers && volume.outline().fold > 1;
        if by_bin(&opened.value) && !relies_on_survey {
            opened = Volume::open_with(path, options, true)?;
        }
        let Loaded { value: volume, warnings, .. } = opened;
        let gathering = if by_bin(&volume) {
            Gathering::by_bin(&volume)
        } else {
            Gathering::Single(volume.outline().traces)
        };
        let dealt = options
            .shard
            .map_or(Ok(0..gathering.gathers()), |shard| shard.part_of(gathering.gathers()))?;
        let takes_wells = operation.inputs.iter().any(|input| input.kind == Kind::Well);
        let window =
            options.window(volume.outline(), !takes_wells).map_err(|error| error.in_file(path))?;
        let facts = VolumeFacts::new(volume.outline().clone(), window);
        let (lent, spare) = Default::default();
        Ok(Loaded::new(
            Self { volume, facts, gathering, dealt, halo: input.halo, lent, spare },
            warnings,
        ))
    }

    /// How many gathers, or single traces, a block has. It depends only on the file.
    pub(super) fn block_gathers(&self) -> usize {
        let (outline, samples) =
            (&self.facts.outline, if self.halo > 0 { HALO_BLOCK_SAMPLES } else { BLOCK_SAMPLES });
        let traces = samples / outline.samples.count;
        match self.gathering {
            Gathering::Single(_) if traces < BLOCK_MULTIPLE => traces.max(1),
            Gathering::Single(_) => traces / BLOCK_MULTIPLE * BLOCK_MULTIPLE,
            Gathering::ByBin { .. } => {
                let most = MOST_GATHER_SAMPLES / (outline.fold * outline.samples.count);
                (traces / outline.fold).max(1).next_multiple_of(BLOCK_MULTIPLE).min(most.max(1))
            }
        }
    }

    /// The traces of these gathers, and then their halo.
    pub(super) fn block(&self, slot: &str, gathers: Range<usize>) -> Result<Dataset<'static>> {
        let (volume, outline) = (&self.volume, &self.facts.outline);
        let traces = self.gathering.traces_of(gathers.clone());
        let mut in_file = self.gathering.in_file(traces.clone());
        let (mut block, all) =
            (lock(&self.spare).pop().unwrap_or_default(), 0..outline.samples.count);
        block.clear();
        volume.read(&in_file, all.clone(), &mut block)?;
        let headers =
            Arc::new(TraceHeaders { places: volume.places(&block), bytes: block.headers.clone() });
        if self.halo > 0 {
            let bins =
                outline.survey.around(headers.places.iter().map(|place| place.bin), self.halo);
            let mut others: Vec<usize> =
                bins.into_iter().flat_map(|bin| volume.traces_at(bin)).collect();
            in_file.sort_unstable();
            others.retain(|trace| in_file.binary_search(trace).is_err());
            others.sort_unstable();
            volume.read(&others, all, &mut block)?;
        }
        let samples = std::mem::take(&mut block.samples);
        lock(&self.lent).insert(samples.as_ptr().addr(), (traces.start, headers));
        let dataset = block_dataset(slot, traces, outline.samples, &volume.places(&block), samples);
        lock(&self.spare).push(block);
        match self.gathering {
            Gathering::Single(_) => dataset,
            Gathering::ByBin { .. } => of_gathers(dataset?, gathers.start),
        }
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
        let mut block = lock(&self.spare).pop().unwrap_or_default();
        let mut places =
            volume.read_bins(&request.bins, 0..usize::MAX, samples.clone(), &mut block)?;
        if !request.traces.is_empty() {
            let binned = std::mem::take(&mut block.samples);
            block.clear();
            volume.read(&request.traces, samples.clone(), &mut block)?;
            places.splice(0..0, volume.places(&block));
            block.samples.extend(binned);
        }
        let values = std::mem::take(&mut block.samples);
        lock(&self.spare).push(block);
        block_dataset(slot, 0..0, all.part(samples, 1), &places, values)
    }

    /// Takes back the samples of a block.
    pub(super) fn take_back(&self, samples: Vec<f32>) {
        lock(&self.lent).remove(&samples.as_ptr().addr());
        if let Some(block) =
            lock(&self.spare).iter_mut().rfind(|block| block.samples.capacity() == 0)
        {
            block.samples = samples;
        }
    }

    /// The headers of these traces: from the block that is on loan, or else from the file.
    pub(super) fn headers(&self, traces: Range<usize>) -> Result<Arc<TraceHeaders>> {
        let is_theirs = |(first, headers): &&Loan| {
            *first == traces.start && headers.places.len() >= traces.len()
        };
        if let Some((_, headers)) = lock(&self.lent).values().find(is_theirs) {
            return Ok(Arc::clone(headers));
        }
        self.read_headers(traces)
    }

    /// The header of the first trace of each of these gathers.
    pub(super) fn first_headers(&self, gathers: Range<usize>) -> Result<Arc<TraceHeaders>> {
        match self.gathering {
            Gathering::Single(_) => self.headers(gathers),
            Gathering::ByBin { .. } => {
                self.read_headers(gathers.map(|gather| self.gathering.start(gather)))
            }
        }
    }

    fn read_headers(&self, dealt: impl Iterator<Item = usize>) -> Result<Arc<TraceHeaders>> {
        let mut block = Block::default();
        self.volume.read(&self.gathering.in_file(dealt), 0..0, &mut block)?;
        Ok(Arc::new(TraceHeaders { places: self.volume.places(&block), bytes: block.headers }))
    }
}

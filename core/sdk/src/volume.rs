//! A volume input, which stays on disk and crosses a block at a time.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use sondeo_model::seismic::{Bin, Horizon, Outline, Steps, TracePlace};
use sondeo_model::{Error, Result, Table};

use crate::abi::link::{Borrowed, Link};
use crate::block::{BlockShape, TraceRequest, VolumeFacts, places_of};
use crate::dataset::Dataset;
use crate::inputs::TableInput;
use crate::threads::on_threads;

/// A seismic volume, line or set of gathers.
pub struct VolumeInput<'a> {
    pub(crate) link: Link<'a>,
    pub(crate) dataset: &'a Dataset<'a>,
    pub(crate) facts: VolumeFacts,
    pub(crate) threads: usize,
    /// Its index among the job's inputs.
    pub(crate) input: usize,
    /// What the host knows it by: its slot, with its number where that has several.
    pub(crate) address: String,
}

impl<'a> VolumeInput<'a> {
    /// The file's name.
    pub fn name(&self) -> &'a str {
        &self.dataset.name
    }

    /// Its size, samples and survey.
    pub fn outline(&self) -> &Outline {
        &self.facts.outline
    }

    /// Fails if it holds gathers.
    pub fn require_stack(&self) -> Result<()> {
        match self.outline().fold {
            1 => Ok(()),
            fold => Err(Error::new(format!(
                "{} holds gathers of up to {fold} traces",
                self.name()
            ))
            .remedy("stack them with inversion.stack, or keep one with `sondeo convert --offset`")),
        }
    }

    /// The samples within `--time` or `--depth`, counted from 0. Blocks have whole traces all the
    /// same, and the host drops whatever is emitted outside these.
    pub fn window(&self) -> Range<usize> {
        self.dataset.reads.window.set();
        self.facts.window.clone()
    }

    /// The times or depths of those samples.
    pub fn window_steps(&self) -> Steps {
        self.outline().samples.part(self.window(), 1)
    }

    /// A horizon input on this volume's bins, in the unit of its samples.
    pub fn horizon(&self, table: &TableInput<'_>) -> Result<Horizon> {
        Horizon::on(self.outline(), &Table::new(table.columns())?).map_err(|error| {
            let named = Error::new(format!("{}: {}", table.name(), error.cause()));
            named.remedy(error.advice().unwrap_or_default())
        })
    }

    /// Does `work` on every block, on all the job's threads, with the host showing the progress.
    /// Each thread has a state of its own, and these are returned. Which blocks a thread gets is
    /// left to chance, so results must not depend on it.
    pub fn stream<S: Send>(
        &self,
        start: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, &TraceBlock<'_>) -> Result<()> + Sync,
    ) -> Result<Vec<S>> {
        let failed = AtomicBool::new(false);
        let take_blocks = || {
            let mut state = start();
            while !failed.load(Ordering::Relaxed)
                && let Some(block) = self.fetch("")?
            {
                work(&mut state, &block).inspect_err(|_| failed.store(true, Ordering::Relaxed))?;
            }
            Ok(state)
        };
        on_threads(self.threads, take_blocks).into_iter().collect()
    }

    /// Some samples of every trace in these bins. A bin that has none is passed over.
    pub fn traces_at(&self, bins: &[Bin], samples: Range<usize>) -> Result<TraceBlock<'a>> {
        self.ask(&TraceRequest { bins: bins.to_vec(), samples: Some(samples), traces: Vec::new() })
    }

    /// Whole traces, by their indices in the file, from 0.
    pub fn traces_numbered(&self, traces: &[usize]) -> Result<TraceBlock<'a>> {
        self.ask(&TraceRequest { traces: traces.to_vec(), ..TraceRequest::default() })
    }

    fn ask(&self, request: &TraceRequest) -> Result<TraceBlock<'a>> {
        let block = self.fetch(&serde_json::to_string(request).unwrap_or_default())?;
        block.ok_or_else(|| Error::new("the host gave no traces"))
    }

    fn fetch(&self, request: &str) -> Result<Option<TraceBlock<'a>>> {
        let Some(borrowed) = self.link.fetch(&self.address, request)? else { return Ok(None) };
        let shape = BlockShape { input: Some(self.input), ..borrowed.dataset().parse_json()? };
        Ok(Some(TraceBlock { borrowed, shape }))
    }
}

/// Some traces of a volume.
pub struct TraceBlock<'a> {
    borrowed: Borrowed<'a>,
    pub(crate) shape: BlockShape,
}

impl TraceBlock<'_> {
    /// The time or depth of each sample.
    pub fn samples(&self) -> Steps {
        self.shape.samples()
    }

    /// Every trace: the block's own, and then those of its halo.
    pub fn traces(&self) -> impl ExactSizeIterator<Item = (TracePlace, &[f32])> + Clone {
        let (dataset, length) = (self.borrowed.dataset(), self.shape.samples_per_trace);
        let samples = dataset.samples().unwrap_or_default();
        places_of(dataset)
            .enumerate()
            .map(move |(trace, place)| (place, &samples[trace * length..][..length]))
    }

    /// Of a streamed block: the traces for which results are due.
    pub fn own_traces(&self) -> impl ExactSizeIterator<Item = (TracePlace, &[f32])> + Clone {
        self.traces().take(self.shape.traces)
    }

    /// Of a block of [whole gathers](crate::Input::gathers): the own traces of each bin in turn.
    pub fn gathers(&self) -> Vec<Vec<(TracePlace, &[f32])>> {
        let (traces, is_stack) =
            (self.own_traces().collect::<Vec<_>>(), self.shape.first_gather.is_none());
        traces.chunk_by(|a, b| !is_stack && a.0.bin == b.0.bin).map(<[_]>::to_vec).collect()
    }
}

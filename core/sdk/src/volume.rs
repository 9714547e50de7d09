//! A volume input, which stays on disk and crosses a block at a time.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use serde::{Deserialize, Serialize};
use sondeo_model::seismic::{Bin, Horizon, Outline, Steps, TracePlace};
use sondeo_model::{Error, Result, Table};

use crate::TableInput;
use crate::abi::guest::{Borrowed, Link};
use crate::dataset::{Column, Dataset, Kind, SAMPLES, Values};
use crate::job::on_threads;

/// The columns of a block that say where each trace is.
const PLACE_COLUMNS: [&str; 5] = ["inline", "crossline", "offset", "x", "y"];

/// The JSON of a volume input.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct VolumeFacts {
    /// The volume.
    #[serde(flatten)]
    pub outline: Outline,
    /// The samples that the user asked for, counted from 0.
    pub window: Range<usize>,
}

/// Traces that a plugin asks for out of turn.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TraceRequest {
    /// By their places in the file, from 0.
    pub traces: Vec<usize>,
    /// Then every trace of these bins.
    pub bins: Vec<Bin>,
    /// Only these samples, counted from 0.
    pub samples: Option<Range<usize>>,
}

/// The JSON of a block of traces.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct BlockShape {
    /// The number in the volume, from 0, of the first trace that is the block's own.
    pub(crate) first_trace: usize,
    /// How many traces are the block's own. Any after them are its halo.
    pub(crate) traces: usize,
    pub(crate) samples_per_trace: usize,
    pub(crate) first_sample: f64,
    pub(crate) interval: f64,
    /// Of a block of whole gathers: how many come before it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) first_gather: Option<usize>,
    /// Of a result: the place among the job's inputs of the volume whose headers it takes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) input: Option<usize>,
}

impl BlockShape {
    pub(crate) fn new(own: Range<usize>, samples: Steps) -> Self {
        let Steps { first: first_sample, step: interval, count: samples_per_trace } = samples;
        Self {
            first_trace: own.start,
            traces: own.len(),
            samples_per_trace,
            first_sample,
            interval,
            first_gather: None,
            input: None,
        }
    }

    pub(crate) fn samples(self) -> Steps {
        Steps::new(self.first_sample, self.interval, self.samples_per_trace)
    }
}

impl VolumeFacts {
    /// The facts of a volume, of which these samples are wanted.
    pub fn new(outline: Outline, window: Range<usize>) -> Self {
        Self { outline, window }
    }
}

/// A block as it crosses. Its first traces are those numbered `own` in the volume.
pub fn block_dataset(
    slot: &str,
    own: Range<usize>,
    times: Steps,
    places: &[TracePlace],
    samples: Vec<f32>,
) -> Result<Dataset<'static>> {
    let numbers = |TracePlace { bin, offset, position }: &TracePlace| {
        [bin[0].into(), bin[1].into(), f64::from(*offset), position[0], position[1]]
    };
    let columns = PLACE_COLUMNS.into_iter().enumerate().map(|(part, name)| {
        Column::new(
            name,
            Values::Numbers(places.iter().map(|place| numbers(place)[part]).collect()),
        )
    });
    Ok(Dataset::new(Kind::Volume, slot.to_owned())
        .with_json(&BlockShape::new(own, times))?
        .with_columns([Column::new(SAMPLES, Values::Samples(samples.into()))])
        .with_columns(columns))
}

/// Says that a block holds whole gathers, of which so many come before it.
pub fn of_gathers(block: Dataset<'static>, first_gather: usize) -> Result<Dataset<'static>> {
    let shape = BlockShape { first_gather: Some(first_gather), ..block.parse_json()? };
    block.with_json(&shape)
}

/// Where each trace of a block is; nowhere if it lacks any of the columns.
pub(crate) fn places_of<'a>(
    dataset: &'a Dataset<'_>,
) -> impl ExactSizeIterator<Item = TracePlace> + Clone + use<'a> {
    let columns = PLACE_COLUMNS.map(|name| dataset.numbers(name).unwrap_or_default());
    (0..columns.iter().map(|column| column.len()).min().unwrap_or(0)).map(move |trace| {
        let [inline, crossline, offset, x, y] = columns.map(|column| column[trace]);
        TracePlace {
            bin: [inline as i32, crossline as i32],
            offset: offset as i32,
            position: [x, y],
        }
    })
}

/// A seismic volume, line or set of gathers.
pub struct VolumeInput<'a> {
    pub(crate) link: Link<'a>,
    pub(crate) dataset: &'a Dataset<'a>,
    pub(crate) facts: VolumeFacts,
    pub(crate) threads: usize,
    /// Its place among the job's inputs.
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

    /// Whole traces, by their places in the file, from 0.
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
        let (own, is_stack) =
            (self.own_traces().collect::<Vec<_>>(), self.shape.first_gather.is_none());
        own.chunk_by(|a, b| !is_stack && a.0.bin == b.0.bin).map(<[_]>::to_vec).collect()
    }
}

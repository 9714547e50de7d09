//! The form in which a volume's description, requests for its traces and blocks of them cross the ABI.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use sondeo_model::seismic::{Bin, Outline, Steps, TracePlace};
use sondeo_model::{Result, VerticalAxis};

use crate::dataset::{Column, Dataset, Kind, SAMPLES, Values};

/// The columns of a block that say where each trace is.
const PLACE_COLUMNS: [&str; 5] = ["inline", "crossline", "offset", "x", "y"];

/// The JSON of a volume input.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct VolumeFacts {
    /// The volume's geometry.
    #[serde(flatten)]
    pub outline: Outline,
    /// The samples that the user asked for, counted from 0.
    pub window: Range<usize>,
    #[serde(default)]
    vertical_axis: VerticalAxis,
}

/// Traces that a plugin asks for out of turn.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TraceRequest {
    /// By their indices in the file, from 0.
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
    /// Of a result: the index among the job's inputs of the volume whose headers it takes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) input: Option<usize>,
}

impl BlockShape {
    pub(crate) fn new(traces: Range<usize>, samples: Steps) -> Self {
        let Steps { first: first_sample, step: interval, count: samples_per_trace } = samples;
        Self {
            first_trace: traces.start,
            traces: traces.len(),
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
        Self { vertical_axis: outline.vertical_axis(), outline, window }
    }
}

/// A block as it crosses. Its first traces are those numbered `traces` in the volume.
pub fn block_dataset(
    slot: &str,
    traces: Range<usize>,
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
        .with_json(&BlockShape::new(traces, times))?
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

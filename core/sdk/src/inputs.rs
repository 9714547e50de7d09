//! A job's inputs, as views of the host's memory.

use serde::{Deserialize, Serialize};
use sondeo_model::{Curve, Error, Result, Zone};

use crate::abi::guest::Borrowed;
use crate::dataset::Dataset;

/// The column of a well that holds depth along the bore.
pub const MEASURED_DEPTH: &str = "measured-depth";
/// The column of a well that holds vertical depth below the datum.
pub const VERTICAL_DEPTH: &str = "vertical-depth";

/// What the user gave to turn a well's index into vertical depth. With neither, it is the index.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct DepthBasis {
    /// A deviation survey.
    pub deviation: bool,
    /// A datum, such as the seabed.
    pub datum: bool,
}

/// The JSON of a well.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct WellFacts {
    #[serde(flatten)]
    basis: DepthBasis,
    zones: Vec<StoredZone>,
}

#[derive(Debug, Serialize, Deserialize)]
struct StoredZone {
    name: String,
    level: String,
    top: f64,
    base: Option<f64>,
}

impl WellFacts {
    /// The facts of a well with these zones, in the unit of its index.
    pub fn new(basis: DepthBasis, zones: &[Zone]) -> Self {
        let stored = |Zone { name, level, top, base, .. }| StoredZone {
            name,
            level,
            top,
            base: base.is_finite().then_some(base),
        };
        Self { basis, zones: zones.iter().cloned().map(stored).collect() }
    }
}

/// The rows of one well that the user selected, with curves in the declared units.
#[derive(Debug, Clone, Copy)]
pub struct WellInput<'a> {
    pub(crate) dataset: &'a Dataset<'a>,
    /// Its place among the job's inputs.
    pub(crate) input: usize,
}

impl<'a> WellInput<'a> {
    /// The well's name.
    pub fn name(&self) -> &'a str {
        &self.dataset.name
    }

    /// A curve that the operation requires, by its family or by the parameter that names it.
    pub fn curve(&self, family: &str) -> Result<&'a [f64]> {
        self.optional_curve(family)
            .ok_or_else(|| Error::new(format!("{} has no {family}", self.name())))
    }

    /// A curve that the well may lack.
    pub fn optional_curve(&self, family: &str) -> Option<&'a [f64]> {
        self.dataset.numbers(family)
    }

    /// A copy of a curve under the name it has in the user's file, for a plot.
    pub fn labelled_curve(&self, family: &str) -> Result<Curve> {
        let missing = || Error::new(format!("{} has no {family}", self.name()));
        let column = self.dataset.column(family).ok_or_else(missing)?;
        let mut curve = column.to_curve();
        curve.name = column.label.to_string();
        Ok(curve)
    }

    /// Depth along the bore, in the unit given to [`Input::depth`](crate::Input::depth).
    pub fn measured_depth(&self) -> Result<&'a [f64]> {
        self.curve(MEASURED_DEPTH)
    }

    /// Vertical depth below the datum, in the same unit. See [`Self::depth_basis`].
    pub fn vertical_depth(&self) -> Result<&'a [f64]> {
        self.curve(VERTICAL_DEPTH)
    }

    /// How vertical depth was found.
    pub fn depth_basis(&self) -> Result<DepthBasis> {
        Ok(self.dataset.parse_json::<WellFacts>()?.basis)
    }

    /// The zones from `--tops`, by top and outer ones first, in the unit of [`Self::index`].
    pub fn zones(&self) -> Result<Vec<Zone>> {
        let zone = |StoredZone { name, level, top, base }| {
            Zone::new(&name, &level, top, base.unwrap_or(f64::INFINITY))
        };
        Ok(self.dataset.parse_json::<WellFacts>()?.zones.into_iter().map(zone).collect())
    }

    /// A copy of the file's index in its own unit: the depth axis that the user knows.
    pub fn index(&self) -> Result<Curve> {
        self.labelled_curve("index")
    }
}

/// A table, horizon or grid.
#[derive(Debug, Clone, Copy)]
pub struct TableInput<'a> {
    pub(crate) dataset: &'a Dataset<'a>,
}

impl<'a> TableInput<'a> {
    /// A column of numbers.
    pub fn numbers(&self, column: &str) -> Result<&'a [f64]> {
        self.dataset.numbers(column).ok_or_else(|| self.missing(column, "numbers"))
    }

    /// A column of text.
    pub fn texts(&self, column: &str) -> Result<Vec<&'a str>> {
        self.dataset.texts(column).ok_or_else(|| self.missing(column, "text"))
    }

    fn missing(&self, column: &str, content: &str) -> Error {
        let names: Vec<&str> =
            self.dataset.columns.iter().map(|column| column.name.as_ref()).collect();
        Error::new(format!("{} has no column of {content} named {column}", self.dataset.name))
            .remedy(format!("its columns are {}", names.join(", ")))
    }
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
}

/// Some traces of a volume: its own, for which results are due, and then their neighbours.
pub struct TraceBlock<'a> {
    pub(crate) borrowed: Borrowed<'a>,
    pub(crate) shape: BlockShape,
}

impl TraceBlock<'_> {
    /// The samples of every trace, halo included, one trace after another.
    pub fn samples(&self) -> &[f32] {
        self.borrowed.dataset().samples().unwrap_or_default()
    }

    /// The length of a trace.
    pub fn samples_per_trace(&self) -> usize {
        self.shape.samples_per_trace
    }

    /// How many of the traces, from the first, are the block's own.
    pub fn own_traces(&self) -> usize {
        self.shape.traces
    }

    /// The position of the first sample: ms in time, m in depth.
    pub fn first_sample(&self) -> f64 {
        self.shape.first_sample
    }

    /// The distance between samples: ms in time, m in depth.
    pub fn interval(&self) -> f64 {
        self.shape.interval
    }

    /// A header value for each trace: `inline`, `crossline`, `offset`, `x` or `y`.
    pub fn header(&self, name: &str) -> Result<&[f64]> {
        self.borrowed
            .dataset()
            .numbers(name)
            .ok_or_else(|| Error::new(format!("the traces have no {name} numbers")))
    }
}

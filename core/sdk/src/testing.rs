//! Runs an operation through the C ABI on data in memory, with the checks that Sondeo makes.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::Serialize;
use serde_json::{Map, Value};
use sondeo_model::plot::Plot;
use sondeo_model::{Curve, Error, Result, Table};

use crate::dataset::SAMPLES;
use crate::host::{Column, Dataset, Emitted, Entry, Host, Loaded, Values};
use crate::inputs::BlockShape;
use crate::{Kind, Operation};

/// Few enough that even a small test volume crosses in several blocks.
const TRACES_PER_BLOCK: usize = 3;

/// One run of an operation, set up step by step.
#[must_use]
pub struct Trial {
    entry: Entry,
    operation: String,
    typed: Vec<(String, String)>,
    inputs: Vec<(Dataset<'static>, Vec<Curve>)>,
    lines: Vec<(String, f64, Vec<Vec<f32>>)>,
    cancelled: bool,
}

/// All that an operation handed back.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Results {
    /// New curves, of all wells in turn.
    pub curves: Vec<Curve>,
    /// Tables, horizons and grids.
    pub tables: Vec<Table>,
    /// The fitted model.
    pub model: Option<Value>,
    /// The samples of each block of traces, by its first trace.
    pub blocks: BTreeMap<usize, Vec<f32>>,
    /// The plots.
    pub plots: Vec<Plot>,
    /// The report.
    pub report: Map<String, Value>,
    /// The warnings.
    pub warnings: Vec<String>,
}

impl Results {
    /// The samples of the first new curve of this name.
    pub fn curve(&self, name: &str) -> Option<&[f64]> {
        self.curves.iter().find(|curve| curve.name == name)?.numbers()
    }

    /// A number of the report.
    pub fn figure(&self, name: &str) -> Option<f64> {
        self.report.get(name)?.as_f64()
    }
}

impl Trial {
    /// A run of this operation of the plugin whose `sondeo_entry` this is.
    pub fn new(entry: Entry, operation: &str) -> Self {
        let operation = operation.to_owned();
        Self {
            entry,
            operation,
            typed: Vec::new(),
            inputs: Vec::new(),
            lines: Vec::new(),
            cancelled: false,
        }
    }

    /// Sets a parameter, as a user would type it.
    pub fn set(mut self, name: &str, value: &str) -> Self {
        self.typed.push((name.to_owned(), value.to_owned()));
        self
    }

    /// Adds a well. Name each curve after its family or parameter (or `index`, `measured-depth` and
    /// `vertical-depth`), and give it in the declared unit.
    pub fn well(self, slot: &str, name: &str, curves: Vec<Curve>) -> Self {
        self.input(Kind::Well, slot, name, curves)
    }

    /// Adds a table, horizon or grid.
    pub fn table(self, kind: Kind, slot: &str, table: Table) -> Self {
        self.input(kind, slot, slot, table.into())
    }

    /// Adds a fitted model.
    pub fn model(self, slot: &str, model: &impl Serialize) -> Self {
        let mut trial = self.input(Kind::Model, slot, slot, Vec::new());
        if let Some((dataset, _)) = trial.inputs.last_mut() {
            dataset.json = serde_json::to_string(model).unwrap_or_default().into();
        }
        trial
    }

    /// Adds a volume of one inline, starting at 0 ms, its crosslines numbered from 1.
    pub fn line(mut self, slot: &str, interval_ms: f64, traces: Vec<Vec<f32>>) -> Self {
        self.lines.push((slot.to_owned(), interval_ms, traces));
        self.input(Kind::Volume, slot, slot, Vec::new())
    }

    /// Cancels the job at its first report of progress.
    pub fn cancelled(self) -> Self {
        Self { cancelled: true, ..self }
    }

    fn input(mut self, kind: Kind, slot: &str, name: &str, curves: Vec<Curve>) -> Self {
        self.inputs.push((
            Dataset { name: name.to_owned().into(), ..Dataset::new(kind, slot.to_owned()) },
            curves,
        ));
        self
    }

    /// Runs the operation.
    pub fn run(self) -> Result<Results> {
        let plugin = Loaded::new(self.entry)?;
        let operation = plugin
            .declaration()
            .operations
            .iter()
            .find(|operation| operation.name == self.operation);
        let operation = operation
            .ok_or_else(|| Error::usage(format!("there is no operation `{}`", self.operation)))?;
        let inputs: Vec<Dataset<'_>> = self
            .inputs
            .iter()
            .map(|(dataset, curves)| dataset.clone().with_columns(curves.iter().map(Column::of)))
            .collect();
        let mut blocks = VecDeque::new();
        for (slot, interval_ms, traces) in &self.lines {
            let halo = operation
                .inputs
                .iter()
                .find(|input| input.name == *slot)
                .map_or(0, |input| input.halo);
            for first in (0..traces.len()).step_by(TRACES_PER_BLOCK) {
                blocks.push_back(block(slot, *interval_ms, traces, first, halo)?);
            }
        }
        let (blocks, results) = (Mutex::new(blocks), Mutex::default());
        let host =
            Recorder { operation, inputs: &inputs, blocks, results, cancelled: self.cancelled };
        let settings = operation.settings(&self.typed)?;
        if settings.iter().any(|setting| !setting.overrides.is_empty()) {
            return Err(Error::usage("a trial has no zones")
                .remedy("give the well a curve named `--PARAMETER`"));
        }
        plugin.run(&self.operation, &settings, &inputs, 2, &host)?;
        Ok(std::mem::take(&mut *lock(&host.results)))
    }
}

fn block(
    slot: &str,
    interval: f64,
    traces: &[Vec<f32>],
    first: usize,
    halo: usize,
) -> Result<Dataset<'static>> {
    let end = (first + TRACES_PER_BLOCK).min(traces.len());
    let numbers = (first..end)
        .chain(first.saturating_sub(halo)..first)
        .chain(end..(end + halo).min(traces.len()));
    let samples_per_trace = traces[first].len();
    let shape = BlockShape {
        first_trace: first,
        traces: end - first,
        samples_per_trace,
        first_sample: 0.0,
        interval,
    };
    Ok(Dataset::new(Kind::Volume, slot.to_owned()).with_json(&shape)?.with_columns([
        Column::new(
            SAMPLES,
            Values::Samples(numbers.clone().flat_map(|number| traces[number].clone()).collect()),
        ),
        Column::new("inline", Values::Numbers(numbers.clone().map(|_| 1.0).collect())),
        Column::new(
            "crossline",
            Values::Numbers(numbers.map(|number| number as f64 + 1.0).collect()),
        ),
    ]))
}

struct Recorder<'a> {
    operation: &'a Operation,
    inputs: &'a [Dataset<'a>],
    blocks: Mutex<VecDeque<Dataset<'static>>>,
    results: Mutex<Results>,
    cancelled: bool,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Host for Recorder<'_> {
    fn emit(&self, result: &Dataset<'_>) -> Result<()> {
        let mut results = lock(&self.results);
        match Emitted::read(result, self.operation, self.inputs)? {
            Emitted::Curves { curves, .. } => results.curves.extend(curves),
            Emitted::Table(table) => results.tables.push(table),
            Emitted::Model(model) => results.model = Some(model),
            Emitted::Traces { first_trace, samples } => {
                drop(results.blocks.insert(first_trace, samples.to_vec()))
            }
            Emitted::Plot(plot) => results.plots.push(plot),
            Emitted::Report(figures) => results.report.extend(figures),
        }
        Ok(())
    }

    fn next_block(&self, slot: &str) -> Result<Option<Dataset<'static>>> {
        let mut blocks = lock(&self.blocks);
        Ok(blocks
            .iter()
            .position(|block| block.slot == slot)
            .and_then(|place| blocks.remove(place)))
    }

    fn progress(&self, _fraction: f64, _stage: &str) -> bool {
        !self.cancelled
    }

    fn warn(&self, warning: &str) {
        lock(&self.results).warnings.push(warning.to_owned());
    }
}

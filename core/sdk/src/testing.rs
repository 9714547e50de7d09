//! Runs an operation through the C ABI on data in memory, with the checks that Sondeo makes.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::Serialize;
use serde_json::{Map, Value};
use sondeo_model::plot::Plot;
use sondeo_model::seismic::{Numbering, Outline, Steps, Survey, TracePlace};
use sondeo_model::{Curve, Error, Result, Table};

use crate::host::{
    Column, Dataset, Emitted, Entry, Host, Loaded, TraceRequest, VolumeFacts, block_dataset,
    item_of,
};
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
    lines: Vec<Line>,
    cancelled: bool,
}

struct Line {
    slot: String,
    times: Steps,
    traces: Vec<Vec<f32>>,
    next_trace: AtomicUsize,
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
    /// The samples of each trace, by the name of what they measure.
    pub volumes: BTreeMap<String, Vec<Vec<f32>>>,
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
        self.described(Kind::Model, slot, model)
    }

    /// Adds a volume of one inline, starting at 0 ms, its crosslines numbered from 1.
    pub fn line(mut self, slot: &str, interval_ms: f64, traces: Vec<Vec<f32>>) -> Self {
        let (times, count) =
            (Steps::new(0.0, interval_ms, traces.first().map_or(0, Vec::len)), traces.len());
        let survey = Survey::new(
            [1, count].map(|count| Steps::new(1.0, 1.0, count)),
            Numbering::Crossline,
            &[],
        );
        let facts = VolumeFacts::new(Outline::new(count, times, "ms", survey, 1), 0..times.count);
        self.lines.push(Line {
            slot: slot.to_owned(),
            times,
            traces,
            next_trace: AtomicUsize::new(0),
        });
        self.described(Kind::Volume, slot, &facts)
    }

    /// Cancels the job at its first report of progress.
    pub fn cancelled(self) -> Self {
        Self { cancelled: true, ..self }
    }

    fn described(self, kind: Kind, slot: &str, json: &impl Serialize) -> Self {
        let mut trial = self.input(kind, slot, slot, Vec::new());
        if let Some((dataset, _)) = trial.inputs.last_mut() {
            dataset.json = serde_json::to_string(json).unwrap_or_default().into();
        }
        trial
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
        #[expect(unsafe_code, reason = "the entry point returns a pointer")]
        // SAFETY: a trial is of the `sondeo_entry` that `export_plugin!` defines, as `new` says.
        let plugin = unsafe { Loaded::from_entry(self.entry) }?;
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
        let (lines, results) = (&self.lines, Mutex::default());
        let host =
            Recorder { operation, inputs: &inputs, lines, results, cancelled: self.cancelled };
        let settings = operation.settings(&self.typed)?;
        if settings.iter().any(|setting| !setting.overrides.is_empty()) {
            return Err(Error::usage("a trial has no zones")
                .remedy("give the well a curve named `--PARAMETER`"));
        }
        plugin.run(&self.operation, &settings, &inputs, 2, &host)?;
        Ok(std::mem::take(&mut *lock(&host.results)))
    }
}

impl Line {
    fn block(
        &self,
        request: Option<&TraceRequest>,
        halo: usize,
    ) -> Result<Option<Dataset<'static>>> {
        let (count, mut samples) = (self.traces.len(), 0..self.times.count);
        let (due, mut numbers): (_, Vec<usize>) = match request {
            Some(request) => {
                samples = request.samples.clone().unwrap_or(samples);
                let on_line = request.bins.iter().filter(|bin| bin[0] == 1 && bin[1] > 0);
                (
                    0..0,
                    request
                        .traces
                        .iter()
                        .copied()
                        .chain(on_line.map(|bin| bin[1] as usize - 1))
                        .collect(),
                )
            }
            None => {
                let first = self.next_trace.fetch_add(TRACES_PER_BLOCK, Ordering::Relaxed);
                if first >= count {
                    return Ok(None);
                }
                let due = first..count.min(first + TRACES_PER_BLOCK);
                let halo = (first.saturating_sub(halo)..first).chain(due.end..due.end + halo);
                (due.clone(), due.chain(halo).collect())
            }
        };
        numbers.retain(|&number| number < count);
        let place = |&number: &usize| TracePlace {
            bin: [1, number as i32 + 1],
            offset: 0,
            position: [f64::NAN; 2],
        };
        let values = numbers
            .iter()
            .flat_map(|&number| &self.traces[number][samples.clone()])
            .copied()
            .collect();
        let places: Vec<_> = numbers.iter().map(place).collect();
        block_dataset(&self.slot, due, self.times.part(samples, 1), &places, values).map(Some)
    }
}

struct Recorder<'a> {
    operation: &'a Operation,
    inputs: &'a [Dataset<'a>],
    lines: &'a [Line],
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
            Emitted::Traces(block) => {
                let traces = results.volumes.entry(block.measure.name).or_default();
                traces.resize(traces.len().max(block.traces.end), Vec::new());
                for (number, trace) in
                    block.traces.zip(block.samples.chunks(block.times.count.max(1)))
                {
                    traces[number] = trace.to_vec();
                }
            }
            Emitted::Plot(plot) => results.plots.push(plot),
            Emitted::Report(figures) => results.report.extend(figures),
        }
        Ok(())
    }

    fn fetch(
        &self,
        slot: &str,
        request: Option<&TraceRequest>,
    ) -> Result<Option<Dataset<'static>>> {
        let (name, number) = item_of(slot);
        let input = self.operation.inputs.iter().find(|input| input.name == name);
        let line = self.lines.iter().filter(|line| line.slot == name).nth(number).zip(input);
        let (line, input) = line.ok_or_else(|| Error::new(format!("`{slot}` is not a volume")))?;
        line.block(request, input.halo)
    }

    fn progress(&self, _fraction: f64, _stage: &str) -> bool {
        !self.cancelled
    }

    fn warn(&self, warning: &str) {
        lock(&self.results).warnings.push(warning.to_owned());
    }
}

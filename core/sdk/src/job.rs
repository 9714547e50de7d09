//! One run of an operation, as the plugin sees it.

use std::sync::atomic::{AtomicUsize, Ordering};

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use sondeo_model::plot::{Figure, Plot, Track};
use sondeo_model::seismic::{Measure, Steps, Traces};
use sondeo_model::{Curve, Error, Result, Table};

use crate::abi::link::Link;
use crate::block::{BlockShape, block_dataset};
use crate::dataset::{Column, Dataset, Kind, OFFSETS, SAMPLES, Values};
use crate::inputs::{ByZone, TableInput, WellInput, by_zone_column, item_column};
use crate::results::{CurveRole, WellTarget, table_of_records};
use crate::threads::on_threads;
use crate::usage::Used;
use crate::volume::{TraceBlock, VolumeInput};

/// The settings and inputs of one run, and the way to hand back its results.
///
/// Settings have been checked against the declaration and converted to its units. Results reach
/// the user's files only if the operation returns `Ok`. The user is warned of any flag whose value the
/// operation never asked for, so ask for a setting only where it has a part. A job may be shared between threads.
pub struct Job<'a> {
    link: Link<'a>,
    parameters: Dataset<'a>,
    inputs: Vec<Dataset<'a>>,
    threads: usize,
}

impl<'a> Job<'a> {
    pub(crate) fn new(
        link: Link<'a>,
        parameters: Dataset<'a>,
        inputs: Vec<Dataset<'a>>,
        threads: usize,
    ) -> Self {
        Self { link, parameters, inputs, threads }
    }

    pub(crate) fn used(&self) -> Used {
        Used::of(&self.parameters, &self.inputs)
    }

    /// The datasets of an input, with their indices among all the job's.
    fn in_slot<'b>(&'b self, slot: &str) -> impl Iterator<Item = (usize, &'b Dataset<'a>)> {
        let in_slot = self.inputs.iter().enumerate().filter(move |(_, input)| input.slot == slot);
        in_slot.inspect(|(_, input)| input.reads.opened.set())
    }

    /// How many threads the job may keep busy. Results must not depend on it.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// A number or integer that is required or has a default.
    pub fn number(&self, name: &str) -> Result<f64> {
        self.optional_number(name).ok_or_else(|| unset(name))
    }

    /// A number or integer that the user may leave out.
    pub fn optional_number(&self, name: &str) -> Option<f64> {
        self.numbers(name).first().copied()
    }

    /// The numbers of a list, or the two ends of a range; none where the user left it out.
    pub fn numbers(&self, name: &str) -> &[f64] {
        self.parameters.numbers(name).unwrap_or_default()
    }

    /// A choice or text that is required or has a default.
    pub fn text(&self, name: &str) -> Result<&str> {
        self.texts(name).first().copied().ok_or_else(|| unset(name))
    }

    /// The choices or texts of a list; none where the user left it out.
    pub fn texts(&self, name: &str) -> Vec<&str> {
        self.parameters.texts(name).unwrap_or_default()
    }

    /// A number that may [differ by zone](crate::Parameter::by_zone); NaN where the user left it out.
    pub fn number_by_zone(&self, name: &str, well: &WellInput<'_>) -> ByZone<f64> {
        let rows = well.dataset.numbers(&by_zone_column(name)).unwrap_or_default().to_vec();
        ByZone { general: self.optional_number(name).unwrap_or(f64::NAN), rows }
    }

    /// A choice or text that may differ by zone; empty where the user left it out.
    pub fn text_by_zone<'b>(&'b self, name: &str, well: &WellInput<'b>) -> ByZone<&'b str> {
        let rows = well.dataset.texts(&by_zone_column(name)).unwrap_or_default();
        ByZone { general: self.text(name).unwrap_or_default(), rows }
    }

    /// Whether a switch is on.
    pub fn switch(&self, name: &str) -> bool {
        self.optional_number(name).is_some_and(|value| value != 0.0)
    }

    /// The wells of an input, in the user's order.
    pub fn wells(&self, slot: &str) -> Vec<WellInput<'_>> {
        self.in_slot(slot).map(|(input, dataset)| WellInput { dataset, input }).collect()
    }

    /// The well of an input that takes one at a time.
    pub fn well(&self, slot: &str) -> Result<WellInput<'_>> {
        self.wells(slot).first().copied().ok_or_else(|| unset(slot))
    }

    /// A table, horizon or grid input.
    pub fn table(&self, slot: &str) -> Result<TableInput<'_>> {
        Ok(TableInput { dataset: self.input(slot)? })
    }

    /// The tables of an input that takes several, in the user's order.
    pub fn tables(&self, slot: &str) -> Vec<TableInput<'_>> {
        self.in_slot(slot).map(|(_, dataset)| TableInput { dataset }).collect()
    }

    /// What `work` gives for each item, in order, on all the job's threads and with progress shown.
    pub fn in_parallel<I: Sync, T: Send>(
        &self,
        stage: &str,
        items: &[I],
        work: impl Fn(&I) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let next = AtomicUsize::new(0);
        let take_items = || {
            let mut done = Vec::new();
            while let index = next.fetch_add(1, Ordering::Relaxed)
                && index < items.len()
            {
                let result = self
                    .progress(index as f64 / items.len() as f64, stage)
                    .and_then(|()| work(&items[index]));
                next.fetch_max(if result.is_err() { items.len() } else { 0 }, Ordering::Relaxed);
                done.push((index, result));
            }
            done
        };
        let mut done: Vec<_> =
            on_threads(self.threads.min(items.len()), take_items).into_iter().flatten().collect();
        done.sort_by_key(|(index, _)| *index);
        done.into_iter().map(|(_, result)| result).collect()
    }

    /// The columns of a table that the user may leave out; none if they did.
    pub fn optional_columns(&self, slot: &str) -> Vec<Curve> {
        self.table(slot).map(|table| table.columns()).unwrap_or_default()
    }

    /// A model that this plugin emitted earlier.
    pub fn model<T: DeserializeOwned>(&self, slot: &str) -> Result<T> {
        let dataset = self.input(slot)?;
        dataset.parse_json().map_err(|error| {
            Error::new(format!("{}: {}", dataset.name, error.cause())).remedy("fit the model again")
        })
    }

    /// Whether the user gave an optional input.
    pub fn has_input(&self, slot: &str) -> bool {
        self.inputs.iter().any(|input| input.slot == slot)
    }

    fn input(&self, slot: &str) -> Result<&Dataset<'a>> {
        self.in_slot(slot).next().map(|(_, dataset)| dataset).ok_or_else(|| unset(slot))
    }

    /// A volume input.
    pub fn volume(&self, slot: &str) -> Result<VolumeInput<'_>> {
        self.volumes(slot)?.into_iter().next().ok_or_else(|| unset(slot))
    }

    /// The volumes of an input that takes several, in the user's order.
    pub fn volumes(&self, slot: &str) -> Result<Vec<VolumeInput<'_>>> {
        let mut volumes = Vec::new();
        for (number, (input, dataset)) in self.in_slot(slot).enumerate() {
            let address = if number == 0 { slot.to_owned() } else { item_column(slot, number) };
            let (link, facts, threads) = (self.link, dataset.parse_json()?, self.threads);
            volumes.push(VolumeInput { link, dataset, facts, threads, input, address });
        }
        Ok(volumes)
    }

    /// Adds curves to a well, with one value for each of the rows that the job was given.
    pub fn emit_curves(&self, slot: &str, well: &WellInput<'_>, curves: &[Curve]) -> Result<()> {
        self.emit_as(CurveRole::Added, slot, well, curves)
    }

    /// Like [`Self::emit_curves`], but in the rows that the job was not given, each curve keeps the
    /// values of the well's own of that name.
    pub fn emit_edits(&self, slot: &str, well: &WellInput<'_>, curves: &[Curve]) -> Result<()> {
        self.emit_as(CurveRole::Edited, slot, well, curves)
    }

    /// Hands over a well with new rows: the input's name and headers, and these curves, the index first.
    pub fn emit_well(&self, slot: &str, well: &WellInput<'_>, curves: &[Curve]) -> Result<()> {
        self.emit_as(CurveRole::Whole, slot, well, curves)
    }

    fn emit_as(
        &self,
        role: CurveRole,
        slot: &str,
        well: &WellInput<'_>,
        curves: &[Curve],
    ) -> Result<()> {
        let dataset =
            Dataset::new(Kind::Well, slot).with_json(&WellTarget { input: well.input, role })?;
        self.link.emit(&dataset.with_columns(curves.iter().map(Column::of)))
    }

    /// Hands over structs as a table with a column for each field, and reports them under the
    /// output's name. A column gets the unit of the [figure](crate::Operation::figure) of its name.
    pub fn emit_records(&self, slot: &str, records: &[impl Serialize]) -> Result<()> {
        self.emit_table(slot, &table_of_records(records)?)?;
        self.report_records(slot, records)
    }

    /// Adds a list of structs to the report, where it shows as a table.
    pub fn report_records(&self, name: &str, records: &[impl Serialize]) -> Result<()> {
        self.report(&std::collections::BTreeMap::from([(name, records)]))
    }

    /// The same for the rows of a table.
    pub fn report_table(&self, name: &str, table: &Table) -> Result<()> {
        let cell = |column: &Curve, row: usize| {
            let text = column.texts().map(|texts| Value::from(texts[row].as_str()));
            (
                column.name.clone(),
                text.or_else(|| Some(column.numbers()?[row].into())).unwrap_or_default(),
            )
        };
        let record = |row| table.columns().iter().map(|column| cell(column, row)).collect();
        self.report_records(name, &(0..table.rows()).map(record).collect::<Vec<Map<_, _>>>())
    }

    /// Hands over a table, horizon or grid, whichever the output is declared as.
    pub fn emit_table(&self, slot: &str, table: &Table) -> Result<()> {
        self.link.emit(
            &Dataset::new(Kind::Table, slot).with_columns(table.columns().iter().map(Column::of)),
        )
    }

    /// Hands over a fitted model. Users keep these, so give yours a version.
    pub fn emit_model(&self, slot: &str, model: &impl Serialize) -> Result<()> {
        self.link.emit(&Dataset::new(Kind::Model, slot).with_json(model)?)
    }

    /// Hands over the results for a block's own traces, one after another, in any order of blocks.
    /// Each measure becomes a file, with the headers of the block's volume. `times` must have
    /// that volume's interval.
    pub fn emit_traces(
        &self,
        slot: &str,
        block: &TraceBlock<'_>,
        measure: &Measure,
        times: Steps,
        samples: &[f32],
    ) -> Result<()> {
        let BlockShape { first_trace, traces, input, .. } = block.shape;
        let shape =
            BlockShape { input, ..BlockShape::new(first_trace..first_trace + traces, times) };
        self.link.emit(&block_result(slot, shape, measure, samples)?)
    }

    /// Likewise, but each of the block's [gathers](TraceBlock::gathers) gives a trace for each of these
    /// offsets or angles, under the header of its own first.
    pub fn emit_gathers(
        &self,
        slot: &str,
        (block, offsets): (&TraceBlock<'_>, &[i32]),
        measure: &Measure,
        times: Steps,
        samples: &[f32],
    ) -> Result<()> {
        let BlockShape { first_trace, first_gather, input, .. } = block.shape;
        let first = first_gather.unwrap_or(first_trace) * offsets.len();
        let shape = BlockShape {
            input,
            ..BlockShape::new(first..first + block.gathers().len() * offsets.len(), times)
        };
        let offsets = Column::new(
            OFFSETS,
            Values::Numbers(offsets.iter().map(|&offset| offset.into()).collect()),
        );
        self.link.emit(&block_result(slot, shape, measure, samples)?.with_columns([offsets]))
    }

    /// Hands over a whole new volume, which is held in memory.
    pub fn emit_volume(&self, slot: &str, measure: &Measure, volume: Traces) -> Result<()> {
        let mut dataset = block_dataset(
            slot,
            0..volume.places.len(),
            volume.times_ms,
            &volume.places,
            volume.samples,
        )?;
        dataset.name = measure.name.clone().into();
        dataset.columns[0].unit = measure.unit.clone().into();
        self.link.emit(&dataset)
    }

    /// Hands over a plot.
    pub fn emit_plot(&self, plot: Plot) -> Result<()> {
        let mut curves = Vec::new();
        let numbered = plot.try_map(|curve| {
            curves.push(curve);
            Ok::<_, Error>(curves.len() - 1)
        })?;
        self.link.emit(
            &Dataset::new(Kind::Plot, "")
                .with_json(&numbered)?
                .with_columns(curves.iter().map(Column::of)),
        )
    }

    /// Hands over a plot named `tracks` of a well's curves, titled with its name and the subject.
    pub fn emit_tracks(
        &self,
        well: &WellInput<'_>,
        subject: &str,
        tracks: Vec<Track>,
    ) -> Result<()> {
        self.emit_plot(Plot::new(
            "tracks",
            format!("{}: {subject}", well.name()),
            Figure::Tracks(well.tracks(tracks)?),
        ))
    }

    /// Adds the fields of a struct or map to the report. A list of structs shows as a table.
    pub fn report(&self, figures: &impl Serialize) -> Result<()> {
        self.link.emit(&Dataset::new(Kind::Report, "").with_json(figures)?)
    }

    /// Tells the user of something doubtful.
    pub fn warn(&self, warning: impl AsRef<str>) {
        self.link.warn(warning.as_ref());
    }

    /// Reports the fraction done. It fails once the user has cancelled, so use it with `?`.
    /// The dashboard plots stages of the form `NAME=NUMBER` as they come, and starts anew with each name.
    pub fn progress(&self, fraction: f64, stage: &str) -> Result<()> {
        self.link.progress(fraction, stage)
    }
}

fn block_result<'a>(
    slot: &'a str,
    shape: BlockShape,
    measure: &'a Measure,
    samples: &'a [f32],
) -> Result<Dataset<'a>> {
    let mut dataset = Dataset::new(Kind::Volume, slot).with_json(&shape)?;
    dataset.name = measure.name.as_str().into();
    let column = Column {
        unit: measure.unit.as_str().into(),
        ..Column::new(SAMPLES, Values::Samples(samples.into()))
    };
    Ok(dataset.with_columns([column]))
}

fn unset(name: &str) -> Error {
    Error::new(format!("the operation needs `{name}`, which it was not given"))
}

//! What a plugin hands back, checked against its declaration.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use sondeo_model::plot::{Figure, Plot, Tracks};
use sondeo_model::seismic::{Measure, Steps, TracePlace};
use sondeo_model::{Curve, Error, Result, Table};

use crate::Operation;
use crate::block::{BlockShape, places_of};
use crate::dataset::{Column, Dataset, Kind, OFFSETS, SAMPLES};
use crate::declaration::{MatchingLog, is_name};

/// What the header of a volume's file has room for, beside the longest name.
const LONGEST_UNIT: usize = 24;

/// The JSON of emitted curves.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct WellTarget {
    /// The well's index among the job's inputs.
    pub(crate) input: usize,
    pub(crate) role: CurveRole,
}

/// What emitted curves are to their well.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CurveRole {
    /// New, and missing in the rows that the job was not given.
    #[default]
    Added,
    /// New versions, which keep their earlier values in those rows.
    Edited,
    /// All its curves, on rows of their own.
    Whole,
}

/// Structs as a table with a column for each field: of text where any of them has text in it.
pub fn table_of_records(records: &[impl Serialize]) -> Result<Table> {
    let records: Vec<Map<String, Value>> = serde_json::to_value(records)
        .and_then(serde_json::from_value)
        .map_err(|error| Error::new(format!("the records are not structs: {error}")))?;
    let column = |name: &String| {
        let cells = records.iter().map(|record| record.get(name).unwrap_or(&Value::Null));
        match cells.clone().any(Value::is_string) {
            true => Curve::text(
                name,
                "",
                cells.map(|cell| cell.as_str().unwrap_or_default().to_owned()).collect(),
            ),
            false => Curve::numeric(
                name,
                "",
                cells
                    .map(|cell| cell.as_f64().or(cell.as_bool().map(f64::from)).unwrap_or(f64::NAN))
                    .collect(),
            ),
        }
    };
    Table::new(records.first().into_iter().flat_map(Map::keys).map(column).collect())
}

/// One result of a job.
#[derive(Debug)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant describes its fields")]
#[allow(clippy::large_enum_variant, reason = "a box would change a released variant")]
pub enum Emitted<'a> {
    /// Curves for the job's input number `input`.
    Curves { input: usize, role: CurveRole, curves: Vec<Curve> },
    /// A table, horizon or grid.
    Table(Table),
    /// A fitted model.
    Model(Value),
    /// A block of traces.
    Traces(EmittedTraces<'a>),
    /// A plot.
    Plot(Plot),
    /// Figures for the report.
    Report(Map<String, Value>),
}

/// The results for some traces of a volume.
#[derive(Debug)]
#[non_exhaustive]
pub struct EmittedTraces<'a> {
    /// Their indices in the volume, from 0.
    pub traces: Range<usize>,
    /// Where each is, if they make a whole new volume and not a part of one like the input.
    pub places: Vec<TracePlace>,
    /// That volume's index among the job's inputs, unless it is the first volume.
    pub input: Option<usize>,
    /// If there are any, each of its gathers has given a trace for each, and `traces` counts those.
    pub offsets: Vec<i32>,
    /// What the samples are.
    pub measure: Measure,
    /// The time or depth of each.
    pub times: Steps,
    /// One trace's after another's.
    pub samples: &'a [f32],
}

impl<'a> Emitted<'a> {
    /// Reads a result, refusing one that does not fit the declaration or the inputs.
    pub fn read(
        result: &'a Dataset<'_>,
        operation: &Operation,
        inputs: &[Dataset<'_>],
    ) -> Result<Self> {
        Self::checked(result, operation, inputs).map_err(|error| {
            Error::plugin_fault(format!("the plugin returned a bad result: {}", error.cause()))
        })
    }

    fn checked(
        result: &'a Dataset<'_>,
        operation: &Operation,
        inputs: &[Dataset<'_>],
    ) -> Result<Self> {
        let curves = || result.columns.iter().map(Column::to_curve).collect::<Vec<_>>();
        let output = operation.outputs.iter().find(|output| output.name == result.slot);
        match (result.kind, output.map(|output| output.kind)) {
            (Kind::Report, _) => Ok(Self::Report(result.parse_json()?)),
            (Kind::Plot, _) => plot(result.parse_json()?, &curves()).map(Self::Plot),
            (Kind::Model, Some(Kind::Model)) => Ok(Self::Model(result.parse_json()?)),
            (Kind::Table, Some(declared)) if declared.is_table() => {
                let mut columns = curves();
                for column in columns.iter_mut().filter(|column| column.unit.is_empty()) {
                    operation.unit_of_figure(&column.name).clone_into(&mut column.unit);
                }
                Table::new(columns).map(Self::Table)
            }
            (Kind::Volume, Some(Kind::Volume)) => {
                traces(result, output.map_or(&[], |output| &output.matching_logs))
            }
            (Kind::Well, Some(Kind::Well)) => {
                let WellTarget { input, role } = result.parse_json()?;
                let declared =
                    output.iter().flat_map(|output| &output.curves).filter(|curve| curve.predicted);
                let predicted = |name: &str| declared.clone().any(|curve| curve.name == name);
                let marked = curves()
                    .into_iter()
                    .map(|c| if predicted(&c.name) { c.predicted() } else { c });
                let curves: Vec<Curve> = marked.collect();
                check_rows(&curves, inputs.get(input), role)?;
                Ok(Self::Curves { input, role, curves })
            }
            (kind, _) => Err(Error::new(format!(
                "it declares no {} output named `{}`",
                kind.name(),
                result.slot
            ))),
        }
    }
}

fn check_rows(curves: &[Curve], input: Option<&Dataset<'_>>, role: CurveRole) -> Result<()> {
    let well = input.filter(|input| input.kind == Kind::Well);
    let well = well.ok_or_else(|| Error::new("its curves are for an input that is not a well"))?;
    let rows = match role {
        CurveRole::Whole => curves.first().map_or(0, Curve::len),
        _ => well.columns.first().map_or(0, |column| column.values.len()),
    };
    match curves.iter().find(|curve| curve.len() != rows || curve.name.trim().is_empty()) {
        Some(curve) if curve.len() == rows => Err(Error::new("a curve has no name")),
        Some(curve) => {
            Err(Error::new(format!("{} has {} values for {rows} rows", curve.name, curve.len())))
        }
        None => Ok(()),
    }
}

fn traces<'a>(result: &'a Dataset<'_>, matching_logs: &[MatchingLog]) -> Result<Emitted<'a>> {
    let shape @ BlockShape { first_trace, traces, samples_per_trace, .. } = result.parse_json()?;
    let samples = result.samples().unwrap_or_default();
    if Some(samples.len()) != traces.checked_mul(samples_per_trace) {
        return Err(Error::new(format!(
            "{} samples are not {traces} traces of {samples_per_trace}",
            samples.len()
        )));
    }
    let name = if result.name.is_empty() { &result.slot } else { &result.name };
    let unit = result.column(SAMPLES).map_or("", |column| &column.unit);
    if !is_name(name)
        || unit.len() > LONGEST_UNIT
        || !unit.bytes().all(|byte| byte.is_ascii_graphic())
    {
        return Err(Error::new(format!(
            "`{name}` in `{unit}` is not lower-case words and hyphens, in a short ASCII unit"
        )));
    }
    let (traces, mut measure) =
        (first_trace..first_trace.saturating_add(traces), Measure::new(name.as_ref(), unit));
    measure.matching_log =
        matching_logs.iter().find(|pair| pair.measure == *name).map(|pair| pair.log.clone());
    let places: Vec<TracePlace> = places_of(result).collect();
    if !places.is_empty() && places.len() != traces.len() {
        return Err(Error::new(format!(
            "it has {} places for {} traces",
            places.len(),
            traces.len()
        )));
    }
    let offsets: Vec<i32> =
        result.numbers(OFFSETS).unwrap_or_default().iter().map(|&offset| offset as i32).collect();
    if [traces.start, traces.end].iter().any(|end| end % offsets.len().max(1) != 0) {
        return Err(Error::new(format!("its traces are not whole gathers of {}", offsets.len())));
    }
    Ok(Emitted::Traces(EmittedTraces {
        traces,
        places,
        input: shape.input,
        offsets,
        measure,
        times: shape.samples(),
        samples,
    }))
}

fn plot(numbered: Plot<usize>, curves: &[Curve]) -> Result<Plot> {
    if !is_name(&numbered.name) {
        return Err(Error::new(format!(
            "the plot name `{}` is not lower-case words and hyphens",
            numbered.name
        )));
    }
    let column = |number: usize| {
        curves
            .get(number)
            .cloned()
            .ok_or_else(|| Error::new(format!("a plot has no column {number}")))
    };
    let plot = numbered.try_map(column)?;
    let aligned = match &plot.figure {
        Figure::Tracks(logs) => is_aligned(logs),
        Figure::Correlation(panel) => panel.wells.iter().all(|(_, logs)| is_aligned(logs)),
        Figure::Crossplot(crossplot) => crossplot.series.iter().all(|series| {
            series.shades.iter().chain([&series.y]).all(|other| other.len() == series.x.len())
        }),
        Figure::Section(section) => section.is_whole(),
        _ => true,
    };
    aligned.then_some(plot).ok_or_else(|| Error::new("a plot pairs columns of different lengths"))
}

fn is_aligned(logs: &Tracks) -> bool {
    let lines = logs.tracks.iter().flat_map(|track| &track.lines);
    let curves = lines.flat_map(|line| line.band.iter().flatten().chain([&line.curve]));
    curves.chain(&logs.lit).all(|curve| curve.len() == logs.depth.len())
}

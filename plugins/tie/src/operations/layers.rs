//! A model of layers, from a table or from lists; and the making of traces from any rocks.

use sondeo_physics::Medium;
use sondeo_sdk::model::plot::{Dimension, Figure, Layer, Path, Plot, Section, TraceStyle};
use sondeo_sdk::model::seismic::{Measure, Steps, TracePlace, Traces};
use sondeo_sdk::model::{Curve, Error, Result, Table};
use sondeo_sdk::{Input, Job, Kind, Operation, Output, Parameter, ParameterKind};

use crate::synthetic::{METHODS, Method};

/// The name, unit and possible values of each property.
const PROPERTIES: [(&str, &str, [f64; 2]); 4] = [
    ("vp", "m/s", [200.0, 10_000.0]),
    ("vs", "m/s", [0.0, 6000.0]),
    ("density", "g/cm3", [0.001, 6.0]),
    ("thickness", "m", [0.0, 10_000.0]),
];
const MOST_SAMPLES: usize = 30_000;
pub(super) const TRACES: &str = "traces";

/// An operation on layers, whose rocks by default have these Vp, Vs and densities.
pub(super) fn on_layers(name: &str, summary: &str, usual: [&str; 3]) -> Operation {
    let list = |((name, unit, [low, high]), usual): ((&str, &str, [f64; 2]), &str)| {
        Parameter::number(name, unit, "Of each rock from the top down, where there is no table")
            .list()
            .default(usual)
            .within(low, high)
    };
    Operation::new(name, summary)
        .input(
            Input::new(
                Kind::Table,
                "layers",
                "A table of vp, vs, density and any thickness, from the top down",
            )
            .optional(),
        )
        .parameters(PROPERTIES.into_iter().zip(usual).map(list))
}

/// One property of each layer, by its index in [`PROPERTIES`] and in the unit there.
pub(super) fn property(job: &Job<'_>, property_index: usize) -> Result<Vec<f64>> {
    let ((name, unit, [low, high]), table) =
        (PROPERTIES[property_index], Table::new(job.optional_columns("layers"))?);
    if !job.has_input("layers") {
        return Ok(job.numbers(name).to_vec());
    }
    let column = table
        .column(name)
        .or_else(|| table.column("rho").or(table.column("rhob")).filter(|_| name == "density"));
    let column = column.and_then(|column| {
        if column.unit.is_empty() { Some(column.clone()) } else { column.converted_to(unit) }
    });
    let values = column.as_ref().and_then(Curve::numbers).ok_or_else(|| {
        Error::new(format!("the table has no column {name} in {unit} or the like"))
    })?;
    // The first and last layers need no thickness.
    let values = if name == "thickness" {
        values.get(1..values.len().saturating_sub(1)).unwrap_or_default()
    } else {
        values
    };
    match values.iter().find(|value| !(low..=high).contains(value)) {
        Some(value) => {
            Err(Error::new(format!("{name} is {value}, which is not from {low} to {high} {unit}"))
                .remedy("give the column's unit, as in vp (km/s)"))
        }
        None => Ok(values.to_vec()),
    }
}

pub(super) fn rocks(job: &Job<'_>) -> Result<Vec<Medium>> {
    let (vp, vs, density) = (property(job, 0)?, property(job, 1)?, property(job, 2)?);
    if vp.len() < 2 || vs.len() != vp.len() || density.len() != vp.len() {
        return Err(Error::usage(format!(
            "there are {} values of vp, {} of vs and {} of density",
            vp.len(),
            vs.len(),
            density.len()
        ))
        .remedy("give all three for two rocks or more"));
    }
    let rocks: Vec<Medium> = (0..vp.len())
        .map(|layer| Medium::from_velocities(vp[layer] / 1e3, vs[layer] / 1e3, density[layer]))
        .collect();
    match rocks.iter().position(|rock| rock.bulk <= 0.0) {
        Some(layer) => Err(Error::usage(format!(
            "layer {} has a Vp/Vs of 1.155 or less, as no rock has",
            layer + 1
        ))),
        None => Ok(rocks),
    }
}

pub(super) fn angle_parameters(usual: &str) -> [Parameter; 2] {
    [
        Parameter::new(ParameterKind::Range, "angles", "deg", "Of incidence")
            .default(usual)
            .within(0.0, 89.0),
        Parameter::new(ParameterKind::Integer, "step", "deg", "From one angle to the next")
            .default("1")
            .within(1.0, 89.0),
    ]
}

/// Whole degrees, as a trace's header holds no others.
pub(super) fn angles(job: &Job<'_>) -> Result<Steps> {
    let (all, ends) = (Steps::new(0.0, 1.0, 90), job.numbers("angles"));
    let angles = all.part(all.within(ends[0], ends[1]), job.number("step")? as usize);
    Some(angles)
        .filter(|angles| angles.count > 0)
        .ok_or_else(|| Error::usage("--angles takes in no whole degree"))
}

/// Completes an operation that makes traces.
pub(super) fn modelling(operation: Operation, usual_method: &str) -> Operation {
    operation
        .input(super::wavelets::input())
        .parameter(
            Parameter::choice(
                "method",
                &METHODS.map(|(name, _)| name),
                "The coefficients: exact, or a linear form",
            )
            .default(usual_method),
        )
        .parameter(
            Parameter::number("interval", "ms", "From one sample to the next")
                .default("2")
                .within(0.1, 16.0),
        )
        .output(traces_output())
}

pub(super) fn traces_output() -> Output {
    Output::new(Kind::Volume, TRACES, "SEG-Y, with any angle in place of the offset")
}

pub(super) fn method(job: &Job<'_>) -> Result<Method> {
    let name = job.text("method")?;
    METHODS
        .into_iter()
        .find(|(method_name, _)| *method_name == name)
        .map(|(_, method)| method)
        .ok_or_else(|| Error::usage("there is no such method"))
}

pub(super) fn times(job: &Job<'_>, first_ms: f64, last_ms: f64) -> Result<Steps> {
    // A header holds the start in whole ms.
    let times = Steps {
        first: first_ms,
        ..Steps::spanning(0.0, last_ms - first_ms, job.number("interval")?)
    };
    Some(times).filter(|times| times.count <= MOST_SAMPLES).ok_or_else(|| {
        Error::usage(format!("a trace would have over {MOST_SAMPLES} samples"))
            .remedy("raise --interval")
    })
}

/// Some sets of traces, of which the last is written, side by side. Those of a gather lie in one bin.
pub(super) fn emit(
    job: &Job<'_>,
    title: &str,
    (across, marks): (Dimension, Vec<Path>),
    is_gather: bool,
    times_ms: Steps,
    sets: &[(&str, Vec<Vec<f64>>)],
) -> Result<()> {
    let Some((_, traces)) = sets.last() else { return Ok(()) };
    if traces.iter().flatten().any(|value| value.is_nan()) {
        return Err(Error::new(
            "an angle lies past a critical one, where this method has no answer",
        )
        .remedy("use --method zoeppritz, or a smaller angle of incidence"));
    }
    let size = sets
        .iter()
        .flat_map(|(_, traces)| traces)
        .flatten()
        .fold(f64::MIN_POSITIVE, |size, value| size.max(value.abs()));
    let layer = |(name, traces): &(&str, Vec<Vec<f64>>)| {
        let mut layer = Layer::new(Curve::numeric(*name, "", traces.concat()));
        (layer.oscillates, layer.scale) =
            (true, Some(sondeo_sdk::model::plot::Scale::linear(-size, size)));
        layer
    };
    let trace_location = |number: usize| match is_gather {
        true => {
            TracePlace { bin: [1, 1], offset: across.steps.at(number) as i32, position: [0.0; 2] }
        }
        false => TracePlace { bin: [1, number as i32 + 1], offset: 0, position: [0.0; 2] },
    };
    let volume = Traces::new(
        times_ms,
        (0..traces.len()).map(trace_location).collect(),
        traces.iter().flatten().map(|&value| value as f32).collect(),
    );
    let mut section = Section::new(
        across,
        Dimension::new("TWT (ms)", times_ms),
        sets.iter().map(layer).collect(),
    );
    (section.look.traces, section.paths) = (TraceStyle::Both, marks);
    job.emit_plot(Plot::new(TRACES, title, Figure::Section(section)))?;
    job.emit_volume(TRACES, &Measure::amplitude(), volume)
}

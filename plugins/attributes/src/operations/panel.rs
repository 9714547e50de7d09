//! `attributes.panel`

use serde_json::json;
use sondeo_sdk::model::plot::{Dimension, Figure, Layer, Plot, Section};
use sondeo_sdk::model::{Curve, Error, Result, Table, check_result_size};
use sondeo_sdk::{Job, Kind, Operation, Output, Parameter, ParameterKind, TraceBlock, VolumeInput};

use super::streaming::{volume, volume_input};
use super::transforms::{self, ChosenTransform};
use crate::conditioning::Conditioned;
use crate::spectra::Transform;

pub(crate) fn declaration() -> Operation {
    let number = |name, help| Parameter::new(ParameterKind::Integer, name, "", help).optional();
    Operation::new("panel", "The time-frequency panel of one trace")
        .described(&format!("With no trace named, the middle one is taken. {}", transforms::METHOD))
        .input(volume_input())
        .parameter(number("inline", "The trace's inline"))
        .parameter(number("crossline", "Its crossline or, on a line that has none, its CDP"))
        .parameter(number("trace", "Or its place in the file, from 1").within(1.0, f64::INFINITY))
        .parameters(transforms::parameters())
        .output(Output::new(Kind::Table, "panel", "z, frequency and magnitude"))
        .figure("inline", "", "Of the trace")
        .figure("crossline", "", "Of the trace")
        .example(
            "The S-transform at the crest",
            "cube.sgy --inline 150 --crossline 250 --transform s -o panel.csv",
        )
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let volume = volume(job)?;
    let (transform, block, outline) =
        (ChosenTransform::new(job, &volume)?, chosen_trace(job, &volume)?, volume.outline());
    let survey = &outline.survey;
    let (location, trace) = block.traces().next().ok_or_else(|| {
        Error::new("there is no such trace")
            .remedy(format!("it has {} traces, with {survey}", outline.traces))
    })?;
    transform.check_window(job, None)?;
    let (times, cycles, mut conditioned) =
        (volume.window_steps(), transform.grid_cycles(), Conditioned::default());
    check_result_size("the panel", 3.0 * cycles.len() as f64 * times.count as f64)
        .map_err(|error| error.remedy("take fewer frequencies, or a shorter --time"))?;
    let mut magnitudes = Vec::new();
    conditioned.load(trace);
    transform.at(cycles.clone())?.magnitudes(&mut conditioned, volume.window(), |_, found| {
        magnitudes.extend(found.iter().map(|&value| f64::from(value)))
    });
    let (magnitudes, unit) =
        (Curve::numeric("magnitude", "", magnitudes), outline.frequency_unit());
    let frequencies = cycles
        .iter()
        .flat_map(|cycles| vec![(cycles * transform.rate_hz() * 1e6).round() / 1e6; times.count]);
    let columns = vec![
        Curve::numeric("z", &outline.unit, cycles.iter().flat_map(|_| times.values()).collect()),
        Curve::numeric("frequency", unit, frequencies.collect()),
        magnitudes.clone(),
    ];
    job.emit_table("panel", &Table::new(columns)?)?;
    job.report(&json!({"inline": location.bin[0], "crossline": location.bin[1]}))?;
    let label = match transform.transform {
        Transform::Wavelet { centre, .. } => {
            format!("scale ({unit} = {} / scale)", centre * transform.rate_hz())
        }
        _ => format!("frequency ({unit})"),
    };
    let panel = Section::new(
        Dimension::new(label, transform.grid),
        Dimension::new(outline.sample_label(), times),
        vec![Layer::new(magnitudes)],
    );
    let title = format!(
        "{}: {} at {}",
        volume.name(),
        job.text("transform")?.to_uppercase(),
        survey.name_of(location.bin)
    );
    job.emit_plot(Plot::new("panel", title, Figure::Section(panel)))
}

fn chosen_trace<'a>(job: &Job<'_>, volume: &VolumeInput<'a>) -> Result<TraceBlock<'a>> {
    let (outline, numbers) =
        (volume.outline(), ["inline", "crossline"].map(|name| job.optional_number(name)));
    let line = |axis: usize| {
        let lines = outline.survey.lines()[axis];
        numbers[axis].or((lines.count == 1).then_some(lines.first)).map(|number| number as i32)
    };
    match (job.optional_number("trace"), numbers, line(0).zip(line(1))) {
        (None, [None, None], _) => volume.traces_numbered(&[outline.traces / 2]),
        (Some(trace), [None, None], _) => volume.traces_numbered(&Vec::from_iter(
            Some(trace as usize - 1).filter(|&trace| trace < outline.traces),
        )),
        (None, _, Some(bin)) => volume.traces_at(&[bin.into()], 0..outline.samples.count),
        _ => Err(Error::usage("the trace is not clearly named")
            .remedy("give both --inline and --crossline, or --trace")),
    }
}

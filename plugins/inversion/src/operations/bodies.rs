//! `inversion.bodies`

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use serde::Serialize;
use sondeo_numerics::interpolate;
use sondeo_sdk::model::seismic::{Bin, Measure, Steps};
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{
    Job, Kind, Operation, Output, Parameter, ParameterKind, VolumeInput, table_of_records,
};

use super::velocity::{self, VelocityField};
use super::volumes;
use crate::connected::bodies;

const SAMPLES_A_READ: usize = 1 << 20;
/// More runs of samples than these would take gigabytes, and are noise.
const MOST_RUNS: usize = 5_000_000;
const MOST_REPORTED: usize = 20;

type Body = Vec<(Bin, Range<usize>)>;

pub(crate) fn declaration() -> Operation {
    let operation = Operation::new("bodies", "Connected bodies of samples in a range, with their area, time and depth")
        .described(
            "Samples join where they share a face, so a thin, steep bed breaks up. Bodies are numbered from the largest. Each is \
             placed at its crest. Depths are below the seismic's datum, by the velocities at the crest: seismic ones are often some percent too fast.",
        )
        .input(volumes::input("volume", "Classes, or any other volume in time"))
        .parameter(Parameter::new(ParameterKind::Range, "range", "", "The values that belong, with both ends").default("1..1"))
        .parameter(Parameter::new(ParameterKind::Integer, "min-bins", "", "Drop a body that covers fewer").default("4").within(1.0, 1e9));
    velocity::declared(operation)
        .output(Output::new(Kind::Table, "bodies", "A row for each"))
        .output(volumes::output("body.sgy: the number of each sample's body, or 0"))
        .figure("area", "", "Seen from above, in m²")
        .figure("top_time", "ms", "Of its first sample")
        .figure("base_time", "ms", "Of its last")
        .figure("thickness", "ms", "The most that one trace has of it")
        .figure("top_depth", "m", "At top_time")
        .figure("base_depth", "m", "At base_time")
        .figure("rock_volume", "", "Area times thickness, summed, in m³")
        .example("The gas", "class.sgy --velocities prestack/velocities.csv -o bodies")
}

#[derive(Serialize)]
struct Row {
    body: usize,
    samples: usize,
    bins: usize,
    area: f64,
    inline: i32,
    crossline: i32,
    x: f64,
    y: f64,
    top_time: f64,
    base_time: f64,
    thickness: f64,
    top_depth: f64,
    base_depth: f64,
    rock_volume: f64,
}

fn runs(job: &Job<'_>, volume: &VolumeInput<'_>) -> Result<BTreeMap<Bin, Vec<Range<usize>>>> {
    let (outline, ends, mut found, mut count) =
        (volume.outline(), job.numbers("range"), BTreeMap::new(), 0);
    let (belongs, stride) = (
        |value: &f32| (ends[0] as f32..=ends[1] as f32).contains(value),
        (SAMPLES_A_READ / outline.samples.count).max(1),
    );
    for first in (0..outline.traces).step_by(stride) {
        job.progress(first as f64 / outline.traces as f64, "finding samples")?;
        for (location, trace) in volume
            .traces_numbered(&(first..outline.traces.min(first + stride)).collect::<Vec<_>>())?
            .traces()
        {
            let all = trace[volume.window()].chunk_by(|a, b| belongs(a) == belongs(b)).scan(
                0,
                |end, run| {
                    *end += run.len();
                    Some(belongs(&run[0]).then_some(*end - run.len()..*end))
                },
            );
            let trace_runs: Vec<Range<usize>> = all.flatten().collect();
            count += trace_runs.len();
            found.extend((!trace_runs.is_empty()).then_some((location.bin, trace_runs)));
        }
        if count > MOST_RUNS {
            return Err(Error::new("the samples in the range lie in too many pieces")
                .remedy("narrow --range or --time"));
        }
    }
    Ok(found)
}

fn row(
    number: usize,
    body: &Body,
    volume: &VolumeInput<'_>,
    field: Option<&VelocityField<'_>>,
) -> Result<Row> {
    let (survey, times) = (&volume.outline().survey, volume.window_steps());
    let lengths: Vec<usize> = body
        .chunk_by(|a, b| a.0 == b.0)
        .map(|runs| runs.iter().map(|(_, run)| run.len()).sum())
        .collect();
    let (top, end) = body
        .iter()
        .fold((usize::MAX, 0), |(top, end), (_, run)| (top.min(run.start), end.max(run.end)));
    let highest: Vec<Bin> =
        body.iter().filter(|(_, run)| run.start == top).map(|(bin, _)| *bin).collect();
    let crest = highest[highest.len() / 2];
    // A line has no area.
    let moves =
        volume.outline().moves_m().filter(|_| survey.lines().iter().all(|lines| lines.count > 1));
    let (bin_area, [x, y]) = (
        moves.map_or(f64::NAN, |[a, b]| (a[0] * b[1] - a[1] * b[0]).abs()),
        survey.position(crest.map(f64::from)).unwrap_or([f64::NAN; 2]),
    );
    let edges = Steps::new(times.at(top) - times.step / 2.0, times.step, end - top + 1);
    let (edges_ms, depths_m) = (
        edges.values().collect::<Vec<_>>(),
        field
            .map(|field| field.at(crest, edges))
            .transpose()?
            .map(|found| found.depths_m)
            .unwrap_or_default(),
    );
    let depth_m = |time_ms: f64| interpolate(&edges_ms[..depths_m.len()], &depths_m, time_ms);
    let parts = if volume.outline().map_reference.is_in_degrees() { 1e5 } else { 1.0 };
    let rounded = |coordinate: f64| (coordinate * parts).round() / parts;
    Ok(Row {
        body: number,
        samples: lengths.iter().sum(),
        bins: lengths.len(),
        area: (bin_area * lengths.len() as f64).round(),
        inline: crest[0],
        crossline: crest[1],
        x: rounded(x),
        y: rounded(y),
        top_time: times.at(top),
        base_time: times.at(end - 1),
        thickness: times.step * lengths.iter().copied().max().unwrap_or(0) as f64,
        top_depth: depth_m(times.at(top)).round(),
        base_depth: depth_m(times.at(end - 1)).round(),
        rock_volume: (bin_area
            * body
                .iter()
                .map(|(_, run)| {
                    depth_m(edges.at(run.end - top)) - depth_m(edges.at(run.start - top))
                })
                .sum::<f64>())
        .round(),
    })
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let volume = job.volume("volume")?;
    volumes::require_time(&volume).and(volume.require_stack())?;
    let (field, times, least) = (
        VelocityField::read(job, volume.outline(), [0.0, volume.window_steps().last()])?,
        volume.window_steps(),
        job.number("min-bins")? as usize,
    );
    let mut found = bodies(&volume.outline().survey, &runs(job, &volume)?);
    found.retain(|body| body.chunk_by(|a, b| a.0 == b.0).count() >= least);
    found.sort_by_cached_key(|body| {
        std::cmp::Reverse(body.iter().map(|(_, run)| run.len()).sum::<usize>())
    });
    if found.is_empty() {
        return Err(Error::new(format!("no body of samples in the range covers {least} bins"))
            .remedy("check --range and --min-bins"));
    }
    let rows = (1..)
        .zip(&found)
        .map(|(number, body)| row(number, body, &volume, field.as_ref()))
        .collect::<Result<Vec<_>>>()?;
    job.emit_table("bodies", &table_of_records(&rows)?)?;
    job.report(&serde_json::json!({"count": rows.len()}))?;
    job.report_records("bodies", &rows[..rows.len().min(MOST_REPORTED)])?;
    let mut by_bin = HashMap::<Bin, Vec<(f32, &Range<usize>)>>::new();
    for (number, body) in found.iter().enumerate() {
        body.iter().for_each(|(bin, run)| {
            by_bin.entry(*bin).or_default().push((number as f32 + 1.0, run))
        });
    }
    let paint = |samples: &mut Vec<f32>, block: &sondeo_sdk::TraceBlock<'_>| {
        samples.clear();
        for (location, trace) in block.own_traces() {
            let first = samples.len();
            samples.extend(
                trace[volume.window()]
                    .iter()
                    .map(|value| if value.is_nan() { f32::NAN } else { 0.0 }),
            );
            by_bin
                .get(&location.bin)
                .into_iter()
                .flatten()
                .for_each(|(number, run)| samples[first..][(*run).clone()].fill(*number));
        }
        volumes::emit_alike(job, block, &Measure::new("body", ""), times, samples)
    };
    volume.stream(Vec::new, paint).map(drop)
}

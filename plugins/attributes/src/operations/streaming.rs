//! What the operations on whole traces share.

use serde_json::json;
use sondeo_sdk::model::Result;
use sondeo_sdk::model::seismic::{Measure, Steps, TracePlace};
use sondeo_sdk::{
    Input, Job, Kind, Operation, Output, Parameter, ParameterKind, TraceBlock, VolumeInput,
};

pub(super) fn volume_input() -> Input {
    Input::each_volume("volume", "SEG-Y: a line, a volume or gathers")
}

/// An operation from a volume to volumes.
pub(super) fn streaming(name: &str, summary: &str, input: Input) -> Operation {
    Operation::new(name, summary)
        .input(input)
        .output(Output::new(
            Kind::Volume,
            "volume",
            "SEG-Y with the input's headers; a folder for several attributes",
        ))
        .figure("traces", "", "Traces read")
        .figure("dead_traces", "", "Those with nothing but zeros or missing samples")
}

/// The volume, with a warning if lengths are to stand for times.
pub(super) fn volume<'a>(job: &'a Job<'_>) -> Result<VolumeInput<'a>> {
    let volume = job.volume("volume")?;
    let (unit, frequency) = (&volume.outline().unit, volume.outline().frequency_unit());
    if unit != "ms" {
        job.warn(format!("the samples are in {unit}, so every ms here stands for {unit}, and every Hz for {frequency}"));
    }
    Ok(volume)
}

/// A list of attributes, from a table whose rows start with their names.
pub(super) fn attribute_parameter<T>(table: &[(&str, T)]) -> Parameter {
    let names: Vec<&str> = table.iter().map(|(name, _)| *name).collect();
    Parameter::choice("attribute", &names, "What to compute; several take one pass").list()
}

/// The rows that the user named, each once.
pub(super) fn chosen<T: Copy>(
    job: &Job<'_>,
    table: &[(&'static str, T)],
) -> Vec<(&'static str, T)> {
    let names = job.texts("attribute");
    let firsts = names.iter().enumerate().filter(|(index, name)| !names[..*index].contains(name));
    firsts.filter_map(|(_, name)| table.iter().find(|row| row.0 == *name).copied()).collect()
}

/// A measure whose unit is as given in time, and its like in depth.
pub(super) fn measure(volume: &VolumeInput<'_>, name: &str, unit: &str) -> Measure {
    let frequency = volume.outline().frequency_unit();
    let thousand = frequency.strip_prefix("1/").unwrap_or("s");
    Measure::new(name, unit.replace("Hz", frequency).replace("/s", &format!("/{thousand}")))
}

pub(super) fn window_parameters(default_ms: &str) -> [Parameter; 2] {
    [
        Parameter::number("window", "ms", "From the window's first sample to its last")
            .default(default_ms)
            .within(0.0, 1e5),
        Parameter::new(
            ParameterKind::Integer,
            "samples",
            "",
            "The samples in the window, in place of --window",
        )
        .optional()
        .within(1.0, 1e5),
    ]
}

pub(super) fn window_samples(job: &Job<'_>, volume: &VolumeInput<'_>) -> Result<usize> {
    let samples = match job.optional_number("samples") {
        Some(samples) => samples,
        None => (job.number("window")? / volume.outline().samples.step).round() + 1.0,
    } as usize;
    job.report(&json!({"window_samples": samples})).map(|()| samples)
}

pub(super) fn edges_parameter() -> Parameter {
    Parameter::choice(
        "edges",
        &["pad", "wrap"],
        "Take a trace to have zeros beyond its ends, or to repeat",
    )
    .default("pad")
}

pub(super) fn is_dead(trace: &[f32]) -> bool {
    trace.iter().all(|value| *value == 0.0 || !value.is_finite())
}

/// Where a block's results go.
pub(super) struct Results<'a> {
    blocks: &'a mut [Vec<f32>],
    length: usize,
    trace: usize,
}

impl Results<'_> {
    /// Does `work` on each of the block's own traces in turn.
    pub(super) fn fill(
        &mut self,
        block: &TraceBlock<'_>,
        mut work: impl FnMut(TracePlace, &[f32], &mut Self),
    ) {
        for (number, (location, trace)) in block.own_traces().enumerate() {
            self.trace = number;
            work(location, trace, self);
        }
    }

    /// The output samples of the current trace, for the measure with this index.
    pub(super) fn of(&mut self, measure: usize) -> &mut [f32] {
        &mut self.blocks[measure][self.trace * self.length..][..self.length]
    }
}

/// Streams the volume to a file for each measure, with these samples.
pub(super) struct Pass<'a> {
    pub(super) job: &'a Job<'a>,
    pub(super) volume: &'a VolumeInput<'a>,
    pub(super) measures: Vec<Measure>,
    pub(super) times: Steps,
}

impl Pass<'_> {
    /// `start` makes each thread's state.
    pub(super) fn each_trace<S: Send>(
        &self,
        start: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, TracePlace, &[f32], &mut Results<'_>) + Sync,
    ) -> Result<()> {
        self.each_block(start, |state, block, results| {
            results.fill(block, |location, trace, results| work(state, location, trace, results))
        })
    }

    pub(super) fn each_block<S: Send>(
        &self,
        start: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, &TraceBlock<'_>, &mut Results<'_>) + Sync,
    ) -> Result<()> {
        let length = self.times.count;
        let start = || (start(), vec![Vec::new(); self.measures.len()], 0);
        let states = self.volume.stream(start, |(state, blocks, dead), block| {
            blocks
                .iter_mut()
                .for_each(|samples| samples.resize(block.own_traces().len() * length, 0.0));
            *dead += block.own_traces().filter(|(_, trace)| is_dead(trace)).count();
            work(state, block, &mut Results { blocks, length, trace: 0 });
            let mut results = self.measures.iter().zip(blocks.iter());
            results.try_for_each(|(measure, samples)| {
                self.job.emit_traces("volume", block, measure, self.times, samples)
            })
        })?;
        let dead: usize = states.iter().map(|(.., dead)| dead).sum();
        self.job.report(&json!({"traces": self.volume.outline().traces, "dead_traces": dead}))
    }
}

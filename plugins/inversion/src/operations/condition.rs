//! `inversion.condition`

use std::collections::BTreeMap;

use serde_json::json;
use sondeo_numerics::{Filter, interpolate, low_pass};
use sondeo_sdk::model::seismic::{Bin, Steps};
use sondeo_sdk::model::{Error, Result, check_result_size};
use sondeo_sdk::{Job, Operation, Parameter, ParameterKind};

use super::volumes::{self, SEISMIC};
use crate::alignment::{Lags, stack};
use crate::site::{recorded, to_f64};

/// A trace that correlates less with the stack may have turned over with offset, and is not moved.
const LEAST_CORRELATION: f64 = 0.5;

pub(crate) fn declaration() -> Operation {
    Operation::new("condition", "Clean up gathers: super gathers, band-pass, mute and trim statics")
        .described(
            "The steps that are asked for are done in that order. No trace is scaled, so the change of amplitude with offset \
             is kept. What is muted is missing, not zero. Super gathers smear dipping beds, and trim statics can misalign an \
             event whose polarity turns with offset.",
        )
        .input(volumes::input(SEISMIC, "Migrated, flattened gathers").gathers())
        .parameter(Parameter::new(ParameterKind::Integer, "reach", "", "Average each offset over the bins within so many lines: 1 for 3 by 3").default("0").within(0.0, 5.0))
        .parameter(Parameter::number("offset-class", "", "Offsets count as one if they differ by under half of this").default("1").above(0.0))
        .parameter(Parameter::number("band", "Hz", "The four corners of a zero-phase band-pass, as in 4,8,60,80").list().optional().within(0.0, 2000.0))
        .parameter(Parameter::new(ParameterKind::Text, "mute", "", "Drop what lies above a line of OFFSET:MS pairs, as in 500:0,3000:2000, with offsets in the file's unit").optional())
        .parameter(Parameter::number("trim", "ms", "Move each trace by at most this, to fit the stack").default("0").within(0.0, 50.0))
        .parameter(Parameter::number("window", "ms", "Over which each such shift is found").default("200").within(20.0, 10_000.0))
        .output(volumes::output("The gathers, a bin at a time"))
        .figure("mean_shift", "ms", "Of the sizes of the trim statics")
        .example("Less noise, and flatter events", "prestack/gathers.sgy --band 3,6,70,90 --trim 8 -o conditioned.sgy")
}

fn band(job: &Job<'_>, times: Steps) -> Result<Option<Filter>> {
    match *job.numbers("band") {
        [] => Ok(None),
        [a, b, c, d] if a <= b && b < c && c <= d && b < 500.0 / times.step => {
            Ok(Some(Filter::new(times.count, times.step, |hertz| if b > 0.0 { 1.0 - low_pass([a, b], hertz) } else { 1.0 } * low_pass([c, d], hertz))))
        }
        _ => Err(Error::usage("--band is not four rising frequencies that the samples can hold").remedy("write it like 4,8,60,80")),
    }
}

/// Rising offsets, and the time at each.
fn mute(job: &Job<'_>) -> Result<(Vec<f64>, Vec<f64>)> {
    let Ok(text) = job.text("mute") else { return Ok(Default::default()) };
    let number = |text: &str| text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    let pairs: Option<Vec<(f64, f64)>> = text
        .split(',')
        .map(|pair| {
            pair.split_once(':').and_then(|(offset, time)| number(offset).zip(number(time)))
        })
        .collect();
    let pairs = pairs.filter(|pairs| pairs.len() > 1 && pairs.is_sorted_by(|a, b| a.0 < b.0));
    Ok(pairs
        .ok_or_else(|| {
            Error::usage(format!("`{text}` is not a mute"))
                .remedy("give two pairs or more, with rising offsets, like 500:0,3000:2000")
        })?
        .into_iter()
        .unzip())
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let volume = volumes::gathers(job)?;
    let (outline, times) = (volume.outline(), volume.outline().samples);
    let (reach, class, trim_ms) =
        (job.number("reach")? as usize, job.number("offset-class")?, job.number("trim")?);
    let (filter, (offsets, mutes_ms), window) =
        (band(job, times)?, mute(job)?, (job.number("window")? / times.step) as usize);
    if reach == 0 && filter.is_none() && offsets.is_empty() && trim_ms == 0.0 {
        return Err(
            Error::usage("no step is asked for").remedy("give --reach, --band, --mute or --trim")
        );
    }
    check_result_size("the trial shifts", 2.0 * trim_ms / times.step * times.count as f64)
        .map_err(|error| error.remedy("lower --trim, and check the sample interval"))?;
    let shifts = volume.stream(
        || [0_u64; 2],
        |[sum_us, count], block| {
            let (gathers, mut samples) = (block.gathers(), Vec::new());
            let around = if reach > 0 {
                outline.survey.around(gathers.iter().map(|gather| gather[0].0.bin), reach)
            } else {
                Vec::new()
            };
            let (around, mut near) =
                (volume.traces_at(&around, 0..times.count)?, BTreeMap::<Bin, Vec<_>>::new());
            around.traces().for_each(|(location, trace)| {
                near.entry(location.bin)
                    .or_default()
                    .push((f64::from(location.offset), recorded(trace)))
            });
            for gather in gathers {
                let neighbours: Vec<_> = outline
                    .survey
                    .around([gather[0].0.bin], reach)
                    .iter()
                    .filter_map(|bin| near.get(bin))
                    .flatten()
                    .collect();
                let mut traces = Vec::new();
                for (location, input) in gather {
                    let offset = f64::from(location.offset);
                    let alike = neighbours
                        .iter()
                        .filter(|(other, _)| (other - offset).abs() < class / 2.0)
                        .map(|(_, trace)| trace);
                    let mut trace = if reach > 0 {
                        stack(alike, times.count)
                    } else {
                        recorded(input).into_owned()
                    };
                    if let Some(filter) = &filter {
                        trace = filter
                            .of_trace(&to_f64(&trace))
                            .into_iter()
                            .map(|value| value as f32)
                            .collect();
                    }
                    let mute_ms = interpolate(&offsets, &mutes_ms, offset.abs());
                    trace
                        .iter_mut()
                        .zip(times.values())
                        .take_while(|(_, time_ms)| *time_ms < mute_ms)
                        .for_each(|(value, _)| *value = f32::NAN);
                    traces.push(trace);
                }
                let pilot = stack(&traces, times.count);
                for trace in traces.iter_mut().filter(|_| trim_ms > 0.0) {
                    let lags =
                        Lags::of(trace, &pilot, window, trim_ms / times.step, LEAST_CORRELATION);
                    *sum_us += lags
                        .lags
                        .iter()
                        .map(|lag| (1e3 * times.step * lag.abs()) as u64)
                        .sum::<u64>();
                    (*trace, *count) = (lags.moved(trace), *count + lags.lags.len() as u64);
                }
                samples.extend(traces.concat());
            }
            volumes::emit_alike(job, block, &outline.measure, times, &samples)
        },
    )?;
    let [sum_us, count] =
        [0, 1].map(|part| shifts.iter().map(|thread_sums| thread_sums[part]).sum::<u64>() as f64);
    job.report(&json!({"traces": outline.traces, "mean_shift": sum_us / count.max(1.0) / 1e3}))
}

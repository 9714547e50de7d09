//! `inversion.stack`

use serde_json::json;
use sondeo_sdk::model::seismic::Measure;
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Job, Operation, Parameter, ParameterKind};

use super::angle_set::unlike_angles;
use super::volumes::{self, SEISMIC, STEEPEST_DEG};
use crate::alignment::stack;
use crate::site::recorded;

pub(crate) fn declaration() -> Operation {
    Operation::new("stack", "The stack of gathers, or one for each range of angles")
        .described("The mean of the samples that are live. A range takes in both its ends. mean_angle is what inversion.simultaneous needs for --angles.")
        .input(volumes::input(SEISMIC, "Gathers; by angle, if there are ranges").gathers())
        .parameter(Parameter::new(ParameterKind::Range, "angles", "deg", "A stack for each of these, as in 0..15,16..30,31..45").list().optional().within(0.0, STEEPEST_DEG))
        .output(volumes::output("The stack, or a folder of angles-0-15.sgy and so on"))
        .figure("mean_angle", "deg", "Of the samples that went into a stack")
        .figure("filled", "%", "Its samples that have a value")
        .example("Near, middle and far", "angles.sgy --angles 0..14,15..26,27..38 -o stacks")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let volume = volumes::gathers(job)?;
    let (outline, given) = (volume.outline(), job.numbers("angles").as_chunks::<2>().0);
    let whole =
        |&[low, high]: &[f64; 2]| low.max(0.0).ceil() as i32..=high.min(STEEPEST_DEG) as i32;
    let mut stacks: Vec<_> = given
        .iter()
        .map(whole)
        .map(|range| {
            (
                Measure::new(
                    format!("angles-{}-{}", range.start(), range.end()),
                    &outline.measure.unit,
                ),
                range,
            )
        })
        .collect();
    stacks.dedup();
    if given.is_empty() {
        stacks.push((outline.measure.clone(), i32::MIN..=i32::MAX));
    }
    // For each stack: the samples that went in, the sum of their angles, and those that came out with a value and in all.
    let tallies = volume.stream(
        || vec![[0_i64; 4]; stacks.len()],
        |tallies, block| {
            if !given.is_empty()
                && block
                    .own_traces()
                    .any(|(location, _)| !(0.0..=STEEPEST_DEG).contains(&location.offset.into()))
            {
                return Err(unlike_angles(&volume));
            }
            for ((measure, range), [taken, degrees, filled, all]) in stacks.iter().zip(tallies) {
                let mut samples = Vec::new();
                for gather in block.gathers() {
                    let members = gather
                        .iter()
                        .filter(|(location, _)| range.contains(&location.offset))
                        .map(|(location, trace)| {
                            let trace = recorded(trace)[volume.window()].to_vec();
                            let live = trace.iter().filter(|value| !value.is_nan()).count() as i64;
                            (*taken, *degrees) = (
                                *taken + live,
                                degrees.saturating_add(live * i64::from(location.offset)),
                            );
                            trace
                        });
                    samples.extend(stack(members, volume.window().len()));
                }
                (*filled, *all) = (
                    *filled + samples.iter().filter(|value| !value.is_nan()).count() as i64,
                    *all + samples.len() as i64,
                );
                volumes::emit(
                    job,
                    (&volume, block),
                    &[],
                    measure,
                    volume.window_steps(),
                    &samples,
                )?;
            }
            Ok(())
        },
    )?;
    let mut rows = Vec::new();
    for (stack_index, (measure, _)) in stacks.iter().enumerate() {
        let [taken, degrees, filled, all] = [0, 1, 2, 3].map(|part| {
            tallies
                .iter()
                .map(|thread_tallies| thread_tallies[stack_index][part] as f64)
                .sum::<f64>()
        });
        if taken == 0.0 {
            return Err(Error::new(format!("no live trace goes into {}", measure.name))
                .remedy("check --angles and --time"));
        }
        rows.push(json!({"stack": measure.name, "mean_angle": (!given.is_empty()).then_some(degrees / taken), "filled": 100.0 * filled / all}));
    }
    job.report_records("stacks", &rows)
}

//! `inversion.angles`

use std::collections::HashMap;

use serde_json::json;
use sondeo_sdk::model::seismic::Steps;
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Job, Operation, Parameter, ParameterKind};

use super::velocity::{self, VelocityField};
use super::volumes::{self, SEISMIC, STEEPEST_DEG};
use crate::rays::{Velocities, angle_deg};
use crate::site::recorded;

const METRES_A_FOOT: f64 = 0.3048;

pub(crate) fn declaration() -> Operation {
    let operation = Operation::new("angles", "Angle gathers from offset gathers")
        .described(
            "Each sample's angle is that of a ray to a flat layer: sin θ = x Vint / (Vrms² t), with t the time at that offset. \
             Those that fall in one class of angle are averaged, and a class that none falls in is missing, not zero.",
        )
        .input(volumes::input(SEISMIC, "Flattened gathers, with offsets in the offset field").gathers());
    velocity::declared(operation)
        .parameter(
            Parameter::new(
                ParameterKind::Range,
                "angles",
                "deg",
                "The middles of the first and the last class, in whole degrees",
            )
            .default("2..44")
            .within(0.0, STEEPEST_DEG),
        )
        .parameter(
            Parameter::new(ParameterKind::Integer, "step", "deg", "The width of a class")
                .default("3")
                .within(1.0, 30.0),
        )
        .parameter(
            Parameter::choice(
                "offset-unit",
                &["m", "ft"],
                "That of the offsets; without it, the one that the file states, or else m",
            )
            .optional(),
        )
        .output(volumes::output("Gathers with the angle in the offset field"))
        .figure("filled", "%", "Samples of the angle gathers that have a value")
        .example(
            "Fifteen angles",
            "conditioned.sgy --velocities prestack/velocities.csv -o angles.sgy",
        )
}

/// The class that each sample of one offset falls in.
fn classes_of(
    offset_m: f64,
    times: Steps,
    velocities: &Velocities,
    classes: Steps,
) -> Vec<Option<u8>> {
    let class = |(sample, time_ms): (usize, f64)| {
        let angle =
            angle_deg(offset_m, time_ms, velocities.rms[sample], velocities.interval[sample]);
        (time_ms > 0.0 && (-0.5..classes.count as f64 - 0.5).contains(&classes.place(angle)))
            .then(|| classes.nearest(angle) as u8)
    };
    times.values().enumerate().map(class).collect()
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let volume = volumes::gathers(job)?;
    let (outline, times, step) = (volume.outline(), volume.window_steps(), job.number("step")?);
    let field =
        VelocityField::read(job, outline, [times.first, times.last()])?.ok_or_else(|| {
            Error::usage("no velocities are given").remedy("give --velocities or --velocity-volume")
        })?;
    let classes = match *job.numbers("angles") {
        [first, last] if first.fract() == 0.0 && last.is_finite() => {
            Steps::new(first, step, ((last - first) / step) as usize + 1)
        }
        _ => {
            return Err(Error::usage("--angles needs both its ends, in whole degrees")
                .remedy("write it like 2..44"));
        }
    };
    let offset_unit = job.text("offset-unit").ok().or(outline.offset_unit.as_deref());
    let (angles, unit_m): (Vec<i32>, _) = (
        classes.values().map(|angle| angle as i32).collect(),
        if offset_unit == Some("ft") { METRES_A_FOOT } else { 1.0 },
    );
    let states = volume.stream(
        || (None, HashMap::new(), [0, 0], 0),
        |(velocities, known, [filled, all], furthest), block| {
            let mut samples = Vec::new();
            for gather in block.gathers() {
                if !field.is_uniform() || known.len() > 4 * outline.fold {
                    (*velocities, *known) = Default::default();
                }
                let velocities = match velocities {
                    Some(velocities) => velocities,
                    None => velocities.insert(field.at(gather[0].0.bin, times)?),
                };
                let mut sums = vec![[0.0_f32; 2]; classes.count * times.count];
                for (location, trace) in gather {
                    *furthest = location.offset.unsigned_abs().max(*furthest);
                    let sample_classes = known.entry(location.offset).or_insert_with(|| {
                        classes_of(unit_m * f64::from(location.offset), times, velocities, classes)
                    });
                    for (sample, (class, value)) in
                        sample_classes.iter().zip(&recorded(trace)[volume.window()]).enumerate()
                    {
                        if let Some(class) = class.filter(|_| !value.is_nan()) {
                            let [sum, count] = &mut sums[usize::from(class) * times.count + sample];
                            (*sum, *count) = (*sum + value, *count + 1.0);
                        }
                    }
                }
                samples.extend(sums.iter().map(|[sum, count]| sum / count));
            }
            (*filled, *all) = (
                *filled + samples.iter().filter(|value| !value.is_nan()).count(),
                *all + samples.len(),
            );
            volumes::emit(job, (&volume, block), &angles, &outline.measure, times, &samples)
        },
    )?;
    if states.iter().all(|state| f64::from(state.3) <= STEEPEST_DEG) {
        return Err(Error::new(format!(
            "no offset is over {STEEPEST_DEG}, so these seem to be angle gathers already"
        ))
        .remedy("use them as they are, or check --offset-byte"));
    }
    let [filled, all] =
        [0, 1].map(|part| states.iter().map(|state| state.2[part]).sum::<usize>() as f64);
    job.report(&json!({"angles": angles.len(), "filled": 100.0 * filled / all}))
}

//! `inversion.gradient`

use sondeo_numerics::LineSums;
use sondeo_sdk::model::Result;
use sondeo_sdk::model::seismic::Measure;
use sondeo_sdk::{Aligned, Job, Operation, Parameter};

use super::angle_set::{self, AngleSet};
use super::volumes::{self, SEISMIC};

/// Live angles that span less of sin² θ than this give no gradient: about 0° to 10°.
const LEAST_SPAN: f64 = 0.03;

pub(crate) fn declaration() -> Operation {
    Operation::new("gradient", "AVO intercept and gradient, from angle gathers or stacks")
        .described("The line A + B sin² θ that best fits each sample's live angles. Where those span under about 10°, there is none. Invert the projection as a stack, for extended elastic impedance.")
        .input(angle_set::input())
        .parameters(angle_set::parameters("30"))
        .parameter(Parameter::number("chi", "deg", "Also write the projection A cos χ + B sin χ").optional().within(-90.0, 90.0))
        .output(volumes::output("A folder of intercept.sgy and gradient.sgy"))
        .figure("angles", "", "How many were used")
        .example("The gas is negative in both", "angles.sgy -o avo")
}

/// The intercept and slope of y against x, over the pairs that have a y.
pub(super) fn line(pairs: impl Iterator<Item = (f64, f64)>) -> [f64; 2] {
    let (mut sums, mut ends) = (LineSums::default(), [f64::NAN; 2]);
    for (x, y) in pairs.filter(|(_, y)| !y.is_nan()) {
        sums.add(1.0, x, y);
        ends = [ends[0].min(x), ends[1].max(x)];
    }
    sums.line().filter(|_| ends[1] - ends[0] >= LEAST_SPAN).unwrap_or([f64::NAN; 2])
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let aligned = Aligned::new(job.volumes(SEISMIC)?, 0)?;
    let (set, times) = (AngleSet::of(job, &aligned, aligned.volumes().len())?, aligned.samples());
    let squares: Vec<f64> =
        set.degrees.iter().map(|angle| angle.to_radians().sin().powi(2)).collect();
    let projection = job
        .optional_number("chi")
        .map(|chi| ("projection", [chi.to_radians().cos(), chi.to_radians().sin()]));
    aligned.stream(
        || (),
        |(), block, stations| {
            let mut lines = Vec::new();
            for traces in stations.iter().map(|station| set.traces(station, times.count)) {
                lines.extend((0..times.count).map(|sample| {
                    line(squares.iter().zip(&traces).map(|(&x, trace)| (x, trace[sample].into())))
                }));
            }
            [("intercept", [1.0, 0.0]), ("gradient", [0.0, 1.0])]
                .into_iter()
                .chain(projection)
                .try_for_each(|(name, [cos, sin])| {
                    let samples: Vec<f32> =
                        lines.iter().map(|[a, b]| (a * cos + b * sin) as f32).collect();
                    volumes::emit(
                        job,
                        (&aligned.volumes()[0], block),
                        &[],
                        &Measure::new(name, ""),
                        times,
                        &samples,
                    )
                })
        },
    )?;
    job.report(&serde_json::json!({"angles": squares.len()}))
}

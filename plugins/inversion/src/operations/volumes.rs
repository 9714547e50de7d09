//! The volumes that the operations take and give.

use sondeo_sdk::model::seismic::{Measure, Steps};
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Input, Job, Kind, Output, TraceBlock, VolumeInput};

pub(super) const SEISMIC: &str = "seismic";
/// The product that `start-model` makes and the inversions take.
pub(super) const LOW_FREQUENCY_MODEL: &str = "low-frequency-model";
const OUTPUT: &str = "volume";
pub(super) const IMPEDANCE_UNIT: &str = "m/s.g/cm3";
/// The name and unit of each, as models hold them.
pub(super) const PROPERTIES: [(&str, &str); 3] =
    [("zp", IMPEDANCE_UNIT), ("zs", IMPEDANCE_UNIT), ("rho", "g/cm3")];
/// Those of rock lie within these, in those units.
pub(super) const PLAUSIBLE: [[f64; 2]; 3] = [[1000.0, 30_000.0], [100.0, 20_000.0], [0.9, 3.6]];
/// A median Zp above this, in a file that names no unit, may be in (ft/s)(g/cm³).
pub(super) const SURELY_METRIC_ZP: f64 = 13_000.0;
pub(super) const STEEPEST_DEG: f64 = 70.0;
/// Bins are sampled in the first number, and in the second if those are all dead.
pub(super) const SAMPLED_BINS: [usize; 2] = [64, 2000];

pub(super) fn input(name: &str, help: &str) -> Input {
    Input::new(Kind::Volume, name, help)
}

pub(super) fn output(help: &str) -> Output {
    Output::new(Kind::Volume, OUTPUT, help)
}

/// An output of Zp, Zs and density, each with the log that sections draw over it.
pub(super) fn properties_output(help: &str) -> Output {
    output(help)
        .matching_log("zp", "p-impedance")
        .matching_log("zs", "s-impedance")
        .matching_log("rho", "density")
}

pub(super) fn require_time(volume: &VolumeInput<'_>) -> Result<()> {
    match volume.outline().unit.as_str() {
        "ms" => Ok(()),
        unit => Err(Error::new(format!("{} is in {unit}, not in time", volume.name()))
            .remedy("if that is wrong, add --domain time")),
    }
}

/// The one input of gathers in time.
pub(super) fn gathers<'a>(job: &'a Job<'_>) -> Result<VolumeInput<'a>> {
    let volume = job.volume(SEISMIC)?;
    require_time(&volume)?;
    match volume.outline().fold {
        1 => Err(Error::new(format!(
            "{} has one trace in each bin, and so no gathers",
            volume.name()
        ))
        .remedy("check --offset-byte, --inline-byte and --crossline-byte")),
        _ => Ok(volume),
    }
}

/// Takes the volume of a property from among those of a folder: by its file's name, or else by what it says it holds.
pub(super) fn take_named<'a>(
    volumes: &mut Vec<VolumeInput<'a>>,
    name: &str,
) -> Result<VolumeInput<'a>> {
    let is_called = |volume: &VolumeInput<'_>| {
        volume.name().rsplit_once('.').is_some_and(|(stem, _)| stem.eq_ignore_ascii_case(name))
    };
    let matching = |is_it: &dyn Fn(&VolumeInput<'_>) -> bool| {
        (0..volumes.len()).filter(|&index| is_it(&volumes[index])).collect::<Vec<_>>()
    };
    let indices = Some(matching(&is_called))
        .filter(|indices| !indices.is_empty())
        .unwrap_or_else(|| matching(&|volume| volume.outline().measure.name == name));
    if indices.len() > 1 {
        return Err(Error::usage(format!("{} of the volumes are {name}", indices.len()))
            .remedy("give those of just one model"));
    }
    let index = indices.first().copied();
    let missing = || {
        Error::new(format!("the model has no {name}.sgy")).remedy("give a folder with zp.sgy, zs.sgy and rho.sgy, as inversion.start-model writes from wells with a shear log")
    };
    let volume = volumes.remove(index.ok_or_else(missing)?);
    volume.require_stack().map(|()| volume)
}

/// Hands over a trace for each of a block's bins, or one for each angle where there are any.
pub(super) fn emit(
    job: &Job<'_>,
    (source, block): (&VolumeInput<'_>, &TraceBlock<'_>),
    angles_deg: &[i32],
    measure: &Measure,
    times: Steps,
    samples: &[f32],
) -> Result<()> {
    match angles_deg {
        [] if source.outline().fold == 1 => job.emit_traces(OUTPUT, block, measure, times, samples),
        [] => job.emit_gathers(OUTPUT, (block, &[0]), measure, times, samples),
        _ => job.emit_gathers(OUTPUT, (block, angles_deg), measure, times, samples),
    }
}

/// Hands over a result for each of a block's own traces.
pub(super) fn emit_alike(
    job: &Job<'_>,
    block: &TraceBlock<'_>,
    measure: &Measure,
    times: Steps,
    samples: &[f32],
) -> Result<()> {
    job.emit_traces(OUTPUT, block, measure, times, samples)
}

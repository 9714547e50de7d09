//! The seismic velocities that a user gives: one function, or a volume.

use sondeo_sdk::model::seismic::{Bin, Outline, Steps};
use sondeo_sdk::model::{Conversion, Curve, Error, Result, check_result_size};
use sondeo_sdk::{Input, Job, Kind, Operation, Parameter, TableInput, VolumeInput};

use super::volumes;
use crate::rays::Velocities;

const PLAUSIBLE_M_S: std::ops::RangeInclusive<f64> = 300.0..=8000.0;
/// Velocities may stop so far short of what is needed, and may always start so late.
const SHORT_MS: f64 = 100.0;
const SHALLOW_MS: f64 = 500.0;

pub(super) fn declared(operation: Operation) -> Operation {
    operation
        .input(
            Input::new(
                Kind::Table,
                "velocities",
                "A table of two-way time and velocity, for every bin",
            )
            .optional(),
        )
        .input(
            volumes::input("velocity-volume", "Or a volume of them, in time, on any grid")
                .optional(),
        )
        .parameter(
            Parameter::choice(
                "velocity-kind",
                &["rms", "interval"],
                "What those velocities are: rms, unless they are named like VINT or vp",
            )
            .optional(),
        )
        .parameter(
            Parameter::choice(
                "velocity-unit",
                &["m/s", "ft/s"],
                "The unit of the velocity volume; without it, the one that Sondeo wrote in the file, or else m/s",
            )
            .optional(),
        )
        .parameter(
            Parameter::number(
                "velocity-window",
                "ms",
                "Interval velocities are averaged over this",
            )
            .default("200")
            .within(8.0, 2000.0),
        )
}

pub(super) struct VelocityField<'a> {
    source: Source<'a>,
    are_rms: bool,
    window_ms: f64,
    seismic: &'a Outline,
}

enum Source<'a> {
    /// The table's name, its two-way times in ms, and its velocities in m/s.
    Function(&'a str, [Vec<f64>; 2]),
    /// With what turns its samples into m/s.
    Volume(Box<VolumeInput<'a>>, Conversion),
}

/// The name of the velocities, their two-way times, and their values.
fn function(table: &TableInput<'_>) -> Result<(String, [Vec<f64>; 2])> {
    let in_unit = |unit: &str, what: &str| {
        let found: Vec<Curve> = table
            .columns()
            .iter()
            .filter(|column| !column.unit.is_empty())
            .filter_map(|column| column.converted_to(unit))
            .collect();
        let cause = format!("{} has {} columns with a unit of {what}", table.name(), found.len());
        <[Curve; 1]>::try_from(found).map_err(|_| Error::new(cause).remedy("keep one of time and one of velocity, and name their units, as in --unit TWT=ms,VRMS=m/s"))
    };
    let ([time], [speed]) = (in_unit("ms", "time")?, in_unit("m/s", "velocity")?);
    let ways = if ["owt", "one"].iter().any(|start| time.name.to_lowercase().starts_with(start)) {
        2.0
    } else {
        1.0
    };
    let (times, speeds) = crate::calibration::paired(
        time.numbers().unwrap_or_default(),
        speed.numbers().unwrap_or_default(),
    );
    match times.is_sorted_by(|a, b| a < b) {
        true => Ok((speed.name, [times.iter().map(|time| ways * time).collect(), speeds])),
        false => Err(Error::new(format!("the times of {} do not rise", table.name()))
            .remedy("give one function; several go in a --velocity-volume")),
    }
}

/// SEG-Y has no standard place for the unit of its samples, so a file in feet leaves that in doubt.
fn conversion_to_m_s(job: &Job<'_>, volume: &VolumeInput<'_>) -> Result<Conversion> {
    let outline = volume.outline();
    let stated = job.text("velocity-unit").unwrap_or(&outline.measure.unit);
    if let Some(conversion) = Conversion::between(stated, "m/s") {
        return Ok(conversion);
    }
    if [&outline.offset_unit, &outline.map_reference.unit]
        .iter()
        .any(|unit| unit.as_deref() == Some("ft"))
    {
        job.warn(format!(
            "{} gives its lengths in feet, but its velocities are taken in m/s; say which with --velocity-unit ft/s or --velocity-unit m/s",
            volume.name()
        ));
    }
    Conversion::between("m/s", "m/s").ok_or_else(|| Error::new("m/s is not a known unit"))
}

impl<'a> VelocityField<'a> {
    /// `None` where the user gave none. It warns if they stop well short of the times that are needed.
    pub(super) fn read(
        job: &'a Job<'_>,
        seismic: &'a Outline,
        needed_ms: [f64; 2],
    ) -> Result<Option<Self>> {
        let (label, known_ms, source) =
            match (job.table("velocities"), job.volume("velocity-volume")) {
                (Ok(_), Ok(_)) => {
                    return Err(Error::usage("both --velocities and --velocity-volume are given")
                        .remedy("give just one"));
                }
                (Ok(table), _) => {
                    let (label, known) = function(&table)?;
                    (
                        label,
                        [known[0].first(), known[0].last()]
                            .map(|end| end.copied().unwrap_or(f64::NAN)),
                        Source::Function(table.name(), known),
                    )
                }
                (_, Ok(volume)) => {
                    volumes::require_time(&volume).and(volume.require_stack())?;
                    let to_m_s = conversion_to_m_s(job, &volume)?;
                    let Outline { measure, samples, .. } = volume.outline();
                    (
                        measure.mnemonic(volume.name()),
                        [samples.first, samples.last()],
                        Source::Volume(volume.into(), to_m_s),
                    )
                }
                _ => return Ok(None),
            };
        let words: Vec<String> =
            label.split(|c: char| !c.is_alphabetic()).map(str::to_lowercase).collect();
        let says = |names: &[&str]| words.iter().any(|word| names.contains(&word.as_str()));
        let are_rms = match job.text("velocity-kind") {
            Ok(kind) => kind == "rms",
            Err(_) if says(&["vavg", "vave", "avg", "average"]) => {
                return Err(Error::new(format!("{label} seems to be an average velocity"))
                    .remedy("give RMS or interval ones, or say by --velocity-kind that it is"));
            }
            Err(_) => !says(&["vint", "int", "interval", "vp"]),
        };
        job.report(
            &serde_json::json!({"velocity_kind": if are_rms { "rms" } else { "interval" }}),
        )?;
        let top_ms = if are_rms { needed_ms[0] } else { 0.0 };
        if known_ms[0] > (top_ms + SHORT_MS).max(SHALLOW_MS)
            || known_ms[1] < needed_ms[1] - SHORT_MS
        {
            job.warn(format!("the velocities span {:.0} to {:.0} ms, and are held level beyond, though {top_ms:.0} to {:.0} ms are needed", known_ms[0], known_ms[1], needed_ms[1]));
        }
        Ok(Some(Self { source, are_rms, window_ms: job.number("velocity-window")?, seismic }))
    }

    pub(super) fn is_uniform(&self) -> bool {
        matches!(self.source, Source::Function(..))
    }

    /// The velocities at these times in a bin of the seismic. It fails where they are missing or outside
    /// 300 to 8,000 m/s, or where Dix's equation gives no interval velocity.
    pub(super) fn at(&self, bin: Bin, times_ms: Steps) -> Result<Velocities> {
        let (name, [known_ms, speeds]) = match &self.source {
            Source::Function(name, known) => (*name, known.clone()),
            Source::Volume(volume, to_m_s) => {
                let [known_ms, speeds] = self.nearest(volume, bin)?;
                (
                    volume.name(),
                    [known_ms, speeds.into_iter().map(|speed| to_m_s.apply(speed)).collect()],
                )
            }
        };
        let bin_name = || self.seismic.survey.name_of(bin);
        if speeds.is_empty() || !speeds.iter().all(|speed| PLAUSIBLE_M_S.contains(speed)) {
            return Err(Error::new(format!(
                "{name} has no velocities from 300 to 8,000 m/s, or others too, at {}",
                bin_name()
            ))
            .remedy("check that they cover the seismic; if they are a volume in ft/s, add --velocity-unit ft/s"));
        }
        check_result_size(
            "the velocities from time zero",
            (times_ms.last() + self.window_ms) / times_ms.step,
        )
        .map_err(|error| error.remedy("check the seismic's sample interval and first time"))?;
        let found = Velocities::new([&known_ms, &speeds], self.are_rms, times_ms, self.window_ms);
        match times_ms.values().zip(found.interval.iter().zip(&found.depths_m).map(|(speed, depth)| speed + depth)).find(|(time_ms, speed)| *time_ms > 0.0 && speed.is_nan()) {
            Some((time_ms, _)) => Err(Error::new(format!("the RMS velocities of {name} fall faster than any layer allows, at {time_ms} ms and {}", bin_name())).remedy("smooth them, or check --velocity-kind")),
            None => Ok(found),
        }
    }

    /// By coordinates where both have them. Nothing if the volume's nearest line is over a step away.
    fn nearest(&self, volume: &VolumeInput<'_>, bin: Bin) -> Result<[Vec<f64>; 2]> {
        let (Outline { survey, samples, .. }, seismic_numbers) =
            (volume.outline(), bin.map(f64::from));
        let (numbers, lines) = (
            self.seismic
                .survey
                .position(seismic_numbers)
                .and_then(|position| {
                    let factor =
                        volume.outline().map_factor(&self.seismic.map_reference, &[position]);
                    survey.numbers_at(position.map(|value| value * factor))
                })
                .unwrap_or(seismic_numbers),
            survey.lines(),
        );
        let indices = [0, 1].map(|axis| lines[axis].nearest(numbers[axis]));
        let is_near = (0..2).all(|axis| {
            lines[axis].count == 1
                || (lines[axis].place(numbers[axis]) - indices[axis] as f64).abs() <= 1.0
        });
        let block = volume.traces_at(&[survey.bin(indices)], 0..samples.count)?;
        let known = block
            .traces()
            .filter(|_| is_near)
            .flat_map(|(_, trace)| samples.values().zip(trace))
            .filter(|(_, speed)| speed.is_normal());
        Ok(<[Vec<f64>; 2]>::from(
            known.map(|(time_ms, &speed)| (time_ms, f64::from(speed))).unzip(),
        ))
    }
}

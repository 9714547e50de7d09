//! The traces of a bin by angle, from several stacks or from one file of gathers.

use std::borrow::Cow;

use serde_json::json;
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Aligned, Input, Job, Parameter, Station, VolumeInput};

use super::volumes::{self, SAMPLED_BINS, SEISMIC, STEEPEST_DEG};
use crate::alignment::stack;
use crate::site::recorded;

pub(super) fn input() -> Input {
    volumes::input(SEISMIC, "Angle stacks, or one file of angle gathers").several().gathers()
}

pub(super) fn parameters(most_deg: &str) -> [Parameter; 2] {
    [
        Parameter::number(
            "angles",
            "deg",
            "The mean angle of each stack. Gathers have theirs in the offset field",
        )
        .list()
        .optional()
        .within(0.0, STEEPEST_DEG),
        Parameter::number("max-angle", "deg", "Leave out any steeper one")
            .default(most_deg)
            .within(0.0, STEEPEST_DEG),
    ]
}

pub(super) fn unlike_angles(volume: &VolumeInput<'_>) -> Error {
    Error::new(format!(
        "the gathers of {} are not numbered by angles up to {STEEPEST_DEG}°",
        volume.name()
    ))
    .remedy("convert offsets with inversion.angles, or check --offset-byte")
}

/// Refuses angles that the stacks' own ranges or names contradict, as a folder's order of far, mid and near would.
fn check_order(stacks: &[(&VolumeInput<'_>, f64)]) -> Result<()> {
    let rank = |volume: &VolumeInput<'_>| {
        let name = volume.name().to_lowercase();
        ["near", "mid", "far"].iter().position(|word| {
            name.split(|c: char| !c.is_alphabetic())
                .any(|token| token.starts_with(word) && token.len() <= word.len() + 3)
        })
    };
    let is_out_of_range = |volume: &VolumeInput<'_>, angle: f64| {
        let ends = volume
            .outline()
            .measure
            .name
            .strip_prefix("angles-")
            .and_then(|ends| ends.split_once('-'));
        ends.and_then(|(low, high)| Some(low.parse().ok()?..=high.parse().ok()?))
            .is_some_and(|range: std::ops::RangeInclusive<f64>| !range.contains(&angle))
    };
    let is_wrong = |&(volume, angle): &(&VolumeInput<'_>, f64)| {
        is_out_of_range(volume, angle)
            || stacks.iter().any(|&(other, other_angle)| {
                rank(volume).zip(rank(other)).is_some_and(|(stack_rank, other_rank)| {
                    stack_rank < other_rank && angle > other_angle
                })
            })
    };
    let pairs = || {
        stacks
            .iter()
            .map(|(volume, angle)| format!("{} at {angle}°", volume.name()))
            .collect::<Vec<_>>()
            .join(", ")
    };
    match stacks.iter().any(is_wrong) {
        true => Err(Error::usage(format!("the angles do not suit the stacks: {}", pairs()))
            .remedy("name the files one by one, in the order of --angles")),
        false => Ok(()),
    }
}

/// Where the trace at each angle is found.
pub(super) struct AngleSet {
    pub(super) degrees: Vec<f64>,
    /// For each angle, the index of its volume and, in gathers, its number in the offset field.
    members: Vec<(usize, Option<i32>)>,
    /// How many volumes they take up.
    pub(super) volumes: usize,
}

impl AngleSet {
    pub(super) fn stack() -> Self {
        Self { degrees: vec![0.0], members: vec![(0, None)], volumes: 1 }
    }

    /// Of so many volumes from the first, as `--angles` and `--max-angle` have them.
    pub(super) fn of(job: &Job<'_>, aligned: &Aligned<'_>, volumes: usize) -> Result<Self> {
        let (first, given) = (&aligned.volumes()[0], job.numbers("angles"));
        let (members, what): (Vec<_>, _) = if volumes == 1 && first.outline().fold > 1 {
            let count = (SAMPLED_BINS[1] * 10 / first.outline().fold).max(SAMPLED_BINS[0]);
            let mut offsets: Vec<i32> = first
                .traces_at(&first.outline().survey.scattered(count), 0..0)?
                .traces()
                .map(|(location, _)| location.offset)
                .collect();
            offsets.sort_unstable();
            offsets.dedup();
            (offsets.into_iter().map(|offset| (0, Some(offset))).collect(), "traces in a gather")
        } else {
            aligned.volumes()[..volumes].iter().try_for_each(|volume| volume.require_stack())?;
            ((0..volumes).map(|volume| (volume, None)).collect(), "stacks")
        };
        let degrees: Vec<f64> = match members
            .iter()
            .map(|(_, offset)| offset.map(f64::from))
            .collect::<Option<Vec<f64>>>()
        {
            Some(from_headers)
                if given.is_empty()
                    && from_headers.iter().all(|angle| (0.0..=STEEPEST_DEG).contains(angle)) =>
            {
                from_headers
            }
            Some(_) if given.is_empty() => return Err(unlike_angles(first)),
            _ if given.len() == members.len() => given.to_vec(),
            _ => {
                return Err(Error::usage(format!(
                    "there are {} {what}, and {} angles",
                    members.len(),
                    given.len()
                ))
                .remedy("give the mean angle of each in their order, as in --angles 15,30,45"));
            }
        };
        if members.iter().all(|(_, offset)| offset.is_none()) {
            let stacks: Vec<_> = aligned.volumes().iter().zip(degrees.iter().copied()).collect();
            check_order(&stacks)?;
            job.report_records(
                "stacks",
                &stacks
                    .iter()
                    .map(|(volume, angle)| json!({"stack": volume.name(), "angle": angle}))
                    .collect::<Vec<_>>(),
            )?;
        }
        let most = job.number("max-angle")?;
        if !given.is_empty() && given.iter().any(|&angle| angle > most) {
            job.warn(format!("angles over {most}° are left out; --max-angle sets that"));
        }
        let (degrees, members): (Vec<f64>, _) =
            degrees.into_iter().zip(members).filter(|(angle, _)| *angle <= most).unzip();
        if degrees.iter().all(|angle| *angle == degrees[0]) {
            return Err(Error::usage(format!("it takes two different angles up to {most}°"))
                .remedy("check --angles and --max-angle"));
        }
        Ok(Self { degrees, members, volumes })
    }

    /// The index of the volume that holds an angle, where that is a stack.
    pub(super) fn stack_of(&self, angle: usize) -> Option<usize> {
        let (volume, offset) = self.members[angle];
        offset.is_none().then_some(volume)
    }

    /// In gathers, each one's number in the offset field; otherwise none.
    pub(super) fn offsets(&self) -> Vec<i32> {
        self.members.iter().filter_map(|(_, offset)| *offset).collect()
    }

    /// The trace at each angle, with NaN for whatever is missing or muted. Several of one angle are stacked.
    pub(super) fn traces<'a>(&self, station: &Station<'a>, length: usize) -> Vec<Cow<'a, [f32]>> {
        let of = |&(volume, offset): &(usize, Option<i32>)| {
            let mut matching = station
                .gather(volume)
                .filter(|(location, _)| offset.is_none_or(|offset| offset == location.offset))
                .map(|(_, trace)| recorded(trace));
            match (matching.next(), matching.next()) {
                (Some(only), None) => only,
                (first, second) => {
                    stack(first.into_iter().chain(second).chain(matching), length).into()
                }
            }
        };
        self.members.iter().map(of).collect()
    }
}

//! The recorded trace along a well.

use std::collections::BTreeMap;

use sondeo_numerics::interpolate;
use sondeo_sdk::model::seismic::{Bin, Steps};
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Input, Job, Kind, Parameter, ParameterKind, VolumeInput};

use super::logs::TimedWell;
use crate::alignment::LiveSamples;

pub(super) const STEEPEST_DEG: f64 = 70.0;
/// Fewer samples than these correlate with anything.
const LEAST_SAMPLES: usize = 16;
/// A well further than this from a 2D line gets a warning.
const NEAR_A_LINE_M: f64 = 200.0;

pub(super) fn input() -> Input {
    Input::new(
        Kind::Volume,
        "seismic",
        "A stack, angle gathers, or the one trace or gather at the well",
    )
}

pub(super) fn parameters() -> [Parameter; 3] {
    let number = |name, help| Parameter::new(ParameterKind::Integer, name, "", help);
    [
        number("inline", "The well's inline, in place of its coordinates").optional(),
        number("crossline", "Likewise its crossline or CDP").optional(),
        number("reach", "Average the traces within so many lines of the bore")
            .default("0")
            .within(0.0, 10.0),
    ]
}

pub(super) fn angles_parameter(help: &str) -> Parameter {
    Parameter::new(ParameterKind::Range, "angles", "deg", help).optional().within(0.0, STEEPEST_DEG)
}

pub(super) fn in_time<'a>(job: &'a Job<'_>, slot: &str) -> Result<VolumeInput<'a>> {
    let volume = job.volume(slot)?;
    match volume.outline().unit.as_str() {
        "ms" => Ok(volume),
        unit => Err(Error::new(format!("{} is in {unit}, not in time", volume.name()))
            .remedy("if that is wrong, add --domain time")),
    }
}

/// Whether a trace of a gather lies in a range of angles. A stack has only the one.
pub(super) fn is_within(volume: &VolumeInput<'_>, offset: i32, range: Option<[f64; 2]>) -> bool {
    volume.outline().fold == 1
        || range.is_none_or(|[low, high]| (low..=high).contains(&offset.into()))
}

/// The mean of some traces, sample by sample along a bore.
pub(super) struct CompositeTrace {
    pub(super) times_ms: Steps,
    /// The mean amplitude at each time; NaN where no trace is live.
    pub(super) values: Vec<f64>,
    /// The angles of incidence that the mean stands for.
    pub(super) angles_deg: Vec<f64>,
    /// The bore's bin at the middle of the log.
    pub(super) bin: Bin,
    /// The bore's bin at each sample; `None` off the survey.
    pub(super) bins: Vec<Option<Bin>>,
}

impl CompositeTrace {
    pub(super) fn along(
        job: &Job<'_>,
        volume: &VolumeInput<'_>,
        timed: &TimedWell<'_>,
        range: Option<[f64; 2]>,
    ) -> Result<Self> {
        let (outline, bins) = (volume.outline(), bins(job, volume, timed)?);
        let reach = job.number("reach")? as usize;
        let block = volume.traces_at(
            &outline.survey.around(bins.iter().flatten().copied(), reach),
            0..outline.samples.count,
        )?;
        let mut live = BTreeMap::<Bin, Vec<&[f32]>>::new();
        let mut angles_deg = Vec::new();
        for (location, trace) in block.traces().filter(|(location, trace)| {
            is_within(volume, location.offset, range) && trace.iter().any(|value| value.is_normal())
        }) {
            live.entry(location.bin).or_default().push(trace);
            angles_deg.extend(
                (!angles_deg.contains(&f64::from(location.offset)))
                    .then_some(f64::from(location.offset)),
            );
        }
        if live.is_empty() {
            return Err(Error::new(format!(
                "{} has no live trace at {}",
                volume.name(),
                timed.well.name()
            ))
            .remedy("check --angles, or widen --reach"));
        }
        if outline.fold == 1 {
            angles_deg = range.map_or(vec![0.0], |[low, high]| {
                Steps::spanning(low.max(0.0), high.min(STEEPEST_DEG), 1.0).values().collect()
            });
        } else if angles_deg.iter().any(|angle_deg| !(0.0..=STEEPEST_DEG).contains(angle_deg)) {
            return Err(Error::new(format!(
                "the gathers of {} are not numbered by angles up to {STEEPEST_DEG}°",
                volume.name()
            ))
            .remedy("stack them, or check --offset-byte and --angles"));
        }
        let mean = |(sample, bin): (usize, &Option<Bin>)| {
            let near = outline.survey.around(*bin, reach);
            let values: Vec<f64> = near
                .iter()
                .filter_map(|bin| live.get(bin))
                .flatten()
                .map(|trace| f64::from(trace[sample]))
                .filter(|value| value.is_finite())
                .collect();
            sondeo_numerics::mean(&values)
        };
        let [top_ms, base_ms] = timed.span_ms();
        let bin = bins[outline.samples.nearest(top_ms.midpoint(base_ms))]
            .or(live.keys().next().copied())
            .unwrap_or_default();
        Ok(Self {
            times_ms: outline.samples,
            values: bins.iter().enumerate().map(mean).collect(),
            angles_deg,
            bin,
            bins,
        })
    }

    /// The live samples within the user's window or else, with no window, within the log. It fails
    /// where there are fewer than [`LEAST_SAMPLES`], or all are equal.
    pub(super) fn recorded(
        &self,
        volume: &VolumeInput<'_>,
        timed: &TimedWell<'_>,
        slack_ms: f64,
    ) -> Result<LiveSamples> {
        let ([top_ms, base_ms], window) = (timed.span_ms(), volume.window());
        let slack_ms = if window.len() < self.times_ms.count { slack_ms } else { 0.0 };
        let samples = self
            .times_ms
            .within(top_ms - slack_ms, base_ms + slack_ms)
            .filter(|sample| window.contains(sample) && !self.values[*sample].is_nan());
        let (times_ms, values): (Vec<f64>, Vec<f64>) =
            samples.map(|sample| (self.times_ms.at(sample), self.values[sample])).unzip();
        if values.len() < LEAST_SAMPLES || values.iter().all(|value| *value == values[0]) {
            let cause = format!(
                "{} lies from {top_ms:.0} to {base_ms:.0} ms, where the window has under {LEAST_SAMPLES} live samples",
                timed.well.name()
            );
            return Err(Error::new(cause).remedy(format!(
                "check --time and the well's times: the samples are {} ms",
                self.times_ms
            )));
        }
        Ok(LiveSamples { times_ms, values })
    }
}

/// The bin that the bore is in at each sample's time.
fn bins(
    job: &Job<'_>,
    volume: &VolumeInput<'_>,
    timed: &TimedWell<'_>,
) -> Result<Vec<Option<Bin>>> {
    let (survey, samples, name) =
        (&volume.outline().survey, volume.outline().samples, timed.well.name());
    let (lines, given) =
        (survey.lines(), ["inline", "crossline"].map(|name| job.optional_number(name)));
    let only = |axis: usize| (lines[axis].count == 1).then_some(lines[axis].first);
    if let [Some(inline), Some(crossline)] = [0, 1].map(|axis| given[axis].or(only(axis))) {
        return Ok(vec![Some(survey.bin_called(&format!("{inline}:{crossline}"))?); samples.count]);
    }
    let by_numbers = format!("give --inline and --crossline, of {survey}");
    if given != [None; 2] {
        return Err(Error::usage("one line number does not place the well").remedy(by_numbers));
    }
    let bore = timed.well.positions().ok_or_else(|| {
        Error::new(format!("{name} has no coordinates"))
            .remedy(format!("give --heads FILE, or {by_numbers}"))
    })?;
    let bore = bore.map(|curve| {
        timed
            .column
            .rows
            .iter()
            .map(|&row| curve.numbers().map_or(f64::NAN, |values| values[row]))
            .collect::<Vec<f64>>()
    });
    let mut furthest = 0.0_f64;
    let mut bin = |time_ms: f64| {
        let position = bore
            .each_ref()
            .map(|coordinates| interpolate(&timed.timing.times_ms, coordinates, time_ms));
        let bin = survey.nearest_along(survey.numbers_at(position)?)?;
        let centre = survey.position(bin.map(f64::from))?;
        furthest = furthest.max(volume.outline().distance_m(centre, position));
        Some(bin)
    };
    let bins: Vec<Option<Bin>> = samples.values().map(&mut bin).collect();
    if bins.iter().all(Option::is_none) {
        return Err(Error::new(format!(
            "{name} lies off the survey, or the survey has no grid of coordinates"
        ))
        .remedy(by_numbers));
    }
    if furthest > NEAR_A_LINE_M {
        job.warn(format!(
            "{name} lies up to {furthest:.0} m from the traces that it is held against"
        ));
    }
    Ok(bins)
}

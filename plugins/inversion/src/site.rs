//! One bin's traces and low-frequency model, with whatever is missing marked.

use std::borrow::Cow;

use multiversion::multiversion;

use crate::forward::Live;

/// Fewer zeros than these in a row are chance.
const SHORTEST_MUTE: usize = 3;
/// Beside zeros, samples under this share of the trace's peak are a signal dying away, not the edge of a mute.
const DYING_AWAY: f32 = 1e-4;

#[derive(Debug, Clone)]
pub(crate) struct Site<'a> {
    /// For each angle; NaN where missing or muted.
    pub(crate) seismic: Vec<Cow<'a, [f32]>>,
    /// For each property; NaN where missing or not positive.
    pub(crate) background: Vec<Cow<'a, [f32]>>,
}

#[multiversion(targets("x86_64+avx2"))]
fn all_within(values: &[f32], low: f32, high: f32) -> bool {
    values.iter().fold(true, |all, &value| all & (value >= low) & (value <= high))
}

#[multiversion(targets("x86_64+avx2"))]
fn is_plain(values: &[f32]) -> bool {
    values.iter().fold(true, |all, &value| all & (value != 0.0) & (value.abs() <= f32::MAX))
}

pub(crate) fn is_whole(values: &[f32]) -> bool {
    all_within(values, f32::MIN, f32::MAX)
}

/// A trace with NaN in place of its mutes, and throughout if it is dead.
pub(crate) fn recorded(trace: &[f32]) -> Cow<'_, [f32]> {
    if is_plain(trace) {
        return trace.into();
    }
    let mut marked: Vec<f32> =
        trace.iter().map(|&value| if value.is_finite() { value } else { f32::NAN }).collect();
    let (peak, mut first) = (marked.iter().fold(0.0, |peak: f32, value| peak.max(value.abs())), 0);
    for run in trace.chunk_by(|a, b| (*a == 0.0) == (*b == 0.0)) {
        let end = first + run.len();
        let beside =
            trace[first.saturating_sub(2)..first].iter().chain(trace[end..].iter().take(2));
        let is_abrupt = beside.clone().any(|value| value.abs() > DYING_AWAY * peak);
        // Whole numbers have runs of zeros wherever the signal is weak.
        let is_at_end =
            first == 0 || end == trace.len() || beside.clone().any(|value| value.fract() != 0.0);
        if run[0] == 0.0 && (peak == 0.0 || run.len() >= SHORTEST_MUTE && is_abrupt && is_at_end) {
            marked[first..end].fill(f32::NAN);
        }
        first = end;
    }
    marked.into()
}

/// Values of a property that must be positive, with NaN in place of any others.
pub(crate) fn positive(values: &[f32]) -> Cow<'_, [f32]> {
    // Other programs mark what is missing by huge numbers.
    const RANGE: std::ops::RangeInclusive<f32> = 1e-12..=1e12;
    match all_within(values, *RANGE.start(), *RANGE.end()) {
        true => values.into(),
        false => values
            .iter()
            .map(|value| if RANGE.contains(value) { *value } else { f32::NAN })
            .collect(),
    }
}

pub(crate) fn to_f64(values: &[f32]) -> Vec<f64> {
    values.iter().map(|&value| value.into()).collect()
}

pub(crate) fn logarithms(values: &[f32]) -> Vec<f64> {
    values.iter().map(|&value| f64::from(value).ln()).collect()
}

impl Site<'_> {
    pub(crate) fn owned(&self) -> Site<'static> {
        let owned =
            |traces: &[Cow<'_, [f32]>]| traces.iter().map(|trace| trace.to_vec().into()).collect();
        Site { seismic: owned(&self.seismic), background: owned(&self.background) }
    }

    /// Whether the bin has a live sample, and a value of every property of the low-frequency model.
    pub(crate) fn is_live(&self) -> bool {
        let has_any = |trace: &Cow<'_, [f32]>| trace.iter().any(|value| !value.is_nan());
        self.seismic.iter().any(has_any) && self.background.iter().all(has_any)
    }

    /// For each angle, the samples that are live in at least half of these bins. It panics with no bins.
    pub(crate) fn usual(sites: &[Self]) -> Live {
        let is_usual = |angle: usize, sample: usize| {
            2 * sites.iter().filter(|site| !site.seismic[angle][sample].is_nan()).count()
                >= sites.len()
        };
        sites[0]
            .seismic
            .iter()
            .enumerate()
            .map(|(angle, trace)| (0..trace.len()).map(|sample| is_usual(angle, sample)).collect())
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mute_is_missing_and_a_quiet_stretch_is_not() {
        let missing = |trace: &[f32]| {
            recorded(trace)
                .iter()
                .map(|value| if value.is_nan() { '-' } else { 'x' })
                .collect::<String>()
        };
        assert_eq!(missing(&[0.0, 0.0, 0.0, 0.5, f32::INFINITY, -1.0, 0.0]), "---x-xx");
        assert_eq!(missing(&[0.0, 0.0, 0.0, 1e-9, 1e-6, 1.0]), "xxxxxx");
        assert_eq!(missing(&[0.5, 0.0, 0.0, 0.0, 0.7]), "x---x");
        assert_eq!(missing(&[1.0, 0.0, 0.0, 0.0, -1.0]), "xxxxx");
        assert_eq!(missing(&[0.0, f32::NAN]), "--");
        assert_eq!(missing(&[1.0, f32::NAN]), "x-");
    }
}

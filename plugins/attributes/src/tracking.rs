//! Autotracking: an event is followed from trace to trace, always to the best-correlated neighbour.

use std::collections::{BTreeMap, BinaryHeap};
use std::ops::Range;

use sondeo_sdk::model::Result;
use sondeo_sdk::model::seismic::{Bin, Event, Measure, Outline};

const SIDES: [[i32; 2]; 4] = [[-1, 0], [1, 0], [0, -1], [0, 1]];

/// Hands over these samples of the traces in these bins.
pub(crate) type Read<'a> = dyn Fn(&[Bin], Range<usize>) -> Result<Vec<(Bin, Vec<f32>)>> + 'a;

/// A seeded autotracker. Its lengths are in samples.
pub(crate) struct Tracker<'a> {
    pub(crate) volume: &'a Outline,
    pub(crate) read: &'a Read<'a>,
    pub(crate) event: Event,
    /// Picks stay among these samples.
    pub(crate) bounds: Range<usize>,
    /// How far the event may move from one trace to the next.
    pub(crate) reach: f64,
    /// How many samples on each side of the event are correlated.
    pub(crate) half: usize,
    pub(crate) least_correlation: f64,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Pick {
    /// In samples from the first, with its fraction.
    pub(crate) position: f64,
    pub(crate) amplitude: f64,
    /// The correlation with the trace that the pick was reached from.
    pub(crate) correlation: f64,
    /// The least correlation on the way from the user's pick.
    pub(crate) confidence: f64,
}

pub(crate) struct Candidate {
    bin: Bin,
    pick: Pick,
    waveform: Vec<f32>,
}

impl Tracker<'_> {
    /// The event nearest to `position`, in samples, in each of these bins that has one within reach.
    pub(crate) fn snap(&self, bins: &[Bin], position: f64) -> Result<Vec<Candidate>> {
        let margin = self.reach + self.half as f64 + 2.0;
        let end = ((position + margin + 1.0) as usize).min(self.volume.samples.count);
        let first = ((position - margin) as usize).min(end);
        let amplitude = Measure::amplitude();
        let candidate = |(bin, trace): (Bin, Vec<f32>)| {
            let found = self.event.nearest(&trace, position - first as f64, self.reach)?;
            let lags = (0..=2 * self.half).map(|lag| found + lag as f64 - self.half as f64);
            let waveform: Vec<f32> =
                lags.map(|position| amplitude.interpolate(&trace, position)).collect();
            let (position, amplitude) = (found + first as f64, waveform[self.half].into());
            let pick = Pick { position, amplitude, correlation: 1.0, confidence: 1.0 };
            self.bounds.contains(&(position.round() as usize)).then_some(Candidate {
                bin,
                pick,
                waveform,
            })
        };
        Ok((self.read)(bins, first..end)?.into_iter().filter_map(candidate).collect())
    }

    /// `progress` is told the number of picks so far.
    pub(crate) fn grow(
        &self,
        seeds: Vec<Candidate>,
        progress: impl Fn(usize) -> Result<()>,
    ) -> Result<BTreeMap<Bin, Pick>> {
        let mut picks = BTreeMap::new();
        // The best offer for each bin, and the offers by merit. The user's picks come first.
        let mut queue: BinaryHeap<(u64, Bin)> =
            seeds.iter().map(|seed| (u64::MAX, seed.bin)).collect();
        let mut offers: BTreeMap<Bin, Candidate> =
            seeds.into_iter().map(|seed| (seed.bin, seed)).collect();
        while let Some((_, bin)) = queue.pop() {
            let Some(from) = offers.remove(&bin) else { continue };
            picks.insert(bin, from.pick);
            progress(picks.len())?;
            let mut open = SIDES.map(|side| self.volume.survey.neighbour(bin, side)).to_vec();
            open.retain(|bin| !picks.contains_key(bin));
            for mut next in self.snap(&open, from.pick.position)? {
                let correlation = normalised_correlation(&from.waveform, &next.waveform);
                let is_best =
                    offers.get(&next.bin).is_none_or(|offer| correlation > offer.pick.correlation);
                if correlation >= self.least_correlation && is_best {
                    (next.pick.correlation, next.pick.confidence) =
                        (correlation, correlation.min(from.pick.confidence));
                    queue.push((correlation.abs().to_bits(), next.bin));
                    offers.insert(next.bin, next);
                }
            }
        }
        Ok(picks)
    }

    /// The pairs of neighbours that are further apart than the reach: a fault, or a skipped cycle.
    pub(crate) fn breaks(&self, picks: &BTreeMap<Bin, Pick>) -> usize {
        let pairs = picks.iter().flat_map(|(&bin, pick)| {
            [[1, 0], [0, 1]].map(|side| {
                Some(picks.get(&self.volume.survey.neighbour(bin, side))?.position - pick.position)
            })
        });
        pairs.flatten().filter(|step| step.abs() > self.reach).count()
    }
}

/// The normalised product of two waveforms, where both have samples.
fn normalised_correlation(first: &[f32], second: &[f32]) -> f64 {
    let pairs = first.iter().zip(second).map(|(&a, &b)| (f64::from(a), f64::from(b)));
    let [aa, ab, bb] = pairs
        .filter(|(a, b)| (a + b).is_finite())
        .fold([0.0; 3], |[aa, ab, bb], (a, b)| [aa + a * a, ab + a * b, bb + b * b]);
    (ab / (aa * bb).sqrt()).clamp(-1.0, 1.0)
}

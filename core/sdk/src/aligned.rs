//! Several volumes of one survey, read together bin by bin.

use std::ops::Range;

use sondeo_model::seismic::{Bin, Steps, TracePlace};
use sondeo_model::{Error, Result};

use crate::{TraceBlock, VolumeInput};

/// Volumes that all have the bins of the first, and the samples of its window.
pub struct Aligned<'a> {
    volumes: Vec<VolumeInput<'a>>,
    samples: Steps,
}

/// What several volumes have in one bin.
#[derive(Debug, Clone)]
pub struct Station<'a> {
    /// Where it is.
    pub bin: Bin,
    /// Each with the place of its volume.
    traces: Vec<(usize, TracePlace, &'a [f32])>,
}

impl<'a> Station<'a> {
    /// The traces of the volume at this place.
    pub fn gather(&self, volume: usize) -> impl Iterator<Item = (TracePlace, &'a [f32])> + Clone {
        self.traces
            .iter()
            .filter(move |trace| trace.0 == volume)
            .map(|&(_, place, samples)| (place, samples))
    }

    /// The first of those.
    pub fn trace(&self, volume: usize) -> Option<&'a [f32]> {
        self.gather(volume).next().map(|(_, samples)| samples)
    }
}

impl<'a> Aligned<'a> {
    /// Refuses volumes that do not align. Up to `margin` samples beyond each end of the window are read too.
    pub fn new(volumes: Vec<VolumeInput<'a>>, margin: usize) -> Result<Self> {
        let first = volumes.first().ok_or_else(|| Error::new("there is no volume"))?;
        volumes.iter().skip(1).try_for_each(|other| check(first, other))?;
        let (window, steps) = (first.window_steps(), first.outline().samples);
        let reach = margin as f64 * steps.step;
        let all = volumes.iter().map(|volume| volume.outline().samples);
        let top = all.clone().map(|samples| samples.first).fold(window.first - reach, f64::max);
        let base = all.map(Steps::last).fold(window.last() + reach, f64::min);
        Ok(Self { samples: steps.part(steps.within(top, base), 1), volumes })
    }

    /// The volumes.
    pub fn volumes(&self) -> &[VolumeInput<'a>] {
        &self.volumes
    }

    /// The time or depth of each sample that is read.
    pub fn samples(&self) -> Steps {
        self.samples
    }

    /// Does `work` on a station for each of these bins, with or without traces.
    pub fn read<T>(
        &self,
        bins: &[Bin],
        work: impl FnOnce(&[Station<'_>]) -> Result<T>,
    ) -> Result<T> {
        self.complete(0, bins.iter().map(|&bin| self.station(bin)).collect(), work)
    }

    /// Like [`VolumeInput::stream`] on the first volume, with a station for each of a block's [gathers](TraceBlock::gathers).
    pub fn stream<S: Send>(
        &self,
        start: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, &TraceBlock<'_>, &[Station<'_>]) -> Result<()> + Sync,
    ) -> Result<Vec<S>> {
        let range = self.range_in(&self.volumes[0]);
        self.volumes[0].stream(start, |state, block| {
            let mut stations = Vec::new();
            for gather in block.gathers() {
                let mut station = self.station(gather[0].0.bin);
                station.traces.extend(
                    gather.into_iter().map(|(place, samples)| (0, place, &samples[range.clone()])),
                );
                stations.push(station);
            }
            self.complete(1, stations, |stations| work(state, block, stations))
        })
    }

    fn station<'b>(&self, bin: Bin) -> Station<'b> {
        Station { bin, traces: Vec::with_capacity(self.volumes.len()) }
    }

    fn range_in(&self, volume: &VolumeInput<'_>) -> Range<usize> {
        let first = volume.outline().samples.nearest(self.samples.first);
        first..first + self.samples.count
    }

    /// Adds the traces of the volumes from this place on.
    fn complete<T>(
        &self,
        from: usize,
        stations: Vec<Station<'_>>,
        work: impl FnOnce(&[Station<'_>]) -> Result<T>,
    ) -> Result<T> {
        let bins: Vec<Bin> = stations.iter().map(|station| station.bin).collect();
        let blocks = self.volumes[from..]
            .iter()
            .map(|volume| volume.traces_at(&bins, self.range_in(volume)));
        let blocks = blocks.collect::<Result<Vec<_>>>()?;
        let mut stations = stations;
        for (volume, block) in (from..).zip(&blocks) {
            let mut traces = block.traces().peekable();
            for Station { bin, traces: gather } in &mut stations {
                let here = std::iter::from_fn(|| traces.next_if(|(place, _)| place.bin == *bin));
                gather.extend(
                    here.take(self.volumes[volume].outline().fold)
                        .map(|(place, samples)| (volume, place, samples)),
                );
            }
        }
        work(&stations)
    }
}

fn check(first: &VolumeInput<'_>, other: &VolumeInput<'_>) -> Result<()> {
    let (ours, theirs, window) = (first.outline(), other.outline(), first.window_steps());
    let refuse = |cause: String, remedy: &str| {
        Err(Error::new(format!("{} does not align with {}: {cause}", other.name(), first.name()))
            .remedy(remedy))
    };
    let covers = |outer: Steps, inner: Steps| {
        [0, 1, usize::MAX]
            .iter()
            .all(|&index| outer.index_of(inner.at(index.min(inner.count - 1))).is_some())
    };
    let samples =
        format!("its samples are {} {}, not {window} {}", theirs.samples, theirs.unit, ours.unit);
    if ours.unit != theirs.unit || (window.step / theirs.samples.step - 1.0).abs() > 1e-6 {
        return refuse(samples, "resample one of them, or check --interval and --domain");
    }
    if !covers(theirs.samples, window) {
        return refuse(samples, "choose samples that both have with --time or --depth");
    }
    let mut lines = theirs.survey.lines().into_iter().zip(ours.survey.lines());
    let must_match = first.dataset.slot == other.dataset.slot;
    if !lines.all(|(outer, inner)| covers(outer, inner) && (!must_match || covers(inner, outer))) {
        return refuse(
            format!("it has {}, not {}", theirs.survey, ours.survey),
            "crop them alike with `sondeo convert`, or check --inline-byte and --crossline-byte",
        );
    }
    let middle = ours.survey.lines().map(|lines| lines.at(lines.count / 2));
    if let (Some([x, y]), Some(there), Some(spacing)) =
        (ours.survey.position(middle), theirs.survey.position(middle), ours.survey.spacing())
        && let factor = ours.map_factor(&theirs.map_reference, &[there])
        && let apart = (x - factor * there[0]).hypot(y - factor * there[1])
        && apart > spacing[0].max(spacing[1])
    {
        return refuse(
            format!("their bins of one number lie {apart:.0} apart on the map"),
            "give volumes of one survey",
        );
    }
    Ok(())
}

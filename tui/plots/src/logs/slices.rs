//! The depths in view, cut into equal slices: one for each row of cells, dots or pixels.

use std::ops::Range;

use super::depths::Depths;
use super::{DepthWindow, Samples};

pub(crate) struct Slices<'a> {
    depths: &'a Depths,
    /// The depth of each boundary, and the first sample at or below it.
    edges: Vec<(f64, usize)>,
}

impl<'a> Slices<'a> {
    pub(crate) fn new(depths: &'a Depths, window: &DepthWindow, count: usize) -> Self {
        let edge = |slice: usize| {
            let depth = window.depth_at(slice as f64 / count.max(1) as f64);
            (depth, depths.all().partition_point(|&other| other < depth))
        };
        Self { depths, edges: (0..=count).map(edge).collect() }
    }

    fn at_edge(&self, samples: &Samples, (depth, below): (f64, usize)) -> f64 {
        self.depths.interpolate(samples.values(), below, depth)
    }

    /// Returns the samples of each slice. A slice between two samples gets the nearer one.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Range<usize>> {
        self.edges.windows(2).map(|edges| {
            let (rows, middle) = (edges[0].1..edges[1].1, edges[0].0.midpoint(edges[1].0));
            let nearest = rows.is_empty().then(|| self.depths.nearest(middle)).flatten();
            nearest.map_or(rows, |row| row..row + 1)
        })
    }

    /// Returns a line's minimum and maximum in each slice, so no spike is lost. NaN marks a gap.
    pub(crate) fn envelope(&self, samples: &Samples) -> Vec<(f64, f64)> {
        let slice = |edges: &[(f64, usize)]| {
            let stats = samples.over(edges[0].1..edges[1].1);
            let [top, base] = [edges[0], edges[1]].map(|edge| self.at_edge(samples, edge));
            (stats.low.min(top).min(base), stats.high.max(top).max(base))
        };
        self.edges.windows(2).map(slice).collect()
    }

    /// Returns each slice's index, with the minimum and maximum of the samples inside it.
    pub(crate) fn readings(&self, samples: &Samples) -> impl Iterator<Item = (usize, f64, f64)> {
        let all_stats = self.edges.windows(2).map(|edges| samples.over(edges[0].1..edges[1].1));
        all_stats.enumerate().map(|(slice, stats)| (slice, stats.low, stats.high))
    }

    /// Returns the mean of a line in each slice, or NaN where it has no value.
    pub(crate) fn means(&self, samples: &Samples) -> Vec<f64> {
        let slice = |edges: &[(f64, usize)]| match edges[1].1.saturating_sub(edges[0].1) {
            0 => self.at_edge(samples, edges[0]).midpoint(self.at_edge(samples, edges[1])),
            _ => samples.over(edges[0].1..edges[1].1).mean(),
        };
        self.edges.windows(2).map(slice).collect()
    }

    /// Returns the fraction of each slice's samples in which a flag is set.
    pub(crate) fn shares(&self, flag: &Samples) -> Vec<f64> {
        self.rows().map(|rows| flag.over(rows).mean().max(0.0)).collect()
    }
}

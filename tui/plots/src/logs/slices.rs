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

    /// The samples of each slice. One that lies between two samples has the nearer.
    pub(crate) fn rows(&self) -> impl Iterator<Item = Range<usize>> {
        self.edges.windows(2).map(|edges| {
            let (rows, middle) = (edges[0].1..edges[1].1, edges[0].0.midpoint(edges[1].0));
            let nearest = rows.is_empty().then(|| self.depths.nearest(middle)).flatten();
            nearest.map_or(rows, |row| row..row + 1)
        })
    }

    /// The least and greatest value of a line in each slice, so that no spike is lost; NaN where it
    /// has none.
    pub(crate) fn envelope(&self, samples: &Samples) -> Vec<(f64, f64)> {
        let slice = |edges: &[(f64, usize)]| {
            let run = samples.over(edges[0].1..edges[1].1);
            let [top, base] = [edges[0], edges[1]].map(|edge| self.at_edge(samples, edge));
            (run.low.min(top).min(base), run.high.max(top).max(base))
        };
        self.edges.windows(2).map(slice).collect()
    }

    /// Each slice, with the least and greatest of the samples that lie in it.
    pub(crate) fn readings(&self, samples: &Samples) -> impl Iterator<Item = (usize, f64, f64)> {
        let runs = self.edges.windows(2).map(|edges| samples.over(edges[0].1..edges[1].1));
        runs.enumerate().map(|(slice, run)| (slice, run.low, run.high))
    }

    /// The mean of a line in each slice; NaN where it has no value.
    pub(crate) fn means(&self, samples: &Samples) -> Vec<f64> {
        let slice = |edges: &[(f64, usize)]| match edges[1].1.saturating_sub(edges[0].1) {
            0 => self.at_edge(samples, edges[0]).midpoint(self.at_edge(samples, edges[1])),
            _ => samples.over(edges[0].1..edges[1].1).mean(),
        };
        self.edges.windows(2).map(slice).collect()
    }

    /// The share of each slice's samples in which a flag is raised.
    pub(crate) fn shares(&self, flag: &Samples) -> Vec<f64> {
        self.rows().map(|rows| flag.over(rows).mean().max(0.0)).collect()
    }
}

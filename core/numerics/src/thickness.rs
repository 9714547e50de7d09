//! The thickness that each row of a log stands for, by which windows and averages weigh it.

use crate::depths::is_same_step;
use crate::{Depths, Weighted};

/// A log's rows as layers, each reaching half the way to its neighbours.
///
/// At an end or a gap, a row reaches as far as on its other side. A step that differs from the usual
/// one only by rounding counts as that, so every row of an evenly sampled log weighs exactly 1.
#[derive(Debug, Clone)]
pub struct Layers {
    /// The rows in order of depth.
    pub depths: Depths,
    /// How far the layer at each sorted depth reaches up and down.
    reaches: Vec<[f64; 2]>,
    /// Each row's thickness in median steps. Rows at one depth share theirs.
    weights: Vec<f64>,
    /// The share of its layer that the row at each sorted depth has.
    shares: Vec<f64>,
}

impl Layers {
    /// The layers of rows at these depths, in any order. A row with no depth weighs 1.
    pub fn new(row_depths: &[f64]) -> Self {
        let depths = Depths::new(row_depths);
        let (count, usual) =
            (depths.sorted.len(), if depths.step > 0.0 { depths.step } else { 1.0 });
        let step_above = |rank: usize| {
            let is_joined = (1..count).contains(&rank) && !depths.is_gap_between(rank - 1, rank);
            let step = is_joined.then(|| depths.sorted[rank] - depths.sorted[rank - 1])?;
            Some(if is_same_step(step, usual) { usual } else { step })
        };
        let (mut reaches, mut shares, mut weights) =
            (Vec::new(), Vec::new(), vec![1.0; row_depths.len()]);
        for at_one_depth in depths.sorted.chunk_by(|a, b| a == b) {
            let ranks = reaches.len()..reaches.len() + at_one_depth.len();
            let (above, below) = (step_above(ranks.start), step_above(ranks.end));
            let reach = [above.or(below), below.or(above)].map(|step| step.unwrap_or(usual) / 2.0);
            let share = 1.0 / at_one_depth.len() as f64;
            for rank in ranks {
                weights[depths.rows[rank]] = share * (reach[0] + reach[1]) / usual;
                reaches.push(reach);
                shares.push(share);
            }
        }
        Self { depths, reaches, weights, shares }
    }

    /// Makes every row weigh the same, as separate samples such as core plugs do.
    #[must_use]
    pub fn unweighted(mut self) -> Self {
        self.weights.fill(1.0);
        self
    }

    /// Each row's thickness, in median steps.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// Whether every row weighs the same.
    pub fn is_even(&self) -> bool {
        self.weights.iter().all(|&weight| weight == self.weights[0])
    }

    /// The readings of these rows, each with its weight.
    pub fn weigh(
        &self,
        rows: impl IntoIterator<Item = usize>,
        value: impl Fn(usize) -> f64,
    ) -> Weighted {
        let weight = |row: usize| self.weights.get(row).copied().unwrap_or(1.0);
        rows.into_iter().map(|row| (value(row), weight(row))).collect()
    }

    /// The readings of a whole curve, each with its weight.
    pub fn weigh_all(&self, values: &[f64]) -> Weighted {
        self.weigh(0..values.len(), |row| values[row])
    }

    /// The rows whose depths lie within a window centred on a depth, ends included.
    pub fn rows_around(&self, depth: f64, window: f64) -> impl Iterator<Item = usize> + Clone {
        let (sorted, reach) = (&self.depths.sorted, window / 2.0 + self.depths.slack());
        let first = sorted.partition_point(|&other| other < depth - reach);
        let end = sorted.partition_point(|&other| other <= depth + reach);
        self.depths.rows[first..end.max(first)].iter().copied()
    }

    /// Each row whose layer reaches into an interval, with its thickness there.
    pub fn overlaps(&self, top: f64, base: f64) -> impl Iterator<Item = (usize, f64)> {
        let sorted = &self.depths.sorted;
        // The layers at the nearest depth outside each end may reach inside.
        let above = sorted.partition_point(|&depth| depth < top).checked_sub(1);
        let first = above.map_or(0, |rank| sorted.partition_point(|&depth| depth < sorted[rank]));
        let below = sorted.get(sorted.partition_point(|&depth| depth <= base));
        let end =
            below.map_or(sorted.len(), |below| sorted.partition_point(|depth| depth <= below));
        (first..end).filter_map(move |rank| {
            let [up, down] = self.reaches[rank];
            let inside = (base - sorted[rank]).min(down) + (sorted[rank] - top).min(up);
            (inside > 0.0).then(|| (self.depths.rows[rank], inside * self.shares[rank]))
        })
    }

    /// The top of the first layer and the base of the last; `None` if no row has a depth.
    pub fn extent(&self) -> Option<[f64; 2]> {
        let sorted = &self.depths.sorted;
        Some([sorted.first()? - self.reaches.first()?[0], sorted.last()? + self.reaches.last()?[1]])
    }
}

//! The depths of a plot, in increasing order.

use sondeo_model::Curve;

/// A step longer than this many median steps is a gap, and no line crosses it. This is looser than
/// `is_depth_gap`, because against TVD the steps of an unbroken log vary with the cosine of
/// inclination.
const GAP_IN_STEPS: f64 = 20.0;
/// The number of steps from which the median step is estimated.
const SAMPLED_STEPS: usize = 1000;

pub(crate) struct Depths {
    /// The depths, of which there is at least one.
    sorted: Vec<f64>,
    /// The row of each sorted depth; `None` where the rows are in that order already.
    rows: Option<Vec<usize>>,
    median_step: f64,
}

impl Depths {
    /// Sorts the depths. Returns `None` if none is a finite number.
    pub(crate) fn new(depths: &[f64]) -> Option<Self> {
        let in_order = depths.is_sorted() && depths.iter().all(|depth| depth.is_finite());
        let rows = (!in_order).then(|| {
            let mut rows: Vec<usize> =
                (0..depths.len()).filter(|&row| depths[row].is_finite()).collect();
            rows.sort_by(|&a, &b| depths[a].total_cmp(&depths[b]));
            rows
        });
        let sorted = rows
            .as_ref()
            .map_or_else(|| depths.to_vec(), |rows| rows.iter().map(|&row| depths[row]).collect());
        let steps = sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step > 0.0);
        let mut steps: Vec<f64> = steps.step_by(sorted.len() / SAMPLED_STEPS + 1).collect();
        steps.sort_by(f64::total_cmp);
        let median_step = steps.get(steps.len() / 2).copied().unwrap_or(1.0);
        (!sorted.is_empty()).then_some(Self { sorted, rows, median_step })
    }

    pub(crate) fn all(&self) -> &[f64] {
        &self.sorted
    }

    pub(crate) fn median_step(&self) -> f64 {
        self.median_step
    }

    pub(crate) fn limits(&self) -> (f64, f64) {
        (self.sorted[0], self.sorted[self.sorted.len() - 1])
    }

    /// Returns the curve with one sample for each sorted depth.
    pub(crate) fn ordered(&self, curve: &Curve) -> Curve {
        match &self.rows {
            Some(rows) => curve.rows(rows),
            None if curve.len() == self.sorted.len() => curve.clone(),
            None => curve.rows(&(0..self.sorted.len()).collect::<Vec<_>>()),
        }
    }

    /// Converts an index into the sorted depths to the description's row.
    pub(crate) fn row_of(&self, sample: usize) -> usize {
        self.rows.as_ref().map_or(sample, |rows| rows[sample])
    }

    /// Whether a gap separates this sample from the one before.
    pub(crate) fn gap_before(&self, sample: usize) -> bool {
        sample > 0
            && self.sorted[sample] - self.sorted[sample - 1] > GAP_IN_STEPS * self.median_step
    }

    /// Returns the index of the nearest sample, or `None` inside a gap and beyond the ends.
    pub(crate) fn nearest(&self, depth: f64) -> Option<usize> {
        let below = self.sorted.partition_point(|&other| other < depth).min(self.sorted.len() - 1);
        let distance = |sample: usize| (self.sorted[sample] - depth).abs();
        let nearest =
            if below > 0 && distance(below - 1) < distance(below) { below - 1 } else { below };
        let between_samples =
            (self.limits().0..=self.limits().1).contains(&depth) && !self.gap_before(below);
        (between_samples || distance(nearest) <= self.median_step).then_some(nearest)
    }

    /// Interpolates at a depth just above the sample `below`. Returns NaN in gaps and off the ends.
    pub(crate) fn interpolate(&self, values: &[f64], below: usize, depth: f64) -> f64 {
        if below == 0 || below >= values.len() || self.gap_before(below) {
            return f64::NAN;
        }
        let (top, step) = (self.sorted[below - 1], self.sorted[below] - self.sorted[below - 1]);
        values[below - 1] + (values[below] - values[below - 1]) * (depth - top) / step
    }
}

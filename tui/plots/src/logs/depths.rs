//! The depths of a plot, in increasing order.

use sondeo_model::Curve;
use sondeo_numerics::is_depth_gap;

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
        let step_above =
            |sample: usize| Some(self.sorted.get(sample)? - self.sorted[sample.checked_sub(1)?]);
        let Some(step) = step_above(sample) else { return false };
        // Against TVD, the steps of an unbroken log shrink with inclination, so the median may be far too short here.
        let local_step =
            [sample - 1, sample + 1].into_iter().filter_map(step_above).reduce(f64::min);
        is_depth_gap(step, self.median_step.max(local_step.unwrap_or(0.0)))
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

#[cfg(test)]
mod tests {
    use super::Depths;

    fn gaps(depths: &[f64]) -> Vec<usize> {
        let depths = Depths::new(depths).unwrap();
        (0..depths.all().len()).filter(|&sample| depths.gap_before(sample)).collect()
    }

    #[test]
    fn four_steps_are_a_gap_but_the_steep_part_of_a_deviated_well_is_none() {
        assert_eq!(gaps(&[0.0, 1.0, 2.0, 5.0, 6.0, 10.0, 11.0]), [5]);
        let vertical_then_flat =
            [0.0, 16.0, 32.0, 40.0, 44.0, 46.0, 47.0, 48.0, 49.0, 50.0, 51.0, 52.0, 53.0];
        assert_eq!(gaps(&vertical_then_flat), [0; 0]);
    }
}

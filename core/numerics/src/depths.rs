//! A well's rows in the order of depth, whichever way and however unevenly it was logged.

use crate::percentile;

/// A step longer than this many usual ones is a gap, which no value is interpolated across.
const GAP_IN_STEPS: f64 = 3.0;
/// Files round their depths, so those within this share of a step are one.
const SAME_DEPTH_IN_STEPS: f64 = 0.01;

/// The rows that have a depth, from the top down.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Depths {
    /// Rising.
    pub sorted: Vec<f64>,
    /// The row of each.
    pub rows: Vec<usize>,
    /// The median step; 0 where there is none.
    pub step: f64,
}

impl Depths {
    /// Orders the rows of these depths, leaving out those that have none.
    pub fn new(depths: &[f64]) -> Self {
        let mut rows: Vec<usize> =
            (0..depths.len()).filter(|&row| depths[row].is_finite()).collect();
        rows.sort_by(|&a, &b| depths[a].total_cmp(&depths[b]));
        let sorted: Vec<f64> = rows.iter().map(|&row| depths[row]).collect();
        let steps = sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step > 0.0);
        Self { step: percentile(steps, 50.0).max(0.0), sorted, rows }
    }

    /// Whether neighbours this far apart have a gap between them.
    pub fn is_gap(&self, distance: f64) -> bool {
        distance > GAP_IN_STEPS * self.step
    }

    /// How far apart two depths may be and still be one.
    pub fn slack(&self) -> f64 {
        SAME_DEPTH_IN_STEPS * self.step + 1e-9
    }

    /// The depth and value of each reading within a window centred on a depth.
    pub fn around<'a>(
        &'a self,
        values: &'a [f64],
        depth: f64,
        window: f64,
    ) -> impl Iterator<Item = (f64, f64)> + 'a {
        let reach = window / 2.0 + self.slack();
        let first = self.sorted.partition_point(|&other| other < depth - reach);
        let places = (first..self.sorted.len())
            .take_while(move |&place| self.sorted[place] <= depth + reach);
        places
            .map(|place| (self.sorted[place], values[self.rows[place]]))
            .filter(|(_, value)| !value.is_nan())
    }

    /// The rows above and below a depth, and its share of the way between them: one row twice where it
    /// lies on that. `None` beyond the ends and in gaps.
    pub fn between(&self, depth: f64) -> Option<([usize; 2], f64)> {
        let below = self.sorted.partition_point(|&other| other < depth - self.slack());
        if (self.sorted.get(below)? - depth).abs() <= self.slack() {
            return Some(([self.rows[below]; 2], 0.0));
        }
        let (top, base) = (self.sorted[below.checked_sub(1)?], self.sorted[below]);
        (!self.is_gap(base - top))
            .then(|| ([self.rows[below - 1], self.rows[below]], (depth - top) / (base - top)))
    }

    /// The value at a depth, straight between readings; NaN beyond the ends and in gaps.
    pub fn interpolate(&self, values: &[f64], depth: f64) -> f64 {
        self.between(depth).map_or(f64::NAN, |([above, below], share)| {
            values[above] + share * (values[below] - values[above])
        })
    }
}

//! A well's rows in the order of depth, whichever way and however unevenly it was logged.

use sondeo_numerics::percentile;
use sondeo_sdk::model::Curve;

use crate::common::{is_discrete, values};

/// A step longer than this many usual ones is a gap, which no value is interpolated across.
const GAP_IN_STEPS: f64 = 3.0;
/// Files round their depths, so those within this share of a step are one.
const SAME_DEPTH_IN_STEPS: f64 = 0.01;

pub(crate) struct Depths {
    /// Rising.
    pub(crate) sorted: Vec<f64>,
    /// The row of each.
    pub(crate) rows: Vec<usize>,
    /// The median step; 0 where there is none.
    pub(crate) step: f64,
}

impl Depths {
    pub(crate) fn new(depths: &[f64]) -> Self {
        let mut rows: Vec<usize> =
            (0..depths.len()).filter(|&row| depths[row].is_finite()).collect();
        rows.sort_by(|&a, &b| depths[a].total_cmp(&depths[b]));
        let sorted: Vec<f64> = rows.iter().map(|&row| depths[row]).collect();
        let steps = sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step > 0.0);
        Self { step: percentile(steps, 50.0).max(0.0), sorted, rows }
    }

    pub(crate) fn slack(&self) -> f64 {
        SAME_DEPTH_IN_STEPS * self.step + 1e-9
    }

    /// The depth and value of each reading within a window centred on a depth.
    pub(crate) fn around<'a>(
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
    fn between(&self, depth: f64) -> Option<([usize; 2], f64)> {
        let below = self.sorted.partition_point(|&other| other < depth - self.slack());
        if (self.sorted.get(below)? - depth).abs() <= self.slack() {
            return Some(([self.rows[below]; 2], 0.0));
        }
        let (top, base) = (self.sorted[below.checked_sub(1)?], self.sorted[below]);
        (base - top <= GAP_IN_STEPS * self.step)
            .then(|| ([self.rows[below - 1], self.rows[below]], (depth - top) / (base - top)))
    }

    pub(crate) fn interpolate(&self, values: &[f64], depth: f64) -> f64 {
        self.between(depth).map_or(f64::NAN, |([above, below], share)| {
            values[above] + share * (values[below] - values[above])
        })
    }

    /// A curve at other depths: straight between readings, or the nearest for codes and text.
    pub(crate) fn sample(&self, curve: &Curve, depths: &[f64]) -> Curve {
        if !is_discrete(curve) {
            return curve.with_numbers(
                depths.iter().map(|&depth| self.interpolate(values(curve), depth)).collect(),
            );
        }
        let nearest = |&depth: &f64| {
            self.between(depth).map_or(usize::MAX, |(rows, share)| rows[usize::from(share > 0.5)])
        };
        curve.rows(&depths.iter().map(nearest).collect::<Vec<_>>())
    }
}

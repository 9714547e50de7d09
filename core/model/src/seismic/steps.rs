//! Evenly spaced values.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// The part of a step by which a value may miss it, through decimal rounding.
const TOLERANCE: f64 = 1e-6;

/// Evenly spaced, rising values: the times of samples, or the numbers of lines.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Steps {
    /// The first value.
    pub first: f64,
    /// The distance from one to the next.
    pub step: f64,
    /// How many there are.
    pub count: usize,
}

impl Steps {
    /// `count` values from `first` on.
    pub const fn new(first: f64, step: f64, count: usize) -> Self {
        Self { first, step, count }
    }

    /// The fewest steps that land on all of these numbers.
    pub fn covering(numbers: impl IntoIterator<Item = i32>) -> Self {
        let mut numbers = numbers.into_iter();
        let Some(first) = numbers.next() else { return Self::new(0.0, 1.0, 0) };
        let (mut low, mut high, mut step) = (first, first, 0);
        for number in numbers {
            (low, high) = (low.min(number), high.max(number));
            let mut other = number.abs_diff(first);
            while other != 0 && step != 1 {
                (step, other) = (other, step % other);
            }
        }
        Self::new(low.into(), step.max(1).into(), (high.abs_diff(low) / step.max(1)) as usize + 1)
    }

    /// The multiples of `step` from the last at or under `low` to the first at or over `high`.
    pub fn spanning(low: f64, high: f64, step: f64) -> Self {
        let (first, last) = ((low / step + TOLERANCE).floor(), (high / step - TOLERANCE).ceil());
        Self::new(first * step + 0.0, step, ((last - first) as usize).saturating_add(1))
    }

    /// The steps that these coordinates lie on, if they fill at least a quarter of some.
    pub fn of_nodes(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        /// How far from a node a coordinate may lie, as a share of the spacing.
        const SLACK: f64 = 0.05;
        let mut sorted: Vec<f64> = values.into_iter().filter(|value| value.is_finite()).collect();
        sorted.sort_by(f64::total_cmp);
        sorted.dedup();
        let span = sorted.last()? - sorted[0];
        let count =
            (span / sorted.windows(2).map(|pair| pair[1] - pair[0]).reduce(f64::min)?).round();
        let steps = Self::new(sorted[0], span / count, (count as usize).saturating_add(1));
        let is_on = |&value: &f64| (steps.place(value) - steps.place(value).round()).abs() < SLACK;
        (steps.count <= 4 * sorted.len() && sorted.iter().all(is_on)).then_some(steps)
    }

    /// The value at an index.
    #[inline]
    pub fn at(self, index: usize) -> f64 {
        self.first + index as f64 * self.step
    }

    /// The last value.
    #[inline]
    pub fn last(self) -> f64 {
        self.at(self.count.saturating_sub(1))
    }

    /// Every value.
    pub fn values(self) -> impl ExactSizeIterator<Item = f64> + Clone {
        (0..self.count).map(move |index| self.at(index))
    }

    /// How many steps a value lies from the first.
    #[inline]
    pub fn place(self, value: f64) -> f64 {
        (value - self.first) / self.step
    }

    /// The index of a value that is one of the steps.
    #[inline]
    pub fn index_of(self, value: f64) -> Option<usize> {
        let nearest = self.nearest(value);
        (self.count > 0 && (self.place(value) - nearest as f64).abs() < TOLERANCE)
            .then_some(nearest)
    }

    /// The index of the step nearest to a value.
    #[inline]
    pub fn nearest(self, value: f64) -> usize {
        ((self.place(value) + 0.5) as usize).min(self.count.saturating_sub(1))
    }

    /// The indices of the values from `low` to `high`, both included.
    #[inline]
    pub fn within(self, low: f64, high: f64) -> Range<usize> {
        let end = (((self.place(high) + TOLERANCE).floor() + 1.0) as usize).min(self.count);
        ((self.place(low) - TOLERANCE).ceil() as usize).min(end)..end
    }

    /// Every `stride`th of the values at these indices.
    #[must_use]
    pub fn part(self, indices: Range<usize>, stride: usize) -> Self {
        Self::new(self.at(indices.start), self.step * stride as f64, indices.len().div_ceil(stride))
    }
}

impl std::fmt::Display for Steps {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [first, last, step] =
            [self.first, self.last(), self.step].map(|value| crate::short_number(value, 9));
        match self.count {
            1 => write!(f, "only {first}"),
            _ => write!(f, "{first} to {last} by {step}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_cover_numbers_in_any_order() {
        assert_eq!(Steps::covering([22, 10, 14, 10]), Steps::new(10.0, 4.0, 4));
        assert_eq!(Steps::covering([7, 7]), Steps::new(7.0, 1.0, 1));
        assert_eq!(Steps::covering([i32::MIN, i32::MAX]).count, 2);
    }

    #[test]
    fn a_range_keeps_both_ends_and_may_be_open_or_miss() {
        let times = Steps::new(0.1, 0.1, 10);
        assert_eq!(times.within(0.3, 0.7), 2..7);
        assert_eq!(times.within(f64::NEG_INFINITY, f64::INFINITY), 0..10);
        assert!(times.within(0.31, 0.39).is_empty() && times.within(-5.0, -4.0).is_empty());
        assert_eq!([0.3, 0.35, 1.1].map(|time| times.index_of(time)), [Some(2), None, None]);
    }
}

//! The design matrix: from a well's inputs to the standardised columns that a method is fitted to.

use std::ops::Range;

use ndarray::Array2;
use serde::{Deserialize, Serialize};
use sondeo_numerics::{mean, root_mean_square};

use crate::logs::Logs;
use crate::transform::Transform;

/// The gain of the detail columns, which are small beside the levels and would otherwise be slow to learn.
const DETAIL_GAIN: f64 = 2.0;
/// Standardised values are clipped to this size, so that nothing overflows.
const MAX_SCALED: f64 = 1e6;

/// A mean and a population's standard deviation.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Scaling {
    pub(crate) mean: f64,
    pub(crate) deviation: f64,
}

/// An input, transformed and scaled.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Feature {
    pub(crate) input: usize,
    /// The limits that the input is clipped to, in the channel's unit.
    pub(crate) clip: Option<[f64; 2]>,
    pub(crate) transform: Transform,
    pub(crate) scaling: Scaling,
    /// Each length adds a column of the running mean minus the value, which describes the shape of the beds.
    pub(crate) details_m: Vec<f64>,
}

/// Each feature has a column for each row of the window, and then its details. Zones come last.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Layout {
    /// The minimum and maximum of each input in training, in the channel's unit.
    pub(crate) ranges: Vec<[f64; 2]>,
    pub(crate) features: Vec<Feature>,
    /// The length of the convolutional operator, in rows.
    pub(crate) window: usize,
    /// The zones that have a one-hot column.
    pub(crate) zones: Vec<String>,
}

/// Sums down a run of rows, from which the mean of any window follows at once.
struct RunningMeans {
    /// The sum of value times thickness above each row, and below the last.
    sums: Vec<f64>,
    /// The sum of the thickness alone. It is empty if the step is even.
    tops: Vec<f64>,
}

impl RunningMeans {
    fn of(values: &[f64], thicknesses: Option<&[f64]>) -> Self {
        let (mut sums, mut tops) = (vec![0.0], Vec::from_iter(thicknesses.map(|_| 0.0)));
        for (row, value) in values.iter().enumerate() {
            let thickness = thicknesses.map(|all| all[row]);
            sums.push(sums[row] + value * thickness.unwrap_or(1.0));
            tops.extend(thickness.map(|thickness| tops[row] + thickness));
        }
        Self { sums, tops }
    }

    /// The mean of the rows within `reach` median steps of a row.
    fn around(&self, row: usize, reach: f64) -> f64 {
        let Self { sums, tops } = self;
        if tops.is_empty() {
            let reach = (reach as usize).min(sums.len());
            let (top, base) = (row.saturating_sub(reach), (row + reach + 1).min(sums.len() - 1));
            return (sums[base] - sums[top]) / (base - top) as f64;
        }
        let middle = tops[row].midpoint(tops[row + 1]);
        let top = tops[1..].partition_point(|&base| base < middle - reach).min(row);
        let base =
            tops[..tops.len() - 1].partition_point(|&top| top <= middle + reach).max(row + 1);
        (sums[base] - sums[top]) / (tops[base] - tops[top])
    }
}

impl Scaling {
    /// The scaling of the values that are not missing. A constant gets a deviation of 1.
    pub(crate) fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let values: Vec<f64> = values.into_iter().filter(|value| !value.is_nan()).collect();
        let mean = mean(&values);
        let deviation = root_mean_square(values.iter().map(|value| value - mean));
        Self { mean, deviation: if deviation > 1e-9 * mean.abs() { deviation } else { 1.0 } }
    }

    pub(crate) fn apply(self, value: f64) -> f64 {
        ((value - self.mean) / self.deviation).clamp(-MAX_SCALED, MAX_SCALED)
    }

    pub(crate) fn undo(self, scaled: f32) -> f64 {
        self.mean + f64::from(scaled) * self.deviation
    }
}

impl Feature {
    /// The clipped and transformed value. Where the transform is undefined, the `lowest` training value is used.
    pub(crate) fn unscaled(&self, value: f64, lowest: f64) -> f64 {
        let clipped = self.clip.map_or(value, |[low, high]| value.max(low).min(high));
        self.transform.apply(if self.transform.is_defined_at(clipped) { clipped } else { lowest })
    }
}

impl Layout {
    /// The columns of each feature.
    pub(crate) fn spans(&self) -> impl Iterator<Item = (&Feature, Range<usize>)> {
        self.features.iter().scan(0, |end, feature| {
            let start = std::mem::replace(end, *end + self.window + feature.details_m.len());
            Some((feature, start..*end))
        })
    }

    pub(crate) fn width(&self) -> usize {
        self.spans().last().map_or(0, |(_, span)| span.end) + self.zones.len()
    }

    /// The columns that come from an input. The index after the last curve means the zone.
    pub(crate) fn columns_of(&self, input: usize) -> Vec<usize> {
        match input == self.ranges.len() {
            true => (self.width() - self.zones.len()..self.width()).collect(),
            false => self
                .spans()
                .filter(|(feature, _)| feature.input == input)
                .flat_map(|(_, span)| span)
                .collect(),
        }
    }

    pub(crate) fn matrix(&self, logs: &Logs) -> Array2<f32> {
        let mut x = Array2::zeros((logs.rows.len(), self.width()));
        for (feature, span) in self.spans() {
            let scaled = |&value| {
                feature.scaling.apply(feature.unscaled(value, self.ranges[feature.input][0]))
            };
            for run in &logs.runs {
                let levels: Vec<f64> =
                    logs.inputs[feature.input][run.clone()].iter().map(scaled).collect();
                let means = RunningMeans::of(&levels, logs.thicknesses.get(run.clone()));
                let reach = |length_m: &f64| (length_m / logs.step_m / 2.0).round();
                let reaches: Vec<f64> = feature.details_m.iter().map(reach).collect();
                for (offset, row) in run.clone().enumerate() {
                    let taps = (0..self.window).map(|tap| {
                        levels[(offset + tap).saturating_sub(self.window / 2).min(run.len() - 1)]
                    });
                    let details = reaches
                        .iter()
                        .map(|&reach| DETAIL_GAIN * (means.around(offset, reach) - levels[offset]));
                    span.clone()
                        .zip(taps.chain(details))
                        .for_each(|(column, value)| x[[row, column]] = value as f32);
                }
            }
        }
        for (zone, column) in self.zones.iter().zip(self.columns_of(self.ranges.len())) {
            let rows = logs.zones.iter().enumerate().filter(|(_, row_zone)| *row_zone == zone);
            rows.for_each(|(row, _)| x[[row, column]] = 1.0);
        }
        x
    }
}

#[cfg(test)]
mod tests {
    use ndarray::array;

    use super::*;

    fn matrix(window: usize, details_m: Vec<f64>, runs: &[[usize; 2]]) -> Array2<f32> {
        let scaling = Scaling { mean: 0.0, deviation: 1.0 };
        let feature =
            Feature { input: 0, clip: None, transform: Transform::None, scaling, details_m };
        let layout = Layout {
            ranges: vec![[10.0, 40.0]],
            features: vec![feature],
            window,
            zones: Vec::new(),
        };
        let inputs = vec![vec![10.0, 20.0, 30.0, 40.0]];
        let runs = runs.iter().map(|run| run[0]..run[1]);
        layout.matrix(&Logs {
            rows: vec![0, 1, 2, 3],
            runs: runs.collect(),
            step_m: 0.5,
            inputs,
            ..Logs::default()
        })
    }

    #[test]
    fn the_operator_repeats_edges_and_never_crosses_a_gap() {
        let whole = array![[10., 10., 20.], [10., 20., 30.], [20., 30., 40.], [30., 40., 40.]];
        assert_eq!(matrix(3, vec![], &[[0, 4]]), whole);
        let broken = array![[10., 10.], [10., 20.], [30., 30.], [30., 40.]];
        assert_eq!(matrix(2, vec![], &[[0, 2], [2, 4]]), broken);
    }

    #[test]
    fn a_running_mean_spans_a_length_and_weighs_by_thickness() {
        let means =
            RunningMeans::of(&[90.0, 10.0, 20.0, 30.0, 70.0], Some(&[1.0, 1.0, 1.0, 3.0, 5.0]));
        assert_eq!([means.around(2, 1.0), means.around(4, 2.0)], [24.0, 70.0]);
    }

    #[test]
    fn a_detail_is_twice_the_running_mean_less_the_value() {
        assert_eq!(matrix(1, vec![1.0], &[[0, 4]]).column(1), array![10., 0., 0., -10.]);
    }
}

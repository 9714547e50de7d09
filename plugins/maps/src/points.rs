//! Values at scattered positions.

use sondeo_numerics::{mean, standard_deviation};
use sondeo_sdk::Folds;
use sondeo_sdk::model::map;

/// Points nearer than this share of the map's size are at one place.
const SAME_PLACE: f64 = 1e-9;

#[derive(Debug, Clone, Default)]
pub(crate) struct Points {
    pub(crate) names: Vec<String>,
    pub(crate) positions: Vec<[f64; 2]>,
    pub(crate) values: Vec<f64>,
    /// The variance of each value's own error.
    pub(crate) errors: Vec<f64>,
}

pub(crate) fn distance(first: [f64; 2], second: [f64; 2]) -> f64 {
    ((first[0] - second[0]).powi(2) + (first[1] - second[1]).powi(2)).sqrt()
}

pub(crate) fn picked<T: Clone>(all: &[T], rows: &[usize]) -> Vec<T> {
    rows.iter().filter_map(|&row| all.get(row).cloned()).collect()
}

impl Points {
    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn rows(&self, rows: &[usize]) -> Self {
        Self {
            names: picked(&self.names, rows),
            positions: picked(&self.positions, rows),
            values: picked(&self.values, rows),
            errors: picked(&self.errors, rows),
        }
    }

    /// The points that are left to estimate one from, when its fold is left out.
    pub(crate) fn training(&self, folds: &Folds, row: usize) -> Self {
        self.rows(&folds.training(&[folds.fold_of(row)]))
    }

    /// The rows of at most so many points, spread through them all.
    pub(crate) fn spread_rows(&self, most: usize) -> Vec<usize> {
        let (count, taken) = (self.len(), self.len().min(most));
        // An even stride through a grid would land on a few of its columns.
        let row = |part: usize| {
            let (first, end) = (part * count / taken, (part + 1) * count / taken);
            first + ((0.618_034 * part as f64).fract() * (end - first) as f64) as usize
        };
        (0..taken).map(row).collect()
    }

    pub(crate) fn bounds(&self) -> [[f64; 2]; 2] {
        map::bounds(self.positions.iter().copied()).unwrap_or_default()
    }

    pub(crate) fn diagonal(&self) -> f64 {
        let [[west, east], [south, north]] = self.bounds();
        distance([west, south], [east, north])
    }

    /// Each place once, with the mean of its values: weighted, where all have errors, or of those
    /// that have none. The second is the most that values of one place differed by.
    pub(crate) fn merged(&self) -> (Self, f64) {
        let (bounds, slack) =
            (self.bounds(), (SAME_PLACE * self.diagonal()).max(f64::MIN_POSITIVE));
        let place = |row: usize| {
            [0, 1]
                .map(|axis| ((self.positions[row][axis] - bounds[axis][0]) / slack).round() as i64)
        };
        let mut rows: Vec<usize> = (0..self.len()).collect();
        rows.sort_by_key(|&row| place(row));
        let mut groups: Vec<&[usize]> = rows.chunk_by(|&a, &b| place(a) == place(b)).collect();
        groups.sort_by_key(|group| group[0]);
        let (mut merged, mut widest) =
            (self.rows(&groups.iter().map(|group| group[0]).collect::<Vec<_>>()), 0.0_f64);
        for (row, group) in groups.into_iter().enumerate().filter(|(_, group)| group.len() > 1) {
            let (values, errors) = (picked(&self.values, group), picked(&self.errors, group));
            let least = errors.iter().copied().fold(f64::INFINITY, f64::min);
            let weights: Vec<f64> = errors
                .iter()
                .map(|&error| if error == least { 1.0 } else { least / error })
                .collect();
            let total: f64 = weights.iter().sum();
            merged.values[row] =
                values.iter().zip(&weights).map(|(value, weight)| value * weight).sum::<f64>()
                    / total;
            merged.errors[row] = least / total;
            let [low, high] =
                [f64::min, f64::max].map(|end| values.iter().copied().fold(f64::NAN, end));
            widest = widest.max(high - low);
        }
        (merged, widest)
    }

    /// The mean and the standard deviation of the values.
    pub(crate) fn moments(&self) -> [f64; 2] {
        [mean(&self.values), standard_deviation(&self.values)]
    }
}

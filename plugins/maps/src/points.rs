//! Values at scattered positions.

use sondeo_numerics::{mean, standard_deviation};
use sondeo_sdk::Folds;
use sondeo_sdk::model::map;

/// Points closer than this share of the map's diagonal are at the same position.
const COINCIDENCE_TOLERANCE: f64 = 1e-9;

#[derive(Debug, Clone, Default)]
pub(crate) struct Points {
    pub(crate) names: Vec<String>,
    pub(crate) positions: Vec<[f64; 2]>,
    pub(crate) values: Vec<f64>,
    /// The variance of each value's measurement error.
    pub(crate) errors: Vec<f64>,
}

pub(crate) fn distance(first: [f64; 2], second: [f64; 2]) -> f64 {
    ((first[0] - second[0]).powi(2) + (first[1] - second[1]).powi(2)).sqrt()
}

pub(crate) fn select_rows<T: Clone>(all: &[T], rows: &[usize]) -> Vec<T> {
    rows.iter().filter_map(|&row| all.get(row).cloned()).collect()
}

impl Points {
    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn rows(&self, rows: &[usize]) -> Self {
        Self {
            names: select_rows(&self.names, rows),
            positions: select_rows(&self.positions, rows),
            values: select_rows(&self.values, rows),
            errors: select_rows(&self.errors, rows),
        }
    }

    /// The points that are left to estimate one from, when its fold is left out.
    pub(crate) fn training(&self, folds: &Folds, row: usize) -> Self {
        self.rows(&folds.training(&[folds.fold_of(row)]))
    }

    /// The rows of at most `max_points` points, spread evenly through the table.
    pub(crate) fn spread_rows(&self, max_points: usize) -> Vec<usize> {
        let (count, taken) = (self.len(), self.len().min(max_points));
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

    /// Averages coincident points, weighting by inverse error variance; values without error overrule the rest. It also
    /// returns the greatest difference between values at one position.
    pub(crate) fn merged(&self) -> (Self, f64) {
        let bounds = self.bounds();
        let tolerance = (COINCIDENCE_TOLERANCE * self.diagonal()).max(f64::MIN_POSITIVE);
        let cell = |row: usize| {
            [0, 1].map(|axis| {
                ((self.positions[row][axis] - bounds[axis][0]) / tolerance).round() as i64
            })
        };
        let mut rows: Vec<usize> = (0..self.len()).collect();
        rows.sort_by_key(|&row| cell(row));
        let mut groups: Vec<&[usize]> = rows.chunk_by(|&a, &b| cell(a) == cell(b)).collect();
        groups.sort_by_key(|group| group[0]);
        let mut merged = self.rows(&groups.iter().map(|group| group[0]).collect::<Vec<_>>());
        let mut max_spread = 0.0_f64;
        for (row, group) in groups.into_iter().enumerate().filter(|(_, group)| group.len() > 1) {
            let values = select_rows(&self.values, group);
            let errors = select_rows(&self.errors, group);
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
            max_spread = max_spread.max(high - low);
        }
        (merged, max_spread)
    }

    /// The mean and the standard deviation of the values.
    pub(crate) fn moments(&self) -> [f64; 2] {
        [mean(&self.values), standard_deviation(&self.values)]
    }
}

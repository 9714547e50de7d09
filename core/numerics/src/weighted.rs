//! Statistics of values that count unequally. With equal weights they are the plain statistics.

use crate::{quantile, standard_deviation};

/// Values with their weights. Those that are not finite are left out.
#[derive(Debug, Clone, Default)]
pub struct Weighted(Vec<(f64, f64)>);

impl FromIterator<(f64, f64)> for Weighted {
    fn from_iter<T: IntoIterator<Item = (f64, f64)>>(pairs: T) -> Self {
        Self(
            pairs
                .into_iter()
                .filter(|(value, weight)| value.is_finite() && *weight > 0.0)
                .collect(),
        )
    }
}

impl Weighted {
    /// The mean of values, each with its weight, leaving out the missing; NaN of none.
    #[inline]
    pub fn mean_of(pairs: impl IntoIterator<Item = (f64, f64)>) -> f64 {
        let present = pairs.into_iter().filter(|(value, _)| !value.is_nan());
        let (sum, total) = present.fold((0.0, 0.0), |(sum, total), (value, weight)| {
            (sum + weight * value, total + weight)
        });
        sum / total
    }

    /// How many values there are.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The mean; NaN of none.
    pub fn mean(&self) -> f64 {
        Self::mean_of(self.0.iter().copied())
    }

    /// The standard deviation of a sample; NaN of fewer than two.
    pub fn standard_deviation(&self) -> f64 {
        if self.is_even() || self.0.iter().all(|pair| pair.0 == self.0[0].0) {
            return standard_deviation(&self.values());
        }
        let (mean, total) = (self.mean(), self.0.iter().map(|(_, weight)| weight).sum::<f64>());
        let squares: f64 =
            self.0.iter().map(|(value, weight)| weight * (value - mean).powi(2)).sum();
        let of_one: f64 = self.0.iter().map(|(_, weight)| weight * weight / total).sum();
        (squares / (total - of_one)).sqrt()
    }

    /// The value below which this percentage of the weight lies; NaN of none. It passes linearly from
    /// one value to the next over the least weight, as a plain percentile does over one row.
    pub fn percentile(&mut self, percent: f64) -> f64 {
        if self.is_even() {
            return quantile(&mut self.values(), percent / 100.0);
        }
        self.0.sort_by(|a, b| a.0.total_cmp(&b.0));
        let weights = || self.0.iter().map(|&(_, weight)| weight);
        let least = weights().fold(f64::INFINITY, f64::min);
        let mut remaining = (percent / 100.0).clamp(0.0, 1.0) * (weights().sum::<f64>() - least);
        for pair in self.0.windows(2).filter(|_| percent < 100.0) {
            let ((low, weight), (high, _)) = (pair[0], pair[1]);
            if remaining < weight {
                return low + (1.0 - (weight - remaining) / least).max(0.0) * (high - low);
            }
            remaining -= weight;
        }
        self.0[self.0.len() - 1].0
    }

    fn is_even(&self) -> bool {
        self.0.iter().all(|pair| pair.1 == self.0[0].1)
    }

    fn values(&self) -> Vec<f64> {
        self.0.iter().map(|&(value, _)| value).collect()
    }
}

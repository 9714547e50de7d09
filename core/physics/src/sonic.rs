//! Integration of a sonic log into travel time.

use sondeo_numerics::{Depths, interpolate};

/// The one-way time down a sonic log, by the trapezoidal rule over vertical depth.
///
/// Any unit of length serves. Time is in the unit of the slowness: µs from µs/ft and feet, and ms from
/// s/km and metres.
#[derive(Debug, Clone)]
pub struct IntegratedSonic {
    /// The rows that have both depths and a positive slowness.
    pub readings: Depths,
    /// The time from the first of those readings to each.
    pub one_way: Vec<f64>,
    /// The length of bore over which that time accrued.
    integrated_length: Vec<f64>,
}

impl IntegratedSonic {
    /// Integrates only what was logged: no time accrues across a [gap](Depths::is_gap) in the readings.
    pub fn skipping_gaps(measured: &[f64], vertical: &[f64], slowness: &[f64]) -> Self {
        Self::new(measured, vertical, slowness, true)
    }

    /// Integrates from the first reading to the last, with slowness linear across gaps.
    pub fn bridging_gaps(measured: &[f64], vertical: &[f64], slowness: &[f64]) -> Self {
        Self::new(measured, vertical, slowness, false)
    }

    fn new(measured: &[f64], vertical: &[f64], slowness: &[f64], skips_gaps: bool) -> Self {
        let readings = Depths::of_rows(measured, |row| {
            slowness[row] > 0.0 && (slowness[row] + vertical[row]).is_finite()
        });
        let (mut time, mut length) = (0.0, 0.0);
        let accrued = |rank: usize| {
            let (above, row) = (readings.rows[rank.saturating_sub(1)], readings.rows[rank]);
            let step = measured[row] - measured[above];
            if !(skips_gaps && readings.is_gap_between(rank.saturating_sub(1), rank)) {
                time += (vertical[row] - vertical[above]) * (slowness[above] + slowness[row]) / 2.0;
                length += step;
            }
            (time, length)
        };
        let (one_way, integrated_length) = (0..readings.rows.len()).map(accrued).unzip();
        Self { readings, one_way, integrated_length }
    }

    /// The one-way time in each of a well's `rows`; NaN in those that have no reading.
    pub fn by_row(&self, rows: usize) -> Vec<f64> {
        let mut times = vec![f64::NAN; rows];
        self.readings.rows.iter().zip(&self.one_way).for_each(|(&row, &time)| times[row] = time);
        times
    }

    /// The one-way time between two measured depths, and the length of bore there over which it
    /// accrued. Both are NaN where the log has no readings at all.
    pub fn interval(&self, top: f64, base: f64) -> [f64; 2] {
        let depths = &self.readings.sorted;
        [&self.one_way, &self.integrated_length]
            .map(|sums| interpolate(depths, sums, base) - interpolate(depths, sums, top))
    }
}

#[cfg(test)]
mod tests {
    use sondeo_numerics::Random;

    use super::*;

    #[test]
    fn a_linear_velocity_gradient_takes_its_logarithmic_time() {
        // V = V0 + kZ gives t = ln(1 + kZ / V0) / k. The bore is at 60°, and was logged upwards.
        let measured: Vec<f64> = (0..=4000).rev().map(f64::from).collect();
        let vertical: Vec<f64> = measured.iter().map(|depth| depth / 2.0).collect();
        let slowness: Vec<f64> = vertical.iter().map(|z| 1.0 / (1800.0 + 0.6 * z)).collect();
        let times = IntegratedSonic::skipping_gaps(&measured, &vertical, &slowness).by_row(4001);
        for (time, z) in times.iter().zip(vertical) {
            assert!((time - (0.6 * z / 1800.0).ln_1p() / 0.6).abs() < 1e-8, "{z}");
        }
    }

    #[test]
    fn a_gap_takes_time_only_if_it_is_bridged() {
        let depths: Vec<f64> = (0..=100).map(f64::from).collect();
        let mut slowness = vec![2.0; 101];
        slowness[21..70].fill(f64::NAN);
        slowness[80] = -1.0;
        let skipped = IntegratedSonic::skipping_gaps(&depths, &depths, &slowness);
        assert_eq!(skipped.interval(-5.0, 200.0), [100.0, 50.0]);
        assert_eq!(skipped.interval(10.5, 50.0), [19.0, 9.5]);
        assert!(skipped.by_row(101)[80].is_nan());
        let bridged = IntegratedSonic::bridging_gaps(&depths, &depths, &slowness);
        assert_eq!(bridged.interval(0.0, 100.0), [200.0, 100.0]);
    }

    #[test]
    fn the_order_of_the_rows_does_not_matter() {
        let mut random = Random::new(11);
        for _ in 0..50 {
            let mut rows: Vec<[f64; 2]> =
                (0..60).map(|_| [100.0 * random.uniform(), random.normal() + 1.0]).collect();
            let times = |rows: &[[f64; 2]]| {
                let (depths, slowness): (Vec<f64>, Vec<f64>) =
                    rows.iter().copied().map(<(f64, f64)>::from).unzip();
                IntegratedSonic::skipping_gaps(&depths, &depths, &slowness).one_way
            };
            let shuffled = times(&rows);
            rows.sort_by(|a, b| a[0].total_cmp(&b[0]));
            assert!(shuffled == times(&rows) && shuffled.is_sorted());
        }
    }
}

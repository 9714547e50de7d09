//! From measured depth in m to two-way time in ms: where a well's times come from, and how they run
//! between the depths at which they are known.

use sondeo_model::{Curve, Domain, Error, Result};
use sondeo_numerics::interpolate;

/// No well takes longer to reach, so a later two-way time is in the wrong unit.
pub const LATEST_TIME_MS: f64 = 30_000.0;

/// The well's curve of two-way time, converted to ms; `None` where it has none with readings.
///
/// A curve named `TWT` comes before a `TIME` that says it is two-way. Fails if the unit is not a time.
pub fn two_way_time_curve(curves: &[Curve]) -> Result<Option<Curve>> {
    let two_way = curves.iter().filter(|curve| {
        curve.time_domain() == Domain::TwoWayTime
            && curve.numbers().is_some()
            && curve.has_readings()
    });
    two_way.min_by_key(|curve| !curve.name.eq_ignore_ascii_case("TWT")).map(two_way_ms).transpose()
}

/// A curve of time as two-way time in ms: doubled if it says that it is one-way. Fails if the unit is not a time.
#[doc(hidden)]
pub fn two_way_ms(curve: &Curve) -> Result<Curve> {
    let in_ms =
        curve.converted_to("ms").filter(|_| curve.numbers().is_some()).ok_or_else(|| {
            Error::new(format!("{} has no unit of time", curve.name))
                .remedy(format!("give it, as in --unit {}=ms", curve.name))
        })?;
    let ways = if is_one_way(curve) { 2.0 } else { 1.0 };
    Ok(in_ms.with_numbers(in_ms.numbers().unwrap_or_default().iter().map(|ms| ways * ms).collect()))
}

/// By its name or its description, as in `TIME_OW` or `One-way time`. One that speaks of both ways is not.
fn is_one_way(curve: &Curve) -> bool {
    let says = |text: &str, marks: [&str; 5]| {
        let words =
            format!(" {} ", text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), " "));
        marks.iter().any(|mark| words.contains(&format!(" {mark} ")))
    };
    let way = |text: &String| {
        let one = says(text, ["one way", "oneway", "owt", "owtt", "ow"]);
        let two = says(text, ["two way", "twoway", "twt", "twtt", "tw"]);
        (one || two).then_some(one && !two)
    };
    way(&curve.name).or_else(|| way(&curve.description)).unwrap_or(false)
}

/// Two-way times that are known at some measured depths: check-shots, or the rows of a time curve.
#[derive(Debug, Clone, Default)]
pub struct TimeDepth {
    /// Strictly increasing.
    depths_m: Vec<f64>,
    times_ms: Vec<f64>,
}

/// The times of a sonic log, each row's from the top down.
#[derive(Debug, Clone)]
pub struct SonicTimes {
    /// The two-way time of each row.
    pub times_ms: Vec<f64>,
    /// Check-shot minus sonic two-way time, counted from the first row; NaN with no shot in the log.
    pub drift_ms: Vec<f64>,
    /// How many shots lie within the log.
    pub shots: usize,
    /// How many rows would have gone back in time, and were held level.
    pub reversals: usize,
}

impl SonicTimes {
    /// The integrated two-way times `sonic_ms`, which start at 0, moved to start at `top_ms`.
    pub fn from_top(sonic_ms: &[f64], top_ms: f64) -> Self {
        let times_ms = sonic_ms.iter().map(|time_ms| top_ms + time_ms).collect();
        Self { times_ms, drift_ms: vec![f64::NAN; sonic_ms.len()], shots: 0, reversals: 0 }
    }
}

impl TimeDepth {
    /// Takes pairs of depth and time in any order. Those with a missing value are left out, and times
    /// at the same depth are averaged.
    pub fn new(pairs: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let mut pairs: Vec<[f64; 2]> =
            pairs.into_iter().filter(|pair| (pair[0] + pair[1]).is_finite()).collect();
        pairs.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let mean = |repeats: &[[f64; 2]]| {
            (repeats[0][0], repeats.iter().map(|pair| pair[1]).sum::<f64>() / repeats.len() as f64)
        };
        let (depths_m, times_ms) = pairs.chunk_by(|a, b| a[0] == b[0]).map(mean).unzip();
        Self { depths_m, times_ms }
    }

    /// The depth and time of each known point, from the top down.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = [f64; 2]> {
        self.depths_m.iter().zip(&self.times_ms).map(|(&depth_m, &time_ms)| [depth_m, time_ms])
    }

    /// The time at a depth, by linear interpolation; NaN above the first point and below the last.
    #[inline]
    pub fn time_ms(&self, depth_m: f64) -> f64 {
        match self.depths_m[..] {
            [top_m, .., base_m] if (top_m..=base_m).contains(&depth_m) => {
                interpolate(&self.depths_m, &self.times_ms, depth_m)
            }
            _ => f64::NAN,
        }
    }

    /// Corrects a sonic for its drift from these points. `sonic_ms` is the integrated two-way time at
    /// each of `measured_m`, which increase.
    ///
    /// Drift is linear between the points and constant beyond them. Where no point lies within the log,
    /// the line through the nearest two gives the time of its top; with fewer than two that is `None`.
    pub fn calibrate(&self, measured_m: &[f64], sonic_ms: &[f64]) -> Option<SonicTimes> {
        let (top_m, base_m) = (*measured_m.first()?, *measured_m.last()?);
        let (shots_m, shot_drift_ms): (Vec<f64>, Vec<f64>) = self
            .pairs()
            .filter(|[depth_m, _]| (top_m..=base_m).contains(depth_m))
            .map(|[depth_m, time_ms]| {
                (depth_m, time_ms - interpolate(measured_m, sonic_ms, depth_m))
            })
            .unzip();
        if shots_m.is_empty() {
            return Some(SonicTimes::from_top(sonic_ms, self.extrapolated_ms(top_m)?));
        }
        let drift_ms: Vec<f64> = measured_m
            .iter()
            .map(|&depth_m| interpolate(&shots_m, &shot_drift_ms, depth_m))
            .collect();
        let mut times_ms: Vec<f64> =
            sonic_ms.iter().zip(&drift_ms).map(|(sonic, drift)| sonic + drift).collect();
        let mut reversals = 0;
        for row in 1..times_ms.len() {
            // A bore that climbs does go back in time.
            if times_ms[row] < times_ms[row - 1] - 1e-9 && sonic_ms[row] > sonic_ms[row - 1] {
                (times_ms[row], reversals) = (times_ms[row - 1], reversals + 1);
            }
        }
        let drift_ms = drift_ms.iter().map(|drift| drift - drift_ms[0]).collect();
        Some(SonicTimes { times_ms, drift_ms, shots: shots_m.len(), reversals })
    }

    fn extrapolated_ms(&self, depth_m: f64) -> Option<f64> {
        let above = self.depths_m.partition_point(|&known_m| known_m < depth_m).saturating_sub(1);
        let mut nearest = self.pairs().skip(above.min(self.depths_m.len().checked_sub(2)?));
        let ([upper_m, upper_ms], [lower_m, lower_ms]) = (nearest.next()?, nearest.next()?);
        Some(upper_ms + (lower_ms - upper_ms) * (depth_m - upper_m) / (lower_m - upper_m))
    }
}

#[cfg(test)]
mod tests {
    use sondeo_numerics::Random;

    use super::*;

    /// From 1000 m to 2000 m at 2000 m/s, so that a metre takes 1 ms.
    fn sonic() -> [Vec<f64>; 2] {
        [1000, 0].map(|top| (top..=top + 1000).map(f64::from).collect())
    }

    #[test]
    fn times_are_linear_between_shots_and_unknown_beyond_them() {
        let shots =
            TimeDepth::new([[300.0, 290.0], [100.0, 100.0], [200.0, f64::NAN], [300.0, 310.0]]);
        assert_eq!([100.0, 250.0, 300.0].map(|at| shots.time_ms(at)), [100.0, 250.0, 300.0]);
        assert!([99.0, 301.0, f64::NAN].iter().all(|&at| shots.time_ms(at).is_nan()));
    }

    #[test]
    fn a_calibrated_sonic_honours_every_shot() {
        let ([measured_m, sonic_ms], mut random) = (sonic(), Random::new(9));
        for _ in 0..50 {
            let rows = [100, 350, 600, 900];
            let shots =
                rows.map(|row| [measured_m[row], 800.0 + sonic_ms[row] + 5.0 * random.normal()]);
            let found = TimeDepth::new(shots).calibrate(&measured_m, &sonic_ms).unwrap();
            assert_eq!((found.shots, found.reversals), (4, 0));
            for (row, [_, time_ms]) in rows.into_iter().zip(shots) {
                assert!((found.times_ms[row] - time_ms).abs() < 1e-9);
            }
            assert!((found.times_ms[1000] - shots[3][1] - 100.0).abs() < 1e-9);
            assert!((found.drift_ms[1000] - (shots[3][1] - shots[0][1] - 800.0)).abs() < 1e-9);
        }
    }

    #[test]
    fn shots_outside_the_log_place_only_its_top_and_time_never_runs_back() {
        let [measured_m, sonic_ms] = sonic();
        let top_ms = |shots: &[[f64; 2]]| {
            Some(TimeDepth::new(shots.to_vec()).calibrate(&measured_m, &sonic_ms)?.times_ms[0])
        };
        assert_eq!(top_ms(&[[0.0, 0.0], [200.0, 300.0], [600.0, 700.0]]), Some(1100.0));
        assert_eq!(top_ms(&[[500.0, 500.0], [2500.0, 1500.0], [3000.0, 1600.0]]), Some(750.0));
        assert_eq!([top_ms(&[[500.0, 500.0]]), top_ms(&[])], [None; 2]);
        let reversed = TimeDepth::new([[1200.0, 900.0], [1300.0, 890.0]]);
        let found = reversed.calibrate(&measured_m, &sonic_ms).unwrap();
        assert!(found.times_ms.is_sorted() && found.reversals == 109);
    }

    #[test]
    fn a_time_curve_must_be_two_way_and_have_a_unit() {
        let first_ms = |curves: &[Curve]| {
            two_way_time_curve(curves).map(|found| Some(found?.numbers()?[0])).ok()
        };
        let clock = Curve::numeric("TIME", "s", vec![2.0]);
        let two_way = clock.clone().described("Two-way time");
        assert_eq!(first_ms(&[clock]), Some(None));
        assert_eq!(first_ms(std::slice::from_ref(&two_way)), Some(Some(2000.0)));
        assert_eq!(first_ms(&[two_way, Curve::numeric("twt", "ms", vec![7.0])]), Some(Some(7.0)));
        assert_eq!(first_ms(&[Curve::numeric("TWT", "m", vec![7.0])]), None);
    }
}

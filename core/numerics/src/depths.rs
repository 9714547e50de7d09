//! A well's rows in order of depth, however they were logged, and the one rule for a gap in depth.

use crate::percentile;

const GAP_IN_STEPS: f64 = 3.0;
/// Rounding must not decide whether exactly three steps are a gap. Written to the centimetre, a step
/// of half a foot is 0.15 m, and three of them are up to 0.46 m.
const ROUNDING_IN_STEPS: f64 = 0.1;
/// Files round their depths, so two depths within this share of a step are the same.
const SAME_DEPTH_IN_STEPS: f64 = 0.01;

/// Whether neighbouring readings `distance` apart have a gap between them: more than three usual steps.
///
/// Nothing is interpolated, integrated, counted as thickness or drawn across a gap. Three steps of a
/// wireline log are 0.46 m, which is about the vertical resolution of the density and sonic tools. So
/// a dropped row or two is bridged, but no bed that a tool could have seen is made up. Ten or twenty
/// steps would bridge 1.5 m or 3 m, which can hold a pay sand.
#[inline]
pub fn is_depth_gap(distance: f64, usual_step: f64) -> bool {
    distance > (GAP_IN_STEPS + ROUNDING_IN_STEPS) * usual_step
}

/// The rows that have a depth, from the top down. All lengths are in the unit of the depths given.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Depths {
    /// The depths, in increasing order.
    pub sorted: Vec<f64>,
    /// The well's row at each of those depths.
    pub rows: Vec<usize>,
    /// The median step; 0 where there are fewer than two depths.
    pub step: f64,
}

impl Depths {
    /// Orders the rows of these depths, leaving out those that have none.
    pub fn new(depths: &[f64]) -> Self {
        Self::of_rows(depths, |_| true)
    }

    /// Orders only the rows that have a reading. The step, and so a gap, is then that of the readings.
    #[doc(hidden)]
    pub fn of_rows(depths: &[f64], has_reading: impl Fn(usize) -> bool) -> Self {
        let mut rows: Vec<usize> =
            (0..depths.len()).filter(|&row| depths[row].is_finite() && has_reading(row)).collect();
        rows.sort_by(|&a, &b| depths[a].total_cmp(&depths[b]));
        let sorted: Vec<f64> = rows.iter().map(|&row| depths[row]).collect();
        let steps = sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step > 0.0);
        Self { step: percentile(steps, 50.0).max(0.0), sorted, rows }
    }

    /// Whether neighbours this far apart have a gap between them: more than three median steps.
    #[inline]
    pub fn is_gap(&self, distance: f64) -> bool {
        is_depth_gap(distance, self.step)
    }

    /// How far apart two depths may be and still count as the same.
    #[inline]
    pub fn slack(&self) -> f64 {
        SAME_DEPTH_IN_STEPS * self.step + 1e-9
    }

    /// The depth and value of each reading within a window centred on a depth.
    #[inline]
    pub fn around<'a>(
        &'a self,
        values: &'a [f64],
        depth: f64,
        window: f64,
    ) -> impl Iterator<Item = (f64, f64)> + 'a {
        let reach = window / 2.0 + self.slack();
        let first = self.sorted.partition_point(|&other| other < depth - reach);
        (first..self.sorted.len())
            .take_while(move |&rank| self.sorted[rank] <= depth + reach)
            .map(|rank| (self.sorted[rank], values[self.rows[rank]]))
            .filter(|(_, value)| !value.is_nan())
    }

    /// The rows above and below a depth, and its fraction of the way between them. A depth that lies
    /// on a row gives that row twice. `None` beyond the ends and in gaps.
    #[inline]
    pub fn between(&self, depth: f64) -> Option<([usize; 2], f64)> {
        let below = self.sorted.partition_point(|&other| other < depth - self.slack());
        if (self.sorted.get(below)? - depth).abs() <= self.slack() {
            return Some(([self.rows[below]; 2], 0.0));
        }
        let (top, base) = (self.sorted[below.checked_sub(1)?], self.sorted[below]);
        (!self.is_gap(base - top))
            .then(|| ([self.rows[below - 1], self.rows[below]], (depth - top) / (base - top)))
    }

    /// The value at a depth, by linear interpolation; NaN beyond the ends and in gaps.
    #[inline]
    pub fn interpolate(&self, values: &[f64], depth: f64) -> f64 {
        self.between(depth).map_or(f64::NAN, |([above, below], share)| {
            values[above] + share * (values[below] - values[above])
        })
    }
}

/// The vertical thickness that each row stands for: half the way to each neighbour.
///
/// At an end or a gap the other half counts twice, and a row that is alone has the usual step. A row
/// that lacks either depth has 0. Pass `measured` twice for lengths along the bore.
pub fn row_thicknesses(measured: &[f64], vertical: &[f64]) -> Vec<f64> {
    let depths = Depths::of_rows(measured, |row| vertical[row].is_finite());
    let step_above = |rank: usize| {
        let (above, below) = (*depths.rows.get(rank.checked_sub(1)?)?, *depths.rows.get(rank)?);
        (!depths.is_gap(measured[below] - measured[above]))
            .then(|| (vertical[below] - vertical[above]).abs())
    };
    let mut thicknesses = vec![0.0; measured.len()];
    for (rank, &row) in depths.rows.iter().enumerate() {
        let (above, below) = (step_above(rank), step_above(rank + 1));
        thicknesses[row] = above
            .or(below)
            .zip(below.or(above))
            .map_or(depths.step, |(above, below)| above.midpoint(below));
    }
    thicknesses
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_dropped_rows_are_bridged_and_three_are_a_gap_however_depths_are_rounded() {
        let cases = [(2, 1e2), (2, 1e3), (3, 1e2), (3, 1e3)];
        for (first, (dropped, per_m)) in (5..90).flat_map(|first| cases.map(|case| (first, case))) {
            let depth_m = |row: i32| (per_m * (2000.0 + 0.1524 * f64::from(row))).round() / per_m;
            let kept = (0..100).filter(|row| !(first..first + dropped).contains(row));
            let depths_m: Vec<f64> = kept.map(depth_m).collect();
            let found = Depths::new(&depths_m).interpolate(&depths_m, depth_m(first));
            assert_eq!((found - depth_m(first)).abs() < 1e-9, dropped == 2, "{first} {dropped}");
        }
    }

    #[test]
    fn a_gap_adds_no_thickness_whichever_way_the_log_runs() {
        let measured = [41.0, 40.0, 20.0, 2.0, 1.0, f64::NAN, 0.0];
        let thicknesses = row_thicknesses(&measured, &measured.map(|depth| depth / 2.0));
        assert_eq!(thicknesses, [0.5, 0.5, 1.0, 0.5, 0.5, 0.0, 0.5]);
    }
}

//! A well's rows in order of depth, however they were logged, and the one rule for a gap in depth.

use crate::percentile;

const GAP_IN_STEPS: f64 = 3.0;
/// Rounding must not decide whether exactly three steps are a gap. Written to the centimetre, a step
/// of half a foot is 0.15 m, and three of them are up to 0.46 m.
const ROUNDING_IN_STEPS: f64 = 0.1;
/// Files round their depths, so two depths within this share of a step are the same.
const SAME_DEPTH_IN_STEPS: f64 = 0.01;
/// This many like steps in a row are a stretch that was sampled more coarsely, and not a series of gaps.
const STEPS_OF_A_STRETCH: usize = 4;

/// Whether two steps are the same but for the rounding of depths.
pub(crate) fn is_same_step(step: f64, usual_step: f64) -> bool {
    (step - usual_step).abs() <= ROUNDING_IN_STEPS * usual_step
}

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
    /// The usual step at each depth, which exceeds the median in a coarser stretch. It is empty if
    /// the median alone leaves no gap.
    local_steps: Vec<f64>,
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
        let step = percentile(steps, 50.0).max(0.0);
        Self { local_steps: local_steps(&sorted, step), step, sorted, rows }
    }

    /// Whether neighbours this far apart have a gap between them: more than three median steps.
    #[inline]
    pub fn is_gap(&self, distance: f64) -> bool {
        is_depth_gap(distance, self.step)
    }

    /// Whether there is a gap between two of the [sorted](Self::sorted) depths. Unlike
    /// [`Self::is_gap`], this goes by the step of the stretch that they are in.
    #[doc(hidden)]
    #[inline]
    pub fn is_gap_between(&self, above: usize, below: usize) -> bool {
        let usual = self.step_at(above).max(self.step_at(below));
        is_depth_gap(self.sorted[below] - self.sorted[above], usual)
    }

    /// The usual step at one of the sorted depths: the median, or that of a coarser stretch.
    #[doc(hidden)]
    #[inline]
    pub fn step_at(&self, rank: usize) -> f64 {
        self.local_steps.get(rank).copied().unwrap_or(self.step)
    }

    /// For each of these rows, the sample that is nearer to it than to any other row, or `usize::MAX`.
    /// Of several, it takes the nearest. A sample more than a step from every row goes to none.
    #[doc(hidden)]
    pub fn nearest_samples(&self, row_count: usize, sample_depths: &[f64]) -> Vec<usize> {
        let mut nearest = vec![(f64::INFINITY, usize::MAX); row_count];
        for (sample, &depth) in sample_depths.iter().enumerate() {
            let below = self.sorted.partition_point(|&other| other < depth);
            let distance = |rank: usize| (self.sorted[rank] - depth).abs();
            let around = below.saturating_sub(1)..(below + 1).min(self.sorted.len());
            let Some(rank) = around.min_by(|&a, &b| distance(a).total_cmp(&distance(b))) else {
                continue;
            };
            let kept = &mut nearest[self.rows[rank]];
            if distance(rank) <= self.step_at(rank) + self.slack() && distance(rank) < kept.0 {
                *kept = (distance(rank), sample);
            }
        }
        nearest.into_iter().map(|(_, sample)| sample).collect()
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
        (!self.is_gap_between(below - 1, below))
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

fn local_steps(sorted: &[f64], median: f64) -> Vec<f64> {
    if !sorted.windows(2).any(|pair| is_depth_gap(pair[1] - pair[0], median)) {
        return Vec::new();
    }
    let steps = (1..sorted.len()).map(|below| (below, sorted[below] - sorted[below - 1]));
    let steps: Vec<(usize, f64)> = steps.filter(|&(_, step)| step > 0.0).collect();
    let mut local = vec![median; sorted.len()];
    let stretches = steps.chunk_by(|above, below| is_same_step(below.1, above.1));
    for &(below, step) in stretches.filter(|stretch| stretch.len() >= STEPS_OF_A_STRETCH).flatten()
    {
        if step > median && !is_same_step(step, median) {
            local[below - 1..=below].iter_mut().for_each(|usual| *usual = usual.max(step));
        }
    }
    local
}

/// The vertical thickness that each row stands for: half the way to each neighbour.
///
/// At an end or a gap the other half counts twice, and a row that is alone has the usual step. A row
/// that lacks either depth has 0. Pass `measured` twice for lengths along the bore.
pub fn row_thicknesses(measured: &[f64], vertical: &[f64]) -> Vec<f64> {
    let depths = Depths::of_rows(measured, |row| vertical[row].is_finite());
    let step_above = |rank: usize| {
        let (above, below) = (*depths.rows.get(rank.checked_sub(1)?)?, *depths.rows.get(rank)?);
        (!depths.is_gap_between(rank - 1, rank)).then(|| (vertical[below] - vertical[above]).abs())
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

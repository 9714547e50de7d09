//! Scaling a sonic so that it takes the time that check-shots measured (Acosta and Da Silva, 1996).

use sondeo_numerics::Depths;

/// An interval is scaled only if the log has values over this share of it.
const LEAST_COVERAGE: f64 = 0.8;

/// One interval between shots.
pub(crate) struct Interval {
    pub(crate) top_ft: f64,
    pub(crate) base_ft: f64,
    /// Measured over predicted time.
    pub(crate) factor: f64,
}

/// `shots` are measured depths and two-way times in ms, from the top down. Those nearer than
/// `spacing_ft` to the last are passed over, as their picking error would swamp the interval's time.
pub(crate) fn intervals(
    along_bore_ft: &[f64],
    vertical_ft: &[f64],
    slowness_us_ft: &[f64],
    shots: &[[f64; 2]],
    spacing_ft: f64,
) -> Vec<Interval> {
    let depths = Depths::new(along_bore_ft);
    let (Some(&first), Some(&last)) = (depths.sorted.first(), depths.sorted.last()) else {
        return Vec::new();
    };
    let mut used: Vec<[f64; 2]> = shots
        .iter()
        .copied()
        .filter(|[depth, _]| (first - depths.step..=last + depths.step).contains(depth))
        .collect();
    used.dedup_by(|next, kept| next[0] - kept[0] < spacing_ft * (1.0 - 1e-9) || next[0] == kept[0]);
    let interval = |pair: &[[f64; 2]]| {
        let ([top_ft, top_ms], [base_ft, base_ms]) = (pair[0], pair[1]);
        let (mut time_ms, mut covered_ft) = (0.0, 0.0);
        for (ends, rows) in depths.sorted.windows(2).zip(depths.rows.windows(2)) {
            let inside_ft = ends[1].min(base_ft) - ends[0].max(top_ft);
            let step_ms = 1e-3
                * (vertical_ft[rows[1]] - vertical_ft[rows[0]])
                * (slowness_us_ft[rows[0]] + slowness_us_ft[rows[1]]);
            if inside_ft > 0.0 && step_ms.is_finite() && !depths.is_gap(ends[1] - ends[0]) {
                (time_ms, covered_ft) =
                    (time_ms + step_ms * inside_ft / (ends[1] - ends[0]), covered_ft + inside_ft);
            }
        }
        // What the log lacks is taken to be like the rest of the interval.
        let coverage = covered_ft / (base_ft - top_ft);
        let factor = (base_ms - top_ms) * coverage / time_ms;
        (coverage >= LEAST_COVERAGE && factor > 0.0 && factor.is_finite()).then_some(Interval {
            top_ft,
            base_ft,
            factor,
        })
    };
    used.windows(2).filter_map(interval).collect()
}

/// The factor at each depth: 1 outside the intervals.
pub(crate) fn factors(intervals: &[Interval], along_bore_ft: &[f64]) -> Vec<f64> {
    let at = |depth_ft: &f64| {
        intervals
            .iter()
            .rfind(|own| (own.top_ft..=own.base_ft).contains(depth_ft))
            .map_or(1.0, |own| own.factor)
    };
    along_bore_ft.iter().map(at).collect()
}

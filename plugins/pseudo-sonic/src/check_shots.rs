//! Scaling a sonic so that it takes the time that check-shots measured (Acosta and Da Silva, 1996).

use sondeo_numerics::Depths;
use sondeo_physics::IntegratedSonic;

/// An interval is scaled only if the log has values over this share of it.
const MIN_COVERAGE: f64 = 0.8;

/// The interval between two check-shots, in measured depth.
pub(crate) struct Interval {
    pub(crate) top_ft: f64,
    pub(crate) base_ft: f64,
    /// The check-shots' interval time divided by the sonic's.
    pub(crate) factor: f64,
}

/// Finds the scale factor of each interval that the log covers. `shots` are measured depths in ft and two-way times in
/// ms, from the top down. A shot within `spacing_ft` of the last is skipped, as its picking error would swamp the time.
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
    let sonic = IntegratedSonic::skipping_gaps(along_bore_ft, vertical_ft, slowness_us_ft);
    let interval = |pair: &[[f64; 2]]| {
        let ([top_ft, top_ms], [base_ft, base_ms]) = (pair[0], pair[1]);
        let [one_way_us, covered_ft] = sonic.interval(top_ft, base_ft);
        // What the log lacks is taken to be like the rest of the interval.
        let coverage = covered_ft / (base_ft - top_ft);
        let factor = (base_ms - top_ms) * coverage / (2e-3 * one_way_us);
        (coverage >= MIN_COVERAGE && factor > 0.0 && factor.is_finite()).then_some(Interval {
            top_ft,
            base_ft,
            factor,
        })
    };
    used.windows(2).filter_map(interval).collect()
}

/// The scale factor at each measured depth, which is 1 outside the intervals.
pub(crate) fn factors(intervals: &[Interval], along_bore_ft: &[f64]) -> Vec<f64> {
    let at = |depth_ft: &f64| {
        intervals
            .iter()
            .rfind(|interval| (interval.top_ft..=interval.base_ft).contains(depth_ft))
            .map_or(1.0, |interval| interval.factor)
    };
    along_bore_ft.iter().map(at).collect()
}

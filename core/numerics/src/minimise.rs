//! The least value of a function of one variable.

const SCAN_STEPS: usize = 16;
/// Enough to narrow two steps of the scan to under 1e-7 of the whole range.
const REFINEMENTS: usize = 30;

/// Where `cost` is least between `low` and `high`: a scan finds the deepest valley, and golden
/// sections its floor.
pub fn minimise(low: f64, high: f64, cost: impl Fn(f64) -> f64) -> f64 {
    let step = (high - low) / SCAN_STEPS as f64;
    let probe = |at: f64| (at, cost(at));
    let scan = (0..=SCAN_STEPS).map(|n| probe(low + n as f64 * step));
    let (best, _) =
        scan.fold((low, f64::INFINITY), |best, next| if next.1 < best.1 { next } else { best });

    let golden = (5_f64.sqrt() - 1.0) / 2.0;
    let (mut low, mut high) = ((best - step).max(low), (best + step).min(high));
    let (mut left, mut right) =
        (probe(high - golden * (high - low)), probe(low + golden * (high - low)));
    for _ in 0..REFINEMENTS {
        if left.1 < right.1 {
            (high, right) = (right.0, left);
            left = probe(high - golden * (high - low));
        } else {
            (low, left) = (left.0, right);
            right = probe(low + golden * (high - low));
        }
    }
    (low + high) / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_deeper_of_two_valleys_wins() {
        let valleys = |x: f64| ((x - 2.0).powi(2) + 1.0).min((x - 7.3).powi(2));
        assert!((minimise(0.0, 10.0, valleys) - 7.3).abs() < 1e-6);
        assert!(minimise(0.0, 10.0, |x| x) < 1e-6);
    }
}

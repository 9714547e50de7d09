//! Student's test of a correlation.

use std::f64::consts::FRAC_2_PI;

/// The two-sided p-value of a correlation between this many pairs, or NaN for fewer than three. With n − 2 degrees of
/// freedom, r is the sine of the angle in the finite series for Student's distribution (Abramowitz and Stegun, 26.7.3
/// and 26.7.4).
pub(crate) fn p_value(correlation: f64, pairs: usize) -> f64 {
    let Some(freedom) = pairs.checked_sub(2).filter(|&freedom| freedom > 0) else {
        return f64::NAN;
    };
    let (sin, is_odd) = (correlation.abs(), freedom % 2 == 1);
    let square = 1.0 - sin * sin;
    let (mut term, mut series) = (if is_odd { square.sqrt() } else { 1.0 }, 0.0);
    for power in (freedom % 2..freedom - 1).step_by(2) {
        series += term;
        term *= square * (power + 1) as f64 / (power + 2) as f64;
    }
    (1.0 - if is_odd { FRAC_2_PI * (sin.asin() + sin * series) } else { sin * series })
        .clamp(0.0, 1.0)
}

/// The critical value of the correlation at this confidence level, which is a fraction.
pub(crate) fn threshold(pairs: usize, confidence: f64) -> f64 {
    let (mut low, mut high) = (0.0, 1.0_f64);
    for _ in 0..50 {
        let middle = high.midpoint(low);
        *(if p_value(middle, pairs) <= 1.0 - confidence { &mut high } else { &mut low }) = middle;
    }
    high
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_published_thresholds() {
        // Urbina (2001) gives the first two; the others follow from t = 63.657, 5.841 and 2.571.
        for (pairs, confidence, expected) in [
            (18, 0.99, 0.5897),
            (22, 0.99, 0.5368),
            (3, 0.99, 0.99988),
            (5, 0.99, 0.9587),
            (7, 0.95, 0.7545),
        ] {
            assert!((threshold(pairs, confidence) - expected).abs() < 1e-4, "{pairs}");
        }
    }
}

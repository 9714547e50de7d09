//! Descriptive statistics.

/// The arithmetic mean; NaN of nothing.
pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// Pearson's correlation; NaN where either side is constant.
pub fn correlation(x: &[f64], y: &[f64]) -> f64 {
    // A constant's mean is rounded, so its deviations need not be zero.
    if [x, y].iter().any(|side| side.iter().all(|value| *value == side[0])) {
        return f64::NAN;
    }
    let (x_mean, y_mean) = (mean(x), mean(y));
    let (mut xx, mut xy, mut yy) = (0.0, 0.0, 0.0);
    for (x, y) in x.iter().zip(y).map(|(x, y)| (x - x_mean, y - y_mean)) {
        xx += x * x;
        xy += x * y;
        yy += y * y;
    }
    (xy / (xx.sqrt() * yy.sqrt())).clamp(-1.0, 1.0)
}

/// The value below which this fraction lies, interpolated between neighbours; NaN of nothing.
/// It reorders `values`.
pub fn quantile(values: &mut [f64], fraction: f64) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return f64::NAN };
    let position = fraction.clamp(0.0, 1.0) * last as f64;
    let (_, &mut below, rest) = values.select_nth_unstable_by(position as usize, f64::total_cmp);
    let above = rest.iter().copied().reduce(f64::min).unwrap_or(below);
    below + position.fract() * (above - below)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn correlation_matches_anscombes_first_set() {
        let x = [10.0, 8.0, 13.0, 9.0, 11.0, 14.0, 6.0, 4.0, 12.0, 7.0, 5.0];
        let y = [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68];
        assert!((correlation(&x, &y) - 0.816).abs() < 1e-3);
        assert!(correlation(&x, &[0.1; 11]).is_nan());
    }

    #[test]
    fn quantiles_interpolate() {
        let quantiles =
            [0.0, 0.25, 0.5, 1.0].map(|fraction| quantile(&mut [4.0, 1.0, 3.0, 2.0], fraction));
        assert_eq!(quantiles, [1.0, 1.75, 2.5, 4.0]);
        assert!(quantile(&mut [], 0.5).is_nan());
    }
}

//! Linear interpolation.

/// Interpolates linearly between points whose `x` increases, and holds the end values beyond them.
/// NaN where there are no points, or `at` is NaN.
#[inline]
pub fn interpolate(x: &[f64], y: &[f64], at: f64) -> f64 {
    match x.partition_point(|&x| x < at) {
        _ if at.is_nan() || y.is_empty() => f64::NAN,
        0 => y[0],
        after if after == x.len() => y[after - 1],
        after => {
            y[after - 1]
                + (y[after] - y[after - 1]) * (at - x[after - 1]) / (x[after] - x[after - 1])
        }
    }
}

/// Evenly spaced samples with each missing one [interpolated](interpolate). All NaN if all are missing.
pub fn fill_gaps(values: &[f64]) -> Vec<f64> {
    let numbered = || values.iter().enumerate().map(|(sample, &value)| (sample as f64, value));
    let (samples, known): (Vec<f64>, Vec<f64>) =
        numbered().filter(|(_, value)| !value.is_nan()).unzip();
    let filled = |(sample, value): (f64, f64)| match value.is_nan() {
        true => interpolate(&samples, &known, sample),
        false => value,
    };
    numbered().map(filled).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn gaps_are_linear_and_the_ends_level() {
        let filled = super::fill_gaps(&[f64::NAN, 1.0, f64::NAN, f64::NAN, 7.0, f64::NAN]);
        assert_eq!(filled, [1.0, 1.0, 3.0, 5.0, 7.0, 7.0]);
    }
}

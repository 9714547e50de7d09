//! Descriptive statistics.

/// The sum of the products of two series, as far as the shorter goes.
#[inline]
pub fn dot(first: &[f64], second: &[f64]) -> f64 {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}

/// The root mean square of the values that are not missing; NaN where all are.
pub fn root_mean_square(values: impl IntoIterator<Item = f64>) -> f64 {
    let present = values.into_iter().filter(|value| !value.is_nan());
    let (squares, count) =
        present.fold((0.0, 0.0), |(squares, count), value| (squares + value * value, count + 1.0));
    f64::sqrt(squares / count)
}

/// The arithmetic mean; NaN where there are no values.
#[inline]
pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The standard deviation of a sample; NaN of fewer than two.
pub fn standard_deviation(values: &[f64]) -> f64 {
    let centre = mean(values);
    let squares: f64 = values.iter().map(|value| (value - centre).powi(2)).sum();
    match values {
        [] | [_] => f64::NAN,
        // The mean of a constant is rounded, which would leave a trace of a deviation.
        [first, rest @ ..] if rest.iter().all(|value| value == first) => 0.0,
        _ => (squares / (values.len() - 1) as f64).sqrt(),
    }
}

/// The [`quantile`] at a percentage, of the values that are not missing.
pub fn percentile(values: impl IntoIterator<Item = f64>, percent: f64) -> f64 {
    quantile(
        &mut values.into_iter().filter(|value| value.is_finite()).collect::<Vec<_>>(),
        percent / 100.0,
    )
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

/// The least and the greatest sample, passing over NaN. With none, they are ∞ and −∞.
pub fn extremes(samples: &[f32]) -> [f32; 2] {
    const LANES: usize = 8;
    let (mut lows, mut highs) = ([f32::INFINITY; LANES], [f32::NEG_INFINITY; LANES]);
    let mut take = |chunk: &[f32]| {
        for ((low, high), &sample) in lows.iter_mut().zip(&mut highs).zip(chunk) {
            *low = if sample < *low { sample } else { *low };
            *high = if sample > *high { sample } else { *high };
        }
    };
    let (chunks, rest) = samples.as_chunks::<LANES>();
    chunks.iter().for_each(|chunk| take(chunk));
    take(rest);
    [lows.into_iter().fold(lows[0], f32::min), highs.into_iter().fold(highs[0], f32::max)]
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
    fn a_root_mean_square_leaves_out_what_is_missing() {
        assert_eq!(root_mean_square([1.0, f64::NAN, -7.0]), 5.0);
        assert!(root_mean_square([f64::NAN]).is_nan());
    }

    #[test]
    fn quantiles_interpolate() {
        let quantiles =
            [0.0, 0.25, 0.5, 1.0].map(|fraction| quantile(&mut [4.0, 1.0, 3.0, 2.0], fraction));
        assert_eq!(quantiles, [1.0, 1.75, 2.5, 4.0]);
        assert!(quantile(&mut [], 0.5).is_nan());
    }
}

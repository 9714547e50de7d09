//! Values between known points.

/// Straight between points whose x rises, and level beyond them. NaN for none.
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

//! The phase of a complex sample.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI};

/// `atan2` to the precision of an `f32`, with no branch, so that loops over it vectorise.
#[inline(always)]
pub(crate) fn angle(real: f32, imaginary: f32) -> f32 {
    const TAN_OF_AN_EIGHTH_PI: f32 = std::f32::consts::SQRT_2 - 1.0;
    let (across, up) = (real.abs(), imaginary.abs());
    let (less, more) = if up > across { (across, up) } else { (up, across) };
    let is_turned = less > TAN_OF_AN_EIGHTH_PI * more;
    let tangent =
        if is_turned { less - more } else { less } / if is_turned { less + more } else { more };
    let square = tangent * tangent;
    // Taylor's series, which is within 2e-8 there.
    let series = [15.0, 13.0, 11.0, 9.0, 7.0, 5.0, 3.0, 1.0]
        .iter()
        .fold(0.0, |sum, odd| 1.0 / odd - square * sum);
    let octant = tangent * series + if is_turned { FRAC_PI_4 } else { 0.0 };
    let quadrant = if up > across { FRAC_PI_2 - octant } else { octant };
    if real < 0.0 { PI - quadrant } else { quadrant }.copysign(imaginary)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_angle_agrees_with_the_library_all_round() {
        for step in -3141..=3141 {
            let (sin, cos) = (step as f32 / 1000.0).sin_cos();
            assert!((angle(7.0 * cos, 7.0 * sin) - sin.atan2(cos)).abs() < 6e-7, "{step}");
        }
        assert!(angle(f32::NAN, 1.0).is_nan() && angle(1.0, f32::NAN).is_nan());
    }
}

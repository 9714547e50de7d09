//! An exponential that the compiler can vectorise, as it cannot the library's.

/// Below this the result is 0: beside 1 it would be far under the rounding of single precision.
pub(super) const LOWEST: f32 = -25.0;
/// Adding this rounds to a whole number, which the low bits then hold.
const ROUNDER: f32 = 12_582_912.0;
/// ln 2 in two parts, the first short enough that its multiples are exact.
const LN_2: [f32; 2] = [355.0 / 512.0, -2.121_944_4e-4];

/// e to a power of at most 80, within 4 parts in ten million.
#[inline(always)]
pub(super) fn exp(power: f32) -> f32 {
    let held = if power > LOWEST { power } else { LOWEST };
    let rounded = held.mul_add(std::f32::consts::LOG2_E, ROUNDER);
    let doublings = rounded - ROUNDER;
    let rest = doublings.mul_add(-LN_2[1], doublings.mul_add(-LN_2[0], held));
    let terms = [1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0];
    let series = terms.iter().fold(1.0 / 720.0, |sum: f32, &term| sum.mul_add(rest, term));
    let scale = f32::from_bits(rounded.to_bits().wrapping_add(127) << 23);
    if power > LOWEST { series * scale } else { 0.0 }
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_matches_the_library() {
        for power in (-2499..8000).map(|step| step as f32 / 100.0) {
            let ratio = f64::from(super::exp(power)) / f64::from(power).exp();
            assert!((ratio - 1.0).abs() < 4e-7, "{power}: {ratio}");
        }
        assert_eq!(super::exp(f32::NEG_INFINITY), 0.0);
    }
}

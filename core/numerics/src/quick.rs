//! An exponential and a logarithm that the compiler can vectorise, as it cannot the library's.

/// Below this the result is 0: beside 1 it would be far under the rounding of single precision.
const LOWEST: f32 = -25.0;
/// Adding this rounds to a whole number, which the low bits then hold.
const ROUNDER: f32 = 12_582_912.0;
/// ln 2 in two parts, the first short enough that its multiples are exact.
const LN_2: [f32; 2] = [355.0 / 512.0, -2.121_944_4e-4];

/// e to a power of at most 80, within 4 parts in ten million; 0 from −25 down.
#[inline(always)]
pub fn quick_exp(power: f32) -> f32 {
    let held = if power > LOWEST { power } else { LOWEST };
    let rounded = held.mul_add(std::f32::consts::LOG2_E, ROUNDER);
    let doublings = rounded - ROUNDER;
    let rest = doublings.mul_add(-LN_2[1], doublings.mul_add(-LN_2[0], held));
    let terms = [1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0];
    let series = terms.iter().fold(1.0 / 720.0, |sum: f32, &term| sum.mul_add(rest, term));
    let scale = f32::from_bits(rounded.to_bits().wrapping_add(127) << 23);
    if power > LOWEST { series * scale } else { 0.0 }
}

/// The natural logarithm of a positive, normal number, to the rounding of single precision.
#[inline(always)]
pub fn quick_ln(value: f32) -> f32 {
    // This leaves a factor within √2 of 1.
    let doublings =
        (value.to_bits().wrapping_sub(std::f32::consts::FRAC_1_SQRT_2.to_bits()) as i32) >> 23;
    let factor = f32::from_bits(value.to_bits().wrapping_sub((doublings << 23) as u32));
    let ratio = (factor - 1.0) / (factor + 1.0);
    let series = [2.0 / 5.0, 2.0 / 3.0, 2.0]
        .iter()
        .fold(2.0 / 7.0, |sum: f32, &term| sum.mul_add(ratio * ratio, term));
    (doublings as f32).mul_add(LN_2[0], (doublings as f32).mul_add(LN_2[1], ratio * series))
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_matches_the_library() {
        for power in (-2499..8000).map(|step| step as f32 / 100.0) {
            let ratio = f64::from(super::quick_exp(power)) / f64::from(power).exp();
            assert!((ratio - 1.0).abs() < 4e-7, "{power}: {ratio}");
            let exact = f64::from(power.exp()).ln();
            assert!(
                (f64::from(super::quick_ln(power.exp())) - exact).abs()
                    < 1e-7 * exact.abs().max(1.0),
                "{power}"
            );
        }
        assert_eq!(super::quick_exp(f32::NEG_INFINITY), 0.0);
    }
}

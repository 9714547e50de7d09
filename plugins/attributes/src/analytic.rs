//! The Hilbert transform, and the angle of a complex sample.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI};
use std::sync::Arc;

use multiversion::multiversion;
use rustfft::num_complex::{Complex32, Complex64};
use rustfft::{Fft, FftPlanner};

/// The least length of at least `length` that transforms quickly.
pub(crate) fn fast_length(length: usize) -> usize {
    let lengths = [1, 3, 9].map(|odd: usize| odd * length.div_ceil(odd).max(2).next_power_of_two());
    lengths.into_iter().min().unwrap_or(length)
}

/// Makes the quadrature of traces of one length.
///
/// The ideal kernel is 0 at even lags, so even samples give the odd results and odd samples the even
/// ones. As the real and imaginary parts of one signal, both take a transform of half the length.
#[derive(Clone)]
pub(crate) struct Hilbert {
    forward: Arc<dyn Fft<f32>>,
    inverse: Arc<dyn Fft<f32>>,
    wraps: bool,
    /// What each frequency is multiplied by.
    gains: Vec<Complex32>,
    signal: Vec<Complex32>,
    scratch: Vec<Complex32>,
    quadrature: Vec<f32>,
}

impl Hilbert {
    /// The trace is taken to have zeros beyond its ends or, if it `wraps`, to repeat.
    pub(crate) fn new(samples: usize, wraps: bool) -> Self {
        let gains = if wraps { periodic_gains(samples) } else { endless_gains(samples) };
        let (length, mut planner) = (gains.len(), FftPlanner::new());
        let (forward, inverse) =
            (planner.plan_fft_forward(length), planner.plan_fft_inverse(length));
        let scratch = forward.get_inplace_scratch_len().max(inverse.get_inplace_scratch_len());
        let scaled = gains.iter().map(|gain| gain / length as f64);
        Self {
            forward,
            inverse,
            wraps,
            gains: scaled.map(|gain| Complex32::new(gain.re as f32, gain.im as f32)).collect(),
            signal: vec![Complex32::ZERO; length],
            scratch: vec![Complex32::ZERO; scratch],
            quadrature: vec![0.0; 2 * length],
        }
    }

    /// A cosine gives a sine.
    pub(crate) fn quadrature(&mut self, trace: &[f32]) -> &[f32] {
        let Self { forward, inverse, wraps, gains, signal, scratch, quadrature } = self;
        if *wraps {
            signal.iter_mut().zip(trace).for_each(|(out, &value)| *out = value.into());
        } else {
            let (pairs, last) = trace.as_chunks::<2>();
            signal.iter_mut().zip(pairs).for_each(|(out, &[re, im])| *out = Complex32 { re, im });
            signal[pairs.len()..].fill(Complex32::ZERO);
            signal[pairs.len()].re = last.first().copied().unwrap_or(0.0);
        }
        forward.process_with_scratch(signal, scratch);
        multiply(signal, gains);
        inverse.process_with_scratch(signal, scratch);
        if *wraps {
            quadrature.iter_mut().zip(signal).for_each(|(out, value)| *out = value.re);
            return &quadrature[..trace.len()];
        }
        let pairs = quadrature.as_chunks_mut::<2>().0.iter_mut().zip(&signal[..=trace.len() / 2]);
        pairs.for_each(|(out, value)| *out = [value.re, value.im]);
        &quadrature[1..=trace.len()]
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn multiply(values: &mut [Complex32], gains: &[Complex32]) {
    values.iter_mut().zip(gains).for_each(|(value, gain)| *value *= gain);
}

fn periodic_gains(samples: usize) -> Vec<Complex64> {
    let sign = |bin: usize| f64::from(bin > 0 && 2 * bin < samples) - f64::from(2 * bin > samples);
    (0..samples).map(|bin| Complex64::new(0.0, -sign(bin))).collect()
}

/// The spectrum of the ideal kernel, 2/(πn) at odd n, over every lag that a trace has, and one sample
/// late. So the result is that of endless padding.
fn endless_gains(samples: usize) -> Vec<Complex64> {
    let length = fast_length(samples + 1);
    let lag = |place: usize| match 2 * place <= length {
        true => 2.0 * place as f64 - 1.0,
        false => -2.0 * (length - place) as f64 - 1.0,
    };
    let mut kernel: Vec<Complex64> =
        (0..length).map(|place| (std::f64::consts::FRAC_2_PI / lag(place)).into()).collect();
    FftPlanner::new().plan_fft_forward(length).process(&mut kernel);
    kernel
}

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

    #[test]
    fn any_length_gives_the_sum_over_the_ideal_kernel() {
        let mut random = sondeo_numerics::Random::new(1);
        for samples in (1..40).chain([63, 64, 65, 511, 512]) {
            let trace: Vec<f32> = (0..samples).map(|_| random.normal() as f32).collect();
            let mut hilbert = Hilbert::new(samples, false);
            for (at, found) in hilbert.quadrature(&trace).iter().enumerate() {
                let odd = trace.iter().enumerate().filter(|(from, _)| (at + from) % 2 == 1);
                let sum: f32 = odd.map(|(from, value)| value / (at as f32 - from as f32)).sum();
                assert!((found - 2.0 / PI * sum).abs() < 1e-5, "{at} of {samples}");
            }
        }
    }

    #[test]
    fn a_spike_at_one_end_does_not_wrap_round_to_the_other() {
        let mut spike = vec![0.0; 100];
        spike[99] = 1.0;
        let first = |wraps| Hilbert::new(100, wraps).quadrature(&spike)[0];
        assert!(
            (first(false) + 2.0 / (99.0 * PI)).abs() < 1e-6
                && (first(true) - 2.0 / PI).abs() < 1e-3
        );
    }
}

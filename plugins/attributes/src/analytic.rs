//! The Hilbert transform, and the angle of a complex sample.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI};
use std::sync::Arc;

use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

/// The least length of at least `length` that transforms quickly.
pub(crate) fn fast_length(length: usize) -> usize {
    let lengths = [1, 3, 9].map(|odd: usize| odd * length.div_ceil(odd).max(2).next_power_of_two());
    lengths.into_iter().min().unwrap_or(length)
}

/// Makes the quadrature of traces of one length.
#[derive(Clone)]
pub(crate) struct Hilbert {
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
    /// What each frequency is multiplied by, besides −j.
    gains: Vec<f32>,
    padded: Vec<f32>,
    spectrum: Vec<Complex32>,
    scratch: Vec<Complex32>,
}

impl Hilbert {
    /// The trace is taken to have zeros beyond its ends or, if it `wraps`, to repeat.
    pub(crate) fn new(samples: usize, wraps: bool) -> Self {
        let length = if wraps { samples } else { fast_length(2 * samples - 1) };
        let gains: Vec<f64> = match wraps {
            true => (0..=length / 2).map(|bin| f64::from(bin > 0 && 2 * bin < length)).collect(),
            false => endless_gains(samples, length),
        };
        let mut planner = RealFftPlanner::new();
        let (forward, inverse) =
            (planner.plan_fft_forward(length), planner.plan_fft_inverse(length));
        let scratch =
            vec![Complex32::ZERO; forward.get_scratch_len().max(inverse.get_scratch_len())];
        let gains = gains.iter().map(|gain| (gain / length as f64) as f32).collect();
        Self {
            padded: forward.make_input_vec(),
            spectrum: forward.make_output_vec(),
            forward,
            inverse,
            gains,
            scratch,
        }
    }

    /// A cosine gives a sine.
    pub(crate) fn quadrature(&mut self, trace: &[f32]) -> &[f32] {
        let Self { forward, inverse, gains, padded, spectrum, scratch } = self;
        padded[..trace.len()].copy_from_slice(trace);
        padded[trace.len()..].fill(0.0);
        let done = forward.process_with_scratch(padded, spectrum, scratch).and_then(|()| {
            for (value, gain) in spectrum.iter_mut().zip(&*gains) {
                *value = Complex32::new(value.im * gain, -value.re * gain);
            }
            inverse.process_with_scratch(spectrum, padded, scratch)
        });
        if done.is_err() {
            padded.fill(f32::NAN);
        }
        &padded[..trace.len()]
    }
}

/// The spectrum of the ideal kernel, 2/(πn) at odd n, over every lag that a trace has. So the result
/// is that of endless padding.
fn endless_gains(samples: usize, length: usize) -> Vec<f64> {
    let transform = RealFftPlanner::<f64>::new().plan_fft_forward(length);
    let (mut kernel, mut spectrum) = (transform.make_input_vec(), transform.make_output_vec());
    for lag in (1..samples).step_by(2) {
        kernel[lag] = std::f64::consts::FRAC_2_PI / lag as f64;
        kernel[length - lag] = -kernel[lag];
    }
    let done = transform.process(&mut kernel, &mut spectrum);
    spectrum.iter().map(|value| if done.is_ok() { -value.im } else { f64::NAN }).collect()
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

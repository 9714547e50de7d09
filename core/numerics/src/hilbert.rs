//! The Hilbert transform of traces.

use multiversion::multiversion;

use crate::{Complex32, Complex64, Fft, fast_length};

/// Makes the quadrature of traces of one length.
///
/// The ideal kernel is 0 at even lags, so even samples give the odd results and odd samples the even
/// ones. As the real and imaginary parts of one signal, both take a transform of half the length.
#[derive(Clone)]
pub struct Hilbert {
    fft: Fft<f32>,
    wraps: bool,
    /// What each frequency is multiplied by.
    gains: Vec<Complex32>,
    signal: Vec<Complex32>,
    quadrature: Vec<f32>,
}

impl Hilbert {
    /// The trace is taken to have zeros beyond its ends or, if it `wraps`, to repeat.
    pub fn new(samples: usize, wraps: bool) -> Self {
        let gains = if wraps { periodic_gains(samples) } else { endless_gains(samples) };
        let length = gains.len();
        let scaled = gains.iter().map(|gain| gain / length as f64);
        Self {
            fft: Fft::single(length),
            wraps,
            gains: scaled.map(|gain| Complex32::new(gain.re as f32, gain.im as f32)).collect(),
            signal: vec![Complex32::ZERO; length],
            quadrature: vec![0.0; 2 * length],
        }
    }

    /// The quadrature trace, in which a cosine becomes a sine. The trace must have the planned length,
    /// and no missing samples.
    pub fn quadrature(&mut self, trace: &[f32]) -> &[f32] {
        let Self { fft, wraps, gains, signal, quadrature } = self;
        if *wraps {
            signal.iter_mut().zip(trace).for_each(|(out, &value)| *out = value.into());
        } else {
            let (pairs, last) = trace.as_chunks::<2>();
            signal.iter_mut().zip(pairs).for_each(|(out, &[re, im])| *out = Complex32 { re, im });
            signal[pairs.len()..].fill(Complex32::ZERO);
            signal[pairs.len()].re = last.first().copied().unwrap_or(0.0);
        }
        fft.forward(signal);
        multiply(signal, gains);
        fft.inverse(signal);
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
    let lag = |tap: usize| match 2 * tap <= length {
        true => 2.0 * tap as f64 - 1.0,
        false => -2.0 * (length - tap) as f64 - 1.0,
    };
    let mut kernel: Vec<Complex64> =
        (0..length).map(|tap| (std::f64::consts::FRAC_2_PI / lag(tap)).into()).collect();
    Fft::double(length).forward(&mut kernel);
    kernel
}

#[cfg(test)]
mod tests {
    use std::f32::consts::PI;

    use super::*;

    #[test]
    fn any_length_gives_the_sum_over_the_ideal_kernel() {
        let mut random = crate::Random::new(1);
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

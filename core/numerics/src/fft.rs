//! Fast Fourier transforms.
//!
//! Every plan is made here, in functions that are not generic, so that rustfft's kernels are compiled
//! once and not again in each plugin. No transform is normalised: a forward and then an inverse one
//! multiply a signal by its length.

use std::sync::Arc;

use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use rustfft::num_complex::{Complex, Complex64};
use rustfft::{FftNum, FftPlanner};

/// The shortest length that transforms quickly and holds `samples`.
pub fn fast_length(samples: usize) -> usize {
    let lengths =
        [1, 3, 9].map(|odd: usize| odd * samples.div_ceil(odd).max(2).next_power_of_two());
    lengths.into_iter().min().unwrap_or(samples)
}

/// The forward and inverse FFT of complex signals of one length. Clones share the plans.
#[derive(Clone)]
pub struct Fft<T> {
    forward: Arc<dyn rustfft::Fft<T>>,
    inverse: Arc<dyn rustfft::Fft<T>>,
    scratch: Vec<Complex<T>>,
}

impl Fft<f32> {
    /// Plans the transforms in single precision.
    pub fn single(length: usize) -> Self {
        Self::planned(length)
    }
}

impl Fft<f64> {
    /// Plans the transforms in double precision.
    pub fn double(length: usize) -> Self {
        Self::planned(length)
    }
}

impl<T: FftNum> Fft<T> {
    fn planned(length: usize) -> Self {
        let mut planner = FftPlanner::new();
        let (forward, inverse) =
            (planner.plan_fft_forward(length), planner.plan_fft_inverse(length));
        let scratch = forward.get_inplace_scratch_len().max(inverse.get_inplace_scratch_len());
        Self { forward, inverse, scratch: vec![Complex::from(T::zero()); scratch] }
    }

    /// Replaces a signal of the planned length by its spectrum. Panics on another length.
    pub fn forward(&mut self, signal: &mut [Complex<T>]) {
        self.forward.process_with_scratch(signal, &mut self.scratch);
    }

    /// Replaces a spectrum of the planned length by its signal. Panics on another length.
    pub fn inverse(&mut self, spectrum: &mut [Complex<T>]) {
        self.inverse.process_with_scratch(spectrum, &mut self.scratch);
    }
}

/// The forward and inverse FFT of real signals, padded with zeros to one length.
#[derive(Clone)]
pub struct RealFft {
    forward: Arc<dyn RealToComplex<f64>>,
    inverse: Arc<dyn ComplexToReal<f64>>,
}

impl RealFft {
    /// Plans the transforms.
    pub fn new(length: usize) -> Self {
        let mut planner = RealFftPlanner::new();
        Self {
            forward: planner.plan_fft_forward(length),
            inverse: planner.plan_fft_inverse(length),
        }
    }

    /// The number of samples that a signal is padded or cut to.
    pub fn length(&self) -> usize {
        self.forward.len()
    }

    /// The spectrum from 0 Hz to the Nyquist frequency, which has `length / 2 + 1` values.
    pub fn forward(&self, mut signal: Vec<f64>) -> Vec<Complex64> {
        signal.resize(self.length(), 0.0);
        let mut spectrum = self.forward.make_output_vec();
        // Only a wrong length is an error, and both lengths are the plan's.
        let _ = self.forward.process(&mut signal, &mut spectrum);
        spectrum
    }

    /// The signal of such a spectrum. Imaginary parts at 0 Hz and the Nyquist frequency are dropped.
    pub fn inverse(&self, mut spectrum: Vec<Complex64>) -> Vec<f64> {
        spectrum.resize(self.length() / 2 + 1, Complex64::ZERO);
        let mut signal = self.inverse.make_output_vec();
        // realfft reports those imaginary parts after it has finished the transform without them.
        let _ = self.inverse.process(&mut spectrum, &mut signal);
        signal
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::Random;

    #[test]
    fn every_length_gives_the_discrete_fourier_sum_and_comes_back() {
        let mut random = Random::new(2);
        for length in (1..40).chain([97, 250, 256]) {
            let signal: Vec<f64> = (0..length).map(|_| random.normal()).collect();
            let exact = |bin: usize| -> Complex64 {
                let term = |(sample, value): (usize, &f64)| {
                    value * Complex64::cis(-TAU * (bin * sample) as f64 / length as f64)
                };
                signal.iter().enumerate().map(term).sum()
            };
            let (mut complex_fft, real_fft) = (Fft::double(length), RealFft::new(length));
            let mut complex: Vec<Complex64> = signal.iter().map(Complex64::from).collect();
            complex_fft.forward(&mut complex);
            let half = real_fft.forward(signal.clone());
            for (bin, value) in complex.iter().enumerate().chain(half.iter().enumerate()) {
                assert!((value - exact(bin)).norm() < 1e-10, "{bin} of {length}");
            }
            complex_fft.inverse(&mut complex);
            for ((complex, real), value) in complex.iter().zip(real_fft.inverse(half)).zip(&signal)
            {
                let scaled = length as f64 * value;
                assert!((complex - scaled).norm() < 1e-10 && (real - scaled).abs() < 1e-10);
            }
        }
    }

    #[test]
    fn a_fast_length_is_a_power_of_two_times_one_three_or_nine() {
        assert_eq!([1, 64, 65, 73, 97, 1001].map(fast_length), [2, 64, 72, 96, 128, 1024]);
    }
}

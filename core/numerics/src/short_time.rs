//! The short-time Fourier transform, one frequency at a time.

use std::f64::consts::{PI, TAU};

use multiversion::multiversion;

const LANES: usize = 64;

/// One frequency under a Hann taper of `2 * half + 1` samples, scaled so that a cosine reads as its
/// amplitude.
#[derive(Debug, Clone)]
pub struct ShortTime {
    weights: Vec<[f32; 2]>,
}

impl ShortTime {
    /// The frequency is in cycles a sample.
    pub fn new(half: usize, cycles: f64) -> Self {
        let weight = |lag: usize| {
            // The taper adds up to `half + 1`. The middle sample is counted from both sides.
            let taper = (1.0 + (PI * lag as f64 / (half + 1) as f64).cos()) / (half + 1) as f64;
            let (sin, cos) = (TAU * cycles * lag as f64).sin_cos();
            [if lag == 0 { 0.5 } else { cos }, sin].map(|part| (taper * part) as f32)
        };
        Self { weights: (0..=half).map(weight).collect() }
    }

    /// For each lag from 0: the weight of the sum of the samples so far either side of the middle,
    /// which gives the real part, and that of their difference, which gives the imaginary one.
    #[inline]
    pub fn weights(&self) -> &[[f32; 2]] {
        &self.weights
    }

    /// The magnitude at each sample from `first` on. It is NaN where the window leaves the trace or
    /// holds a NaN.
    pub fn magnitudes(&self, trace: &[f32], first: usize, out: &mut [f32]) {
        let half = self.weights.len() - 1;
        out.fill(f32::NAN);
        let whole = first.max(half)..(first + out.len()).min(trace.len().saturating_sub(half));
        for middle in whole.clone().step_by(LANES) {
            let out = &mut out[middle - first..(middle + LANES).min(whole.end) - first];
            transform(&self.weights, trace, middle, out);
        }
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn transform(weights: &[[f32; 2]], trace: &[f32], middle: usize, out: &mut [f32]) {
    let (mut real, mut imaginary) = ([0.0_f32; LANES], [0.0_f32; LANES]);
    for (lag, [cos, sin]) in weights.iter().enumerate() {
        let pairs = trace[middle + lag..][..out.len()].iter().zip(&trace[middle - lag..]);
        for ((real, imaginary), (later, earlier)) in real.iter_mut().zip(&mut imaginary).zip(pairs)
        {
            *real += cos * (later + earlier);
            *imaginary += sin * (later - earlier);
        }
    }
    for (out, (real, imaginary)) in out.iter_mut().zip(real.into_iter().zip(imaginary)) {
        // The squares of very small or large amplitudes need the wider type.
        *out = (f64::from(real).powi(2) + f64::from(imaginary).powi(2)).sqrt() as f32;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cosine_reads_as_the_method_gives_and_the_ends_are_null() {
        let cosine: Vec<f32> = (0..500).map(|n| (TAU * 0.06 * f64::from(n)).cos() as f32).collect();
        for (half, expected) in [(10, 0.98175), (14, 1.00702)] {
            let mut out = vec![0.0; 500];
            ShortTime::new(half, 0.06).magnitudes(&cosine, 0, &mut out);
            assert!((out[250] - expected).abs() < 1e-5, "{}", out[250]);
            let nulls: Vec<usize> = (0..500).filter(|&n| out[n].is_nan()).collect();
            assert_eq!(nulls, (0..half).chain(500 - half..500).collect::<Vec<_>>());
        }
    }
}

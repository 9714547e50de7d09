//! A bank of complex Gaussian filters, which is what the wavelet and S transforms both are.

use std::f64::consts::TAU;
use std::sync::Arc;

use multiversion::multiversion;
use sondeo_numerics::{Complex32, Complex64, Fft, fast_length};
use sondeo_sdk::model::{Result, check_result_size};

/// Beyond this many deviations, a Gaussian is below the precision of an `f32`.
const REACH: f64 = 6.0;

/// A complex wave under a bell. Lengths are in samples.
pub(super) struct Gaussian {
    pub(super) cycles: f64,
    pub(super) height: f64,
    pub(super) deviation: f64,
}

#[derive(Clone)]
pub(super) struct Gaussians {
    /// Each filter's spectrum, which is real.
    gains: Arc<Vec<Vec<f32>>>,
    fft: Fft<f32>,
    spectrum: Vec<Complex32>,
    filtered: Vec<Complex32>,
}

impl Gaussians {
    /// The padding is long enough that a trace has only zeros beyond its ends.
    pub(super) fn new(filters: Vec<Gaussian>, samples: usize) -> Result<Self> {
        let reach =
            |filter: &Gaussian| ((REACH * filter.deviation).ceil() as usize).min(samples - 1);
        let length = fast_length(samples + filters.iter().map(reach).max().unwrap_or(0));
        let what = format!(
            "{} frequencies are too many for traces this long: their filters",
            filters.len()
        );
        check_result_size(&what, filters.len() as f64 * length as f64).map_err(|error| {
            error.remedy("take fewer, or crop the traces with `sondeo convert`")
        })?;
        let mut exact = Fft::double(length);
        let gains = filters.iter().map(|filter| {
            let mut kernel = vec![Complex64::ZERO; length];
            for lag in 0..=reach(filter) {
                let bell = filter.height * (-0.5 * (lag as f64 / filter.deviation).powi(2)).exp()
                    / length as f64;
                let value = Complex64::from_polar(bell, TAU * filter.cycles * lag as f64);
                kernel[lag] += value;
                if lag > 0 {
                    kernel[length - lag] += value.conj();
                }
            }
            exact.forward(&mut kernel);
            kernel.iter().map(|value| value.re as f32).collect()
        });
        let [spectrum, filtered] = [(); 2].map(|()| vec![Complex32::ZERO; length]);
        Ok(Self { gains: Arc::new(gains.collect()), fft: Fft::single(length), spectrum, filtered })
    }

    pub(super) fn load(&mut self, trace: &[f32]) {
        self.spectrum.fill(Complex32::ZERO);
        self.spectrum.iter_mut().zip(trace).for_each(|(value, &sample)| value.re = sample);
        self.fft.forward(&mut self.spectrum);
    }

    /// Of the loaded trace through one filter, from sample `first` on.
    pub(super) fn magnitudes(&mut self, filter: usize, first: usize, out: &mut [f32]) {
        multiply(&self.spectrum, &self.gains[filter], &mut self.filtered);
        self.fft.inverse(&mut self.filtered);
        norms(&self.filtered[first..], out);
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn multiply(spectrum: &[Complex32], gains: &[f32], out: &mut [Complex32]) {
    for (out, (value, gain)) in out.iter_mut().zip(spectrum.iter().zip(gains)) {
        *out = value * gain;
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn norms(values: &[Complex32], out: &mut [f32]) {
    for (out, value) in out.iter_mut().zip(values) {
        *out = value.norm_sqr().sqrt();
    }
}

//! Local spectra, by the short-time Fourier, continuous wavelet or S transform.

mod gaussians;
mod short_time;

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use sondeo_numerics::ShortTime;
use sondeo_sdk::model::Result;

use self::gaussians::{Gaussian, Gaussians};
use self::short_time::Table;
use crate::conditioning::Conditioned;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Transform {
    /// With the samples on each side of the window's middle.
    ShortTime {
        half: usize,
    },
    /// The complex Morlet wavelet.
    Wavelet {
        centre: f64,
        bandwidth: f64,
    },
    Stockwell,
}

/// One transform at some frequencies, for traces of one length.
#[derive(Clone)]
pub(crate) struct Spectra {
    /// In cycles a sample. Of equal peaks, the later wins.
    cycles: Vec<f64>,
    gains: Vec<f32>,
    filters: Filters,
    magnitudes: Vec<f32>,
}

#[derive(Clone)]
enum Filters {
    ShortTime(Vec<ShortTime>, Table),
    Gaussians(Gaussians),
}

/// For each sample of a window, what its spectrum adds up to. Powers are of the conditioned trace.
#[derive(Default)]
pub(crate) struct Sums {
    /// NaN where the transform is null.
    pub(crate) peak_power: Vec<f32>,
    /// In cycles a sample; NaN also where the spectrum is empty.
    pub(crate) peak_cycles: Vec<f32>,
    /// Power times frequency to the 0th, 1st and 2nd, where they were asked for.
    pub(crate) moments: [Vec<f32>; 3],
}

impl Spectra {
    /// Each frequency's magnitudes are multiplied by its gain.
    pub(crate) fn new(
        transform: Transform,
        cycles: Vec<f64>,
        gains: Vec<f32>,
        samples: usize,
    ) -> Result<Self> {
        let bank = |gaussian: &dyn Fn(f64) -> Gaussian| {
            Gaussians::new(cycles.iter().map(|&cycles| gaussian(cycles)).collect(), samples)
                .map(Filters::Gaussians)
        };
        let filters = match transform {
            Transform::ShortTime { half } => {
                let filters: Vec<_> =
                    cycles.iter().map(|&cycles| ShortTime::new(half, cycles)).collect();
                let table = Table::new(&filters, &cycles, &gains, half);
                Filters::ShortTime(filters, table)
            }
            Transform::Wavelet { centre, bandwidth } => bank(&|cycles| {
                let scale = centre / cycles;
                Gaussian {
                    cycles,
                    height: (PI * bandwidth * scale).powf(-0.5),
                    deviation: scale * (bandwidth / 2.0).sqrt(),
                }
            })?,
            // At no frequency, the window is flat and gives the trace's mean.
            Transform::Stockwell => bank(&|cycles| {
                let height = if cycles == 0.0 { 1.0 / samples as f64 } else { cycles / TAU.sqrt() };
                Gaussian { cycles, height, deviation: 1.0 / cycles }
            })?,
        };
        Ok(Self { cycles, gains, filters, magnitudes: Vec::new() })
    }

    /// Calls `take` with each frequency's index and its magnitudes in the window, in the trace's amplitudes.
    pub(crate) fn magnitudes(
        &mut self,
        trace: &mut Conditioned,
        window: Range<usize>,
        take: impl FnMut(usize, &[f32]),
    ) {
        let scale = trace.scale;
        self.scaled_magnitudes(trace, window, scale, take);
    }

    fn scaled_magnitudes(
        &mut self,
        trace: &mut Conditioned,
        window: Range<usize>,
        scale: f32,
        mut take: impl FnMut(usize, &[f32]),
    ) {
        let out = &mut self.magnitudes;
        out.resize(window.len(), 0.0);
        if let Filters::Gaussians(bank) = &mut self.filters {
            trace.bridge();
            bank.load(&trace.samples);
        }
        for (frequency, gain) in self.gains.iter().enumerate() {
            match &mut self.filters {
                Filters::ShortTime(filters, _) => {
                    filters[frequency].magnitudes(&trace.samples, window.start, out)
                }
                Filters::Gaussians(bank) => bank.magnitudes(frequency, window.start, out),
            }
            trace.blank(window.start, out);
            out.iter_mut().for_each(|magnitude| *magnitude *= gain * scale);
            take(frequency, out);
        }
    }

    pub(crate) fn summarise(
        &mut self,
        trace: &mut Conditioned,
        window: Range<usize>,
        with_moments: bool,
        sums: &mut Sums,
    ) {
        let Sums { peak_power, peak_cycles, moments: [total, first, second] } = sums;
        for (values, start) in [
            (&mut *peak_power, -1.0),
            (peak_cycles, 0.0),
            (total, 0.0),
            (first, 0.0),
            (second, 0.0),
        ] {
            values.clear();
            values.resize(window.len(), start);
        }
        let least_power = trace.silence().powi(2);
        if let Filters::ShortTime(_, table) = &self.filters {
            table.summarise(&trace.samples, window, with_moments, sums);
        } else {
            let cycles = std::mem::take(&mut self.cycles);
            self.scaled_magnitudes(trace, window, 1.0, |frequency, magnitudes| {
                add(sums, cycles[frequency] as f32, magnitudes)
            });
            self.cycles = cycles;
        }
        for (power, cycles) in sums.peak_power.iter_mut().zip(&mut sums.peak_cycles) {
            *cycles = if *power > least_power { *cycles } else { f32::NAN };
            *power = if *power >= 0.0 { *power } else { f32::NAN };
        }
    }
}

#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn add(sums: &mut Sums, cycles: f32, magnitudes: &[f32]) {
    for ((peak, at), magnitude) in
        sums.peak_power.iter_mut().zip(&mut sums.peak_cycles).zip(magnitudes)
    {
        let power = magnitude * magnitude;
        (*peak, *at) = if power >= *peak { (power, cycles) } else { (*peak, *at) };
    }
    for (moment, weight) in sums.moments.iter_mut().zip([1.0, cycles, cycles * cycles]) {
        moment
            .iter_mut()
            .zip(magnitudes)
            .for_each(|(sum, magnitude)| *sum += weight * magnitude * magnitude);
    }
}

#[cfg(test)]
mod tests {
    use sondeo_numerics::Random;

    use super::*;

    /// The vector code pairs frequencies and lags up; one frequency at a time does neither.
    #[test]
    fn the_short_time_summaries_are_those_of_the_magnitudes() {
        let mut random = Random::new(1);
        for (half, count, step) in [(10, 126, 0.004), (3, 7, 0.031), (0, 5, 0.125), (7, 167, 0.003)]
        {
            let mut trace = Conditioned::default();
            trace.load(&(0..90).map(|_| random.normal() as f32).collect::<Vec<_>>());
            let cycles: Vec<f64> = (0..count).map(|n| f64::from(n) * step).collect();
            let gains = cycles.iter().map(|cycles| 1.0 + *cycles as f32).collect();
            let mut spectra =
                Spectra::new(Transform::ShortTime { half }, cycles.clone(), gains, 90).unwrap();
            let (mut quick, window) = (Sums::default(), 12..79);
            spectra.summarise(&mut trace, window.clone(), true, &mut quick);
            let zeros = || vec![0.0; window.len()];
            let mut plain = Sums {
                peak_power: zeros(),
                peak_cycles: zeros(),
                moments: [zeros(), zeros(), zeros()],
            };
            spectra.scaled_magnitudes(&mut trace, window.clone(), 1.0, |frequency, found| {
                add(&mut plain, cycles[frequency] as f32, found)
            });
            assert_eq!(quick.peak_cycles, plain.peak_cycles);
            let all = |sums: &Sums| [sums.peak_power.clone(), sums.moments.concat()].concat();
            assert!(all(&quick).iter().zip(all(&plain)).all(|(a, b)| (a - b).abs() <= 1e-4 * b));
        }
    }
}

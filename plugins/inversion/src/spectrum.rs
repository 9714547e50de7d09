//! The smoothed amplitude spectrum of some traces.

use std::f64::consts::PI;

use sondeo_numerics::RealFft;
use sondeo_sdk::model::seismic::Steps;

/// Power is averaged over so far each way.
const SMOOTHED_HZ: f64 = 3.0;

/// The root of the mean power at each frequency, such that white noise gives its standard deviation.
pub(crate) struct Spectrum {
    pub(crate) hertz: Steps,
    pub(crate) amplitudes: Vec<f64>,
}

impl Spectrum {
    /// Each stretch of these traces between gaps counts by its length.
    pub(crate) fn of(traces: &[Vec<f64>], interval_ms: f64) -> Self {
        let length = traces.iter().map(Vec::len).fold(512, usize::max).next_power_of_two();
        let hertz = Steps::new(0.0, 1e3 / (length as f64 * interval_ms), length / 2 + 1);
        let (fft, mut power, mut weight) = (RealFft::new(length), vec![0.0; hertz.count], 0.0);
        for run in traces
            .iter()
            .flat_map(|trace| trace.split(|value| value.is_nan()))
            .filter(|run| !run.is_empty())
        {
            let taper =
                (0..run.len()).map(|sample| (PI * (sample as f64 + 0.5) / run.len() as f64).sin());
            weight += taper.clone().map(|taper| taper * taper).sum::<f64>();
            let spectrum =
                fft.forward(run.iter().zip(taper).map(|(value, taper)| value * taper).collect());
            power.iter_mut().zip(&spectrum).for_each(|(sum, part)| *sum += part.norm_sqr());
        }
        let smoothed = |at: f64| {
            (sondeo_numerics::mean(&power[hertz.within(at - SMOOTHED_HZ, at + SMOOTHED_HZ)])
                / weight)
                .sqrt()
        };
        Self { hertz, amplitudes: hertz.values().map(smoothed).collect() }
    }

    pub(crate) fn at(&self, hertz: f64) -> f64 {
        self.amplitudes[self.hertz.nearest(hertz)]
    }

    pub(crate) fn peak_hz(&self) -> f64 {
        self.hertz
            .values()
            .skip(1)
            .max_by(|a, b| self.at(*a).total_cmp(&self.at(*b)))
            .unwrap_or(0.0)
    }

    /// The first and last frequency that have this share of the peak.
    pub(crate) fn band_hz(&self, share: f64) -> [f64; 2] {
        let least = share * self.at(self.peak_hz());
        [f64::min, f64::max].map(|end| {
            self.hertz.values().skip(1).filter(|&hertz| self.at(hertz) >= least).fold(f64::NAN, end)
        })
    }
}

#[cfg(test)]
mod tests {
    use sondeo_numerics::Random;

    use super::*;
    use crate::assert_close;

    #[test]
    fn white_noise_has_its_standard_deviation_at_every_frequency() {
        let mut random = Random::new(4);
        let spectrum = Spectrum::of(
            &(0..200)
                .map(|_| (0..300).map(|_| 3.0 * random.normal()).collect())
                .collect::<Vec<_>>(),
            4.0,
        );
        assert_close([10.0, 50.0, 100.0].map(|hertz| spectrum.at(hertz)), &[3.0; 3], 0.15);
    }
}

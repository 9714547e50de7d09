//! The parameters that choose a time-frequency transform, its frequencies and their balance.

use sondeo_sdk::model::seismic::Steps;
use sondeo_sdk::model::{Error, Result, short_number};
use sondeo_sdk::{Job, Parameter, ParameterKind, TraceBlock, VolumeInput};

use crate::conditioning::Conditioned;
use crate::spectra::{Spectra, Transform};

const MOST_FREQUENCIES: usize = 5000;
/// Enough traces for a steady mean spectrum.
const SAMPLED_TRACES: usize = 200;

pub(super) const METHOD: &str = "The STFT has a Hann taper and is scaled so that a cosine reads as its amplitude; it is \
    missing within half a window of a trace's ends or of a gap. The CWT is of the complex Morlet wavelet: scale a, in \
    samples, has the frequency C / (a dt). The S-transform reads a cosine as half its amplitude. Both take zeros beyond \
    the ends. Balancing multiplies each frequency by √(Pmax / (P + ε Pmax)), where P is its mean power in the window \
    over 200 traces spread through the file.";

pub(super) fn parameters() -> Vec<Parameter> {
    let only = |transforms: &[&str], parameter: Parameter| parameter.when("transform", transforms);
    let range = |name, unit, help| Parameter::new(ParameterKind::Range, name, unit, help);
    vec![
        Parameter::choice(
            "transform",
            &["stft", "cwt", "s"],
            "Short-time Fourier, continuous wavelet, or S",
        )
        .default("stft"),
        only(
            &["stft"],
            Parameter::number("window", "ms", "The length of the taper").default("42").above(0.0),
        ),
        only(
            &["stft", "s"],
            range("band", "Hz", "The frequencies of a spectrum; without it, 0 to Nyquist")
                .optional(),
        ),
        only(
            &["stft", "s"],
            Parameter::number("step", "Hz", "From one frequency of a spectrum to the next")
                .default("1")
                .above(0.0),
        ),
        only(
            &["cwt"],
            range("scales", "", "The whole scales of a spectrum")
                .default("4..60")
                .within(1.0, 5000.0),
        ),
        only(
            &["cwt"],
            Parameter::number("centre", "", "The wavelet's centre frequency, C")
                .default("1.5")
                .within(0.1, 100.0),
        ),
        only(
            &["cwt"],
            Parameter::number("bandwidth", "", "The wavelet's bandwidth, B")
                .default("1")
                .within(0.01, 100.0),
        ),
        Parameter::new(
            ParameterKind::Switch,
            "balance",
            "",
            "Flatten the mean spectrum, to take out the wavelet's imprint",
        ),
        Parameter::number("prewhitening", "", "With --balance: ε, which limits the gain")
            .default("0.04")
            .above(0.0)
            .within(0.0, 1.0),
    ]
}

/// The transform that the user chose, for one volume.
pub(super) struct ChosenTransform<'a> {
    volume: &'a VolumeInput<'a>,
    pub(super) transform: Transform,
    /// The frequencies of a spectrum or, for the wavelet, its scales.
    pub(super) grid: Steps,
    /// With `--balance`: the mean power of the strongest frequency, and what is added to each.
    balance: Option<(f64, f64)>,
}

impl<'a> ChosenTransform<'a> {
    pub(super) fn new(job: &Job<'_>, volume: &'a VolumeInput<'a>) -> Result<Self> {
        let samples = volume.outline().samples;
        let transform = match job.text("transform")? {
            "stft" => Transform::ShortTime { half: half_window(job.number("window")?, samples)? },
            "cwt" => Transform::Wavelet {
                centre: job.number("centre")?,
                bandwidth: job.number("bandwidth")?,
            },
            _ => Transform::Stockwell,
        };
        let (step, highest, ends) = match transform {
            Transform::Wavelet { .. } => (1.0, MOST_FREQUENCIES as f64, job.numbers("scales")),
            _ => (job.number("step")?, 500.0 / samples.step, job.numbers("band")),
        };
        let lowest = if matches!(transform, Transform::Wavelet { .. }) { step } else { 0.0 };
        let all = Steps::new(0.0, step, usize::MAX);
        let (low, high) = (
            ends.first().map_or(lowest, |low| low.max(lowest)),
            ends.last().map_or(highest, |high| high.min(highest)),
        );
        let grid = all.part(all.within(low, high), 1);
        if !(1..=MOST_FREQUENCIES).contains(&grid.count) {
            return Err(Error::usage(format!("a spectrum would have {} frequencies", grid.count))
                .remedy(format!(
                    "choose 1 to {MOST_FREQUENCIES} of them, up to the Nyquist frequency of {}",
                    500.0 / samples.step
                )));
        }
        let mut chosen = Self { volume, transform, grid, balance: None };
        if job.switch("balance") {
            let strongest =
                chosen.mean_powers(chosen.grid_cycles())?.into_iter().fold(0.0, f64::max);
            if strongest == 0.0 {
                return Err(Error::new("the traces sampled for --balance are empty in the window")
                    .remedy("widen --time"));
            }
            chosen.balance = Some((strongest, job.number("prewhitening")? * strongest));
        }
        Ok(chosen)
    }

    /// The sampling rate, which turns cycles a sample into Hz.
    pub(super) fn rate_hz(&self) -> f64 {
        1000.0 / self.volume.outline().samples.step
    }

    pub(super) fn grid_cycles(&self) -> Vec<f64> {
        let cycles = |value: f64| match self.transform {
            Transform::Wavelet { centre, .. } => centre / value,
            _ => value / self.rate_hz(),
        };
        self.grid.values().map(cycles).collect()
    }

    /// The transform at these frequencies, in cycles a sample, balanced if that was asked for.
    pub(super) fn at(&self, cycles: Vec<f64>) -> Result<Spectra> {
        let gains = match self.balance {
            None => vec![1.0; cycles.len()],
            Some((strongest, floor)) => self
                .mean_powers(cycles.clone())?
                .iter()
                .map(|power| (strongest / (power + floor)).sqrt() as f32)
                .collect(),
        };
        Spectra::new(self.transform, cycles, gains, self.volume.outline().samples.count)
    }

    fn sampled(&self) -> Result<TraceBlock<'a>> {
        let traces = self.volume.outline().traces;
        let count = traces.min(SAMPLED_TRACES);
        // A stride of whole lines would land on one crossline every time.
        let scattered = |part: usize| {
            ((part as f64 + (0.618_034 * part as f64).fract()) * traces as f64 / count as f64)
                as usize
        };
        self.volume.traces_numbered(&(0..count).map(scattered).collect::<Vec<_>>())
    }

    fn mean_powers(&self, cycles: Vec<f64>) -> Result<Vec<f64>> {
        let (count, mut conditioned) = (cycles.len(), Conditioned::default());
        let mut spectra = Spectra::new(
            self.transform,
            cycles,
            vec![1.0; count],
            self.volume.outline().samples.count,
        )?;
        let (mut sums, sampled) = (vec![0.0; count], self.sampled()?);
        for (_, trace) in sampled.traces() {
            conditioned.load(trace);
            spectra.magnitudes(&mut conditioned, self.volume.window(), |frequency, magnitudes| {
                sums[frequency] += magnitudes
                    .iter()
                    .filter(|value| value.is_finite())
                    .map(|&value| f64::from(value).powi(2))
                    .sum::<f64>()
            });
        }
        Ok(sums)
    }

    /// Warns where the taper is shorter than a period: of this frequency, or else of the data's own.
    pub(super) fn check_window(&self, job: &Job<'_>, frequency_hz: Option<f64>) -> Result<()> {
        let Some(window_ms) = job.optional_number("window") else { return Ok(()) };
        let (frequency_hz, whose) = match frequency_hz {
            Some(frequency_hz) => (frequency_hz, ""),
            None => (self.typical_cycles()? * self.rate_hz(), ", which is typical of the data"),
        };
        if window_ms * frequency_hz < 1000.0 {
            job.warn(format!(
                "the window is shorter than one period of {} Hz{whose}, so spectra are smeared and peaks fall toward 0 Hz",
                short_number(frequency_hz, 2)
            ));
        }
        Ok(())
    }

    /// The dominant frequency in cycles a sample, from the autocorrelation at a lag of one.
    fn typical_cycles(&self) -> Result<f64> {
        let (mut lagged, mut squared, sampled) = (0.0, 0.0, self.sampled()?);
        for pair in sampled.traces().flat_map(|(_, trace)| trace[self.volume.window()].windows(2)) {
            let (a, b) = (f64::from(pair[0]), f64::from(pair[1]));
            if (a + b).is_finite() {
                (lagged, squared) = (lagged + a * b, squared + (a * a + b * b) / 2.0);
            }
        }
        Ok((lagged / squared).acos() / std::f64::consts::TAU)
    }
}

fn half_window(window_ms: f64, samples: Steps) -> Result<usize> {
    let half = (window_ms / (2.0 * samples.step) + 1e-9) as usize;
    if half == 0 || half >= samples.count.div_ceil(2) {
        return Err(Error::new(format!(
            "a window of {window_ms} ms does not suit {} samples at {} ms",
            samples.count, samples.step
        ))
        .remedy("give a --window of at least two intervals, and shorter than a trace"));
    }
    Ok(half)
}

//! `attributes.spectral`

use std::sync::atomic::{AtomicUsize, Ordering};

use sondeo_sdk::model::seismic::Measure;
use sondeo_sdk::model::{Error, Result, short_number};
use sondeo_sdk::{Job, Operation, Parameter, VolumeInput};

use super::streaming::{
    Pass, attribute_parameter, chosen, measure, streaming, volume, volume_input,
};
use super::transforms::{self, ChosenTransform};
use crate::conditioning::Conditioned;
use crate::spectra::{Sums, Transform};

/// Each is a file that stays open, with a block of memory on every thread.
const MOST_MAGNITUDES: usize = 200;
/// The share of peak frequencies that may be 0 Hz without a warning.
const MOST_AT_ZERO: f64 = 0.02;
/// As a share of a trace's strongest peak.
const QUIET_POWER: f32 = 0.04;

#[derive(Clone, Copy, PartialEq)]
enum Summary {
    PeakFrequency,
    PeakAmplitude,
    PeakScale,
    MeanFrequency,
    RmsFrequency,
    MeanSquaredFrequency,
    PeakMinusMean,
}

const ATTRIBUTES: &[(&str, Option<(Summary, &str)>)] = &[
    ("magnitude", None),
    ("peak-frequency", Some((Summary::PeakFrequency, "Hz"))),
    ("peak-amplitude", Some((Summary::PeakAmplitude, ""))),
    ("peak-scale", Some((Summary::PeakScale, ""))),
    ("mean-frequency", Some((Summary::MeanFrequency, "Hz"))),
    ("rms-frequency", Some((Summary::RmsFrequency, "Hz"))),
    ("mean-squared-frequency", Some((Summary::MeanSquaredFrequency, "Hz2"))),
    ("peak-minus-mean", Some((Summary::PeakMinusMean, "Hz"))),
];

pub(crate) fn declaration() -> Operation {
    let of_magnitude =
        |parameter: Parameter| parameter.list().optional().when("attribute", &["magnitude"]);
    streaming("spectral", "Magnitudes, and peak and mean frequencies, of a time-frequency transform", volume_input())
        .described(&format!(
            "{} Mean and RMS frequency are weighted by power. Equal peaks go to the higher frequency, or the larger \
             scale. A spectrum whose peak is under a millionth of the trace's largest sample has no frequencies.",
            transforms::METHOD
        ))
        .parameter(attribute_parameter(ATTRIBUTES))
        .parameter(of_magnitude(Parameter::number("frequency", "Hz", "A magnitude volume for each of these").above(0.0)))
        .parameter(of_magnitude(Parameter::number("scale", "", "Or for each of these scales of the CWT").within(1.0, 5000.0)))
        .parameters(transforms::parameters())
        .example("Three frequencies for an RGB blend", "cube.sgy --attribute magnitude --frequency 25,35,50 --balance -o bands/")
        .example("Thin beds raise the peak frequency", "cube.sgy --transform cwt --attribute peak-frequency --time 1600..1850 -o peak.sgy")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let (volume, attributes) = (volume(job)?, chosen(job, ATTRIBUTES));
    let transform = ChosenTransform::new(job, &volume)?;
    let summaries: Vec<_> =
        attributes.iter().filter_map(|(name, summary)| Some((*name, (*summary)?))).collect();
    let centre = match transform.transform {
        Transform::Wavelet { centre, .. } => Some(centre),
        _ => None,
    };
    if centre.is_none()
        && (!job.numbers("scale").is_empty()
            || summaries.iter().any(|(_, (summary, _))| *summary == Summary::PeakScale))
    {
        return Err(
            Error::usage("only the wavelet transform has scales").remedy("add --transform cwt")
        );
    }
    let (mut measures, cycles): (Vec<_>, Vec<_>) = match summaries.len() < attributes.len() {
        true => {
            magnitudes(job, &volume, &transform, centre.unwrap_or_default())?.into_iter().unzip()
        }
        false => Default::default(),
    };
    if !summaries.is_empty() {
        transform.check_window(job, None)?;
    }
    measures.extend(summaries.iter().map(|(name, (_, unit))| measure(&volume, name, unit)));
    let first_summary = cycles.len();
    let spectra = [cycles, if summaries.is_empty() { Vec::new() } else { transform.grid_cycles() }];
    let [singles, spectrum] =
        spectra.map(|cycles| (!cycles.is_empty()).then(|| transform.at(cycles)).transpose());
    let spectra = [singles?, spectrum?];
    let is_peak = |summary| {
        matches!(summary, Summary::PeakFrequency | Summary::PeakAmplitude | Summary::PeakScale)
    };
    let with_moments = summaries.iter().any(|(_, (summary, _))| !is_peak(*summary));
    let units = Units { rate_hz: transform.rate_hz(), centre: centre.unwrap_or_default() as f32 };
    let has_peaks = summaries.iter().any(|(_, (summary, _))| *summary == Summary::PeakFrequency);
    let [at_zero, with_peak] = [0; 2].map(AtomicUsize::new);
    Pass { job, volume: &volume, measures, times: volume.window_steps() }.each_trace(
        || (spectra.clone(), Conditioned::default(), Sums::default()),
        |([singles, spectrum], conditioned, sums), _, trace, results| {
            conditioned.load(trace);
            if let Some(singles) = singles {
                singles.magnitudes(conditioned, volume.window(), |output, found| {
                    results.of(output).copy_from_slice(found)
                });
            }
            if let Some(spectrum) = spectrum {
                spectrum.summarise(conditioned, volume.window(), with_moments, sums);
            }
            if has_peaks {
                let [none, all] = strong_peaks(sums);
                at_zero.fetch_add(none, Ordering::Relaxed);
                with_peak.fetch_add(all, Ordering::Relaxed);
            }
            for (output, (_, (summary, _))) in summaries.iter().enumerate() {
                units.write(*summary, sums, conditioned.scale, results.of(first_summary + output));
            }
        },
    )?;
    let share = at_zero.into_inner() as f64 / with_peak.into_inner() as f64;
    if has_peaks && share > MOST_AT_ZERO {
        job.warn(format!("{:.0}% of the peaks lie at 0 Hz, where the window holds a single lobe: that is no sign of gas. Lengthen --window, or use --transform s or cwt", 100.0 * share));
    }
    Ok(())
}

/// How many of a trace's peaks lie at 0 Hz, and how many there are. Those where it is all but silent are not counted.
fn strong_peaks(sums: &Sums) -> [usize; 2] {
    let least =
        QUIET_POWER * sums.peak_power.iter().fold(0.0, |most, &power| f32::max(most, power));
    let peaks = sums.peak_power.iter().zip(&sums.peak_cycles);
    peaks.fold([0; 2], |[none, all], (&power, &cycles)| {
        let is_strong = power > least;
        [none + usize::from(is_strong & (cycles == 0.0)), all + usize::from(is_strong)]
    })
}

/// Each magnitude that was asked for, with its frequency in cycles a sample.
fn magnitudes(
    job: &Job<'_>,
    volume: &VolumeInput<'_>,
    transform: &ChosenTransform<'_>,
    centre: f64,
) -> Result<Vec<(Measure, f64)>> {
    let (rate_hz, suffix) =
        (transform.rate_hz(), if volume.outline().unit == "ms" { "hz" } else { "" });
    let word = |value: f64| short_number(value, 6).replace('.', "p");
    let by_frequency = job
        .numbers("frequency")
        .iter()
        .map(|&hz| (format!("magnitude-{}{suffix}", word(hz)), hz / rate_hz));
    let by_scale = job
        .numbers("scale")
        .iter()
        .map(|&scale| (format!("magnitude-scale-{}", word(scale)), centre / scale));
    let mut found: Vec<(Measure, f64)> = Vec::new();
    for (name, cycles) in by_frequency.chain(by_scale) {
        if cycles > 0.5 {
            return Err(Error::new(format!(
                "{} Hz is above the Nyquist frequency of {} Hz",
                short_number(cycles * rate_hz, 4),
                rate_hz / 2.0
            ))
            .remedy("choose a lower frequency, or a larger scale"));
        }
        if found.iter().all(|(measure, _)| measure.name != name) {
            found.push((Measure::new(name, ""), cycles));
        }
    }
    if !(1..=MOST_MAGNITUDES).contains(&found.len()) {
        return Err(Error::usage(format!("magnitude takes 1 to {MOST_MAGNITUDES} frequencies"))
            .remedy("give them like --frequency 25Hz, or 20,35,50"));
    }
    transform.check_window(job, job.numbers("frequency").iter().copied().reduce(f64::min))?;
    let listed: Vec<_> = found.iter().map(|(measure, cycles)| serde_json::json!({"name": measure.name, "frequency": cycles * rate_hz})).collect();
    job.report_records("magnitudes", &listed).map(|()| found)
}

struct Units {
    rate_hz: f64,
    /// The Morlet wavelet's centre frequency, in cycles a scale.
    centre: f32,
}

impl Units {
    fn write(&self, summary: Summary, sums: &Sums, scale: f32, out: &mut [f32]) {
        let Sums { peak_power, peak_cycles, moments: [total, first, second] } = sums;
        // Frequencies of the grid come out as round numbers.
        let peak_hz =
            |n: usize| (f64::from(peak_cycles[n]) * self.rate_hz * 1e3 + 0.5) as i64 as f32 / 1e3;
        let mean = |moment: &[f32], n: usize| moment[n] / total[n] * self.rate_hz as f32;
        for (n, out) in out.iter_mut().enumerate() {
            *out = match summary {
                Summary::PeakAmplitude => peak_power[n].sqrt() * scale,
                _ if peak_cycles[n].is_nan() => f32::NAN,
                Summary::PeakFrequency => peak_hz(n),
                Summary::PeakScale => (self.centre / peak_cycles[n]).round(),
                Summary::MeanFrequency => mean(first, n),
                Summary::MeanSquaredFrequency => mean(second, n) * self.rate_hz as f32,
                Summary::RmsFrequency => (mean(second, n) * self.rate_hz as f32).sqrt(),
                Summary::PeakMinusMean => peak_hz(n) - mean(first, n),
            };
        }
    }
}

//! `attributes.spectrum`

use std::f64::consts::TAU;

use serde_json::json;
use sondeo_numerics::{Complex64, Fft, tukey};
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Plot, Scale, Series};
use sondeo_sdk::model::seismic::Bin;
use sondeo_sdk::model::{Curve, Error, Result, Table, short_number};
use sondeo_sdk::{Input, Job, Kind, Operation, Output, Parameter, ParameterKind, VolumeInput};

use super::streaming::{is_dead, volume, volume_input};

const MOST_TRACES: usize = 5000;
const BINS_A_READ: usize = 16;
/// Below this share of the largest amplitude, a phase is rounding noise.
const LEAST_AMPLITUDE: f64 = 1e-6;

pub(crate) fn declaration() -> Operation {
    let range = |name, help| Parameter::new(ParameterKind::Range, name, "", help).optional();
    Operation::new("spectrum", "The amplitude and phase spectrum of a window")
        .described(
            "Amplitude is the mean over the live traces, of which about 5,000 at most are taken, evenly spread. A cosine \
             reads as its amplitude. Phase is that of their mean trace, about the middle of the window. Missing samples \
             count for nothing, and the taper spans the live part of each trace.",
        )
        .input(volume_input())
        .input(Input::new(Kind::Volume, "against", "Another, whose spectra are drawn over these, scaled to the same peak").optional())
        .parameter(range("inline", "Only these inlines"))
        .parameter(range("crossline", "Only these crosslines or, on a line that has none, CDPs"))
        .parameter(Parameter::number("taper", "v/v", "The share of the window that a cosine tapers, half at each end").default("0.2").within(0.0, 1.0))
        .parameter(Parameter::number("velocity", "m/s", "Of the rock in the window, for the resolution").optional().within(200.0, 10_000.0))
        .output(Output::new(Kind::Table, "spectrum", "frequency, amplitude and phase"))
        .figure("traces", "", "Traces in the mean")
        .figure("peak_frequency", "Hz", "Where the amplitude is greatest")
        .figure("mean_frequency", "Hz", "Weighted by power")
        .figure("low_frequency", "Hz", "The lowest within 6 dB of the peak")
        .figure("high_frequency", "Hz", "The highest within 6 dB of the peak")
        .figure("resolution", "m", "With --velocity: V / 4f at the peak frequency, the thinnest bed whose top and base show apart")
        .example("The band of the reservoir", "cube.sgy --time 1900..2400 -o spectrum.csv")
}

/// A Tukey window from a trace's first live sample to its last, which is 0 at every missing sample.
fn live_window(trace: &[f32], tapered_share: f64) -> Vec<f64> {
    let first = trace.iter().position(|value| value.is_finite()).unwrap_or(0);
    let end = trace.iter().rposition(|value| value.is_finite()).map_or(0, |last| last + 1);
    let taper = tukey(end - first, tapered_share);
    let weight =
        |sample: usize| if trace[sample].is_finite() { taper[sample - first] } else { 0.0 };
    (0..trace.len()).map(weight).collect()
}

/// The frequency, amplitude and phase of a volume's window, and how many traces went into them.
fn measure(job: &Job<'_>, volume: &VolumeInput<'_>) -> Result<([Curve; 3], u32)> {
    let (times, unit) = (volume.window_steps(), volume.outline().frequency_unit());
    let tapered_share = job.number("taper")?;
    // A trace with missing samples counts as less than one, so a cosine still reads as its amplitude.
    let (whole_weight, mut coverage) = (tukey(times.count, tapered_share).iter().sum::<f64>(), 0.0);
    // A whole number of seconds puts the frequencies on whole Hz.
    let second = (1000.0 / times.step).round().clamp(2.0, 1e4) as usize;
    let length = times.count.next_multiple_of(second);
    let mut fft = Fft::double(length);
    let (mut amplitudes, mut sums, mut traces) =
        (vec![0.0; length / 2 + 1], vec![Complex64::ZERO; length / 2 + 1], 0);
    for bins in chosen_bins(job, volume).chunks(BINS_A_READ) {
        let block = volume.traces_at(bins, volume.window())?;
        for (_, trace) in block.traces().filter(|(_, trace)| !is_dead(trace)) {
            let weights = live_window(trace, tapered_share);
            coverage += weights.iter().sum::<f64>() / whole_weight;
            let tapered =
                trace.iter().zip(weights).map(|(&value, weight)| match value.is_finite() {
                    true => Complex64::from(f64::from(value) * weight),
                    false => Complex64::ZERO,
                });
            let mut values: Vec<Complex64> = tapered.collect();
            values.resize(length, Complex64::ZERO);
            fft.forward(&mut values);
            for ((amplitude, sum), value) in amplitudes.iter_mut().zip(&mut sums).zip(values) {
                (*amplitude, *sum) = (*amplitude + value.norm(), *sum + value);
            }
            traces += 1;
        }
    }
    if traces == 0 {
        return Err(Error::new(format!("no live trace of {} lies in the window", volume.name()))
            .remedy("widen --inline or --crossline, or move --time clear of missing samples"));
    }
    let (largest, middle) =
        (amplitudes.iter().copied().fold(0.0, f64::max), (times.count - 1) as f64 / 2.0);
    let phases =
        sums.iter().enumerate().map(|(bin, sum)| match sum.norm() > LEAST_AMPLITUDE * largest {
            true => {
                (sum * Complex64::cis(TAU * bin as f64 * middle / length as f64)).arg().to_degrees()
            }
            false => f64::NAN,
        });
    let scale = 2.0 / (whole_weight * coverage);
    let frequencies =
        (0..amplitudes.len()).map(|bin| 1000.0 * bin as f64 / (length as f64 * times.step));
    let curves = [
        Curve::numeric("frequency", unit, frequencies.collect()),
        Curve::numeric("amplitude", "", amplitudes.iter().map(|sum| sum * scale).collect()),
        Curve::numeric("phase", "deg", phases.collect()),
    ];
    Ok((curves, traces))
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let volume = volume(job)?;
    let (spectrum, traces) = measure(job, &volume)?;
    let [frequencies, amplitudes, _] =
        spectrum.each_ref().map(|curve| curve.numbers().unwrap_or_default());
    let (pairs, largest) = (|| frequencies.iter().zip(amplitudes), spectrum[1].summary().max);
    let above = |share: f64| {
        pairs()
            .filter(move |(_, amplitude)| **amplitude >= share * largest)
            .map(|(frequency, _)| *frequency)
    };
    let moment = |power| {
        pairs()
            .map(|(frequency, amplitude)| frequency.powi(power) * amplitude * amplitude)
            .sum::<f64>()
    };
    job.report(&json!({
        "traces": traces,
        "peak_frequency": above(1.0).next_back(),
        "mean_frequency": moment(1) / moment(0),
        "low_frequency": above(0.5).next(),
        "high_frequency": above(0.5).next_back(),
    }))?;
    if let Some(velocity) = job.optional_number("velocity").filter(|_| spectrum[0].unit == "Hz") {
        job.report(
            &json!({"resolution": above(1.0).next_back().map(|hertz| velocity / (4.0 * hertz))}),
        )?;
    }
    job.emit_table("spectrum", &Table::new(spectrum.to_vec())?)?;
    plot(job, &volume, spectrum)
}

fn plot(job: &Job<'_>, volume: &VolumeInput<'_>, spectrum: [Curve; 3]) -> Result<()> {
    let (largest, times) = (spectrum[1].summary().max, volume.window_steps());
    let mut all = vec![(String::new(), spectrum)];
    if let Ok(other) = job.volume("against") {
        if other.outline().unit != volume.outline().unit {
            return Err(Error::new("the two volumes have their samples in different units"));
        }
        let ([frequency, amplitude, phase], _) = measure(job, &other)?;
        let gain = largest / amplitude.summary().max;
        let scaled = amplitude.numbers().unwrap_or_default().iter().map(|value| gain * value);
        let label = format!("{} × {}", other.name(), short_number(gain, 3));
        volume.name().clone_into(&mut all[0].0);
        all.push((label, [frequency, amplitude.with_numbers(scaled.collect()), phase]));
    }
    for (column, scale) in
        [(1, Scale::linear(0.0, 1.05 * largest)), (2, Scale::linear(-180.0, 180.0))]
    {
        let (first, name) = (&all[0].1, &all[0].1[column].name);
        let mut axis = Axis::of(&first[column]);
        axis.scale = Some(scale);
        let series = all.iter().map(|(label, curves)| {
            let style = if name == "phase" { Series::points } else { Series::line };
            style(label, curves[0].clone(), curves[column].clone())
        });
        let (start, end, unit) = (times.first, times.last(), &volume.outline().unit);
        let title = format!("{}: {name} spectrum, {start} to {end} {unit}", volume.name());
        let figure = Figure::Crossplot(Crossplot::new(Axis::of(&first[0]), axis, series.collect()));
        job.emit_plot(Plot::new(name, title, figure))?;
    }
    Ok(())
}

fn chosen_bins(job: &Job<'_>, volume: &VolumeInput<'_>) -> Vec<Bin> {
    let survey = &volume.outline().survey;
    let [inlines, crosslines] = [("inline", survey.inlines), ("crossline", survey.crosslines)].map(
        |(name, lines)| match job.numbers(name) {
            &[low, high] => lines.within(low, high),
            _ => 0..lines.count,
        },
    );
    let count = |stride: usize| inlines.len().div_ceil(stride) * crosslines.len().div_ceil(stride);
    let stride = (1..)
        .find(|&stride| count(stride) <= (MOST_TRACES / volume.outline().fold).max(1))
        .unwrap_or(1);
    let line = |inline| {
        crosslines.clone().step_by(stride).map(move |crossline| survey.bin([inline, crossline]))
    };
    inlines.step_by(stride).flat_map(line).collect()
}

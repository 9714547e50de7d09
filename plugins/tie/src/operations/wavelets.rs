//! `tie.wavelet`, `tie.statistical` and `tie.extract`, and the wavelets that other operations take.

use serde::Serialize;
use sondeo_numerics::mean;
use sondeo_physics::Signal;
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Plot, Series};
use sondeo_sdk::model::seismic::Steps;
use sondeo_sdk::model::{Curve, Error, Result, Table, short_number};
use sondeo_sdk::{Folds, Input, Job, Kind, Operation, Output, Parameter, Score};

use super::logs::{self, TimedWell};
use super::traces::{self, CompositeTrace};
use crate::alignment::{LiveSamples, best_phase};
use crate::estimation;
use crate::synthetic::{FATTI, Reflections};

pub(super) const USUAL_LENGTH_MS: f64 = 128.0;
const USUAL_PEAK_HZ: f64 = 30.0;
const SAMPLED_BINS: usize = 300;

/// Wavelets, each with its angle of incidence in degrees if there are several.
pub(super) struct Wavelets(Vec<(Option<f64>, Signal)>);

pub(super) fn input() -> Input {
    Input::new(
        Kind::Wavelet,
        "wavelet",
        "ricker:25, ormsby:5-10-40-50, or a table of time and amplitude",
    )
    .optional()
}

impl Wavelets {
    /// With none given, a Ricker wavelet of 30 Hz.
    pub(super) fn read(job: &Job<'_>) -> Result<Self> {
        let Ok(table) = job.table("wavelet") else {
            return Ok(Self(vec![(None, Signal::ricker(USUAL_PEAK_HZ))]));
        };
        let angles = table.numbers("angle").unwrap_or_default();
        Ok(Self(Signal::all_in(table.numbers("time")?, table.numbers("amplitude")?, angles)))
    }

    pub(super) fn nearest(&self, angle_deg: f64) -> &Signal {
        Signal::nearest(&self.0, angle_deg)
    }

    fn emit(&self, job: &Job<'_>, interval_ms: f64) -> Result<()> {
        let (mut columns, mut shapes, mut spectra) =
            (<[Vec<f64>; 3]>::default(), Vec::new(), Vec::new());
        let curve = |values: Vec<f64>| Curve::numeric("", "", values);
        for (angle_deg, wavelet) in &self.0 {
            let (times, label) = (
                Steps::spanning(-wavelet.reach_ms(), wavelet.reach_ms(), interval_ms),
                angle_deg.map(|angle| format!("{}°", short_number(angle, 3))),
            );
            let (values, hertz): (Vec<f64>, Vec<f64>) = (
                times.values().map(|time| wavelet.at(time)).collect(),
                (0..=125).map(f64::from).collect(),
            );
            columns[0].extend(times.values().map(|_| angle_deg.unwrap_or(f64::NAN)));
            columns[1].extend(times.values());
            columns[2].extend(&values);
            shapes.push(Series::line(
                label.clone().unwrap_or_default(),
                curve(times.values().collect()),
                curve(values),
            ));
            let amplitudes = hertz.iter().map(|&hertz| wavelet.spectrum(hertz)[0]).collect();
            spectra.push(Series::line(label.unwrap_or_default(), curve(hertz), curve(amplitudes)));
        }
        for (name, across, series) in
            [("wavelet", "time (ms)", shapes), ("spectrum", "frequency (Hz)", spectra)]
        {
            job.emit_plot(Plot::new(
                name,
                name,
                Figure::Crossplot(Crossplot::new(
                    Axis::linear(across),
                    Axis::linear("amplitude"),
                    series,
                )),
            ))?;
        }
        let named = [("angle", "deg"), ("time", "ms"), ("amplitude", "")].into_iter().zip(columns);
        job.emit_table(
            "wavelet",
            &Table::new(
                named
                    .map(|((name, unit), values)| Curve::numeric(name, unit, values))
                    .filter(Curve::has_readings)
                    .collect(),
            )?,
        )
    }
}

fn making(name: &str, summary: &str) -> Operation {
    Operation::new(name, summary).output(Output::new(
        Kind::Wavelet,
        "wavelet",
        "time and amplitude, after angle where there are ranges of it",
    ))
}

fn estimating(operation: Operation) -> Operation {
    operation
        .parameter(
            Parameter::number("length", "ms", "Of the wavelet").default("128").within(16.0, 1000.0),
        )
        .parameter(
            traces::angles_parameter(
                "A wavelet for each of these ranges, as in 0..15,13..28,26..45",
            )
            .list(),
        )
}

/// Each range of angles, or one that takes in all.
fn ranges(job: &Job<'_>) -> Vec<Option<[f64; 2]>> {
    let given = job.numbers("angles").as_chunks().0;
    if given.is_empty() { vec![None] } else { given.iter().copied().map(Some).collect() }
}

fn centre_deg(range: Option<[f64; 2]>) -> Option<f64> {
    range.map(|[low, high]| low.max(0.0).midpoint(high.min(traces::STEEPEST_DEG)))
}

pub(crate) fn formula_declaration() -> Operation {
    let mut wavelet = input();
    wavelet.optional = false;
    making("wavelet", "A Ricker, Ormsby or other wavelet as a table: turned, scaled and sampled")
        .described("A Ricker wavelet of peak frequency f is (1 − 2u) exp(−u), with u = (π f t)². An Ormsby wavelet's spectrum is the trapezium on its four frequencies.")
        .input(wavelet)
        .parameter(Parameter::number("phase", "deg", "Added at every frequency").default("0"))
        .parameter(Parameter::number("scale", "", "What it is multiplied by").default("1"))
        .parameter(
            Parameter::number("interval", "ms", "From one sample to the next")
                .default("2")
                .within(0.1, 16.0),
        )
        .example("With the phase of a tie", "ricker:30 --phase 20 -o ricker.csv")
}

pub(crate) fn formula(job: &Job<'_>) -> Result<()> {
    let (phase_deg, scale) = (job.number("phase")?, job.number("scale")?);
    Wavelets(
        Wavelets::read(job)?
            .0
            .into_iter()
            .map(|(angle_deg, wavelet)| (angle_deg, wavelet.rotated(phase_deg, scale)))
            .collect(),
    )
    .emit(job, job.number("interval")?)
}

pub(crate) fn statistical_declaration() -> Operation {
    let operation = making("statistical", "A zero-phase wavelet with the seismic's own spectrum")
        .described("From about 300 bins spread through the file, within --time. It takes the reflections to be white, and its peak is 1: only a well gives phase and scale.")
        .input(Input::each_volume("seismic", "A stack or angle gathers"));
    estimating(operation)
        .example("Around the reservoir", "cube.sgy --time 1700..2200 -o statistical.csv")
}

pub(crate) fn statistical(job: &Job<'_>) -> Result<()> {
    let volume = traces::in_time(job, "seismic")?;
    let (outline, length_ms) = (volume.outline(), job.number("length")?);
    let block = volume.traces_at(&outline.survey.scattered(SAMPLED_BINS), volume.window())?;
    let of_range = |range| {
        let taken = block
            .traces()
            .filter(|(location, _)| traces::is_within(&volume, location.offset, range));
        let traces: Vec<Vec<f64>> =
            taken.map(|(_, trace)| trace.iter().map(|&value| value.into()).collect()).collect();
        Ok((
            centre_deg(range),
            estimation::statistical(&traces, outline.samples.step, length_ms).ok_or_else(dead)?,
        ))
    };
    Wavelets(ranges(job).into_iter().map(of_range).collect::<Result<_>>()?)
        .emit(job, outline.samples.step)
}

fn dead() -> Error {
    Error::new("the traces or the reflections are empty in the window")
        .remedy("check --time and --angles")
}

pub(crate) fn extract_declaration() -> Operation {
    let operation = making("extract", "The wavelet, with its phase and scale, at tied wells")
        .described(
            "Tie the wells first: their times are taken as they stand. constant-phase gives the traces' statistical wavelet one phase \
             and one scale, pooled over the wells. least-squares frees every sample, and so needs a window several times its \
             length; left_out_correlation shows whether it holds in a well that it was not fitted to.",
        )
        .input(logs::in_time(Input::all_wells("wells", "Tied wells")).positions())
        .input(traces::input())
        .parameter(Parameter::choice("method", &["constant-phase", "least-squares"], "What is fitted").default("constant-phase"))
        .parameter(Parameter::number("damping", "%", "Of the mean diagonal").default("1").above(0.0).when("method", &["least-squares"]));
    estimating(operation)
        .parameters(traces::parameters())
        .parameters(logs::parameters())
        .figure("correlation", "", "Of synthetic with trace, in each well and range")
        .figure("left_out_correlation", "", "The same with the wavelet of the other wells")
        .validation_rmse("")
        .figure("phase", "deg", "Of the wavelet, at its peak frequency")
        .figure("peak_frequency", "Hz", "Where its spectrum is highest")
        .example("From three wells", "DEMO-1.las DEMO-2.las DEMO-3.las --seismic cube.sgy --checkshots checkshots.csv -o extracted.csv")
}

#[derive(Serialize)]
struct Fit<'a> {
    well: &'a str,
    angle: Option<f64>,
    correlation: f64,
    left_out_correlation: Option<f64>,
    peak_frequency: f64,
    phase: f64,
}

fn sampled(reflections: &Reflections, recorded: &LiveSamples, wavelet: &Signal) -> Vec<f64> {
    let signal = reflections
        .signal(wavelet, [recorded.times_ms[0], recorded.times_ms[recorded.times_ms.len() - 1]]);
    recorded.times_ms.iter().map(|&time_ms| signal.at(time_ms)).collect()
}

pub(crate) fn extract(job: &Job<'_>) -> Result<()> {
    let volume = traces::in_time(job, "seismic")?;
    let wells = job
        .wells("wells")
        .into_iter()
        .map(|well| TimedWell::as_tied(job, well))
        .collect::<Result<Vec<_>>>()?;
    let (interval_ms, length_ms, damping) =
        (volume.outline().samples.step, job.number("length")?, job.optional_number("damping"));
    if volume.outline().fold == 1 && ranges(job).len() > 1 {
        return Err(
            Error::usage("a stack has one range of angles").remedy("give that one as --angles")
        );
    }
    let fitted = |wells: &[(&Reflections, &LiveSamples)]| match damping {
        Some(percent) => estimation::least_squares(
            wells,
            Steps::spanning(-length_ms / 2.0, length_ms / 2.0, interval_ms),
            percent / 100.0,
        ),
        None => {
            let traces: Vec<Vec<f64>> =
                wells.iter().map(|(_, recorded)| recorded.with_gaps(interval_ms)).collect();
            let plain = estimation::statistical(&traces, interval_ms, length_ms)?;
            let both = [&plain, &plain.quadrature()].map(|wavelet| {
                wells
                    .iter()
                    .flat_map(|(reflections, recorded)| sampled(reflections, recorded, wavelet))
                    .collect()
            });
            let live: Vec<f64> =
                wells.iter().flat_map(|(_, recorded)| &recorded.values).copied().collect();
            let [phase_deg, scale, _] = best_phase(&both, &live, None);
            scale.is_finite().then(|| plain.rotated(phase_deg, scale))
        }
    };
    let folds = Folds::by_well(wells.iter().map(|timed| timed.well.id()));
    let (mut wavelets, mut fits) = (Vec::new(), Vec::new());
    let (mut correlations, mut blind_rmses) = (Vec::new(), Vec::new());
    for (number, range) in ranges(job).into_iter().enumerate() {
        let of_well = |timed: &TimedWell<'_>| {
            let composite = CompositeTrace::along(job, &volume, timed, range)?;
            let recorded = composite.recorded(&volume, timed, 0.0)?;
            if number == 0 {
                timed.warn_of_missing_logs(
                    job,
                    [recorded.times_ms[0], recorded.times_ms[recorded.times_ms.len() - 1]],
                    composite.angles_deg != [0.0],
                );
            }
            Ok((
                Reflections::of_log(
                    &timed.column.rocks,
                    &timed.timing.times_ms,
                    FATTI,
                    &composite.angles_deg,
                ),
                recorded,
            ))
        };
        let data = wells.iter().map(of_well).collect::<Result<Vec<_>>>()?;
        let fitted_to = |inputs: &[usize]| {
            fitted(
                &inputs.iter().map(|&input| (&data[input].0, &data[input].1)).collect::<Vec<_>>(),
            )
        };
        let score = |wavelet: &Signal, input: usize| {
            let (reflections, recorded) = &data[input];
            Score::of(&recorded.values, &sampled(reflections, recorded, wavelet))
        };
        let wavelet = fitted_to(&folds.training(&[])).ok_or_else(dead)?;
        let blind_scores = folds.cross_validate(
            job,
            |training| Ok(fitted_to(training)),
            |wavelet, blind| {
                Ok(wavelet.as_ref().map_or(Score::of(&[], &[]), |wavelet| score(wavelet, blind)))
            },
        )?;
        let spectrum = (1..=(500.0 / interval_ms) as u32)
            .map(|hertz| (f64::from(hertz), wavelet.spectrum(hertz.into())));
        let (peak_frequency, [_, phase]) =
            spectrum.max_by(|a, b| a.1[0].total_cmp(&b.1[0])).unwrap_or_default();
        fits.extend(wells.iter().enumerate().map(|(input, timed)| Fit {
            well: timed.well.name(),
            angle: centre_deg(range),
            correlation: score(&wavelet, input).correlation,
            left_out_correlation: blind_scores.get(input).map(|score| score.correlation),
            peak_frequency,
            phase,
        }));
        let of_range = &fits[number * wells.len()..];
        correlations.push(folds.mean_over_wells(of_range.iter().map(|fit| fit.correlation)));
        blind_rmses.push(folds.validation_rmse(&blind_scores));
        wavelets.push((centre_deg(range), wavelet));
    }
    job.report(&serde_json::json!({"correlation": mean(&correlations)}))?;
    job.report_validation_rmse(mean(&blind_rmses))?;
    job.report_records("wells", &fits)?;
    Wavelets(wavelets).emit(job, interval_ms)
}

//! `tie.layers`, `tie.wedge` and `tie.chirp`: seismic whose answer is known.

use std::f64::consts::TAU;

use serde::Serialize;
use serde_json::json;
use sondeo_physics::Medium;
use sondeo_sdk::model::plot::{Axis, Colour, Crossplot, Dimension, Figure, Path, Plot, Series};
use sondeo_sdk::model::seismic::Steps;
use sondeo_sdk::model::{Curve, Error, Result};
use sondeo_sdk::{Job, Operation, Parameter, ParameterKind};

use super::layers::{self, on_layers};
use super::wavelets::Wavelets;
use crate::synthetic::{Method, Reflections};

const WEDGES: [&str; 4] = ["enclosed", "between-shales", "pinch-out", "truncation"];
const MOST_TRACES: usize = 2000;
/// Amplitudes are picked at this interval, which misses a peak by under a millionth.
const PICKED_MS: f64 = 0.005;

fn top_parameter() -> Parameter {
    Parameter::number("top", "ms", "The time of the first boundary")
        .default("80")
        .within(0.0, 10_000.0)
}

/// Of layers with these thicknesses in metres, between a first and a last that have none.
fn reflections(
    rocks: &[Medium],
    thicknesses_m: &[f64],
    top_ms: f64,
    method: Method,
    angles_deg: &[f64],
) -> Reflections {
    let below =
        thicknesses_m.iter().zip(&rocks[1..]).scan(top_ms, |time_ms, (thickness_m, rock)| {
            *time_ms += 2.0 * thickness_m / rock.vp();
            Some(*time_ms)
        });
    Reflections::of(rocks, [top_ms].into_iter().chain(below), method, angles_deg)
}

pub(crate) fn layers_declaration() -> Operation {
    let usual = ["3297,3807,3989,3297,3989", "1612,2315,2357,1612,2357", "2.56,2.1,2.3,2.56,2.3"];
    let operation = on_layers("layers", "The angle gather, or its stack, of flat layers", usual)
        .described("The wavelet, by default a Ricker of 30 Hz, lies at each boundary's exact time. The layers by default are shale, a thin gas sand, water sand, shale and water sand.")
        .parameter(Parameter::number("thickness", "m", "Of each layer but the first and last").list().default("4,20,30").within(0.0, 1e4))
        .parameter(top_parameter())
        .parameters(layers::angle_parameters("0..35"))
        .parameter(Parameter::new(ParameterKind::Switch, "stack", "", "Write the mean of the traces"));
    layers::modelling(operation, "zoeppritz")
        .example("A thin gas sand on water", "--wavelet ricker:30 -o layers.sgy")
}

pub(crate) fn layers(job: &Job<'_>) -> Result<()> {
    let (rocks, angles, wavelets, method, top_ms) = (
        layers::rocks(job)?,
        layers::angles(job)?,
        Wavelets::read(job)?,
        layers::method(job)?,
        job.number("top")?,
    );
    let thicknesses_m = if rocks.len() > 2 { layers::property(job, 3)? } else { Vec::new() };
    if thicknesses_m.len() != rocks.len() - 2 {
        return Err(Error::usage(format!(
            "{} layers need {} thicknesses",
            rocks.len(),
            rocks.len() - 2
        ))
        .remedy("give --thickness"));
    }
    let at = |angle_deg: f64| reflections(&rocks, &thicknesses_m, top_ms, method, &[angle_deg]);
    let times = layers::times(job, 0.0, at(0.0).0.last().map_or(top_ms, |last| last.0) + 120.0)?;
    let mut traces: Vec<Vec<f64>> = angles
        .values()
        .map(|angle_deg| at(angle_deg).trace(wavelets.nearest(angle_deg), times))
        .collect();
    let mut across = Dimension::new("angle (deg)", angles);
    if job.switch("stack") {
        traces = vec![
            (0..times.count)
                .map(|sample| {
                    traces.iter().map(|trace| trace[sample]).sum::<f64>() / angles.count as f64
                })
                .collect(),
        ];
        across = Dimension::new("stack", Steps::new(1.0, 1.0, 1));
    }
    layers::emit(
        job,
        "Layers",
        (across, Vec::new()),
        !job.switch("stack"),
        times,
        &[("amplitude", traces)],
    )
}

pub(crate) fn wedge_declaration() -> Operation {
    let length =
        |name, help, usual| Parameter::number(name, "m", help).default(usual).within(0.01, 2000.0);
    let operation = on_layers("wedge", "A wedge of sand, and its tuning curve", ["3405,3979", "1724,2355", "2.53,2.3"])
        .described(
            "The two rocks are the shale and the sand. The wedge is sand enclosed in shale; or sand between two beds of shale, with \
             sand outside; or level beds of sand and shale that pinch out on its base; or those beds lying along its base, and \
             truncated by its top. The tuning curve is each trace's largest size. The wavelet is by default a Ricker of 30 Hz.",
        )
        .parameter(Parameter::choice("kind", &WEDGES, "What fills and surrounds it").default(WEDGES[0]))
        .parameter(length("max-thickness", "Its last trace's thickness", "150ft"))
        .parameter(length("step", "From one trace's to the next's", "2ft"))
        .parameter(length("bed", "The thickness of each bed", "25ft").when("kind", &WEDGES[1..]))
        .parameter(Parameter::number("angle", "deg", "Of incidence").default("0").within(0.0, 89.0))
        .parameter(top_parameter());
    layers::modelling(operation, "zoeppritz")
        .figure("tuning_thickness", "m", "Where the amplitude is greatest")
        .figure("tuning_time", "ms", "That thickness of sand in time")
        .figure("tuning_amplitude", "", "That amplitude")
        .figure("quarter_wavelength", "m", "In the sand, at the wavelet's peak frequency")
        .figure("thickness", "m", "Of each trace")
        .example("Sand in shale", "--wavelet ricker:30 -o wedge.sgy")
}

/// The rocks of a wedge at one thickness, and the thickness of each but the first and last.
fn wedge_layers(
    kind: &str,
    [shale, sand]: [Medium; 2],
    thickness_m: f64,
    bed_m: f64,
) -> (Vec<Medium>, Vec<f64>) {
    let beds = (0..(thickness_m / bed_m).ceil() as usize)
        .map(|bed| ([sand, shale][bed % 2], bed_m.min(thickness_m - bed as f64 * bed_m)));
    let (outside, inside): (_, Vec<(Medium, f64)>) = match kind {
        "enclosed" => (shale, vec![(sand, thickness_m)]),
        "between-shales" => (sand, vec![(shale, bed_m), (sand, thickness_m), (shale, bed_m)]),
        "pinch-out" => (shale, beds.collect()),
        _ => (shale, beds.rev().collect()),
    };
    let (rocks, thicknesses_m): (Vec<Medium>, Vec<f64>) = inside.into_iter().unzip();
    ([vec![outside], rocks, vec![outside]].concat(), thicknesses_m)
}

#[derive(Serialize)]
struct Tuning {
    thickness: f64,
    amplitude: f64,
}

pub(crate) fn wedge(job: &Job<'_>) -> Result<()> {
    let rocks: [Medium; 2] = layers::rocks(job)?
        .try_into()
        .map_err(|_| Error::usage("a wedge has two rocks: the shale, and then the sand"))?;
    let (kind, bed_m, top_ms, angle_deg) = (
        job.text("kind")?,
        job.optional_number("bed").unwrap_or(f64::INFINITY),
        job.number("top")?,
        job.number("angle")?,
    );
    let (thicknesses, wavelets, method) = (
        Steps::spanning(0.0, job.number("max-thickness")?, job.number("step")?),
        Wavelets::read(job)?,
        layers::method(job)?,
    );
    if thicknesses.count > MOST_TRACES || thicknesses.last() / bed_m > 200.0 {
        return Err(Error::usage("the wedge would have too many traces or beds")
            .remedy("raise --step or --bed"));
    }
    let (wavelet, at) = (wavelets.nearest(angle_deg), |thickness_m: f64| {
        let (rocks, thicknesses_m) = wedge_layers(kind, rocks, thickness_m, bed_m);
        reflections(&rocks, &thicknesses_m, top_ms, method, &[angle_deg])
    });
    let times = layers::times(
        job,
        0.0,
        (at(thicknesses.last()).0.last().map_or(top_ms, |last| last.0) + 80.0).max(200.0),
    )?;
    let amplitude = |thickness_m: f64| {
        let (reflections, coarse) = (at(thickness_m), Steps::spanning(0.0, times.last(), 0.5));
        let largest = |times: Steps| {
            reflections
                .trace(wavelet, times)
                .into_iter()
                .map(f64::abs)
                .zip(times.values())
                .fold((0.0, 0.0), |a, b| if b.0 > a.0 { b } else { a })
        };
        let near_ms = largest(coarse).1;
        largest(Steps::spanning(near_ms - coarse.step, near_ms + coarse.step, PICKED_MS)).0
    };
    let curve: Vec<Tuning> = thicknesses
        .values()
        .map(|thickness| Tuning { thickness, amplitude: amplitude(thickness) })
        .collect();
    let near_m = curve
        .iter()
        .max_by(|a, b| a.amplitude.total_cmp(&b.amplitude))
        .map_or(0.0, |best| best.thickness);
    let tuning_m = sondeo_numerics::minimise(
        (near_m - thicknesses.step).max(0.0),
        (near_m + thicknesses.step).min(thicknesses.last()),
        |thickness_m| -amplitude(thickness_m),
    );
    let peak_hz = (2..=500)
        .map(|half_hz| f64::from(half_hz) / 2.0)
        .map(|hertz| (wavelet.spectrum(hertz)[0], hertz))
        .fold((0.0, 0.0), |a, b| if b.0 > a.0 { b } else { a })
        .1;
    let quarter_m = 250.0 * rocks[1].vp() / peak_hz;
    job.report(&json!({"tuning_thickness": tuning_m, "tuning_time": 2.0 * tuning_m / rocks[1].vp(), "tuning_amplitude": amplitude(tuning_m), "quarter_wavelength": quarter_m}))?;
    job.report_records("tuning", &curve)?;
    let traces =
        thicknesses.values().map(|thickness_m| at(thickness_m).trace(wavelet, times)).collect();
    let wavelengths = [("λ/4", quarter_m), ("λ/8", quarter_m / 2.0)];
    let upright = |(label, at_m): (&str, f64)| {
        Path::new(label, vec![vec![[at_m, times.first], [at_m, times.last()]]], Colour::Green)
    };
    layers::emit(
        job,
        &format!("Wedge: {kind}"),
        (Dimension::new("thickness (m)", thicknesses), wavelengths.map(upright).into()),
        false,
        times,
        &[("amplitude", traces)],
    )?;
    let values = |values: Vec<f64>| Curve::numeric("", "", values);
    let mut series = vec![Series::line(
        "amplitude",
        values(thicknesses.values().collect()),
        values(curve.iter().map(|tuning| tuning.amplitude).collect()),
    )];
    series.extend(wavelengths.map(|(label, at_m)| {
        Series::line(label, values(vec![at_m; 2]), values(vec![0.0, amplitude(tuning_m)]))
    }));
    job.emit_plot(Plot::new(
        "tuning",
        "Tuning curve",
        Figure::Crossplot(Crossplot::new(
            Axis::linear("thickness (m)"),
            Axis::linear("largest amplitude"),
            series,
        )),
    ))
}

pub(crate) fn chirp_declaration() -> Operation {
    Operation::new("chirp", "Two crossing chirps, to try attributes on")
        .described("The sum of cos(2π (a t + (b − a) t² / 2D)) and the same from b to a.")
        .parameter(
            Parameter::new(ParameterKind::Range, "band", "Hz", "From a to b")
                .default("10..60")
                .within(0.0, 5000.0),
        )
        .parameter(Parameter::number("length", "ms", "D").default("400").within(1.0, 30_000.0))
        .parameter(
            Parameter::number("interval", "ms", "From one sample to the next")
                .default("2")
                .within(0.1, 16.0),
        )
        .output(layers::traces_output())
        .example("They cross at 35 Hz", "-o chirp.sgy")
}

pub(crate) fn chirp(job: &Job<'_>) -> Result<()> {
    let (length_ms, band) = (job.number("length")?, job.numbers("band"));
    let times = layers::times(job, 0.0, length_ms)?;
    if !(band[0] >= 0.0 && band[1] <= 500.0 / times.step) {
        return Err(Error::usage(format!(
            "--band must lie from 0 to the Nyquist frequency of {} Hz",
            500.0 / times.step
        )));
    }
    let sweep = |from: f64, to: f64, time_s: f64| {
        (TAU * time_s * (from + (to - from) * time_s * 500.0 / length_ms)).cos()
    };
    let trace = times
        .values()
        .map(|time_ms| {
            sweep(band[0], band[1], time_ms / 1e3) + sweep(band[1], band[0], time_ms / 1e3)
        })
        .collect();
    layers::emit(
        job,
        "Crossing chirps",
        (Dimension::new("trace", Steps::new(1.0, 1.0, 1)), Vec::new()),
        false,
        times,
        &[("amplitude", vec![trace])],
    )
}

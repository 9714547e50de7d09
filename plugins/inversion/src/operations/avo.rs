//! `inversion.avo`

use serde_json::json;
use sondeo_physics::avo_class;
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Plot, Series};
use sondeo_sdk::model::{Curve, Error, Result, Table};
use sondeo_sdk::{Aligned, Job, Kind, Operation, Output, Parameter, ParameterKind};

use super::angle_set::{self, AngleSet};
use super::gradient::line;
use super::volumes::{self, SEISMIC};

pub(crate) fn declaration() -> Operation {
    let number = |name, help| Parameter::new(ParameterKind::Integer, name, "", help).optional();
    Operation::new("avo", "Amplitude against angle of one event in recorded gathers, with its class")
        .described(
            "The event is the sample within --time where the mean over the angles is largest, as a peak or a trough; so give \
             a narrow window. The line A + B sin² θ is fitted to its live angles. With a negative gradient, the class is I, II or III as A lies \
             above, within or below the threshold about zero; IV has a negative A and a positive B. An increase of impedance must be a peak.",
        )
        .input(angle_set::input())
        .parameter(number("inline", "The gather's inline; without it, the middle one"))
        .parameter(number("crossline", "Likewise its crossline or CDP"))
        .parameters(angle_set::parameters("30"))
        .parameter(Parameter::number("scale", "", "The amplitude of a reflection of 1, as a tie gives it; without it, class II is not told from I and III").optional())
        .parameter(Parameter::number("threshold", "", "Of the intercept, for class II").default("0.02").within(0.0, 1.0))
        .output(Output::new(Kind::Table, "avo", "angle, amplitude and the fitted line"))
        .figure("time", "ms", "Of the event")
        .figure("intercept", "", "A, over --scale")
        .figure("gradient", "", "B, likewise")
        .example("The top of the gas", "angles.sgy --inline 144 --crossline 252 --time 1900..1920 -o avo.csv")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let aligned = Aligned::new(job.volumes(SEISMIC)?, 0)?;
    let (set, times) = (AngleSet::of(job, &aligned, aligned.volumes().len())?, aligned.samples());
    volumes::require_time(&aligned.volumes()[0])?;
    let survey = &aligned.volumes()[0].outline().survey;
    let bin = [("inline", survey.inlines), ("crossline", survey.crosslines)]
        .map(|(name, lines)| job.optional_number(name).unwrap_or(lines.at(lines.count / 2)) as i32);
    let scale = job.optional_number("scale");
    if scale == Some(0.0) {
        return Err(Error::usage("--scale cannot be 0"));
    }
    let (sample, amplitudes) = aligned.read(&[bin], |stations| {
        let traces = set.traces(&stations[0], times.count);
        let at = |sample: usize| traces.iter().map(move |trace| f64::from(trace[sample]));
        let size = |&sample: &usize| at(sample).filter(|value| !value.is_nan()).sum::<f64>().abs();
        let sample = (0..times.count).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0);
        Ok((sample, at(sample).map(|value| value / scale.unwrap_or(1.0)).collect::<Vec<_>>()))
    })?;
    let squares = || set.degrees.iter().map(|angle| angle.to_radians().sin().powi(2));
    let [intercept, gradient] = line(squares().zip(amplitudes.iter().copied()));
    let bin_name = survey.name_of(bin);
    if gradient.is_nan() {
        return Err(Error::new(format!("there are too few live angles at {bin_name}"))
            .remedy(format!("check --time and --max-angle; the survey has {survey}")));
    }
    let threshold = if scale.is_some() { job.number("threshold")? } else { 0.0 };
    let (class, time) = (avo_class(intercept, gradient, threshold), times.at(sample));
    job.report(
        &json!({"time": time, "intercept": intercept, "gradient": gradient, "class": class}),
    )?;
    let [angle, amplitude, fitted] = [
        Curve::numeric("angle", "deg", set.degrees.clone()),
        Curve::numeric("amplitude", "", amplitudes),
        Curve::numeric(
            "fitted",
            "",
            squares().map(|square| intercept + gradient * square).collect(),
        ),
    ];
    let series = vec![
        Series::points("recorded", angle.clone(), amplitude.clone()),
        Series::line("A + B sin² θ", angle.clone(), fitted.clone()),
    ];
    let figure = Figure::Crossplot(Crossplot::new(Axis::of(&angle), Axis::of(&amplitude), series));
    let class_label = class.map_or("no class".to_owned(), |class| format!("class {class}"));
    job.emit_plot(Plot::new("avo", format!("{bin_name}, {time} ms: {class_label}"), figure))?;
    job.emit_table("avo", &Table::new(vec![angle, amplitude, fitted])?)
}

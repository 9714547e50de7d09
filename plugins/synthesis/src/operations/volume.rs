//! `synthesis.volume`: a model trained on volumes along wells, applied to those volumes.

use serde_json::json;
use sondeo_sdk::model::seismic::{Measure, Steps};
use sondeo_sdk::model::{Conversion, Error, Result};
use sondeo_sdk::{
    Aligned, Input, Job, Kind, Operation, Output, Parameter, ParameterKind, Station, VolumeInput,
};

use crate::channel::Channel;
use crate::logs::Logs;
use crate::model::Model;
use crate::monitor::on_pool;

const OUTPUT: &str = "volume";
/// The targets whose volumes are shown with that same log at the wells.
const MATCHING_LOGS: [&str; 8] =
    ["RHOB", "PHIT", "ZP", "ZS", "VPVS", "LAMBDA_RHO", "MU_RHO", "POISSON_IMP"];

/// The measure of the volume that holds a curve: `rhob-syn` for `RHOB_SYN`.
fn measure_name(mnemonic: &str) -> String {
    mnemonic.to_lowercase().replace('_', "-")
}

pub(crate) fn declaration() -> Operation {
    let output = Output::new(Kind::Volume, OUTPUT, "TARGET-syn.sgy; a folder for several volumes");
    let output = MATCHING_LOGS
        .iter()
        .fold(output, |output, log| output.matching_log(&measure_name(&format!("{log}_SYN")), log));
    Operation::new("volume", "Predict a log through a volume, from attributes and impedances")
        .described(
            "Train the model on wells from inversion.sample, naming the volumes' curves as --inputs; TWT may be one too. Its \
             validation_rmse is then the error to expect away from wells, unless those wells also shaped the volumes, as \
             through a start model. Where an input lies outside its range in training, the flag is 1 and the band does not hold.",
        )
        .input(Input::new(Kind::Volume, "volumes", "Those that the model takes, or folders that hold them").several())
        .input(Input::new(Kind::Model, "model", "A model from synthesis.train"))
        .parameter(Parameter::new(ParameterKind::Switch, "percentiles", "", "Also write P10, P90 and the flag"))
        .output(output)
        .figure("predicted", "", "Samples that have every input")
        .figure("flagged", "%", "Of those, the ones that lie outside what was trained on")
        .figure("validation_rmse", "", "The model's mean error on rows left out of its training")
        .example("Density from the impedances", "inverted derived --model from-seismic.json -o density.sgy")
}

/// An input's volume index and unit conversion, or `None` if the input is the sample's two-way time.
type Source = Option<(usize, Conversion)>;

fn sources<'a>(job: &'a Job<'_>, inputs: &[Channel]) -> Result<(Aligned<'a>, Vec<Source>)> {
    let (mut given, mut used, mut sources) = (job.volumes("volumes")?, Vec::new(), Vec::new());
    let name_of = |volume: &VolumeInput<'_>| volume.outline().measure.mnemonic(volume.name());
    let offered = given.iter().map(name_of).collect::<Vec<_>>().join(", ");
    for input in inputs {
        let Some(index) =
            given.iter().position(|volume| name_of(volume).eq_ignore_ascii_case(&input.name))
        else {
            if input.family.as_deref() != Some("time") {
                return Err(Error::new(format!(
                    "the model takes {}, and the volumes are {offered}",
                    input.name
                ))
                .remedy("give those that inversion.sample was given"));
            }
            sources.push(None);
            continue;
        };
        let volume = given.remove(index);
        if given.iter().any(|other| name_of(other) == name_of(&volume)) {
            return Err(Error::usage(format!("two of the volumes are {}", input.name))
                .remedy("give just one of them"));
        }
        let (outline, unit) = (volume.outline(), &volume.outline().measure.unit);
        let same = Conversion::between("m", "m").filter(|_| unit.is_empty() || *unit == input.unit);
        let conversion = same
            .or_else(|| Conversion::between(unit, &input.unit))
            .filter(|_| outline.fold == 1 && outline.unit == "ms");
        let unfit = || {
            Error::new(format!(
                "{} is not a stack in time whose unit converts to `{}`",
                volume.name(),
                input.unit
            ))
            .remedy("give those that inversion.sample was given")
        };
        sources.push(Some((used.len(), conversion.ok_or_else(unfit)?)));
        used.push(volume);
    }
    Ok((Aligned::new(used, usize::from(u16::MAX))?, sources))
}

/// Gathers the samples of some traces that have every input, as the rows of one well.
fn logs(model: &Model, sources: &[Source], times: Steps, stations: &[Station<'_>]) -> Logs {
    let mut logs =
        Logs { step_m: model.step_m, inputs: vec![Vec::new(); sources.len()], ..Logs::default() };
    for (number, station) in stations.iter().enumerate() {
        let values = |source: &Source| match source {
            Some((volume, conversion)) => station
                .trace(*volume)
                .unwrap_or_default()
                .iter()
                .map(|&value| conversion.apply(value.into()))
                .collect(),
            None => times.values().collect::<Vec<f64>>(),
        };
        let inputs: Vec<Vec<f64>> = sources.iter().map(values).collect();
        let whole: Vec<usize> = (0..times.count)
            .filter(|&sample| {
                inputs.iter().all(|input| input.get(sample).is_some_and(|value| value.is_finite()))
            })
            .collect();
        for run in whole.chunk_by(|a, b| a + 1 == *b) {
            logs.runs.push(logs.rows.len()..logs.rows.len() + run.len());
            logs.rows.extend(run.iter().map(|sample| number * times.count + sample));
            logs.inputs
                .iter_mut()
                .zip(&inputs)
                .for_each(|(all, trace)| all.extend(&trace[run[0]..][..run.len()]));
        }
    }
    logs
}

pub(crate) fn run(job: &Job) -> Result<()> {
    let model = Model::read(job, "model")?;
    let Some(step_ms) = model.step_ms.filter(|_| model.zoning.is_none()) else {
        return Err(Error::new(
            "the model was trained against depth, or by zone, so it does not fit seismic",
        )
        .remedy("train it on wells from inversion.sample, without zones"));
    };
    let (aligned, sources) = sources(job, &model.inputs)?;
    let (times, window) = (aligned.samples(), aligned.volumes()[0].window_steps());
    if (times.step / step_ms - 1.0).abs() > 1e-3 {
        return Err(Error::new(format!(
            "the model's rows are {step_ms} ms apart, and the samples {}",
            times.step
        ))
        .remedy("sample the wells from these volumes, and train it again"));
    }
    let (kept, with_band) = (times.within(window.first, window.last()), job.switch("percentiles"));
    let counts = aligned.stream(
        || [0, 0],
        |[predicted, flagged], block, stations| {
            let logs = logs(&model, &sources, times, stations);
            let flags: Vec<f64> = (0..logs.rows.len())
                .map(|row| f64::from(model.fitted.outside(&logs, row).next().is_some()))
                .collect();
            for (_, flag) in
                logs.rows.iter().zip(&flags).filter(|(row, _)| kept.contains(&(*row % times.count)))
            {
                (*predicted, *flagged) = (*predicted + 1, *flagged + *flag as usize);
            }
            let emit = |name: String, unit: &str, values: &[f64]| {
                let mut samples = vec![f32::NAN; stations.len() * times.count];
                logs.rows.iter().zip(values).for_each(|(&row, &value)| samples[row] = value as f32);
                job.emit_traces(
                    OUTPUT,
                    block,
                    &Measure::new(measure_name(&name), unit),
                    times,
                    &samples,
                )
            };
            let predictions = if logs.rows.is_empty() {
                vec![Vec::new(); model.targets.len()]
            } else {
                on_pool(1, || Ok(model.predict(&logs)))?
            };
            for (target, predictions) in model.targets.iter().zip(predictions) {
                let synthetic =
                    super::plots::Synthetic::new(&target.channel, &predictions, &target.band);
                for curve in [&synthetic.curve]
                    .into_iter()
                    .chain(synthetic.band.iter().filter(|_| with_band))
                {
                    emit(curve.name.clone(), &curve.unit, curve.numbers().unwrap_or_default())?;
                }
            }
            if with_band { emit("flag".to_owned(), "", &flags) } else { Ok(()) }
        },
    )?;
    let [predicted, flagged] =
        [0, 1].map(|part| counts.iter().map(|count| count[part]).sum::<usize>());
    let share = 100.0 * flagged as f64 / predicted as f64;
    if share >= 1.0 {
        job.warn(format!("{share:.0}% of the samples lie outside what was trained on; --percentiles writes a flag for them"));
    }
    job.report(&json!({"predicted": predicted, "flagged": share}))?;
    let rows = model.targets.iter().map(|target| json!({"target": target.channel.name, "unit": target.channel.error_unit(), "validation_rmse": target.validation_rmse}));
    job.report_records("targets", &rows.collect::<Vec<_>>())
}

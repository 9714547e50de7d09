//! `inversion.start-model`

use serde_json::json;
use sondeo_sdk::model::seismic::Measure;
use sondeo_sdk::model::{Error, Result};
use sondeo_sdk::{Job, Operation, Parameter};

use super::volumes::{self, PROPERTIES, SEISMIC};
use super::{spread, wells};
use crate::low_frequency::LowFrequencyModel;

pub(crate) fn declaration() -> Operation {
    Operation::new("start-model", "The low frequencies of Zp, Zs and density, from wells along horizons")
        .described(
            "Each sample reads every well at the same share of the way between its two horizons, or at the same time from \
             the outermost. Logarithms are blended by the inverse square of distance, and filtered. Gaps in a horizon are \
             filled, and one that crosses the horizon above is held at it. Beyond the logs, values are held for --extend \
             and then missing. Zs is written only if some well has a shear log.",
        )
        .input(wells::elastic_input("Tied wells with a sonic and density"))
        .input(volumes::input(SEISMIC, "The stack or gathers whose bins and samples it is to have").gathers())
        .input(spread::horizons_input("Horizons, or a folder of them. With none, beds are taken to be flat"))
        .parameter(spread::cut_parameter())
        .parameter(Parameter::number("extend", "ms", "How far values are held above and below the logs").default("200").within(0.0, 30_000.0))
        .output(volumes::properties_output("A folder of zp.sgy, zs.sgy and rho.sgy").product(volumes::LOW_FREQUENCY_MODEL))
        .figure("filled", "%", "Of the horizons' bins, those that had no pick")
        .figure("crossed", "%", "Those that lay above the horizon before")
        .figure("missing", "%", "Samples of Zp that no well reaches")
        .figure("first_time", "ms", "Of a well's Zp")
        .figure("last_time", "ms", "Of a well's Zp")
        .example("From the three wells with shear", "DEMO-1.las DEMO-2.las DEMO-4.las --checkshots checkshots.csv --seismic cube.sgy --horizons horizons -o start")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let volume = job.volume(SEISMIC)?;
    volumes::require_time(&volume)?;
    let (times, extend_ms) = (volume.window_steps(), job.number("extend")?);
    let (bores, layering) =
        (wells::bores(job, volume.outline(), times, 0.0)?, spread::layering(job, &volume)?);
    let low_frequency = LowFrequencyModel::new(&layering, &bores, times, spread::cut_hz(job)?);
    let logged = |property: usize| {
        bores.iter().any(|bore| bore.logs[property].iter().any(|value| !value.is_nan()))
    };
    if !logged(1) {
        job.warn("no well has a shear log, so there is no Zs; rock-physics.shear predicts one");
    }
    if layering.crossed > 0.01 {
        job.warn(format!("the horizons cross in {:.0}% of their bins", 100.0 * layering.crossed));
    }
    let counts = volume.stream(
        || [0, 0],
        |[missing, all], block| {
            let models: Vec<_> = block
                .gathers()
                .iter()
                .map(|gather| low_frequency.along(|_| gather[0].0.bin, extend_ms))
                .collect();
            *missing +=
                models.iter().flat_map(|model| &model[0]).filter(|value| value.is_nan()).count();
            *all += models.len() * times.count;
            PROPERTIES
                .into_iter()
                .enumerate()
                .filter(|(property, _)| logged(*property))
                .try_for_each(|(property, (name, unit))| {
                    let samples: Vec<f32> = models
                        .iter()
                        .flat_map(|model| &model[property])
                        .map(|value| value.exp() as f32)
                        .collect();
                    volumes::emit(
                        job,
                        (&volume, block),
                        &[],
                        &Measure::new(name, unit),
                        times,
                        &samples,
                    )
                })
        },
    )?;
    let [missing, all] =
        [0, 1].map(|part| counts.iter().map(|thread_counts| thread_counts[part]).sum::<usize>());
    if missing == all {
        return Err(Error::new(format!(
            "no well has both sonic and density within the samples, {times} ms"
        ))
        .remedy("check --time and the wells' times"));
    }
    job.report(&json!({"filled": 100.0 * layering.filled, "crossed": 100.0 * layering.crossed, "missing": 100.0 * missing as f64 / all as f64}))?;
    let rows = bores.iter().map(|bore| {
        let logged: Vec<f64> = bore.times_ms.values().filter(|&time_ms| !bore.value(0, time_ms).is_nan()).collect();
        let [inline, crossline] = bore.numbers[bore.numbers.len() / 2].map(f64::round);
        json!({"well": bore.name, "inline": inline, "crossline": crossline, "first_time": logged.first(), "last_time": logged.last(), "shear": bore.logs[1].iter().any(|value| !value.is_nan())})
    });
    job.report_records("wells", &rows.collect::<Vec<_>>())
}

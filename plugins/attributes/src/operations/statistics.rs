//! `attributes.statistics`

use sondeo_sdk::model::seismic::Steps;
use sondeo_sdk::model::{Curve, Error, Result};
use sondeo_sdk::{Job, Kind, Operation, Output, Parameter};

use super::maps::{self, horizon_input, sample_value};
use super::streaming::{volume, volume_input};

const NAMES: [&str; 8] =
    ["mean", "rms", "min", "max", "mean_absolute", "max_absolute", "median", "samples"];

pub(crate) fn declaration() -> Operation {
    Operation::new("statistics", "A volume's statistics in a window about a horizon, or between two")
        .described(
            "Over the samples in the window that are not missing; the mean of a phase is taken round the circle. A \
             window that runs off the traces, or whose base lies above its top, gives no values.",
        )
        .input(volume_input())
        .input(horizon_input("horizon", "The horizon, or the upper one"))
        .input(horizon_input("base", "The lower horizon").optional())
        .parameter(Parameter::number("above", "ms", "Start this far above the horizon; negative is below").default("0"))
        .parameter(Parameter::number("below", "ms", "End this far below it, or below --base").default("0"))
        .output(Output::new(Kind::Grid, "statistics", "Each bin, its z, the window's thickness and the statistics").quality_column("samples"))
        .figure("bins", "", "Bins on the horizon")
        .figure("missing", "", "Those with no values")
        .example("The channel's RMS amplitude", "cube.sgy --horizon horizons/marisma.csv --above 4 --below 28 -o channel.csv")
}

pub(crate) fn run(job: &Job<'_>) -> Result<()> {
    let (volume, table) = (volume(job)?, job.table("horizon")?);
    volume.require_stack()?;
    let (mut top, outline) = (volume.horizon(&table)?, volume.outline());
    let (above, below) = (job.number("above")?, job.number("below")?);
    let base = match job.table("base") {
        Ok(base) => volume.horizon(&base)?,
        Err(_) if above + below > 0.0 => top.clone(),
        Err(_) => {
            return Err(Error::usage("the window has no length")
                .remedy("give --above and --below, or --base"));
        }
    };
    top.picks.retain(|bin, _| base.picks.contains_key(bin));
    let spans: Vec<_> =
        top.picks.iter().map(|(&bin, z)| (bin, [z - above, base.picks[&bin] + below])).collect();
    let crossed = spans.iter().filter(|(_, [top, base])| base < top).count();
    if crossed > 0 && crossed == spans.len() {
        return Err(Error::new("the base lies above the top everywhere")
            .remedy("swap --horizon and --base"));
    }
    if crossed > 0 {
        job.warn(format!("the base lies above the top in {crossed} bins"));
    }
    let rows = maps::along(job, &volume, &spans, |trace, ends| {
        statistics(trace, ends, outline.measure.is_cyclic())
    })?;
    let thickness = spans.iter().map(|(_, [top, base])| sample_value(base - top)).collect();
    let columns = NAMES.iter().enumerate().map(|(statistic, &name)| {
        let unit = if name == "samples" { "" } else { &outline.measure.unit };
        Curve::numeric(name, unit, rows.iter().map(|row| sample_value(row[statistic])).collect())
    });
    let columns = [Curve::numeric("thickness", &outline.unit, thickness)]
        .into_iter()
        .chain(columns)
        .collect();
    let subject = format!("{} about {}", volume.name(), table.name());
    maps::emit(
        job,
        "statistics",
        &subject,
        (outline, &top),
        columns,
        &["rms", "mean", "min", "max"],
    )
}

/// The statistics of [`NAMES`] between two positions, in samples. All are NaN where the window has no
/// live sample, or runs off the trace.
fn statistics(trace: &[f32], [top, base]: [f64; 2], is_cyclic: bool) -> [f64; 8] {
    let within = Steps::new(0.0, 1.0, trace.len()).within(top, base);
    let mut values: Vec<f64> = trace[within]
        .iter()
        .map(|&value| f64::from(value))
        .filter(|value| value.is_finite())
        .collect();
    // The read has a sample to spare at each end, unless the trace itself ends there.
    if values.is_empty() || top <= -1.0 || base >= trace.len() as f64 {
        return [f64::NAN; 8];
    }
    let mean = |of: fn(f64) -> f64| {
        values.iter().map(|&value| of(value)).sum::<f64>() / values.len() as f64
    };
    let [min, max] = [f64::min, f64::max].map(|pick| values.iter().copied().fold(f64::NAN, pick));
    let centre = if is_cyclic { mean(f64::sin).atan2(mean(f64::cos)) } else { mean(|value| value) };
    let (rms, absolute) = (mean(|value| value * value).sqrt(), mean(f64::abs));
    [
        centre,
        rms,
        min,
        max,
        absolute,
        max.max(-min),
        sondeo_numerics::quantile(&mut values, 0.5),
        values.len() as f64,
    ]
}

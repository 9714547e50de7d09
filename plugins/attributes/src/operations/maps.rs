//! What the operations on horizons share: reading along one, and handing over values by bin.

use std::collections::BTreeMap;

use serde_json::json;
use sondeo_sdk::model::plot::{Axis, Crossplot, Figure, Layer, Palette, Plot, Section, Series};
use sondeo_sdk::model::seismic::{Bin, Horizon, Outline, Steps};
use sondeo_sdk::model::{Curve, Error, Result};
use sondeo_sdk::{Input, Job, Kind, VolumeInput};

const BINS_A_READ: usize = 256;
/// A plot has no use for more lines than this.
const MOST_PLOTTED_LINES: usize = 600;

pub(super) fn horizon_input(name: &str, help: &str) -> Input {
    Input::new(Kind::Horizon, name, help)
}

/// For each bin, `N` values from the samples about its span of times or depths. `values` also gets
/// the span's ends, in samples from the first of those. A bin with no trace has NaN. It fails if all do.
pub(super) fn along<const N: usize>(
    job: &Job<'_>,
    volume: &VolumeInput<'_>,
    spans: &[(Bin, [f64; 2])],
    values: impl Fn(&[f32], [f64; 2]) -> [f64; N],
) -> Result<Vec<[f64; N]>> {
    let (samples, mut found) = (volume.window_steps(), Vec::new());
    for part in spans.chunks(BINS_A_READ) {
        job.progress(found.len() as f64 / spans.len() as f64, "reading along the horizon")?;
        let ends = || part.iter().flat_map(|(_, ends)| *ends);
        let needed = samples.within(
            ends().fold(f64::INFINITY, f64::min) - samples.step,
            ends().fold(f64::NEG_INFINITY, f64::max) + samples.step,
        );
        let bins: Vec<Bin> = part.iter().map(|(bin, _)| *bin).collect();
        let first = volume.window().start;
        let block = volume.traces_at(&bins, first + needed.start..first + needed.end)?;
        let traces: BTreeMap<Bin, &[f32]> =
            block.traces().map(|(location, trace)| (location.bin, trace)).collect();
        found.extend(part.iter().map(|(bin, ends)| match traces.get(bin) {
            Some(trace) => values(trace, ends.map(|end| block.samples().place(end))),
            None => [f64::NAN; N],
        }));
    }
    let missing = found.iter().filter(|values| values[0].is_nan()).count();
    if missing == found.len() {
        return Err(Error::new("there are no samples where the horizon asks for them").remedy(
            format!(
                "check the shift or window: the samples are {samples} {}",
                volume.outline().unit
            ),
        ));
    }
    job.report(&json!({"bins": found.len(), "missing": missing})).map(|()| found)
}

/// Hands over a horizon's table with more columns, and a map of each column named in `plotted`.
pub(super) fn emit(
    job: &Job<'_>,
    slot: &str,
    subject: &str,
    (volume, horizon): (&Outline, &Horizon),
    columns: Vec<Curve>,
    plotted: &[&str],
) -> Result<()> {
    let mut table = horizon.to_table(volume)?;
    columns.into_iter().try_for_each(|column| table.push(column))?;
    job.emit_table(slot, &table)?;
    for column in plotted.iter().filter_map(|name| table.column(name)) {
        let name = column.name.replace('_', "-");
        job.emit_plot(Plot::new(
            name,
            format!("{subject}: {}", column.name),
            figure(volume, horizon, column),
        ))?;
    }
    Ok(())
}

/// A map or, along a line, a profile.
fn figure(volume: &Outline, horizon: &Horizon, column: &Curve) -> Figure {
    let survey = &volume.survey;
    let by_bin: BTreeMap<Bin, f64> = horizon
        .picks
        .keys()
        .copied()
        .zip(column.numbers().unwrap_or_default().iter().copied())
        .collect();
    let thinned =
        |lines: Steps| lines.part(0..lines.count, lines.count.div_ceil(MOST_PLOTTED_LINES));
    let lines @ [inlines, crosslines] = survey.lines().map(thinned);
    let at = |inline: f64, crossline: f64| {
        by_bin.get(&[inline as i32, crossline as i32]).copied().unwrap_or(f64::NAN)
    };
    let values = crosslines
        .values()
        .flat_map(|crossline| inlines.values().map(move |inline| at(inline, crossline)));
    let values = column.with_numbers(values.collect());
    if let Some(axis) = lines.iter().position(|lines| lines.count == 1).map(|single| 1 - single) {
        let along = Curve::numeric(survey.labels()[axis], "", lines[axis].values().collect());
        return Figure::Crossplot(Crossplot::new(
            Axis::of(&along),
            Axis::of(&values),
            vec![Series::line("", along, values)],
        ));
    }
    let mut layer = Layer::new(values);
    let is_angle =
        column.unit == "deg" || column.unit == "rad" && !column.name.starts_with("unwrapped");
    layer.palette = is_angle.then_some(Palette::Cyclic);
    Figure::Section(Section::map(survey, lines, vec![layer]))
}

/// A value from 4-byte samples, without the digits that they never had.
pub(super) fn sample_value(value: f64) -> f64 {
    (value as f32).to_string().parse().unwrap_or(f64::NAN)
}

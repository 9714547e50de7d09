//! Pictures of an inversion at its wells.

use sondeo_numerics::mean;
use sondeo_sdk::model::plot::{
    Axis, Colour, Crossplot, Dimension, Figure, Layer, Line, Plot, Scale, Section, Series, Track,
    Tracks,
};
use sondeo_sdk::model::seismic::Steps;
use sondeo_sdk::model::{Curve, Result};

use super::at_well::WellInversion;
use super::fit::Fit;
use super::problem::Problem;
use crate::calibration::{Tie, paired};
use crate::operations::volumes::PROPERTIES;
use crate::site::to_f64;

/// Logs with results over them; and the recorded, synthetic and residual traces.
pub(super) fn emit(
    problem: &Problem<'_>,
    well: &str,
    logs: &[Vec<f64>],
    inversion: &WellInversion,
    blind: Option<&WellInversion>,
) -> Result<()> {
    let (job, count, is_logged) = (problem.job, logs.len(), |value: &f64| !value.is_nan());
    let shown = logs[0].iter().position(is_logged).unwrap_or(0)
        ..logs[0].iter().rposition(is_logged).unwrap_or(0) + 1;
    let times = problem.times_ms().part(shown.clone(), 1);
    for (name, subject, inversion) in [
        ("logs", "the result against the logs", Some(inversion)),
        ("left-out", "the result with this well left out", blind),
    ] {
        let Some(WellInversion { site, work, .. }) = inversion else { continue };
        let logged =
            logs.iter().map(|log| log[shown.clone()].iter().map(|value| value.exp()).collect());
        let of = |traces: &mut dyn Iterator<Item = &[f32]>| {
            traces.map(|trace| to_f64(&trace[shown.clone()])).collect::<Vec<_>>()
        };
        let (results, background) = (
            of(&mut work.results.iter().map(Vec::as_slice)),
            of(&mut site.background.iter().map(AsRef::as_ref)),
        );
        let mut sets: [Vec<Vec<f64>>; 3] =
            [logged.collect(), background, results[..count].to_vec()];
        for set in sets.iter_mut().filter(|_| count > 1) {
            set.push(set[0].iter().zip(&set[1]).map(|(zp, zs)| zp / zs).collect());
        }
        let track = |(property, (name, unit)): (usize, (&str, &str))| {
            let all = || sets.iter().flat_map(|set| &set[property]).copied();
            let [low, high] = [f64::min, f64::max].map(|end| all().fold(f64::NAN, end));
            let mut track = Track::of([]);
            for (set, (ending, colour)) in sets.iter().zip([
                ("log", Colour::Ink),
                ("start", Colour::Blue),
                ("result", Colour::Red),
            ]) {
                let mut line = Line::of(Curve::numeric(
                    format!("{name} {ending}"),
                    unit,
                    set[property].clone(),
                ));
                let round = 10_f64.powf((high - low).max(1e-6).log10().floor()) / 2.0;
                (line.colour, line.scale) = (
                    Some(colour),
                    Some(Scale::linear(
                        round * ((low / round).floor() - 1.0),
                        round * ((high / round).ceil() + 1.0),
                    )),
                );
                if ending == "result" && property < count && results.len() > count {
                    line.band = Some([1, 2].map(|side| {
                        line.curve.with_numbers(results[side * count + property].clone())
                    }));
                }
                track.lines.push(line);
            }
            track
        };
        let tracks = PROPERTIES
            .into_iter()
            .chain([("vpvs", "")])
            .take(sets[0].len())
            .enumerate()
            .map(track)
            .collect();
        job.emit_plot(Plot::new(
            name,
            format!("{well}: {subject}"),
            Figure::Tracks(Tracks::new(
                Curve::numeric("TWT", "ms", times.values().collect()),
                tracks,
            )),
        ))?;
    }
    if inversion.work.residuals.is_empty() {
        return Ok(());
    }
    let recorded: Vec<f64> =
        inversion.site.seismic.iter().flat_map(|trace| to_f64(&trace[shown.clone()])).collect();
    let rest: Vec<f64> =
        inversion.work.residuals.iter().flat_map(|trace| to_f64(&trace[shown.clone()])).collect();
    let (synthetic, size) = (
        recorded.iter().zip(&rest).map(|(datum, rest)| datum - rest).collect(),
        recorded.iter().fold(f64::MIN_POSITIVE, |size, value| size.max(value.abs())),
    );
    let layers = [("recorded", recorded), ("synthetic", synthetic), ("residual", rest)].map(
        |(name, values)| {
            let mut layer = Layer::new(Curve::numeric(name, "", values));
            (layer.oscillates, layer.scale) = (true, Some(Scale::linear(-size, size)));
            layer
        },
    );
    let degrees = &problem.sources.angles.degrees;
    let across = match Steps::of_nodes(degrees.iter().copied())
        .filter(|steps| steps.count == degrees.len() && degrees.is_sorted())
    {
        Some(steps) => Dimension::new("angle (deg)", steps),
        None => Dimension::new(
            format!("trace, at {degrees:?} deg"),
            Steps::new(1.0, 1.0, degrees.len()),
        ),
    };
    job.emit_plot(Plot::new(
        "traces",
        format!("{well}: the fit to the data"),
        Figure::Section(Section::new(across, Dimension::new("TWT (ms)", times), layers.into())),
    ))
}

/// Each left-out well's error against the low-frequency model's there. One above the line of equality was made worse.
pub(super) fn emit_errors(problem: &Problem<'_>, wells: Vec<(&str, [f64; 2])>) -> Result<()> {
    if wells.is_empty() {
        return Ok(());
    }
    let largest = wells.iter().flat_map(|(_, errors)| *errors).fold(0.0, f64::max);
    let [background, result] = ["of the start model (%)", "of the result (%)"].map(|label| {
        let mut axis = Axis::linear(format!("error {label}"));
        axis.scale = Some(Scale::linear(0.0, (1.1 * largest).floor() + 1.0));
        axis
    });
    let point = |(name, errors): (&str, [f64; 2])| {
        let [x, y] = errors.map(|error| Curve::numeric("", "", vec![error]));
        Series::points(name, x, y)
    };
    let ends = || Curve::numeric("", "", vec![0.0, 1.1 * largest]);
    let equal = Series::line("no gain", ends(), ends());
    let series = wells.into_iter().map(point).chain([equal]).collect();
    let figure = Figure::Crossplot(Crossplot::new(background, result, series));
    problem.job.emit_plot(Plot::new("errors", "The error of ln Zp in each well left out", figure))
}

/// The wells' ln Zs and ln density against ln Zp, with each trend through their middle.
pub(super) fn emit_trends(problem: &Problem<'_>, ties: &[Tie<'_>], fit: &Fit) -> Result<()> {
    for (property, (name, _)) in
        PROPERTIES.iter().enumerate().take(problem.forward.properties).skip(1)
    {
        let [x, y] = [0, property].map(|axis_property| {
            ties.iter().flat_map(|tie| tie.logs[axis_property].clone()).collect::<Vec<f64>>()
        });
        let ((x, y), slope, curve) = (paired(&x, &y), fit.prior.trends[property - 1], |values| {
            Curve::numeric("", "", values)
        });
        if x.is_empty() {
            continue;
        }
        let (intercept, ends) = (
            mean(&y) - slope * mean(&x),
            [f64::min, f64::max].map(|end| x.iter().copied().fold(f64::NAN, end)),
        );
        problem.job.report(&serde_json::json!({format!("{name}_intercept"): intercept}))?;
        let series = vec![
            Series::points("logs", curve(x), curve(y)),
            Series::line(
                "trend",
                curve(ends.to_vec()),
                curve(ends.map(|x| intercept + slope * x).to_vec()),
            ),
        ];
        let figure = Figure::Crossplot(Crossplot::new(
            Axis::linear("ln zp"),
            Axis::linear(format!("ln {name}")),
            series,
        ));
        problem.job.emit_plot(Plot::new(
            format!("{name}-trend"),
            format!("The trend of {name}"),
            figure,
        ))?;
    }
    Ok(())
}

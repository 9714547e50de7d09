//! The plots that several operations make.

use sondeo_numerics::Variogram;
use sondeo_sdk::model::Curve;
use sondeo_sdk::model::map::Grid;
use sondeo_sdk::model::plot::{Axis, Colour, Crossplot, Figure, Path, Plot, Section, Series};

use crate::points::Points;
use crate::variography::Lag;

/// More points than these would hide the map under their labels, or under their markers.
const MAX_LABELLED: usize = 60;
const MAX_MARKED: usize = 2000;
/// A plotted grid is decimated to at most this many lines of nodes.
const MAX_PLOTTED_LINES: usize = 600;
const COLOURS: [Colour; 6] =
    [Colour::Blue, Colour::Red, Colour::Green, Colour::Purple, Colour::Orange, Colour::Cyan];

pub(crate) fn map(
    name: &str,
    title: String,
    grid: &Grid,
    points: &Points,
    mut paths: Vec<Path>,
) -> Plot {
    let axes = grid.covering_axes();
    let stride = axes[0].count.max(axes[1].count).div_ceil(MAX_PLOTTED_LINES);
    let thinned = (stride > 1).then(|| grid.on(axes.map(|axis| axis.part(0..axis.count, stride))));
    let mut section = Section::of_grid(thinned.as_ref().unwrap_or(grid));
    match points.len() {
        ..=MAX_LABELLED => paths.extend(
            points.names.iter().zip(&points.positions).map(|(name, &at)| Path::mark(name, at)),
        ),
        count if count <= MAX_MARKED => paths.push(Path::new(
            "",
            points.positions.iter().map(|&at| vec![at]).collect(),
            Colour::Ink,
        )),
        _ => {}
    }
    section.paths = paths;
    Plot::new(name, title, Figure::Section(section))
}

/// Plots the experimental variogram of each labelled direction, with the model's curve.
pub(crate) fn variogram(
    subject: &str,
    directions: &[(String, Vec<Lag>)],
    model: Variogram,
) -> Plot {
    let curve = |values: Vec<f64>| Curve::numeric("", "", values);
    let mut series = Vec::new();
    for ((label, lags), colour) in directions.iter().zip(COLOURS.into_iter().cycle()) {
        let Some(&last) = lags.last() else { continue };
        let along: Vec<Lag> = (0..=60)
            .map(|step| Lag { distance: last.distance * f64::from(step) / 60.0, ..last })
            .collect();
        let distances = |lags: &[Lag]| curve(lags.iter().map(|lag| lag.distance).collect());
        series.push(
            Series::points(
                label,
                distances(lags),
                curve(lags.iter().map(|lag| lag.gamma).collect()),
            )
            .coloured(colour),
        );
        let modelled = curve(along.iter().map(|lag| model.at(lag.apart())).collect());
        series.push(Series::line("model", distances(&along), modelled).coloured(colour));
    }
    let figure =
        Figure::Crossplot(Crossplot::new(Axis::linear("distance"), Axis::linear("gamma"), series));
    Plot::new("variogram", format!("Variogram of {subject}"), figure)
}

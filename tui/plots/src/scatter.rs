//! A crossplot, prepared for drawing.

use sondeo_model::plot::{Axis, Colour, Crossplot, Series};

use crate::conventions::SERIES_COLOURS;
use crate::scale::Ruler;

/// A crossplot whose axes are settled and whose points are placed on them.
pub struct ScatterPlot {
    pub(crate) x: (String, Ruler),
    pub(crate) y: (String, Ruler),
    pub(crate) series: Vec<Placed>,
    /// How many points have both values, and how many of those lie beyond the axes.
    pub(crate) counts: (usize, usize),
}

pub(crate) struct Placed {
    pub(crate) label: String,
    pub(crate) colour: Colour,
    pub(crate) joined: bool,
    /// From 0 to 1 along each axis; NaN where a value is missing.
    pub(crate) points: Vec<(f32, f32)>,
}

fn values(series: &Series) -> [&[f64]; 2] {
    [&series.x, &series.y].map(|curve| curve.numbers().unwrap_or_default())
}

impl ScatterPlot {
    /// Prepares a crossplot.
    pub fn new(crossplot: &Crossplot) -> Self {
        let only_lines = crossplot.series.iter().all(|series| series.joined);
        let ruler = |axis: &Axis, side: usize| {
            axis.scale.and_then(Ruler::new).unwrap_or_else(|| {
                let fitted = crossplot.series.iter().filter(|series| only_lines || !series.joined);
                let paired: Vec<Vec<f64>> =
                    fitted.map(|series| paired(values(series), side)).collect();
                Ruler::fitting(
                    &paired.iter().map(Vec::as_slice).collect::<Vec<_>>(),
                    axis.logarithmic,
                )
            })
        };
        let (x, y) = (ruler(&crossplot.x, 0), ruler(&crossplot.y, 1));
        let place = |(series, next_colour): (&Series, &Colour)| {
            let [xs, ys] = values(series);
            Placed {
                label: series.label.clone(),
                colour: series.colour.unwrap_or(if series.joined && !only_lines {
                    Colour::Ink
                } else {
                    *next_colour
                }),
                joined: series.joined,
                points: xs
                    .iter()
                    .zip(ys)
                    .map(|(&at_x, &at_y)| (x.place(at_x) as f32, y.place(at_y) as f32))
                    .collect(),
            }
        };
        let series: Vec<Placed> =
            crossplot.series.iter().zip(SERIES_COLOURS.iter().cycle()).map(place).collect();
        let points = || {
            let all =
                series.iter().filter(|series| !series.joined).flat_map(|series| &series.points);
            all.filter(|(x, y)| !x.is_nan() && !y.is_nan())
        };
        let counts = (points().count(), points().filter(|&&point| !is_inside(point)).count());
        Self {
            x: (crossplot.x.label.clone(), x),
            y: (crossplot.y.label.clone(), y),
            series,
            counts,
        }
    }
}

/// One side's values, where the other side has one too.
fn paired(sides: [&[f64]; 2], side: usize) -> Vec<f64> {
    sides[side]
        .iter()
        .zip(sides[1 - side])
        .filter(|(_, other)| !other.is_nan())
        .map(|(&value, _)| value)
        .collect()
}

pub(crate) fn is_inside((x, y): (f32, f32)) -> bool {
    (0.0..=1.0).contains(&x) && (0.0..=1.0).contains(&y)
}

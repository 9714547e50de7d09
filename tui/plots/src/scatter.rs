//! A crossplot, prepared for drawing.

pub(crate) mod bins;
mod regression;

use std::sync::{Arc, Mutex};

use sondeo_model::plot::{Axis, Colour, Crossplot, Series};
use sondeo_model::{Curve, Polygon};

use self::bins::Bins;
use self::regression::Regression;
use crate::charts::rows_by_name;
use crate::conventions::SERIES_COLOURS;
use crate::scale::Ruler;

/// A crossplot with its scales chosen and its points in axes coordinates, from 0 to 1.
pub struct ScatterPlot {
    pub(crate) x: (String, Ruler),
    pub(crate) y: (String, Ruler),
    /// The colour bar, where a series has shades.
    pub(crate) shade: Option<(String, Ruler)>,
    pub(crate) series: Vec<PlottedSeries>,
    /// Whether colour is free to show point density.
    pub(crate) plain: bool,
    /// The ends of the regression line, in axes coordinates.
    pub(crate) fitted: Option<[[f64; 2]; 2]>,
    /// The closed polygon, in axes coordinates.
    pub(crate) outline: Vec<[f64; 2]>,
    /// The regression's equation, and the count of points inside the polygon.
    pub(crate) notes: Vec<String>,
    /// How many points have both values, and how many of those lie beyond the axes.
    pub(crate) tally: String,
    /// The bins of the size last drawn.
    bins: Mutex<Option<Arc<Bins>>>,
}

/// The user's cursors and unfinished polygon on a crossplot, in data units.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Marks {
    /// The sample under the shared cursor.
    pub sample: Option<[f64; 2]>,
    /// The pen that draws a polygon.
    pub pen: Option<[f64; 2]>,
    /// The corners placed so far, joined to one another and to the pen.
    pub corners: Vec<[f64; 2]>,
}

pub(crate) struct PlottedSeries {
    pub(crate) label: String,
    pub(crate) colour: Colour,
    pub(crate) joined: bool,
    /// The points in axes coordinates, with NaN where a value is missing.
    pub(crate) points: Vec<[f32; 2]>,
    /// Each point's fraction of the colour bar, or empty if the series has a single colour.
    pub(crate) shades: Vec<f32>,
}

impl ScatterPlot {
    /// Prepares a crossplot.
    pub fn new(crossplot: &Crossplot) -> Self {
        let all: Vec<Series> = crossplot.series.iter().flat_map(split_by_class).collect();
        let only_lines = all.iter().all(|series| series.joined);
        let measured = || all.iter().filter(|series| only_lines || !series.joined);
        let samples = || measured().flat_map(pairs).filter(|[x, y]| !x.is_nan() && !y.is_nan());
        let x = ruler_for(&crossplot.x, samples().map(|[x, _]| x));
        let y = ruler_for(&crossplot.y, samples().map(|[_, y]| y));
        let shade = all.iter().find(|series| !shades(series).is_empty()).map(|first| {
            let name = first.shades.as_ref().map_or("", |curve| &curve.name);
            let axis = crossplot.shade.clone().unwrap_or_else(|| Axis::linear(name));
            let ruler = ruler_for(&axis, all.iter().flat_map(shades).copied());
            (axis.label, ruler)
        });
        let to_axes = |[at_x, at_y]: [f64; 2]| [x.fraction_of(at_x), y.fraction_of(at_y)];
        let plotted = |(series, &next_colour): (&Series, &Colour)| PlottedSeries {
            label: series.label.clone(),
            colour: series.colour.unwrap_or(if series.joined && !only_lines {
                Colour::Ink
            } else {
                next_colour
            }),
            joined: series.joined,
            points: pairs(series).map(|pair| to_axes(pair).map(|at| at as f32)).collect(),
            shades: shade
                .iter()
                .flat_map(|(_, bar)| {
                    shades(series).iter().map(|&v| bar.fraction_of(v).clamp(0.0, 1.0) as f32)
                })
                .collect(),
        };
        let series: Vec<PlottedSeries> =
            all.iter().zip(SERIES_COLOURS.iter().cycle()).map(plotted).collect();
        let clouds: Vec<&Series> = all.iter().filter(|series| !series.joined).collect();

        let logarithmic = [x, y].map(|ruler| ruler.scale.logarithmic);
        let (mut notes, mut fitted, mut outline) = (Vec::new(), None, Vec::new());
        if crossplot.regression {
            let line = Regression::through(samples(), logarithmic);
            notes.push(
                line.as_ref().map_or("no line fits these points".into(), Regression::summary),
            );
            fitted = line
                .map(|line| [x.scale.start, x.scale.end].map(|at| to_axes([at, line.y_at(at)])));
        }
        if let Some(first) = crossplot.polygon.first() {
            let polygon = Polygon::new(&crossplot.polygon, logarithmic);
            let inside = samples().filter(|&point| polygon.contains(point)).count();
            notes.push(format!("{inside} inside the polygon"));
            outline = crossplot.polygon.iter().chain([first]).map(|&at| to_axes(at)).collect();
        }
        Self {
            x: (crossplot.x.label.clone(), x),
            y: (crossplot.y.label.clone(), y),
            plain: shade.is_none() && matches!(clouds[..], [only] if only.colour.is_none()),
            tally: tally(&series),
            shade,
            series,
            fitted,
            outline,
            notes,
            bins: Mutex::new(None),
        }
    }

    /// Returns the values at axes coordinates, from 0 to 1 rightwards and upwards.
    pub fn value_at(&self, position: [f64; 2]) -> [f64; 2] {
        [self.x.1.value_at(position[0]), self.y.1.value_at(position[1])]
    }

    pub(crate) fn to_axes(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [self.x.1.fraction_of(x), self.y.1.fraction_of(y)]
    }

    /// Bins the points in this many columns and rows. The result is cached until the size changes.
    pub(crate) fn binned(&self, size: (usize, usize)) -> Arc<Bins> {
        let mut kept = self.bins.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        kept.take_if(|bins| bins.size != size);
        Arc::clone(kept.get_or_insert_with(|| Arc::new(Bins::new(&self.series, size))))
    }
}

/// Returns the axis's stated scale, or else one that fits the values.
pub(crate) fn ruler_for(axis: &Axis, values: impl Iterator<Item = f64>) -> Ruler {
    let logarithmic = axis.scale.map_or(axis.logarithmic, |scale| scale.logarithmic);
    let fit = || Ruler::fitting(&[&values.collect::<Vec<_>>()], logarithmic);
    axis.scale.and_then(Ruler::new).unwrap_or_else(fit)
}

fn pairs(series: &Series) -> impl Iterator<Item = [f64; 2]> {
    let [xs, ys] = [&series.x, &series.y].map(|curve| curve.numbers().unwrap_or_default());
    xs.iter().zip(ys).map(|(&x, &y)| [x, y])
}

fn shades(series: &Series) -> &[f64] {
    series.shades.as_ref().filter(|_| !series.joined).and_then(Curve::numbers).unwrap_or_default()
}

/// Splits a series into one for each class, if its shades are text.
fn split_by_class(series: &Series) -> Vec<Series> {
    let Some(classes) = series.shades.as_ref().and_then(Curve::texts).filter(|_| !series.joined)
    else {
        return vec![series.clone()];
    };
    let class_of = |row| {
        classes.get(row).filter(|c: &&String| !c.is_empty()).map_or("no class", String::as_str)
    };
    rows_by_name((0..series.x.len()).map(class_of))
        .into_iter()
        .map(|(class, rows)| Series::points(class, series.x.rows(&rows), series.y.rows(&rows)))
        .filter(|part| pairs(part).any(|[x, y]| !x.is_nan() && !y.is_nan()))
        .collect()
}

fn tally(series: &[PlottedSeries]) -> String {
    let points = || {
        let all = series.iter().filter(|series| !series.joined).flat_map(|series| &series.points);
        all.filter(|[x, y]| !x.is_nan() && !y.is_nan())
    };
    match (points().count(), points().filter(|point| !is_inside(point.map(f64::from))).count()) {
        (0, _) if series.iter().any(|series| series.joined) => String::new(),
        (1, 0) => "1 point".to_owned(),
        (points, 0) => format!("{points} points"),
        (points, outside) => format!("{points} points, {outside} off scale"),
    }
}

/// Whether axes coordinates are inside the frame, allowing for rounding at its edges.
pub(crate) fn is_inside(position: [f64; 2]) -> bool {
    position.iter().all(|at| (-1e-9..=1.0 + 1e-9).contains(at))
}

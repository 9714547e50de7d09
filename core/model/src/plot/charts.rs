//! Plots of values against values, and tables.

use serde::{Deserialize, Serialize};

use super::{Colour, Scale};
use crate::Curve;

/// Series on two axes.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Crossplot<C = Curve> {
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// Later series lie over earlier ones.
    pub series: Vec<Series<C>>,
    /// The axis of the colour bar, for series that have `shades`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shade: Option<Axis>,
    /// Whether to fit a line through all the points, straight on these axes, and give its figures.
    #[serde(default)]
    pub regression: bool,
    /// The corners of an outline, as values.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub polygon: Vec<[f64; 2]>,
}

/// An axis of a crossplot.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Axis {
    /// What is plotted, with its unit.
    pub label: String,
    /// The ends; without them, the axis fits the data.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scale: Option<Scale>,
    /// Whether an axis that fits the data is logarithmic.
    pub logarithmic: bool,
}

/// Pairs of values.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Series<C = Curve> {
    /// The name in the legend.
    pub label: String,
    /// Horizontal values.
    pub x: C,
    /// Vertical values.
    pub y: C,
    /// A third value for each point, shown by its colour.
    #[serde(default = "Option::default", skip_serializing_if = "Option::is_none")]
    pub shades: Option<C>,
    /// Whether neighbours are joined into a line.
    #[serde(default)]
    pub joined: bool,
    /// The colour; without one, the next of the host's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub colour: Option<Colour>,
}

/// How often values occur, with their cumulative frequency and statistics.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Histogram<C = Curve> {
    /// The axis of the values.
    pub axis: Axis,
    /// Each set of values, with its name in the legend. Later sets lie over earlier ones.
    pub sets: Vec<(String, C)>,
    /// Whether the sets are parts of one whole, to be piled up rather than laid over each other.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub stacked: bool,
}

/// Columns of values or text, under their names and units.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Listing<C = Curve> {
    /// From left to right.
    pub columns: Vec<C>,
}

impl<C> Histogram<C> {
    /// These sets of values on this axis.
    pub fn new(axis: Axis, sets: Vec<(String, C)>) -> Self {
        Self { axis, sets, stacked: false }
    }
}

impl<C> Listing<C> {
    /// These columns.
    pub fn new(columns: Vec<C>) -> Self {
        Self { columns }
    }
}

impl<C> Crossplot<C> {
    /// These series on these axes.
    pub fn new(x: Axis, y: Axis, series: Vec<Series<C>>) -> Self {
        Self { x, y, series, shade: None, regression: false, polygon: Vec::new() }
    }

    pub(super) fn try_map<D, E>(
        self,
        replace: &mut impl FnMut(C) -> Result<D, E>,
    ) -> Result<Crossplot<D>, E> {
        let Self { x, y, series, shade, regression, polygon } = self;
        let series = series.into_iter().map(|Series { label, x, y, shades, joined, colour }| {
            let shades = shades.map(&mut *replace).transpose()?;
            Ok(Series { label, x: replace(x)?, y: replace(y)?, shades, joined, colour })
        });
        Ok(Crossplot {
            x,
            y,
            series: series.collect::<Result<_, E>>()?,
            shade,
            regression,
            polygon,
        })
    }
}

impl Axis {
    /// A linear axis that fits the data.
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    /// A linear axis labelled with a curve's name and unit.
    pub fn of(curve: &Curve) -> Self {
        Self::linear(match curve.unit.as_str() {
            "" => curve.name.clone(),
            unit => format!("{} ({unit})", curve.name),
        })
    }

    /// A logarithmic axis that fits the data.
    pub fn logarithmic(label: impl Into<String>) -> Self {
        Self { logarithmic: true, ..Self::linear(label) }
    }
}

impl<C> Series<C> {
    /// Separate points.
    pub fn points(label: impl Into<String>, x: C, y: C) -> Self {
        Self { label: label.into(), x, y, shades: None, joined: false, colour: None }
    }

    /// The same in this colour.
    #[must_use]
    pub fn coloured(self, colour: Colour) -> Self {
        Self { colour: Some(colour), ..self }
    }

    /// A line through the points, broken where one is missing.
    pub fn line(label: impl Into<String>, x: C, y: C) -> Self {
        Self { joined: true, ..Self::points(label, x, y) }
    }
}

impl Crossplot {
    /// Estimates against what was measured, each pair with its label, over the line of equality.
    pub fn of_agreement(x: Axis, y: Axis, pairs: Vec<(String, Curve, Curve)>) -> Self {
        let measured = pairs.iter().flat_map(|(_, x, _)| x.numbers().unwrap_or_default());
        let on_axis = measured.copied().filter(|&value| value > 0.0 || !x.logarithmic);
        let ends = [f64::min, f64::max].map(|end| on_axis.clone().fold(f64::NAN, end));
        let ends = Curve::numeric("", "", ends.to_vec());
        let points = pairs.into_iter().map(|(label, x, y)| Series::points(label, x, y));
        Self::new(x, y, points.chain([Series::line("1:1", ends.clone(), ends)]).collect())
    }
}

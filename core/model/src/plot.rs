//! Plots described as data, for a host to draw.
//!
//! Every type is generic over how it refers to samples: by [`Curve`] in memory, and by column
//! number while it crosses the plugin boundary.

use serde::{Deserialize, Serialize};

use crate::Curve;

/// A titled picture.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plot<C = Curve> {
    /// A short name that is safe in a file name, such as `overlay`.
    pub name: String,
    /// One line above the picture.
    pub title: String,
    /// What is drawn.
    #[serde(flatten)]
    pub figure: Figure<C>,
}

/// The kinds of picture.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Figure<C = Curve> {
    /// Logs against depth.
    Tracks(Tracks<C>),
    /// Points and lines on two axes.
    Crossplot(Crossplot<C>),
}

/// Log tracks side by side, on one depth axis.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tracks<C = Curve> {
    /// The depth of each sample; its name and unit label the axis.
    pub depth: C,
    /// From left to right.
    pub tracks: Vec<Track<C>>,
}

/// Curves drawn over one another.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Track<C = Curve> {
    /// Later lines lie over earlier ones.
    pub lines: Vec<Line<C>>,
}

/// One curve in a track. What is left unset follows the convention for its family.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Line<C = Curve> {
    /// The samples, one for each depth.
    pub curve: C,
    /// The scale, in the curve's unit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scale: Option<Scale>,
    /// The colour.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub colour: Option<Colour>,
}

/// The values at the two ends of an axis.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scale {
    /// The value at the left or bottom.
    pub start: f64,
    /// The value at the right or top.
    pub end: f64,
    /// Whether equal ratios take equal room.
    #[serde(default)]
    pub logarithmic: bool,
}

/// Colours by name, so that a theme can suit them to its background.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Colour {
    /// The colour of text: black on paper.
    Ink,
    Grey,
    Red,
    Orange,
    Yellow,
    Green,
    Cyan,
    Blue,
    Purple,
    Brown,
}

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
    /// Whether neighbours are joined into a line.
    #[serde(default)]
    pub joined: bool,
    /// The colour; without one, the next of the host's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub colour: Option<Colour>,
}

impl<C> Plot<C> {
    /// A plot of this figure.
    pub fn new(name: impl Into<String>, title: impl Into<String>, figure: Figure<C>) -> Self {
        Self { name: name.into(), title: title.into(), figure }
    }

    /// The same plot with each reference to samples replaced.
    pub fn try_map<D, E>(self, mut replace: impl FnMut(C) -> Result<D, E>) -> Result<Plot<D>, E> {
        let figure = match self.figure {
            Figure::Tracks(Tracks { depth, tracks }) => {
                let depth = replace(depth)?;
                let tracks = tracks.into_iter().map(|track| track.try_map(&mut replace));
                Figure::Tracks(Tracks { depth, tracks: tracks.collect::<Result<_, E>>()? })
            }
            Figure::Crossplot(Crossplot { x, y, series }) => {
                let series = series.into_iter().map(|Series { label, x, y, joined, colour }| {
                    Ok(Series { label, x: replace(x)?, y: replace(y)?, joined, colour })
                });
                Figure::Crossplot(Crossplot { x, y, series: series.collect::<Result<_, E>>()? })
            }
        };
        Ok(Plot { name: self.name, title: self.title, figure })
    }
}

impl<C> Tracks<C> {
    /// These tracks against this depth.
    pub fn new(depth: C, tracks: Vec<Track<C>>) -> Self {
        Self { depth, tracks }
    }
}

impl<C> Track<C> {
    /// A track of these curves, each drawn by its family's convention.
    pub fn of(curves: impl IntoIterator<Item = C>) -> Self {
        Self {
            lines: curves
                .into_iter()
                .map(|curve| Line { curve, scale: None, colour: None })
                .collect(),
        }
    }

    fn try_map<D, E>(self, replace: &mut impl FnMut(C) -> Result<D, E>) -> Result<Track<D>, E> {
        let lines = self.lines.into_iter().map(|Line { curve, scale, colour }| {
            Ok(Line { curve: replace(curve)?, scale, colour })
        });
        Ok(Track { lines: lines.collect::<Result<_, E>>()? })
    }
}

impl Scale {
    /// A linear scale; it runs backwards where `start` is the greater.
    pub const fn linear(start: f64, end: f64) -> Self {
        Self { start, end, logarithmic: false }
    }

    /// A logarithmic scale between two positive values.
    pub const fn logarithmic(start: f64, end: f64) -> Self {
        Self { start, end, logarithmic: true }
    }
}

impl<C> Crossplot<C> {
    /// These series on these axes.
    pub fn new(x: Axis, y: Axis, series: Vec<Series<C>>) -> Self {
        Self { x, y, series }
    }
}

impl Axis {
    /// A linear axis that fits the data.
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    /// A logarithmic axis that fits the data.
    pub fn logarithmic(label: impl Into<String>) -> Self {
        Self { logarithmic: true, ..Self::linear(label) }
    }
}

impl<C> Series<C> {
    /// Separate points.
    pub fn points(label: impl Into<String>, x: C, y: C) -> Self {
        Self { label: label.into(), x, y, joined: false, colour: None }
    }

    /// A line through the points, broken where one is missing.
    pub fn line(label: impl Into<String>, x: C, y: C) -> Self {
        Self { joined: true, ..Self::points(label, x, y) }
    }
}

//! Plots described as data, for a host to draw.
//!
//! Every type is generic over how it refers to samples: by [`Curve`] in memory, and by column
//! number while it crosses the plugin boundary.

mod charts;
mod logs;
mod section;

use serde::{Deserialize, Serialize};

pub use self::charts::{Axis, Crossplot, Histogram, Listing, Series};
pub use self::logs::{Correlation, Line, LineStyle, Top, Track, Tracks};
pub use self::section::{Arrangement, Dimension, Layer, Look, Palette, Path, Section, TraceStyle};
use crate::{Curve, Error};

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
    /// Several wells' logs against depth.
    Correlation(Correlation<C>),
    /// How often values occur.
    Histogram(Histogram<C>),
    /// A table.
    Table(Listing<C>),
    /// Values on a grid.
    Section(Section<C>),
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
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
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

impl<C> Plot<C> {
    /// A plot of this figure.
    pub fn new(name: impl Into<String>, title: impl Into<String>, figure: Figure<C>) -> Self {
        Self { name: name.into(), title: title.into(), figure }
    }

    /// The same plot with each reference to samples replaced.
    pub fn try_map<D, E>(self, mut replace: impl FnMut(C) -> Result<D, E>) -> Result<Plot<D>, E> {
        let figure = match self.figure {
            Figure::Tracks(tracks) => Figure::Tracks(tracks.try_map(&mut replace)?),
            Figure::Crossplot(crossplot) => Figure::Crossplot(crossplot.try_map(&mut replace)?),
            Figure::Section(section) => Figure::Section(section.try_map(&mut replace)?),
            Figure::Correlation(Correlation { wells, flattened_on, distances }) => {
                let wells = wells
                    .into_iter()
                    .map(|(name, tracks)| Ok((name, tracks.try_map(&mut replace)?)));
                Figure::Correlation(Correlation {
                    wells: wells.collect::<Result<_, E>>()?,
                    flattened_on,
                    distances,
                })
            }
            Figure::Histogram(Histogram { axis, sets, stacked }) => {
                let sets = sets.into_iter().map(|(name, values)| Ok((name, replace(values)?)));
                Figure::Histogram(Histogram {
                    axis,
                    sets: sets.collect::<Result<_, E>>()?,
                    stacked,
                })
            }
            Figure::Table(Listing { columns }) => Figure::Table(Listing::new(
                columns.into_iter().map(replace).collect::<Result<_, E>>()?,
            )),
        };
        Ok(Plot { name: self.name, title: self.title, figure })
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

    /// The two ends as typed, such as `140..40`. Unlike a range of values, they may run backwards.
    pub fn parse(text: &str, logarithmic: bool) -> crate::Result<Self> {
        let number = |end: &str| end.trim().parse::<f64>().ok().filter(|end| end.is_finite());
        let ends =
            text.split_once("..").and_then(|(start, end)| Some((number(start)?, number(end)?)));
        let (start, end) = ends.ok_or_else(|| {
            Error::usage(format!("`{text}` is not a scale")).remedy("write it like 140..40")
        })?;
        match logarithmic {
            _ if start == end => Err(Error::usage("the ends of a scale must differ")),
            true if start.min(end) <= 0.0 => {
                Err(Error::usage("a logarithmic scale must stay above zero"))
            }
            _ => Ok(Self { start, end, logarithmic }),
        }
    }
}

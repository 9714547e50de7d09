//! Plots against depth.

use serde::{Deserialize, Serialize};

use super::{Colour, Scale};
use crate::{Conversion, Curve, Zone};

/// Log tracks side by side, on one depth axis.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tracks<C = Curve> {
    /// The depth of each sample; its name and unit label the axis.
    pub depth: C,
    /// From left to right.
    pub tracks: Vec<Track<C>>,
    /// Lines across every track.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tops: Vec<Top>,
    /// Samples to light up: those where this is present and not zero.
    #[serde(default = "Option::default", skip_serializing_if = "Option::is_none")]
    pub lit: Option<C>,
}

/// A named depth.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Top {
    /// The name.
    pub name: String,
    /// On the plot's depth axis.
    pub depth: f64,
}

/// Curves drawn over one another.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Track<C = Curve> {
    /// Later lines lie over earlier ones.
    pub lines: Vec<Line<C>>,
    /// Whether to leave out the customary fills: gamma ray, washout and density-neutron crossover.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unfilled: bool,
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
    /// How it is drawn.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub style: Option<LineStyle>,
    /// The low and high edge of its uncertainty.
    #[serde(default = "Option::default", skip_serializing_if = "Option::is_none")]
    pub band: Option<[C; 2]>,
}

/// The ways to draw a curve in a track.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum LineStyle {
    /// A line.
    Line,
    /// A line, filled from the low end of its scale.
    Shaded,
    /// A dot for each sample, as for core plugs.
    Points,
    /// A block of colour for each distinct value, as for facies.
    Classes,
    /// A block wherever the value is not zero.
    Flag,
}

/// Wells side by side, their tops of one name joined.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Correlation<C = Curve> {
    /// From left to right, each with its name. Their depths are in one unit.
    pub wells: Vec<(String, Tracks<C>)>,
    /// The top that lies level across the wells that have it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub flattened_on: Option<String>,
    /// From each well to the next on the map, which spaces them. Empty for even spacing.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub distances: Vec<f64>,
}

impl<C> Tracks<C> {
    /// These tracks against this depth.
    pub fn new(depth: C, tracks: Vec<Track<C>>) -> Self {
        Self { depth, tracks, tops: Vec::new(), lit: None }
    }

    pub(super) fn try_map<D, E>(
        self,
        replace: &mut impl FnMut(C) -> Result<D, E>,
    ) -> Result<Tracks<D>, E> {
        let (depth, lit) = (replace(self.depth)?, self.lit.map(&mut *replace).transpose()?);
        let tracks = self.tracks.into_iter().map(|Track { lines, unfilled }| {
            let lines = lines.into_iter().map(|line| line.try_map(&mut *replace));
            Ok(Track { lines: lines.collect::<Result<_, E>>()?, unfilled })
        });
        Ok(Tracks { depth, tracks: tracks.collect::<Result<_, E>>()?, tops: self.tops, lit })
    }
}

impl Top {
    /// A top at this depth.
    pub fn new(name: impl Into<String>, depth: f64) -> Self {
        Self { name: name.into(), depth }
    }

    /// A zone's top on another depth axis of the same rows, from the nearest row that has both.
    /// Beyond the log the bore is taken as vertical.
    pub fn of(zone: &Zone, measured: &Curve, axis: &Curve) -> Option<Self> {
        let (on_axis, along) = (axis.numbers()?, measured.numbers()?);
        let scale = Conversion::between(&measured.unit, &axis.unit)
            .map_or(1.0, |conversion| conversion.apply(1.0));
        if axis.name == measured.name {
            return Some(Self::new(&zone.name, scale * zone.top));
        }
        let rows =
            along.iter().zip(on_axis).filter(|(along, on_axis)| !(*along + *on_axis).is_nan());
        let (along, on_axis) =
            rows.min_by(|a, b| (a.0 - zone.top).abs().total_cmp(&(b.0 - zone.top).abs()))?;
        Some(Self::new(&zone.name, on_axis + scale * (zone.top - along)))
    }
}

impl<C> Track<C> {
    /// A track of these curves, each drawn by its family's convention.
    pub fn of(curves: impl IntoIterator<Item = C>) -> Self {
        Self { lines: curves.into_iter().map(Line::of).collect(), unfilled: false }
    }
}

impl<C> Line<C> {
    /// A curve drawn by its family's convention.
    pub fn of(curve: C) -> Self {
        Self { curve, scale: None, colour: None, style: None, band: None }
    }

    /// The same line with each reference to samples replaced.
    pub fn try_map<D, E>(self, mut replace: impl FnMut(C) -> Result<D, E>) -> Result<Line<D>, E> {
        let Self { curve, scale, colour, style, band } = self;
        let band = band.map(|[low, high]| Ok([replace(low)?, replace(high)?])).transpose()?;
        Ok(Line { curve: replace(curve)?, scale, colour, style, band })
    }
}

impl<C> Correlation<C> {
    /// These wells, hung from their own depths.
    pub fn new(wells: Vec<(String, Tracks<C>)>) -> Self {
        Self { wells, flattened_on: None, distances: Vec::new() }
    }

    /// Spaces the wells by their eastings and northings, if all have them.
    pub fn space_by(&mut self, positions: impl IntoIterator<Item = Option<[f64; 2]>>) {
        let positions = positions.into_iter().collect::<Option<Vec<_>>>().unwrap_or_default();
        let apart = |pair: &[[f64; 2]]| (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]);
        self.distances = positions.windows(2).map(apart).collect();
    }
}

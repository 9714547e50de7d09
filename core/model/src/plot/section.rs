//! Values on a grid: seismic sections, slices, maps and time-frequency panels.

use serde::{Deserialize, Serialize};

use super::{Colour, Scale};
use crate::Curve;
use crate::map::Grid;
use crate::seismic::{Steps, Survey};

/// Layers of values on one grid, with lines drawn over them.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Section<C = Curve> {
    /// The columns, from the left.
    pub across: Dimension,
    /// The rows, from the top unless `upward`.
    pub down: Dimension,
    /// What is drawn.
    pub layers: Vec<Layer<C>>,
    /// Whether the first row is at the bottom.
    #[serde(default)]
    pub upward: bool,
    /// Of a map: the height of a row over the width of a column. Without it, the grid fills the frame.
    #[serde(default)]
    pub aspect: Option<f64>,
    /// Lines and points over the layers.
    #[serde(default)]
    pub paths: Vec<Path>,
    /// Whether it has contours.
    #[serde(default)]
    pub contours: bool,
    /// What those are of, laid out like a layer; without it, the first layer.
    #[serde(default = "Option::default", skip_serializing_if = "Option::is_none")]
    pub contoured: Option<Box<C>>,
    /// Words for the reader, such as where north is.
    #[serde(default)]
    pub notes: Vec<String>,
    /// How the layers are shown.
    #[serde(default)]
    pub look: Look,
}

/// One side of a grid.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Dimension {
    /// What is counted along it, with the unit.
    pub label: String,
    /// The value at the middle of each column or row.
    pub steps: Steps,
}

/// A value for each node of a grid.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Layer<C = Curve> {
    /// One column after another. Its name and unit label the colour bar.
    pub values: C,
    /// Without one, values of both signs get blue, white and red, and others a ramp.
    #[serde(default)]
    pub palette: Option<Palette>,
    /// The ends of the colour bar; without them, it fits the values in view.
    #[serde(default)]
    pub scale: Option<Scale>,
    /// Whether the columns are seismic traces, which swing about zero and have a polarity.
    #[serde(default)]
    pub oscillates: bool,
}

/// The colours of a layer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Palette {
    /// Blue below zero and red above, through white.
    BlueWhiteRed,
    /// White to black.
    Grey,
    /// Dark purple to yellow.
    Ramp,
    /// A circle of hues, for angles in `rad` or `deg`.
    Cyclic,
}

/// A line or points, in the values of the two dimensions.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Path {
    /// Written beside its first point in view.
    pub label: String,
    /// Runs of joined points. A run of one is drawn as a mark.
    pub runs: Vec<Vec<[f64; 2]>>,
    /// Its colour.
    pub colour: Colour,
}

/// How a section's layers are shown. None of this changes their values.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Look {
    /// How several layers share the picture.
    pub arrangement: Arrangement,
    /// How traces are drawn.
    pub traces: TraceStyle,
    /// Above 1, colours and wiggles reach their ends sooner.
    pub gain: f64,
    /// Whether traces are drawn with the opposite sign.
    pub reversed: bool,
    /// From one contour to the next; without it, a round one.
    pub contour_interval: Option<f64>,
}

/// How several layers share a picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Arrangement {
    /// Each in a frame of its own.
    Beside,
    /// The second in colour, shaded by the first.
    Over,
    /// Three as red, green and blue, each on its own scale.
    Blend,
    /// Likewise, on one scale.
    SharedBlend,
}

/// How seismic traces are drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TraceStyle {
    /// As colours.
    Density,
    /// As lines, with peaks filled to the right.
    Wiggle,
    /// As lines over colours.
    Both,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            arrangement: Arrangement::Beside,
            traces: TraceStyle::Density,
            gain: 1.0,
            reversed: false,
            contour_interval: None,
        }
    }
}

impl Dimension {
    /// These values under this label.
    pub fn new(label: impl Into<String>, steps: Steps) -> Self {
        Self { label: label.into(), steps }
    }
}

impl<C> Layer<C> {
    /// Values in whichever colours suit them.
    pub fn new(values: C) -> Self {
        Self { values, palette: None, scale: None, oscillates: false }
    }
}

impl Path {
    /// These runs of joined points.
    pub fn new(label: impl Into<String>, runs: Vec<Vec<[f64; 2]>>, colour: Colour) -> Self {
        Self { label: label.into(), runs, colour }
    }

    /// A well, or another named place on a map.
    pub fn mark(label: impl Into<String>, position: [f64; 2]) -> Self {
        Self::new(label, vec![vec![position]], Colour::Ink)
    }
}

impl<C> Section<C> {
    /// Layers side by side, with rows running downward.
    pub fn new(across: Dimension, down: Dimension, layers: Vec<Layer<C>>) -> Self {
        let (paths, notes, look) = Default::default();
        Self {
            across,
            down,
            layers,
            upward: false,
            aspect: None,
            paths,
            contours: false,
            contoured: None,
            notes,
            look,
        }
    }

    /// Layers on some of a survey's inlines and crosslines, seen from above: crosslines run across,
    /// in true proportion and never mirrored.
    pub fn map(survey: &Survey, [inlines, crosslines]: [Steps; 2], layers: Vec<Layer<C>>) -> Self {
        let [up, across] = survey.labels();
        let mut map =
            Self::new(Dimension::new(across, crosslines), Dimension::new(up, inlines), layers);
        let [high, wide] = survey.spacing().unwrap_or([1.0; 2]);
        map.aspect = Some(
            high * inlines.step
                / survey.inlines.step
                / (wide * crosslines.step / survey.crosslines.step),
        );
        map.upward = survey.moves().is_none_or(|[up, right]| right[0] * up[1] > right[1] * up[0]);
        map.notes.push(
            match survey.moves().map(|[_, [east, north]]| north.atan2(east).to_degrees().round()) {
                None => "no coordinates".to_owned(),
                Some(0.0) => "north is up".to_owned(),
                Some(turn) => format!(
                    "north is {}° {} of up",
                    turn.abs(),
                    if turn > 0.0 { "right" } else { "left" }
                ),
            },
        );
        map
    }

    /// Gives the last layer whichever of these are set, or every layer of a blend. An angle keeps its palette.
    pub fn recolour(&mut self, palette: Option<Palette>, scale: Option<Scale>) {
        let is_blend =
            matches!(self.look.arrangement, Arrangement::Blend | Arrangement::SharedBlend);
        for layer in self.layers.iter_mut().rev().take(if is_blend { 3 } else { 1 }) {
            layer.scale = scale.or(layer.scale);
            layer.palette =
                palette.filter(|_| layer.palette != Some(Palette::Cyclic)).or(layer.palette);
        }
    }

    pub(super) fn try_map<D, E>(
        self,
        replace: &mut impl FnMut(C) -> Result<D, E>,
    ) -> Result<Section<D>, E> {
        let Self { across, down, layers, upward, aspect, paths, contours, contoured, notes, look } =
            self;
        let contoured = contoured.map(|values| replace(*values).map(Box::new)).transpose()?;
        let layers = layers.into_iter().map(|Layer { values, palette, scale, oscillates }| {
            Ok(Layer { values: replace(values)?, palette, scale, oscillates })
        });
        let layers = layers.collect::<Result<_, E>>()?;
        Ok(Section {
            across,
            down,
            layers,
            upward,
            aspect,
            paths,
            contours,
            contoured,
            notes,
            look,
        })
    }
}

impl Section {
    /// A grid with north up and in true proportion, with contours and colours over all its values.
    pub fn of_grid(grid: &Grid) -> Self {
        let axes @ [x, y] = grid.covering_axes();
        let resampled = grid.axes().is_none().then(|| grid.on(axes));
        let values = resampled.as_ref().unwrap_or(grid).values();
        let numbers = values.numbers().unwrap_or_default();
        let by_column =
            (0..x.count).flat_map(|column| numbers.iter().skip(column).step_by(x.count));
        let (range, is_angle) = (values.summary(), matches!(values.unit.as_str(), "deg" | "rad"));
        let mut layer = Layer::new(values.with_numbers(by_column.copied().collect()));
        layer.palette = Some(if is_angle { Palette::Cyclic } else { Palette::Ramp });
        layer.scale =
            (range.min <= range.max && !is_angle).then(|| Scale::linear(range.min, range.max));
        let map =
            Self::new(Dimension::new("easting", x), Dimension::new("northing", y), vec![layer]);
        Self { upward: true, aspect: Some(y.step / x.step), contours: !is_angle, ..map }
    }

    /// A map with no values, that takes in these eastings and northings and a margin.
    pub fn blank_map(bounds: [[f64; 2]; 2]) -> Self {
        let blank = |nodes: &[[f64; 2]]| Curve::numeric("", "", vec![f64::NAN; nodes.len()]);
        Self::of_grid(&Grid::new(crate::map::framing(bounds, 100), blank))
    }

    /// Whether the grid has nodes, and each layer a number for every one.
    pub fn is_whole(&self) -> bool {
        let nodes =
            self.across.steps.count.checked_mul(self.down.steps.count).filter(|&nodes| nodes > 0);
        [&self.across, &self.down]
            .iter()
            .all(|side| side.steps.step > 0.0 && side.steps.last().is_finite())
            && !self.layers.is_empty()
            && self
                .layers
                .iter()
                .map(|layer| &layer.values)
                .chain(self.contoured.as_deref())
                .all(|values| nodes.is_some() && values.numbers().map(<[f64]>::len) == nodes)
    }
}

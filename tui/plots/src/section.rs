//! A section or a map, prepared for drawing.

pub(crate) mod colours;
pub(crate) mod contours;
pub(crate) mod image;
pub(crate) mod resample;

use std::sync::{Arc, Mutex, PoisonError};

use sondeo_model::plot::{Arrangement, Axis, Dimension, Look, Palette, Path, Scale, Section};
use sondeo_model::{Error, Result, short_number};

use self::contours::{Contour, contours};
use self::image::Image;
use self::resample::{Grid, Quantity};
use crate::scale::Ruler;
use crate::scatter::bins::{clipped, dot_at};
use crate::scatter::is_inside;

/// Layers of values on a grid, which can be shown at any size.
pub struct SectionPlot {
    /// The horizontal and the vertical axis.
    pub(crate) sides: [SectionAxis; 2],
    pub(crate) fields: Vec<GridLayer>,
    /// A map's height divided by its width.
    pub(crate) aspect_ratio: Option<f64>,
    pub(crate) paths: Vec<Path>,
    pub(crate) contours: Vec<Contour>,
    notes: Vec<String>,
    pub(crate) look: Look,
    /// The images last drawn, with their size.
    drawn: Mutex<Option<(Size, Arc<Vec<Image>>)>>,
}

pub(crate) struct SectionAxis {
    pub(crate) dimension: Dimension,
    /// The scale from the outer edge of the first cell to that of the last.
    pub(crate) ruler: Ruler,
}

/// A layer's values, with its palette chosen.
pub(crate) struct GridLayer {
    pub(crate) label: String,
    /// The values, with the top row first.
    pub(crate) grid: Grid,
    pub(crate) quantity: Quantity,
    pub(crate) palette: Palette,
    pub(crate) scale: Option<Scale>,
}

/// The room for one frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Size {
    /// The number of pixels across and down.
    pub(crate) pixels: [usize; 2],
    /// The largest number of wiggle traces, and the number of points down each.
    pub(crate) wiggles: [usize; 2],
}

impl SectionPlot {
    /// Prepares a section. Fails if its layers do not fit its grid or its arrangement.
    pub fn new(section: &Section) -> Result<Self> {
        let needed = match section.look.arrangement {
            Arrangement::Over => 2,
            Arrangement::Blend | Arrangement::SharedBlend => 3,
            _ => section.layers.len(),
        };
        let side = |dimension: &Dimension, rises: bool| {
            let steps = dimension.steps;
            let (low, high) = (steps.first - steps.step / 2.0, steps.last() + steps.step / 2.0);
            let ruler = Ruler::new(if rises {
                Scale::linear(low, high)
            } else {
                Scale::linear(high, low)
            })?;
            Some(SectionAxis { dimension: dimension.clone(), ruler })
        };
        let sides = side(&section.across, true).zip(side(&section.down, section.upward));
        let (across, down) =
            sides.filter(|_| section.is_whole() && section.layers.len() == needed).ok_or_else(
                || Error::new("the plot's layers do not fit its grid or its arrangement"),
            )?;
        let size = [&across, &down].map(|side| side.dimension.steps.count);
        let field = |layer: &sondeo_model::plot::Layer| {
            let numbers = layer.values.numbers().unwrap_or_default().iter();
            let mut values: Vec<f32> = numbers
                .map(|&value| if (value as f32).is_finite() { value as f32 } else { f32::NAN })
                .collect();
            if section.upward {
                values.chunks_exact_mut(size[1]).for_each(<[f32]>::reverse);
            }
            let has_both_signs = || {
                values.iter().any(|&value| value < 0.0) && values.iter().any(|&value| value > 0.0)
            };
            let palette = layer.palette.unwrap_or_else(|| {
                if layer.oscillates || has_both_signs() {
                    Palette::BlueWhiteRed
                } else {
                    Palette::Ramp
                }
            });
            let quantity = match palette {
                Palette::Cyclic if layer.values.unit == "deg" => {
                    Quantity::Angle { least: 0.0, period: 360.0 }
                }
                Palette::Cyclic => {
                    Quantity::Angle { least: -std::f32::consts::PI, period: std::f32::consts::TAU }
                }
                _ if layer.oscillates => {
                    Quantity::Amplitude { along_rows: section.aspect.is_none() }
                }
                _ => Quantity::Plain,
            };
            GridLayer {
                label: Axis::of(&layer.values).label,
                grid: Grid { size, values },
                quantity,
                palette,
                scale: layer.scale,
            }
        };
        let fields: Vec<GridLayer> = section.layers.iter().map(field).collect();
        let other =
            section.contoured.clone().map(|curve| field(&sondeo_model::plot::Layer::new(*curve)));
        let (interval, contours) = if section.contours {
            contours(&other.as_ref().unwrap_or(&fields[0]).grid, section.look.contour_interval)
        } else {
            Default::default()
        };
        let contour_note = (!contours.is_empty()).then(|| {
            let subject = other.map(|other| format!(" of {}", other.label)).unwrap_or_default();
            format!("contours{subject} every {}", short_number(interval, 6))
        });
        Ok(Self {
            sides: [across, down],
            fields,
            contours,
            aspect_ratio: section
                .aspect
                .map(|aspect| aspect * size[1] as f64 / size[0] as f64)
                .filter(|aspect_ratio| aspect_ratio.is_normal() && *aspect_ratio > 0.0),
            paths: section.paths.clone(),
            notes: section.notes.iter().cloned().chain(contour_note).collect(),
            look: section.look,
            drawn: Mutex::default(),
        })
    }

    /// Returns the values across and down at axes coordinates, from 0 to 1 rightwards and upwards.
    pub fn values_at(&self, position: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|side| self.sides[side].ruler.value_at(position[side]))
    }

    /// Returns each layer's label and unfiltered value at the node nearest to these coordinates.
    pub fn readout(&self, at: [f64; 2]) -> Vec<(String, String)> {
        let [x, y] = self.to_axes(at);
        let shown = |field: &GridLayer| {
            let [columns, rows] = field.grid.size;
            let (column, row) = dot_at([x, y], (columns, rows));
            let value = Some(field.grid.column(column)[row])
                .filter(|value| !value.is_nan() && is_inside([x, y]));
            (
                field.label.clone(),
                value.map_or("-".to_owned(), |value| short_number(value.into(), 4)),
            )
        };
        self.fields.iter().filter(|field| !field.is_blank()).map(shown).collect()
    }

    pub(crate) fn to_axes(&self, at: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|side| self.sides[side].ruler.fraction_of(at[side]))
    }

    pub(crate) fn frames(&self) -> usize {
        if self.look.arrangement == Arrangement::Beside { self.fields.len() } else { 1 }
    }

    /// Returns the largest frame of the right aspect ratio that fits.
    pub(crate) fn fitted(&self, [width, height]: [f64; 2]) -> [f64; 2] {
        self.aspect_ratio.map_or([width, height], |aspect_ratio| {
            [width.min(height / aspect_ratio), height.min(width * aspect_ratio)]
        })
    }

    /// Returns an image for each frame. The result is cached until the size changes.
    pub(crate) fn images(&self, size: Size) -> Arc<Vec<Image>> {
        let mut drawn = self.drawn.lock().unwrap_or_else(PoisonError::into_inner);
        drawn.take_if(|(cached, _)| *cached != size);
        Arc::clone(&drawn.get_or_insert_with(|| (size, Arc::new(self.compose(size)))).1)
    }

    /// Returns each labelled path in view, with the position at which it enters the frame.
    pub(crate) fn labelled(&self) -> impl Iterator<Item = (&Path, [f64; 2])> {
        let entry = |run: &Vec<[f64; 2]>| {
            let segments =
                (0..run.len()).map(|point| [run[point], run[(point + 1).min(run.len() - 1)]]);
            segments
                .into_iter()
                .find_map(|segment| Some(clipped(segment.map(|at| self.to_axes(at)))?[0]))
        };
        self.paths
            .iter()
            .filter(|path| !path.label.is_empty())
            .filter_map(move |path| Some((path, path.runs.iter().find_map(entry)?)))
    }

    /// Returns the label and its position for each contour that has room for one.
    pub(crate) fn contour_labels(&self) -> Vec<(String, [f64; 2])> {
        let (mut taken, mut labels): (Vec<[f64; 2]>, _) =
            (self.labelled().map(|(_, position)| position).collect(), Vec::new());
        for contour in &self.contours {
            let position = contour.label_position(&taken);
            taken.extend(position);
            labels.extend(position.map(|position| (short_number(contour.level, 6), position)));
        }
        labels
    }

    /// Returns the distinct notes on the section and on these images.
    pub(crate) fn remarks(&self, images: &[Image]) -> Vec<String> {
        let mut remarks = Vec::new();
        for remark in self.notes.iter().chain(images.iter().flat_map(|image| &image.remarks)) {
            if !remarks.contains(remark) {
                remarks.push(remark.clone());
            }
        }
        remarks
    }
}

impl GridLayer {
    /// Whether it only gives a map its frame.
    pub(crate) fn is_blank(&self) -> bool {
        self.label.is_empty() && self.grid.values.iter().all(|value| value.is_nan())
    }
}

impl SectionAxis {
    /// Returns round values, but none between the lines of a survey.
    pub(crate) fn ticks(&self, most: usize) -> Vec<f64> {
        self.ruler.ticks(most.min(self.dimension.steps.count))
    }
}

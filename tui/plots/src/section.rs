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
    /// Across, and upwards.
    pub(crate) sides: [Side; 2],
    pub(crate) fields: Vec<Field>,
    /// Of a map: its height over its width.
    pub(crate) proportion: Option<f64>,
    pub(crate) paths: Vec<Path>,
    pub(crate) contours: Vec<Contour>,
    notes: Vec<String>,
    pub(crate) look: Look,
    /// The images last drawn, with their size.
    drawn: Mutex<Option<(Size, Arc<Vec<Image>>)>>,
}

pub(crate) struct Side {
    pub(crate) dimension: Dimension,
    /// From the outer edge of the first cell to that of the last.
    pub(crate) ruler: Ruler,
}

/// A layer, with its colours settled.
pub(crate) struct Field {
    pub(crate) label: String,
    /// With its top row first.
    pub(crate) grid: Grid,
    pub(crate) quantity: Quantity,
    pub(crate) palette: Palette,
    pub(crate) scale: Option<Scale>,
}

/// The room for one frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Size {
    /// Across and down.
    pub(crate) pixels: [usize; 2],
    /// The most wiggles, and the points down each.
    pub(crate) wiggles: [usize; 2],
}

impl SectionPlot {
    /// Prepares a section.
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
            Some(Side { dimension: dimension.clone(), ruler })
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
                    Quantity::Angle { least: 0.0, turn: 360.0 }
                }
                Palette::Cyclic => {
                    Quantity::Angle { least: -std::f32::consts::PI, turn: std::f32::consts::TAU }
                }
                _ if layer.oscillates => Quantity::Wave { along_rows: section.aspect.is_none() },
                _ => Quantity::Plain,
            };
            Field {
                label: Axis::of(&layer.values).label,
                grid: Grid { size, values },
                quantity,
                palette,
                scale: layer.scale,
            }
        };
        let fields: Vec<Field> = section.layers.iter().map(field).collect();
        let other =
            section.contoured.clone().map(|own| field(&sondeo_model::plot::Layer::new(*own)));
        let (interval, contours) = if section.contours {
            contours(&other.as_ref().unwrap_or(&fields[0]).grid, section.look.contour_interval)
        } else {
            Default::default()
        };
        let of_contours = (!contours.is_empty()).then(|| {
            let subject = other.map(|other| format!(" of {}", other.label)).unwrap_or_default();
            format!("contours{subject} every {}", short_number(interval, 6))
        });
        Ok(Self {
            sides: [across, down],
            fields,
            contours,
            proportion: section
                .aspect
                .map(|aspect| aspect * size[1] as f64 / size[0] as f64)
                .filter(|proportion| proportion.is_normal() && *proportion > 0.0),
            paths: section.paths.clone(),
            notes: section.notes.iter().cloned().chain(of_contours).collect(),
            look: section.look,
            drawn: Mutex::default(),
        })
    }

    /// The values across and down at a place, from 0 to 1 rightwards and upwards.
    pub fn values_at(&self, place: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|side| self.sides[side].ruler.value_at(place[side]))
    }

    /// Each layer's own value at the node nearest to these values across and down.
    pub fn readout(&self, at: [f64; 2]) -> Vec<(String, String)> {
        let [x, y] = self.place(at);
        let shown = |field: &Field| {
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

    pub(crate) fn place(&self, at: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|side| self.sides[side].ruler.place(at[side]))
    }

    pub(crate) fn frames(&self) -> usize {
        if self.look.arrangement == Arrangement::Beside { self.fields.len() } else { 1 }
    }

    /// The largest frame of the right proportion that fits.
    pub(crate) fn fitted(&self, [width, height]: [f64; 2]) -> [f64; 2] {
        self.proportion.map_or([width, height], |proportion| {
            [width.min(height / proportion), height.min(width * proportion)]
        })
    }

    /// One for each frame.
    pub(crate) fn images(&self, size: Size) -> Arc<Vec<Image>> {
        let mut drawn = self.drawn.lock().unwrap_or_else(PoisonError::into_inner);
        drawn.take_if(|(own, _)| *own != size);
        Arc::clone(&drawn.get_or_insert_with(|| (size, Arc::new(self.compose(size)))).1)
    }

    /// Each path that has a label and is in view, with the place where it comes into view.
    pub(crate) fn labelled(&self) -> impl Iterator<Item = (&Path, [f64; 2])> {
        let entry = |run: &Vec<[f64; 2]>| {
            let segments =
                (0..run.len()).map(|point| [run[point], run[(point + 1).min(run.len() - 1)]]);
            segments
                .into_iter()
                .find_map(|segment| Some(clipped(segment.map(|at| self.place(at)))?[0]))
        };
        self.paths
            .iter()
            .filter(|path| !path.label.is_empty())
            .filter_map(move |path| Some((path, path.runs.iter().find_map(entry)?)))
    }

    /// Each contour that has room for its number, and where that goes.
    pub(crate) fn contour_labels(&self) -> Vec<(String, [f64; 2])> {
        let (mut taken, mut labels): (Vec<[f64; 2]>, _) =
            (self.labelled().map(|(_, place)| place).collect(), Vec::new());
        for contour in &self.contours {
            let place = contour.label_place(&taken);
            taken.extend(place);
            labels.extend(place.map(|place| (short_number(contour.level, 6), place)));
        }
        labels
    }

    /// What the reader should know of these images.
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

impl Field {
    /// Whether it only gives a map its frame.
    pub(crate) fn is_blank(&self) -> bool {
        self.label.is_empty() && self.grid.values.iter().all(|value| value.is_nan())
    }
}

impl Side {
    /// Round values, but none between the lines of a survey.
    pub(crate) fn ticks(&self, most: usize) -> Vec<f64> {
        self.ruler.ticks(most.min(self.dimension.steps.count))
    }
}

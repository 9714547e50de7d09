//! Composes one frame of a section at a given size: pixels, wiggle traces and colour bars.

use sondeo_model::plot::{Arrangement, Palette, Scale, TraceStyle};
use sondeo_model::short_number;

use super::colours::{ColourBar, Colourmap, SPANNED, clip, span};
use super::resample::{Grid, Quantity};
use super::{GridLayer, SectionPlot, Size};
use crate::theme::{Rgb, blend};

/// If the anti-alias filter keeps less of the energy than this, RMS amplitude is shown instead.
const MIN_ENERGY_KEPT: f64 = 0.3;
/// The opacity of an attribute that is co-rendered over the amplitudes in grey.
const OVERLAY_OPACITY: f64 = 0.6;
/// A wiggle's deflection is clipped at this many trace spacings.
const MAX_DEFLECTION: f32 = 1.5;

/// A colour, and its level from 0 to 1 for terminals that cannot show the colour.
pub(crate) type Pixel = Option<(Rgb, f32)>;

#[derive(Default)]
pub(crate) struct Image {
    /// The pixels, column by column. Empty behind plain wiggles.
    pub(crate) pixels: Vec<Pixel>,
    pub(crate) wiggles: Vec<Wiggle>,
    pub(crate) bars: Vec<ColourBar>,
    pub(crate) remarks: Vec<String>,
}

/// A wiggle trace. Lengths are fractions of the frame's width.
pub(crate) struct Wiggle {
    pub(crate) baseline: f64,
    /// The deflections to the right, at even steps down the frame.
    pub(crate) deflections: Vec<f32>,
}

impl SectionPlot {
    pub(super) fn compose(&self, size: Size) -> Vec<Image> {
        match (self.look.arrangement, &self.fields[..]) {
            (Arrangement::Over, [under, over]) => vec![self.co_rendered(under, over, size)],
            (Arrangement::Blend | Arrangement::SharedBlend, fields) => {
                vec![self.blended(fields, size)]
            }
            (_, fields) => fields.iter().map(|field| self.single(field, size)).collect(),
        }
    }

    fn single(&self, field: &GridLayer, size: Size) -> Image {
        let mut image = Image::default();
        if field.is_blank() {
            return image;
        }
        self.add_wiggles(field, size, &mut image);
        if image.wiggles.is_empty() || self.look.traces == TraceStyle::Both {
            image.pixels = self.variable_density(field, field.palette, size, &mut image);
        }
        image
    }

    fn co_rendered(&self, under: &GridLayer, over: &GridLayer, size: Size) -> Image {
        let mut image = Image::default();
        self.add_wiggles(under, size, &mut image);
        let greys = if image.wiggles.is_empty() {
            self.variable_density(under, Palette::Grey, size, &mut image)
        } else {
            Vec::new()
        };
        image.pixels = self.variable_density(over, over.palette, size, &mut image);
        for (pixel, grey) in image.pixels.iter_mut().zip(greys) {
            *pixel = pixel
                .zip(grey)
                .map(|((colour, level), (grey, _))| (blend(colour, grey, OVERLAY_OPACITY), level))
                .or(*pixel)
                .or(grey);
        }
        image
    }

    fn blended(&self, fields: &[GridLayer], size: Size) -> Image {
        let grids: Vec<Grid> =
            fields.iter().map(|field| field.grid.resized(size.pixels, Quantity::Plain)).collect();
        let shared = (self.look.arrangement == Arrangement::SharedBlend)
            .then(|| clip(&grids.iter().collect::<Vec<_>>()));
        let bar = |(channel, (field, grid)): (usize, (&GridLayer, &Grid))| {
            let fitted =
                || Scale::linear(0.0, shared.unwrap_or_else(|| clip(&[grid])) / self.look.gain);
            ColourBar::new(
                &field.label,
                field.scale.unwrap_or_else(fitted),
                Colourmap::Channel(channel),
            )
        };
        let bars: Vec<ColourBar> = fields.iter().zip(&grids).enumerate().map(bar).collect();
        let pixel = |node: usize| {
            let levels = [0, 1, 2].map(|channel| bars[channel].level(grids[channel].values[node]));
            let mean = levels.iter().sum::<f64>() / 3.0;
            (!mean.is_nan())
                .then(|| (levels.map(|level| (255.0 * level).round() as u8).into(), mean as f32))
        };
        Image {
            pixels: (0..grids[0].values.len()).map(pixel).collect(),
            bars,
            remarks: vec![self.clipping()],
            wiggles: Vec::new(),
        }
    }

    /// Returns a layer's variable-density pixels, and adds its colour bar and remarks to the image.
    fn variable_density(
        &self,
        field: &GridLayer,
        palette: Palette,
        size: Size,
        image: &mut Image,
    ) -> Vec<Pixel> {
        let (gain, is_amplitude) =
            (self.look.gain, matches!(field.quantity, Quantity::Amplitude { .. }));
        let mut grid = field.grid.resized(size.pixels, field.quantity);
        let mut bar = ColourBar::new(
            &field.label,
            Scale::linear(0.0, 1.0),
            Colourmap::of(palette, is_amplitude),
        );
        let mut scale = field.scale;
        if is_amplitude && is_filtered_out(&field.grid, &grid) {
            grid = field.grid.rms(size.pixels);
            (bar.label, bar.colourmap) = (format!("RMS {}", field.label), Colourmap::WhiteToBlack);
            scale = Some(Scale::linear(
                0.0,
                scale.map_or_else(
                    || clip(&[&grid]) / gain,
                    |scale| scale.start.abs().max(scale.end.abs()),
                ),
            ));
            image.remarks.push("zoom in for peaks and troughs".to_owned());
        } else if is_amplitude {
            bar.reversed = self.look.reversed;
            image.remarks.push(self.polarity());
        }
        let scale = scale.unwrap_or_else(|| match field.quantity {
            Quantity::Angle { least, period } => {
                Scale::linear(least.into(), (least + period).into())
            }
            _ if is_amplitude || palette == Palette::BlueWhiteRed => {
                let clip = clip(&[&grid]) / gain;
                Scale::linear(-clip, clip)
            }
            _ => {
                let [low, high] = span(&grid);
                Scale::linear(low, low + (high - low) / gain)
            }
        });
        if field.scale.is_none() && palette != Palette::Cyclic {
            image.remarks.push(self.clipping());
        }
        let bar = ColourBar {
            reversed: bar.reversed,
            ..ColourBar::new(&bar.label, scale, bar.colourmap)
        };
        let colours: Vec<Rgb> =
            (0..=255).map(|level| bar.colourmap.at(f64::from(level) / 255.0)).collect();
        let pixel = |&value: &f32| {
            Some(bar.level(value))
                .filter(|level| !level.is_nan())
                .map(|level| (colours[(255.0 * level + 0.5) as usize], level as f32))
        };
        let pixels = grid.values.iter().map(pixel).collect();
        image.bars.push(bar);
        pixels
    }

    /// Adds wiggle traces, if they are asked for and can be seen at this size.
    fn add_wiggles(
        &self,
        field: &GridLayer,
        Size { wiggles: [most, points], .. }: Size,
        image: &mut Image,
    ) {
        if self.look.traces == TraceStyle::Density
            || field.quantity != (Quantity::Amplitude { along_rows: true })
        {
            return;
        }
        let [columns, rows] = field.grid.size;
        let stride = columns.div_ceil(most.max(1));
        let shown = (stride / 2..columns).step_by(stride);
        let chosen = Grid {
            size: [shown.len(), rows],
            values: shown.clone().flat_map(|column| field.grid.column(column)).copied().collect(),
        };
        let traces = chosen.resized([shown.len(), points], field.quantity);
        if is_filtered_out(&chosen, &traces) {
            return;
        }
        let clip = field.scale.map_or_else(
            || clip(&[&traces]) / self.look.gain,
            |scale| scale.start.abs().max(scale.end.abs()),
        );
        let (spacing, sign) =
            (stride as f32 / columns as f32, if self.look.reversed { -1.0 } else { 1.0 });
        image.wiggles.extend(shown.enumerate().map(|(number, column)| {
            Wiggle {
                baseline: (column as f64 + 0.5) / columns as f64,
                deflections: traces
                    .column(number)
                    .iter()
                    .map(|value| {
                        (sign * value / clip as f32).clamp(-MAX_DEFLECTION, MAX_DEFLECTION)
                            * spacing
                    })
                    .collect(),
            }
        }));
        let which = if stride > 1 { format!("1 trace in {stride}, ") } else { String::new() };
        image.remarks.extend([
            format!("{}: {which}{} to the next trace", field.label, short_number(clip, 3)),
            self.polarity(),
        ]);
    }

    fn clipping(&self) -> String {
        let gain = if self.look.gain == 1.0 {
            String::new()
        } else {
            format!(", gain {}", short_number(self.look.gain, 3))
        };
        format!("clipped at {}%{gain}", 100.0 * SPANNED)
    }

    /// No file says reliably whether its peaks are increases of impedance.
    fn polarity(&self) -> String {
        format!(
            "polarity {}, convention unknown",
            if self.look.reversed { "reversed" } else { "as stored" }
        )
    }
}

fn is_filtered_out(original: &Grid, resized: &Grid) -> bool {
    let shrinks = (0..2).any(|side| resized.size[side] < original.size[side]);
    shrinks && resized.mean_square() < MIN_ENERGY_KEPT * original.mean_square()
}

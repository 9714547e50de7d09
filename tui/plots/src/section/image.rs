//! What one frame of a section holds, at some size: pixels, wiggles and their colour bars.

use sondeo_model::plot::{Arrangement, Palette, Scale, TraceStyle};
use sondeo_model::short_number;

use super::colours::{Key, Paint, SPANNED, clip, span};
use super::resample::{Grid, Quantity};
use super::{Field, SectionPlot, Size};
use crate::theme::{Rgb, blend};

/// Where filtering leaves less of the traces' energy than this, it leaves no picture of them.
const LEAST_ENERGY_KEPT: f64 = 0.3;
/// An attribute's share of the colour, over the amplitudes in grey.
const OVER_SHARE: f64 = 0.6;
/// A wiggle goes no further than this many trace spacings.
const WIDEST_SWING: f32 = 1.5;

/// A colour, and the level from 0 to 1 that stands for it where there is none.
pub(crate) type Pixel = Option<(Rgb, f32)>;

#[derive(Default)]
pub(crate) struct Image {
    /// One column after another; none at all behind plain wiggles.
    pub(crate) pixels: Vec<Pixel>,
    pub(crate) wiggles: Vec<Wiggle>,
    pub(crate) keys: Vec<Key>,
    pub(crate) remarks: Vec<String>,
}

/// Lengths are shares of the frame's width.
pub(crate) struct Wiggle {
    pub(crate) baseline: f64,
    /// To the right, evenly down the frame.
    pub(crate) swings: Vec<f32>,
}

impl SectionPlot {
    pub(super) fn compose(&self, size: Size) -> Vec<Image> {
        match (self.look.arrangement, &self.fields[..]) {
            (Arrangement::Over, [under, over]) => vec![self.over(under, over, size)],
            (Arrangement::Blend | Arrangement::SharedBlend, fields) => {
                vec![self.blended(fields, size)]
            }
            (_, fields) => fields.iter().map(|field| self.single(field, size)).collect(),
        }
    }

    fn single(&self, field: &Field, size: Size) -> Image {
        let mut image = Image::default();
        if field.is_blank() {
            return image;
        }
        self.add_wiggles(field, size, &mut image);
        if image.wiggles.is_empty() || self.look.traces == TraceStyle::Both {
            image.pixels = self.painted(field, field.palette, size, &mut image);
        }
        image
    }

    fn over(&self, under: &Field, over: &Field, size: Size) -> Image {
        let mut image = Image::default();
        self.add_wiggles(under, size, &mut image);
        let greys = if image.wiggles.is_empty() {
            self.painted(under, Palette::Grey, size, &mut image)
        } else {
            Vec::new()
        };
        image.pixels = self.painted(over, over.palette, size, &mut image);
        for (pixel, grey) in image.pixels.iter_mut().zip(greys) {
            *pixel = pixel
                .zip(grey)
                .map(|((colour, level), (grey, _))| (blend(colour, grey, OVER_SHARE), level))
                .or(*pixel)
                .or(grey);
        }
        image
    }

    fn blended(&self, fields: &[Field], size: Size) -> Image {
        let grids: Vec<Grid> =
            fields.iter().map(|field| field.grid.resized(size.pixels, Quantity::Plain)).collect();
        let shared = (self.look.arrangement == Arrangement::SharedBlend)
            .then(|| clip(&grids.iter().collect::<Vec<_>>()));
        let key = |(channel, (field, grid)): (usize, (&Field, &Grid))| {
            let fitted =
                || Scale::linear(0.0, shared.unwrap_or_else(|| clip(&[grid])) / self.look.gain);
            Key::new(&field.label, field.scale.unwrap_or_else(fitted), Paint::Channel(channel))
        };
        let keys: Vec<Key> = fields.iter().zip(&grids).enumerate().map(key).collect();
        let pixel = |node: usize| {
            let levels = [0, 1, 2].map(|channel| keys[channel].level(grids[channel].values[node]));
            let mean = levels.iter().sum::<f64>() / 3.0;
            (!mean.is_nan())
                .then(|| (levels.map(|level| (255.0 * level).round() as u8).into(), mean as f32))
        };
        Image {
            pixels: (0..grids[0].values.len()).map(pixel).collect(),
            keys,
            remarks: vec![self.clipping()],
            wiggles: Vec::new(),
        }
    }

    /// A field's pixels. Its key and remarks go to the image.
    fn painted(
        &self,
        field: &Field,
        palette: Palette,
        size: Size,
        image: &mut Image,
    ) -> Vec<Pixel> {
        let (gain, is_wave) = (self.look.gain, matches!(field.quantity, Quantity::Wave { .. }));
        let mut grid = field.grid.resized(size.pixels, field.quantity);
        let mut key = Key::new(&field.label, Scale::linear(0.0, 1.0), Paint::of(palette, is_wave));
        let mut scale = field.scale;
        if is_wave && is_lost(&field.grid, &grid) {
            grid = field.grid.rms(size.pixels);
            (key.label, key.paint) = (format!("RMS {}", field.label), Paint::WhiteToBlack);
            scale = Some(Scale::linear(
                0.0,
                scale.map_or_else(
                    || clip(&[&grid]) / gain,
                    |scale| scale.start.abs().max(scale.end.abs()),
                ),
            ));
            image.remarks.push("zoom in for peaks and troughs".to_owned());
        } else if is_wave {
            key.reversed = self.look.reversed;
            image.remarks.push(self.polarity());
        }
        let scale = scale.unwrap_or_else(|| match field.quantity {
            Quantity::Angle { least, turn } => Scale::linear(least.into(), (least + turn).into()),
            _ if is_wave || palette == Palette::BlueWhiteRed => {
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
        let key = Key { reversed: key.reversed, ..Key::new(&key.label, scale, key.paint) };
        let colours: Vec<Rgb> =
            (0..=255).map(|level| key.paint.at(f64::from(level) / 255.0)).collect();
        let pixel = |&value: &f32| {
            Some(key.level(value))
                .filter(|level| !level.is_nan())
                .map(|level| (colours[(255.0 * level + 0.5) as usize], level as f32))
        };
        let pixels = grid.values.iter().map(pixel).collect();
        image.keys.push(key);
        pixels
    }

    /// Adds none unless they are asked for, and can be seen at this size.
    fn add_wiggles(
        &self,
        field: &Field,
        Size { wiggles: [most, points], .. }: Size,
        image: &mut Image,
    ) {
        if self.look.traces == TraceStyle::Density
            || field.quantity != (Quantity::Wave { along_rows: true })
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
        if is_lost(&chosen, &traces) {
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
                swings: traces
                    .column(number)
                    .iter()
                    .map(|value| {
                        (sign * value / clip as f32).clamp(-WIDEST_SWING, WIDEST_SWING) * spacing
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

fn is_lost(whole: &Grid, resized: &Grid) -> bool {
    let shrinks = (0..2).any(|side| resized.size[side] < whole.size[side]);
    shrinks && resized.mean_square() < LEAST_ENERGY_KEPT * whole.mean_square()
}

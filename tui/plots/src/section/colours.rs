//! Maps a layer's values to colours.

use sondeo_model::plot::{Palette, Scale};
use sondeo_numerics::quantile;

use super::resample::Grid;
use crate::scale::Ruler;
use crate::theme::{Rgb, blend, ramp};

/// The fraction of the values in view that a fitted colour bar spans.
pub(crate) const SPANNED: f64 = 0.99;
const SAMPLED_VALUES: usize = 40_000;
/// Each of these is among the 256 colours, or near one.
const BLUE_WHITE_RED: [Rgb; 5] =
    [(0, 0, 135), (60, 110, 255), (255, 255, 255), (255, 80, 60), (135, 0, 0)];

/// A colour map.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Colourmap {
    Ramp,
    BlueWhiteRed,
    WhiteToBlack,
    BlackToWhite,
    Cyclic,
    /// Black to red, green or blue.
    Channel(usize),
}

/// A colour bar.
#[derive(Debug, Clone)]
pub(crate) struct ColourBar {
    pub(crate) label: String,
    pub(crate) ruler: Ruler,
    pub(crate) colourmap: Colourmap,
    /// Whether the colours run against the values.
    pub(crate) reversed: bool,
}

impl Colourmap {
    /// In grey, peaks are black, as on paper; other values are dark where they are low.
    pub(crate) fn of(palette: Palette, is_amplitude: bool) -> Self {
        match palette {
            Palette::BlueWhiteRed => Self::BlueWhiteRed,
            Palette::Grey if is_amplitude => Self::WhiteToBlack,
            Palette::Grey => Self::BlackToWhite,
            Palette::Cyclic => Self::Cyclic,
            _ => Self::Ramp,
        }
    }

    pub(crate) fn at(self, level: f64) -> Rgb {
        let byte = (255.0 * level).round() as u8;
        match self {
            Self::Ramp => ramp(level),
            Self::BlueWhiteRed => {
                let stop = ((4.0 * level) as usize).min(3);
                blend(BLUE_WHITE_RED[stop + 1], BLUE_WHITE_RED[stop], 4.0 * level - stop as f64)
            }
            Self::WhiteToBlack => (255 - byte, 255 - byte, 255 - byte),
            Self::BlackToWhite => (byte, byte, byte),
            Self::Cyclic => colorous::RAINBOW.eval_continuous(level).into_tuple(),
            Self::Channel(channel) => {
                [0, 1, 2].map(|index| if index == channel { byte } else { 0 }).into()
            }
        }
    }
}

impl ColourBar {
    /// Creates a colour bar, widening a scale that has no length.
    pub(crate) fn new(label: &str, scale: Scale, colourmap: Colourmap) -> Self {
        let ruler = Ruler::new(scale).unwrap_or_else(|| Ruler::fitting(&[&[scale.start]], false));
        Self { label: label.to_owned(), ruler, colourmap, reversed: false }
    }

    /// Returns a value's level in the colour map, from 0 to 1, or NaN if it is missing.
    pub(crate) fn level(&self, value: f32) -> f64 {
        let fraction = self.ruler.fraction_of(value.into()).clamp(0.0, 1.0);
        if self.reversed { 1.0 - fraction } else { fraction }
    }

    /// Returns the colour and its level at a fraction of the bar's length.
    pub(crate) fn along(&self, fraction: f64) -> (Rgb, f64) {
        let level = if self.reversed { 1.0 - fraction } else { fraction };
        (self.colourmap.at(level), level)
    }
}

fn sample(grids: &[&Grid], keep: fn(f32) -> Option<f32>) -> Vec<f64> {
    let count = grids.iter().map(|grid| grid.values.len()).sum::<usize>();
    let present = grids
        .iter()
        .flat_map(|grid| &grid.values)
        .filter(|value| value.is_finite())
        .filter_map(|&value| keep(value));
    present.step_by(count / SAMPLED_VALUES + 1).map(f64::from).collect()
}

/// Returns the amplitude clip: the 99th percentile of magnitude. Zeros are mutes, and are ignored.
pub(crate) fn clip(grids: &[&Grid]) -> f64 {
    let size = quantile(&mut sample(grids, |value| (value != 0.0).then_some(value.abs())), SPANNED);
    if size > 0.0 { size } else { 1.0 }
}

/// Returns the range that holds the central 99% of the values.
pub(crate) fn span(grid: &Grid) -> [f64; 2] {
    let mut values = sample(&[grid], Some);
    let mut within = |share: f64| {
        [(1.0 - share) / 2.0, (1.0 + share) / 2.0].map(|end| quantile(&mut values, end))
    };
    let [low, high] = within(SPANNED);
    if low < high { [low, high] } else { within(1.0) }
}

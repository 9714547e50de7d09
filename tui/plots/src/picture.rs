//! Draws plots for print, as SVG or as PNG rendered from it.

mod correlation;
mod histogram;
mod scatter;
mod section;
mod sheet;
mod table;
mod tracks;

use std::path::Path;

use resvg::{tiny_skia, usvg};
use sondeo_model::{Error, MAX_RESULT_VALUES, Result, check_result_size};

pub(crate) use self::sheet::Sheet;

/// Pixels of a PNG for each unit of its SVG: sharp enough for a report.
const PNG_SCALE: f32 = 2.0;

/// The formats of a picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum PictureFormat {
    /// Pixels.
    Png,
    /// Lines and text.
    Svg,
}

impl PictureFormat {
    /// Returns the format that a path's extension names, if any.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "png" => Some(Self::Png),
            "svg" => Some(Self::Svg),
            _ => None,
        }
    }

    pub(crate) fn encode(self, svg: String) -> Result<Vec<u8>> {
        match self {
            Self::Svg => Ok(svg.into_bytes()),
            Self::Png => render(&svg, |_| PNG_SCALE)?.encode_png().map_err(render_error),
        }
    }
}

/// A pixel takes half the memory of a number.
const PIXELS_A_VALUE: f64 = 2.0;

fn render_error(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the picture cannot be drawn: {cause}"))
}

/// The scale, lowered by up to a half where the picture would otherwise be too large.
fn fitting([width, height]: [f32; 2], scale: f32) -> f32 {
    let most_pixels = (PIXELS_A_VALUE * MAX_RESULT_VALUES as f64) as f32;
    // The margin allows for rounding the sides up.
    let largest = 0.99 * (most_pixels / (width * height)).sqrt();
    scale.min(largest).max(scale / 2.0)
}

/// Renders the SVG at the scale that `scale` gives for its size. The font is built in, so that a
/// picture is the same on a server that has none. Fails if the picture is too large.
pub(crate) fn render(svg: &str, scale: impl FnOnce([f32; 2]) -> f32) -> Result<tiny_skia::Pixmap> {
    let fonts = usvg::FontdbResolver::new(|| {
        let mut fonts = usvg::fontdb::Database::new();
        for font in [dejavu::sans::regular(), dejavu::sans::bold(), dejavu::sans_mono::regular()] {
            fonts.load_font_data(font.to_vec());
        }
        fonts
    });
    let resolvers = usvg::Resolvers { font: &fonts, ..usvg::Resolvers::default() };
    let tree =
        usvg::Tree::from_str(svg, &usvg::Options::default(), &resolvers).map_err(render_error)?;
    let size = [tree.size().width(), tree.size().height()];
    let scale = fitting(size, scale(size));
    let [width, height] = size.map(|side| (side * scale).round() as u32);
    let values = f64::from(width) * f64::from(height) / PIXELS_A_VALUE;
    check_result_size(&format!("a picture of {width} by {height} pixels"), values).map_err(
        |error| error.remedy("plot fewer wells or tracks in one picture, or save it as SVG"),
    )?;
    let mut pixels =
        tiny_skia::Pixmap::new(width, height).ok_or_else(|| render_error("it is too large"))?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(scale, scale), &mut pixels.as_mut());
    Ok(pixels)
}

//! A white sheet to draw on, kept as SVG. Its units are CSS pixels, from the top left.

use std::fmt::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use resvg::tiny_skia::{ColorU8, Pixmap};
use sondeo_model::printable;

use crate::theme::Rgb;

pub(crate) const INK: Rgb = (0, 0, 0);
pub(crate) const PAPER: Rgb = (255, 255, 255);
pub(crate) const GRID: Rgb = (215, 215, 215);
/// The clear edge of a sheet.
pub(crate) const MARGIN: f64 = 20.0;
/// Where a figure starts, below the title.
pub(crate) const FIGURE_TOP: f64 = 48.0;

/// Left, top, width and height.
pub(crate) type Frame = [f64; 4];

/// The size, colour and alignment of text.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TextStyle {
    pub(crate) size: f64,
    pub(crate) colour: Rgb,
    /// `start`, `middle` or `end`.
    pub(crate) anchor: &'static str,
    pub(crate) bold: bool,
    pub(crate) monospaced: bool,
    /// Whether the text is rotated to read upwards.
    pub(crate) vertical: bool,
}

impl TextStyle {
    pub(crate) const PLAIN: Self = Self {
        size: 11.0,
        colour: INK,
        anchor: "start",
        bold: false,
        monospaced: false,
        vertical: false,
    };
    pub(crate) const CENTRED: Self = Self { anchor: "middle", ..Self::PLAIN };
    pub(crate) const RIGHT: Self = Self { anchor: "end", ..Self::PLAIN };

    /// Estimates the width of the text, in pixels.
    pub(crate) fn width(self, text: &str) -> f64 {
        crate::cells::width(text) as f64 * self.size * if self.bold { 0.7 } else { 0.62 }
    }
}

pub(crate) struct Sheet {
    svg: String,
    clips: usize,
}

fn hex((red, green, blue): Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// Formats points as SVG path data. A point that is not finite breaks the path.
fn path_data(points: impl IntoIterator<Item = [f64; 2]>) -> String {
    let (mut data, mut command) = (String::new(), 'M');
    for [x, y] in points {
        if x.is_finite() && y.is_finite() {
            let _ = write!(data, "{command}{:.1} {:.1}", x.clamp(-1e5, 1e5), y.clamp(-1e5, 1e5));
        }
        command = if x.is_finite() && y.is_finite() { 'L' } else { 'M' };
    }
    data
}

impl Sheet {
    pub(crate) const TITLE: TextStyle = TextStyle { size: 15.0, bold: true, ..TextStyle::PLAIN };

    pub(crate) fn new(width: f64, height: f64, title: &str) -> Self {
        let svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\" \
             font-family=\"DejaVu Sans, Verdana, sans-serif\" stroke-linejoin=\"round\">\n"
        );
        let mut sheet = Self { svg, clips: 0 };
        sheet.fill([0.0, 0.0, width, height], PAPER);
        sheet.text([MARGIN, MARGIN + 4.0], title, Self::TITLE);
        sheet
    }

    fn element(&mut self, element: std::fmt::Arguments<'_>) {
        let _ = writeln!(self.svg, "{element}");
    }

    /// Writes text, escaped for SVG, with its vertical middle at the point.
    pub(crate) fn text(&mut self, [x, y]: [f64; 2], text: &str, style: TextStyle) {
        let TextStyle { size, colour, anchor, bold, monospaced, vertical } = style;
        let text = printable(text)
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;")
            .replace(['\u{fffe}', '\u{ffff}'], "?");
        let mut extra = String::from(if bold { " font-weight=\"bold\"" } else { "" });
        extra += if monospaced {
            " font-family=\"DejaVu Sans Mono, monospace\" xml:space=\"preserve\""
        } else {
            ""
        };
        if vertical {
            let _ = write!(extra, " transform=\"rotate(-90 {x:.1} {y:.1})\"");
        }
        let (baseline, colour) = (y + 0.36 * size, hex(colour));
        self.element(format_args!(
            "<text x=\"{x:.1}\" y=\"{baseline:.1}\" font-size=\"{size}\" fill=\"{colour}\" text-anchor=\"{anchor}\"{extra}>{text}</text>"
        ));
    }

    pub(crate) fn line(
        &mut self,
        points: impl IntoIterator<Item = [f64; 2]>,
        colour: Rgb,
        width: f64,
        dashed: bool,
    ) {
        let (data, colour, dashes) = (
            path_data(points),
            hex(colour),
            if dashed { " stroke-dasharray=\"5 2.5\"" } else { "" },
        );
        self.element(format_args!("<path d=\"{data}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"{dashes}/>"));
    }

    /// Fills the outlines through these points.
    pub(crate) fn area(
        &mut self,
        points: impl IntoIterator<Item = [f64; 2]>,
        colour: Rgb,
        opacity: f64,
    ) {
        let (data, colour) = (path_data(points), hex(colour));
        self.element(format_args!(
            "<path d=\"{data}\" fill=\"{colour}\" fill-opacity=\"{opacity}\"/>"
        ));
    }

    /// Draws round dots of one colour, as a single element.
    pub(crate) fn dots(
        &mut self,
        points: impl IntoIterator<Item = [f64; 2]>,
        colour: Rgb,
        diameter: f64,
    ) {
        let data: String = points
            .into_iter()
            .map(|point| path_data([point]))
            .filter(|start| !start.is_empty())
            .map(|start| start + "h0")
            .collect();
        let colour = hex(colour);
        self.element(format_args!("<path d=\"{data}\" stroke=\"{colour}\" stroke-width=\"{diameter}\" stroke-linecap=\"round\"/>"));
    }

    pub(crate) fn fill(&mut self, [x, y, width, height]: Frame, colour: Rgb) {
        let colour = hex(colour);
        self.element(format_args!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" fill=\"{colour}\" shape-rendering=\"crispEdges\"/>"
        ));
    }

    /// Fills a frame with so many pixels across and down. One with no colour is clear.
    pub(crate) fn pixels(
        &mut self,
        [x, y, width, height]: Frame,
        [columns, rows]: [usize; 2],
        colour_at: impl Fn(usize, usize) -> Option<Rgb>,
    ) {
        let Some(mut pixels) = Pixmap::new(columns as u32, rows as u32) else { return };
        for (number, pixel) in pixels.pixels_mut().iter_mut().enumerate() {
            if let Some((red, green, blue)) = colour_at(number % columns, number / columns) {
                *pixel = ColorU8::from_rgba(red, green, blue, u8::MAX).premultiply();
            }
        }
        let data = BASE64_STANDARD.encode(pixels.encode_png().unwrap_or_default());
        self.element(format_args!(
            "<image x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" preserveAspectRatio=\"none\" href=\"data:image/png;base64,{data}\"/>"
        ));
    }

    pub(crate) fn outline(&mut self, [x, y, width, height]: Frame) {
        self.line(
            [[x, y], [x + width, y], [x + width, y + height], [x, y + height], [x, y]],
            INK,
            0.8,
            false,
        );
    }

    /// Draws with everything outside a frame cut off.
    pub(crate) fn clipped(&mut self, [x, y, width, height]: Frame, draw: impl FnOnce(&mut Self)) {
        self.clips += 1;
        let id = self.clips;
        self.element(format_args!(
            "<clipPath id=\"c{id}\"><rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\"/></clipPath><g clip-path=\"url(#c{id})\">"
        ));
        draw(self);
        self.element(format_args!("</g>"));
    }

    pub(crate) fn finish(self) -> String {
        self.svg + "</svg>\n"
    }
}

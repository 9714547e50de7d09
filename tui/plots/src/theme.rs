//! Colours, suited to what the terminal can show.

use std::collections::BTreeMap;

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;
use sondeo_model::plot::Colour;
use sondeo_model::{Error, Result};

use crate::scale::cell_index;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
enum Palette {
    #[serde(rename = "none")]
    None,
    #[serde(rename = "16")]
    Sixteen,
    #[serde(rename = "256")]
    Indexed,
    #[serde(rename = "true")]
    True,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Background {
    Dark,
    Light,
}

/// The user's theme settings. The terminal's environment variables decide the rest.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ThemeSettings {
    colours: Option<Palette>,
    background: Option<Background>,
    /// Whether to draw with ASCII alone.
    pub ascii: bool,
    /// Colours as `#rrggbb`, which override the defaults.
    palette: BTreeMap<Colour, String>,
}

/// How plots look in one terminal.
#[derive(Debug, Clone, PartialEq)]
pub struct Theme {
    palette: Palette,
    light: bool,
    ascii: bool,
    chosen: BTreeMap<Colour, Rgb>,
}

pub(crate) type Rgb = (u8, u8, u8);

/// Returns a colour as it is printed on white.
pub(crate) fn print_colour(colour: Colour) -> Rgb {
    shades(colour).map_or((0, 0, 0), |(_, light, _)| light)
}

/// Returns the viridis colour at a fraction from 0 to 1.
pub(crate) fn ramp(fraction: f64) -> Rgb {
    colorous::VIRIDIS.eval_continuous(fraction.clamp(0.0, 1.0)).into_tuple()
}

/// Mixes a fraction `share` of a colour with the rest of another.
pub(crate) fn blend(colour: Rgb, other: Rgb, share: f64) -> Rgb {
    let mix = |part: u8, other: u8| {
        (share * f64::from(part) + (1.0 - share) * f64::from(other)).round() as u8
    };
    (mix(colour.0, other.0), mix(colour.1, other.1), mix(colour.2, other.2))
}

/// The 256 colours have few dark ones, and the nearest to a tint is often of another hue, or grey.
fn darkest_of_hue((red, green, blue): Rgb, strength: f64) -> Rgb {
    let level = |value: u8| match (f64::from(value) / f64::from(red.max(green).max(blue)), strength)
    {
        (0.85.., 0.4..) => 135,
        (0.75.., _) | (0.6.., 0.4..) => 95,
        _ => 0,
    };
    (level(red), level(green), level(blue))
}

/// Returns the colour for a dark background, for a light one, and among sixteen colours.
fn shades(colour: Colour) -> Option<(Rgb, Rgb, Color)> {
    Some(match colour {
        Colour::Grey => ((138, 138, 138), (118, 118, 118), Color::DarkGray),
        Colour::Red => ((255, 95, 95), (200, 20, 20), Color::Red),
        Colour::Orange => ((255, 175, 0), (215, 95, 0), Color::Yellow),
        Colour::Yellow => ((255, 235, 95), (160, 135, 0), Color::LightYellow),
        Colour::Green => ((95, 215, 95), (0, 135, 0), Color::Green),
        Colour::Cyan => ((0, 215, 215), (0, 135, 150), Color::Cyan),
        Colour::Blue => ((95, 175, 255), (0, 80, 215), Color::LightBlue),
        Colour::Purple => ((200, 135, 255), (135, 0, 175), Color::Magenta),
        Colour::Brown => ((190, 140, 95), (135, 95, 30), Color::LightRed),
        _ => return None,
    })
}

impl Theme {
    /// No colour at all, for pipes and files.
    pub fn plain() -> Self {
        Self { palette: Palette::None, light: false, ascii: false, chosen: BTreeMap::new() }
    }

    /// The same theme with no colour, for pipes and files.
    #[must_use]
    pub fn without_colour(self) -> Self {
        Self { palette: Palette::None, ..self }
    }

    /// Builds the theme from the settings, or else from `NO_COLOR`, `COLORTERM`, `TERM` and
    /// `COLORFGBG`. Fails if a palette entry is not `#rrggbb`.
    pub fn detect(settings: &ThemeSettings) -> Result<Self> {
        let variable = |name| std::env::var(name).unwrap_or_default();
        let palette =
            match (variable("NO_COLOR").as_str(), variable("COLORTERM").as_str(), variable("TERM"))
            {
                ("", _, term) if term == "dumb" || term.starts_with("vt") => Palette::None,
                ("", "truecolor" | "24bit", _) => Palette::True,
                ("", _, term) if term.contains("256") => Palette::Indexed,
                ("", ..) => Palette::Sixteen,
                _ => Palette::None,
            };
        let seems_light = matches!(variable("COLORFGBG").rsplit(';').next(), Some("7" | "15"));
        let chosen = settings.palette.iter().map(|(&colour, text)| {
            let digits = text.strip_prefix('#').filter(|digits| {
                digits.len() == 6 && digits.bytes().all(|b| b.is_ascii_hexdigit())
            });
            let value = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
            let [_, red, green, blue] = value
                .ok_or_else(|| {
                    Error::new(format!("`{text}` is not a colour"))
                        .remedy("write it like \"#ff8700\"")
                })?
                .to_be_bytes();
            Ok((colour, (red, green, blue)))
        });
        Ok(Self {
            palette: settings.colours.unwrap_or(palette),
            light: settings
                .background
                .map_or(seems_light, |background| background == Background::Light),
            ascii: settings.ascii,
            chosen: chosen.collect::<Result<_>>()?,
        })
    }

    fn shade_of(&self, colour: Colour) -> Option<Rgb> {
        self.chosen.get(&colour).copied().or_else(|| {
            shades(colour).map(|(dark, light, _)| if self.light { light } else { dark })
        })
    }

    /// Whether there are enough colours for tints and colour bars. Otherwise patterns are used.
    pub(crate) fn has_shades(&self) -> bool {
        matches!(self.palette, Palette::Indexed | Palette::True)
    }

    /// Whether a cell can show two colours, one above the other.
    pub(crate) fn has_half_blocks(&self) -> bool {
        self.has_shades() && !self.ascii
    }

    /// Text in the nearest of the few hues that any terminal with colour has.
    pub(crate) fn nearest_hue(&self, (red, green, blue): Rgb) -> Style {
        use Colour::{Blue, Cyan, Green, Ink, Purple, Red, Yellow};
        let is_strong =
            |part: u8| usize::from(4 * u32::from(part) >= 3 * u32::from(red.max(green).max(blue)));
        self.style(
            [Ink, Red, Green, Yellow, Blue, Purple, Cyan, Ink]
                [is_strong(red) + 2 * is_strong(green) + 4 * is_strong(blue)],
        )
    }

    /// Text and dots in this colour.
    pub fn style(&self, colour: Colour) -> Style {
        let colour = match self.palette {
            Palette::None => None,
            Palette::Sixteen => shades(colour).map(|(.., basic)| basic),
            _ => self.shade_of(colour).map(|rgb| self.rgb(rgb)),
        };
        Style::new().fg(colour.unwrap_or(Color::Reset))
    }

    /// A background of this colour, at a strength from 0 to 1; `None` without shades.
    pub fn tint(&self, colour: Colour, strength: f64) -> Option<Style> {
        let background = if self.light { (255, 255, 255) } else { (18, 18, 18) };
        let shade = self.shade_of(colour).unwrap_or((128, 128, 128));
        let tinted = match self.palette == Palette::Indexed
            && !self.light
            && (shade.0 != shade.1 || shade.1 != shade.2)
        {
            true => darkest_of_hue(shade, strength),
            false => blend(shade, background, strength),
        };
        self.has_shades().then(|| Style::new().bg(self.rgb(tinted)))
    }

    /// Text and dots in the colour of a value from 0 to 1 on a colour bar.
    pub(crate) fn on_ramp(&self, fraction: f64) -> Style {
        const BASIC: [Colour; 5] =
            [Colour::Purple, Colour::Blue, Colour::Cyan, Colour::Green, Colour::Yellow];
        match self.has_shades() {
            // The end of the ramp that would sink into the background is left out.
            true => Style::new().fg(self.rgb(ramp(if self.light {
                0.9 * fraction
            } else {
                0.15 + 0.85 * fraction
            }))),
            false => self.style(BASIC[cell_index(fraction, BASIC.len())]),
        }
    }

    /// The last step of drawing a screen: it turns every mark into ASCII, where that is asked for.
    pub fn finish(&self, buffer: &mut Buffer) {
        if self.ascii {
            crate::cells::to_ascii(buffer);
        }
    }

    /// Frames, grids and whatever else should stay behind the data.
    pub fn faint(&self) -> Style {
        self.style(Colour::Grey)
    }

    /// The row under a cursor.
    pub fn highlight(&self) -> Style {
        match self.palette {
            Palette::None | Palette::Sixteen => Style::new().add_modifier(Modifier::UNDERLINED),
            _ => Style::new().bg(self.rgb(if self.light { (218, 218, 218) } else { (58, 58, 58) })),
        }
    }

    pub(crate) fn rgb(&self, (red, green, blue): Rgb) -> Color {
        if self.palette == Palette::True {
            return Color::Rgb(red, green, blue);
        }
        // The 256 colours are a cube with levels 0, 95, 135 … 255, and greys 8, 18 … 238.
        let level = |value: u8| if value < 48 { 0 } else { (value.max(75) - 35) / 40 };
        match red == green && green == blue {
            true => Color::Indexed(232 + (red.clamp(8, 238) - 3) / 10),
            false => Color::Indexed(16 + 36 * level(red) + 6 * level(green) + level(blue)),
        }
    }
}

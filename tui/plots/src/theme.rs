//! Colours, suited to what the terminal can show.

use ratatui::style::{Color, Modifier, Style};
use sondeo_model::plot::Colour;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Palette {
    None,
    Sixteen,
    Indexed,
    True,
}

/// How plots look in one terminal.
#[derive(Debug, Clone, PartialEq)]
pub struct Theme {
    palette: Palette,
    light: bool,
}

type Rgb = (u8, u8, u8);

/// On a dark background, on a light one, and among sixteen colours.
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
        Self { palette: Palette::None, light: false }
    }

    /// What `NO_COLOR`, `COLORTERM`, `TERM` and `COLORFGBG` say of the terminal.
    pub fn detect() -> Self {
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
        Self {
            palette,
            light: matches!(variable("COLORFGBG").rsplit(';').next(), Some("7" | "15")),
        }
    }

    /// Text and dots in this colour.
    pub fn style(&self, colour: Colour) -> Style {
        let colour = match (shades(colour), self.palette) {
            (None, _) | (_, Palette::None) => Color::Reset,
            (Some((.., basic)), Palette::Sixteen) => basic,
            (Some((dark, light, _)), _) => self.rgb(if self.light { light } else { dark }),
        };
        Style::new().fg(colour)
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

    fn rgb(&self, (red, green, blue): Rgb) -> Color {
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

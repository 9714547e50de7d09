//! Draws plots in terminal cells.

mod ascii;
mod braille;
mod correlation;
mod headers;
mod histogram;
mod scatter;
mod section;
mod table;
mod tracks;

use std::fmt::Write;

use ratatui::backend::IntoCrossterm;
use ratatui::buffer::Buffer;
use ratatui::crossterm::style::{ResetColor, SetBackgroundColor, SetForegroundColor};
use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use sondeo_model::printable;
use unicode_width::UnicodeWidthStr;

pub(crate) use self::ascii::to_ascii;

/// Writes text at a column and row of an area, cut off at its edge.
pub(crate) fn put(
    buffer: &mut Buffer,
    area: Rect,
    column: usize,
    row: usize,
    text: &str,
    style: Style,
) {
    let area = area.intersection(buffer.area);
    if column < area.width.into() && row < area.height.into() {
        let room = usize::from(area.width) - column;
        buffer.set_stringn(
            area.x + column as u16,
            area.y + row as u16,
            printable(text),
            room,
            style,
        );
    }
}

/// Returns the number of terminal columns that the text occupies.
pub(crate) fn width(text: &str) -> usize {
    printable(text).width()
}

/// Returns the buffer as lines of text, with escape sequences for its colours.
pub(crate) fn to_text(buffer: &Buffer) -> String {
    let mut text = String::new();
    for row in buffer.content.chunks(usize::from(buffer.area.width).max(1)) {
        let used = row
            .iter()
            .rposition(|cell| cell.symbol() != " " || cell.bg != Color::Reset)
            .map_or(0, |last| last + 1);
        let (mut foreground, mut background, mut column) = (Color::Reset, Color::Reset, 0);
        while let Some(cell) = row[..used].get(column) {
            if cell.fg != foreground && cell.symbol() != " " {
                foreground = cell.fg;
                let _ = write!(text, "{}", SetForegroundColor(foreground.into_crossterm()));
            }
            if cell.bg != background {
                background = cell.bg;
                let _ = write!(text, "{}", SetBackgroundColor(background.into_crossterm()));
            }
            text.push_str(cell.symbol());
            column += cell.symbol().width().max(1);
        }
        if (foreground, background) != (Color::Reset, Color::Reset) {
            let _ = write!(text, "{ResetColor}");
        }
        text.push('\n');
    }
    text
}

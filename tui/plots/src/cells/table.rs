//! Tables in cells.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};

use super::{put, width};
use crate::table::{Column, truncated};
use crate::{TablePlot, Theme};

const GAP: usize = 2;
const HEADING_ROWS: u16 = 2;
/// Text may be truncated to this width. A number is never truncated.
const MIN_TEXT_COLUMNS: usize = 8;

impl TablePlot {
    /// Draws from this row and column on, keeping the first column. Returns the area of the rows.
    pub fn draw(
        &self,
        area: Rect,
        buffer: &mut Buffer,
        first: (usize, usize),
        cursor_row: Option<usize>,
        theme: &Theme,
    ) -> Rect {
        let area = area.intersection(buffer.area);
        let (end, count) = (usize::from(area.width), self.columns.len());
        let scrolled = first.1.min(count.saturating_sub(1)).max(1);
        let mut shown: Vec<(&Column, usize, usize)> = Vec::new();
        let mut left = 0;
        for column in self.columns.iter().take(1).chain(self.columns.iter().skip(scrolled)) {
            let room = end.saturating_sub(left).min(column.width);
            if left > 0 && room < column.width && !(column.is_text() && room >= MIN_TEXT_COLUMNS) {
                break;
            }
            shown.push((column, left, room));
            left += room + GAP;
        }
        let hidden = [scrolled - 1, count.saturating_sub(shown.len() + scrolled - 1)];
        let has_note = hidden != [0, 0] && area.height > HEADING_ROWS + 1;
        let body = Rect {
            y: area.y + HEADING_ROWS.min(area.height),
            height: area.height.saturating_sub(HEADING_ROWS + u16::from(has_note)),
            ..area
        };
        let rows = (first.0..self.size().0).take(body.height.into());
        for &(column, left, room) in &shown {
            let mut write = |area: Rect, row: usize, text: &str, style: Style| {
                let text = truncated(text, room);
                let indent = if column.is_text() { 0 } else { room.saturating_sub(width(&text)) };
                put(buffer, area, left + indent, row, &text, style);
            };
            let [name, unit] = column.headings();
            write(area, 0, name, Style::new().add_modifier(Modifier::BOLD));
            write(area, 1, unit, theme.faint());
            for (line, row) in rows.clone().enumerate() {
                match column.entry(row) {
                    Some(text) => write(body, line, &text, Style::new()),
                    None => write(body, line, "-", theme.faint()),
                }
            }
        }
        if let Some(row) = cursor_row.filter(|row| rows.clone().any(|shown| shown == *row)) {
            let line = Rect { y: body.y + (row - first.0) as u16, height: 1, ..body };
            buffer.set_style(line, theme.highlight());
        }
        if has_note {
            let [before, after] =
                hidden.map(|n| format!("{n} more column{}", if n == 1 { "" } else { "s" }));
            let row = usize::from(area.height) - 1;
            if hidden[0] > 0 {
                put(buffer, area, 0, row, &format!("‹ {before}"), theme.faint());
            }
            if hidden[1] > 0 {
                let column = end.saturating_sub(after.len() + 3);
                put(buffer, area, column, row, &format!(" {after} ›"), theme.faint());
            }
        }
        body
    }
}

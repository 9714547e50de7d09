//! The axes and legends that crossplots and histograms share.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use sondeo_model::plot::Colour;
use sondeo_model::short_number;

use crate::Theme;
use crate::cells::{put, width};
use crate::scale::{Ruler, cell_index};

pub(in crate::cells) const COLUMNS_PER_TICK: usize = 10;
pub(in crate::cells) const ROWS_PER_TICK: usize = 3;
/// The rows for the x axis: its line, its numbers and its label.
const ROWS_BELOW: u16 = 3;
const LEGEND_GAP: usize = 2;
const BAR_COLUMNS: usize = 12;

/// Pieces of text that stay together in a legend.
pub(in crate::cells) type Entry = Vec<(String, Style)>;

pub(in crate::cells) fn has_colour(theme: &Theme) -> bool {
    theme.style(Colour::Red).fg != Some(Color::Reset)
}

/// Builds a colour bar for a legend. `cell_at` draws it at a fraction of its length.
pub(in crate::cells) fn colour_bar(
    label: &str,
    [start, end]: [String; 2],
    cell_at: impl Fn(f64) -> (&'static str, Style),
) -> Entry {
    let cells = (0..BAR_COLUMNS).map(|column| cell_at((column as f64 + 0.5) / BAR_COLUMNS as f64));
    let cells = cells.map(|(symbol, style)| (symbol.to_owned(), style));
    let [before, after] =
        [format!("{label}: {start} "), format!(" {end}")].map(|text| (text, Style::new()));
    [before].into_iter().chain(cells).chain([after]).collect()
}

/// Draws the left and bottom axes, keeping `right_margin` columns free. Returns the area inside
/// them, or `None` if there is no room.
pub(in crate::cells) fn draw_axes(
    area: Rect,
    buffer: &mut Buffer,
    (label, x): &(String, Ruler),
    y: Ruler,
    right_margin: u16,
    theme: &Theme,
) -> Option<Rect> {
    let height = area.height.saturating_sub(ROWS_BELOW);
    let rows = usize::from(height);
    let y_ticks = y.ticks(rows / ROWS_PER_TICK + 1);
    let margin = y_ticks.iter().map(|&tick| width(&short_number(tick, 6))).max().unwrap_or(0) + 1;
    let inner = area.width.saturating_sub(margin as u16 + 1 + right_margin);
    if height == 0 || inner == 0 {
        return None;
    }
    let body = Rect::new(area.x + margin as u16 + 1, area.y, inner, height);
    let ticks = [x.ticks(usize::from(inner) / COLUMNS_PER_TICK + 1), y_ticks];
    draw_ticked_axes(area, body, buffer, label, [*x, y], ticks, theme);
    Some(body)
}

/// Draws axes with these ticks to the left of `body` and below it, within `area`.
pub(in crate::cells) fn draw_ticked_axes(
    area: Rect,
    body: Rect,
    buffer: &mut Buffer,
    label: &str,
    [x, y]: [Ruler; 2],
    [mut x_ticks, y_ticks]: [Vec<f64>; 2],
    theme: &Theme,
) {
    let [margin, columns, rows] = [body.x - area.x - 1, body.width, body.height].map(usize::from);
    (0..rows).for_each(|row| put(buffer, area, margin, row, "│", theme.faint()));
    put(buffer, area, margin, rows, &format!("└{}", "─".repeat(columns)), theme.faint());
    for tick in y_ticks {
        let (text, row) = (short_number(tick, 6), cell_index(1.0 - y.fraction_of(tick), rows));
        put(buffer, area, 0, row, &format!("{text:>0$}", margin - 1), Style::new());
        put(buffer, area, margin, row, "┤", theme.faint());
    }
    x_ticks.sort_by(|a, b| x.fraction_of(*a).total_cmp(&x.fraction_of(*b)));
    let (mut free_from, end) = (0, usize::from(area.width));
    for tick in x_ticks {
        let (text, column) =
            (short_number(tick, 6), margin + 1 + cell_index(x.fraction_of(tick), columns));
        let start = column.saturating_sub(text.len() / 2).min(end.saturating_sub(text.len()));
        if start >= free_from && text.len() <= end {
            put(buffer, area, column, rows, "┬", theme.faint());
            put(buffer, area, start, rows + 1, &text, Style::new());
            free_from = start + text.len() + 1;
        }
    }
    put(buffer, area, end.saturating_sub(width(label)) / 2, rows + 2, label, Style::new());
}

/// Writes entries from a column of the first row on, wrapping within the area and counting those
/// that do not fit. Returns the rows used.
pub(in crate::cells) fn draw_legend(
    area: Rect,
    buffer: &mut Buffer,
    mut column: usize,
    entries: impl ExactSizeIterator<Item = Entry>,
    theme: &Theme,
) -> u16 {
    let (end, rows, count) = (usize::from(area.width), usize::from(area.height), entries.len());
    let (mut row, mut used) = (0, 0);
    for (number, entry) in entries.enumerate().take_while(|_| rows > 0) {
        let needed: usize = entry.iter().map(|(text, _)| width(text)).sum();
        if column + needed > end && column > 0 && row + 1 < rows {
            (row, column) = (row + 1, 0);
        }
        used = row as u16 + 1;
        let more = format!("+{} more", count - number);
        let kept_free =
            if row + 1 == rows && number + 1 < count { more.len() + LEGEND_GAP } else { 0 };
        if column + needed + kept_free > end && row + 1 == rows {
            put(buffer, area, column, row, &more, theme.faint());
            break;
        }
        // A number cut short would read as another number.
        if column + needed > end {
            put(buffer, area, column, row, "…", theme.faint());
            column += 1 + LEGEND_GAP;
            continue;
        }
        for (text, style) in entry {
            put(buffer, area, column, row, &text, style);
            column += width(&text);
        }
        column += LEGEND_GAP;
    }
    used
}

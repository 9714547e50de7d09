//! Draws what runs across the tracks: depths, tops and the cursor.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use sondeo_model::plot::Colour;
use sondeo_model::short_number;

use crate::cells::{put, width};
use crate::scale::{cell_index, round_values};
use crate::table::truncated;
use crate::{DepthWindow, LogPlot, Theme};

const ROWS_PER_DEPTH_LABEL: usize = 3;
const TOP_MARK: &str = "╌";
const MAX_TOP_NAME_COLUMNS: usize = 20;
/// A name is truncated to this width rather than moved further from the depths.
const MIN_TOP_NAME_COLUMNS: usize = 10;

/// Returns the round depths in view, each with its row.
pub(in crate::cells) fn labelled_depths(window: &DepthWindow, rows: u16) -> Vec<(f64, usize)> {
    let depths = round_values(
        window.top,
        window.top + window.span,
        usize::from(rows) / ROWS_PER_DEPTH_LABEL + 1,
    );
    depths
        .into_iter()
        .map(|depth| (depth, cell_index(window.fraction_of(depth), rows.into())))
        .collect()
}

/// Draws the depth reference and unit in the header, and round depths in the body.
pub(in crate::cells) fn draw_depths(
    (reference, unit): &(String, String),
    [header, body]: [Rect; 2],
    window: &DepthWindow,
    buffer: &mut Buffer,
) {
    let (one_row, columns) = (format!("{reference} {unit}"), usize::from(body.width));
    let label = if width(&one_row) <= columns { vec![&one_row] } else { vec![reference, unit] };
    for (row, text) in label.into_iter().enumerate() {
        put(buffer, header, columns.saturating_sub(width(text)) / 2, row, text, Style::new());
    }
    for (depth, row) in labelled_depths(window, body.height) {
        let text = short_number(depth, 6);
        put(buffer, body, columns.saturating_sub(width(&text) + 1), row, &text, Style::new());
    }
}

pub(in crate::cells) fn draw_cursor(
    body: Rect,
    pointer_x: u16,
    window: &DepthWindow,
    buffer: &mut Buffer,
    theme: &Theme,
) {
    if !body.is_empty() {
        let row = cell_index(window.fraction_of(window.cursor()), body.height.into());
        buffer.set_style(Rect { y: body.y + row as u16, height: 1, ..body }, theme.highlight());
        put(buffer, body, usize::from(pointer_x - body.x), row, "▸", theme.style(Colour::Ink));
    }
}

impl LogPlot {
    /// Returns each row that has tops, its last top's name and colour, and a count of the rest.
    fn top_rows(&self, window: &DepthWindow, rows: u16) -> Vec<(usize, &str, Colour, usize)> {
        let tops: Vec<_> = self
            .tops_in(window)
            .map(|(fraction, name, colour)| (cell_index(fraction, rows.into()), name, colour))
            .collect();
        let rows = tops.chunk_by(|a, b| a.0 == b.0);
        rows.filter_map(|same_row| {
            same_row.last().map(|&(row, name, colour)| (row, name, colour, same_row.len() - 1))
        })
        .collect()
    }

    pub(super) fn draw_top_lines(
        &self,
        area: Rect,
        window: &DepthWindow,
        buffer: &mut Buffer,
        theme: &Theme,
    ) {
        for (row, _, colour, _) in self.top_rows(window, area.height) {
            let style = if colour == Colour::Ink { theme.faint() } else { theme.style(colour) };
            put(buffer, area, 0, row, &TOP_MARK.repeat(area.width.into()), style);
        }
    }

    /// Writes each top's name in the first gap of its row that hides no data, truncated to fit.
    pub(in crate::cells) fn draw_top_names(
        &self,
        area: Rect,
        window: &DepthWindow,
        buffer: &mut Buffer,
        theme: &Theme,
    ) {
        for (row, name, colour, more) in self.top_rows(window, area.height) {
            let more = if more > 0 { format!(" +{more}") } else { String::new() };
            let is_free = |&x: &u16| {
                buffer
                    .cell((x, area.y + row as u16))
                    .is_some_and(|cell| [" ", "│", TOP_MARK].contains(&cell.symbol()))
            };
            let cells: Vec<bool> = (area.x..area.right()).map(|x| is_free(&x)).collect();
            let (wanted, mut column, mut best) =
                ((width(name) + more.len()).min(MAX_TOP_NAME_COLUMNS), 0, (0, 0));
            for run in cells.chunk_by(|a, b| a == b) {
                if run[0] && run.len() > best.1 && best.1 < wanted.min(MIN_TOP_NAME_COLUMNS) {
                    best = (column, run.len().min(wanted));
                }
                column += run.len();
            }
            let text =
                match best.1.checked_sub(more.len()).filter(|&room| room >= width(name).min(6)) {
                    Some(room) => truncated(name, room) + &more,
                    None => truncated(name, best.1),
                };
            put(buffer, area, best.0, row, &text, theme.style(colour));
        }
    }
}

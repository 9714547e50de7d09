//! What runs across the tracks: depths, tops and the cursor.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use sondeo_model::plot::Colour;
use sondeo_model::short_number;

use crate::cells::braille::step_of;
use crate::cells::{put, width};
use crate::scale::round_values;
use crate::table::cut;
use crate::{DepthWindow, LogPlot, Theme};

const ROWS_A_DEPTH_LABEL: usize = 3;
const TOP_MARK: &str = "╌";
const LONGEST_TOP_NAME: usize = 20;
/// A name is cut to this rather than moved further from the depths.
const TELLING_TOP_NAME: usize = 10;

/// Round depths in view, each with its row.
pub(in crate::cells) fn labelled_depths(window: &DepthWindow, rows: u16) -> Vec<(f64, usize)> {
    let depths = round_values(
        window.top,
        window.top + window.span,
        usize::from(rows) / ROWS_A_DEPTH_LABEL + 1,
    );
    depths.into_iter().map(|depth| (depth, step_of(window.place(depth), rows.into()))).collect()
}

/// The reference and unit in the header, and round depths in the body.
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
        let row = step_of(window.place(window.cursor()), body.height.into());
        buffer.set_style(Rect { y: body.y + row as u16, height: 1, ..body }, theme.highlight());
        put(buffer, body, usize::from(pointer_x - body.x), row, "▸", theme.style(Colour::Ink));
    }
}

impl LogPlot {
    /// The rows that have tops, each with the name and colour of its last, and how many more it has.
    fn top_rows(&self, window: &DepthWindow, rows: u16) -> Vec<(usize, &str, Colour, usize)> {
        let tops: Vec<_> = self
            .tops_in(window)
            .map(|(place, name, colour)| (step_of(place, rows.into()), name, colour))
            .collect();
        let rows = tops.chunk_by(|a, b| a.0 == b.0);
        rows.filter_map(|alike| {
            alike.last().map(|&(row, name, colour)| (row, name, colour, alike.len() - 1))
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

    /// Writes each top's name at the first place in its row where it hides no data, cut to fit.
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
                ((width(name) + more.len()).min(LONGEST_TOP_NAME), 0, (0, 0));
            for run in cells.chunk_by(|a, b| a == b) {
                if run[0] && run.len() > best.1 && best.1 < wanted.min(TELLING_TOP_NAME) {
                    best = (column, run.len().min(wanted));
                }
                column += run.len();
            }
            let text =
                match best.1.checked_sub(more.len()).filter(|&room| room >= width(name).min(6)) {
                    Some(room) => cut(name, room) + &more,
                    None => cut(name, best.1),
                };
            put(buffer, area, best.0, row, &text, theme.style(colour));
        }
    }
}

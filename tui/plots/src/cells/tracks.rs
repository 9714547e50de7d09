//! Log tracks in braille.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use sondeo_model::short_number;

use super::braille::{Canvas, step_of};
use super::headers::{self, HeaderRow};
use super::{put, width};
use crate::logs::LogLine;
use crate::scale::round_values;
use crate::{DepthWindow, LogPlot, Theme};

const DEPTH_COLUMNS: u16 = 7;
/// The least that shows two scale ends.
const LEAST_TRACK_COLUMNS: u16 = 9;
const ROWS_A_DEPTH_LABEL: usize = 3;

/// The columns of each track that fits, and of the depth labels, which follow the first.
struct Columns {
    tracks: Vec<Rect>,
    depth: Rect,
}

impl Columns {
    fn new(area: Rect, tracks: usize) -> Self {
        let room = area.width.saturating_sub(DEPTH_COLUMNS);
        let count = usize::from(room / (LEAST_TRACK_COLUMNS + 1)).min(tracks) as u16;
        let (mut x, mut depth) = (area.x, Rect { width: DEPTH_COLUMNS.min(area.width), ..area });
        let mut columns = Vec::new();
        for track in 0..count {
            let width = room / count - 1 + u16::from(track < room % count);
            if track == 0 && count > 1 {
                columns.push(Rect { x, width, ..area });
                depth.x = x + width + 1;
                x += width + 1 + DEPTH_COLUMNS;
            } else {
                x += if track == 0 { DEPTH_COLUMNS } else { 0 };
                columns.push(Rect { x: x + 1, width, ..area });
                x += width + 1;
            }
        }
        Self { tracks: columns, depth }
    }
}

impl LogPlot {
    /// Draws the tracks, and returns the area below their headers.
    pub fn draw(
        &self,
        area: Rect,
        buffer: &mut Buffer,
        window: &DepthWindow,
        with_cursor: bool,
        theme: &Theme,
    ) -> Rect {
        let area = area.intersection(buffer.area);
        let columns = Columns::new(area, self.tracks.len());
        let headers: Vec<Vec<HeaderRow>> = self
            .tracks
            .iter()
            .zip(&columns.tracks)
            .map(|(lines, column)| headers::rows(lines, column.width.into()))
            .collect();
        let header_rows = headers
            .iter()
            .map(Vec::len)
            .max()
            .unwrap_or(0)
            .max(1)
            .min(usize::from(area.height / 2));
        let body_top = (header_rows as u16 + 1).min(area.height);
        let body_of =
            |column: Rect| Rect { y: area.y + body_top, height: area.height - body_top, ..column };

        put(buffer, area, 0, header_rows, &"─".repeat(area.width.into()), theme.faint());
        let labelled_rows = self.draw_depths(columns.depth, body_of(columns.depth), buffer, window);
        for ((lines, header), &column) in self.tracks.iter().zip(&headers).zip(&columns.tracks) {
            let frame = usize::from(
                if column.x == area.x { column.right() } else { column.x - 1 } - area.x,
            );
            for row in 0..area.height.into() {
                put(
                    buffer,
                    area,
                    frame,
                    row,
                    if row == header_rows { "┼" } else { "│" },
                    theme.faint(),
                );
            }
            for (row, header) in header.iter().take(header_rows).enumerate() {
                header.draw(column, row, buffer, theme);
            }
            draw_grid(lines, body_of(column), &labelled_rows, buffer, theme);
            self.draw_lines(lines, body_of(column), buffer, window, theme);
        }
        let hidden = self.tracks.len() - columns.tracks.len();
        if hidden > 0 {
            let note = format!(" {hidden} more: no room ");
            put(
                buffer,
                area,
                usize::from(area.width).saturating_sub(width(&note)),
                header_rows,
                &note,
                Style::new(),
            );
        }
        let body = body_of(area);
        if with_cursor && !body.is_empty() {
            let row = step_of(window.place(window.cursor()), body.height.into());
            buffer.set_style(Rect { y: body.y + row as u16, height: 1, ..body }, theme.highlight());
            put(buffer, body_of(columns.depth), 0, row, "▸", Style::new());
        }
        body
    }

    /// Labels the depth column, and returns the rows that got a number.
    fn draw_depths(
        &self,
        column: Rect,
        body: Rect,
        buffer: &mut Buffer,
        window: &DepthWindow,
    ) -> Vec<usize> {
        let (reference, unit) = &self.depth_label;
        let header = Rect { height: (body.y - column.y).saturating_sub(1), ..column };
        let one_row = format!("{reference} {unit}");
        let label = if width(&one_row) <= column.width.into() {
            vec![&one_row]
        } else {
            vec![reference, unit]
        };
        for (row, text) in label.into_iter().enumerate() {
            put(
                buffer,
                header,
                usize::from(column.width).saturating_sub(width(text)) / 2,
                row,
                text,
                Style::new(),
            );
        }
        let rows = usize::from(body.height);
        let depths =
            round_values(window.top, window.top + window.span, rows / ROWS_A_DEPTH_LABEL + 1);
        let label = |&depth: &f64| {
            let (text, row) = (short_number(depth, 6), step_of(window.place(depth), rows));
            put(
                buffer,
                body,
                usize::from(body.width).saturating_sub(width(&text) + 1),
                row,
                &text,
                Style::new(),
            );
            row
        };
        depths.iter().map(label).collect()
    }

    fn draw_lines(
        &self,
        lines: &[LogLine],
        area: Rect,
        buffer: &mut Buffer,
        window: &DepthWindow,
        theme: &Theme,
    ) {
        let mut canvas = Canvas::new(area);
        let (across, down) = canvas.size();
        let mut off_scale = Vec::new();
        for line in lines {
            let style = theme.style(line.colour);
            for (y, (low, high)) in self.envelope(line, window, down).into_iter().enumerate() {
                let (low, high) = (line.ruler.place(low), line.ruler.place(high));
                let (left, right) = (low.min(high), low.max(high));
                off_scale.extend((left < 0.0).then_some((0, y / 4, "‹", style)));
                off_scale.extend((right > 1.0).then_some((
                    across.saturating_sub(1) / 2,
                    y / 4,
                    "›",
                    style,
                )));
                let dots = step_of(left, across)..=step_of(right, across);
                // Only quiet stretches are dashed, so that a dash never hides a spike.
                let in_dash = line.dashed && y % 4 == 3 && dots.end() - dots.start() < 2;
                if left <= 1.0 && right >= 0.0 && !in_dash {
                    dots.for_each(|x| canvas.dot(x, y, style));
                }
            }
        }
        canvas.paint(buffer);
        for (column, row, mark, style) in off_scale {
            put(buffer, area, column, row, mark, style);
        }
    }
}

/// A dot where each labelled depth meets a division of the foremost line's scale.
fn draw_grid(lines: &[LogLine], area: Rect, rows: &[usize], buffer: &mut Buffer, theme: &Theme) {
    let Some(ruler) = lines.last().map(|line| line.ruler) else { return };
    let divisions = if area.width < 30 { 2 } else { 10 };
    let places: Vec<f64> = match ruler.scale.logarithmic {
        true => ruler.ticks(6).into_iter().map(|tick| ruler.place(tick)).collect(),
        false => {
            (1..divisions).map(|division| f64::from(division) / f64::from(divisions)).collect()
        }
    };
    for (&place, &row) in places.iter().flat_map(|place| rows.iter().map(move |row| (place, row))) {
        put(buffer, area, step_of(place, area.width.into()), row, "·", theme.faint());
    }
}

//! Crossplots in braille.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use sondeo_model::short_number;

use super::braille::{Canvas, step_of};
use super::{put, width};
use crate::scatter::{Placed, is_inside};
use crate::{ScatterPlot, Theme};

const COLUMNS_A_TICK: usize = 10;
const ROWS_A_TICK: usize = 3;
/// The axis line, its numbers and its label.
const ROWS_BELOW: u16 = 3;

impl ScatterPlot {
    /// Draws the crossplot.
    pub fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let area = area.intersection(buffer.area);
        let rows = area.height.saturating_sub(ROWS_BELOW + 1);
        let (y_label, y_ruler) = &self.y;
        let y_ticks = y_ruler.ticks(usize::from(rows) / ROWS_A_TICK + 1);
        let margin =
            y_ticks.iter().map(|&tick| width(&short_number(tick, 5))).max().unwrap_or(0) + 1;
        let columns = area.width.saturating_sub(margin as u16 + 1);
        if rows == 0 || columns == 0 {
            return;
        }
        let body = Rect::new(area.x + margin as u16 + 1, area.y + 1, columns, rows);
        let (rows, columns) = (usize::from(rows), usize::from(columns));

        put(buffer, area, 0, 0, y_label, Style::new());
        self.draw_legend(area, width(y_label) + 3, buffer, theme);
        (1..=rows).for_each(|row| put(buffer, area, margin, row, "│", theme.faint()));
        put(buffer, area, margin, rows + 1, &format!("└{}", "─".repeat(columns)), theme.faint());
        for tick in y_ticks {
            let (text, row) = (short_number(tick, 5), 1 + step_of(1.0 - y_ruler.place(tick), rows));
            put(buffer, area, margin - 1 - width(&text), row, &text, Style::new());
            put(buffer, area, margin, row, "┤", theme.faint());
        }
        self.draw_x_axis(
            Rect { y: body.bottom(), height: ROWS_BELOW, ..area },
            margin + 1,
            buffer,
            theme,
        );

        let mut canvas = Canvas::new(body);
        self.series.iter().for_each(|series| draw_series(series, &mut canvas, theme));
        canvas.paint(buffer);
    }

    fn draw_x_axis(&self, area: Rect, first_column: usize, buffer: &mut Buffer, theme: &Theme) {
        let ((label, ruler), end) = (&self.x, usize::from(area.width));
        let mut free_from = 0;
        let mut ticks = ruler.ticks((end - first_column) / COLUMNS_A_TICK + 1);
        ticks.sort_by(|a, b| ruler.place(*a).total_cmp(&ruler.place(*b)));
        for tick in ticks {
            let (text, column) = (
                short_number(tick, 5),
                first_column + step_of(ruler.place(tick), end - first_column),
            );
            let start =
                column.saturating_sub(width(&text) / 2).min(end.saturating_sub(width(&text)));
            if start >= free_from {
                put(buffer, area, column, 0, "┬", theme.faint());
                put(buffer, area, start, 1, &text, Style::new());
                free_from = start + width(&text) + 1;
            }
        }
        let label_column = (first_column + end).saturating_sub(width(label)) / 2;
        put(buffer, area, label_column, 2, label, Style::new());
        let count = match self.counts {
            (0, _) => String::new(),
            (points, 0) => format!("{points} points"),
            (points, outside) => format!("{points} points, {outside} off scale"),
        };
        if label_column + width(label) + width(&count) < end {
            put(buffer, area, end - width(&count), 2, &count, theme.faint());
        }
    }

    fn draw_legend(&self, area: Rect, first_column: usize, buffer: &mut Buffer, theme: &Theme) {
        let named = self.series.iter().filter(|series| !series.label.is_empty());
        let entries: Vec<_> = named
            .map(|s| (format!("{} {}  ", if s.joined { "─" } else { "•" }, s.label), s.colour))
            .collect();
        let needed: usize = entries.iter().map(|(entry, _)| width(entry)).sum();
        let mut column = usize::from(area.width).saturating_sub(needed).max(first_column);
        for (entry, colour) in entries {
            put(buffer, area, column, 0, &entry, theme.style(colour));
            column += width(&entry);
        }
    }
}

fn draw_series(series: &Placed, canvas: &mut Canvas, theme: &Theme) {
    let (style, (across, down)) = (theme.style(series.colour), canvas.size());
    let mut dot = |point: (f32, f32)| {
        if is_inside(point) {
            canvas.dot(
                step_of(point.0.into(), across),
                step_of((1.0 - point.1).into(), down),
                style,
            );
        }
    };
    series.points.iter().copied().for_each(&mut dot);
    for pair in series.points.windows(2).filter(|_| series.joined) {
        let (dx, dy) = (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1);
        // Bounded, so that a segment from far off the axes costs no more than a few crossings.
        let steps = ((dx.abs() * across as f32).max(dy.abs() * down as f32).ceil() as usize)
            .min(8 * (across + down));
        (1..steps)
            .map(|step| step as f32 / steps as f32)
            .for_each(|t| dot((pair[0].0 + t * dx, pair[0].1 + t * dy)));
    }
}

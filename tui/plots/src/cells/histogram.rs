//! Histograms in eighth blocks, over their statistics.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier, Style};
use sondeo_model::plot::Colour;
use sondeo_model::short_number;

use super::braille::Canvas;
use super::scatter::axes::{draw_axes, has_colour};
use super::{put, width};
use crate::conventions::SERIES_COLOURS;
use crate::histogram::{Bars, HEADINGS};
use crate::scale::cell_index;
use crate::scatter::bins::rasterise;
use crate::scatter::is_inside;
use crate::table::truncated;
use crate::{HistogramPlot, Theme};

const EIGHTHS: [&str; 8] = ["▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
/// Patterns that distinguish sets when colours are unavailable or repeat.
const FILLS: [&str; 8] = ["█", "░", "▒", "x", "o", "/", "%", "\\"];
/// The width of the cumulative axis, in columns.
const RIGHT_MARGIN: u16 = 5;
/// The order in which statistics are dropped on a narrow screen.
const DROPPED_FIRST: [usize; 9] = [3, 7, 2, 8, 4, 6, 1, 5, 0];
const MIN_LABEL_COLUMNS: usize = 12;

impl HistogramPlot {
    /// Draws the histogram, marking the value under the shared cursor.
    pub fn draw(&self, area: Rect, buffer: &mut Buffer, marked: Option<f64>, theme: &Theme) {
        let area = area.intersection(buffer.area);
        let statistics_rows = (self.sets.len() + 1).min(usize::from(area.height) / 3) as u16;
        let statistics_rows = if statistics_rows < 2 { 0 } else { statistics_rows };
        let statistics =
            Rect { y: area.bottom() - statistics_rows, height: statistics_rows, ..area };
        self.draw_statistics(statistics, buffer, theme);
        let height = area.height.saturating_sub(statistics_rows + 1);
        let frame = Rect { y: area.y.saturating_add(1), height, ..area };
        // The numbers of the left axis are not known yet, so they get more room than they need.
        let bars = self.bars(area.width.saturating_sub(RIGHT_MARGIN + 10).into());
        let Some(body) = draw_axes(frame, buffer, &self.axis, bars.ruler, RIGHT_MARGIN, theme)
        else {
            return;
        };
        let (end, rows) = (usize::from(area.width), usize::from(body.height));
        let (left, right) = (self.height_label(), "cumulative %");
        put(buffer, area, 0, 0, left, Style::new());
        if left.len() + right.len() < end {
            put(buffer, area, end - right.len(), 0, right, Style::new());
        }
        let axis = Rect { x: body.right(), width: RIGHT_MARGIN, ..body };
        (0..rows).for_each(|row| put(buffer, axis, 0, row, "│", theme.faint()));
        put(buffer, Rect { y: body.bottom(), height: 1, ..axis }, 0, 0, "┘", theme.faint());
        for percent in (0..=100).step_by(if rows < 10 { 50 } else { 25 }) {
            let row = cell_index(1.0 - f64::from(percent) / 100.0, rows);
            put(buffer, axis, 0, row, "├", theme.faint());
            put(buffer, axis, 2, row, &percent.to_string(), Style::new());
        }
        self.draw_bars(body, buffer, &bars, theme);
        self.draw_cumulative(body, buffer, theme);
        let Some(value) = marked.filter(|value| !value.is_nan()) else { return };
        let (fraction, style) =
            (self.axis.1.fraction_of(value), theme.style(Colour::Red).add_modifier(Modifier::BOLD));
        let column = cell_index(fraction, body.width.into());
        let mark = if is_inside([fraction; 2]) {
            "▲"
        } else if fraction < 0.0 {
            "‹"
        } else {
            "›"
        };
        (0..rows)
            .filter(|_| mark == "▲")
            .for_each(|row| put(buffer, body, column, row, "│", style));
        put(buffer, Rect { y: body.bottom(), height: 1, ..body }, column, 0, mark, style);
        let text = format!("{mark} {}", short_number(value, 5));
        if left.len() + width(&text) + right.len() + 4 <= end {
            put(buffer, area, left.len() + 2, 0, &text, style);
        }
    }

    fn fill(&self, set: usize, theme: &Theme) -> Option<&'static str> {
        match has_colour(theme) {
            true => Some(set / SERIES_COLOURS.len()).filter(|&round| round > 0),
            false => Some(set).filter(|_| self.sets.len() > 1),
        }
        .map(|fill| FILLS[fill % FILLS.len()])
    }

    /// Shorter bars stand in front, so that no set hides another.
    fn draw_bars(&self, body: Rect, buffer: &mut Buffer, bars: &Bars, theme: &Theme) {
        let (columns, rows) = (usize::from(body.width), usize::from(body.height));
        for column in 0..columns {
            let fraction = (column as f64 + 0.5) / columns as f64;
            let eighths = |heights: &Vec<f64>| {
                (heights[cell_index(fraction, heights.len())] * 8.0 * rows as f64 - 1e-9).ceil()
                    as usize
            };
            let mut tops: Vec<(usize, usize)> = bars.heights.iter().map(eighths).zip(0..).collect();
            tops.sort_unstable();
            for row in 0..rows {
                let reaching = |least: usize| tops.get(tops.partition_point(|top| top.0 < least));
                let Some(&(top, set)) = reaching(8 * row + 1) else { break };
                let mut style = theme.style(self.sets[set].colour);
                let mut filled = (top - 8 * row).min(8);
                match reaching(8 * row + 8) {
                    Some(&(_, behind)) if behind != set => {
                        style.bg = theme.style(self.sets[behind].colour).fg
                    }
                    // A cell has two colours, and the outline matters more than who is in front.
                    None => {
                        let (top, set) = tops[tops.len() - 1];
                        (filled, style) = (top - 8 * row, theme.style(self.sets[set].colour));
                    }
                    Some(_) => {}
                }
                let fill = self
                    .fill(set, theme)
                    .filter(|_| top - 8 * row >= 3 || reaching(8 * row + 8).is_some());
                put(
                    buffer,
                    body,
                    column,
                    rows - 1 - row,
                    fill.unwrap_or(EIGHTHS[filled - 1]),
                    style,
                );
            }
        }
    }

    fn draw_cumulative(&self, body: Rect, buffer: &mut Buffer, theme: &Theme) {
        let mut canvas = Canvas::new(body);
        let dots = canvas.size();
        for (colour, line) in self.cumulative(dots.0) {
            let style = theme.style(colour);
            for pair in line.windows(2) {
                rasterise([pair[0], pair[1]], dots, |x, y| {
                    // Over a bar, the line takes the bar's colour as its background.
                    let under = &buffer[(body.x + (x / 2) as u16, body.y + (y / 4) as u16)];
                    let over_bar = Style::new().fg(Color::Black).bg(under.fg);
                    let is_over_bar =
                        under.fg != Color::Reset && EIGHTHS[4..].contains(&under.symbol());
                    canvas.dot(x, y, if is_over_bar { over_bar } else { style });
                });
            }
        }
        canvas.paint(buffer);
    }

    /// Draws a row of statistics for each set, which is also the legend.
    fn draw_statistics(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let (room, end) = (usize::from(area.height).saturating_sub(1), usize::from(area.width));
        let shown = &self.sets
            [..if self.sets.len() > room { room.saturating_sub(1) } else { self.sets.len() }];
        let mut widths: [usize; 9] = std::array::from_fn(|n| {
            2 + shown.iter().map(|set| set.statistics[n].len()).fold(HEADINGS[n].len(), usize::max)
        });
        let longest = 2 + shown.iter().map(|set| width(&set.label)).max().unwrap_or(0);
        for statistic in DROPPED_FIRST {
            if widths.iter().sum::<usize>() + longest.min(MIN_LABEL_COLUMNS) > end {
                widths[statistic] = 0;
            }
        }
        let label_columns = longest.min(end.saturating_sub(widths.iter().sum()));
        let line = |statistics: [&str; 9]| -> String {
            let kept = statistics.iter().zip(widths).filter(|(_, columns)| *columns > 0);
            kept.map(|(statistic, columns)| format!("{statistic:>columns$}")).collect()
        };
        put(buffer, area, label_columns, 0, &line(HEADINGS), theme.faint());
        for (number, set) in shown.iter().enumerate() {
            let label = format!("{} {}", self.fill(number, theme).unwrap_or("█"), set.label);
            put(
                buffer,
                area,
                0,
                number + 1,
                &truncated(&label, label_columns),
                theme.style(set.colour),
            );
            let statistics = line(set.statistics.each_ref().map(String::as_str));
            put(buffer, area, label_columns, number + 1, &statistics, Style::new());
        }
        if shown.len() < self.sets.len() {
            let more = format!("+{} more", self.sets.len() - shown.len());
            put(buffer, area, 0, room, &more, theme.faint());
        }
    }
}

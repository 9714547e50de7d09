//! Crossplots in braille.

pub(super) mod axes;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use sondeo_model::plot::Colour;
use sondeo_model::short_number;

use self::axes::{Entry, colour_bar, draw_axes, draw_legend, has_colour};
use super::braille::Canvas;
use super::{put, width};
use crate::conventions::SERIES_COLOURS;
use crate::scale::cell_index;
use crate::scatter::bins::{Bins, dot_at, rasterise};
use crate::scatter::is_inside;
use crate::{Marks, ScatterPlot, Theme};

/// Above this many points in a cell, which has eight dots, colour shows point density.
const DENSITY_THRESHOLD: usize = 8;
/// Shades replace the colour bar, and markers the series' colours, on a monochrome terminal.
const SHADES: [&str; 4] = ["░", "▒", "▓", "█"];
const MARKERS: [&str; 12] = ["o", "x", "*", "#", "%", "=", "v", "s", "z", "c", "n", "u"];

impl ScatterPlot {
    /// Draws the crossplot, and returns the area inside its axes. Marks never move that area.
    pub fn draw(&self, area: Rect, buffer: &mut Buffer, marks: &Marks, theme: &Theme) -> Rect {
        let area = area.intersection(buffer.area);
        put(buffer, area, 0, 0, &self.y.0, Style::new());
        let legend = Rect { height: (area.height / 8).max(1).min(area.height), ..area };
        let above =
            draw_legend(legend, buffer, width(&self.y.0) + 3, self.legend(theme), theme).max(1);
        let one_line =
            self.notes.iter().map(|note| note.len() + 2).sum::<usize>() <= area.width.into();
        let below =
            (self.notes.len().min(if one_line { 1 } else { 2 }) as u16).min(area.height / 8);
        let height = area.height.saturating_sub(above + below);
        let frame = Rect { y: area.y.saturating_add(above), height, ..area };
        let Some(body) = draw_axes(frame, buffer, &self.x, self.y.1, 0, theme) else {
            return Rect::default();
        };
        let notes = self.notes.iter().map(|note| vec![(note.clone(), Style::new())]);
        draw_legend(Rect { y: frame.bottom(), height: below, ..area }, buffer, 0, notes, theme);
        let (end, label_row) = (usize::from(area.width), usize::from(height) - 1);
        if width(&self.x.0) + 2 * (self.tally.len() + 1) <= end {
            put(buffer, frame, end - self.tally.len(), label_row, &self.tally, theme.faint());
        }

        let bins = self.binned((body.width.into(), body.height.into()));
        let by_density = self.plain && bins.most > DENSITY_THRESHOLD;
        if by_density {
            let key = ramp_bar("points a cell", ["1".to_owned(), bins.most.to_string()], theme);
            let needed: usize = key.iter().map(|(text, _)| width(text)).sum();
            let legend: usize =
                self.legend(theme).flatten().map(|(text, _)| width(&text) + 2).sum();
            if width(&self.y.0) + 3 + legend + needed <= end {
                draw_legend(
                    Rect { height: 1, ..area },
                    buffer,
                    end - needed,
                    [key].into_iter(),
                    theme,
                );
            }
        }
        self.draw_points(body, buffer, &bins, by_density, theme);
        self.draw_lines(body, buffer, &bins, marks, theme);
        self.draw_marks(body, buffer, marks, theme);
        if let Some([x, y]) = marks.pen {
            let text = format!("┼ {}, {} ", short_number(x, 4), short_number(y, 4));
            if width(&text) <= end {
                put(buffer, frame, 0, label_row, &text, bold(theme, Colour::Ink));
            }
        }
        body
    }

    /// Returns the marker of a series that colour cannot distinguish from the others.
    fn marker(&self, number: usize, theme: &Theme) -> Option<&'static str> {
        if has_colour(theme) {
            let round = (number / SERIES_COLOURS.len()).checked_sub(1)?;
            return Some(MARKERS[round % MARKERS.len()]);
        }
        let second_cloud = self.series.iter().filter(|series| !series.joined).nth(1);
        second_cloud.map(|_| MARKERS[number % MARKERS.len()])
    }

    fn legend(&self, theme: &Theme) -> impl ExactSizeIterator<Item = Entry> {
        let bar = self.shade.iter().map(|(label, ruler)| {
            let label = if ruler.scale.logarithmic { &format!("{label}, log") } else { label };
            ramp_bar(label, [ruler.scale.start, ruler.scale.end].map(|v| short_number(v, 4)), theme)
        });

        let named = self.series.iter().enumerate();
        let named =
            named.filter(|(_, series)| !series.label.is_empty() && series.shades.is_empty());
        let entries = named.map(|(number, series)| {
            let mark =
                if series.joined { "─" } else { self.marker(number, theme).unwrap_or("•") };
            vec![(format!("{mark} {}", series.label), theme.style(series.colour))]
        });
        bar.chain(entries).collect::<Vec<_>>().into_iter()
    }

    fn draw_points(
        &self,
        body: Rect,
        buffer: &mut Buffer,
        bins: &Bins,
        by_density: bool,
        theme: &Theme,
    ) {
        let mut canvas = Canvas::new(body);
        let coloured = has_colour(theme);
        for (number, bin) in bins.grid.iter().enumerate().filter(|(_, bin)| bin.count > 0) {
            let (column, row) = (number % bins.size.0, number / bins.size.0);
            let series = &self.series[bin.series];
            let level = if by_density { Some(bins.log_density(bin)) } else { bin.shade() };
            let style = match level {
                Some(level) => theme.on_ramp(level),
                None if series.shades.is_empty() => theme.style(series.colour),
                None => theme.faint(),
            };
            let symbol = match level {
                Some(_) if coloured || (by_density && bin.count == 1) => None,
                Some(level) => Some(SHADES[cell_index(level, SHADES.len())]),
                None => self.marker(bin.series, theme),
            };
            match symbol {
                Some(symbol) => put(buffer, body, column, row, symbol, style),
                None => (0..8)
                    .filter(|bit| bin.dots >> bit & 1 == 1)
                    .for_each(|bit| canvas.dot(2 * column + bit % 2, 4 * row + bit / 2, style)),
            }
        }
        canvas.paint(buffer);
    }

    /// Lines replace the points in their cells, or they would be lost in a dense cloud.
    fn draw_lines(
        &self,
        body: Rect,
        buffer: &mut Buffer,
        bins: &Bins,
        marks: &Marks,
        theme: &Theme,
    ) {
        let mut canvas = Canvas::new(body);
        let styles: Vec<Style> =
            self.series.iter().map(|series| theme.style(series.colour)).collect();
        bins.line_dots.iter().for_each(|&(x, y, series)| canvas.dot(x, y, styles[series]));
        let unfinished: Vec<_> =
            marks.corners.iter().chain(&marks.pen).map(|&at| self.to_axes(at)).collect();
        let fitted = self.fitted.as_ref().map_or(&[][..], |ends| ends);
        for (path, colour) in
            [(fitted, Colour::Red), (&self.outline, Colour::Ink), (&unfinished, Colour::Ink)]
        {
            let style = bold(theme, colour);
            for pair in path.windows(2) {
                rasterise([pair[0], pair[1]], canvas.size(), |x, y| canvas.dot(x, y, style));
            }
        }
        canvas.paint(buffer);
    }

    fn draw_marks(&self, body: Rect, buffer: &mut Buffer, marks: &Marks, theme: &Theme) {
        let (ink, reversed) = (bold(theme, Colour::Ink), Modifier::REVERSED);
        let corners = marks.corners.iter().map(|&at| (at, "◆", ink));
        let sample =
            marks.sample.map(|at| (at, "◉", bold(theme, Colour::Red).add_modifier(reversed)));
        let pen = marks.pen.map(|at| (at, "┼", ink.add_modifier(reversed)));
        for (values, symbol, style) in corners.chain(sample).chain(pen) {
            if is_inside(self.to_axes(values)) {
                let (x, y) = dot_at(self.to_axes(values), (body.width.into(), body.height.into()));
                put(buffer, body, x, y, symbol, style);
            }
        }
    }
}

fn bold(theme: &Theme, colour: Colour) -> Style {
    theme.style(colour).add_modifier(Modifier::BOLD)
}

fn ramp_bar(label: &str, ends: [String; 2], theme: &Theme) -> Entry {
    colour_bar(label, ends, |level| {
        let symbol =
            if has_colour(theme) { "█" } else { SHADES[cell_index(level, SHADES.len())] };
        (symbol, theme.on_ramp(level))
    })
}

//! Sections and maps in half-blocks, and wiggles in braille.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use sondeo_model::plot::{Colour, Path};
use sondeo_model::short_number;

use super::braille::Canvas;
use super::scatter::axes::{
    COLUMNS_PER_TICK, Entry, ROWS_PER_TICK, colour_bar, draw_legend, draw_ticked_axes,
};
use super::{put, width};
use crate::scale::cell_index;
use crate::scatter::bins::{dot_at, rasterise};
use crate::scatter::is_inside;
use crate::section::Size;
use crate::section::colours::ColourBar;
use crate::section::image::{Image, Pixel, Wiggle};
use crate::theme::print_colour;
use crate::{SectionPlot, Theme};

/// Shades that replace the colour bar on a terminal with few colours.
const SHADES: [&str; 5] = ["·", "░", "▒", "▓", "█"];
const COLUMNS_PER_WIGGLE: usize = 4;
/// The rows for the label above a frame, and for the axis, its numbers and its label below.
const ROWS_AROUND: u16 = 4;
/// The rows for the colour bars and the remarks.
const LEGEND_ROWS: u16 = 3;

impl SectionPlot {
    /// Draws the section, with a cursor at these values across and down. It returns the area inside
    /// the first frame.
    pub fn draw(
        &self,
        area: Rect,
        buffer: &mut Buffer,
        cursor: Option<[f64; 2]>,
        theme: &Theme,
    ) -> Rect {
        let area = area.intersection(buffer.area);
        // A fixed legend height keeps the picture from jumping as the user steps through lines.
        let legend_rows = LEGEND_ROWS.min(area.height / 6);
        let rows = area.height.saturating_sub(ROWS_AROUND + legend_rows);
        let (frame_width, [across, down]) = (area.width / self.frames() as u16, &self.sides);
        let steps = down.dimension.steps;
        let margin = down
            .ticks(usize::from(rows))
            .into_iter()
            .chain([steps.last().round()])
            .map(|tick| width(&short_number(tick, 6)))
            .max()
            .unwrap_or(0) as u16
            + 2;
        let [columns, half_rows] =
            self.fitted([frame_width.saturating_sub(margin + 1).into(), 2.0 * f64::from(rows)]);
        let [columns, rows] = [columns, half_rows / 2.0].map(|cells| cells.ceil() as usize);
        if columns == 0 || rows == 0 {
            return Rect::default();
        }
        let pixels = [columns, if theme.has_half_blocks() { 2 * rows } else { rows }];
        let images =
            self.images(Size { pixels, wiggles: [columns / COLUMNS_PER_WIGGLE, 4 * rows] });
        let bodies: Vec<Rect> = (0..self.frames() as u16)
            .map(|frame| {
                let step = frame_width.min(margin + columns as u16 + 2);
                let frame = Rect { x: area.x + frame * step, width: step, ..area };
                put(buffer, frame, 0, 0, &down.dimension.label, Style::new());
                let body = Rect::new(frame.x + margin, frame.y + 1, columns as u16, rows as u16);
                let ticks = [
                    across.ticks(columns / COLUMNS_PER_TICK + 1),
                    down.ticks(rows / ROWS_PER_TICK + 1),
                ];
                draw_ticked_axes(
                    Rect { y: body.y, height: body.height + 3, ..frame },
                    body,
                    buffer,
                    &across.dimension.label,
                    [across.ruler, down.ruler],
                    ticks,
                    theme,
                );
                body
            })
            .collect();
        for (&body, image) in bodies.iter().zip(images.iter()) {
            self.draw_image(body, buffer, image, theme);
            self.draw_labels(body, buffer, theme);
            if let Some(position) =
                cursor.map(|at| self.to_axes(at)).filter(|&position| is_inside(position))
            {
                let (column, row) = dot_at(position, (columns, rows));
                put(buffer, body, column, row, "┼", Style::reset().add_modifier(Modifier::BOLD));
                put(buffer, Rect { x: body.x - 1, ..body }, 0, row, "▶", Style::reset());
                put(buffer, Rect { y: body.bottom(), ..body }, column, 0, "▲", Style::reset());
            }
        }
        let bars = images.iter().flat_map(|image| &image.bars).map(|bar| legend_entry(bar, theme));
        let remarks = self
            .remarks(&images)
            .into_iter()
            .map(|remark| vec![(format!("({remark})"), theme.faint())]);
        let legend = Rect { y: bodies[0].bottom() + 3, height: legend_rows, ..area };
        draw_legend(legend, buffer, 0, bars.chain(remarks).collect::<Vec<_>>().into_iter(), theme);
        bodies[0]
    }

    fn draw_image(&self, body: Rect, buffer: &mut Buffer, image: &Image, theme: &Theme) {
        let (columns, mut pixels) = (usize::from(body.width), image.pixels.clone());
        let (height, in_blocks) =
            (pixels.len() / columns, theme.has_half_blocks() && image.wiggles.is_empty());
        // A well as a column of whole pixels would hide the traces that it is to be compared with.
        let is_in_blocks = |path: &&Path| in_blocks && height > 0 && path.colour != Colour::Ink;
        for path in self.paths.iter().filter(is_in_blocks) {
            self.rasterise_path(path, (columns, height), |x, y| {
                pixels[x * height + y] = Some((print_colour(path.colour), 1.0))
            });
        }
        for (column, pixels) in pixels.chunks_exact(height.max(1)).enumerate() {
            for (row, pair) in pixels.chunks_exact(height / usize::from(body.height)).enumerate() {
                let (symbol, style) = cell(if in_blocks { pair } else { &pair[..1] }, theme);
                let symbol = if image.wiggles.is_empty() { symbol } else { " " };
                buffer[(body.x + column as u16, body.y + row as u16)]
                    .set_symbol(symbol)
                    .set_style(style);
            }
        }
        let mut canvas = Canvas::new(body);
        let ink = if theme.has_shades() && !pixels.is_empty() {
            Style::new().fg(theme.rgb((0, 0, 0)))
        } else {
            Style::new()
        };
        image.wiggles.iter().for_each(|wiggle| draw_wiggle(&mut canvas, wiggle, ink));
        for &segment in self
            .contours
            .iter()
            .flat_map(|contour| &contour.segments)
            .filter(|_| theme.has_shades())
        {
            rasterise(segment, canvas.size(), |x, y| canvas.dot(x, y, ink));
        }
        canvas.paint(buffer);
        let mut canvas = Canvas::new(body);
        for path in self.paths.iter().filter(|path| !is_in_blocks(path)) {
            let style = if path.colour == Colour::Ink { ink } else { theme.style(path.colour) };
            self.rasterise_path(path, canvas.size(), |x, y| {
                canvas.dot(x, y, style.add_modifier(Modifier::BOLD))
            });
        }
        canvas.paint(buffer);
        for (label, position) in self.contour_labels().into_iter().filter(|_| theme.has_shades()) {
            let (column, row) = dot_at(position, (columns, body.height.into()));
            put(buffer, body, column.saturating_sub(width(&label) / 2), row, &label, ink);
        }
    }

    fn rasterise_path(
        &self,
        path: &Path,
        size: (usize, usize),
        mut visit: impl FnMut(usize, usize),
    ) {
        for run in &path.runs {
            let lone = run.iter().take(1).map(|&point| [point; 2]);
            for segment in lone.chain(run.windows(2).map(|pair| [pair[0], pair[1]])) {
                rasterise(segment.map(|at| self.to_axes(at)), size, &mut visit);
            }
        }
    }

    fn draw_labels(&self, body: Rect, buffer: &mut Buffer, theme: &Theme) {
        let (columns, mut taken) =
            (usize::from(body.width), Vec::<(usize, std::ops::Range<usize>)>::new());
        for (path, position) in self.labelled() {
            let (column, row) = dot_at(position, (columns, body.height.into()));
            let is_well = path.runs.len() == 1 && path.runs[0].len() == 1;
            let label = format!("{}{}", if is_well { "•" } else { "" }, path.label);
            let start = (column + usize::from(!is_well)).min(columns.saturating_sub(width(&label)));
            let label =
                if is_well && start < column { format!("{}•", path.label) } else { label };
            let start = if is_well && start < column {
                (column + 1).saturating_sub(width(&label))
            } else {
                start
            };
            let span = start..start + width(&label);
            let is_free = |row: &usize| {
                taken.iter().all(|(other, used)| {
                    other != row || used.end <= span.start || span.end <= used.start
                })
            };
            let rows = if is_well { row..row + 1 } else { row.saturating_sub(1)..row + 3 };
            if let Some(row) = rows.into_iter().find(is_free) {
                put(
                    buffer,
                    body,
                    start,
                    row,
                    &label,
                    Style::reset().patch(theme.style(path.colour)),
                );
                taken.push((row, span));
            }
        }
    }
}

/// Draws one pixel as a whole cell, or two as its halves.
fn cell(pixels: &[Pixel], theme: &Theme) -> (&'static str, Style) {
    let style = Style::new();
    match *pixels {
        [Some((colour, level))] if !theme.has_shades() => {
            (SHADES[cell_index(level.into(), SHADES.len())], theme.nearest_hue(colour))
        }
        [Some((colour, _))] => (" ", style.bg(theme.rgb(colour))),
        [Some((upper, _)), Some((lower, _))] => {
            ("▀", style.fg(theme.rgb(upper)).bg(theme.rgb(lower)))
        }
        [Some((upper, _)), None] => ("▀", style.fg(theme.rgb(upper))),
        [None, Some((lower, _))] => ("▄", style.fg(theme.rgb(lower))),
        _ => (" ", style),
    }
}

fn draw_wiggle(canvas: &mut Canvas, wiggle: &Wiggle, ink: Style) {
    let dots = canvas.size().0;
    let (baseline, mut last) = (cell_index(wiggle.baseline, dots), None);
    for (y, deflection) in wiggle.deflections.iter().enumerate() {
        let x = (!deflection.is_nan())
            .then(|| baseline.saturating_add_signed((deflection * dots as f32).round() as isize));
        if let Some(x) = x {
            // Joined to the row above, and filled back to the baseline in a peak.
            let from =
                last.map_or(
                    x,
                    |last: usize| if last < x { last + 1 } else { last.saturating_sub(1).max(x) },
                );
            (x.min(from).min(baseline)..=x.max(from)).for_each(|x| canvas.dot(x, y, ink));
        }
        last = x;
    }
}

fn legend_entry(bar: &ColourBar, theme: &Theme) -> Entry {
    let ends = [bar.ruler.scale.start, bar.ruler.scale.end].map(|end| short_number(end, 3));
    colour_bar(&bar.label, ends, |fraction| {
        let (colour, level) = bar.along(fraction);
        cell(&[Some((colour, level as f32))], theme)
    })
}

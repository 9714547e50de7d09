//! Draws the inside of one track: grid, fills, classes, flags and curves.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use sondeo_model::plot::Colour;

use crate::Theme;
use crate::cells::braille::Canvas;
use crate::cells::put;
use crate::logs::{Classes, LogTrack, Rendering, Slices, Span};
use crate::scale::cell_index;
use crate::table::truncated;

const FILL_STRENGTH: f64 = 0.3;
const CLASS_STRENGTH: f64 = 0.45;
/// Shades for the fraction of a slice that is covered, from least to most.
const SHARE_MARKS: [&str; 4] = ["░", "▒", "▓", "█"];

/// Returns the shade for the covered fraction of a slice, or `None` if it is zero.
pub(super) fn share_mark(share: f64) -> Option<&'static str> {
    (share > 0.0).then(|| SHARE_MARKS[cell_index(share, SHARE_MARKS.len())])
}

/// Draws a dot where each labelled depth meets a division of the scale.
pub(super) fn draw_grid(
    track: &LogTrack,
    area: Rect,
    rows: &[usize],
    buffer: &mut Buffer,
    theme: &Theme,
) {
    let Some(ruler) = track.ruler() else { return };
    let divisions = if area.width < 30 { 2 } else { 10 };
    let fractions: Vec<f64> = match ruler.scale.logarithmic {
        true => ruler.ticks(6).into_iter().map(|tick| ruler.fraction_of(tick)).collect(),
        false => {
            (1..divisions).map(|division| f64::from(division) / f64::from(divisions)).collect()
        }
    };
    for (&fraction, &row) in
        fractions.iter().flat_map(|fraction| rows.iter().map(move |row| (fraction, row)))
    {
        put(buffer, area, cell_index(fraction, area.width.into()), row, "·", theme.faint());
    }
}

/// Tints the cells of each fill. With few colours a pattern is used, and grey is left blank.
pub(super) fn draw_fills(
    track: &LogTrack,
    area: Rect,
    rows: &Slices<'_>,
    buffer: &mut Buffer,
    theme: &Theme,
) {
    let spans = track.fills.iter().flat_map(|fill| fill.spans(track, rows).into_iter().enumerate());
    for (row, Span { left, right, colour }) in spans.filter_map(|(row, span)| Some((row, span?))) {
        let [from, to] =
            [left, right].map(|fraction| (fraction * f64::from(area.width)).round() as u16);
        let cells = Rect::new(area.x + from, area.y + row as u16, to - from, 1);
        match theme.tint(colour, FILL_STRENGTH) {
            Some(tint) => buffer.set_style(cells, tint),
            None if colour == Colour::Grey => {}
            None => put(buffer, cells, 0, 0, &"░".repeat(cells.width.into()), theme.style(colour)),
        }
    }
}

/// Draws classes and flags side by side, or at the left edge of a track that has curves.
pub(super) fn draw_blocks(
    track: &LogTrack,
    area: Rect,
    rows: &Slices<'_>,
    buffer: &mut Buffer,
    theme: &Theme,
) {
    let blocks = track.blocks();
    let room = if track.is_narrow() { area.width } else { area.width / 4 };
    let width = (usize::from(room) / blocks.len().max(1)).max(1) as u16;
    for (line, x) in blocks.into_iter().zip((area.x..area.right()).step_by(width.into())) {
        let area = Rect { x, width, ..area };
        match &line.rendering {
            Rendering::Classes(classes) => draw_classes(classes, area, rows, buffer, theme),
            Rendering::Flag(flag) => {
                for (row, share) in rows.shares(flag).into_iter().enumerate() {
                    let marks = share_mark(share).unwrap_or_default().repeat(width.into());
                    put(buffer, area, 0, row, &marks, theme.style(line.colour));
                }
            }
            _ => {}
        }
    }
}

/// Each run of a class starts with its name.
fn draw_classes(
    classes: &Classes,
    area: Rect,
    rows: &Slices<'_>,
    buffer: &mut Buffer,
    theme: &Theme,
) {
    let mut above = None;
    for (row, number) in rows.rows().map(|rows| classes.commonest(rows)).enumerate() {
        if let Some(class) = number.map(|number| &classes.all[number]) {
            let columns = usize::from(area.width);
            let tint = theme.tint(class.colour, CLASS_STRENGTH);
            let pattern = if tint.is_some() { ' ' } else { class.pattern };
            let style = tint.unwrap_or_else(|| theme.style(class.colour));
            put(buffer, area, 0, row, &pattern.to_string().repeat(columns), style);
            if number != above && columns > 2 {
                put(
                    buffer,
                    area,
                    0,
                    row,
                    &truncated(&class.name, columns),
                    theme.style(Colour::Ink),
                );
            }
        }
        above = number;
    }
}

/// Draws the curves. `dots` has a slice for each row of braille dots.
pub(super) fn draw_lines(
    track: &LogTrack,
    area: Rect,
    dots: &Slices<'_>,
    buffer: &mut Buffer,
    theme: &Theme,
) {
    let mut canvas = Canvas::new(area);
    let (across, last_column) = (canvas.size().0, usize::from(area.width).saturating_sub(1));
    let mut off_scale: Vec<(usize, usize, &str, Style)> = Vec::new();
    for line in track.lines.iter().filter(|line| line.has_scale()) {
        let style = theme.style(line.colour);
        let extents = match line.rendering {
            Rendering::Points => dots
                .readings(&line.samples)
                .flat_map(|(y, low, high)| [(y, (low, low)), (y, (high, high))])
                .collect(),
            _ => dots.envelope(&line.samples).into_iter().enumerate().collect::<Vec<_>>(),
        };
        for (y, (low, high)) in extents {
            let (low, high) = (line.ruler.fraction_of(low), line.ruler.fraction_of(high));
            let (left, right) = (low.min(high), low.max(high));
            off_scale.extend((left < 0.0).then_some((0, y / 4, "‹", style)));
            off_scale.extend((right > 1.0).then_some((last_column, y / 4, "›", style)));
            let dots = cell_index(left, across)..=cell_index(right, across);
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

//! A correlation panel in braille.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use sondeo_model::plot::Colour;

use super::braille::Canvas;
use super::tracks::Rows;
use super::tracks::axis::{draw_cursor, draw_depths};
use super::tracks::columns::{
    Columns, DEPTH_COLUMNS, Gutter, TOP_NAME_COLUMNS, in_view, min_columns,
};
use super::{put, width};
use crate::scale::cell_index;
use crate::table::truncated;
use crate::{CorrelationPlot, DepthWindow, Drawn, Theme};

const MIN_GAP_COLUMNS: u16 = 3;
/// A well this wide gets a depth column.
const ROOMY_WELL_COLUMNS: u16 = 40;
/// A narrower panel draws the names of its tops among the curves.
const ROOMY_PANEL_COLUMNS: u16 = 100;

impl CorrelationPlot {
    /// Draws the wells that fit, the active one among them, with the cursor where one is active.
    pub fn draw(
        &self,
        area: Rect,
        buffer: &mut Buffer,
        window: &DepthWindow,
        active: Option<usize>,
        theme: &Theme,
    ) -> Drawn {
        let whole = area.intersection(buffer.area);
        let area = Rect {
            y: whole.y + whole.height.min(1),
            height: whole.height.saturating_sub(1),
            ..whole
        };
        let has_tops = self.wells.iter().any(|well| !well.logs.tops.is_empty());
        let name_columns =
            if has_tops && area.width >= ROOMY_PANEL_COLUMNS { TOP_NAME_COLUMNS } else { 0 };
        let depth = Rect { x: area.x + name_columns, width: DEPTH_COLUMNS.min(area.width), ..area };
        let focused = active.unwrap_or(0);
        let well_areas = self.lay_out_wells(
            Rect { x: depth.right(), width: area.right() - depth.right(), ..area },
            focused,
        );
        let columns_of = |&(number, column): &(usize, Rect)| {
            let gutter =
                if column.width >= ROOMY_WELL_COLUMNS { Gutter::Depth } else { Gutter::None };
            Columns::new(column, &self.wells[number].logs.tracks, 0, gutter)
        };
        let tracks: Vec<Columns> = well_areas.iter().map(columns_of).collect();
        let header_rows = well_areas
            .iter()
            .zip(&tracks)
            .map(|(&(number, _), tracks)| self.wells[number].logs.header_rows(tracks));
        let rows = Rows::new(area, header_rows.max().unwrap_or(0));
        let body_of = |column: Rect| rows.split(column)[1];
        rows.draw_rule(area, buffer, theme);
        draw_depths(&self.depth_label, rows.split(depth), window, buffer);
        for (&(number, column), tracks) in well_areas.iter().zip(&tracks) {
            let (well, columns) = (&self.wells[number], usize::from(column.width));
            let (heading, well_window) =
                (truncated(&well.heading(), columns), window.shifted(well.shift));
            let emphasis = if active == Some(number) {
                Modifier::REVERSED | Modifier::BOLD
            } else {
                Modifier::BOLD
            };
            let indent =
                usize::from(column.x - whole.x) + columns.saturating_sub(width(&heading)) / 2;
            put(buffer, whole, indent, 0, &heading, Style::new().add_modifier(emphasis));
            well.logs.draw_headers(tracks, rows, None, buffer, theme);
            well.logs.draw_bodies(tracks, (column, rows), &well_window, buffer, theme);
            if number == focused {
                let names =
                    if name_columns > 0 { Rect { width: name_columns, ..area } } else { column };
                well.logs.draw_top_names(body_of(names), &well_window, buffer, theme);
            }
        }
        for pair in well_areas.windows(2) {
            let gap = body_of(Rect {
                x: pair[0].1.right(),
                width: pair[1].1.x - pair[0].1.right(),
                ..area
            });
            draw_ties(
                &self.wells[pair[0].0].ties(&self.wells[pair[1].0], window),
                gap,
                buffer,
                theme,
            );
        }
        let first = well_areas.first().map_or(0, |&(number, _)| number);
        rows.draw_hidden(area, first..first + well_areas.len(), self.wells.len(), buffer, theme);
        if active.is_some() {
            draw_cursor(body_of(area), depth.x, window, buffer, theme);
        }
        Drawn { body: body_of(area), columns: well_areas }
    }

    /// Gives the wells equal columns. The gap for the correlation lines grows with well spacing.
    fn lay_out_wells(&self, area: Rect, focused: usize) -> Vec<(usize, Rect)> {
        let needed = self
            .wells
            .iter()
            .map(|well| well.logs.tracks.iter().map(min_columns).fold(0, u16::saturating_add));
        let min_width = needed.max().unwrap_or(0).max(DEPTH_COLUMNS).min(area.width);
        let room = area.width.saturating_add(MIN_GAP_COLUMNS);
        let shown = in_view(
            &vec![min_width.saturating_add(MIN_GAP_COLUMNS); self.wells.len()],
            focused,
            room,
        );
        let count = shown.len().max(1) as u16;
        let spare = (room / count).saturating_sub(min_width + MIN_GAP_COLUMNS);
        let gap = MIN_GAP_COLUMNS + spare / 5;
        let width = area.width.saturating_sub(gap * (count - 1)) / count;
        let (shares, mut left) = (self.gap_shares(shown.clone()), f64::from(area.x));
        let room = f64::from((gap - MIN_GAP_COLUMNS) * (count - 1));
        let next_column = |(number, share): (usize, &f64)| {
            let column = Rect { x: left.round() as u16, width, ..area };
            left += f64::from(width + MIN_GAP_COLUMNS) + share * room;
            (number, column)
        };
        shown.zip(shares.iter().chain([&0.0])).map(next_column).collect()
    }
}

fn draw_ties(ties: &[([f64; 2], Colour)], gap: Rect, buffer: &mut Buffer, theme: &Theme) {
    let mut canvas = Canvas::new(gap);
    let (across, down) = canvas.size();
    for (&([from, to], colour), x) in ties.iter().flat_map(|tie| (0..across).map(move |x| (tie, x)))
    {
        let [near, far] = [x, x + 1].map(|x| from + (to - from) * x as f64 / across as f64);
        let (upper, lower) = (near.min(far), near.max(far));
        if upper <= 1.0 && lower >= 0.0 {
            (cell_index(upper, down)..=cell_index(lower, down))
                .for_each(|y| canvas.dot(x, y, theme.style(colour)));
        }
    }
    canvas.paint(buffer);
}

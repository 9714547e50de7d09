//! A correlation panel in braille.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use sondeo_model::plot::Colour;

use super::braille::{Canvas, step_of};
use super::tracks::Rows;
use super::tracks::axis::{draw_cursor, draw_depths};
use super::tracks::columns::{
    Columns, DEPTH_COLUMNS, Gutter, TOP_NAME_COLUMNS, in_view, least_columns,
};
use super::{put, width};
use crate::table::cut;
use crate::{CorrelationPlot, DepthWindow, Drawn, Theme};

const LEAST_GAP_COLUMNS: u16 = 3;
/// A well this wide has room for its own depths.
const ROOMY_WELL_COLUMNS: u16 = 40;
/// A narrower panel has the names of its tops among the curves.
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
        let placed = self.place_wells(
            Rect { x: depth.right(), width: area.right() - depth.right(), ..area },
            focused,
        );
        let columns_of = |&(number, column): &(usize, Rect)| {
            let gutter =
                if column.width >= ROOMY_WELL_COLUMNS { Gutter::Depth } else { Gutter::None };
            Columns::new(column, &self.wells[number].logs.tracks, 0, gutter)
        };
        let tracks: Vec<Columns> = placed.iter().map(columns_of).collect();
        let header_rows = placed
            .iter()
            .zip(&tracks)
            .map(|(&(number, _), tracks)| self.wells[number].logs.header_rows(tracks));
        let rows = Rows::new(area, header_rows.max().unwrap_or(0));
        let body_of = |column: Rect| rows.split(column)[1];
        rows.draw_rule(area, buffer, theme);
        draw_depths(&self.depth_label, rows.split(depth), window, buffer);
        for (&(number, column), tracks) in placed.iter().zip(&tracks) {
            let (well, columns) = (&self.wells[number], usize::from(column.width));
            let (heading, own_window) = (cut(&well.heading(), columns), window.shifted(well.shift));
            let emphasis = if active == Some(number) {
                Modifier::REVERSED | Modifier::BOLD
            } else {
                Modifier::BOLD
            };
            let indent =
                usize::from(column.x - whole.x) + columns.saturating_sub(width(&heading)) / 2;
            put(buffer, whole, indent, 0, &heading, Style::new().add_modifier(emphasis));
            well.logs.draw_headers(tracks, rows, None, buffer, theme);
            well.logs.draw_bodies(tracks, (column, rows), &own_window, buffer, theme);
            if number == focused {
                let names =
                    if name_columns > 0 { Rect { width: name_columns, ..area } } else { column };
                well.logs.draw_top_names(body_of(names), &own_window, buffer, theme);
            }
        }
        for pair in placed.windows(2) {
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
        let first = placed.first().map_or(0, |&(number, _)| number);
        rows.draw_hidden(area, first..first + placed.len(), self.wells.len(), buffer, theme);
        if active.is_some() {
            draw_cursor(body_of(area), depth.x, window, buffer, theme);
        }
        Drawn { body: body_of(area), columns: placed }
    }

    /// Equal columns, with a gap between each two for the ties, which grows with their distance.
    fn place_wells(&self, area: Rect, focused: usize) -> Vec<(usize, Rect)> {
        let needed = self
            .wells
            .iter()
            .map(|well| well.logs.tracks.iter().map(least_columns).fold(0, u16::saturating_add));
        let least = needed.max().unwrap_or(0).max(DEPTH_COLUMNS).min(area.width);
        let room = area.width.saturating_add(LEAST_GAP_COLUMNS);
        let shown = in_view(
            &vec![least.saturating_add(LEAST_GAP_COLUMNS); self.wells.len()],
            focused,
            room,
        );
        let count = shown.len().max(1) as u16;
        let spare = (room / count).saturating_sub(least + LEAST_GAP_COLUMNS);
        let gap = LEAST_GAP_COLUMNS + spare / 5;
        let width = area.width.saturating_sub(gap * (count - 1)) / count;
        let (shares, mut left) = (self.gap_shares(shown.clone()), f64::from(area.x));
        let room = f64::from((gap - LEAST_GAP_COLUMNS) * (count - 1));
        let place = |(number, share): (usize, &f64)| {
            let column = Rect { x: left.round() as u16, width, ..area };
            left += f64::from(width + LEAST_GAP_COLUMNS) + share * room;
            (number, column)
        };
        shown.zip(shares.iter().chain([&0.0])).map(place).collect()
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
            (step_of(upper, down)..=step_of(lower, down))
                .for_each(|y| canvas.dot(x, y, theme.style(colour)));
        }
    }
    canvas.paint(buffer);
}

//! Log tracks in braille.

pub(super) mod axis;
mod body;
pub(super) mod columns;

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Modifier;
use sondeo_model::plot::Colour;

use self::columns::{Columns, Gutter};
use super::{headers, put, width};
use crate::logs::{SELECTION_COLOUR, Slices};
use crate::{DepthWindow, Drawn, LogPlot, Theme, TrackCursor};

const SELECTION_STRENGTH: f64 = 0.22;

/// The rows of an area: its headers, then a rule, then its body.
#[derive(Clone, Copy)]
pub(super) struct Rows {
    pub(super) header: u16,
}

impl Rows {
    /// Headers get no more than half of the height.
    pub(super) fn new(area: Rect, header_rows: usize) -> Self {
        Self { header: header_rows.max(1).min(usize::from(area.height / 2)) as u16 }
    }

    pub(super) fn split(self, area: Rect) -> [Rect; 2] {
        let body_top = (self.header + 1).min(area.height);
        [
            Rect { height: self.header.min(area.height), ..area },
            Rect { y: area.y + body_top, height: area.height - body_top, ..area },
        ]
    }

    pub(super) fn draw_rule(self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        put(buffer, area, 0, self.header.into(), &"─".repeat(area.width.into()), theme.faint());
    }

    /// Writes on the rule how many tracks or wells are out of view on each side.
    pub(super) fn draw_hidden(
        self,
        area: Rect,
        shown: Range<usize>,
        all: usize,
        buffer: &mut Buffer,
        theme: &Theme,
    ) {
        let (row, style) = (self.header.into(), theme.style(Colour::Ink));
        if shown.start > 0 {
            put(buffer, area, 0, row, &format!("‹ {} more ", shown.start), style);
        }
        if shown.end < all {
            let note = format!(" {} more ›", all - shown.end);
            put(
                buffer,
                area,
                usize::from(area.width).saturating_sub(width(&note)),
                row,
                &note,
                style,
            );
        }
    }
}

impl LogPlot {
    /// Draws the tracks that fit. With a cursor, its track is among them and its line is marked.
    pub fn draw(
        &self,
        area: Rect,
        buffer: &mut Buffer,
        window: &DepthWindow,
        cursor: Option<TrackCursor>,
        theme: &Theme,
    ) -> Drawn {
        let area = area.intersection(buffer.area);
        let gutter = if self.tops.is_empty() { Gutter::Depth } else { Gutter::DepthAndTops };
        let columns =
            Columns::new(area, &self.tracks, cursor.map_or(0, |cursor| cursor.track), gutter);
        let rows = Rows::new(area, self.header_rows(&columns));
        let [_, body] = rows.split(area);
        rows.draw_rule(area, buffer, theme);
        self.draw_headers(&columns, rows, cursor, buffer, theme);
        self.draw_bodies(&columns, (area, rows), window, buffer, theme);
        let depth = columns.depth.unwrap_or(area);
        let beside_depths = Rect { x: depth.right(), width: area.right() - depth.right(), ..area };
        self.draw_top_names(
            rows.split(columns.top_names.unwrap_or(beside_depths))[1],
            window,
            buffer,
            theme,
        );
        let first = columns.tracks.first().map_or(0, |&(number, _)| number);
        rows.draw_hidden(
            area,
            first..first + columns.tracks.len(),
            self.tracks.len(),
            buffer,
            theme,
        );
        if cursor.is_some() {
            axis::draw_cursor(body, depth.x, window, buffer, theme);
        }
        Drawn { body, columns: columns.tracks }
    }

    pub(super) fn header_rows(&self, columns: &Columns) -> usize {
        let rows = |&(number, column): &(usize, Rect)| {
            headers::rows(&self.tracks[number].lines, column.width.into()).len()
        };
        columns.tracks.iter().map(rows).max().unwrap_or(0)
    }

    pub(super) fn draw_headers(
        &self,
        columns: &Columns,
        rows: Rows,
        cursor: Option<TrackCursor>,
        buffer: &mut Buffer,
        theme: &Theme,
    ) {
        for &(number, column) in &columns.tracks {
            let focused = cursor.filter(|cursor| cursor.track == number).map(|cursor| cursor.line);
            let [header, _] = rows.split(column);
            for (row, text) in
                headers::rows(&self.tracks[number].lines, column.width.into()).iter().enumerate()
            {
                text.draw(header, row, focused, buffer, theme);
            }
            if focused.is_some() {
                let style = theme.style(Colour::Ink).add_modifier(Modifier::BOLD);
                put(buffer, column, 0, rows.header.into(), &"━".repeat(column.width.into()), style);
            }
        }
    }

    /// Draws everything except the track headers and the names of the tops.
    pub(super) fn draw_bodies(
        &self,
        columns: &Columns,
        (area, rows): (Rect, Rows),
        window: &DepthWindow,
        buffer: &mut Buffer,
        theme: &Theme,
    ) {
        let [_, whole] = rows.split(area);
        for (&x, row) in
            columns.frames.iter().flat_map(|x| (0..area.height).map(move |row| (x, row)))
        {
            put(
                buffer,
                area,
                (x - area.x).into(),
                row.into(),
                if row == rows.header { "┼" } else { "│" },
                theme.faint(),
            );
        }
        let [cells, dots] = [1, 4]
            .map(|per_row| Slices::new(&self.depths, window, per_row * usize::from(whole.height)));
        let selection =
            self.selection.as_ref().map(|selection| cells.shares(selection)).unwrap_or_default();
        let labelled: Vec<usize> =
            axis::labelled_depths(window, whole.height).into_iter().map(|(_, row)| row).collect();
        for &(number, column) in &columns.tracks {
            let (track, [_, inside]) = (&self.tracks[number], rows.split(column));
            body::draw_grid(track, inside, &labelled, buffer, theme);
            if let Some(tint) = theme.tint(SELECTION_COLOUR, SELECTION_STRENGTH) {
                inside
                    .rows()
                    .zip(&selection)
                    .filter(|(_, share)| **share > 0.0)
                    .for_each(|(row, _)| buffer.set_style(row, tint));
            }
            body::draw_fills(track, inside, &cells, buffer, theme);
            self.draw_top_lines(inside, window, buffer, theme);
            body::draw_blocks(track, inside, &cells, buffer, theme);
            body::draw_lines(track, inside, &dots, buffer, theme);
        }
        if let Some(column) = columns.depth {
            axis::draw_depths(&self.depth_label, rows.split(column), window, buffer);
        }
        for (row, mark) in selection
            .iter()
            .enumerate()
            .filter_map(|(row, &share)| Some((row, body::share_mark(share)?)))
        {
            for x in &columns.frames {
                put(buffer, whole, (x - area.x).into(), row, mark, theme.style(SELECTION_COLOUR));
            }
        }
    }
}

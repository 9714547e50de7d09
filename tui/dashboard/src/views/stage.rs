//! A view's plot, of whatever kind: moving in it, and drawing it with its readout.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Margin, Position, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};
use sondeo_model::plot::{Figure, Listing};
use sondeo_model::{Curve, Error, Result, printable};
use sondeo_plots::{
    DepthWindow, LogPlot, Marks, PictureFormat, Prepared, SectionPlot, Theme, TrackCursor,
};

use crate::context::Context;
use crate::keys::Action;

pub(super) const ZOOM_STEP: f64 = 2.0;
/// What one curve's name and value usually take in the readout.
const COLUMNS_A_VALUE: usize = 12;
const MOST_READOUT_ROWS: usize = 3;

pub(crate) struct Plot {
    pub(crate) title: String,
    pub(crate) prepared: Prepared,
}

impl Plot {
    /// Fails if the figure contradicts itself.
    pub(super) fn of(title: impl Into<String>, figure: &Figure, cx: &Context) -> Result<Self> {
        Ok(Self { title: title.into(), prepared: Prepared::of_figure(figure, &cx.aliases)? })
    }

    pub(super) fn table(
        title: impl Into<String>,
        columns: Vec<Curve>,
        cx: &Context,
    ) -> Result<Self> {
        Self::of(title, &Figure::Table(Listing::new(columns)), cx)
    }

    pub(super) fn section(title: impl Into<String>, section: SectionPlot) -> Self {
        Self { title: title.into(), prepared: Prepared::Section(Box::new(section)) }
    }

    pub(super) fn to_picture(&self, format: PictureFormat) -> Result<Vec<u8>> {
        self.prepared.to_picture(&self.title, format)
    }
}

/// A click within a plot's body.
#[derive(Clone, Copy)]
pub(crate) struct Click {
    /// The screen's column, and the body's row.
    column: u16,
    row: u16,
    /// How far across and up the body, from 0 to 1.
    pub(super) fraction: [f64; 2],
}

impl Click {
    /// `None` outside the body.
    pub(crate) fn in_area(at: Position, body: Rect) -> Option<Self> {
        body.contains(at).then(|| {
            let [across, down] = [(at.x - body.x, body.width), (at.y - body.y, body.height)]
                .map(|(cell, cells)| (f64::from(cell) + 0.5) / f64::from(cells));
            Self { column: at.x, row: at.y - body.y, fraction: [across, 1.0 - down] }
        })
    }
}

/// What a view adds to its plot when it draws it. Each kind of plot takes one part.
#[derive(Default)]
pub(super) struct Cursors<'a> {
    pub(super) track: TrackCursor,
    pub(super) marks: Marks,
    /// Of a section: the cursor's values across and down, and its position in words.
    pub(super) spot: (Option<[f64; 2]>, String),
    /// Of a section: the spectra of the cursor's trace.
    pub(super) panel: Option<&'a SectionPlot>,
}

pub(crate) struct Stage {
    /// Or why there is none.
    plot: Result<Plot>,
    /// Of a correlation panel: the index of the well that the cursor is in.
    pub(super) active_well: usize,
    /// Of a table: the row under the cursor, and the first row and column in view.
    pub(super) row: usize,
    pub(super) first: (usize, usize),
    /// Where each track or well was last drawn.
    columns: Vec<(usize, Rect)>,
}

impl Default for Stage {
    fn default() -> Self {
        let plot = Err(Error::new("Reading…"));
        Self { plot, active_well: 0, row: 0, first: (0, 0), columns: Vec::new() }
    }
}

impl Stage {
    /// Fails with what is shown in its place.
    pub(crate) fn plot(&self) -> Result<&Plot> {
        self.plot.as_ref().map_err(Clone::clone)
    }

    /// Replaces the plot. A table keeps its cursor and its scrolling.
    pub(super) fn set(&mut self, plot: Result<Plot>) {
        self.plot = plot;
        if let Some(Prepared::Table(table)) = self.prepared() {
            self.row = self.row.min(table.size().0.saturating_sub(1));
        }
    }

    pub(super) fn prepared(&self) -> Option<&Prepared> {
        self.plot.as_ref().ok().map(|plot| &plot.prepared)
    }

    /// The depths in view, of logs.
    pub(super) fn window(&mut self) -> Option<&mut DepthWindow> {
        match &mut self.plot.as_mut().ok()?.prepared {
            Prepared::Logs(_, window) | Prepared::Correlation(_, window) => Some(window),
            _ => None,
        }
    }

    /// The tracks that the cursor is in, and its depth on their axis.
    pub(super) fn logs(&self) -> Option<(&LogPlot, f64)> {
        match self.prepared()? {
            Prepared::Logs(logs, window) => Some((&**logs, window.cursor())),
            Prepared::Correlation(panel, window) => {
                panel.well(self.active_well).map(|(logs, shift)| (logs, window.cursor() + shift))
            }
            _ => None,
        }
    }

    /// The values across and down under a click on a section.
    pub(super) fn values_at(&self, click: Click) -> Option<[f64; 2]> {
        let Prepared::Section(section) = self.prepared()? else { return None };
        Some(section.values_at(click.fraction))
    }

    /// Moves the cursor or the view, in tracks or a table.
    pub(super) fn navigate(&mut self, action: Action, cx: &Context) {
        let rows = cx.screen.plot_area.height;
        if let Some(Prepared::Table(table)) = self.prepared() {
            let (row_count, column_count) = table.size();
            self.row = action.moved(self.row, row_count, usize::from(rows / 2).max(1));
            self.first.1 = match action {
                Action::Right => (self.first.1.max(1) + 1).min(column_count.saturating_sub(1)),
                Action::Left => self.first.1.saturating_sub(1),
                _ => self.first.1,
            };
        }
        let Some(window) = self.window() else { return };
        match action {
            Action::Down => window.move_cursor(1.0, rows),
            Action::Up => window.move_cursor(-1.0, rows),
            Action::PageDown => window.scroll(0.5),
            Action::PageUp => window.scroll(-0.5),
            Action::Top => window.go_to(f64::NEG_INFINITY, rows),
            Action::Bottom => window.go_to(f64::INFINITY, rows),
            Action::ZoomIn => window.zoom(ZOOM_STEP),
            Action::ZoomOut => window.zoom(1.0 / ZOOM_STEP),
            Action::FitAll => window.fit_all(),
            _ => {}
        }
    }

    /// Puts the cursor of tracks or a table under a click, and returns the track or well there.
    pub(super) fn click(&mut self, click: Click, cx: &Context) -> Option<usize> {
        if let Some(Prepared::Table(table)) = self.prepared() {
            self.row =
                (self.first.0 + usize::from(click.row)).min(table.size().0.saturating_sub(1));
        }
        let window = self.window()?;
        window.go_to(window.depth_at(1.0 - click.fraction[1]), cx.screen.plot_area.height);
        let is_under = |area: &Rect| (area.x..area.right()).contains(&click.column);
        self.columns.iter().find(|(_, area)| is_under(area)).map(|&(column, _)| column)
    }

    /// Draws the plot, or why there is none, and notes where its body is.
    pub(super) fn draw(
        &mut self,
        frame: &mut Frame<'_>,
        area: Rect,
        cursors: &Cursors<'_>,
        cx: &mut Context,
    ) {
        let (theme, body) = (&cx.theme, &mut cx.screen.plot_area);
        let prepared = match &self.plot {
            Ok(plot) => &plot.prepared,
            Err(why) => {
                let message = Paragraph::new(printable(&why.on_one_line()).into_owned());
                return frame.render_widget(
                    message.wrap(Wrap { trim: true }),
                    area.inner(Margin::new(2, 1)),
                );
            }
        };
        let readout = self.readout(area.width, cursors, theme);
        let heights = [Constraint::Fill(1), Constraint::Length(readout.len() as u16)];
        let [area, readout_area] = Layout::vertical(heights).areas(area);
        frame.render_widget(Paragraph::new(readout).wrap(Wrap { trim: true }), readout_area);
        let (buffer, marks) = (frame.buffer_mut(), &cursors.marks);
        let drawn = match prepared {
            Prepared::Logs(logs, window) => {
                logs.draw(area, buffer, window, Some(cursors.track), theme)
            }
            Prepared::Correlation(panel, window) => {
                panel.draw(area, buffer, window, Some(self.active_well), theme)
            }
            Prepared::Scatter(scatter) => return *body = scatter.draw(area, buffer, marks, theme),
            Prepared::Histogram(histogram) => {
                return histogram.draw(area, buffer, marks.sample.map(|[value, _]| value), theme);
            }
            Prepared::Table(table) => {
                // The header's height is known only from drawing, so room is left for the tallest.
                let rows = usize::from(area.height.saturating_sub(4)).max(1);
                self.first.0 = self.first.0.clamp((self.row + 1).saturating_sub(rows), self.row);
                return *body = table.draw(area, buffer, self.first, Some(self.row), theme);
            }
            Prepared::Section(section) => {
                let width = cursors.panel.map_or(0, |_| area.width / 3);
                let [main, beside] =
                    Layout::horizontal([Constraint::Fill(1), Constraint::Length(width)])
                        .areas(area);
                cursors.panel.iter().for_each(|panel| _ = panel.draw(beside, buffer, None, theme));
                return *body = section.draw(main, buffer, cursors.spot.0, theme);
            }
            other => return other.draw(area, buffer, theme),
        };
        (*body, self.columns) = (drawn.body, drawn.columns);
    }

    fn readout(&self, columns: u16, cursors: &Cursors<'_>, theme: &Theme) -> Vec<Line<'static>> {
        if let (Some(Prepared::Section(section)), (at, position)) = (self.prepared(), &cursors.spot)
        {
            let values = at.iter().flat_map(|&at| section.readout(at));
            let values: String = values.map(|(name, value)| format!("{name} {value}  ")).collect();
            let values = printable(&values).into_owned().bold();
            return vec![Line::from(vec![values, position.clone().into()])];
        }
        let Some((depth, values)) = self.logs().map(|(logs, depth)| logs.readout(depth)) else {
            return Vec::new();
        };
        // The height must not follow the values, or the tracks would jump as the cursor moves.
        let rows = ((values.len() + 2) * COLUMNS_A_VALUE)
            .div_ceil(usize::from(columns).max(1))
            .min(MOST_READOUT_ROWS);
        let mut lines = vec![Line::from(printable(&depth).into_owned().bold())];
        for (name, value, colour) in values {
            let text = printable(&format!("  {name} {value}")).into_owned();
            let span = Span::styled(text, theme.style(colour));
            match lines.last_mut() {
                Some(line) if line.width() + span.width() <= columns.into() => line.push_span(span),
                _ => lines.push(span.into()),
            }
        }
        lines.resize(rows, Line::default());
        lines
    }
}

/// A curve's number in a row, unless it is missing.
pub(super) fn value_at(curve: &Curve, row: usize) -> Option<f64> {
    curve.numbers()?.get(row).copied().filter(|value| !value.is_nan())
}

//! The plot that is in view, whichever it is: moving in it, and drawing it with its readout.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};
use sondeo_model::{Curve, printable};
use sondeo_plots::{DepthWindow, LogPlot, Marks, Prepared, SectionPlot, Theme, TrackCursor};

use crate::keys::Action;

pub(crate) const ZOOM_STEP: f64 = 2.0;
/// What one curve's name and value usually take in the readout.
const COLUMNS_A_VALUE: usize = 12;
const MOST_READOUT_ROWS: usize = 3;

pub(crate) struct Stage {
    pub(crate) title: String,
    pub(crate) prepared: Prepared,
    /// The current well's value in each row, for each axis of the plot: its depth, or what is
    /// plotted across and upwards. These tie the plot to the shared cursor.
    pub(crate) axes: Vec<Curve>,
    /// Of a crossplot: whether each axis is logarithmic.
    pub(crate) logarithmic: [bool; 2],
    /// Of a correlation panel: the library's place of each well.
    pub(crate) wells: Vec<usize>,
    /// The current well's place among those.
    pub(crate) active: usize,
    /// Of a table: the row under the cursor, and the first row and column in view.
    pub(crate) row: usize,
    pub(crate) first: (usize, usize),
    /// The plot's area when last drawn, and its tracks' or wells'.
    pub(crate) body: Rect,
    pub(crate) columns: Vec<(usize, Rect)>,
    /// Of a section: the cursor's values across and down with its place in words, and its trace's spectra.
    pub(crate) spot: (Option<[f64; 2]>, String),
    pub(crate) panel: Option<SectionPlot>,
}

impl Stage {
    pub(crate) fn new(title: impl Into<String>, prepared: Prepared) -> Self {
        let (axes, wells, columns, body) =
            (Vec::new(), Vec::new(), Vec::new(), Rect::new(0, 0, 80, 20));
        Self {
            title: title.into(),
            prepared,
            axes,
            logarithmic: [false; 2],
            wells,
            active: 0,
            row: 0,
            first: (0, 0),
            body,
            columns,
            spot: Default::default(),
            panel: None,
        }
    }

    pub(crate) fn window(&mut self) -> Option<&mut DepthWindow> {
        match &mut self.prepared {
            Prepared::Logs(_, window) | Prepared::Correlation(_, window) => Some(window),
            _ => None,
        }
    }

    /// The tracks that the cursor is in, and its depth on their own axis.
    pub(crate) fn logs(&self) -> Option<(&LogPlot, f64)> {
        match &self.prepared {
            Prepared::Logs(logs, window) => Some((&**logs, window.cursor())),
            Prepared::Correlation(panel, window) => {
                panel.well(self.active).map(|(logs, shift)| (logs, window.cursor() + shift))
            }
            _ => None,
        }
    }

    pub(crate) fn value_at(&self, axis: usize, row: usize) -> Option<f64> {
        self.axes.get(axis)?.numbers()?.get(row).copied().filter(|value| !value.is_nan())
    }

    /// Puts the cursor at a depth on the axis of the tracks that it is in.
    pub(crate) fn go_to(&mut self, depth: f64) {
        let (rows, own) = (self.body.height, self.logs().map(|(_, own)| own));
        if let Some((window, own)) = self.window().zip(own) {
            window.go_to(window.cursor() + depth - own, rows);
        }
    }

    /// Moves the cursor or the view, in tracks or a table.
    pub(crate) fn navigate(&mut self, action: Action) {
        let rows = self.body.height;
        if let Prepared::Table(table) = &self.prepared {
            let (row_count, column_count) = table.size();
            self.row = moved(self.row, row_count, usize::from(rows / 2).max(1), action);
            match action {
                Action::Right => {
                    self.first.1 = (self.first.1.max(1) + 1).min(column_count.saturating_sub(1))
                }
                Action::Left => self.first.1 = self.first.1.saturating_sub(1),
                _ => {}
            }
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

    pub(crate) fn draw(
        &mut self,
        frame: &mut Frame<'_>,
        area: Rect,
        cursor: TrackCursor,
        marks: &Marks,
        theme: &Theme,
    ) {
        let readout = self.readout(area.width, theme);
        let [area, readout_area] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(readout.len() as u16)])
                .areas(area);
        frame.render_widget(Paragraph::new(readout).wrap(Wrap { trim: true }), readout_area);
        let buffer = frame.buffer_mut();
        let drawn = match &self.prepared {
            Prepared::Logs(logs, window) => logs.draw(area, buffer, window, Some(cursor), theme),
            Prepared::Correlation(panel, window) => {
                panel.draw(area, buffer, window, Some(self.active), theme)
            }
            Prepared::Scatter(scatter) => {
                return self.body = scatter.draw(area, buffer, marks, theme);
            }
            Prepared::Histogram(histogram) => {
                return histogram.draw(area, buffer, marks.sample.map(|[value, _]| value), theme);
            }
            Prepared::Table(table) => {
                // The header's height is known only from drawing, so room is left for the tallest.
                let rows = usize::from(area.height.saturating_sub(4)).max(1);
                self.first.0 = self.first.0.clamp((self.row + 1).saturating_sub(rows), self.row);
                return self.body = table.draw(area, buffer, self.first, Some(self.row), theme);
            }
            Prepared::Section(section) => {
                let beside = if self.panel.is_some() { area.width / 3 } else { 0 };
                let [own, beside] =
                    Layout::horizontal([Constraint::Fill(1), Constraint::Length(beside)])
                        .areas(area);
                self.panel.iter().for_each(|panel| _ = panel.draw(beside, buffer, None, theme));
                return self.body = section.draw(own, buffer, self.spot.0, theme);
            }
            other => return other.draw(area, buffer, theme),
        };
        (self.body, self.columns) = (drawn.body, drawn.columns);
    }

    fn readout(&self, columns: u16, theme: &Theme) -> Vec<Line<'static>> {
        if let (Prepared::Section(section), (at, place)) = (&self.prepared, &self.spot) {
            let values = at
                .iter()
                .flat_map(|&at| section.readout(at))
                .map(|(name, value)| format!("{name} {value}  "));
            return vec![Line::from(vec![
                printable(&values.collect::<String>()).into_owned().bold(),
                place.clone().into(),
            ])];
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
            let span = Span::styled(
                printable(&format!("  {name} {value}")).into_owned(),
                theme.style(colour),
            );
            match lines.last_mut() {
                Some(line) if line.width() + span.width() <= columns.into() => line.push_span(span),
                _ => lines.push(span.into()),
            }
        }
        lines.resize(rows, Line::default());
        lines
    }
}

/// Where an action takes the selection in a list.
pub(crate) fn moved(place: usize, length: usize, page: usize, action: Action) -> usize {
    let moved = match action {
        Action::Down => place + 1,
        Action::Up => place.saturating_sub(1),
        Action::PageDown => place + page,
        Action::PageUp => place.saturating_sub(page),
        Action::Top => 0,
        Action::Bottom => length,
        _ => place,
    };
    moved.min(length.saturating_sub(1))
}

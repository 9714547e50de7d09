//! Tracks with a cursor that the keys move, and the values under it.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};
use sondeo_model::{printable, short_number};
use sondeo_plots::{DepthWindow, LogPlot, Theme};

use crate::keys::Action;

const ZOOM_STEP: f64 = 2.0;
/// What one curve's name and value take in the readout, at most usually.
const COLUMNS_A_VALUE: usize = 12;

pub(super) struct DepthView {
    plot: LogPlot,
    pub(super) window: DepthWindow,
    /// The height of the tracks when last drawn, by which the keys move.
    rows: u16,
}

impl DepthView {
    pub(super) fn new(plot: LogPlot) -> Self {
        Self { window: plot.whole(), plot, rows: 20 }
    }

    pub(super) fn act(&mut self, action: Action) {
        let (window, rows) = (&mut self.window, self.rows);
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

    pub(super) fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, theme: &Theme) {
        let (depth, values) = self.plot.readout(self.window.cursor());
        // The height must not follow the values, or the tracks would jump as the cursor moves.
        let readout_rows =
            ((values.len() + 1) * COLUMNS_A_VALUE).div_ceil(usize::from(area.width).max(1)).min(3);
        let [tracks, readout] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(readout_rows as u16)])
                .areas(area);
        self.rows = self.plot.draw(tracks, frame.buffer_mut(), &self.window, true, theme).height;

        let mut lines = vec![Line::from(printable(&depth).into_owned().bold())];
        for (name, value, colour) in values {
            let span = Span::styled(
                format!("  {} {}", printable(name), short_number(value, 4)),
                theme.style(colour),
            );
            match lines.last_mut() {
                Some(line) if line.width() + span.width() <= readout.width.into() => {
                    line.push_span(span)
                }
                _ => lines.push(span.into()),
            }
        }
        frame.render_widget(Paragraph::new(lines).wrap(Wrap { trim: true }), readout);
    }
}

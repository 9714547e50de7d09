//! The parts of the screen that show data.

pub(crate) mod browser;

mod result;

use ratatui::Frame;
use ratatui::layout::{Margin, Rect};

use ratatui::widgets::{Paragraph, Wrap};
use sondeo_model::printable;

pub(crate) use self::result::ResultPane;

/// Says why a pane has nothing else to show.
pub(crate) fn draw_message(frame: &mut Frame<'_>, area: Rect, message: &str) {
    frame.render_widget(
        Paragraph::new(printable(message)).wrap(Wrap { trim: true }),
        area.inner(Margin::new(2, 1)),
    );
}

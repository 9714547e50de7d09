//! Any plot, prepared for drawing.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use sondeo_model::plot::{Figure, Plot};
use sondeo_model::{Aliases, Error, Result};

use crate::cells::{put, to_text};
use crate::{DepthWindow, LogPlot, ScatterPlot, Theme};

/// A plot of any kind, with what is in view.
#[non_exhaustive]
pub enum Prepared {
    /// Log tracks, and the depths in view.
    Logs(LogPlot, DepthWindow),
    /// A crossplot.
    Scatter(ScatterPlot),
}

impl Prepared {
    /// Prepares a plot, with all of it in view.
    pub fn new(plot: &Plot, aliases: &Aliases) -> Result<Self> {
        match &plot.figure {
            Figure::Tracks(tracks) => LogPlot::new(tracks, aliases).map(|logs| {
                let window = logs.whole();
                Self::Logs(logs, window)
            }),
            Figure::Crossplot(crossplot) => Ok(Self::Scatter(ScatterPlot::new(crossplot))),
            _ => Err(Error::new(format!(
                "the plot `{}` is of a kind that cannot be drawn here",
                plot.name
            ))),
        }
    }

    /// The plot under its title, as lines of text with the theme's colours.
    pub fn to_text(&self, title: &str, columns: u16, rows: u16, theme: &Theme) -> String {
        let mut buffer = Buffer::empty(Rect::new(0, 0, columns, rows));
        let whole = buffer.area;
        put(&mut buffer, whole, 0, 0, title, Style::new());
        let area = Rect { y: rows.min(1), height: rows.saturating_sub(1), ..whole };
        match self {
            Self::Logs(logs, window) => drop(logs.draw(area, &mut buffer, window, false, theme)),
            Self::Scatter(scatter) => scatter.draw(area, &mut buffer, theme),
        }
        to_text(&buffer)
    }
}

//! Any plot, prepared for drawing.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use sondeo_model::plot::{Figure, Plot};
use sondeo_model::{Aliases, Error, Result};

use crate::cells::{put, to_text};
use crate::picture::render;
use crate::{
    CorrelationPlot, DepthWindow, HistogramPlot, LogPlot, Marks, PictureFormat, ScatterPlot,
    SectionPlot, TablePlot, Theme,
};

/// A plot of any kind, with what is in view.
#[non_exhaustive]
pub enum Prepared {
    /// Log tracks, and the depths in view.
    Logs(Box<LogPlot>, DepthWindow),
    /// Wells side by side, and the depths in view.
    Correlation(CorrelationPlot, DepthWindow),
    /// A crossplot.
    Scatter(Box<ScatterPlot>),
    /// A histogram.
    Histogram(HistogramPlot),
    /// A table.
    Table(TablePlot),
    /// A section or a map.
    Section(Box<SectionPlot>),
}

impl Prepared {
    /// Prepares a plot, with all of it in view. Fails as [`Self::of_figure`] does.
    pub fn new(plot: &Plot, aliases: &Aliases) -> Result<Self> {
        Self::of_figure(&plot.figure, aliases)
    }

    /// Prepares a figure, with all of it in view. Fails if its data or its kind cannot be drawn.
    pub fn of_figure(figure: &Figure, aliases: &Aliases) -> Result<Self> {
        match figure {
            Figure::Tracks(tracks) => LogPlot::new(tracks, aliases).map(|logs| {
                let window = logs.whole();
                Self::Logs(Box::new(logs), window)
            }),
            Figure::Correlation(wells) => CorrelationPlot::new(wells, aliases).map(|panel| {
                let window = panel.whole();
                Self::Correlation(panel, window)
            }),
            Figure::Crossplot(crossplot) => {
                Ok(Self::Scatter(Box::new(ScatterPlot::new(crossplot))))
            }
            Figure::Histogram(histogram) => Ok(Self::Histogram(HistogramPlot::new(histogram))),
            Figure::Table(listing) => Ok(Self::Table(TablePlot::new(listing))),
            Figure::Section(section) => Ok(Self::Section(Box::new(SectionPlot::new(section)?))),
            _ => Err(Error::new("the plot is of a kind that cannot be drawn here")),
        }
    }

    /// Draws the plot with no cursor.
    pub fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        match self {
            Self::Logs(logs, window) => drop(logs.draw(area, buffer, window, None, theme)),
            Self::Correlation(panel, window) => drop(panel.draw(area, buffer, window, None, theme)),
            Self::Scatter(scatter) => _ = scatter.draw(area, buffer, &Marks::default(), theme),
            Self::Histogram(histogram) => histogram.draw(area, buffer, None, theme),
            Self::Section(section) => _ = section.draw(area, buffer, None, theme),
            Self::Table(table) => _ = table.draw(area, buffer, (0, 0), None, theme),
        }
    }

    /// Returns the plot under its title, as lines of text in the theme's colours.
    pub fn to_text(&self, title: &str, columns: u16, rows: u16, theme: &Theme) -> String {
        let mut buffer = Buffer::empty(Rect::new(0, 0, columns, rows));
        let whole = buffer.area;
        put(&mut buffer, whole, 0, 0, title, Style::new());
        self.draw(
            Rect { y: rows.min(1), height: rows.saturating_sub(1), ..whole },
            &mut buffer,
            theme,
        );
        theme.finish(&mut buffer);
        to_text(&buffer)
    }

    /// Returns the plot under its title as a PNG or SVG file. Fails if it is too large to render.
    pub fn to_picture(&self, title: &str, format: PictureFormat) -> Result<Vec<u8>> {
        format.encode(self.to_svg(title))
    }

    /// Renders that picture as large as fits in `room`, in pixels across and down. Returns its size
    /// and its RGBA bytes, row by row. Fails if the size is zero or too large.
    pub fn to_pixels(&self, title: &str, room: [u32; 2]) -> Result<([u32; 2], Vec<u8>)> {
        let pixels = render(&self.to_svg(title), |size| {
            (room[0] as f32 / size[0]).min(room[1] as f32 / size[1])
        })?;
        Ok(([pixels.width(), pixels.height()], pixels.take()))
    }

    fn to_svg(&self, title: &str) -> String {
        let sheet = match self {
            Self::Section(section) => section.print(title),
            Self::Logs(logs, window) => logs.print(title, window),
            Self::Correlation(panel, window) => panel.print(title, window),
            Self::Scatter(scatter) => scatter.print(title),
            Self::Histogram(histogram) => histogram.print(title),
            Self::Table(table) => table.print(title),
        };
        sheet.finish()
    }
}

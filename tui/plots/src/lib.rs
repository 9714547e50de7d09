//! Draws plot descriptions.
//!
//! A description is first prepared ([`LogPlot`], [`ScatterPlot`]): conventions are applied, units
//! converted and samples indexed. That is done once; drawing it, at any size and zoom, is quick.
//!
//! ```
//! use sondeo_model::plot::{Figure, Plot, Track, Tracks};
//! use sondeo_model::{Aliases, Curve};
//! use sondeo_plots::{Prepared, Theme};
//!
//! let depth = Curve::numeric("DEPT", "m", vec![1000.0, 1001.0]);
//! let track = Track::of([Curve::numeric("GR", "gAPI", vec![30.0, 120.0])]);
//! let plot = Plot::new("logs", "A-1", Figure::Tracks(Tracks::new(depth, vec![track])));
//! let text = Prepared::new(&plot, &Aliases::default())?.to_text(&plot.title, 40, 12, &Theme::plain());
//! assert!(text.contains("GR gAPI") && text.contains("150"));
//! # Ok::<(), sondeo_model::Error>(())
//! ```

mod cells;
mod charts;
mod conventions;
mod correlation;
mod histogram;
mod logs;
mod picture;
mod prepared;
mod report;
mod scale;
mod scatter;
mod section;
mod table;
mod theme;

pub use charts::{Shading, Source, crossplot_of, histogram_of};
pub use conventions::conventional_tracks;
pub use correlation::CorrelationPlot;
pub use histogram::HistogramPlot;
pub use logs::{DepthWindow, Drawn, LogPlot, TrackCursor};
pub use picture::PictureFormat;
pub use prepared::Prepared;
pub use report::{ReportText, aligned_rows, header_lines};
pub use scatter::{Marks, ScatterPlot};
pub use section::SectionPlot;
pub use table::TablePlot;
pub use theme::{Theme, ThemeSettings};

//! Preparing the view's plot when it is out of date, and tying it to the shared cursor.

use std::sync::Arc;

use ratatui::layout::Rect;
use sondeo_model::plot::Figure;
use sondeo_model::{Error, Result};
use sondeo_plots::{DepthWindow, Marks, Prepared};

use super::{Dashboard, Mode, View};
use crate::keys::Action;
use crate::library::OpenWell;
use crate::stage::{Stage, moved};

/// How many samples a page key moves the cursor in a view that has no depth axis.
const SAMPLES_A_PAGE: usize = 50;

#[derive(Default)]
pub(crate) struct Staging {
    /// The view's plot or why there is none; `None` while out of date.
    pub(crate) current: Option<Result<Stage>>,
    /// What the user should know of the plot.
    pub(crate) notes: Vec<String>,
    /// The current well's curves that the tracks show.
    pub(super) shown_curves: Vec<String>,
    /// The curves that the current well had before a job added to it, until its tracks are next drawn.
    pub(super) curves_before_job: Option<Vec<String>>,
    /// The last depths in view, and a table's first row and column, for the next plot to take over.
    window: Option<DepthWindow>,
    first: (usize, usize),
    /// Where the last plot was, so that keys typed ahead of a redraw move as far as any others.
    body: Option<Rect>,
    /// The row of the current well that the shared cursor is on.
    pub(super) row: Option<usize>,
}

impl Staging {
    pub(super) fn invalidate(&mut self) {
        if let Some(Ok(mut stage)) = self.current.take() {
            self.window = stage.window().map(|window| *window).or(self.window);
            (self.first, self.body) = (stage.first, Some(stage.body));
        }
    }

    /// Where the plot was last drawn.
    pub(super) fn frame(&mut self) -> Rect {
        self.stage().map(|stage| stage.body).or(self.body).unwrap_or_default()
    }

    pub(crate) fn stage(&mut self) -> Option<&mut Stage> {
        self.current.as_mut()?.as_mut().ok()
    }
}

impl Dashboard {
    /// What `make` gives for the view's plot; a failure is told to the user.
    pub(crate) fn with_stage<T>(&mut self, make: impl FnOnce(&Stage) -> Result<T>) -> Option<T> {
        self.ensure_stage();
        let made = self.staging.current.as_ref()?.as_ref().map_err(Clone::clone).and_then(make);
        made.map_err(|error| self.tell_failure(Err(error))).ok()
    }

    pub(crate) fn ensure_stage(&mut self) {
        if self.view == View::Seismic {
            self.keep_seismic_coming();
        }
        if self.staging.current.is_some() {
            return;
        }
        self.staging.notes.clear();
        self.staging.row = self.row_of_cursor();
        self.staging.shown_curves = self.shown_curves();
        let built = match self.view {
            View::Tracks => self.tracks_stage(),
            View::Correlation => self.correlation_stage(),
            View::Crossplot => self.crossplot_stage(),
            View::Histogram => self.histogram_stage(),
            View::Values => self.values_stage(),
            View::Coverage => self.coverage_stage(),
            View::Headers => self.headers_stage(),
            View::Result => self.result_stage(),
            View::Seismic => self.seismic_stage(),
            View::Map => self.map_stage(),
        };
        let restored = |mut stage: Stage| {
            stage.body = self.staging.body.unwrap_or(stage.body);
            let (row, earlier) = (self.staging.row, self.staging.window);
            if let Some(depth) = row.and_then(|row| stage.value_at(0, row)) {
                restore_depths(&mut stage, depth, earlier);
            }
            if matches!(self.view, View::Values | View::Coverage) {
                stage.first = self.staging.first;
            }
            stage
        };
        self.staging.current = Some(built.map(restored));
    }

    pub(super) fn stage_of(&self, title: impl Into<String>, figure: &Figure) -> Result<Stage> {
        Prepared::of_figure(figure, &self.aliases).map(|prepared| Stage::new(title, prepared))
    }

    /// The current well, or what to say in its place.
    pub(super) fn open_well(&self) -> Result<Arc<OpenWell>> {
        let no_wells = || {
            Error::new(
                "There are no wells here. Start Sondeo on a file or a folder, or try: sondeo demo",
            )
        };
        let entry = self.library.current().ok_or_else(no_wells)?;
        entry.open.clone().ok_or_else(|| Error::new(entry.error.as_deref().unwrap_or("Reading…")))
    }

    /// The marked wells or all, once they are in memory.
    pub(super) fn several_wells(&mut self, most: usize) -> Result<Vec<usize>> {
        let places = self.library.several(most);
        let all = self.library.several(usize::MAX).len();
        if all > most {
            self.staging
                .notes
                .push(format!("{most} of {all} wells are shown; mark the ones that you want"));
        }
        match self.library.want(&places) {
            true => Ok(places
                .into_iter()
                .filter(|&place| self.library.entries[place].open.is_some())
                .collect()),
            false => Err(Error::new("Reading…")),
        }
    }

    /// The row nearest to the shared cursor: at first, the middle one.
    fn row_of_cursor(&self) -> Option<usize> {
        let open = self.library.current_open()?;
        let (Some(cursor), Some(depths)) = (self.cursor, open.well.index().numbers()) else {
            return open.well.rows().checked_sub(1).map(|last| last / 2);
        };
        (0..depths.len())
            .min_by(|&a, &b| (depths[a] - cursor).abs().total_cmp(&(depths[b] - cursor).abs()))
    }

    pub(super) fn put_cursor_on(&mut self, row: usize) {
        self.staging.row = Some(row);
        self.cursor = self
            .library
            .current_open()
            .and_then(|open| open.well.index().numbers()?.get(row).copied());
    }

    /// Moves the shared cursor to where the view's own has gone.
    pub(super) fn follow_stage(&mut self) {
        let (view, selected) = (self.view, self.library.selected());
        let Some(stage) = self.staging.stage() else { return };
        let row = match view {
            View::Tracks | View::Correlation => {
                stage.logs().and_then(|(logs, depth)| logs.row_at(depth))
            }
            View::Values => Some(stage.row),
            View::Coverage if stage.row != selected => return self.library.select(stage.row),
            _ => None,
        };
        row.into_iter().for_each(|row| self.put_cursor_on(row));
    }

    pub(super) fn navigate(&mut self, action: Action) {
        if let (View::Crossplot | View::Histogram, Some(row), Some(open)) =
            (self.view, self.staging.row, self.library.current_open())
        {
            return self.put_cursor_on(moved(row, open.well.rows(), SAMPLES_A_PAGE, action));
        }
        if let Some(stage) = self.staging.stage() {
            stage.navigate(action);
        }
        self.follow_stage();
    }

    /// The shared cursor's sample and the polygon in hand, for a crossplot or a histogram.
    pub(crate) fn marks(&self) -> Marks {
        let mut marks = Marks::default();
        let Some(Ok(stage)) = &self.staging.current else { return marks };
        let upwards = stage.axes.len().saturating_sub(1);
        marks.sample = self
            .staging
            .row
            .and_then(|row| Some([stage.value_at(0, row)?, stage.value_at(upwards, row)?]));
        if let (Some(Mode::Polygon { pen, corners }), Prepared::Scatter(scatter)) =
            (&self.mode, &stage.prepared)
        {
            (marks.pen, marks.corners) = (Some(scatter.value_at(*pen)), corners.clone());
        }
        marks
    }

    /// Where the shared cursor is, for views that do not show depth.
    pub(crate) fn cursor_label(&self) -> Option<String> {
        let (open, row) = (self.library.current_open()?, self.staging.row?);
        let (index, depth) = (open.well.index(), open.well.index().numbers()?.get(row)?);
        matches!(self.view, View::Crossplot | View::Histogram)
            .then(|| format!("{} {depth:.2} {}", index.name, index.unit))
    }
}

/// The same view where the log has the same depths; otherwise the same zoom, around the cursor.
fn restore_depths(stage: &mut Stage, depth: f64, earlier: Option<DepthWindow>) {
    stage.go_to(depth);
    let Some((window, earlier)) = stage.window().zip(earlier) else { return };
    if let Some((top, base)) = earlier.zoomed_to() {
        window.show(window.cursor() - (base - top) / 2.0, window.cursor() + (base - top) / 2.0);
    }
    window.follow(&earlier);
    stage.go_to(depth);
}

//! The depths in view, and the cursor among them.

/// Zooming in stops when this few samples fill the view.
const MIN_SAMPLES: f64 = 8.0;

/// The interval of a log that is in view, with a cursor inside it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DepthWindow {
    pub(crate) top: f64,
    pub(crate) span: f64,
    cursor: f64,
    /// The first and last depth of the log.
    limits: (f64, f64),
    step: f64,
}

impl DepthWindow {
    pub(crate) fn over(limits: (f64, f64), step: f64) -> Self {
        let mut window =
            Self { top: 0.0, span: 0.0, cursor: limits.0.midpoint(limits.1), limits, step };
        window.fit_all();
        window
    }

    /// The depth of the cursor.
    pub fn cursor(&self) -> f64 {
        self.cursor
    }

    /// The top and base of the view; `None` while it shows every depth.
    pub fn zoomed_to(&self) -> Option<(f64, f64)> {
        (self.span < self.limits.1 - self.limits.0).then_some((self.top, self.top + self.span))
    }

    /// Returns the depth at a fraction of the view's height, from 0 at its top to 1 at its base.
    pub fn depth_at(&self, fraction: f64) -> f64 {
        self.top + fraction * self.span
    }

    /// Shows every depth.
    pub fn fit_all(&mut self) {
        (self.top, self.span) =
            (self.limits.0 - self.step / 2.0, self.limits.1 - self.limits.0 + self.step);
    }

    /// Shows this interval, as far as the log covers it.
    pub fn show(&mut self, top: f64, base: f64) {
        let (top, base) = (top.max(self.limits.0), base.min(self.limits.1));
        if top <= base {
            *self = Self { limits: self.limits, ..Self::over((top, base), self.step) };
        }
    }

    /// Takes over another window's view and cursor, if it is on a log of the same depths.
    pub fn follow(&mut self, other: &Self) {
        if self.limits == other.limits {
            *self = *other;
        }
    }

    /// Moves the cursor by rows of a view `rows` high, and at least a sample for each.
    pub fn move_cursor(&mut self, by_rows: f64, rows: u16) {
        let row = self.span / f64::from(rows.max(1));
        self.go_to(self.cursor + by_rows * row.max(self.step), rows);
    }

    /// Puts the cursor at a depth, and scrolls by whole rows to keep it in view.
    pub fn go_to(&mut self, depth: f64, rows: u16) {
        let row = self.span / f64::from(rows.max(1));
        self.cursor = depth.max(self.limits.0).min(self.limits.1);
        let cursor_row = ((self.cursor - self.top) / row).floor();
        self.top +=
            row * (cursor_row.min(0.0) + (cursor_row - f64::from(rows.max(1) - 1)).max(0.0));
    }

    /// Moves the view and the cursor together, by a fraction of the view.
    pub fn scroll(&mut self, fraction: f64) {
        self.cursor = (self.cursor + fraction * self.span).max(self.limits.0).min(self.limits.1);
        self.top += fraction * self.span;
        self.keep_on_log();
    }

    /// Zooms about the cursor: in for a factor above 1, and out for one below.
    pub fn zoom(&mut self, factor: f64) {
        let whole = self.limits.1 - self.limits.0 + self.step;
        let span = (self.span / factor).max(MIN_SAMPLES * self.step).min(whole);
        self.top = self.cursor - (self.cursor - self.top) * span / self.span;
        self.span = span;
        self.keep_on_log();
    }

    fn keep_on_log(&mut self) {
        self.top = self
            .top
            .min(self.limits.1 + self.step / 2.0 - self.span)
            .max(self.limits.0 - self.step / 2.0);
    }

    /// Returns the same view on an axis whose depths are greater by `shift`.
    pub(crate) fn shifted(&self, shift: f64) -> Self {
        let limits = (self.limits.0 + shift, self.limits.1 + shift);
        Self { top: self.top + shift, cursor: self.cursor + shift, limits, ..*self }
    }

    /// Converts a depth to a fraction of the view's height: the inverse of [`Self::depth_at`].
    pub(crate) fn fraction_of(&self, depth: f64) -> f64 {
        (depth - self.top) / self.span
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cursor_stays_in_view_and_on_the_log() {
        let mut window = DepthWindow::over((1000.0, 2000.0), 0.5);
        let moves: [fn(&mut DepthWindow); 6] = [
            |window| window.zoom(7.0),
            |window| window.move_cursor(33.0, 20),
            |window| window.scroll(-0.5),
            |window| window.go_to(f64::INFINITY, 20),
            |window| window.zoom(0.3),
            |window| window.move_cursor(-90.0, 20),
        ];
        for step in moves.iter().cycle().take(60) {
            step(&mut window);
            assert!((0.0..=1.0).contains(&window.fraction_of(window.cursor)), "{window:?}");
            assert!((1000.0..=2000.0).contains(&window.cursor) && window.span >= 4.0, "{window:?}");
        }
    }

    #[test]
    fn zoom_keeps_the_cursor_where_it_is_on_screen() {
        let mut window = DepthWindow::over((0.0, 99.0), 1.0);
        window.go_to(24.5, 20);
        window.zoom(4.0);
        assert_eq!((window.span, window.fraction_of(24.5)), (25.0, 0.25));
    }
}

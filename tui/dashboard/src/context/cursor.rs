//! The cursor that the views of wells share.

use sondeo_model::{Quantity, Well};
use sondeo_plots::DepthWindow;

use super::Context;
use crate::overlays::Prompt;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum DepthAxis {
    #[default]
    Measured,
    Vertical,
    Subsea,
}

#[derive(Default)]
pub(crate) struct Cursor {
    /// In the unit of the current well's index; `None` until the user moves it.
    pub(crate) depth: Option<f64>,
    /// The current well's row that is nearest to that depth.
    pub(crate) row: Option<usize>,
    /// The depths that logs last showed, for the next logs to take over.
    pub(crate) window: Option<DepthWindow>,
    pub(crate) axis: DepthAxis,
}

impl Cursor {
    /// The row nearest to the cursor: at first, the middle one. `None` in a well with no rows.
    pub(crate) fn row_in(&self, well: &Well) -> Option<usize> {
        let (Some(cursor), Some(depths)) = (self.depth, well.index().numbers()) else {
            return well.rows().checked_sub(1).map(|last| last / 2);
        };
        (0..depths.len())
            .min_by(|&a, &b| (depths[a] - cursor).abs().total_cmp(&(depths[b] - cursor).abs()))
    }
}

impl Context {
    /// The depth of the cursor's row, in the unit of the current well's index.
    pub(crate) fn depth_of_row(&self) -> Option<f64> {
        self.library.current_open()?.well.index().numbers()?.get(self.cursor.row?).copied()
    }

    pub(crate) fn put_cursor_on(&mut self, row: usize) {
        self.cursor.row = Some(row);
        self.cursor.depth = self.depth_of_row();
    }

    /// Asks for a measured depth, in any unit of length, and puts the cursor there.
    pub(crate) fn ask_for_depth(&mut self) {
        self.ask(Prompt::new("Measured depth"), |(): &mut (), cx: &mut Self, answer: String| {
            let depth = answer.parse::<Quantity>()?.value_in(&cx.open_well()?.well.index().unit)?;
            cx.cursor.depth = Some(depth);
            Ok(())
        });
    }
}

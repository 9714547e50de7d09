//! A polygon being drawn on a crossplot.

use sondeo_model::{Error, Result};
use sondeo_plots::{Marks, Prepared};

use super::stage::{Click, Stage};
use crate::context::Context;
use crate::keys::Action;

/// How many cells the pen crosses in a long step.
const LONG_STEP_CELLS: f64 = 6.0;

pub(super) struct Pen {
    /// How far across and up the axes, from 0 to 1.
    position: [f64; 2],
    /// As values on the axes.
    corners: Vec<[f64; 2]>,
}

impl Pen {
    /// In the middle of the plot.
    pub(super) fn new() -> Self {
        Self { position: [0.5; 2], corners: Vec::new() }
    }

    /// Returns the corners once the polygon is closed. Closing fails with fewer than three.
    pub(super) fn act(
        &mut self,
        action: Action,
        stage: &Stage,
        cx: &Context,
    ) -> Result<Option<Vec<[f64; 2]>>> {
        let step = match action {
            Action::Left => [-1.0, 0.0],
            Action::Right => [1.0, 0.0],
            Action::Down => [0.0, -0.5],
            Action::Up => [0.0, 0.5],
            Action::PenLeft => [-LONG_STEP_CELLS, 0.0],
            Action::PenRight => [LONG_STEP_CELLS, 0.0],
            Action::PenDown | Action::PageDown => [0.0, -LONG_STEP_CELLS / 2.0],
            Action::PenUp | Action::PageUp => [0.0, LONG_STEP_CELLS / 2.0],
            _ => [0.0; 2],
        };
        let body = cx.screen.plot_area;
        let cells = [body.width, body.height].map(|cells| f64::from(cells.max(1)));
        self.position =
            [0, 1].map(|axis| (self.position[axis] + step[axis] / cells[axis]).clamp(0.0, 1.0));
        match action {
            Action::AddCorner => self.add_corner(stage),
            Action::RemoveCorner => drop(self.corners.pop()),
            Action::Confirm => {
                self.add_corner(stage);
                require_three(&self.corners)?;
                return Ok(Some(self.corners.clone()));
            }
            _ => {}
        }
        Ok(None)
    }

    pub(super) fn click(&mut self, click: Click, stage: &Stage) {
        self.position = click.fraction;
        self.add_corner(stage);
    }

    /// Adds the pen and the corners so far to a plot's marks.
    pub(super) fn mark(&self, marks: &mut Marks, stage: &Stage) {
        (marks.pen, marks.corners) = (self.values(stage), self.corners.clone());
    }

    fn values(&self, stage: &Stage) -> Option<[f64; 2]> {
        let Prepared::Scatter(scatter) = stage.prepared()? else { return None };
        Some(scatter.value_at(self.position))
    }

    fn add_corner(&mut self, stage: &Stage) {
        // Short numbers keep the command that saves the polygon readable, and the same as what is lit.
        let shortened = |value: f64| format!("{value:.4e}").parse().unwrap_or(value);
        let corner = self.values(stage).map(|values| values.map(shortened));
        self.corners.extend(corner.filter(|corner| self.corners.last() != Some(corner)));
    }
}

/// Fails if the corners are too few for a polygon.
pub(super) fn require_three(corners: &[[f64; 2]]) -> Result<()> {
    if corners.len() < 3 { Err(Error::new("a polygon needs three corners")) } else { Ok(()) }
}

/// As a parameter takes it: `X:Y,X:Y,…`.
pub(super) fn typed_polygon(corners: &[[f64; 2]]) -> String {
    corners.iter().map(|[x, y]| format!("{x}:{y}")).collect::<Vec<_>>().join(",")
}

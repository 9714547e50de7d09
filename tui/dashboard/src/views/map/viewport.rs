//! The part of the map that is in view, and the cursor in it. Positions are eastings and northings.

use ratatui::layout::Rect;
use sondeo_model::seismic::Steps;

use crate::keys::Action;
use crate::views::stage::ZOOM_STEP;

pub(super) const NODES_ACROSS: usize = 300;
const CLOSEST_ZOOM: f64 = 256.0;
const CELLS_A_LEAP: f64 = 8.0;

#[derive(Default)]
pub(super) struct Viewport {
    cursor: Option<[f64; 2]>,
    /// The middle of the view and its magnification, once it no longer shows everything.
    zoomed: Option<([f64; 2], f64)>,
    /// The nodes last drawn.
    axes: Option<[Steps; 2]>,
}

impl Viewport {
    /// The nodes to draw in so many cells, given those that would show everything.
    pub(super) fn frame(&mut self, whole: [Steps; 2], room: Rect) -> [Steps; 2] {
        *self.axes.insert(self.zoomed.map_or(whole, |(middle, zoom)| {
            let lengths = whole.map(|axis| axis.last() - axis.first);
            // A cell is about twice as high as it is wide.
            let room = [f64::from(room.width.max(20)), 2.0 * f64::from(room.height.max(10))];
            let scale = (lengths[0] / room[0]).max(lengths[1] / room[1]) / zoom;
            let step = scale * room[0].max(room[1]) / NODES_ACROSS as f64;
            [0, 1].map(|axis| {
                let half = scale * room[axis] / 2.0;
                Steps::spanning(middle[axis] - half, middle[axis] + half, step)
            })
        }))
    }

    /// It is kept in view, and starts in the middle. `None` until something has been drawn.
    pub(super) fn cursor(&self) -> Option<[f64; 2]> {
        let ends = self.axes?.map(|axis| (axis.first, axis.last()));
        Some([0, 1].map(|axis| {
            let (first, last) = ends[axis];
            self.cursor.map_or(first.midpoint(last), |at| at[axis].clamp(first, last))
        }))
    }

    /// Moves the cursor, and says whether the view had to follow it.
    pub(super) fn go_to(&mut self, at: [f64; 2]) -> bool {
        self.cursor = Some(at);
        let is_in_view = self.cursor() == Some(at);
        self.zoomed =
            self.zoomed.map(|(middle, zoom)| (if is_in_view { middle } else { at }, zoom));
        !is_in_view
    }

    /// The width of one of the plot's cells, in the unit of the coordinates.
    pub(super) fn cell(&self, body: Rect) -> f64 {
        self.axes.map_or(0.0, |[x, _]| x.step * x.count as f64 / f64::from(body.width.max(1)))
    }

    /// Moves the cursor or the view, if the action does that, and then says whether the view moved.
    pub(super) fn navigate(&mut self, action: Action, body: Rect) -> Option<bool> {
        let (at, zoom) = (self.cursor()?, self.zoomed.map_or(1.0, |(_, zoom)| zoom));
        let [across, up] = match action {
            Action::Left => [-1.0, 0.0],
            Action::Right => [1.0, 0.0],
            Action::Down => [0.0, -2.0],
            Action::Up => [0.0, 2.0],
            Action::PenLeft | Action::PageLeft => [-CELLS_A_LEAP, 0.0],
            Action::PenRight | Action::PageRight => [CELLS_A_LEAP, 0.0],
            Action::PenDown | Action::PageDown => [0.0, -CELLS_A_LEAP],
            Action::PenUp | Action::PageUp => [0.0, CELLS_A_LEAP],
            Action::Top => [0.0, 2.0 * f64::from(body.height)],
            Action::Bottom => [0.0, -2.0 * f64::from(body.height)],
            Action::ZoomIn => return Some(self.zoom_on(at, zoom * ZOOM_STEP)),
            Action::ZoomOut => return Some(self.zoom_on(at, zoom / ZOOM_STEP)),
            Action::FitAll => return Some(self.zoom_on(at, 1.0)),
            _ => return None,
        };
        Some(self.go_to([at[0] + across * self.cell(body), at[1] + up * self.cell(body)]))
    }

    /// Says whether the view moved.
    fn zoom_on(&mut self, at: [f64; 2], zoom: f64) -> bool {
        let zoomed = (zoom > 1.0).then_some((at, zoom.min(CLOSEST_ZOOM)));
        self.cursor = Some(at);
        std::mem::replace(&mut self.zoomed, zoomed) != zoomed
    }
}

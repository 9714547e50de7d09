//! The mouse. It does nothing that a key cannot.

use ratatui::crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};
use sondeo_plots::Prepared;

use super::{Dashboard, Focus, Mode, View};
use crate::keys::Action;

/// Where things were when the screen was last drawn.
#[derive(Default)]
pub(crate) struct Areas {
    /// The rows of the list of wells and of the lower list, each with the place of its first.
    pub(crate) lists: [(Rect, usize); 2],
    pub(crate) tabs: Vec<(Rect, View)>,
    pub(crate) view: Rect,
}

impl Dashboard {
    pub(super) fn point(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        let wheel = match mouse.kind {
            MouseEventKind::ScrollDown => Some((Action::Down, KeyCode::Down)),
            MouseEventKind::ScrollUp => Some((Action::Up, KeyCode::Up)),
            MouseEventKind::Down(MouseButton::Left) => None,
            _ => return,
        };
        if let Some(overlay) = &mut self.overlay {
            wheel.into_iter().for_each(|(_, key)| drop(overlay.press(key.into())));
            return;
        }
        self.ensure_stage();
        let list = self
            .areas
            .lists
            .iter()
            .position(|(area, _)| area.contains(at))
            .filter(|_| self.mode.is_none());
        self.focus = match list {
            Some(list) => [Focus::Wells, Focus::Items][list],
            None if self.areas.view.contains(at) => Focus::View,
            None => {
                let tab =
                    self.areas.tabs.iter().find(|(area, _)| wheel.is_none() && area.contains(at));
                return tab.map(|&(_, view)| view).into_iter().for_each(|view| self.open(view));
            }
        };
        let place = list
            .map(|list| self.areas.lists[list])
            .map(|(area, first)| first + usize::from(at.y - area.y));
        match (wheel, place) {
            (Some((action, _)), _) => drop(self.act(action)),
            (None, Some(place)) if self.focus == Focus::Wells => self.select_well(place),
            (None, Some(place)) if place == self.selected_item => drop(self.act(Action::Open)),
            (None, Some(place)) => self.selected_item = place,
            (None, None) => self.click_in_view(at),
        }
    }

    fn click_in_view(&mut self, at: Position) {
        let Some(stage) = self.staging.stage().filter(|stage| stage.body.contains(at)) else {
            return;
        };
        let body = stage.body;
        let [across, down] = [(at.x - body.x, body.width), (at.y - body.y, body.height)]
            .map(|(cell, cells)| (f64::from(cell) + 0.5) / f64::from(cells));
        if let Some(Mode::Polygon { pen, .. }) = &mut self.mode {
            *pen = [across, 1.0 - down];
            self.act(Action::AddCorner);
            return;
        }
        if let (Prepared::Section(section), Some(viewer), View::Seismic) =
            (&stage.prepared, &mut self.seismic.viewer, self.view)
        {
            return viewer.point_at(section.values_at([across, 1.0 - down]));
        }
        if let (Prepared::Section(section), View::Map) = (&stage.prepared, self.view) {
            self.mapper.go_to(section.values_at([across, 1.0 - down]));
            return self.staging.invalidate();
        }
        if let Some(window) = stage.window() {
            window.go_to(window.depth_at(down), body.height);
        }
        stage.row = stage.first.0 + usize::from(at.y - body.y);
        let column = stage
            .columns
            .iter()
            .find(|(_, area)| (area.x..area.right()).contains(&at.x))
            .map(|&(column, _)| column);
        match (self.view, column.filter(|_| self.mode.is_none())) {
            (View::Correlation, Some(well)) => self.activate(well),
            (View::Tracks, Some(track)) => self.focus_track(track),
            _ => {}
        }
        // Moving by nothing keeps a click below a table's end on its last row.
        self.navigate(Action::Confirm);
    }
}

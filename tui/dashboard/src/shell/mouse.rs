//! The mouse. It does nothing that a key cannot.

use ratatui::crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::Dashboard;
use crate::browser::Focus;
use crate::keys::{Action, Scope};
use crate::views::Click;

impl Dashboard {
    pub(super) fn point(&mut self, mouse: MouseEvent) {
        let at = Position::new(mouse.column, mouse.row);
        let wheel = match mouse.kind {
            MouseEventKind::ScrollDown => Some((Action::Down, KeyCode::Down)),
            MouseEventKind::ScrollUp => Some((Action::Up, KeyCode::Up)),
            MouseEventKind::Down(MouseButton::Left) => None,
            _ => return,
        };
        self.cx.jobs.stop_awaiting();
        if let Some(overlay) = &mut self.overlay {
            wheel.into_iter().for_each(|(_, key)| drop(overlay.press(key.into())));
            return;
        }
        self.refresh();
        let is_held = self.view().mode().is_some_and(Scope::holds_the_well);
        let row = self.browser.row_at(at).filter(|_| !is_held);
        self.focus = match row {
            Some((list, _)) => list,
            None if self.cx.screen.view_area.contains(at) => Focus::View,
            None => {
                let tab = self.tabs.iter().position(|tab| wheel.is_none() && tab.contains(at));
                return tab.into_iter().for_each(|index| self.open(index));
            }
        };
        match (wheel, row) {
            (Some((action, _)), _) => _ = self.act(action),
            (None, Some((Focus::Wells, index))) => self.cx.select_well(index),
            (None, Some((_, index))) if index == self.browser.selected => {
                _ = self.act(Action::Open)
            }
            (None, Some((_, index))) => self.browser.selected = index,
            (None, None) => {
                if let Some(click) = Click::in_area(at, self.cx.screen.plot_area) {
                    self.views[self.shown].click(click, &mut self.cx);
                }
            }
        }
    }
}

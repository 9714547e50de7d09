//! The list of keys.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Stylize;
use ratatui::text::Line;
use ratatui::widgets::Paragraph;
use sondeo_plots::Theme;

use super::{Reply, open_box};
use crate::keys::{Keymap, Scope};

const COLUMN_WIDTH: u16 = 74;

pub(crate) struct Help {
    /// The keys, and what they do.
    rows: Vec<(String, &'static str)>,
    scroll: usize,
}

impl Help {
    pub(crate) fn new(keymap: &Keymap, scope: Scope) -> Self {
        let rows = keymap
            .in_scope(scope)
            .map(|bound| (bound.shown_keys().collect::<Vec<_>>().join(" "), bound.label));
        Self { rows: rows.collect(), scroll: 0 }
    }

    pub(super) fn press(&mut self, key: &str) -> Reply {
        match key {
            "j" | "down" => self.scroll += 1,
            "k" | "up" => self.scroll = self.scroll.saturating_sub(1),
            "ctrl-d" | "pagedown" | "space" => self.scroll += 10,
            "ctrl-u" | "pageup" => self.scroll = self.scroll.saturating_sub(10),
            _ => return Reply::Close,
        }
        Reply::Stay
    }

    pub(super) fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, theme: &Theme) {
        let lines: Vec<Line<'_>> = self
            .rows
            .iter()
            .map(|(keys, label)| Line::from(vec![format!("{keys:<17}").bold(), (*label).into()]))
            .collect();
        let columns = (area.width.saturating_sub(4) / COLUMN_WIDTH).clamp(1, 3);
        let rows = lines.len().div_ceil(columns.into());
        let cut_off = rows + 2 > usize::from(area.height);
        let inner = open_box(
            frame,
            area,
            if cut_off { "Keys (↓ for more)" } else { "Keys" },
            (columns * COLUMN_WIDTH, rows),
            theme,
        );
        self.scroll = self.scroll.min(rows.saturating_sub(inner.height.into()));
        let areas = Layout::horizontal(vec![Constraint::Fill(1); columns.into()]).split(inner);
        for (lines, &area) in lines.chunks(rows).zip(areas.iter()) {
            frame.render_widget(
                Paragraph::new(lines.to_vec()).scroll((self.scroll as u16, 0)),
                area,
            );
        }
    }
}

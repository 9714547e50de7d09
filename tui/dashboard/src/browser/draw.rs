//! How the browser looks.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, List, ListState};
use sondeo_model::plot::Colour;
use sondeo_model::printable;
use sondeo_plots::Theme;

use super::{Browser, Focus, Row, Section};
use crate::context::Context;
use crate::library::Entry;

impl Browser {
    pub(crate) fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, focus: Focus, cx: &Context) {
        let (library, theme) = (&cx.library, &cx.theme);
        let block = Block::new().borders(Borders::RIGHT).border_style(theme.faint());
        let inner = block.inner(area);
        frame.render_widget(block, area);
        let well_rows = (library.entries.len() + 2).min(usize::from(inner.height / 2)) as u16;
        let [wells, items] =
            Layout::vertical([Constraint::Length(well_rows), Constraint::Fill(1)]).areas(inner);
        let highlight =
            |list, unfocused| if focus == list { Style::reset().reversed() } else { unfocused };

        let well_line = |entry: &Entry| {
            let mark = match entry.error {
                Some(_) => Span::styled("! ", theme.style(Colour::Red)),
                None => Span::raw(if entry.marked { "* " } else { "  " }),
            };
            let room = usize::from(wells.width).saturating_sub(2);
            Line::from(vec![mark, shortened(&entry.name, room).into()])
        };
        let title = format!("Wells ({})", library.entries.len()).bold().into();
        let list = List::new(library.entries.iter().map(well_line))
            .highlight_style(highlight(Focus::Wells, theme.highlight()));
        self.lists[0] = draw_list(frame, wells, title, list, library.selected());

        let item_line = |row: &Row| {
            let detail = shortened(&row.detail, usize::from(items.width) / 3 + 1);
            let room = usize::from(items.width).saturating_sub(detail.chars().count() + 3);
            let mark = if row.in_use { "•" } else { " " };
            let name = format!("{mark} {:<room$} ", shortened(&row.name, room));
            Line::from(vec![name.into(), Span::styled(detail, theme.faint())])
        };
        let list = List::new(self.rows(self.section, cx).iter().map(item_line))
            .highlight_style(highlight(Focus::Items, Style::new()));
        let title = section_tabs(self.section, items.width, theme);
        self.lists[1] = draw_list(frame, items, title, list, self.selected);
    }
}

/// Every section's name where they fit, and otherwise the current one between arrows.
fn section_tabs(current: Section, columns: u16, theme: &Theme) -> Line<'static> {
    let tab = |section: Section| {
        let style = if section == current { Style::new().bold() } else { theme.faint() };
        Span::styled(format!("{section:?} "), style)
    };
    let all: Line<'_> = Section::ALL.into_iter().map(tab).collect();
    if all.width() <= usize::from(columns) + 1 {
        all
    } else {
        format!("‹ {current:?} ›").bold().into()
    }
}

/// Returns the area of the rows, and the index of the first in view.
fn draw_list(
    frame: &mut Frame<'_>,
    area: Rect,
    title: Line<'_>,
    list: List<'_>,
    selected: usize,
) -> (Rect, usize) {
    let block = Block::new().title(title);
    let rows = block.inner(area);
    let above = selected
        .saturating_sub(usize::from(rows.height / 2))
        .min(list.len().saturating_sub(rows.height.into()));
    let mut state = ListState::default().with_offset(above).with_selected(Some(selected));
    frame.render_stateful_widget(list.block(block), area, &mut state);
    (rows, state.offset())
}

/// Long names tend to differ at their ends, so it is the middle that goes.
fn shortened(name: &str, room: usize) -> String {
    let letters: Vec<char> = printable(name).chars().collect();
    if letters.len() <= room || room < 3 {
        return letters.into_iter().collect();
    }
    let head = room / 3;
    letters[..head]
        .iter()
        .chain(&['…'])
        .chain(&letters[letters.len() - (room - head - 1)..])
        .collect()
}

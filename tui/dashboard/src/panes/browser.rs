//! The list of wells, and below it the curves, zones, files or results.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, List, ListState};
use sondeo_model::plot::Colour;
use sondeo_model::printable;

use crate::library::Entry;
use crate::state::{Dashboard, Focus, Item, Section};

pub(crate) fn draw(dashboard: &mut Dashboard, frame: &mut Frame<'_>, area: Rect) {
    let (library, theme) = (&dashboard.library, &dashboard.theme);
    let block = Block::new().borders(Borders::RIGHT).border_style(theme.faint());
    let inner = block.inner(area);
    frame.render_widget(block, area);
    let well_rows = (library.entries.len() + 2).min(usize::from(inner.height / 2)) as u16;
    let [wells, items] =
        Layout::vertical([Constraint::Length(well_rows), Constraint::Fill(1)]).areas(inner);

    let well_line = |entry: &Entry| {
        let mark = if entry.error.is_some() {
            Span::styled("! ", theme.style(Colour::Red))
        } else {
            Span::raw(if entry.marked { "* " } else { "  " })
        };
        Line::from(vec![
            mark,
            shortened(&entry.name, usize::from(wells.width).saturating_sub(2)).into(),
        ])
    };
    let title = format!("Wells ({})", library.entries.len()).bold().into();
    let wells = draw_list(
        dashboard,
        frame,
        wells,
        Focus::Wells,
        title,
        library.entries.iter().map(well_line).collect(),
    );

    let item_line = |item: &Item| {
        let detail = shortened(&item.detail, usize::from(items.width) / 3 + 1);
        let room = usize::from(items.width).saturating_sub(detail.chars().count() + 3);
        let name = format!(
            "{} {:<room$} ",
            if item.in_use { "•" } else { " " },
            shortened(&item.name, room)
        );
        Line::from(vec![name.into(), Span::styled(detail, theme.faint())])
    };
    let lines = dashboard.items(dashboard.section).iter().map(item_line).collect();
    let items = draw_list(
        dashboard,
        frame,
        items,
        Focus::Items,
        section_tabs(dashboard, items.width),
        lines,
    );
    dashboard.areas.lists = [wells, items];
}

/// Every section's name where they fit, and otherwise the current one between arrows.
fn section_tabs(dashboard: &Dashboard, columns: u16) -> Line<'static> {
    let tab = |section: Section| {
        Span::styled(
            format!("{section:?} "),
            if section == dashboard.section {
                Style::new().bold()
            } else {
                dashboard.theme.faint()
            },
        )
    };
    let all: Line<'_> = Section::ALL.into_iter().map(tab).collect();
    if all.width() <= usize::from(columns) + 1 {
        all
    } else {
        format!("‹ {:?} ›", dashboard.section).bold().into()
    }
}

/// Returns the area of the rows, and the place of the first.
fn draw_list(
    dashboard: &Dashboard,
    frame: &mut Frame<'_>,
    area: Rect,
    pane: Focus,
    title: Line<'_>,
    lines: Vec<Line<'_>>,
) -> (Rect, usize) {
    let (selected, highlight) = match pane {
        Focus::Wells => (dashboard.library.selected(), dashboard.theme.highlight()),
        _ => (dashboard.selected_item, Style::new()),
    };
    let highlight = if dashboard.focus == pane { Style::reset().reversed() } else { highlight };
    let block = Block::new().title(title);
    let rows = block.inner(area);
    let above = selected
        .saturating_sub(usize::from(rows.height / 2))
        .min(lines.len().saturating_sub(rows.height.into()));
    let mut state = ListState::default().with_offset(above).with_selected(Some(selected));
    frame.render_stateful_widget(
        List::new(lines).block(block).highlight_style(highlight),
        area,
        &mut state,
    );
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

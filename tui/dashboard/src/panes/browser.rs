//! The lists of wells, and of the current well's curves.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, List, ListState};
use sondeo_model::plot::Colour;
use sondeo_model::{Curve, printable, standard_unit};

use crate::library::Entry;
use crate::state::{Dashboard, Focus};

pub(crate) fn draw(dashboard: &Dashboard, frame: &mut Frame<'_>, area: Rect) {
    let (library, theme) = (&dashboard.library, &dashboard.theme);
    let block = Block::new().borders(Borders::RIGHT).border_style(theme.faint());
    let inner = block.inner(area);
    frame.render_widget(block, area);
    let well_rows = (library.entries.len() + 2).min(usize::from(inner.height / 2)) as u16;
    let [wells, curves] =
        Layout::vertical([Constraint::Length(well_rows), Constraint::Fill(1)]).areas(inner);

    let well_line = |entry: &Entry| {
        let mark = if entry.error.is_some() {
            Span::styled("! ", theme.style(Colour::Red))
        } else {
            Span::raw(if entry.marked { "* " } else { "  " })
        };
        Line::from(vec![mark, printable(&entry.name).into_owned().into()])
    };
    let lines = library.entries.iter().map(well_line).collect();
    draw_list(dashboard, frame, wells, Focus::Wells, lines, library.selected());

    let curve_line = |curve: &Curve| {
        let unit = printable(
            standard_unit(&curve.unit).filter(|unit| unit.is_empty()).unwrap_or(&curve.unit),
        )
        .into_owned();
        let room = usize::from(curves.width).saturating_sub(unit.chars().count() + 3);
        let name = format!(
            "{} {:<room$} ",
            if dashboard.logs.is_shown(&curve.name) { "•" } else { " " },
            shortened(&curve.name, room)
        );
        let empty = curve.numbers().is_some_and(|values| values.iter().all(|value| value.is_nan()));
        Line::from(vec![
            Span::styled(name, if empty { theme.faint() } else { Style::new() }),
            Span::styled(unit, theme.faint()),
        ])
    };
    let lines =
        library.current_well().iter().flat_map(|well| well.curves()).map(curve_line).collect();
    draw_list(dashboard, frame, curves, Focus::Curves, lines, dashboard.selected_curve);
}

fn draw_list(
    dashboard: &Dashboard,
    frame: &mut Frame<'_>,
    area: Rect,
    pane: Focus,
    lines: Vec<Line<'_>>,
    selected: usize,
) {
    let title =
        format!("{} ({})", if pane == Focus::Wells { "Wells" } else { "Curves" }, lines.len());
    let highlight = match (dashboard.focus == pane, pane) {
        (true, _) => Style::reset().reversed(),
        (false, Focus::Wells) => dashboard.theme.highlight(),
        (false, _) => Style::new(),
    };
    let above = selected
        .saturating_sub(usize::from(area.height / 2))
        .min((lines.len() + 1).saturating_sub(area.height.into()));
    let list = List::new(lines).block(Block::new().title(title.bold())).highlight_style(highlight);
    frame.render_stateful_widget(
        list,
        area,
        &mut ListState::default().with_offset(above).with_selected(Some(selected)),
    );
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

//! Where everything goes on the screen.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};
use sondeo_model::plot::Colour;
use sondeo_model::printable;

use crate::keys;
use crate::panes::{browser, draw_message};
use crate::state::{Dashboard, Focus, View};

/// On a narrower screen, the browser gives way while the view has the keys.
const WIDE_SCREEN: u16 = 120;
const MOST_NOTICE_ROWS: usize = 4;

pub(crate) fn draw(dashboard: &mut Dashboard, frame: &mut Frame<'_>) {
    let area = frame.area();
    let notice = notice(dashboard).map(|notice| printable(&notice).into_owned());
    let notice_rows = notice
        .as_ref()
        .map_or(0, |notice| (notice.chars().count() + 10).div_ceil(usize::from(area.width).max(1)));
    let heights = [
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(notice_rows.min(MOST_NOTICE_ROWS) as u16),
        Constraint::Length(1),
    ];
    let [top, middle, notice_area, bottom] = Layout::vertical(heights).areas(area);
    let browser_width = match area.width {
        WIDE_SCREEN.. => 26,
        _ if dashboard.focus == Focus::View => 0,
        narrow => (narrow / 2).min(19),
    };
    let [side, view] =
        Layout::horizontal([Constraint::Length(browser_width), Constraint::Fill(1)]).areas(middle);

    draw_title(dashboard, frame, top);
    browser::draw(dashboard, frame, side);
    draw_view(dashboard, frame, view);
    let style = dashboard.theme.style(Colour::Orange);
    frame.render_widget(
        Paragraph::new(notice.unwrap_or_default()).style(style).wrap(Wrap { trim: true }),
        notice_area,
    );
    frame.render_widget(footer(dashboard, bottom.width), bottom);
    if let Some(overlay) = &mut dashboard.overlay {
        overlay.draw(frame, middle.union(top), &dashboard.theme);
    }
}

/// News for the user or else, while they choose a well, what its reader had to assume.
fn notice(dashboard: &Dashboard) -> Option<String> {
    let entry = dashboard
        .library
        .current()
        .filter(|entry| dashboard.focus == Focus::Wells && !entry.warnings.is_empty());
    dashboard.notice.clone().or_else(|| entry.map(|entry| entry.warnings.join(". ")))
}

fn draw_title(dashboard: &Dashboard, frame: &mut Frame<'_>, area: Rect) {
    let subject = match (&dashboard.result, dashboard.library.current()) {
        (Some(result), _) if dashboard.view == View::Result => result.title(),
        (_, entry) => entry.map(|entry| entry.name.clone()).unwrap_or_default(),
    };
    frame.render_widget(
        Line::from(vec![" Sondeo ".bold().reversed(), format!(" {}", printable(&subject)).bold()]),
        area,
    );
    let right = match dashboard.jobs.running().last() {
        Some(job) => {
            let status = format!(
                " {} {:.0}% {}  ctrl-c cancels",
                job.request.operation,
                100.0 * job.fraction,
                job.stage
            );
            Line::styled(printable(&status).into_owned(), dashboard.theme.style(Colour::Orange))
        }
        None => {
            let tab = |(view, name): (View, &str)| {
                let style = if view == dashboard.view {
                    Style::new().bold().underlined()
                } else {
                    dashboard.theme.faint()
                };
                [Span::raw("  "), Span::styled(name.to_owned(), style)]
            };
            [(View::Logs, "tracks"), (View::Crossplot, "crossplot"), (View::Result, "result")]
                .into_iter()
                .flat_map(tab)
                .collect()
        }
    };
    frame.render_widget(right.right_aligned(), area);
}

fn draw_view(dashboard: &mut Dashboard, frame: &mut Frame<'_>, area: Rect) {
    let theme = &dashboard.theme;
    if let (View::Result, Some(result)) = (dashboard.view, &mut dashboard.result) {
        return result.draw(frame, area, theme);
    }
    let Some(entry) = dashboard.library.current() else {
        let message =
            "There are no wells here. Start Sondeo on a file or a folder, or try: sondeo demo";
        return draw_message(frame, area, message, Style::new());
    };
    match (&entry.error, &entry.well, dashboard.view) {
        (Some(error), ..) => draw_message(frame, area, error, theme.style(Colour::Red)),
        (_, None, _) => draw_message(frame, area, "Reading…", theme.faint()),
        (.., View::Crossplot) => dashboard.crossplot.draw(frame, area, theme),
        _ => dashboard.logs.draw(frame, area, theme),
    }
}

/// The keys that apply, as many as fit.
fn footer(dashboard: &Dashboard, columns: u16) -> Line<'static> {
    let hints: Vec<(String, &str)> = match &dashboard.overlay {
        Some(overlay) => {
            overlay.hints().iter().map(|&(key, hint)| (key.to_owned(), hint)).collect()
        }
        None => {
            let hinted =
                keys::in_scope(dashboard.scope()).filter(|binding| !binding.hint.is_empty());
            hinted
                .filter_map(|binding| Some((binding.shown_keys().next()?, binding.hint)))
                .collect()
        }
    };
    let mut line = Line::default();
    for (key, hint) in hints {
        let pair = Line::from(vec![
            key.bold(),
            Span::styled(format!(" {hint}  "), dashboard.theme.faint()),
        ]);
        if line.width() + pair.width() <= usize::from(columns) + 2 {
            line.extend(pair);
        }
    }
    line
}

//! Where everything goes on the screen.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Paragraph, Wrap};
use sondeo_model::plot::{Axis, Colour, Crossplot, Series};
use sondeo_model::{Curve, printable};
use sondeo_plots::{Marks, ScatterPlot};

use crate::panes::{browser, draw_message};
use crate::state::{Dashboard, Focus, View};

/// On a narrower screen, the browser gives way while the view has the keys.
const WIDE_SCREEN: u16 = 120;
const TRACE_SIZE: (u16, u16) = (48, 14);
const MOST_NOTICE_ROWS: usize = 4;

pub(crate) fn draw(dashboard: &mut Dashboard, frame: &mut Frame<'_>) {
    dashboard.ensure_stage();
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
        WIDE_SCREEN.. => 27,
        _ if dashboard.focus == Focus::View => 0,
        narrow => (narrow / 2).min(19),
    };
    let [side, view] =
        Layout::horizontal([Constraint::Length(browser_width), Constraint::Fill(1)]).areas(middle);

    draw_title(dashboard, frame, top);
    browser::draw(dashboard, frame, side);
    draw_view(dashboard, frame, view);
    draw_trace(dashboard, frame, view);
    let style = dashboard.theme.style(Colour::Orange);
    frame.render_widget(
        Paragraph::new(notice.unwrap_or_default()).style(style).wrap(Wrap { trim: true }),
        notice_area,
    );
    frame.render_widget(footer(dashboard, bottom.width), bottom);
    if let Some(overlay) = &mut dashboard.overlay {
        overlay.draw(frame, middle.union(top), &dashboard.theme);
    }
    dashboard.theme.finish(frame.buffer_mut());
}

/// News for the user; or else what they should know of the plot or, while they choose a well, of its file.
fn notice(dashboard: &Dashboard) -> Option<String> {
    let summary = dashboard
        .library
        .current()
        .and_then(|entry| entry.summary.as_ref())
        .filter(|_| dashboard.focus == Focus::Wells);
    let notes = dashboard
        .staging
        .notes
        .iter()
        .chain(summary.into_iter().flat_map(|summary| &summary.warnings));
    let notes = notes.map(String::as_str).collect::<Vec<_>>().join(". ");
    dashboard
        .notice
        .clone()
        .or_else(|| dashboard.mode_label())
        .or((!notes.is_empty()).then_some(notes))
}

fn draw_title(dashboard: &mut Dashboard, frame: &mut Frame<'_>, area: Rect) {
    let subject = match (&dashboard.result, &dashboard.staging.current) {
        (Some(result), _) if dashboard.view == View::Result => result.title(),
        (_, Some(Ok(stage))) => stage.title.clone(),
        _ => dashboard.library.current().map(|entry| entry.name.clone()).unwrap_or_default(),
    };
    let selected = Some(dashboard.selection.label())
        .filter(|label| !label.is_empty())
        .map(|label| format!("[{label}]"));
    let status: String = selected
        .into_iter()
        .chain(dashboard.cursor_label())
        .map(|part| format!("  {}", printable(&part)))
        .collect();
    let title = Line::from(vec![
        " Sondeo ".bold().reversed(),
        format!(" {}", printable(&subject)).bold(),
        Span::styled(status, dashboard.theme.faint()),
    ]);
    let room = usize::from(area.width).saturating_sub(title.width());
    frame.render_widget(title, area);
    dashboard.areas.tabs.clear();
    let Some(job) = dashboard.jobs.running().last() else {
        return draw_tabs(dashboard, frame, area, room);
    };
    let cancel = dashboard.keymap.key_of(crate::keys::Action::CancelJob);
    let status = format!(
        " {} {:.0}% {}  {cancel} cancels",
        job.request.operation,
        100.0 * job.fraction,
        job.stage
    );
    frame.render_widget(
        Line::styled(printable(&status).into_owned(), dashboard.theme.style(Colour::Orange))
            .right_aligned(),
        area,
    );
}

/// The views by number, with as many names as there is room for.
fn draw_tabs(dashboard: &mut Dashboard, frame: &mut Frame<'_>, area: Rect, room: usize) {
    let label =
        |all_named: bool, (view, name): (View, &str)| match all_named || view == dashboard.view {
            true => format!(" {} {name} ", (view as usize + 1) % 10),
            false => format!(" {}", (view as usize + 1) % 10),
        };
    let mut forms =
        [true, false].into_iter().map(|all_named| View::ALL.map(|tab| label(all_named, tab)));
    let Some(labels) = forms.find(|labels| labels.iter().map(String::len).sum::<usize>() <= room)
    else {
        return;
    };
    let mut right = area.right();
    for (label, (view, _)) in labels.into_iter().zip(View::ALL).rev() {
        right -= label.len() as u16;
        let tab = Rect { x: right, width: label.len() as u16, ..area };
        frame.render_widget(
            Span::styled(
                label,
                if view == dashboard.view { Style::new().bold() } else { dashboard.theme.faint() },
            ),
            tab,
        );
        dashboard.areas.tabs.push((tab, view));
    }
}

fn draw_view(dashboard: &mut Dashboard, frame: &mut Frame<'_>, area: Rect) {
    dashboard.areas.view = area;
    let (marks, theme) = (dashboard.marks(), &dashboard.theme);
    let result = dashboard.result.as_ref().filter(|_| dashboard.view == View::Result);
    let Some(area) = result.map_or(Some(area), |result| result.draw(frame, area, theme)) else {
        return;
    };
    match &mut dashboard.staging.current {
        Some(Ok(stage)) => {
            stage.spot = match (dashboard.view, &dashboard.seismic.viewer) {
                (View::Seismic, Some(viewer)) => viewer.cursor(),
                (View::Map, _) => dashboard.mapper.spot(stage.body),
                _ => Default::default(),
            };
            stage.draw(frame, area, dashboard.track_cursor, &marks, theme);
        }
        Some(Err(why)) => draw_message(frame, area, &why.on_one_line()),
        None => {}
    }
}

/// The figure that the newest job reports as it runs, such as a loss, in a corner of the view.
fn draw_trace(dashboard: &Dashboard, frame: &mut Frame<'_>, view: Rect) {
    let Some((name, values)) = dashboard
        .jobs
        .running()
        .last()
        .map(|job| &job.trace)
        .filter(|(_, values)| !values.is_empty())
    else {
        return;
    };
    let (width, height) = (TRACE_SIZE.0.min(view.width), TRACE_SIZE.1.min(view.height));
    let (area, border) = (
        Rect { x: view.right() - width, width, height, ..view },
        Block::bordered().title(format!(" {} ", printable(name))),
    );
    let [x, y] = [(1..=values.len()).map(|step| step as f64).collect(), values.clone()]
        .map(|values| Curve::numeric("", "", values));
    let plot = Crossplot::new(
        Axis::linear(""),
        Axis::linear(""),
        vec![Series::line("", x, y).coloured(Colour::Orange)],
    );
    frame.render_widget(Clear, area);
    ScatterPlot::new(&plot).draw(
        border.inner(area),
        frame.buffer_mut(),
        &Marks::default(),
        &dashboard.theme,
    );
    frame.render_widget(border, area);
}

/// The keys that apply, as many as fit.
fn footer(dashboard: &Dashboard, columns: u16) -> Line<'static> {
    let (keymap, scope) = (&dashboard.keymap, dashboard.scope());
    let hints: Vec<(String, &str)> = match (&dashboard.overlay, keymap.continuations(scope)) {
        (Some(overlay), _) => {
            overlay.hints().iter().map(|&(key, hint)| (key.to_owned(), hint)).collect()
        }
        (None, next) if !next.is_empty() => next,
        _ => keymap
            .in_scope(scope)
            .filter(|bound| !bound.hint.is_empty())
            .filter_map(|bound| Some((bound.shown_keys().next()?, bound.hint)))
            .collect(),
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

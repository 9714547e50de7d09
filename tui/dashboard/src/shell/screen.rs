//! Where everything goes on the screen.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Clear, Paragraph, Wrap};
use sondeo_model::plot::{Axis, Colour, Crossplot, Series};
use sondeo_model::{Curve, printable};
use sondeo_plots::{Marks, ScatterPlot, Theme};

use super::Dashboard;
use crate::browser::Focus;
use crate::jobs::Job;
use crate::keys::Action;

/// On a narrower screen, the browser gives way while the view has the keys.
const WIDE_SCREEN: u16 = 120;
const SERIES_SIZE: (u16, u16) = (48, 14);
const MOST_NOTICE_ROWS: usize = 4;

impl Dashboard {
    pub(crate) fn draw(&mut self, frame: &mut Frame<'_>) {
        self.refresh();
        let area = frame.area();
        let notice = printable(&self.notice()).into_owned();
        let notice_rows = match notice.chars().count() {
            0 => 0,
            letters => (letters + 10).div_ceil(usize::from(area.width).max(1)),
        };
        let heights = [
            Constraint::Length(1),
            Constraint::Fill(1),
            Constraint::Length(notice_rows.min(MOST_NOTICE_ROWS) as u16),
            Constraint::Length(1),
        ];
        let [top, middle, notice_area, bottom] = Layout::vertical(heights).areas(area);
        let browser_width = match area.width {
            WIDE_SCREEN.. => 27,
            _ if self.focus == Focus::View => 0,
            narrow => (narrow / 2).min(19),
        };
        let widths = [Constraint::Length(browser_width), Constraint::Fill(1)];
        let [side, view] = Layout::horizontal(widths).areas(middle);

        self.draw_title(frame, top);
        self.browser.draw(frame, side, self.focus, &self.cx);
        self.cx.screen.view_area = view;
        self.views[self.shown].draw(frame, view, &mut self.cx);
        let theme = &self.cx.theme;
        if let Some(job) = self.cx.jobs.running().last() {
            draw_series(job, frame, view, theme);
        }
        let notice = Paragraph::new(notice).style(theme.style(Colour::Orange));
        frame.render_widget(notice.wrap(Wrap { trim: true }), notice_area);
        frame.render_widget(self.footer(bottom.width), bottom);
        if let Some(overlay) = &mut self.overlay {
            overlay.draw(frame, middle.union(top), theme);
        }
        theme.finish(frame.buffer_mut());
    }

    /// News for the user; or else what they are in the middle of; or else what they should know of
    /// the plot or, while they choose a well, of its file. Outside changes and any unseen result follow.
    fn notice(&self) -> String {
        let cx = &self.cx;
        let well = cx.library.current().filter(|_| self.focus == Focus::Wells);
        let warnings = well.iter().flat_map(|entry| &entry.summary).flat_map(|read| &read.warnings);
        let status = || self.views.iter().find_map(|view| view.status());
        let mut parts: Vec<String> = match cx.screen.notice.clone().or_else(status) {
            Some(message) => vec![message],
            None => cx.screen.notes.iter().chain(warnings).cloned().collect(),
        };
        parts.extend(cx.screen.news.clone());
        parts.extend(cx.jobs.unseen.last().map(|ended| {
            format!(
                "{}: {} shows the result",
                ended.headline(),
                cx.keymap.key_of(Action::ShowResult)
            )
        }));
        parts.join(". ")
    }

    fn draw_title(&mut self, frame: &mut Frame<'_>, area: Rect) {
        let cx = &self.cx;
        let subject = self.view().title().or_else(|| Some(cx.library.current()?.name.clone()));
        let selected = Some(cx.selection.label()).filter(|label| !label.is_empty());
        let status = selected
            .map(|label| format!("[{label}]"))
            .into_iter()
            .chain(self.view().cursor_label(cx));
        let status: String = status.map(|part| format!("  {}", printable(&part))).collect();
        let title = Line::from(vec![
            " Sondeo ".bold().reversed(),
            format!(" {}", printable(&subject.unwrap_or_default())).bold(),
            Span::styled(status, cx.theme.faint()),
        ]);
        let room = usize::from(area.width).saturating_sub(title.width());
        frame.render_widget(title, area);
        self.tabs.clear();
        let Some(Job { request, fraction, stage, .. }) = cx.jobs.running().last() else {
            return self.draw_tabs(frame, area, room);
        };
        let (percent, cancel) = (100.0 * fraction, cx.keymap.key_of(Action::CancelJob));
        let status = format!(" {} {percent:.0}% {stage}  {cancel} cancels", request.operation);
        let status = Line::styled(printable(&status).into_owned(), cx.theme.style(Colour::Orange));
        frame.render_widget(status.right_aligned(), area);
    }

    /// The views by number, with as many names as fit in `room` columns.
    fn draw_tabs(&mut self, frame: &mut Frame<'_>, area: Rect, room: usize) {
        let labels = |all_named: bool| -> Vec<String> {
            let label = |index: usize| match all_named || index == self.shown {
                true => format!(" {} {} ", (index + 1) % 10, self.views[index].tab().name),
                false => format!(" {}", (index + 1) % 10),
            };
            (0..self.views.len()).map(label).collect()
        };
        let fits = |labels: &Vec<String>| labels.concat().len() <= room;
        let Some(labels) = [true, false].map(labels).into_iter().find(fits) else { return };
        let mut left = area.right() - labels.concat().len() as u16;
        for (index, label) in labels.into_iter().enumerate() {
            let tab = Rect { x: left, width: label.len() as u16, ..area };
            let style =
                if index == self.shown { Style::new().bold() } else { self.cx.theme.faint() };
            frame.render_widget(Span::styled(label, style), tab);
            self.tabs.push(tab);
            left = tab.right();
        }
    }

    /// The keys that apply, as many as fit.
    fn footer(&self, columns: u16) -> Line<'static> {
        let (keymap, scope) = (&self.cx.keymap, self.scope());
        let hints: Vec<(String, &str)> = match (&self.overlay, keymap.continuations(scope)) {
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
            let hint = Span::styled(format!(" {hint}  "), self.cx.theme.faint());
            let pair = Line::from(vec![key.bold(), hint]);
            if line.width() + pair.width() <= usize::from(columns) + 2 {
                line.extend(pair);
            }
        }
        line
    }
}

/// The figure that a job reports as it runs, such as a loss, in a corner of the view.
fn draw_series(job: &Job, frame: &mut Frame<'_>, view: Rect, theme: &Theme) {
    let (name, values) = &job.series;
    if values.is_empty() {
        return;
    }
    let (width, height) = (SERIES_SIZE.0.min(view.width), SERIES_SIZE.1.min(view.height));
    let area = Rect { x: view.right() - width, width, height, ..view };
    let border = Block::bordered().title(format!(" {} ", printable(name)));
    let [x, y] = [(1..=values.len()).map(|step| step as f64).collect(), values.clone()]
        .map(|values| Curve::numeric("", "", values));
    let series = vec![Series::line("", x, y).coloured(Colour::Orange)];
    let plot = ScatterPlot::new(&Crossplot::new(Axis::linear(""), Axis::linear(""), series));
    frame.render_widget(Clear, area);
    plot.draw(border.inner(area), frame.buffer_mut(), &Marks::default(), theme);
    frame.render_widget(border, area);
}

//! The report and plots of the last job.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};
use serde::Deserialize;
use sondeo_model::plot::{Colour, Plot};
use sondeo_model::{Aliases, Error, Result, printable};
use sondeo_plots::{Prepared, ReportText, ScatterPlot, Theme, aligned_rows};
use sondeo_sdk::Operation;

use super::depth_view::DepthView;
use super::draw_message;
use crate::child::{Finished, Run};
use crate::keys::Action;

/// The most rows that the figures may take from a plot.
const SUMMARY_ROWS: usize = 3;

pub(crate) struct ResultPane {
    name: String,
    operation: Operation,
    finished: Finished,
    /// The run in view, and its plots.
    run: usize,
    plots: Result<Vec<Plot>>,
    /// 0 for the report, then one for each plot.
    page: usize,
    content: Content,
}

enum Content {
    /// With the lines scrolled past.
    Report(u16),
    Logs(DepthView),
    Scatter(ScatterPlot),
    Problem(String),
}

impl ResultPane {
    /// One well's result opens at its first plot; anything more, or any failure, at the report.
    pub(crate) fn new(
        name: String,
        operation: Operation,
        finished: Finished,
        aliases: &Aliases,
    ) -> Self {
        let one_well = matches!(&finished.runs[..], [run] if !run.outcome.report.values().any(|value| value.is_array()));
        let page = usize::from(one_well && finished.errors.is_empty());
        let plots = finished.runs.first().map_or(Ok(Vec::new()), read_plots);
        let mut pane =
            Self { name, operation, finished, run: 0, plots, page: 0, content: Content::Report(0) };
        pane.turn_to(page.min(pane.last_page()), aliases);
        pane
    }

    fn last_page(&self) -> usize {
        self.plots.as_ref().map_or(1, Vec::len)
    }

    fn plot(&self) -> Option<&Plot> {
        self.plots.as_ref().ok()?.get(self.page.checked_sub(1)?)
    }

    fn turn_to(&mut self, page: usize, aliases: &Aliases) {
        self.page = page;
        self.content = match (self.plot().map(|plot| Prepared::new(plot, aliases)), &self.plots) {
            (Some(Ok(Prepared::Logs(plot, _))), _) => Content::Logs(DepthView::new(plot)),
            (Some(Ok(Prepared::Scatter(plot))), _) => Content::Scatter(plot),
            (Some(Err(error)), _) => Content::Problem(error.on_one_line()),
            (_, Err(error)) if page > 0 => Content::Problem(error.on_one_line()),
            _ => Content::Report(0),
        };
    }

    /// Pages run on from one run's last plot to the next run's report, and round again.
    pub(crate) fn act(&mut self, action: Action, aliases: &Aliases) {
        let (runs, last_page) = (self.finished.runs.len().max(1), self.last_page());
        match (action, &mut self.content) {
            (Action::NextPage, _) if self.page < last_page => self.turn_to(self.page + 1, aliases),
            (Action::PreviousPage, _) if self.page > 0 => self.turn_to(self.page - 1, aliases),
            (Action::NextPage | Action::PreviousPage, _) => {
                let forward = action == Action::NextPage;
                self.run = (self.run + if forward { 1 } else { runs - 1 }) % runs;
                self.plots = self.finished.runs.get(self.run).map_or(Ok(Vec::new()), read_plots);
                self.turn_to(if forward { 0 } else { self.last_page() }, aliases);
            }
            (_, Content::Logs(view)) => view.act(action),
            (Action::Down, Content::Report(scroll)) => *scroll = scroll.saturating_add(1),
            (Action::Up, Content::Report(scroll)) => *scroll = scroll.saturating_sub(1),
            (Action::PageDown, Content::Report(scroll)) => *scroll = scroll.saturating_add(10),
            (Action::PageUp, Content::Report(scroll)) => *scroll = scroll.saturating_sub(10),
            (Action::Top, Content::Report(scroll)) => *scroll = 0,
            (Action::Bottom, Content::Report(scroll)) => *scroll = u16::MAX,
            _ => {}
        }
    }

    pub(crate) fn title(&self) -> String {
        match self.finished.runs.len() {
            0 => format!("{} failed", self.name),
            1 => self.name.clone(),
            runs => format!("{}, {} of {runs}", self.name, self.run + 1),
        }
    }

    pub(crate) fn draw(&mut self, frame: &mut Frame<'_>, area: Rect, theme: &Theme) {
        let summary = if self.page == 0 { Vec::new() } else { self.summary(area.width, theme) };
        let heights =
            [Constraint::Length(1), Constraint::Length(summary.len() as u16), Constraint::Fill(1)];
        let [pages, figures, body] = Layout::vertical(heights).areas(area);
        frame.render_widget(self.pages(theme), pages);
        frame.render_widget(Paragraph::new(summary), figures);
        let report = if self.page == 0 { self.report(theme) } else { Vec::new() };
        match &mut self.content {
            Content::Logs(view) => view.draw(frame, body, theme),
            Content::Scatter(plot) => plot.draw(body, frame.buffer_mut(), theme),
            Content::Problem(problem) => {
                draw_message(frame, body, problem, theme.style(Colour::Red))
            }
            Content::Report(scroll) => {
                *scroll = (*scroll)
                    .min(u16::try_from(report.len().saturating_sub(1)).unwrap_or(u16::MAX));
                frame.render_widget(
                    Paragraph::new(report).wrap(Wrap { trim: false }).scroll((*scroll, 0)),
                    body,
                );
            }
        }
    }

    fn pages(&self, theme: &Theme) -> Line<'static> {
        let title = self.plot().map_or("Report", |plot| &plot.title);
        let number =
            Span::styled(format!("‹ {}/{} › ", self.page + 1, self.last_page() + 1), theme.faint());
        Line::from(vec![number, printable(title).into_owned().bold()])
    }

    fn text(&self, run: &Run) -> ReportText {
        ReportText::new(&run.outcome.report, |name| self.operation.unit_of_figure(name))
    }

    /// The declared figures, as many as fit, and whether there are warnings to read.
    fn summary(&self, columns: u16, theme: &Theme) -> Vec<Line<'static>> {
        let Some(run) = self.finished.runs.get(self.run) else { return Vec::new() };
        let mut lines = vec![Line::default()];
        let declared =
            |name: &String| self.operation.figures.iter().any(|figure| figure.name == *name);
        for (name, value) in self.text(run).figures.into_iter().filter(|(name, _)| declared(name)) {
            let figure = Line::from(vec![
                Span::styled(format!("{name} "), theme.faint()),
                format!("{value}  ").into(),
            ]);
            match lines.last_mut() {
                Some(line) if line.width() + figure.width() <= usize::from(columns) + 2 => {
                    line.extend(figure)
                }
                _ => lines.push(figure),
            }
        }
        lines.truncate(SUMMARY_ROWS);
        let warnings = run.outcome.warnings.len() + self.finished.errors.len();
        let note = format!(
            "{warnings} warning{}: see the report, on page 1",
            if warnings == 1 { "" } else { "s" }
        );
        lines.extend((warnings > 0).then(|| Line::styled(note, theme.style(Colour::Orange))));
        lines
    }

    fn report(&self, theme: &Theme) -> Vec<Line<'static>> {
        let styled = |texts: &[String], style: Style| {
            texts
                .iter()
                .map(|text| Line::styled(printable(text).into_owned(), style))
                .collect::<Vec<_>>()
        };
        let mut sections = vec![styled(&self.finished.errors, theme.style(Colour::Red))];
        if let Some(run @ Run { outcome, .. }) = self.finished.runs.get(self.run) {
            let text = self.text(run);
            let figures: Vec<_> =
                text.figures.into_iter().map(|(name, value)| vec![name, value]).collect();
            sections.push(styled(&aligned_rows(&figures), Style::new()));
            sections.extend(text.tables.iter().map(|table| styled(table, Style::new())));
            sections.push(styled(&outcome.warnings, theme.style(Colour::Orange)));
            let written = outcome.outputs.iter().map(|path| format!("wrote {path}"));
            sections.push(styled(
                &outcome.curves_by_well().into_iter().chain(written).collect::<Vec<_>>(),
                theme.faint(),
            ));
        }
        sections.retain(|section| !section.is_empty());
        sections.join(&Line::default())
    }
}

fn read_plots(run: &Run) -> Result<Vec<Plot>> {
    #[derive(Deserialize)]
    struct Stored {
        plots: Vec<Plot>,
    }
    let Some(path) = &run.plot_data else { return Ok(Vec::new()) };
    let stored =
        std::fs::read(path).and_then(|bytes| Ok(serde_json::from_slice::<Stored>(&bytes)?));
    stored
        .map(|stored| stored.plots)
        .map_err(|error| Error::new(format!("the plots cannot be read: {error}")).in_file(path))
}

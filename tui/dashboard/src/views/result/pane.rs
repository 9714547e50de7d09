//! The report and plots of a job.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Paragraph, Wrap};
use serde::Deserialize;
use sondeo_engine::{Outcome, Run};
use sondeo_model::plot::{Colour, Figure, Plot};
use sondeo_model::{Error, Result, printable};
use sondeo_plots::{ReportText, Theme, aligned_rows};
use sondeo_sdk::Operation;

use crate::context::Context;
use crate::jobs::Ended;
use crate::keys::Action;

/// Wider tables of a report are split, so that they do not wrap on a small screen.
const TABLE_COLUMNS: usize = 80;
/// The most rows that the figures may take from a plot.
const SUMMARY_ROWS: usize = 3;
const LINES_A_PAGE: usize = 10;

pub(super) struct ResultPane {
    ended: Ended,
    operation: Operation,
    /// The run in view, and its plots.
    run: usize,
    plots: Result<Vec<Plot>>,
    /// 0 for the report, then one for each plot.
    page: usize,
    /// The report's lines that are scrolled past.
    scrolled: usize,
}

impl ResultPane {
    /// A single run opens at its first plot if that has an error band or the report has no table.
    /// Anything more, or any failure, opens at the report.
    pub(super) fn new(ended: Ended, cx: &Context) -> Self {
        let (finished, operation) =
            (&ended.finished, cx.catalogue.get(&ended.name).cloned().unwrap_or_default());
        let plots = finished.runs.first().map_or(Ok(Vec::new()), read_plots);
        let first = plots.iter().flatten().next().filter(|_| finished.errors.is_empty());
        let page = usize::from(match (&finished.runs[..], first) {
            ([run], Some(plot)) => {
                has_band(plot) || !run.outcome.report.values().any(|value| value.is_array())
            }
            _ => false,
        });
        Self { ended, operation, run: 0, plots, page, scrolled: 0 }
    }

    /// Turned and scrolled like another, as far as it has the pages.
    pub(super) fn at_page_of(self, other: &Self) -> Self {
        Self { page: other.page.min(self.last_page()), scrolled: other.scrolled, ..self }
    }

    /// What the run gave, if there was just one.
    pub(super) fn only_outcome(&self) -> Option<&Outcome> {
        self.ended.finished.only_outcome()
    }

    fn last_page(&self) -> usize {
        self.plots.as_ref().map_or(1, Vec::len)
    }

    pub(super) fn is_at_report(&self) -> bool {
        self.page == 0
    }

    /// The page's plot; `None` at the report. Fails if the stored plots cannot be read.
    pub(super) fn plot(&self) -> Result<Option<&Plot>> {
        let Some(index) = self.page.checked_sub(1) else { return Ok(None) };
        Ok(self.plots.as_ref().map_err(Clone::clone)?.get(index))
    }

    /// Pages run on from one run's last plot to the next run's report, and round again.
    pub(super) fn turn(&mut self, forward: bool) {
        let runs = self.ended.finished.runs.len().max(1);
        self.scrolled = 0;
        match forward {
            true if self.page < self.last_page() => self.page += 1,
            false if self.page > 0 => self.page -= 1,
            _ => {
                self.run = (self.run + if forward { 1 } else { runs - 1 }) % runs;
                self.plots =
                    self.ended.finished.runs.get(self.run).map_or(Ok(Vec::new()), read_plots);
                self.page = if forward { 0 } else { self.last_page() };
            }
        }
    }

    pub(super) fn scroll(&mut self, action: Action) {
        self.scrolled =
            action.moved(self.scrolled, self.report(&Theme::plain()).len(), LINES_A_PAGE);
    }

    pub(super) fn title(&self) -> String {
        match self.ended.finished.runs.len() {
            0 => self.ended.headline(),
            1 => self.ended.name.clone(),
            runs => format!("{}, {} of {runs}", self.ended.name, self.run + 1),
        }
    }

    /// Draws the report, or the figures above a plot; then it returns the plot's area.
    pub(super) fn draw(&self, frame: &mut Frame<'_>, area: Rect, theme: &Theme) -> Option<Rect> {
        let summary =
            if self.is_at_report() { Vec::new() } else { self.summary(area.width, theme) };
        let heights =
            [Constraint::Length(1), Constraint::Length(summary.len() as u16), Constraint::Fill(1)];
        let [pages, figures, body] = Layout::vertical(heights).areas(area);
        frame.render_widget(self.pages(theme), pages);
        frame.render_widget(Paragraph::new(summary), figures);
        if self.is_at_report() {
            let lines: Vec<Line<'_>> = self.report(theme).into_iter().skip(self.scrolled).collect();
            frame.render_widget(Paragraph::new(lines).wrap(Wrap { trim: false }), body);
        }
        (!self.is_at_report()).then_some(body)
    }

    fn pages(&self, theme: &Theme) -> Line<'static> {
        let title = self.plot().ok().flatten().map_or("Report", |plot| &plot.title);
        let number =
            Span::styled(format!("‹ {}/{} › ", self.page + 1, self.last_page() + 1), theme.faint());
        Line::from(vec![number, printable(title).into_owned().bold()])
    }

    fn text(&self, run: &Run) -> ReportText {
        ReportText::new(
            &run.outcome.report,
            |name| self.operation.unit_of_figure(name),
            TABLE_COLUMNS,
        )
    }

    /// The declared figures, as many as fit, and whether there are warnings to read.
    fn summary(&self, columns: u16, theme: &Theme) -> Vec<Line<'static>> {
        let Some(run) = self.ended.finished.runs.get(self.run) else { return Vec::new() };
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
        let warnings = run.outcome.warnings.len()
            + self.ended.finished.warnings.len()
            + self.ended.finished.errors.len();
        let note = format!(
            "{warnings} warning{}: see the report, on page 1",
            if warnings == 1 { "" } else { "s" }
        );
        lines.extend((warnings > 0).then(|| Line::styled(note, theme.style(Colour::Orange))));
        lines
    }

    pub(super) fn report(&self, theme: &Theme) -> Vec<Line<'static>> {
        let styled = |texts: &[String], style: Style| {
            texts
                .iter()
                .map(|text| Line::styled(printable(text).into_owned(), style))
                .collect::<Vec<_>>()
        };
        let errors: Vec<String> =
            self.ended.finished.errors.iter().map(Error::on_one_line).collect();
        let mut sections = vec![
            styled(&errors, theme.style(Colour::Red)),
            styled(&self.ended.finished.warnings, theme.style(Colour::Orange)),
        ];
        if let Some(run @ Run { outcome, .. }) = self.ended.finished.runs.get(self.run) {
            let text = self.text(run);
            let figures: Vec<_> =
                text.figures.into_iter().map(|(name, value)| vec![name, value]).collect();
            sections.push(styled(&aligned_rows(&figures), Style::new()));
            sections.push(styled(&outcome.warnings, theme.style(Colour::Orange)));
            sections.extend(text.tables.iter().map(|table| styled(table, Style::new())));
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

fn has_band(plot: &Plot) -> bool {
    let Figure::Tracks(logs) = &plot.figure else { return false };
    logs.tracks.iter().flat_map(|track| &track.lines).any(|line| line.band.is_some())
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

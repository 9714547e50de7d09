//! How the progress and results of `sondeo run` are shown.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;
use serde_json::json;
use sondeo_engine::{Destination, Monitor, Outcome, Request, user_aliases};
use sondeo_model::plot::Plot;
use sondeo_model::{Aliases, Result, printable};
use sondeo_plots::{Prepared, ReportText, aligned_rows};
use sondeo_sdk::Operation;

use crate::console::{Console, json_line};
use crate::interrupt;

const PROGRESS_STEPS: u64 = 1000;

#[derive(clap::Args)]
#[command(next_help_heading = "Running")]
pub(super) struct Presentation {
    /// Print one JSON object for each run
    #[arg(long, global = true)]
    json: bool,
    #[command(flatten)]
    pub(super) threads: crate::commands::Threads,
    /// Print the operation's plots as text
    #[arg(long, global = true, conflicts_with = "json")]
    show_plots: bool,
    /// Write each run's plots, as JSON, to a file in this folder
    #[arg(long, global = true, value_name = "DIR")]
    plot_data: Option<PathBuf>,
    /// How to show progress on standard error
    #[arg(long, global = true, value_name = "HOW", default_value = "bar")]
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Progress {
    Bar,
    Json,
    None,
}

pub(super) struct Printer<'a> {
    presentation: &'a Presentation,
    operation: &'a Operation,
    request: &'a Request,
    console: &'a Console,
    aliases: Aliases,
    bar: ProgressBar,
    runs: AtomicUsize,
    failed: AtomicBool,
}

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    outcome: &'a Outcome,
    #[serde(skip_serializing_if = "Option::is_none")]
    plot_data: Option<String>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(
        presentation: &'a Presentation,
        operation: &'a Operation,
        request: &'a Request,
        console: &'a Console,
    ) -> Result<Self> {
        let bar = if presentation.progress == Progress::Bar {
            ProgressBar::new(PROGRESS_STEPS)
        } else {
            ProgressBar::hidden()
        };
        let style = ProgressStyle::with_template("{bar:30} {percent:>3}% {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = bar.with_style(style).with_finish(ProgressFinish::AndClear);
        let (runs, failed) = (AtomicUsize::new(0), AtomicBool::new(false));
        Ok(Self {
            presentation,
            operation,
            request,
            console,
            aliases: user_aliases()?,
            bar,
            runs,
            failed,
        })
    }

    pub(super) fn told_of_failure(&self) -> bool {
        self.failed.load(Ordering::Relaxed)
    }

    /// A closed pipe does not stop the batch: its files are still wanted.
    fn show(&self, mut outcome: Outcome) -> Result<()> {
        let plots = std::mem::take(&mut outcome.plots);
        outcome.warnings.iter().for_each(|warning| self.console.warn(warning));
        let plot_data = self.save_plots(&plots);
        let _ = match self.presentation.json {
            true => self.console.print_json(&Line {
                outcome: &outcome,
                plot_data: plot_data.clone().unwrap_or_default(),
            }),
            false => self.console.print_lines(self.lines(&outcome)),
        };
        let (theme, columns, rows) = self.console.canvas();
        for plot in plots.iter().filter(|_| self.presentation.show_plots) {
            let _ = self.console.print(
                &(Prepared::new(plot, &self.aliases)?.to_text(&plot.title, columns, rows, &theme)
                    + "\n"),
            );
        }
        plot_data.map(drop)
    }

    fn save_plots(&self, plots: &[Plot]) -> Result<Option<String>> {
        let Some(folder) = &self.presentation.plot_data else { return Ok(None) };
        let run = self.runs.fetch_add(1, Ordering::Relaxed) + 1;
        let destination = Destination::new(
            folder.join(format!("plots-{run}.json")),
            &self.request.mentioned_paths(),
        )?;
        destination.write(|out| {
            Ok(serde_json::to_writer(out, &json!({ "version": 1, "plots": plots }))?)
        })?;
        Ok(Some(destination.path().to_string_lossy().into_owned()))
    }

    fn lines(&self, outcome: &Outcome) -> Vec<String> {
        let report = ReportText::new(&outcome.report, |name| self.operation.unit_of_figure(name));
        let figures: Vec<_> =
            report.figures.into_iter().map(|(name, value)| vec![name, value]).collect();
        let tables =
            report.tables.into_iter().flat_map(|table| [String::new()].into_iter().chain(table));
        let inputs = match &outcome.inputs[..] {
            [input] => input.clone(),
            inputs => format!("{} files", inputs.len()),
        };
        let mut lines = vec![format!("{} on {inputs}", outcome.operation)];
        let body = outcome.curves_by_well().into_iter().chain(aligned_rows(&figures)).chain(tables);
        lines.extend(body.map(|line| format!("  {line}").trim_end().to_owned()));
        lines.extend(outcome.outputs.iter().map(|path| format!("wrote {path}")));
        if self.request.output.is_none() && !self.operation.outputs.is_empty() {
            lines.push("wrote nothing: -o OUT keeps the result".to_owned());
        }
        lines.push(String::new());
        lines
    }
}

impl Monitor for Printer<'_> {
    fn progress(&self, fraction: f64, stage: &str) -> bool {
        if self.presentation.progress == Progress::Json {
            self.console.tell(&json_line(&json!({ "progress": fraction, "stage": stage })));
        }
        self.bar.set_position((fraction * PROGRESS_STEPS as f64) as u64);
        self.bar.set_message(printable(stage).into_owned());
        !interrupt::happened()
    }

    fn finished(&self, result: Result<Outcome>) {
        self.bar.suspend(|| {
            if let Err(error) = result.and_then(|outcome| self.show(outcome)) {
                self.failed.store(true, Ordering::Relaxed);
                self.console.error(&error);
            }
        });
    }
}

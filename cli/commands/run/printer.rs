//! How the progress and results of `sondeo run` are shown.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde::Serialize;
use serde_json::json;
use sondeo_engine::{Destination, Monitor, Outcome, OutputFolder, Request, user_aliases};
use sondeo_model::plot::Plot;
use sondeo_model::{Aliases, Result, printable};
use sondeo_plots::{Prepared, ReportText, aligned_rows};
use sondeo_sdk::Operation;

use crate::console::Console;
use crate::interrupt;
use crate::pictures::{Format, Pictures};

/// Wider tables of a report are split.
const TABLE_COLUMNS: usize = 120;
const PROGRESS_STEPS: u64 = 1000;
/// Leaves room in a file's name for the plot's own.
const LONGEST_STEM: usize = 36;

#[derive(clap::Args)]
#[command(next_help_heading = "Running")]
pub(crate) struct Presentation {
    /// Print one JSON object for each run
    #[arg(long, global = true)]
    pub(super) json: bool,
    #[command(flatten)]
    pub(super) threads: crate::commands::Threads,
    #[command(flatten)]
    pub(super) cluster: crate::cluster::Cluster,
    /// Print the operation's plots as text
    #[arg(long, global = true, conflicts_with = "json")]
    show_plots: bool,
    /// Print them with ASCII alone
    #[arg(long, global = true, requires = "show_plots")]
    ascii: bool,
    /// Save the operation's plots as pictures in this folder
    #[arg(long, global = true, value_name = "DIR")]
    plots: Option<PathBuf>,
    /// The format of those pictures
    #[arg(long, global = true, value_name = "FORMAT", default_value = "png")]
    plot_format: Format,
    /// Write each run's plots, as JSON, to a file in this folder
    #[arg(long, global = true, value_name = "DIR")]
    plot_data: Option<PathBuf>,
    /// How to show progress on standard error
    #[arg(long, global = true, value_name = "HOW", default_value = "bar")]
    progress: Progress,
}

impl Presentation {
    /// As `sondeo run` shows a result with these flags, and its defaults for the rest.
    pub(crate) fn of_step(
        json: bool,
        progress: Progress,
        (plots, plot_format): (Option<PathBuf>, Format),
        plot_data: Option<PathBuf>,
    ) -> Self {
        let (threads, cluster) = Default::default();
        Self {
            json,
            threads,
            cluster,
            show_plots: false,
            ascii: false,
            plots,
            plot_format,
            plot_data,
            progress,
        }
    }
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Progress {
    Bar,
    Json,
    None,
}

pub(crate) struct Printer<'a> {
    presentation: &'a Presentation,
    operation: &'a Operation,
    request: &'a Request,
    console: &'a Console,
    aliases: Aliases,
    pictures: Option<Pictures>,
    bar: ProgressBar,
    runs: AtomicUsize,
    failed: AtomicBool,
    has_plots: AtomicBool,
    /// Warnings that have been printed, and that the first line of JSON is to list.
    passed_over: Mutex<Vec<String>>,
    /// Whether the file that is written goes to standard output, in place of the report.
    pub(super) pipes_result: bool,
    /// Its number in a flow, from 1.
    pub(crate) step_number: Option<usize>,
}

#[derive(Serialize)]
struct Step {
    number: usize,
    #[serde(flatten)]
    request: Request,
}

impl Step {
    /// JSON cannot hold a path that is not UTF-8, so such bytes are replaced, as in the rest of the line.
    fn new(number: usize, request: &Request) -> Self {
        let mut request = request.clone();
        for path in request.inputs.iter_mut().chain(&mut request.output) {
            *path = path.to_string_lossy().into_owned().into();
        }
        Self { number, request }
    }
}

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    outcome: &'a Outcome,
    #[serde(skip_serializing_if = "Option::is_none")]
    plot_data: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    plots: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    step: Option<Step>,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(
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
        let passed_over: Vec<String> = request
            .passed_over(operation)
            .iter()
            .map(|(file, warning)| format!("{}: {warning}", file.display()))
            .inspect(|warning| console.warn(warning))
            .collect();
        Ok(Self {
            presentation,
            operation,
            request,
            console,
            aliases: user_aliases()?,
            pictures: presentation.plots.clone().map(|folder| {
                Pictures::Folder(
                    OutputFolder::new(folder, request.mentioned_paths()),
                    presentation.plot_format,
                )
            }),
            bar,
            runs,
            failed,
            has_plots: AtomicBool::new(false),
            passed_over: Mutex::new(passed_over),
            pipes_result: false,
            step_number: None,
        })
    }

    pub(crate) fn told_of_failure(&self) -> bool {
        self.failed.load(Ordering::Relaxed)
    }

    /// To be called after the last run.
    pub(super) fn warn_of_unused_flags(&self) {
        let Presentation { show_plots, plots, plot_format, .. } = self.presentation;
        plot_format.warn_unless(plots.is_some(), self.console);
        if !self.has_plots.load(Ordering::Relaxed) && !self.told_of_failure() {
            let flags = [("plots", plots.is_some()), ("show-plots", *show_plots)];
            self.console.warn_of_no_effect(&flags, "the operation gave no plot");
        }
    }

    /// A closed pipe does not stop the batch: its files are still wanted.
    fn show(&self, mut outcome: Outcome) -> Result<()> {
        let plots = std::mem::take(&mut outcome.plots);
        self.has_plots.fetch_or(!plots.is_empty(), Ordering::Relaxed);
        outcome.warnings.iter().for_each(|warning| self.console.warn(warning));
        if let Ok(mut passed_over) = self.passed_over.lock() {
            outcome.warnings.append(&mut passed_over);
        }
        let plot_data = self.save_plots(&plots);
        let mut pictures = Vec::new();
        let pictured = self.save_pictures(&plots, &outcome, &mut pictures);
        if self.pipes_result {
            return crate::pipes::pour(&outcome.outputs, self.console).and(plot_data).and(pictured);
        }
        let _ = match self.presentation.json {
            true => self.console.print_json(&Line {
                outcome: &outcome,
                plot_data: plot_data.clone().unwrap_or_default(),
                plots: self.pictures.as_ref().map(|_| &pictures[..]),
                step: self.step_number.map(|number| Step::new(number, self.request)),
            }),
            false => self.console.print_lines(self.lines(&outcome, &pictures)),
        };
        for plot in plots.iter().filter(|_| self.presentation.show_plots) {
            let (theme, columns, rows) = self.console.canvas(self.presentation.ascii)?;
            let text =
                Prepared::new(plot, &self.aliases)?.to_text(&plot.title, columns, rows, &theme);
            let _ = self.console.print(&(text + "\n"));
        }
        plot_data.and(pictured)
    }

    /// A run on one file names its pictures after it, so that a batch's stay apart.
    fn save_pictures(
        &self,
        plots: &[Plot],
        outcome: &Outcome,
        saved: &mut Vec<String>,
    ) -> Result<()> {
        let Some(pictures) = &self.pictures else { return Ok(()) };
        let stem = match &outcome.inputs[..] {
            [input] => Path::new(input).file_stem().unwrap_or_default().to_string_lossy(),
            _ => "".into(),
        };
        let stem: String = stem.chars().take(LONGEST_STEM).collect();
        for plot in plots {
            let path = pictures.save(plot, &format!("{stem}_{}", plot.name), &self.aliases)?;
            saved.push(path.to_string_lossy().into_owned());
        }
        Ok(())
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

    fn lines(&self, outcome: &Outcome, pictures: &[String]) -> Vec<String> {
        let report = ReportText::new(
            &outcome.report,
            |name| self.operation.unit_of_figure(name),
            TABLE_COLUMNS,
        );
        let figures: Vec<_> =
            report.figures.into_iter().map(|(name, value)| vec![name, value]).collect();
        let tables =
            report.tables.into_iter().flat_map(|table| [String::new()].into_iter().chain(table));
        let inputs = match &outcome.inputs[..] {
            [] => String::new(),
            [input] => format!(" on {input}"),
            inputs => format!(" on {} files", inputs.len()),
        };
        if outcome.skipped {
            return vec![format!("{}{inputs}: skipped, as nothing has changed", outcome.operation)];
        }
        let mut lines = vec![format!("{}{inputs}", outcome.operation)];
        let body = outcome.curves_by_well().into_iter().chain(aligned_rows(&figures)).chain(tables);
        lines.extend(body.map(|line| format!("  {line}").trim_end().to_owned()));
        lines.extend(outcome.outputs.iter().chain(pictures).map(|path| format!("wrote {path}")));
        if self.request.output.is_none() && !self.operation.outputs.is_empty() {
            lines.push("the result is not kept: -o OUT writes it".to_owned());
        }
        lines.push(String::new());
        lines
    }
}

impl Monitor for Printer<'_> {
    fn progress(&self, fraction: f64, stage: &str) -> bool {
        if self.presentation.progress == Progress::Json {
            self.console.progress(fraction, stage);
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

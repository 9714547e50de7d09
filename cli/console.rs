//! Standard output, standard error and the exit status; or, in a job of the dashboard, reports to it.

use std::fmt::Write as _;
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering};

use serde::Serialize;
use sondeo_dashboard::{Config, Report, Reporter};
use sondeo_engine::Options;
use sondeo_model::{Error, ErrorKind, Result, printable};
use sondeo_plots::Theme;

const FAILED: u8 = 1;
const WRONG_USAGE: u8 = 2;
/// The size of a plot that goes to a pipe or a file.
const PLAIN_SIZE: (u16, u16) = (100, 40);

#[derive(Default)]
pub(crate) struct Console {
    status: AtomicU8,
    output_closed: AtomicBool,
    /// Standard output, once plugins have been kept off it.
    output: OnceLock<Option<File>>,
    /// It takes results, progress, warnings and errors in place of the standard streams.
    dashboard: Option<Reporter>,
}

impl Console {
    pub(crate) fn for_dashboard() -> Self {
        Self { dashboard: Reporter::open().ok(), ..Self::default() }
    }

    pub(crate) fn is_for_dashboard(&self) -> bool {
        self.dashboard.is_some()
    }

    /// Writes text that is printable already. It breaks once nobody is reading.
    pub(crate) fn print(&self, text: &str) -> ControlFlow<()> {
        self.print_bytes(text.as_bytes())
    }

    /// To be called before any operation runs.
    pub(crate) fn guard_against_plugins(&self) {
        self.output.get_or_init(crate::guards::divert_output);
        crate::guards::explain_crashes();
    }

    pub(crate) fn print_bytes(&self, bytes: &[u8]) -> ControlFlow<()> {
        if self.output_closed.load(Ordering::Relaxed) {
            return ControlFlow::Break(());
        }
        let written = match self.output.get().and_then(Option::as_ref) {
            Some(mut file) => file.write_all(bytes),
            None => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
        };
        let Err(error) = written else {
            return ControlFlow::Continue(());
        };
        self.output_closed.store(true, Ordering::Relaxed);
        if error.kind() != io::ErrorKind::BrokenPipe {
            self.error(&Error::new(format!("standard output cannot be written: {error}")));
        }
        ControlFlow::Break(())
    }

    /// Writes lines, with whatever could steer a terminal taken out.
    pub(crate) fn print_lines(
        &self,
        lines: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> ControlFlow<()> {
        self.print(
            &lines
                .into_iter()
                .map(|line| printable(line.as_ref()).into_owned() + "\n")
                .collect::<String>(),
        )
    }

    /// Writes one object on one line.
    pub(crate) fn print_json(&self, value: &impl Serialize) -> ControlFlow<()> {
        let Some(dashboard) = &self.dashboard else { return self.print(&json_line(value)) };
        dashboard.send(&Report::Output(json_line(value)));
        ControlFlow::Continue(())
    }

    /// Tells a program the fraction done, from 0 to 1, and the stage of the work.
    pub(crate) fn progress(&self, fraction: f64, stage: &str) {
        match &self.dashboard {
            Some(dashboard) => dashboard.send(&Report::Progress(fraction, stage.to_owned())),
            None => {
                self.tell(&json_line(&serde_json::json!({ "progress": fraction, "stage": stage })))
            }
        }
    }

    pub(crate) fn warn(&self, warning: &str) {
        match &self.dashboard {
            Some(dashboard) => dashboard.send(&Report::Warning(warning.to_owned())),
            None => self.tell(&format!("warning: {}\n", printable(warning))),
        }
    }

    pub(crate) fn warn_about(&self, file: &Path, warnings: &[String]) {
        warnings.iter().for_each(|warning| self.warn(&format!("{}: {warning}", file.display())));
    }

    /// Warns of those of these flags that were given, beside each name.
    pub(crate) fn warn_of_no_effect(&self, flags: &[(&str, bool)], reason: &str) {
        let given = flags.iter().filter(|(_, is_given)| *is_given);
        given.for_each(|(flag, _)| self.warn(&format!("--{flag} has no effect: {reason}")));
    }

    /// After a failure, a flag may have been meant for the file that failed.
    pub(crate) fn warn_of_unused_flags(&self, options: &Options) {
        if self.status.load(Ordering::Relaxed) == 0 && !self.output_closed.load(Ordering::Relaxed) {
            options.unused_flag_warnings().iter().for_each(|warning| self.warn(warning));
        }
    }

    /// Names the data files that are left out of folders.
    pub(crate) fn warn_of_passed_over(&self, files: Vec<(PathBuf, String)>) {
        files.into_iter().for_each(|(file, warning)| self.warn_about(&file, &[warning]));
    }

    /// Reports a failure, and remembers it for the exit status.
    pub(crate) fn error(&self, error: &Error) {
        self.fail_with(if error.is_usage() { WRONG_USAGE } else { FAILED });
        match &self.dashboard {
            Some(dashboard) => dashboard.send(&Report::Error(error.kind(), error.on_one_line())),
            None => self.tell(&format!("error: {error}\n")),
        }
    }

    /// Ends the program over arguments that clap refuses, or that ask for help.
    pub(crate) fn refuse(&self, error: &clap::Error) -> ! {
        if let Some(dashboard) = &self.dashboard {
            let argument = error.get(clap::error::ContextKind::InvalidArg);
            let cause = argument.map_or(error.kind().to_string(), |argument| {
                format!("{}: {argument}", error.kind())
            });
            dashboard.send(&Report::Error(ErrorKind::Usage, cause));
        }
        error.exit()
    }

    pub(crate) fn fail_with(&self, status: u8) {
        self.status.fetch_max(status, Ordering::Relaxed);
    }

    /// Writes printable text to standard error, which there is no one to complain to about.
    pub(crate) fn tell(&self, text: &str) {
        let _ = io::stderr().write_all(text.as_bytes());
    }

    /// The colours, columns and rows for a plot on standard output.
    pub(crate) fn canvas(&self, ascii: bool) -> Result<(Theme, u16, u16)> {
        let (theme, size) = (Config::read(ascii)?.theme()?, ratatui::crossterm::terminal::size);
        let is_terminal = self
            .output
            .get()
            .and_then(Option::as_ref)
            .map_or_else(|| io::stdout().is_terminal(), File::is_terminal);
        Ok(match is_terminal.then(size) {
            Some(Ok((columns, rows))) if columns > 0 && rows > 2 => (theme, columns, rows - 2),
            _ => (theme.without_colour(), PLAIN_SIZE.0, PLAIN_SIZE.1),
        })
    }

    pub(crate) fn exit_code(&self) -> ExitCode {
        self.status.load(Ordering::Relaxed).into()
    }
}

/// JSON leaves some control characters as they are, and a terminal would obey them.
fn json_line(value: &impl Serialize) -> String {
    let mut line = String::new();
    for c in serde_json::to_string(value).unwrap_or_default().chars() {
        if c < '\u{7f}' || printable(c.encode_utf8(&mut [0; 4])) != "?" {
            line.push(c);
        } else {
            let _ = write!(line, "\\u{:04x}", u32::from(c));
        }
    }
    line + "\n"
}

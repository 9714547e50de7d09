//! Sondeo's terminal dashboard.
//!
//! One state takes events (keys, files read, news from jobs) and draws itself. Anything slow is
//! on another thread, and no plugin code is loaded here: operations are listed and run by child
//! `sondeo` processes, so whatever works by keyboard works from a script, and a plugin that
//! crashes takes only its job down.

mod child;
mod events;
mod jobs;
mod keys;
mod library;
mod overlays;
mod panes;
mod project;
mod screen;
mod state;
mod terminal;

use std::path::PathBuf;
use std::sync::mpsc;

use sondeo_model::{Error, Result};
use sondeo_plots::Theme;

use crate::state::{Dashboard, Request};
use crate::terminal::Session;

/// What a dashboard starts with.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Launch {
    /// The `sondeo` program, which runs the jobs.
    pub program: PathBuf,
    /// The files and folders to open.
    pub paths: Vec<PathBuf>,
    /// The folder for results, made on first write.
    pub project: PathBuf,
    /// The flags that say how to read files, as typed.
    pub reading: Vec<(String, String)>,
}

impl Launch {
    /// A launch with everything else left to its default.
    pub fn new(
        program: PathBuf,
        paths: Vec<PathBuf>,
        project: PathBuf,
        reading: Vec<(String, String)>,
    ) -> Self {
        Self { program, paths, project, reading }
    }
}

/// Runs the dashboard until the user leaves, or a signal ends it; then it returns that signal.
pub fn run(launch: Launch) -> Result<Option<u8>> {
    let failed = |error| Error::new(format!("the terminal failed: {error}"));
    let (sender, events) = mpsc::channel();
    let mut dashboard = Dashboard::new(launch, Theme::detect(), sender.clone())?;
    events::watch_signals(sender.clone()).map_err(failed)?;
    let mut session = Session::enter().map_err(failed)?;
    events::watch_keys(sender);
    loop {
        session.draw(|frame| screen::draw(&mut dashboard, frame)).map_err(failed)?;
        let Ok(first) = events.recv() else { return Ok(None) };
        // Keys that piled up behind a slow link cost one frame, not one each.
        for event in std::iter::once(first).chain(events.try_iter()) {
            match dashboard.handle(event) {
                None => {}
                Some(Request::Suspend) => session.suspend().map_err(failed)?,
                Some(Request::Leave(signal)) => return Ok(signal),
            }
        }
    }
}

//! Sondeo's terminal dashboard.
//!
//! A small shell takes events (keys, files read, news from jobs) and passes them to its views, which
//! share one context. Anything slow is on another thread, and no plugin code is loaded here:
//! operations are listed and run by child `sondeo` processes, so whatever works by keyboard works
//! from a script, and a plugin that crashes takes only its job down.

mod browser;
mod context;
mod events;
mod jobs;
mod keys;
mod layout;
mod library;
mod overlays;
mod paths;
mod pixels;
mod selection;
mod settings;
mod shell;
mod terminal;
mod views;
mod watch;

use std::path::PathBuf;
use std::sync::mpsc;

use sondeo_model::{Error, Result};

use crate::events::Event;
#[doc(hidden)]
pub use crate::jobs::channel::{Report, Reporter};
use crate::pixels::Pixels;
pub use crate::settings::{Config, saved_tracks};
use crate::shell::{Dashboard, Request};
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
    /// The engine's flags, as typed: how to read files, and which tables go with them.
    pub flags: Vec<(String, String)>,
}

impl Launch {
    /// A launch with everything else left to its default.
    pub fn new(
        program: PathBuf,
        paths: Vec<PathBuf>,
        project: PathBuf,
        flags: Vec<(String, String)>,
    ) -> Self {
        Self { program, paths, project, flags }
    }
}

/// Runs the dashboard until the user leaves, or a signal ends it; then it returns that signal.
/// Fails on a wrong configuration or flag, an unreadable project, or a terminal that fails.
pub fn run(launch: Launch, config: &Config) -> Result<Option<u8>> {
    let failed = |error| Error::new(format!("the terminal failed: {error}"));
    let (sender, events) = mpsc::channel();
    let mut dashboard =
        Dashboard::new(launch, config, sondeo_engine::user_aliases()?, sender.clone())?;
    events::watch_signals(sender.clone()).map_err(failed)?;
    let mut session = Session::enter(config.uses_mouse()).map_err(failed)?;
    events::watch_hang_up(sender.clone());
    let keyboard = events::watch_keys(sender);
    let (mut graphics, mut picture) = (None, None::<Pixels>);
    loop {
        let drawn = session.draw(|frame| match &picture {
            Some(picture) => picture.draw(frame),
            None => dashboard.draw(frame),
        });
        drawn.map_err(failed)?;
        let Ok(first) = events.recv() else { return Ok(None) };
        // Keys that piled up behind a slow link cost one frame, not one each.
        for event in std::iter::once(first).chain(events.try_iter()) {
            if matches!(event, Event::Key(_)) && picture.take().is_some() {
                session.wipe().map_err(failed)?;
                continue;
            }
            match dashboard.handle(event) {
                None => {}
                Some(Request::Suspend) => session.suspend().map_err(failed)?,
                Some(Request::Leave(signal)) => return Ok(signal),
                Some(Request::Pixels) => {
                    let picker = graphics.get_or_insert_with(|| {
                        keyboard.paused(|| pixels::ask_terminal(config.graphics()))
                    });
                    let screen = session.wipe().map_err(failed)?;
                    picture = dashboard.with_plot(|plot| {
                        Pixels::of(plot, picker.as_ref().map_err(Clone::clone)?, screen)
                    });
                }
            }
        }
    }
}

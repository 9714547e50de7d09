//! Everything that can happen to the dashboard. It sleeps until one of these does.

use std::path::PathBuf;
use std::sync::mpsc::Sender;

use ratatui::crossterm::event::{self, KeyEvent, KeyEventKind, MouseEvent};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use signal_hook::iterator::Signals;

use sondeo_model::Result;

use crate::child::{Catalogue, Finished};
use crate::library::ReadWell;

pub(crate) enum Event {
    Key(KeyEvent),
    Mouse(MouseEvent),
    Resized,
    Signal(u8),
    /// Something that went wrong in the background.
    Problem(String),
    FileRead(PathBuf, Result<Vec<ReadWell>>),
    PluginsListed(Catalogue),
    /// A job's number, the fraction done, and its stage.
    JobProgress(usize, f64, Vec<String>),
    JobFinished(usize, Finished),
}

pub(crate) fn watch_keys(events: Sender<Event>) {
    std::thread::spawn(move || {
        while let Ok(input) = event::read() {
            let event = match input {
                event::Event::Key(key) if key.kind != KeyEventKind::Release => Event::Key(key),
                event::Event::Mouse(mouse) => Event::Mouse(mouse),
                event::Event::Resize(..) => Event::Resized,
                _ => continue,
            };
            let _ = events.send(event);
        }
        let _ = events.send(Event::Signal(SIGHUP as u8));
    });
}

pub(crate) fn watch_signals(events: Sender<Event>) -> std::io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    std::thread::spawn(move || {
        signals.forever().try_for_each(|signal| events.send(Event::Signal(signal as u8)).ok())
    });
    Ok(())
}

//! Everything that can happen to the dashboard. It sleeps until one of these does.

use std::io::{ErrorKind, IsTerminal};
use std::os::fd::AsRawFd;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender, channel};

use filedescriptor::{POLLHUP, poll, pollfd};
use ratatui::crossterm::event::{self, KeyEvent, KeyEventKind, MouseEvent};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGWINCH};
use signal_hook::iterator::Signals;

use sondeo_engine::Project;
use sondeo_model::Result;

use crate::context::Task;
use crate::jobs::{Catalogue, Finished};
use crate::library::ReadWell;
use crate::watch::Watch;

pub(crate) enum Event {
    Key(KeyEvent),
    Mouse(MouseEvent),
    Resized,
    Signal(u8),
    /// Something that went wrong in the background.
    Problem(String),
    FileRead(PathBuf, Result<Vec<ReadWell>>),
    /// These tops, surveys or heads have changed, and wells are read with the new ones from now on.
    TablesChanged(Vec<PathBuf>),
    /// Another dashboard has changed the project's history.
    ProjectChanged,
    PluginsListed(Catalogue),
    /// A job's number, the fraction done, and its stages since the last such event.
    JobProgress(usize, f64, Vec<String>),
    JobFinished(usize, Finished),
    /// What is left to do of some work that another thread has finished.
    Worked(Task),
}

/// The thread that reads keys.
pub(crate) struct Keyboard {
    /// It drops the first to say that it has stopped, and goes on when the second is hung up.
    pauses: Sender<(Sender<()>, Receiver<()>)>,
}

impl Keyboard {
    /// Leaves the terminal's input to `work` alone.
    pub(crate) fn paused<T>(&self, work: impl FnOnce() -> T) -> T {
        let ((stopped, has_stopped), (_go_on, may_go_on)) = (channel(), channel());
        // Only an event ends a read, and a resize is the one that can be made here.
        if self.pauses.send((stopped, may_go_on)).is_ok()
            && signal_hook::low_level::raise(SIGWINCH).is_ok()
        {
            let _ = has_stopped.recv();
        }
        work()
    }
}

pub(crate) fn watch_keys(events: Sender<Event>) -> Keyboard {
    let (pauses, asked) = channel::<(Sender<()>, Receiver<()>)>();
    std::thread::spawn(move || {
        while let Ok(input) = event::read() {
            if let Ok((stopped, may_go_on)) = asked.try_recv() {
                drop(stopped);
                let _ = may_go_on.recv();
            }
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
    Keyboard { pauses }
}

/// A terminal that goes away sends no signal to a program in another session, as under `setsid` or `su -c`.
/// Reading keys from it would then spin for good.
pub(crate) fn watch_hang_up(events: Sender<Event>) {
    let is_terminal = std::io::stdin().is_terminal();
    std::thread::spawn(move || {
        let mut input = [pollfd { fd: std::io::stdin().as_raw_fd(), events: 0, revents: 0 }];
        let is_interrupted = |error| match error {
            filedescriptor::Error::Poll(cause) => cause.kind() == ErrorKind::Interrupted,
            _ => false,
        };
        while poll(&mut input, None).is_err_and(is_interrupted) {}
        if input[0].revents & POLLHUP != 0 && is_terminal {
            let _ = events.send(Event::Signal(SIGHUP as u8));
        }
    });
}

/// Call it before the history is first read.
pub(crate) fn watch_project(project: Project, events: Sender<Event>) {
    let mut history = Watch::new(vec![project.history_file()]);
    std::thread::spawn(move || {
        loop {
            std::thread::sleep(history.interval());
            let has_news = !history.changed().is_empty() && project.has_news();
            if has_news && events.send(Event::ProjectChanged).is_err() {
                return;
            }
        }
    });
}

pub(crate) fn watch_signals(events: Sender<Event>) -> std::io::Result<()> {
    let mut signals = Signals::new([SIGHUP, SIGINT, SIGQUIT, SIGTERM])?;
    std::thread::spawn(move || {
        signals.forever().try_for_each(|signal| events.send(Event::Signal(signal as u8)).ok())
    });
    Ok(())
}

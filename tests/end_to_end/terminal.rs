//! `sondeo` in a pseudo-terminal, with its screen emulated.

use std::io::{Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::sandbox::{PROGRAM, Sandbox};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) const SMALL: (u16, u16) = (80, 24);
pub(crate) const LARGE: (u16, u16) = (200, 50);

pub(crate) struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    first_modes: String,
    received: Vec<u8>,
}

fn size(columns: u16, rows: u16) -> PtySize {
    PtySize { cols: columns, rows, ..PtySize::default() }
}

impl Terminal {
    pub(crate) fn open(sandbox: &Sandbox, arguments: &[&str], size: (u16, u16)) -> Self {
        Self::open_with(sandbox, arguments, size, &[])
    }

    pub(crate) fn open_with(
        sandbox: &Sandbox,
        arguments: &[&str],
        (columns, rows): (u16, u16),
        variables: &[(&str, &str)],
    ) -> Self {
        let pty = native_pty_system().openpty(size(columns, rows)).unwrap();
        let first_modes = format!("{:?}", pty.master.get_termios());
        let mut command = CommandBuilder::new(PROGRAM);
        command.args(arguments);
        command.cwd(sandbox.path(""));
        command.env("TERM", "xterm-256color");
        ["NO_COLOR", "COLORTERM", "COLORFGBG"]
            .iter()
            .for_each(|variable| command.env_remove(variable));
        sandbox.environment().iter().for_each(|(variable, folder)| command.env(variable, folder));
        variables.iter().for_each(|(variable, value)| command.env(variable, value));
        let child = pty.slave.spawn_command(command).unwrap();
        let ((sender, output), mut reader) =
            (mpsc::channel(), pty.master.try_clone_reader().unwrap());
        std::thread::spawn(move || {
            let mut bytes = [0; 1 << 16];
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                let _ = sender.send(bytes[..count].to_vec());
            }
        });
        let (keyboard, parser) =
            (pty.master.take_writer().unwrap(), vt100::Parser::new(rows, columns, 0));
        Self {
            child,
            master: pty.master,
            keyboard,
            output,
            parser,
            first_modes,
            received: Vec::new(),
        }
    }

    pub(crate) fn press(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub(crate) fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.master.resize(size(columns, rows)).unwrap();
        // The emulator itself needs some room.
        self.parser.screen_mut().set_size(rows.max(2), columns.max(2));
        self
    }

    pub(crate) fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    /// Waits until the screen shows all of these.
    #[track_caller]
    pub(crate) fn see(&mut self, texts: &[&str]) -> &mut Self {
        self.until(&format!("{texts:?}"), |screen| {
            texts.iter().all(|text| screen.contents().contains(text))
        })
    }

    #[track_caller]
    pub(crate) fn until(
        &mut self,
        what: &str,
        holds: impl Fn(&vt100::Screen) -> bool,
    ) -> &mut Self {
        self.wait_for(what, |terminal| !terminal.is_mid_frame() && holds(terminal.screen()))
    }

    /// Waits until the program has sent this, which the screen need not show.
    #[track_caller]
    pub(crate) fn receive(&mut self, text: &str) -> &mut Self {
        self.wait_for(&format!("{text:?}"), |terminal| {
            String::from_utf8_lossy(&terminal.received).contains(text)
        })
    }

    #[track_caller]
    fn wait_for(&mut self, what: &str, holds: impl Fn(&Self) -> bool) -> &mut Self {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self) {
            match self.output.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(bytes) => {
                    self.parser.process(&bytes);
                    self.received.extend(bytes);
                }
                Err(_) => panic!("never saw {what} in\n{}", self.screen().contents()),
            }
        }
        self
    }

    /// Waits until the screen no longer shows this.
    #[track_caller]
    pub(crate) fn lose(&mut self, text: &str) -> &mut Self {
        self.until(&format!("{text:?} go"), |screen| !screen.contents().contains(text))
    }

    /// Presses keys, and waits for a frame after them.
    pub(crate) fn redraw_by(&mut self, keys: &str) -> &mut Self {
        let bytes = self.press(keys).output.recv_timeout(PATIENCE).unwrap();
        self.parser.process(&bytes);
        self.received.extend(bytes);
        self.until("a whole frame", |_| true)
    }

    fn is_mid_frame(&self) -> bool {
        let mut marks = self.received.windows(8).filter(|bytes| bytes.starts_with(b"\x1b[?2026"));
        marks.next_back().is_some_and(|mark| mark.ends_with(b"h"))
    }

    pub(crate) fn signal(&mut self, name: &str) -> &mut Self {
        let kill = format!("kill -s {name} {}", self.child.process_id().unwrap());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        self
    }

    /// Waits for the end, checks that the terminal is as it was, and returns the exit status.
    #[track_caller]
    pub(crate) fn ended(&mut self) -> u32 {
        self.until("the shell's screen", |screen| {
            !screen.alternate_screen() && !screen.hide_cursor()
        });
        let status = self.child.wait().unwrap().exit_code();
        assert_eq!(format!("{:?}", self.master.get_termios()), self.first_modes);
        status
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            let _ = self.child.kill();
        }
    }
}

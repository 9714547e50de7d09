//! Taking the terminal over, and giving it back whatever happens.

use std::io::{self, BufWriter, Stdout};

use ratatui::backend::CrosstermBackend;
use ratatui::crossterm::style::Print;
use ratatui::crossterm::terminal::{
    BeginSynchronizedUpdate, EndSynchronizedUpdate, EnterAlternateScreen, LeaveAlternateScreen,
    disable_raw_mode, enable_raw_mode,
};
use ratatui::crossterm::{cursor, execute, queue};
use ratatui::{Frame, Terminal};

/// Large enough that a frame goes out in one piece.
const FRAME_BUFFER_BYTES: usize = 1 << 18;
/// Clicks and the wheel only: reports of every movement would keep a slow link busy.
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1000l";
const PANIC_STATUS: i32 = 101;

/// The terminal in raw mode, on its alternate screen, until this is dropped.
pub(crate) struct Session {
    mouse: bool,
    /// Its own `drop` prints where it cannot show the cursor, which panics after a hang-up.
    terminal: std::mem::ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
}

impl Session {
    pub(crate) fn enter(mouse: bool) -> io::Result<Self> {
        let report = std::panic::take_hook();
        // A panic on any thread ends the program: the screen is gone once the message is shown.
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
            std::process::exit(PANIC_STATUS);
        }));
        let terminal = Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(
            FRAME_BUFFER_BYTES,
            io::stdout(),
        )))?;
        let session = Self { mouse, terminal: std::mem::ManuallyDrop::new(terminal) };
        take_over(mouse)?;
        Ok(session)
    }

    /// The frame is marked as one update, so that a slow link shows no half of it.
    pub(crate) fn draw(&mut self, draw: impl FnOnce(&mut Frame<'_>)) -> io::Result<()> {
        queue!(self.terminal.backend_mut(), BeginSynchronizedUpdate)?;
        self.terminal.draw(draw)?;
        execute!(self.terminal.backend_mut(), EndSynchronizedUpdate)
    }

    /// Stops the program until the shell brings it back.
    pub(crate) fn suspend(&mut self) -> io::Result<()> {
        restore();
        signal_hook::low_level::raise(signal_hook::consts::SIGTSTP)?;
        take_over(self.mouse)?;
        self.wipe().map(drop)
    }

    /// Clears the screen, so that the next frame is drawn whole, and returns its size.
    pub(crate) fn wipe(&mut self) -> io::Result<ratatui::layout::Size> {
        let size = self.terminal.size()?;
        self.terminal.resize(size.into()).map(|()| size)
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        restore();
    }
}

fn take_over(mouse: bool) -> io::Result<()> {
    enable_raw_mode()?;
    execute!(io::stdout(), EnterAlternateScreen, Print(if mouse { MOUSE_ON } else { "" }))
}

fn restore() {
    let _ = disable_raw_mode();
    let _ = execute!(io::stdout(), Print(MOUSE_OFF), LeaveAlternateScreen, cursor::Show);
}

#[cfg(test)]
mod tests {
    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::*;

    /// The test runs itself in a pseudo-terminal, and that copy panics.
    #[test]
    fn a_panic_gives_the_terminal_back_before_it_speaks() {
        const INSIDE: &str = "SONDEO_TEST_INSIDE_TERMINAL";
        if std::env::var_os(INSIDE).is_some() {
            let _session = Session::enter(true).unwrap();
            let _ = std::thread::spawn(|| panic!("deliberate")).join();
        }
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let modes = pty.master.get_termios();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["--nocapture", "a_panic_gives_the_terminal_back"]);
        command.env(INSIDE, "1");
        let mut child = pty.slave.spawn_command(command).unwrap();
        drop(pty.slave);
        let shown = io::read_to_string(pty.master.try_clone_reader().unwrap()).unwrap();
        assert_eq!(child.wait().unwrap().exit_code(), PANIC_STATUS as u32);
        let offsets =
            ["\x1b[?1049h", "\x1b[?1049l", "deliberate"].map(|text| shown.find(text).unwrap());
        assert!(offsets.is_sorted(), "{shown:?}");
        assert_eq!(pty.master.get_termios(), modes);
    }
}

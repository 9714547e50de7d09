//! Guards against plugins, which share this process: for what they print, and for when they crash.
#![allow(
    unsafe_code,
    reason = "the standard library can neither redirect a descriptor nor handle these signals"
)]

use std::fs::File;
use std::io::Write;
use std::os::fd::AsFd;

const CRASHED: &str = "error: a plugin crashed, so its results were not written\n  try: this is a fault in the plugin: tell its author\n";

/// Sends whatever is printed from here on to standard error, and returns the true standard output.
pub(crate) fn divert_output() -> Option<File> {
    let output = std::io::stdout().as_fd().try_clone_to_owned().ok()?;
    // SAFETY: descriptor 1 stays open, and only comes to stand for another file.
    (unsafe { libc::dup2(libc::STDERR_FILENO, libc::STDOUT_FILENO) } >= 0).then(|| output.into())
}

/// From here on, a bad access to memory is explained before it ends the program.
pub(crate) fn explain_crashes() {
    for signal in [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE, libc::SIGABRT] {
        let Ok(errors) = std::io::stderr().as_fd().try_clone_to_owned().map(File::from) else {
            return;
        };
        let explain = move || {
            let _ = (&errors).write(CRASHED.as_bytes());
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        };
        // SAFETY: the handler neither allocates nor locks, and never returns to the faulty instruction.
        let _ = unsafe { signal_hook_registry::register_signal_unchecked(signal, explain) };
    }
}

//! Sends a growing file to the disk on a thread of its own, so that little is left to wait for at the end.

use std::fs::File;
use std::io;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::JoinHandle;

/// Each flush commits the file system's journal, so they are not made for less.
const STRETCH_BYTES: u64 = 8 << 20;

pub(super) struct Flusher {
    written_bytes: AtomicU64,
    wake: SyncSender<()>,
    thread: JoinHandle<io::Result<()>>,
}

impl Flusher {
    pub(super) fn start(file: &File) -> io::Result<Self> {
        let (file, (wake, woken)) = (file.try_clone()?, sync_channel(1));
        let flush = move || woken.iter().try_for_each(|()| file.sync_data());
        let thread = std::thread::Builder::new().spawn(flush)?;
        Ok(Self { written_bytes: AtomicU64::new(0), wake, thread })
    }

    pub(super) fn wrote(&self, bytes: u64) {
        let before = self.written_bytes.fetch_add(bytes, Ordering::Relaxed);
        if (before + bytes) / STRETCH_BYTES > before / STRETCH_BYTES {
            // If one is due already, it takes these bytes too.
            let _ = self.wake.try_send(());
        }
    }

    /// Starts the last flush. The thread's result has any failure, which the system tells only once.
    pub(super) fn finish(self) -> JoinHandle<io::Result<()>> {
        let _ = self.wake.try_send(());
        self.thread
    }
}

"""The release dashboard in a pseudo-terminal, frame by frame."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import termios
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from harness import program

FRAME_END = b"\x1b[?2026l"
PATIENCE_S = 60


class Terminal:
    def __init__(self, descriptor: int, process_id: int) -> None:
        self.descriptor, self.process_id = descriptor, process_id
        self.received = b""

    def frame(self, keys: str = "") -> bytes:
        """Presses keys, and returns what is sent up to the end of a frame."""
        os.write(self.descriptor, keys.encode())
        sent = b""
        while not sent.endswith(FRAME_END):
            if not select.select([self.descriptor], [], [], PATIENCE_S)[0]:
                raise TimeoutError("the dashboard drew no frame")
            sent += os.read(self.descriptor, 1 << 20)
        self.received += sent
        return sent

    def settle(self, keys: str = "") -> None:
        """Presses keys, and waits until the program has been at rest for a moment."""
        os.write(self.descriptor, keys.encode())
        before = None
        while before != (before := self.cpu_seconds()):
            time.sleep(0.3)
            while select.select([self.descriptor], [], [], 0)[0]:
                self.frame()

    def cpu_seconds(self) -> float:
        """Over all its threads, to the nanosecond."""
        threads = Path(f"/proc/{self.process_id}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


@contextmanager
def dashboard(folder: Path, columns: int, rows: int) -> Iterator[Terminal]:
    """On the files in a folder, in true colour, and with none of the user's settings."""
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))
    variables = {"TERM": "xterm-256color", "COLORTERM": "truecolor", "HOME": str(folder)}
    process = subprocess.Popen(
        [program()], cwd=folder, env=variables, stdin=theirs, stdout=theirs, start_new_session=True
    )
    os.close(theirs)
    try:
        yield Terminal(ours, process.pid)
    finally:
        process.kill()
        process.wait()
        os.close(ours)

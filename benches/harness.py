"""What the benchmarks share: the release program, the public data, and timing side by side."""

import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TypeVar

ROOT = Path(__file__).resolve().parent.parent
# Where, in a benchmark's folder, each side writes.
OURS, THEIRS = "ours", "theirs"
Answer = TypeVar("Answer")
Arguments = Sequence[str | Path]


@dataclass
class Result:
    work: str
    peer: str
    own_s: float
    peer_s: float
    own_mb: float
    peer_mb: float | None = None
    one_thread_s: float | None = None
    # The targets.
    least_ratio: float | None = None
    most_s: float | None = None
    most_mb: float | None = None


@cache
def program() -> Path:
    """The release build, brought up to date."""
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "sondeo"


def public_data() -> Path:
    if "SONDEO_DATA" not in os.environ:
        sys.exit("Set SONDEO_DATA to the folder of public data that docs/figures.md describes.")
    return Path(os.environ["SONDEO_DATA"]).resolve()


def troll_wells() -> list[Path]:
    return sorted((public_data() / "wells/troll").glob("*.las"))


def sondeo(*arguments: str | Path) -> str:
    """Runs the whole program, start-up included, and returns what it prints."""
    ran = subprocess.run([program(), *arguments], capture_output=True, text=True)
    if ran.returncode != 0:
        sys.exit(ran.stderr)
    return ran.stdout


def memory_mb(process: int | str, field: str = "VmHWM") -> float:
    """The most it has held, by default. A process that has ended holds nothing."""
    found = re.search(rf"{field}:\s*(\d+)", Path(f"/proc/{process}/status").read_text())
    return int(found[1]) / 1e3 if found else 0


def sondeo_watched(arguments: Arguments) -> tuple[str, float]:
    """What it prints, and its peak in MB. The kernel's count at exit would include Python's."""
    with tempfile.TemporaryFile("w+") as printed, tempfile.TemporaryFile("w+") as errors:
        start, peak_mb = time.perf_counter(), 0.0
        with subprocess.Popen([program(), *arguments], stdout=printed, stderr=errors) as process:
            while process.poll() is None:
                peak_mb = max(peak_mb, memory_mb(process.pid))
                time.sleep((time.perf_counter() - start) / 200)
        printed.seek(0)
        errors.seek(0)
        if process.returncode != 0:
            sys.exit(errors.read())
        return printed.read(), peak_mb


def timed(work: Callable[[], Answer], output: Path | None = None) -> tuple[Answer, float]:
    """Nobody pays for deleting an old output, or for what another left unwritten."""
    if output:
        shutil.rmtree(output, ignore_errors=True)
        output.mkdir()
        os.sync()
    start = time.perf_counter()
    return work(), time.perf_counter() - start


def median_seconds(work: Callable[[], object], rounds: int) -> float:
    return statistics.median(timed(work)[1] for _ in range(rounds))


@dataclass
class Track:
    """An empty folder to work in, and how many times the usual size the work is."""

    folder: Path
    scale: int

    def race(
        self,
        work: str,
        arguments: Arguments,
        peer: tuple[str, Callable[[], Answer]],
        check: Callable[[str, Answer], None],
        *,
        rounds: int,
        least_ratio: float | None = None,
        most_mb: float | None = None,
    ) -> Result:
        """Times both in turn, so that a busy spell of the machine falls on both alike.

        `check` gets what Sondeo printed and what the peer returned, and raises if they disagree.
        """
        ours, theirs = self.folder / OURS, self.folder / THEIRS
        rounds = rounds if self.scale == 1 else max(1, rounds // 3)
        (printed, own_mb), watched_s = timed(lambda: sondeo_watched(arguments), ours)
        own_s, one_thread_s, peer_s, peer_mb = [], [], [], 0.0
        for _ in range(rounds):
            if self.scale == 1:
                one_thread_s.append(timed(lambda: sondeo(*arguments, "--threads=1"), ours)[1])
            # Watching adds half a per cent, which is not worth a second long run.
            own_s.append(
                watched_s if watched_s > 10 else timed(lambda: sondeo(*arguments), ours)[1]
            )
            Path("/proc/self/clear_refs").write_text("5")
            before_mb = memory_mb("self", "VmRSS")
            answer, taken_s = timed(peer[1], theirs)
            peer_s.append(taken_s)
            peer_mb = max(peer_mb, memory_mb("self") - before_mb)
        check(printed, answer)
        return Result(
            work,
            peer[0],
            statistics.median(own_s),
            statistics.median(peer_s),
            own_mb,
            peer_mb,
            statistics.median(one_thread_s) if one_thread_s else None,
            least_ratio=least_ratio,
            most_mb=most_mb,
        )

"""What the benchmarks share: the release program, the public data, and timing side by side."""

import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@cache
def program() -> Path:
    """The release build, brought up to date."""
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "sondeo"


def public_data() -> Path:
    if "SONDEO_DATA" not in os.environ:
        sys.exit("Set SONDEO_DATA to the folder of public data.")
    return Path(os.environ["SONDEO_DATA"])


def sondeo(*arguments: str | Path) -> str:
    """Runs the whole program, start-up included, and returns what it prints."""
    return subprocess.run(
        [program(), *arguments], capture_output=True, text=True, check=True
    ).stdout


def median_seconds(*contenders: Callable[[], object], rounds: int = 7) -> list[float]:
    """Times the contenders in turn, so that a busy spell of the machine falls on all alike."""
    times: list[list[float]] = [[] for _ in contenders]
    for _ in range(rounds):
        for contender, taken in zip(contenders, times, strict=True):
            start = time.perf_counter()
            contender()
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken) for taken in times]


def peak_private_mb(*arguments: str | Path) -> float:
    """The most memory that one run held. Sondeo maps no data file, so all of it is private."""
    peak_kb = 0
    with subprocess.Popen([program(), *arguments], stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            status = Path(f"/proc/{process.pid}/status").read_text()
            peak_kb = max([peak_kb, *map(int, re.findall(r"VmHWM:\s*(\d+)", status))])
            time.sleep(0.002)
    if process.returncode != 0:
        sys.exit("The run failed.")
    return peak_kb / 1e3

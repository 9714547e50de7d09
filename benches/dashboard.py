"""The dashboard's start, redraws, traffic and idling, beside lasio and matplotlib."""

import shutil
import tempfile
import time
from collections.abc import Callable
from itertools import cycle
from pathlib import Path

import lasio
import numpy as np
from harness import median_seconds, program, public_data
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from terminal import Terminal, dashboard

WELLS = 500
SAMPLES = 1_000_000
CURVES = {"GR": "gAPI", "RDEP": "ohm.m", "NPHI": "v/v", "RHOB": "g/cm3", "DTC": "us/ft"}
IDLE_S = 3


def report(work: str, ours: Callable[[], object], peer: str, theirs: Callable[[], object]) -> None:
    own_s, peer_s = median_seconds(ours, theirs)
    print(f"{work}: {own_s * 1e3:.1f} ms; {peer} {peer_s * 1e3:.0f} ms, ratio {peer_s / own_s:.0f}")


def start(folder: Path, sources: list[Path]) -> None:
    files = [folder / f"{number}.las" for number in range(WELLS)]
    for file, source in zip(files, cycle(sources)):
        shutil.copyfile(source, file)

    def until(text: bytes) -> None:
        with dashboard(folder, 120, 40) as terminal:
            while text not in terminal.received:
                terminal.frame()

    def headers() -> None:
        for file in files:
            lasio.read(file.read_text().split("~A")[0], ignore_data=True)

    report(f"first frame, {WELLS} wells", lambda: until(b"Wells"), "lasio's headers", headers)
    report("first tracks", lambda: until(b"gAPI"), "lasio's one well", lambda: lasio.read(files[0]))


def redraws(folder: Path, source: Path) -> None:
    """A real well's complete rows, over and over."""
    las = lasio.read(source)
    rows = np.column_stack([las[name] for name in CURVES])
    logs = np.resize(rows[np.isfinite(rows).all(1)], (SAMPLES, len(CURVES)))
    depth = np.arange(SAMPLES) * 0.01
    header = ",".join(["DEPTH (m)", *(f"{name} ({unit})" for name, unit in CURVES.items())])
    table = np.column_stack([depth, logs])
    np.savetxt(folder / "long.csv", table, "%.4f", ",", header=header, comments="")
    tracks, crossplot = Figure(), Figure()
    for place, values in enumerate(logs.T, start=1):
        tracks.add_subplot(1, len(CURVES), place).plot(values, depth)
    crossplot.add_subplot().plot(logs[:, 2], logs[:, 3], ",")
    for size in [(120, 40), (250, 70)]:
        with dashboard(folder, *size) as terminal:
            for view, keys, figure in [("tracks", "t", tracks), ("crossplot", "x", crossplot)]:
                terminal.settle(keys)
                work = f"redraw of {view}, {SAMPLES} samples, {size[0]}x{size[1]}"
                report(
                    work, lambda: terminal.frame("j"), "matplotlib", FigureCanvasAgg(figure).draw
                )


def traffic(terminal: Terminal) -> None:
    """The cursor is on the last row, so that each key scrolls."""
    terminal.settle()
    terminal.settle("t++++" + "j" * 40)
    sizes_kb = [len(terminal.frame("j")) / 1e3 for _ in range(100)]
    least, median, most = np.percentile(sizes_kb, [0, 50, 100])
    print(f"one-line scroll, 120x40: {median:.1f} KB, from {least:.1f} to {most:.1f}")
    terminal.settle()
    before = terminal.cpu_seconds()
    time.sleep(IDLE_S)
    idle_ms = (terminal.cpu_seconds() - before) * 1e3
    print(f"CPU while idle for {IDLE_S} s: {idle_ms:.3f} ms, after {before * 1e3:.0f} ms of work")


def main() -> None:
    program()
    troll = public_data().resolve() / "wells/troll"
    wells = sorted(troll.glob("*.las"))
    with dashboard(troll, 120, 40) as terminal:
        traffic(terminal)
    with tempfile.TemporaryDirectory() as folder:
        redraws(Path(folder), wells[0])
    with tempfile.TemporaryDirectory() as folder:
        start(Path(folder), wells)


if __name__ == "__main__":
    main()

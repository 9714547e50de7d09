"""How long the dashboard makes its user wait, beside lasio, matplotlib and segyio.

The peers draw pixels or read whole headers, so the work is alike and not the same.
"""

import time
from collections.abc import Iterator
from functools import partial
from itertools import cycle
from pathlib import Path

import lasio
import numpy as np
import segyio
from harness import Result, Track, median_seconds, memory_mb, troll_wells
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from terminal import Terminal, dashboard
from volumes import IEEE, write_volume

CURVES = {"GR": "gAPI", "RDEP": "ohm.m", "NPHI": "v/v", "RHOB": "g/cm3", "DTC": "us/ft"}
IDLE_S = 3
MOST_SCROLL_KB = 20


def start(folder: Path, scale: int) -> Iterator[Result]:
    files, peaks_mb = [folder / f"{number}.las" for number in range(500 * scale)], []
    for file, source in zip(files, cycle(troll_wells())):
        file.symlink_to(source)

    def first_frame() -> None:
        with dashboard(folder, 120, 40) as terminal:
            while b"Wells" not in terminal.received:
                terminal.frame()
            peaks_mb.append(memory_mb(terminal.process_id))

    def headers() -> None:
        for file in files:
            with file.open() as text:
                lasio.read(text.read(1 << 14).split("~A")[0], ignore_data=True)

    own_s, peer_s = median_seconds(first_frame, 7), median_seconds(headers, 1)
    work = f"First frame, {len(files):,} wells"
    yield Result(work, "lasio on their headers", own_s, peer_s, max(peaks_mb), most_s=0.1)


def redraws(folder: Path, scale: int) -> Iterator[Result]:
    """A real well's complete rows, over and over."""
    las, samples = lasio.read(troll_wells()[0]), 1_000_000 * scale
    rows = np.column_stack([las[name] for name in CURVES])
    rows = rows[np.isfinite(rows).all(1)]
    texts = cycle([",".join(f"{value:.4f}" for value in row) for row in rows])
    with (folder / "long.csv").open("w") as file:
        print(
            "DEPTH (m)", *(f"{name} ({unit})" for name, unit in CURVES.items()), sep=",", file=file
        )
        file.writelines(f"{row / 100},{next(texts)}\n" for row in range(samples))
    logs, tracks, crossplot = np.resize(rows, (samples, len(CURVES))), Figure(), Figure()
    for place, values in enumerate(logs.T, start=1):
        tracks.add_subplot(1, len(CURVES), place).plot(values, np.arange(samples) / 100)
    crossplot.add_subplot().plot(logs[:, 2], logs[:, 3], ",")
    with dashboard(folder, 250, 70) as terminal:
        for view, keys, figure in [("five tracks", "t", tracks), ("a crossplot", "x", crossplot)]:
            terminal.settle()
            terminal.settle(keys)
            own_s = median_seconds(partial(terminal.frame, "j"), 15)
            peer_s = median_seconds(FigureCanvasAgg(figure).draw, 3)
            work = f"Redraw at 250×70, {view} of {samples:,} rows"
            own_mb = memory_mb(terminal.process_id)
            yield Result(work, "matplotlib", own_s, peer_s, own_mb, most_s=0.008)


def stepping(folder: Path, scale: int) -> Iterator[Result]:
    """From the key to the end of the frame that has the next inline."""
    source, side = folder / "in.sgy", round(200 * scale**0.5)
    write_volume(source, (side, side, 500), IEEE)
    with segyio.open(source) as file:
        inlines = iter(file.ilines)
        peer_s = median_seconds(lambda: file.iline[next(inlines)], 31)
    with dashboard(folder, 200, 50) as terminal:
        while b"amplitude" not in terminal.received:
            terminal.frame()
        terminal.settle()

        def step() -> None:
            sent = terminal.frame("n")
            while b"reading" in sent.rsplit(b"\x1b[?2026h", 1)[-1]:
                sent = terminal.frame()

        own_s, own_mb = median_seconds(step, 31), memory_mb(terminal.process_id)
    work = f"Next inline at 200×50, {side}×{side}×500 samples"
    yield Result(work, "segyio, only reading it", own_s, peer_s, own_mb, most_s=0.03)


def check_traffic_and_idling(terminal: Terminal) -> None:
    """Neither depends on the machine, so a miss is a failure."""
    terminal.settle()
    # With the cursor on the last row, each key scrolls.
    terminal.settle("t++++" + "j" * 40)
    most_kb = max(len(terminal.frame("j")) / 1e3 for _ in range(100))
    assert most_kb < MOST_SCROLL_KB, f"a scroll by one line sent {most_kb} KB"
    terminal.settle()
    before = terminal.cpu_seconds()
    time.sleep(IDLE_S)
    assert terminal.cpu_seconds() - before < 1e-3, "the idle dashboard used the processor"


def results(track: Track) -> Iterator[Result]:
    with dashboard(troll_wells()[0].parent, 120, 40) as terminal:
        check_traffic_and_idling(terminal)
    for benchmark in (start, redraws, stepping):
        folder = track.folder / benchmark.__name__
        folder.mkdir()
        yield from benchmark(folder, track.scale)

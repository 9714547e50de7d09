"""A statistics pass over SEG-Y, beside segyio with NumPy."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import segyio
from harness import Result, Track
from volumes import IBM, IEEE, write_volume

SAMPLES = 1000
CROSSLINES = 300
# Blocks that stay in cache are segyio's quickest form, and the only one that scales.
PEER_BLOCK_TRACES = 256


def peer_statistics(path: Path) -> list[float]:
    with segyio.open(path, ignore_geometry=True) as file:
        file.mmap()
        low, high, squares = np.inf, -np.inf, 0.0
        for first in range(0, file.tracecount, PEER_BLOCK_TRACES):
            block = file.trace.raw[first : first + PEER_BLOCK_TRACES].ravel()
            low, high = min(low, block.min()), max(high, block.max())
            squares += float(block @ block)
        counts = [len(np.unique(file.attributes(byte)[:])) for byte in (189, 193, 37)]
        return [low, high, np.sqrt(squares / (file.tracecount * SAMPLES)), *counts]


def check(printed: str, theirs: list[float]) -> None:
    info = json.loads(printed)
    ours = [info[key] for key in ("min", "max", "rms", "inlines", "crosslines", "offsets")]
    np.testing.assert_allclose(ours, theirs, rtol=1e-4)


def results(track: Track) -> Iterator[Result]:
    path = track.folder / "volume.sgy"
    for label, sample_format in [("IBM", IBM), ("IEEE", IEEE)]:
        write_volume(path, (320 * track.scale, CROSSLINES, SAMPLES), sample_format)
        yield track.race(
            f"`info`, {path.stat().st_size / 1e9:.1f} GB of {label} SEG-Y",
            ["info", "--json", path],
            ("segyio", lambda: peer_statistics(path)),
            check,
            rounds=9,
            least_ratio=2,
            most_mb=200,
        )

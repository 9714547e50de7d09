"""SEG-Y volumes of any size."""

import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import segyio
from numpy.typing import NDArray

IBM, IEEE = 1, 5
# Inlines, crosslines and samples of the usual size.
SHAPE = (200, 200, 500)
Traces = NDArray[np.float32]


def read(path: Path, traces: slice = slice(None)) -> Traces:
    with segyio.open(path, ignore_geometry=True) as file:
        file.mmap()
        return np.asarray(file.trace.raw[traces])


def write_like(source: Path, out: Path, blocks: Iterable[Traces]) -> None:
    """A copy of the source with other traces, which is segyio's quickest way to keep headers."""
    shutil.copyfile(source, out)
    with segyio.open(out, "r+", ignore_geometry=True) as file:
        file.mmap()
        first = 0
        for block in blocks:
            file.trace[first : first + len(block)] = np.ascontiguousarray(block, np.float32)
            first += len(block)


def read_in_blocks(path: Path, traces: int) -> Iterator[Traces]:
    with segyio.open(path, ignore_geometry=True) as file:
        file.mmap()
        for first in range(0, file.tracecount, traces):
            yield file.trace.raw[first : first + traces]


def write_volume(path: Path, shape: tuple[int, int, int], sample_format: int) -> None:
    """Of white noise."""
    line = np.random.default_rng(1).standard_normal(shape[1:], dtype=np.float32)
    repeat_inline(path, line, shape[0], sample_format)


def repeat_inline(path: Path, line: Traces, inlines: int, sample_format: int = IEEE) -> None:
    """segyio writes one inline at 4 ms, which is then repeated under other numbers."""
    crosslines = len(line)
    segyio.tools.from_array(path, line[None], format=sample_format)
    written = path.read_bytes()
    traces = np.frombuffer(written, ">i4", offset=3600).reshape(crosslines, -1).copy()
    with path.open("wb") as file:
        file.write(written[:3600])
        for inline in range(1, inlines + 1):
            traces[:, 188 // 4] = inline
            file.write(traces.tobytes())

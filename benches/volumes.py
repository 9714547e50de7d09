"""SEG-Y volumes of any size."""

from pathlib import Path

import numpy as np
import segyio
from numpy.typing import NDArray

IBM, IEEE = 1, 5


def write_volume(path: Path, shape: tuple[int, int, int], sample_format: int) -> None:
    """Of white noise."""
    line = np.random.default_rng(1).standard_normal(shape[1:], dtype=np.float32)
    repeat_inline(path, line, shape[0], sample_format)


def repeat_inline(
    path: Path, line: NDArray[np.float32], inlines: int, sample_format: int = IEEE
) -> None:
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

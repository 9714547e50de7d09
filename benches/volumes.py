"""SEG-Y volumes of noise, of any size."""

from pathlib import Path

import numpy as np
import segyio

IBM, IEEE = 1, 5


def write_volume(path: Path, shape: tuple[int, int, int], sample_format: int) -> None:
    """segyio writes one inline at 4 ms, which is then repeated under other numbers."""
    inlines, crosslines, samples = shape
    line = np.random.default_rng(1).standard_normal((1, crosslines, samples), dtype=np.float32)
    segyio.tools.from_array(path, line, format=sample_format)
    written = path.read_bytes()
    traces = np.frombuffer(written, ">i4", offset=3600).reshape(crosslines, -1).copy()
    with path.open("wb") as file:
        file.write(written[:3600])
        for inline in range(1, inlines + 1):
            traces[:, 188 // 4] = inline
            file.write(traces.tobytes())

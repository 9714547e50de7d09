"""A statistics pass over SEG-Y beside segyio with NumPy, and our memory on a 2 GB volume."""

import json
import tempfile
from pathlib import Path

import numpy as np
import segyio
from harness import median_seconds, peak_private_mb, sondeo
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


def compare(path: Path, label: str) -> None:
    info = json.loads(sondeo("info", "--json", path))
    ours = [info[key] for key in ("min", "max", "rms", "inlines", "crosslines", "offsets")]
    np.testing.assert_allclose(ours, peer_statistics(path), rtol=1e-4)
    peer, all_cores, one_thread = median_seconds(
        lambda: peer_statistics(path),
        lambda: sondeo("info", "--json", path),
        lambda: sondeo("info", "--json", "--threads=1", path),
    )
    print(
        f"{label}, {path.stat().st_size / 1e6:.0f} MB: segyio {peer * 1e3:.0f} ms;"
        f" sondeo {all_cores * 1e3:.0f} ms, {peer / all_cores:.1f} times as fast;"
        f" on one thread {one_thread * 1e3:.0f} ms, {peer / one_thread:.1f}"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "volume.sgy"
        for label, sample_format in [("IBM", IBM), ("IEEE", IEEE)]:
            write_volume(path, (320, CROSSLINES, SAMPLES), sample_format)
            compare(path, label)
        write_volume(path, (1700, CROSSLINES, SAMPLES), IBM)
        info_mb = peak_private_mb("info", path)
        crop_mb = peak_private_mb("convert", path, path.with_stem("part"), "--time=..400")
        size_gb = path.stat().st_size / 1e9
        print(f"Peak memory on {size_gb:.1f} GB: info {info_mb:.0f} MB, crop {crop_mb:.0f} MB")


if __name__ == "__main__":
    main()

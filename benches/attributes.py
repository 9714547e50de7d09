"""Attributes from file to file beside segyio, SciPy and NumPy; and stepping through inlines."""

import shutil
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import segyio
from harness import median_seconds, peak_private_mb, sondeo
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft, signal
from terminal import dashboard
from volumes import IEEE, write_volume

SHAPE = (200, 200, 500)
WINDOW_MS = 42
Traces = NDArray[np.float32]


def peer(source: Path, out: Path, attribute: Callable[[Traces], Traces], block: int) -> None:
    """In blocks of whatever size was quickest for the peer."""
    shutil.copyfile(source, out)
    with segyio.open(out, "r+", ignore_geometry=True) as file:
        file.mmap()
        for first in range(0, file.tracecount, block):
            file.trace[first : first + block] = attribute(file.trace.raw[first : first + block])


def envelope(traces: Traces) -> Traces:
    with fft.set_workers(-1):
        return np.asarray(np.abs(signal.hilbert(traces)), np.float32)


def peak_frequency(interval_ms: int, block: int) -> Callable[[Traces], Traces]:
    half = WINDOW_MS // (2 * interval_ms)
    lags, frequencies = np.arange(-half, half + 1), np.arange(500 // interval_ms + 1)
    angles = 2e-3 * np.pi * interval_ms * np.outer(lags, frequencies)
    taper = 1 + np.cos(np.pi * lags / (half + 1))[:, None]
    cosines, sines = ((taper * wave(angles)).astype(np.float32) for wave in (np.cos, np.sin))
    # Fresh arrays of this size would cost more in page faults than in arithmetic.
    spare = np.empty((2, block * SHAPE[2], len(frequencies)), np.float32)

    def of(traces: Traces) -> Traces:
        windows = sliding_window_view(traces, len(lags), axis=1).reshape(-1, len(lags))
        power = np.matmul(windows, cosines, out=spare[0, : len(windows)])
        imaginary = np.matmul(windows, sines, out=spare[1, : len(windows)])
        power *= power
        power += np.square(imaginary, out=imaginary)
        peaks = np.full_like(traces, np.nan)
        peaks[:, half:-half] = power.argmax(axis=1).reshape(len(traces), -1)
        return peaks

    return of


def some_traces(path: Path) -> Traces:
    with segyio.open(path, ignore_geometry=True) as file:
        return np.asarray(file.trace.raw[:400])


def compare(
    source: Path, flags: str, attribute: Callable[[Traces], Traces], block: int, check: str = ""
) -> None:
    """`check` are the flags under which both give the same numbers."""
    ours, theirs = source.with_stem("ours"), source.with_stem("theirs")
    run: list[str | Path] = ["run", *flags.split(), source, "-o", ours]
    peer_s, own_s, single_s, copy_s = median_seconds(
        lambda: peer(source, theirs, attribute, block),
        lambda: sondeo(*run),
        lambda: sondeo(*run, "--threads=1"),
        lambda: shutil.copyfile(source, source.with_stem("copy")),
        rounds=5,
    )
    sondeo(*run, *check.split())
    same = np.isclose(some_traces(ours), some_traces(theirs), atol=1e-4, equal_nan=True).mean()
    # Rounding decides between a few peaks that are all but equal.
    assert same > 0.995, same
    print(
        f"{flags}: peer {peer_s:.2f} s; sondeo {own_s:.3f} s, {peer_s / own_s:.1f} times as fast;"
        f" on one thread {peer_s / single_s:.1f}; copying the file {copy_s:.3f} s"
    )


def growth(small: Path, large: Path, flags: str) -> None:
    def run(source: Path) -> list[str | Path]:
        return ["run", *flags.split(), source, "-o", source.with_stem("ours")]

    small_s, large_s = median_seconds(lambda: sondeo(*run(small)), lambda: sondeo(*run(large)))
    print(f"{flags}, x10: {large_s / small_s:.1f} times, {peak_private_mb(*run(large)):.0f} MB")


def stepping(folder: Path, source: Path) -> None:
    """From the key to the end of the frame that has the next inline."""
    with segyio.open(source) as file:
        inlines = iter(file.ilines)
        (peer_s,) = median_seconds(lambda: file.iline[next(inlines)])
    start = time.perf_counter()
    with dashboard(folder, 200, 50) as terminal:
        while b"amplitude" not in terminal.received:
            terminal.frame()
        opened_s = time.perf_counter() - start
        terminal.settle("zz")

        def step() -> None:
            sent = terminal.frame("n")
            while b"reading" in sent.rsplit(b"\x1b[?2026h", 1)[-1]:
                sent = terminal.frame()

        (zoomed_s,) = median_seconds(step, rounds=31)
        terminal.settle("_")
        (whole_s,) = median_seconds(step, rounds=31)
    print(
        f"{source.stat().st_size / 1e9:.1f} GB at 200x50: first inline {opened_s * 1e3:.0f} ms,"
        f" next {whole_s * 1e3:.1f} ms, or {zoomed_s * 1e3:.1f} zoomed in;"
        f" segyio only reads one in {peer_s * 1e3:.1f} ms"
    )


def main() -> None:
    of_envelope = "attributes.instantaneous --attribute=envelope"
    of_peak = f"attributes.spectral --attribute=peak-frequency --window={WINDOW_MS}"
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        small, large = Path(first) / "in.sgy", Path(second) / "in.sgy"
        write_volume(small, SHAPE, IEEE)
        compare(small, of_envelope, envelope, SHAPE[0] * SHAPE[1], check="--edges=wrap")
        compare(small, of_peak, peak_frequency(4, 8), 8)
        compare(small, f"{of_peak} --interval=2", peak_frequency(2, 4), 4)
        write_volume(large, (632, 633, SHAPE[2]), IEEE)
        stepping(Path(second), large)
        for flags in (of_envelope, of_peak, "attributes.coherence"):
            growth(small, large, flags)


if __name__ == "__main__":
    main()

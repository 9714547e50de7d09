"""Attributes from file to file, beside segyio with SciPy or NumPy, and beside copying the file."""

import filecmp
import os
import shutil
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from harness import OURS, THEIRS, Arguments, Result, Track, sondeo
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, signal
from volumes import IEEE, SHAPE, Traces, read, read_in_blocks, write_like, write_volume

WINDOW_MS = 42
# So many traces, spread over the volume, are compared.
CHECKED_TRACES = 400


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


def results(track: Track) -> Iterator[Result]:
    source = track.folder / "in.sgy"
    ours, theirs = (track.folder / side / "out.sgy" for side in (OURS, THEIRS))
    shape = (SHAPE[0] * track.scale, *SHAPE[1:])
    write_volume(source, shape, IEEE)
    files: Arguments = [source, "-o", ours]
    of_envelope: Arguments = ["run", "attributes.instantaneous", "--attribute=envelope", *files]
    of_peak: Arguments = ["run", "attributes.spectral", "--attribute=peak-frequency", *files]

    def peer(attribute: Callable[[Traces], Traces], block: int) -> None:
        """In blocks of whatever size was quickest for it."""
        write_like(source, theirs, map(attribute, read_in_blocks(source, block)))

    def check(*_: object) -> None:
        some = slice(None, None, shape[0] * shape[1] // CHECKED_TRACES + 1)
        same = np.isclose(read(ours, some), read(theirs, some), atol=1e-4, equal_nan=True).mean()
        # Rounding decides between a few peaks that are all but equal.
        assert same > 0.995, same

    def check_envelope(*_: object) -> None:
        """SciPy wraps a trace round, where Sondeo by default does the work of padding it."""
        sondeo(*of_envelope, "--edges=wrap")
        check()

    def copy(is_synced: bool) -> None:
        shutil.copyfile(source, theirs)
        if is_synced:
            with theirs.open() as file:
                os.fdatasync(file)

    def check_copy(*_: object) -> None:
        assert filecmp.cmp(source, theirs, shallow=False)
        assert ours.stat().st_size == theirs.stat().st_size

    yield track.race(
        "Envelope, {}×{}×{} samples".format(*shape),
        of_envelope,
        ("segyio and SciPy", partial(peer, envelope, 256)),
        check_envelope,
        rounds=7,
        least_ratio=3,
        most_mb=300,
    )
    for name, is_synced in [("A copy, until on disk", True), ("A copy, left in memory", False)]:
        yield track.race(
            "The same",
            of_envelope,
            (name, partial(copy, is_synced)),
            check_copy,
            rounds=7,
            least_ratio=0.5,
        )
    yield track.race(
        f"Peak frequency, {WINDOW_MS} ms STFT by 1 Hz",
        [*of_peak, f"--window={WINDOW_MS}"],
        ("segyio and NumPy", partial(peer, peak_frequency(4, 8), 8)),
        check,
        rounds=3,
        least_ratio=4,
        most_mb=300,
    )

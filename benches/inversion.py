"""Inversion from file to file, beside PyLops and NumPy."""

import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from harness import OURS, THEIRS, Arguments, Result, Track, sondeo
from numpy.typing import NDArray
from pylops.avo.poststack import PoststackLinearModelling
from pylops.avo.prestack import PrestackInversion, PrestackLinearModelling
from scipy import ndimage
from volumes import SHAPE, Traces, read, read_in_blocks, repeat_inline, write_like

warnings.filterwarnings("ignore", category=FutureWarning, module="pylops|inversion")

ANGLES = np.array([15.0, 30.0, 45.0])
PROPERTIES = ("zp", "zs", "rho")
STACKS = ["near", "mid", "far"]
DAMPING = 0.01
# The quickest for NumPy. PyLops factors its operator in each call, so it gets all that fits.
DENSE_BLOCK_TRACES, PYLOPS_BLOCK_TRACES = 2000, 40_000


def ricker(peak_hz: float, interval_ms: float, reach: int) -> NDArray[np.float64]:
    square = (np.pi * peak_hz * interval_ms * np.arange(-reach, reach + 1) / 1e3) ** 2
    return np.asarray((1 - 2 * square) * np.exp(-square))


WAVELET = ricker(25, 4, 12)


def write_survey(folder: Path, inlines: int, crosslines: int) -> None:
    """A random earth, its stacks with a tenth of noise, and its low frequencies."""
    random, samples = np.random.default_rng(1), SHAPE[2]
    own = random.standard_normal((samples, 3, crosslines)) * np.array([[0.08], [0.04], [0.015]])
    own[:, 1:] += np.array([[1.3], [0.15]]) * own[:, :1]
    earth = np.log(np.array([[7200.0], [3600.0], [2.4]])) + own
    forward = PrestackLinearModelling(
        WAVELET, ANGLES, nt0=samples, spatdims=crosslines, linearization="fatti", kind="forward"
    )
    data, start = forward @ earth, np.exp(ndimage.gaussian_filter1d(earth, 8, axis=0))
    data += 0.1 * data.std() * random.standard_normal(data.shape)
    (folder / "start").mkdir()
    for place, (stack, name) in enumerate(zip(STACKS, PROPERTIES, strict=True)):
        for path, line in ((f"{stack}.sgy", data), (f"start/{name}.sgy", start)):
            repeat_inline(folder / path, np.ascontiguousarray(line[:, place].T, "f4"), inlines)


def pylops_simultaneous(
    folder: Path, out: Path, wavelet: NDArray[np.float64], damping: float
) -> None:
    """Its quickest form: one explicit operator, solved for all traces by LAPACK's gelsy."""

    def blocks(names: list[str]) -> Iterator[Traces]:
        files = (read_in_blocks(folder / f"{name}.sgy", PYLOPS_BLOCK_TRACES) for name in names)
        return (np.stack([own.T for own in alike], axis=1) for alike in zip(*files, strict=True))

    def invert(data: Traces, start: Traces) -> Traces:
        start = np.log(start)
        found = PrestackInversion(
            data,
            ANGLES,
            wavelet,
            m0=start,
            linearization="fatti",
            explicit=True,
            epsI=damping,
            kind="forward",
            vsvp=float(np.exp(start[:, 1, :100] - start[:, 0, :100]).mean()),
            lapack_driver="gelsy",
        )
        return np.asarray(np.exp(found), np.float32)

    found = list(map(invert, blocks(STACKS), blocks([f"start/{name}" for name in PROPERTIES])))
    for place, name in enumerate(PROPERTIES):
        write_like(folder / "near.sgy", out / f"{name}.sgy", (own[:, place].T for own in found))


def simultaneous(folder: Path, out: Path, wavelet: str) -> list[str | Path]:
    stacks = [folder / f"{name}.sgy" for name in STACKS]
    flags = ["--angles=15,30,45", f"--start={folder / 'start'}", f"--wavelet={wavelet}"]
    return ["run", "inversion.simultaneous", *stacks, *flags, "-o", out]


def ln_error(found: Path, truth: Path) -> float:
    """RMS, in %."""
    return float(100 * np.sqrt(np.mean(np.log(read(found) / read(truth)) ** 2, dtype=float)))


def results(track: Track) -> Iterator[Result]:
    folder, samples = track.folder, SHAPE[2]
    near, start, ours = folder / "near.sgy", folder / "start/zp.sgy", folder / OURS
    write_survey(folder, SHAPE[0] * track.scale, SHAPE[1])
    forward = PoststackLinearModelling(WAVELET / 2, samples, explicit=True, kind="forward").A
    gain = np.linalg.solve(forward.T @ forward + DAMPING * np.eye(samples), forward.T)
    of_data, of_start = (own.T.astype("f4") for own in (gain, np.eye(samples) - gain @ forward))

    def invert(data: Traces, prior: Traces) -> Traces:
        found = data @ of_data
        found += np.log(prior, out=prior) @ of_start
        return np.asarray(np.exp(found, out=found))

    def dense() -> None:
        blocks = (read_in_blocks(path, DENSE_BLOCK_TRACES) for path in (near, start))
        write_like(near, folder / THEIRS / "zp.sgy", map(invert, *blocks))

    def check(arguments: Arguments, *_: object) -> None:
        """Sondeo is timed estimating its damping, and checked at the peer's."""
        sondeo(*arguments)
        for theirs in (folder / THEIRS).iterdir():
            apart = ln_error(ours / theirs.name, theirs)
            assert apart < 0.02, (theirs.name, apart)

    post_stack: Arguments = ["run", "inversion.post-stack", near, "--start", start, "-o", ours]
    post_stack = [*post_stack, "--wavelet=ricker:25"]
    yield track.race(
        "Post-stack inversion, {}×{}×{} samples".format(SHAPE[0] * track.scale, *SHAPE[1:]),
        post_stack,
        ("A precomputed operator in NumPy", dense),
        partial(check, [*post_stack, f"--damping={DAMPING}"]),
        rounds=9,
        least_ratio=3,
        most_mb=500,
    )
    three = simultaneous(folder, ours, "ricker:25")
    yield track.race(
        "Simultaneous inversion of three such",
        three,
        ("PyLops", partial(pylops_simultaneous, folder, folder / THEIRS, WAVELET, DAMPING)),
        partial(check, [*three, "--trends=0,0", f"--damping={DAMPING},{DAMPING},{DAMPING}"]),
        rounds=3,
        least_ratio=20,
        most_mb=500,
    )

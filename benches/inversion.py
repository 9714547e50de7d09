"""Inversion from file to file beside PyLops and NumPy, in speed and in accuracy."""

import shutil
import tempfile
import warnings
from pathlib import Path

import numpy as np
import segyio
from harness import median_seconds, peak_private_mb, public_data, sondeo
from numpy.typing import NDArray
from pylops.avo.poststack import PoststackLinearModelling
from pylops.avo.prestack import PrestackInversion, PrestackLinearModelling
from scipy import ndimage
from volumes import repeat_inline

SHAPE = (200, 200, 500)
ANGLES = np.array([15.0, 30.0, 45.0])
PROPERTIES = ("zp", "zs", "rho")
STACKS = ("near", "mid", "far")
DAMPING = 0.01
Traces = NDArray[np.float32]


def ricker(peak_hz: float, interval_ms: float, reach: int) -> NDArray[np.float64]:
    square = (np.pi * peak_hz * interval_ms * np.arange(-reach, reach + 1) / 1e3) ** 2
    return np.asarray((1 - 2 * square) * np.exp(-square))


WAVELET = ricker(25, 4, 12)


def read(path: Path) -> Traces:
    with segyio.open(path, ignore_geometry=True) as file:
        file.mmap()
        return np.asarray(file.trace.raw[:])


def write_like(source: Path, out: Path, traces: Traces) -> None:
    out.parent.mkdir(exist_ok=True)
    shutil.copyfile(source, out)
    with segyio.open(out, "r+", ignore_geometry=True) as file:
        file.mmap()
        file.trace[:] = np.ascontiguousarray(traces, np.float32)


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
    data = np.stack([read(folder / f"{name}.sgy").T for name in STACKS], axis=1)
    start = np.log(np.stack([read(folder / f"start/{name}.sgy").T for name in PROPERTIES], axis=1))
    gamma = float(np.exp(start[:, 1, :100] - start[:, 0, :100]).mean())
    found = PrestackInversion(
        data,
        ANGLES,
        wavelet,
        m0=start,
        linearization="fatti",
        explicit=True,
        epsI=damping,
        kind="forward",
        vsvp=gamma,
        lapack_driver="gelsy",
    )
    for place, name in enumerate(PROPERTIES):
        write_like(folder / "near.sgy", out / f"{name}.sgy", np.exp(found[:, place].T))


def simultaneous(folder: Path, out: Path, wavelet: str) -> list[str | Path]:
    stacks = [folder / f"{name}.sgy" for name in STACKS]
    flags = ["--angles=15,30,45", f"--start={folder / 'start'}", f"--wavelet={wavelet}"]
    return ["run", "inversion.simultaneous", *stacks, *flags, "-o", out]


def post_stack(folder: Path) -> list[str | Path]:
    flags = [f"--start={folder / 'start/zp.sgy'}", "--wavelet=ricker:25"]
    return ["run", "inversion.post-stack", folder / "near.sgy", *flags, "-o", folder / "ours"]


def ln_error(found: Path, truth: Path) -> float:
    return float(100 * np.sqrt(np.mean(np.log(read(found) / read(truth)) ** 2)))


def race(folder: Path) -> None:
    """Sondeo is timed estimating its damping, and checked at the peer's."""
    forward = PoststackLinearModelling(WAVELET / 2, SHAPE[2], explicit=True, kind="forward").A
    gain = np.linalg.solve(forward.T @ forward + DAMPING * np.eye(SHAPE[2]), forward.T)
    operator = np.vstack([gain.T, (np.eye(SHAPE[2]) - gain @ forward).T]).astype(np.float32)

    def dense() -> None:
        found = read(folder / "near.sgy") @ operator[: SHAPE[2]]
        start = read(folder / "start/zp.sgy")
        found += np.log(start, out=start) @ operator[SHAPE[2] :]
        write_like(folder / "near.sgy", folder / "theirs/zp.sgy", np.exp(found, out=found))

    def three() -> None:
        pylops_simultaneous(folder, folder / "theirs", WAVELET, DAMPING)

    ridge = ["--trends=0,0", f"--damping={DAMPING},{DAMPING},{DAMPING}"]
    for peer, run, same, rounds in (
        (dense, post_stack(folder), [f"--damping={DAMPING}"], 9),
        (three, simultaneous(folder, folder / "ours", "ricker:25"), ridge, 3),
    ):

        def own(*flags: str, run: list[str | Path] = run) -> None:
            sondeo(*run, *flags)

        peer_s, own_s, single_s = median_seconds(
            peer, own, lambda: own("--threads=1"), rounds=rounds
        )
        own(*same)
        apart = ln_error(folder / "ours/zp.sgy", folder / "theirs/zp.sgy")
        assert apart < 0.02, apart
        print(
            f"{run[1]}: peer {peer_s:.2f} s; sondeo {own_s:.3f} s, {peer_s / own_s:.1f} times as"
            f" fast; on one thread {single_s:.3f} s, {peer_s / single_s:.1f}"
        )


def growth(small: list[str | Path], large: list[str | Path]) -> None:
    small_s, large_s = median_seconds(lambda: sondeo(*small), lambda: sondeo(*large), rounds=3)
    print(f"{large[1]}, x10: {large_s / small_s:.1f} times, {peak_private_mb(*large):.0f} MB")


def accuracy(folder: Path) -> None:
    """On the published synthetic, where PyLops gets the damping that is best for the answer."""
    published = public_data() / "seismic/serempy/segy"
    shutil.copytree(published / "start", folder / "start")
    random = np.random.default_rng(2)

    def errors() -> list[float]:
        names = [f"{name}.sgy" for name in PROPERTIES[:2]]
        return [round(ln_error(folder / "out" / own, published / "true" / own), 2) for own in names]

    def peer(damping: float) -> list[float]:
        pylops_simultaneous(folder, folder / "out", ricker(45, 1, 32), damping)
        return errors()

    for share in (0, 0.1, 0.3):
        for name in STACKS:
            clean = read(published / f"{name}.sgy")
            noise = share * clean.std() * random.standard_normal(clean.shape, np.float32)
            write_like(published / f"{name}.sgy", folder / f"{name}.sgy", clean + noise)
        best = np.min([peer(damping) for damping in np.logspace(-6, 0, 25)], axis=0)
        sondeo(*simultaneous(folder, folder / "out", "ricker:45"))
        print(f"{share:.0%} noise, % in ln Zp and ln Zs: PyLops at best {best}, sondeo {errors()}")


def main() -> None:
    warnings.simplefilter("ignore", FutureWarning)
    with tempfile.TemporaryDirectory() as root:
        published, small, large = (Path(root) / name for name in ("published", "small", "large"))
        for folder in (published, small, large):
            folder.mkdir()
        accuracy(published)
        write_survey(small, *SHAPE[:2])
        race(small)
        write_survey(large, 632, 633)
        growth(post_stack(small), post_stack(large))
        growth(*(simultaneous(own, own / "ours", "ricker:25") for own in (small, large)))


if __name__ == "__main__":
    main()

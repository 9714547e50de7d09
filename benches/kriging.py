"""Kriging 500 points onto a grid, with variance, beside PyKrige."""

from collections.abc import Iterator

import numpy as np
from harness import OURS, Result, Track
from numpy.typing import NDArray
from pykrige.ok import OrdinaryKriging

Array = NDArray[np.float64]
SIDE_M = 10_000
# Its quickest form. In one call, this backend and the one in C take twice as long.
PEER_BACKEND, PEER_ROWS = "vectorized", 50


def peer(points: Array, x: Array, y: Array) -> Array:
    """It reads and writes no file."""
    kriging = OrdinaryKriging(*points, "exponential", {"psill": 1, "range": 3000, "nugget": 0.05})
    strips = [y[first : first + PEER_ROWS] for first in range(0, len(y), PEER_ROWS)]
    return np.hstack([kriging.execute("grid", x, strip, backend=PEER_BACKEND) for strip in strips])


def results(track: Track) -> Iterator[Result]:
    east, north = np.random.default_rng(1).uniform(0, SIDE_M, (2, 500))
    points = np.array([east, north * track.scale, np.sin(east / 900) * np.cos(north / 1300)])
    source, out = track.folder / "points.csv", track.folder / OURS / "grid.csv"
    np.savetxt(source, points.T, delimiter=",", header="x,y,u", comments="")
    x, y = (np.arange(0.0, side, 20) for side in (SIDE_M, SIDE_M * track.scale))
    flags = f"--range=1000 --sill=1 --nugget=0.05 --cell=20 --x=0..{x[-1]} --y=0..{y[-1]}"

    def check(_: str, theirs: Array) -> None:
        ours = np.loadtxt(out, delimiter=",", skiprows=1).T[2:]
        np.testing.assert_allclose(ours, theirs.reshape(2, -1), atol=1e-9)

    yield track.race(
        f"Kriging 500 points onto {len(x)}×{len(y)} nodes",
        ["run", "maps.grid", source, *flags.split(), "-o", out],
        ("PyKrige", lambda: peer(points, x, y)),
        check,
        rounds=3,
        least_ratio=5,
    )

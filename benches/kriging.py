"""Kriging 500 points onto 500 by 500 nodes, with variance, beside each backend of PyKrige."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from harness import median_seconds, peak_private_mb, sondeo
from numpy.typing import NDArray
from pykrige.ok import OrdinaryKriging

NODES = 20.0 * np.arange(500)
FLAGS = "--range=1000 --sill=1 --nugget=0.05 --cell=20 --x=0..9980 --y=0..9980"


def peer(points: NDArray[np.float64], backend: str, rows: int) -> NDArray[np.float64]:
    """So many rows of nodes at a time. It reads and writes no file."""
    model = {"psill": 1, "range": 3000, "nugget": 0.05}
    kriging = OrdinaryKriging(*points, "exponential", model)
    strips = [NODES[first : first + rows] for first in range(0, len(NODES), rows)]
    return np.hstack([kriging.execute("grid", NODES, strip, backend=backend) for strip in strips])


def main() -> None:
    x, y = np.random.default_rng(1).uniform(0, NODES[-1], (2, 500))
    points = np.array([x, y, np.sin(x / 900) * np.cos(y / 1300)])
    with tempfile.TemporaryDirectory() as folder:
        source, out = Path(folder) / "points.csv", Path(folder) / "grid.csv"
        np.savetxt(source, points.T, delimiter=",", header="x,y,u", comments="")
        run: list[str | Path] = ["run", "maps.grid", source, *FLAGS.split(), "-o", out]
        sondeo(*run)
        ours = np.loadtxt(out, delimiter=",", skiprows=1).T[2:]
        np.testing.assert_allclose(ours, peer(points, "vectorized", 50).reshape(2, -1), atol=1e-9)
        forms = [("vectorized", 500), ("vectorized", 50), ("vectorized", 10), ("C", 500)]
        own_s, single_s, *peers_s = median_seconds(
            lambda: sondeo(*run),
            lambda: sondeo(*run, "--threads=1"),
            *(partial(peer, points, *form) for form in forms),
            rounds=3,
        )
        megabytes = peak_private_mb(*run)
    for (backend, rows), peer_s in zip(forms, peers_s, strict=True):
        print(f"PyKrige, {backend}, {rows} rows at a time: {peer_s:.2f} s")
    print(
        f"sondeo: {own_s:.2f} s in {megabytes:.0f} MB, {min(peers_s) / own_s:.1f} times the"
        f" fastest; on one thread {single_s:.2f} s, {min(peers_s) / single_s:.1f} times"
    )


if __name__ == "__main__":
    main()

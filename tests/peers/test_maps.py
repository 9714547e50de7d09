"""Kriging held against PyKrige, and cokriging and minimum curvature against their full systems."""

import numpy as np
import pytest
from pykrige.ok import OrdinaryKriging
from scipy import sparse, stats
from scipy.sparse.linalg import spsolve
from scipy.spatial.distance import cdist

# PyKrige's ranges are practical ones.
RANGE_FACTORS = {"spherical": 1, "exponential": 3, "gaussian": 7 / 4}
NODES = np.arange(0, 5001, 250.0)


def write(path, **columns):
    rows = np.column_stack([np.ravel(column) for column in columns.values()])
    np.savetxt(path, rows, delimiter=",", header=",".join(columns), comments="")
    return path


def read(path):
    return np.loadtxt(path, delimiter=",", skiprows=1).T


def points(count):
    random = np.random.default_rng(count)
    x, y = random.uniform(0, 5000, (2, count))
    return x, y, np.sin(x / 900) + y / 2000 + 0.1 * random.standard_normal(count)


@pytest.mark.parametrize("shape", RANGE_FACTORS)
@pytest.mark.parametrize(("ratio", "neighbours"), [(1, None), (0.4, None), (0.4, 12)])
def test_kriging(sondeo, tmp_path, shape, ratio, neighbours):
    x, y, u = points(120)
    flags = f"--variogram {shape} --range 1200 --sill 2 --nugget 0.3 --azimuth 160 --ratio {ratio}"
    flags += " --cell 250 --x 0..5000 --y 0..5000" + (" --neighbours 12" if neighbours else "")
    source, out = write(tmp_path / "in.csv", x=x, y=y, u=u), tmp_path / "out.csv"
    sondeo("run", "maps.grid", source, *flags.split(), "-o", out)
    model = {"psill": 2, "range": 1200 * RANGE_FACTORS[shape], "nugget": 0.3}
    peer = OrdinaryKriging(
        x, y, u, shape, model, anisotropy_scaling=1 / ratio, anisotropy_angle=90 - 160
    )
    expected = peer.execute("grid", NODES, NODES, backend="loop", n_closest_points=neighbours)
    np.testing.assert_allclose(read(out)[2:], np.reshape(expected, (2, -1)), atol=1e-9)


def test_cokriging(sondeo, tmp_path):
    x, y, u = points(20)
    east, north = (axis.ravel() for axis in np.meshgrid(NODES, NODES))
    attribute = east / 5 + north
    source, out = write(tmp_path / "in.csv", x=x, y=y, u=u), tmp_path / "out.csv"
    grid = write(tmp_path / "grid.csv", x=east, y=north, s=attribute)
    flags = ["--grids", grid, "--range=1500", "--sill=42", "-o", out, "--json"]
    [run] = sondeo("run", "maps.cokrige", source, *flags)
    r, wells = np.corrcoef(u, x / 5 + y)[0, 1], np.c_[x, y]
    t = stats.t.ppf(0.995, 18)
    assert run["report"]["threshold"] == pytest.approx(t / np.sqrt(t**2 + 18))
    scores = stats.zmap(attribute, x / 5 + y, ddof=1)
    for node, score, found in zip(np.c_[east, north], scores, read(out)[2:].T, strict=True):
        k = np.exp(-cdist(wells, [node])[:, 0] / 1500)
        system = np.block([[np.exp(-cdist(wells, wells) / 1500), r * k[:, None]], [r * k, 1]])
        weights = np.linalg.solve(system, [*k, r])
        estimate = u.mean() + u.std(ddof=1) * weights @ [*stats.zscore(u, ddof=1), score]
        assert found == pytest.approx([estimate, u.var(ddof=1) * (1 - weights @ [*k, r])])


def test_minimum_curvature(sondeo, tmp_path):
    (columns, rows), random = (61, 43), np.random.default_rng(1)
    picked = np.unique([0, columns * rows - 1, *random.integers(columns * rows, size=40)])
    values = random.standard_normal(len(picked))
    source = write(tmp_path / "in.csv", x=picked % columns, y=picked // columns, u=values)
    flags = ["--method=minimum-curvature", "--cell=1", "-o", tmp_path / "out.csv"]
    sondeo("run", "maps.grid", source, *flags)

    def differences(north, east):
        return sparse.kron(np.diff(np.eye(rows), north, 0), np.diff(np.eye(columns), east, 0))

    terms = sparse.vstack([differences(2, 0), 2**0.5 * differences(1, 1), differences(0, 2)])
    energy, free = (terms.T @ terms).tocsr(), np.setdiff1d(range(columns * rows), picked)
    expected = spsolve(energy[free][:, free], -energy[free][:, picked] @ values)
    np.testing.assert_allclose(read(tmp_path / "out.csv")[2][free], expected, atol=1e-4)

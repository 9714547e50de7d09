"""Reading and evaluating the Troll wells, beside lasio."""

import json
from collections.abc import Iterator

import lasio
import numpy as np
from harness import OURS, Result, Track
from las_files import troll_lengthened
from numpy.typing import NDArray

EVALUATION = ["--gr-sand=30", "--gr-shale=130", "--rw=0.07"]


def check_sums(printed: str, wells: list[lasio.LASFile]) -> None:
    for well, line in zip(wells, printed.splitlines(), strict=True):
        curves, table = json.loads(line)["curves"], well.data
        np.testing.assert_array_equal([c["non_null"] for c in curves], np.isfinite(table).sum(0))
        np.testing.assert_allclose([c["sum"] for c in curves], np.nansum(table, 0), rtol=1e-9)


def water_saturation(well: lasio.LASFile) -> NDArray[np.float64]:
    shale = np.clip((well["GR"] - 30) / 100, 0, 1)
    porosity = np.clip((2.65 - well["RHOB"]) / 1.6, 0, 1) * (1 - shale)
    with np.errstate(divide="ignore", invalid="ignore"):
        water = np.minimum(1, np.sqrt(0.07 / (porosity**2 * well["RDEP"])))
    return np.where((well["RHOB"] >= 0.9) & (well["RDEP"] > 0), water, np.nan)


def results(track: Track) -> Iterator[Result]:
    files = troll_lengthened(track)
    size_mb = sum(file.stat().st_size for file in files) / 1e6
    yield track.race(
        f"`info`, eight LAS files of {size_mb:.0f} MB",
        ["info", "--json", *files],
        ("lasio", lambda: [lasio.read(file) for file in files]),
        check_sums,
        rounds=5,
        least_ratio=15,
    )

    def check_saturations(_: str, saturations: list[NDArray[np.float64]]) -> None:
        for file, theirs in zip(files, saturations, strict=True):
            ours, is_known = lasio.read(track.folder / OURS / file.name)["SW"], ~np.isnan(theirs)
            np.testing.assert_allclose(ours[is_known], theirs[is_known], rtol=1e-8)

    yield track.race(
        "`petrophysics.evaluate` on those",
        ["run", "petrophysics.evaluate", *files, *EVALUATION, "-o", track.folder / OURS],
        (
            "lasio and NumPy, writing nothing",
            lambda: [water_saturation(lasio.read(file)) for file in files],
        ),
        check_saturations,
        rounds=3,
    )

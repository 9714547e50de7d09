"""Training and kernel prediction on the Troll wells, beside scikit-learn and NumPy."""

import json
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import lasio
import numpy as np
from harness import OURS, Arguments, Result, Track, sondeo, troll_wells
from las_files import troll_lengthened
from numpy.typing import NDArray
from sklearn.neural_network import MLPRegressor

Array = NDArray[np.float64]
INPUTS = "--inputs=GR,RDEP,RHOB,NPHI,DEPTH"
EPOCHS = 20
CENTRES = 20_000
# Rows whose kernel weights NumPy holds at once; fewer are no quicker, and more are slower.
CHUNK_ROWS = 16


def read(file: Path) -> Array:
    """The five inputs and then the sonic, wherever there is every input."""
    las = lasio.read(file)
    inputs = [las["GR"], np.log10(las["RDEP"]), las["RHOB"], las["NPHI"], las.index]
    table = np.column_stack([*inputs, las["DTC"]])
    return np.asarray(table[np.isfinite(table[:, :-1]).all(axis=1)])


def nine_fits(wells: list[Array], **settings: object) -> float:
    """Fits without each well and then to all, and returns the mean error in the left-out ones."""
    wells, errors = [well[np.isfinite(well[:, -1])] for well in wells], []
    for left_out in range(len(wells) + 1):
        rows = np.vstack([well for place, well in enumerate(wells) if place != left_out])
        mean, spread = rows.mean(axis=0), rows.std(axis=0)
        rows = (rows - mean) / spread
        network = MLPRegressor(hidden_layer_sizes=(64, 32), random_state=0, **settings)
        network.fit(rows[:, :-1], rows[:, -1])
        for well in wells[left_out : left_out + 1]:
            rows = (well - mean) / spread
            misfit = network.predict(rows[:, :-1]) - rows[:, -1]
            errors.append(spread[-1] * np.sqrt(np.mean(misfit**2)))
    return float(np.mean(errors))


def kernel_mean(fitted: dict[str, Any], well: Array) -> Array:
    """What a stored pnn predicts, with its distances from a matrix product."""
    kernel = fitted["members"][0]["general"]["regressors"][0]["kernel"]
    scalings = [feature["scaling"] for feature in fitted["layout"]["features"]]
    mean, spread = (np.array([own[key] for own in scalings]) for key in ("mean", "deviation"))
    points = (well[:, :-1] - mean) / spread / kernel["widths"]
    centres = np.array(kernel["centres"]) / np.array(kernel["widths"])[:, None]
    squares, targets, means = (centres**2).sum(axis=0), np.array(kernel["targets"]), []
    for start in range(0, len(points), CHUNK_ROWS):
        weights = 2 * points[start : start + CHUNK_ROWS] @ centres
        weights -= squares
        weights -= weights.max(axis=1, keepdims=True)
        np.exp(np.maximum(weights, -40, out=weights), out=weights)
        means.append(weights @ targets / weights.sum(axis=1))
    scaling = fitted["scalings"][0]
    return np.asarray(scaling["mean"] + scaling["deviation"] * np.concatenate(means))


def check_error(printed: str, peer_rmse: float) -> None:
    """Networks start from other weights, so it is their errors in left-out wells that agree."""
    own_rmse = json.loads(printed)["report"]["validation_rmse"]
    assert own_rmse < 1.1 * peer_rmse, (own_rmse, peer_rmse)


def results(track: Track) -> Iterator[Result]:
    warnings.filterwarnings("ignore", message="Stochastic Optimizer")
    files = troll_lengthened(track)
    wells = [read(file) for file in files]
    rows = sum(map(len, wells))
    train: Arguments = ["run", "synthesis.train", *files, INPUTS, "--json"]
    yield track.race(
        f"Nine fits of a 64×32 `mlp`, {EPOCHS} epochs, {rows:,} rows",
        [*train, "--method=mlp", f"--epochs={EPOCHS}", "--patience=0", f"--max-rows={rows}"],
        ("scikit-learn", partial(nine_fits, wells, max_iter=EPOCHS, n_iter_no_change=EPOCHS)),
        check_error,
        rounds=1,
        least_ratio=4,
    )
    # `auto` caps its rows, so scikit-learn's limit of 200 epochs shrinks as the rows grow.
    stopped = partial(nine_fits, wells, early_stopping=True, max_iter=200 // track.scale)
    yield track.race(
        "`auto` on those, with validation",
        train,
        ("scikit-learn's nine fits, stopped early", stopped),
        check_error,
        rounds=1,
        least_ratio=1,
    )

    model, flags = track.folder / "pnn.json", [f"--max-rows={CENTRES}", "--iterations=3"]
    sondeo(*train[:2], *troll_wells(), INPUTS, "--method=pnn", *flags, "--folds=2", "-o", model)
    fitted = json.loads(model.read_text())["model"]["fitted"]
    predict: Arguments = ["run", "synthesis.predict", *files, "--model", model]

    def check_means(_: str, means: list[Array]) -> None:
        sondeo(*predict, "-o", track.folder / OURS)
        found = lasio.read(track.folder / OURS / files[1].name)["DTC_SYN"]
        np.testing.assert_allclose(found[~np.isnan(found)], means[1], 1e-4)

    yield track.race(
        f"A `pnn` of {CENTRES:,} centres predicts those",
        predict,
        ("NumPy, with the files read", lambda: [kernel_mean(fitted, well) for well in wells]),
        check_means,
        rounds=3,
        least_ratio=10,
    )

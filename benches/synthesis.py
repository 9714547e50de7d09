"""Training and kernel prediction on the Troll wells, beside scikit-learn and NumPy."""

import json
import tempfile
import warnings
from pathlib import Path
from typing import Any

import lasio
import numpy as np
from harness import median_seconds, peak_private_mb, public_data, sondeo
from numpy.typing import NDArray
from sklearn.neural_network import MLPRegressor

Array = NDArray[np.float64]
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


def show(name: str, peer: str, times: list[float]) -> None:
    print(f"{name}: {peer} {times[0]:.1f} s")
    for label, taken in zip(["all cores", "one thread"], times[1:], strict=True):
        print(f"  Sondeo, {label}: {taken:.2f} s, {times[0] / taken:.1f} times as fast")


def main() -> None:
    warnings.filterwarnings("ignore", message="Stochastic Optimizer")
    files = sorted((public_data() / "wells/troll").glob("*.las"))
    wells = [read(file) for file in files]
    train: list[str | Path] = ["run", "synthesis.train", *files, "--json"]
    train.append("--inputs=GR,RDEP,RHOB,NPHI,DEPTH")

    def race(name: str, flags: list[str], **settings: object) -> None:
        errors: dict[str, float] = {}

        def ours(*more: str) -> None:
            report = json.loads(sondeo(*train, *flags, *more))["report"]
            errors["Sondeo"] = report["validation_rmse"]

        def peer() -> None:
            errors["scikit-learn"] = nine_fits(wells, **settings)

        sondeo("--version")
        show(
            name, "scikit-learn", median_seconds(peer, ours, lambda: ours("--threads=1"), rounds=1)
        )
        print("  left-out RMSE:", {who: round(error, 2) for who, error in errors.items()})

    same = ["--method=mlp", f"--epochs={EPOCHS}", "--patience=0"]
    race(f"mlp, {EPOCHS} epochs", same, max_iter=EPOCHS, n_iter_no_change=EPOCHS)
    race("auto", [], early_stopping=True)

    with tempfile.TemporaryDirectory() as folder:
        model, flags = Path(folder) / "pnn.json", [f"--max-rows={CENTRES}", "--iterations=3"]
        sondeo(*train, "--method=pnn", *flags, "--folds=2", "-o", model)
        fitted = json.loads(model.read_text())["model"]["fitted"]
        predict: list[str | Path] = ["run", "synthesis.predict", *files, "--model", model]
        sondeo(*predict, "-o", Path(folder) / "wells")
        found = lasio.read(Path(folder) / "wells" / files[1].name)["DTC_SYN"]
        np.testing.assert_allclose(found[~np.isnan(found)], kernel_mean(fitted, wells[1]), 1e-4)
        times = median_seconds(
            lambda: [kernel_mean(fitted, well) for well in wells],
            lambda: sondeo(*predict),
            lambda: sondeo(*predict, "--threads=1"),
            rounds=3,
        )
        show(f"pnn, {sum(map(len, wells))} rows by {CENTRES} centres", "NumPy", times)
        fit = [*train, "--method=pnn", *flags, "--folds=2"]
        print(f"  peak memory in training: {peak_private_mb(*fit):.0f} MB")


if __name__ == "__main__":
    main()

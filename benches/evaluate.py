"""A full evaluation of the Troll wells, files in to files out, beside lasio just reading them."""

import tempfile
from pathlib import Path

import lasio
import numpy as np
from harness import median_seconds, public_data, sondeo

FLAGS = ["--gr-sand=30", "--gr-shale=130", "--rw=0.07"]


def check_agreement(results: Path) -> None:
    for file in results.glob("*.las"):
        las = lasio.read(file)
        shale = np.clip((las["GR"] - 30) / 100, 0, 1)
        porosity = np.clip((2.65 - las["RHOB"]) / 1.6, 0, 1) * (1 - shale)
        with np.errstate(divide="ignore", invalid="ignore"):
            water = np.minimum(1, np.sqrt(0.07 / (porosity**2 * las["RDEP"])))
        possible = (las["RHOB"] >= 0.9) & (las["RDEP"] > 0)
        np.testing.assert_allclose(las["SW"][possible], water[possible], rtol=1e-8)


def main() -> None:
    files = sorted((public_data() / "wells/troll").glob("*.las"))
    with tempfile.TemporaryDirectory() as folder:

        def evaluate(*flags: str) -> None:
            sondeo("run", "petrophysics.evaluate", *files, *FLAGS, *flags, "-o", folder)

        evaluate()
        check_agreement(Path(folder))
        peer, *ours = median_seconds(
            lambda: [lasio.read(file) for file in files], evaluate, lambda: evaluate("--threads=1")
        )
    print(f"lasio {lasio.__version__} reads {len(files)} wells in {peer * 1e3:.0f} ms")
    for label, taken in zip(["all cores", "one thread"], ours, strict=True):
        print(f"evaluate, {label}: {taken * 1e3:.0f} ms, {peer / taken:.1f} times as fast")


if __name__ == "__main__":
    main()

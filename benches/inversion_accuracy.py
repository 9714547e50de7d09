"""Errors on a published synthetic, beside PyLops at the damping that is best for the answer."""

import shutil
import tempfile
from pathlib import Path

import numpy as np
from harness import public_data, sondeo
from inversion import PROPERTIES, STACKS, ln_error, pylops_simultaneous, ricker, simultaneous
from volumes import read, write_like


def accuracy(folder: Path) -> None:
    published = public_data() / "seismic/serempy/segy"
    shutil.copytree(published / "start", folder / "start")
    (folder / "out").mkdir()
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
            write_like(published / f"{name}.sgy", folder / f"{name}.sgy", [clean + noise])
        best = np.min([peer(damping) for damping in np.logspace(-6, 0, 25)], axis=0)
        sondeo(*simultaneous(folder, folder / "out", "ricker:45"))
        print(f"{share:.0%} noise, % in ln Zp and ln Zs: PyLops at best {best}, sondeo {errors()}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        accuracy(Path(temporary))

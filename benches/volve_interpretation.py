"""Our evaluation of Volve 15/9-19 SR beside the operator's published interpretation."""

import tempfile
from pathlib import Path

import lasio
import numpy as np
from harness import public_data, sondeo

PAIRS = {"VSH": "VSH", "PHIT": "PHIF", "SW": "SW"}
# That of the neighbouring bore, 15/9-19 A. Nothing is taken from the interpretation.
RW = "--rw=0.019"


def main() -> None:
    stem = public_data() / "wells/volve/15_9-19_SR"
    theirs = lasio.read(f"{stem}_CPI.las")
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder) / "evaluated.las"
        sondeo("run", "petrophysics.evaluate", f"{stem}_COMP.las", RW, "-o", result)
        ours = lasio.read(result)
    for own, published in PAIRS.items():
        found = np.interp(theirs.index, ours.index, ours[own], np.nan, np.nan)
        both = np.isfinite(found + theirs[published])
        error = (found - theirs[published])[both]
        r = np.corrcoef(found[both], theirs[published][both])[0, 1]
        top, base = theirs.index[both][[0, -1]]
        print(
            f"{own} against {published}, {both.sum()} rows, {top:.0f} to {base:.0f} m: "
            f"RMSE {np.sqrt(np.mean(error**2)):.3f}, bias {error.mean():+.3f}, r {r:.2f}"
        )


if __name__ == "__main__":
    main()

"""Real wells at any length."""

from pathlib import Path

import lasio
import numpy as np
from harness import Track, troll_wells


def troll_lengthened(track: Track) -> list[Path]:
    """Each well's rows, as many times over as the scale, with depths that go on."""
    if track.scale == 1:
        return troll_wells()
    for source in troll_wells():
        header, data = source.read_text().split("~Ascii\n")
        rests = [row.split(maxsplit=1)[1] for row in data.splitlines()]
        index = lasio.read(source, ignore_data=True).well
        depths = index.STRT.value + index.STEP.value * np.arange(len(rests) * track.scale)
        rows = zip(depths, rests * track.scale, strict=True)
        text = "".join(f"{depth:.4f} {rest}\n" for depth, rest in rows)
        (track.folder / source.name).write_text(f"{header}~Ascii\n{text}")
    return sorted(track.folder.glob("*.las"))

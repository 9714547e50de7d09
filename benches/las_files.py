"""Real wells at any length."""

import re
from pathlib import Path

import numpy as np
from harness import Track, troll_wells


def troll_lengthened(track: Track) -> list[Path]:
    """Each well's rows, as many times over as the scale, with depths that go on."""
    if track.scale == 1:
        return troll_wells()
    for source in troll_wells():
        header, data = source.read_text().split("~Ascii\n")
        firsts, rests = zip(*(row.split(maxsplit=1) for row in data.splitlines()), strict=True)
        step = (float(firsts[-1]) - float(firsts[0])) / (len(firsts) - 1)
        depths = float(firsts[0]) + step * np.arange(len(rests) * track.scale)
        header = re.sub(r"(STOP *\.m +)\S+", rf"\g<1>{depths[-1]:.4f}", header)
        rows = zip(depths, rests * track.scale, strict=True)
        text = "".join(f"{depth:.4f} {rest}\n" for depth, rest in rows)
        (track.folder / source.name).write_text(f"{header}~Ascii\n{text}")
    return sorted(track.folder.glob("*.las"))

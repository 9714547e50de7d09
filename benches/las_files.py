"""Real wells at any length."""

import re
from pathlib import Path

import numpy as np
from harness import Track, troll_wells


def troll_lengthened(track: Track) -> list[Path]:
    """Each well's rows, as many times over as the scale, at a step so much finer."""
    if track.scale == 1:
        return troll_wells()
    for source in troll_wells():
        header, data = source.read_text().split("~Ascii\n")
        firsts, rests = zip(*(row.split(maxsplit=1) for row in data.splitlines()), strict=True)
        top, base = float(firsts[0]), float(firsts[-1])
        depths, step = np.linspace(top, base, len(rests) * track.scale, retstep=True)
        header = re.sub(r"(STEP *\.m +)\S+", rf"\g<1>{step:.8f}", header)
        rows = zip(depths, rests * track.scale, strict=True)
        text = "".join(f"{depth:.6f} {rest}\n" for depth, rest in rows)
        (track.folder / source.name).write_text(f"{header}~Ascii\n{text}")
    return sorted(track.folder.glob("*.las"))

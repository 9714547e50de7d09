"""Redraws docs/dashboard.svg, the README's picture, from the real dashboard on the demo field."""

import re
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from html import escape
from itertools import groupby
from pathlib import Path

import pyte
from harness import ROOT, sondeo
from pyte.screens import Char
from terminal import dashboard

COLUMNS, ROWS = 150, 40
CELL_WIDTH, CELL_HEIGHT = 8, 16
GROUND, INK = "121212", "dddddd"
BRAILLE = range(0x2800, 0x2900)
# The column and row of each bit of a braille character.
DOTS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]
STROKES = {"─": "m0 8h8", "━": "m0 8h8", "│": "m4 0v16", "┼": "m0 8h8m-4-8v16", "╌": "m2 8h3"}


def colours(cell: Char) -> tuple[str, str]:
    ink = INK if cell.fg == "default" else cell.fg
    ground = GROUND if cell.bg == "default" else cell.bg
    return (ground, ink) if cell.reverse else (ink, ground)


def elements(screen: pyte.Screen) -> Iterator[str]:
    """Dots and lines are drawn as paths, so that they need no particular font."""
    paths: dict[tuple[str, float], str] = defaultdict(str)
    for row in range(ROWS):
        cells = [(column * CELL_WIDTH, screen.buffer[row][column]) for column in range(COLUMNS)]
        y = row * CELL_HEIGHT
        for (ink, ground), alike in groupby(cells, lambda placed: colours(placed[1])):
            run, letters = list(alike), ""
            if ground != GROUND:
                size = f'width="{len(run) * CELL_WIDTH}" height="{CELL_HEIGHT}"'
                yield f'<rect x="{run[0][0]}" y="{y}" {size} fill="#{ground}"/>'
            for x, cell in run:
                is_letter = ord(cell.data) not in BRAILLE and cell.data not in STROKES
                letters += cell.data if is_letter else " "
                if cell.data in STROKES:
                    paths[ink, 1] += f"M{x} {y}{STROKES[cell.data]}"
                elif not is_letter:
                    dots = (dot for bit, dot in enumerate(DOTS) if ord(cell.data) >> bit & 1)
                    paths[ink, 2.6] += "".join(
                        f"M{x + 2 + 4 * i} {y + 2 + 4 * j}h0" for i, j in dots
                    )
            for word in re.finditer(r"\S+", letters):
                x = run[word.start()][0]
                yield f'<text x="{x}" y="{y + 12}" fill="#{ink}">{escape(word[0])}</text>'
    for (ink, width), path in paths.items():
        yield f'<path d="{path}" stroke="#{ink}" stroke-width="{width}" stroke-linecap="round"/>'


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        sondeo("demo", folder, "--no-open")
        with dashboard(Path(folder), COLUMNS, ROWS) as terminal:
            for keys in ["", ":transform\r\r", "", "tgd2300\r++"]:
                terminal.settle(keys)
    screen = pyte.Screen(COLUMNS, ROWS)
    pyte.ByteStream(screen).feed(terminal.received)
    size = f'width="{COLUMNS * CELL_WIDTH}" height="{ROWS * CELL_HEIGHT}"'
    font = 'font-family="DejaVu Sans Mono, Menlo, monospace" font-size="13.2"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>',
        f'<rect {size} fill="#{GROUND}"/>',
        *elements(screen),
        "</svg>\n",
    ]
    (ROOT / "docs/dashboard.svg").write_text("\n".join(lines))


if __name__ == "__main__":
    main()

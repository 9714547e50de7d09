"""Redraws the pictures in docs/studies, by running each study on the demo field."""

import tempfile
from pathlib import Path

from harness import ROOT, sondeo
from PIL import Image

WIDTH_PX, HEIGHT_PX = 900, 760
# For each study, a picture's name and the plot that it is.
PICTURES = {
    "pseudo-sonic": {
        "fit": "02-*/fit",
        "wells": "12-*/impedance_map",
        "cokriged": "16-*/impedance_map",
    },
    "log-synthesis": {"agreement": "08-*/agreement", "evaluations": "15-*/measured_tracks"},
    "rock-physics": {"shear": "06-*/DEMO-4_agreement", "fluids": "10-*/DEMO-2_fluids"},
    "thin-sands": {"wedge": "09-*/traces", "channel": "23-*/42hz_map", "gas": "24-*/envelope_map"},
    "inversion": {
        "left-out": "12-*/left-out",
        "crossplot": "16-*/crossplot",
        "lambda-rho": "15-*/lambda-rho_mean",
    },
}


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        sondeo("demo", folder, "--no-open")
        for study, pictures in PICTURES.items():
            sondeo("flow", folder / f"flows/{study}.toml", "--plots", folder / study)
            for title, pattern in pictures.items():
                (plot,) = (folder / study).glob(f"{pattern}.png")
                picture = Image.open(plot).convert("RGB")
                picture.thumbnail((WIDTH_PX, HEIGHT_PX), Image.Resampling.LANCZOS)
                few_colours = picture.quantize(kmeans=2)
                few_colours.save(ROOT / f"docs/studies/{study}-{title}.png", optimize=True)


if __name__ == "__main__":
    main()

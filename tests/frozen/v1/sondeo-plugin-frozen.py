#!/usr/bin/env python3
"""A Sondeo plugin. It needs NumPy, and sondeo_plugin.py beside it."""

import sondeo_plugin

POROSITY = {
    "name": "porosity",
    "summary": "Porosity from bulk density",
    "inputs": [
        {
            "name": "well",
            "kind": "well",
            "arity": "each",
            "help": "Wells with a density log",
            "curves": [{"family": "density", "unit": "g/cm3"}],
        }
    ],
    "parameters": [
        {
            "name": "matrix",
            "type": "number",
            "unit": "g/cm3",
            "help": "Grain density",
            "default": 2.65,
            "above": 1,
        }
    ],
    "outputs": [{"name": "well", "kind": "well", "help": "The well with PHID"}],
    "examples": [{"summary": "In sandstone", "arguments": ["DEMO-1.las", "-o", "porosity.las"]}],
}


def porosity(job: sondeo_plugin.Job) -> None:
    well, matrix = job.input("well"), job.number("matrix")
    job.emit_curves("well", well, {"PHID": ("v/v", (matrix - well["density"]) / (matrix - 1))})


if __name__ == "__main__":
    plugin = {"name": "frozen", "version": "0.1.0", "summary": "Our own methods"}
    sondeo_plugin.serve(plugin | {"operations": [POROSITY]}, {"porosity": porosity})

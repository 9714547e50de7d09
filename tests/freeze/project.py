"""Makes a small project by typing into the dashboard, under tmux."""

import shutil
import subprocess
import time
from pathlib import Path

from transcripts import Sandbox

PATIENCE_S = 120
# The data lie inside the project, so that it stores no absolute path.
DATA = """
mkdir -p project/data
sondeo convert DEMO-1.las project/data/DEMO-1.las --depth 2250..2256
sondeo convert cube.sgy project/data/cube.sgy \\
  --inline 142..146 --crossline 250..254 --time 1860..1960
printf 'well,name,top (m)\\nDEMO-1,Seal,2251\\nDEMO-1,Sand,2253\\n' > project/data/tops.csv
"""
# Keys to type, and what the screen then shows.
STEPS = [
    ("", "GR gAPI"),
    ("tggTCap\r", "add Cap"),
    ("Gmjjjjjj\r", "move Sand"),
    (":logs.statistics", "logs.statistics"),
    ("\r", "--tops"),
    ("\r", "Report"),
    ("V", "inline 144"),
    ("pcrest\rgd144:250:1908\r gd144:254:1908\r ", "5 picks"),
    ("\r", "Saved"),
    ("Fmain\rgd144:251:1880\r gd144:253:1940\r ", "2 points"),
    ("\r", "main.csv"),
    ("0", "Map"),
    ("p L J\rlead\r", "lead 1"),
    (":maps.area\r", "lead.csv"),
    ("\r", "km2"),
    ("tGTUndone\r", "add Undone"),
    ("u", "Undone: add"),
]


def make_project(sandbox: Sandbox, destination: Path) -> None:
    """It has edited tops, a horizon, a fault, a polygon, two steps, and a change that is undone."""
    sandbox.run(DATA)
    folder = sandbox.folder / "project"
    server = ["tmux", "-u", "-f", "/dev/null", "-S", str(sandbox.folder / "tmux")]

    def tmux(*arguments: str) -> str:
        return subprocess.check_output(
            server + list(arguments), cwd=folder, env=sandbox.environment, text=True
        )

    def wait_for(text: str) -> None:
        deadline = time.monotonic() + PATIENCE_S
        while text not in (screen := tmux("capture-pane", "-p")):
            if time.monotonic() > deadline:
                raise TimeoutError(f"never saw {text!r} in\n{screen}")
            time.sleep(0.2)

    tmux(
        "new-session",
        "-d",
        "-x150",
        "-y44",
        "sh",
        "-c",
        "sondeo data --project . && echo Left; cat",
    )
    try:
        for keys, shown in [*STEPS, ("q", "Left")]:
            tmux("send-keys", "-l", keys)
            wait_for(shown)
    finally:
        tmux("kill-server")
    shutil.copytree(folder, destination, ignore=shutil.ignore_patterns(".*"))

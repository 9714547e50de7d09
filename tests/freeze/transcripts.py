"""Transcripts: shell commands, each with the facts that it showed.

In a file, a line `$ COMMAND` is followed by a line for each fact: its name, a tab, and its JSON.
"""

import json
import os
import shutil
import subprocess
from pathlib import Path

import facts
from facts import Facts

Transcript = list[tuple[str, Facts]]


class Sandbox:
    """A new folder in which `sondeo` is the given program, without the user's settings or plugins.

    It holds the demo field, with a release's own flows in `flows/` and its files in `frozen/`.
    """

    def __init__(self, root: Path, program: Path, release: Path) -> None:
        self.folder = root / "field"
        (root / "bin").mkdir()
        (root / "bin/sondeo").symlink_to(program.resolve())
        self.environment = os.environ | {
            "PATH": f"{root / 'bin'}{os.pathsep}{os.environ['PATH']}",
            "SONDEO_PLUGIN_PATH": "",
            "XDG_CONFIG_HOME": str(root / "config"),
            "XDG_DATA_HOME": str(root / "data"),
        }
        shutil.copytree(release, self.folder / "frozen")
        shutil.copytree(release / "flows", self.folder / "flows")
        self.run("sondeo demo . --no-open")

    def run(self, command: str) -> str:
        """Returns what a command prints, and raises if it fails."""
        ran = subprocess.run(
            ["bash", "-e", "-o", "pipefail", "-c", command],
            cwd=self.folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
        )
        if ran.returncode != 0:
            raise RuntimeError(f"`{command}` ended with status {ran.returncode}:\n{ran.stderr}")
        return ran.stdout

    def observe(self, command: str) -> Facts:
        """Runs a command, and reads its help, its `--json`, or the keys of a file that it `cat`s.

        Any other command need only succeed.
        """
        printed = self.run(command)
        if command.endswith("--help"):
            return facts.of_help(printed)
        if command.startswith("cat "):
            return facts.of_stored_file(printed)
        if "--json" not in command:
            return {}
        lines = [json.loads(line) for line in printed.splitlines()]
        if command == "sondeo plugins --json":
            return facts.of_declarations(lines)
        return facts.of_results(lines, self.folder)


def write(transcript: Transcript, file: Path) -> None:
    lines = []
    for command, shown in transcript:
        lines.append(f"$ {command}\n")
        for name, fact in shown.items():
            lines.append(f"{name}\t{json.dumps(fact, ensure_ascii=False, separators=(',', ':'))}\n")
    file.write_text("".join(lines))


def read(file: Path) -> Transcript:
    transcript: Transcript = []
    for line in file.read_text().splitlines():
        if line.startswith("$ "):
            transcript.append((line[2:], {}))
        else:
            name, fact = line.split("\t")
            transcript[-1][1][name] = json.loads(fact)
    return transcript

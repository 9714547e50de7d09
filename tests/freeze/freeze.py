"""Records what a release offers in tests/frozen/VERSION. It needs cargo, tmux and NumPy.

A part that is there already is left as it is.
"""

import argparse
import json
import re
import shlex
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

import transcripts
from facts import Fact, Facts
from project import make_project
from public_items import describe, public_items
from transcripts import Sandbox, Transcript

HERE = Path(__file__).resolve().parent
# The keys of a run that are alike for every operation. The host's transcript has them once.
ENVELOPE = re.compile(r"(\d+ )?(operation|inputs|other_inputs|wells|warnings|step|curves)\b")


def script(name: str) -> list[str]:
    lines = (HERE / "scripts" / f"{name}.sh").read_text().splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def operations(sandbox: Sandbox) -> Iterator[tuple[str, list[list[str]]]]:
    """Each one's name, and the arguments of its examples."""
    for plugin in map(json.loads, sandbox.run("sondeo plugins --json").splitlines()):
        for operation in plugin["operations"]:
            examples = [example["arguments"] for example in operation["examples"]]
            yield f"{plugin['name']}.{operation['name']}", examples


def interface(sandbox: Sandbox) -> Iterator[str]:
    def helps(command: str) -> Iterator[str]:
        yield f"{command} --help"
        subcommands = sandbox.observe(f"{command} --help").get("commands")
        for name in subcommands if isinstance(subcommands, list) else []:
            if name not in ("help", "run"):
                yield from helps(f"{command} {name}")

    yield from helps("sondeo")
    yield from (f"sondeo run {name} --help" for name, _ in operations(sandbox))
    yield "sondeo plugins --json"


def examples(sandbox: Sandbox) -> Iterator[str]:
    for name, each in operations(sandbox):
        yield from (shlex.join(["sondeo", "run", name, *words, "--json"]) for words in each)
    yield from script("variants")


def compact(transcript: Transcript, keeps_envelope: bool) -> Transcript:
    """Leaves out what other facts imply, and the numbers of curves that are only carried along."""
    seen = set()

    def kept(shown: Facts) -> Iterator[tuple[str, Fact]]:
        parents = {name[: end.start()] for name in shown for end in re.finditer(r"[.\[]", name)}
        for name, fact in shown.items():
            if fact is None and name in parents or ENVELOPE.match(name) and not keeps_envelope:
                continue
            if curve := re.fullmatch(r"(?:\d+ )?(curve .*)", name):
                is_new = (curve[1], str(fact)) not in seen
                seen.add((curve[1], str(fact)))
                if not is_new:
                    continue
            yield name, fact

    return [(command, dict(kept(shown))) for command, shown in transcript]


class Release:
    """The folder that is being written, and the program that fills it."""

    def __init__(self, program: Path) -> None:
        self.program = program
        version = subprocess.check_output([program, "--version"], text=True).split()[1]
        self.folder = HERE.parent / "frozen" / version
        self.folder.mkdir(exist_ok=True)

    def in_sandbox(self, part: str, make: Callable[[Sandbox], None]) -> None:
        if not (self.folder / part).exists():
            print(part, flush=True)
            with tempfile.TemporaryDirectory() as root:
                make(Sandbox(Path(root), self.program, self.folder))

    def record(self, name: str, commands: Callable[[Sandbox], Iterable[str]]) -> None:
        """Writes a transcript, and keeps the models that it makes in `models/`."""

        def make(sandbox: Sandbox) -> None:
            shown = [(command, sandbox.observe(command)) for command in commands(sandbox)]
            for model in sandbox.folder.glob("models/*.json"):
                (self.folder / "models").mkdir(exist_ok=True)
                compacted = json.dumps(json.loads(model.read_text()), separators=(",", ":"))
                (self.folder / "models" / model.name).write_text(compacted + "\n")
            transcripts.write(
                compact(shown, name in ("interface", "host")), self.folder / f"{name}.txt"
            )

        self.in_sandbox(f"{name}.txt", make)

    def record_script(self, name: str, commands: list[str]) -> None:
        self.record(name, lambda _: commands)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path, help="the release's source")
    parser.add_argument("program", type=Path, help="`sondeo`, built from it")
    arguments = parser.parse_args()
    release = Release(arguments.program)

    items, flows = release.folder / "public_items.rs", release.folder / "flows"
    if not items.exists():
        items.write_text(public_items(describe(arguments.checkout)))
    if not flows.exists():
        shutil.copytree(arguments.checkout / "samples/flows", flows)
    release.record("interface", interface)
    release.in_sandbox("project", partial(make_project, destination=release.folder / "project"))
    for name in ("host", "training", "stored"):
        release.record_script(name, script(name))
    for flow in sorted(flows.iterdir()):
        release.record_script(f"flow-{flow.stem}", [f"sondeo flow flows/{flow.name} --json"])
    release.record("operations", examples)


if __name__ == "__main__":
    main()

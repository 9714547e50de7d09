"""The program still does all that each release did. It may do more."""

import os
import re
import tomllib
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path

import facts
import pytest
import transcripts
from facts import Fact, Facts

HERE = Path(__file__).parent
TRANSCRIPTS = sorted(HERE.parent.glob("frozen/*/*.txt"))
CORRECTIONS = tomllib.loads((HERE / "corrections.toml").read_text()).get("correction", [])
# Volumes are in single precision, and are summed in an order that depends on the processor.
TOLERANCE = 1e-4
# That share of a northing would be hundreds of metres.
COORDINATE, COORDINATE_TOLERANCE = re.compile(r"\b(x|y|easting|northing)( \(m\))?$"), 1e-6


def corrected(command: str, frozen: Facts) -> Facts:
    """The frozen facts, with the values that have since been put right."""
    for correction in CORRECTIONS:
        if fnmatchcase(command, correction["command"]):
            frozen = frozen | {n: fact for n, fact in correction["facts"].items() if n in frozen}
    return frozen


def losses(frozen: Facts, found: Facts) -> Iterator[str]:
    for name, fact in frozen.items():
        tolerance = COORDINATE_TOLERANCE if COORDINATE.search(name) else TOLERANCE
        if name not in found:
            yield f"{name} is gone"
        elif not facts.holds(fact, found[name], tolerance):
            yield f"{name} was {fact}, and is {found[name]}"


def faults(sandbox: transcripts.Sandbox, transcript: transcripts.Transcript) -> Iterator[str]:
    """Each command that fails or has lost something, and then what is wrong with it."""
    for command, frozen in transcript:
        try:
            lost = list(losses(corrected(command, frozen), sandbox.observe(command)))
        except (RuntimeError, OSError, ValueError) as error:
            lost = [f"{type(error).__name__}: {error}"]
        yield from [f"$ {command}", *lost] if lost else []


@pytest.mark.parametrize("file", TRANSCRIPTS, ids=lambda file: f"{file.parent.name}/{file.stem}")
def test_a_release_is_kept(file: Path, tmp_path: Path) -> None:
    sandbox = transcripts.Sandbox(tmp_path, Path(os.environ["SONDEO"]), file.parent)
    if found := list(faults(sandbox, transcripts.read(file))):
        pytest.fail("\n".join(found), pytrace=False)


@pytest.fixture(scope="module")
def sandbox(tmp_path_factory: pytest.TempPathFactory) -> transcripts.Sandbox:
    root = tmp_path_factory.mktemp("losses")
    return transcripts.Sandbox(root, Path(os.environ["SONDEO"]), TRANSCRIPTS[0].parent)


def run(**report: object) -> Facts:
    return facts.of_results([{"report": report}], HERE)


RELEASED = {"rmse": 2.5, "law": "faust", "note": None, "wells": [{"bias": 1.0}, {"bias": 3.0}]}


def test_additions_and_rounding_are_no_loss() -> None:
    wells = [{"bias": 1.0, "name": "A"}, {"bias": 3.00001, "name": "B"}]
    later = RELEASED | {"validation_rmse": 3.0, "note": "now given", "wells": wells}
    assert not list(losses(run(**RELEASED), run(**later)))


@pytest.mark.parametrize(
    "change",
    [
        {"rmse": 2.501},
        {"rmse": None},
        {"rmse": "2.5"},
        {"law": "smith"},
        {"wells": []},
        {"wells": [{"bias": 3.0}, {"bias": 1.0}]},
        {"wells": [{"mean_error": 1.0}, {"mean_error": 3.0}]},
    ],
)
def test_a_changed_value_is_a_loss(change: dict[str, object]) -> None:
    assert list(losses(run(**RELEASED), run(**RELEASED | change)))


def test_a_point_that_moves_ten_metres_is_a_loss() -> None:
    assert list(losses(run(y=6_000_000.0), run(y=6_000_010.0)))


@pytest.mark.parametrize("key", RELEASED)
def test_a_missing_key_is_a_loss(key: str) -> None:
    rest = {name: value for name, value in RELEASED.items() if name != key}
    assert list(losses(run(**RELEASED), run(**rest)))


@pytest.mark.parametrize(
    ("command", "name", "fact"),
    [
        ("sondeo info --help", "flags", ["--json", "--retired"]),
        ("sondeo plot --help", "--palette", ["grey", "retired"]),
        ("sondeo plugins --json", "tie.wedge parameter kind", ["choices[]=retired"]),
        ("sondeo run tie.avo --vp 3,4 --vs 1,2 --density 2,2 --retired", "report", None),
        ("sondeo run logs.bad-hole DEMO-1.las -o a.las --json", "written", ["RETIRED."]),
        ("sondeo run logs.statistics DEMO-1.las -o a.csv --json", "column retired", None),
    ],
)
def test_what_the_program_lacks_is_a_loss(
    command: str, name: str, fact: Fact, sandbox: transcripts.Sandbox
) -> None:
    _, fault = faults(sandbox, [(command, {name: fact})])
    assert "retired" in fault.lower()


def test_every_correction_is_of_a_frozen_fact() -> None:
    commands = [entry for file in TRANSCRIPTS for entry in transcripts.read(file)]
    assert commands
    for correction in CORRECTIONS:
        matching = (shown for each, shown in commands if fnmatchcase(each, correction["command"]))
        assert correction["why"] and set(correction["facts"]) <= set().union(*matching)

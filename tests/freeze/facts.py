"""What a command shows of the program: its flags, JSON keys, files, curves, columns and numbers.

A fact is a name and one of these:

    null                   the name exists
    ["a", "b"]             it has at least these words
    2.5                    it is this number
    [count, rms, ramp]     it is numbers with this digest; see `digest`
"""

import csv
import json
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

Fact = None | float | list[float] | list[str]
Facts = dict[str, Fact]
Values = defaultdict[str, list[Any]]

# Their wording is free to change.
PROSE = {"description", "examples", "help", "summary", "version", "warnings"}
MOST_WORDS = 3
MOST_NAMES = 80
NULL = -999.25


def digest(numbers: Sequence[float]) -> list[float]:
    """The count of finite values, their RMS, and a mean under a ramp, which tells their order."""
    values = np.asarray(numbers, float)
    is_known = np.isfinite(values)
    if not is_known.any():
        return [0, 0, 0]
    known, ramp = values[is_known], np.linspace(0.5, 1.5, values.size)[is_known]
    return [known.size, rounded(np.sqrt(np.mean(known**2))), rounded(np.mean(known * ramp))]


def rounded(number: float) -> float:
    return number if isinstance(number, int) else float(f"{number:.7g}")


def fact_of(values: list[Any]) -> Fact:
    """Sums up all the values that one name had."""
    if values and all(isinstance(each, np.ndarray) for each in values):
        return digest(np.concatenate(values).tolist())
    values = [each for each in values if each is not None]
    if values and all(type(each) in (int, float) for each in values):
        return rounded(values[0]) if len(values) == 1 else digest(values)
    words = {
        json.dumps(each) if isinstance(each, bool) else each for each in values if is_name(each)
    }
    return sorted(words) if 0 < len(words) <= MOST_NAMES else None


def is_name(value: object) -> bool:
    return isinstance(value, bool) or isinstance(value, str) and len(value.split()) <= MOST_WORDS


def leaves(value: object, path: str = "") -> Iterator[tuple[str, object]]:
    """The values in JSON, by paths such as `zones[].name`. Each container gives a `None`."""
    if isinstance(value, dict):
        yield path, None
        for key, child in value.items():
            yield from leaves(None if key in PROSE else child, f"{path}.{key}".lstrip("."))
    elif isinstance(value, list):
        yield f"{path}[]", None
        for child in value:
            yield from leaves(child, f"{path}[]")
    else:
        yield path, value


def column(cells: Sequence[str]) -> list[Any]:
    try:
        numbers = np.array([cell or "nan" for cell in cells], float)
    except ValueError:
        return list(cells)
    return [np.where(numbers == NULL, math.nan, numbers)]


def las_curves(file: Path) -> Iterator[tuple[str, list[Any]]]:
    head, body = re.split(r"^~A.*\n", file.read_text(), flags=re.MULTILINE)
    section = head.split("\n~C")[1].split("\n~")[0]
    curves = re.findall(r"^ *([^#.\s]+) *\.(\S*)", section.partition("\n")[2], re.MULTILINE)
    cells = re.findall(r'"[^"]*"|\S+', body) if '"' in body else body.split()
    for index, (name, unit) in enumerate(curves):
        yield f"curve {name}.{unit}", column(cells[index :: len(curves)])


def csv_columns(file: Path) -> Iterator[tuple[str, list[Any]]]:
    for name, *cells in zip(*csv.reader(file.read_text().splitlines()), strict=True):
        yield f"column {name}", column(cells)


def segy_samples(file: Path) -> Iterator[tuple[str, list[Any]]]:
    words = np.fromfile(file, ">f4", offset=3600)
    samples, _, sample_format = np.fromfile(file, ">u2", count=3, offset=3220).tolist()
    assert sample_format == 5, f"{file} is not IEEE"
    traces = words.reshape(-1, 60 + samples)
    yield f"samples {file.name}", [traces[:, 60:].ravel()]
    yield "trace inline", [traces[:, 47].view(">i4")]
    yield "trace crossline", [traces[:, 48].view(">i4")]


READERS = {".las": las_curves, ".csv": csv_columns, ".sgy": segy_samples}


def of_results(lines: list[dict[str, Any]], folder: Path) -> Facts:
    """From lines of JSON, and the files that they name. A flow's names start with the step."""
    values: Values = defaultdict(list)
    for line in lines:
        step = f"{line['step']['number']} " if "step" in line else ""
        for path, value in leaves(line):
            values[step + path].append(value)
        for file in (folder / name for name in line.get("outputs", [])):
            for name, cells in READERS[file.suffix](file) if file.suffix in READERS else []:
                values[step + name].extend(cells)
                if name.startswith("curve "):
                    values[f"{step}written"].append(name.removeprefix("curve "))
    return {name: fact_of(each) for name, each in values.items() if not name.endswith(" ") and name}


def of_stored_file(text: str) -> Facts:
    """Only the keys."""
    return {path: None for path, _ in leaves(json.loads(text)) if path}


def of_help(text: str) -> Facts:
    """The subcommands, the flags, and the choices of those that list them."""
    commands = text.partition("\nCommands:\n")[2].partition("\n\n")[0]
    facts: Facts = {"commands": sorted(re.findall(r"^  (\S+)", commands, re.MULTILINE))}
    flags = []
    for entry in re.split(r"\n(?=  -\w|      --\w|  [<\[]\w)", text)[1:]:
        names = re.findall(
            r"(?<!\S)--?[\w-]+|^[<\[]\S+", entry.strip().split("\n")[0].split("  ")[0]
        )
        flags += names
        choices = re.findall(r"^ {10}- ([\w-]+)", entry, re.MULTILINE)
        for listed in re.findall(r"\[possible\s+values:([^\]]*)\]", entry):
            choices += listed.replace(",", " ").split()
        facts[names[0]] = sorted(choices)
    facts["flags"] = sorted(flag for flag in flags if flag.startswith("-"))
    return {name: words for name, words in facts.items() if words}


def of_declarations(plugins: list[dict[str, Any]]) -> Facts:
    """A fact for each input, parameter, output and figure, with its properties as words."""
    words: defaultdict[str, set[str]] = defaultdict(set)

    def declare(owner: str, entry: dict[str, Any]) -> None:
        name = f"{owner} {entry.get('name') or entry['family']}"
        properties = {key: value for key, value in entry.items() if key not in ("name", "family")}
        for curve in properties.pop("curves", []):
            declare(f"{name} curve", curve)
        words[name] |= {
            f"{path}={value}"
            for path, value in leaves(properties)
            if value not in (None, "") and value is not False
        }

    for plugin in plugins:
        for operation in plugin["operations"]:
            for part in ("inputs", "parameters", "outputs", "figures"):
                for entry in operation.get(part, []):
                    declare(f"{plugin['name']}.{operation['name']} {part[:-1]}", entry)
    keys: Facts = {path: None for path, _ in leaves(plugins)}
    return keys | {name: sorted(each) or None for name, each in words.items()}


def holds(frozen: Fact, found: Fact, tolerance: float) -> bool:
    """Whether a fact still stands. `tolerance` is a share of the frozen number, or of the RMS."""

    def is_near(old: float, new: object, scale: float) -> bool:
        # The constant is for what is zero but for rounding.
        return isinstance(new, int | float) and abs(new - old) <= tolerance * abs(scale) + 1e-9

    if frozen is None:
        return True
    if not isinstance(frozen, list):
        return is_near(frozen, found, frozen)
    if not isinstance(found, list):
        return False
    if isinstance(frozen[0], str):
        return set(frozen) <= set(found)
    count, rms, ramp = map(float, frozen)
    return len(found) == 3 and all(map(is_near, (count, rms, ramp), found, (count, rms, rms)))

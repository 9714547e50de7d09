"""Sondeo plugins in Python, for version 1 of the ABI. MIT OR Apache-2.0.

Keep this file beside the plugin. Declarations and datasets are those of docs/plugins.md.
"""

from __future__ import annotations

import json
import os
import signal
import socket
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

ABI_VERSION = 1


class Failure(Exception):
    """Ends the job with a cause and a remedy for the user, and no traceback."""

    def __init__(self, cause: str, remedy: str = "", usage: bool = False, kind: str = "") -> None:
        super().__init__(cause)
        self.remedy, self.usage, self.kind = remedy, usage, kind


@dataclass
class Dataset:
    """A well, table, model or block of traces. `dataset[name]` is a NumPy array, or texts."""

    kind: str
    slot: str = ""
    name: str = ""
    facts: Any = None
    columns: dict[str, Any] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    place: int = 0

    def __getitem__(self, column: str) -> Any:
        return self.columns[column]


class _Watched(dict[str, Any]):
    """Notes the settings that are read, so that Sondeo can warn of a flag that had no effect."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        super().__init__(settings)
        self.read: set[str] = set()

    def __getitem__(self, name: str) -> Any:
        self.read.add(name)
        return super().__getitem__(name)

    def __contains__(self, name: object) -> bool:
        self.read.add(str(name))
        return super().__contains__(name)

    def __iter__(self) -> Iterator[str]:
        self.read.update(super().keys())
        return super().__iter__()

    def __getattribute__(self, method: str) -> Any:
        if method in ("items", "keys", "values", "copy", "pop", "setdefault"):
            iter(self)
        return super().__getattribute__(method)

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self else default  # noqa: SIM401


def _numpy() -> Any:
    """Imported late, so that listing the plugins stays quick."""
    try:
        import numpy
    except ImportError:
        remedy = "install it there, or put another Python first on PATH"
        raise Failure(f"{sys.executable} has no NumPy", remedy) from None
    return numpy


def _flat(values: Any) -> Any:
    """As one row of numbers or of texts. What is masked is missing."""
    np = _numpy()
    array = np.ravel(values.astype(float).filled(np.nan) if np.ma.isMA(values) else values)
    if array.dtype.kind in "OT" and any(isinstance(item, str) for item in array):
        return np.array([item if isinstance(item, str) else "" for item in array])
    return array


class _Link:
    def __init__(self) -> None:
        self.file = socket.socket(fileno=os.dup(0)).makefile("rwb")

    def send(self, call: str, dataset: Dataset | None = None, **message: Any) -> None:
        heads, arrays = [], []
        if dataset is not None:
            for name, values in dataset.columns.items():
                head, array = {"name": name, "unit": dataset.units.get(name, "")}, _flat(values)
                if array.dtype.kind == "U":
                    heads.append(head | {"texts": array.tolist()})
                    continue
                width = 4 if (dataset.kind, name) == ("volume", "samples") else 8
                heads.append(head | {f"f{8 * width}": array.size})
                arrays.append(array.astype(f"<f{width}").tobytes())
            names = {"kind": dataset.kind, "slot": dataset.slot, "name": dataset.name}
            facts = json.dumps(_plain(dataset.facts or {}))
            message["datasets"] = [names | {"json": facts, "columns": heads}]
        self.file.writelines([json.dumps({"call": call, **message}).encode(), b"\n", *arrays])
        self.file.flush()

    def receive(self) -> tuple[dict[str, Any], list[Dataset]]:
        message, datasets = json.loads(self.file.readline()), []
        for head in message["datasets"]:
            facts = json.loads(head["json"] or "{}")
            dataset = Dataset(head["kind"], head["slot"], head["name"], facts)
            for column in head["columns"]:
                values: Any = column["texts"]
                for key, width in (("f64", 8), ("f32", 4)):
                    if key in column:
                        stored = bytearray(self.file.read(width * column[key]))
                        values = _numpy().frombuffer(stored, f"<f{width}")
                dataset.columns[column["name"]] = values
                dataset.units[column["name"]] = column["unit"]
            datasets.append(dataset)
        return message, datasets


def _plain(value: Any) -> Any:
    """As JSON can hold it: with no NumPy types, and null for what is not finite."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and value - value != 0 else value


class Job:
    """One run. Settings and curves have been checked, and converted to the declared units."""

    def __init__(self, link: _Link, threads: int, datasets: list[Dataset]) -> None:
        self._link, self.threads = link, threads
        self.parameters, *self._inputs = datasets
        self.parameters.columns = self._settings = _Watched(self.parameters.columns)
        for place, dataset in enumerate(self._inputs):
            dataset.place = place

    def number(self, name: str) -> float:
        return float(self.parameters[name][0])

    def text(self, name: str) -> str:
        return str(self.parameters[name][0])

    def inputs(self, slot: str) -> list[Dataset]:
        return [dataset for dataset in self._inputs if dataset.slot == slot]

    def input(self, slot: str) -> Dataset:
        return self.inputs(slot)[0]

    def fetch(self, slot: str, request: Mapping[str, Any] | None = None) -> Dataset | None:
        """The traces asked for, or else the next block. Its samples have a row for each trace."""
        self._link.send("fetch", slot=slot, request=_plain(request))
        for block in self._link.receive()[1]:
            shape = (len(block["inline"]), block.facts["samples_per_trace"])
            name, _, number = slot.partition(".")
            block.columns["samples"] = block["samples"].reshape(shape)
            block.place = self.inputs(name)[int(number or 0)].place
            return block
        return None

    def blocks(self, slot: str) -> Iterator[Dataset]:
        """Every block of a volume. Any rows after the first `facts["traces"]` are its halo."""
        while (block := self.fetch(slot)) is not None:
            yield block

    def emit(self, dataset: Dataset) -> None:
        self._link.send("emit", dataset)

    def emit_curves(self, slot: str, well: Dataset, curves: Mapping[str, tuple[str, Any]]) -> None:
        """Adds curves to a well: for each name, its unit and values."""
        values, units = ({name: new[part] for name, new in curves.items()} for part in (1, 0))
        self.emit(Dataset("well", slot, "", {"input": well.place}, values, units))

    def emit_traces(self, slot: str, block: Dataset, name: str, unit: str, samples: Any) -> None:
        """The results for a block's own traces. Each name becomes a file."""
        facts, shape = block.facts | {"input": block.place}, _numpy().shape(samples)
        if shape != (wanted := (facts["traces"], facts["samples_per_trace"])):
            raise Failure(f"the plugin's samples are not {wanted} but {shape}", "tell its author")
        self.emit(Dataset("volume", slot, name, facts, {"samples": samples}, {"samples": unit}))

    def emit_table(self, slot: str, columns: Mapping[str, Any]) -> None:
        self.emit(Dataset("table", slot, columns=dict(columns)))

    def report(self, **figures: Any) -> None:
        self.emit(Dataset("report", facts=figures))

    def warn(self, warning: str) -> None:
        self._link.send("warn", warning=warning)

    def progress(self, fraction: float, stage: str = "") -> None:
        self._link.send("progress", fraction=_plain(fraction), stage=stage)


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)


def serve(declaration: Mapping[str, Any], operations: Mapping[str, Callable[[Job], None]]) -> None:
    """Answers Sondeo. `operations` has the function behind each declared name."""
    try:
        link = _Link()
    except OSError:
        sys.exit("This is a Sondeo plugin. Try: sondeo plugin check " + sys.argv[0])
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_end_with, args=(os.getppid(),), daemon=True).start()
    try:
        message, datasets = link.receive()
        if message["call"] == "declare":
            for operation in declaration.get("operations", []):
                if operation.get("name") not in operations:
                    sys.exit(f"serve() is given no function for {operation.get('name')!r}")
            return link.send("declaration", abi=ABI_VERSION, declaration=declaration)
        job = Job(link, message["threads"], datasets)
        operations[message["operation"]](job)
        sys.stdout.flush()
        link.send("done", used={"parameters": sorted(job._settings.read)})
    except Failure as failure:
        cause, remedy = str(failure), failure.remedy
        link.send("fail", cause=cause, remedy=remedy, usage=failure.usage, kind=failure.kind)
    except Exception as error:
        where = traceback.extract_tb(error.__traceback__)[-1]
        cause = f"{error!r}, at line {where.lineno} of {os.path.basename(where.filename)}"
        cause = f"the plugin raised {cause}"
        link.send("fail", cause=cause, remedy="tell its author", kind="plugin-fault")

"""Runs the benchmarks, each beside its peer, and prints a table. Fails if two answers disagree."""

import argparse
import tempfile
from pathlib import Path

import attributes
import dashboard
import inversion
import kriging
import read_segy
import synthesis
import wells
from harness import Result, Track, program, public_data

BENCHMARKS = {
    module.__name__: module.results
    for module in (wells, read_segy, attributes, kriging, inversion, synthesis, dashboard)
}
HEADINGS = ["Work", "Sondeo", "MB", "Peer", "Its time", "MB", "Ratio", "On one thread", "Target"]


def figure(value: float | None) -> str:
    if value is None:
        return ""
    return f"{value:,.0f}" if value >= 99.5 else f"{value:.3g}"


def duration(seconds: float) -> str:
    return f"{figure(seconds * 1e3)} ms" if seconds < 1 else f"{figure(seconds)} s"


def targets(result: Result, scale: int) -> str:
    """Those of time are set for the usual size."""
    checks = []
    if result.least_ratio and scale == 1:
        is_met = result.peer_s >= result.least_ratio * result.own_s
        checks.append((figure(result.least_ratio), is_met))
    if result.most_s and scale == 1:
        checks.append((duration(result.most_s), result.own_s <= result.most_s))
    if result.most_mb and scale > 1:
        checks.append((f"{figure(result.most_mb)} MB", result.own_mb <= result.most_mb))
    return "; ".join(target if is_met else f"{target}: **missed**" for target, is_met in checks)


def cells(result: Result, scale: int) -> list[str]:
    return [
        result.work,
        duration(result.own_s),
        f"{result.own_mb:,.0f}",
        result.peer,
        duration(result.peer_s),
        "" if result.peer_mb is None else f"{result.peer_mb:,.0f}",
        figure(result.peer_s / result.own_s),
        figure(result.one_thread_s and result.peer_s / result.one_thread_s),
        targets(result, scale),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(prog="benches/run", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"of {', '.join(BENCHMARKS)}; by default all")
    parser.add_argument("--scale", type=int, choices=[1, 10], help="by default both")
    asked = parser.parse_args()
    if unknown := set(asked.names) - set(BENCHMARKS):
        parser.error(f"there is no benchmark {unknown.pop()}; try {', '.join(BENCHMARKS)}")
    public_data()
    program()
    for scale in [asked.scale] if asked.scale else [1, 10]:
        print(f"\nAt {'the usual size' if scale == 1 else 'ten times the size'}:\n")
        print(f"| {' | '.join(HEADINGS)} |\n|{'---|' * len(HEADINGS)}")
        for name in asked.names or BENCHMARKS:
            with tempfile.TemporaryDirectory() as folder:
                for result in BENCHMARKS[name](Track(Path(folder), scale)):
                    print(f"| {' | '.join(cells(result, scale))} |", flush=True)


if __name__ == "__main__":
    main()

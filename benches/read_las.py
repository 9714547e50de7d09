"""`sondeo info` beside lasio on the Troll wells. Our start-up is timed; that of Python is not."""

import json
import tempfile
from pathlib import Path

import lasio
import numpy as np
from harness import median_seconds, public_data, sondeo


def check_agreement(files: list[Path]) -> None:
    for file, line in zip(files, sondeo("info", "--json", *files).splitlines(), strict=True):
        curves, table = json.loads(line)["curves"], lasio.read(file).data
        np.testing.assert_array_equal([c["non_null"] for c in curves], np.isfinite(table).sum(0))
        np.testing.assert_allclose([c["sum"] for c in curves], np.nansum(table, 0), rtol=1e-9)


def compare_sizes(file: Path) -> None:
    """The same rows ten and a hundred times over, so that start-up hides nothing."""
    header, rows = file.read_text().split("~Ascii\n")
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder) / "small.las", Path(folder) / "large.las"
        small.write_text(f"{header}~Ascii\n{rows * 10}")
        large.write_text(f"{header}~Ascii\n{rows * 100}")
        times = median_seconds(lambda: sondeo("info", small), lambda: sondeo("info", large))
        sizes_mb = [round(path.stat().st_size / 1e6) for path in (small, large)]
    print(f"{sizes_mb[1]} MB take {times[1] / times[0]:.1f} times as long as {sizes_mb[0]} MB")


def main() -> None:
    files = sorted((public_data() / "wells/troll").glob("*.las"))
    check_agreement(files)
    peer, all_cores, one_thread = median_seconds(
        lambda: [lasio.read(file) for file in files],
        lambda: sondeo("info", "--json", *files),
        lambda: sondeo("info", "--json", "--threads=1", *files),
    )
    print(f"lasio {lasio.__version__}, {len(files)} wells: {peer * 1e3:.0f} ms")
    for label, ours in [("all cores", all_cores), ("one thread", one_thread)]:
        print(f"sondeo info, {label}: {ours * 1e3:.0f} ms, {peer / ours:.1f} times as fast")
    compare_sizes(files[0])


if __name__ == "__main__":
    main()

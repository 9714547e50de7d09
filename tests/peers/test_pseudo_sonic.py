"""Pseudo-sonics of real wells, read back by lasio and computed again with NumPy."""

import os

import lasio
import numpy as np
import pytest

FOOT_M = 0.3048


@pytest.mark.parametrize(
    ("file", "resistivity", "sonic", "depth_to_feet"),
    [
        ("wells/troll/31_2-7.las", "RDEP", "DTC", 1 / FOOT_M),
        ("seismic/penobscot/L-30.las", "ILD", "DT", 1),
    ],
)
def test_faust(sondeo, data, tmp_path, file, resistivity, sonic, depth_to_feet):
    out = tmp_path / "out.las"
    [run] = sondeo("run", "pseudo-sonic.transform", data / file, "--law=faust", "-o", out, "--json")
    source, result = lasio.read(data / file), lasio.read(out)
    np.testing.assert_array_equal(result.data[:, :-1], source.data)
    assert (result.curves[-1].mnemonic, result.curves[-1].unit) == ("DT_PS", "us/ft")

    depth_ft, measured = source.index * depth_to_feet, source[sonic]
    expected = 1e6 / (1948 * (depth_ft * source[resistivity]) ** (1 / 6))
    np.testing.assert_allclose(result["DT_PS"], expected, rtol=1e-9)

    error = expected - measured
    both = np.isfinite(error)
    drift_ms = np.nancumsum(1e-3 * np.diff(depth_ft) * (error[1:] + error[:-1]) / 2)
    report = run["report"]
    assert report["rms"] == pytest.approx(np.sqrt(np.nansum(error**2) / (both.sum() - 1)))
    assert report["bias"] == pytest.approx(np.nanmean(error))
    assert report["correlation"] == pytest.approx(np.corrcoef(expected[both], measured[both])[0, 1])
    assert report["max_drift"] == pytest.approx(np.abs(drift_ms).max(), rel=1e-3)


def test_fit_over_an_interval(sondeo, data):
    file = data / "wells/troll/31_3-3.las"
    [run] = sondeo("run", "pseudo-sonic.fit", file, "--depth", "1800..2400", "--json")
    well = lasio.read(file)
    x, y = np.log(well.index / FOOT_M * well["RDEP"]), np.log(1e6 / well["DTC"])
    used = np.isfinite(x + y) & (well.index >= 1800) & (well.index <= 2400)
    slope, intercept = np.polyfit(x[used], y[used], 1)
    assert (run["report"]["a"], run["report"]["m"]) == pytest.approx((np.exp(intercept), 1 / slope))


def test_a_host_without_linked_plugins_gives_the_same_file(sondeo, data, tmp_path):
    bare = os.environ["SONDEO_BARE_HOST"]
    loaded = sondeo("plugins", "--json", program=bare)
    assert {p["name"] for p in loaded} == {p["name"] for p in sondeo("plugins", "--json")}
    assert all("lib/sondeo/libsondeo_" in plugin["source"] for plugin in loaded)
    command = ["run", "pseudo-sonic.transform", data / "wells/troll/31_2-7.las", "--law", "faust"]
    sondeo(*command, "-o", tmp_path / "linked.las")
    sondeo(*command, "-o", tmp_path / "loaded.las", program=bare)
    assert (tmp_path / "linked.las").read_bytes() == (tmp_path / "loaded.las").read_bytes()

"""What Sondeo writes, read back by lasio and segyio; what it reads, held against dlisio."""

import lasio
import numpy as np
import pytest
import segyio
from dlisio import dlis


@pytest.mark.parametrize(
    "file",
    [
        "wells/volve/15_9-19_SR_COMP.las",
        "seismic/f3/F02-1_logs.las",
        "seismic/penobscot/L-30.las",
        "las-conformance/1.2/sample_wrapped.las",
        "las-conformance/sample_rev.las",
    ],
)
def test_las_through_csv_and_back(sondeo, data, tmp_path, file):
    sondeo("convert", data / file, tmp_path / "direct.las")
    sondeo("convert", data / file, tmp_path / "table.csv")
    sondeo("convert", tmp_path / "table.csv", tmp_path / "back.las", "--as=logs")
    source, direct = lasio.read(data / file), lasio.read(tmp_path / "direct.las")
    np.testing.assert_array_equal(direct.data, source.data)
    np.testing.assert_array_equal(lasio.read(tmp_path / "back.las").data, source.data)
    assert [curve.unit for curve in direct.curves] == [curve.unit for curve in source.curves]
    assert direct.well["WELL"].value == source.well["WELL"].value


@pytest.mark.parametrize("frame_name", ["2000T", "800T"])
def test_dlis_frames(sondeo, data, tmp_path, frame_name):
    [file] = (data / "dlis").glob("*.DLIS")
    sondeo("convert", file, tmp_path / "frame.las", "--frame", frame_name)
    written = lasio.read(tmp_path / "frame.las")
    with dlis.load(file) as (logical_file, *_):
        frame = logical_file.object("FRAME", frame_name)
        curves = frame.curves()
        expected = np.column_stack([curves[name] for name in curves.dtype.names[1:]]).astype(float)
    np.testing.assert_array_equal(written.data, np.where(expected == -999.25, np.nan, expected))


@pytest.mark.parametrize(
    ("file", "endian"),
    [
        ("segy-conformance/segyio/f3.sgy", "big"),
        ("segy-conformance/segyio/multiformats/Format1msb.sgy", "big"),
        ("segy-conformance/segyio/multiformats/Format2lsb.sgy", "little"),
    ],
)
def test_cropped_segy(sondeo, data, tmp_path, file, endian):
    out = tmp_path / "part.sgy"
    sondeo("convert", data / file, out, "--inline=115..120", "--crossline=880..", "--time=99..200")
    with segyio.open(data / file, endian=endian) as whole, segyio.open(out, endian=endian) as part:
        inlines = (whole.ilines >= 115) & (whole.ilines <= 120)
        crosslines = whole.xlines >= 880
        times = (whole.samples >= 99) & (whole.samples <= 200)
        expected = segyio.tools.cube(whole)[np.ix_(inlines, crosslines, times)]
        np.testing.assert_array_equal(segyio.tools.cube(part), expected)
        np.testing.assert_array_equal(part.samples, whole.samples[times])
        first = whole.header[int(np.outer(inlines, crosslines).argmax())]
        assert part.header[0][segyio.su.cdpx] == first[segyio.su.cdpx] != 0


def test_vertical_depths_of_volves_picks(sondeo, data, tmp_path):
    picks = np.genfromtxt(
        data / "wells/volve/picks.csv", delimiter=",", dtype=str, usecols=(0, 4, 6)
    )
    depth_m, subsea_m = picks[picks[:, 0] == "NO 15/9-19 A", 1:].astype(float).T
    (tmp_path / "well.csv").write_text("DEPTH (m),GR\n" + "".join(f"{d:.2f},50\n" for d in depth_m))
    (tmp_path / "heads.csv").write_text("well,kb (m)\nwell,25\n")
    survey = data / "wells/volve/15_9-19_A_deviation.txt"
    tables = ["--deviation", survey, "--heads", tmp_path / "heads.csv"]
    sondeo("convert", tmp_path / "well.csv", tmp_path / "out.las", *tables)
    np.testing.assert_allclose(lasio.read(tmp_path / "out.las")["TVDSS"], -subsea_m, atol=0.05)

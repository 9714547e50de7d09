"""Attributes of real seismic, held against SciPy and read back by segyio."""

import numpy as np
import pytest
import segyio
from scipy import signal

PENOBSCOT = "seismic/penobscot/penobscot_xl1155.sgy"


def traces(path):
    with segyio.open(path, ignore_geometry=True) as file:
        return file.trace.raw[:].astype(float)


@pytest.mark.parametrize(("edges", "length"), [("wrap", None), ("pad", 1 << 17)])
def test_envelope_and_phase(sondeo, data, tmp_path, edges, length):
    flags = ["--attribute=envelope,phase", "--edges", edges, "-o", f"{tmp_path}/", "--json"]
    [run] = sondeo("run", "attributes.instantaneous", data / PENOBSCOT, *flags)
    envelope, phase = map(traces, run["outputs"])
    source = traces(data / PENOBSCOT)
    analytic = np.array([signal.hilbert(trace, length)[: len(trace)] for trace in source])
    largest = np.abs(source).max(axis=1, keepdims=True)
    assert np.max(np.abs(envelope - np.abs(analytic)) / largest) < 1e-5
    has_phase = np.abs(analytic) > 1e-3 * largest
    turn = np.angle(np.exp(1j * phase[has_phase]) * np.conj(analytic[has_phase]))
    assert has_phase.mean() > 0.9 and np.max(np.abs(turn)) < 1e-3


def test_short_time_magnitude_and_headers(sondeo, data, tmp_path):
    source, out = data / "seismic/npra/31_81_PR.sgy", tmp_path / "out.sgy"
    flags = ["--attribute=magnitude", "--frequency=25Hz", "-o", out]
    sondeo("run", "attributes.spectral", source, *flags)
    taper = signal.windows.hann(13)[1:-1]
    transform = signal.ShortTimeFFT(taper, hop=1, fs=250, mfft=250, scale_to="magnitude")
    expected = 2 * np.abs(transform.stft(traces(source)[::40], p0=5, p1=1496))[:, 25]
    np.testing.assert_allclose(traces(out)[::40, 5:-5], expected, atol=1e-5 * expected.max())
    with (
        segyio.open(source, ignore_geometry=True) as before,
        segyio.open(out, ignore_geometry=True) as after,
    ):
        assert dict(after.header[300]) == dict(before.header[300])

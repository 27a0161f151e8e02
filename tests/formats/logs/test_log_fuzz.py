"""Whatever a file or a stream holds, the reader gives sound samples or a refusal."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from rotviz.core.errors import NotARotationError
from rotviz.formats.logs import open_log
from rotviz.formats.stream import StreamReader

SOUND = [
    "time,qw,qx,qy,qz,roll,pitch,yaw\n" + "".join(f"0.{i},0.6,0.8,0,0,106.26,0,0\n" for i in range(6)),
    "".join(f"{i}.5 1 2 3 0.5 0.5 0.5 0.5\n" for i in range(6)),
    "".join(f"12:00:0{i} -> Quat: w=0.6 x=0.8 y=0 z=0 ax:1 ay:2 az:3\n" for i in range(6)),
    "".join(f'{{"t": {i}, "id": "a", "q": [0.6, 0, 0.8, 0]}}\n' for i in range(6)),
    "Rate: 5 Hz\nFrame;Pose;;;\n;W;X;Y;Z\n" + "".join(f"{i};0,6;0,8;0;0\n" for i in range(6)),
    "1 0 0 5\n0 1 0 6\n0 0 1 7\n0 0 0 1\n" * 3,
]
SPLINTERS = [
    *',;\t "\n\r#[]{}:=-.\0é',
    "nan",
    "1e999",
    "1e300",
    "1e-320",
    "0",
    "qw",
    "time",
    "$VNYPR,",
    "9" * 30,
]


@st.composite
def damaged(draw):
    text = draw(st.sampled_from(SOUND))
    for _ in range(draw(st.integers(1, 5))):
        start, splinter = draw(st.integers(0, len(text))), draw(st.sampled_from(SPLINTERS))
        if draw(st.integers(0, 4)):
            text = text[:start] + splinter + text[start + draw(st.integers(0, 12)) :]
        else:
            text = text.replace(text[start : start + 1] or "0", splinter)
    return text[: draw(st.integers(0, 600))] if draw(st.booleans()) else text


@settings(max_examples=200, deadline=None, derandomize=True)
@given(st.one_of(damaged().map(str.encode), damaged().map(str.encode), st.binary(max_size=200)))
def test_any_file(tmp_path_factory, data):
    path = tmp_path_factory.getbasetemp() / "fuzzed.csv"
    path.write_bytes(data)
    try:
        tracks = open_log(path).tracks
    except NotARotationError:
        return
    for track in tracks:
        assert len(track) == len(track.rotations) == len(track.lines) > 0
        assert np.isfinite(track.values).all()
        assert track.times is None or (len(track.times) == len(track) and np.isfinite(track.times).all())


@settings(max_examples=100, deadline=None, derandomize=True)
@given(damaged())
def test_any_stream(text):
    reader = StreamReader()
    for sample in [*(s for line in text.splitlines() for s in reader.take(line, 0.0)), *reader.finish()]:
        assert np.isfinite([sample.time, *sample.rotation.as_rotvec()]).all()

"""The CSV that rotviz writes: one header row, in which each of the rotation's columns states the form."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.formats.forms import Form, Kind
from rotviz.formats.interpret.by_label import stated_headings
from rotviz.formats.interpret.sensors import SENSOR_HEADINGS
from rotviz.formats.logs.track import Track
from rotviz.formats.progress import CancelledError, Progress
from rotviz.saving import replacing

_ROWS_AT_ONCE = 5_000


def time_pattern(seconds: float) -> str:
    """Return nanoseconds, or for a Unix time the microseconds that a float can hold of it."""
    return "%.6f" if abs(seconds) > 1e6 else "%.9f"


def write_track(
    path: Path, track: Track, form: Form, inputs: Iterable[Path] = (), progress: Progress = lambda _: True
) -> None:
    """Write the whole file or nothing, and never over `inputs` or the track's own file.

    Raises the track's question if it has one, and `CancelledError` if `progress` returns False.
    """
    if track.question:
        raise track.question
    with replacing(path, filter(None, (*inputs, track.source))) as file:
        for piece, text in enumerate(_text(track, form)):
            if not progress(min(piece * _ROWS_AT_ONCE / len(track), 1.0)):
                raise CancelledError
            file.write(text.encode())


def _text(track: Track, form: Form) -> Iterator[str]:
    headings, blocks = stated_headings(form, track.world), [_numbers(track, form)]
    for names, block in ((SENSOR_HEADINGS[:3], track.accelerometer), (SENSOR_HEADINGS[3:], track.gyroscope)):
        if block is not None:
            headings += names
            blocks.append(block)
    patterns = ["%.15g"] * len(headings)
    if track.times is not None:
        start = track.start_time or 0.0
        headings.insert(0, "time_s")
        blocks.insert(0, (start + track.times)[:, None])
        patterns.insert(0, time_pattern(start))
    yield ",".join(headings) + "\n"
    row = ",".join(patterns) + "\n"
    for first in range(0, len(track), _ROWS_AT_ONCE):
        rows = np.hstack([block[first : first + _ROWS_AT_ONCE] for block in blocks]) + 0.0
        yield row * len(rows) % tuple(rows.ravel().tolist())


def _numbers(track: Track, form: Form) -> Floats:
    if form.kind is not Kind.QUAT:
        return form.write(track.rotations)
    # Making w positive would plant sign flips that the log does not have.
    return form.listed(track.rotations.as_quat(order="wxyz", canonical=False))

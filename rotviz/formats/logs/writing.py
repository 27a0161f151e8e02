"""The CSV that rotviz writes: one header row, in which each of the rotation's columns states the form."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.formats.forms import Form, Kind
from rotviz.formats.logs.track import CancelledError, Progress, Track
from rotviz.saving import replacing

STATED_FORM = re.compile(r"(?P<label>\w+) \((?P<form>[a-z][-\w:]*)(?: in (?P<world>[-a-z]+))?\)")
_ROWS_AT_ONCE = 5_000


def rotation_headings(form: Form, world: str | None = None) -> list[str]:
    """Such as `w (quat:wxyz in z-down)`. No heading holds a user's text, so none can be a formula."""
    labels = form.labels
    if len(set(labels)) < len(labels):
        labels = tuple(f"{label}{place}" for place, label in enumerate(labels, 1))
    statement = f"{form.name} in {world}" if world else form.name
    return [f"{label} ({statement})" for label in labels]


def sensor_headings(sensor: str) -> list[str]:
    return [f"{sensor}_{axis}" for axis in "xyz"]


def time_pattern(seconds: float) -> str:
    """Gives nanoseconds, or for a Unix time the microseconds that a float can hold of it."""
    return "%.6f" if abs(seconds) > 1e6 else "%.9f"


def write_track(
    path: Path, track: Track, form: Form, inputs: Iterable[Path] = (), progress: Progress = lambda _: True
) -> None:
    """Writes the whole file or nothing, and never over `inputs` or the track's own file.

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
    headings, blocks = rotation_headings(form, track.world), [_numbers(track, form)]
    for sensor, block in (("acc", track.accelerometer), ("gyro", track.gyroscope)):
        if block is not None:
            headings += sensor_headings(sensor)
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

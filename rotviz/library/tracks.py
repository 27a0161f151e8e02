"""Tracks from a script's arrays and rotations."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from rotviz.core.arrays import Floats
from rotviz.core.rotation import Rotation
from rotviz.formats.channels import Channel
from rotviz.formats.forms import FORMS, Form, Kind
from rotviz.formats.logs import Log, Track
from rotviz.formats.systems import form_named
from rotviz.formats.worlds import WORLDS


def build_track(
    given: Any,
    times: ArrayLike | None = None,
    form: str | None = None,
    world: str | None = None,
    *,
    shared_times: Any = None,
    **sensors: ArrayLike | None,
) -> Track:
    """Take a track, rotations, or numbers in `form`, and add whatever else is given.

    `shared_times` are another track's, which this one takes if it has as many rows and no times.
    """
    if isinstance(given, Log):
        raise TypeError("Expected one track, not a whole log. Pick one, as in log.tracks[0].")
    if world is not None and world not in WORLDS:
        raise ValueError(f"The world {world!r} is not one of {', '.join(WORLDS)}.")
    track = given if isinstance(given, Track) else None
    listing, values = _list_numbers(given, form_named(form) if form else None)
    if (
        times is None
        and (not track or track.times is None)
        and np.shape(shared_times)[:1] == values.shape[:1]
    ):
        times = shared_times
    seconds = None if times is None else _check_shape(times, (len(values),), "times")
    blocks = {
        Channel(name): _check_shape(block, (len(values), 3), name)
        for name, block in sensors.items()
        if block is not None
    }
    rows = np.arange(len(values))
    if seconds is not None:
        # With a clock, the other rows keep their places when a dropout is left out.
        rows = rows[np.isfinite(values).all(axis=1) & np.isfinite(seconds)]
    if not len(rows):
        raise ValueError("No row has both its numbers and a time." if len(values) else "The batch is empty.")
    skipped, kept = len(values) - len(rows), slice(None) if len(rows) == len(values) else rows
    values = values[kept]
    rotations = track.rotations[kept] if track and not form else listing.read(values)
    if track:
        blocks, lines = track.channels | blocks, track.lines[kept]
        units = {channel: unit for channel, unit in track.units.items() if sensors.get(channel) is None}
        track = replace(track, form=listing, values=values, rotations=rotations, lines=lines, units=units)
    else:
        track = Track("the batch", listing, values, rotations, rows + 1, line_word="row")
    if seconds is not None:
        track = replace(track, times=seconds[kept] - seconds[rows[0]], start_time=float(seconds[rows[0]]))
    track = track.with_channels({channel: block[kept] for channel, block in blocks.items()})
    return replace(track, world=world or track.world, skipped=track.skipped + skipped)


def _list_numbers(given: Any, form: Form | None) -> tuple[Form, Floats]:
    """Return the form, and a row of its numbers for each sample."""
    if isinstance(given, Track):
        return form or given.form, given.values
    parts = given if isinstance(given, list | tuple) else [given]
    if all(hasattr(part, "as_quat") for part in parts):
        if form and parts:
            raise TypeError("A form says how to read numbers, and a Rotation is already read.")
        return FORMS["quat:wxyz"], Rotation.concatenate(parts).as_quat(order="wxyz", canonical=False)
    if not form:
        raise TypeError(
            f"Expected a Rotation, a track, a file, or numbers and their form, such as 'quat:xyzw'; "
            f"not {type(given).__name__} alone."
        )
    values = _as_floats(given, "rotations")
    if form.kind is Kind.MATRIX and values.shape[-2:] == (3, 3):
        values = values.reshape(-1, 9)
    if (values := np.atleast_2d(values)).shape[1:] != (width := len(form.listing),):
        raise ValueError(f"Expected {form.name} in shape (n, {width}), not {np.shape(given)}.")
    return form, values


def _check_shape(given: ArrayLike, shape: tuple[int, ...], what: str) -> Floats:
    if (array := _as_floats(given, what)).shape != shape:
        raise ValueError(f"Expected the {what} in shape {shape}, a row for each rotation, not {array.shape}.")
    return array


def _as_floats(given: ArrayLike, what: str) -> Floats:
    with suppress(TypeError, ValueError):
        if (array := np.asanyarray(given)).dtype.kind not in "cmM":
            # A masked number is a dropout.
            return np.asarray(np.ma.filled(array.astype(np.float64), np.nan))
    advice = " Give seconds, as in (stamps - stamps[0]) / np.timedelta64(1, 's')." * (what == "times")
    raise TypeError(f"Expected real numbers for the {what}, as many in each row.{advice}")

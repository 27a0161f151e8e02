"""Which axes a track is on, and the same motion on others."""

from dataclasses import replace

import numpy as np

from rotviz.formats.forms import Form
from rotviz.formats.frames import AmbiguousAxesError, FrameChange
from rotviz.formats.logs.track import Track
from rotviz.formats.systems import world_of
from rotviz.formats.worlds import WORLDS, World

_MOST_ROWS = 500
# The cosine of how far the accelerometer's mean direction may be from the vertical: about 25°.
_VERTICAL = 0.9


def world_of_track(track: Track) -> World | None:
    """Return the world that the file or the form states, or else the one that the accelerometer shows."""
    if stated := WORLDS.get(track.world or "") or world_of(track.form):
        return stated
    if track.accelerometer is None:
        return None
    rows = np.flatnonzero((np.abs(track.accelerometer) < 1e9).all(axis=1) & track.accelerometer.any(axis=1))
    if not len(rows := rows[:: len(rows) // _MOST_ROWS + 1]):
        return None
    # At rest an accelerometer reads upward.
    ups = track.rotations[rows].apply(track.accelerometer[rows])
    height = ups[:, 2].sum() / np.linalg.norm(ups, axis=1).sum()
    return WORLDS["z-up" if height > 0 else "z-down"] if abs(height) > _VERTICAL else None


def axes_question(track: Track, form: Form, source: World | None) -> AmbiguousAxesError | None:
    """Ask what an export means, if the track's axes and the form's are both known and differ."""
    target = world_of(form)
    return (
        AmbiguousAxesError(track.rotations[0], form, source, target)
        if source and target and source != target
        else None
    )


def change_frame(track: Track, change: FrameChange) -> Track:
    """Express a track on other axes. The accelerometer and the gyroscope go along to the body's new axes."""
    rotations, body = change.apply(track.rotations), change.body_map
    # A mirror reverses the sense of a turn.
    maps = (track.accelerometer, body), (track.gyroscope, body * np.sign(np.linalg.det(body)))
    # By index, so that a missing number stays in its own column.
    accelerometer, gyroscope = (
        None if vectors is None else vectors[:, np.abs(axes).argmax(axis=1)] * axes.sum(axis=1)
        for vectors, axes in maps
    )
    return replace(
        track,
        values=track.form.write(rotations),
        rotations=rotations,
        accelerometer=accelerometer,
        gyroscope=gyroscope,
        world=change.target.key,
        notes=(*track.notes, f"Changed frames, {change.title}.", *change.doubts_about(world_of_track(track))),
    )

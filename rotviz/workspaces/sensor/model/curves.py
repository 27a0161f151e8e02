"""A track's clock and charts."""

import math
from dataclasses import replace

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.core.rotation import Rotation
from rotviz.formats.forms import Kind
from rotviz.formats.logs import Track
from rotviz.model.animation import Chart, Series, dial_series, quaternion_chart
from rotviz.model.notation import Notation
from rotviz.workspaces.sensor.model.caching import per_track

UNTIMED_RATE = 30
_ARRIVAL_SECONDS = 0.25


@per_track
def clock_of(track: Track) -> Floats:
    """Seconds that always rise, so that each sample can be reached where the stamps repeat or go back."""
    if track.times is None or not np.ptp(track.times):
        return np.arange(len(track)) / UNTIMED_RATE
    steps = np.diff(track.times, prepend=track.times[0])
    if np.all(steps[1:] > 0):
        return track.times
    steps[1:] = np.maximum(steps[1:], np.abs(steps).mean() / 1000)
    return np.cumsum(steps)


def sample_at(clock: Floats, time: float) -> int:
    return max(int(np.searchsorted(clock, time, side="right")) - 1, 0)


@per_track
def charts_of(track: Track, notation: Notation, zero: Rotation | None, unwrapped: bool) -> tuple[Chart, ...]:
    clock, rotations = clock_of(track), zero @ track.rotations if zero else track.rotations
    angles = _angles(track, rotations, notation, as_stored=not zero)
    if unwrapped:
        angles = np.unwrap(angles, period=360, axis=0)
    # A stored quaternion keeps its sign, so that its flips can be seen.
    quats = rotations.as_quat(order="wxyz", canonical=track.form.kind is not Kind.QUAT)
    speed = Series("speed", "turn", _speed(track, notation))
    per, rate = ("sample", UNTIMED_RATE) if track.times is None else ("s", None)
    charts = (
        Chart(f"Angles, {notation.symbol}", clock, dial_series(notation, angles)),
        quaternion_chart(clock, quats, notation.quat_order),
        Chart(f"Angular speed, {notation.symbol}/{per}", clock, (speed,)),
    )
    return tuple(
        replace(chart, series=tuple(map(_compact, chart.series)), steps_per_second=rate) for chart in charts
    )


def _compact(series: Series) -> Series:
    """Half the memory, and in one piece so that thinning it is quick."""
    return replace(series, values=series.values.astype(np.float32))


def _speed(track: Track, notation: Notation) -> Floats:
    lag = 1
    if track.is_timed_by_arrival and track.duration:
        # Lines arrive in bursts, so the time between two neighbours says little.
        lag = math.ceil(min(_ARRIVAL_SECONDS / track.duration, 0.5) * len(track))
    speed = np.full(len(track), np.nan)
    turned = track.rotations[lag:].angle_to(track.rotations[:-lag], degrees=notation.degrees)
    steps = np.ones(len(turned)) if track.times is None else track.times[lag:] - track.times[:-lag]
    np.divide(turned, steps, out=speed[lag:], where=steps > 0)
    return speed


def _angles(track: Track, rotations: Rotation, notation: Notation, as_stored: bool) -> Floats:
    """The very numbers that the Euler panel shows."""
    form, convention = track.form, notation.convention
    if not (as_stored and form.convention in (convention, convention.twin)):
        return rotations.as_euler(convention.name, degrees=True)
    stored = form.standard(track.values)[:, :: 1 if form.convention == convention else -1]
    return stored if form.degrees else np.degrees(stored)

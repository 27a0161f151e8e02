"""Statistics of a track: its mean and spread, its sensors at rest, and its best Euler order."""

import math
from collections.abc import Callable
from itertools import starmap
from typing import NamedTuple

import numpy as np

from rotviz.analysis.blocks import split_rows
from rotviz.core.arrays import Floats, Integers
from rotviz.core.curves import Approach, rank_orders
from rotviz.core.euler import Convention
from rotviz.core.rotation import Rotation
from rotviz.formats.channels import Channel
from rotviz.formats.inertial.rest import find_rest
from rotviz.formats.inertial.signals import UNTIMED_STEP
from rotviz.formats.logs import Track
from rotviz.formats.logs.track import Cut
from rotviz.formats.numbers import brief, counted

_STRETCH_ROWS, _MOST_NOISE_ROWS = 25, 25_000
_MOST_REST_ROWS = 400_000  # a longer log is thinned, which changes neither a bias nor a sample's noise


class Spread(NamedTuple):
    samples: int
    mean: Rotation
    rms_degrees: float  # of the angle between each rotation and the mean
    largest_degrees: float
    about_axes_degrees: tuple[float, float, float]  # the root mean square about the mean body's x, y and z


class Statistics(NamedTuple):
    spread: Spread
    rest: str  # the sensors' bias and noise, in words
    orders: list[Approach]  # furthest from its lock first


def measure_track(track: Track, zero: Rotation | None = None, cut: Cut | None = None) -> Statistics:
    """Measure a track, or a cut of one, in a world that is turned by `zero`."""
    cut, turn = cut or track.cut, zero or Rotation.identity()
    spread = measure_spread(len(track), lambda rows: cut(rows).rotations)
    nearest: dict[Convention, float] = {}
    for rows in split_rows(len(track)):
        for order, distance in rank_orders(turn @ cut(rows).rotations):
            nearest[order] = min(distance, nearest.get(order, distance))
    orders = sorted(starmap(Approach, nearest.items()), key=lambda each: -each.lock_distance_deg)
    return Statistics(spread._replace(mean=turn @ spread.mean), describe_rest(track, cut), orders)


def measure_spread(count: int, rotations: Callable[[slice], Rotation]) -> Spread:
    """Measure the mean of one or more rotations, which come in blocks, and how far they stray from it."""
    blocks = split_rows(count)
    mean = Rotation.nearest_to(np.sum([rotations(rows).as_matrix().sum(axis=0) for rows in blocks], axis=0))
    totals, largest = np.zeros(3), 0.0
    for rows in blocks:
        squares = (mean.inv() @ rotations(rows)).as_rotvec(degrees=True) ** 2
        totals, largest = totals + squares.sum(axis=0), max(largest, float(squares.sum(axis=1).max()))
    x, y, z = np.sqrt(totals / count).tolist()
    return Spread(count, mean, math.hypot(x, y, z), math.sqrt(largest), (x, y, z))


def describe_rest(track: Track, cut: Cut | None = None) -> str:
    """Give each sensor's bias and noise in its own unit, or nothing for a track with no accelerometer."""
    if track.accelerometer is None:
        return ""
    blocks = split_rows(len(track))
    stride = sum(len(_find_sensed_rows(track.cut(rows))) for rows in blocks) // _MOST_REST_ROWS + 1
    parts = [part.cut(_find_sensed_rows(part)[::stride]).channels for part in map(cut or track.cut, blocks)]
    sensors = {
        each: np.concatenate([part[each] for part in parts])
        for each in track.channels
        if each is not Channel.POSITIONS
    }
    kept = len(sensors[Channel.ACCELEROMETER])
    seconds = 0.0 if track.times is None else float(np.ptp(track.times))
    step = seconds / kept if seconds and kept else UNTIMED_STEP * stride
    at_rest = find_rest(sensors[Channel.ACCELEROMETER], sensors.get(Channel.GYROSCOPE), step)
    if not at_rest.any():
        return "The sensor never lies still for a second here, so its bias and noise do not show."
    lines = [
        f"At rest for {brief(at_rest.sum() * step, 3)} s:"
        if seconds
        else f"At rest for {counted(int(at_rest.sum()) * stride, 'sample')}:"
    ]
    for channel, block in sensors.items():
        if len(still := block[at_rest & np.isfinite(block).all(axis=1)]) < 2:
            continue
        unit = f" {track.units[channel].symbol}" if channel in track.units else ""
        if channel is Channel.GYROSCOPE:
            level = f"bias {_list_figures(still.mean(axis=0))}"
        else:
            level = f"length {brief(float(np.linalg.norm(still, axis=1).mean()))}"
        lines.append(f"{channel.capitalize()}: {level}; noise {_list_figures(_measure_noise(still))}{unit}.")
    return "\n".join(lines)


def _find_sensed_rows(track: Track) -> Integers:
    inertial = [block for block in (track.accelerometer, track.gyroscope) if block is not None]
    return np.flatnonzero(np.isfinite(np.hstack(inertial)).all(axis=1))


def _measure_noise(still: Floats) -> Floats:
    """Return the standard deviation about each short stretch's own mean, as rests may be in several poses."""
    stretches = np.array_split(
        still[:_MOST_NOISE_ROWS], max(min(len(still), _MOST_NOISE_ROWS) // _STRETCH_ROWS, 1)
    )
    return np.asarray(np.sqrt(np.median([stretch.var(axis=0, ddof=1) for stretch in stretches], axis=0)))


def _list_figures(values: Floats) -> str:
    return ", ".join(brief(value, 2 if abs(value) < 10 else 4) for value in values)

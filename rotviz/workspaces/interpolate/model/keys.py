"""The two poses as keys of Euler curves: the detour that their numbers may cause, and the best order."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rotviz.core.curves import Approach, rank_orders
from rotviz.core.gimbal import Gimbal
from rotviz.core.rotation import Rotation
from rotviz.model.notation import Notation
from rotviz.workspaces.interpolate.model.interpolation import Ends, pose_from_gimbal

_SHARES = np.linspace(0, 1, 3601)  # so that no step of a half turn is over 0.05°
_MOST_TRAVEL = 36_000  # degrees of one angle, beyond which those steps no longer follow the body
# Degrees that the body must be spared. The other branch is a larger change, so it must gain more.
_LEAST_GAIN, _LEAST_BRANCH_GAIN = 1.0, 10.0


class Detour(NamedTuple):
    end: Gimbal  # the same pose, in the numbers that avoid it
    explanation: str
    repair: str


@lru_cache(maxsize=1)
def find_detour(notation: Notation, ends: Ends) -> Detour | None:
    """Find other numbers for the end with which a lerp of the angles turns the body less."""
    start, end = (pose_from_gimbal(each, notation).gimbal for each in (ends.start, ends.end))
    if not np.abs(np.subtract(end.angles, start.angles)).max() < _MOST_TRAVEL:
        return None
    unwrapped, flipped = (_unwrap(each, start) for each in (end, end.other_triple()))
    now, once_unwrapped, once_flipped = (_measure_way(start, each) for each in (end, unwrapped, flipped))
    text = notation.angle_text
    if once_flipped < min(now, once_unwrapped) - _LEAST_BRANCH_GAIN:
        explanation = (
            "The end is on the other branch, so an Euler lerp turns the body "
            f"{text(now, 0)} instead of {text(once_flipped, 0)}."
        )
        return Detour(flipped, explanation, _name_repair(notation, end, flipped))
    if once_unwrapped < now - _LEAST_GAIN:
        sentences = (
            f"In {dial.name}, keys at {text(first)} and {text(last)} travel "
            f"{text(abs(last - first))} instead of {text(abs(better - first))}."
            for dial in notation.dials
            for first, last, better in [map(dial.read, (start, end, unwrapped))]
            if better != last
        )
        return Detour(unwrapped, " ".join(sentences), _name_repair(notation, end, unwrapped))
    return None


@lru_cache(maxsize=1)
def rank_key_orders(ends: Ends) -> list[Approach]:
    """Rank the six orders by how near the shortest way between the keys comes to their locks."""
    return rank_orders(ends.start.rotation.slerp(ends.end.rotation, _SHARES))


def _unwrap(end: Gimbal, start: Gimbal) -> Gimbal:
    first, middle, third = (
        angle - 360 * round((angle - before) / 360)
        for angle, before in zip(end.angles, start.angles, strict=True)
    )
    return Gimbal(end.convention, (first, middle, third))


def _measure_way(start: Gimbal, end: Gimbal) -> float:
    """Return the degrees that the body turns through while each angle changes steadily."""
    angles = start.angles + np.outer(_SHARES, np.subtract(end.angles, start.angles))
    along = Rotation.from_euler(start.convention.name, angles, degrees=True)
    return float(along[1:].angle_to(along[:-1], degrees=True).sum())


def _name_repair(notation: Notation, end: Gimbal, better: Gimbal) -> str:
    changed = (dial.read(better) for dial in notation.dials if dial.read(better) != dial.read(end))
    # The unit is named once, as a wider button would widen the column and move its neighbours.
    return f"Use {', '.join(map(notation.angle_text, changed)).replace(' rad,', ',')}"

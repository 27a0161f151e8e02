"""The numbers of one turn about an axis, for the formulas and the probe alike."""

import math

import numpy as np

from rotviz.core.angles import half_angle
from rotviz.model.pose import Numbers, Pose


def turn_of(pose: Pose) -> tuple[Numbers, float]:
    """The axis and angle as typed, or the rotation's own while the typed axis is zero."""
    if any(pose.axis):
        return pose.axis, pose.angle
    derived = pose.with_turn(pose.signed_rotation)
    return derived.axis, derived.angle


def cosine_and_sine(degrees: float) -> tuple[float, float]:
    """Exact at quarter turns, like the rest of the maths."""
    cosine, sine = half_angle(np.asarray(2 * math.fmod(degrees, 360)), degrees=True)
    return float(cosine), float(sine)

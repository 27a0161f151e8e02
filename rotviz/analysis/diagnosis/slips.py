"""The slips of working by hand, and what each would have given.

A misreading is undone on the numbers that were given. These cannot be, as two turns have the same double,
so each is worked forward from the right answer.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rotviz.analysis.diagnosis.correction import IN_ORDER, Misreading
from rotviz.core.arrays import Floats, unit
from rotviz.core.rotation import Rotation

# By cause. Files and programs rely on the causes, which include those of the misreadings.
NAMES = {
    "half-angle": "the half angle",
    "sine-cosine": "sine for cosine",
    "unit": "radians and degrees",
    "inverse": "the inverse",
    "order": "the order of the numbers",
    "product-order": "the order of the turns",
    "sequence": "another sequence",
    "sign": "a sign",
    "length": "a length other than 1",
    "not-inverted": "an inverse left out",
    "long-way": "the long way round",
    "world-frame": "the axes left unchanged",
}
TITLES = {cause: name[0].upper() + name[1:] for cause, name in NAMES.items()}


class Slip(NamedTuple):
    cause: str
    advice: str  # to the student, who has not seen the right numbers

    @property
    def title(self) -> str:
        return TITLES[self.cause]

    @staticmethod
    def from_misreading(misreading: Misreading) -> "Slip":
        """Word a misreading for a student."""
        if misreading.inverse:
            return INVERSE
        if misreading.shuffle != IN_ORDER:
            return Slip("order", "w is at the wrong end.")
        mistake = misreading.mistakes[0]
        return Slip(mistake.causes[0], f"Yours agrees with the right one if {mistake.remedy_of_it}.")


class Outcome(NamedTuple):
    slip: Slip
    rotation: Rotation


INVERSE = Slip("inverse", "Yours turns as far, but the other way.")
SIGN = Slip("sign", "The sizes are right, but not every sign.")
NOT_HALVED = Slip("half-angle", "You forgot to halve: a quaternion holds the cosine and sine of θ/2.")
NOT_DOUBLED = Slip("half-angle", "You forgot to double: w is cos(θ/2), so its arc cosine is half the turn.")
SINE_FOR_COSINE = Slip("sine-cosine", "The two have changed places: w is the cosine of θ/2.")
IN_RADIANS = Slip("unit", "Sine and cosine take radians, unless the angle ends in ° or deg.")
ANGLE_FIRST = Slip("order", "The axis comes first, and the angle last.")
LONG_AXIS = Slip("length", "The axis must be divided by its length first.")


def work_quaternion_slips(axis: ArrayLike, degrees: float) -> Iterator[Outcome]:
    """List the ways to get (cos θ/2, n sin θ/2) wrong, for an axis of any length."""
    given, half = np.asarray(axis, dtype=float), math.radians(degrees) / 2

    def make(w: float, vector: Floats) -> Rotation:
        return Rotation.from_quat([w, *vector], order="wxyz")

    direction = unit(given)
    yield Outcome(NOT_HALVED, make(math.cos(2 * half), direction * math.sin(2 * half)))
    yield Outcome(SINE_FOR_COSINE, make(math.sin(half), direction * math.cos(half)))
    yield Outcome(IN_RADIANS, make(math.cos(degrees / 2), direction * math.sin(degrees / 2)))
    if not np.allclose(given, direction):
        yield Outcome(LONG_AXIS, make(math.cos(half), given * math.sin(half)))


def work_angle_slips(axis: ArrayLike, degrees: float) -> Iterator[Outcome]:
    """List the ways to get the angle wrong that a quaternion turns by."""
    for slip, angle in ((NOT_DOUBLED, degrees / 2), (SINE_FOR_COSINE, 180 - degrees)):
        yield Outcome(slip, Rotation.from_axis_angle(axis, angle, degrees=True))


def work_number_slips(
    right: float, angle_unit: str | None, *, is_w: bool, is_amount: bool
) -> Iterator[tuple[Slip, float]]:
    """List the ways to get one number wrong, which may be a quaternion's w, or an angle.

    An angle `is_amount` if it says how far something turns, and not where a ring stands.
    """
    if is_w:
        yield NOT_HALVED, 2 * right**2 - 1
        yield SINE_FOR_COSINE, math.sqrt(max(1 - right**2, 0))
    if angle_unit:
        asked, other = ("degrees", "radians") if angle_unit == "deg" else ("radians", "degrees")
        converted = math.radians(right) if angle_unit == "deg" else math.degrees(right)
        yield Slip("unit", f"Yours is in {other}, and a bare number counts as {asked}."), converted
    if angle_unit and is_amount:
        yield Slip("half-angle", "Yours is half of the angle."), right / 2
        yield Slip("half-angle", "Yours is twice the angle."), right * 2
    yield Slip("sign", "The size is right, but not the sign."), -right


def differ_in_signs(given: ArrayLike, right: ArrayLike, tolerance: float) -> bool:
    """Tell whether numbers that are known to be wrong have the right sizes."""
    return bool(np.abs(np.abs(given) - np.abs(right)).max() <= tolerance)

"""A list of turns, each about the world's axes or the body's own."""

from dataclasses import dataclass, replace
from itertools import accumulate
from string import ascii_uppercase

import numpy as np

from rotviz.core.arrays import Floats, unit
from rotviz.core.gimbal import Gimbal, Triple
from rotviz.core.rotation import Rotation
from rotviz.core.transform import vector_from_array
from rotviz.formats.numbers import brief
from rotviz.model.notation import Notation
from rotviz.model.parts import DataPart

MOST_LINKS = 12
AXES: dict[str, Triple] = {"x": (1.0, 0.0, 0.0), "y": (0.0, 1.0, 0.0), "z": (0.0, 0.0, 1.0)}


@dataclass(frozen=True)
class Link:
    axis: Triple  # of any length but zero
    degrees: float
    about_body: bool = False

    @staticmethod
    def from_rotation(rotation: Rotation) -> "Link":
        axis, angle = rotation.as_axis_angle(degrees=True)
        return Link(vector_from_array(axis), float(angle))

    @property
    def axis_letter(self) -> str | None:
        return next((name for name, axis in AXES.items() if axis == self.axis), None)

    def invert(self) -> "Link":
        return replace(self, degrees=0.0 - self.degrees)

    def after(self, before: Rotation, share: float = 1.0) -> Rotation:
        """Apply this turn: from the left about world axes, from the right about body axes."""
        turn = Rotation.from_axis_angle(self.axis, self.degrees * share, degrees=True)
        return before @ turn if self.about_body else turn @ before

    def world_axis(self, before: Rotation) -> Floats:
        """Return the axis in the world, signed so that the turn about it is positive."""
        axis = unit(np.array(self.axis)) * (-1 if self.degrees < 0 else 1)
        return before.apply(axis) if self.about_body else axis

    def describe(self, notation: Notation) -> str:
        name = self.axis_letter or f"({', '.join(brief(round(each, 12), 3) for each in self.axis)})"
        return f"{notation.angle_text(self.degrees)} about {axis_title(name, self.about_body)}"


Chain = tuple[Link, ...]


@dataclass(frozen=True)
class Turns(DataPart):
    chain: Chain = (Link(AXES["z"], 90.0), Link(AXES["y"], 90.0))


def is_product(rotation: Rotation, chain: Chain) -> bool:
    return bool(list_waypoints(chain)[-1].angle_to(rotation) < 1e-12)


def axis_title(name: str, about_body: bool) -> str:
    return f"body {name}" if about_body else f"world {name.upper()}"


def letter(index: int) -> str:
    return ascii_uppercase[index]


def list_waypoints(chain: Chain) -> list[Rotation]:
    """List the identity, and then the pose after each turn."""
    return list(accumulate(chain, lambda before, link: link.after(before), initial=Rotation.identity()))


def product_text(chain: Chain, order: range | None = None) -> str:
    """Return the matrix product that doing the turns in `order` makes, such as "B·A"."""
    factors: list[str] = []
    for index in order or range(len(chain)):
        factors.insert(len(factors) if chain[index].about_body else 0, letter(index))
    return "·".join(factors) or "I"


def chain_from_gimbal(gimbal: Gimbal, *, intrinsic: bool) -> Chain:
    """Return three turns: about body axes from the outer ring in, or about world axes from the inner out."""
    convention = gimbal.convention
    order = convention.outer_to_inner if intrinsic else convention.outer_to_inner[::-1]
    return tuple(Link(AXES[convention.axes[index]], gimbal.angles[index], intrinsic) for index in order)

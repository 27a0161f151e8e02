"""The three aiming tools: their vectors, the pose that those give, and what to say of it."""

import math
from dataclasses import dataclass, replace
from enum import Enum
from itertools import product
from typing import cast

import numpy as np

from rotviz.core.aiming import (
    Solution,
    SwingTwist,
    aim,
    are_on_one_line,
    direction_from_name,
    split_swing_twist,
    turn_onto,
)
from rotviz.core.arrays import Floats, unit
from rotviz.core.rotation import Rotation
from rotviz.core.transform import Vector, vector_from_array
from rotviz.formats.worlds import WORLDS, World
from rotviz.model.animation import Caption
from rotviz.model.document.schema import Direction
from rotviz.model.model_axes import nearest_axis
from rotviz.model.parts import DataPart
from rotviz.model.pose import Pose
from rotviz.model.state import State

MAX_COMPONENT = 1e12
_ON_TARGET = 1e-9  # degrees
_DETENT = math.cos(math.radians(3))  # a dragged vector drops into its degenerate case from this close
_SNAPS = np.array([each for each in product((-1.0, 0.0, 1.0), repeat=3) if any(each)])
# Forward, left and up, so that the first picture is the same in every world.
_USUAL = {
    "target": (2, 0, 1),
    "hint": (0, 0, 1),
    "start": (1, 0, 0),
    "end": (0, 1, 1),
    "twist_axis": (1, 0, 0),
}


class Tool(Enum):
    AIM = "Aim"
    ARC = "From, to"
    SWING = "Swing, twist"


@dataclass(frozen=True)
class Aiming(DataPart):
    """Whatever is left out follows the world on show: the nose aims, and up is up."""

    axis: Direction | None = None
    up_axis: Direction | None = None
    target: Vector | None = None
    hint: Vector | None = None
    start: Vector | None = None
    end: Vector | None = None
    twist_axis: Vector | None = None  # on the body

    def vector(self, name: str, world: World) -> Floats:
        given = getattr(self, name)
        return np.asarray(world.basis.T @ _USUAL[name] + 0.0 if given is None else given, dtype=np.float64)

    def with_vector(self, name: str, vector: Floats) -> "Aiming":
        return replace(self, **{name: vector_from_array(vector)})  # type: ignore[arg-type]

    def axes(self, world: World) -> tuple[Direction, Direction]:
        """Return the body's axis that aims, and the one that is up, which is never on the same line."""
        forward, _, up = (cast("Direction", nearest_axis(axis)) for axis in world.basis)
        axis = self.axis or forward
        return axis, next(each for each in (self.up_axis, up, forward) if each and each[1] != axis[1])


def solve(aiming: Aiming, tool: Tool, world: World) -> Solution | None:
    """Return the pose that the tool's vectors give, unless one that needs a direction is zero."""
    if tool is Tool.AIM and (target := aiming.vector("target", world)).any():
        axis, up_axis = map(direction_from_name, aiming.axes(world))
        return aim(axis, up_axis, target, aiming.vector("hint", world))
    start, end = aiming.vector("start", world), aiming.vector("end", world)
    return turn_onto(start, end) if tool is Tool.ARC and start.any() and end.any() else None


def find_pose(state: State, aiming: Aiming, tool: Tool) -> Pose:
    """Return the pose that goes with these vectors, which is the present one where they give none."""
    solution = solve(aiming, tool, WORLDS[state.notation.world])
    return state.pose.with_rotation(solution.rotation) if solution else state.pose


def find_miss(state: State, tool: Tool) -> float:
    """Return the degrees by which the body has since been turned from the tool's pose."""
    solution = solve(state[Aiming], tool, WORLDS[state.notation.world])
    miss = float(solution.rotation.angle_to(state.pose.rotation, degrees=True)) if solution else 0.0
    return miss if miss > _ON_TARGET else 0.0


def find_split(state: State) -> SwingTwist | None:
    axis = state[Aiming].vector("twist_axis", WORLDS[state.notation.world])
    return split_swing_twist(state.pose.rotation, axis) if axis.any() else None


def join_split(
    state: State, *, swing: float | None = None, twist: float | None = None, toward: Floats | None = None
) -> Rotation:
    """Return the pose with other degrees of swing or twist, or with its axis swung `toward` a point."""
    axis, split = state[Aiming].vector("twist_axis", WORLDS[state.notation.world]), find_split(state)
    if split is None:
        return state.pose.rotation
    swung = split.swing if toward is None else turn_onto(axis, toward).rotation
    if swing is not None:
        # With no swing to lengthen, any pivot square to the axis will do.
        has_pivot = swung.magnitude(degrees=True) > _ON_TARGET
        pivot = (swung if has_pivot else turn_onto(axis, -axis).rotation).as_axis_angle()[0]
        swung = Rotation.from_axis_angle(pivot, swing, degrees=True)
    return swung @ (split.twist if twist is None else Rotation.from_axis_angle(axis, twist, degrees=True))


def settle_drag(direction: Floats, line: Floats, length: float, *, snap: bool) -> Floats:
    """Round a dragged direction to short numbers, or drop it onto the `line` of the degenerate case."""
    if snap:
        return np.asarray(_SNAPS[np.argmax(direction @ unit(_SNAPS.T))])
    if line.any() and abs(along := float(direction @ unit(line))) > _DETENT:
        return line * math.copysign(1, along)
    return np.round(direction * min(max(length, 1), MAX_COMPONENT), 3)


def name_degenerate_case(state: State, tool: Tool) -> Caption | None:
    aiming, world = state[Aiming], WORLDS[state.notation.world]
    if tool is Tool.SWING:
        if (split := find_split(state)) is None:
            return Caption("The axis is zero", "It has no direction to twist about.")
        text = "The axis is reversed, so every twist has a swing to match. The twist is taken as none."
        return Caption("The swing is a half turn", text) if split.is_degenerate else None
    if (solution := solve(aiming, tool, world)) is None:
        what = "The target is at the body's centre" if tool is Tool.AIM else "A vector is zero"
        return Caption(what, "That gives no direction, so the body stays as it is.")
    if not solution.is_degenerate:
        return None
    if tool is Tool.ARC:
        text = "A half turn about any axis on the circle will do. One of them is taken."
        return Caption("The vectors are opposite", text)
    what = "lies on the line of sight" if aiming.vector("hint", world).any() else "is zero"
    return Caption(f"The up hint {what}", "Any roll will do, so the least turn onto the target is taken.")


def describe(state: State, tool: Tool) -> str:
    """Say in a sentence or two how things stand."""
    aiming, world, text = state[Aiming], WORLDS[state.notation.world], state.notation.angle_text
    if miss := find_miss(state, tool):
        return f"The body is {text(miss)} from the outline, which is the pose that these vectors give."
    if case := name_degenerate_case(state, tool):
        return f"{case.headline}. {case.text}"
    if tool is Tool.SWING:
        return "The body twists about its own axis. Then the least turn swings that axis into place."
    if tool is Tool.ARC:
        if are_on_one_line(aiming.vector("start", world), aiming.vector("end", world)):
            return "The vectors are parallel, so there is no turn, and no axis."
        angle = text(float(state.pose.rotation.magnitude(degrees=True)))
        return f"The least turn is {angle}, about the axis square to both."
    apart = turn_onto(aiming.vector("target", world), aiming.vector("hint", world)).rotation
    gap = text(90 - abs(90 - float(apart.magnitude(degrees=True))))
    return (
        f"The line of sight is {gap} from that of the up hint. Where they meet, the roll flips: "
        "keep the hint off the target's path."
    )

"""Chains of turns played step by step, alone or side by side, and object against frame."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rotviz.core.gimbal import Gimbal
from rotviz.core.rotation import Rotation
from rotviz.formats.numbers import fixed
from rotviz.model.animation import Caption, Figure, Ghost, Moment, ease
from rotviz.model.notation import Notation
from rotviz.model.pose import Pose
from rotviz.model.state import Play, State
from rotviz.workspaces.compose.model.chain import (
    Chain,
    Link,
    Turns,
    chain_from_gimbal,
    letter,
    list_waypoints,
    product_text,
)

_STEP_SECONDS = 2.5
_MOST_GHOSTS = 2


class Lane(NamedTuple):
    heading: str
    chain: Chain
    is_reversed: bool = False  # its turns keep the letters that they have in the list


@dataclass(frozen=True)
class ChainPlay:
    """The panels follow the first lane."""

    notation: Notation
    title: str
    lanes: tuple[Lane, ...]  # all equally long
    moral: Caption
    ending: Gimbal | None = None  # the angles to end on, where they were typed
    compares_orders: bool = False  # the second lane is the first backwards
    charts = ()

    @property
    def duration(self) -> float:
        return _STEP_SECONDS * (len(self.lanes[0].chain) + 1)

    def turns_begun(self, time: float) -> Chain:
        """Return the first lane's turns, up to the one under way."""
        return self.lanes[0].chain[: int(time / _STEP_SECONDS) + 1]

    def at(self, time: float) -> Moment:
        count = len(self.lanes[0].chain)
        step, share = min(int(time / _STEP_SECONDS), count), ease(time / _STEP_SECONDS % 1)
        poses, figures = zip(*(_lane_at(lane, step, share) for lane in self.lanes), strict=True)
        pose = Pose.identity(self.notation.convention).with_turn(poses[0])
        if step == count:
            return Moment(pose.with_gimbal(self.ending) if self.ending else pose, self.moral, figures=figures)
        turns = [lane.chain[step].describe(self.notation) for lane in self.lanes]
        if len(turns) == 1:
            side = "right" if self.lanes[0].chain[step].about_body else "left"
            text = f"{letter(step)}: {turns[0]}. It multiplies the product from the {side}."
        else:
            text = f"Left: {turns[0]}. Right: {turns[1]}. The panels follow the left."
        return Moment(pose, Caption(f"Turn {step + 1} of {count}", text), figures=figures)


def _lane_at(lane: Lane, step: int, share: float) -> tuple[Rotation, Figure]:
    heading, chain, is_reversed = lane
    passed = list_waypoints(chain)[: step + 1]
    link = chain[step] if step < len(chain) else None
    now = link.after(passed[-1], share) if link else passed[-1]
    left = passed if link else passed[:-1]
    ghosts = tuple(
        Ghost(
            f"after {letter(len(chain) - number if is_reversed else number - 1)}" if number else "start",
            pose.as_matrix(),
            "turn" if number == len(left) - 1 else "muted",
        )
        for number, pose in enumerate(left)
    )
    axis = link.world_axis(passed[-1]) if link else None
    return now, Figure(now.as_matrix(), heading, ghosts[-_MOST_GHOSTS:], axis)


def make_step_by_step(chain: Chain, notation: Notation) -> ChainPlay:
    moral = Caption(
        f"R = {product_text(chain)}", "World turns stack up on the left, body turns on the right."
    )
    return ChainPlay(notation, "Step by step", (Lane("", chain),), moral)


def make_both_orders(chain: Chain, notation: Notation) -> ChainPlay:
    orders = range(len(chain)), range(len(chain) - 1, -1, -1)
    products = [product_text(chain, order) for order in orders]
    headings = [
        f"{product}: {letter(order[0])} first" for product, order in zip(products, orders, strict=True)
    ]
    apart = float(list_waypoints(chain)[-1].angle_to(list_waypoints(chain[::-1])[-1], degrees=True))
    if apart > 1e-9:
        moral = Caption(
            " ≠ ".join(products), f"The same turns in the other order end {notation.angle_text(apart)} apart."
        )
    elif products[0] == products[1]:
        why = "A world turn goes on the left and a body turn on the right, whichever comes first."
        moral = Caption(f"Both orders are {products[0]}", why)
    else:
        moral = Caption(
            "Both orders end in the same pose", "These turns are one of the few cases where order is free."
        )
    lanes = Lane(headings[0], chain), Lane(headings[1], chain[::-1], is_reversed=True)
    return ChainPlay(notation, "Both orders", lanes, moral, compares_orders=True)


def make_euler_both_ways(gimbal: Gimbal, notation: Notation) -> ChainPlay:
    convention = notation.convention
    moving, still = (convention, convention.twin) if convention.intrinsic else (convention.twin, convention)
    lanes = (
        Lane(f"{moving.title}: body axes", chain_from_gimbal(gimbal, intrinsic=True)),
        Lane(f"{still.title}: world axes", chain_from_gimbal(gimbal, intrinsic=False), is_reversed=True),
    )
    text = f"Both are {convention.product}: body-axis turns equal world-axis turns done in reverse order."
    return ChainPlay(
        notation, "Intrinsic and extrinsic", lanes, Caption("Two routes, one pose", text), gimbal
    )


@dataclass(frozen=True)
class ObjectOrFrame:
    """One rotation, done to the body on the left and to the axes on the right."""

    notation: Notation
    pose: Pose
    title = "Object or frame"
    duration = 6.0
    charts = ()

    def at(self, time: float) -> Moment:
        share, link = ease(time / self.duration), Link.from_rotation(self.pose.rotation)
        turn = link.after(Rotation.identity(), share)
        matrix, axis = turn.as_matrix(), link.world_axis(turn) if share < 1 else None
        figures = (
            Figure(matrix, "turn the object: R·v", axis=axis),
            Figure(np.eye(3), "turn the frame: Rᵀ·v", axis=axis, frame=matrix),
        )
        left, right = (", ".join(fixed(each, 2) for each in vector) for vector in (matrix[:, 0], matrix[0]))
        caption = Caption(
            "Turning the frame looks like turning the object back",
            f"On the axes X, Y, Z, body x reads ({left}) on the left and ({right}) on the right: "
            "the first column of R, and its first row.",
        )
        return Moment(self.pose if share == 1 else self.pose.with_rotation(turn), caption, figures=figures)


def _require_turns(state: State, least: int, play: str) -> Chain:
    if len(chain := state[Turns].chain) < least:
        raise ValueError(f"{play} needs more turns in compose.")
    return chain


PLAYS: dict[str, Play] = {
    "chain": lambda state: make_step_by_step(_require_turns(state, 1, "chain"), state.notation),
    "both-orders": lambda state: make_both_orders(_require_turns(state, 2, "both-orders"), state.notation),
    "euler-both-ways": lambda state: make_euler_both_ways(state.pose.gimbal, state.notation),
    "object-or-frame": lambda state: ObjectOrFrame(state.notation, state.pose),
}

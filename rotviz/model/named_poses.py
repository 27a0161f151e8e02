"""Poses worth a menu entry, right in every world and convention."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from rotviz.core.euler import Convention
from rotviz.core.gimbal import Gimbal
from rotviz.core.rotation import Rotation
from rotviz.formats.worlds import WORLDS
from rotviz.model.camera import Camera
from rotviz.model.notation import Notation
from rotviz.model.pose import Pose

PoseMaker = Callable[[Pose, Notation], Pose]


def lock_angles(convention: Convention) -> tuple[float, float]:
    """Return the two middle angles at which the convention locks."""
    return (0.0, 180.0) if convention.is_proper else (90.0, -90.0)


@lru_cache(maxsize=8)
def locked_gimbal(notation: Notation, pole: int = 0) -> Gimbal:
    """Return the lock as the demo shows it, with the outer ring facing the home view and not edge-on."""
    convention, eye = notation.convention, Camera().toward_eye @ WORLDS[notation.world].basis
    triples = [(way * 30.0, lock_angles(convention)[pole], way * 10.0) for way in (1, -1)]
    options = [Gimbal(convention, angles if convention.intrinsic else angles[::-1]) for angles in triples]
    return max(options, key=lambda gimbal: abs(gimbal.lost_direction @ eye))


def _attitude(left: float, up: float, right_bank: float) -> PoseMaker:
    def make(pose: Pose, notation: Notation) -> Pose:
        basis = np.asarray(WORLDS[notation.world].basis)
        turn = Rotation.from_euler("intrinsic-zyx", [left, -up, right_bank], degrees=True)
        return pose.with_rotation(Rotation.from_matrix(basis.T @ turn.as_matrix() @ basis))

    return make


NAMED_POSES: dict[str, PoseMaker] = {
    "Climbing left turn": _attitude(30, 20, -25),
    "Nose straight up": _attitude(0, 90, 0),
    "Nose straight down": _attitude(0, -90, 0),
    "On its right side": _attitude(0, 0, 90),
    "Upside down": _attitude(0, 0, 180),
    "Gimbal lock": lambda pose, notation: pose.with_gimbal(locked_gimbal(notation)),
    "Gimbal lock, other pole": lambda pose, notation: pose.with_gimbal(locked_gimbal(notation, 1)),
    "x to y to z: 120° about (1, 1, 1)": lambda pose, _: pose.with_quat([0.5] * 4),
    "Half turn about (1, 1, 0)": lambda pose, _: pose.with_rotation(
        Rotation.from_quat([0, 1, 1, 0], order="wxyz")
    ),
}

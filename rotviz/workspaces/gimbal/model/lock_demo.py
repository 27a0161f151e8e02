"""The lock demo: rise to the lock, show that two rings do one job, then spin both to no effect."""

import math
from dataclasses import dataclass

from rotviz.core.angles import wrap_degrees
from rotviz.core.gimbal import Gimbal
from rotviz.model.animation import Caption, Moment, ease
from rotviz.model.named_poses import locked_gimbal
from rotviz.model.notation import Notation
from rotviz.model.pose import Pose
from rotviz.workspaces.gimbal.model.lock_text import surviving_combination

_ACT_SECONDS = (5.0, 4.0, 4.0, 7.0)
_SWING = 60.0


@dataclass(frozen=True)
class LockDemo:
    notation: Notation
    title = "Gimbal lock demo"
    duration = sum(_ACT_SECONDS)
    charts = ()

    def at(self, time: float) -> Moment:
        act = 0
        while act < len(_ACT_SECONDS) - 1 and time > _ACT_SECONDS[act]:
            time -= _ACT_SECONDS[act]
            act += 1
        gimbal, turning = self._rings(act, ease(time / _ACT_SECONDS[act]))
        return Moment(Pose(gimbal).with_gimbal(gimbal), self._caption(act, gimbal), turning=turning)

    def _rings(self, act: int, progress: float) -> tuple[Gimbal, tuple[int, ...]]:
        convention = self.notation.convention
        lock = locked_gimbal(self.notation)
        outer, middle, inner = convention.outer_to_inner
        swing = round(_SWING * math.sin(math.pi * progress), 9)
        if act == 0:
            farthest = 90.0 if convention.is_proper else 0.0
            return lock.with_angle(middle, farthest + (lock.angles[middle] - farthest) * progress), (middle,)
        if act == 1:
            return lock.with_angle(outer, lock.angles[outer] + swing), (outer,)
        if act == 2:
            return lock.with_angle(inner, lock.angles[inner] + lock.coupling * swing), (inner,)
        return lock.spun_to(wrap_degrees(lock.angles[0] + 360 * progress)), (outer, inner)

    def _caption(self, act: int, gimbal: Gimbal) -> Caption:
        outer, middle, inner = self.notation.rings
        lock = self.notation.angle_text(middle.read(locked_gimbal(self.notation)))
        return (
            Caption(
                f"1 of 4: {middle.name} goes to {lock}",
                f"The {middle.name} ring carries the {inner.name} axis with it, "
                f"until that lies on the {outer.name} axis.",
            ),
            Caption(f"2 of 4: turn {outer.name} alone", "The body turns about the shared axis."),
            Caption(
                f"3 of 4: turn {inner.name} alone",
                "The very same motion. Two rings do one job, and none turns about the lost direction.",
            ),
            Caption(
                f"4 of 4: turn {outer.name} and {inner.name} together",
                f"Both rings spin, yet the body stands still: only "
                f"{surviving_combination(gimbal, self.notation, wraps=True)} matters.",
            ),
        )[act]

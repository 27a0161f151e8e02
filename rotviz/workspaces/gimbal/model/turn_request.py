"""Asking the gimbal for a small turn: the ring rates that it needs, and the attempt played out."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.core.gimbal import Gimbal
from rotviz.core.rotation import Rotation
from rotviz.model.animation import Caption, Moment
from rotviz.model.notation import Notation
from rotviz.model.pose import Pose

TURN_DEGREES = 20.0
_GHOST_DEGREES = 60.0  # far enough to come clear of the body that stays behind
_STEPS = 100
_ON_COURSE = 1e-12


@dataclass(frozen=True)
class TurnRequest:
    """A world or body axis to turn about; without one, the direction that the gimbal finds hardest."""

    axis: int | None = None
    of_body: bool = False

    @property
    def title(self) -> str:
        if self.axis is None:
            return "the weak direction"
        return f"body {'xyz'[self.axis]}" if self.of_body else f"world {'XYZ'[self.axis]}"

    def direction(self, pose: Pose) -> Floats:
        """Return the axis to turn about, in world coordinates."""
        if self.axis is None:
            return pose.gimbal.lost_direction
        axes = pose.rotation.as_matrix() if self.of_body else np.eye(3)
        return axes[:, self.axis]

    def rates(self, pose: Pose) -> Floats | None:
        """Degrees of each ring per degree of the body."""
        return pose.gimbal.rates_for(self.direction(pose))


@dataclass(frozen=True)
class TurnAttempt:
    """The rings make the turn if they can. If not, only a ghost does."""

    start: Pose
    request: TurnRequest
    notation: Notation
    title = "Try to turn"
    duration = 3.0
    charts = ()

    @cached_property
    def direction(self) -> Floats:
        return self.request.direction(self.start)

    @cached_property
    def _is_possible(self) -> bool:
        return self.request.rates(self.start) is not None

    @property
    def _degrees(self) -> float:
        return TURN_DEGREES if self._is_possible else _GHOST_DEGREES

    @cached_property
    def _waypoints(self) -> list[Pose]:
        """Of a turn right through the lock, close enough together for the rings to follow."""
        poses = [self.start]
        for share in np.linspace(0, 1, _STEPS + 1)[1:] ** 3:
            poses.append(poses[-1].with_rotation(self._target_at(share), smooth=True))
        return poses

    def at(self, time: float) -> Moment:
        share = time / self.duration
        about = self.request.title
        if self.request.axis is None:
            about = "the lost direction" if self.start.gimbal.is_locked else "what was the weak direction"
        asked = f"{self.notation.angle_text(self._degrees * share)} about {about}"
        if not self._is_possible:
            why = "No finite ring rates will do. The rings would first have to jump to another setting."
            return Moment(
                self.start, Caption(f"The ghost turns {asked}; the body cannot", why), self._target_at(share)
            )
        pose = self._pose_at(share)
        moved = self.start.gimbal.travel_to(pose.gimbal)
        travel = ", ".join(
            f"{dial.name} {self.notation.angle_text(moved[dial.index])}" for dial in self.notation.rings
        )
        return Moment(
            pose, Caption(f"The body turns {asked}", f"For that, the rings have moved by {travel}.")
        )

    def _pose_at(self, share: float) -> Pose:
        start, wanted = self.start.gimbal, self._target_at(share)
        first, _, third = self.direction @ start.joint_axes
        # The turn keeps each axis's angle to its own, so only where these agree can the two come into line.
        if abs(first - start.coupling * third) < _ON_COURSE:
            return self._waypoints[int(_STEPS * share ** (1 / 3))].with_rotation(wanted, smooth=True)
        # However near the miss, the rings stay on their side of the lock, and must swing round.
        gimbal = Gimbal.canonical(start.convention, wanted)
        same_side = np.linalg.det(gimbal.joint_axes) * np.linalg.det(start.joint_axes) > 0
        return self.start.with_gimbal(gimbal if same_side else gimbal.other_triple(), smooth=True)

    def _target_at(self, share: float) -> Rotation:
        turn = Rotation.from_axis_angle(self.direction, self._degrees * share, degrees=True)
        return turn @ self.start.rotation

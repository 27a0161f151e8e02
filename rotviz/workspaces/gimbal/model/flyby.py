"""Flying past the pole: the body turns at a steady rate while the rings whip round."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.core.euler import Convention
from rotviz.core.gimbal import Gimbal, joint_axes, ring_frames
from rotviz.core.quaternion import without_sign_flips
from rotviz.core.rotation import Rotation
from rotviz.model.animation import Caption, Chart, Moment, dial_series, quaternion_chart
from rotviz.model.edits import negate_quat
from rotviz.model.named_poses import lock_angles
from rotviz.model.notation import Notation
from rotviz.model.pose import Pose
from rotviz.workspaces.gimbal.model.lock_text import factor_text

BODY_RATE = 15.0  # degrees per second
MOST_MISS = 30.0
_DURATION = 8.0


@dataclass(frozen=True)
class FlybyPlan:
    miss: float = 5.0  # degrees
    ring_limit: float = 45.0  # degrees per second
    limited: bool = False


@dataclass(frozen=True)
class Course:
    """A steady turn through the lock, about the middle ring's axis, tipped by `miss` degrees."""

    convention: Convention
    miss: float

    @cached_property
    def spin(self) -> Floats:
        """The angular velocity on the body's axes, in degrees per second."""
        return np.asarray(np.eye(3)[self.convention.factors[1]] * self._rate)

    def at(self, seconds: Floats | float) -> Rotation:
        """Return the pose that long after the closest point."""
        outer, middle, _ = self.convention.factors
        tip = Rotation.from_axis_angle(np.eye(3)[3 - outer - middle], self.miss, degrees=True)
        angle = lock_angles(self.convention)[0] + self._rate * seconds
        return tip @ Rotation.from_axis_angle(np.eye(3)[middle], angle, degrees=True)

    @property
    def _rate(self) -> float:
        return -BODY_RATE if self.convention.is_proper else BODY_RATE


@dataclass(frozen=True)
class Curves:
    """The whole flight, one row per time. Rates are NaN where they are infinite."""

    times: Floats
    angles: Floats
    rates: Floats
    quats: Floats


@dataclass(frozen=True)
class Flyby:
    notation: Notation
    plan: FlybyPlan
    title = "Fly past the pole"
    duration = _DURATION

    def target_at(self, time: Floats | float) -> Rotation:
        return self._course.at(time - _DURATION / 2)

    @property
    def peak_rate(self) -> float:
        """What the outer ring would need at the closest point, in degrees per second."""
        return BODY_RATE / math.sin(math.radians(self.plan.miss)) if self.plan.miss else math.inf

    @cached_property
    def curves(self) -> Curves:
        convention = self.notation.convention
        # Crowded around the closest point, where everything happens.
        moments = _DURATION / 2 * (1 + np.sinh(np.linspace(-5, 5, 801)) / math.sinh(5))
        angles = self._wanted_angles(moments)
        if self.plan.limited:
            if not self.plan.miss:
                # Either way round is half a turn. Take the ways in which the two rings undo each other.
                coupling = Gimbal(convention, (0.0, lock_angles(convention)[0], 0.0)).coupling
                angles[:, ::2] = np.abs(angles[:, ::2]) * (1, -coupling)
            angles = _chase(angles, np.diff(moments) * self.plan.ring_limit)
            rates = np.gradient(angles, moments, axis=0)
        else:
            rates = self._needed_rates(angles)
        quats = Rotation.from_euler(convention.name, angles, degrees=True).as_quat(order="wxyz")
        return Curves(moments, angles, rates, without_sign_flips(quats))

    @cached_property
    def charts(self) -> tuple[Chart, ...]:
        curves, notation = self.curves, self.notation
        rates = f"Rates, {notation.symbol}/s" if self.plan.miss or self.plan.limited else "Rates: ∞ at 4 s"
        return (
            Chart(f"Angles, {notation.symbol}", curves.times, dial_series(notation, curves.angles)),
            Chart(rates, curves.times, dial_series(notation, curves.rates)),
            quaternion_chart(curves.times, curves.quats, notation.quat_order),
        )

    def at(self, time: float) -> Moment:
        curves, wanted = self.curves, self.target_at(time)
        if self.plan.limited:
            angles = np.array([np.interp(time, curves.times, column) for column in curves.angles.T])
        else:
            angles = self._wanted_angles(np.array([time]))[0]
        gimbal = Gimbal(self.notation.convention, tuple(angles.tolist()))
        pose = Pose(gimbal).with_gimbal(gimbal)
        plotted = curves.quats[np.abs(curves.times - time).argmin()]
        pose = negate_quat(pose) if plotted @ pose.quat < 0 else pose
        moment = Moment(pose, self._caption(gimbal, wanted, time))
        return replace(moment, ghost=wanted) if self.plan.limited else moment

    @cached_property
    def _course(self) -> Course:
        return Course(self.notation.convention, self.plan.miss)

    def _wanted_angles(self, moments: Floats) -> Floats:
        return self.target_at(moments).as_euler(self.notation.convention.name, degrees=True)

    def _needed_rates(self, angles: Floats) -> Floats:
        convention = self.notation.convention
        spin = self._course.at(0).apply(self._course.spin)
        jacobians = joint_axes(convention, ring_frames(convention, angles.T))
        jacobians[np.abs(np.linalg.det(jacobians)) < 1e-12] = np.nan
        return np.linalg.solve(jacobians, spin).astype(np.float64)

    @cached_property
    def _lags(self) -> Floats:
        reached = Rotation.from_quat(self.curves.quats, order="wxyz")
        return reached.angle_to(self.target_at(self.curves.times), degrees=True)

    def _describe_lag(self, lag: float, time: float) -> str:
        worst = float(self._lags[self.curves.times <= time].max(initial=0))
        if round(lag, 1):
            return f"is {self.notation.angle_text(lag)} behind the ghost"
        return (
            f"fell {self.notation.angle_text(worst)} behind the ghost, and has caught up"
            if round(worst, 1)
            else "has kept up with the ghost so far"
        )

    def _caption(self, gimbal: Gimbal, wanted: Rotation, time: float) -> Caption:
        angle = self.notation.angle_text
        outer, middle, inner = (dial.name for dial in self.notation.rings)
        passing = describe_miss(self.plan.miss, self.notation)
        headline = f"The body turns at a steady {angle(BODY_RATE)}/s and {passing}"
        if self.plan.limited:
            ranged = "" if self.plan.miss else f" and {middle} kept in its usual range"
            standing = self._describe_lag(float(gimbal.rotation.angle_to(wanted, degrees=True)), time)
            text = (
                f"With its rings limited to {angle(self.plan.ring_limit)}/s{ranged}, the gimbal {standing}."
            )
            return Caption(headline.replace("body", "ghost"), text)
        if not self.plan.miss:
            text = (
                f"To keep {middle} in its usual range, {outer} and {inner} must jump half a turn in no time."
            )
            return Caption(headline, text)
        return Caption(
            headline,
            f"At the closest point the {outer} ring needs {angle(self.peak_rate, 0)}/s, "
            f"{factor_text(self.peak_rate / BODY_RATE)} as fast. The quaternion notices nothing.",
        )


def describe_miss(miss: float, notation: Notation) -> str:
    return f"misses the pole by\xa0{notation.angle_text(miss)}" if miss else "goes through the pole"


def _chase(targets: Floats, reaches: Floats) -> Floats:
    """Move each ring toward its target angle, by no more than `reaches` in each step."""
    angles = targets.copy()
    for step, reach in enumerate(reaches, start=1):
        angles[step] = np.clip(targets[step], angles[step - 1] - reach, angles[step - 1] + reach)
    return angles

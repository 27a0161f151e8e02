"""A track as an animation, and the newest sample of a live one."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rotviz.analysis.diagnosis import Correction
from rotviz.analysis.diagnosis.pairing import Pairing
from rotviz.core.arrays import Floats, unit
from rotviz.core.gimbal import Gimbal
from rotviz.core.rotation import Rotation
from rotviz.formats.channels import Channel
from rotviz.formats.frames import FrameChange
from rotviz.formats.logs import Track
from rotviz.formats.logs.axes import NewAxes
from rotviz.formats.numbers import fixed
from rotviz.formats.reading import Reading
from rotviz.model.animation import Arrow, Caption, Chart, Figure, Ghost, Measurement, Moment
from rotviz.model.entry import pose_from
from rotviz.model.notation import Notation
from rotviz.model.pose import Pose
from rotviz.workspaces.sensor.model.adjusting import LONG_ROWS, AdjustedTrack, adjust_track
from rotviz.workspaces.sensor.model.curves import (
    UNTIMED_RATE,
    Unwrapper,
    angle_chart,
    angle_chart_over,
    channel_chart,
    choose_plots,
    clock_of,
    error_chart,
    gravity_chart,
    pairing_of,
    quaternion_chart_of,
    rate_chart,
    sample_at,
    speed_chart,
    unwrapper_of,
)
from rotviz.workspaces.sensor.model.state import Investigation, Plot, SensorSection, SensorView

CORRECTION_TONE = "muted"
_TRAIL_SECONDS, _TRAIL_POINTS = 2.0, 48
# A sparse column's latest value is looked for this many rows back.
_SENSOR_LOOKBACK = 50


def find_mount(correction: Correction | None, typed: Reading | None = None) -> Rotation | None:
    """Return how the sensor is turned on the body, going by a correction, a typed mount or both."""
    found = correction.sensor_mount if correction else None
    if not typed:
        return found
    return typed.rotation @ found if found else typed.rotation


def reading_at(track: Track, index: int) -> Reading:
    return Reading(track.form, tuple(track.values[index].tolist()), track.rotations[index])


def heading_of(rotation: Rotation, basis: Floats) -> Rotation:
    """Return the turn about the vertical that a pilot would call yaw, in the world of that `basis`."""
    upright = Rotation.from_matrix(basis @ rotation.as_matrix() @ basis.T)
    yaw = Rotation.from_axis_angle([0, 0, 1], upright.as_euler("intrinsic-zyx")[0])
    return Rotation.from_matrix(basis.T @ yaw.as_matrix() @ basis)


@dataclass(frozen=True)
class Replay(Measurement):
    notation: Notation
    investigation: Investigation
    view: SensorView
    as_read: Track

    @cached_property
    def track(self) -> AdjustedTrack:
        return adjust_track(self.as_read, self.investigation)

    @property
    def title(self) -> str:
        return self.as_read.name

    @property
    def clock(self) -> Floats:
        return clock_of(self.as_read)

    @property
    def duration(self) -> float:
        return float(self.clock[-1]) or 1 / UNTIMED_RATE

    @cached_property
    def charts(self) -> tuple[Chart, ...]:
        return tuple(map(self.chart, choose_plots(self.as_read, self.investigation, self.view.plots)))

    def chart(self, plot: Plot) -> Chart:
        track, notation, zero = self.track, self.notation, self.investigation.zero
        reference = self.investigation.reference
        before = self.as_read if self.investigation.applied or self.investigation.axes else None
        match plot:
            case Plot.ANGLES if reference:
                return angle_chart_over(track, reference, "reference", notation, zero, self.view.unwrapped)
            case Plot.ANGLES if before and not self.investigation.frame:
                return angle_chart_over(track, before, "as read", notation, zero, self.view.unwrapped)
            case Plot.ANGLES:
                return angle_chart(track, notation, zero, self.view.unwrapped)
            case Plot.QUATERNION:
                return quaternion_chart_of(track, notation.quat_order, zero)
            case Plot.ERROR if reference:
                return error_chart(track, reference, notation, before)
            case Plot.SPEED:
                return speed_chart(track, notation)
            case Plot.GRAVITY:
                return gravity_chart(track, notation)
            case Plot.RATES:
                return rate_chart(track, notation)
        return channel_chart(track, Channel[plot.name])

    @property
    def is_long(self) -> bool:
        return len(self.as_read) > LONG_ROWS

    @property
    def stretch(self) -> tuple[float, float] | None:
        return self.view.stretch

    def select(self, start: float, end: float) -> SensorView:
        return replace(self.view, stretch=(start, end), topic=SensorSection.HEALTH)

    def change_frame(self, change: FrameChange, notation: Notation) -> Investigation:
        old = self.investigation
        frame = old.frame.then(change) if old.frame else change
        axes = NewAxes(old.mount, None if frame.changes_nothing else frame)
        return replace(old, axes=axes or None, notation=notation, zero=None, diagnosis=None)

    def reading_as_read(self, time: float) -> Reading:
        return reading_at(self.as_read, self._index_at(time))

    def _index_at(self, time: float) -> int:
        return sample_at(self.clock, time)

    def at(self, time: float) -> Moment:
        view, index = self.view, self._index_at(time)
        recent = self.track.cut(slice(max(index - _SENSOR_LOOKBACK, 0), index + 1))
        reading, pose = reading_at(recent, -1), Pose.identity(self.notation.convention)
        zero = self.investigation.zero
        pose = pose.with_rotation(zero @ reading.rotation) if zero else pose_from(reading, pose)
        pose = self._unwrap(pose, index) if view.unwrapped else pose
        matrix, remarks, ghosts = pose.rotation.as_matrix(), self._remarks(), []
        for name, tone, ghost in self._ghosts(index):
            apart = float(ghost.angle_to(reading.rotation, degrees=True))
            remarks.append(f"{self.notation.angle_text(apart)} from {name}")
            ghosts.append(Ghost(name, self._apply_zero(ghost).as_matrix(), tone))
        figure = Figure(
            matrix,
            ghosts=tuple(ghosts),
            trail=self._trail(index) if view.shows_trail else None,
            arrows=_point_gravity(recent, matrix) if view.shows_gravity else (),
        )
        caption = Caption(self._headline(index), " · ".join(remarks))
        return Moment(pose.in_convention(self.notation.convention), caption, figures=(figure,))

    @cached_property
    def _unwrapper(self) -> Unwrapper:
        return unwrapper_of(self.track, self.notation.convention, self.investigation.zero)

    @cached_property
    def _pairing(self) -> Pairing | None:
        reference = self.investigation.reference
        return pairing_of(self.track.base, reference) if reference else None

    def _unwrap(self, pose: Pose, index: int) -> Pose:
        first, middle, third = self._unwrapper.angles(slice(index, index + 1))[0].tolist()
        return pose.with_gimbal(Gimbal(self.notation.convention, (first, middle, third)))

    def _headline(self, index: int) -> str:
        track = self.as_read
        when = f", {fixed(track.times[index], 3)} s" if track.times is not None else ""
        return f"Sample {index + 1:,} of {len(track):,}{when}, {track.line_word} {track.lines[index]:,}"

    def _remarks(self) -> list[str]:
        said = {
            f"no time in the file: played at {UNTIMED_RATE} a second": self.as_read.times is None,
            "estimated from raw sensors": self.as_read.is_estimated,
            "corrected": self.investigation.applied,
            "mount taken out": self.investigation.mount,
            "frame changed": self.investigation.frame,
            "zeroed": self.investigation.zero,
        }
        return [remark for remark, applies in said.items() if applies]

    def _apply_zero(self, rotation: Rotation) -> Rotation:
        return self.investigation.zero @ rotation if self.investigation.zero else rotation

    def _ghosts(self, index: int) -> list[tuple[str, str, Rotation]]:
        ghosts = []
        if self._pairing and self._pairing.known[index]:
            ghosts.append(("the reference", "turn", self._pairing.rotations(slice(index, index + 1))[0]))
        explanation = self.investigation.explanation
        # A repair of a sensor alone leaves the body where it is.
        if explanation and not set(explanation.causes) <= {"sensor-axes", "sensor-scale"}:
            correction = explanation.correction
            earlier = sample_at(self.clock, self.clock[index] - correction.delay.seconds)
            corrected = correction.of_reading(reading_at(self.as_read, earlier)).rotation
            if (times := self.as_read.times) is not None:
                corrected = correction.drift.after(times[[earlier]])[0] @ corrected
            ghosts.append(("the correction", CORRECTION_TONE, corrected))
        return ghosts

    def _trail(self, index: int) -> Floats:
        first = sample_at(self.clock, self.clock[index] - _TRAIL_SECONDS)
        samples = np.unique(np.linspace(first, index, _TRAIL_POINTS).round().astype(int))
        return self._apply_zero(self.track.rotations(samples)).as_matrix()


def _point_gravity(recent: Track, matrix: Floats) -> tuple[Arrow, ...]:
    """Return measured gravity in the world: the opposite of the accelerometer's latest reading."""
    if (forces := recent.accelerometer) is None:
        return ()
    forces = forces[np.isfinite(forces).all(axis=1) & forces.any(axis=1)]
    return tuple(Arrow("measured gravity", matrix @ -unit(each) * 1.12, "lost") for each in forces[-1:])


@dataclass(frozen=True)
class LiveReplay(Replay):
    """Always at its newest sample. Its charts are handed in, as they need not change with every frame."""

    recent_charts: tuple[Chart, ...]
    status: str

    @property
    def duration(self) -> float:
        return float(self.recent_charts[0].times[-1]) or 1 / UNTIMED_RATE

    @cached_property
    def charts(self) -> tuple[Chart, ...]:
        return self.recent_charts

    def _index_at(self, time: float) -> int:
        return len(self.as_read) - 1

    def _unwrap(self, pose: Pose, index: int) -> Pose:
        """Leave the newest sample as it came: whole turns would count from wherever the charts begin."""
        return pose

    def _headline(self, index: int) -> str:
        return self.status

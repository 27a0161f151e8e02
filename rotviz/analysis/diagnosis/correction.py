"""What undoes a set of mistakes: `true(t + delay) = drift(t) @ world @ reread(numbers(t)) @ mount`."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rotviz.analysis.diagnosis.raw_imu import RawImu
from rotviz.core.arrays import Floats
from rotviz.core.rotation import Rotation
from rotviz.formats.channels import Channel
from rotviz.formats.forms import Form
from rotviz.formats.logs import Track
from rotviz.formats.logs.axes import turn_axes, world_of_track
from rotviz.formats.reading import Reading
from rotviz.formats.resampling import resample
from rotviz.formats.worlds import World

IN_ORDER = (0, 1, 2, 3)
UNTURNED = np.eye(3)
ONE_MISTAKE = 1.3  # no common mistake costs more


class Mistake(NamedTuple):
    causes: tuple[str, ...]
    remedy: str  # completes "They agree if …", with {} for the name of what is wrong
    cost: float  # about 1 for a common slip; more for a rare one, or one with numbers fitted to the data

    @property
    def remedy_of_it(self) -> str:
        """The remedy, for a sentence that has already named what is wrong."""
        return self.remedy.replace("{}'s", "its").replace("{}", "it")


@dataclass(frozen=True)
class Misreading:
    """Another way to take the same numbers. Its steps apply in the order of the fields."""

    form: Form
    shuffle: tuple[int, ...] = IN_ORDER  # which of the quaternion's w, x, y, z are the true ones
    inverse: bool = False
    mirror: int | None = None  # the axis that is reversed in world and body alike
    mistakes: tuple[Mistake, ...] = ()

    @property
    def cost(self) -> float:
        return sum(mistake.cost for mistake in self.mistakes)

    @property
    def signs(self) -> list[int]:
        """What inverting and mirroring do to the quaternion's w, x, y, z."""
        direction = -1 if self.inverse else 1
        return [1, *(direction if self.mirror in (None, axis) else -direction for axis in range(3))]

    def undo(self, values: ArrayLike) -> Rotation:
        quats = self.form.read(values).as_quat(order="wxyz", canonical=False)
        return Rotation.from_quat(quats[..., self.shuffle] * self.signs, order="wxyz")


@dataclass(frozen=True, eq=False)
class Placement:
    """A change of the world's axes and of the body's, as rotation matrices."""

    world: Floats = field(default_factory=UNTURNED.copy)
    mount: Floats = field(default_factory=UNTURNED.copy)
    mistakes: tuple[Mistake, ...] = ()
    fitted: bool = False

    @property
    def cost(self) -> float:
        return sum(mistake.cost for mistake in self.mistakes)


@dataclass(frozen=True)
class Delay:
    seconds: float = 0.0  # to add to every time stamp
    spares_sensors: bool = False  # the accelerometer and gyroscope were on time
    mistakes: tuple[Mistake, ...] = ()


@dataclass(frozen=True)
class Drift:
    """A steady turn of the world, from the log's first sample on, that takes a drift of its heading back."""

    rate: tuple[float, ...] = (0.0, 0.0, 0.0)  # a rotation vector a second
    mistakes: tuple[Mistake, ...] = ()

    def after(self, seconds: Floats) -> Rotation:
        return Rotation.from_rotvec(np.outer(seconds, self.rate))


@dataclass(frozen=True)
class SensorFix:
    """A repair of one sensor's columns: true axis `i` is `factors[i] * logged[columns[i]]`."""

    channel: Channel
    columns: tuple[int, ...]
    factors: tuple[float, ...]
    mistakes: tuple[Mistake, ...] = ()

    def apply(self, readings: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return np.asarray(readings[:, self.columns] * self.factors)


@dataclass(frozen=True, eq=False)
class Correction:
    form: Form  # as the numbers were first read
    misreading: Misreading
    placement: Placement = field(default_factory=Placement)
    delay: Delay = field(default_factory=Delay)
    mounts_sensors: bool = False  # the sensors share the orientation's wrong axes, and so move with it
    drift: Drift = field(default_factory=Drift)
    sensor_fixes: tuple[SensorFix, ...] = ()  # in the order in which they apply

    @property
    def mistakes(self) -> tuple[Mistake, ...]:
        parts: list[Misreading | Placement | Delay | Drift | SensorFix]
        parts = [self.misreading, self.placement, self.delay, self.drift, *self.sensor_fixes]
        return tuple(mistake for part in parts for mistake in part.mistakes)

    @property
    def causes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(cause for mistake in self.mistakes for cause in mistake.causes))

    @property
    def cost(self) -> float:
        return sum(mistake.cost for mistake in self.mistakes)

    @property
    def repaired_sensors(self) -> set[Channel]:
        return {fix.channel for fix in self.sensor_fixes}

    @property
    def sensor_mount(self) -> Rotation | None:
        """How the whole sensor is turned on the body, if that is among the causes."""
        is_mount = self.mounts_sensors and "mount" in self.causes
        return Rotation.from_matrix(self.placement.mount.T) if is_mount else None

    def remedy(self, name: str) -> str:
        """Complete "They agree if …" for the thing of that name."""
        first, *later = self.mistakes
        return ", and ".join([first.remedy.replace("{}", name), *(each.remedy_of_it for each in later)])

    def rotations(self, values: ArrayLike) -> Rotation:
        """Return the true rotations behind one row of numbers in `form`, or a batch, but for any drift."""
        rotations = self.misreading.undo(values)
        if not self.placement.mistakes:
            return rotations
        world, mount = map(Rotation.from_matrix, (self.placement.world, self.placement.mount))
        return world @ rotations @ mount

    def of_reading(self, reading: Reading) -> Reading:
        rotation = self.rotations(self._numbers(reading.form, reading.values, reading.rotation))
        return Reading(reading.form, tuple(reading.form.write(rotation).tolist()), rotation)

    def of_track(self, track: Track) -> Track:
        """Correct whichever witness is at fault. What shares the orientation's wrong axes moves with it."""
        track = replace(track, question=None)
        for fix in self.sensor_fixes:
            if fix.channel in track.channels:
                track = track.with_channels({fix.channel: fix.apply(track.channels[fix.channel])})
        if self.sensor_fixes and track.is_estimated and (imu := RawImu.of(track)):
            track = imu.estimate_again()
        if self.misreading.mistakes or self.placement.mistakes:
            track = self._reorient(track)
        if self.drift.mistakes and track.times is not None:
            rotations = self.drift.after(track.times) @ track.rotations
            track = replace(track, values=track.form.write(rotations), rotations=rotations)
        return _apply_delay(track, self.delay) if self.delay.seconds else track

    def find_world(self, track: Track) -> World | None:
        """Return the world that a track is in once corrected. A fault can hide it, or feign another."""
        if track.is_estimated:
            return world_of_track(track)
        return world_of_track(self.of_track(track.sample()))

    def _reorient(self, track: Track) -> Track:
        # A rotation cannot show a change of hands, but the vectors beside it do.
        mirror = np.diag([-1.0 if axis == self.misreading.mirror else 1.0 for axis in range(3)])
        hand = -1 if any("handedness" in mistake.causes for mistake in self.placement.mistakes) else 1
        numbers = self._numbers(track.form, track.values, track.rotations)
        reread = replace(track, rotations=replace(self.misreading, mirror=None).undo(numbers))
        turned = turn_axes(reread, hand * self.placement.world @ mirror, hand * mirror @ self.placement.mount)
        if not self.mounts_sensors:
            turned = turned.with_channels(_sensors_of(track))
        return turned if np.array_equal(self.placement.world, UNTURNED) else replace(turned, world=None)

    def _numbers(self, form: Form, values: ArrayLike, rotations: Rotation) -> ArrayLike:
        return values if form == self.form else self.form.write(rotations)


def _sensors_of(track: Track) -> dict[Channel, Floats]:
    return {channel: block for channel, block in track.channels.items() if channel is not Channel.POSITIONS}


def _apply_delay(track: Track, delay: Delay) -> Track:
    track = replace(track, start_time=(track.start_time or 0.0) + delay.seconds)
    if not delay.spares_sensors or (times := track.times) is None:
        return track
    sensors = _sensors_of(track).items()
    return track.with_channels(
        {name: resample(block, times, times + delay.seconds) for name, block in sensors}
    )

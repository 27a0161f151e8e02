"""What undoes a set of mistakes: `true(t + delay) = world @ reread(numbers(t)) @ mount`."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rotviz.core.arrays import Floats
from rotviz.core.rotation import Rotation
from rotviz.formats.forms import Form
from rotviz.formats.logs import Track
from rotviz.formats.reading import Reading

IN_ORDER = (0, 1, 2, 3)
UNTURNED = np.eye(3)
ONE_MISTAKE = 1.3  # no common mistake costs more
_GARBAGE = 1e100  # no sensor reads this much, and far more would overflow when squared


class Mistake(NamedTuple):
    causes: tuple[str, ...]
    remedy: str  # completes "They agree if …", with {} for the name of what is wrong
    cost: float  # about 1 for a common slip; more for a rare one, or one with numbers fitted to the data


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


@dataclass(frozen=True, eq=False)
class Correction:
    form: Form  # as the numbers were first read
    misreading: Misreading
    placement: Placement = field(default_factory=Placement)
    delay: Delay = field(default_factory=Delay)
    mounts_sensors: bool = False  # the accelerometer and gyroscope sit on the same mount as the orientation

    @property
    def mistakes(self) -> tuple[Mistake, ...]:
        return self.misreading.mistakes + self.placement.mistakes + self.delay.mistakes

    @property
    def causes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(cause for mistake in self.mistakes for cause in mistake.causes))

    @property
    def cost(self) -> float:
        return sum(mistake.cost for mistake in self.mistakes)

    def remedy(self, name: str) -> str:
        first, *later = (mistake.remedy for mistake in self.mistakes)
        return ", and ".join(
            [first.format(name), *(words.replace("{}'s", "its").format("it") for words in later)]
        )

    def rotations(self, values: ArrayLike) -> Rotation:
        """Return the true rotations behind one row of numbers in `form`, or a batch of rows."""
        rotations = self.misreading.undo(values)
        if not self.placement.mistakes:
            return rotations
        world, mount = map(Rotation.from_matrix, (self.placement.world, self.placement.mount))
        return world @ rotations @ mount

    def of_reading(self, reading: Reading) -> Reading:
        rotation = self._behind(reading.form, reading.values, reading.rotation)
        return Reading(reading.form, tuple(reading.form.write(rotation).tolist()), rotation)

    def of_track(self, track: Track) -> Track:
        """Correct a track's orientation. Its accelerometer and gyroscope stay on their own axes."""
        rotations = self._behind(track.form, track.values, track.rotations)
        world = track.world if np.array_equal(self.placement.world, UNTURNED) else None
        values = track.form.write(rotations)
        corrected = replace(track, values=values, rotations=rotations, world=world, question=None)
        return _apply_delay(corrected, self.delay) if self.delay.seconds else corrected

    def with_sensors_turned(self, corrected: Track) -> Track:
        """Return the result of `of_track`, with its accelerometer and gyroscope on the body's axes too."""
        if not self._turns_sensors(corrected):
            return corrected
        with np.errstate(all="ignore"):
            accelerometer, gyroscope = (
                None if columns is None else columns @ self.placement.mount
                for columns in (corrected.accelerometer, corrected.gyroscope)
            )
        return replace(corrected, accelerometer=accelerometer, gyroscope=gyroscope)

    def caveat(self, track: Track) -> str:
        """Return a sentence to append for a file written from `of_track`."""
        return " The accelerometer and gyroscope stay on the sensor's own axes." * self._turns_sensors(track)

    def _turns_sensors(self, track: Track) -> bool:
        has_sensors = track.accelerometer is not None or track.gyroscope is not None
        return has_sensors and self.mounts_sensors and not np.array_equal(self.placement.mount, UNTURNED)

    def _behind(self, form: Form, values: ArrayLike, rotations: Rotation) -> Rotation:
        return self.rotations(values if form == self.form else self.form.write(rotations))


def _apply_delay(track: Track, delay: Delay) -> Track:
    track = replace(track, start_time=(track.start_time or 0.0) + delay.seconds)
    if not delay.spares_sensors or track.times is None:
        return track
    accelerometer, gyroscope = (
        None if columns is None else resample(columns, track.times, track.times + delay.seconds)
        for columns in (track.accelerometer, track.gyroscope)
    )
    return replace(track, accelerometer=accelerometer, gyroscope=gyroscope)


def resample(columns: Floats, times: Floats, at: Floats) -> Floats:
    """Interpolate between the rows that have numbers, giving NaN beyond them."""
    rows = np.flatnonzero((np.abs(columns) < _GARBAGE).all(axis=1))
    if not len(rows):
        return np.full((len(at), columns.shape[1]), np.nan)
    rows = rows[np.argsort(times[rows], kind="stable")]
    return np.column_stack([np.interp(at, times[rows], c, np.nan, np.nan) for c in columns[rows].T])

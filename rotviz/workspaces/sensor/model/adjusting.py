"""A track with its correction, mount and change of frame. A long one is not copied for that."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from rotviz.analysis.blocks import BLOCK_ROWS
from rotviz.analysis.diagnosis import Correction
from rotviz.analysis.diagnosis.correction import Misreading, SensorFix
from rotviz.core.arrays import Integers
from rotviz.core.rotation import Rotation
from rotviz.formats.channels import Channel
from rotviz.formats.logs import Track
from rotviz.formats.logs.axes import NewAxes
from rotviz.formats.systems import world_of_reading
from rotviz.workspaces.sensor.model.caching import per_track, while_in_use
from rotviz.workspaces.sensor.model.state import Investigation

LONG_ROWS = 100_000
_SPARSE_SECONDS = 1.0  # how far a delayed sensor's next reading is looked for


@dataclass(frozen=True, eq=False)
class AdjustedTrack:
    """Adjusts the rows that are asked for. Take only the clock, form and units from `base`, and no sample."""

    base: Track
    correction: Correction | None = None
    axes: NewAxes | None = None

    def cut(self, rows: slice) -> Track:
        if not (self.correction or self.axes):
            return self.base.cut(rows)
        span = range(len(self.base))[rows]
        if span[-1] - span[0] < LONG_ROWS:
            return self._cut_block(span)
        # Adjusting takes several times the room of its result.
        size = max(BLOCK_ROWS // span.step, 1)
        blocks = (self._cut_block(span[at : at + size]) for at in range(0, len(span), size))
        return _join(blocks, self.base.cut(rows))

    def _cut_block(self, span: range) -> Track:
        start, end = first, stop = span[0], span[-1] + 1
        if (
            self.correction
            and self.correction.delay.spares_sensors
            and (times := self.base.times) is not None
        ):
            reach = abs(self.correction.delay.seconds) + _SPARSE_SECONDS
            before, after = np.searchsorted(times, [times[first] - reach, times[stop - 1] + reach]).tolist()
            start, end = min(first, before), max(stop, after + 1)
        return self._adjust(self.base.cut(slice(start, end))).cut(
            slice(first - start, stop - start, span.step)
        )

    def rotations(self, rows: slice | Integers) -> Rotation:
        bare = self.base.cut(rows).with_channels(dict.fromkeys(Channel))
        return self._adjust(bare).rotations

    def sample(self) -> Track:
        """Return enough of the adjusted track to tell its world."""
        if not (self.correction or self.axes):
            return self.base
        return self._adjust(self.base.sample())

    def _adjust(self, part: Track) -> Track:
        return replace(_adjust(part, self.correction, self.axes), start_time=self.base.start_time)


def adjust_track(track: Track, investigation: Investigation) -> AdjustedTrack:
    """Return a track with the investigation's correction, mount and change of frame."""
    return _adjust_track(track, investigation.applied, investigation.axes)


def is_slow_to_correct(track: Track, correction: Correction) -> bool:
    """Tell whether a long track must be estimated anew, which is best done first, in the background."""
    return len(track) > LONG_ROWS and track.is_estimated and bool(correction.sensor_fixes)


@per_track
def estimate_anew(track: Track, fixes: tuple[SensorFix, ...]) -> Track:
    """Repair a raw IMU's sensors. The result is kept through an undo, or a new mount."""
    return Correction(track.form, Misreading(track.form), sensor_fixes=fixes).of_track(track)


@while_in_use
def _adjust_track(track: Track, correction: Correction | None, axes: NewAxes | None) -> AdjustedTrack:
    if correction and is_slow_to_correct(track, correction):
        track, correction = (
            estimate_anew(track, correction.sensor_fixes),
            replace(correction, sensor_fixes=()),
        )
    # The world in which a board's number is taken may depend on every row.
    if len(track) <= LONG_ROWS or (axes and axes.mount and world_of_reading(axes.mount)):
        return AdjustedTrack(_copy_adjusted(track, correction, axes) or track)
    if correction and correction.delay.seconds:
        track = replace(track, start_time=(track.start_time or 0.0) + correction.delay.seconds)
    return AdjustedTrack(track, correction, axes)


@per_track
def _copy_adjusted(track: Track, correction: Correction | None, axes: NewAxes | None) -> Track | None:
    # None takes the last copy's place in the cache.
    return _adjust(track, correction, axes) if correction or axes else None


def _adjust(track: Track, correction: Correction | None, axes: NewAxes | None) -> Track:
    corrected = correction.of_track(track) if correction else track
    return axes.apply(corrected) if axes else corrected


def _join(blocks: Iterable[Track], as_read: Track) -> Track:
    """Join adjusted blocks, which between them hold the rows of `as_read`."""
    values, quats, first = np.empty(as_read.values.shape), np.empty((len(as_read), 4)), 0
    channels = {name: np.empty(each.shape) for name, each in as_read.channels.items()}
    for block in blocks:
        rows = slice(first, first := first + len(block))
        values[rows], quats[rows] = block.values, block.rotations.as_quat(order="wxyz", canonical=False)
        for name, whole in channels.items():
            whole[rows] = block.channels[name]
    return replace(
        block.with_channels(channels),
        values=values,
        rotations=Rotation.from_quat(quats, order="wxyz"),
        lines=as_read.lines,
        times=as_read.times,
        frames=as_read.frames,
    )

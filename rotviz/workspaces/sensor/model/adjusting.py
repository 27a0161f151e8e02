"""A track with its correction, mount and change of frame. A long one is not copied for that."""

from dataclasses import dataclass, replace

import numpy as np

from rotviz.analysis.diagnosis import Correction
from rotviz.core.arrays import Integers
from rotviz.core.rotation import Rotation
from rotviz.formats.channels import Channel
from rotviz.formats.logs import Track
from rotviz.formats.logs.axes import NewAxes
from rotviz.formats.systems import world_of_reading
from rotviz.workspaces.sensor.model.caching import per_track, while_in_use
from rotviz.workspaces.sensor.model.state import Investigation

LONG_ROWS = 100_000
_SAMPLED_ROWS = 20_000
_SPARSE_SECONDS = 1.0  # how far a delayed sensor's next reading is looked for


@dataclass(frozen=True, eq=False)
class AdjustedTrack:
    """Adjusts the rows that are asked for. Take only the clock, form and units from `base`, and no sample."""

    base: Track
    correction: Correction | None = None
    axes: NewAxes | None = None

    @property
    def whole(self) -> Track:
        """For a long track this is a slow, large copy, so ask for it only in the background."""
        return self._adjust(self.base) if self.correction or self.axes else self.base

    def cut(self, rows: slice) -> Track:
        first, stop, _ = rows.indices(len(self.base))
        start, end = first, stop
        if (
            self.correction
            and self.correction.delay.spares_sensors
            and (times := self.base.times) is not None
        ):
            reach = abs(self.correction.delay.seconds) + _SPARSE_SECONDS
            before, after = np.searchsorted(times, [times[first] - reach, times[stop - 1] + reach]).tolist()
            start, end = min(first, before), max(stop, after + 1)
        return self._adjust(self.base.cut(slice(start, end))).cut(slice(first - start, stop - start))

    def rotations(self, rows: slice | Integers) -> Rotation:
        bare = self.base.cut(rows).with_channels(dict.fromkeys(Channel))
        return self._adjust(bare).rotations

    def sample(self) -> Track:
        """Return rows from all over the track, which are enough to tell its world."""
        if not (self.correction or self.axes):
            return self.base
        return self._adjust(self.base.cut(slice(None, None, len(self.base) // _SAMPLED_ROWS + 1)))

    def _adjust(self, part: Track) -> Track:
        return replace(_adjust(part, self.correction, self.axes), start_time=self.base.start_time)


def adjust_track(track: Track, investigation: Investigation) -> AdjustedTrack:
    """Return a track with the investigation's correction, mount and change of frame."""
    return _adjust_track(track, investigation.applied, investigation.axes)


@while_in_use
def _adjust_track(track: Track, correction: Correction | None, axes: NewAxes | None) -> AdjustedTrack:
    # A new estimate depends on every row, and so may the world in which a board's number is taken.
    is_estimated_anew = track.is_estimated and correction and correction.sensor_fixes
    if len(track) <= LONG_ROWS or is_estimated_anew or (axes and axes.mount and world_of_reading(axes.mount)):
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

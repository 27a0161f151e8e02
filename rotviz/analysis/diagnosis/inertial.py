"""Prepares a log's accelerometer and gyroscope columns as witnesses, in whatever units they come."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from rotviz.analysis.diagnosis.clock import spans_around_ticks
from rotviz.analysis.diagnosis.correction import resample
from rotviz.analysis.diagnosis.movement import LEAST_SAMPLES, sample_by_pose, sample_indices
from rotviz.core.arrays import Floats, Integers
from rotviz.formats.logs import Track

# Gravity keeps an accelerometer's length about steady. With gravity removed, it varies far more than this.
_STEADY = 0.25
_SPANS_SECONDS = (0.05, 0.1, 0.2, 0.4, 0.8)
_GOOD_STEP_DEGREES = 8.0


class GravitySamples(NamedTuple):
    """Rows of the log, and the accelerometer's direction at each."""

    rows: Integers
    directions: Floats


class Turns(NamedTuple):
    """Pairs of rows a moment apart, and the gyroscope's integral between them."""

    starts: Integers
    ends: Integers
    integrals: Floats


NO_GRAVITY = GravitySamples(np.empty(0, np.int64), np.empty((0, 3)))
NO_TURNS = Turns(NO_GRAVITY.rows, NO_GRAVITY.rows, NO_GRAVITY.directions)


class Inertial:
    def __init__(self, track: Track, times: Floats, rows: Integers) -> None:
        self._track, self._times, self._rows = track, times, rows
        self._rotations = track.rotations[rows]

    def gravity(self, delay: float) -> GravitySamples:
        if self._track.accelerometer is None:
            return NO_GRAVITY
        forces = resample(self._track.accelerometer, self._times, self._times[self._rows] + delay)
        sizes = np.linalg.norm(forces, axis=1)
        if np.count_nonzero(sizes > 0) < LEAST_SAMPLES:
            return NO_GRAVITY
        strays = np.abs(sizes / np.median(sizes[sizes > 0]) - 1)
        calm = np.flatnonzero(strays <= _STEADY)
        if len(calm) < max(LEAST_SAMPLES, 0.6 * np.count_nonzero(sizes > 0)):
            return NO_GRAVITY
        chosen = calm[sample_by_pose(self._rotations[calm])]
        return GravitySamples(self._rows[chosen], forces[chosen] / sizes[chosen, None])

    def turns(self, delay: float) -> Turns:
        if self._track.gyroscope is None:
            return NO_TURNS
        times = self._times[self._rows]
        starts, ends = self._spans(times)
        integrals = self._integral(times[ends] + delay) - self._integral(times[starts] + delay)
        sizes = np.nan_to_num(np.linalg.norm(integrals, axis=1))
        if np.count_nonzero(sizes) < LEAST_SAMPLES:
            return NO_TURNS
        # Slow turns are mostly noise, and a few violent ones must not take every place.
        chosen = sample_indices(np.minimum(sizes, np.quantile(sizes[sizes > 0], 0.95)) ** 2)
        return Turns(self._rows[starts[chosen]], self._rows[ends[chosen]], integrals[chosen])

    def speeds(self, tick: float) -> Floats:
        """Return the gyroscope's speed at each tick, from the first fresh row on."""
        starts, ends = spans_around_ticks(self._times[self._rows], tick)
        turns = self._integral(ends) - self._integral(starts)
        return np.asarray(np.nan_to_num(np.linalg.norm(turns, axis=1)))

    def _integral(self, at: Floats) -> Floats:
        return resample(self._totals, self._stamps, at)

    @cached_property
    def _stamps(self) -> Floats:
        return np.unique(self._times)

    @cached_property
    def _totals(self) -> Floats:
        assert self._track.gyroscope is not None
        rates = np.nan_to_num(resample(self._track.gyroscope, self._times, self._stamps))
        steps = (rates[1:] + rates[:-1]) / 2 * np.diff(self._stamps)[:, None]
        return np.cumsum(np.vstack([np.zeros(3), steps]), axis=0)

    def _spans(self, times: Floats) -> tuple[Integers, Integers]:
        """Pick pairs of rows just far enough apart for turns to exceed the noise, never across a gap."""
        for span in _SPANS_SECONDS:
            ends = np.searchsorted(times, times + span)
            starts = np.flatnonzero(ends < len(times))
            ends = ends[starts]
            if len(starts) < 2 * LEAST_SAMPLES:
                break
            steps = self._rotations[starts].angle_to(self._rotations[ends], degrees=True)
            if np.quantile(steps, 0.8) >= _GOOD_STEP_DEGREES:
                break
        lengths = times[ends] - times[starts]
        unbroken = lengths <= 2 * np.median(lengths) if len(lengths) else lengths > 0
        return starts[unbroken], ends[unbroken]

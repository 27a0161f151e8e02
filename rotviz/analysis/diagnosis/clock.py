"""Finds by how much one clock is behind another, from how fast the two records say the sensor turned."""

from collections.abc import Callable

import numpy as np

from rotviz.analysis.diagnosis.correction import Delay, Drift, Mistake
from rotviz.analysis.diagnosis.misreadings import in_either_unit
from rotviz.analysis.diagnosis.pairing import Trajectory
from rotviz.core.arrays import Floats, Integers
from rotviz.formats.logs import Track
from rotviz.formats.numbers import brief, fixed

_MOST_TICKS = 50_000
_SPAN_SECONDS = 0.25
_LEAST_OVERLAP = 0.5
_PEAKS = 3


def speeds_of(trajectory: Trajectory, tick: float) -> Floats:
    """Return the speed at each tick from the first time on."""
    starts, ends = spans_around_ticks(trajectory.times, tick)
    return trajectory.at(starts).angle_to(trajectory.at(ends))


def spans_around_ticks(times: Floats, tick: float) -> tuple[Floats, Floats]:
    """Return the starts and ends of the stretches over which speeds are measured."""
    ticks, half = np.arange(times[0], times[-1], tick), half_span(tick)
    return ticks - half, ticks + half


def half_span(tick: float) -> float:
    """Return the seconds either side of a tick over which its speed is measured."""
    return max(_SPAN_SECONDS / 2, tick)


def tick_for(*clocks: Floats) -> float:
    """Return a step that is fine enough for the slower clock, and coarse enough to be quick."""
    return max(max(float(np.median(np.diff(t))), float(t[-1] - t[0]) / _MOST_TICKS, 0.01) for t in clocks)


def likely_lags(track: Track, rows: Integers, times: Floats, true_speeds: Floats, tick: float) -> list[float]:
    """Seconds after the start of `true_speeds` at which these rows may begin, in either unit of angle."""
    true, peaks = _ranks(true_speeds), []
    for form in in_either_unit(track.form):
        peaks += _peaks(_ranks(speeds_of(Trajectory(times, form.read(track.values[rows])), tick)), true)
    return [lag * tick for _, lag in sorted(peaks, reverse=True)[:_PEAKS]]


def refine_delay(guess: float, reach: float, mismatch: Callable[[float], Floats]) -> float:
    """Return the delay within `reach` of the guess that fits best, by ever finer grids."""
    for _ in range(4):
        guess = min(
            (guess + reach * np.linspace(-1, 1, 9)).tolist(), key=lambda delay: float(mismatch(delay))
        )
        reach /= 4
    return guess


def delay_of(seconds: float, *, spares_sensors: bool = False) -> Delay:
    """Shift the clock, or the orientation alone. A gyroscope resolves less than a reference does."""
    if spares_sensors:
        way, fault = ("delayed", "leads") if seconds > 0 else ("advanced", "lags")
        remedy = (
            f"{{}}'s orientation, which {fault} its sensors, is {way} by about {fixed(abs(seconds), 2)} s"
        )
    else:
        remedy = f"{{}}'s clock is set {'forward' if seconds > 0 else 'back'} by {fixed(abs(seconds), 3)} s"
    return Delay(seconds, spares_sensors, (Mistake(("time-offset",), remedy, 1.0),))


def drift_of(degrees_a_minute: float, up: Floats) -> Drift:
    """Take back a drift of the heading, which counts anticlockwise as seen from above."""
    way = "anticlockwise" if degrees_a_minute > 0 else "clockwise"
    remedy = f"{{}}'s heading is rid of a drift of {brief(abs(degrees_a_minute), 3)}° a minute, {way}"
    rate = -np.radians(degrees_a_minute) / 60 * up + 0.0
    return Drift(tuple(rate.tolist()), (Mistake(("drift",), remedy, 1.0),))


def _ranks(speeds: Floats) -> Floats:
    """Replace values by their ranks, which caps the weight of jumps and needs no unit."""
    return np.searchsorted(np.sort(speeds), speeds) / max(1, len(speeds)) - 0.5


def _peaks(own: Floats, true: Floats) -> list[tuple[float, int]]:
    """Local maxima of the correlation over the part that overlaps, each with its lag."""
    if min(len(own), len(true)) < 4:
        return []
    lags = np.arange(1 - len(own), len(true))
    size = 1 << len(lags).bit_length()

    def correlate(a: Floats, b: Floats) -> Floats:
        return np.fft.irfft(np.fft.rfft(a, size).conj() * np.fft.rfft(b, size), size)[lags]

    own_ones, true_ones = np.ones_like(own), np.ones_like(true)
    count = correlate(own_ones, true_ones)
    own_sum = correlate(own, true_ones)
    true_sum = correlate(own_ones, true)
    own_spread = correlate(own * own, true_ones) - own_sum**2 / count
    true_spread = correlate(own_ones, true * true) - true_sum**2 / count
    match = (correlate(own, true) - own_sum * true_sum / count) / np.sqrt(
        np.maximum(own_spread * true_spread, 1e-9)
    )
    match[count < _LEAST_OVERLAP * min(len(own), len(true))] = -1
    tops = 1 + np.flatnonzero((match[1:-1] > match[:-2]) & (match[1:-1] >= match[2:]))
    return [(float(match[top]), int(lags[top])) for top in tops]

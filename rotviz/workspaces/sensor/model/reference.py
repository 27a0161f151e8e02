"""A track beside its reference: which samples belong together, and how far apart they are."""

import numpy as np

from rotviz.core.arrays import Integers
from rotviz.formats.logs import Track
from rotviz.model.animation import Chart, Series
from rotviz.model.notation import Notation
from rotviz.workspaces.sensor.model.caching import per_track
from rotviz.workspaces.sensor.model.curves import UNTIMED_RATE, clock_of

UNMATCHED = -1


@per_track
def partners(track: Track, reference: Track) -> Integers:
    """For each sample, the reference's nearest.

    By the files' own clocks where those overlap, else by time since each one's start, else by row.
    """
    if track.times is None or reference.times is None:
        rows = np.arange(len(track))
        return np.where(rows < len(reference), rows, UNMATCHED)
    lead = (track.start_time or 0) - (reference.start_time or 0)
    times = track.times + (lead if -track.times[-1] <= lead <= reference.times[-1] else 0)
    clock = clock_of(reference)
    nearest = np.searchsorted((clock[:-1] + clock[1:]) / 2, times)
    return np.where((times >= -1e-6) & (times <= clock[-1] + 1e-6), nearest, UNMATCHED)


@per_track
def gap_chart(track: Track, reference: Track, notation: Notation) -> Chart:
    rows = partners(track, reference)
    gaps = track.rotations.angle_to(reference.rotations[rows], degrees=notation.degrees)
    series = Series("apart", "turn", np.where(rows == UNMATCHED, np.nan, gaps).astype(np.float32))
    rate = UNTIMED_RATE if track.times is None else None
    return Chart(f"From the reference, {notation.symbol}", clock_of(track), (series,), rate)

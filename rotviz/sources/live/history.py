"""The latest samples of a stream, in arrays of a fixed size."""

from itertools import groupby

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.formats.forms import Form
from rotviz.formats.logs import Track
from rotviz.formats.stream import Sample

_ABSENT = (np.nan,) * 3


class History:
    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._form: Form | None = None
        self._rows: Floats = np.empty((0, 0))  # a ring of time, accelerometer, gyroscope and rotation
        self._count = self._total = 0  # in this form, and in any
        self._is_timed_by_arrival = False

    def add(self, samples: list[Sample]) -> None:
        for form, alike in groupby(samples, lambda sample: sample.form):
            rows = [
                (s.time, *(s.accelerometer or _ABSENT), *(s.gyroscope or _ABSENT), *s.values) for s in alike
            ]
            if form != self._form:
                self._form, self._count = form, 0
                self._rows = np.empty((self._capacity, len(rows[0])))
            self._count, self._total = self._count + len(rows), self._total + len(rows)
            rows = rows[-self._capacity :]
            self._rows[np.arange(self._count - len(rows), self._count) % self._capacity] = rows
        self._is_timed_by_arrival = samples[-1].is_timed_by_arrival

    def track(self, name: str, most: int | None = None) -> Track | None:
        if not self._form:
            return None
        numbers = np.arange(max(self._count - min(most or self._capacity, self._capacity), 0), self._count)
        rows = self._rows[numbers % self._capacity]
        values, start = rows[:, 7:], float(rows[0, 0])
        accelerometer, gyroscope = (None if np.isnan(v).all() else v for v in (rows[:, 1:4], rows[:, 4:7]))
        rotations = self._form.read(values)
        left_out = f"It holds the latest {len(rows):,} of {self._total:,} samples. Record to keep them all."
        return Track(
            name,
            self._form,
            values,
            rotations,
            numbers + 1,
            rows[:, 0] - start,
            start,
            accelerometer,
            gyroscope,
            is_timed_by_arrival=self._is_timed_by_arrival,
            left_out=left_out if len(rows) < self._total else "",
        )

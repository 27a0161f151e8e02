"""How to take a sample from a message's fields, worked out once for all messages with the same labels."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from rotviz.core.rotation import Rotation
from rotviz.formats.forms import Form, Kind
from rotviz.formats.interpret.interpretation import Interpretation
from rotviz.formats.interpret.joining import Fields, Names
from rotviz.formats.interpret.options import LogOptions
from rotviz.formats.interpret.soundness import about_length, is_near_in_length, lengths, usual_length
from rotviz.formats.interpret.table import Table
from rotviz.formats.interpret.timing import Timing, starts_afresh, timing_of
from rotviz.formats.tables.fields import GarbledError

Vector = tuple[float, ...]

# Degrees: three turns, which a steady sensor reports only in raw counts.
_COUNTS = 1080
_NOT_GARBLED = 3  # samples in a row


class Sample(NamedTuple):
    time: float  # seconds, on the sender's clock if it has one, or else of arrival
    form: Form
    values: Vector
    accelerometer: Vector | None = None
    gyroscope: Vector | None = None
    is_timed_by_arrival: bool = False

    @property
    def rotation(self) -> Rotation:
        return self.form.read(self.values)

    def in_form(self, form: Form) -> Vector:
        return self.values if form is self.form else tuple(form.write(self.rotation).tolist())


class Recipe:
    """Made from a table of the first messages."""

    def __init__(self, table: Table, found: Interpretation, options: LogOptions) -> None:
        self.form, self.is_last_resort = found.form, found.is_last_resort
        self.names: Names = tuple(table.header[column] for column in found.columns)
        self.clock = Clock(table, _find_timing(table, found, options))
        sample = table.nonzero_sample(found.columns)
        self.notes = (
            *found.conversions(table),
            *found.notes,
            *(doubt.text for doubt in found.doubts),
            *about_length(found.form, sample, found.headings(table), is_chosen=True),
            *self.clock.notes,
        )
        self._factors: list[float] = found.factors(table).tolist()
        self._run = 0
        self._length = usual_length(lengths(sample))
        self._may_be_counts = found.form.kind is Kind.EULER and not any(
            table.labels[c].unit for c in found.columns
        )

    def values(self, fields: Fields) -> Vector:
        """Raise `GarbledError` or `NotARotationError` for numbers that are no rotation."""
        values = tuple(
            [factor * fields[name] for factor, name in zip(self._factors, self.names, strict=True)]
        )
        if not (length := math.hypot(*values)) < 1e15:
            raise GarbledError("has a value that is no number, or far too large")
        if self.form.kind is Kind.QUAT and not self.form.omits_w:
            if not (is_near_in_length(length, 1.0) or is_near_in_length(length, self._length)):
                raise GarbledError(f"has a quaternion of length {length:.4g}")
        elif self.form.kind is not Kind.EULER:
            self.form.read(values)
        elif self._may_be_counts:
            self._watch_for_counts(values, length)
        return values

    def _watch_for_counts(self, values: Vector, length: float) -> None:
        """Note angles that look like raw counts. It is too late to rescale what has been recorded."""
        self._run = self._run + 1 if length > _COUNTS and not any(value % 1 for value in values) else 0
        if self._run == _NOT_GARBLED:
            self._may_be_counts = False
            self.notes += (f"An angle has reached {length:,.0f}. If they are raw counts, give their scale.",)


class Clock:
    """The sender's own time, carried on past the ends of its range."""

    def __init__(self, table: Table, timing: Timing) -> None:
        terms = [] if timing.column is None else [(timing.column, timing.tick), *timing.parts]
        self.is_of_arrival = not terms
        self.notes = tuple(assumption.text for assumption in timing.assumptions) if terms else ()
        self._terms = [(table.header[column], tick) for column, tick in terms]
        self._periods = [period * timing.tick for period in timing.periods]
        self._last = self._carried = 0.0

    def seconds(self, fields: Fields, arrival: float) -> float:
        if self.is_of_arrival:
            return arrival
        now = sum([fields.get(name, math.nan) * tick for name, tick in self._terms])
        if not math.isfinite(now):
            raise GarbledError("has no time")
        if now < self._last:
            self._carried += sum(period for period in self._periods if starts_afresh(self._last, now, period))
        self._last = now
        return now + self._carried


def _find_timing(table: Table, found: Interpretation, options: LogOptions) -> Timing:
    timing = timing_of(table, slice(None), found.columns, options)
    # A coarse clock may not have advanced yet, but its unit says that it is one.
    stated: Sequence[int] = [c for c in table.time_columns if table.labels[c].time_unit]
    if timing.column is None and len(stated) == 1:
        return timing_of(table, slice(None), found.columns, replace(options, time_column=str(stated[0] + 1)))
    return timing

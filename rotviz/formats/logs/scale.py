"""Sensors may send raw counts, in place of angles or of a unit quaternion."""

from dataclasses import replace

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.core.errors import NotARotationError
from rotviz.formats.forms import UNIT_WORDS, Form, Kind
from rotviz.formats.logs import units
from rotviz.formats.logs.candidate import Candidate, Doubt, Rival, lengths, mostly
from rotviz.formats.logs.soundness import is_near_in_length, usual_length
from rotviz.formats.logs.table import Table
from rotviz.formats.logs.track import Assumption
from rotviz.formats.numbers import brief

_DECIMAL = (units.TENTHS, units.HUNDREDTHS, units.THOUSANDTHS)
_COUNTS = (units.DEGREES, *_DECIMAL, units.SIXTEENTHS, units.MILLIRADIANS)
_TURN = 361
_STEADY = 0.05
_NOT_GARBLED = 3  # samples in a row


def with_scale_judged(table: Table, candidate: Candidate) -> Candidate:
    """Doubts angles that look like raw counts, and words a scale that the user has chosen."""
    form, names = candidate.form, [table.names[column] for column in candidate.columns]
    sample = table.sample(candidate.columns)
    if candidate.scale and units.needs_converting(names):
        raise NotARotationError("conflict", "The header gives these columns' scale already.")
    if form.kind is not Kind.EULER or not len(sample) or units.needs_converting(names):
        return candidate
    if chosen := candidate.scale:
        other = units.AngleUnit("deg", chosen, f"steps of {brief(chosen)}°")
        unit = next((unit for unit in _COUNTS if unit.degrees == chosen), other)
        choice = Doubt("scale", f"Took the angles for {unit.title}, as chosen.", _others(unit, candidate))
        return replace(candidate, choices=(*(c for c in candidate.choices if c.subject != "unit"), choice))
    # A few garbled rows must not rescale the rest.
    peaks = np.quantile(np.abs(form.standard(sample)), 0.98, axis=0, method="lower")
    is_whole = bool(np.all(sample == sample.round()))
    has_unit = any(map(units.unit_of, names)) or bool(table.description.angle_unit)
    if not _may_be_counts(form, peaks.tolist(), is_whole=is_whole, has_unit=has_unit):
        return candidate
    # A unit that the file or the user states is doubted, but only the user overrules it.
    is_toss_up = is_whole and not (has_unit or candidate.choices)
    unit = units.DEGREES if form.degrees else units.RADIANS
    if is_toss_up and peaks[1] > _TURN:
        unit = next((unit for unit in _DECIMAL if peaks.max() * unit.size <= _TURN), unit)
    doubt = Doubt("scale", _about_counts(peaks.max(), unit.title), _others(unit, candidate), is_toss_up)
    doubts = (*candidate.settled("unit").doubts, doubt)
    return replace(candidate, doubts=doubts, scale=unit.degrees if is_toss_up else None)


def count_title(degrees: float) -> str:
    return next(unit.title for unit in _COUNTS if unit.degrees == degrees)


def _may_be_counts(form: Form, sizes: list[float], *, is_whole: bool, has_unit: bool) -> bool:
    # The outer angles may have been unwrapped, so only the middle one is proof.
    if sizes[1] > (_TURN if form.degrees else 6.3):
        return True
    return is_whole and form.unit == "deg" and not has_unit and max(sizes) > _TURN


def _about_counts(peak: float, taken: str) -> str:
    return f"The angles reach {peak:,.0f}, so they may be raw counts. Took {taken}."


class CountWatch:
    """Doubts a stream's angles, but never rescales them: the samples before have been shown and recorded."""

    def __init__(self) -> None:
        self.notes: tuple[str, ...] = ()
        self._run = 0  # of samples that look like counts

    def see(self, form: Form, values: tuple[float, ...], *, has_unit: bool) -> None:
        if self.notes or form.kind is not Kind.EULER:
            return
        sizes = [abs(values[form.listing.index(place)]) for place in range(3)]
        is_whole = all(size % 1 == 0 for size in sizes)
        self._run = self._run + 1 if _may_be_counts(form, sizes, is_whole=is_whole, has_unit=has_unit) else 0
        if self._run == _NOT_GARBLED:
            advice = "A label can state the unit, as yaw_cdeg does."
            self.notes = (f"{_about_counts(max(sizes), UNIT_WORDS[str(form.unit)])} {advice}",)


def _others(taken: units.AngleUnit, candidate: Candidate) -> tuple[Rival, ...]:
    others = (unit for unit in _COUNTS if unit != taken)
    return tuple(Rival(candidate.form, candidate.columns, u.title.capitalize(), u.degrees) for u in others)


def about_length(form: Form, sample: Floats, labels: str, *, is_chosen: bool) -> tuple[Assumption, ...]:
    """Only a steady length is a scale. Raises `NotARotationError` for one that is not even drift."""
    sizes = lengths(sample)
    if form.kind is not Kind.QUAT or form.omits_w or not len(sizes := sizes[sizes > 1e-9]):
        return ()
    usual = usual_length(sizes)
    if mostly(np.abs(sizes / usual - 1) <= _STEADY):
        text = f"The quaternions' length is about {brief(usual, 5)}, not 1. Took them to be scaled."
        return (Assumption(text),) if abs(usual - 1) > _STEADY else ()
    varies = f"The length of {labels} varies from {brief(sizes.min(), 3)} to {brief(sizes.max(), 3)}"
    if is_chosen or is_near_in_length(usual, 1.0):
        return (Assumption(f"{varies}. Took that for drift, but they may be no quaternion."),)
    raise NotARotationError("not-unit", f"{varies}, so they are no quaternion. Check the header.")

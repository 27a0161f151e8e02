"""How to take a sample from one line's fields, worked out once for all lines with the same labels."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from rotviz.core.errors import NotARotationError
from rotviz.formats.forms import Form, Kind
from rotviz.formats.logs.candidate import Candidate
from rotviz.formats.logs.fields import CLOCK_FIELD, Fields, GarbledError
from rotviz.formats.logs.known import Description
from rotviz.formats.logs.names import is_time_name
from rotviz.formats.logs.scale import about_length
from rotviz.formats.logs.search import as_chosen, candidates_in
from rotviz.formats.logs.sensors import sensors_of
from rotviz.formats.logs.soundness import is_near_in_length
from rotviz.formats.logs.table import Table
from rotviz.formats.logs.timing import timing_of
from rotviz.formats.logs.track import LogOptions
from rotviz.formats.logs.units import conversion_notes, factors_for, unit_of
from rotviz.formats.reading import MAX_READINGS, AmbiguousError, Reading

Names = tuple[str, ...]


@dataclass(frozen=True)
class Recipe:
    form: Form
    names: Names  # of the rotation's fields, as the form lists them
    factors: tuple[float, ...] = ()  # for their signs and units
    open_forms: tuple[Form, ...] = ()  # the likely ones, where the labels leave the form open
    notes: tuple[str, ...] = ()
    is_labelled: bool = False  # by names of components, as opposed to bare or indexed numbers
    has_unit: bool = False

    def values(self, fields: Fields) -> tuple[float, ...]:
        factors = self.factors or (1,) * len(self.names)
        return tuple(factor * float(fields[name]) for factor, name in zip(factors, self.names, strict=True))

    def checked_values(self, fields: Fields, usual_length: float) -> tuple[float, ...]:
        values = self.values(fields)
        length = math.hypot(*values)
        if not length < 1e15:
            raise GarbledError("has a value that is no number, or far too large")
        if self.form.kind is Kind.QUAT and not self.form.omits_w:
            if not (is_near_in_length(length, 1.0) or is_near_in_length(length, usual_length)):
                raise GarbledError(f"has a quaternion of length {length:.4g}")
        elif self.form.kind is not Kind.EULER:
            self.form.read(values)
        return values

    def reading(self, fields: Fields) -> Reading:
        values = self.values(fields)
        return Reading(self.form, values, self.form.read(values), self.notes)


def recipe_for(fields: Fields, form: Form | None) -> Recipe | None:
    """Raises `NotARotationError` where the form contradicts the labels."""
    table = _one_row(fields)
    found = as_chosen(table, candidates_in(table), None, LogOptions(form=form))
    if not found:
        return None
    best = found[0]
    names = tuple(table.header[column] for column in best.columns)
    notes = (*conversion_notes(best.form, names), *best.notes, *(doubt.text for doubt in best.doubts))
    lengths = about_length(best.form, table.block(best.columns), ", ".join(names), is_chosen=True)
    notes += tuple(assumption.text for assumption in lengths)
    if others := [other.name for other in found[1:] if other.form.kind is best.form.kind]:
        notes += (f"Each line holds several rotations. Follows {best.name}, and not {', '.join(others)}.",)
    ones = (1,) * len(names)
    factors = tuple(np.multiply(best.signs or ones, factors_for(best.form, names) or ones).tolist())
    is_labelled = not re.search(r"\[\d+\]", names[0])
    has_unit = any(map(unit_of, names))
    recipe = Recipe(best.form, names, factors, _open_forms(best, table), notes, is_labelled, has_unit)
    try:
        recipe.reading(fields)
    except NotARotationError:
        return None
    return recipe


def form_question(fields: Fields, forms: list[Form]) -> AmbiguousError:
    readings = []
    for form in dict.fromkeys(forms):
        with suppress(NotARotationError):
            if recipe := recipe_for(fields, form):
                readings.append(recipe.reading(fields))
    return AmbiguousError(
        "The stream does not settle its form.", readings[:MAX_READINGS], subject="the stream's numbers"
    )


def sensor_names(fields: Fields) -> tuple[Names, Names]:
    """Of the accelerometer's fields and the gyroscope's; either may be empty."""
    table = _one_row(fields)
    accelerometer, gyroscope = sensors_of(table, None, [])
    return tuple(table.header[c] for c in accelerometer), tuple(table.header[c] for c in gyroscope)


def time_field(fields: Fields, lines: list[Fields]) -> tuple[str, float] | None:
    """Gives the sender's own time and the seconds in its unit, going by the lines so far."""
    names = [name for name, value in fields.items() if is_time_name(name) and not isinstance(value, str)]
    names = [name for name in names if name != CLOCK_FIELD]
    # Two of them are the seconds and nanoseconds of one stamp, or else rival clocks.
    if len(names) != 1:
        return None
    stamps = [[line[names[0]]] for line in lines if isinstance(line.get(names[0]), float)]
    table = Table(names, np.array(stamps), np.arange(len(stamps)), Description(""))
    return names[0], timing_of(table, slice(None), (), LogOptions(time_column=names[0])).tick


def _one_row(fields: Fields) -> Table:
    numbers = [np.nan if isinstance(value, str) else value for value in fields.values()]
    return Table(list(fields), np.array([numbers]), np.ones(1, np.int64), Description(""), is_sparse=True)


def _open_forms(candidate: Candidate, table: Table) -> tuple[Form, ...]:
    """As in pasted text, yaw, pitch and roll are the usual ones, and q0 is w."""
    unstated = [column for column in candidate.columns if not unit_of(table.names[column])]
    is_large = bool(np.any(np.abs(table.numbers[:, unstated]) > 2 * np.pi + 0.01))
    is_usual = {
        "sequence": "yaw" in candidate.keys,
        "unit": is_large,
        # In "30 20 10 deg" the last word is meant for all.
        "some units": is_large or table.header[max(candidate.columns)].endswith(")"),
        "order": table.header[candidate.columns[0]].endswith("0") and candidate.form.name == "quat:wxyz",
    }
    doubts = [d for d in candidate.doubts if d.subject != "labels" and not is_usual.get(d.subject)]
    rivals = [rival.form for doubt in doubts for rival in doubt.rivals]
    return tuple(dict.fromkeys([candidate.form, *rivals])) if rivals else ()

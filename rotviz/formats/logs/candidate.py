"""Columns that may hold a rotation, and what the file leaves open about them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rotviz.core.arrays import Flags, Floats, in_chunks
from rotviz.core.matrix import ROUNDING_LIMIT, fit_quat
from rotviz.formats.forms import FORMS, Form
from rotviz.formats.logs.table import Table
from rotviz.formats.logs.units import factors_for, in_unit

Columns = tuple[int, ...]

UNIT_SUBJECTS = ("unit", "some units", "scale")


class Rival(NamedTuple):
    form: Form
    columns: Columns
    title: str = ""  # where the form's own does not tell it from the others
    scale: float | None = None  # degrees in one raw count


class Doubt(NamedTuple):
    subject: str  # "order", "sequence", "unit", or another word that nothing settles
    text: str
    rivals: tuple[Rival, ...] = ()
    is_toss_up: bool = False  # neither the field's standard nor the data favours what was taken


@dataclass(frozen=True)
class Candidate:
    form: Form
    columns: Columns  # as the form lists its numbers
    words: tuple[str, ...] = ()  # what the columns' names have in common
    keys: tuple[str, ...] = ()  # what each column's name calls it
    doubts: tuple[Doubt, ...] = ()
    notes: tuple[str, ...] = ()
    signs: tuple[int, ...] = ()  # by which to multiply the columns; empty where all are +1
    scale: float | None = None  # degrees in one raw count
    world: str | None = None
    name: str = ""
    choices: tuple[Doubt, ...] = ()  # the doubts that the user has settled

    @property
    def toss_ups(self) -> tuple[Doubt, ...]:
        return tuple(doubt for doubt in self.doubts if doubt.is_toss_up)

    def doubts_its(self, subject: str) -> bool:
        return any(doubt.subject == subject for doubt in self.doubts)

    def settled(self, *subjects: str) -> "Candidate":
        return replace(self, doubts=tuple(doubt for doubt in self.doubts if doubt.subject not in subjects))

    def factors(self, table: Table) -> Floats:
        """Gives what each column is multiplied by, for its sign and to be in the form's unit."""
        units = factors_for(self.form, [table.names[column] for column in self.columns])
        count = (self.scale if self.form.degrees else math.radians(self.scale)) if self.scale else 1.0
        return np.asarray(np.ones(len(self.columns)) * (units or count) * (self.signs or 1))

    def readings(self, doubts: Iterable[Doubt]) -> list["Candidate"]:
        """Lists every way to answer these doubts together, beginning with the one that was taken."""
        readings = [self]
        # A rival unit goes with every order and sequence.
        for doubt in sorted(doubts, key=lambda doubt: doubt.subject in UNIT_SUBJECTS):
            readings += [
                replace(taken, form=in_unit(taken.form, rival.form.unit), scale=rival.scale)
                if doubt.subject in UNIT_SUBJECTS
                else replace(taken, columns=rival.columns)
                if doubt.subject == "columns"
                else replace(taken, form=rival.form, columns=rival.columns)
                for rival in doubt.rivals
                for taken in readings
            ]
        return readings


def quaternion_in_doubt(table: Table, columns: Columns, order: str, standard: str = "") -> Candidate:
    """The order is a toss-up unless some `standard` gives it."""
    other = "xyzw" if order == "wxyz" else "wxyz"
    text = f"Took {table.labels(columns)} for a quaternion's {', '.join(order)}"
    text += f", as {standard}." if standard else "."
    doubt = Doubt("order", text, (Rival(FORMS[f"quat:{other}"], columns),), is_toss_up=not standard)
    return Candidate(FORMS[f"quat:{order}"], columns, doubts=(doubt,))


def are_rotation_matrices(rows: Floats) -> Flags:
    """For rows of nine numbers."""
    if not len(rows):
        return np.zeros(0, bool)
    with np.errstate(all="ignore"):
        return np.asarray(in_chunks(fit_quat, rows.T.reshape(3, 3, -1))[4] <= ROUNDING_LIMIT)


def lengths(rows: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return np.asarray(np.sqrt(np.einsum("ij,ij->i", rows, rows)))


def mostly(flags: Flags) -> bool:
    return bool(len(flags)) and bool(flags.mean() > 0.7)


def nonzero_sample(table: Table, columns: Columns) -> Floats:
    """Trackers write zeros while they have no pose."""
    rows = table.sample(columns)
    return rows[rows.any(axis=1)]

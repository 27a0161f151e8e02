"""Finds rotations by their numbers, where labels fail."""

from dataclasses import replace

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.formats.forms import FORMS
from rotviz.formats.interpret.angles import read_bare_angles
from rotviz.formats.interpret.interpretation import Doubt, Interpretation, Rival, Subject, read_quaternion
from rotviz.formats.interpret.labels import Columns
from rotviz.formats.interpret.soundness import are_rotation_matrices, lengths, mostly
from rotviz.formats.interpret.table import Table
from rotviz.formats.interpret.timing import find_unnamed_time
from rotviz.formats.interpret.vocabulary import QUATERNIONS

_WITHIN_A_POSE = (0, 1, 2, 4, 5, 6, 8, 9, 10)


def find_free_columns(table: Table) -> list[int]:
    """List the columns of numbers that no label explains. In a message, any label but a list's does."""
    return [
        column
        for column, label in enumerate(table.labels)
        if column not in table.clocks
        and column not in table.vocabularies
        and not (label.is_time or label.is_counter or label.is_other_quantity or label.is_set_point)
        and (label.is_listed or not table.is_of_messages)
        and len(table.sample([column]))
    ]


def find_by_value(table: Table, taken: set[int]) -> list[Interpretation]:
    free = set(find_free_columns(table)) - taken
    found: list[Interpretation] = []
    for size in (16, 12, 9):
        for window in _windows(free, size):
            if free.issuperset(window) and (matrix := find_matrix(table, window)):
                found.append(matrix)
                free -= set(window)
    misfits = {window: misfit for window in _windows(free, 4) if (misfit := _misfit(table, window))}
    for window in sorted(misfits, key=misfits.__getitem__):
        if free.issuperset(window):
            shifted = (tuple(column + step for column in window) for step in (-3, -2, -1, 1, 2, 3))
            found.append(_quaternion(table, window, [other for other in shifted if other in misfits]))
            free -= set(window)
    return found


def find_bare_angles(table: Table) -> list[Interpretation]:
    """Take three unlabelled columns and nothing else for angles, as they can hardly be another rotation."""
    free = find_free_columns(table)
    time_column = find_unnamed_time(table, slice(None)) if len(free) > 3 else None
    columns = tuple(column for column in free if column != time_column)
    is_quaternion = any(table.labels[column].says(QUATERNIONS) for column in columns)
    if len(columns) != 3 or is_quaternion or not table.is_bare(columns):
        return []
    is_in_range = mostly(np.abs(table.sample(columns)).max(axis=1) <= 720)
    return [replace(read_bare_angles(table, columns), is_last_resort=True)] if is_in_range else []


def find_matrix(table: Table, window: Columns) -> Interpretation | None:
    """Read nine numbers, or the rotation within a 3×4 or 4×4 pose."""
    columns = window if len(window) == 9 else tuple(window[place] for place in _WITHIN_A_POSE)
    rows = table.nonzero_sample(window)
    # The first row's length rules most windows out at little cost.
    if not mostly(lengths(rows[:, :3]) < 1.25) or (len(window) == 16 and not mostly(rows[:, 15] == 1)):
        return None
    if not mostly(are_rotation_matrices(table.nonzero_sample(columns)[:50])):
        return None
    by_rows, by_columns = FORMS["matrix"], FORMS["matrix:columns"]
    # Where the translation stands tells rows from columns.
    if len(window) > 9 and rows[:, [3, 7, 11]].any():
        return Interpretation(by_rows, columns)
    if len(window) == 16 and rows[:, 12:15].any():
        return Interpretation(by_columns, columns)
    text = f"Took {table.heading(columns[0])} to {table.heading(columns[-1])} for a matrix listed by rows."
    return Interpretation(by_rows, columns).doubting(
        Doubt(Subject.ORDER, text, (Rival(by_columns, columns),), True)
    )


def _windows(columns: set[int], size: int) -> list[Columns]:
    """List each run of so many neighbours."""
    runs = (tuple(range(start, start + size)) for start in sorted(columns))
    return [run for run in runs if columns.issuperset(run)]


def _misfit(table: Table, window: Columns) -> tuple[float, int, int] | None:
    """Say how poor a unit quaternion the columns make, or return None if they make none."""
    rows = table.nonzero_sample(window)
    is_flags = np.all(rows == rows.round()) and len(table.names) > 8
    if not len(rows) or is_flags:
        return None
    errors = np.abs(lengths(rows) - 1)
    is_coarse = np.allclose(rows, rows.round(2), rtol=0, atol=1e-9)
    if not mostly(errors < (0.01 if is_coarse else 0.002)):
        return None
    # Turning about one axis leaves zeros, and then neighbouring windows fit alike. Poses end in the rotation.
    return round(float(np.median(errors)), 12), -int(rows.any(axis=0).sum()), -window[0]


def _quaternion(table: Table, window: Columns, overlapping: list[Columns]) -> Interpretation:
    stamps, width = table.sample([0])[:, 0], len(table.names)
    is_bare_pose = window[0] == 4 and len(stamps) and not any(label.words[1:] for label in table.labels)
    if is_bare_pose and stamps[0] > 1e17 and width > 8:
        return read_quaternion(table, window, "wxyz", "in EuRoC's files")
    if is_bare_pose and width == 8 and _are_seconds(stamps):
        return read_quaternion(table, window, "xyzw", "in a TUM trajectory")
    # Bodies tend to start near the identity, which only says which order to offer first.
    start = np.abs(table.nonzero_sample(window)[:3]).mean(axis=0)
    found = read_quaternion(table, window, "xyzw" if start[3] > start[0] else "wxyz")
    rivals = tuple(Rival(found.form, other, table.headings(other)) for other in overlapping)
    doubt = Doubt(Subject.PLACE, "Neighbouring columns have length 1 as well.", rivals, is_toss_up=True)
    return found.doubting(doubt) if rivals else found


def _are_seconds(stamps: Floats) -> bool:
    return bool(stamps[0] < 1e11 and np.mean(np.diff(stamps, prepend=-np.inf) >= 0) > 0.95)

"""Finds rotations by their numbers, where names fail."""

from dataclasses import replace

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.formats.forms import FORMS
from rotviz.formats.logs.angles import angles_in_doubt
from rotviz.formats.logs.candidate import (
    Candidate,
    Columns,
    Doubt,
    Rival,
    are_rotation_matrices,
    lengths,
    mostly,
    nonzero_sample,
    quaternion_in_doubt,
)
from rotviz.formats.logs.names import SET_POINTS, is_other_quantity, is_time_name, tokens
from rotviz.formats.logs.table import Table

_WITHIN_A_POSE = (0, 1, 2, 4, 5, 6, 8, 9, 10)
_BARE_ANGLES = ("euler:intrinsic-zyx", "euler:extrinsic-xyz", "euler:intrinsic-xyz", "rotvec")


def free_columns(table: Table) -> list[int]:
    """Those with numbers that are not known to be something else."""
    return [
        column
        for column, name in enumerate(table.names)
        if column not in table.clocks | table.vocabularies.keys()
        and not (is_time_name(name) or is_other_quantity(name) or SET_POINTS.intersection(tokens(name)))
        and len(table.sample([column]))
    ]


def unnamed_candidates(table: Table, taken: set[int]) -> list[Candidate]:
    free = set(free_columns(table)) - taken
    found: list[Candidate] = []
    for size in (16, 12, 9):
        for window in _windows(free, size):
            if free.issuperset(window) and (matrix := matrix_among(table, window)):
                found.append(matrix)
                free -= set(window)
    windows = sorted((error, window) for window in _windows(free, 4) if (error := _misfit(table, window)))
    for _, window in windows:
        if free.issuperset(window):
            overlapping = [other for _, other in windows if 0 < abs(other[0] - window[0]) < 4]
            found.append(_quaternion(table, window, overlapping))
            free -= set(window)
    return found


def bare_angles(table: Table, time_column: int | None) -> list[Candidate]:
    """Three columns and nothing else can hardly be anything but angles, if they are a rotation at all."""
    if printed := _heading_as_x(table):
        return [printed]
    columns = tuple(column for column in free_columns(table) if column != time_column)
    is_unnamed = not any(name and not name.endswith("]") for name in map(table.names.__getitem__, columns))
    if len(columns) != 3 or not is_unnamed or not mostly(np.abs(table.sample(columns)).max(axis=1) <= 720):
        return []
    return [angles_in_doubt(table, [(stem, columns) for stem in _BARE_ANGLES])]


def _heading_as_x(table: Table) -> Candidate | None:
    """Adafruit's BNO055 sketch prints `X: Y: Z:`, where X is a heading from 0 to 360."""
    if not table.is_sparse or not set(table.names) >= set("XYZ"):
        return None
    columns = tuple(map(table.names.index, "XYZ"))
    rows = table.sample(columns)
    if not len(rows) or np.mean((np.abs(rows - [180, 0, 0]) <= 180).all(axis=1)) < 0.98:
        return None
    angles = angles_in_doubt(table, [(stem, columns) for stem in _BARE_ANGLES])
    text = "Took X, Y, Z for angles with the heading first, as a BNO055 prints them. They may be no rotation."
    return replace(angles, doubts=(Doubt("purpose", text), *angles.doubts))


def matrix_among(table: Table, window: Columns) -> Candidate | None:
    """Nine numbers, or the rotation within a 3×4 or 4×4 pose."""
    columns = window if len(window) == 9 else tuple(window[place] for place in _WITHIN_A_POSE)
    rows = nonzero_sample(table, window)
    # The first row's length rules most windows out at little cost.
    if not mostly(lengths(rows[:, :3]) < 1.25):
        return None
    if not mostly(are_rotation_matrices(nonzero_sample(table, columns)[:50])):
        return None
    by_rows, by_columns = FORMS["matrix"], FORMS["matrix:columns"]
    if len(window) == 16 and not mostly(rows[:, 15] == 1):
        return None
    # Where the translation stands tells rows from columns.
    if len(window) > 9 and rows[:, [3, 7, 11]].any():
        return Candidate(by_rows, columns)
    if len(window) == 16 and rows[:, 12:15].any():
        return Candidate(by_columns, columns)
    text = f"Took {table.label(columns[0])} to {table.label(columns[-1])} for a matrix listed by rows."
    return Candidate(by_rows, columns, doubts=(Doubt("order", text, (Rival(by_columns, columns),), True),))


def _windows(columns: set[int], size: int) -> list[Columns]:
    """Each run of so many neighbours."""
    runs = (tuple(range(start, start + size)) for start in sorted(columns))
    return [run for run in runs if columns.issuperset(run)]


def _misfit(table: Table, window: Columns) -> tuple[float, int, int] | None:
    """How poor a unit quaternion the columns make, or None if they make none."""
    rows = nonzero_sample(table, window)
    is_flags = np.all(rows == rows.round()) and len(table.names) > 8
    if not len(rows) or is_flags:
        return None
    errors = np.abs(lengths(rows) - 1)
    is_coarse = np.allclose(rows, rows.round(2), rtol=0, atol=1e-9)
    if not mostly(errors < (0.01 if is_coarse else 0.002)):
        return None
    # Turning about one axis leaves zeros, and then neighbouring windows fit alike. Poses end in the rotation.
    return round(float(np.median(errors)), 12), -int(rows.any(axis=0).sum()), -window[0]


def _quaternion(table: Table, window: Columns, overlapping: list[Columns]) -> Candidate:
    rows, width = nonzero_sample(table, window), len(table.names)
    first_cells = table.sample([0])
    if window[0] == 4 and len(first_cells) and first_cells[0, 0] > 1e17 and width > 8:
        return quaternion_in_doubt(table, window, "wxyz", "in EuRoC's files")
    # A TUM trajectory has no header, and the time in its first column.
    if (window[0], width) == (4, 8) and not any(table.header) and _are_seconds(first_cells[:, 0]):
        return quaternion_in_doubt(table, window, "xyzw", "in a TUM trajectory")
    # Bodies tend to start near the identity, which only says which order to offer first.
    is_last_larger = np.mean(np.abs(rows[:3, 3]) - np.abs(rows[:3, 0])) > 0
    candidate = quaternion_in_doubt(table, window, "xyzw" if is_last_larger else "wxyz")
    if not overlapping:
        return candidate
    rivals = tuple(Rival(candidate.form, other, table.labels(other)) for other in overlapping)
    doubt = Doubt("columns", "Neighbouring columns have length 1 as well.", rivals, is_toss_up=True)
    return replace(candidate, doubts=(*candidate.doubts, doubt))


def _are_seconds(stamps: Floats) -> bool:
    return bool(len(stamps) and stamps[0] < 1e11 and np.mean(np.diff(stamps, prepend=-np.inf) >= 0) > 0.95)


def restacked(table: Table) -> Table:
    """Matrices printed one below the other become one row each."""
    width = len(table.header)
    if any(table.header) or width not in (3, 4):
        return table
    is_whole = np.isfinite(table.numbers).all(axis=1)
    rows, lines = table.numbers[is_whole], table.lines[is_whole]
    for height in (4, 3) if width == 4 else (3,):
        count = len(rows) // height
        stacks = rows[: count * height].reshape(count, height, width)
        if mostly(are_rotation_matrices(stacks[:50, :3, :3].reshape(-1, 9))):
            header = [f"m{row + 1}{column + 1}" for row in range(height) for column in range(width)]
            numbers = stacks.reshape(count, -1)
            return replace(
                table, header=header, numbers=numbers, lines=lines[::height][:count], first_rows=()
            )
    return table

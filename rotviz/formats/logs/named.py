"""Finds rotations by the names of their columns."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rotviz.formats.forms import FORMS, form_named
from rotviz.formats.logs.angles import about_unit, likely_unit, named_angles
from rotviz.formats.logs.candidate import (
    Candidate,
    Doubt,
    Rival,
    are_rotation_matrices,
    lengths,
    mostly,
    nonzero_sample,
    quaternion_in_doubt,
)
from rotviz.formats.logs.names import (
    QUATERNION_WORDS,
    ROTATION_WORDS,
    SET_POINTS,
    Group,
    groups_in,
    is_other_quantity,
    tokens,
    word_set,
)
from rotviz.formats.logs.table import Table
from rotviz.formats.logs.unnamed import matrix_among
from rotviz.formats.logs.writing import STATED_FORM, rotation_headings
from rotviz.formats.worlds import WORLDS

_QUATERNION_KEYS = ("wxyz", "wijk", "rijk", "sxyz", "rxyz")


def named_candidates(table: Table) -> list[Candidate]:
    if stated := _stated_by_rotviz(table):
        return [stated]
    groups = groups_in(table.names)
    found: list[Candidate] = []
    taken: set[int] = set()
    for rule in (_quaternion, _entries, _indexed, _axis_angle, _android_vector, named_angles):
        for group in groups:
            free = {key: column for key, column in group.columns.items() if column not in taken}
            candidate = rule(table, Group(group.words, free))
            if candidate and not any(is_other_quantity(table.names[column]) for column in candidate.columns):
                found.append(replace(candidate, words=group.words).settled(*table.description.settles))
                taken.update(candidate.columns)
    return [one for one in found if not _is_set_point(one)] or list(_as_last_resort(table, found))


def _is_set_point(candidate: Candidate) -> bool:
    # Motion capture puts a body's name, which may be any word, before "Rotation".
    if candidate.words[-1:] == ("rotation",):
        return False
    return not SET_POINTS.isdisjoint(candidate.words) or candidate.words[-2:] == ("q", "d")


def _as_last_resort(table: Table, set_points: list[Candidate]) -> Iterator[Candidate]:
    for candidate in set_points:
        text = f"Took {table.labels(candidate.columns)} for the pose, though they are named like a set-point."
        yield replace(candidate, doubts=(*candidate.doubts, Doubt("purpose", text)))


def _stated_by_rotviz(table: Table) -> Candidate | None:
    if not (stated := next(filter(None, map(STATED_FORM.fullmatch, table.names)), None)):
        return None
    try:
        form = form_named(stated["form"])
        columns = tuple(map(table.names.index, rotation_headings(form, stated["world"])))
    except ValueError:
        return None
    return Candidate(form, columns, world=stated["world"] if stated["world"] in WORLDS else None)


def _is_quaternion(table: Table, group: Group, columns: tuple[int, ...]) -> bool:
    """Named so, or else of length 1."""
    if group.says(QUATERNION_WORDS | word_set("orientation rotation")):
        return True
    return mostly(np.abs(lengths(nonzero_sample(table, columns)) - 1) < 0.02)


def _quaternion(table: Table, group: Group) -> Candidate | None:
    if group.picked("wpr"):
        return None
    for keys in _QUATERNION_KEYS:
        if (columns := group.picked(keys)) and _is_quaternion(table, group, columns):
            w, *xyz = columns
            if w > max(xyz):
                return Candidate(FORMS["quat:xyzw"], (*xyz, w), keys=(*"xyzw",))
            return Candidate(FORMS["quat:wxyz"], columns, keys=(*"wxyz",))
    # The scalar part may be named unlike the rest, as in q0, qx, qy, qz or in qx, qy, qz, w.
    if (vector := group.picked("xyz")) and group.says(QUATERNION_WORDS):
        for w in (min(vector) - 1, max(vector) + 1):
            if 0 <= w < len(table.names) and tokens(table.names[w]) in (("w",), (*group.words, "0")):
                return Candidate(FORMS["quat:wxyz"], (w, *vector), keys=(*"wxyz",))
    return None


def _entries(table: Table, group: Group) -> Candidate | None:
    for digits in ("012", "123"):
        columns = group.picked([row + column for row in digits for column in digits])
        if columns and (
            group.says(ROTATION_WORDS | word_set("r"))
            or mostly(are_rotation_matrices(nonzero_sample(table, columns)))
        ):
            return Candidate(FORMS["matrix"], columns, keys=FORMS["matrix"].labels)
    return None


def _indexed(table: Table, group: Group) -> Candidate | None:
    indices = sorted((key for key in group.columns if key.isdigit()), key=int)
    columns = group.picked(indices)
    if len(columns) in (9, 12, 16):
        return matrix_among(table, columns)
    if len(columns) != 4:
        columns = group.picked("abcd") if group.says(QUATERNION_WORDS) else ()
    sizes = lengths(nonzero_sample(table, columns)) if columns else np.zeros(0)
    # A robot's joint angles are called q1, q2… too, so the length must at least be steady.
    if not len(sizes) or not mostly(np.abs(sizes - np.median(sizes)) < 0.05 * np.median(sizes)):
        return None
    is_scaled = np.median(sizes) > 100 and group.says(QUATERNION_WORDS)
    if not is_scaled and abs(np.median(sizes) - 1) > 0.05:
        return None
    is_unsaid = "[" in table.names[columns[0]] and group.says(word_set("orientation rotation"))
    if is_unsaid and not table.description.settles:
        return quaternion_in_doubt(table, columns, "xyzw")
    is_q0 = "0" in group.columns and "[" not in table.names[columns[0]]
    return quaternion_in_doubt(table, columns, "wxyz", "is usual" if is_q0 or "a" in group.columns else "")


def _axis_angle(table: Table, group: Group) -> Candidate | None:
    angles = [column for column, name in enumerate(table.names) if "angle" in name.lower()]
    if "axis" not in group.words or not (axis := group.picked("xyz")) or not angles or axis[0] in angles[1:]:
        return None
    columns = (*axis, min(set(angles) - set(axis) or angles, key=lambda column: abs(column - axis[1])))
    if len(set(columns)) < 4:
        return None
    unit, reason = likely_unit(table, columns[3:])
    form = FORMS[f"axis-angle:{unit}"]
    return Candidate(form, columns, doubts=tuple(about_unit(table, form, columns, reason)))


def _android_vector(table: Table, group: Group) -> Candidate | None:
    """Android's "rotation vector", and any other quaternion that leaves w out."""
    is_named = {"rotation", "vector"} <= set(group.words) or group.says(QUATERNION_WORDS)
    columns = group.picked("xyz")
    if not is_named or not columns or not mostly(lengths(table.sample(columns)) < 1.001):
        return None
    text = f"Took {table.labels(columns)} for a quaternion's x, y, z with w ≥ 0, as Android writes it."
    doubt = Doubt("kind", text, (Rival(FORMS["rotvec:rad"], columns),), not group.says(QUATERNION_WORDS))
    doubts = () if table.description.world == "device" else (doubt,)
    return Candidate(form_named("android:rotation-vector"), columns, doubts=doubts)

"""Applies the user's choice of form and columns to what was found."""

from dataclasses import replace

from rotviz.core.errors import NotARotationError
from rotviz.formats.forms import FORMS, UNIT_WORDS, Form, Kind, meaning
from rotviz.formats.logs.angles import angles_in_doubt
from rotviz.formats.logs.candidate import Candidate, Columns, Doubt, Rival, quaternion_in_doubt
from rotviz.formats.logs.choices import with_choices
from rotviz.formats.logs.names import groups_in
from rotviz.formats.logs.table import Table
from rotviz.formats.logs.units import angle_names, needs_converting, split_scale, unit_of
from rotviz.formats.logs.unnamed import free_columns, matrix_among

_FLIGHT = ("yaw", "pitch", "roll")
_AXES = {"roll": "x", "pitch": "y", "yaw": "z"}


def column_called(table: Table, name: str) -> int:
    wanted, count = name.strip(), len(table.header)
    for fold in (str, str.casefold):
        if wanted and fold(wanted) in (names := [fold(heading) for heading in table.header]):
            return names.index(fold(wanted))
    if wanted.isdecimal() and len(wanted) < 9 and 1 <= int(wanted) <= count:
        return int(wanted) - 1
    known = f", or one of {', '.join(filter(None, table.header[:40]))}" if any(table.header) else ""
    raise NotARotationError(
        "no-column", f"There is no column {wanted!r}. Give a number from 1 to {count}{known}."
    )


def scale_among(table: Table, names: tuple[str, ...]) -> float | None:
    scales = {None if name.strip() in table.header else split_scale(name)[1] for name in names}
    if len(scales) > 1:
        raise NotARotationError("conflict", "Give every column the same scale, or none.")
    return next(iter(scales), None)


def in_columns(table: Table, names: tuple[str, ...], form: Form | None, found: list[Candidate]) -> Candidate:
    if scale := scale_among(table, names):
        if not form or form.kind is not Kind.EULER:
            raise NotARotationError("conflict", "A scale needs a form of three angles.")
        names = tuple(split_scale(name)[0] for name in names)
    columns = tuple(column_called(table, name) for name in names)
    if len(set(columns)) < len(columns):
        raise NotARotationError("count", "A column is given twice.")
    same = next((one for one in found if set(one.columns) == set(columns)), None)
    if form and len(form.listing) != len(columns):
        raise NotARotationError(
            "count", f"{form.name} takes {len(form.listing)} columns, not {len(columns)}."
        )
    if form:
        chosen = Candidate(
            form, columns, same.words if same else (), scale=scale, name=same.name if same else ""
        )
        overlapping = (one for one in found if set(one.columns) & set(columns))
        return with_choices(table, chosen, same or next(overlapping, None))
    if same and same.keys:
        return same
    if len(columns) == 4:
        return quaternion_in_doubt(table, columns, "wxyz")
    if len(columns) == 3:
        return angles_in_doubt(
            table, [(stem, columns) for stem in ("euler:intrinsic-zyx", "euler:extrinsic-xyz")]
        )
    if len(columns) in (9, 12, 16) and (matrix := matrix_among(table, columns)):
        return matrix
    raise NotARotationError("count", f"These {len(columns)} columns make no angles, quaternion or matrix.")


def in_form(table: Table, candidate: Candidate, form: Form) -> Candidate | None:
    """A form settles what the header leaves open, and overrules none of its labels."""
    if len(form.listing) != len(candidate.columns):
        return None
    columns = _by_label(candidate, form) or tuple(sorted(candidate.columns))
    names = [table.names[column] for column in columns]
    units = {unit.base for unit in map(unit_of, names) if unit}
    if form.unit and units and form.unit not in units and not needs_converting(angle_names(form, names)):
        message = (
            f"The header gives {UNIT_WORDS[str(units.pop())]}, but {form.name} has {UNIT_WORDS[form.unit]}."
        )
        raise NotARotationError("conflict", f"{message} To overrule the header, name the columns as well.")
    chosen = replace(candidate, form=form, columns=columns, doubts=(), notes=(), signs=(), keys=())
    chosen = with_choices(table, chosen, candidate)
    if columns == tuple(sorted(columns)):
        return chosen
    rival = Rival(form, tuple(sorted(columns)), "In the file's order, whatever the names")
    text = f"Went by the names, and took {table.labels(columns)} for {meaning(form)}."
    return replace(chosen, doubts=(Doubt("labels", text, (rival,)),))


def only_columns(table: Table, form: Form, time_column: int | None) -> list[Candidate]:
    """Where nothing was found, but the table has just as many columns as the form has numbers."""
    columns = tuple(column for column in free_columns(table) if column != time_column)
    bare_axes = next((group.picked("xyz") for group in groups_in(table.names) if not group.words), ())
    for choice in (columns, tuple(free_columns(table)), bare_axes):
        if len(choice) == len(form.listing):
            return [with_choices(table, Candidate(form, choice), None)]
    return []


def _by_label(candidate: Candidate, form: Form) -> Columns:
    by_key = dict(zip(candidate.keys, candidate.columns, strict=False))
    if "azimuth" in by_key:
        by_key["yaw"] = by_key["azimuth"]
    for keys in _keys_of(form):
        if by_key.keys() >= set(keys) and len(set(keys)) == len(keys):
            return tuple(by_key[key] for key in keys)
    return ()


def _keys_of(form: Form) -> list[list[str]]:
    """The ways that a header may name a form's numbers, in the order that the form lists them."""
    if form.kind in (Kind.QUAT, Kind.MATRIX):
        plain = FORMS["matrix" if form.kind is Kind.MATRIX else "quat:wxyz"]
        return [[plain.labels[place] for place in form.listing]]
    ways = [[label.lower() for label in form.labels]]
    if (convention := form.convention) and not convention.is_proper:
        axes = [convention.axes[place] for place in form.listing]
        outer_first = [convention.axes[place] for place in convention.outer_to_inner]
        # Yaw is the outermost turn, unless that is about x.
        flight = (
            {axis: name for name, axis in _AXES.items()}
            if outer_first[0] == "x"
            else dict(zip(outer_first, _FLIGHT, strict=True))
        )
        ways += [[flight[axis] for axis in axes], axes]
    return ways

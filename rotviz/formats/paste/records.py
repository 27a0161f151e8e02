"""Joins separately labelled numbers, such as `x: 0  y: 0  z: 0  w: 1`, into one run with keys."""

from typing import NamedTuple

from rotviz.formats.paste.labels import component, listed_keys, stated_unit
from rotviz.formats.paste.number import Number
from rotviz.formats.paste.runs import Run

_INITIALS = {"y": "yaw", "h": "yaw", "p": "pitch", "r": "roll"}
_AXES = {"w", "x", "y", "z"}
# Keys that make a record of their own, whatever stands between them.
_FAMILIES = ({"yaw", "pitch", "roll", "azimuth"}, {"qw", "qx", "qy", "qz"})


class _Field(NamedTuple):
    run: Run
    key: str
    qualifier: tuple[str, ...]


def with_keys(runs: list[Run]) -> list[Run]:
    """The same numbers in the same order, as records wherever labels name components."""
    fields = [_Field(run, *found) for run in runs if run.shape == (1,) and (found := component(run.before))]
    taken = {field.run.numbers[0].start for field in fields}
    others = [_listed(run) for run in runs if run.numbers[0].start not in taken]
    records = [_record(part) for group in _grouped(_rekeyed(fields)) for part in _parts(group)]
    return sorted([*others, *records], key=lambda run: run.numbers[0].start)


def _rekeyed(fields: list[_Field]) -> list[_Field]:
    """Where a text has all of qw, qx, qy and qz, a plain x is something else."""
    marked = [field.key in _AXES and field.qualifier[-1:] == ("q",) for field in fields]
    complete = {field.key for field, mark in zip(fields, marked, strict=True) if mark} == _AXES
    keys = ["q" * (complete and mark) + field.key for field, mark in zip(fields, marked, strict=True)]
    return [field._replace(key=key) for field, key in zip(fields, _spelled_out(keys), strict=True)]


def _spelled_out(keys: list[str]) -> list[str]:
    """Beside p and r, the letter y is yaw."""
    for index in range(len(keys) - 2):
        if set(keys[index : index + 3]) in ({"y", "p", "r"}, {"h", "p", "r"}):
            keys[index : index + 3] = (_INITIALS[key] for key in keys[index : index + 3])
    return keys


def _grouped(fields: list[_Field]) -> list[list[_Field]]:
    lines: list[list[_Field]] = []
    for field in fields:
        if not lines or "\n" in field.run.before:
            lines.append([])
        lines[-1].append(field)
    groups: list[list[_Field]] = [[]]
    for line in lines:
        # The end of a record that was cut off must not be completed from the next one.
        repeats = {field.key for field in line} & {field.key for field in groups[-1]}
        if repeats or "---" in line[0].run.before:
            groups.append([])
        for field in line:
            if groups[-1] and not _continues(groups[-1], field):
                groups.append([])
            groups[-1].append(field)
    return groups


def _continues(group: list[_Field], field: _Field) -> bool:
    if any(field.key == earlier.key for earlier in group):
        return False
    if field.key not in _AXES or not field.qualifier:
        return True
    return group[0].qualifier[-len(field.qualifier) :] == field.qualifier


def _parts(group: list[_Field]) -> list[list[_Field]]:
    parts = [[field for field in group if field.key in family] for family in _FAMILIES]
    rest = [field for field in group if not any(field.key in family for family in _FAMILIES)]
    return [part for part in (*parts, rest) if part]


def _record(fields: list[_Field]) -> Run:
    first, *others = runs = [field.run for field in fields]
    return first._replace(
        rows=(tuple(map(_in_stated_unit, runs)),),
        inside=first.inside + "".join(run.before + run.inside for run in others),
        after=runs[-1].after,
        keys=tuple(field.key for field in fields),
        is_record=True,
    )


def _in_stated_unit(run: Run) -> Number:
    (number,) = run.numbers
    return number._replace(unit=number.unit or stated_unit(run.before.rpartition("\n")[2]))


def _listed(run: Run) -> Run:
    """With the keys that its label or a remark lists."""
    count = len(run.numbers)
    if not 3 <= count <= 7:
        return run
    keys = listed_keys(run.before, count) or listed_keys(run.remark, count)
    return run._replace(keys=tuple(_spelled_out(list(keys))))

"""Three columns of angles: their likeliest sequence and unit, and the others that they could have."""

from typing import NamedTuple

import numpy as np

from rotviz.core.euler import SEQUENCES
from rotviz.formats.forms import FORMS, UNIT_WORDS, Form, Kind, meaning
from rotviz.formats.logs.candidate import Candidate, Columns, Doubt, Rival
from rotviz.formats.logs.names import EULER_WORDS, ROTATION_WORDS, Group, word_set
from rotviz.formats.logs.sensors import sensors_of
from rotviz.formats.logs.table import Table
from rotviz.formats.logs.units import are_degrees, in_unit, unit_of
from rotviz.formats.paste.labels import stated_unit

# Likeliest first: a form without its unit, and the keys in its order.
Readings = tuple[tuple[str, str], ...]


class _Family(NamedTuple):
    keys: str
    readings: Readings
    needs: frozenset[str] = frozenset()  # words that must say that these are angles
    is_standard: bool = False  # the field agrees on the first reading


def _flight(yaw: str, pitch: str, roll: str) -> Readings:
    outer_first = f"{yaw} {pitch} {roll}"
    return (
        ("euler:intrinsic-zyx", outer_first),
        ("euler:intrinsic-zxy", outer_first),
        ("euler:intrinsic-yxz", outer_first),
        ("euler:extrinsic-zyx", outer_first),
    )


def _each(keys: str, *forms: str) -> Readings:
    return tuple((form if form == "rotvec" else f"euler:{form}", keys) for form in forms)


_ABOUT_AXES = (
    *_each("x y z", "extrinsic-xyz", "intrinsic-xyz", "rotvec"),
    ("euler:intrinsic-yxz", "y x z"),
    # Some sensor sketches print the heading first and call it X.
    ("euler:intrinsic-zyx", "x y z"),
)
_AS_VECTOR = _each("x y z", "rotvec", "extrinsic-xyz", "intrinsic-xyz")
_ANGLE_WORDS = EULER_WORDS | word_set("orientation attitude")
# Adafruit's and Arduino's sketches print "Orientation: heading pitch roll".
_HEADING_FIRST = "Orientation[0]"
_FAMILIES = (
    _Family("yaw pitch roll", _flight("yaw", "pitch", "roll"), is_standard=True),
    _Family("azimuth pitch roll", _flight("azimuth", "pitch", "roll"), is_standard=True),
    _Family("omega phi kappa", _each("omega phi kappa", "intrinsic-xyz", "extrinsic-xyz"), is_standard=True),
    _Family(
        "phi theta psi",
        (("euler:intrinsic-zyx", "psi theta phi"), *_each("phi theta psi", "intrinsic-zxz", "intrinsic-zyz")),
    ),
    _Family("alpha beta gamma", _each("alpha beta gamma", "intrinsic-zxy", "intrinsic-zyz", "extrinsic-xyz")),
    _Family("x y z w p r", _each("w p r", "extrinsic-xyz")),
    _Family(
        "x y z a b c", _each("a b c", "intrinsic-zyx", "extrinsic-xyz", "intrinsic-zyz"), is_standard=True
    ),
    _Family("h p r", _flight("h", "p", "r"), is_standard=True),
    _Family("y p r", _flight("y", "p", "r"), is_standard=True),
    _Family("x y z", _AS_VECTOR[:1], word_set("rotvec rvec")),
    _Family("0 1 2", _each("0 1 2", "rotvec"), word_set("rotvec rvec")),
    _Family("x y z", _AS_VECTOR, word_set("r")),
    _Family("x y z", _ABOUT_AXES, ROTATION_WORDS - word_set("q quat quaternion")),
    _Family("0 1 2", _each("0 1 2", "extrinsic-xyz", "intrinsic-zyx", "intrinsic-xyz"), _ANGLE_WORDS),
    _Family("1 2 3", _each("1 2 3", "extrinsic-xyz", "intrinsic-zyx", "intrinsic-xyz"), EULER_WORDS),
)


def named_angles(table: Table, group: Group) -> Candidate | None:
    for family in _FAMILIES:
        if not (columns := group.picked(family.keys.split())):
            continue
        has_unit = family.readings is _ABOUT_AXES and unit_of(table.names[columns[0]])
        if family.needs and not (group.says(family.needs) or has_unit):
            continue
        if family.keys[0].isdigit() and len(group.columns) > 3:
            continue
        if family.readings is _AS_VECTOR and group.words[-1] != "r":
            continue
        stated = _in_stated_sequence(group, family)
        readings = stated or family.readings
        if is_heading_first := table.names[columns[0]] == _HEADING_FIRST:
            readings = _preferring(readings, "intrinsic-zyx")
        readings = _preferring(readings, table.description.angles)
        options = [(stem, group.picked(keys.split())) for stem, keys in readings]
        if len(table.sample(options[0][1])):
            # An inertial sensor's angles about x, y and z are roll, pitch and yaw.
            is_inertial = readings[0][0] != "rotvec" and any(sensors_of(table, None, []))
            is_known = is_inertial or is_heading_first or table.description.angles
            is_standard = family.is_standard or bool(is_known and not stated)
            return angles_in_doubt(table, options, tuple(readings[0][1].split()), is_standard=is_standard)
    return None


def _preferring(readings: Readings, convention: str) -> Readings:
    return tuple(sorted(readings, key=lambda reading: reading[0].removeprefix("euler:") != convention))


def angles_in_doubt(
    table: Table, options: list[tuple[str, Columns]], keys: tuple[str, ...] = (), *, is_standard: bool = False
) -> Candidate:
    """The first option is taken."""
    stem, columns = options[0]
    unit, reason = likely_unit(table, columns)
    form, doubts = FORMS[f"{stem}:{unit}"], []
    if rivals := tuple(Rival(FORMS[f"{other}:{unit}"], listed) for other, listed in options[1:]):
        text = f"Took {table.labels(columns)} for {in_words(form)}."
        doubts.append(Doubt("sequence", text, rivals, is_toss_up=not is_standard))
    doubts += about_unit(table, form, columns, reason)
    return Candidate(form, columns, keys=keys, doubts=tuple(doubts))


def about_unit(table: Table, form: Form, columns: Columns, reason: str | None) -> list[Doubt]:
    """`reason` is as `likely_unit` gives it."""
    other, word = "rad" if form.degrees else "deg", UNIT_WORDS[str(form.unit)]
    rivals = (Rival(in_unit(form, other), columns, UNIT_WORDS[other].capitalize()),)
    angles = columns[3:] if form.kind is Kind.AXIS_ANGLE else columns
    unstated = [column for column in angles if not unit_of(table.names[column])]
    if reason != "":
        text = f"No unit is given. Took {word}{f', {reason}' if reason else ''}."
        return [Doubt("unit", text, rivals, is_toss_up=not reason)]
    if 0 < len(unstated) < len(angles):
        text = f"No unit is given for {table.labels(unstated)}. Took {word}, as for the rest."
        # One unit after the last number is meant for all. On any other, it may mark the odd one out.
        is_for_all = max(angles) not in unstated and table.names[max(angles)].endswith(")")
        is_toss_up = not (is_for_all or (form.degrees and are_degrees(table.block(unstated))))
        return [Doubt("some units", text, rivals, is_toss_up)]
    return []


def in_words(form: Form) -> str:
    if form.kind is Kind.EULER and form.convention:
        axes = ", ".join(form.convention.axes[place] for place in form.listing)
        return f"angles about {axes} in the {form.convention.title} sequence"
    return meaning(form)


def _in_stated_sequence(group: Group, family: _Family) -> Readings:
    """From names such as "euler_zxy_x"."""
    sequence = next((word for word in group.words if word in SEQUENCES), None)
    by_axis = {"x y z": "x y z", "yaw pitch roll": "roll pitch yaw"}.get(family.keys)
    if not sequence or (by_axis and len(set(sequence)) < 3) or not (by_axis or family.keys[0].isdigit()):
        return ()
    keys = " ".join(by_axis.split()["xyz".index(axis)] for axis in sequence) if by_axis else family.keys
    kinds = [kind for kind in ("intrinsic", "extrinsic") if kind in group.words]
    stated = _each(keys, *(f"{kind}-{sequence}" for kind in kinds or ("intrinsic", "extrinsic")))
    return stated if kinds else tuple(dict.fromkeys([*stated, *family.readings]))


def likely_unit(table: Table, columns: Columns) -> tuple[str, str | None]:
    """Gives a unit and the reason for it: empty if the file states it, and None if it is a toss-up."""
    if stated := {unit.base for column in columns if (unit := unit_of(table.names[column]))}:
        return "deg" if "deg" in stated else "rad", ""
    if table.description.angle_unit:
        return table.description.angle_unit, ""
    if are_degrees(table.block(columns)):
        return "deg", "as angles would be more than a whole turn in radians"
    if declared := stated_unit(table.preamble.rpartition("/s")[2]):
        return declared, "which the lines above the table mention"
    sample = table.sample(columns)
    return "deg" if np.allclose(sample, sample.round(2), rtol=0, atol=1e-9) else "rad", None

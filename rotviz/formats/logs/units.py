"""The unit that each angle's heading states, and the factors that bring the columns to one."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.formats.forms import FORMS, UNIT_WORDS, Form, Kind
from rotviz.formats.numbers import exact
from rotviz.formats.paste.labels import stated_unit


class AngleUnit(NamedTuple):
    base: str  # "deg" or "rad"
    size: float  # in its base
    title: str

    @property
    def degrees(self) -> float:
        return self.size if self.base == "deg" else math.degrees(self.size)

    def factor_to(self, unit: str) -> float:
        return self.size if unit == self.base else self.degrees if unit == "deg" else math.radians(self.size)


DEGREES, RADIANS = (AngleUnit(base, 1.0, UNIT_WORDS[base]) for base in ("deg", "rad"))
TENTHS = AngleUnit("deg", 0.1, "tenths of a degree")
SIXTEENTHS = AngleUnit("deg", 1 / 16, "sixteenths of a degree")
HUNDREDTHS = AngleUnit("deg", 0.01, "hundredths of a degree")
THOUSANDTHS = AngleUnit("deg", 0.001, "thousandths of a degree")
MILLIRADIANS = AngleUnit("rad", 0.001, "milliradians")

_TURN = math.tau + 0.01  # with room for rounding
_FAR = 4  # turns

_DEG, _RAD = r"(?:deg(?:rees?|s)?|°)", r"rad(?:ians?|s)?"


def _fraction(prefixes: str, zeros: int) -> str:
    power = "1" + "0" * zeros
    return (
        rf"(?:{prefixes})[ _-]?{_DEG}|(?:0[.,]{power[:1:-1]}1|1/{power}) ?{_DEG}"
        rf"|{_DEG}[ _]?(?:[*x×/] ?{power}|e{zeros})"
    )


_SPELLINGS = {
    TENTHS: _fraction("d|deci", 1),
    HUNDREDTHS: _fraction("c|centi", 2) + r"|(?<=[_ (\[])cd",
    THOUSANDTHS: _fraction("m|milli", 3),
    MILLIRADIANS: rf"(?:m|milli)-?{_RAD}",
    AngleUnit("rad", 1e-6, "microradians"): rf"(?:[uµμ]|micro){_RAD}",
    AngleUnit("deg", 0.9, "gon"): "gon",
    AngleUnit("deg", 1 / 60, "minutes of arc"): "arc_?min",
    AngleUnit("deg", 1 / 3600, "seconds of arc"): "arc_?sec",
}
# A unit starts a word, or a hump of camelCase.
SCALED_UNIT = re.compile(
    r"(?:(?<![A-Za-z])|(?<=[a-z])(?=[A-Z]))(?i:"
    + "|".join(f"({spelling})" for spelling in _SPELLINGS.values())
    + r")(?![a-z\d])"
)
_FUSED = re.compile(r"(?i)(?:roll|pitch|yaw)(deg|rad)\b")
_TIMES = re.compile(r"(.+)\*(\d{1,3}(?:\.\d{1,20})?)")


def split_scale(column: str) -> tuple[str, float | None]:
    """`2*0.1` is column 2, in counts of 0.1°."""
    found = _TIMES.fullmatch(column.strip())
    return (found[1], float(found[2])) if found and float(found[2]) else (column, None)


def with_scale(columns: Sequence[int], degrees: float | None) -> tuple[str, ...]:
    return tuple(f"{column + 1}*{exact(degrees)}" if degrees else str(column + 1) for column in columns)


def unit_of(name: str) -> AngleUnit | None:
    if (scaled := SCALED_UNIT.search(name)) and scaled.lastindex:
        return list(_SPELLINGS)[scaled.lastindex - 1]
    plain = fused[1].lower() if (fused := _FUSED.search(name)) else stated_unit(name)
    return {"deg": DEGREES, "rad": RADIANS}.get(plain or "")


def are_degrees(angles: Floats) -> bool:
    """Says whether rows of angles are too large for radians. Unwrapped radians may creep past a turn."""
    sizes = np.abs(angles[np.isfinite(angles).all(axis=1)])
    # A few garbled rows must not decide for the rest.
    few = len(sizes) // 200
    is_past, is_far_past = (np.count_nonzero(sizes > turns * _TURN, axis=0) > few for turns in (1, _FAR))
    # Unwrapping starts within a turn, and takes no step of more than half a turn.
    with np.errstate(all="ignore"):
        leaps = np.count_nonzero((sizes[1:] > _TURN) & (np.diff(sizes, axis=0) > _TURN / 2), axis=0)
    has_not_crept = (sizes[:1] > _TURN).any(axis=0) | (leaps > 0)
    return bool(is_past.sum() > 1 or is_far_past.any() or (is_past & has_not_crept).any())


def in_unit(form: Form, unit: str | None) -> Form:
    if not form.unit or not unit or form.unit == unit:
        return form
    stem = form.name.rpartition(":")[0]
    if f"{stem}:{unit}" not in FORMS and form.kind is Kind.EULER:
        # A tool's own form has one unit only, so look for the general one that lists the same angles.
        alike = (f for f in FORMS.values() if (f.convention, f.listing) == (form.convention, form.listing))
        return next((other for other in alike if other.unit == unit), form)
    return FORMS.get(f"{stem}:{unit}", form)


def angle_names(form: Form, names: Sequence[str]) -> Sequence[str]:
    """Without those of an axis, which has no unit."""
    return names[3:] if form.kind is Kind.AXIS_ANGLE else names


def needs_converting(names: Sequence[str]) -> bool:
    """Whether no form's own unit can describe these columns."""
    return set(map(unit_of, names)) not in ({None}, {DEGREES}, {RADIANS})


def factors_for(form: Form, names: Sequence[str]) -> tuple[float, ...]:
    """Into the form's unit. Empty where the numbers stand as they are."""
    angles = angle_names(form, names)
    if not form.unit or not needs_converting(angles):
        return ()
    factors = [unit.factor_to(form.unit) if unit else 1.0 for unit in map(unit_of, angles)]
    return (*[1.0] * (len(names) - len(angles)), *factors) if set(factors) != {1.0} else ()


def conversion_notes(form: Form, names: Sequence[str]) -> tuple[str, ...]:
    changed = [
        f"{name} from {unit.title}"
        for name, factor in zip(names, factors_for(form, names), strict=False)
        if factor != 1 and (unit := unit_of(name))
    ]
    return (f"Converted to {UNIT_WORDS[str(form.unit)]}: {', '.join(changed)}.",) if changed else ()

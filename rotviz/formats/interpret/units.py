"""The unit of an angle: what a label states, and otherwise what the numbers show."""

import math
import re
from typing import NamedTuple

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.formats.expression import Unit
from rotviz.formats.forms import FORMS, UNIT_WORDS, Form
from rotviz.formats.interpret.vocabulary import ANGLE_UNIT_WORDS, DEGREES_IN, UNIT_PREFIXES
from rotviz.formats.numbers import brief

_TURN = math.tau + 0.01  # with room for rounding
_FAR = 4  # turns
_PARTS = {10: "tenths", 16: "sixteenths", 100: "hundredths", 1000: "thousandths"}


class AngleUnit(NamedTuple):
    base: Unit
    size: float = 1.0  # in its base

    @property
    def title(self) -> str:
        if self.size == 1:
            return UNIT_WORDS[self.base]
        one = UNIT_WORDS[self.base].removesuffix("s")
        parts = _PARTS.get(round(1 / self.size)) if self.size * round(1 / self.size) == 1 else None
        return f"{parts} of a {one}" if parts else f"steps of {brief(self.size)} {UNIT_WORDS[self.base]}"

    def factor_to(self, unit: str) -> float:
        return (
            self.size if unit == self.base else (math.degrees if unit == "deg" else math.radians)(self.size)
        )


DEGREES, RADIANS = AngleUnit("deg"), AngleUnit("rad")
COUNTS = (DEGREES, *(AngleUnit("deg", 1 / parts) for parts in (10, 100, 1000, 16)), AngleUnit("rad", 0.001))

_BASE = "|".join(sorted(ANGLE_UNIT_WORDS, key=len, reverse=True))
_PREFIX = "|".join(word + "[ _-]?" * (len(word) > 1) for word in sorted(UNIT_PREFIXES, key=len, reverse=True))
# A unit starts a word, or a hump of camelCase.
UNIT = re.compile(
    r"(?:(?<![A-Za-z])|(?<=[a-z])(?=[A-Z°])|(?<=[A-Z])(?=°)|(?i:(?<=yaw)|(?<=roll)|(?<=pitch)))(?i:"
    rf"(?:(?P<prefix>{_PREFIX}|[µμ])|(?P<size>0[.,]0*[1-9]\d*|1e-\d) ?|1/(?P<parts>[1-9]\d*) ?)?"
    rf"(?P<base>{_BASE})(?:[ _]?(?:[*x×/] ?(?P<times>[1-9]\d+)|e(?P<power>\d)))?"
    rf"|(?<=[a-z_ (\[])(?P<named>{'|'.join(DEGREES_IN)}))(?![a-z])"
)
_ANY_UNIT = re.sub(r"\?P<\w+>", "?:", UNIT.pattern)
# The digits of `yaw (0.1 deg): 300` are no value.
UNIT_IN_LABEL = rf"[(\[]{_ANY_UNIT}[)\]](?=\"? ?[:=])"
# What may follow a value, as in `12 ms`, `30°` and `0.4 [dps]`.
UNIT_AFTER = (
    rf"\s?[(\[]?(?P<unit>(?:(?:[cdmu]|centi|milli)?(?i:{_BASE})|[mun]?s|[cm]?m)(?:/s\^?[2²]?|/sec)?|[dr]ps|Hz)"
    r"(?:(?<=°)|\b(?![(\[]|[)\]]? ?[:=]))[)\]]?"
)


def unit_named(base: str | None) -> AngleUnit:
    return DEGREES if base == "deg" else RADIANS


def unit_in(text: str) -> AngleUnit | None:
    """Return the last unit that a text names."""
    if flag := re.search(r"(?i)degrees\W{1,4}(true|false)", text):
        return DEGREES if flag[1].lower() == "true" else RADIANS
    if not (units := list(UNIT.finditer(text))):
        return None
    found = units[-1]
    if found["named"]:
        return AngleUnit("deg", DEGREES_IN[found["named"].lower()])
    prefix = UNIT_PREFIXES.get(found["prefix"].lower().strip(" _-"), 1e-6) if found["prefix"] else 1.0
    parts = int(found["parts"] or found["times"] or 10 ** int(found["power"] or 0))
    size = prefix * float((found["size"] or "1").replace(",", ".")) / parts
    return unit_named(ANGLE_UNIT_WORDS[found["base"].lower()])._replace(size=size)


def are_degrees(angles: Floats) -> bool:
    """Tell whether rows of angles are too large for radians. Unwrapped radians may creep past a turn."""
    sizes = np.abs(angles[np.isfinite(angles).all(axis=1)])
    # A few garbled rows must not decide for the rest.
    few = len(sizes) // 200
    is_past, is_far_past = (np.count_nonzero(sizes > turns * _TURN, axis=0) > few for turns in (1, _FAR))
    # Unwrapping starts within a turn, and takes no step of more than half a turn.
    leaps = ((sizes[1:] > _TURN) & (np.diff(sizes, axis=0) > _TURN / 2)).any(axis=0)
    has_not_crept = (sizes[:1] > _TURN).any(axis=0) | leaps
    return bool(is_past.sum() > 1 or is_far_past.any() or (is_past & has_not_crept).any())


def likelier_unit(angles: Floats) -> AngleUnit:
    """Say which unit to offer first for small angles. It settles nothing."""
    return DEGREES if np.array_equal(angles, angles.round()) else RADIANS


def in_unit(form: Form, unit: str | None) -> Form:
    """Return the same form in that unit. A preset has only its own."""
    return (
        FORMS.get(f"{form.name.rpartition(':')[0]}:{unit}", form) if form.unit and not form.system else form
    )

"""A finding: numbers that look like one rotation, and the forms that they may be in."""

import re
from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

from rotviz.core.errors import NotARotationError
from rotviz.formats.forms import Form, form_named
from rotviz.formats.paste.number import Row
from rotviz.formats.paste.units import likely_units

_IMPLIED_UNIT = r"(?i)(?:pi|radians\(|degrees\()(?!.*(?:°|deg|rad)[a-z]*$)"


class Evidence(IntEnum):
    """Why numbers are taken for a rotation. The strongest finding of a text is the one that is read."""

    COUNT = 0
    HINT = 1
    SHAPE = 2
    NAMES = 3


class Option(NamedTuple):
    form: Form
    numbers: Row  # as the form lists them


class Finding(NamedTuple):
    options: tuple[Option, ...]  # likeliest first
    evidence: Evidence
    subject: str = "numbers"
    notes: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()  # notes that a form given by the user makes moot
    keys: tuple[str, ...] = ()  # what the text calls the first option's numbers
    covers: int = 0  # how many numbers its notes account for, where it drops some
    binding: bool = False  # the text states its form, so another form contradicts it
    fault: NotARotationError | None = None  # why there are no options


def options(names: str | Iterable[str], numbers: Row) -> tuple[Option, ...]:
    return tuple(
        Option(form_named(name), numbers) for name in (names.split() if isinstance(names, str) else names)
    )


def euler_options(conventions: list[str], angles: Row) -> tuple[Option, ...]:
    return options((f"euler:{name}:{unit}" for unit in likely_units(angles) for name in conventions), angles)


def stated(name: str, numbers: Row, why: str) -> Finding:
    """For a text that leaves no doubt. To a function that takes degrees, pi and radians(30) are degrees."""
    literal = tuple(
        number._replace(unit=None) if re.search(_IMPLIED_UNIT, number.text) else number for number in numbers
    )
    return Finding(options(name, literal), Evidence.NAMES, notes=(why,), binding=True)


def refusal(evidence: Evidence, cause: str, message: str) -> Finding:
    return Finding((), evidence, fault=NotARotationError(cause, message))


def flight_names(form: Form) -> tuple[str, ...]:
    """Which of a form's angles are yaw, pitch and roll; nothing where people disagree on that."""
    if not form.convention or form.convention.is_proper:
        return ()
    if form.convention.product == "Ry·Rx·Rz":
        names = {"y": "yaw", "x": "pitch", "z": "roll"}
    elif form.convention.axes[1] == "y":
        names = {"z": "yaw", "y": "pitch", "x": "roll"}
    else:
        return ()
    return tuple(names[form.convention.axes[index]] for index in form.listing)

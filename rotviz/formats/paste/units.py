"""Whether angles are in degrees or radians: what the text states, and otherwise what is likely."""

import math

from rotviz.formats.expression import Unit
from rotviz.formats.forms import UNIT_WORDS
from rotviz.formats.paste.labels import stated_unit, words
from rotviz.formats.paste.number import Row
from rotviz.formats.paste.runs import Run


def with_unit(angles: Row, run: Run) -> Row:
    """A unit that one angle or the run's label states goes for the angles that state none."""
    if scaled := {"mrad", "mdeg", "cdeg"}.intersection(words(run.before) + words(run.remark)):
        message = f"A label in {min(scaled)} is not applied. Write the unit after each number."
        return tuple(angle.faulted("syntax", message) for angle in angles)
    own = {angle.unit for angle in angles if angle.unit}
    unit = own.pop() if len(own) == 1 else None
    if unit == "rad" and any(not angle.unit and abs(angle.value) > math.tau for angle in angles):
        unit = None
    unit = unit or stated_unit(run.remark) or stated_unit(run.before)
    return tuple(angle._replace(unit=angle.unit or unit) for angle in angles)


def likely_units(angles: Row) -> list[Unit]:
    """Likeliest first. Nobody means radians by an angle of more than a whole turn."""
    unstated = [angle.value for angle in angles if not angle.unit and angle.value]
    stated_units = [angle.unit for angle in angles if angle.unit]
    if not unstated:
        return stated_units[:1] or ["deg"]
    if max(map(abs, unstated)) > math.tau:
        return ["deg"]
    return ["deg", "rad"] if all(value.is_integer() for value in unstated) else ["rad", "deg"]


def unit_assumed(angles: Row) -> tuple[str, ...]:
    if likely_units(angles) == ["deg"] and any(angle.value and not angle.unit for angle in angles):
        return ("No unit is given. Took degrees, as an angle would be more than a whole turn in radians.",)
    return ()


def unit_phrase(angles: Row) -> str:
    units = likely_units(angles)
    return f"in {UNIT_WORDS[units[0]]}" if len(units) == 1 else "without a unit"

"""What follows from a value being a game engine's: it is on that engine's axes, and a matrix holds scale."""

import re
from dataclasses import replace

import numpy as np

from rotviz.assets import read_toml
from rotviz.core.errors import NotARotationError
from rotviz.formats.forms import Form, Kind
from rotviz.formats.numbers import brief
from rotviz.formats.paste.finding import Finding, Option
from rotviz.formats.reading import Reading
from rotviz.formats.systems import System, systems

_MARKS: dict[str, str] = read_toml("signatures.toml")["engines"]


def find_engine(text: str) -> System | None:
    """Return the one engine whose way of writing a value the text has."""
    found = [key for key, marks in _MARKS.items() if re.search(marks, text)]
    return systems()[found[0]] if len(found) == 1 else None


def on_engine_axes(reading: Reading, engine: System, given: Form | None) -> Reading:
    """Give a reading the engine's axes, and its preset if that lists the same numbers."""
    if reading.form.system:
        return reading
    same = (each for each in engine.forms if not given and each.lists_like(reading.form))
    noted = reading.with_note(f"It is on {engine.title}'s axes.")
    return replace(noted, form=next(same, reading.form), world=engine.world.key)


def drop_scale(finding: Finding) -> Finding:
    """Divide a transform's axes by their lengths, where only those keep it from being a rotation."""
    matrices = [option for option in finding.options if option.form.kind is Kind.MATRIX]
    if any(_is_rotation(option) for option in matrices):
        return finding
    for option in matrices:
        axes = option.form.standard([number.value for number in option.numbers]).reshape(3, 3)
        scale = np.hypot.reduce(axes)
        if not all(0 < length < np.inf for length in scale):
            continue
        divisors = scale[np.array(option.form.listing) % 3].tolist()
        numbers = (
            number._replace(value=number.value / divisor, step=number.step / divisor)
            for number, divisor in zip(option.numbers, divisors, strict=True)
        )
        if _is_rotation(unscaled := option._replace(numbers=tuple(numbers))):
            note = f"Dropped its scale, ({', '.join(brief(length, 3) for length in scale)})."
            return finding._replace(options=(unscaled,), notes=(*finding.notes, note))
    return finding


def _is_rotation(option: Option) -> bool:
    try:
        option.form.read([number.value for number in option.numbers])
    except NotARotationError:
        return False
    return True

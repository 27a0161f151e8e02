"""Code for other programs, from the templates in resources/templates.toml."""

import math
import tomllib
from fnmatch import fnmatchcase
from functools import cache
from string import Template
from typing import Any

from rotviz.assets import resource
from rotviz.core.arrays import Floats
from rotviz.formats.forms import FORMS, Form, Kind, meaning
from rotviz.formats.relisting import relatives, relist


@cache
def languages() -> dict[str, dict[str, Any]]:
    return tomllib.loads(resource("templates.toml").read_text(encoding="utf-8"))


def snippet(language: str, form: Form, values: Floats) -> str:
    table = languages()[language]
    code, shown, numbers = _best(table["snippets"], form, values)
    text = Template(code).substitute(_fields(shown, _normalise(shown, numbers)))
    return f"{table['preamble']}\n\n{text}" if "preamble" in table else text


@cache
def kinds_in(language: str) -> set[Kind]:
    """Return the representations that the language has code for."""
    patterns = [entry["takes"] for entry in languages()[language]["snippets"]]
    return {form.kind for form in FORMS.values() if any(fnmatchcase(form.name, each) for each in patterns)}


def _best(snippets: list[dict[str, Any]], form: Form, values: Floats) -> tuple[str, Form, Floats]:
    for relative in relatives(form):
        repeats_an_axis = relative.convention and relative.convention.is_proper
        for entry in snippets:
            if fnmatchcase(relative.name, entry["takes"]) and not (
                repeats_an_axis and entry.get("three_axes")
            ):
                return entry["code"], relative, relist(values, form, relative)
    # Angles stay angles where the language has one sequence of its own.
    alike = (
        entry for entry in snippets if entry["takes"] in FORMS and FORMS[entry["takes"]].kind is form.kind
    )
    entry = next(alike, snippets[-1])
    fallback = FORMS[entry["takes"]]
    return entry["code"], fallback, fallback.write(form.read(values))


def _normalise(form: Form, values: Floats) -> list[float]:
    """Make the numbers exact, as most libraries take a unit length or an orthonormal matrix on trust."""
    numbers: list[float] = values.tolist()
    if form.kind is Kind.MATRIX:
        nearest: list[float] = form.write(form.read(values)).tolist()
        return numbers if math.dist(numbers, nearest) < 1e-14 else nearest
    count = {Kind.QUAT: 4, Kind.AXIS_ANGLE: 3}.get(form.kind, 0)
    length = math.hypot(*numbers[:count])
    if length and abs(length - 1) > 1e-15:
        numbers[:count] = (number / length for number in numbers[:count])
    return numbers


def _fields(form: Form, values: list[float]) -> dict[str, str]:
    # Always with a decimal point: a ROS 2 message refuses an int.
    numbers = [repr(value + 0.0) for value in values]
    fields = {
        **dict(zip(form.labels, numbers, strict=True)),
        **{f"v{index}": number for index, number in enumerate(numbers)},
        "values": ", ".join(numbers),
        "words": " ".join(numbers),
        "rows": ",\n    ".join(f"[{', '.join(numbers[start : start + 3])}]" for start in (0, 3, 6)),
        "form": form.name,
        "meaning": _ascii(meaning(form)),
        "degrees": str(bool(form.degrees)),
    }
    if convention := form.convention:
        fields |= {f"AXIS{index}": axis for index, axis in enumerate(convention.axes.upper())}
        fields |= {"sequence": convention.axes, "SEQUENCE": convention.axes.upper()}
        fields["convention"] = _ascii(f"{convention.title} = {convention.product}")
    return fields


def _ascii(text: str) -> str:
    return text.replace("·", " ").replace("−", "-")

"""Code for other programs, from the templates in resources/templates.toml."""

import math
from fnmatch import fnmatchcase
from functools import cache
from string import Template
from typing import Any, NamedTuple

from rotviz.assets import read_toml
from rotviz.core.arrays import Floats
from rotviz.core.rotation import Rotation
from rotviz.formats.boards import EXACT, Board, boards
from rotviz.formats.digits import drop_noise
from rotviz.formats.forms import FORMS, Form, Kind, meaning
from rotviz.formats.relisting import is_relative, relatives, relist
from rotviz.formats.systems import System, form_named, presets, systems

_NOISE = 1e-15
_IN_ASCII = str.maketrans({"·": " ", "−": "-", "°": " deg"})


class Snippet(NamedTuple):
    code: str
    note: str  # empty where the code holds its own comment


@cache
def _load_templates() -> dict[str, dict[str, Any]]:
    return read_toml("templates.toml")


@cache
def languages() -> dict[str, dict[str, Any]]:
    return {key: table for key, table in _load_templates().items() if key != "links"}


def fill_link_template(name: str, fields: dict[str, str]) -> str:
    """Fill in the code for one link of a frame tree."""
    return Template(_load_templates()["links"][name]).substitute(fields)


def system_for(language: str) -> System | None:
    """Return the system whose axes a target takes for granted, if any."""
    key = languages().get(language, {}).get("system")
    return systems()[key] if key else None


def is_for_mounts(language: str) -> bool:
    return bool(languages().get(language, {}).get("mount"))


def write_snippet(language: str, form: Form, values: Floats) -> str:
    """Write code that stands alone, with its preamble, and its note as a comment."""
    table = languages()[language]
    code, note = fill_template(language, form, values)
    if note:
        code = f"{Template(table['comment']).substitute(note=_ascii(note))}\n{code}"
    return f"{table['preamble']}\n\n{code}" if "preamble" in table else code


def fill_template(language: str, form: Form, values: Floats, decimals: int | None = None) -> Snippet:
    """Fill in the snippet that suits the numbers, at full precision unless `decimals` is given."""
    table = languages()[language]
    entry, shown, listed = _choose_snippet(table["snippets"], form, values)
    fields = _fields(shown, _round(_normalise(shown, listed), decimals, degrees=bool(shown.degrees)))
    if "exact" in table:
        board_fields, is_exact = _board_fields(boards()[table["system"]], form.read(values), decimals)
        fields |= board_fields
        entry = table["exact"] if is_exact else entry
    return Snippet(*(Template(entry.get(key, "")).substitute(fields) for key in Snippet._fields))


@cache
def kinds_in(language: str) -> set[Kind]:
    """Return the representations that the language has code for."""
    patterns = [entry["takes"] for entry in languages()[language]["snippets"]]
    return {
        form.kind for name, form in (FORMS | presets()).items() if any(fnmatchcase(name, p) for p in patterns)
    }


def _choose_snippet(
    snippets: list[dict[str, Any]], form: Form, values: Floats
) -> tuple[dict[str, Any], Form, Floats]:
    own = [presets()[entry["takes"]] for entry in snippets if entry["takes"] in presets()]
    own.sort(key=lambda preset: preset.degrees != form.degrees)
    for relative in (*relatives(form), *(preset for preset in own if is_relative(form, preset))):
        repeats_an_axis = relative.convention and relative.convention.is_proper
        for entry in snippets:
            if fnmatchcase(relative.name, entry["takes"]) and not (
                repeats_an_axis and entry.get("three_axes")
            ):
                return entry, relative, relist(values, form, relative)
    # Angles stay angles where the language has one sequence of its own.
    named = {entry["takes"]: entry for entry in snippets if "*" not in entry["takes"]}
    entry = next((entry for name, entry in named.items() if form_named(name).kind is form.kind), snippets[-1])
    fallback = form_named(entry["takes"])
    return entry, fallback, fallback.write(form.read(values))


def _normalise(form: Form, values: Floats) -> list[float]:
    """Make the numbers exact, as most libraries take a unit length or an orthonormal matrix on trust."""
    numbers: list[float] = drop_noise(form, values).tolist()
    if form.kind is Kind.MATRIX:
        nearest: list[float] = form.write(form.read(values)).tolist()
        return numbers if math.dist(numbers, nearest) < 1e-14 else nearest
    count = {Kind.QUAT: 4, Kind.AXIS_ANGLE: 3}.get(form.kind, 0)
    length = math.hypot(*numbers[:count])
    if length and abs(length - 1) > 1e-15:
        numbers[:count] = (number / length for number in numbers[:count])
    return numbers


def _round(values: list[float], decimals: int | None, *, degrees: bool) -> list[float]:
    """Round the numbers. Degrees get two decimals fewer, which is about as fine."""
    return [(value if decimals is None else round(value, decimals - 2 * degrees)) + 0.0 for value in values]


def _board_fields(board: Board, mount: Rotation, decimals: int | None) -> tuple[dict[str, str], bool]:
    """Return the fields of the nearest board number, and whether it is exact."""
    fit = board.nearest(mount)
    rest = _round(fit.remainder.as_euler("extrinsic-xyz", degrees=True).tolist(), decimals, degrees=True)
    fields = {f"rest_{axis}": repr(angle) for axis, angle in zip("xyz", rest, strict=True)}
    fields |= {
        "number": str(fit.number),
        "name": " ".join(board.notes_on(fit.number)),
        "nearest": fit.describe(),
    }
    return fields, fit.remainder_angle <= EXACT


def _remap(matrix: list[float]) -> str:
    """Write each new component as a sum of the old ones, on one line if axes are only swapped."""

    def term(factor: float, axis: str) -> str:
        size = "" if abs(abs(factor) - 1) < _NOISE else f"{abs(factor)!r}*"
        return f" {'-' if factor < 0 else '+'} {size}{axis}" if abs(factor) > _NOISE else ""

    sums = ("".join(map(term, matrix[start : start + 3], "xyz")) for start in (0, 3, 6))
    lines = [f"{axis}' = {terms[1].strip('+')}{terms[3:]}" for axis, terms in zip("xyz", sums, strict=True)]
    return ("\n" if "*" in "".join(lines) else ", ").join(lines)


def _fields(form: Form, values: list[float]) -> dict[str, str]:
    # Always with a decimal point: a ROS 2 message refuses an int.
    numbers = [repr(value) for value in values]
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
    if form.name == "matrix":
        fields["remap"] = _remap(values)
    if convention := form.convention:
        fields |= {f"AXIS{index}": axis for index, axis in enumerate(convention.axes.upper())}
        fields |= {"sequence": convention.axes, "SEQUENCE": convention.axes.upper()}
        fields["convention"] = _ascii(f"{convention.title} = {convention.product}")
    return fields


def _ascii(text: str) -> str:
    return text.translate(_IN_ASCII)

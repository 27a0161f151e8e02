"""From Euler angles: three turns multiplied out, by the same few lines for all 24 conventions."""

import itertools
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.core.quaternion import multiply
from rotviz.core.rotation import Rotation
from rotviz.model.algebra.formula import (
    TWO,
    ZERO,
    Formula,
    cos,
    hamilton,
    list_formulas,
    matrix,
    product,
    sin,
    symbol,
    total,
    turn,
)
from rotviz.model.algebra.symbols import dial_symbol, subscript
from rotviz.model.algebra.worksheet import Equation, Worksheet
from rotviz.model.notation import Dial, Notation
from rotviz.model.pose import Pose
from rotviz.workspaces.explain.model.outcomes import matrix_result, note_kept_sign, quat_results

# One part of a turn: a constant matrix or quaternion, and the letters that scale it.
_Part = tuple[Floats, list[Formula]]


def give_euler(sheet: Worksheet, pose: Pose) -> Rotation:
    dials = sheet.notation.dials
    sheet.give([dial_symbol(dial) for dial in dials], [dial.read(pose.gimbal) for dial in dials])
    return pose.gimbal.rotation


def euler_to_matrix(sheet: Worksheet, rotation: Rotation) -> None:
    notation = sheet.notation
    sheet.step("Sines", "Each angle enters only through its cosine and sine.", *write_trigonometry(sheet))
    # Transposing a product reverses it, and each turn in it.
    rings, sense = (notation.rings[::-1], -1) if notation.transposed else (notation.rings, 1)
    turns = product([turn(dial.axis, dial_symbol(dial).with_sign(sense * dial.sign)) for dial in rings])
    factors = product([turn_matrix(notation, (dial,)) for dial in rings])
    factored = matrix_result(sheet, factors, rotation)
    outline = Equation(factored.name, turns, factored.value, shows_value=False)
    sheet.step("Three turns", _order_caption(notation), [outline, factored])
    whole = matrix_result(sheet, turn_matrix(notation, notation.rings), rotation)
    sheet.step("Multiply out", explain_abbreviations(notation), [outline, whole])
    sheet.branches.append("One formula serves every pose: in this direction the lock needs no special case.")


def euler_to_quat(sheet: Worksheet, rotation: Rotation) -> None:
    notation = sheet.notation
    sheet.step(
        "Half angles", "A quaternion holds half of each angle.", *write_trigonometry(sheet, halved=True)
    )
    note_kept_sign(sheet, rotation)
    turns = []
    for dial in notation.rings:
        cosine, sine = _letters(notation, dial)
        parts = [cosine, *(sine.with_sign(dial.sign) if axis == dial.axis else ZERO for axis in range(3))]
        turns.append((subscript("q", notation.dials.index(dial)), list_formulas(sheet.in_quat_order(parts))))
    factors = [sheet.let(name, parts) for name, parts in turns]
    whole = hamilton([name for name, _ in turns], notation.quat_order)
    result = sheet.result(symbol("q"), whole, rotation.as_quat(order=notation.quat_order, canonical=False))
    caption = (
        f"One quaternion ({', '.join(notation.quat_order)}) for each turn, in the order of the matrices."
    )
    sheet.step("Three turns", caption, [*factors, result])
    components = _quat_components(notation)
    sheet.step(
        "Multiply out", explain_abbreviations(notation, "half of "), quat_results(sheet, components, rotation)
    )


def write_trigonometry(sheet: Worksheet, *, halved: bool = False) -> tuple[list[Equation], list[Equation]]:
    cosines, sines = [], []
    for dial in sheet.notation.dials:
        angle = dial_symbol(dial) / TWO if halved else dial_symbol(dial)
        cosine, sine = _letters(sheet.notation, dial)
        cosines.append(sheet.let(cosine, cos(angle)))
        sines.append(sheet.let(sine, sin(angle)))
    return cosines, sines


def explain_abbreviations(notation: Notation, share: str = "") -> str:
    first, second, third = (dial.name for dial in notation.dials)
    return (
        f"c₁, s₁: cosine and sine of {share}{first}; c₂, s₂: of {share}{second}; c₃, s₃: of {share}{third}."
    )


@cache
def turn_matrix(notation: Notation, dials: tuple[Dial, ...]) -> Formula:
    """Return the product of these turns, entry by entry, laid out as the matrix panel has it."""
    turns = []
    for dial in dials:
        axis, (cosine, sine) = np.eye(3)[dial.axis], _letters(notation, dial)
        along, across = np.outer(axis, axis), dial.sign * np.cross(np.eye(3), axis)
        turns.append([(along, []), (np.eye(3) - along, [cosine]), (across, [sine])])
    terms = [(np.linalg.multi_dot([np.eye(3), *constants]), letters) for constants, letters in _expand(turns)]
    rows = [[_collect_terms(terms, (row, column)) for column in range(3)] for row in range(3)]
    return matrix(list(zip(*rows, strict=True)) if notation.transposed else rows)


@cache
def _quat_components(notation: Notation) -> list[Formula]:
    turns = []
    for dial in notation.rings:
        cosine, sine = _letters(notation, dial)
        turns.append([(np.eye(4)[0], [cosine]), (dial.sign * np.eye(4)[1 + dial.axis], [sine])])
    terms = [(multiply(multiply(a, b), c), letters) for (a, b, c), letters in _expand(turns)]
    return [_collect_terms(terms, (index,)) for index in range(4)]


def _expand(turns: Sequence[Sequence[_Part]]) -> Iterator[tuple[list[Floats], list[Formula]]]:
    """Yield every way to take one part from each turn."""
    for parts in itertools.product(*turns):
        letters = [letter for _, letters in parts for letter in letters]
        yield [constant for constant, _ in parts], sorted(letters, key=lambda letter: letter.key[1:])


def _collect_terms(terms: Sequence[_Part], place: tuple[int, ...]) -> Formula:
    """Return the sum of the terms that reach one entry, positive ones first."""
    present = [(constant[place], letters) for constant, letters in terms if constant[place]]
    present.sort(key=lambda term: -term[0])
    return total([product(letters).with_sign(sign) for sign, letters in present])


def _letters(notation: Notation, dial: Dial) -> tuple[Formula, Formula]:
    place = notation.dials.index(dial)
    return subscript("c", place), subscript("s", place)


def _order_caption(notation: Notation) -> str:
    if notation.transposed:
        return "Transposing reverses the order of the three turns, and the sense of each."
    if notation.convention.intrinsic:
        return "Each later turn is about a moved body axis, and multiplies on the right."
    return "Each later turn is about a fixed world axis, and multiplies on the left."

"""How much room equations need on the board. Only a number of unusual length changes that."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate

import numpy as np
from PySide6.QtGui import QFontMetricsF

from rotviz.widgets.formula import Typeset, typeset
from rotviz.widgets.theme import ui_font
from rotviz.workspaces.explain.model.precision import number_text
from rotviz.workspaces.explain.model.worksheet import WIDEST_ANGLE, Equation, Worksheet

# In the board's own ems.
DIGIT_SIZE, GAP, COLUMN_GAP, LINE_GAP = 0.82, 0.3, 1.8, 0.3
CELL_HEIGHT, MATHS_AXIS, EQUALS_WIDTH, LETTER_ROOM = 1.15, 0.27, 1.05, 0.85
_BOLD_WIDENING = 1.15


@dataclass(frozen=True)
class Line:
    """One equation, measured in ems."""

    equation: Equation
    left: Typeset
    right: Typeset | None
    working: float
    value: float
    ascent: float
    descent: float


@dataclass(frozen=True)
class Column:
    lines: list[Line]

    def stops(self, with_working: bool) -> list[float]:
        """Where the names, the formulas, the working and the values end."""
        numbered = [line for line in self.lines if line.equation.shows_value]
        widths = (
            max(line.left.width for line in self.lines) + GAP,
            max(EQUALS_WIDTH + line.right.width + 1.3 * GAP if line.right else 0 for line in self.lines),
            max(line.working for line in numbered) * with_working,
            max(line.value for line in numbered),
        )
        return list(accumulate(widths))

    @property
    def height(self) -> float:
        return sum(line.ascent + line.descent + LINE_GAP for line in self.lines) - LINE_GAP


def measured(sheet: Worksheet, equation: Equation) -> Line:
    sides = [side.latex for side in (equation.name, equation.formula) if side]
    left, right = typeset(sides[0]), typeset(sides[1]) if sides[1:] else None
    ascent, descent = max(0.85, left.ascent, (right or left).ascent), max(0.3, (right or left).descent)
    widest = sheet.worked_text(equation, widest=True)
    working = (
        EQUALS_WIDTH + max(map(_text_width, (widest, sheet.worked_text(equation)))) + GAP if widest else 0
    )
    if not equation.shows_value:
        value = 0.0
    elif np.ndim(equation.value) == 2:
        above, beside = (0, LETTER_ROOM) if sheet.notation.transposed else (LETTER_ROOM + 0.15, 0)
        value = 3 * cell_width(equation) + GAP + beside * equation.holds_axes
        ascent = max(ascent, 1.5 * CELL_HEIGHT + MATHS_AXIS + above * equation.holds_axes)
        descent = max(descent, 1.5 * CELL_HEIGHT - MATHS_AXIS)
    else:
        usual = sheet.notation.angle_text(WIDEST_ANGLE, 2) if equation.is_angle else "−0.0000"
        texts = ", ".join([usual] * np.size(equation.value)), "−" + sheet.value_text(equation).lstrip("−")
        value = _BOLD_WIDENING * max(map(_text_width, texts))
    return Line(equation, left, right, working, EQUALS_WIDTH + value, ascent, descent)


def total_width(columns: Sequence[Column], with_working: bool) -> float:
    return sum(column.stops(with_working)[-1] + COLUMN_GAP for column in columns) - COLUMN_GAP


def cell_width(equation: Equation) -> float:
    return max(map(_text_width, ["−0.0000", *map(number_text, equation.value.flat)])) + 0.45


@lru_cache(maxsize=256)
def _text_width(text: str) -> float:
    return QFontMetricsF(ui_font(100)).horizontalAdvance(text) / 100 * DIGIT_SIZE

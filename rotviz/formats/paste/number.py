"""One number of a text: where it stood, what it is worth, and how finely it was written."""

import math
from typing import NamedTuple

from rotviz.core.errors import NotARotationError
from rotviz.formats.expression import Unit


class Number(NamedTuple):
    """A fault is kept, not raised, since the number may turn out to be no part of the rotation."""

    text: str
    start: int
    value: float
    unit: Unit | None = None
    step: float = 0.0  # one unit of its last decimal; 0 for whole numbers and expressions
    fault: NotARotationError | None = None

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def faulted(self, cause: str, message: str) -> "Number":
        return self._replace(value=math.nan, fault=NotARotationError(cause, message))


Row = tuple[Number, ...]


def step_of(literal: str) -> float:
    mantissa, _, exponent = literal.lower().partition("e")
    decimals = len(mantissa.partition(".")[2])
    return float(f"1e{int(exponent or 0) - decimals}") if decimals else 0.0

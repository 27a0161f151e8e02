"""Round numbers to mark on an axis."""

import math

from rotviz.formats.numbers import MINUS, brief

_DEGREE_STEPS = (15, 30, 45, 90, 180, 360, 720)


def round_ticks(low: float, high: float, most: int, *, degrees: bool = False) -> list[float]:
    """Return at most `most` multiples of one round step. Large angles step by parts of a turn."""
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    steps = [power * factor for factor in (1, 2, 5, 10, 20)]
    if degrees and 10 < (high - low) / most < _DEGREE_STEPS[-1] / 2:
        steps = list(_DEGREE_STEPS)
    for step in steps:
        multiples = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
        if len(multiples) <= most:
            break
    return [float(f"{multiple * step:.12g}") for multiple in multiples]


def tick_text(value: float) -> str:
    """Write a tick with all its digits, since close neighbours differ only in the last."""
    return f"{value:z,.12g}".replace("-", MINUS) if 1e-4 <= abs(value) < 1e7 else brief(value, 9)

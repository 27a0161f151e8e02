"""Limits far above real use, checked before any work is done."""

import re
from itertools import accumulate

from rotviz.core.errors import NotARotationError
from rotviz.formats.expression import MAX_DEPTH, MAX_LENGTH
from rotviz.formats.limits import MAX_CHARACTERS

MAX_NUMBERS = 5_000


def check_limits(text: str) -> None:
    if len(text) > MAX_CHARACTERS:
        raise NotARotationError(
            "too-large", f"A rotation's text may have at most {MAX_CHARACTERS:,} characters."
        )
    if len(re.findall(r"\d+(?:\.\d+)?|\bpi\b", text)) > MAX_NUMBERS:
        raise NotARotationError("too-large", f"A rotation's text may have at most {MAX_NUMBERS:,} numbers.")
    steps = (1 if bracket in "([{" else -1 for bracket in re.findall(r"(?<!\x1b)[][(){}]", text))
    if max(accumulate(steps, lambda depth, step: max(depth + step, 0), initial=0)) > MAX_DEPTH:
        raise NotARotationError("too-large", f"Brackets may nest at most {MAX_DEPTH} deep.")
    if max(map(len, re.findall(r"[\w.]+", text)), default=0) > MAX_LENGTH:
        raise NotARotationError("too-large", f"A number or word may have at most {MAX_LENGTH:,} characters.")

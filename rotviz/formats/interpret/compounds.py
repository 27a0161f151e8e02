"""Takes apart a label's words that run together, as camelCase does once it is all in one case."""

import re
from functools import lru_cache

from rotviz.formats.interpret.vocabulary import ALL_WORDS, ANGLE_UNIT_WORDS, TIME_UNIT_WORDS

_RUN = re.compile(r"(?<![A-Z])[A-Z]{4,40}(?![A-Za-z])|[A-Z]?(?<![a-z])[a-z]{3,40}(?![a-z])")
# Shorter words would be found in anything, and these two in "Unity" and "minus".
_WORDS = {word for word in ALL_WORDS if len(word) > 2} - {"unit", "min"}
_UNITS = "|".join(word for word in (*ANGLE_UNIT_WORDS, *TIME_UNIT_WORDS) if len(word) > 1)
_ENDING = re.compile(f"([wxyz])?({_UNITS})?")
# Only these show that a word of the user's own, as in `localrotationx`, has ended.
_TELLING = {*"wxyz", "yaw", "pitch", "roll", "time", "timestamp"}


def separate_compounds(text: str) -> str:
    """Write `ROTATIONX` as `rotation_x`. A word that is not made of the vocabulary's stays as it is."""
    return _RUN.sub(lambda run: "_".join(_split(run[0].lower())) or run[0], text)


@lru_cache(maxsize=4096)
def _split(run: str) -> tuple[str, ...]:
    if run in _WORDS:
        return ()
    for start in (0, *range(3, len(run) - 2)):
        if (known := _known_words(run[start:])) and not (start and _TELLING.isdisjoint(known)):
            return (run[:start], *known) if start else known
    return ()


def _known_words(run: str) -> tuple[str, ...]:
    """Return the words that make up all of it, if any do. An axis and a unit may follow the last."""
    for end in range(len(run), 2, -1):
        word, rest = run[:end], run[end:]
        if word in _WORDS:
            if ending := _ENDING.fullmatch(rest):
                return (word, *filter(None, ending.groups()))
            if others := _known_words(rest):
                return (word, *others)
    return ()

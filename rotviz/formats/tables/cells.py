"""One line as cells, and what one cell holds."""

import csv
import math
import re
from functools import lru_cache

from rotviz.formats.interpret.units import UNIT_AFTER
from rotviz.formats.interpret.vocabulary import words_for
from rotviz.formats.spelling import CLOCK, LITERAL, bare, is_grouped, number

WHITESPACE = " "
COMMENT = re.compile(r'\s*"?(?:#+|%+|//+|@|!)')
SUMMARY = re.compile(rf"""(?i)\s*"?(?:{"|".join(sorted(words_for("summaries")))})\b[^\d,;\t]*[,;\t ]""")
# The time that a serial monitor or a terminal puts before each line.
STAMP = re.compile(rf"\W?(?=[^a-z]{{0,12}}\d\d?:\d\d:\d\d)(?P<clock>{CLOCK})(?P<end>\] ?| ?-> ?)?")
_PLAIN = re.compile(f"[-+]?{LITERAL}")
_WITH_UNIT = re.compile(rf'([^a-df-zA-DF-Z]*[\d.]){UNIT_AFTER}[" ]*')
_BLANKS = frozenset(["", "-", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "inf", "-inf"])


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == WHITESPACE:
        return re.findall(r'"[^"]*"|\S+', line) if '"' in line else line.split()
    if '"' not in line:
        return line.split(delimiter)
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return line.split(delimiter)


def split_unit(cell: str) -> tuple[str, str]:
    """Take `12.5 deg` apart, into the number and what the column's label gains from it."""
    found = _WITH_UNIT.fullmatch(cell)
    return (found[1], f" in {found['unit']}") if found else (cell, "")


def is_number(cell: str) -> bool:
    """Tell whether a cell is a number, with either decimal mark and perhaps a unit."""
    if _PLAIN.fullmatch(cell):
        return True
    cell = split_unit(cell)[0]
    return not (math.isnan(number(cell)) and math.isnan(number(cell, ",")))


def is_blank(cell: str) -> bool:
    return bare(cell).lower() in _BLANKS


def is_clock(cell: str) -> bool:
    return bool(re.fullmatch(CLOCK, bare(cell)))


@lru_cache(maxsize=1024)
def is_word(cell: str) -> bool:
    return not (is_blank(cell) or is_number(cell) or is_clock(cell))


def listed(cell: str) -> list[str]:
    """Return the numbers of a cell that holds a vector, as in `[1 0 0 0]` or `1,0,0,0`; otherwise nothing."""
    text = cell.strip().removeprefix('"').removesuffix('"')
    is_bracketed = text.startswith(("[", "("))
    if '"' in text or text[:1] == "," or (not is_bracketed and (text.count(",") < 2 or is_number(text))):
        return []
    parts = re.findall(r"[^][(), ]+" if is_bracketed else r"[^,]+", text)
    return parts if len(parts) > 2 and all(is_number(part) or is_blank(part) for part in parts) else []


def decimal_mark(cells: list[str]) -> str:
    """Return the mark that more cells can only be read with."""
    cells = [split_unit(cell)[0] for cell in cells]
    commas = sum(math.isnan(number(cell)) and is_number(cell) for cell in cells if "," in cell)
    points = sum(
        bool(_PLAIN.fullmatch(cell.strip())) and not is_grouped(cell.strip(), ",")
        for cell in cells
        if "." in cell
    )
    has_points = any("." in cell and is_number(cell) for cell in cells)
    has_commas = any("," in cell and is_number(cell) for cell in cells)
    return "," if commas > points or (has_commas and not has_points) else "."


def looks_cut(cell: str, earlier: list[str]) -> bool:
    """Tell whether a file's very last number has lost digits, going by those above it."""
    lengths = [len(re.sub(r"^[^.,]*", "", text.strip())) for text in (cell, *earlier)]
    own, others = lengths[0], lengths[1:]
    if len(others) < 2:
        return False
    # Writers that drop trailing zeros make short numbers by chance.
    return own < min(others) - (0 if len(set(others)) == 1 and len(others) > 5 else 2)

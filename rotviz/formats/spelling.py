"""One spelling for text and numbers, however a terminal, a spreadsheet or a keyboard wrote them."""

import math
import re
from datetime import UTC, datetime

DASHES = "−–—‐‑‒﹣－˗➖"
LITERAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
CLOCK = (
    r"(?:(?P<date>\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.](?:\d\d?|[A-Za-z]{3})[-/.]\d{2,4})[T_, ]+)?"
    r"(?:(?P<hour>\d\d?):)?(?P<minute>\d\d?):(?P<second>\d\d?)(?:(?P<mark>[.,:])(?P<part>\d{1,12}))?"
    r"\s?(?P<half>[AaPp][Mm])?(?: ?(?P<zone>Z|[-+]\d\d:?\d\d)| ?UTC)?"
)

_SIGNS = (
    {chr(code + 0xFEE0): chr(code) for code in range(ord("!"), ord("~") + 1)}  # full-width
    | dict.fromkeys(DASHES, "-")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("\xa0\u3000", " ")
    | {"\ufeff": "", "、": ","}
)
_SIGN = f"[{''.join(_SIGNS)}]"
# Each rewrite runs only on a text that has its mark.
_WRAPPERS = (
    ("\x1b", r"\x1b\[[\d;]*[A-Za-z]", ""),
    ("b'", r"(?m)^b'(.*?)(?:\\r)?(?:\\n)?'$", r"\1"),  # Python's print of what a port gave
    ("\\t", r"\\t(?=[\d-])|(?<=\d)\\t", "\t"),
    ('"', r'(?m)^"([^"\n,;\t]*[,;\t][^"\n]*[,;\t][^"\n]*)"$', r"\1"),  # a whole row in one cell
    ("- ", r"(?:(?<=[:=,;\t])|(?<=[:=,;] ))- (?=\d)", "-"),
    ("度", r"(?<=\d) ?度", "°"),
)
_NUMBER = re.compile(f"[-+]?{LITERAL}")
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{others}'’\u202f]\d{{3}})+(?:[{mark}]\d*)?")
    for mark, others in ((".", ", "), (",", ". "))
}
_WRAPPING = " \t\"'[]()°;"


def plain_text(text: str) -> str:
    """Gives one sign for each kind of dash or comma, and takes off colours and the quotes round a row."""
    if not text.isascii():
        text = re.sub(_SIGN, lambda sign: _SIGNS[sign[0]], text)
    for mark, pattern, replacement in _WRAPPERS:
        if mark in text:
            text = re.sub(pattern, replacement, text)
    return text


def bare(cell: str) -> str:
    return cell.strip(_WRAPPING)


def number(cell: str, decimal_mark: str = ".") -> float:
    """Reads one cell, and gives NaN for what is no number."""
    text = bare(cell).replace("- ", "-")
    # Spreadsheets may show a negative number as (1.5) or 1.5-.
    if re.fullmatch(r'[ "]*\([\d.,eE+-]+\)[ "]*', cell) and text[:1] not in "-+":
        text = f"-{text}"
    elif text.endswith("-"):
        text = f"-{text[:-1]}"
    if is_grouped(text, decimal_mark):
        text = re.sub(rf"[^-\d{decimal_mark}]", "", text)
    text = text.replace(decimal_mark, ".")
    return float(text) if _NUMBER.fullmatch(text) else math.nan


def is_grouped(text: str, decimal_mark: str) -> bool:
    """Says whether a number has marks between its thousands."""
    return bool(_GROUPED[decimal_mark].fullmatch(text))


def clock_seconds(cell: str) -> float:
    """Reads a date that starts with its year as Unix time. Other dates give only their time of day."""
    if not (found := re.fullmatch(CLOCK, bare(cell))):
        return math.nan
    hour, minute, second = (int(found[name] or 0) for name in ("hour", "minute", "second"))
    if found["date"] and not found["hour"]:
        hour, minute, second = minute, second, 0
    if found["half"]:
        hour = hour % 12 + 12 * (found["half"].lower() == "pm")
    # After a colon come milliseconds, which some loggers do not pad.
    fraction = float("0." + (found["part"] or "").zfill(3 if found["mark"] == ":" else 1))
    seconds = hour * 3600 + minute * 60 + second + fraction
    if not (found["date"] and found["date"][:4].isdigit()):
        return seconds
    day = "-".join(part.zfill(2) for part in re.split(r"\D", found["date"]))
    try:
        midnight = datetime.fromisoformat(f"{day}T00:00{found['zone'] or ''}")
    except ValueError:
        return math.nan
    return midnight.replace(tzinfo=midnight.tzinfo or UTC).timestamp() + seconds

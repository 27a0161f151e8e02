"""Gathers numbers into runs: stretches that no word interrupts, with their rows and the text around them."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from rotviz.formats.paste.labels import component, topic, words
from rotviz.formats.paste.number import Number, Row
from rotviz.formats.paste.scanner import scan

_REACH = 300
_INTERRUPTION = r"[^\W\d_]|[=*@^]|[\])] ?/|:\s|---"
_CONVENTION_KEYWORD = r"degrees|scalar_first|order|axes|seq"
_COUNTERS = ("time", "stamp", "timestamp", "seq", "id")


class Run(NamedTuple):
    rows: tuple[Row, ...]
    before: str  # the text since the previous number
    inside: str
    after: str  # the text up to the next number
    keys: tuple[str, ...] = ()  # which component each number is, where labels say
    is_record: bool = False  # each number has a label of its own
    notes: tuple[str, ...] = ()
    declared: str = ""  # what the text says of all its numbers

    @property
    def numbers(self) -> Row:
        return tuple(number for row in self.rows for number in row)

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.rows))

    @property
    def remark(self) -> str:
        """What follows on the same line, unless that is the label of the next number."""
        line, newline, _ = self.after.partition("\n")
        return f"{self.declared} {line if newline else ''}"

    @property
    def arguments(self) -> str:
        """What else the call that takes these numbers is given, after them."""
        found = re.match(r"[\s\]),]*,\s*([^()]*)", self.after)
        rest = found[1].rstrip(", \t\n") if found else ""
        # A keyword that says nothing of a convention probably belongs to an outer call.
        return "" if re.match(r"\w+ ?=", rest) and not re.search(_CONVENTION_KEYWORD, rest) else rest


def runs_in(text: str) -> list[Run]:
    text += "\n"
    numbers = list(scan(text))
    ends = [0, *(number.end for number in numbers)]
    starts = [*(number.start for number in numbers), len(text)]
    gaps = [text[end:start] for end, start in zip(ends, starts, strict=True)]
    # A comment after a number is a remark on it, and no label of the next.
    labels = [gaps[0], *(re.sub(r"^([^\w\n]*?)(?:#|//|%) .*(?=\n)", r"\1", gap) for gap in gaps[1:])]
    return [
        Run(
            rows=_rows(numbers[first:last], labels[first:last]),
            before=labels[first][-_REACH:],
            inside=text[starts[first] : ends[last]],
            after=gaps[last][:_REACH],
        )
        for first, last in _stretches(labels)
    ]


def _stretches(gaps: list[str]) -> Iterator[tuple[int, int]]:
    """Gap i lies before number i."""
    first = 0
    for index, gap in enumerate(gaps[1:], 1):
        is_last = index == len(gaps) - 1
        if (
            is_last
            or re.search(_INTERRUPTION, gap)
            or (index == first + 1 and _stands_alone(*gaps[first : first + 3]))
        ):
            yield first, index
            first = index


def _stands_alone(before: str, gap: str, next_gap: str) -> bool:
    """Whether a factor, or a labelled number such as a time, is no part of the numbers after it."""
    label = before[-_REACH:].rpartition("\n")[2]
    if re.search(r"[\])] ?[*/] ?$", label):
        return True
    if not words(label) or re.search(r"[\[({][\s\"']*$", label):
        return False
    if "\n" in gap:
        is_column = "\n" in next_gap and not re.search(_INTERRUPTION, next_gap)
        opens_rotation = topic(label) == "rotation" and re.search(r"[:=] *$", label) and not component(label)
        return not is_column and not opens_rotation
    return topic(label) != "rotation" and (words(label)[-1] in _COUNTERS or bool(re.search(r"[\[(]", gap)))


def _rows(numbers: list[Number], gaps: list[str]) -> tuple[Row, ...]:
    """Split at brackets, semicolons or line ends, whichever first gives a rectangle."""
    if len(numbers) == 1:
        return (tuple(numbers),)
    numbers = list(map(_checked, numbers, ["", *gaps[1:]]))
    splits = [_split(numbers, gaps, mark) for mark in (r"[\[\](){}]", ";", "\n")]
    tables = [rows for rows in splits if 1 < len(rows) < len(numbers)]
    # One long list that merely wraps says nothing about rows.
    is_list = bool(re.search(r"[\[(]\s*$", gaps[0])) and len(splits[0]) == len(splits[1]) == 1
    for rows in tables:
        if len(set(map(len, rows))) == 1:
            wraps = is_list and len(numbers) == 16 and "," in gaps[4] and gaps[0].rstrip().endswith("[")
            return (tuple(numbers),) if wraps else rows
    return tables[0] if tables and not is_list else (tuple(numbers),)


def _checked(number: Number, gap: str) -> Number:
    if re.fullmatch(r" ?([,;]) ?\1 ?", gap):
        return number.faulted("count", f"A number is missing before {number.text[:30]}.")
    if re.fullmatch(r"-?[\d.]+(?: [-+] [\d.]+)+", number.text):
        return number.faulted("syntax", f"“{number.text[:30]}” may be one number or two. Close the gap.")
    return number


def _split(numbers: list[Number], gaps: list[str], mark: str) -> tuple[Row, ...]:
    cuts = [0, *(i for i in range(1, len(numbers)) if re.search(mark, gaps[i])), len(numbers)]
    return tuple(tuple(numbers[start:end]) for start, end in pairwise(cuts))

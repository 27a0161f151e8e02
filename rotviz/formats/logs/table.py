"""What every reader ends in: named columns of numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from rotviz.core.arrays import Flags, Floats, Integers
from rotviz.formats.logs.known import Description
from rotviz.formats.logs.limits import check_size
from rotviz.formats.logs.track import Skip

PREVIEW_ROWS = 12
MOST_LOCATED = 100
_SAMPLE_ROWS = 997


@dataclass
class Faults:
    """Counts every bad line, and remembers the first few."""

    count: int = 0
    first: list[Skip] = field(default_factory=list)

    def add(self, line: int, reason: str) -> None:
        self.count += 1
        if len(self.first) < MOST_LOCATED:
            self.first.append(Skip(line, reason))


@dataclass(frozen=True, eq=False)
class Table:
    header: Sequence[str]  # empty strings where the file names no columns
    numbers: Floats  # (rows, columns), NaN where a cell is empty or holds no number
    lines: Integers
    description: Description
    title: str = ""  # of the topic or body, where a file holds several tables
    preamble: str = ""
    first_rows: Sequence[Sequence[str]] = ()
    faults: Faults = field(default_factory=Faults)
    clocks: frozenset[int] = frozenset()  # columns of dates or times of day, now seconds
    vocabularies: dict[int, list[str]] = field(default_factory=dict)  # columns whose numbers stand for words
    is_sparse: bool = False  # rows without a rotation are other messages, not faults
    assumed: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    line_word: str = "line"  # what `lines` counts

    @cached_property
    def names(self) -> list[str]:
        """The header, in the plainer words of the format's description where it has some."""
        return self.description.renamed(self.header)

    def label(self, column: int) -> str:
        return self.header[column] or f"column {column + 1}"

    def labels(self, columns: Sequence[int]) -> str:
        return ", ".join(map(self.label, columns))

    def block(self, columns: Sequence[int]) -> Floats:
        """Neighbouring columns are not copied."""
        span = range(columns[0], columns[-1] + 1)
        return self.numbers[:, slice(span.start, span.stop) if list(span) == list(columns) else list(columns)]

    def sample(self, columns: Sequence[int]) -> Floats:
        """Rows from all over the table that have a number in each of the columns."""
        rows = _complete(self._spread[:, list(columns)])
        if len(rows) < 10 and len(self._spread) < len(self.numbers):
            rows = _spread(_complete(self.block(columns)))
        return rows

    def part(self, title: str, rows: Flags) -> "Table":
        return replace(self, title=title, numbers=self.numbers[rows], lines=self.lines[rows], first_rows=())

    def preview_rows(self) -> tuple[tuple[str, ...], ...]:
        rows = self.first_rows or [
            [self._text(column, value) for column, value in enumerate(row)]
            for row in self.numbers[:PREVIEW_ROWS].tolist()
        ]
        width = len(self.header)
        return tuple((*row, *[""] * width)[:width] for row in rows)

    def _text(self, column: int, value: float) -> str:
        if np.isnan(value):
            return ""
        return self.vocabularies[column][int(value)] if column in self.vocabularies else f"{value:.15g}"

    @cached_property
    def _spread(self) -> Floats:
        return _spread(self.numbers)


class Rows:
    """Grows in place, so that a long log is never held twice."""

    def __init__(self, width: int) -> None:
        self._numbers = np.empty((0, width))
        self._lines: list[Integers] = [np.empty(0, np.int64)]
        self._count = 0

    def extend(self, numbers: Floats, lines: Integers) -> None:
        end, width = self._count + len(numbers), self._numbers.shape[1]
        check_size(end, width)
        if end > len(self._numbers):
            self._numbers.resize((end + end // 8, width), refcheck=False)
        self._numbers[self._count : end] = numbers
        self._lines.append(lines)
        self._count = end

    def finished(self) -> tuple[Floats, Integers]:
        self._numbers.resize((self._count, self._numbers.shape[1]), refcheck=False)
        return self._numbers, np.concatenate(self._lines)


def numbered(header: Sequence[str], numbers: Floats, description: Description, title: str) -> Table:
    """A table of a binary file's messages, which are counted in place of lines."""
    return Table(header, numbers, np.arange(1, len(numbers) + 1), description, title, line_word="message")


def _spread(rows: Floats) -> Floats:
    return rows[np.linspace(0, len(rows) - 1, min(len(rows), _SAMPLE_ROWS), dtype=int)]


def _complete(rows: Floats) -> Floats:
    # Anything larger is garbage, and would overflow when squared.
    return rows[(np.abs(rows) < 1e100).all(axis=1)]

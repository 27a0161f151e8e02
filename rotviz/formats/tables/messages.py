"""Reads text whose numbers carry their own labels: JSON Lines, serial captures and sensors' sentences."""

import re
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.formats.interpret.known import Description
from rotviz.formats.interpret.labels import declarations_in, label
from rotviz.formats.interpret.table import Faults, Table
from rotviz.formats.limits import MAX_COLUMNS, check_size
from rotviz.formats.tables.bodies import Vocabulary, takes_turns
from rotviz.formats.tables.cells import COMMENT, looks_cut
from rotviz.formats.tables.fields import (
    ALIKE,
    CLOCK_FIELD,
    FieldReader,
    GarbledError,
    Record,
    Template,
    is_structure,
    template_of,
)
from rotviz.formats.tables.source import Piece

Names = tuple[str, ...]

_LAST_NUMBER = re.compile(r"[-+]?[\d.]{1,40}$")
_MOST_WORDS = 32  # names


class Messages:
    """Collects rows that need not have the same names."""

    def __init__(self) -> None:
        self._lines = array("q")
        self._by_names: dict[Names, tuple[array[int], array[float]]] = {}
        self._vocabularies: dict[str, Vocabulary] = {}

    def add(self, line: int, record: Record) -> None:
        fields = record.fields | self._coded(record) if record.words else record.fields
        rows, values = self._by_names.setdefault(tuple(fields), (array("q"), array("d")))
        rows.append(len(self._lines))
        values.extend(fields.values())
        self._lines.append(line)

    def extend(self, first_line: int, record: Record, numbers: Floats) -> None:
        """Adds a row for each of some lines that are like `record`, but for their `numbers`."""
        codes, count = self._coded(record), len(numbers)
        rows, values = self._by_names.setdefault((*record.fields, *codes), (array("q"), array("d")))
        rows.extend(range(len(self._lines), len(self._lines) + count))
        values.frombytes(np.hstack([numbers, np.tile([*codes.values()], (count, 1))]).tobytes())
        self._lines.extend(range(first_line, first_line + count))

    def regular_names(self) -> list[str]:
        """Boot messages and garbled lines bring names that hardly come again."""
        counts: Counter[str] = Counter()
        for names, (rows, _) in self._by_names.items():
            counts.update(dict.fromkeys(names, len(rows)))
        most = max(counts.values(), default=0)
        return [name for name, count in counts.items() if count >= (1 if most < 3 else max(2, most // 2000))][
            :MAX_COLUMNS
        ]

    def table(self, description: Description, faults: Faults, preamble: str = "") -> Table:
        places = {name: column for column, name in enumerate(self.regular_names())}
        check_size(len(self._lines), len(places))
        numbers = np.full((len(self._lines), len(places) + 1), np.nan)  # the last column takes the rest
        for names, (rows, values) in self._by_names.items():
            columns = [places.get(name, -1) for name in names]
            numbers[np.asarray(rows)[:, None], columns] = np.reshape(values, (len(rows), len(names)))
        numbers = numbers[:, :-1]
        words = {places[name]: list(known) for name, known in self._vocabularies.items() if name in places}
        # Where the rows differ in their fields too, a word tells kinds of message apart, not bodies.
        are_alike = bool(words) and np.isfinite(numbers).all(axis=1).mean() > 0.8
        for column in words:
            if not (label([*places][column]).names_a_body or (are_alike and takes_turns(numbers[:, column]))):
                numbers[:, column] = np.nan
        return Table(
            list(places),
            numbers,
            np.asarray(self._lines),
            description,
            preamble=preamble,
            faults=faults,
            clocks=frozenset([places[CLOCK_FIELD]] if CLOCK_FIELD in places else []),
            vocabularies=words,
            is_of_messages=True,
        )

    def _coded(self, record: Record) -> dict[str, float]:
        for name in record.words:
            if name not in self._vocabularies and len(self._vocabularies) < _MOST_WORDS:
                self._vocabularies[name] = Vocabulary()
        return {n: self._vocabularies[n][word] for n, word in record.words.items() if n in self._vocabularies}


def ends_message(message: Record, line: Record) -> bool:
    """Says whether a line starts the next message, as it does when a name comes again."""
    repeated = message.words.keys() & line.words.keys() if line.words else ()
    return not message.fields.keys().isdisjoint(line.fields) or any(label(n).names_a_body for n in repeated)


def preamble_of(lines: list[str]) -> str:
    """Gives the comments among the first lines, and the fields that hold for all numbers."""
    return "\n".join([*filter(COMMENT.match, lines[:60]), declarations_in("\n".join(lines[:60]))])


def is_comment(line: str) -> bool:
    """Razor's AHRS starts its samples with a hash."""
    return bool(COMMENT.match(line) and not re.match(r"[#!]\w+[:=]", line))


def read_messages(pieces: Iterable[Piece], description: Description, head: list[str]) -> Table:
    """Joins lines into one message until a name comes again, so a sample may span several."""
    messages, faults, reader = Messages(), Faults(), FieldReader()
    message, fullest = Record({}, {}), (0, 0)  # how many fields a line of it has at most, and that line
    first_lines: dict[Names, int] = {}
    counts: Counter[Names] = Counter()
    template: Template | None = None
    earlier: list[str] = []
    for piece in pieces:
        if piece.is_open_ended:
            piece = piece._replace(lines=[_without_cut_number(piece.lines[0], earlier)])
        earlier = piece.lines[-30:]
        if not (template and (numbers := template.numbers(piece.lines)) is not None):
            template = (
                template_of(piece.lines[0])
                if len(piece.lines) > ALIKE and not is_comment(piece.lines[0])
                else None
            )
            numbers = template and template.numbers(piece.lines)
        records = [(0, Record({}, {}))] if numbers is not None else _records(piece, reader, faults)
        for line, record in records:
            if message.fields and (not (record.fields or record.words) or ends_message(message, record)):
                messages.add(fullest[1], message)
                message, fullest = Record({}, {}), (0, 0)
            message.fields.update(record.fields)
            message.words.update(record.words)
            fullest = max(fullest, (len(record.fields), line), key=lambda each: each[0])
            if record.fields and (len(counts) < MAX_COLUMNS or tuple(record.fields) in counts):
                counts[tuple(record.fields)] += 1
                first_lines.setdefault(tuple(record.fields), line)
        if template and numbers is not None:
            messages.extend(piece.first_line, template.record, numbers)
    if message.fields:
        messages.add(fullest[1], message)
    regular = set(messages.regular_names()) - {CLOCK_FIELD}
    for names, line in first_lines.items():
        if regular.isdisjoint(names):
            faults.add(line, "holds no sample")
            faults.count += counts[names] - 1
    return messages.table(description, faults, preamble_of(head))


def _records(piece: Piece, reader: FieldReader, faults: Faults) -> Iterator[tuple[int, Record]]:
    """An empty record stands for the rule between two messages."""
    for place, line in enumerate(piece.lines, piece.first_line):
        if line.startswith("---"):
            yield place, Record({}, {})
        elif line.strip() and not is_comment(line):
            try:
                record = reader.record(line)
            except GarbledError as error:
                faults.add(place, str(error))
                continue
            if record.fields or record.words:
                yield place, record
            if not (record.fields or is_structure(line)):
                faults.add(place, "holds no numbers")


def _without_cut_number(line: str, earlier: list[str]) -> str:
    last = _LAST_NUMBER.search(line[-50:])
    others = [
        found[0] for text in earlier if "." in text[-12:] and (found := _LAST_NUMBER.search(text[-50:]))
    ]
    return line.removesuffix(last[0]) + "nan" if last and looks_cut(last[0], others) else line

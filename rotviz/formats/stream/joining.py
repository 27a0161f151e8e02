"""Joins the lines of a stream into messages, and learns which line ends one."""

from collections import Counter
from dataclasses import dataclass, field

from rotviz.formats.tables.fields import Record
from rotviz.formats.tables.messages import Names, ends_message

MOST_SHAPES = 500


@dataclass(slots=True)
class Message:
    """Lines that belong together. Its shape is the names of its fields."""

    record: Record
    arrival: float
    lines: list[tuple[str, Names]] = field(default_factory=list)  # each with its own shape
    shape: Names = ()


class Joiner:
    def __init__(self) -> None:
        self.open: Message | None = None  # not yet whole
        self.seen: Counter[Names] = Counter()  # lines, by shape
        self._last_line: Names = ()  # the shape that ends a message

    def take(self, text: str, record: Record, arrival: float) -> list[Message]:
        """Return the messages that this line completes: the one before it, its own, both or neither."""
        whole, shape = [], tuple(record.fields)
        if len(self.seen) > MOST_SHAPES:
            self.seen = Counter(dict(self.seen.most_common(MOST_SHAPES // 5)))
        self.seen[shape] += 1
        is_rule = not (shape or record.words)
        if self.open and (is_rule or ends_message(self.open.record, record)):
            if self.seen[last := self.open.lines[-1][1]] > 1:
                self._last_line = last
            whole = self.close()
        if is_rule:
            return whole
        if self.open:
            self.open.record.fields.update(record.fields)
            self.open.record.words.update(record.words)
        else:
            self.open = Message(Record(record.fields, dict(record.words)), arrival)
        self.open.lines.append((text, shape))
        is_whole = (shape and shape == self._last_line) or len(self.open.lines) > MOST_SHAPES
        return whole + self.close() if is_whole else whole

    def close(self) -> list[Message]:
        """Take the open message for whole, if there is one."""
        if not (message := self.open):
            return []
        self.open, message.shape = None, tuple(message.record.fields)
        return [message]

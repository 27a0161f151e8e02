"""Turns the lines of a live stream into samples.

Lines are held back until one kind of them is known to carry the rotation. From then on each costs only a
look-up by label. Text that no log would hold is left to the reader of pasted text.
"""

import math
from collections import Counter, deque
from typing import NamedTuple

from rotviz.core.errors import NotARotationError
from rotviz.core.rotation import Rotation
from rotviz.formats.forms import Form
from rotviz.formats.logs.fields import CLOCK_FIELD, Fields, GarbledError, Words
from rotviz.formats.logs.following import Follower
from rotviz.formats.logs.names import is_time_name, stated_time_unit
from rotviz.formats.logs.recipe import Names, Recipe, form_question, recipe_for, sensor_names, time_field
from rotviz.formats.logs.scale import CountWatch
from rotviz.formats.logs.stream_fields import StreamFieldReader
from rotviz.formats.paste import read
from rotviz.formats.reading import AmbiguousError

Vector = tuple[float, ...]

_MOST_HELD = 20_000
_MOST_SHAPES = 500
# A boot message may have three or four numbers by chance, but not this many times over.
_REGULAR = 3
# After this many lines without a sample, the sender has changed what it prints.
_PATIENCE = 300


class Sample(NamedTuple):
    time: float  # seconds, on the sender's clock if it has one, or else of arrival
    form: Form
    values: Vector
    accelerometer: Vector | None = None
    gyroscope: Vector | None = None
    is_timed_by_arrival: bool = False

    @property
    def rotation(self) -> Rotation:
        return self.form.read(self.values)

    def in_form(self, form: Form) -> Vector:
        return self.values if form == self.form else tuple(form.write(self.rotation).tolist())


class _Line(NamedTuple):
    text: str
    fields: Fields
    words: Words
    arrival: float


def _has_unitless_time(fields: Fields) -> bool:
    """Its steps tell its unit, so that takes a few lines."""
    return any(is_time_name(name) and not stated_time_unit(name) for name in fields)


class LineReader:
    def __init__(self, form: Form | None = None) -> None:
        self.question: AmbiguousError | None = None  # stands until `set_form` or later numbers answer it
        self._notes: tuple[str, ...] = ()
        self.bad_lines = 0
        self.last_fault = ""
        self._form = form
        self._splitter = StreamFieldReader()
        self._held: deque[_Line] = deque(maxlen=_MOST_HELD)
        self._sensors: list[Vector | None] = [None, None]
        self._start_afresh()

    @property
    def notes(self) -> tuple[str, ...]:
        return self._notes + self._count_watch.notes + self._follower.left_out.notes

    def _start_afresh(self) -> None:
        self._follower: Follower[Sample] = Follower()
        self._count_watch = CountWatch()
        self._rivals: dict[Names, Recipe | None] = {}  # of the lines that do not carry the rotation
        self._recipe: Recipe | None = None
        self._shape: Names | None = None  # of the lines that carry the rotation, once known
        self._spans_lines = False
        self._record: Fields = {}
        self._seen: Counter[Names] = Counter()
        self._sensor_names: dict[Names, tuple[Names, Names]] = {}
        self._time: tuple[str, float] | None = None
        self._length = 1.0
        self._misses = 0

    def take(self, text: str, arrival: float) -> list[Sample]:
        """The samples that this line completes: usually one, or all that were held back."""
        try:
            fields, words = self._splitter.record(text)
        except GarbledError as error:
            self._reject(text, str(error))
            return []
        if not fields:
            return []
        line = _Line(text, fields, words, arrival)
        if len(self._seen) > _MOST_SHAPES:
            self._seen.clear()
            self._sensor_names.clear()
            self._rivals.clear()
        self._seen[tuple(fields)] += 1
        if self._shape is not None:
            return self._samples([line])
        if len(self._held) == _MOST_HELD:
            self._reject(self._held[0].text, "waited too long for its form")
        self._held.append(line)
        return self._try(line, self._seen[tuple(fields)])

    def set_form(self, form: Form | None) -> list[Sample]:
        self._form, self.question = form, None
        self._start_afresh()
        self._seen.update(tuple(line.fields) for line in self._held)
        return self._try_held(least=0)

    def finish(self) -> list[Sample]:
        """No more lines will come, so a single one has to do."""
        samples = self._try_held(least=_REGULAR)
        while self._held and not self.question:
            self._reject(self._held.popleft().text, "holds no rotation")
        return samples + self._follower.finish()

    def _try_held(self, least: int) -> list[Sample]:
        latest = {tuple(line.fields): line for line in self._held}
        for shape in sorted(latest, key=lambda shape: -self._seen[shape])[:10]:
            if samples := self._try(latest[shape], max(min(self._seen[shape], _REGULAR), least)):
                return samples
        return []

    def _try(self, line: _Line, times_seen: int) -> list[Sample]:
        # Searching is slow, so lines that keep failing are tried ever more rarely.
        if times_seen > 20 and times_seen % 50:
            return []
        try:
            return self._released(line) if self._settles(line, times_seen >= _REGULAR) else []
        except NotARotationError as error:
            self.last_fault = f"{line.text[:80]!r}: {error}" if times_seen >= _REGULAR else self.last_fault
        except AmbiguousError as question:
            text = f"{question} A line reads {line.text.strip()[:80]!r}."
            self.question = self.question or AmbiguousError(
                text, question.readings, question.key, question.subject
            )
        return []

    def _settles(self, line: _Line, is_regular: bool) -> bool:
        fields, recipe = line.fields, recipe_for(line.fields, self._form)
        self._spans_lines = not recipe and len(fields) < 3 and is_regular
        if self._spans_lines:
            fields = {name: v for held in list(self._held)[-60:] for name, v in held.fields.items()}
            recipe = recipe_for(fields, self._form)
        is_bare = all(name.startswith("[") or name == CLOCK_FIELD for name in fields)
        if recipe and not recipe.open_forms:
            self._recipe, self._notes, self._time = (
                recipe,
                recipe.notes,
                time_field(fields, [held.fields for held in self._held]),
            )
            self._length = math.hypot(*recipe.values(fields))
            return is_regular or ((recipe.is_labelled or is_bare) and not _has_unitless_time(fields))
        if not is_regular:
            return False
        self._recipe, self._spans_lines = None, False
        try:
            reading = read(line.text, self._form)
        except (AmbiguousError, NotARotationError) as error:
            if not recipe:
                raise
            forms = [likely.form for likely in error.readings] if isinstance(error, AmbiguousError) else []
            meant = recipe.form.convention, recipe.form.listing
            forms.sort(key=lambda form: (form.convention, form.listing) != meant)
            raise form_question(fields, [*recipe.open_forms, *forms]) from None
        # Zeros and equal numbers may mean the same in any form, but the next line will not.
        if recipe and len({*reading.values} - {0}) < len(reading.values):
            raise form_question(fields, list(recipe.open_forms))
        self._notes = reading.notes
        return True

    def _released(self, line: _Line) -> list[Sample]:
        self._shape, self.question = tuple(line.fields), None
        held = list(self._held)
        self._held.clear()
        return self._samples(held)

    def _samples(self, lines: list[_Line]) -> list[Sample]:
        samples, is_missed = [], True
        for line in lines:
            try:
                if self._is_left_out(line.fields):
                    is_missed = False
                elif found := self._sample(line):
                    samples += self._follower.admit(*found, line.words)
                    is_missed = False
            except (NotARotationError, AmbiguousError, GarbledError) as error:
                self._reject(line.text, str(error))
        self._misses = self._misses + 1 if is_missed else 0
        if self._misses > _PATIENCE:
            self._start_afresh()
        return samples

    def _sample(self, line: _Line) -> tuple[Sample, Fields] | None:
        fields, recipe = line.fields, self._recipe
        has_sensors = self._note_sensors(fields, line.words)
        if recipe and self._spans_lines:
            if self._seen[tuple(fields)] == 1 and fields.keys().isdisjoint(recipe.names):
                raise GarbledError("is unlike the other lines")
            self._record = fields = self._record | fields if len(self._record) < _MOST_SHAPES else fields
            if not fields.keys() >= set(recipe.names):
                return None
            self._record = {}
        elif not self._carries_rotation(fields):
            is_other = self._seen[tuple(fields)] >= _REGULAR and not next(iter(fields)).startswith("[")
            if (has_sensors or is_other) and fields.keys().isdisjoint(recipe.names if recipe else ()):
                return None
            raise GarbledError("is unlike the lines that hold a rotation")
        if recipe:
            form, values = recipe.form, recipe.checked_values(fields, self._length)
        else:
            reading = read(line.text, self._form)
            form, values = reading.form, reading.values
        stamp = float(fields.get(self._time[0], math.nan)) * self._time[1] if self._time else line.arrival
        if not math.isfinite(stamp):
            raise GarbledError("has no time")
        self._count_watch.see(form, values, has_unit=bool(recipe and recipe.has_unit))
        return Sample(stamp, form, values, self._sensors[0], self._sensors[1], not self._time), fields

    def _carries_rotation(self, fields: Fields) -> bool:
        if tuple(fields) == self._shape:
            return True
        is_one_line = not any("#" in name for name in fields)
        recipe = self._recipe
        return bool(recipe and recipe.is_labelled and is_one_line and fields.keys() >= set(recipe.names))

    def _is_left_out(self, fields: Fields) -> bool:
        """Notes a line that is like the followed ones, but under another body's labels."""
        if not (recipe := self._recipe) or self._spans_lines or len(fields) != len(self._shape or ()):
            return False
        if not fields.keys().isdisjoint(recipe.names):
            return False
        if (shape := tuple(fields)) not in self._rivals:
            self._rivals[shape] = recipe_for(fields, self._form)
        if not (rival := self._rivals[shape]) or not (rival.is_labelled or self._seen[shape] >= _REGULAR):
            return False
        self._follower.left_out.add(", ".join(rival.names), ", ".join(recipe.names))
        return True

    def _note_sensors(self, fields: Fields, words: Words) -> bool:
        if (shape := tuple(fields)) not in self._sensor_names:
            self._sensor_names[shape] = sensor_names(fields)
        for place, names in enumerate(self._sensor_names[shape]):
            if names and not self._follower.is_of_another(fields, words):
                self._sensors[place] = tuple(float(fields[name]) for name in names)
        return any(self._sensor_names[shape])

    def _reject(self, text: str, reason: str) -> None:
        self.bad_lines += 1
        self.last_fault = f"{text[:80]!r}: {reason}"

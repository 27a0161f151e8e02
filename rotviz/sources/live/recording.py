"""Writes samples to a CSV as they come, so that a killed process loses none that it had read."""

from collections.abc import Iterable
from pathlib import Path

from rotviz.formats.forms import Form
from rotviz.formats.interpret.by_label import stated_headings
from rotviz.formats.interpret.sensors import SENSOR_HEADINGS
from rotviz.formats.logs.writing import time_pattern
from rotviz.formats.numbers import counted
from rotviz.formats.stream import Sample
from rotviz.saving import Take


class Recording:
    """In the form of its first sample, with the numbers as they were sent. Raises `SaveError`."""

    def __init__(self, path: Path, inputs: Iterable[Path] = ()) -> None:
        self.take = Take(path, inputs)
        self.count = 0
        self._form: Form | None = None

    @property
    def notes(self) -> tuple[str, ...]:
        earlier = self.take.earlier
        return (f"Moved the earlier {self.take.path.name} to {earlier.name}.",) if earlier else ()

    @property
    def account(self) -> str:
        if not self.count:
            return f"No sample came, so {self.take.path} was not written."
        return " ".join([f"Recorded {counted(self.count, 'sample')} to {self.take.path}.", *self.notes])

    def write(self, samples: list[Sample]) -> None:
        header = ""
        if not self._form:
            self._form = samples[0].form
            # A sensor may first speak after the header is written, so its columns are always there.
            header = ",".join(["time_s", *stated_headings(self._form), *SENSOR_HEADINGS]) + "\n"
        self.take.write("".join([header, *(_row(sample, self._form) for sample in samples)]).encode())
        self.count += len(samples)


def _row(sample: Sample, form: Form) -> str:
    cells = [time_pattern(sample.time) % sample.time, *map(repr, sample.in_form(form))]
    for vector in (sample.accelerometer, sample.gyroscope):
        cells += map(repr, vector) if vector else [""] * 3
    return ",".join(cells) + "\n"

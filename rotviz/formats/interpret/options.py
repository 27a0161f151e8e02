"""What the user can settle, and how the interpreter tells what it assumed or must ask."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from rotviz.formats.channels import gyroscope_unit_named
from rotviz.formats.forms import Form
from rotviz.formats.reading import AmbiguousError, Reading

TIME_UNITS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}
AS_FOUND = "Go by the file"  # the title of an alternative that drops a choice


@dataclass(frozen=True)
class LogOptions:
    """What the user settles. A column is given by its name, or by its number counting from 1.

    `2*-1` reverses a column's sign, and `2*0.1` gives the degrees in one of its raw counts.
    A unit or a rate that is none raises `ValueError`.
    """

    track: str | None = None  # comes first, and is the one that `form` and `columns` apply to
    form: Form | None = None
    columns: tuple[str, ...] = ()  # in the order that the form lists its numbers
    time_column: str | None = None
    time_unit: str | None = None  # a key of TIME_UNITS
    rate: float | None = None  # samples a second, in place of any time column
    encoding: str | None = None
    gyro_unit: str | None = None  # as `gyroscope_unit_named` takes it
    with_files: tuple[Path, ...] = ()  # other files of the same recording

    def __post_init__(self) -> None:
        if self.time_unit not in (None, *TIME_UNITS):
            raise ValueError(f"The time unit {self.time_unit!r} is not one of {', '.join(TIME_UNITS)}.")
        if self.rate is not None and not 1e-9 <= self.rate <= 1e12:
            raise ValueError(f"{self.rate:g} is no sample rate. Give the samples a second, such as 100.")
        if self.gyro_unit is not None:
            gyroscope_unit_named(self.gyro_unit)


class Alternative(NamedTuple):
    title: str
    options: LogOptions  # complete: opening the file with these takes the alternative


class Assumption(NamedTuple):
    """Something that the file did not settle."""

    text: str
    alternatives: tuple[Alternative, ...] = ()


class AmbiguousLogError(AmbiguousError):
    """A toss-up in a log or a stream. `answers` gives, for each reading, the options that choose it."""

    def __init__(self, message: str, answers: dict[Reading, LogOptions]) -> None:
        super().__init__(message, list(answers))
        self.answers = answers

"""What opening a log gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from rotviz.core.arrays import Floats, Integers
from rotviz.core.errors import NotARotationError
from rotviz.core.rotation import Rotation
from rotviz.formats.channels import Channel, ChannelUnit
from rotviz.formats.forms import Form
from rotviz.formats.interpret.options import AmbiguousLogError, Assumption, LogOptions
from rotviz.formats.interpret.table import Skip
from rotviz.formats.numbers import counted

_SAMPLED_ROWS = 20_000


@dataclass(frozen=True, eq=False)
class Track:
    """One body's orientation, as stored or estimated, with whichever other channels its source has."""

    name: str
    form: Form
    values: Floats  # (n, k), as the form lists them
    rotations: Rotation
    lines: Integers  # of each sample, from 1; in a binary file, the number of its message
    times: Floats | None = None  # seconds from the first sample
    start_time: float | None = None  # the first stamp, in seconds on the file's own clock
    accelerometer: Floats | None = None  # (n, 3) in the file's unit; NaN where a row has none
    gyroscope: Floats | None = None
    world: str | None = None  # a key of WORLDS
    skipped: int = 0
    skips: tuple[Skip, ...] = ()  # the first few of them
    assumptions: tuple[Assumption, ...] = ()
    notes: tuple[str, ...] = ()  # what the file did settle, but is worth knowing
    source: Path | None = None
    choices: tuple[Assumption, ...] = ()  # what the options settled, worded as chosen, with the ways back
    line_word: str = "line"  # what `lines` and `skips` count: "line", "message", "row" or "frame"
    is_timed_by_arrival: bool = False  # so uneven steps are the transport's, not the sensor's
    question: AmbiguousLogError | None = None  # while it stands, the rotations are only a guess
    left_out: str = ""  # of the same file or stream, as a sentence for whoever exports the track
    other_sources: tuple[Path, ...] = ()  # the files that were joined to `source`
    magnetometer: Floats | None = None
    positions: Floats | None = None  # (n, 3) in the world
    units: Mapping[Channel, ChannelUnit] = field(default_factory=dict)  # those that are known
    is_estimated: bool = False  # the rotations were computed from the sensors, and are no witness beside them
    frames: Floats | None = None  # without times: each sample's frame number, if those have gaps

    def __len__(self) -> int:
        return len(self.values)

    def __repr__(self) -> str:
        seconds = "" if self.times is None or not len(self) else f" in {self.times[-1] - self.times[0]:g} s"
        sensors = "".join(f", {channel.value}" for channel in self.channels)
        return f"<track {self.name!r}: {counted(len(self), 'sample')}{seconds}, {self.form.name}{sensors}>"

    def cut(self, rows: slice | Integers) -> "Track":
        """Return some rows, on this track's clock. A slice shares its arrays too."""
        part = self.with_channels({channel: block[rows] for channel, block in self.channels.items()})
        times, frames = (None if each is None else each[rows] for each in (self.times, self.frames))
        return replace(
            part,
            values=self.values[rows],
            rotations=self.rotations[rows],
            lines=self.lines[rows],
            times=times,
            frames=frames,
        )

    def sample(self) -> "Track":
        """Return rows from all over the track, which are enough to tell its world."""
        return self.cut(slice(None, None, len(self) // _SAMPLED_ROWS + 1))

    @property
    def channels(self) -> dict[Channel, Floats]:
        """What the track holds beside its orientation."""
        return {channel: block for channel in Channel if (block := getattr(self, channel)) is not None}

    def with_channels(self, blocks: Mapping[Channel, Floats | None]) -> "Track":
        fields: dict[str, Any] = {channel.value: block for channel, block in blocks.items()}
        return replace(self, **fields)

    @property
    def duration(self) -> float | None:
        return None if self.times is None else float(self.times[-1])


# Gives a stretch of a track, and may adjust it on the way, so that a long log need never be copied whole.
Cut = Callable[[slice], Track]


@dataclass(frozen=True)
class Preview:
    """The first rows as text. `used` gives, by track name, the role of each column index that it uses."""

    header: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()
    used: dict[str, dict[int, str]] = field(default_factory=dict)


class NoRotationFoundError(NotARotationError):
    """The file has a table but no track. With the `preview`, the user can choose the columns."""

    def __init__(self, cause: str, message: str, preview: Preview) -> None:
        super().__init__(cause, message)
        self.preview = preview


@dataclass(frozen=True)
class Log:
    path: Path
    format: str  # its name, for people
    tracks: list[Track]  # the default one first
    preview: Preview = field(repr=False)  # of the table that the first track comes from
    options: LogOptions = field(repr=False)

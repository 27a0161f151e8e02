"""What the Sensor workspace holds."""

from dataclasses import dataclass, field, replace
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict

from rotviz.core.rotation import Rotation
from rotviz.formats.reading import Reading
from rotviz.model.animation import Measurement
from rotviz.model.notation import Notation
from rotviz.model.parts import DataPart, ViewPart
from rotviz.model.state import State

if TYPE_CHECKING:
    from rotviz.analysis.diagnosis import Correction, Diagnosis, Explanation
    from rotviz.formats.frames import FrameChange
    from rotviz.formats.logs import AmbiguousLogError, Log, LogOptions, Preview, Track
    from rotviz.formats.logs.axes import NewAxes


class SensorSection(Enum):
    LOG = "Log"
    HEALTH = "Health and spread"
    LIVE = "Live"
    DIAGNOSE = "It looks wrong"
    MOUNT = "Mount and frame"


class Plot(Enum):
    """The last four are named as the channels that they show."""

    ANGLES = "Angles"
    QUATERNION = "Quaternion"
    SPEED = "Angular speed"
    ERROR = "From the reference"
    GRAVITY = "From gravity"
    RATES = "Rates of the orientation"
    ACCELEROMETER = "Accelerometer"
    GYROSCOPE = "Gyroscope"
    MAGNETOMETER = "Magnetometer"
    POSITIONS = "Position"


@dataclass(frozen=True, eq=False)
class LogLink:
    """Where a log is, and how to read it."""

    path: Path
    options: "LogOptions"

    @property
    def name(self) -> str:
        return " + ".join(path.name for path in (self.path, *self.options.with_files))


@dataclass(frozen=True, eq=False)
class Import(LogLink):
    """A file as it was last tried. Without a `log`, `problem` says why."""

    preview: "Preview"
    log: "Log | None" = None
    problem: str = ""
    is_reference: bool = False
    question: "AmbiguousLogError | None" = None  # the problem, where an answer would end it
    warnings: "dict[Track, str]" = field(default_factory=dict)  # a word or two on a track's angles

    @property
    def track(self) -> "Track | None":
        return self.log.tracks[0] if self.log else None


@dataclass(frozen=True)
class SensorView(ViewPart):
    outlasts_steps = True

    topic: SensorSection = SensorSection.LOG
    plots: frozenset[Plot] | None = None  # until the user chooses, they suit the track
    unwrapped: bool = False
    shows_trail: bool = True
    shows_gravity: bool = True
    stretch: tuple[float, float] | None = None  # on the replay's clock
    held: tuple[Reading, ...] | None = None  # during the guided check, the readings so far
    by_gravity: bool = False  # that check trusts only the readings' tilts
    posed_by_hand: bool = False  # the ghost was dragged, so it is only roughly right


@dataclass(frozen=True)
class Investigation(DataPart):
    """A log or a stream, with its reference, zero, correction, new axes and verdict.

    Undo restores the zero, the correction and the axes. Its steps hold no track, so a closed log is freed.
    """

    outlasts_steps = True

    identity: object = None  # new for each log that is opened and each stream
    source: Import | None = None
    linked: LogLink | None = None  # named by the scene, until a log is on show
    linked_reference: LogLink | None = None  # the same, until it is open
    opening: LogLink | None = None  # while it is being read
    reference_source: Import | None = None  # where the reference is another file
    previewed: Import | None = None  # either of the two, while its reading is on show
    track: "Track | None" = None  # as read, before any correction
    notation: Notation | None = None  # the one that the track was last shown in
    reference: "Track | None" = None
    applied: "Correction | None" = None
    axes: "NewAxes | None" = None  # a mount and a change of frame, after the correction
    zero: Rotation | None = None  # a turn of the world, for the display only
    diagnosis: "Diagnosis | None" = None
    judges_value: bool = False  # the diagnosis is of the one value in the panels, and ends when that changes
    chosen: int = 0  # the explanation whose correction the ghost shows
    left_at: float = 0.0  # on the replay's clock: where it carries on, while it is not on show
    replaced: "Investigation | None" = None  # by this one, which is a stream's

    def snapshot(self) -> "Investigation":
        kept = Investigation(self.identity, applied=self.applied, axes=self.axes, zero=self.zero)
        return replace(kept, notation=self.notation)

    def restore(self, snapshot: "Investigation") -> "Investigation":
        if snapshot.identity is not self.identity:
            return self
        restored = replace(self, applied=snapshot.applied, axes=snapshot.axes, zero=snapshot.zero)
        if (snapshot.applied, snapshot.axes) != (self.applied, self.axes):
            restored = replace(restored, diagnosis=None)
        return replace(restored, notation=snapshot.notation) if snapshot.moves_axes_of(self) else restored

    def moves_axes_of(self, other: "Investigation") -> bool:
        """Tell whether a change of frame, or a correction that showed another world, lies between the two."""
        worlds = {each.notation.world for each in (self, other) if each.notation}
        return self.frame is not other.frame or (self.applied is not other.applied and len(worlds) > 1)

    @property
    def frame(self) -> "FrameChange | None":
        return self.axes.frame if self.axes else None

    @property
    def mount(self) -> Reading | None:
        return self.axes.mount if self.axes else None

    @property
    def files(self) -> list[Path]:
        logs: list[LogLink | None] = [self.source, self.linked, self.opening]
        logs += [self.reference_source, self.previewed, self.linked_reference]
        own = [path for log in logs if log for path in (log.path, *log.options.with_files)]
        return own + (self.replaced.files if self.replaced else [])

    @property
    def main_file(self) -> Path | None:
        return self.source.path if self.source else None

    @property
    def unsaved(self) -> str:
        return (
            "samples that are in no file, or what was done to them"
            if (self.track or self.additions) and not self.log_link
            else ""
        )

    @property
    def log_link(self) -> LogLink | None:
        """The log that a scene names: the one on show, or else the one that is yet to be."""
        asked_about = self.previewed if self.previewed and not self.previewed.is_reference else None
        return self.source or self.linked or self.opening or asked_about

    @property
    def reference_link(self) -> LogLink | None:
        """The reference that a scene names: a file of its own, or else another track of the log's."""
        if not (reference := self.reference):
            return self.linked_reference
        if self.reference_source and self.reference_source.track is reference:
            return self.reference_source
        holder = next(
            (s for s in (self.reference_source, self.source) if s and s.path == reference.source), None
        )
        return holder and LogLink(
            holder.path, replace(holder.options, track=reference.name, form=None, columns=())
        )

    @property
    def log_on_trial(self) -> Import | None:
        """The file that the user is working out how to read: the one previewed, or else the one on show."""
        return self.previewed if self.previewed and not self.previewed.is_reference else self.source

    @property
    def additions(self) -> list[str]:
        """The names of what the user has added to the track."""
        held: dict[str, object] = {"reference": self.reference, "zero": self.zero, "correction": self.applied}
        held |= {"mount": self.mount, "change of frame": self.frame}
        return [name for name, value in held.items() if value]

    @property
    def explanation(self) -> "Explanation | None":
        """The one whose correction would be applied."""
        offers = self.diagnosis.offers if self.diagnosis else ()
        return offers[self.chosen] if offers else None


def find_moment(state: State) -> float:
    """Return where the investigation's track stands, on the replay's clock."""
    playback = state.playback
    is_on_show = playback and isinstance(playback.animation, Measurement)
    return playback.time if playback and is_on_show else state[Investigation].left_at


class InvestigationFields(TypedDict, total=False):
    """The fields of an `Investigation` that change with no undo step."""

    source: Import | None
    opening: LogLink | None
    linked_reference: LogLink | None
    reference_source: Import | None
    previewed: Import | None
    track: "Track | None"
    notation: Notation
    reference: "Track | None"
    diagnosis: "Diagnosis | None"
    judges_value: bool
    chosen: int
    left_at: float

"""What the Sensor workspace holds."""

from dataclasses import dataclass, field, replace
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict

from rotviz.core.rotation import Rotation
from rotviz.formats.reading import Reading
from rotviz.model.notation import Notation
from rotviz.model.parts import DataPart, ViewPart

if TYPE_CHECKING:
    from rotviz.analysis.diagnosis import Correction, Diagnosis, Explanation
    from rotviz.formats.logs import AmbiguousLogError, Log, LogOptions, Preview, Track


class SensorSection(Enum):
    LOG = "Log"
    HEALTH = "Health and spread"
    LIVE = "Live"
    DIAGNOSE = "It looks wrong"


@dataclass(frozen=True, eq=False)
class LogLink:
    """Where a log is, and how to read it."""

    path: Path
    options: "LogOptions"
    remark: str = field(default="", kw_only=True)  # for the status bar, once it is open


@dataclass(frozen=True, eq=False)
class Import(LogLink):
    """A file as it was last tried. Without a `log`, `problem` says why."""

    preview: "Preview"
    log: "Log | None" = None
    problem: str = ""
    is_reference: bool = False
    question: "AmbiguousLogError | None" = None  # the problem, where an answer would end it

    @property
    def track(self) -> "Track | None":
        return self.log.tracks[0] if self.log else None


@dataclass(frozen=True)
class SensorView(ViewPart):
    outlasts_steps = True

    topic: SensorSection = SensorSection.LOG
    unwrapped: bool = False
    shows_trail: bool = True
    shows_gravity: bool = True
    stretch: tuple[float, float] | None = None  # on the replay's clock
    held: tuple[Reading, ...] | None = None  # during the guided check, the readings so far
    posed_by_hand: bool = False  # the ghost was dragged, so it is only roughly right


@dataclass(frozen=True)
class Investigation(DataPart):
    """A log or a stream, with its reference, zero, correction and verdict.

    Undo restores the zero and the correction. Its steps hold no track, so a closed log is freed.
    """

    outlasts_steps = True

    identity: object = None  # new for each log that is opened and each stream
    source: Import | None = None
    linked: LogLink | None = None  # named by the scene, until a log is on show
    opening: LogLink | None = None  # while it is being read
    reference_source: Import | None = None  # where the reference is another file
    previewed: Import | None = None  # either of the two, while its reading is on show
    track: "Track | None" = None  # as read, before any correction
    notation: Notation | None = None  # the one that the track was last shown in
    reference: "Track | None" = None
    applied: "Correction | None" = None
    zero: Rotation | None = None  # a turn of the world, for the display only
    diagnosis: "Diagnosis | None" = None
    judges_value: bool = False  # the diagnosis is of the one value in the panels, and ends when that changes
    chosen: int = 0  # the explanation whose correction the ghost shows

    def snapshot(self) -> "Investigation":
        return Investigation(self.identity, applied=self.applied, zero=self.zero)

    def restore(self, snapshot: "Investigation") -> "Investigation":
        if snapshot.identity is not self.identity or snapshot == self.snapshot():
            return self
        diagnosis = self.diagnosis if snapshot.applied is self.applied else None
        return replace(self, applied=snapshot.applied, zero=snapshot.zero, diagnosis=diagnosis)

    @property
    def files(self) -> list[Path]:
        logs = self.source, self.linked, self.opening, self.reference_source, self.previewed
        return [log.path for log in logs if log]

    @property
    def main_file(self) -> Path | None:
        return self.source.path if self.source else None

    @property
    def unsaved(self) -> str:
        return f"the log's {' or '.join(self.additions)}" if self.additions else ""

    @property
    def log_link(self) -> LogLink | None:
        """The log that a scene names: the one on show, or else the one that is yet to be."""
        asked_about = self.previewed if self.previewed and not self.previewed.is_reference else None
        return self.source or self.linked or self.opening or asked_about

    @property
    def additions(self) -> list[str]:
        """The names of what the user has added to the track."""
        held = {"reference": self.reference, "zero": self.zero, "correction": self.applied}
        return [name for name, value in held.items() if value]

    @property
    def explanation(self) -> "Explanation | None":
        """What could be applied: nothing, where the data agrees as it is."""
        explanations = (
            self.diagnosis.explanations if self.diagnosis and not self.diagnosis.fits_as_it_is else ()
        )
        return explanations[self.chosen] if explanations else None


class InvestigationFields(TypedDict, total=False):
    """The fields of an `Investigation` that change with no undo step."""

    source: Import | None
    opening: LogLink | None
    reference_source: Import | None
    previewed: Import | None
    track: "Track | None"
    notation: Notation
    reference: "Track | None"
    diagnosis: "Diagnosis | None"
    judges_value: bool
    chosen: int

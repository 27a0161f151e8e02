"""What the Sensor workspace holds."""

from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING

from rotviz.core.rotation import Rotation
from rotviz.formats.reading import Reading

if TYPE_CHECKING:
    from rotviz.analysis.diagnosis import Correction, Diagnosis, Explanation
    from rotviz.formats.logs import AmbiguousLogError, Log, LogOptions, Preview, Track


class SensorTopic(Enum):
    LOG = "Log"
    HEALTH = "Health and spread"
    LIVE = "Live"
    DIAGNOSE = "It looks wrong"


@dataclass(frozen=True, eq=False)
class LogLink:
    """Where a log is, and how to read it."""

    path: Path
    options: "LogOptions"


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
class SensorView:
    topic: SensorTopic = SensorTopic.LOG
    source: Import | None = None
    linked: LogLink | None = None  # named by the scene, until a log is on show
    opening: LogLink | None = None  # while it is being read
    reference_source: Import | None = None  # where the reference is another file
    previewed: Import | None = None  # either of the two, while its reading is on show
    track: "Track | None" = None  # as read, before any correction
    reference: "Track | None" = None
    applied: "Correction | None" = None
    zero: Rotation | None = None  # a turn of the world, for the display only
    unwrapped: bool = False
    shows_trail: bool = True
    shows_gravity: bool = True
    stretch: tuple[float, float] | None = None  # on the replay's clock
    diagnosis: "Diagnosis | None" = None
    judges_value: bool = False  # it is of the one value in the panels, and so ends when that changes
    chosen: int = 0  # the explanation whose correction the ghost shows
    held: tuple[Reading, ...] | None = None  # during the guided check, the readings so far
    posed_by_hand: bool = False  # the ghost was dragged, so it is only roughly right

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

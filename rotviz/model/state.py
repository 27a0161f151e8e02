"""Everything that the window shows, as one frozen value."""

from dataclasses import dataclass, field, replace
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING

from rotviz.formats.reading import Reading
from rotviz.model.animation import Playback
from rotviz.model.camera import Camera
from rotviz.model.chain import FIRST_CHAIN, Link
from rotviz.model.explain.view import ExplainView
from rotviz.model.flyby import FlybyPlan
from rotviz.model.interpolation import FIRST_ENDS, Ends, Method
from rotviz.model.mesh_file import MeshFile
from rotviz.model.notation import Notation
from rotviz.model.pose import Numbers, Pose
from rotviz.model.sensor.view import SensorTopic, SensorView
from rotviz.model.turn_request import TurnRequest

if TYPE_CHECKING:
    from rotviz.model.document.schema import LessonMark
    from rotviz.model.lessons.progress import Progress


class Workspace(Enum):
    GIMBAL = "Gimbal"
    EXPLAIN = "Explain"
    COMPOSE = "Compose"
    INTERPOLATE = "Interpolate"
    SENSOR = "Sensor"
    LESSONS = "Lessons"


class Experiment(Enum):
    """The Gimbal workspace's open section, which decides what is drawn over the rings."""

    LOCK = "See it lock"
    RATES = "What is lost?"
    FLYBY = "Fly past the pole"
    POLES = "Where it locks"


class JourneyTopic(Enum):
    """The Interpolate workspace's open section."""

    BETWEEN = "Between two poses"
    COVER = "The double cover"
    AVERAGE = "Averaging q and −q"
    DRIFT = "Drift in float32"


class Layer(Enum):
    RINGS = "Gimbal rings"
    BODY_FRAME = "Body frame"
    WORLD_FRAME = "World frame"
    ROTATION_AXIS = "Rotation axis and angle"
    GROUND = "Ground"
    CAPTION = "Captions"


@dataclass(frozen=True)
class View:
    """What is shown of the rotation, and how. Undo leaves this alone."""

    dark: bool = False
    body: str | MeshFile = "aircraft"
    camera: Camera = field(default=Camera())
    workspace: Workspace = Workspace.GIMBAL
    subject: Workspace = Workspace.GIMBAL  # whose overlays are drawn; in a lesson, the step's choice
    lesson: "Progress | None" = None
    # What the scene names but could not open, kept so that saving does not erase it.
    missing_model: Path | None = None
    missing_lesson: "LessonMark | None" = None
    presenting: bool = False
    explain: ExplainView = field(default=ExplainView())
    sensor: SensorView = field(default=SensorView())
    journey_topic: JourneyTopic = JourneyTopic.BETWEEN
    method: Method = Method.SLERP
    hidden: frozenset[Layer] = frozenset()
    experiment: Experiment = Experiment.LOCK
    request: TurnRequest = field(default=TurnRequest())
    flyby: FlybyPlan = field(default=FlybyPlan())
    identity: object = field(default_factory=object, compare=False)  # like the state's

    def in_workspace(self, workspace: Workspace) -> "View":
        if workspace is Workspace.LESSONS:
            subject = Workspace[self.lesson.step.scene.workspace.upper()] if self.lesson else Workspace.GIMBAL
            return replace(self, workspace=workspace, subject=subject)
        # What a lesson's step hid was hidden for that step's sake.
        hidden = frozenset() if self.lesson_on_show else self.hidden
        return replace(self, workspace=workspace, subject=workspace, hidden=hidden)

    def for_viewer_of(self, now: "View") -> "View":
        """A scene changes neither the theme nor the presenting."""
        return replace(self, dark=now.dark, presenting=now.presenting)

    @property
    def lesson_on_show(self) -> "Progress | None":
        """A lesson stays open during a visit to another workspace, but is not on show."""
        return self.lesson if self.workspace is Workspace.LESSONS else None

    @property
    def drags_ghost(self) -> bool:
        return self.subject is Workspace.SENSOR and self.sensor.topic is SensorTopic.DIAGNOSE

    @property
    def shows_rings(self) -> bool:
        return self.subject is Workspace.GIMBAL and Layer.RINGS not in self.hidden


@dataclass(frozen=True)
class Notice:
    """A line for the status bar."""

    text: str = ""
    is_problem: bool = False


@dataclass(frozen=True)
class Excursion:
    """The axes on show came with one value, by a paste or a change of frame, and do not pass to the next."""

    home: Notation
    reframed: tuple[str, Numbers] | None = None  # the last change of frame, and the quaternion that it gave


@dataclass(frozen=True)
class State:
    notation: Notation = field(default=Notation())
    pose: Pose = field(default=Pose.identity(Notation().convention))
    view: View = field(default=View())
    pinned: Reading | None = None  # a second rotation to compare with, drawn as a ghost
    excursion: Excursion | None = None
    chain: tuple[Link, ...] = FIRST_CHAIN
    ends: Ends = field(default=FIRST_ENDS)
    playback: Playback | None = None
    notice: Notice = field(default=Notice())
    # Which scene this is: edits keep it, and a scene that is opened or staged has its own.
    identity: object = field(default_factory=object)

    @property
    def home_notation(self) -> Notation:
        """The one that a text or a log comes into."""
        return self.excursion.home if self.excursion else self.notation

    @property
    def open_files(self) -> list[Path]:
        """The logs, the model and the lesson in use, none of which may be written over."""
        view, sensor = self.view, self.view.sensor
        logs = sensor.source, sensor.linked, sensor.opening, sensor.reference_source, sensor.previewed
        users = *logs, view.lesson and view.lesson.lesson, view.body
        return [each.path for each in users if each and not isinstance(each, str)]

    def has_layer(self, layer: Layer) -> bool:
        """Whether this workspace draws it at all."""
        if layer is Layer.ROTATION_AXIS:
            return self.view.subject in (Workspace.GIMBAL, Workspace.EXPLAIN) or self.pinned is not None
        return layer is not Layer.RINGS or self.view.subject is Workspace.GIMBAL

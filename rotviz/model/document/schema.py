"""The layout of a scene in a file. Files outlive code, so this names nothing but plain values.

Every entry may be left out. A change here needs a new version and a step in `migrate`.
"""

from enum import Enum
from typing import Annotated, Any, Literal, TypeVar

from msgspec import UNSET, Meta, Struct, UnsetType, field, structs

_Member = TypeVar("_Member", bound=Enum)

Number = Annotated[float, Meta(ge=-1e302, le=1e302)]
Modest = Annotated[float, Meta(ge=-1e12, le=1e12)]
Axis = Literal[0, 1, 2]
Index = Literal[0, 1, 2, 3]
Three = tuple[Number, Number, Number]
Term = Annotated[float, Meta(ge=-1000, le=1000)]
FormulaStep = Annotated[int, Meta(ge=1, le=4)]
Representation = Literal["euler", "quat", "axis-angle", "matrix"]
Direction = Literal["+x", "-x", "+y", "-y", "+z", "-z"]
FoldWord = Literal["hidden", "line", "open", "detailed"]


class Record(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """A misspelt key is an error, never a silent default."""


class NotationRecord(Record, frozen=True):
    convention: str = "intrinsic-zyx"
    unit: Literal["deg", "rad"] = "deg"
    quaternion: Literal["wxyz", "xyzw"] = "wxyz"
    world: str = "z-up"
    preset: str | None = None


class PoseRecord(Record, frozen=True):
    """The four parameter sets as typed. Where they disagree, the `given` one wins."""

    given: Representation | Literal["rotvec"] = "euler"
    euler_deg: Three | None = None
    quat_wxyz: tuple[Number, Number, Number, Number] | None = None
    axis: Three | None = None
    angle_deg: Number = 0.0
    matrix: tuple[Three, Three, Three] | None = None


class CameraRecord(Record, frozen=True):
    azimuth: Number = 62.0
    elevation: Annotated[float, Meta(ge=-90, le=90)] = 20.0
    zoom: Annotated[float, Meta(ge=0.5, le=4)] = 1.0


class PlatformRecord(Record, frozen=True):
    miss_deg: Annotated[float, Meta(ge=0, le=30)] = 10.0
    ring_limit_deg_per_s: Annotated[float, Meta(ge=15, le=180)] = 30.0
    outer_turn_deg: Annotated[float, Meta(ge=-90, le=90)] = 0.0


class GimbalRecord(Record, frozen=True):
    section: Literal["lock", "rates", "flyby", "poles", "platform", "fourth-ring"] = "lock"
    turn_about: Literal["weak", "world-x", "world-y", "world-z", "body-x", "body-y", "body-z"] = "weak"
    miss_deg: Annotated[float, Meta(ge=0, le=30)] = 5.0
    ring_limit_deg_per_s: Annotated[float, Meta(ge=15, le=180)] = 45.0
    limited: bool = False
    platform: PlatformRecord = field(default=PlatformRecord())


class ExplainRecord(Record, frozen=True):
    source: Representation = "euler"
    target: Representation = "matrix"
    probe: Three = (1.0, 0.0, 0.5)
    show_probe: bool = False
    show_notes: bool = False
    topic: Literal["conversion", "product", "sandwich"] = "conversion"
    step: FormulaStep | None = None
    p_wxyz: tuple[Term, Term, Term, Term] = (0.0, 1.0, 0.0, 0.0)


class TurnRecord(Record, frozen=True):
    axis: Three | Literal["x", "y", "z"] = "z"
    angle_deg: Number = 0.0
    about: Literal["world", "body"] = "world"


class AimingRecord(Record, frozen=True, omit_defaults=True):
    """What is left out follows the world: the nose aims, and up is up."""

    axis: Direction | None = None
    up_axis: Direction | None = None
    target: tuple[Modest, Modest, Modest] | None = None
    hint: tuple[Modest, Modest, Modest] | None = None
    start: tuple[Modest, Modest, Modest] | None = None
    end: tuple[Modest, Modest, Modest] | None = None
    twist_axis: tuple[Modest, Modest, Modest] | None = None


class InterpolateRecord(Record, frozen=True):
    section: Literal["between", "aiming", "cover", "belt", "average", "drift"] = "between"
    method: Literal["slerp", "long-way", "nlerp", "euler", "matrix"] = "slerp"
    start: str | None = None  # a rotation as text, like `ghost`
    end: str | None = None
    t: Annotated[float, Meta(ge=0, le=1)] | None = None
    show_formula: bool = False
    both_trails: bool = False
    show_rings: bool = False
    tool: Literal["aim", "arc", "swing"] = "aim"
    aiming: AimingRecord = AimingRecord()


class MimicRecord(Record, frozen=True, omit_defaults=True):
    joint: str
    multiplier: Number = 1.0
    offset: Number = 0.0


class JointRecord(Record, frozen=True, omit_defaults=True):
    """In radians, or in metres if it slides."""

    name: str
    axis: Three
    slides: bool = False
    limits: tuple[Number, Number] | None = None
    mimic: MimicRecord | None = None
    position: Number = 0.0


class LinkRecord(Record, frozen=True, omit_defaults=True):
    """The child's pose in its parent, as in a URDF: metres and radians."""

    child: str
    parent: str
    xyz: Three = (0.0, 0.0, 0.0)
    rpy: Three | None = None
    quat_wxyz: tuple[Number, Number, Number, Number] | None = None
    joint: JointRecord | None = None


class FramesRecord(Record, frozen=True):
    links: tuple[LinkRecord, ...] = ()
    roots: tuple[str, ...] = ()  # needed only for one that no link names
    of: str = ""
    within: str = field(default="", name="in")
    chosen: str = ""  # the child of the link that editing turns


class PanelsRecord(Record, frozen=True, omit_defaults=True, rename="kebab"):
    """A panel that is left out stays as the user has it."""

    euler: FoldWord | None = None
    quat: FoldWord | None = None
    axis_angle: FoldWord | None = None
    matrix: FoldWord | None = None
    footer: Literal["hidden", "open"] | None = None


class SecondViewRecord(Record, frozen=True):
    name: str
    place: Literal["half", "corner"] = "half"


class SceneRecord(Record, frozen=True):
    notation: NotationRecord | None = None
    pose: PoseRecord | str | None = None  # as text, whatever can be pasted and settles its own form
    ghost: str | None = None
    workspace: Literal["gimbal", "explain", "compose", "interpolate", "sensor", "frames"] = "gimbal"
    camera: CameraRecord = field(default=CameraRecord())
    body: Literal["aircraft", "phone", "sensor-board", "camera", "bare-axes"] = "aircraft"
    hide: tuple[Literal["rings", "body-frame", "world-frame", "rotation-axis", "ground", "caption"], ...] = ()
    panels: PanelsRecord | UnsetType = UNSET
    cover: tuple[str, ...] | UnsetType = UNSET  # whole editors, or single numbers
    point: tuple[str, ...] | UnsetType = UNSET  # the same, or columns and rings
    second_view: SecondViewRecord | str | UnsetType = UNSET  # a name alone takes half of the stage
    gimbal: GimbalRecord = field(default=GimbalRecord())
    explain: ExplainRecord = field(default=ExplainRecord())
    compose: Annotated[tuple[TurnRecord, ...], Meta(max_length=12)] | None = None
    compose_as: Literal["matrices", "quaternions"] | None = None  # how the product is written out
    interpolate: InterpolateRecord = field(default=InterpolateRecord())
    frames: FramesRecord | UnsetType = UNSET


class LessonMark(Record, frozen=True):
    name: str  # a built-in lesson's, or a link to a file
    step: Annotated[int, Meta(ge=1)] = 1


class LogRecord(Record, frozen=True):
    """A log stays in its own file; this is how to read it again."""

    file: str
    track: str | None = None
    form: str | None = None
    columns: tuple[str, ...] = ()
    time_column: str | None = None
    time_unit: Literal["s", "ms", "us", "ns"] | None = None
    rate: Annotated[float, Meta(ge=1e-9, le=1e12)] | None = None
    encoding: str | None = None
    gyro_unit: str | None = None
    with_files: tuple[str, ...] = ()


class MistakeRecord(Record, frozen=True):
    causes: tuple[str, ...]
    remedy: str  # with {} for the log


class StepRecord(Record, frozen=True, omit_defaults=True):
    """One step of a correction, with the mistakes that it undoes."""

    mistakes: Annotated[tuple[MistakeRecord, ...], Meta(min_length=1)]


class RereadRecord(StepRecord, frozen=True):
    form: str
    shuffle: tuple[Index, Index, Index, Index]
    inverse: bool
    mirror: Axis | None


class PlacementRecord(StepRecord, frozen=True):
    world: tuple[Three, Three, Three]
    mount: tuple[Three, Three, Three]
    moves_sensors: bool


class DelayRecord(StepRecord, frozen=True):
    seconds: Modest
    spares_sensors: bool


class DriftRecord(StepRecord, frozen=True):
    rad_per_s: tuple[Modest, Modest, Modest]


class SensorRecord(StepRecord, frozen=True):
    sensor: Literal["accelerometer", "gyroscope", "magnetometer"]
    columns: tuple[Axis, Axis, Axis]
    factors: tuple[Modest, Modest, Modest]


class CorrectionRecord(Record, frozen=True, omit_defaults=True):
    """`true(t + delay) = drift(t) · world · reread(numbers(t)) · mount`, for numbers in `form`."""

    form: str
    reread: RereadRecord | None = None
    placement: PlacementRecord | None = None
    delay: DelayRecord | None = None
    drift: DriftRecord | None = None
    sensors: Annotated[tuple[SensorRecord, ...], Meta(max_length=12)] = ()


class InvestigationRecord(Record, frozen=True, omit_defaults=True):
    """What the user has added to the log."""

    reference: LogRecord | None = None
    zero_wxyz: tuple[Number, Number, Number, Number] | None = None
    correction: CorrectionRecord | None = None
    mount: str | None = None  # a rotation as text, on the log's own axes
    frame: str | None = None  # as `--frame` takes it
    time_s: Annotated[float, Meta(ge=0, le=1e302)] = 0.0  # the moment on show, from the first sample


class ModelAxesRecord(Record, frozen=True):
    up: Direction
    forward: Direction


class DocumentRecord(Record, frozen=True):
    """Names other files as `links.py` describes."""

    format: Literal["rotviz"]
    version: Literal[1, 2]
    scene: SceneRecord = field(default=SceneRecord())
    model_file: str | None = None
    model_axes: ModelAxesRecord | UnsetType = UNSET
    lesson: LessonMark | None = None
    log: LogRecord | None = None
    investigation: InvestigationRecord | None = None


def word_from_member(member: Enum) -> Any:
    """Spell an enum's member as files do. The records' own types list the words."""
    return member.name.lower().replace("_", "-")


def member_from_word(kind: type[_Member], word: str) -> _Member:
    return kind[word.upper().replace("-", "_")]


def migrate(record: DocumentRecord) -> DocumentRecord:
    """Bring a record up to date.

    In version 1, naming a log meant showing it, and a model stood the same way up in every world.
    """
    if record.version == 1 and (model := record.model_file):
        is_glb = model.lower().endswith(".glb")
        axes = ModelAxesRecord(up="+y", forward="+z") if is_glb else ModelAxesRecord(up="+z", forward="+x")
        record = structs.replace(record, model_axes=axes)
    if record.version == 1 and record.log:
        return structs.replace(record, scene=structs.replace(record.scene, workspace="sensor"))
    return record

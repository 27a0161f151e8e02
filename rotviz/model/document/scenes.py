"""Between the window's state and a scene record."""

import re
from dataclasses import replace
from enum import Enum
from typing import Any, TypeVar

import msgspec
import numpy as np

from rotviz.core.euler import Convention
from rotviz.core.gimbal import Gimbal
from rotviz.formats.forms import Kind, euler_form, form_named
from rotviz.formats.paste import read
from rotviz.formats.reading import Reading
from rotviz.formats.systems import systems
from rotviz.formats.worlds import WORLDS
from rotviz.formats.writing import with_form_stated
from rotviz.model.camera import Camera
from rotviz.model.chain import AXES, FIRST_CHAIN, Link, waypoints
from rotviz.model.document.schema import NotationRecord, PoseRecord, SceneRecord, TurnRecord
from rotviz.model.entry import entered, pose_from
from rotviz.model.explain.view import ExplainView
from rotviz.model.flyby import FlybyPlan
from rotviz.model.interpolation import FIRST_ENDS, Ends, Method
from rotviz.model.notation import Notation
from rotviz.model.pose import Pose
from rotviz.model.state import Experiment, JourneyTopic, Layer, State, View, Workspace
from rotviz.model.turn_request import TurnRequest

_Member = TypeVar("_Member", bound=Enum)
_REQUESTS = {"weak": TurnRequest()} | {
    f"{frame}-{letter}": TurnRequest(axis, frame == "body")
    for frame in ("world", "body")
    for axis, letter in enumerate("xyz")
}


def record_of(state: State) -> SceneRecord:
    notation, pose, view = state.notation, state.pose, state.view
    scene = {
        "notation": {
            "convention": notation.convention.name,
            "unit": notation.unit,
            "quaternion": notation.quat_order,
            "world": notation.world,
            "preset": notation.system,
        },
        "pose": {
            "given": pose.source.value,
            "euler_deg": pose.gimbal.angles,
            "quat_wxyz": pose.quat,
            "axis": pose.axis,
            "angle_deg": pose.angle,
            "matrix": np.reshape(pose.matrix, (3, 3)).tolist(),
        },
        "ghost": state.pinned and with_form_stated(state.pinned.form, state.pinned.values),
        "workspace": _key(view.subject),
        "camera": vars(view.camera),
        "body": view.body if isinstance(view.body, str) else "aircraft",
        "hide": sorted(map(_key, view.hidden)),
        "gimbal": {
            "section": _key(view.experiment),
            "turn_about": next(key for key, request in _REQUESTS.items() if request == view.request),
            "miss_deg": view.flyby.miss,
            "ring_limit_deg_per_s": view.flyby.ring_limit,
            "limited": view.flyby.limited,
        },
        "explain": {
            "source": view.explain.source.value,
            "target": view.explain.target.value,
            "probe": view.explain.probe,
            "show_probe": view.explain.shows_probe,
        },
        "compose": [
            {
                "axis": link.axis_letter or link.axis,
                "angle_deg": link.degrees,
                "about": "body" if link.about_body else "world",
            }
            for link in state.chain
        ],
        "interpolate": {
            "section": _key(view.journey_topic),
            "method": _key(view.method),
            "start": _angles_text(state.ends.start),
            "end": _angles_text(state.ends.end),
        },
    }
    return msgspec.convert(msgspec.to_builtins(scene, enc_hook=float), SceneRecord)


def state_of(scene: SceneRecord) -> State:
    """Raises `ValueError` naming what in the record cannot be."""
    notation = _notation(scene.notation or NotationRecord())
    chain = FIRST_CHAIN if scene.compose is None else tuple(map(_link, scene.compose))
    start, end = scene.interpolate.start, scene.interpolate.end
    state = State(
        notation,
        Pose.identity(notation.convention),
        _view(scene),
        pinned=read_stated(scene.ghost) if scene.ghost else None,
        chain=chain,
        ends=Ends(_gimbal(start) if start else FIRST_ENDS.start, _gimbal(end) if end else FIRST_ENDS.end),
    )
    if isinstance(scene.pose, PoseRecord):
        return replace(state, pose=_pose(scene.pose, notation.convention))
    if scene.pose is None:
        return replace(state, pose=state.pose.with_turn(waypoints(chain)[-1])) if scene.compose else state
    # Like a paste, text brings its own notation, unless the scene states one.
    state = entered(state, read_stated(scene.pose))
    return (
        replace(state, notation=notation, pose=state.pose.in_convention(notation.convention))
        if scene.notation
        else state
    )


def read_stated(text: str) -> Reading:
    """Like a paste; but nobody sees the notes, so what looks like a form's name must be one."""
    if named := re.match(r"\s*([a-z-]+(:[a-z-]+)+)\s", text.lower()):
        form_named(named[1])
    return read(text)


def _notation(record: NotationRecord) -> Notation:
    if record.world not in WORLDS:
        raise ValueError(f"The world {record.world!r} is not one of {', '.join(WORLDS)}.")
    if record.preset is not None and record.preset not in systems():
        raise ValueError(f"The preset {record.preset!r} is not one of {', '.join(systems())}.")
    return Notation(
        Convention.named(record.convention),
        record.unit == "deg",
        record.quaternion,
        record.world,
        record.preset,
    )


def _view(scene: SceneRecord) -> View:
    gimbal, explain, workspace = scene.gimbal, scene.explain, _member(Workspace, scene.workspace)
    if explain.source == explain.target:
        raise ValueError("explain needs a target that differs from its source.")
    return View(
        body=scene.body,
        camera=Camera(scene.camera.azimuth, scene.camera.elevation, scene.camera.zoom),
        workspace=workspace,
        subject=workspace,
        explain=ExplainView(Kind(explain.source), Kind(explain.target), explain.probe, explain.show_probe),
        journey_topic=_member(JourneyTopic, scene.interpolate.section),
        method=_member(Method, scene.interpolate.method),
        hidden=frozenset(_member(Layer, key) for key in scene.hide),
        experiment=_member(Experiment, gimbal.section),
        request=_REQUESTS[gimbal.turn_about],
        flyby=FlybyPlan(gimbal.miss_deg, gimbal.ring_limit_deg_per_s, gimbal.limited),
    )


def _pose(record: PoseRecord, convention: Convention) -> Pose:
    """Each stored set is kept if it agrees with the given one, or denotes no rotation at all."""
    sets: dict[str, dict[str, Any]] = {}
    if record.matrix:
        sets["matrix"] = {"matrix": sum(record.matrix, ())}
    if record.axis:
        sets["axis-angle"] = {"axis": record.axis, "angle": record.angle_deg}
    if record.euler_deg:
        sets["euler"] = {"gimbal": Gimbal(convention, record.euler_deg)}
    if record.quat_wxyz:
        sets["quat"] = {"quat": record.quat_wxyz}

    def applied(pose: Pose, name: str) -> Pose:
        setters: dict[str, Any] = {
            "matrix": pose.with_matrix,
            "axis-angle": pose.with_axis_angle,
            "euler": pose.with_gimbal,
            "quat": pose.with_quat,
        }
        result: Pose = setters[name](**sets[name])
        return result

    pose, given = Pose.identity(convention), record.given.replace("rotvec", "axis-angle")
    for name in sorted(sets, key=lambda name: name == given):
        pose = applied(pose, name)
    for name, fields in sets.items():
        if applied(pose, name).rotation.angle_to(pose.rotation) < 1e-9:
            pose = replace(pose, **fields)
    return replace(pose, source=Kind(record.given))


def _link(record: TurnRecord) -> Link:
    axis = AXES[record.axis] if isinstance(record.axis, str) else record.axis
    if not any(axis):
        raise ValueError("A turn in compose has a zero axis.")
    return Link(axis, record.angle_deg, record.about == "body")


def _gimbal(text: str) -> Gimbal:
    return pose_from(read_stated(text), Pose.identity(Notation().convention)).gimbal


def _angles_text(gimbal: Gimbal) -> str:
    return with_form_stated(euler_form(gimbal.convention, degrees=True), gimbal.angles)


def _key(member: Enum) -> str:
    return member.name.lower().replace("_", "-")


def _member(kind: type[_Member], key: str) -> _Member:
    return kind[key.upper().replace("-", "_")]

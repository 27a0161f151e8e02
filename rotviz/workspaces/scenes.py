"""Between the window's state and a scene record."""

from dataclasses import replace
from typing import Any

import msgspec
import numpy as np

from rotviz.core.euler import Convention
from rotviz.core.gimbal import Gimbal
from rotviz.formats.forms import Kind
from rotviz.formats.systems import systems
from rotviz.formats.worlds import WORLDS
from rotviz.formats.writing import with_form_stated
from rotviz.model.camera import Camera
from rotviz.model.document.schema import (
    DocumentRecord,
    NotationRecord,
    PoseRecord,
    SceneRecord,
    SecondViewRecord,
    member_from_word,
    word_from_member,
)
from rotviz.model.entry import apply_reading, read_stated
from rotviz.model.notation import Notation, Notations
from rotviz.model.panels import Fold, Folds, PanelName, numbers_from_words, targets_from_words
from rotviz.model.pose import Pose
from rotviz.model.second_views import SECOND_VIEWS
from rotviz.model.state import Layer, State, View
from rotviz.workspaces.table import WORKSPACES, find_overlay, load


class Saving:
    """Carries one workspace's state to and from a file. By default nothing is saved."""

    def read_scene(self, scene: SceneRecord, state: State) -> State:
        """Add this workspace's share of `scene` to `state`. Raises `ValueError` for what cannot be."""
        return state

    def write_scene(self, state: State, scene: SceneRecord) -> SceneRecord:
        return scene

    def check_links(self, document: DocumentRecord) -> None:
        """Raise `ValueError` for a link to another file that cannot be."""

    def read_links(self, document: DocumentRecord, state: State) -> State:
        """Follow the document's links to other files."""
        return state

    def show_links(self, state: State, time: float | None) -> State:
        """Read the linked file, as the window does in the background. Show it at `time`, or as saved."""
        return state

    def write_links(self, state: State, document: DocumentRecord) -> DocumentRecord:
        return document


def load_savings() -> list[Saving]:
    return [load(row.saving)() for row in WORKSPACES.values()]


def record_from_state(state: State) -> SceneRecord:
    pose, view = state.pose, state.view
    scene = {
        "notation": record_from_notation(state.notation),
        "pose": {
            "given": pose.source.value,
            "euler_deg": pose.gimbal.angles,
            "quat_wxyz": pose.quat,
            "axis": pose.axis,
            "angle_deg": pose.angle,
            "matrix": np.reshape(pose.matrix, (3, 3)).tolist(),
        },
        "ghost": state.pinned and with_form_stated(state.pinned.form, state.pinned.values),
        "workspace": find_overlay(view).key,
        "camera": vars(view.camera),
        "body": view.body if isinstance(view.body, str) else "aircraft",
        "hide": sorted(map(word_from_member, view.hidden)),
    }
    folds = {name: fold for name, fold in view.asked_folds.items() if name is not PanelName.COLUMN}
    if folds:
        scene["panels"] = {word_from_member(name): word_from_member(fold) for name, fold in folds.items()}
    if view.covered:
        scene["cover"] = sorted(view.covered)
    if view.pointed:
        scene["point"] = sorted(view.pointed)
    if view.second_view:
        scene["second_view"] = {
            "name": view.second_view,
            "place": "corner" if view.second_in_corner else "half",
        }
    record = msgspec.convert(msgspec.to_builtins(scene, enc_hook=float), SceneRecord)
    for saving in load_savings():
        record = saving.write_scene(state, record)
    return record


def record_from_notation(notation: Notation) -> NotationRecord:
    order: Any = notation.quat_order
    return NotationRecord(notation.convention.name, notation.unit, order, notation.world, notation.system)


def state_from_record(scene: SceneRecord) -> State:
    """Build the state that a scene describes. Raises `ValueError` naming what in it cannot be."""
    state = _shared_state(scene)
    for saving in load_savings():
        state = saving.read_scene(scene, state)
    return state


def folds_from_record(scene: SceneRecord) -> Folds:
    words: dict[str, str] = msgspec.to_builtins(scene.panels or {})
    return {member_from_word(PanelName, name): member_from_word(Fold, fold) for name, fold in words.items()}


def _shared_state(scene: SceneRecord) -> State:
    notation = _notation(scene.notation or NotationRecord())
    second = _second_view(scene)
    view = View(
        body=scene.body,
        camera=Camera(scene.camera.azimuth, scene.camera.elevation, scene.camera.zoom),
        workspace=scene.workspace,
        hidden=frozenset(member_from_word(Layer, word) for word in scene.hide),
        second_view=second.name,
        second_in_corner=second.place == "corner",
        folds=folds_from_record(scene),
        covered=numbers_from_words(scene.cover or ()),
        pointed=targets_from_words(scene.point or ()),
    )
    pinned = read_stated(scene.ghost) if scene.ghost else None
    state = State(Notations(notation), Pose.identity(notation.convention), view, pinned)
    if isinstance(scene.pose, PoseRecord):
        return replace(state, pose=_pose(scene.pose, notation.convention))
    if scene.pose is None:
        return state
    # Like a paste, text brings its own notation, unless the scene states one.
    state = apply_reading(state, read_stated(scene.pose))
    return state.with_notation(notation) if scene.notation else state


def _second_view(scene: SceneRecord) -> SecondViewRecord:
    given = scene.second_view
    record = given if isinstance(given, SecondViewRecord) else SecondViewRecord(name=given or "")
    if record.name and record.name not in SECOND_VIEWS:
        raise ValueError(f"The second view {record.name!r} is not one of {', '.join(SECOND_VIEWS)}.")
    return record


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


def _pose(record: PoseRecord, convention: Convention) -> Pose:
    """Build a pose, keeping each stored set that agrees with the given one or is no rotation."""
    sets: dict[str, dict[str, Any]] = {}
    if record.matrix:
        sets["matrix"] = {"matrix": sum(record.matrix, ())}
    if record.axis:
        sets["axis-angle"] = {"axis": record.axis, "angle": record.angle_deg}
    if record.euler_deg:
        sets["euler"] = {"gimbal": Gimbal(convention, record.euler_deg)}
    if record.quat_wxyz:
        sets["quat"] = {"quat": record.quat_wxyz}

    def apply_set(pose: Pose, name: str) -> Pose:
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
        pose = apply_set(pose, name)
    for name, fields in sets.items():
        if apply_set(pose, name).rotation.angle_to(pose.rotation) < 1e-9:
            pose = replace(pose, **fields)
    return replace(pose, source=Kind(record.given))

"""The Gimbal workspace's picture: the rings, and what explains their lock."""

import math
from functools import cache

import numpy as np

from rotviz.core.arrays import Floats
from rotviz.core.gimbal import NEAR_LOCK, Gimbal
from rotviz.formats.worlds import World
from rotviz.model.animation import Caption
from rotviz.model.covers import cover_text, find_covers
from rotviz.model.named_poses import lock_angles
from rotviz.model.notation import Notation
from rotviz.model.state import Layer, State
from rotviz.scene import shapes
from rotviz.scene.data import LabelStyle, Mesh, mix
from rotviz.scene.drawing.body import TURN_ARROW, draw_rotation_axis, draw_turn_arrow
from rotviz.scene.drawing.picture import Drawing, Hover
from rotviz.scene.drawing.rings import Ring, draw_gimbal, rings_of
from rotviz.scene.projection import Framing
from rotviz.scene.sketch import ORIGIN, Sketch, cross, frame_about, normalise
from rotviz.workspaces.gimbal.model.lock_text import direction_name, lock_caption, platform_caption
from rotviz.workspaces.gimbal.model.platform import Platform
from rotviz.workspaces.gimbal.model.state import GimbalSection, GimbalView, find_platforms
from rotviz.workspaces.gimbal.model.turn_request import TurnAttempt
from rotviz.workspaces.gimbal.vehicle_drawing import (
    FRAMINGS,
    draw_vehicles,
    find_vehicle_origins,
    find_vehicle_size,
)

# Degrees from the lock at which the two axes are drawn out.
_CONVERGING = 45.0
_REACH = 1.19
_BOX_EDGE = 0.68
_GLOBE = 1.07
_CAPTION_SHARE = 0.16


class GimbalDrawing(Drawing):
    own_layers = frozenset({Layer.RINGS, Layer.ROTATION_AXIS})

    def draw_overlay(self, sketch: Sketch, state: State, world: World, hover: Hover, coarse: bool) -> None:
        view, pose = state.view, state.pose
        if platforms := self._platforms(state):
            draw_vehicles(sketch, state, platforms, lit_up=hover.body, coarse=coarse)
            return
        if self.shows_rings(state):
            labelled = view[GimbalView].section is not GimbalSection.RATES
            draw_gimbal(sketch, state, world, hover.ring, hover.dragged, coarse=coarse, labelled=labelled)
            _draw_section(sketch, state, rings_of(pose.gimbal, state.notation), world)
        # The rotation axis gives way wherever a point about the gimbal is being made.
        busy = not self.is_plain(state) or (self.shows_rings(state) and pose.gimbal.is_locked)
        if not (busy or state.pinned or Layer.ROTATION_AXIS in view.hidden):
            draw_rotation_axis(sketch, state, world)

    def draw_body(self, sketch: Sketch, state: State, world: World, hover: Hover) -> None:
        if not self._platforms(state):
            super().draw_body(sketch, state, world, hover)

    def caption(self, state: State) -> Caption | None:
        if state.playback or not self.shows_rings(state):
            return super().caption(state)
        if platforms := self._platforms(state):
            return platform_caption(platforms[-1].rings)
        return lock_caption(state.pose.gimbal, state.notation)

    def framing(self, state: State) -> Framing:
        if count := len(self._platforms(state)):
            return FRAMINGS[count]._replace(
                footer=0 if Layer.CAPTION in state.view.hidden else _CAPTION_SHARE
            )
        return super().framing(state)

    def body_origins(self, state: State) -> list[Floats]:
        count = len(self._platforms(state))
        return find_vehicle_origins(state, count) if count else super().body_origins(state)

    def draggable_rings(self, state: State) -> list[Ring]:
        return [] if self._platforms(state) else super().draggable_rings(state)

    def body_size(self, state: State) -> float:
        if count := len(self._platforms(state)):
            return find_vehicle_size(state, count)
        return 0.6 if self._section(state) is GimbalSection.RATES and not _has_ghost(state) else 1.0

    def is_plain(self, state: State) -> bool:
        return not state.playback and self._section(state) in (None, GimbalSection.LOCK)

    def _platforms(self, state: State) -> list[Platform]:
        return find_platforms(state) if self.shows_rings(state) else []

    def _section(self, state: State) -> GimbalSection | None:
        return state.view[GimbalView].section if self.shows_rings(state) else None


def _has_ghost(state: State) -> bool:
    """Tell whether a ghost makes the turn that the body cannot. The box would hide it, and so gives way."""
    return bool(state.playback and state.playback.moment.ghost)


def _draw_section(sketch: Sketch, state: State, nested: list[Ring], world: World) -> None:
    eye = state.view.camera.toward_eye @ world.basis
    gimbal, notation, view = state.pose.gimbal, state.notation, state.view[GimbalView]
    shows_lost = not find_covers(state, "lost-direction")
    if view.section is GimbalSection.POLES:
        _draw_poles(sketch, gimbal, nested, notation)
    elif view.section is not GimbalSection.RATES:
        _draw_converging_axes(sketch, state, nested, world.basis[2])
    else:
        attempt = state.playback.animation if state.playback else None
        if not _has_ghost(state):
            _draw_joint_volume(sketch, state, nested)
        asked = attempt.direction if isinstance(attempt, TurnAttempt) else view.request.direction(state.pose)
        colour, text = sketch.palette.turn, f"turn about {view.request.title}"
        if view.request.axis is None:
            colour, text = sketch.palette.lost, direction_name(gimbal)
            if abs(asked @ gimbal.lost_direction) < 1 - 1e-9:
                colour, text = sketch.palette.turn, "the turn"
        if shows_lost or view.request.axis is not None:
            draw_turn_arrow(sketch, asked, colour)
            sketch.label(text, asked * TURN_ARROW, colour, LabelStyle.FILLED)
        shows_lost &= view.request.axis is not None and abs(float(asked @ gimbal.lost_direction)) < 0.99
    # The caption speaks of it in every section, but not during a flight.
    if shows_lost and not (state.playback and view.section is GimbalSection.FLYBY):
        _draw_lost_direction(sketch, gimbal, eye)


def _draw_converging_axes(sketch: Sketch, state: State, rings: list[Ring], up: Floats) -> None:
    outer, _, inner = rings
    gimbal, palette = state.pose.gimbal, sketch.palette
    pole = outer.pivot if outer.pivot @ up > -0.5 else -outer.pivot
    if gimbal.is_locked:
        sketch.shape(
            shapes.cylinder(),
            frame_about(pole) * (0.017, 0.017, 2 * _REACH),
            -pole * _REACH,
            palette.glow,
            lit=False,
        )
        for radius, alpha in ((0.038, 0.3), (0.06, 0.16)):
            linear = frame_about(pole) * (radius, radius, 2 * _REACH)
            sketch.veil(shapes.cylinder(), linear, -pole * _REACH, palette.glow, alpha)
        text = f"{outer.dial.name} axis = {inner.dial.name} axis"
        sketch.label(text, pole * 1.13, palette.glow, LabelStyle.FILLED)
    elif gimbal.lock_distance < _CONVERGING:
        near_end = inner.pivot if inner.pivot @ pole > 0 else -inner.pivot
        for ring, end in ((outer, pole), (inner, near_end)):
            sketch.rod(-end * _REACH, end * _REACH, 0.007, palette.axes[ring.dial.axis])
        spanned = np.array([pole, near_end, normalise(cross(pole, near_end))]).T * _REACH
        # One thin triangle, sheared onto the two axes: exact at any gap.
        sketch.veil(_wedge(), spanned, ORIGIN, palette.glow, 0.33)
        between = normalise(pole + near_end) * _REACH
        text = f"{state.notation.angle_text(gimbal.lock_distance)} apart"
        _label_readout(sketch, state, "lock-distance", text, between)


def _draw_lost_direction(sketch: Sketch, gimbal: Gimbal, toward: Floats) -> None:
    """Draw a turn arrow on the side that faces `toward`, crossed out at the lock."""
    if gimbal.lock_distance >= NEAR_LOCK:
        return
    direction = gimbal.lost_direction * (1 if gimbal.lost_direction @ toward >= 0 else -1)
    strength = round(1 - gimbal.lock_distance / NEAR_LOCK, 1)
    colour = mix(sketch.palette.stage, sketch.palette.lost, 0.45 + 0.55 * strength)
    draw_turn_arrow(sketch, direction, colour, dashed=not gimbal.is_locked)
    style = LabelStyle.FILLED if gimbal.is_locked else LabelStyle.OUTLINED
    sketch.label(direction_name(gimbal), direction * TURN_ARROW, sketch.palette.lost, style)


def _draw_joint_volume(sketch: Sketch, state: State, rings: list[Ring]) -> None:
    """Draw the box whose edges are the three joint axes. Its volume is the Jacobian's determinant."""
    gimbal, palette = state.pose.gimbal, sketch.palette
    edges = np.array([ring.pivot * ring.dial.sign for ring in rings]) * _BOX_EDGE
    for index, ring in enumerate(rings):
        colour, (one, other) = palette.axes[ring.dial.axis], np.delete(edges, index, axis=0)
        sketch.arrow(ORIGIN, edges[index], 0.015 + 0.001 * index, colour)
        sketch.label(f"{ring.dial.name} axis", edges[index], colour, LabelStyle.FILLED)
        for start in (one, other, one + other):
            sketch.rod(start, start + edges[index], 0.004 + 0.0003 * index, mix(colour, palette.stage, 0.25))
    sketch.veil(shapes.cube(), edges.T, ORIGIN, palette.glow, 0.3)
    volume = "flat: volume 0" if gimbal.is_locked else f"volume {gimbal.volume:.3g}"
    _label_readout(sketch, state, "ring-rates", volume, edges.sum(axis=0) + edges[0] * 0.3)


def _label_readout(sketch: Sketch, state: State, name: str, text: str, at: Floats) -> None:
    text = cover_text(text, find_covers(state, name))
    if name in state.view.pointed:
        sketch.label(text, at, sketch.palette.accent, LabelStyle.FILLED)
    else:
        sketch.label(text, at, sketch.palette.lock)


def _draw_poles(sketch: Sketch, gimbal: Gimbal, rings: list[Ring], notation: Notation) -> None:
    """Draw a globe whose poles are where the inner axis must not point, and a dot where it points now."""
    outer, middle, inner = rings
    palette = sketch.palette
    frame = frame_about(outer.pivot) * _GLOBE
    sketch.veil(_graticule(), frame, ORIGIN, palette.muted, 0.35)
    for angle in lock_angles(gimbal.convention):
        pole = outer.pivot * gimbal.with_angle(1, angle).coupling
        linear = frame_about(pole) * _GLOBE
        sketch.veil(_cap(NEAR_LOCK), linear, ORIGIN, palette.glow, 0.35)
        sketch.veil(_cap(NEAR_LOCK / 3), linear * 1.004, ORIGIN, palette.glow, 0.8)
        text = f"lock at {middle.dial.name} {notation.angle_text(middle.dial.sign * angle)}"
        sketch.label(text, pole * (_GLOBE + 0.04), palette.glow, LabelStyle.FILLED)
    colour = palette.axes[inner.dial.axis]
    sketch.rod(ORIGIN, inner.pivot * _GLOBE, 0.006, colour)
    sketch.shape(shapes.ball(), np.eye(3) * 0.045, inner.pivot * _GLOBE, colour)
    sketch.label(f"body {'xyz'[inner.dial.axis]} points here", inner.pivot * _GLOBE, colour)


@cache
def _wedge() -> Mesh:
    corners = np.array([[0.0, 0, 0], [1, 0, 0], [0, 1, 0]])
    return shapes.smooth_mesh(corners, np.array([[0, 1, 2, 2]]), solid=False)


@cache
def _cap(degrees: float) -> Mesh:
    angles = np.linspace(0, math.radians(degrees), 4)
    dome = shapes.lathe(list(zip(np.cos(angles), np.sin(angles), strict=True)), 32)
    return Mesh(dome.vertices, dome.normals, dome.faces, solid=False)


@cache
def _graticule() -> Mesh:
    loops = shapes.graticule([-60, -30, 0, 30, 60])
    return shapes.hairlines(np.stack([loops[:, :-1], loops[:, 1:]], axis=2))

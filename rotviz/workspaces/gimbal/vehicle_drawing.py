"""A vehicle that carries a stable platform on three rings, or two of them, on three and on four."""

import math
from functools import cache, lru_cache

import numpy as np

from rotviz.core.angles import wrap_degrees
from rotviz.core.arrays import Floats
from rotviz.core.gimbal import NEAR_LOCK
from rotviz.formats.worlds import WORLDS, World
from rotviz.model.covers import cover_text, find_covers, number_from_dial
from rotviz.model.panels import FOURTH_RING, NUMBERS, PanelName
from rotviz.model.pointing import find_lit_axes, find_lit_numbers
from rotviz.model.state import Layer, State
from rotviz.scene import shapes
from rotviz.scene.bodies.body import Body
from rotviz.scene.bodies.catalogue import find_body
from rotviz.scene.data import LabelStyle, Mesh, mix
from rotviz.scene.drawing.body import draw_body, draw_body_frame
from rotviz.scene.drawing.rings import BEARING, Ring, draw_halo, draw_ring
from rotviz.scene.drawing.world import draw_world_frame
from rotviz.scene.projection import Framing, Projection
from rotviz.scene.sketch import ORIGIN, PALE, Sketch, cross, frame_about
from rotviz.workspaces.gimbal.model.platform import NAMES, Platform, find_tone, list_dials

# By the number of vehicles: their scale, and what just fits the picture.
_SCALES = {1: 0.74, 2: 0.5}
FRAMINGS = {1: Framing(1.42, 1.36), 2: Framing(1.76, 1.06)}
_APART = 0.84
# In radii of the outer ring.
_VEHICLE_SIZE, _VEHICLE_DEPTH = 1.5, 1.36
_PLATE, _POINTER, _HEADING = 0.46, 1.42, -2.0
# How far across and up the middle of a ring's label must be, to leave the plate in sight.
_LABEL_CLEARANCE = (1.1, 0.55)


def find_vehicle_size(state: State, count: int) -> float:
    return _fit_under_rings(find_body(state)) * _SCALES[count]


def find_vehicle_origins(state: State, count: int) -> list[Floats]:
    """Return the middle of each vehicle, which hangs under its rings."""
    up = state.pose.rotation.apply(WORLDS[state.notation.world].basis[2])
    return [hub - up * _VEHICLE_DEPTH * _SCALES[count] for hub in _find_hubs(state, count)]


def draw_vehicles(
    sketch: Sketch, state: State, platforms: list[Platform], *, lit_up: bool, coarse: bool
) -> None:
    world, count = WORLDS[state.notation.world], len(platforms)
    _, up, _ = Projection(state.view.camera, world.basis, 1, 1).axes
    for platform, hub in zip(platforms, _find_hubs(state, count), strict=True):
        own = Sketch(sketch.palette, (sketch.eye - hub) / _SCALES[count])
        if count > 1:
            own.label(NAMES[len(platform.rings.axes)], up * _HEADING, own.palette.accent, LabelStyle.HEADING)
        rings = _list_rings(state, platform)
        _draw_platform(own, state, platform, world)
        _draw_rings(own, state, platform, rings, coarse)
        _draw_plane_of_axes(own, platform)
        _draw_vehicle(own, state, rings[-1], world, lit_up)
        if Layer.WORLD_FRAME not in state.view.hidden and count == 1:
            draw_world_frame(own, world, worded=False)
        sketch.include(own, _SCALES[count], hub)


def _find_hubs(state: State, count: int) -> list[Floats]:
    right, _, _ = Projection(state.view.camera, WORLDS[state.notation.world].basis, 1, 1).axes
    return [ORIGIN] if count == 1 else [-right * _APART, right * _APART]


def _list_rings(state: State, platform: Platform) -> list[Ring]:
    """Return the rings from the platform outward. Each one's plane holds its pivot and the one before."""
    chain, rings = platform.rings, []
    carried_axes = (3 - chain.axes[0] - chain.axes[1], *chain.axes)
    frames = platform.orientation.as_matrix() @ chain.frames
    for place, dial in enumerate(list_dials(state.notation, chain)):
        pivot, carried = frames[place].T[[dial.axis, carried_axes[place]]]
        frame = np.array([pivot, carried, cross(pivot, carried)]).T
        rings.append(Ring(dial, len(chain.axes) - 1 - place, frame, is_innermost=place == 0))
    return rings


def _draw_rings(sketch: Sketch, state: State, platform: Platform, rings: list[Ring], coarse: bool) -> None:
    palette, pointed = sketch.palette, find_lit_numbers(state)
    names = [FOURTH_RING if ring.dial.index == 3 else number_from_dial(state, ring.dial) for ring in rings]
    # Any of four rings' angles may give away any Euler angle.
    covers = find_covers(state, *NUMBERS[PanelName.EULER])
    for ring, name, angle in zip(rings, names, platform.rings.angles.tolist(), strict=True):
        colour = paint = getattr(palette, find_tone(ring.dial))
        if ring.is_innermost and ring.dial.axis == rings[-1].dial.axis:
            paint = mix(paint, "#ffffff", 0.42)
        if is_lit := name in pointed:
            draw_halo(sketch, ring, paint)
        elif pointed.intersection(names):
            paint = mix(paint, palette.stage, PALE)
        draw_ring(sketch, ring, paint, bold=True, coarse=coarse)
        degrees = wrap_degrees(ring.dial.sign * angle)
        # A flight leaves traces that would be written out in full beside a quarter turn.
        is_square = abs(math.remainder(degrees, 90)) < 0.05
        reading = state.notation.angle_text(round(degrees) if is_square else degrees)
        text = f"{ring.dial.name} {cover_text(reading, covers)}"
        style = LabelStyle.FILLED if is_lit else LabelStyle.OUTLINED
        sketch.label(text, _list_label_spots(state, ring), colour, style)


def _list_label_spots(state: State, ring: Ring) -> Floats:
    """Return places round a ring. Those that would hide the plate are moved out from it."""
    screen = Projection(state.view.camera, WORLDS[state.notation.world].basis, 1, 1).axes[:2]
    spots = shapes.circle(16)[1::2] @ ring.frame.T * ring.radius
    seen = spots @ screen.T
    clear = np.abs(seen / _LABEL_CLEARANCE).max(axis=1, keepdims=True).clip(1e-9, 1)
    return np.asarray(spots + (seen / clear - seen) @ screen)


def _draw_platform(sketch: Sketch, state: State, platform: Platform, world: World) -> None:
    """Draw a level plate with its axes, and the turn that has taken it off its reference."""
    palette, matrix, level = sketch.palette, platform.orientation.as_matrix(), frame_about(world.basis[2])
    sketch.shape(_plate(), matrix @ level, ORIGIN, mix(palette.hull, palette.belly, 0.3))
    for direction, colour in zip(matrix.T, palette.axes, strict=True):
        sketch.arrow(ORIGIN, direction * (_PLATE + 0.14), 0.022, colour)
    if not platform.error:
        return
    axis, angle = platform.orientation.as_axis_angle(degrees=True)
    # Square to the axis, so that the wedge opens by the whole error, and down, since the vehicle ends on top.
    start = frame_about(axis, 1e-3 * world.basis[0] - world.basis[2])[:, 0] * _POINTER
    sketch.shape(shapes.torus(0.025, 40, 6), level * (_PLATE + 0.03), ORIGIN, palette.lost, lit=False)
    sketch.rod(ORIGIN, start, 0.01, palette.lost, dashed=True)
    sketch.rod(ORIGIN, matrix @ start, 0.014, palette.lost)
    middle = sketch.arc(axis, start, float(angle), palette.lost, tube=0.012, fill=0.3)
    text = f"platform {state.notation.angle_text(platform.error)} off"
    style = LabelStyle.FILLED if "platform-error" in state.view.pointed else LabelStyle.OUTLINED
    sketch.label(cover_text(text, find_covers(state, "platform-error")), middle, palette.lost, style)


def _draw_plane_of_axes(sketch: Sketch, platform: Platform) -> None:
    """Near a lock, light the plane that all the pivots are falling into."""
    chain, palette = platform.rings, sketch.palette
    nearness = 1 - chain.volume / math.sin(math.radians(NEAR_LOCK))
    if nearness > 0:
        normal = platform.orientation.apply(np.linalg.svd(chain.joint_axes)[0][:, 2])
        frame = frame_about(normal) * BEARING
        sketch.veil(shapes.disc(60), frame, ORIGIN, palette.glow, 0.08 + 0.3 * nearness)
        if chain.is_locked:
            sketch.label("locked", shapes.circle(8) @ frame.T, palette.glow, LabelStyle.FILLED)


def _draw_vehicle(sketch: Sketch, state: State, outer: Ring, world: World, lit_up: bool) -> None:
    """Draw the body, and the cradle on its back that holds the outer ring's bearings."""
    matrix, body, metal = state.pose.rotation.as_matrix(), find_body(state), sketch.palette.metal
    up, vehicle = matrix @ world.basis[2], Sketch(sketch.palette)
    draw_body(vehicle, body, matrix, world, lit_up=lit_up)
    if Layer.BODY_FRAME not in state.view.hidden and (lit := find_lit_axes(state.view)):
        draw_body_frame(vehicle, body, matrix, world, labelled=False, lit=lit)
    sketch.include(vehicle, _fit_under_rings(body), -up * _VEHICLE_DEPTH)
    if abs(outer.pivot @ up) < 0.5:
        sketch.shape(_cradle(), np.array([outer.pivot, -up, cross(up, outer.pivot)]).T, ORIGIN, metal)
    sketch.rod(-up * BEARING, -up * _VEHICLE_DEPTH, 0.045, metal)


@lru_cache(maxsize=4)
def _fit_under_rings(body: Body) -> float:
    """Return the size at which the body stays clear of the outer ring."""
    for size in np.linspace(_VEHICLE_SIZE, 0.5, 11):
        if np.linalg.norm(body.outline.vertices * size - (0, 0, _VEHICLE_DEPTH), axis=1).min() > 1.04:
            break
    return float(size)


@cache
def _plate() -> Mesh:
    return shapes.lathe([(-0.025, 0), *[(-0.025, _PLATE)] * 2, *[(0.025, _PLATE)] * 2, (0.025, 0)], 28)


@cache
def _cradle() -> Mesh:
    """Return a half hoop from x through y to −x."""
    hoop = shapes.torus(0.024, 48, 8)
    return shapes.move(
        Mesh(hoop.vertices, hoop.normals, hoop.faces[: len(hoop.faces) // 2]), np.eye(3) * BEARING
    )

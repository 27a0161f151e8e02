"""The Gimbal workspace's picture."""

from rotviz.formats.worlds import World
from rotviz.model.animation import Caption
from rotviz.model.state import Layer, State
from rotviz.scene.data import LabelStyle
from rotviz.scene.drawing import body as bodies
from rotviz.scene.drawing import rings
from rotviz.scene.drawing.picture import Drawing, Hover
from rotviz.scene.sketch import Sketch
from rotviz.workspaces.gimbal import lock_drawing as lock
from rotviz.workspaces.gimbal.model.lock_text import direction_name, lock_caption
from rotviz.workspaces.gimbal.model.state import GimbalSection, GimbalView
from rotviz.workspaces.gimbal.model.turn_request import TurnAttempt


class GimbalDrawing(Drawing):
    own_layers = frozenset({Layer.RINGS, Layer.ROTATION_AXIS})

    def draw_overlay(self, sketch: Sketch, state: State, world: World, hover: Hover, coarse: bool) -> None:
        view, pose = state.view, state.pose
        if self.shows_rings(state):
            nested = rings.rings_of(pose.gimbal, state.notation)
            _draw_rings(sketch, state, nested, world, hover, coarse)
            _draw_section(sketch, state, nested, world)
        # The rotation axis gives way wherever a point about the gimbal is being made.
        busy = not self.is_plain(state) or (self.shows_rings(state) and pose.gimbal.is_locked)
        if not (busy or state.pinned or Layer.ROTATION_AXIS in view.hidden):
            bodies.draw_rotation_axis(sketch, pose, state.notation, world)

    def caption(self, state: State) -> Caption | None:
        if state.playback or not self.shows_rings(state):
            return super().caption(state)
        return lock_caption(state.pose.gimbal, state.notation)

    def body_size(self, state: State) -> float:
        return 0.6 if self._section(state) is GimbalSection.RATES else 1.0

    def is_plain(self, state: State) -> bool:
        return not state.playback and self._section(state) in (None, GimbalSection.LOCK)

    def _section(self, state: State) -> GimbalSection | None:
        return state.view[GimbalView].section if self.shows_rings(state) else None


def _draw_rings(
    sketch: Sketch, state: State, nested: list[rings.Ring], world: World, hover: Hover, coarse: bool
) -> None:
    gimbal, notation = state.pose.gimbal, state.notation
    turning = state.playback.moment.turning if state.playback else ()
    for ring in nested:
        colour, held = rings.ring_colour(ring, gimbal, sketch.palette), ring.depth == hover.ring
        rings.draw_ring(sketch, ring, colour, bold=held or ring.dial.index in turning, coarse=coarse)
        text = f"{ring.dial.name} {notation.angle_text(ring.dial.read(gimbal))}"
        if held:
            swept = gimbal.angles[ring.dial.index] if hover.dragged is None else hover.dragged
            rings.draw_sweep(sketch, ring, swept, colour)
            if hover.dragged:
                turned = ring.dial.sign * hover.dragged
                text += f" ({'+' * (turned > 0)}{notation.angle_text(turned)})"
        if held or state.view[GimbalView].section is not GimbalSection.RATES:
            rings.label_ring(sketch, ring, text, held=held)
    if Layer.GROUND not in state.view.hidden:
        rings.draw_stand(sketch, nested[0], world)


def _draw_section(sketch: Sketch, state: State, nested: list[rings.Ring], world: World) -> None:
    eye = state.view.camera.toward_eye @ world.basis
    gimbal, notation, view = state.pose.gimbal, state.notation, state.view[GimbalView]
    if view.section is GimbalSection.POLES:
        lock.draw_poles(sketch, gimbal, nested, notation)
    elif view.section is GimbalSection.RATES:
        attempt = state.playback.animation if state.playback else None
        lock.draw_joint_volume(sketch, gimbal, nested)
        asked = attempt.direction if isinstance(attempt, TurnAttempt) else view.request.direction(state.pose)
        colour, text = sketch.palette.turn, f"turn about {view.request.title}"
        if view.request.axis is None:
            colour, text = sketch.palette.lost, direction_name(gimbal)
            if abs(asked @ gimbal.lost_direction) < 1 - 1e-9:
                colour, text = sketch.palette.turn, "the turn"
        bodies.draw_turn_arrow(sketch, asked, colour)
        sketch.label(text, asked * bodies.TURN_ARROW, colour, LabelStyle.FILLED)
        if view.request.axis is not None and abs(asked @ gimbal.lost_direction) < 0.99:
            lock.draw_lost_direction(sketch, gimbal, eye)
    else:
        lock.draw_converging_axes(sketch, gimbal, nested, notation, world.basis[2])
        if view.section is GimbalSection.LOCK:
            lock.draw_lost_direction(sketch, gimbal, eye)

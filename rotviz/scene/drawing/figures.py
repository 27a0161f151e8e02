"""One or two bodies of an animation, each with its ghosts, trail and turning axis."""

from rotviz.formats.worlds import World
from rotviz.model.animation import Figure
from rotviz.model.state import Layer, State
from rotviz.scene.bodies.catalogue import body_named
from rotviz.scene.data import LabelStyle
from rotviz.scene.drawing.body import (
    BODY_AXIS_LENGTH,
    FREE_SIZE,
    draw_body,
    draw_body_frame,
    draw_ghost,
    draw_turn_arrow,
)
from rotviz.scene.drawing.world import draw_world_frame
from rotviz.scene.projection import Projection
from rotviz.scene.sketch import ORIGIN, Sketch

_PAIR_SCALE, _PAIR_OFFSET = 0.58, 0.72


def draw_figures(sketch: Sketch, state: State, figures: tuple[Figure, ...], world: World) -> None:
    right, up, _ = Projection(state.view.camera, world.basis, 1, 1).axes
    paired = len(figures) > 1
    for place, figure in enumerate(figures):
        scale, offset = (_PAIR_SCALE, right * _PAIR_OFFSET * (2 * place - 1)) if paired else (1.0, ORIGIN)
        if figure.title:
            sketch.label(figure.title, offset + up * 1.05, sketch.palette.accent, LabelStyle.HEADING)
        sketch.include(_figure(sketch, state, figure, world, paired), scale, offset)


def _figure(parent: Sketch, state: State, figure: Figure, world: World, brief: bool) -> Sketch:
    body, hidden = body_named(state.view.body), state.view.hidden
    bodies, whole = Sketch(parent.palette), Sketch(parent.palette)
    if figure.matrix is not None:
        draw_body(bodies, body, figure.matrix, world)
        if Layer.BODY_FRAME not in hidden:
            draw_body_frame(bodies, body, figure.matrix, world, labelled=False)
    for name, matrix, tone in figure.ghosts:
        draw_ghost(bodies, body, matrix, world, name, tone=tone, with_axes=False)
    if figure.trail is not None:
        bodies.trail(figure.trail @ world.basis[0] * BODY_AXIS_LENGTH, 0.007, parent.palette.turn)
    whole.include(bodies, FREE_SIZE, ORIGIN)
    if Layer.WORLD_FRAME not in hidden:
        draw_world_frame(whole, world, figure.frame, worded=not brief)
    if figure.gravity is not None:
        whole.arrow(ORIGIN, figure.gravity * 1.12, 0.014, parent.palette.lost)
        whole.label("measured gravity", figure.gravity * 1.12, parent.palette.lost)
    if figure.axis is not None:
        draw_turn_arrow(whole, figure.axis, parent.palette.turn, dashed=True)
    return whole

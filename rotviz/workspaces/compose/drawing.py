"""The Compose workspace's picture."""

from functools import partial

from rotviz.formats.worlds import World
from rotviz.model.state import State
from rotviz.scene.bodies.catalogue import find_body
from rotviz.scene.drawing.body import FREE_SIZE, draw_ghost
from rotviz.scene.drawing.picture import Drawing, Hover, InsetPainter
from rotviz.scene.sketch import Sketch
from rotviz.workspaces.compose.model.chain import Turns, is_product, letter, list_waypoints, product_text


class ComposeDrawing(Drawing):
    def formula(self, state: State) -> InsetPainter | None:
        # The formulas are slow to load, and most pictures have none.
        from rotviz.widgets.step_writer import StepWriter
        from rotviz.workspaces.compose.model.product_sheet import find_written_turns, sheet_from_state

        return partial(StepWriter.paint_sheet, sheet_from_state(state)) if find_written_turns(state) else None

    def draw_overlay(self, sketch: Sketch, state: State, world: World, hover: Hover, coarse: bool) -> None:
        """Outline the body before each of the last two turns, or the product if the body is elsewhere."""
        if state.playback:
            return
        chain = state[Turns].chain
        waypoints = list_waypoints(chain)
        ghosts = [(f"after {letter(index)}", each) for index, each in enumerate(waypoints[1:-1])]
        if chain and not is_product(state.pose.rotation, chain):
            ghosts = [(product_text(chain), waypoints[-1])]
        for (name, rotation), tone in zip(reversed(ghosts), ("turn", "muted"), strict=False):
            matrix = rotation.as_matrix() * FREE_SIZE
            draw_ghost(sketch, find_body(state), matrix, world, name, tone=tone, with_axes=False)

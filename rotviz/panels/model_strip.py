"""Standing the user's own model upright, and the rotation that does so in their engine."""

from collections.abc import Callable
from functools import partial

from rotviz.core.gimbal import Gimbal
from rotviz.core.rotation import Rotation
from rotviz.formats.systems import systems
from rotviz.formats.worlds import WORLDS
from rotviz.model.covers import cover_text
from rotviz.model.mesh_file import MeshFile
from rotviz.model.model_axes import ModelAxes, axes_on_import
from rotviz.model.state import State
from rotviz.panels.direction_dropdown import make_direction_dropdown
from rotviz.panels.panel import Panel
from rotviz.store import Store
from rotviz.widgets.basics import button, column, label, row, set_name
from rotviz.widgets.readout import Readout


class ModelStrip(Panel):
    """Choosing an axis turns the body, so the editors and Copy as hold the rotation that fixes the model."""

    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._up = make_direction_dropdown("model.up", "The file's axis that should point up")
        self._forward = make_direction_dropdown("model.forward", "The file's axis that should point forward")
        self._up.picked.connect(partial(self._turn, ModelAxes.with_up))
        self._forward.picked.connect(partial(self._turn, ModelAxes.with_forward))
        self._fix = set_name(Readout(lines=2), "model.fix")
        self._keep = button("Keep", self._keep_upright, "Draw it so when it is not turned", name="model.keep")
        self._reset = button(
            "As imported", partial(self._rest, None), "Draw it as the engine does", name="model.reset"
        )
        close = button(
            "", lambda: store.set_view(shows_model_axes=False), "Close", name="model.close", glyph="close"
        )
        choices = label("Up", "small"), self._up, label("Forward", "small"), self._forward
        self.as_card(column(row(*choices, self._keep, self._reset, None, close), self._fix, spacing=2))

    def show_state(self, state: State) -> None:
        if not (isinstance(model := state.view.body, MeshFile) and (axes := _axes_on_show(state))):
            return
        notation, world = state.notation, WORLDS[state.notation.world]
        self._up.show_value(axes.up)
        self._forward.show_value(axes.forward)
        self._keep.setEnabled(axes != state.model_axes)
        self._reset.setEnabled(state.view.model_axes is not None)
        where = f"In {systems()[notation.system].title}" if notation.system else f"On “{world.title}” axes"
        imported = axes_on_import(model.path, world)
        gimbal = Gimbal.canonical(notation.convention, imported.turn_to(axes, world))
        text = f"{where}, {model.path.name} stands so once it is turned by {notation.gimbal_text(gimbal)}."
        if state.view.model_axes == axes:
            text = f"Kept. {where}, turn {model.path.name} by {notation.gimbal_text(gimbal)} to stand it so."
        if state.model_axes and not state.pose.rotation.approx_equal(state.model_axes.turn_to(axes, world)):
            text = f"The panels turn {model.path.name}. Reset shows it at rest; or choose which way is up."
        elif axes == imported:
            text = f"{where}, {model.path.name} arrives like this. If that is wrong, choose which way is up."
        self._fix.show_text(cover_text(text, bool(state.view.covered)), "text")

    def _turn(self, choose: Callable[[ModelAxes, str], ModelAxes], direction: str) -> None:
        state = self.store.state
        if state.model_axes and (axes := _axes_on_show(state)):
            turn = state.model_axes.turn_to(choose(axes, direction), WORLDS[state.notation.world])
            self.store.edit("Stand the model up", state.pose.with_rotation(turn))

    def _keep_upright(self) -> None:
        self._rest(_axes_on_show(self.store.state))

    def _rest(self, axes: ModelAxes | None) -> None:
        self.store.set_view(model_axes=axes)
        self.store.edit("Reset the rotation", self.store.state.pose.with_rotation(Rotation.identity()))


def _axes_on_show(state: State) -> ModelAxes | None:
    return state.model_axes and state.model_axes.after(state.pose.rotation, WORLDS[state.notation.world])

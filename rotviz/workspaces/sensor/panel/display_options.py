"""How a log or a stream is shown: plots, overlays, unwrapping and zeroing."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu

from rotviz.formats.worlds import WORLDS
from rotviz.widgets.basics import button, check_box, column, menu_button, row
from rotviz.workspaces.sensor.model.curves import choose_plots, list_plots
from rotviz.workspaces.sensor.model.replay import heading_of
from rotviz.workspaces.sensor.model.state import Investigation, Plot, SensorView
from rotviz.workspaces.sensor.panel.controller import SensorController
from rotviz.workspaces.sensor.panel.section import Section

_SWITCHES = {
    "shows_trail": ("Trail", "The nose's way over the last two seconds"),
    "shows_gravity": ("Gravity", "Opposite to what the accelerometer reads"),
    "unwrapped": ("Unwrap", "The Euler filter: plot and export angles with no wraps at ±180° and no flips"),
}


class DisplayOptions(Section):
    def __init__(self, controller: SensorController, name: str) -> None:
        super().__init__(controller)
        self._boxes = {
            field: check_box(text, partial(self._switch, field), tip, name=f"{name}.{text.lower()}")
            for field, (text, tip) in _SWITCHES.items()
        }
        heading = button(
            "Zero heading",
            partial(self._zero, False),
            "Turn the world about the vertical to face the body",
            name=f"{name}.zero-heading",
            kind="link",
        )
        here = button(
            "Zero here",
            partial(self._zero, True),
            "Count from the present pose",
            name=f"{name}.zero-here",
            kind="link",
        )
        self._clear = button(
            "Clear",
            lambda: controller.set_zero(None),
            "Show the sensor's own numbers",
            name=f"{name}.unzero",
            kind="link",
        )
        self.plots_button, menu = menu_button("Plots", "Choose what is plotted", name=f"{name}.plots")
        menu.aboutToShow.connect(partial(self._list_plots, menu))
        switches, zeroing = row(*self._boxes.values(), spacing=2), row(heading, here, self._clear, spacing=2)
        self.setLayout(column(switches, zeroing, spacing=4))

    def show_investigation(self, investigation: Investigation, view: SensorView) -> None:
        for field, box in self._boxes.items():
            box.setChecked(getattr(view, field))
        self._clear.setEnabled(investigation.zero is not None)

    def _list_plots(self, menu: QMenu) -> None:
        menu.clear()
        if not (replay := self.controller.replay):
            menu.addAction("Nothing is playing").setEnabled(False)
            return
        has_reference = replay.investigation.reference is not None
        shown = frozenset(choose_plots(replay.as_read, replay.investigation, self.controller.view.plots))
        for plot in list_plots(replay.as_read, has_reference):
            action = menu.addAction(plot.value, partial(self._show_plots, shown ^ {plot}))
            action.setCheckable(True)
            action.setChecked(plot in shown)

    def _show_plots(self, plots: frozenset[Plot]) -> None:
        self.store.set_view(replace(self.controller.view, plots=plots))

    def _switch(self, field: str, is_on: Any) -> None:
        self.store.set_view(replace(self.controller.view, **{field: is_on}))

    def _zero(self, wholly: bool) -> None:
        state, zero = self.store.state, self.controller.investigation.zero
        if self.controller.replay:
            rotation = zero.inv() @ state.pose.rotation if zero else state.pose.rotation
            offset = rotation if wholly else heading_of(rotation, WORLDS[state.notation.world].basis)
            self.controller.set_zero(offset.inv())

"""What stands under the view: a track's plots, and beside them the verdict or how the log was read."""

from PySide6.QtWidgets import QWidget

from rotviz.model.state import State
from rotviz.panels.plots import Plots
from rotviz.widgets.basics import row
from rotviz.workspaces.sensor.model.state import Investigation
from rotviz.workspaces.sensor.panel.controller import SensorController
from rotviz.workspaces.sensor.panel.import_preview import ImportPreview
from rotviz.workspaces.sensor.panel.verdict import VerdictPanel


class SensorFooter(QWidget):
    """Follows the store even while hidden: Qt lays out too late what is shown from within a show event."""

    def __init__(self, controller: SensorController) -> None:
        super().__init__()
        self._plots = Plots(controller.store, controller.player, "plots", stacked=True)
        self._preview, self._verdict = ImportPreview(controller), VerdictPanel(controller)
        layout = row(spacing=5)
        for panel, share in ((self._plots, 6), (self._preview, 5), (self._verdict, 3)):
            layout.addWidget(panel, share)
        self.setLayout(layout)
        self._follow(controller.store.state, controller.store.state)
        controller.store.changed.connect(self._follow)

    def wanted_panels(self, state: State) -> list[QWidget]:
        investigation = state[Investigation]
        wanted = {
            self._plots: state.playback and state.playback.animation.charts,
            self._preview: investigation.previewed,
            self._verdict: investigation.diagnosis and not investigation.previewed,
        }
        return [panel for panel, is_wanted in wanted.items() if is_wanted]

    def _follow(self, _old: State, new: State) -> None:
        wanted = self.wanted_panels(new)
        for panel in (self._plots, self._preview, self._verdict):
            panel.setVisible(panel in wanted)

"""The Sensor workspace's column."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from rotviz.formats.forms import Form
from rotviz.formats.logs import LogOptions
from rotviz.model.state import State
from rotviz.panels.job_card import JobCard
from rotviz.sources.player import Player
from rotviz.store import Store
from rotviz.widgets.accordion import Accordion
from rotviz.widgets.basics import column
from rotviz.workspaces.panel import WorkspacePanel
from rotviz.workspaces.sensor.model.state import LogLink, SensorSection, SensorView
from rotviz.workspaces.sensor.panel.controller import SensorController
from rotviz.workspaces.sensor.panel.diagnose_section import DiagnoseSection
from rotviz.workspaces.sensor.panel.footer import SensorFooter
from rotviz.workspaces.sensor.panel.health_section import HealthSection
from rotviz.workspaces.sensor.panel.live_section import LiveSection
from rotviz.workspaces.sensor.panel.log_section import LogSection
from rotviz.workspaces.sensor.panel.mount_section import MountSection


class SensorPanel(WorkspacePanel):
    def __init__(self, store: Store, player: Player) -> None:
        super().__init__(store, player)
        controller = SensorController(store, player)
        controller.feed.reported.connect(
            lambda now: self.activity_changed.emit("Recording" * bool(now.recording))
        )
        self._footer = SensorFooter(controller)
        self._footer.setParent(self)
        self._footer.hide()
        self._tried: LogLink | None = None
        self.controller, self.log, self.live = controller, LogSection(controller), LiveSection(controller)
        sections = {
            SensorSection.LOG: self.log,
            SensorSection.HEALTH: HealthSection(controller),
            SensorSection.LIVE: self.live,
            SensorSection.DIAGNOSE: DiagnoseSection(controller),
            SensorSection.MOUNT: MountSection(controller),
        }
        self._sections = Accordion("sensor", sections)
        self._sections.picked.connect(
            lambda topic: store.set_view(replace(controller.view, topic=topic, held=None))
        )
        jobs = (
            JobCard(self.store, controller.worker, "sensor"),
            JobCard(self.store, controller.writer, "sensor.export"),
        )
        layout = column(self._sections, *jobs, spacing=5)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def show_state(self, state: State) -> None:
        self._sections.show_value(state.view[SensorView].topic)
        # A scene's log waits for this workspace, since showing it takes over the pose.
        log = self.controller.investigation.linked
        if log and log is not self._tried and state.view.workspace == "sensor":
            self._tried = log
            if not self.controller.investigation.opening:
                self.controller.open(log.path, log.options)

    def footer(self, state: State) -> QWidget | None:
        return self._footer if self._footer.wanted_panels(state) else None

    def open_file(self, path: Path, form: Form | None = None, encoding: str | None = None) -> None:
        self.controller.open(path, LogOptions(form=form, encoding=encoding))

    def shut_down(self) -> None:
        self.controller.close()

    def showEvent(self, event: QShowEvent) -> None:
        self._tried = self._tried if event.spontaneous() else None
        super().showEvent(event)
        # Coming back from another workspace brings the track back.
        if not (event.spontaneous() or self.store.state.playback or self.controller.feed.is_showing):
            self.controller.show()

"""The middle of the window: the viewport, and under it the pose buttons or an animation's controls."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QFrame, QWidget

from rotviz.app.own_window import OwnWindow
from rotviz.formats.reading import Reading
from rotviz.model.camera import Camera
from rotviz.model.entry import entered
from rotviz.model.sensor.view import SensorView
from rotviz.model.state import State, Workspace
from rotviz.panels.chooser import ReadingChooser
from rotviz.panels.comparison import ComparisonStrip
from rotviz.panels.panel import Panel
from rotviz.panels.pose_bar import PoseBar
from rotviz.panels.timeline import Timeline
from rotviz.scene.drawing.compose import compose_thumbnail
from rotviz.scene.projection import Projection
from rotviz.scene.viewport import Viewport
from rotviz.sources.player import Player
from rotviz.store import Store
from rotviz.widgets.basics import column, grid
from rotviz.widgets.theme import restyle

if TYPE_CHECKING:
    from rotviz.panels.sensor.desk import Desk


class Centre(Panel):
    def __init__(self, store: Store, player: Player, desk: Callable[[], "Desk"]) -> None:
        super().__init__(store)
        self._player, self._desk = player, desk
        self.viewport, self.timeline = Viewport(store), Timeline(store, player)
        self._footers: dict[Callable[[], QWidget], QWidget] = {}
        self._pose_bar = PoseBar(store)
        frame = QFrame()
        frame.setProperty("kind", "stage")
        self.chooser = ReadingChooser(self._thumbnail)
        store.asked.connect(self.chooser.offer)
        layers = grid(0, 0)
        layers.addWidget(self.viewport, 0, 0)
        layers.addWidget(self.chooser, 0, 0, Qt.AlignmentFlag.AlignCenter)
        frame.setLayout(layers)
        self.viewport.controls.focused.connect(partial(restyle, frame, "focused"))
        self._comparison = ComparisonStrip(store)
        self._column = column(frame, self._comparison, self._pose_bar, self.timeline)
        self._column.setStretch(0, 1)
        self.setLayout(self._column)
        if self.viewport.uses_opengl and QGuiApplication.platformName() == "xcb":
            OwnWindow(frame)

    def show_state(self, state: State) -> None:
        still, view = state.playback is None, state.view
        # In a lesson the ghost is a task, and the strip would give away its answer.
        comparing = state.pinned is not None and view.workspace is not Workspace.LESSONS
        sensor = view.sensor if view.subject is Workspace.SENSOR else SensorView()
        judged = sensor.diagnosis is not None and not sensor.previewed
        self._pose_bar.setVisible(still and not view.presenting)
        self.timeline.setVisible(bool(state.playback and not state.playback.is_live))
        self._comparison.setVisible(still and comparing and not judged)
        plotted = state.playback and not (sensor.previewed or judged) and state.playback.animation.charts
        self._reveal(self._plots, bool(plotted))
        self._reveal(self._import_preview, sensor.previewed is not None)
        self._reveal(self._verdict, judged)
        self._reveal(self._derivation, state.view.subject is Workspace.EXPLAIN)

    def _reveal(self, make: Callable[[], QWidget], wanted: bool) -> None:
        """A panel under the view is built when first wanted, as it would otherwise slow every start."""
        if wanted and make not in self._footers:
            self._footers[make] = make()
            self._column.insertWidget(1, self._footers[make])
        if make in self._footers:
            self._footers[make].setVisible(wanted)

    def _plots(self) -> QWidget:
        from rotviz.panels.plots import Plots

        return Plots(self.store, self._player)

    def _derivation(self) -> QWidget:
        from rotviz.panels.explain.derivation import DerivationPanel

        return DerivationPanel(self.store)

    def _import_preview(self) -> QWidget:
        from rotviz.panels.sensor.import_preview import ImportPreview

        return ImportPreview(self._desk())

    def _verdict(self) -> QWidget:
        from rotviz.panels.sensor.verdict import VerdictPanel

        return VerdictPanel(self._desk())

    def _thumbnail(self, reading: Reading, side: int) -> QImage:
        state = entered(self.store.state, reading)
        notation = replace(state.notation, world=reading.world or state.notation.world)
        scene = compose_thumbnail(replace(state, notation=notation))
        return self.viewport.rasterise(
            scene, Projection(Camera(zoom=1.1), scene.basis, side, side), transparent=True
        )

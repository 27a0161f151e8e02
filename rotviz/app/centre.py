"""The middle of the window: the viewport, and under it the pose buttons or an animation's controls."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QFrame, QWidget

from rotviz.app.own_window import OwnWindow
from rotviz.app.sidebar import Sidebar
from rotviz.formats.reading import Reading
from rotviz.model.camera import Camera
from rotviz.model.entry import apply_reading
from rotviz.model.state import State
from rotviz.panels.chooser import ReadingChooser
from rotviz.panels.comparison import ComparisonStrip
from rotviz.panels.panel import Panel
from rotviz.panels.pose_bar import PoseBar
from rotviz.panels.timeline import Timeline
from rotviz.scene.drawing.picture import compose_thumbnail
from rotviz.scene.projection import Projection
from rotviz.scene.viewport import Viewport
from rotviz.sources.player import Player
from rotviz.store import Store
from rotviz.widgets.basics import column, grid
from rotviz.widgets.theme import restyle
from rotviz.workspaces.panel import find_drawing
from rotviz.workspaces.table import find_overlay, find_workspace


class Centre(Panel):
    def __init__(self, store: Store, player: Player, sidebar: Sidebar) -> None:
        super().__init__(store)
        self._player, self._sidebar = player, sidebar
        self.viewport, self.timeline = Viewport(store, find_drawing), Timeline(store, player)
        self._footer: QWidget | None = None
        self._plots: QWidget | None = None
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
        overlay = find_overlay(view)
        footer = self._sidebar.panel(overlay).footer(state)
        has_room = not (footer and overlay.arrangement.footer_stands_alone)
        compares = state.pinned is not None and find_workspace(view).arrangement.shows_comparison
        self._pose_bar.setVisible(still and not view.presenting)
        self.timeline.setVisible(bool(state.playback and not state.playback.is_live))
        self._comparison.setVisible(still and compares and has_room)
        self._show_plots(bool(has_room and state.playback and state.playback.animation.charts))
        if footer is not self._footer:
            if self._footer:
                self._footer.hide()
                self._column.removeWidget(self._footer)
            if footer:
                self._column.insertWidget(1, footer)
                footer.show()
            self._footer = footer

    def _show_plots(self, wanted: bool) -> None:
        """Build the plots when first wanted, as they would otherwise slow every start."""
        if wanted and not self._plots:
            from rotviz.panels.plots import Plots

            self._plots = Plots(self.store, self._player)
            self._column.insertWidget(1, self._plots)
        if self._plots:
            self._plots.setVisible(wanted)

    def _thumbnail(self, reading: Reading, side: int) -> QImage:
        state = apply_reading(self.store.state, reading)
        notation = replace(state.notation, world=reading.world or state.notation.world)
        scene = compose_thumbnail(state.with_notation(notation))
        return self.viewport.rasterise(
            scene, Projection(Camera(zoom=1.1), scene.basis, side, side), transparent=True
        )

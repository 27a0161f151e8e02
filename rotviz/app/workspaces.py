"""Builds each workspace's column. The imports wait until then, to keep the start quick."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from rotviz.model.state import Workspace
from rotviz.panels.gimbal.workspace import GimbalWorkspace

if TYPE_CHECKING:
    from rotviz.app.window import MainWindow


def workspace_makers(window: "MainWindow") -> dict[Workspace, Callable[[], QWidget]]:
    store, player = window.store, window.player

    def explain() -> QWidget:
        from rotviz.panels.explain.workspace import ExplainWorkspace

        return ExplainWorkspace(store)

    def compose() -> QWidget:
        from rotviz.panels.compose import ComposeWorkspace

        return ComposeWorkspace(store, player)

    def interpolate() -> QWidget:
        from rotviz.panels.interpolate import InterpolateWorkspace

        return InterpolateWorkspace(store, player)

    def sensor() -> QWidget:
        from rotviz.panels.sensor.desk import Desk
        from rotviz.panels.sensor.workspace import SensorWorkspace

        desk = Desk(store, player)
        window.closed.connect(desk.close)
        desk.feed.reported.connect(lambda now: window.sidebar.show_recording(now.recording is not None))
        return SensorWorkspace(desk)

    def lessons() -> QWidget:
        from rotviz.panels.lessons.workspace import LessonsWorkspace

        return LessonsWorkspace(store, player)

    return {
        Workspace.GIMBAL: lambda: GimbalWorkspace(store, player),
        Workspace.EXPLAIN: explain,
        Workspace.COMPOSE: compose,
        Workspace.INTERPOLATE: interpolate,
        Workspace.SENSOR: sensor,
        Workspace.LESSONS: lessons,
    }

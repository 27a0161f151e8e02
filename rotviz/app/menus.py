"""The menu bar."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from rotviz.app.help import show_about, show_shortcuts
from rotviz.model.camera import VIEWS
from rotviz.model.mesh_file import SUFFIXES
from rotviz.model.state import Experiment, Layer, State, Workspace
from rotviz.panels.comparison import pin_current
from rotviz.panels.copying import CopyMenu
from rotviz.panels.frame_menu import FrameMenu
from rotviz.panels.gimbal.workspace import open_experiment, play_demo
from rotviz.panels.pose_bar import ACTIONS, make_pose
from rotviz.scene.bodies.catalogue import BODY_NAMES
from rotviz.widgets.file_dialogs import ask_what_to_open

if TYPE_CHECKING:
    from rotviz.app.window import MainWindow

_Keys = QKeySequence.StandardKey


class Menus(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._store = window, window.store
        self._ticks: list[tuple[QAction, Callable[[State], bool]]] = []
        self._conditions: list[tuple[QAction, Callable[[State], bool]]] = []
        for title, fill in (
            ("&File", self._file),
            ("&Edit", self._edit),
            ("&View", self._view),
            ("&Gimbal", self._gimbal),
            ("&Help", self._help),
        ):
            fill(menu := window.menuBar().addMenu(title))
            # So that their keys still work while the menu bar is hidden.
            window.addActions([action for action in menu.actions() if not action.shortcut().isEmpty()])
        window.centre.timeline.export_wanted.connect(partial(self._export, ".gif"))
        window.store.changed.connect(self._follow)
        self._show_ticks()

    def _file(self, menu: QMenu) -> None:
        documents = self._window.documents
        _add(menu, "&Open…", partial(self._choose_file, "Open", "All files (*);;Scenes (*.rotviz)"), "Ctrl+O")
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(partial(documents.recent.fill, recent, self._window.open_file))
        samples = menu.addMenu("Open sa&mple")
        samples.aboutToShow.connect(partial(self._list_samples, samples))
        _add(menu, "Open 3&D model…", self._choose_mesh)
        menu.addSeparator()
        _add(menu, "&Save", documents.save, "Ctrl+S")
        _add(menu, "Save &as…", documents.save_as, "Ctrl+Shift+S")
        _add(menu, "&Export picture or animation…", partial(self._export, ".png"), "Ctrl+E")
        track = _add(menu, "Export &track as CSV…", lambda: self._window.sensor.log.export_in_any_form())
        self._enable(track, lambda state: state.view.sensor.track is not None)
        menu.addSeparator()
        _add(menu, "&Quit", self._window.close, "Ctrl+Q")

    def _edit(self, menu: QMenu) -> None:
        undo, redo = self._store.history.createUndoAction(self), self._store.history.createRedoAction(self)
        undo.setShortcuts(_Keys.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        menu.addActions([undo, redo])
        menu.addSeparator()
        intake = self._window.intake
        _add(menu, "&Paste a rotation", intake.paste, "Ctrl+V")
        _add(menu, "&Forget remembered readings", intake.forget)
        menu.addMenu(CopyMenu(self._store, menu))
        _add(menu, "Copy p&icture", self._copy_picture, "Ctrl+Shift+C")
        menu.addSeparator()
        menu.addMenu(FrameMenu(self._store, menu))
        _add(menu, "Pin as &ghost", partial(pin_current, self._store), "Ctrl+G")
        menu.addSeparator()
        for (title, (maker, _)), keys in zip(ACTIONS.items(), ("Ctrl+0", "Ctrl+I", "Ctrl+R"), strict=True):
            _add(menu, title, partial(make_pose, self._store, title, maker), keys)

    def _view(self, menu: QMenu) -> None:
        for number, workspace in enumerate(Workspace, start=1):
            action = _add(
                menu, workspace.value, partial(self._window.sidebar.enter, workspace), f"Alt+{number}"
            )
            self._tick(action, partial(lambda which, state: state.view.workspace is which, workspace))
        menu.addSeparator()
        for number, (name, camera) in enumerate(VIEWS.items(), start=1):
            _add(menu, f"{name} view", partial(self._window.viewport.stage.look, camera), f"Ctrl+{number}")
        menu.addSeparator()
        bodies = menu.addMenu("&Body")
        for name in BODY_NAMES:
            action = _add(
                bodies,
                name.replace("-", " ").capitalize(),
                partial(self._store.set_view, body=name, missing_model=None),
            )
            self._tick(action, partial(lambda name, state: state.view.body == name, name))
        self._tick(
            _add(bodies, "Your own model…", self._choose_mesh),
            lambda state: state.view.body not in BODY_NAMES,
        )
        for layer in Layer:
            action = _add(menu, layer.value, partial(self._toggle_layer, layer))
            self._tick(action, partial(lambda layer, state: layer not in state.view.hidden, layer))
            self._enable(action, partial(State.has_layer, layer=layer))
        menu.addSeparator()
        dark = _add(
            menu, "&Dark theme", lambda: self._store.set_view(dark=not self._store.state.view.dark), "Ctrl+D"
        )
        self._tick(dark, lambda state: state.view.dark)
        _add(menu, "F&ull screen", self._toggle_full_screen, "F11")
        _add(
            menu,
            "&Present",
            lambda: self._store.set_view(presenting=not self._store.state.view.presenting),
            "F5",
        )

    def _gimbal(self, menu: QMenu) -> None:
        _add(menu, "Show me gimbal &lock", partial(play_demo, self._store, self._window.player), "Ctrl+L")
        _add(menu, "&Play or pause", self._window.player.toggle, "Ctrl+P")
        _add(menu, "Choose the Euler &convention…", self._window.euler_editor.offer_conventions, "Ctrl+K")
        menu.addSeparator()
        for experiment in Experiment:
            action = _add(menu, experiment.value, partial(open_experiment, self._store, experiment))
            self._tick(action, partial(lambda which, state: state.view.experiment is which, experiment))

    def _help(self, menu: QMenu) -> None:
        _add(menu, "&Mouse and keyboard", partial(show_shortcuts, self._window), "F1")
        _add(menu, "&About rotviz", partial(show_about, self._window))

    def _tick(self, action: QAction, is_on: Callable[[State], bool]) -> None:
        action.setCheckable(True)
        action.triggered.connect(self._show_ticks)
        self._ticks.append((action, is_on))

    def _enable(self, action: QAction, is_possible: Callable[[State], bool]) -> None:
        self._conditions.append((action, is_possible))

    def _follow(self, old: State, new: State) -> None:
        if old.view is not new.view or old.pinned is not new.pinned:
            self._show_ticks()

    def _show_ticks(self) -> None:
        for action, is_on in self._ticks:
            action.setChecked(is_on(self._store.state))
        for action, is_possible in self._conditions:
            action.setEnabled(is_possible(self._store.state))

    def _toggle_layer(self, layer: Layer) -> None:
        self._store.set_view(hidden=self._store.state.view.hidden ^ {layer})

    def _toggle_full_screen(self) -> None:
        self._window.setWindowState(self._window.windowState() ^ Qt.WindowState.WindowFullScreen)

    def _copy_picture(self) -> None:
        from rotviz.app.export.dialog import copy_picture

        copy_picture(self._store, self._window.viewport)

    def _export(self, suffix: str) -> None:
        from rotviz.app.export.dialog import ExportDialog

        ExportDialog(self._window, self._store, self._window.viewport, suffix).open()

    def _list_samples(self, menu: QMenu) -> None:
        from rotviz.formats.logs import sample_logs

        menu.clear()
        for sample in sample_logs():
            _add(menu, sample.title, partial(self._window.open_file, sample.path))

    def _choose_mesh(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in SUFFIXES)
        self._choose_file("Open 3D model", f"3D models ({patterns})")

    def _choose_file(self, title: str, kinds: str) -> None:
        if path := ask_what_to_open(self._window, title, kinds):
            self._window.open_file(path)


def _add(menu: QMenu, title: str, action: Callable[[], object], keys: str = "") -> QAction:
    added = menu.addAction(title)
    added.setShortcut(QKeySequence(keys))
    added.triggered.connect(lambda: action())
    return added

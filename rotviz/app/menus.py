"""The menu bar."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from rotviz.app.centre import Centre
from rotviz.app.documents import Documents
from rotviz.app.editor_column import EditorColumn
from rotviz.app.export.options import Choices
from rotviz.app.help import show_about, show_glossary, show_guide, show_shortcuts
from rotviz.app.panes import Panes
from rotviz.app.paste_controller import PasteController
from rotviz.app.sidebar import Sidebar
from rotviz.model.camera import VIEWS
from rotviz.model.mesh_file import SUFFIXES
from rotviz.model.panels import ALL_NUMBERS, EDITORS, Fold, PanelName
from rotviz.model.state import Layer, State
from rotviz.panels.comparison import pin_current
from rotviz.panels.copying import CopyMenu
from rotviz.panels.frame_menu import FrameMenu
from rotviz.panels.pose_bar import ACTIONS, make_pose
from rotviz.scene.bodies.catalogue import BODY_NAMES
from rotviz.widgets.file_dialogs import ask_what_to_open
from rotviz.workspaces.panel import Command, MenuPlace, find_drawing
from rotviz.workspaces.table import FIRST, WORKSPACES, Workspace, find_folds, find_workspace, load

_Keys = QKeySequence.StandardKey
_PANEL_KEYS = dict(zip(PanelName, ("F6", "F7", "F8", "F9", "F3", "F4"), strict=True))


class Menus(QObject):
    def __init__(
        self,
        window: QMainWindow,
        sidebar: Sidebar,
        centre: Centre,
        editors: EditorColumn,
        panes: Panes,
        documents: Documents,
        paste_controller: PasteController,
    ) -> None:
        super().__init__(window)
        self._window, self._store, self._sidebar, self._viewport = (
            window,
            sidebar.store,
            sidebar,
            centre.viewport,
        )
        self._editors, self._panes, self._second_views = editors, panes, centre.stage_frame.menu
        self._documents, self._paste_controller = documents, paste_controller
        self._last_export = Choices()
        self._ticks: list[tuple[QAction, Callable[[State], bool]]] = []
        self._conditions: list[tuple[QAction, Callable[[State], bool]]] = []
        for title, fill in (
            ("&File", self._file),
            ("&Edit", self._edit),
            ("&View", self._view),
            (f"&{FIRST.title}", self._demos),
            ("&Help", self._help),
        ):
            fill(menu := window.menuBar().addMenu(title))
            # So that their keys still work while the menu bar is hidden.
            actions = [action for each in (menu, *menu.findChildren(QMenu)) for action in each.actions()]
            window.addActions([action for action in actions if not action.shortcut().isEmpty()])
        centre.timeline.export_wanted.connect(partial(self._export, ".gif"))
        self._store.changed.connect(self._follow)
        self._show_ticks()

    def _file(self, menu: QMenu) -> None:
        documents = self._documents
        _add(menu, "&Open…", partial(self._choose_file, "Open", "All files (*);;Scenes (*.rotviz)"), "Ctrl+O")
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(
            partial(documents.recent.fill, recent, self._paste_controller.file_given.emit)
        )
        samples = menu.addMenu("Open sa&mple")
        samples.aboutToShow.connect(partial(self._list_samples, samples))
        _add(menu, "Open 3&D model…", self._choose_mesh)
        menu.addSeparator()
        _add(menu, "&Save", documents.save, "Ctrl+S")
        _add(menu, "Save &as…", documents.save_as, "Ctrl+Shift+S")
        _add(menu, "&Export picture or animation…", self._export, "Ctrl+E")
        self._add_commands(menu, MenuPlace.EXPORT)
        menu.addSeparator()
        _add(menu, "&Quit", self._window.close, "Ctrl+Q")

    def _edit(self, menu: QMenu) -> None:
        undo, redo = self._store.history.createUndoAction(self), self._store.history.createRedoAction(self)
        undo.setShortcuts(_Keys.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        menu.addActions([undo, redo])
        menu.addSeparator()
        paste_controller = self._paste_controller
        _add(menu, "&Paste a rotation", paste_controller.paste, "Ctrl+V")
        _add(menu, "&Forget remembered readings", paste_controller.forget)
        menu.addMenu(CopyMenu(self._store, menu))
        _add(menu, "Copy p&icture", self._copy_picture, "Ctrl+Shift+C")
        menu.addSeparator()
        menu.addMenu(FrameMenu(self._store, menu))
        _add(menu, "Pin as &ghost", partial(pin_current, self._store), "Ctrl+G")
        menu.addSeparator()
        for (title, (maker, _)), keys in zip(ACTIONS.items(), ("Ctrl+0", "Ctrl+I", "Ctrl+R"), strict=True):
            _add(menu, title, partial(make_pose, self._store, title, maker), keys)

    def _view(self, menu: QMenu) -> None:
        self.view_menu = menu
        for number, workspace in enumerate(WORKSPACES.values(), start=1):
            action = _add(menu, workspace.title, partial(self._sidebar.enter, workspace), f"Alt+{number}")
            self._tick(action, partial(lambda which, state: find_workspace(state.view) is which, workspace))
        menu.addSeparator()
        for number, (name, camera) in enumerate(VIEWS.items(), start=1):
            _add(menu, f"{name} view", partial(self._viewport.stage.look, camera), f"Ctrl+{number}")
        menu.addSeparator()
        menu.addMenu(self._second_views)
        self._window.addActions(self._second_views.actions())
        self._panels(menu.addMenu("Pa&nels"))
        _add(menu, "&Cover or uncover the numbers", self._toggle_covers, "Ctrl+Shift+B")
        menu.addSeparator()
        bodies = menu.addMenu("&Body")
        for name in BODY_NAMES:
            action = _add(
                bodies,
                name.replace("-", " ").capitalize(),
                partial(self._store.set_view, body=name, model_axes=None, missing_model=None),
            )
            self._tick(action, partial(lambda name, state: state.view.body == name, name))
        self._tick(
            _add(bodies, "Your own model…", self._choose_mesh),
            lambda state: state.view.body not in BODY_NAMES,
        )
        axes = _add(bodies, "Which way up…", partial(self._store.set_view, shows_model_axes=True))
        self._enable(axes, lambda state: state.model_axes is not None)
        for layer in Layer:
            action = _add(menu, layer.value, partial(self._toggle_layer, layer))
            self._tick(action, partial(lambda layer, state: layer not in state.view.hidden, layer))
            self._enable(
                action, partial(lambda layer, state: find_drawing(state).has_layer(state, layer), layer)
            )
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

    def _panels(self, menu: QMenu) -> None:
        for name, keys in _PANEL_KEYS.items():
            action = _add(menu, name.value, partial(self._toggle_panel, name), keys)
            self._tick(
                action, partial(lambda name, state: find_folds(state.view)[name] is not Fold.HIDDEN, name)
            )
            if name not in EDITORS:
                self._enable(action, lambda state: state.view.presenting)
        menu.addSeparator()
        for name in EDITORS:
            title = f"{name.value} on one line"
            action = _add(menu, title, partial(self._toggle_line, name), f"Shift+{_PANEL_KEYS[name]}")
            self._tick(action, partial(lambda name, state: find_folds(state.view)[name] is Fold.LINE, name))
        menu.addSeparator()
        _add(menu, "&Reset this arrangement", self._panes.reset)

    def _demos(self, menu: QMenu) -> None:
        self._add_commands(menu, MenuPlace.DEMO)
        _add(menu, "&Play or pause", self._sidebar.player.toggle, "Ctrl+P")
        _add(menu, "Choose the Euler &convention…", self._editors.offer_conventions, "Ctrl+K")
        menu.addSeparator()
        self._add_commands(menu, MenuPlace.SECTION)

    def _add_commands(self, menu: QMenu, place: MenuPlace) -> None:
        for workspace in WORKSPACES.values():
            commands: list[Command] = load(workspace.commands) if workspace.commands else []
            for command in (each for each in commands if each.place is place):
                action = _add(menu, command.title, partial(self._run, workspace, command), command.keys)
                if command.is_checked:
                    self._tick(action, command.is_checked)
                if command.is_enabled:
                    self._enable(action, command.is_enabled)

    def _run(self, workspace: Workspace, command: Command) -> None:
        command.run(self._sidebar.panel(workspace))

    def _help(self, menu: QMenu) -> None:
        _add(menu, "Short &guide", partial(show_guide, self._window))
        self._add_commands(menu, MenuPlace.HELP)
        _add(menu, "Gl&ossary", partial(show_glossary, self._window))
        _add(menu, "&Mouse and keyboard", partial(show_shortcuts, self._window), "F1")
        _add(menu, "&About rotviz", partial(show_about, self._window))

    def _tick(self, action: QAction, is_on: Callable[[State], bool]) -> None:
        action.setCheckable(True)
        action.triggered.connect(self._show_ticks)
        self._ticks.append((action, is_on))

    def _enable(self, action: QAction, is_possible: Callable[[State], bool]) -> None:
        self._conditions.append((action, is_possible))

    def _follow(self, old: State, new: State) -> None:
        if (old.view, old.data, old.pinned) != (new.view, new.data, new.pinned):
            self._show_ticks()

    def _show_ticks(self) -> None:
        for action, is_on in self._ticks:
            action.setChecked(is_on(self._store.state))
        for action, is_possible in self._conditions:
            action.setEnabled(is_possible(self._store.state))

    def _toggle_layer(self, layer: Layer) -> None:
        self._store.set_view(hidden=self._store.state.view.hidden ^ {layer})

    def _toggle_panel(self, name: PanelName) -> None:
        is_hidden = find_folds(self._store.state.view)[name] is Fold.HIDDEN
        self._store.fold(name, Fold.OPEN if is_hidden else Fold.HIDDEN)

    def _toggle_line(self, name: PanelName) -> None:
        is_line = find_folds(self._store.state.view)[name] is Fold.LINE
        self._store.fold(name, Fold.OPEN if is_line else Fold.LINE)

    def _toggle_covers(self) -> None:
        self._store.set_view(covered=frozenset() if self._store.state.view.covered else ALL_NUMBERS)

    def _toggle_full_screen(self) -> None:
        self._window.setWindowState(self._window.windowState() ^ Qt.WindowState.WindowFullScreen)

    def _copy_picture(self) -> None:
        from rotviz.app.export.dialog import copy_picture

        copy_picture(self._store, self._viewport)

    def _export(self, suffix: str = "") -> None:
        from rotviz.app.export.dialog import ExportDialog

        last = self._last_export
        ExportDialog(self._window, self._store, self._viewport, suffix or last.suffix, last).open()

    def _list_samples(self, menu: QMenu) -> None:
        from rotviz.formats.logs import sample_logs

        menu.clear()
        for sample in sample_logs():
            _add(menu, sample.title, partial(self._paste_controller.file_given.emit, sample.path))

    def _choose_mesh(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in SUFFIXES)
        self._choose_file("Open 3D model", f"3D models ({patterns})")

    def _choose_file(self, title: str, kinds: str) -> None:
        if path := ask_what_to_open(self._window, title, kinds):
            self._paste_controller.file_given.emit(path)


def _add(menu: QMenu, title: str, action: Callable[[], object], keys: str = "") -> QAction:
    added = menu.addAction(title)
    added.setShortcut(QKeySequence(keys))
    added.triggered.connect(lambda: action())
    return added

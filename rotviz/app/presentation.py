"""Presentation mode: full screen, no menus, and a clicker's keys."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget

from rotviz.app.sidebar import Sidebar
from rotviz.model.state import State
from rotviz.store import Store
from rotviz.workspaces.panel import WorkspacePanel
from rotviz.workspaces.table import find_workspace


class Presentation(QObject):
    def __init__(
        self, window: QWidget, store: Store, hidden: Sequence[QWidget], shown: QWidget, sidebar: Sidebar
    ) -> None:
        """`hidden` gives way while presenting, and `shown` is there only then."""
        super().__init__(window)
        self._window, self._store, self._hidden, self._shown = window, store, hidden, shown
        shown.hide()

        def panel() -> WorkspacePanel:
            return sidebar.panel(find_workspace(store.state.view))

        self._shortcuts = []
        actions: dict[str, Callable[[], None]] = {
            **dict.fromkeys(("PgDown", "Right"), lambda: panel().step_forward()),
            **dict.fromkeys(("PgUp", "Left"), lambda: panel().step_back()),
            "Esc": lambda: store.set_view(presenting=False),
        }
        for keys, action in actions.items():
            shortcut = QShortcut(QKeySequence(keys), window)
            shortcut.activated.connect(action)
            shortcut.setEnabled(False)
            self._shortcuts.append(shortcut)
        store.changed.connect(self._follow)

    def _follow(self, old: State, new: State) -> None:
        if (presenting := new.view.presenting) == old.view.presenting:
            return
        if presenting and old.notice == new.notice:
            self._store.notify("")
        for shortcut in self._shortcuts:
            shortcut.setEnabled(presenting)
        focused = self._window.focusWidget()
        # Qt would hand the focus on to a number, which a clicker's other keys would then type over.
        if focused and any(widget.isAncestorOf(focused) for widget in self._hidden):
            focused.clearFocus()
        for widget in self._hidden:
            widget.setVisible(not presenting)
        self._shown.setVisible(presenting)
        state, full = self._window.windowState(), Qt.WindowState.WindowFullScreen
        self._window.setWindowState(state | full if presenting else state & ~full)

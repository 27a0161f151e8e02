"""A line of text that leaves the window its shortcuts."""

import re

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QLineEdit, QWidget

from rotviz.core.errors import NotARotationError
from rotviz.formats.expression import evaluate


class TextField(QLineEdit):
    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and self._belongs_to_window(event):
            event.ignore()
            return False
        return super().event(event)

    def _belongs_to_window(self, event: QKeyEvent) -> bool:
        """Tell whether a key is the window's: a shortcut, except in mid-edit, or a paste of numbers."""
        if event.matches(QKeySequence.StandardKey.Paste):
            return not _is_one_number(QGuiApplication.clipboard().text())
        moves_caret = (
            event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right) and self.selectedText() != self.text()
        )
        if self.isModified() or moves_caret:
            return False
        return QKeySequence(event.keyCombination()) in _shortcuts_of(self.window())


def _shortcuts_of(window: QWidget) -> list[QKeySequence]:
    in_menus = [keys for action in window.actions() for keys in action.shortcuts()]
    return in_menus + [
        each.key() for each in window.children() if isinstance(each, QShortcut) and each.isEnabled()
    ]


def _is_one_number(text: str) -> bool:
    try:
        evaluate(text)
    except NotARotationError:
        return False
    # "0.5 -0.5 -0.5 -0.5" is a valid sum, but nobody means it as one.
    return not re.search(r"\s[-−+]\S", text.strip())

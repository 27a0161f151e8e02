"""The undo history: the user's own, and a scratch one that stands in for it during a lesson."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoGroup, QUndoStack

_UNDO_STEPS = 500


class History(QUndoGroup):
    """Acts as whichever of its two stacks is in use."""

    about_to_push = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._own, self._scratch = (QUndoStack(self, undoLimit=_UNDO_STEPS) for _ in range(2))
        self.use_own()

    def use_own(self) -> None:
        self.setActiveStack(self._own)

    def start_scratch(self) -> None:
        """Switch to an empty stack, and leave the user's own as it is."""
        self._scratch.clear()
        self.setActiveStack(self._scratch)

    def push(self, command: QUndoCommand) -> None:
        self.about_to_push.emit()
        self.activeStack().push(command)

    def count(self) -> int:
        return self.activeStack().count()

    def index(self) -> int:
        return self.activeStack().index()

    def setIndex(self, index: int) -> None:
        self.activeStack().setIndex(index)

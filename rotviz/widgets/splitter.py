"""A splitter whose handles can be reached with Tab and moved with the arrow keys."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QSplitter, QSplitterHandle, QWidget

from rotviz.widgets.basics import set_name

_STEPS = {Qt.Key.Key_Left: -16, Qt.Key.Key_Up: -16, Qt.Key.Key_Right: 16, Qt.Key.Key_Down: 16}


class Splitter(QSplitter):
    laid_out = Signal()  # its size, or what a pane needs, has changed

    def __init__(self, name: str, orientation: Qt.Orientation, *panes: QWidget) -> None:
        super().__init__(orientation, childrenCollapsible=False, handleWidth=6)
        for place, pane in enumerate(panes):
            self.addWidget(pane)
            handle = set_name(self.handle(place), f"{name}.{place}", "Divider: the arrow keys move it")
            handle.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            handle.setAttribute(Qt.WidgetAttribute.WA_Hover)
            handle.installEventFilter(self)

    def event(self, event: QEvent) -> bool:
        handled = super().event(event)
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize):
            self.laid_out.emit()
        return handled

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_press = event.type() == QEvent.Type.KeyPress
        if not (is_press and isinstance(event, QKeyEvent) and isinstance(watched, QSplitterHandle)):
            return False
        if step := _STEPS.get(Qt.Key(event.key()), 0):
            place = watched.x() if self.orientation() is Qt.Orientation.Horizontal else watched.y()
            # Qt counts from the bar, round which it may widen the handle to make it easier to hit.
            self.moveSplitter(place + watched.contentsMargins().left() + step, self.indexOf(watched))
        return bool(step)

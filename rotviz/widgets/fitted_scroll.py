"""Scroll areas that take their size from what they hold."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QScrollArea, QSizePolicy, QWidget

_LEAST_LINES = 3  # of a column that scrolls


class FittedScroll(QScrollArea):
    """Asks for the height that its text needs, up to `most_ems`, and takes more if its layout gives it."""

    def __init__(self, content: QWidget, *, most_ems: float) -> None:
        super().__init__(widgetResizable=True)
        self._most_ems = most_ems
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Minimum)
        self.setWidget(content)

    def sizeHint(self) -> QSize:
        content = self.widget()
        needed = content.heightForWidth(self.width()) if content else 0
        return QSize(0, min(needed, round(self._most_ems * self.font().pixelSize())))

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize):
            self.updateGeometry()
        return super().event(event)


class ColumnScroll(QScrollArea):
    """Scrolls a column that is too tall, and is never narrower than that column."""

    def __init__(self, content: QWidget) -> None:
        super().__init__(widgetResizable=True)
        self._content = content
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidget(content)

    def sizeHint(self) -> QSize:
        content, width = self._content, self.viewport().width()
        return QSize(
            0, content.heightForWidth(width) if content.hasHeightForWidth() else content.sizeHint().height()
        )

    def minimumSizeHint(self) -> QSize:
        bar, least = self.verticalScrollBar(), self._content.minimumSizeHint()
        height = min(least.height(), _LEAST_LINES * self.fontMetrics().lineSpacing())
        return QSize(least.width() + bar.width() * bar.isVisible(), height)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        # If the type changed size while this was hidden, wrapped text still has its old height.
        if layout := self._content.layout():
            layout.invalidate()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize):
            self.updateGeometry()
        return super().event(event)

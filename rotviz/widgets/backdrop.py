"""The window's colour behind a column of cards."""

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLayout, QWidget

from rotviz.widgets.theme import paint_opaque, palette_of


class Backdrop(QWidget):
    """Opaque, so that a changing number repaints nothing behind it."""

    def __init__(self, layout: QLayout) -> None:
        super().__init__()
        self.setLayout(layout)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint_opaque(self, painter, palette_of(self).window)

"""A few numbers side by side, as a folded editor shows them."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFontMetricsF, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from rotviz.widgets.theme import palette_of, use_tabular_figures

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEAST_EMS = 14  # of width, below which the type could not be read


class Cell(NamedTuple):
    text: str
    tone: str = "text"  # a colour of the palette
    name: str = ""  # stands before the text
    room: str = ""  # the widest text to expect, so that changing numbers do not move their neighbours


class NumberLine(QWidget):
    """Shrinks its type where the cells would not fit, since a number that is cut off misleads."""

    clicked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._cells: Sequence[Cell] = ()
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        use_tabular_figures(self)

    def text(self) -> str:
        return " ".join(f"{cell.name} {cell.text}".strip() for cell in self._cells)

    def show_cells(self, cells: Sequence[Cell]) -> None:
        if cells != self._cells:
            self._cells = cells
            self.setAccessibleName(self.text())
            self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(_LEAST_EMS * self.font().pixelSize(), 0)

    def mousePressEvent(self, _event: QMouseEvent) -> None:
        self.clicked.emit()

    def paintEvent(self, _event: QPaintEvent) -> None:
        measure, palette = QFontMetricsF(self.font()).horizontalAdvance, palette_of(self)
        widths = [
            max(measure(f"{'  ' * bool(cell.name)}{cell.name} {text}") for text in (cell.text, cell.room))
            for cell in self._cells
        ]
        scale = min(1.0, self.width() / (sum(widths) or 1))
        with QPainter(self) as painter:
            painter.scale(scale, scale)
            right = self.width() / scale - sum(widths)
            for cell, width in zip(self._cells, widths, strict=True):
                right += width
                box = QRectF(0, 0, right, self.height() / scale)
                # The colour goes to the name, where there is one.
                painter.setPen(palette.text if cell.name else getattr(palette, cell.tone))
                painter.drawText(box, _RIGHT, cell.text)
                painter.setPen(getattr(palette, cell.tone))
                painter.drawText(box.adjusted(0, 0, -measure(f" {cell.text}"), 0), _RIGHT, cell.name)

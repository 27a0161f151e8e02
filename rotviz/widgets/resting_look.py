"""Paints a line edit that nobody is editing, sooner than Qt would and to the same pixels."""

from PySide6.QtGui import QFontMetricsF, QPainter, QPixmap
from PySide6.QtWidgets import QLineEdit, QStyle, QStyleOptionFrame

from rotviz.widgets.theme import is_on_card, palette_of

_BEFORE, _AFTER = 1, 4  # pixels that Qt leaves round right-aligned text


class RestingLook:
    """A field's frame and ground, and the place of its text. They hold while only the text changes."""

    def __init__(self, field: QLineEdit) -> None:
        option, style, ratio = QStyleOptionFrame(), field.style(), field.devicePixelRatioF()
        field.initStyleOption(option)
        self._frame = QPixmap(field.size() * ratio)
        self._frame.setDevicePixelRatio(ratio)
        self._frame.fill(palette_of(field).card if is_on_card(field) else palette_of(field).window)
        with QPainter(self._frame) as painter:
            style.drawPrimitive(QStyle.PrimitiveElement.PE_PanelLineEdit, option, painter, field)
        room = style.subElementRect(QStyle.SubElement.SE_LineEditContents, option, field)
        line = field.fontMetrics()
        self._start, self._end = room.x() + _BEFORE, room.x() + room.width() - _AFTER
        self._baseline = room.y() + (room.height() - line.height() + 1) // 2 + line.ascent()
        self._metrics, self._ink = QFontMetricsF(field.font()), field.palette().text().color()

    def paint(self, field: QLineEdit) -> None:
        text = field.text()
        left = self._end - round(self._metrics.horizontalAdvance(text))
        with QPainter(field) as painter:
            painter.drawPixmap(0, 0, self._frame)
            painter.setPen(self._ink)
            painter.drawText(left + (left < self._start), self._baseline, text)

"""The four representations at the corners of a square, and an arrow for each of the twelve conversions."""

import math
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF, QRegion, QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QSizePolicy, QWidget

from rotviz.formats.forms import Kind
from rotviz.panels.copying import KIND_TITLES
from rotviz.widgets.basics import set_name
from rotviz.widgets.theme import palette_of, ui_font
from rotviz.workspaces.explain.model.conversions import CONVERSIONS, REPRESENTATIONS

# In ems. The two arrows between a pair run in lanes side by side.
_HEIGHT, _NODE_WIDTH, _NODE_HEIGHT, _LANE, _CLEARANCE, _HEAD = 12.0, 7.5, 2.3, 0.95, 0.3, 0.62


class ConversionMap(QWidget):
    picked = Signal(Kind, Kind)

    def __init__(self) -> None:
        super().__init__(accessibleName="Map of the conversions")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self._conversion = CONVERSIONS[0]
        self._nodes: dict[Kind, _Node] = {}
        self._arrows: dict[tuple[Kind, Kind], _Arrow] = {}
        # Made in the order that Tab visits them: each representation, then the ways out of it.
        for source in REPRESENTATIONS:
            self._nodes[source] = _Node(
                self, f"explain.{source.value}", f"Convert from {KIND_TITLES[source]}"
            )
            self._nodes[source].setText(KIND_TITLES[source])
            self._nodes[source].clicked.connect(partial(self._start_from, source))
            for target in (kind for kind in REPRESENTATIONS if kind is not source):
                purpose = f"{KIND_TITLES[source]} to {KIND_TITLES[target]}"
                arrow = self._arrows[source, target] = _Arrow(
                    self, f"explain.{source.value}.{target.value}", purpose
                )
                arrow.clicked.connect(partial(self._pick, source, target))

    def show_value(self, conversion: tuple[Kind, Kind]) -> None:
        self._conversion = source, target = conversion
        for each, arrow in self._arrows.items():
            arrow.setChecked(each == conversion)
        for kind, node in self._nodes.items():
            node.setChecked(kind is source)
            node.show_as_target(kind is target)

    def sizeHint(self) -> QSize:
        em = self.fontInfo().pixelSize()
        return QSize(round(2.2 * _NODE_WIDTH * em), round(_HEIGHT * em))

    def resizeEvent(self, _event: QResizeEvent) -> None:
        em = self.fontInfo().pixelSize()
        width, height = round(_NODE_WIDTH * em), round(_NODE_HEIGHT * em)
        for place, node in enumerate(self._nodes.values()):
            down, across = divmod(place, 2)
            node.setGeometry(across * (self.width() - width), down * (self.height() - height), width, height)
        for (source, target), arrow in self._arrows.items():
            boxes = (QRectF(self._nodes[kind].geometry()) for kind in (source, target))
            start, end = (box.adjusted(*(side * _CLEARANCE * em for side in (-1, -1, 1, 1))) for box in boxes)
            way = QLineF(_nearest_point(start, end), _nearest_point(end, start))
            if way.dx() and way.dy():
                way = QLineF(way.pointAt(0.04), way.pointAt(0.96))
            arrow.place(way.translated(_leftward(way) * _LANE * em / 2), em)

    def _pick(self, source: Kind, target: Kind) -> None:
        self.picked.emit(source, target)

    def _start_from(self, kind: Kind) -> None:
        source, target = self._conversion
        self.picked.emit(kind, source if kind is target else target)


class _MapButton(QAbstractButton):
    def __init__(self, parent: QWidget, name: str, purpose: str) -> None:
        super().__init__(parent, checkable=True)
        set_name(self, name, purpose).setToolTip(purpose)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def nextCheckState(self) -> None:  # noqa: N802
        """Only the state checks a button; a click just asks for it."""


class _Node(_MapButton):
    _is_target = False

    def show_as_target(self, is_target: bool) -> None:
        if is_target != self._is_target:
            self._is_target = is_target
            self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        theme, em, is_source = palette_of(self), self.fontInfo().pixelSize(), self.isChecked()
        is_end = is_source or self._is_target
        edge = theme.glow if self.hasFocus() else theme.accent if is_end else theme.line
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(edge), em / 7 if is_end or self.hasFocus() else 1))
            painter.setBrush(
                QColor(theme.accent if is_source else theme.hover if self.underMouse() else theme.field)
            )
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1.5, 1.5, -1.5, -1.5), em / 2, em / 2)
            painter.setFont(ui_font(em - 1, bold=is_end))
            painter.setPen(QColor(theme.on_accent if is_source else theme.text))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self.text())


class _Arrow(_MapButton):
    way = QLineF()

    def place(self, way: QLineF, em: int) -> None:
        """Position the arrow. Only its own lane takes clicks, since the diagonals share a rectangle."""
        side = _leftward(way) * _LANE * em / 2
        lane = QPolygonF([way.p1() + side, way.p2() + side, way.p2() - side, way.p1() - side]).toPolygon()
        box = lane.boundingRect()
        self.setGeometry(box)
        self.setMask(QRegion(lane.translated(-box.topLeft())))
        self.way = way.translated(-QPointF(box.topLeft()))

    def paintEvent(self, _event: QPaintEvent) -> None:
        theme, em, way = palette_of(self), self.fontInfo().pixelSize(), self.way
        is_bold = self.isChecked() or self.underMouse() or self.hasFocus()
        colour = QColor(theme.accent if self.isChecked() else theme.muted if is_bold else theme.faint)
        head = _HEAD * em * (1.2 if is_bold else 1)
        neck, side = way.pointAt(1 - head / max(way.length(), head)), _leftward(way) * head * 0.48
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.hasFocus():
                painter.setPen(QPen(QColor(theme.glow), em * 0.6))
                painter.drawLine(way)
            painter.setPen(QPen(colour, em / (4.2 if is_bold else 9), c=Qt.PenCapStyle.FlatCap))
            painter.drawLine(way.p1(), neck)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour)
            painter.drawPolygon([way.p2(), neck + side, neck - side])


def _nearest_point(box: QRectF, other: QRectF) -> QPointF:
    aim = other.center()
    return QPointF(min(max(aim.x(), box.left()), box.right()), min(max(aim.y(), box.top()), box.bottom()))


def _leftward(way: QLineF) -> QPointF:
    return QPointF(way.dy(), -way.dx()) / (math.hypot(way.dx(), way.dy()) or 1)

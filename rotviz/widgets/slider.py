"""A slider for real numbers, with detents."""

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QPointF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPixmap, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QSlider

from rotviz.core.angles import wrap_degrees
from rotviz.widgets.basics import set_name
from rotviz.widgets.gestures import Burst
from rotviz.widgets.theme import is_on_card, paint_opaque, palette_of

_DETENT_PIXELS = 4


class Slider(QSlider):
    """Fills from zero to its value in its tone. Only the user makes it emit."""

    began = Signal()
    moved = Signal(float, object)  # value, gesture

    def __init__(self, name: str, purpose: str, low: float, high: float, step: float, page: int = 15) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        set_name(self, name, purpose).setPageStep(page)
        self._step = step
        self._detents: Sequence[float] = ()
        self.is_covered = self._is_on_card = False
        self._gesture: object = None
        self._burst = Burst()
        self._limits = round(low / step), round(high / step)
        self.setRange(*self._limits)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.actionTriggered.connect(self._on_step)

    def show_value(self, value: float, detents: Sequence[float] = ()) -> None:
        self.setValue(round(min(max(value / self._step, self._limits[0]), self._limits[1])))
        if detents != self._detents:
            self._detents = detents
            self.update()

    def show_angle(self, degrees: float, detents: Sequence[float] = ()) -> None:
        """On a scale of ±180°. Either end stays put, so that a knob dragged there does not jump across."""
        self.show_value(degrees if abs(degrees) <= 180 else wrap_degrees(degrees), detents)

    def show_cover(self, covered: bool) -> None:
        """Show the track alone, since the knob would give a covered number away."""
        if covered != self.is_covered:
            self.is_covered = covered
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(40, self.fontMetrics().height() + 2)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not self.is_covered:
            self._gesture = object()
            self.began.emit()
            # Taking hold of the knob must not nudge the value.
            if abs(event.position().x() - self._x_of(self.value())) > self._radius:
                self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._gesture is None:
            return
        x, (low, high) = event.position().x(), self._limits
        start, end = self._x_of(low), self._x_of(high)
        steps = round(low + (high - low) * min(max((x - start) / (end - start), 0), 1))
        caught = (d for d in self._detents if abs(self._x_of(d / self._step) - x) <= _DETENT_PIXELS)
        self.moved.emit(next(caught, round(steps * self._step, 10)), self._gesture)

    def mouseReleaseEvent(self, _event: QMouseEvent) -> None:
        self._gesture = None

    def showEvent(self, _event: QShowEvent) -> None:
        self._is_on_card = is_on_card(self)

    def paintEvent(self, _event: QPaintEvent) -> None:
        theme, y, radius = palette_of(self), self.height() / 2, self._radius
        tone = self.palette().windowText().color() if self.isEnabled() else QColor(theme.faint)
        zero, here = self._x_of(min(max(0, self._limits[0]), self._limits[1])), self._x_of(self.value())
        thickness = 2 * round(radius * 0.3)
        top = round(y - thickness / 2)
        with QPainter(self) as painter:
            paint_opaque(self, painter, theme.card if self._is_on_card else theme.window)
            # Plain rectangles: stroking rounded lines takes several times as long, on every frame of a drag.
            painter.fillRect(round(radius), top, round(self.width() - 2 * radius), thickness, theme.line)
            if self.is_covered:
                return
            painter.fillRect(round(min(zero, here)), top, round(abs(here - zero)), thickness, tone)
            for x in (self._x_of(detent / self._step) for detent in self._detents):
                painter.fillRect(round(x - 1.5), 1, 3, self.height() - 2, theme.glow)
            knob = _knob(
                self.height(),
                tone.name(),
                theme.text if self.hasFocus() else theme.card,
                self.devicePixelRatioF(),
            )
            painter.drawPixmap(round(here - y), 0, knob)

    @property
    def _radius(self) -> float:
        return self.height() / 2 - 2

    def _x_of(self, steps: float) -> float:
        margin, (low, high) = self._radius + 1, self._limits
        return margin + (self.width() - 2 * margin) * (steps - low) / (high - low)

    def _on_step(self) -> None:
        self.began.emit()
        self.moved.emit(round(self.sliderPosition() * self._step, 10), self._burst.gesture())


@lru_cache(maxsize=32)
def _knob(side: int, fill: str, edge: str, pixel_ratio: float) -> QPixmap:
    knob = QPixmap(QSize(side, side) * pixel_ratio)
    knob.setDevicePixelRatio(pixel_ratio)
    knob.fill(Qt.GlobalColor.transparent)
    with QPainter(knob) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(edge), 1.5))
        painter.setBrush(QColor(fill))
        painter.drawEllipse(QPointF(side / 2, side / 2), side / 2 - 2, side / 2 - 2)
    return knob

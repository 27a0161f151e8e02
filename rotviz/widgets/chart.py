"""A titled pyqtgraph plot against time, with a legend and a cursor."""

import math
from dataclasses import replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QGraphicsItem, QWidget

from rotviz.core.arrays import Floats
from rotviz.formats.numbers import brief, fixed
from rotviz.model.animation import Chart
from rotviz.widgets.basics import column, label, row, set_name
from rotviz.widgets.palette import Palette
from rotviz.widgets.theme import restyle, ui_font

Span = tuple[float, float]

_MOST_SERIES = 4
_ZOOM_KEYS = {"+": 0.5, "=": 0.5, "-": 2.0, "0": math.inf}
# A curve is noisy if it travels this many times the height of its plot.
_ROUGH = 12
_BUCKETS = 400


class ChartView(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.title = label(kind="small", tone="text")
        self.plot = set_name(_Plot(), name)
        self._legend = [label(kind="small") for _ in range(_MOST_SERIES)]
        self._curves = [self.plot.plot(connect="finite", antialias=True) for _ in range(_MOST_SERIES)]
        for curve in self._curves:
            curve.curve.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        self.setLayout(column(self.title, self.plot, row(None, *self._legend, None, spacing=8), spacing=0))

    def draw(self, whole: Chart, span: Span, palette: Palette, *, zoomed: bool) -> None:
        chart = thin_chart(whole, *span)
        self.title.setText(chart.title + " (zoomed)" * zoomed)
        self.plot.setAccessibleName(chart.title)
        em = self.font().pixelSize()
        everything = np.concatenate([[0], *(series.values for series in chart.series)])
        # Zoomed in, small changes matter more than where zero is.
        everything = everything[1:] if zoomed and np.isfinite(everything[1:]).any() else everything
        low, high = np.nanmin(everything), np.nanmax(everything)
        for place, (curve, key) in enumerate(zip(self._curves, self._legend, strict=True)):
            curve.setVisible(place < len(chart.series))
            key.setVisible(place < len(chart.series))
        for curve, key, series in zip(self._curves, self._legend, chart.series, strict=False):
            style = Qt.PenStyle.DashLine if series.dashed else Qt.PenStyle.SolidLine
            # Qt strokes a wide line through noisy data very slowly.
            width = 1 if np.nansum(np.abs(np.diff(series.values))) > _ROUGH * (high - low) else em / 7
            curve.setData(
                chart.times,
                series.values,
                pen=pg.mkPen(getattr(palette, series.tone), width=width, style=style),
            )
            key.setText(f"{'╍' if series.dashed else '━'} {series.name}")
            restyle(key, "tone", series.tone)
        self.plot.dress(palette, em, span, (float(low), float(high)), chart.steps_per_second)


class _Plot(pg.PlotWidget):  # type: ignore[misc]
    """Pressing or dragging scrubs, and the wheel zooms in time."""

    scrubbed = Signal(float)
    zoomed = Signal(float, float)  # about which time, and the share of the span to keep
    selected = Signal(float, float)  # by dragging with Shift

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setToolTip("Drag to scrub. Wheel, or + and −, to zoom; 0 shows it all.")
        self.setCursor(Qt.CursorShape.SplitHCursor)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        # Widgets over a cached picture: moving them never redraws the curves.
        self._band, self._cursor = QWidget(self), QWidget(self)
        for marker in (self._band, self._cursor):
            marker.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._marks: tuple[float, Span | None] = (0.0, None)
        self._pressed_at = 0.0
        self.getViewBox().sigTransformChanged.connect(lambda: self.show_marks(*self._marks))

    def show_marks(self, time: float, stretch: Span | None) -> None:
        self._marks, box = (time, stretch), self.getViewBox()
        now, start, end = (
            round(min(max(box.mapViewToScene(QPointF(t, 0)).x(), box.x()), self.width()))
            for t in (time, *(stretch or (0, 0)))
        )
        first, last = box.viewRange()[0]
        self._cursor.setGeometry(now, 0, int(first <= time <= last), round(box.height()))
        self._band.setGeometry(start, 0, end - start, round(box.height()))

    def dress(self, palette: Palette, em: int, times: Span, values: Span, step_rate: float | None) -> None:
        (start, end), (low, high) = times, values
        self.setBackground(palette.card)
        self._cursor.setStyleSheet(f"background: {palette.muted}")
        self._band.setStyleSheet(f"background: #30{palette.turn[1:]}")
        self.setFixedHeight(em * 9)
        self.setRange(xRange=times, yRange=(low, high if high > low else low + 1), padding=0.08)
        decimals = max(0, 1 - math.floor(math.log10(end - start)))

        def clock(time: float) -> str:
            return f"{time * step_rate:,.0f}" if step_rate else f"{round(time, decimals):,.10g} s"

        ends = [value for value in values if abs(value) > max((high - low) / 6, 1e-9)]
        ticks = {
            "left": [
                (value, brief(value, 3) if abs(value) < 100 else fixed(value, 0))
                for value in ends + [0] * (low <= 0 <= high)
            ],
            "bottom": [(time, clock(time)) for time in (start, (start + end) / 2, end)],
        }
        for side, marks in ticks.items():
            axis = self.getAxis(side)
            axis.setPen(palette.line)
            axis.setTextPen(palette.muted)
            axis.setTickFont(ui_font(em - 2))
            axis.setTicks([marks])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if share := _ZOOM_KEYS.get(event.text()):
            self.zoomed.emit(self._marks[0], share)
        else:
            event.ignore()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoomed.emit(self._time_under(event), 0.997 ** event.angleDelta().y())

    def sizeHint(self) -> QSize:
        return QSize(120, 100)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = self._time_under(event)
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.scrubbed.emit(time := self._time_under(event))
            if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
                self.selected.emit(*sorted((self._pressed_at, time)))

    def _time_under(self, event: QMouseEvent | QWheelEvent) -> float:
        return float(self.getViewBox().mapSceneToView(self.mapToScene(event.position().toPoint())).x())


def thin_chart(chart: Chart, start: float, end: float) -> Chart:
    first, last = np.searchsorted(chart.times, (start, end))
    # One point beyond either end, so that the lines run to the edge.
    shown = np.s_[max(first - 1, 0) : last + 1]
    series = tuple(replace(each, values=_envelope(each.values[shown])) for each in chart.series)
    return replace(chart, times=_envelope(chart.times[shown]), series=series)


def _envelope(values: Floats) -> Floats:
    """The least and greatest of each bucket, so that no spike is lost, in the order of its slope."""
    if len(values) <= 2.5 * _BUCKETS:
        return values
    starts = np.linspace(0, len(values), _BUCKETS, endpoint=False).astype(int)
    low, high = np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)
    falling = values[starts] > values[np.append(starts[1:], len(values)) - 1]
    return np.column_stack([np.where(falling, high, low), np.where(falling, low, high)]).ravel()

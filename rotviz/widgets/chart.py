"""Paints charts against time, for the window and for exported figures."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from pyqtgraph import arrayToQPath
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPen

from rotviz.core.arrays import Floats
from rotviz.model.animation import Chart, Series
from rotviz.widgets.palette import Palette
from rotviz.widgets.theme import ui_font
from rotviz.widgets.ticks import round_ticks, tick_text

Span = tuple[float, float]

# In ems.
_KEY_WIDTH, _LINE, _GAP, _SWATCH = 12.6, 1.3, 0.6, 1.1
_KEY_HEIGHT = 2.2 * _LINE
_TIME_TICK_ROOM, _VALUE_TICK_ROOM = 6.0, 1.3
# A curve is noisy if it travels this many times the height of its plot.
_ROUGH = 30
_BUCKETS = 600
_PALE = 0.32  # opacity
_AIR = 0.08  # of the range of values, above and below the curves
_FLAT = 1e-6  # a smaller range than this is rounding


class Lane(NamedTuple):
    """One chart as it is laid out."""

    chart: Chart  # thinned to what can be seen
    values: Span
    ticks: list[float]
    key: QRectF  # for the title and the legend
    plot: QRectF


@dataclass(frozen=True)
class ChartSheet:
    """Charts that are `stacked` on one time axis, or else side by side with one each."""

    charts: tuple[Chart, ...]
    span: Span
    palette: Palette
    em: int
    width: float
    height: float
    stacked: bool
    keys_beside: bool  # each title and legend stands to the left of its plot, and not above it
    zoomed: bool = False

    @cached_property
    def lanes(self) -> list[Lane]:
        em, count = self.em, len(self.charts)
        if not count:
            return []
        room = self.height - _LINE * em
        head = 0 if self.keys_beside else _KEY_HEIGHT * em
        pitch = (room + _GAP * em) / (count if self.stacked else 1)
        tall = pitch - _GAP * em - head
        charts = [thin_chart(chart, *self.span) for chart in self.charts]
        ranges = [_value_range(chart, self.zoomed) for chart in charts]
        most = min(max(int(tall / (_VALUE_TICK_ROOM * em)) + 1, 3), 7)
        ticks = [
            round_ticks(*values, most, degrees=chart.title.endswith("°"))
            for chart, values in zip(charts, ranges, strict=True)
        ]
        # At least as wide as most ticks are, so that the plots do not shift as the values change.
        texts = ["−0.000", *(tick_text(tick) for each in ticks for tick in each)]
        gutter = max(map(self._metrics.horizontalAdvance, texts)) + _GAP * em
        lanes = []
        for place, parts in enumerate(zip(charts, ranges, ticks, strict=True)):
            if self.keys_beside:
                key = QRectF(0, place * pitch, _KEY_WIDTH * em, tall)
                plot = QRectF(key.right() + gutter, key.top(), self.width - key.right() - gutter - 1, tall)
            elif self.stacked:
                key = QRectF(0, place * pitch, self.width, head)
                plot = QRectF(gutter, key.bottom(), self.width - gutter - 1, tall)
            else:
                wide = (self.width + em) / count - em
                key = QRectF(place * (wide + em), 0, wide, head)
                plot = QRectF(key.left() + gutter, head, wide - gutter - 1, tall)
            lanes.append(Lane(*parts, key, plot))
        return lanes

    def time_at(self, x: float) -> float:
        """Return the time under `x`, in the nearest plot."""
        if not self.lanes:
            return self.span[0]
        lane = min(self.lanes, key=lambda lane: abs(lane.plot.center().x() - x))
        (start, end), plot, scale = self._counted_span(lane), lane.plot, lane.chart.scale
        count = start + (end - start) * min(max((x - plot.left()) / plot.width(), 0), 1)
        return float(np.interp(count, scale.counts, scale.times)) if scale else count

    def bands(self, start: float, end: float) -> list[QRectF]:
        """Return what the plots show of a stretch of time."""
        start, end = max(start, self.span[0]), min(end, self.span[1])
        return [self._band(lane, start, end) for lane in self.lanes] if start <= end else []

    def paint(self, painter: QPainter) -> None:
        for lane in self.lanes:
            self._paint_key(painter, lane)
            self._paint_grid(painter, lane, with_times=not self.stacked or lane is self.lanes[-1])
            painter.save()
            painter.setClipRect(lane.plot, Qt.ClipOperation.IntersectClip)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_curves(painter, lane)
            painter.restore()

    def paint_marks(self, painter: QPainter, time: float, stretch: Span | None) -> None:
        """Paint the cursor, and the selected stretch."""
        tint = QColor(self.palette.turn)
        tint.setAlphaF(0.18)
        for band in self.bands(*stretch) if stretch else ():
            painter.fillRect(band, tint)
        for line in self.bands(time, time):
            painter.fillRect(line.adjusted(0, 0, self.em / 10, 0), QColor(self.palette.text))

    @cached_property
    def _font(self) -> QFont:
        return ui_font(round(self.em * 0.88))

    @cached_property
    def _metrics(self) -> QFontMetricsF:
        return QFontMetricsF(self._font)

    def _counted_span(self, lane: Lane) -> Span:
        """Return the ends of the axis, in whatever it counts."""
        start, end = _count(lane.chart, self.span).tolist()
        return (start, end) if end > start else (start - 1, end + 1)

    def _xs(self, lane: Lane, counts: ArrayLike) -> Floats:
        start, end = self._counted_span(lane)
        return np.asarray(lane.plot.left() + (np.asarray(counts) - start) / (end - start) * lane.plot.width())

    def _band(self, lane: Lane, start: float, end: float) -> QRectF:
        left, right = self._xs(lane, _count(lane.chart, (start, end))).tolist()
        return QRectF(QPointF(left, lane.plot.top()), QPointF(right, lane.plot.bottom()))

    def _pen(self, series: Series, width: float) -> QPen:
        style = Qt.PenStyle.DashLine if series.dashed else Qt.PenStyle.SolidLine
        colour = QColor(getattr(self.palette, series.tone))
        colour.setAlphaF(_PALE if series.is_pale else 1)
        return QPen(colour, width * (3 if series.is_pale and width > 1 else 1), style, Qt.PenCapStyle.FlatCap)

    def _paint_key(self, painter: QPainter, lane: Lane) -> None:
        em, key = self.em, lane.key
        font = ui_font(round(em * 0.92), bold=True)
        # Beside its plot the title has room to wrap; above it, it has not.
        flags = Qt.TextFlag.TextWordWrap if self.keys_beside else Qt.TextFlag.TextSingleLine
        painter.setFont(font)
        painter.setPen(QColor(self.palette.text))
        painter.drawText(key, flags, lane.chart.title)
        x, y = key.left(), key.top() + QFontMetricsF(font).boundingRect(key, flags, lane.chart.title).height()
        painter.setFont(self._font)
        for series in sorted((each for each in lane.chart.series if each.name), key=lambda s: s.is_pale):
            wide = (_SWATCH + 0.3) * em + self._metrics.horizontalAdvance(series.name)
            if self.keys_beside and x > key.left() and x + wide > key.right():
                x, y = key.left(), y + 1.1 * em
            series = replace(series, tone="muted") if series.is_pale else series
            painter.setPen(self._pen(series, em / 7))
            painter.drawLine(QLineF(x, y + 0.7 * em, x + _SWATCH * em, y + 0.7 * em))
            painter.setPen(QColor(getattr(self.palette, series.tone)))
            painter.drawText(QPointF(x + (_SWATCH + 0.3) * em, y + em), series.name)
            x += wide + _GAP * em

    def _paint_grid(self, painter: QPainter, lane: Lane, *, with_times: bool) -> None:
        em, plot, palette, (low, high) = self.em, lane.plot, self.palette, lane.values
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.fillRect(plot, QColor(palette.field))
        for start, end in lane.chart.holes:
            hole = self._band(lane, start, end)
            painter.fillRect(hole & plot, QBrush(QColor(palette.faint), Qt.BrushStyle.BDiagPattern))
        painter.setFont(self._font)
        for tick in lane.ticks:
            y, text = plot.bottom() - (tick - low) / (high - low) * plot.height(), tick_text(tick)
            painter.setPen(QColor(palette.line if tick else palette.faint))
            painter.drawLine(QLineF(plot.left(), y, plot.right(), y))
            painter.setPen(QColor(palette.muted))
            highest = plot.top() - self._metrics.tightBoundingRect(text).top()
            baseline = min(max(y + 0.3 * em, highest), plot.bottom())
            painter.drawText(
                QPointF(plot.left() - self._metrics.horizontalAdvance(text) - 0.3 * em, baseline), text
            )
        scale, most = lane.chart.scale, max(int(plot.width() / (_TIME_TICK_ROOM * em)) + 1, 3)
        notation = scale.angles_in if scale else None
        for tick in round_ticks(*self._counted_span(lane), most, degrees=notation is not None):
            if scale and not tick.is_integer():
                continue
            x = float(self._xs(lane, tick))
            text = notation.angle_text(tick, 0) if notation else tick_text(tick) + ("" if scale else " s")
            painter.setPen(QColor(palette.line))
            painter.drawLine(QLineF(x, plot.top(), x, plot.bottom()))
            if with_times:
                wide = self._metrics.horizontalAdvance(text)
                painter.setPen(QColor(palette.muted))
                painter.drawText(
                    QPointF(min(x - wide / 2, plot.right() - wide), plot.bottom() + 1.1 * em), text
                )

    def _paint_curves(self, painter: QPainter, lane: Lane) -> None:
        plot, (low, high) = lane.plot, lane.values
        xs = self._xs(lane, _count(lane.chart, lane.chart.times))
        heights = (np.array([series.values for series in lane.chart.series], float) - low) / (high - low)
        # Qt strokes a wide line through noisy data very slowly.
        is_rough = bool(np.nansum(np.abs(np.diff(heights)), axis=1).max() > _ROUGH)
        for series, ys in zip(lane.chart.series, plot.bottom() - heights * plot.height(), strict=True):
            pen = self._pen(series, 1 if is_rough else self.em / 8)
            pen.setCosmetic(is_rough)
            painter.strokePath(arrayToQPath(xs, ys, connect="finite"), pen)


def stack_height(count: int, plot_ems: float, keys_beside: bool) -> float:
    """Return, in ems, the height of that many plots on one time axis."""
    return count * (plot_ems + _GAP + (0 if keys_beside else _KEY_HEIGHT)) - _GAP + _LINE


def _count(chart: Chart, times: ArrayLike) -> Floats:
    """Return what the chart's axis reads at those times."""
    seconds = np.asarray(times, dtype=np.float64)
    return np.interp(seconds, chart.scale.times, chart.scale.counts) if chart.scale else seconds


def _value_range(chart: Chart, zoomed: bool) -> Span:
    values = np.concatenate([series.values for series in chart.series])
    values = values[np.isfinite(values)]
    # Zoomed in, small changes matter more than where zero is.
    if not (zoomed and len(values)):
        values = np.append(values, 0)
    low, high = float(values.min()), float(values.max())
    air = _AIR * (high - low) if high - low > _FLAT * max(abs(high), 1) else 1
    return low - air, high + air


def thin_chart(chart: Chart, start: float, end: float) -> Chart:
    if np.ptp(np.searchsorted(chart.overview.times, (start, end))) > 8 * _BUCKETS:
        chart = chart.overview
    first, last = np.searchsorted(chart.times, (start, end))
    holes = tuple(hole for hole in chart.holes if hole[1] - hole[0] > (end - start) / _BUCKETS / 4)
    # One point beyond either end, so that the lines run to the edge.
    return replace(chart.thin(slice(max(first - 1, 0), last + 1), _BUCKETS), holes=holes)

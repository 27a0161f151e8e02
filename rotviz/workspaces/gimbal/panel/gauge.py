"""How far the gimbal is from the lock."""

import math

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from rotviz.core.gimbal import NEAR_LOCK
from rotviz.model.covers import cover_text, find_covers
from rotviz.model.panels import NUMBERS, PanelName
from rotviz.model.state import State
from rotviz.panels.cover import Cover
from rotviz.panels.panel import Panel
from rotviz.store import Store
from rotviz.widgets.basics import column, label, row, set_name
from rotviz.widgets.readout import Readout
from rotviz.widgets.theme import palette_of, restyle
from rotviz.workspaces.gimbal.model.lock_text import lock_status


class LockGauge(Panel):
    def __init__(self, store: Store) -> None:
        super().__init__(store)
        self._dial, self._cover = _Dial(), Cover(self, store, "lock-distance")
        self._gap, self._between = set_name(Readout("figure"), "gimbal.gap"), Readout(lines=2)
        self._status = set_name(label(kind="title"), "gimbal.status")
        self._status.setWordWrap(True)
        self.as_card(
            column(
                row(self._dial, column(self._gap, self._between, spacing=0), spacing=10),
                _Slot(self._status, lines=2),
                spacing=0,
            )
        )
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def show_state(self, state: State) -> None:
        gimbal, (outer, _, inner) = state.pose.gimbal, state.notation.rings
        if state.playback and state.playback.moment.rings:
            gimbal = state.playback.moment.rings
        gap = 0 if gimbal.is_locked else gimbal.lock_distance
        is_covered = self._cover.is_on
        tone = "lock" if gap < NEAR_LOCK and not is_covered else ""
        self._dial.show_gap(None if is_covered else gap, outer.axis, inner.axis)
        self._gap.show_text(cover_text(state.notation.angle_text(gap), is_covered), tone)
        self._between.show_text(f"between the {outer.name} and {inner.name} axes")
        # At the lock it quotes the sum of the other two angles.
        quotes_cover = gimbal.is_locked and find_covers(state, *NUMBERS[PanelName.EULER])
        status = cover_text(lock_status(gimbal, state.notation), quotes_cover)
        self._status.setText("Click to uncover" if is_covered else status)
        restyle(self._status, "tone", tone)


class _Slot(QWidget):
    """Holds a label outside any layout, so that its changing text moves nothing and lays nothing out."""

    def __init__(self, label: QLabel, lines: int) -> None:
        super().__init__()
        self._label, self._lines = label, lines
        label.setParent(self)

    def sizeHint(self) -> QSize:
        return QSize(0, self._lines * self.fontMetrics().lineSpacing() + 3)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._label.resize(self.size())


class _Dial(QWidget):
    """The two axes as the hands of a quarter clock, which close at the lock."""

    def __init__(self) -> None:
        super().__init__(accessibleName="Distance from the lock")
        self._reading: tuple[float | None, int, int] = (90.0, 2, 0)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)

    def show_gap(self, degrees: float | None, outer_axis: int, inner_axis: int) -> None:
        if (degrees, outer_axis, inner_axis) != self._reading:
            self._reading = (degrees, outer_axis, inner_axis)
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(1, 1) * round(self.font().pixelSize() * 4.6)

    def paintEvent(self, _event: QPaintEvent) -> None:
        theme, (gap, outer, inner) = palette_of(self), self._reading
        size = self.height()
        hub, radius = QPointF(size * 0.1, size * 0.9), size * 0.8
        face = QRectF(hub - QPointF(radius, radius), hub + QPointF(radius, radius))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            warning = QColor(theme.glow)
            warning.setAlphaF(0.45)
            for colour, span in ((QColor(theme.hover), 90), (warning, NEAR_LOCK)):
                painter.setBrush(colour)
                painter.drawPie(face, 90 * 16, round(-span * 16))
            if gap is None:
                return
            hands = [(theme.axes[outer], 0.0, 1.0, 0.06), (theme.axes[inner], gap, 0.86, 0.06)]
            for hand, degrees, length, width in [(theme.glow, 0.0, 1.0, 0.17)] * (gap == 0) + hands:
                way = QPointF(math.sin(math.radians(degrees)), -math.cos(math.radians(degrees)))
                painter.setPen(QPen(QColor(hand), size * width, c=Qt.PenCapStyle.RoundCap))
                painter.drawLine(hub, hub + way * radius * length)

"""A label whose text changes often, or may be too long."""

import html

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from rotviz.widgets.theme import restyle, use_tabular_figures


class Readout(QWidget):
    """Its size never follows its text, so a new number costs no layout. Overlong text ends in "…"."""

    def __init__(self, kind: str = "small", *, lines: int = 1, sample: str = "", right: bool = False) -> None:
        """With a `sample`, it is as wide as that text; without, it takes what room there is."""
        super().__init__()
        self._text, self._sample = "", sample
        self._tone, self._lines = "", 0
        self._side = Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft
        self.set_lines(lines)
        self.setProperty("kind", kind)
        policy = QSizePolicy.Policy
        self.setSizePolicy(policy.Fixed if sample else policy.Expanding, policy.Fixed)
        use_tabular_figures(self)

    def text(self) -> str:
        return self._text

    def fitted_text(self) -> str:
        # Wrapping leaves the ends of lines unused.
        room = self.width() if self._lines == 1 else round(self.width() * (self._lines - 0.15))
        return self.fontMetrics().elidedText(self._text, Qt.TextElideMode.ElideRight, room)

    def set_lines(self, lines: int) -> None:
        wrap = Qt.TextFlag.TextWordWrap if lines > 1 else Qt.TextFlag.TextSingleLine
        if lines != self._lines:
            self._lines, self._flags = lines, int(self._side | Qt.AlignmentFlag.AlignVCenter | wrap)
            self.updateGeometry()

    def show_text(self, text: str, tone: str = "") -> None:
        if tone != self._tone:
            self._tone = tone
            restyle(self, "tone", tone)
        if text != self._text:
            self._text = text
            self.setAccessibleName(text)
            self.update()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(metrics.horizontalAdvance(self._sample) + 2, metrics.lineSpacing() * self._lines + 1)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and not self.toolTip():
            QToolTip.showText(
                event.globalPos(), f"<p>{html.escape(self._text)}</p>" if self._text else "", self
            )
            return True
        return super().event(event)

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawText(self.contentsRect(), self._flags, self.fitted_text())

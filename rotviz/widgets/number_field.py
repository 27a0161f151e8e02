"""A field for one number."""

import math

from PySide6.QtCore import QEvent, QSize, Qt, QTimer, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)

from rotviz.core.angles import to_radians
from rotviz.core.errors import NotARotationError
from rotviz.formats.expression import Quantity, Unit, evaluate
from rotviz.formats.numbers import brief, exact, fixed
from rotviz.model.covers import COVERED
from rotviz.widgets.basics import set_name
from rotviz.widgets.gestures import Burst
from rotviz.widgets.resting_look import RestingLook
from rotviz.widgets.text_field import TextField
from rotviz.widgets.theme import restyle, use_tabular_figures

_STEP_KEYS = {Qt.Key.Key_Up: 1, Qt.Key.Key_Down: -1, Qt.Key.Key_PageUp: 10, Qt.Key.Key_PageDown: -10}
_WHEEL_CLICK = 120
_COVER_KEYS = "Ctrl+B"
_UNCOVER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space)


class NumberField(TextField):
    """Takes a value on Enter or on leaving, and never rewrites what is still being typed.

    A field with a unit holds an angle: it is given and emits degrees, whichever unit it shows.
    """

    edited = Signal(float, object, str)  # value, the gesture if it is a step, a remark on how it was read
    complaint_changed = Signal(str)
    cover_toggled = Signal()
    _look: RestingLook | None = None  # set here, since events come before `__init__` has ended

    def __init__(self, name: str, purpose: str, *, can_cover: bool = False) -> None:
        super().__init__(alignment=Qt.AlignmentFlag.AlignRight)
        set_name(self, name, purpose)
        self.complaint = ""
        self.is_covered, self._can_cover = False, can_cover
        self._value = 0.0
        self._unit: Unit | None = None
        self._burst = Burst()
        self._wheel_rest = 0
        self.setAcceptDrops(False)
        use_tabular_figures(self)

    def show_value(self, value: float, unit: Unit | None = None) -> None:
        changed = (value, unit) != (self._value, self._unit) or not self.text()
        self._value, self._unit = value, unit
        if changed and not (self.isModified() and self.hasFocus()):
            self.revert()

    def show_cover(self, covered: bool) -> None:
        """Show a question mark in place of the number, until a click or a key asks for it."""
        if covered != self.is_covered:
            self.is_covered = covered
            self.setReadOnly(covered)
            self.setAlignment(Qt.AlignmentFlag.AlignCenter if covered else Qt.AlignmentFlag.AlignRight)
            restyle(self, "covered", covered)
            self.revert()

    def revert(self) -> None:
        """Go back to the model's value."""
        self.setText(COVERED if self.is_covered else self._display_text())
        if self.hasFocus():
            # So that typing replaces the number, even one that an animation keeps changing.
            self.selectAll()
        if self.complaint:
            self._complain("")

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("−000.000") + 10, super().sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("−000.00") + 10, self.sizeHint().height())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QPaintEvent) and self._is_at_rest:
            # Two dozen fields change in every frame of a drag.
            self._look = self._look or RestingLook(self)
            self._look.paint(self)
            self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
            return True
        if self._look:
            self._look = None
            self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent, on=False)
        if isinstance(event, QHelpEvent):
            value = (
                "click to uncover" if self.is_covered else f"{exact(self._shown_value)} {self._unit or ''}"
            )
            self.setToolTip(f"{self.accessibleName()}: {value}")
        elif isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape and self.isModified():
            # Takes it before any shortcut can.
            event.accept()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        is_cover_key = self._can_cover and QKeySequence(event.keyCombination()) == QKeySequence(_COVER_KEYS)
        if is_cover_key or (self.is_covered and key in _UNCOVER_KEYS):
            self.cover_toggled.emit()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if self._commit():
                self.selectAll()
        elif key == Qt.Key.Key_Escape and self.isModified():
            self.revert()
        elif key in _STEP_KEYS:
            self._step(_STEP_KEYS[key], event.modifiers())
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.is_covered and event.button() is Qt.MouseButton.LeftButton:
            self.cover_toggled.emit()
        else:
            super().mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = self.createStandardContextMenu()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if self._can_cover:
            menu.addSeparator()
            title = "Uncover" if self.is_covered else "Cover until clicked"
            menu.addAction(f"{title}\t{_COVER_KEYS}", self.cover_toggled.emit)
        menu.popup(event.globalPos())

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Some platforms turn the wheel sideways while Shift is held.
        self._wheel_rest += event.angleDelta().y() or event.angleDelta().x()
        if clicks := int(self._wheel_rest / _WHEEL_CLICK):
            self._wheel_rest -= clicks * _WHEEL_CLICK
            self._step(clicks, event.modifiers())

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason and not self.isModified():
            # After the click has placed the cursor, so that typing replaces the number.
            QTimer.singleShot(0, self, lambda: None if self.isModified() else self.selectAll())

    def focusOutEvent(self, event: QFocusEvent) -> None:
        # A menu or another window only interrupts the typist.
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            self._commit()
        super().focusOutEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if not self.isModified():
            self.revert()

    @property
    def _is_at_rest(self) -> bool:
        return not (self.hasFocus() or self.isModified() or self.hasSelectedText() or self.is_covered)

    @property
    def _shown_value(self) -> float:
        return to_radians(self._value) if self._unit == "rad" else self._value

    def _display_text(self) -> str:
        """Fixed decimals, or more where those would misstate a typed number or pass for a quarter turn."""
        value, decimals = self._shown_value, 2 if self._unit == "deg" else 4
        usual = fixed(value, decimals)
        if abs(round(value, decimals) - value) < 1e-13:
            return usual
        longer = []
        if math.isclose(float(f"{value:.10g}"), value, rel_tol=1e-14):
            longer.append(brief(value, 10))
        if self._unit == "deg" and round(value, decimals) % 90 == 0:
            longer += [fixed(value, more) for more in range(3, 10) if round(value, more) % 90][:1]
        if not longer:
            return usual
        room, width = self.width() - 10, self.fontMetrics().horizontalAdvance
        # Each is measured with a sign, so that neighbours show equally many digits.
        return next((text for text in longer if width(f"−{text.removeprefix('−')}") <= room), usual)

    def _commit(self) -> bool:
        if not self.isModified():
            return True
        try:
            quantity = evaluate(self.text())
        except NotARotationError as error:
            self._complain(error.message)
            return False
        if self._unit is None and quantity.unit == "deg":
            self._complain("This number is not an angle.")
            return False
        remark = ""
        if self._unit and quantity.unit not in (None, self._unit):
            remark = f"Read “{self.text().strip()}” in {'degrees' if quantity.unit == 'deg' else 'radians'}."
        self._emit(quantity, None, remark)
        return True

    def _step(self, count: int, modifiers: Qt.KeyboardModifier) -> None:
        if not self._commit():
            return
        size = 1.0 if self._unit == "deg" else 0.01
        size *= 10 if modifiers & Qt.KeyboardModifier.ShiftModifier else 1
        size /= 10 if modifiers & Qt.KeyboardModifier.ControlModifier else 1
        self._emit(Quantity(round(self._shown_value + count * size, 12)), self._burst.gesture(), "")

    def _emit(self, quantity: Quantity, gesture: object, remark: str) -> None:
        self.setModified(False)
        self.edited.emit(quantity.in_degrees(self._unit) if self._unit else quantity.value, gesture, remark)
        self.revert()

    def _complain(self, complaint: str) -> None:
        if complaint != self.complaint:
            self.complaint = complaint
            restyle(self, "flagged", bool(complaint))
            self.complaint_changed.emit(complaint)

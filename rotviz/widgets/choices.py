"""Pickers for one of several values. They emit only when the user picks."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QComboBox,
    QSizePolicy,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionComboBox,
    QStyleOptionViewItem,
    QStylePainter,
    QWidget,
)

from rotviz.widgets.basics import choice_button, row, set_name
from rotviz.widgets.theme import palette_of


class Segments(QWidget):
    picked = Signal(object)

    def __init__(self, name: str, purpose: str, options: Mapping[Any, str]) -> None:
        super().__init__(accessibleName=purpose)
        self._buttons = {
            value: choice_button(text, partial(self.picked.emit, value), purpose, name=f"{name}.{text}")
            for value, text in options.items()
        }
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.setLayout(row(*self._buttons.values(), spacing=2))

    def show_value(self, value: object) -> None:
        self._buttons[value].setChecked(True)


class Dropdown(QComboBox):
    picked = Signal(object)

    def __init__(self, name: str, purpose: str, options: Mapping[Any, str], *, letters: int = 0) -> None:
        """With `letters`, the closed box is only about that wide, however long the options are."""
        super().__init__(maxVisibleItems=30)
        set_name(self, name, purpose).setToolTip(purpose)
        self.set_options(options)
        if letters:
            self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            self.setMinimumContentsLength(letters)
        else:
            self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.activated.connect(lambda index: self.picked.emit(self._values[index]))

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()] if self.currentIndex() >= 0 else None

    def set_options(self, options: Mapping[Any, str]) -> None:
        self._values = list(options)
        self.clear()
        self.addItems(list(options.values()))

    def show_value(self, value: object) -> None:
        self.setCurrentIndex(self._values.index(value) if value in self._values else -1)

    def list_text(self, index: int) -> str:
        """Return what the open list says, which may be more than the closed box has room for."""
        return self.itemText(index)

    def list_remark(self, index: int) -> str:
        """Return what the open list adds, in grey, under that."""
        return ""

    def paintEvent(self, _event: QPaintEvent) -> None:
        """As Qt's own, but text that is too long ends in "…" instead of running under the arrow."""
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        field = self.style().subControlRect(
            QStyle.ComplexControl.CC_ComboBox, option, QStyle.SubControl.SC_ComboBoxEditField, self
        )
        text = self.currentText() if self.currentIndex() >= 0 else self.placeholderText()
        option.currentText = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, field.width())
        with (painter := QStylePainter(self)):
            painter.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)

    def showPopup(self) -> None:
        # Not sooner, or every list would be measured each time that the style sheet is applied.
        if not isinstance(self.itemDelegate(), _ListItems):
            self.setItemDelegate(_ListItems(self))
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()


class _ListItems(QStyledItemDelegate):
    def __init__(self, dropdown: Dropdown) -> None:
        super().__init__(dropdown)
        self._dropdown = dropdown

    def initStyleOption(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().initStyleOption(option, index)
        option.text = self._dropdown.list_text(index.row())
        if self._dropdown.list_remark(index.row()):
            option.displayAlignment = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        size, metrics = super().sizeHint(option, index), option.fontMetrics
        if remark := self._dropdown.list_remark(index.row()):
            width = metrics.horizontalAdvance(remark) + 3 * metrics.height()
            return QSize(max(size.width(), width), size.height() + metrics.height())
        return size

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().paint(painter, option, index)
        box = option.rect.adjusted(2 * option.fontMetrics.height(), 0, 0, -2)
        painter.setPen(palette_of(self._dropdown).muted)
        painter.drawText(box, Qt.AlignmentFlag.AlignBottom, self._dropdown.list_remark(index.row()))

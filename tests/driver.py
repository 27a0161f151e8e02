"""Works the real window as a user would, and reads what it shows."""

import numpy as np
from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QAction, QGuiApplication, QImage, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QLineEdit, QScrollArea, QWidget
from scipy.spatial.transform import Rotation as Oracle

from rotviz.widgets.fitted_scroll import ColumnScroll
from rotviz.widgets.readout import Readout
from rotviz.workspaces.learn.panel.column import LearnPanel
from rotviz.workspaces.sensor.panel.column import SensorPanel

EULER = ["euler.0", "euler.1", "euler.2"]
QUAT = [f"quat.{letter}" for letter in "wxyz"]
AXIS = ["axis.x", "axis.y", "axis.z", "axis.angle"]
MATRIX = [f"matrix.{row}{column}" for row in range(3) for column in range(3)]
LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def as_array(image):
    """Rows of red, green, blue and alpha."""
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4).astype(int)


def share_changed(one, other):
    return (abs(one - other).max(axis=2) > 30).mean()


def share_near(pixels, colour, within=45):
    return (abs(pixels[..., :3] - list(bytes.fromhex(colour[1:]))).max(axis=2) < within).mean()


def zyx(*degrees):
    return Oracle.from_euler("ZYX", degrees, degrees=True)


class Driver:
    def __init__(self, window):
        self.window, self.store, self.player = window, window.store, window.player

    @property
    def state(self):
        return self.store.state

    @property
    def sensor(self):
        return self.window.sidebar.find_panel(SensorPanel)

    @property
    def lessons(self):
        return self.window.sidebar.find_panel(LearnPanel)

    def __getitem__(self, name):
        found = self.window.findChild(QWidget, name)
        assert found is not None, name
        return found

    def text(self, name):
        return self[name].text()

    def numbers(self, names):
        return np.array([float(self.text(name).replace("−", "-")) for name in names])

    def type(self, name, text, *, enter=True):
        field = self[name]
        field.setFocus()
        field.selectAll()
        if text.isascii():
            QTest.keyClicks(field, text)
        else:
            field.insert(text)
        if enter:
            QTest.keyClick(field, Qt.Key.Key_Return)

    def enter(self, names, values):
        for name, value in zip(names, values, strict=True):
            self.type(name, f"{value:.12g}")

    def click(self, name):
        QApplication.processEvents()
        widget = self[name]
        assert widget.isVisible(), name
        assert widget.isEnabled(), name
        QTest.mouseClick(widget, LEFT, pos=QPoint(8, widget.height() // 2))

    def pick(self, name, text):
        box = self[name]
        index = box.findText(text)
        assert index >= 0, text
        box.setCurrentIndex(index)
        box.activated.emit(index)

    def trigger(self, name):
        self.window.findChild(QAction, name).trigger()

    def key(self, name, key, modifiers=NO_KEYS):
        self[name].setFocus()
        QTest.keyClick(self[name], key, modifiers)

    def drag(self, name, *points, modifiers=NO_KEYS, release=True):
        widget, points = self[name], [QPoint(round(x), round(y)) for x, y in points]
        QTest.mousePress(widget, LEFT, NO_KEYS, points[0])
        for point in points[1:]:
            move = QMouseEvent(
                QEvent.Type.MouseMove,
                point,
                widget.mapToGlobal(point),
                Qt.MouseButton.NoButton,
                LEFT,
                modifiers,
            )
            QApplication.sendEvent(widget, move)
        if release:
            QTest.mouseRelease(widget, LEFT, NO_KEYS, points[-1])

    def paste(self, text, at="viewport"):
        QGuiApplication.clipboard().setText(text)
        self.key(at, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)

    def pixels(self):
        QApplication.processEvents()
        self.window.viewport.settle()
        return as_array(self["viewport"].grab().toImage())

    def degrees_from(self, expected):
        return np.degrees((self.window.rotation.to_scipy() * expected.inv()).magnitude())

    def assert_panels_show(self, expected):
        """In the first start's notation."""
        axis = self.numbers(AXIS)
        shown = [
            zyx(*self.numbers(EULER)),
            Oracle.from_quat(self.numbers(QUAT), scalar_first=True),
            Oracle.from_rotvec(axis[:3] / np.linalg.norm(axis[:3]) * axis[3], degrees=True),
            Oracle.from_matrix(self.numbers(MATRIX).reshape(3, 3)),
        ]
        assert max(np.degrees((each * expected.inv()).magnitude()) for each in shown) < 0.03
        assert self.degrees_from(expected) < 1e-7

    def scrolling(self):
        """The columns that are too tall for their room."""
        columns = self.window.findChildren(ColumnScroll)
        return [
            each.objectName() or type(each.widget()).__name__
            for each in columns
            if each.verticalScrollBar().isVisible()
        ]

    def clipped(self):
        """The visible controls and labels that do not have the room that they need."""
        # Each round of events lays out one more level of nested widgets.
        for _ in range(10):
            QApplication.processEvents()
        return [
            widget.objectName() or widget.text()
            for widget in self.window.findChildren(QWidget)
            if isinstance(widget, QAbstractButton | QLineEdit | QLabel | Readout)
            and widget.isVisible()
            and widget.width()
            and not _scrolls(widget)
            and not _fits(widget)
        ]


def _scrolls(widget):
    if isinstance(widget, ColumnScroll) and not widget.verticalScrollBar().isVisible():
        return _scrolls(widget.parentWidget())
    return widget is not None and (isinstance(widget, QScrollArea) or _scrolls(widget.parentWidget()))


def _fits(widget):
    if isinstance(widget, Readout):
        # These two hold the user's own text, which may be of any length.
        return widget.objectName() in ("status", "frames.source") or widget.fitted_text() == widget.text()
    needed = widget.minimumSizeHint()
    height = widget.heightForWidth(widget.width()) if widget.hasHeightForWidth() else needed.height()
    whole = widget.visibleRegion().boundingRect().size() == widget.size()
    return whole and widget.width() >= needed.width() and widget.height() >= height

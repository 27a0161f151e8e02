import numpy as np
import pytest
from driver import AXIS, EULER, MATRIX, QUAT, as_array, share_near
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QFileDialog,
    QLineEdit,
    QSlider,
    QWidget,
)

from rotviz.app.launch import wait_for_workers
from rotviz.widgets import slider
from rotviz.widgets.number_field import NumberField
from rotviz.workspaces.gimbal.model.lock_demo import LockDemo
from rotviz.workspaces.gimbal.model.state import GimbalSection
from rotviz.workspaces.table import WORKSPACES

CONTROLS = QAbstractButton | QComboBox | QLineEdit | QSlider
LINES = [f"{editor}.line" for editor in ("euler", "quat", "axis", "matrix")]


@pytest.mark.parametrize("size", [(1024, 720), (1280, 650), (1366, 700), (1920, 1040)], ids=str)
def test_nothing_is_clipped_in_any_workspace(app, size):
    app.window.resize(*size)
    app.paste("[0.8138 -0.4410 0.3785; 0.4698 0.8826 0.0180; -0.3420 0.1632 0.9254]")
    for experiment in GimbalSection:
        app.click(f"gimbal.{experiment.name.lower()}.open")
        assert app.clipped() == app.scrolling() == []
    app.click("notation.unit.rad")
    for workspace in WORKSPACES:
        app.click(f"workspace.{workspace}")
        assert app.clipped() == app.scrolling() == []
        shown = LINES if workspace == "sensor" else EULER + QUAT + AXIS + MATRIX
        assert all(app[name].isVisible() for name in shown)
    assert app.window.size().toTuple() == size


@pytest.mark.parametrize("size", [(1024, 768), (1366, 768), (1920, 1080)], ids=str)
def test_presenting_enlarges_the_panels_and_clips_nothing(app, size, monkeypatch):
    monkeypatch.setattr(app.window, "setWindowState", lambda _: None)  # the size stands in for the screen's
    app.window.resize(*size)
    usual = app["euler.0"].font().pixelSize()
    app.store.set_view(presenting=True)
    for workspace in WORKSPACES:
        app.store.open_workspace(workspace)
        assert app.clipped() == []
    assert app["euler.0"].font().pixelSize() > usual
    assert app.window.size().toTuple() == size


def test_every_control_has_a_name_and_tab_reaches_it_in_the_order_of_the_layout(app):
    for number, workspace in enumerate(WORKSPACES, start=1):
        app.key("viewport", Qt.Key(Qt.Key.Key_0 + number), Qt.KeyboardModifier.AltModifier)
        QApplication.processEvents()
        stops = [app[f"workspace.{workspace}"]]
        while len(stops) == 1 or stops[-1] is not stops[0]:
            QTest.keyClick(app.window.focusWidget(), Qt.Key.Key_Tab)
            stops.append(app.window.focusWidget())
            assert len(stops) < 200
        controls = [
            w
            for w in app.window.findChildren(QWidget)
            if isinstance(w, CONTROLS) and w.isVisible() and w.isEnabled()
        ]
        assert [w.objectName() for w in controls if not (w.accessibleName() or w.text())] == []
        # Of a group that excludes each other, Tab reaches one and the arrow keys the rest.
        lone = [
            w
            for w in controls
            if not (isinstance(w, QAbstractButton) and w.isCheckable() and not w.isChecked())
        ]
        assert [w.objectName() for w in lone if w not in stops] == []
        assert app.window.sidebar.isAncestorOf(stops[1])
        fields = [name for name in QUAT + AXIS + MATRIX if app[name].isVisible()]
        assert [w.objectName() for w in stops if w.objectName() in QUAT + AXIS + MATRIX] == fields


def test_enter_presses_a_button_and_a_vanishing_control_does_not_send_typing_to_the_paste_box(app):
    app.key("compare.pin", Qt.Key.Key_Return)
    app.key("compare.close", Qt.Key.Key_Return)
    assert app.state.pinned is None
    assert app.window.centre.isAncestorOf(app.window.focusWidget())


def test_qts_own_file_dialog_can_be_read_in_the_dark_theme(app):
    app.store.set_view(dark=True)
    dialog = QFileDialog(app.window, options=QFileDialog.Option.DontUseNativeDialog)
    dialog.show()
    assert share_near(as_array(dialog.grab().toImage()), "#ffffff", within=15) < 0.05
    dialog.close()


@pytest.mark.parametrize(("key", "opens"), [(Qt.Key.Key_E, "export"), (Qt.Key.Key_K, "euler.convention")])
def test_a_field_does_not_swallow_the_windows_shortcuts(app, key, opens):
    app.key("euler.1", key, Qt.KeyboardModifier.ControlModifier)
    shown = app[opens].view().window() if isinstance(app[opens], QComboBox) else app[opens]
    assert shown.isVisible()
    shown.close()


@pytest.mark.parametrize("size", [(1024, 720), (1280, 650), (1920, 1040)], ids=str)
def test_a_tree_of_frames_is_not_clipped_and_the_tabs_keep_to_two_rows(app, size, monkeypatch):
    monkeypatch.setattr(app.window, "setWindowState", lambda _: None)
    app.window.resize(*size)
    app.click("workspace.frames")
    app.click("frames.example")
    wait_for_workers(app.window)
    for section in ("tree", "joints", "edit", "check"):
        app.click(f"frames.{section}.open")
        assert app.clipped() == app.scrolling() == []
    assert len({app[f"workspace.{key}"].y() for key in WORKSPACES}) == 2
    app.store.set_view(presenting=True)
    assert app.clipped() == []
    assert app["frames.product"].isVisible()
    assert app.window.size().toTuple() == size


@pytest.mark.parametrize(("dark", "presenting"), [(False, False), (True, False), (True, True)])
def test_fields_and_sliders_that_paint_their_own_ground_look_as_qt_would_have_them(
    app, monkeypatch, dark, presenting
):
    def picture():
        app.clipped()
        return as_array(app.window.grab().toImage())

    app.enter(EULER, [-123.456, 20, 10])
    app.store.set_view(dark=dark, presenting=presenting, pointed=frozenset({"euler.1"}))
    for workspace in WORKSPACES:
        app.store.open_workspace(workspace)
        if workspace == "interpolate":
            app.window.player.start(LockDemo(app.state.notation))
            app.window.player.toggle()
        app.window.viewport.canvas.hide()
        app.window.setFocus()
        quick = picture()
        with monkeypatch.context() as patch:
            patch.setattr(NumberField, "_is_at_rest", False)
            patch.setattr(slider, "paint_opaque", lambda *_: None)
            for widget in app.window.findChildren(slider.Slider) + app.window.findChildren(NumberField):
                widget.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent, on=False)
            assert np.abs(picture().astype(int) - quick).max() <= 2, workspace

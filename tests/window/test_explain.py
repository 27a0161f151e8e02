from dataclasses import replace

import numpy as np
import pytest
from driver import EULER, LEFT, MATRIX, NO_KEYS, as_array, share_changed, share_near, zyx
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QEnterEvent, QImage, QMouseEvent, QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from rotviz.formats.forms import Kind
from rotviz.model.notation import Notation
from rotviz.panels.copying import KIND_TITLES
from rotviz.widgets.formula import typeset
from rotviz.widgets.palette import LIGHT
from rotviz.workspaces.explain.model.conversions import CONVERSIONS
from rotviz.workspaces.explain.model.probe import TERM_TONES
from rotviz.workspaces.explain.model.state import ExplainView

ANGLES = [100, -35, 50]


def explaining(app):
    app.click("workspace.explain")
    app.enter(EULER, ANGLES)
    return app


def pick(app, source, target):
    app.click(f"explain.{source.value}.{target.value}")


def point_at(app, name):
    QApplication.sendEvent(app[name], QEnterEvent(QPointF(), QPointF(), QPointF()))


def is_whole(readout, lines=1):
    return readout.fontMetrics().horizontalAdvance(readout.text()) <= readout.width() * (
        1 if lines == 1 else 1.85
    )


def test_each_arrow_takes_the_clicks_on_it_and_shows_its_conversion(app):
    explaining(app)
    QApplication.processEvents()
    for source, target in CONVERSIONS:
        arrow = app[f"explain.{source.value}.{target.value}"]
        spot = arrow.mapTo(app.window, arrow.way.pointAt(0.85).toPoint())
        QTest.mouseClick(app.window.windowHandle(), LEFT, NO_KEYS, spot)
        assert app.text("explain.title") == f"{KIND_TITLES[source]} → {KIND_TITLES[target]}"
        assert app.text("explain.merits") == KIND_TITLES[source]
        assert arrow.isChecked()


def test_the_keyboard_reaches_all_twelve(app):
    explaining(app)["explain.euler"].setFocus()
    reached = set()
    for _ in range(16):
        QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Space)
        reached.add((app.state.view[ExplainView].source, app.state.view[ExplainView].target))
        QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab)
    assert reached == set(CONVERSIONS)


def test_every_step_is_legible_whole_and_of_one_height(app):
    # This preset has the longest formulas and captions: signs on two angles, and a transposed matrix.
    explaining(app).store.edit("Preset", notation=Notation().of_system("unreal"))
    app.click("explain.notes")
    heights, board = set(), app["explain.board"]
    for conversion in CONVERSIONS:
        pick(app, *conversion)
        app.click("explain.break")
        assert app["explain.verdict"].property("tone") == "turn"
        assert is_whole(app["explain.verdict"]), app.text("explain.verdict")
        assert is_whole(app["explain.trap"]), app.text("explain.trap")
        assert is_whole(app["explain.branch"], 2), app.text("explain.branch")
        for tab in (f"explain.step.{number}" for number in range(1, 5)):
            if app[tab].isVisible():
                app.click(tab)
                pixels = as_array(board.grab().toImage())
                assert share_near(pixels, LIGHT.text, 70) > 0.002
                assert board.em >= 13, (conversion, tab)
                assert is_whole(app["explain.caption"]), app.text("explain.caption")
                assert is_whole(app["explain.title"]), app.text("explain.title")
                heights.add(app["explain.derivation"].height())
    assert len(heights) == 1
    assert app.clipped() == []
    app.click("explain.probe.open")
    assert app.clipped() == []


def test_the_numbers_follow_the_pose_without_typesetting_again(app):
    pick(explaining(app), Kind.MATRIX, Kind.EULER)
    before, formulas = as_array(app["explain.board"].grab().toImage()), typeset.cache_info().currsize
    app.type("euler.0", "-20")
    assert "yaw = atan2(r₂₁, r₁₁) = −20°" in app["explain.board"].accessibleName()
    assert share_changed(before, as_array(app["explain.board"].grab().toImage())) > 0.001
    assert typeset.cache_info().currsize == formulas
    app.type("euler.1", "90")
    app.click("explain.notes")
    assert "only yaw − roll is determined" in app.text("explain.branch")


def test_a_half_typed_matrix_is_flagged(app):
    pick(explaining(app), Kind.MATRIX, Kind.QUAT)
    app.type(MATRIX[0], "3")
    assert "no rotation" in app.text("explain.caption")
    assert [app.text(f"check.{key}.grade") for key in ("det", "orthogonality", "norm")] == ["✗", "✗", "✓"]


def test_pointing_at_a_column_lights_its_axis(either_app):
    app = explaining(either_app)
    before = app.pixels()
    point_at(app, "matrix.12")
    assert app.state.view[ExplainView].lit_axis == 2
    assert share_near(app.pixels(), LIGHT.z) > 1.5 * share_near(before, LIGHT.z)
    QApplication.sendEvent(app["matrix.12"], QEvent(QEvent.Type.Leave))
    assert share_changed(before, app.pixels()) == 0


def test_focus_lights_an_axis_too_and_a_transposed_matrix_goes_by_rows(app):
    explaining(app)["matrix.10"].setFocus()
    assert app.state.view[ExplainView].lit_axis == 0
    app.store.edit("Preset", notation=Notation().of_system("unreal"))
    app["matrix.12"].setFocus()
    assert app.state.view[ExplainView].lit_axis == 1
    app["euler.0"].setFocus()
    assert app.state.view[ExplainView].lit_axis is None

    board = app["explain.board"]
    board.grab()
    spot = board.axis_areas[2].center()
    QApplication.sendEvent(board, QMouseEvent(QEvent.Type.MouseMove, spot, spot, LEFT, LEFT, NO_KEYS))
    assert app.state.view[ExplainView].lit_axis == 2


def test_the_probe_shows_its_three_terms_as_numbers_and_arrows(either_app):
    app = explaining(either_app)
    plain = app.pixels()
    app.click("explain.probe.open")
    app.enter(["probe.x", "probe.y", "probe.z"], [0.5, -1, 2])
    *terms, turned = app.numbers([f"probe.{line}{axis}" for line in range(4) for axis in range(3)]).reshape(
        4, 3
    )
    assert turned == pytest.approx(zyx(*ANGLES).apply([0.5, -1, 2]), abs=6e-4)
    assert np.sum(terms, axis=0) == pytest.approx(turned, abs=2e-3)

    with_terms = app.pixels()
    app.click("probe.terms")
    without = app.pixels()
    assert share_changed(plain, without) > 0.005
    for colour in (getattr(LIGHT, tone) for tone in TERM_TONES):
        assert share_near(with_terms, colour, 30) > share_near(without, colour, 30)


def test_degenerate_probes_are_drawn_without_an_error(app):
    explaining(app).click("explain.probe.open")
    app.enter(EULER, [60, 0, 0])
    for probe in [(0, 0, 1), (1, 0, 0), (0, 0, 0)]:
        app.store.set_view(replace(app.state.view[ExplainView], probe=probe))
        assert (share_near(app.pixels(), LIGHT.accent, 5) > 0.0005) == any(probe)
    assert "zero vector" in app.text("probe.note")


def test_formulas_are_drawn_at_the_screens_own_resolution(qapp):
    def soft_share(ratio):
        image = QImage(100 * ratio, 40 * ratio, QImage.Format.Format_ARGB32)
        image.setDevicePixelRatio(ratio)
        image.fill(Qt.GlobalColor.transparent)
        with QPainter(image) as painter:
            typeset("x + y").draw(painter, QPointF(3.3, 25.6), 24, "#000000")
        ink = as_array(image)[..., 3]
        return (ink[ink > 0] < 230).mean()

    assert soft_share(3) < 0.7 * soft_share(1)


def test_the_checklist_does_not_call_a_negative_w_a_fault_and_is_not_cut_short(app):
    explaining(app)
    app.type("axis.angle", "300")
    assert app.clipped() == []
    for key in ("sign", "angle"):
        rule = app[f"check.{key}.rule"]
        assert (app.text(f"check.{key}.grade"), rule.text().split()[0]) == ("!", "usually")
        assert rule.fontMetrics().horizontalAdvance(rule.text()) <= rule.width()
        assert rule.property("tone") not in ("lock", "problem")

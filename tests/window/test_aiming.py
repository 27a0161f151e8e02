"""Interpolate's Euler keys and its aiming tools, through the real window."""

import numpy as np
import pytest
from driver import EULER, share_changed, zyx
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication
from scipy.spatial.transform import Rotation as Oracle

from rotviz.workspaces.interpolate.model.aiming import Aiming
from rotviz.workspaces.interpolate.model.interpolation import Ends


def set_keys(app, start, end):
    app.store.open_workspace("interpolate")
    for which, angles in (("start", start), ("end", end)):
        app.enter(EULER, angles)
        app.click(f"interpolate.{which}.set")


def enter(app, name, vector):
    app.enter([f"aiming.{name}.{axis}" for axis in "xyz"], vector)


def pixel_of(app, point):
    return app.window.viewport.stage.projection(app["viewport"].size()).project(np.array(point, float))[:2]


def handles(app):
    return {handle.name: handle.point for handle in app.window.viewport.stage.drawing.handles(app.state)}


def caption(app):
    return app.window.viewport.stage.scene(coarse=False).caption


@pytest.fixture
def aiming(app):
    app.store.open_workspace("interpolate")
    app.click("interpolate.aiming.open")
    return app


@pytest.mark.parametrize(
    ("start", "end", "words", "repaired"),
    [
        ((170, 0, 0), (-170, 0, 0), "travel 340° instead of 20°", (190, 0, 0)),
        ((10, 80, 5), (-170, 80, -175), "other branch", (10, 100, 5)),
    ],
)
def test_a_detour_is_explained_and_repaired_in_one_click(app, start, end, words, repaired):
    set_keys(app, start, end)
    assert words in app.text("interpolate.detour")
    app.click("interpolate.repair")
    assert app.state[Ends].end.angles == tuple(app.numbers(EULER)) == repaired
    assert not app["interpolate.repair"].isVisible()
    app.store.history.undo()
    assert app.state[Ends].end.angles == end


def test_the_repaired_keys_are_played(app):
    set_keys(app, (10, 80, 5), (-170, 80, -175))
    app.click("interpolate.euler")
    app.click("interpolate.repair")
    app.player.seek(app.state.playback.animation.duration)
    assert app.numbers(EULER).tolist() == [10, 100, 5]


def test_the_repair_does_not_widen_the_column(app):
    set_keys(app, (-110.5, -80.5, -105.5), (69.4, -80.4, 74.4))
    app.store.set_notation("Unit", degrees=False)
    QApplication.processEvents()
    with_repair = app["interpolate.slerp"].width()
    app.click("interpolate.repair")
    QApplication.processEvents()
    assert app["interpolate.slerp"].width() == with_repair


def test_t_has_no_value_for_a_pose_that_is_off_the_way(app):
    set_keys(app, (0, 0, 0), (100, 0, 0))
    app.enter(EULER, (25, 0, 0))
    assert app.text("interpolate.share") == "0.25"
    app.enter(EULER, (25, 40, 0))
    assert app.text("interpolate.share") == "–"


def test_whole_turns_that_cancel_at_the_lock_are_no_detour(app):
    set_keys(app, (0, 90, 0), (200, 90, 170))
    assert not app["interpolate.repair"].isVisible()


def test_the_euler_lerp_shows_its_rings_and_curves_and_a_better_order(app):
    set_keys(app, (0, 60, 0), (0, 120, 0))
    app.click("interpolate.euler")
    app.player.seek(2.5)
    labels = [label.text for label in app.window.viewport.stage.scene(coarse=False).labels]
    assert "pitch 90°" in labels
    assert app.state.playback.animation.charts[1].series[1].values[[0, -1]] == pytest.approx([60, 120])
    ranked = [app.text(f"interpolate.order.{rank}") for rank in range(1, 7)]
    assert ranked[0].endswith(" 90°")
    assert "ZYX 0°" in ranked[-2:]
    app.click("interpolate.order.1")
    assert app.state.notation.convention.axes == ranked[0][:3].lower()


def test_typed_vectors_aim_the_body_and_the_panels_follow(aiming):
    enter(aiming, "target", (0, 2, 2))
    aiming.assert_panels_show(zyx(90, -45, 0))
    aiming.pick("aiming.axis", "−z")
    aiming.pick("aiming.up-axis", "+y")
    assert aiming.window.rotation.apply([0, 0, -(2**0.5)]) == pytest.approx([0, 1, 1])
    aiming.pick("aiming.up-axis", "+z")
    assert aiming.state.notice.is_problem
    assert aiming["aiming.up-axis"].currentText() == "+y"


def test_opening_the_tools_keeps_the_pose_until_it_is_asked_for(aiming):
    aiming.enter(EULER, (10, 20, 30))
    assert "from the outline" in aiming.text("aiming.status")
    aiming.click("aiming.apply")
    assert aiming.window.rotation.apply([5**0.5, 0, 0]) == pytest.approx([2, 0, 1])


def test_a_dragged_target_follows_the_pointer_in_one_undo_step(aiming):
    enter(aiming, "target", (1, 1, 0))
    before, picture, goal = aiming.state, aiming.pixels(), np.array([0, 0.96, 0.72])
    grip = pixel_of(aiming, handles(aiming)["target"])
    aiming.drag("viewport", grip, grip + 9, pixel_of(aiming, goal))
    assert aiming.window.rotation.apply([1.2, 0, 0]) == pytest.approx(goal, abs=0.02)
    assert share_changed(picture, aiming.pixels()) > 0.005
    aiming.store.history.undo()
    assert (aiming.state.pose, aiming.state[Aiming]) == (before.pose, before[Aiming])
    aiming.drag("viewport", grip, grip + 50, release=False)
    aiming.key("viewport", Qt.Key.Key_Escape)
    assert (aiming.state.pose, aiming.state[Aiming]) == (before.pose, before[Aiming])


def test_a_drag_drops_exactly_into_the_degenerate_case(aiming):
    enter(aiming, "target", (1, 1, 0))
    aiming.drag("viewport", pixel_of(aiming, handles(aiming)["target"]), pixel_of(aiming, (0.01, 0, 1.2)))
    assert caption(aiming).headline == "The up hint lies on the line of sight"
    assert aiming.window.rotation.apply([1, 0, 0]) == pytest.approx([0, 0, 1], abs=1e-15)


def test_opposite_and_zero_vectors_are_named(aiming):
    aiming.click("aiming.From, to")
    enter(aiming, "start", (0.1, 0.2, 0.3))
    enter(aiming, "end", (-1, -2, -3))
    assert "opposite" in aiming.text("aiming.status")
    assert aiming.window.rotation.magnitude(degrees=True) == 180
    enter(aiming, "end", (0, 0, 0))
    assert caption(aiming).headline == "A vector is zero"


def test_swing_and_twist_are_read_from_the_pose_and_set_it(aiming):
    aiming.click("aiming.Swing, twist")
    aiming.enter(EULER, (40, 0, 25))
    assert aiming.numbers(["aiming.swing", "aiming.twist"]) == pytest.approx([40, 25])
    aiming.type("aiming.twist", "-70")
    aiming.type("aiming.swing", "100")
    assert aiming.degrees_from(Oracle.from_euler("ZX", [100, -70], degrees=True)) < 1e-9
    aiming.type("aiming.swing", "180")
    assert caption(aiming).headline == "The swing is a half turn"


def test_a_scene_keeps_the_tool_and_its_vectors(aiming, tmp_path):
    aiming.pick("aiming.axis", "−y")
    aiming.click("aiming.From, to")
    enter(aiming, "end", (1, 2, 3))
    saved = aiming.state
    aiming.window.documents.write(tmp_path / "a.rotviz")
    aiming.click("aiming.Aim")
    enter(aiming, "hint", (3, 2, 1))
    aiming.window.open_file(tmp_path / "a.rotviz")
    assert aiming.state[Aiming] == saved[Aiming]
    assert aiming["aiming.end.x"].isVisible()

"""Hamilton's product, q v q*, the product in Compose and the blend in Interpolate, in the window."""

import re

import numpy as np
import pytest
from driver import AXIS, EULER, QUAT, as_array, share_changed, share_near, zyx
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from rotviz.app.export.dialog import ExportDialog
from rotviz.app.export.options import Choices
from rotviz.model.document.loading import FileError
from rotviz.model.panels import NUMBERS, PanelName
from rotviz.widgets.palette import LIGHT
from rotviz.workspaces.explain.model.topics import sheet_from_state
from rotviz.workspaces.learn.model.library import find_lesson

PICTURES = {
    "product": ["workspace.explain", "explain.i, j, k", "product.p.j", "explain.step.2"],
    "sandwich": ["workspace.explain", "explain.q v q*", "explain.step.4"],
    "compose": ["workspace.compose", "compose.step.2"],
    "interpolate": ["workspace.interpolate", "interpolate.formula", "interpolate.trails"],
}


def click(app, *names):
    for name in names:
        app.click(name)
    QApplication.processEvents()


def board(app):
    return app[f"{app.state.view.workspace}.board"]


def written(app):
    return board(app).accessibleName().splitlines()


def ink(app):
    QApplication.processEvents()
    return as_array(board(app).grab().toImage())


def test_the_units_multiply_as_half_turns_do(app):
    click(app, "workspace.explain", "explain.i, j, k", "product.p.i", "product.q.j", "explain.step.4")
    assert written(app)[:2] == [
        "p q = 0.0000 + 0.0000 i + 0.0000 j + 1.0000 k",
        "q p = 0.0000 + 0.0000 i + 0.0000 j − 1.0000 k",
    ]
    app.click("product.apply")
    app.assert_panels_show(zyx(180, 0, 0))
    click(app, "product.copy", "product.apply")
    assert app.numbers(QUAT).tolist() == [-1, 0, 0, 0]


def test_a_factor_that_is_zero_or_huge_is_refused_and_the_pose_stays(app):
    app.enter(EULER, [10, 20, 30])
    click(app, "workspace.explain", "explain.i, j, k")
    app.type("factor.x", "1e200")
    assert "up to ±1000" in app.text("status")
    app.type("factor.x", "0")
    app.click("product.apply")
    assert "no rotation" in app.text("status")
    app.assert_panels_show(zyx(10, 20, 30))


def sandwiching(app):
    click(app, "workspace.explain", "explain.q v q*")
    app.enter(AXIS, [0, 0, 1, 120])
    app.enter(["sandwich.x", "sandwich.z"], [1, 1])


def test_v_leaves_3d_space_and_comes_back_by_q_and_by_minus_q(app):
    sandwiching(app)
    app.click("explain.step.2")
    assert written(app)[-1] == "q v = −0.8660 + 0.5000 i + 0.8660 j + 0.5000 k"
    for step in (3, 4):
        app.click(f"explain.step.{step}")
        assert written(app)[-1].endswith(" = 0.0000 − 0.5000 i + 0.8660 j + 1.0000 k")


def test_each_multiplication_adds_its_colour_to_the_view_and_the_planes(either_app):
    app, shares = either_app, []
    sandwiching(app)
    for step in (1, 2, 3):
        app.click(f"explain.step.{step}")
        pictures = app.pixels(), ink(app)
        shares.append([[share_near(each, tone) for each in pictures] for tone in (LIGHT.lost, LIGHT.turn)])
    first, second = np.diff(shares, axis=0)
    assert min(first[0]) > 3e-4
    assert min(second[1]) > 3e-4


def test_minus_q_sweeps_the_other_side_of_the_plane(app):
    def middle_of_first_sweep(step):
        app.click(f"explain.step.{step}")
        plane = ink(app)[: -board(app).height() // 6, : round(0.28 * board(app).width())]
        columns = [share_near(column[None], LIGHT.lost) for column in plane.swapaxes(0, 1)]
        return np.average(np.linspace(-1, 1, len(columns)), weights=columns)

    sandwiching(app)
    assert middle_of_first_sweep(3) < -0.1 < 0.1 < middle_of_first_sweep(4)


def test_the_animation_moves_v_through_the_steps_and_leaves_the_pose(app):
    sandwiching(app)
    app.click("sandwich.play")
    frames = []
    for time, step in ((0, 1), (2.5, 2), (7, 3)):
        app.player.seek(time)
        assert app[f"explain.step.{step}"].isChecked()
        frames.append(app.pixels())
    assert min(map(share_changed, frames, frames[1:])) > 0.002
    app.assert_panels_show(zyx(120, 0, 0))


def test_the_sandwichs_slider_turns_the_body_about_its_axis(app):
    sandwiching(app)
    app.key("sandwich.slider", Qt.Key.Key_Right)
    app.assert_panels_show(zyx(121, 0, 0))
    assert app.text("sandwich.angle") == "121°"


def test_a_lesson_that_plays_the_sandwich_without_showing_it_is_refused(tmp_path):
    path = tmp_path / "mine.toml"
    path.write_text('version = 2\ntitle = "Mine"\n[[steps]]\ntext = "Look."\nscene = { play = "sandwich" }\n')
    with pytest.raises(FileError, match=r"step 1.*topic"):
        find_lesson(str(path))


def test_compose_writes_the_product_of_its_turns_and_can_put_it_away(app):
    click(app, "workspace.compose", "compose.show", "compose.step.2")
    assert written(app)[2].endswith("= 0.5000 + 0.5000 i + 0.5000 j + 0.5000 k")
    assert written(app)[3].endswith("= 0.5000 − 0.5000 i + 0.5000 j + 0.5000 k")
    assert app.numbers(QUAT).tolist() == [0.5] * 4
    app.click("compose.written")
    assert not board(app).isVisible()


def test_t_moves_the_body_and_follows_it(app):
    click(app, "workspace.interpolate", "interpolate.formula")
    for which, yaw in (("start", 0), ("end", 100)):
        app.enter(EULER, [yaw, 0, 0])
        app.click(f"interpolate.{which}.set")
    assert app.text("interpolate.title") == "Slerp at t = 1.00"
    app.key("interpolate.t", Qt.Key.Key_Left)
    app.assert_panels_show(zyx(99, 0, 0))
    app.type("euler.0", "40")
    assert app.text("interpolate.title") == "Slerp at t = 0.40"
    assert written(app)[-1].endswith("= 0.9397 + 0.0000 i + 0.0000 j + 0.3420 k")
    app.type("euler.1", "10")
    assert app.text("interpolate.caption").startswith("The body is 10° from the way")


def test_the_euler_trail_joins_slerps(either_app):
    either_app.click("workspace.interpolate")
    before = share_near(either_app.pixels(), LIGHT.lost)
    either_app.click("interpolate.trails")
    after = either_app.pixels()
    assert share_near(after, LIGHT.lost) > before + 1e-3 < share_near(after, LIGHT.turn)


@pytest.mark.parametrize("picture", PICTURES)
def test_each_is_saved_exported_presented_and_covered(app, picture, tmp_path):
    app.enter(EULER, [100, -35, 50])
    click(app, *PICTURES[picture])
    lines, view = written(app), app.pixels()
    app.window.documents.write(tmp_path / "a.rotviz")
    (tmp_path / "empty.rotviz").write_text('{"format": "rotviz", "version": 2}')
    for name in ("empty", "a"):
        app.window.open_file(tmp_path / f"{name}.rotviz")
    assert share_changed(view, app.pixels()) < 1e-3
    assert written(app) == lines

    dialog = ExportDialog(app.window, app.store, app.window.viewport, ".png", Choices())
    dialog.open()
    app.click("export.formula")
    dialog.write(tmp_path / "a.png")
    dialog.reject()
    figure = as_array(QImage(str(tmp_path / "a.png")))
    assert share_near(figure[-len(figure) // 5 :], LIGHT.z) > 2e-4

    app.store.set_view(presenting=True)
    QApplication.processEvents()
    assert board(app).isVisible()
    app.store.set_view(covered=frozenset(NUMBERS[PanelName.QUAT][:1]))
    assert not re.search(r"\d\.\d", " ".join(written(app)))


def test_a_product_stands_solid_where_the_body_cannot_hide_it(either_app):
    app = either_app
    click(app, "workspace.explain", "explain.i, j, k", "product.p.i", "product.q.j")
    height, width, _ = (first := app.pixels()).shape
    click(app, "product.p.k")
    corner = np.s_[40 : height // 3, : width // 3]
    assert share_changed(first[corner], app.pixels()[corner]) > 0.01
    app.enter(AXIS, [1, 0, 0, 90])
    click(app, "explain.step.4")
    p, q = zyx(180, 0, 0), zyx(0, 0, 90)
    left, right = app.window.viewport.stage.drawing.figures(app.state)
    assert left.matrix == pytest.approx((p * q).as_matrix())
    assert right.matrix == pytest.approx((q * p).as_matrix())


@pytest.mark.parametrize("along", [0, 1])
def test_the_caption_says_that_v_leaves_3d_space_only_if_it_does(app, along):
    sandwiching(app)
    app.type("sandwich.z", str(along))
    app.click("explain.step.2")
    assert ("out of 3D space" in sheet_from_state(app.state).steps[1].caption) == bool(along)

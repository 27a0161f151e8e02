import pytest
from driver import EULER, share_changed, zyx
from PySide6.QtGui import QAction
from scipy.spatial.transform import Rotation as Oracle

from rotviz.scene.data import LabelStyle
from rotviz.scene.painting.annotations import lay_out


def turn(letter, degrees):
    return Oracle.from_euler(letter, degrees, degrees=True)


def test_the_list_drives_the_panels(app):
    app.click("workspace.compose")
    app.type("link.0.angle", "30")
    app.assert_panels_show(turn("y", 90) * turn("z", 30))
    app.pick("link.1.about", "body x")
    app.trigger("compose.add.y")
    assert app.text("compose.product") == "R = C·A·B"
    app.trigger("link.2.invert")
    app.trigger("link.0.remove")
    app.assert_panels_show(turn("y", -45) * turn("x", 90))
    app.pick("link.0.about", "world, any")
    app.type("link.0.y", "0")
    app.type("link.0.x", "0")
    assert "zero axis" in app.text("status")
    app.trigger("link.1.up")
    app.assert_panels_show(turn("x", 90) * turn("y", -45))
    app.click("undo")
    app.assert_panels_show(turn("y", -45) * turn("x", 90))


def test_the_outlines_belong_to_the_body_on_show_and_have_the_lists_letters(app):
    def names():
        return {label.text for label in app.window.viewport.stage.scene(coarse=False).labels}

    app.click("workspace.compose")
    assert names() & {"B·A", "after A"} == {"B·A"}
    app.click("compose.show")
    assert names() & {"B·A", "after A"} == {"after A"}
    app.click("compose.both-orders")
    app.player.seek(99)
    left, right = (figure.ghosts[-1] for figure in app.state.playback.moment.figures)
    assert (left[0], right[0]) == ("after A", "after B")
    assert right[1] == pytest.approx(turn("y", 90).as_matrix())


def test_a_turn_cannot_be_moved_off_the_list(app):
    app.click("workspace.compose")
    moves = (app.window.findChild(QAction, f"link.{at}.{way}") for at in (0, 1) for way in ("up", "down"))
    assert [move.isEnabled() for move in moves] == [False, True, True, False]


def test_each_play_starts_from_the_users_pose(app):
    app.enter(EULER, [70, -35, 50])
    app.click("workspace.compose")
    for name in ("chain", "both-orders", "object-or-frame", "euler-both-ways"):
        app.click(f"compose.{name}")
        app.player.seek(0)
        before = app.pixels()
        app.player.seek(3.5)
        assert share_changed(before, app.pixels()) > 0.01
    app.player.seek(99)
    app.assert_panels_show(zyx(70, -35, 50))
    app.trigger("compose.split")
    assert app.text("compose.product") == "R = A·B·C"


def test_ends_come_from_the_panels_and_methods_compare_at_one_time(app):
    app.click("workspace.interpolate")
    app.click("interpolate.start.set")
    app.enter(EULER, [120, 0, 0])
    app.click("interpolate.end.set")
    app.click("interpolate.slerp")
    app.player.seek(1.25)
    app.assert_panels_show(zyx(30, 0, 0))
    app.click("interpolate.long_way")
    app.assert_panels_show(zyx(-60, 0, 0))
    app.click("interpolate.matrix")
    assert app.text("matrix.note").startswith("Scale")
    assert app["demo.plots"].isVisible()


@pytest.mark.parametrize(
    ("section", "play"),
    [("cover", "double-cover"), ("belt", "belt-360"), ("average", "averaging"), ("drift", "drift")],
)
def test_the_other_sections_play_and_end_with_their_workspace(app, section, play):
    app.click("workspace.interpolate")
    app.click(f"interpolate.{section}.open")
    app.click(f"interpolate.{play}")
    before = app.pixels()
    app.player.seek(4.5)
    assert share_changed(before, app.pixels()) > 0.005
    app.click("workspace.gimbal")
    assert app.state.playback is None


def test_the_headings_of_a_pair_keep_below_the_views_buttons(app):
    app.window.resize(1366, 700)
    app.click("workspace.compose")
    app.click("compose.both-orders")
    app.clipped()
    stage = app.window.viewport.stage
    placed = lay_out(stage.scene(coarse=False), stage.projection(app["viewport"].size()))
    tops = [box.top() for tag, box in placed if getattr(tag, "style", None) is LabelStyle.HEADING]
    assert len(tops) == 2
    assert min(tops) > app["view.home"].geometry().bottom()

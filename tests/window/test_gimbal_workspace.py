import pytest
from driver import EULER, share_changed, zyx
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication


def test_the_demo_plays_pauses_scrubs_and_slows(app, qtbot):
    app.click("gimbal.demo")
    qtbot.waitUntil(lambda: app.state.playback.time > 0)
    app.click("timeline.toggle")
    assert not app.state.playback.running
    app.drag("timeline.scrubber", (app["timeline.scrubber"].width() * 0.8, 8))
    assert app.text("gimbal.status") == "Locked: only yaw − roll = 20° (mod 360°) matters"
    app.pick("timeline.speed", "0.25×")
    before = app.state.playback.time
    app.player.advance(1)
    assert app.state.playback.time == pytest.approx(before + 0.25)


def test_an_edit_stops_an_animation_and_undo_returns_the_users_pose(app, qtbot):
    app.enter(EULER, [11, 22, 33])
    app.click("gimbal.demo")
    app.player.advance(6)
    app.type("euler.1", "45")
    pose = app.state.pose
    qtbot.wait(80)
    assert (app.state.playback, app.state.pose) == (None, pose)
    app.click("undo")
    app.click("undo")
    app.assert_panels_show(zyx(11, 22, 33))


def test_ring_rates_grow_and_then_do_not_exist(app):
    app.click("gimbal.rates.open")
    app.enter(EULER, [0, 60, 0])
    app.pick("rates.about", "world X")
    assert app.numbers(["rates.0", "rates.1", "rates.2"]).tolist() == [1.73, 0, 2]
    assert app.text("rates.determinant") == "|det J| = |cos pitch| = 0.5"
    app.type("euler.1", "90")
    assert app.text("rates.verdict").startswith("No finite ring rates")
    app.click("rates.try")
    still = app.pixels()
    app.player.seek(3)
    assert share_changed(still, app.pixels()) > 2e-3
    app.assert_panels_show(zyx(0, 90, 0))


def test_the_flyby_plots_scrub_and_follow_the_plan(app):
    app.click("gimbal.flyby.open")
    app.click("flyby.play")
    QApplication.processEvents()
    canvas = app["demo.plots.canvas"]
    app.drag("demo.plots.canvas", canvas.sheet.lanes[1].plot.center().toTuple())
    assert not app.state.playback.running
    assert 2 < app.state.playback.time < 6
    app.click("flyby.limited")
    assert app.state.playback.moment.ghost
    assert max(each.values.max() for each in canvas.sheet.lanes[1].chart.series) == pytest.approx(45)


def test_another_sequence_frees_the_same_pose(app):
    app.enter(EULER, [30, 90, 10])
    app.click("gimbal.poles.open")
    assert app.text("poles.zyx") == "ZYX  locked"
    app.click("poles.yxz")
    assert "locked" not in app.text("gimbal.status").lower()
    assert app.degrees_from(zyx(30, 90, 10)) < 1e-12


def test_an_animation_survives_a_change_of_unit_and_redo_returns_to_where_it_was_left(app):
    app.click("gimbal.demo")
    app.click("gimbal.demo")
    assert not app.state.playback.running
    app.player.seek(20)
    app.click("timeline.close")
    app.click("undo")
    app.click("redo")
    assert app.numbers(EULER).tolist() == [30, 90, 10]
    app.click("gimbal.demo")
    app.player.seek(1)
    app.click("notation.unit.rad")
    assert "1.571 rad" in app.state.playback.moment.caption.headline


def test_a_possible_turn_at_the_lock_is_made_at_the_stated_rates(app):
    app.enter(EULER, [30, 90, 10])
    app.click("gimbal.rates.open")
    app.pick("rates.about", "world Z")
    rates = app.numbers(["rates.0", "rates.1", "rates.2"])
    app.click("rates.try")
    app.player.seek(3)
    assert app.numbers(EULER) == pytest.approx([30, 90, 10] + 20 * rates)


def test_an_angle_that_counts_backward_has_its_axis_arrow_reversed(app):
    app.pick("notation.system", "Unreal")
    app.click("gimbal.rates.open")
    labels = {label.text: label for label in app.window.viewport.stage.scene(coarse=False).labels}
    for dial in app.state.notation.dials:
        assert labels[f"{dial.name} axis"].anchors[0, dial.axis] * dial.sign > 0


def test_typing_replaces_a_number_that_an_animation_keeps_changing(app):
    app.click("gimbal.demo")
    app["euler.1"].setFocus()
    app.player.advance(3)
    QTest.keyClicks(app["euler.1"], "45\r")
    assert app.text("euler.1") == "45.00"


@pytest.mark.parametrize("section", ["rates", "flyby", "poles"])
@pytest.mark.parametrize(("pitch", "name"), [(90, "lost direction"), (80, "weak direction")])
def test_a_direction_that_the_caption_names_is_drawn(app, section, pitch, name):
    app.enter(EULER, [30, pitch, 10])
    app.click(f"gimbal.{section}.open")
    scene = app.window.viewport.stage.scene(coarse=False)
    assert name in scene.caption.text
    assert [label.text for label in scene.labels].count(name) == 1


def list_labels(app):
    return {label.text for label in app.window.viewport.stage.scene(coarse=False).labels}


def test_the_box_gives_way_to_the_ghost_of_a_turn_that_cannot_be_made(app):
    app.enter(EULER, [0, 90, 0])
    app.click("gimbal.rates.open")
    assert "flat: volume 0" in list_labels(app)
    app.click("rates.try")
    app.player.seek(3)
    assert list_labels(app) & {"flat: volume 0", "where it should be"} == {"where it should be"}
    moment = app.state.playback.moment
    assert moment.ghost.angle_to(moment.pose.rotation, degrees=True) == pytest.approx(60)
    assert "turns 60°" in moment.caption.headline


def test_a_vehicles_rings_read_the_panels_radians(app):
    app.click("notation.unit.rad")
    app.enter(EULER, [-0.2353, 0.5228, 0])
    app.click("gimbal.platform.open")
    assert {"yaw −0.235 rad", "pitch 0.523 rad", "roll 0 rad"} <= list_labels(app)

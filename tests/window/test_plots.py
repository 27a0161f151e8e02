"""A log's plots: one time axis, round ticks, zoom, and what stands beside them."""

import re
from dataclasses import replace

import numpy as np
import pytest
from driver import as_array, share_changed, share_near
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtTest import QTest

from rotviz.app.export.job import ExportJob
from rotviz.app.export.options import Inset
from rotviz.app.launch import screenshot
from rotviz.formats.logs import open_log, sample_logs, write_track
from rotviz.library.tracks import build_track
from rotviz.model.animation import Chart, Series
from rotviz.widgets.chart import ChartSheet
from rotviz.widgets.palette import DARK, LIGHT
from rotviz.widgets.ticks import round_ticks, tick_text
from rotviz.workspaces.sensor.model.state import Investigation, SensorView

FLIGHT = sample_logs()[0].path


@pytest.fixture
def canvas(app):
    app.window.open_file(FLIGHT)
    screenshot(app.window)
    return app["plots.canvas"]


@pytest.mark.parametrize(
    ("low", "high", "degrees", "texts"),
    [
        (-129, 171, True, ["−90", "0", "90"]),
        (-0.864, 0.99, False, ["−0.5", "0", "0.5"]),
        (1200.011, 1200.042, False, ["1,200.02", "1,200.03", "1,200.04"]),
    ],
)
def test_ticks_are_round(low, high, degrees, texts):
    assert list(map(tick_text, round_ticks(low, high, 4, degrees=degrees))) == texts


@given(st.floats(-1e4, 1e4), st.floats(1e-4, 1e5), st.integers(3, 20), st.booleans())
def test_any_range_gets_distinct_ticks_within_it(low, length, most, degrees):
    ticks = round_ticks(low, low + length, most, degrees=degrees)
    assert 1 <= len(set(map(tick_text, ticks))) == len(ticks) <= most
    assert low - length / 100 <= ticks[0] <= ticks[-1] <= low + length * 1.01


def test_the_plots_share_one_time_axis_and_follow_the_theme(app, canvas):
    plots = [lane.plot for lane in canvas.sheet.lanes]
    assert len({(plot.left(), plot.right()) for plot in plots}) == 1
    assert plots[0].bottom() < plots[1].top() < plots[1].bottom() < plots[2].top()
    app.drag("plots.canvas", plots[2].center().toTuple())
    assert app.state.playback.time == pytest.approx(app.state.playback.animation.duration / 2, abs=0.05)
    assert share_near(as_array(canvas.grab().toImage()), LIGHT.y) > 1e-3
    app.store.set_view(dark=True)
    assert share_near(as_array(canvas.grab().toImage()), DARK.card, 20) > 0.5


def test_zooming_and_scrubbing_by_key_and_by_button(app, canvas):
    whole, before = canvas.sheet.span, as_array(canvas.grab().toImage())
    app.click("plots.zoom.in")
    QTest.keyClicks(canvas, "+")
    assert np.ptp(canvas.sheet.span) == pytest.approx(whole[1] / 4)
    assert share_changed(before, as_array(canvas.grab().toImage())) > 0.02
    app.key("plots.canvas", Qt.Key.Key_Right)
    assert app.state.playback.time == pytest.approx(whole[1] / 400)
    app.click("plots.zoom.all")
    assert canvas.sheet.span == whole


def test_an_exported_figure_keeps_the_zoom(app, canvas, tmp_path):
    def times():
        ExportJob(app.state, 900, 750, insets=frozenset({Inset.PLOTS})).write(tmp_path / "plots.svg")
        return [float(each) for each in re.findall(r">([\d.]+) s<", (tmp_path / "plots.svg").read_text())]

    whole = times()
    app.player.seek(10)
    for _ in range(3):
        app.click("plots.zoom.in")
    start, end = canvas.sheet.span
    assert whole[0] < start <= times()[0] < times()[-1] <= end < whole[-1]


def test_six_plots_get_the_height_that_they_need(app, canvas):
    charts, span = canvas.sheet.charts, canvas.sheet.span
    canvas.show_charts(2 * charts, span, zoomed=False)
    assert app.clipped() == []
    assert min(lane.plot.height() for lane in canvas.sheet.lanes) > 2.5 * canvas.sheet.em
    assert len(canvas.sheet.lanes) == 6


def test_shift_dragging_selects_a_stretch(app, canvas):
    plot, duration = canvas.sheet.lanes[0].plot, app.state.playback.animation.duration
    ends = [(plot.left() + share * plot.width(), plot.center().y()) for share in (0.25, 0.5)]
    app.drag("plots.canvas", *ends, modifiers=Qt.KeyboardModifier.ShiftModifier)
    assert app.state.view[SensorView].stretch == pytest.approx((duration / 4, duration / 2), abs=0.05)


def test_the_verdict_stands_beside_the_plots(app, canvas):
    app.click("sensor.diagnose.open")
    app.click("diagnose.alone")
    screenshot(app.window)
    verdict = app["verdict.heading"]
    assert canvas.isVisible()
    assert verdict.isVisible()
    assert (
        verdict.mapToGlobal(verdict.rect().topLeft()).x() > canvas.mapToGlobal(canvas.rect().topRight()).x()
    )


def test_dismissed_assumptions_stay_dismissed_on_another_track(app, tmp_path):
    rows = "".join(f"{t},{t},{20 + t},30,{t},{40 + t},50\n" for t in range(20))
    (tmp_path / "a.csv").write_text("time_s,a_yaw,a_pitch,a_roll,b_yaw,b_pitch,b_roll\n" + rows)
    app.window.open_file(tmp_path / "a.csv")
    screenshot(app.window)
    first, second = app.state[Investigation].source.log.tracks
    assert first.assumptions
    app.click("import.done")
    app.pick("log.track", second.name)
    screenshot(app.window)
    assert app.state[Investigation].track.name == second.name
    assert app.state[Investigation].track.assumptions
    assert not app["import.heading"].isVisible()
    app.click("log.preview")
    assert app["import.heading"].isVisible()


def test_a_long_log_is_plotted_in_the_background_with_every_spike(app, settle):
    quats = np.tile([1.0, 0, 0, 0], (400_000, 1))
    quats[250_001] = np.cos(0.25), 0, 0, np.sin(0.25)
    app.sensor.controller.adopt_track(build_track(quats, form="quat:wxyz"))
    for unit, spike in (("deg", np.degrees(0.5)), ("rad", 0.5)):
        app.click(f"notation.unit.{unit}")
        settle()
        angles, _, speed = (lane.chart.series[0].values for lane in app["plots.canvas"].sheet.lanes)
        assert (np.nanmax(angles), np.nanmax(speed)) == pytest.approx((spike, spike))
        assert app["plots.canvas"].isEnabled()


def test_no_curve_is_drawn_while_a_number_is_covered_and_a_click_uncovers_both(app, canvas):
    def share_of_yaw():
        return share_near(as_array(canvas.grab().toImage()), LIGHT.z, within=30)

    app.store.set_view(covered=frozenset({"probe"}))
    assert share_of_yaw() > 0
    app.store.set_view(covered=frozenset({"probe", "euler.0"}))
    assert share_of_yaw() == 0
    app.click("plots.canvas")
    assert share_of_yaw() > 0
    assert app.state.view.covered == {"probe"}


def test_a_verdict_is_not_cut_while_there_is_room_under_it(app, opening, settle, tmp_path):
    app.window.resize(1366, 768)
    track = open_log(FLIGHT).tracks[0]
    write_track(tmp_path / "a.csv", replace(track, rotations=track.rotations.inv()), track.form)
    opening(tmp_path / "a.csv")
    app.sensor.controller.open_reference(FLIGHT)
    settle()
    for name in ("sensor.diagnose.open", "diagnose.against", "verdict.apply", "diagnose.against"):
        app.click(name)
        settle()
    assert app.clipped() == []
    last = app["verdict.unseen"]
    assert last.visibleRegion().boundingRect().height() == last.height()


@pytest.mark.parametrize("em", [13, 17, 24])
def test_a_tick_at_the_top_of_a_sheet_is_whole(app, em):
    times = np.arange(2.0)
    chart = Chart("Angles, °", times, (Series("yaw", "z", times * 334),))
    sheet = ChartSheet((chart,), (0, 1), LIGHT, em, 40 * em, 8 * em, stacked=True, keys_beside=True)
    image = QImage(40 * em, 10 * em, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.translate(0, em)
        sheet.paint(painter)
    (lane,) = sheet.lanes
    gutter = as_array(image)[:, int(lane.key.right()) : int(lane.plot.left()), 0]
    assert lane.ticks[-1] == 360
    assert em <= np.flatnonzero((gutter < 200).any(axis=1))[0] <= em + 2

import gc
import socket
import weakref
from dataclasses import replace

import numpy as np
import pytest
from clips import FLIPPED, RAISE
from driver import EULER, QUAT, share_changed, share_near, zyx
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from scipy.spatial.transform import Rotation as Oracle

from rotviz import Rotation
from rotviz.analysis.diagnosis import diagnose_alone
from rotviz.analysis.diagnosis.correction import Correction, Misreading, Mistake
from rotviz.formats.forms import FORMS
from rotviz.formats.logs import LogOptions, open_log, sample_logs, write_track
from rotviz.formats.systems import presets
from rotviz.sources.live import Stream
from rotviz.widgets.chart import thin_chart
from rotviz.widgets.palette import LIGHT
from rotviz.workspaces.sensor.model.adjusting import AdjustedTrack
from rotviz.workspaces.sensor.model.curves import angle_chart, speed_chart
from rotviz.workspaces.sensor.model.state import Investigation, SensorView

FLIGHT, FAULTS = (sample.path for sample in sample_logs())
SLIP = (Mistake(("inverse",), "{} is inverted", 1),)


def test_a_log_plays_steps_and_loops_with_all_panels_following(app, opening):
    track = opening(FLIGHT)
    app.player.seek(6)
    app.click("log.step+1")
    app.assert_panels_show(track.rotations[301].to_scipy())
    assert share_near(app.pixels(), LIGHT.lost) > 5e-4
    app.click("log.gravity")
    assert share_near(app.pixels(), LIGHT.lost) == 0
    app.click("log.loop")
    app.click("log.play")
    app.player.advance(11)
    assert app.state.playback.running
    assert app.state.playback.time < 3


def test_zeroing_the_heading_and_the_whole_pose(app, opening):
    opening(FLIGHT)
    app.player.seek(3)
    _, pitch, roll = app.numbers(EULER)
    app.click("log.zero-heading")
    assert app.numbers(EULER) == pytest.approx([0, pitch, roll], abs=0.011)
    app.click("log.zero-here")
    app.assert_panels_show(zyx(0, 0, 0))


def test_a_second_track_is_a_ghost_with_its_angle(app, opening):
    opening(FLIGHT)
    app.pick("log.reference", "reference")
    one, other = (track.rotations[0] for track in open_log(FLIGHT).tracks)
    assert (
        f"{one.angle_to(other, degrees=True):.1f}° from the reference"
        in app.state.playback.moment.caption.text
    )


def test_a_reference_file_shows_what_was_assumed_and_is_plotted_where_it_overlaps(
    app, opening, settle, tmp_path
):
    turn = zyx(40, 20, 10)
    (tmp_path / "a.csv").write_text("t,qw,qx,qy,qz\n" + "".join(f"{t},1,0,0,0\n" for t in range(20)))
    np.savetxt(tmp_path / "b.txt", [[t, *turn.as_quat()] for t in range(10)], header="t q0 q1 q2 q3")
    track = opening(tmp_path / "a.csv")
    app.sensor.controller.open_reference(tmp_path / "b.txt")
    settle()
    assert app["import.heading"].isVisible()
    assert "reference" in app.text("import.heading")
    app["diagnose.against"].click()
    settle()
    assert app.state[Investigation].reference.assumptions[0].text in app.text("verdict.advice")
    app.sensor.controller.open_reference(tmp_path / "b.txt")
    settle()
    for order, rotation in (("xyzw", turn), ("wxyz", Oracle.from_quat(turn.as_quat(), scalar_first=True))):
        app.pick("import.form", f"quat:{order}")
        app.type("import.columns", "2,3,4,5")
        settle()
        (gaps,) = app.state.playback.animation.charts[-1].series
        assert gaps.values[:10] == pytest.approx(np.degrees(rotation.magnitude()))
        assert np.isnan(gaps.values[10:]).all()
    assert app.state[Investigation].track.form == track.form


def test_an_assumption_is_shown_and_changed_by_one_click(app, opening, settle, tmp_path):
    rows = "".join(f"{i / 10},{10 + i / 100},0.2,0.3\n" for i in range(20))
    (tmp_path / "a.csv").write_text("time_s,yaw,pitch,roll\n" + rows + "2.0,<b>,x,y\n")
    before = opening(tmp_path / "a.csv")
    assert app["import.rows"].isVisible()
    assert "line 22" in app.text("import.notes")
    number = next(i for i, each in enumerate(before.assumptions) if "unit" in each.text)
    app.click(f"import.alternative.{number}.0")
    settle()
    assert app.state.notation.degrees != before.form.degrees
    assert app.numbers(EULER).tolist() == [10, 0.2, 0.3]


def test_columns_can_be_chosen_where_none_are_found(app, opening, settle, tmp_path):
    (tmp_path / "a.csv").write_text(
        "p,q,r,s,u\n" + "".join(f"{500 + i},{1000 * i},20,700,{10 + i}\n" for i in range(9))
    )
    app.window.open_file(tmp_path / "a.csv")
    settle()
    app.pick("import.form", "euler:intrinsic-zyx:deg")
    for column in (4, 2, 1):
        app["import.rows"].horizontalHeader().sectionClicked.emit(column)
    app.click("import.read")
    settle()
    app.assert_panels_show(zyx(10, 20, 0))


def test_health_events_jump_and_a_stretch_has_its_mean(app, opening, settle):
    track = opening(FAULTS)
    app.click("sensor.health.open")
    settle()
    (frozen,) = app["health.events"].findItems("frozen", Qt.MatchFlag.MatchContains)
    app["health.events"].setCurrentItem(frozen)
    app.click("health.from")
    app.sensor.controller.step(10)
    app.click("health.to")
    settle()
    assert app.text("health.spread").startswith("Mean of 11 samples")
    assert "Spread 0° rms" in app.text("health.spread")
    assert app.degrees_from(track.rotations[200].to_scipy()) < 1e-9


def test_the_joints_that_flip_or_near_the_lock_are_marked(app, opening, settle, tmp_path):
    channels = "{\nOFFSET 0 0 0\nCHANNELS 3 Zrotation Xrotation Yrotation\n"
    joints = f"ROOT Hips\n{channels}JOINT Arm\n{channels}JOINT Hand\n{channels}}}\n}}\n}}"
    head = f"HIERARCHY\n{joints}\nMOTION\nFrames: 60\nFrame Time: 0.04"
    curves = np.hstack([RAISE * 0.2, FLIPPED, RAISE * 0.58])
    np.savetxt(tmp_path / "a.bvh", curves, "%.4f", header=head, comments="")
    opening(tmp_path / "a.bvh")
    listed = [app["log.track"].itemText(place) for place in range(3)]
    assert listed == ["Hips", "Arm (flips)", "Hand (near the lock)"]
    app.click("sensor.health.open")
    settle()
    assert "α\xa02°, β\xa015°, γ\xa01°" in app.text("health.spread")


def test_keys_play_at_their_frames_before_and_after_a_rate_is_chosen(app, opening, settle, tmp_path):
    keys = "".join(f"{frame},{frame},0,0\n" for frame in (1, 12, 24, 36, 48))
    (tmp_path / "a.csv").write_text(f"frame,yaw_deg,pitch_deg,roll_deg\n{keys}")
    track = opening(tmp_path / "a.csv")
    assert (track.times, app.state.playback.animation.duration) == (None, 47 / 30)
    chart = app.state.playback.animation.charts[0]
    assert np.interp(chart.times, *chart.scale[:2]) == pytest.approx([1, 12, 24, 36, 48])
    app.click(f"import.alternative.{len(track.assumptions) - 1}.1")
    settle()
    assert app.state.playback.animation.duration == pytest.approx(47 / 24)


def test_a_long_tracks_chart_is_short_and_keeps_its_spikes(tmp_path, app):
    yaw = np.zeros(50_000)
    yaw[31_337] = 77
    np.savetxt(
        tmp_path / "a.csv",
        np.column_stack([yaw, 0 * yaw, 0 * yaw]),
        "%g",
        ",",
        header="yaw_deg,pitch_deg,roll_deg",
        comments="",
    )
    angles = angle_chart(
        AdjustedTrack(open_log(tmp_path / "a.csv").tracks[0]), app.state.notation, None, False
    )
    shown = thin_chart(angles, 0, angles.times[-1])
    assert (len(shown.times), shown.series[0].values.max()) == (1200, 77)


def test_zoomed_plots_show_single_samples_and_keep_up_with_the_cursor(app, opening):
    opening(FLIGHT)
    canvas = app["plots.canvas"]
    canvas.zoomed.emit(1.0, 0.01)
    assert len(canvas.sheet.lanes[0].chart.times) < 12
    app.player.seek(9)
    times = canvas.sheet.lanes[0].chart.times
    assert times[0] < 9 < times[-1] < 9.3


def test_neither_a_logs_world_nor_its_memory_outlasts_it(app, opening, settle, tmp_path):
    track = replace(open_log(FLIGHT).tracks[0], world="z-down")
    write_track(tmp_path / "ned.csv", track, track.form)
    opening(tmp_path / "ned.csv")
    assert app.state.notation.world == "z-down"
    first = weakref.ref(app.state[Investigation].track)
    for name in (
        "log.preview",
        "import.done",
        "sensor.diagnose.open",
        "diagnose.alone",
        "sensor.health.open",
    ):
        app.click(name)
        settle()
    opening(FAULTS)
    assert app.state.notation.world == "z-up"
    gc.collect()
    assert first() is None


@pytest.mark.parametrize(("form", "title"), [("android:rotation-vector", "Android"), ("ros:ypr", "ROS")])
def test_a_preset_is_not_called_changed_for_a_form_of_its_own(app, opening, tmp_path, form, title):
    track = open_log(FLIGHT).tracks[0]
    write_track(tmp_path / "a.csv", track.cut(slice(50)), presets()[form])
    opening(tmp_path / "a.csv")
    assert app["notation.system"].currentText() == title
    app.click("notation.unit.deg")
    box = app["notation.system"]
    assert (box.currentText(), box.placeholderText()) == ("", f"{title}, changed")


def test_a_log_is_not_drawn_on_the_axes_of_a_conversion(app, opening):
    app.trigger("frame.ros-to-unity")
    opening(FAULTS)
    assert app.state.notation.world == "z-up"


def test_a_mount_found_against_a_reference_carries_the_other_sensors(app, opening, settle, tmp_path):
    track, mount = open_log(FLIGHT).tracks[0], Rotation.from_axis_angle([1, 0, 0], 90, degrees=True)
    sensed = {name: mount.inv().apply(getattr(track, name)) for name in ("accelerometer", "gyroscope")}
    write_track(tmp_path / "a.csv", replace(track, rotations=track.rotations @ mount, **sensed), track.form)
    opening(tmp_path / "a.csv")
    app.sensor.controller.open_reference(FLIGHT)
    settle()
    app.click("sensor.diagnose.open")
    app.click("diagnose.against")
    settle()
    QTest.keyClick(app.window.focusWidget(), Qt.Key.Key_Tab)
    assert app.window.focusWidget() is app["verdict.apply"]
    app.click("verdict.apply")
    assert app.state.playback.moment.figures[0].arrows[0].tip[2] < -1.06
    app.click("diagnose.alone")
    settle()
    assert (app.text("verdict.heading"), app.text("verdict.advice")) == ("No fault found, once corrected", "")
    app.sensor.log.write(tmp_path / "b.csv", track.form)
    settle()
    assert open_log(tmp_path / "b.csv").tracks[0].gyroscope == pytest.approx(track.gyroscope)


def test_bursts_in_the_arrival_of_lines_are_not_taken_for_speed(app):
    track = open_log(FLIGHT).tracks[1]
    bursts = replace(track, times=track.times // 0.1 * 0.1 + track.times * 1e-4, is_timed_by_arrival=True)
    true, shown = (
        np.nanmax(speed_chart(AdjustedTrack(each), app.state.notation).series[0].values)
        for each in (track, bursts)
    )
    assert shown == pytest.approx(true, rel=0.5)


def test_cancelling_or_failing_to_open_keeps_what_was_there(app, opening, settle, tmp_path):
    opening(FLIGHT)
    app.window.open_file(FAULTS)
    app["sensor.cancel"].click()
    (tmp_path / "cut.mcap").write_bytes(b"\x89MCAP0\r\n" + bytes(30))
    app.window.open_file(tmp_path / "cut.mcap")
    settle()
    assert app.state.notice.is_problem
    assert app.state[Investigation].source.path == FLIGHT


def test_a_fault_is_named_previewed_applied_and_exported(app, opening, settle, tmp_path):
    track = opening(FAULTS)
    app.click("sensor.diagnose.open")
    app.click("diagnose.alone")
    settle()
    assert "inver" in app.text("verdict.explanation")
    assert app.state.playback.moment.figures[0].ghosts
    app.click("verdict.python")
    assert "def " in QGuiApplication.clipboard().text()
    app.click("verdict.apply")
    app.assert_panels_show(track.rotations[0].inv().to_scipy())
    app.click("undo")
    app.assert_panels_show(track.rotations[0].to_scipy())
    app.click("redo")
    app.click("diagnose.alone")
    settle()
    assert app.text("verdict.heading") == "No fault found, once corrected"
    app.sensor.log.write(tmp_path / "fixed.csv", FORMS["matrix"])
    settle()
    assert open_log(tmp_path / "fixed.csv").tracks[0].rotations.angle_to(track.rotations.inv()).max() < 1e-9


def test_a_second_correction_replaces_the_first_and_its_code_is_for_the_data_as_read(app, opening, settle):
    track = opening(FAULTS)
    app.sensor.controller.apply(Correction(track.form, Misreading(track.form, mirror=0)))
    app.click("sensor.diagnose.open")
    app.click("diagnose.alone")
    settle()
    assert "no cure" in app.text("verdict.advice")
    app.click("verdict.apply")
    app.assert_panels_show(track.rotations[0].inv().to_scipy())
    app.click("diagnose.python")
    assert QGuiApplication.clipboard().text() == diagnose_alone(track).explanations[0].python
    applied = app.state[Investigation].applied
    app.click("diagnose.guided")
    app.click("diagnose.back")
    assert app.state[Investigation].applied is applied
    assert app.clipped() == []


def test_undo_takes_back_a_zero_and_reaches_no_closed_log(app, opening):
    track = opening(FLIGHT)
    app.player.seek(3)
    pose = app.window.rotation.to_scipy()
    app.click("log.zero-here")
    app.click("undo")
    app.assert_panels_show(pose)
    assert app.state.playback.time == 3
    app.click("redo")
    app.sensor.controller.apply(Correction(track.form, Misreading(track.form, mirror=0)))
    first = weakref.ref(app.state[Investigation].track)
    opening(FAULTS)
    gc.collect()
    assert first() is None
    for index in range(app.store.history.count(), -1, -1):
        app.store.history.setIndex(index)
        assert (app.state[Investigation].source.path, app.state[Investigation].additions) == (FAULTS, [])


def test_a_file_with_no_rotation_in_it_costs_no_work(app, opening, settle, tmp_path):
    (wrong := tmp_path / "battery.csv").write_text("volts,amps,watts,ohms,hours\n" + "12,3,36,4,9\n" * 9)
    opening(FLIGHT)
    controller = app.sensor.controller
    controller.open_reference(FAULTS)
    settle()
    app.click("log.zero-here")
    before = app.state.parts
    for slip in (controller.open, controller.open_reference):
        slip(wrong)
        settle()
        assert app.state.notice.is_problem
        app.click("import.done")
        assert app.state.parts == before
        assert controller.replay
    opening(FAULTS)
    assert "Dropped the last reference and zero" in app.text("status")


def test_a_log_comes_back_where_it_was_left_and_in_its_own_world(app, opening):
    opening(FLIGHT)
    app.player.seek(5)
    pose = app.window.rotation.to_scipy()
    app.click("workspace.gimbal")
    app.trigger("frame.ros-to-unity")
    app.click("workspace.sensor")
    assert (app.state.notation.world, app.state.playback.time) == ("z-up", 5)
    app.assert_panels_show(pose)


def test_one_value_against_a_typed_or_dragged_ghost(app):
    app.paste("w=0.9515 x=-0.0381 y=-0.1893 z=-0.2393")
    app.click("workspace.sensor")
    app.click("sensor.diagnose.open")
    app.click("diagnose.pose")
    pose, before = app.state.pose, app.pixels()
    x, y = app.window.viewport.stage.projection(app["viewport"].size()).centre
    app.drag("viewport", (x, y), (x + 60, y + 20))
    assert app.state.pose == pose
    assert share_changed(before, app.pixels()) > 0.005
    app.type("diagnose.expected", "yaw=30 deg pitch=20 deg roll=10 deg")
    app.type("euler.0", "3")
    assert app.state[Investigation].diagnosis is None
    app.click("undo")
    app.click("diagnose.value")
    app.click("verdict.apply")
    assert app.degrees_from(zyx(30, 20, 10)) < 0.05


def test_the_guided_check_with_pasted_readings(app, settle):
    app.click("workspace.sensor")
    app.click("sensor.diagnose.open")
    app.click("diagnose.guided")
    for held in ((0, 0, 0), (0, -45, 0), (0, 0, 90), (90, -45, 90)):
        if app.state.view[SensorView].held is not None:
            app.enter(QUAT, (zyx(37, 0, 0) * zyx(*held)).inv().as_quat(scalar_first=True))
            app.click("diagnose.take")
            settle()
    assert app.state[Investigation].explanation.causes == ("inverse",)


def test_a_saved_scene_reopens_its_log(app, opening, settle, tmp_path):
    opening(FLIGHT)
    app.pick("log.track", "reference")
    settle()
    app.window.documents.write(tmp_path / "a.rotviz")
    opening(FAULTS)
    app.window.open_file(tmp_path / "a.rotviz")
    settle()
    assert app.state[Investigation].track.name == "reference"


@pytest.mark.parametrize("workspace", ["sensor", "gimbal"])
def test_a_saved_scene_reopens_at_its_moment(app, opening, settle, tmp_path, workspace):
    track = opening(FLIGHT)
    app.sensor.controller.show_sample(301)
    app.click(f"workspace.{workspace}")
    app.window.documents.write(tmp_path / "a.rotviz")
    opening(FAULTS)
    assert app.state.playback.time == 0
    app.player.seek(1)
    app.window.open_file(tmp_path / "a.rotviz")
    app.click("workspace.sensor")
    settle()
    assert app.state.playback.time == track.times[301]
    app.assert_panels_show(track.rotations[301].to_scipy())


@pytest.fixture
def udp():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as finder:
            finder.bind(("127.0.0.1", 0))
            address = finder.getsockname()
        yield f"udp://127.0.0.1:{address[1]}", lambda line: sender.sendto(f"{line}\n".encode(), address)


def test_a_stream_asks_once_shows_the_newest_sample_pauses_and_resumes(app, udp, qtbot):
    source, send = udp
    app.click("workspace.sensor")
    app.click("sensor.live.open")
    app.type("live.source", source)
    send("0.2 -0.4 0.4 0.8\n" * 5)
    qtbot.waitUntil(app["chooser"].isVisible)
    app.click("chooser.quat:xyzw")
    send("boot noise")
    send("0.6 0 0 0.8")
    qtbot.waitUntil(lambda: app.numbers(QUAT).tolist() == [0.8, 0.6, 0, 0])
    steps = app.store.history.count()
    assert "1 bad line" in app.text("live.counts")
    app.click("live.pause")
    send("0 0.6 0 0.8")
    qtbot.waitUntil(lambda: "7 in all" in app.text("live.counts"))
    app.player.seek(0)
    assert app.numbers(QUAT).tolist() == [0.8, 0.2, -0.4, 0.4]
    app.click("live.pause")
    qtbot.waitUntil(lambda: app.numbers(QUAT).tolist() == [0.8, 0, 0.6, 0])
    assert app.store.history.count() == steps
    app.type("euler.0", "5")
    assert app.text("live.pause") == "Resume"


@pytest.fixture
def worked_on(app, opening):
    """A log with a reference and a correction, left at 5 s, and the Live section open."""
    track = opening(FLIGHT)
    app.pick("log.reference", "reference")
    app.sensor.controller.apply(Correction(track.form, Misreading(track.form, inverse=True, mistakes=SLIP)))
    app.player.seek(5)
    app.click("sensor.live.open")

    def assert_intact():
        investigation = app.state[Investigation]
        assert (investigation.source.path, investigation.additions) == (FLIGHT, ["reference", "correction"])
        assert app.state.playback.time == 5
        app.assert_panels_show(track.rotations[250].inv().to_scipy())

    return assert_intact


def test_a_refused_connection_costs_no_work(app, worked_on, qtbot):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        app.type("live.source", f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
        qtbot.waitUntil(lambda: "Cannot open" in app.text("status"))
        worked_on()
        assert app.sensor.controller.track is app.state[Investigation].track
        app.click("live.connect")
    worked_on()


def test_a_log_that_a_stream_replaced_comes_back_and_lends_it_nothing(app, worked_on, udp, qtbot):
    source, send = udp
    app.type("live.source", source)
    assert not app["live.back"].isVisible()
    send("qw=0.8 qx=0.6 qy=0 qz=0\n" * 5)
    for then in ("live.pause", "live.connect"):
        qtbot.waitUntil(lambda: app.numbers(QUAT).tolist() == [0.8, 0.6, 0, 0])
        assert FLIGHT in app.state.open_files
        app.click("live.back")
        worked_on()
        app.click("sensor.live.open")
        app.click(then)
    worked_on()


def test_a_doubt_that_arises_in_mid_stream_is_told(app, udp, qtbot):
    source, send = udp
    stream = Stream(source, LogOptions(form=FORMS["euler:intrinsic-zyx:deg"]))
    stream.start()
    app.sensor.live.watch(stream)
    send("10 20 30")
    qtbot.waitUntil(lambda: "Reading" in app.text("status"))
    send("2900 -1500 4000\n" * 5)
    qtbot.waitUntil(lambda: "raw counts" in app.text("status"))


def test_a_fast_stream_is_recorded_whole_and_ends_with_the_window(app, udp, qtbot, tmp_path):
    source, send = udp
    stream = Stream(source, LogOptions(form=FORMS["quat:wxyz"]), tmp_path / "a.csv")
    stream.start()
    app.sensor.live.watch(stream)
    poses = Oracle.from_rotvec(np.outer(np.linspace(0, 2, 1000), [0.6, 0, 0.8]))
    for batch in np.split(poses.as_quat(scalar_first=True), 20):
        send("\n".join(" ".join(map(str, quat)) for quat in batch))
        qtbot.wait(10)
    qtbot.waitUntil(lambda: app.degrees_from(poses[-1]) < 1e-9)
    app.click("live.pause")
    app.sensor.log.write(tmp_path / "a.csv", FORMS["matrix"])
    qtbot.waitUntil(lambda: "being recorded" in app.text("status"))
    assert "●" in app.text("workspace.sensor")
    app.window.close()
    assert stream.snapshot().is_finished
    assert len(open_log(tmp_path / "a.csv").tracks[0]) == 1000


def test_a_toss_up_is_shown_only_once_it_is_answered(app, opening, settle, tmp_path):
    (path := tmp_path / "a.csv").write_text(
        "time_s,yaw,pitch,roll\n" + "".join(f"{t},1.5,0.2,0.1\n" for t in range(9))
    )
    assert opening(path) is None
    app.assert_panels_show(zyx(0, 0, 0))
    app.click("chooser.euler:intrinsic-zyx:deg")
    settle()
    app.assert_panels_show(zyx(1.5, 0.2, 0.1))


def test_a_log_whose_accelerometer_shows_ned_is_drawn_z_down(app, opening, tmp_path):
    truth = Oracle.from_euler("ZYX", np.outer(np.arange(30), [4, 1, 0.5]), degrees=True)
    table = np.hstack([truth.as_quat(), truth.inv().apply([0, 0, -9.8])])
    np.savetxt(path := tmp_path / "a.csv", table, delimiter=",", header="qx,qy,qz,qw,ax,ay,az")
    opening(path)
    assert app.state.notation.world == "z-down"
    assert app.state.playback.moment.figures[0].arrows[0].tip == pytest.approx([0, 0, 1.12])


def test_what_one_sample_should_be_corrects_the_whole_log(app, opening, settle, tmp_path):
    truth = Oracle.from_euler("ZYX", np.outer(np.arange(5, 35), [7, 3, 2]), degrees=True)
    np.savetxt(path := tmp_path / "a.csv", truth.inv().as_quat(), "%.6f", ",", header="qx,qy,qz,qw")
    opening(path)
    app.click("sensor.diagnose.open")
    app.type("diagnose.expected", "yaw=35.00 pitch=15.00 roll=10.00")
    app.click("verdict.apply")
    assert app.degrees_from(truth[0]) < 1e-3
    app.sensor.log.write(tmp_path / "b.csv", FORMS["quat:wxyz"])
    settle()
    assert open_log(tmp_path / "b.csv").tracks[0].rotations.angle_to(Rotation.from_scipy(truth)).max() < 1e-5


def test_enter_in_the_source_field_ends_no_recording(app, tmp_path):
    stream = Stream("udp://:0", record=tmp_path / "run.csv")
    stream.start()
    app.sensor.live.watch(stream)
    app.key("live.source", Qt.Key.Key_Return)
    assert stream.snapshot().recording == tmp_path / "run.csv"
    app.click("live.connect")
    assert "No sample came" in app.text("status")

"""A synthetic raw IMU in the window, from its first lines to a board's setting."""

import os
import pty
import re
import threading
import tty

import numpy as np
import pytest
from imu import G, simulate, table
from PySide6.QtGui import QGuiApplication
from scipy.spatial.transform import Rotation as Reference

from rotviz.analysis.diagnosis.raw_imu import RawImu
from rotviz.formats.forms import FORMS
from rotviz.formats.logs import open_log
from rotviz.workspaces.sensor.model import adjusting
from rotviz.workspaces.sensor.model.state import Investigation

IMU = simulate(rest=4)
HEADER = "time_s,acc_x,acc_y,acc_z,gyro_x,gyro_y,gyro_z"
BIAS = np.array([0.02, -0.01, 0.005])


@pytest.fixture
def raw_log(app, opening, tmp_path):
    (tmp_path / "imu.csv").write_text(table(HEADER, IMU.times, IMU.forces, IMU.rates + BIAS))
    return opening(tmp_path / "imu.csv")


def titles(app):
    return [chart.title for chart in app.state.playback.animation.charts]


def test_it_is_marked_as_estimated_and_plotted_with_its_sensors(app, raw_log):
    assert "estimated" in app.text("log.facts")
    assert "heading is relative" in app.text("status")
    assert titles(app) == ["Angles, °", "Accelerometer, m/s²", "Gyroscope, rad/s"]
    assert app.state.playback.animation.charts[1].series[2].values == pytest.approx(
        IMU.forces[:, 2], abs=1e-4
    )
    menu = app["log.plots"].menu()
    menu.aboutToShow.emit()
    next(action for action in menu.actions() if action.text() == "From gravity").trigger()
    assert np.median(app.state.playback.animation.charts[1].series[0].values) < 1


def test_bias_and_noise_at_rest(app, raw_log, settle):
    app.click("sensor.health.open")
    settle()
    figures = re.findall(r"-?[\d.]+", app.text("health.rest").splitlines()[2].replace("−", "-").rstrip("."))
    assert list(map(float, figures)) == pytest.approx([*BIAS, 0.003, 0.003, 0.003], abs=6e-4)


def test_the_gyroscopes_file_is_joined(app, opening, settle, tmp_path):
    for name, block in (("Accelerometer", IMU.forces), ("Gyroscope", IMU.rates)):
        (tmp_path / f"{name}.csv").write_text(table("time,x,y,z", IMU.times, block))
    assert opening(tmp_path / "Gyroscope.csv") is None
    assert app["log.join"].isVisible()
    app.sensor.controller.join(tmp_path / "Accelerometer.csv")
    settle()
    assert IMU.turn_error(app.state[Investigation].track.rotations) < 1.5


def test_a_mount_and_a_frame_hold_for_every_sample_and_are_undone(app, raw_log, settle, tmp_path):
    as_read = raw_log.rotations.to_scipy()
    body = as_read * Reference.from_euler("z", -90, degrees=True)
    app.click("sensor.mount.open")
    app.type("mount.value", "90° about z")
    assert "SENS_BOARD_ROT 6" in app.text("mount.setting.text")
    app.trigger("frame.enu-to-ned")
    in_ned = (
        Reference.from_matrix([[0, 1, 0], [1, 0, 0], [0, 0, -1]])
        * body
        * Reference.from_rotvec([np.pi, 0, 0])
    )
    app.player.seek(10)
    assert (app.state.notation.world, app.degrees_from(in_ned[500])) == ("z-down", pytest.approx(0, abs=1e-6))
    assert "SENS_BOARD_ROT 6" in app.text("mount.setting.text")
    app.sensor.log.write(tmp_path / "out.csv", FORMS["quat:wxyz"])
    settle()
    exported = open_log(tmp_path / "out.csv").tracks[0]
    assert (exported.rotations.to_scipy().inv() * in_ned).magnitude().max() < 1e-9
    assert exported.rotations.apply(exported.accelerometer).mean(axis=0) == pytest.approx([0, 0, -G], abs=0.1)
    for expected in (body, as_read):
        app.window.store.history.undo()
        app.player.seek(10)
        assert (app.state.notation.world, app.degrees_from(expected[500])) == (
            "z-up",
            pytest.approx(0, abs=1e-6),
        )


def test_a_long_logs_repair_is_estimated_once_and_in_the_background(
    app, opening, settle, tmp_path, monkeypatch
):
    threads, estimate = [], RawImu.estimate_again
    monkeypatch.setattr(adjusting, "LONG_ROWS", 100)
    monkeypatch.setattr(
        RawImu, "estimate_again", lambda imu: threads.append(threading.current_thread()) or estimate(imu)
    )
    header = HEADER.replace("gyro_x,gyro_y,gyro_z", "gyro_x (rad/s),gyro_y (rad/s),gyro_z (rad/s)")
    (tmp_path / "imu.csv").write_text(table(header, IMU.times, IMU.forces, IMU.rates * [-1, 1, 1]))
    opening(tmp_path / "imu.csv")
    for name in ("sensor.diagnose.open", "diagnose.alone", "verdict.apply", "undo", "redo"):
        app.click(name)
        settle()
    app.window.documents.write(tmp_path / "a.rotviz")
    app.window.open_file(tmp_path / "a.rotviz")
    settle()
    assert IMU.turn_error(app.state.playback.animation.track.rotations(slice(None))) < 1.5
    assert len(threads) == 2
    assert threading.main_thread() not in threads


def test_from_plugging_in_to_a_board_setting(app, qtbot):
    master, slave = pty.openpty()
    tty.setraw(slave)
    mount, sent = Reference.from_euler("ZYX", [90, 0, 180], degrees=True), [0]

    def send(forces, rates):
        for force, rate in zip(
            mount.inv().apply(forces) / G, np.degrees(mount.inv().apply(rates)), strict=True
        ):
            counts = "\t".join(f"{count:.0f}" for count in (*force * 16384, *rate * 131))
            os.write(master, f"time_ms: {20 * sent[0]} a/g: {counts}\r\n".encode())
            sent[0] += 1

    def has_all():
        return app.sensor.controller.feed.stream.snapshot().good == sent[0]

    app.window.store.open_workspace("sensor")
    app.click("sensor.live.open")
    app.type("live.source", os.ttyname(slave))
    resting = simulate(rest=99, seconds=12)
    send(resting.forces, resting.rates)
    qtbot.waitUntil(app["chooser"].isVisible)
    send(IMU.forces, IMU.rates)
    qtbot.waitUntil(lambda: has_all() and app.state.playback is not None and not app["chooser"].isVisible())

    app.click("sensor.diagnose.open")
    app.click("diagnose.guided")
    for up in ([0, 0, G], [7, 0, 7], [0, G, 0]):
        send(np.tile(up, (30, 1)), np.zeros((30, 3)))
        qtbot.waitUntil(has_all)
        app.click("diagnose.take")
    app.click("verdict.setting.copy")
    # With z down, the quarter turn to the left counts as 270°.
    assert "SENS_BOARD_ROT 14" in QGuiApplication.clipboard().text()
    app.click("verdict.apply")
    qtbot.waitUntil(lambda: app.state.playback.animation.track.cut(slice(None)).accelerometer[-1, 1] > 16000)
    # Typing the same mount must not take it out twice.
    app.click("sensor.mount.open")
    app.type("mount.value", "x left, y forward, z down")
    assert "SENS_BOARD_ROT 14" in app.text("mount.setting.text")
    app.sensor.controller.feed.stop()
    os.close(master)
    os.close(slave)

"""An investigation that is saved as a scene, or written as a report."""

import json
import re
from base64 import b64decode
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest
from driver import as_array, share_near
from imu import simulate, table
from PySide6.QtGui import QImage
from scipy.spatial.transform import Rotation as Reference

from rotviz.analysis.diagnosis import diagnose_alone
from rotviz.cli import main
from rotviz.formats.logs import open_log
from rotviz.model.document.loading import FileError
from rotviz.model.state import State
from rotviz.widgets.palette import LIGHT
from rotviz.workspaces.documents import document_bytes, read_document, state_from_document
from rotviz.workspaces.sensor.model.state import Investigation, LogLink
from rotviz.workspaces.sensor.panel import diagnose_section

IMU = simulate(degrees=(150, 60, 90))
MOUNT = Reference.from_euler("z", 90, degrees=True)
QUAT = "time_s,qx,qy,qz,qw"
NAME = "<b>&{0}"


@pytest.fixture
def pair(tmp_path, monkeypatch):
    """A log whose sensor is turned and late, and its reference, which has a hole."""
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    kept = (IMU.times < 6) | (IMU.times > 8)
    header = ",".join(["time_s", *(f"<script> q{letter}" for letter in "xyzw")])
    (tmp_path / f"{NAME}.csv").write_text(table(header, IMU.times + 0.2, (IMU.truth * MOUNT).as_quat()))
    (tmp_path / "truth.csv").write_text(table(QUAT, IMU.times[kept], IMU.truth[kept].as_quat()))
    return tmp_path / f"{NAME}.csv", tmp_path / "truth.csv"


@pytest.fixture
def diagnosed(app, opening, settle, pair, monkeypatch):
    monkeypatch.setattr(diagnose_section, "ask_what_to_open", lambda *_, **__: pair[1])
    opening(pair[0])
    app.click("sensor.diagnose.open")
    app.click("diagnose.against")
    settle()
    return app


def tags_and_text(page):
    tags, texts, parser = set(), [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.add(tag), texts.append
    parser.feed(page)
    return tags, " ".join(texts)


def assert_is_report(path):
    page = path.read_text(encoding="utf-8")
    tags, text = tags_and_text(page)
    assert tags.isdisjoint({"script", "b", "a", "link"})
    assert path.parent.name not in page
    for words in (f"Found the mistake: {NAME}.csv", "truth.csv", "SENS_BOARD_ROT 6", "Eigen", "−0.2000 s"):
        assert words in text
    pictures = [QImage.fromData(b64decode(data)) for data in re.findall(r'base64,([^"]*)"', page)]
    assert [share_near(as_array(picture), LIGHT.turn) > 5e-4 for picture in pictures] == [True, True]


def test_the_window_writes_a_report(diagnosed, settle, tmp_path):
    diagnosed["verdict.report"].parent().write_report(tmp_path / "report.html")
    settle()
    assert_is_report(tmp_path / "report.html")


def test_the_command_writes_the_same_but_never_over_an_input(qapp, pair, tmp_path, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", qapp.platformName())
    command, truth = ["diagnose", str(pair[0]), "--against", str(pair[1]), "--report"], pair[1].read_text()
    assert main([*command, str(tmp_path / "report.html")]) == 0
    assert_is_report(tmp_path / "report.html")
    assert (main([*command, str(pair[1])]), pair[1].read_text()) == (1, truth)


def test_the_plots_show_the_reference_its_hole_and_what_was_applied(diagnosed):
    assert "Delay −0.2000 s" in diagnosed.text("verdict.fit")
    diagnosed.click("verdict.apply")
    angles, *_, error = diagnosed.state.playback.animation.charts
    assert angles.holes[0] == error.holes[0] == pytest.approx((5.98, 8.02), abs=0.03)
    known = np.isfinite(angles.series[0].values)
    assert angles.series[0].values[known] == pytest.approx(angles.series[3].values[known], abs=0.05)
    before, after = (np.nanmedian(series.values) for series in error.series)
    assert (before, after) == (pytest.approx(90, abs=10), pytest.approx(0, abs=0.05))
    assert "mounted" in diagnosed.text("diagnose.applied")


def test_a_fault_that_hides_the_world_does_not_reverse_the_setting_or_gravity(
    app, opening, settle, tmp_path, capfd
):
    """The log has z down, so a board turned 90° about z is yawed to the right."""
    log, truth, report = (tmp_path / name for name in ("log.csv", "truth.csv", "report.html"))
    swapped, forces = (IMU.truth * MOUNT).as_quat(scalar_first=True), MOUNT.inv().apply(-IMU.forces)
    log.write_text(table(f"{QUAT},ax,ay,az", IMU.times, swapped, forces))
    truth.write_text(table(QUAT, IMU.times, IMU.truth.as_quat()))
    main(["diagnose", str(log), "--against", str(truth)])
    assert "SENS_BOARD_ROT 2\n" in capfd.readouterr().out
    opening(log)
    app.sensor.controller.open_reference(truth)
    settle()
    app.click("sensor.diagnose.open")
    app.click("diagnose.against")
    settle()
    app["verdict.report"].parent().write_report(report)
    settle()
    assert "SENS_BOARD_ROT 2<" in report.read_text(encoding="utf-8")
    assert app.text("verdict.setting.text").endswith("SENS_BOARD_ROT 2")
    app.click("verdict.apply")
    for step, world in (
        (None, "z-down"),
        (app.store.history.undo, "z-up"),
        (app.store.history.redo, "z-down"),
    ):
        if step:
            step()
        assert app.state.notation.world == app.state.playback.animation.notation.world == world
    app.click("diagnose.against")
    settle()
    assert app.text("verdict.heading") == "No fault found, once corrected"
    assert "typically 0° from" in app.text("verdict.summary")


def test_a_scene_keeps_the_whole_investigation(diagnosed, settle, qtbot, tmp_path):
    app = diagnosed
    app.click("verdict.apply")
    app.click("sensor.mount.open")
    app.type("mount.value", "x right, y down, z forward")
    app.trigger("frame.enu-to-ned")
    app.click("sensor.log.open")
    app.click("log.zero-here")
    app.player.seek(3)
    pose, additions = app.window.rotation.to_scipy(), app.state[Investigation].additions
    assert len(additions) == 5
    app.window.documents.write(tmp_path / "case.rotviz")
    assert str(tmp_path) not in (tmp_path / "case.rotviz").read_text()
    app.sensor.controller.open(tmp_path / "truth.csv")
    settle()
    app.window.open_file(tmp_path / "case.rotviz")
    qtbot.waitUntil(lambda: app.state[Investigation].additions == additions, timeout=30_000)
    assert app["diagnose.applied"].isVisible()
    app.player.seek(3)
    assert (app.state.notation.world, app.degrees_from(pose)) == ("z-down", pytest.approx(0, abs=1e-9))


@pytest.fixture
def scene_with_a_sensors_fix(tmp_path):
    header = f"{QUAT},ax,ay,az,gx,gy,gz"
    (tmp_path / "a.csv").write_text(
        table(header, IMU.times, IMU.truth.as_quat(), IMU.forces, IMU.rates * [1, 1, -1])
    )
    log = open_log(tmp_path / "a.csv")
    applied = diagnose_alone(log.tracks[0]).explanations[0].correction
    state = State().with_parts(Investigation(linked=LogLink(log.path, log.options), applied=applied))
    (tmp_path / "a.rotviz").write_bytes(document_bytes(state, tmp_path / "a.rotviz"))
    return tmp_path / "a.rotviz", log.tracks[0]


def test_a_scene_keeps_a_sensors_fix(scene_with_a_sensors_fix):
    path, track = scene_with_a_sensors_fix
    applied = state_from_document(read_document(path))[Investigation].applied
    assert applied.of_track(track).gyroscope == pytest.approx(IMU.rates, abs=1e-6)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ({"frame": "enu-to-mars"}, "no frame change"),
        ({"zero_wxyz": [0, 0, 0, 0]}, "zero"),
        ({"correction": {"form": "quat:wxyz", "delay": {"seconds": 1}}}, "mistakes"),
    ],
)
def test_a_damaged_investigation_is_refused_with_its_cause(scene_with_a_sensors_fix, edit, cause):
    path, _ = scene_with_a_sensors_fix
    path.write_text(json.dumps(json.loads(path.read_text()) | {"investigation": edit}))
    with pytest.raises(FileError, match=cause):
        read_document(path)


def test_saving_after_another_log_was_opened_leaves_the_first_scene_alone(app, opening, tmp_path):
    for name in ("first.csv", "second.csv"):
        (tmp_path / name).write_text("time_s,qw,qx,qy,qz\n0,1,0,0,0\n1,0.6,0.8,0,0\n")
    opening(tmp_path / "first.csv")
    app.window.documents.write(tmp_path / "first.rotviz")
    opening(tmp_path / "first.csv")
    assert app.window.documents.path == tmp_path / "first.rotviz"
    opening(tmp_path / "second.csv")
    assert (app.window.documents.path, app.window.windowTitle()) == (None, "rotviz")

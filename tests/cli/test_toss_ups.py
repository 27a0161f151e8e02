"""With no options, what is written is right, or nothing is written and rotviz asks."""

import json
import shlex

import numpy as np
import pytest
from scipy.spatial.transform import Rotation as Oracle

from rotviz.cli import main
from rotviz.formats.logs import open_log

TIMES = np.arange(300) / 50
ANGLES = "time_s,yaw,pitch,roll"
GYRO, ACCEL = ",gyro_x (rad/s),gyro_y (rad/s),gyro_z (rad/s)", ",acc_x,acc_y,acc_z"


def waves(times=TIMES):
    return np.sin(np.outer(times, [0.7, 1.3, 1.9]) + np.array([1, 2, 3]))


def zyx(angles, degrees=True):
    return Oracle.from_euler("ZYX", angles, degrees=degrees)


def sensor(header, pose):
    """What the sensor of that header reads while `pose` of the time goes on, with some noise."""
    noise = np.random.default_rng(0).normal(size=(len(TIMES), 3))
    if header == ACCEL:
        return pose(TIMES).inv().apply([0, 0, 9.8]) + 0.1 * noise
    return (pose(TIMES - 1e-4).inv() * pose(TIMES + 1e-4)).as_rotvec() / 2e-4 + 1e-3 * noise


@pytest.fixture
def write(tmp_path):
    def written(header, *columns, number="%.6f", name="log.csv"):
        np.savetxt(tmp_path / name, np.column_stack(columns), number, ",", header=header, comments="")
        return str(tmp_path / name)

    return written


@pytest.fixture
def export(tmp_path, capsys):
    """Gives the track that was written, or else the options on offer."""

    def exported(*arguments):
        status = main(["log", *arguments, "-o", str(out := tmp_path / "out.csv"), "--json"])
        answer = json.loads(capsys.readouterr().out)
        assert (status, out.exists()) in ((0, True), (3, False)), answer
        if status:
            return [reading["options"] for reading in answer["readings"]]
        track = open_log(out).tracks[0]
        out.unlink()
        return track

    return exported


def error(track, truth):
    return np.degrees((track.rotations.to_scipy().inv() * truth).magnitude().max())


NEAR_SOUTH = zyx(waves() * 8 + [170, 0, 0])
CREEPING = waves() * 0.3 + np.outer(TIMES, [1.4, 0, 0])
COUNTS = (waves() * [1700, 800, 900]).round()
TOSS_UPS = {
    "small degrees": (ANGLES, waves() * 1.5, zyx(waves() * 1.5)),
    "short radians": (ANGLES, waves().round(2), zyx(waves().round(2), False)),
    "unwrapped radians": (ANGLES, CREEPING, zyx(CREEPING, False)),
    "one unit of three": ("time_s,yaw_deg,pitch,roll", waves() * [57.29578, 1, 1], zyx(waves(), False)),
    "raw counts": (ANGLES, COUNTS, zyx(COUNTS / 16)),
    "bare quaternion": ("", NEAR_SOUTH.as_quat(scalar_first=True), NEAR_SOUTH),
    "q1 to q4": ("time_s,q1,q2,q3,q4", NEAR_SOUTH.as_quat(), NEAR_SOUTH),
    "bare angles": ("", waves() * 50, Oracle.from_euler("XYZ", waves() * 50, degrees=True)),
    "about axes": ("time_s,rot_x,rot_y,rot_z", waves() * 50, Oracle.from_euler("XYZ", waves() * 50, True)),
    "nine numbers": ("", NEAR_SOUTH.as_matrix().mT.reshape(-1, 9), NEAR_SOUTH),
}


@pytest.mark.parametrize("name", TOSS_UPS)
def test_a_toss_up_is_asked_and_one_answer_is_right(write, export, name):
    header, values, truth = TOSS_UPS[name]
    offers = export(path := write(header, TIMES, values))
    assert min(error(export(path, *shlex.split(offer)), truth) for offer in offers) < 1e-3


@pytest.mark.parametrize("angles", [waves() * 50, np.outer(TIMES, [15, 0, 0]), np.outer(TIMES, [0, 0, 0])])
def test_plain_degrees_and_zeros_are_not_asked(write, export, angles):
    assert error(export(write(ANGLES, TIMES, angles)), zyx(angles)) < 1e-3


@pytest.mark.parametrize("witness", [GYRO, ACCEL])
@pytest.mark.parametrize(("size", "degrees"), [(1.5, True), (0.9, False)])
def test_a_sensor_settles_the_unit(write, export, witness, size, degrees):
    readings = sensor(witness, lambda times: zyx(waves(times) * size, degrees))
    track = export(write(ANGLES + witness, TIMES, waves() * size, readings))
    assert error(track, zyx(waves() * size, degrees)) < 1e-3


@pytest.mark.parametrize("witness", [GYRO, ACCEL])
@pytest.mark.parametrize("names", ["c1,c2,c3,c4", "q0,q1,q2,q3"])
@pytest.mark.parametrize("scalar_first", [True, False])
def test_a_sensor_settles_the_order(write, export, witness, names, scalar_first):
    readings, truth = sensor(witness, lambda times: zyx(waves(times) * 40)), zyx(waves() * 40)
    path = write(f"time_s,{names}{witness}", TIMES, truth.as_quat(scalar_first=scalar_first), readings)
    assert error(export(path), truth) < 1e-3


def test_level_motion_and_a_gyroscope_without_a_unit_settle_nothing(write, export):
    def pose(times):
        return zyx(waves(times) * [2, 0, 0], False)

    path = write(
        f"{ANGLES},gx,gy,gz{ACCEL}", TIMES, waves() * [2, 0, 0], sensor(GYRO, pose), sensor(ACCEL, pose)
    )
    assert set(export(path)) == {"--from euler:intrinsic-zyx:rad", "--from euler:intrinsic-zyx:deg"}


def test_other_axes_are_asked_about_and_the_sensors_go_along(write, export):
    truth = zyx(waves() * 30)
    path = write(f"time_s,qx,qy,qz,qw{ACCEL}", TIMES, truth.as_quat(), truth.inv().apply([0, 0, -9.8]))
    assert export(path, "--to", "ros:quat") == ["--frame ned-to-enu", "--frame none"]
    assert error(export(path, "--to", "ros:quat", "--frame", "none"), truth) < 1e-3
    assert error(export(path, "--to", "scipy:quat"), truth) < 1e-3
    track = export(path, "--to", "ros:quat", "--frame", "ned-to-enu")
    assert error(track, zyx(waves() * [-30, -30, 30] + [90, 0, 0])) < 1e-3
    assert track.rotations.apply(track.accelerometer) == pytest.approx(
        np.tile([0, 0, 9.8], (300, 1)), abs=1e-4
    )
    assert export(path, "--to", "unity:quat") == ["--frame ned-to-enu,ros-to-unity", "--frame none"]


def test_convert_asks_between_systems_with_other_axes(capsys):
    arguments = ["convert", "0", "0", "0.5", "--from", "ros:rpy", "--to", "unity:euler", "--json"]
    assert main(arguments) == 3
    capsys.readouterr()
    for frame, angles in (("ros-to-unity", [0, -28.648, 0]), ("none", [0, 0, 28.648])):
        assert main([*arguments, "--frame", frame]) == 0
        assert json.loads(capsys.readouterr().out)["values"] == pytest.approx(angles, abs=1e-3)


@pytest.mark.parametrize("names", ["q0,q1,q2,q3", "q1,q2,q3,q4"])
def test_a_log_is_not_blamed_for_an_assumption_about_its_reference(write, tmp_path, capsys, names):
    quats = zyx(waves() * 50).as_quat()
    log, reference = write("t,qx,qy,qz,qw", TIMES, quats), write(f"t,{names}", TIMES, quats, name="ref.csv")
    assert main(["diagnose", log, "--against", reference, "--fix", str(tmp_path / "fixed.csv")]) == 0
    assert "if the reference is read as quat:xyzw" in capsys.readouterr().out
    assert not (tmp_path / "fixed.csv").exists()


def test_an_export_names_the_tracks_that_it_leaves_out(tmp_path, capsys):
    rows = "".join(f"{t},{body},1,0,0,0\n" for t in range(5) for body in ("hip", "knee", "foot"))
    (log := tmp_path / "log.csv").write_text("time_s,body,qw,qx,qy,qz\n" + rows)
    assert main(["log", str(log), "--track", "knee", "-o", str(tmp_path / "out.csv")]) == 0
    assert "“knee” only, and leaves out 2 tracks: hip, foot." in capsys.readouterr().out

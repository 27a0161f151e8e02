import json

import numpy as np
import pytest
from scipy.spatial.transform import Rotation as Oracle
from trees import OPTICAL, drive, joint, urdf, write_bag, yaw

from rotviz.cli import main

LIMITS = '<axis xyz="0 0 1"/><limit lower="-1" upper="1"/>'
PAIR = ["--of", "tip", "--in", "base"]


@pytest.fixture
def arm(tmp_path):
    links = (
        joint("base", "arm", kind="revolute", extra=LIMITS),
        joint("arm", "tip", xyz="1 0 0", kind="prismatic"),
    )
    (tmp_path / "arm.urdf").write_text(urdf(*links, joint("base", "lidar", "0 0 90")))
    return tmp_path / "arm.urdf"


@pytest.fixture
def ask(capsys):
    return lambda *words: (main([*map(str, words), "--json"]), json.loads(capsys.readouterr().out))


def is_rotation(out, wanted):
    return Oracle.from_quat(out["wxyz"], scalar_first=True).approx_equal(wanted)


@pytest.mark.parametrize("angle", ["-90°", "-90deg", "-pi/2", "-90"])
def test_joints_move_and_one_beyond_its_limits_is_noted(ask, arm, angle):
    status, out = ask("frames", arm, *PAIR, "--joint", f"arm_joint={angle}", "--joint", "tip_joint=50cm")
    assert (status, is_rotation(out, yaw(-90))) == (0, True)
    assert out["translation"] == pytest.approx([0, -1.5, 0])
    assert "arm_joint is at −90°, outside its limits" in out["notes"][-1]


def test_a_small_angle_without_a_unit_is_asked_about(ask, arm):
    status, out = ask("frames", arm, *PAIR, "--joint", "arm_joint=1")
    assert status == 3
    for reading in out["readings"]:
        assert ask("frames", arm, *PAIR, *reading["options"].split())[1]["wxyz"] == pytest.approx(
            reading["wxyz"]
        )


@pytest.mark.parametrize(
    ("setting", "message"),
    [("arm_jiont=1°", "mean arm_joint"), ("tip_joint=1°", "slides"), ("arm_joint=1mm", "turns")],
)
def test_a_wrong_setting_is_refused(ask, arm, setting, message):
    status, out = ask("frames", arm, *PAIR, "--joint", setting)
    assert status == 1
    assert message in out["error"]["message"]


def test_the_tree_is_printed_with_its_faults(ask, arm, capsys):
    out = ask("frames", arm)[1]
    assert {each["name"]: each["parent"] for each in out["frames"]} == {
        "base": None,
        "arm": "base",
        "tip": "arm",
        "lidar": "base",
    }
    assert main(["frames", str(arm)]) == 0
    printed = capsys.readouterr().out
    assert "\n    tip " in printed
    assert "looks like degrees" in printed


def test_a_script_gets_the_result_alone_and_people_the_product(arm, capsys):
    assert main(["frames", str(arm), "--of", "lidar", "--in", "tip", "--to", "quat:xyzw"]) == 0
    out, err = capsys.readouterr()
    assert Oracle.from_quat(out.split()).approx_equal(Oracle.from_euler("z", 90))
    assert "(tip in arm)⁻¹ · (arm in base)⁻¹ · (lidar in base)" in err
    assert main(["frames", str(arm), "--of", "base", "--in", "tip", "--copy", "tf"]) == 0
    assert "--x -1.0 " in capsys.readouterr().out


def test_an_expected_value_is_compared(ask, arm):
    out = ask("frames", arm, "--of", "lidar", "--in", "base", "--expect", "90° about z")[1]["expected"]
    assert not out["same"]
    assert "read as degrees" in out["reasons"][0]


def test_a_bag_is_read_at_a_time(ask, tmp_path):
    words = "frames", write_bag(tmp_path, drive()), "--of", "/camera_optical", "--in", "map"
    assert is_rotation(ask(*words, "--at", 2.5)[1], yaw(115) * OPTICAL)
    assert ask(*words)[1]["time_s"] == 2
    assert ask(*words, "--at", -1)[1]["error"]["cause"] == "no-data"


def test_log_points_here(ask, arm, tmp_path):
    status, out = ask("log", arm)
    assert (status, "rotviz frames" in out["error"]["message"]) == (1, True)
    status, out = ask("log", write_bag(tmp_path, drive()))
    assert (status, "rotviz frames" in out["notes"][0]) == (0, True)


@pytest.mark.parametrize(
    ("camera", "other", "key"),
    [
        ("cam0", "imu", "T_cam_imu"),
        ("left_optical", "base", "T_cam_imu"),
        ("left_optical", "camera_imu_link", "T_cam_imu"),
        ("cam1", "cam0", "T_cn_cnm1"),
        ("cam2", "cam0", "T_cam2_cam0"),
    ],
)
def test_a_kalibr_matrix_runs_as_its_key_says_whichever_way_it_is_asked(ask, tmp_path, camera, other, key):
    (path := tmp_path / "rig.urdf").write_text(urdf(joint(other, camera, "0.1 0.2 0.3", xyz="1 2 3")))
    pose = ask("frames", path, "--of", other, "--in", camera)[1]
    for of, within in ((camera, other), (other, camera)):
        lines = ask("frames", path, "--of", of, "--in", within, "--copy", "kalibr")[1]["code"].splitlines()
        matrix = np.array([json.loads(line.removeprefix("  - ")) for line in lines[3:]])
        assert (lines[0], lines[2]) == (f"{camera}:", f"  {key}:")
        assert is_rotation(pose, Oracle.from_matrix(matrix[:3, :3]))
        assert matrix[:3, 3] == pytest.approx(pose["translation"])


def test_a_copied_origin_says_that_it_leaves_out_the_joints_motion(ask, arm):
    out = ask("frames", arm, "--of", "arm", "--in", "base", "--joint", "arm_joint=30deg", "--copy", "urdf")[1]
    assert 'rpy="0.0 0.0 0.0"' in out["code"]
    assert "origin of arm_joint" in out["notes"][-1]


def test_a_printed_translation_can_be_pasted_into_a_program(arm, capsys):
    main(["frames", str(arm), "--of", "base", "--in", "tip"])
    assert "translation (m): -1.000000 0.000000 0.000000" in capsys.readouterr().out

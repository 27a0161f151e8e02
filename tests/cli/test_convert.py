import io
import json
import re
import subprocess
import sys

import pytest

from rotviz.cli import main


def ask(capsys, *arguments):
    status = main(["convert", *arguments, "--json"])
    return status, json.loads(capsys.readouterr().out, parse_constant=pytest.fail)


def feed(monkeypatch, data):
    stdin = io.TextIOWrapper(io.BytesIO(data))
    monkeypatch.setattr(sys, "stdin", stdin)
    return stdin.buffer


@pytest.mark.parametrize(
    ("source", "target", "doubted"),
    [
        ("kuka:abc", "ros:rpy", ["KUKA"]),
        ("ros:rpy", "fanuc:wpr", ["FANUC"]),
        ("kuka:abc", "fanuc:wpr", ["KUKA", "FANUC"]),
        ("abb:zyx", "abb:quat", ["ABB"]),
        ("ros:rpy", "ur:rotvec", []),
    ],
)
def test_a_preset_that_is_not_confirmed_says_so_once(capsys, source, target, doubted):
    arguments = "0.1 0.2 0.3", "--from", source, "--to", target
    assert main(["convert", *arguments]) == 0
    out, err = capsys.readouterr()
    assert "confirmed" not in out
    for notes in (err, " ".join(ask(capsys, *arguments)[1]["notes"])):
        assert re.findall(r"Not confirmed for (\w+)", notes) == doubted


def test_json_has_the_promised_keys(capsys):
    status, out = ask(capsys, "0 0 0 -1", "--from", "QUAT:xyzw", "--to", "rotvec:deg")
    assert (status, out) == (
        0,
        {"read_as": "quat:xyzw", "wxyz": [1, 0, 0, 0], "values": [0, 0, 0], "notes": []},
    )


@pytest.mark.parametrize(
    "arguments",
    [
        ["-pi/2", "-1e-3", "-.5", "--from", "rotvec:rad"],
        ["--from=rotvec:rad", "-pi/2,-1e-3,-0.5"],
        ["-pi/2", "--from", "rotvec:rad", "-0.001", "-1/2"],
        ["--from", "rotvec:rad", "--", "-pi/2 -1e-3", "−0.5"],
    ],
)
def test_negative_values_may_stand_anywhere(capsys, arguments):
    _, out = ask(capsys, *arguments, "--to", "rotvec:rad")
    assert out["values"] == pytest.approx([-1.5707963, -0.001, -0.5])


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_standard_input_in_any_usual_encoding(capsys, monkeypatch, encoding):
    feed(monkeypatch, "yaw=3° pitch=2° roll=1°\r\n".encode(encoding))
    assert ask(capsys, "-", "--to", "aerospace:ypr")[1]["values"] == pytest.approx([3, 2, 1])


def test_a_flood_is_refused_without_being_read(capsys, monkeypatch):
    stream = feed(monkeypatch, b"0.5 " * 1_000_000)
    status, out = ask(capsys, "-")
    assert (status, out["error"]["cause"]) == (1, "too-large")
    assert stream.tell() < 500_000


def test_ambiguity_lists_the_readings(capsys):
    status, out = ask(capsys, "0 0 0 1")
    assert status == 3
    assert out["readings"][1] == {"read_as": "quat:xyzw", "wxyz": [1, 0, 0, 0], "options": "--from quat:xyzw"}
    assert main(["convert", "0 0 0 1"]) == 3
    assert "--from quat:xyzw" in capsys.readouterr().err


def test_a_refusal_goes_to_standard_error(capsys):
    assert main(["convert", "1 0 0; 0 1 0; 0 0 -1"]) == 1
    out, err = capsys.readouterr()
    assert not out
    assert "Reflection" in err


@pytest.mark.parametrize(
    ("arguments", "said"),
    [(["1", "--from", "quat"], "quat:wxyz"), ([], "VALUE"), (["1", "--frame", "x"], "enu-to-ned")],
)
def test_wrong_usage_is_json_too(capsys, arguments, said):
    with pytest.raises(SystemExit) as raised:
        ask(capsys, *arguments)
    assert raised.value.code == 2
    assert said in json.loads(capsys.readouterr().out)["error"]["message"]


def test_a_huge_gibbs_vector_keeps_to_its_columns(capsys):
    assert main(["convert", "w=1e-12 x=0.6 y=-0.8 z=0"]) == 0
    rows = {line.split()[0]: line for line in capsys.readouterr().out.splitlines() if line.strip()}
    assert [float(word) for word in rows["gibbs"].split()[1:]] == pytest.approx([6e11, -8e11, 0])
    assert len(rows["gibbs"]) == len(rows["mrp"])


def test_an_infinite_gibbs_vector_is_null(capsys):
    _, out = ask(capsys, "w=0 x=1 y=0 z=0", "--to", "gibbs")
    assert out["values"] == [None, 0, 0]
    assert "infinite" in out["notes"][0]


def test_with_a_target_standard_output_holds_only_numbers(capsys):
    assert main(["convert", "90° about z", "--to", "matrix"]) == 0
    out, err = capsys.readouterr()
    assert out == "0 -1 0 1 0 0 0 0 1\n"
    assert "Read as axis-angle:deg" in err


def test_without_a_target_every_representation_is_printed(capsys):
    main(["convert", "yaw=30° pitch=90° roll=10°"])
    out = capsys.readouterr().out
    assert all(name in out for name in ("quat:wxyz", "axis-angle:deg", "matrix", "yaw − roll = 20°"))


def test_a_frame_change_says_that_it_is_one(capsys):
    _, out = ask(capsys, "0 0 0", "--frame", "enu-to-ned", "--to", "aerospace:ypr")
    assert out["values"] == pytest.approx([90, 0, 0])
    assert "different rotation" in out["notes"][-1]


@pytest.mark.parametrize(
    ("arguments", "doubt"),
    [
        (["x=0 y=0 z=0 w=1", "--to", "unity:quat"], "add --frame"),
        (["Quaternion.Euler(1f, 2f, 3f)", "--frame", "ros-to-unity"], "starts from"),
        (["Quaternion.Euler(1f, 2f, 3f)", "--to", "unity:quat"], None),
        (["Quaternion.Euler(1f, 2f, 3f)", "--frame", "unity-to-ros", "--to", "ros:quat"], None),
    ],
)
def test_a_forgotten_or_backward_frame_change_is_pointed_out(capsys, arguments, doubt):
    notes = " ".join(ask(capsys, *arguments)[1]["notes"])
    assert [words for words in ("add --frame", "starts from") if words in notes] == [doubt] * bool(doubt)


def test_plain_numbers_load_neither_rules_nor_presets():
    arguments = ["convert", "1 0 0 0", "--from", "quat:wxyz"]
    code = f"import sys, rotviz.cli; rotviz.cli.main({arguments}); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout.split()
    assert b"rotviz.cli.convert" in loaded
    assert not {b"PySide6", b"scipy", b"tomllib", b"rotviz.formats.paste.pipeline"} & set(loaded)


def test_a_file_given_as_the_value_is_called_a_file(capsys, tmp_path):
    (tmp_path / "run 1 2 3.csv").write_text("yaw,pitch,roll\n1,2,3\n")
    assert main(["convert", str(tmp_path / "run 1 2 3.csv")]) == 1
    assert "is a file" in capsys.readouterr().err


def test_the_nearest_board_number_never_passes_for_exact(capsys):
    arguments = ["convert", "yaw=93° pitch=0° roll=180°", "--to", "px4:board"]
    assert main([*arguments, "--json"]) == 0
    out = json.loads(capsys.readouterr().out)
    assert (out["values"], out["exact"], round(out["remainder_deg"], 9)) == ([10], False, 3)
    main(arguments)
    assert capsys.readouterr().out == "10  # only the nearest: 3 degrees remain\n"
    main(["convert", "yaw=1.5708rad pitch=0 roll=3.1416rad", "--to", "px4:board"])
    assert capsys.readouterr().out == "10\n"


@pytest.mark.parametrize(
    ("text", "number"), [('<origin rpy="0 0 1.5708"/>', "6\n"), ("x forward, y right, z down", "0\n")]
)
def test_a_mount_goes_to_an_autopilots_axes_as_a_mount_once_asked(capsys, text, number):
    assert main(["convert", text, "--to", "ardupilot:board"]) == 3
    assert main(["convert", text, "--to", "ardupilot:board", "--frame", "enu-to-ned"]) == 0
    assert capsys.readouterr().out == number


def test_converting_plain_numbers_loads_no_rules_and_no_tables():
    script = "import sys; from rotviz.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "convert", "1 0 0 0", "--from", "quat:wxyz", "--to", "matrix"]
    loaded = set(subprocess.check_output(command, text=True).split())
    unneeded = (f"rotviz.formats.{name}" for name in ("frames", "expression", "interpret", "summary"))
    assert not loaded & {"csv", "json", "tomllib", *unneeded}


def test_an_engines_print_goes_to_another_engine_only_with_a_frame(capsys):
    assert ask(capsys, "m_LocalRotation: {x: 0.6, y: 0, z: 0, w: 0.8}", "--to", "blender:quat")[0] == 3


@pytest.mark.parametrize("angles", [(30, 45, 60), (-12.5, 170, 0), (80, -135, 0.25)])
def test_round_angles_stay_round_in_another_engine(capsys, angles):
    x, y, z = angles
    options = "--to", "unreal:rotator", "--frame", "unity-to-unreal"
    assert ask(capsys, f"Quaternion.Euler{angles}", *options)[1]["values"] == [-x, y, -z]


@pytest.mark.parametrize("yaw", [1e-20, 1e-12, 30.000000000001])
def test_digits_that_turn_the_body_are_no_noise(capsys, yaw):
    values = ask(capsys, f"{yaw} 0 0", "--from", "aerospace:ypr", "--to", "aerospace:ypr")[1]["values"]
    assert values[0] == pytest.approx(yaw, rel=1e-15, abs=0)

"""`rotviz render` of a saved scene."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from rotviz.formats.logs import open_log, sample_logs

FLIGHT = sample_logs()[0].path


@pytest.fixture
def render(tmp_path):
    def run(scene, *options, **links):
        document = {"format": "rotviz", "version": 2, "scene": scene, **links}
        (tmp_path / "a.rotviz").write_text(json.dumps(document))
        return subprocess.run(
            [
                sys.executable,
                "-m",
                "rotviz",
                "render",
                tmp_path / "a.rotviz",
                "-o",
                tmp_path / "a.svg",
                *options,
            ],
            env={name: value for name, value in os.environ.items() if name != "DISPLAY"},
            capture_output=True,
            text=True,
            check=False,
        )

    return run


def test_a_scene_brings_its_pose_ghost_and_formula(render, tmp_path):
    scene = {"workspace": "explain", "pose": {"euler_deg": [30, 40, 10]}, "ghost": "w=1 x=0 y=0 z=0"}
    assert render(scene, "--include", "euler,formula").returncode == 0
    svg = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert all(words in svg for words in (">40.00°<", ">ghost<", "Euler angles → Matrix"))


def test_a_covered_number_stays_covered(render, tmp_path):
    render({"pose": {"euler_deg": [30, 40, 10]}, "cover": ["euler.1"]}, "--include", "euler")
    svg = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert (">30.00°<" in svg, ">?<" in svg, ">40.00°<" in svg) == (True, True, False)


@pytest.mark.parametrize(("world", "hand"), [("z-up", "right"), ("unity", "left"), ("unreal", "left")])
def test_a_figure_states_the_hand_of_its_world(render, tmp_path, world, hand):
    render({"notation": {"world": world}}, "--include", "axis-angle")
    assert f">{hand}-hand rule<" in (tmp_path / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(("saved", "options"), [(2, ["--at", "6"]), (6, [])])
def test_a_scenes_log_is_shown_at_a_time_with_its_plots(render, tmp_path, saved, options):
    shutil.copy(FLIGHT, tmp_path / "flight.csv")
    links = {"log": {"file": "flight.csv"}, "investigation": {"time_s": saved}}
    done = render({"workspace": "sensor"}, *options, "--include", "plots,euler", **links)
    assert done.returncode == 0
    svg = (tmp_path / "a.svg").read_text(encoding="utf-8")
    roll = open_log(FLIGHT).tracks[0].rotations[300].as_euler("intrinsic-zyx", degrees=True)[2]
    assert all(words in svg for words in ("Sample 301 of", ">10 s<", f"{abs(roll):.2f}°<"))


@pytest.mark.parametrize(
    ("scene", "options", "links", "status", "words"),
    [
        ({"body": "teapot"}, [], {}, 1, "a.rotviz"),
        ({}, [], {"model_file": "gone.stl"}, 1, "gone.stl"),
        ({"workspace": "sensor"}, [], {"log": {"file": "gone.csv"}}, 1, "gone.csv"),
        ({"workspace": "sensor"}, ["--at", "900"], {"log": {"file": str(FLIGHT)}}, 1, "the log lasts"),
        ({}, ["--include", "plots"], {}, 1, "with a log"),
        (
            {"workspace": "sensor", "cover": ["euler.1"]},
            ["--include", "plots"],
            {"log": {"file": str(FLIGHT)}},
            1,
            "covered",
        ),
        ({}, ["--include", "gibbs"], {}, 2, "axis-angle"),
        ({}, ["--from", "matrix"], {}, 2, "no --from"),
    ],
)
def test_what_cannot_be_drawn_is_refused_in_words(render, tmp_path, scene, options, links, status, words):
    done = render(scene, *options, **links)
    assert (done.returncode, words in done.stderr, "Traceback" in done.stderr) == (status, True, False)
    assert not (tmp_path / "a.svg").exists()


def test_the_scene_is_never_written_over(render, tmp_path):
    (tmp_path / "a.svg").symlink_to(tmp_path / "a.rotviz")
    assert "open as an input" in render({}).stderr
    assert json.loads((tmp_path / "a.rotviz").read_text())["format"] == "rotviz"

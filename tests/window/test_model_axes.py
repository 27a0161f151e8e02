"""A model lies as its engine would show it, and is stood up."""

import itertools
import json

import numpy as np
import pytest
import trimesh
from driver import EULER, share_changed

from rotviz.formats.worlds import WORLDS
from rotviz.model.model_axes import DIRECTIONS, ModelAxes
from rotviz.scene.bodies.catalogue import find_body

EVERY = [ModelAxes(a, b) for a, b in itertools.permutations(DIRECTIONS, 2) if a[1] != b[1]]


@pytest.fixture
def open_cone(app, tmp_path):
    def opened(up, suffix=".obj"):
        cone = trimesh.creation.cone(0.3, 2)
        cone.apply_transform(trimesh.geometry.align_vectors([0, 0, 1], DIRECTIONS[up]))
        cone.export(tmp_path / f"cone{suffix}")
        app.window.open_file(tmp_path / f"cone{suffix}")

    return opened


def tip(app):
    """Where the cone points on screen, in forward, left and up."""
    points, basis = find_body(app.state).pieces[0].mesh.vertices, WORLDS[app.state.notation.world].basis
    toward = basis @ app.state.pose.rotation.as_matrix() @ basis.T @ -points.mean(axis=0)
    return (toward / np.linalg.norm(toward)).round().tolist()


@pytest.mark.parametrize(
    ("up", "suffix", "upright_in"),
    [
        ("+y", ".obj", {"Unity", "Godot", "three.js", "Blender"}),
        ("+z", ".obj", {"Unreal", "ROS"}),
        ("+z", ".stl", {"Unreal", "ROS", "Blender"}),
        ("+y", ".glb", {"Unity", "Godot", "three.js", "Blender", "Unreal", "ROS"}),
    ],
)
def test_a_model_lies_as_the_engine_shows_it(app, open_cone, up, suffix, upright_in):
    open_cone(up, suffix)
    for engine in ("Unity", "Godot", "three.js", "Blender", "Unreal", "ROS"):
        app.pick("notation.system", engine)
        assert (tip(app) == [0, 0, 1]) == (engine in upright_in), engine


def test_a_model_on_its_back_is_cured_kept_and_saved(app, open_cone, tmp_path):
    app.pick("notation.system", "Unity")
    open_cone("+z")
    lying = app.pixels()
    app.pick("model.up", "+z")
    assert (tip(app), app.numbers(EULER).tolist()) == ([0, 0, 1], [-90, 0, 0])
    assert share_changed(lying, app.pixels()) > 0.005
    app.click("model.keep")
    assert (tip(app), app.numbers(EULER).tolist()) == ([0, 0, 1], [0, 0, 0])
    assert app.text("model.fix") == "Kept. In Unity, turn cone.obj by θx −90°, θy 0°, θz 0° to stand it so."
    app.window.documents.write(tmp_path / "scene.rotviz")
    app.click("model.reset")
    assert tip(app) == [1, 0, 0]
    app.window.open_file(tmp_path / "scene.rotviz")
    assert tip(app) == [0, 0, 1]


def test_a_version_1_scene_keeps_its_model_the_way_up_that_it_was(app, open_cone, tmp_path):
    open_cone("+z")
    old = {
        "format": "rotviz",
        "version": 1,
        "scene": {"notation": {"world": "unity"}},
        "model_file": "cone.obj",
    }
    (tmp_path / "old.rotviz").write_text(json.dumps(old))
    app.window.open_file(tmp_path / "old.rotviz")
    assert (app.state.notation.world, tip(app)) == ("unity", [0, 0, 1])


def test_fbx_is_said_not_to_be_read(app, tmp_path):
    (tmp_path / "robot.FBX").write_text("; FBX 7.4.0 project file\n1 2 3\n4 5 6\n7 8 9\n1 2 3\n")
    app.window.open_file(tmp_path / "robot.FBX")
    assert "does not read FBX" in app.text("status")


def test_choosing_an_axis_takes_the_least_turn():
    world = WORLDS["unity"]
    for axes, direction in itertools.product(EVERY, DIRECTIONS):
        for chosen, old in ((axes.with_up(direction), axes.up), (axes.with_forward(direction), axes.forward)):
            turn = axes.turn_to(chosen, world)
            assert axes.after(turn, world) == chosen
            assert np.cos(turn.as_axis_angle()[1]) == pytest.approx(DIRECTIONS[old] @ DIRECTIONS[direction])


def test_a_turned_model_is_not_said_to_arrive_so(app, open_cone):
    open_cone("+z")
    assert "arrives like this" in app.text("model.fix")
    app.type("euler.0", "25")
    assert app.text("model.fix").startswith("The panels turn cone.obj.")

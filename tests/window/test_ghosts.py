"""Ghosts as outlines, and two bodies side by side."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import trimesh
from driver import as_array, share_near

from rotviz import Rotation
from rotviz.app.export.job import ExportJob
from rotviz.model.camera import Camera
from rotviz.model.shown import exact_reading
from rotviz.model.state import Layer
from rotviz.scene import shapes
from rotviz.scene.bodies.edges import Edges
from rotviz.scene.painting.annotations import lay_out
from rotviz.widgets.palette import LIGHT
from rotviz.workspaces.learn.model.library import built_in_lessons
from rotviz.workspaces.table import load_plays


def length_seen(mesh, eye):
    lines = Edges(mesh, None).seen_from(np.array(eye, float))
    return np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1).sum()


@pytest.mark.parametrize(("eye", "edges"), [((7, 0, 0), 4), ((5, 5, 0), 7), ((4, 5, 3), 9)])
def test_a_cube_shows_only_its_near_edges_however_its_faces_are_wound(eye, edges):
    cube = shapes.slab((0, 0, 0), (1, 1, 1))
    assert length_seen(cube, eye) == pytest.approx(edges, abs=0.1)
    cube.faces[::2] = cube.faces[::2, ::-1].copy()
    assert length_seen(cube, eye) == pytest.approx(edges, abs=0.1)


def test_a_ball_shows_its_silhouette_alone():
    ball = shapes.move(shapes.ball(24), np.eye(3) / 2)
    assert length_seen(ball, (0, 0, 7)) == pytest.approx(np.pi, rel=0.05)


@pytest.mark.parametrize(
    "model", [None, trimesh.creation.capsule(3, 0.6, (128, 64))], ids=["built-in", "fine"]
)
def test_a_ghost_is_a_line_that_hides_next_to_nothing(either_app, tmp_path, model):
    app = either_app
    if model:
        model.export(tmp_path / "a.stl")
        app.window.open_file(tmp_path / "a.stl")
    app.store.set_view(hidden=frozenset(Layer), camera=Camera(zoom=2))
    pin = exact_reading(Rotation.from_axis_angle([1, 1, 0], 1.5))
    alone, both = (
        as_array(ExportJob(state, 600, 500, rasterise=app.window.viewport.rasterise).picture())
        for state in (app.state, replace(app.state, pinned=pin))
    )
    changed, body = (abs(alone - other).max(axis=2) > 8 for other in (both, alone[0, 0]))
    assert share_near(both, LIGHT.turn, 25) > 2e-3
    assert share_near(both[changed][None], LIGHT.turn, 60) > 0.3
    assert changed[body].mean() < 0.15


@pytest.mark.parametrize(
    ("workspace", "play"),
    [("compose", "both-orders"), ("compose", "object-or-frame"), ("interpolate", "averaging")],
)
def test_a_pair_fills_the_view_and_no_labels_collide(app, workspace, play):
    app.store.open_workspace(workspace)
    app.type("euler.0", "40")
    app.store.set_view(hidden=frozenset({Layer.GROUND}))
    animation, stage = load_plays()[play](app.state), app.window.viewport.stage
    for time in np.linspace(0, animation.duration, 9):
        app.player.start(animation, time=time, running=False)
        scene, projection = stage.scene(coarse=False), stage.projection(app["viewport"].size())
        boxes = [box for _, box in lay_out(scene, projection)]
        assert not any(one.intersects(other) for one, other in combinations(boxes, 2))
    pixels = app.pixels()
    middle = pixels[len(pixels) // 5 : len(pixels) * 3 // 4]
    (drawn,) = np.nonzero((abs(middle - pixels[0, 0]).max(axis=2) > 30).any(axis=0))
    assert np.ptp(drawn) > 0.75 * pixels.shape[1]


def test_a_lessons_target_also_stands_solid_in_the_corner(either_app):
    app = either_app

    def corner():
        pixels = app.pixels()
        side, (height, width) = min(pixels.shape[:2]), pixels.shape[:2]
        return pixels[: height // 2 - side // 5, : width // 2 - side * 3 // 10]

    assert share_near(corner(), LIGHT.hull, 20) < 5e-3
    app.lessons.open(built_in_lessons()["euler-angles"], 1)
    assert share_near(corner(), LIGHT.hull, 20) > 0.02

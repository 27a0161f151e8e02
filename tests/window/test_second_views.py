"""The second views in the real window: dragged, keyed, placed, saved and exported."""

import cmath
import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from driver import QUAT, as_array, share_changed, share_near, zyx
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QApplication
from scipy.spatial.transform import Rotation as Oracle

from rotviz.app.export.job import ExportJob
from rotviz.formats.worlds import WORLDS
from rotviz.model.animation import Playback
from rotviz.model.camera import VIEWS
from rotviz.model.document.schema import NotationRecord, SceneRecord
from rotviz.model.second_views import SECOND_VIEWS
from rotviz.model.state import Layer
from rotviz.scene.data import mix
from rotviz.scene.second.attitude import GROUND, SKY
from rotviz.scene.second.diagram import make_diagram
from rotviz.widgets.palette import LIGHT
from rotviz.workspaces.interpolate.model.interpolation import Ends, Interpolation, Method
from rotviz.workspaces.scenes import record_from_state, state_from_record
from rotviz.workspaces.table import load_plays

PANE = "second-view"


def show(app, name, rotation=None):
    app.trigger(f"second-view.{name}")
    if rotation is not None:
        app.window.rotation = rotation
    QApplication.processEvents()
    return app[PANE].diagram


def pixel(place):
    return place.real, -place.imag


def around(app, place, reach=4):
    x, y = map(round, pixel(place))
    return as_array(app[PANE].grab().toImage())[y - reach : y + reach + 1, x - reach : x + reach + 1]


def diagram_of(name, pose, **notation):
    scene = SceneRecord(second_view=name, pose=pose, notation=NotationRecord(**notation))
    return make_diagram(state_from_record(scene), (), QRectF(0, 0, 400, 500))


@given(st.tuples(*[st.integers(-9, 9)] * 3).filter(any), st.integers(-720, 720))
def test_the_circle_puts_q_at_half_the_angle_about_any_axis(axis, degrees):
    circle = diagram_of("circle", "axis-angle:deg {} {} {} {}".format(*axis, degrees))
    w, *vector = Oracle.from_rotvec(np.radians(degrees) * np.array(axis) / np.linalg.norm(axis)).as_quat(
        scalar_first=True
    )
    assert circle.point == pytest.approx(cmath.rect(1, math.radians(degrees / 2)))
    assert circle.point == pytest.approx(complex(w, np.dot(vector, axis) / np.linalg.norm(axis)))


def test_notes_stay_right_for_a_tiny_turn_and_for_a_half_turn():
    assert (
        diagram_of("circle", "axis-angle:deg 0 0 1 1e-9").list_notes()[0][0]
        == "q turns 5e−10°, the body 1e−9°"
    )
    assert diagram_of("ball", "axis-angle:deg -1 0 0 180").list_notes()[0][0] == "180° about (−1, 0, 0)"
    assert diagram_of("attitude", "axis-angle:deg 1 0 0 180").list_notes()[0][0] == "Nose level, upside down"


def test_dragging_q_round_half_the_circle_is_one_whole_turn_and_one_undo_step(either_app):
    app = either_app
    circle = show(app, "circle")
    steps = app.store.history.count()
    app.drag(PANE, *(pixel(circle.place_of(cmath.rect(1, at))) for at in np.linspace(0, math.pi, 9)))
    assert app.numbers(QUAT) == pytest.approx([-1, 0, 0, 0], abs=0.01)
    assert app.state.pose.angle == pytest.approx(360, abs=1)
    assert app.store.history.count() == steps + 1
    app.store.history.undo()
    assert app.numbers(QUAT).tolist() == [1, 0, 0, 0]


def test_q_stands_at_half_the_angle_and_trades_places_with_minus_q(app):
    circle = show(app, "circle", Oracle.from_rotvec([0, 0, 140], degrees=True))
    q = cmath.rect(1, math.radians(70))
    assert share_near(around(app, circle.place_of(q), 14), LIGHT.turn) > 0.4
    assert share_near(around(app, circle.place_of(-q), 14), LIGHT.lost) > 0.4
    app.click("quat.flip")
    assert share_near(around(app, circle.place_of(-q), 14), LIGHT.turn) > 0.4


def test_the_double_cover_plots_w_as_a_cosine_of_the_angle(app):
    app.player.play(load_plays()["double-cover"])
    QApplication.processEvents()
    canvas = app["demo.plots.canvas"]
    (lane,) = canvas.sheet.lanes
    app.player.seek(0)
    pixels, (low, high) = as_array(canvas.grab().toImage()), lane.values
    for degrees in (100, 250, 400, 650):
        w, x = math.cos(math.radians(degrees / 2)), lane.plot.left() + degrees / 720 * lane.plot.width()
        y = round(lane.plot.bottom() - (w - low) / (high - low) * lane.plot.height())
        assert share_near(pixels[y - 1 : y + 2, round(x) - 1 : round(x) + 2], LIGHT.text, 70) > 0.1
    app.drag("demo.plots.canvas", (x, y))
    assert app.state.pose.quat[0] == pytest.approx(w, abs=0.01)


def test_dragging_the_point_out_of_the_ball_brings_it_in_opposite_with_a_trail(either_app):
    app, up = either_app, np.array([0, 0, 1.0])
    app.store.set_view(camera=VIEWS["Side"])
    ball = show(app, "ball", Oracle.from_rotvec(90 * up, degrees=True))
    assert share_near(around(app, ball.place_of(0.5 * up)), LIGHT.turn) > 0.9
    app.drag(PANE, *(pixel(ball.place_of(height * up)) for height in np.linspace(0.5, 1.4, 10)))
    assert app.degrees_from(zyx(252, 0, 0)) < 1.5
    assert share_near(around(app, ball.place_of(-0.6 * up), 3), LIGHT.turn) > 0.9
    for height, colour, is_drawn in (
        (0.8, LIGHT.turn, True),
        (-0.8, LIGHT.turn, True),
        (0.3, LIGHT.turn, False),
        (1, LIGHT.lost, True),
        (-1, LIGHT.lost, True),
    ):
        assert (share_near(around(app, ball.place_of(height * up), 6), colour, 30) > 0.05) == is_drawn, height


def test_dragging_beside_the_point_orbits_both_views_and_leaves_the_body(app):
    ball = show(app, "ball")
    app.drag(PANE, pixel(ball.centre + 80), pixel(ball.centre + 30))
    assert app.state.view.camera.azimuth == pytest.approx(62 + 20, abs=0.5)
    assert app.degrees_from(zyx(0, 0, 0)) == 0


def test_the_lock_curves_follow_the_convention(app):
    place = show(app, "ball").place_of(zyx(-110, 90, 0).as_rotvec() / np.pi)
    pale = mix(LIGHT.glow, LIGHT.stage, 0.2)
    assert share_near(around(app, place, 2), pale, 70) > 0.2
    app.pick("euler.convention", "intrinsic YZY")
    assert share_near(around(app, place, 2), pale, 70) == 0


@pytest.mark.parametrize(("name", "is_undone"), [("belt-720", True), ("belt-360", False)])
def test_only_two_turns_leave_the_belt_and_the_ball_as_they_began(either_app, name, is_undone):
    app = either_app
    app.click("workspace.interpolate")
    app.click("interpolate.belt.open")
    app.click(f"interpolate.{name}")
    app.store.set_view(hidden=frozenset({Layer.CAPTION}))

    def pictures(time):
        app.player.seek(time)
        return app.pixels(), as_array(app[PANE].grab().toImage())

    for first, middle, last in zip(pictures(0), pictures(10), pictures(99), strict=True):
        assert share_changed(first, middle) > 0.002
        assert (share_changed(first, last) < 0.0002) == is_undone


@pytest.mark.parametrize("world", WORLDS)
def test_the_attitude_indicator_reads_and_steers_alike_in_every_world(qapp, world):
    basis = WORLDS[world].basis
    # Forward-left-up: a positive pitch lowers the nose, and a positive roll the right wing.
    matrix = basis.T @ zyx(50, -25, 40).as_matrix() @ basis
    indicator = diagram_of(
        "attitude", "quat:xyzw {} {} {} {}".format(*Oracle.from_matrix(matrix).as_quat()), world=world
    )
    assert indicator.list_notes()[0][0] == "Nose 25° up, bank 40° right"
    for keys, turn in (((1, 0, 0), zyx(-5, 0, 0)), ((0, 1, 0), zyx(0, -5, 0)), ((0, 0, 1), zyx(0, 0, 5))):
        steered = basis @ indicator.step(*keys).rotation.as_matrix() @ basis.T
        assert steered == pytest.approx((zyx(50, -25, 40) * turn).as_matrix())


def test_the_horizon_tilts_against_the_bank_and_follows_a_drag(either_app):
    app = either_app
    face = show(app, "attitude", zyx(15, 0, 60))
    assert share_near(around(app, face.centre + face.radius * (-0.6 + 0.3j)), SKY) > 0.6
    assert share_near(around(app, face.centre + face.radius * (0.6 + 0.3j)), GROUND) > 0.6
    app.drag(PANE, *(pixel(face.centre + cmath.rect(face.radius, math.radians(at))) for at in (150, 120, 90)))
    assert app.degrees_from(zyx(15, 0, 0)) < 1
    app.drag(PANE, pixel(face.centre), pixel(face.centre - 1j * face.radius * math.radians(40)))
    assert app.degrees_from(zyx(15, -40, 0)) < 1.5


@pytest.mark.parametrize(
    ("convention", "locked", "mark"), [("intrinsic ZYX", (0, 90, 0), 0), ("intrinsic XYZ", (0, 90, 0), 1j)]
)
def test_a_lock_zone_meets_the_mark_at_the_lock(app, convention, locked, mark):
    app.pick("euler.convention", convention)
    face = show(app, "attitude")
    place = face.centre + face.radius * mark

    def amber():
        near = around(app, place, 22)
        return ((near[..., 0] > 130) & (near[..., 1] > 120) & (near[..., 0] - near[..., 2] > 60)).mean()

    before = amber()
    app.window.rotation = zyx(*locked)
    assert app.state.pose.gimbal.is_locked
    assert amber() > before + 0.04


@pytest.mark.parametrize("name", SECOND_VIEWS)
def test_a_second_view_is_in_a_png_a_pdf_and_every_frame_of_a_gif(qapp, tmp_path, name):
    state = state_from_record(SceneRecord(second_view=name, workspace="interpolate"))
    shortened = type("Short", (Interpolation,), {"duration": 0.3})
    animation = shortened(state.notation, Ends(), Method.SLERP)
    job = ExportJob(replace(state, playback=Playback(animation, 0, animation.at(0), False)), 600, 320)
    for suffix in ("png", "pdf", "gif"):
        job.write(tmp_path / f"figure.{suffix}")
    assert b"/Image" not in (tmp_path / "figure.pdf").read_bytes().replace(b"/ImageB", b"").replace(
        b"/ImageC", b""
    )
    with Image.open(tmp_path / "figure.png") as still, Image.open(tmp_path / "figure.gif") as film:
        halves = [np.array(still.convert("RGB"), int)[:, 300:]]
        for frame in (0, film.n_frames - 1):
            film.seek(frame)
            halves.append(np.array(film.convert("RGB"), int)[:, 300:])
    assert share_changed(halves[0], halves[1]) < 0.01
    assert share_changed(halves[1], halves[2]) > 0.003


@pytest.mark.parametrize("name", SECOND_VIEWS)
def test_a_key_turns_the_body_and_the_picture_follows(app, name):
    show(app, name, zyx(40, 20, 10))
    before = as_array(app[PANE].grab().toImage())
    app.key(PANE, Qt.Key.Key_Up)
    assert 4 < app.degrees_from(zyx(40, 20, 10)) < 5.01
    assert share_changed(before[5:-5, 5:-5], as_array(app[PANE].grab().toImage())[5:-5, 5:-5]) > 0.0005


def test_a_second_view_takes_half_the_stage_or_a_corner_and_gives_it_back(app):
    whole = app["viewport"].width()
    show(app, "circle")
    assert app["viewport"].width() == whole // 2
    assert app[PANE].x() > app["viewport"].width()
    app.click("second-view.size")
    QApplication.processEvents()
    assert app["viewport"].width() == whole
    assert app[PANE].width() < 0.4 * whole
    app.click("second-view.close")
    assert not app[PANE].isVisible()


@pytest.mark.parametrize("name", SECOND_VIEWS)
@pytest.mark.parametrize("in_corner", [False, True])
def test_a_second_view_is_saved_in_a_scene(name, in_corner):
    state = state_from_record(SceneRecord(second_view=name))
    state = replace(state, view=replace(state.view, second_in_corner=in_corner))
    view = state_from_record(record_from_state(state)).view
    assert (view.second_view, view.second_in_corner) == (name, in_corner)


def test_an_unknown_second_view_is_refused_with_the_known_ones():
    with pytest.raises(ValueError, match="'cirle' is not one of circle"):
        state_from_record(SceneRecord(second_view="cirle"))


@pytest.mark.parametrize("name", SECOND_VIEWS)
def test_a_second_view_is_exported_as_vectors_and_keeps_covered_numbers_covered(qapp, tmp_path, name):
    def export(**more):
        state = state_from_record(SceneRecord(second_view=name, pose="axis-angle:deg 0 1 0 74", **more))
        ExportJob(state, 1000, 600).write(tmp_path / "figure.svg")
        return (tmp_path / "figure.svg").read_text()

    figure = export(hide=("rings", "rotation-axis"))
    assert SECOND_VIEWS[name].title in figure
    assert "74°" in figure
    assert "<image" not in figure
    covered = export(cover=("euler", "axis.angle"))
    assert not any(number in covered for number in ("74°", "37°", "434°", "16°"))


class Recorder(QPainter):
    """Notes where words and beads are painted."""

    def __init__(self, diagram):
        self.image, self.words, self.discs = QImage(8, 8, QImage.Format.Format_RGB32), [], []
        super().__init__(self.image)
        diagram.paint(self)
        self.end()

    def drawText(self, box, _flags, text):  # noqa: N802
        # A line's box is taller than its letters.
        self.words.append((text, box.adjusted(0, 2, 0, -2)))

    def drawEllipse(self, centre, radius, _):  # noqa: N802
        self.discs.append((centre, radius))

    def list_words_on_beads(self, largest):
        return [
            text
            for text, box in self.words
            for centre, radius in self.discs
            if radius < largest
            and text != "q"  # which is written on its bead
            and math.hypot(
                max(box.left() - centre.x(), centre.x() - box.right(), 0),
                max(box.top() - centre.y(), centre.y() - box.bottom(), 0),
            )
            < radius
        ]


@pytest.mark.parametrize("size", [(330, 390), (338, 657), (540, 657), (650, 960)])
def test_no_bead_or_word_covers_a_word_on_the_circle(app, size):
    def check(state, routes):
        circle = make_diagram(state, routes, QRectF(0, 0, *size))
        painted = Recorder(circle)
        assert painted.list_words_on_beads(circle.radius / 2) == [], state.pose.angle
        for (one, box), (other, other_box) in combinations(painted.words, 2):
            assert not box.intersects(other_box), (one, other)

    for degrees in range(-720, 721, 15):
        state = state_from_record(SceneRecord(second_view="circle", pose=f"axis-angle:deg 0 0 1 {degrees}"))
        check(state, ())
        check(state.with_notation(replace(state.notation, degrees=False)), ())
    app.click("workspace.interpolate")
    circle = show(app, "circle")
    for route in circle.routes:
        for quat in route.quats[np.linspace(0, len(route.quats) - 1, 11).astype(int)]:
            check(replace(app.state, pose=app.state.pose.with_quat(quat)), circle.routes)


def test_a_level_lock_is_named_clear_of_the_axis_that_it_lies_on(qapp):
    state = state_from_record(SceneRecord(second_view="ball", pose="euler:intrinsic-xzx:rad -1.69 1.55 1.88"))
    words = dict(Recorder(make_diagram(state, (), QRectF(0, 0, 338, 610))).words)
    assert not words["β 0 rad"].intersects(words["X"])


def test_the_wings_cover_no_number_on_the_attitude_indicator(qapp):
    for pitch in range(-90, 91, 10):
        face = diagram_of("attitude", f"euler:intrinsic-zyx:deg 0 {pitch} 0")
        wings = QRectF(face.centre.real - face.radius / 2, -face.centre.imag - 1, face.radius, 2)
        assert not [text for text, box in Recorder(face).words if "°" in text and box.intersects(wings)]


def test_in_a_vehicle_the_attitude_indicator_agrees_with_the_rings_and_the_gauge(app):
    show(app, "attitude")
    app.click("gimbal.platform.open")
    app.click("platform.play")
    app.player.seek(9)
    (nose, _), (lock, _), _ = app[PANE].diagram.list_notes()
    assert nose.startswith("Nose 69.3° down")
    assert lock == f"{app.text('gimbal.gap')} from the lock" == "20.7° from the lock"


@pytest.mark.parametrize(("pitch", "is_amber"), [(0, False), (69, False), (71, True), (90, True)])
def test_the_attitude_indicator_warns_in_amber_only_inside_a_zone(qapp, pitch, is_amber):
    _, colour = diagram_of("attitude", f"euler:intrinsic-zyx:deg 10 {pitch} 0").list_notes()[1]
    assert (colour == LIGHT.lock) == is_amber


def test_the_belts_bar_stays_under_the_views_buttons(app):
    for name in ("workspace.interpolate", "interpolate.belt.open", "interpolate.belt-360"):
        app.click(name)
    QApplication.processEvents()
    stage = app.window.viewport.stage
    (bar,) = (label for label in stage.scene(coarse=False).labels if label.text == "held still")
    _, y, _ = stage.projection(app["viewport"].size()).project(bar.anchors[0])
    assert y > 40


def test_the_belt_hangs_there_before_it_plays_and_twists_with_the_pose(app):
    app.click("workspace.interpolate")
    app.click("interpolate.belt.open")
    at_rest = app.pixels()
    assert share_near(at_rest, LIGHT.turn, 70) > 0.002
    app.click("quat.flip")
    assert share_changed(at_rest, app.pixels()) > 0.002
    x, y = app["viewport"].rect().center().toTuple()
    app.drag("viewport", (x, y), (x + 20, y), (x + 40, y))
    assert app.degrees_from(Oracle.identity()) > 5

import numpy as np
import pytest
from driver import AXIS, EULER, MATRIX, NO_KEYS, QUAT, zyx
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QLabel

from rotviz import Rotation
from rotviz.formats.systems import systems
from rotviz.model.document.schema import SceneRecord
from rotviz.workspaces.scenes import state_from_record

POSE = zyx(140, -35, 70)
ROTVEC = POSE.as_rotvec(degrees=True)
Key, CTRL = Qt.Key, Qt.KeyboardModifier.ControlModifier


@pytest.mark.parametrize(
    ("names", "values"),
    [
        (EULER, [140, -35, 70]),
        (QUAT, POSE.as_quat(scalar_first=True)),
        (AXIS, [*ROTVEC / np.linalg.norm(ROTVEC), np.linalg.norm(ROTVEC)]),
        (["rotvec.x", "rotvec.y", "rotvec.z"], ROTVEC),
        (MATRIX, POSE.as_matrix().ravel()),
    ],
)
def test_each_panel_drives_the_others(app, names, values):
    app.enter(names, values)
    app.assert_panels_show(POSE)


def test_typed_angles_stay_and_the_lock_is_named_only_at_the_lock(app):
    for angles, status in [
        ([30, 90, 10], "Locked: only yaw − roll = 20° matters"),
        ([30, -90, 10], "Locked: only yaw + roll = 40° matters"),
        ([30, 120, 10], "Free: 30° from the lock"),
        ([30, 89.999, 10], "Close: 0.001° from the lock"),
    ]:
        app.enter(EULER, angles)
        assert app.numbers(EULER).tolist() == angles
        assert app.text("gimbal.status") == status
        app.assert_panels_show(zyx(*angles))


def test_expressions_units_and_decimal_commas(app):
    for text, degrees in [("−0,5", -0.5), ("45*2", 90), ("0.5 rad", 28.65), ("pi/3", 60)]:
        app.type("euler.0", text)
        assert app.numbers(EULER)[0] == degrees
    assert app.text("status") == "Read “pi/3” in radians."
    app.click("notation.unit.rad")
    app.type("euler.1", "pi/2")
    assert app.text("euler.1") == "1.5708"
    assert "Locked" in app.text("gimbal.status")


def test_bad_text_stays_with_its_cause_and_changes_nothing(app):
    app.type("euler.0", "1/0")
    app.type("euler.1", "10")
    assert (app.text("euler.0"), app.text("euler.note")) == ("1/0", "This divides by zero.")
    app.click("euler.offer")
    app.assert_panels_show(zyx(0, 10, 0))


def test_half_typed_text_survives_a_change_from_elsewhere(app):
    app.type("euler.0", "12.", enter=False)
    app.window.rotation = POSE
    assert app.text("euler.0") == "12."
    app.key("euler.0", Key.Key_Escape)
    assert app.text("euler.0") == "140.00"


def test_editing_one_field_does_not_round_its_siblings(app):
    app.window.rotation = zyx(10.123456789, 20.987654321, 5)
    app.type("euler.2", "7")
    assert app.degrees_from(zyx(10.123456789, 20.987654321, 7)) < 1e-12


def test_steps_make_one_undo_step_even_with_the_field_in_focus(app):
    for _ in range(3):
        app.key("euler.0", Key.Key_Up)
    wheel = QWheelEvent(
        QPointF(),
        QPointF(),
        QPoint(),
        QPoint(0, 120),
        Qt.MouseButton.NoButton,
        NO_KEYS,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(app["euler.0"], wheel)
    assert app.text("euler.0") == "4.00"
    app.key("euler.0", Key.Key_Z, CTRL)
    assert app.text("euler.0") == "0.00"
    app.click("redo")
    assert app.text("euler.0") == "4.00"


def test_the_pitch_slider_catches_at_the_lock(app):
    slider = app["euler.slider.1"]
    app.drag("euler.slider.1", (slider.width() / 2, 8), (slider.width() * 0.6, 8), (slider._x_of(90) + 3, 8))
    assert app.text("euler.1") == "90.00"
    assert app.store.history.count() == 1


def test_the_other_triple_and_the_twin_keep_the_rotation(app):
    app.enter(EULER, [30, 20, 10])
    assert (app.text("euler.note"), app["euler.offer"].isVisible()) == ("", False)
    app.click("euler.details")
    app.click("euler.offer")
    assert app.numbers(EULER).tolist() == [-150, 160, -170]
    app.pick("euler.convention", "extrinsic XYZ")
    assert app.numbers(EULER).tolist() == [-170, 160, -150]
    assert app.text("euler.identity") == "extrinsic XYZ = intrinsic ZYX = Rz·Ry·Rx"
    app.pick("euler.convention", "intrinsic ZXZ")
    assert app.numbers(EULER) == pytest.approx(zyx(30, 20, 10).as_euler("ZXZ", degrees=True), abs=0.006)


def test_quaternion_sign_norm_order_and_sliders(app):
    app.enter(QUAT, [-1, 1, 1, 1])
    assert app.text("quat.note").startswith("‖q‖ = 2,")
    app.click("quat.offer")
    assert app.numbers(QUAT).tolist() == [-0.5, 0.5, 0.5, 0.5]
    app.click("quat.flip")
    assert app.numbers(QUAT).tolist() == [0.5, -0.5, -0.5, -0.5]
    app.click("quat.order.xyzw")
    QApplication.processEvents()
    assert sorted(QUAT, key=lambda name: app[name].mapToGlobal(QPoint()).x())[-1] == "quat.w"
    app.drag("quat.slider.x", (40, 8), (500, 8), (45, 8))
    w, x, y, z = app.state.pose.quat
    assert np.linalg.norm([w, x, y, z]) == pytest.approx(1)
    assert (y, z) == pytest.approx((-w, -w))


def test_rounding_in_a_late_digit_needs_no_repair(app):
    app.enter(QUAT, POSE.as_quat(scalar_first=True, canonical=True).round(6))
    assert (app.text("quat.note"), app["quat.offer"].isVisible()) == ("‖q‖ ≈ 1", False)
    app.enter(MATRIX, POSE.as_matrix().round(6).ravel())
    assert not app["matrix.offer"].isVisible()


def test_the_list_of_conventions_says_whose_each_is(app):
    box = app["euler.convention"]
    for title, system in (
        ("intrinsic ZYX", "Aerospace"),
        ("intrinsic YXZ", "Unity"),
        ("extrinsic XYZ", "Blender"),
        ("intrinsic XYZ", "three.js"),
    ):
        assert [box.itemText(n) for n in range(box.count()) if system in box.list_remark(n)] == [title]


def test_the_list_of_presets_says_which_are_not_confirmed(app):
    box = app["notation.system"]
    marked = {box.itemText(n) for n in range(box.count()) if "confirmed" in box.list_remark(n)}
    assert "KUKA" in marked
    assert marked == {system.title for system in systems().values() if system.unconfirmed}


def test_a_zero_quaternion_is_named_and_can_be_restored(app):
    app.type("quat.w", "0")
    assert "Zero" in app.text("quat.note")
    app.click("quat.offer")
    app.assert_panels_show(zyx(0, 0, 0))


def test_the_axis_survives_angle_zero_and_gibbs_is_infinite_at_a_half_turn(app):
    app.enter(AXIS, [0.6, 0.8, 0, 180])
    assert not app["gibbs.x"].isVisible()
    app.click("axis.details")
    assert [app.text(f"gibbs.{letter}") for letter in "xyz"] == ["∞", "∞", "0.0000"]
    assert app.text("mrp.y") == "0.8000"
    app.click("pose.reset")
    assert app.numbers(AXIS).tolist() == [0.6, 0.8, 0, 0]


@pytest.mark.parametrize(
    ("matrix", "word"),
    [(2 * POSE.as_matrix(), "Scale"), (-POSE.as_matrix(), "Reflection"), (np.triu(np.ones((3, 3))), "Shear")],
)
def test_a_wrong_matrix_stays_is_named_and_can_be_repaired(app, matrix, word):
    app.enter(MATRIX, matrix.ravel())
    assert app.numbers(MATRIX) == pytest.approx(matrix.ravel(), abs=1e-4)
    assert app.numbers(EULER).tolist() == [0, 0, 0]
    note = app.text("matrix.note")
    assert note.startswith(word)
    failed = [app[f"matrix.{test}"].property("tone") == "problem" for test in ("det", "orthogonality")]
    assert failed == [word != "Shear", word != "Reflection"]
    app.click("matrix.offer")
    moved = np.linalg.norm(app.window.rotation.as_matrix() - matrix)
    assert note.endswith(f"{moved:.2g} off nearest.")
    assert app.text("matrix.det") == "det = 1"


def test_a_rounded_matrix_is_taken_as_its_nearest_rotation(app):
    app.enter(MATRIX, POSE.as_matrix().round(2).ravel())
    assert app.text("matrix.note").startswith("Within rounding")
    assert app.degrees_from(POSE) < 0.5


def test_pose_buttons(app):
    app.click("pose.turn.z+90")
    app.click("pose.turn.x-90")
    assert app.window.rotation.as_matrix().tolist() == [[0, -1, 0], [0, 0, 1], [-1, 0, 0]]
    app.click("pose.random")
    before = app.window.rotation
    app.click("pose.invert")
    assert before.angle_to(Rotation.identity()) > 0
    app.assert_panels_show(before.inv().to_scipy())


def test_longer_names_of_angles_have_their_room_in_the_first_frame(app):
    app.pick("euler.convention", "intrinsic YZX")
    assert app.clipped() == []
    app.store.load("Open", state_from_record(SceneRecord()))
    names = [each for each in app["euler"].findChildren(QLabel) if each.text() in ("yaw", "pitch", "roll")]
    assert [each.width() >= each.sizeHint().width() for each in names] == [True] * 3


def test_the_editors_take_their_heights_back_when_details_close(app):
    def heights():
        QApplication.processEvents()
        QApplication.processEvents()
        return [app[name].height() for name in ("euler", "quat", "axis", "matrix")]

    app.window.resize(1366, 720)
    before = heights()
    app.click("axis.details")
    assert heights() != before
    app.click("axis.details")
    assert heights() == pytest.approx(before, abs=2)

import numpy as np
import pytest
from driver import EULER, QUAT, share_changed, zyx
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QAbstractButton, QApplication

from rotviz.analysis.compare import compare
from rotviz.formats.paste import read
from rotviz.formats.systems import systems
from rotviz.model.notation import Notation

ROS = "orientation:\n  x: 0.2\n  y: -0.4\n  z: 0.4\n  w: -0.8"


def drop(app, data):
    for kind in (QDragEnterEvent, QDropEvent):
        event = kind(
            QPoint(500, 300),
            Qt.DropAction.CopyAction,
            data,
            Qt.MouseButton.LeftButton,
            Qt.KeyboardModifier.NoModifier,
        )
        QApplication.sendEvent(app.window, event)


@pytest.mark.parametrize("focus", ["viewport", "euler.0", "paste", "gimbal.demo"])
def test_ctrl_v_reads_a_rotation_wherever_the_focus_is(app, focus):
    app.paste(ROS, at=focus)
    assert app.numbers(QUAT).tolist() == [-0.8, 0.2, -0.4, 0.4]
    assert app.text("status").startswith("Read as Quaternion")


def test_one_number_goes_into_the_field_but_signed_numbers_are_no_sum(app):
    app["euler.0"].selectAll()
    app.paste("12.5", at="euler.0")
    app.key("euler.0", Qt.Key.Key_Return)
    assert app.text("euler.0") == "12.50"
    app.paste("0.5 -0.5 -0.5 -0.5", at="euler.0")
    assert app["chooser"].isVisible()


def test_a_refused_text_keeps_the_pose_and_stays_to_be_mended(app):
    app.type("paste", "[[1, 0, 0], [0, 1, 0], [0, 0, -1]] <b>")
    assert "Reflection" in app.text("status")
    assert app.text("paste").endswith("<b>")
    app.assert_panels_show(zyx(0, 0, 0))


def test_an_open_reading_is_asked_about_and_can_be_remembered_and_changed(open_app):
    app = open_app()
    app.paste("0.2 -0.4 0.4 0.8")
    assert app.numbers(QUAT).tolist() == [1, 0, 0, 0]
    app.click("chooser.remember")
    app.click("chooser.quat:xyzw")
    assert app.numbers(QUAT).tolist() == [0.8, 0.2, -0.4, 0.4]
    app.window.close()
    later = open_app()
    later.paste("0.6 0 0 0.8")
    assert later.numbers(QUAT).tolist() == [0.8, 0.6, 0, 0]
    assert later.text("status").startswith("As you chose")
    later.click("paste.reconsider")
    later.click("chooser.quat:wxyz")
    assert later.numbers(QUAT).tolist() == [0.6, 0, 0, 0.8]


# PySide 6.8 takes only the QPoint that later versions deprecate.
@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent")
def test_text_and_files_can_be_dropped(app, tmp_path):
    text, file = QMimeData(), QMimeData()
    text.setText("yaw=30° pitch=120° roll=10°")
    drop(app, text)
    assert app.numbers(EULER).tolist() == [30, 120, 10]
    (tmp_path / "pose.yaml").write_text(ROS, encoding="utf-16")
    file.setUrls([QUrl.fromLocalFile(str(tmp_path / "pose.yaml"))])
    drop(app, file)
    assert app.numbers(QUAT)[0] == -0.8


def test_under_every_preset_the_panels_show_its_numbers_and_copies_read_back(app):
    pose = zyx(70, -35, 25)
    app.window.rotation = pose
    for system in systems().values():
        app.pick("notation.system", system.title)
        assert app.degrees_from(pose) < 1e-12
        if system.euler:
            assert app.numbers(EULER) == pytest.approx(system.euler.write(app.window.rotation), abs=0.006)
        shown_r12 = pose.as_matrix()[(1, 0) if system.matrix_is_transposed else (0, 1)]
        assert app.numbers(["matrix.01"]) == pytest.approx(shown_r12, abs=1e-4)
        for panel in ("euler", "quat", "axis", "matrix"):
            app[f"{panel}.copy"].click()
            assert read(QGuiApplication.clipboard().text()).rotation.angle_to(app.window.rotation) < 1e-14


def test_a_ros_quaternion_for_unity(app):
    app.paste(ROS)
    app.trigger("frame.ros-to-unity")
    app.trigger("copy.unity.quat")
    assert app.state.notation.world == "unity"
    copied = read(QGuiApplication.clipboard().text()).rotation.as_quat(order="xyzw")
    # Unity's x, y, z are ROS's −y, z, x, and the change of hand reverses the turn.
    assert copied == pytest.approx(np.array([0.4, 0.4, -0.2, 0.8]) * [1, 1, -1, 1])


def test_a_change_of_frame_holds_for_one_value_and_a_second_one_is_queried(app):
    app.paste(ROS)
    app.trigger("frame.ros-to-unity")
    app.trigger("frame.ros-to-unity")
    assert "second time" in app.text("status")
    app.click("undo")
    app.paste(ROS)
    assert app.state.notation.world == "z-up"
    app.trigger("frame.ros-to-unity")
    assert not app.state.notice.is_problem
    app.paste("[0.0, 0.6, 0.0, 0.8]")
    app.click("chooser.quat:xyzw")
    assert app.state.notation.world == "z-up"


@pytest.mark.parametrize("then", ["nothing", "unity-to-ros", "radians"])
def test_the_axes_that_one_paste_names_do_not_pass_to_the_next(open_app, then):
    app = open_app()
    app.paste("new Quaternion(0f, 0.6f, 0f, 0.8f)")
    assert app.state.notation.world == "unity"
    if then == "radians":
        app.click("notation.unit.rad")
    elif then != "nothing":
        app.trigger(f"frame.{then}")
    app.paste(ROS)
    app.trigger("copy.unity.quat")
    assert app["chooser.--frame ros-to-unity"].isVisible()
    assert open_app().state.notation.world == "z-up"


def test_a_preset_chosen_by_hand_holds_for_every_paste(app):
    app.paste("new Quaternion(0f, 0.6f, 0f, 0.8f)")
    app.pick("notation.system", "Unity")
    app.paste(ROS)
    assert "names no axes; drawn on “Unity" in app.text("status")


def test_a_change_of_frame_of_a_new_value_is_not_a_second_one(app):
    app.trigger("frame.unity-to-ros")
    app.type("euler.0", "5")
    app.trigger("frame.unity-to-ros")
    assert not app.state.notice.is_problem


@pytest.mark.parametrize(
    ("second", "reason"),
    [("w=-0.8 x=-0.2 y=0.4 z=-0.4", "q and −q"), ("w=0.8 x=-0.2 y=0.4 z=-0.4", "inver")],
)
def test_a_pinned_ghost_is_drawn_and_the_difference_explained(app, qtbot, second, reason):
    app.paste("w=0.8 x=0.2 y=-0.4 z=0.4")
    app.click("compare.pin")
    app.paste(second)
    qtbot.waitUntil(lambda: reason in app.text("compare.reason"))
    with_ghost = app.pixels()
    app.click("compare.swap")
    assert app.numbers(QUAT).tolist() == [0.8, 0.2, -0.4, 0.4]
    assert reason == "q and −q" or share_changed(with_ghost, app.pixels()) > 0.01


def test_the_strip_explains_a_measured_value_in_the_commands_words(app, qtbot):
    ghost, body = "w=0.8 x=0.2 y=-0.4 z=0.4", "w=0.8052 x=-0.1931 y=0.3918 z=-0.4011"
    found = compare(read(ghost), read(body), ("the ghost", "the body"))
    assert "to within 1.4°" in found.reasons[0]
    app.paste(ghost)
    app.click("compare.pin")
    app.paste(body)
    qtbot.waitUntil(lambda: app.text("compare.reason") == " ".join(found.reasons))


def test_a_board_rotation_is_copied_to_urdf_as_the_same_mount(app):
    app.paste("param set SENS_BOARD_ROT 2")
    app.trigger("copy.ardupilot.euler")
    assert QGuiApplication.clipboard().text().endswith("\nAHRS_ORIENTATION,2")
    app.trigger("copy.urdf.euler")
    app.click("chooser.--frame ned-to-enu")
    assert read(QGuiApplication.clipboard().text()).values == pytest.approx((0, 0, -np.pi / 2))


def test_axes_in_words_are_drawn_where_the_words_point(app):
    app.pick("notation.system", "PX4")
    app.paste("x right, y down, z forward")
    assert app.state.notation.world == "z-up"


def test_copying_for_other_axes_asks_and_a_frame_change_brings_that_systems_angles(app):
    app.enter(EULER, [30, 20, 10])
    for answer, angles in (
        ("ros-to-unity", (20, -30, -10)),
        ("none", zyx(30, 20, 10).as_euler("zxy", True)[[1, 2, 0]]),
    ):
        QGuiApplication.clipboard().setText("before")
        app.trigger("copy.unity.euler")
        assert QGuiApplication.clipboard().text() == "before"
        app.click(f"chooser.--frame {answer}")
        assert read(QGuiApplication.clipboard().text()).values == pytest.approx(angles)
    app.trigger("frame.ros-to-unity")
    assert app.numbers(EULER).tolist() == [20, -30, -10]
    app.trigger("copy.unity.euler")
    assert app.text("status").startswith("Copied: ")


def test_a_paste_says_what_it_switched_and_only_a_choice_outlasts_the_run(open_app):
    app = open_app()
    app.paste('<origin rpy="0 1.5708 0"/>')
    assert "Switched to preset ROS, extrinsic XYZ, radians" in app.text("status")
    app.click("euler.offer")
    assert "Locked" in app.text("gimbal.status")
    assert open_app().state.notation == Notation()
    app.store.set_notation("Change unit", degrees=True)
    assert open_app().state.notation == app.state.notation


@pytest.mark.parametrize(
    "changes",
    [("ros-to-unity", "enu-to-ned"), ("enu-to-ned", "ros-to-unity"), ("ned-to-enu", "unity-to-ros")],
)
def test_a_change_of_frame_from_axes_that_the_value_is_not_on_is_queried(app, changes):
    app.paste(ROS)
    for change, is_queried in zip(changes, (False, True), strict=True):
        app.trigger(f"frame.{change}")
        assert ("but the value was on" in app.text("status")) == is_queried


def test_a_copy_keeps_its_axes_and_a_change_of_them_is_told(app):
    app.paste("Quaternion.Euler(10f, 20f, 30f)")
    app["quat.copy"].click()
    app.paste(QGuiApplication.clipboard().text())
    assert app.state.notation.world == "unity"
    app.click("compare.pin")
    app.paste(ROS)
    assert "only numbers are compared" in app.text("status")
    app.pick("notation.system", "Unity")
    assert "now drawn on “Unity" in app.text("status")


def test_the_pasted_text_fades_once_the_pose_is_another(app):
    def ink():
        return app["paste"].palette().text().color()

    app.paste("0.2 -0.4 0.4 0.8")
    fresh = ink()
    app.click("chooser.quat:xyzw")
    assert ink() == fresh
    app.click("pose.reset")
    assert ink() != fresh


def test_round_angles_are_copied_round_for_another_engine(app):
    app.paste("Quaternion.Euler(30, 45, 60)")
    app.trigger("copy.unreal.euler")
    app.click("chooser.--frame unity-to-unreal")
    assert "(-30.0, 45.0, -60.0)" in QGuiApplication.clipboard().text()


def test_angles_copied_to_other_axes_come_in_the_targets_own_order(app):
    app.paste("Quaternion.Euler(30, 45, 60)")
    app.trigger("copy.blender.euler")
    app.click("chooser.--frame unity-to-blender")
    copied = QGuiApplication.clipboard().text()
    assert "'XYZ'" in copied
    assert read(copied).rotation.magnitude() == pytest.approx(app.window.rotation.magnitude())


def test_a_text_on_an_engines_axes_is_not_said_to_name_none(app):
    app.paste("Matrix.Rotation(radians(90), 4, 'X')")
    assert app.state.notation.world == "blender"
    assert "names no axes" not in app.text("status")


def test_a_preset_does_not_offer_many_turns_in_radians(app):
    app.pick("notation.system", "Blender")
    app.paste("30 45 60")
    offered = {each.objectName() for each in app["chooser"].findChildren(QAbstractButton)}
    assert "chooser.blender:sidebar" in offered
    assert "chooser.blender:euler" not in offered

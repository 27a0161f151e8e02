"""Plays every lesson through the real window, with answers worked out apart from the lesson files."""

import re
from pathlib import Path

import numpy as np
import pytest
from driver import EULER, MATRIX, QUAT, zyx
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from scipy.spatial.transform import Rotation as Oracle

from rotviz.workspaces.learn.model.library import built_in_lessons
from rotviz.workspaces.learn.model.progress import LearnView, Standing
from rotviz.workspaces.learn.model.schema import Choose

FIXTURES = Path(__file__).parent.parent / "fixtures"


def typing(names, values):
    return lambda app: app.enter(names, values)


def choosing(words):
    def act(app):
        (number,) = (
            n
            for n in range(1, 7)
            if app[f"lesson.option.{n}"].isVisible() and words == app[f"lesson.option.{n}"].accessibleName()
        )
        app.click(f"lesson.option.{number}")

    return act


def predicting(value):
    return lambda app: app.type("lesson.number", f"{value:.4f}")


def convention(title):
    return lambda app: app.pick("euler.convention", title)


def euler_of(letters, rotation):
    return rotation.as_euler(letters, degrees=True)


# By lesson and step: a wrong answer, then a right one.
ANSWERS = {
    "frames": {
        3: (choosing("(1, 0, 0)"), choosing("(−1, 0, 0)")),
        4: (typing(MATRIX, [-1, 0, 0, 0, -1, 0, 0, 0, 1]), typing(MATRIX, [1, 0, 0, 0, -1, 0, 0, 0, -1])),
        5: (choosing("det R = 1"), choosing("RᵀR = I")),
    },
    "euler-angles": {
        2: (typing(EULER, [120, 30, 45]), typing(EULER, [120, -30, 45])),
        3: (choosing("Raise the nose"), choosing("Lower the nose")),
        4: (choosing("Yes"), choosing("No")),
        6: (typing(EULER, [390, 20, 10]), typing(EULER, [210, 160, 190])),
    },
    "intrinsic-extrinsic": {
        2: (choosing("Roll the aircraft"), choosing("Lower its nose")),
        4: (predicting(70), predicting(euler_of("xyz", zyx(70, -35, 50))[0])),
        5: (typing(EULER, [90, 90, 0]), typing(EULER, euler_of("ZYX", zyx(90, 0, 0) * zyx(0, 0, 90)))),
    },
    "gimbal-lock": {
        1: (typing(["euler.1"], [89]), typing(["euler.1"], [-90])),
        2: (predicting(-40), predicting(60)),
        3: (choosing("Z"), choosing("X")),
        6: (convention("extrinsic XYZ"), convention("intrinsic YZY")),
    },
    "axis-angle": {
        2: (typing(["axis.angle"], [90]), typing(["axis.angle"], [120])),
        4: (predicting(70), predicting(np.hypot(30, 40))),
        5: (choosing("Another pose"), choosing("This same pose")),
    },
    "quaternions": {
        2: (predicting(-0.5), predicting(zyx(120, 0, 0).as_quat()[3])),
        3: (typing(["quat.x"], [1]), typing(QUAT[:1], [0])),
        4: (choosing("1"), choosing("−1")),
    },
    "interpolation": {
        2: (predicting(20), predicting(340)),
        3: (choosing("It is mirrored"), choosing("It shrinks and shears")),
        6: (typing(["axis.angle"], [60]), typing(["axis.angle"], [30])),
    },
    "platform": {
        1: (typing(["euler.1"], [89]), typing(["euler.1"], [90])),
        2: (predicting(90), predicting(15 / np.sin(np.radians(10)))),
        3: (choosing("It swings back"), choosing("It stays where it was dragged")),
        6: (choosing("When any two axes are in line"), choosing("When all four axes lie in one plane")),
    },
    "shape-of-rotations": {
        2: (predicting(270), predicting(np.degrees(zyx(270, 0, 0).magnitude()))),
        3: (choosing("Outside the ball"), choosing("Near the bottom")),
        4: (typing(["euler.1"], [80]), typing(["euler.1"], [90])),
        6: (choosing("Yes"), choosing("No")),
        7: (choosing("Twisted twice the other way"), choosing("Flat")),
        8: (predicting(1), predicting(np.cos(np.radians(3 * 360 / 2)))),
    },
    "conventions": {
        1: (choosing("No rotation"), choosing("Half a turn about Z")),
        2: (typing(["euler.1"], [-30]), typing(["euler.1"], [30])),
        3: (predicting(90), predicting(euler_of("ZYX", Oracle.from_euler("z", 90))[0])),
        5: (choosing("Use it as it is"), choosing("Take the nearest rotation")),
    },
    "half-angle": {
        3: (choosing("Leaves it alone"), choosing("Tips it into w")),
        5: (predicting(35), predicting(2 * 35)),
        6: (choosing("On the opposite side"), choosing("Where q takes it")),
        7: (typing(["axis.angle"], [121]), typing(["axis.angle"], [120 + 360])),
    },
    "multiplying": {
        2: (choosing("No turn"), choosing("Half a turn about Z")),
        3: (predicting(1), predicting((zyx(0, 0, 180) * zyx(0, 0, 180)).as_quat()[3])),
        4: (predicting(0), predicting(zyx(90, 0, 90).as_quat()[1])),
        5: (choosing("Not at all"), choosing("Only the sign of j changes")),
        6: (typing(["quat.z"], [1]), typing(["quat.z"], [-1])),
    },
}


def standing(app):
    return app.state.view[LearnView].progress.standing


@pytest.mark.parametrize("name", built_in_lessons())
def test_every_task_fails_a_wrong_answer_and_passes_a_right_one(app, name):
    lesson = built_in_lessons()[name]
    assert set(ANSWERS[name]) == {number for number, step in enumerate(lesson.steps, start=1) if step.task}
    app.click("workspace.lessons")
    app.click(f"lessons.{name}")
    for number, step in enumerate(lesson.steps, start=1):
        assert (app.state.playback is not None) == bool(step.scene.play)
        if step.task:
            wrong, right = ANSWERS[name][number]
            wrong(app)
            assert standing(app) in (Standing.OPEN, Standing.WRONG), number
            right(app)
            assert app.text("lesson.feedback").startswith("Right."), number
        assert not app["lesson.axes"].isVisible(), number
        app.click("lesson.next" if number < len(lesson.steps) else "lesson.finish")
    assert app.text("summary.score").startswith("Finished.")


def test_every_wrong_option_is_told_why_and_no_place_gives_the_right_one_away():
    tasks = [step.task for lesson in built_in_lessons().values() for step in lesson.steps]
    choices = [task for task in tasks if isinstance(task, Choose)]
    for task in choices:
        answers = sorted([task.answer, *(reply.answer for reply in task.replies)])
        assert answers == list(range(1, len(task.options) + 1)), task.prompt
    firsts, lasts = (sum(task.answer == (at or len(task.options)) for task in choices) for at in (1, 0))
    assert len(choices) / 4 < min(firsts, lasts) <= max(firsts, lasts) < len(choices) / 2


def test_lessons_are_listed_by_their_number():
    numbers = [int(lesson.path.name.partition("-")[0]) for lesson in built_in_lessons().values()]
    assert numbers == sorted(numbers) != sorted(numbers, key=str)


def test_the_figures_that_lessons_quote():
    def apart(one, other):
        return round(np.degrees((one * other.inv()).magnitude()), 1)

    level, yawed, pitched = zyx(0, 0, 0), zyx(90, 0, 0), zyx(0, 90, 0)
    texts = {name: lesson.path.read_text(encoding="utf-8") for name, lesson in built_in_lessons().items()}
    other_order = Oracle.from_euler("XYZ", [40, 20, 30], degrees=True)
    assert f"They end {apart(yawed * pitched, pitched * yawed):g}° apart" in texts["euler-angles"]
    assert f"and is {apart(zyx(30, 20, 40), other_order):.0f}° away" in texts["euler-angles"]
    assert f"amount to {apart(zyx(30, 20, 10), level)}°" in texts["axis-angle"]
    assert f"needs {15 / np.sin(np.radians(5)):.0f}°/s" in texts["gimbal-lock"]


def test_other_means_than_allowed_do_not_count_until_they_are_undone(app):
    app.lessons.open(built_in_lessons()["euler-angles"], 1)
    app.window.rotation = zyx(120, -30, 40)
    app.type("euler.2", "45")
    assert "allows only the rings" in app.text("lesson.feedback")
    app.click("pose.reset")
    assert standing(app) is Standing.OPEN
    app.click("lesson.again")
    app.click("lesson.hint")
    assert "Shift" in app.text("lesson.feedback")
    app.click("lesson.show")
    app.assert_panels_show(zyx(120, -30, 45))


def test_a_clicker_reveals_then_advances_in_large_type(app):
    app.lessons.open(built_in_lessons()["gimbal-lock"], 1)
    small = app["lesson.text"].font().pixelSize()
    app.click("lesson.present")
    assert app.window.isFullScreen()
    assert app["lesson.text"].font().pixelSize() > 1.3 * small
    app.key("euler.0", Qt.Key.Key_PageDown)
    assert (app.text("lesson.count"), app.numbers(EULER).tolist()) == ("2 of 6", [80, 90, 60])
    app.key("viewport", Qt.Key.Key_PageDown)
    assert app.text("lesson.count") == "3 of 6"
    app.key("viewport", Qt.Key.Key_PageUp)
    app.key("viewport", Qt.Key.Key_Escape)
    assert (app.text("lesson.count"), app.window.isFullScreen()) == ("2 of 6", False)


def test_outside_a_lesson_a_clicker_plays_pauses_and_rewinds_the_demo(app):
    app.key("viewport", Qt.Key.Key_F5)
    app.key("viewport", Qt.Key.Key_PageDown)
    assert app.state.playback.running
    app.player.advance(10)
    app.key("viewport", Qt.Key.Key_PageDown)
    paused = app.state.playback
    app.key("viewport", Qt.Key.Key_PageUp)
    assert (paused.running, app.state.playback.time) == (False, paused.time - 4)


def test_a_teachers_own_lesson_opens_and_its_text_stays_text(app, tmp_path):
    text = "<img src='nothing.png'> <b>mine</b>"
    (tmp_path / "mine.toml").write_text(
        f'version = 1\ntitle = "Mine"\n[[steps]]\ntext = "{text}"\n', encoding="utf-16"
    )
    app.window.open_file(tmp_path / "mine.toml")
    assert app.text("lesson.text") == text
    assert app["lesson.text"].textFormat() == Qt.TextFormat.PlainText


def test_a_lesson_leaves_the_users_scene_settings_and_autosave_as_they_were(app, open_app, tmp_path):
    app.enter(EULER, [11, 22, 33])
    app.lessons.open(built_in_lessons()["gimbal-lock"], 5)
    app.pick("euler.convention", "intrinsic YXZ")
    app.click("workspace.gimbal")
    app.window.documents.flush()
    app.click("workspace.lessons")
    later = open_app()
    assert later.state.notation.convention.name == "intrinsic-zyx"
    later.click("restore")
    app.click("lesson.leave")
    assert later.numbers(EULER).tolist() == app.numbers(EULER).tolist() == [11, 22, 33]


def test_a_steps_animation_is_there_again_after_a_visit_to_another_workspace(app):
    app.lessons.open(built_in_lessons()["interpolation"])
    app.click("workspace.compose")
    app.click("workspace.lessons")
    assert app.state.playback.animation.title == "Slerp"


def test_a_question_gets_its_picture_back_after_a_visit_to_another_workspace(app):
    app.lessons.open(built_in_lessons()["gimbal-lock"], 2)
    asked = app.state
    app.key("viewport", Qt.Key.Key_L, Qt.KeyboardModifier.ControlModifier)
    app.click("workspace.lessons")
    assert (app.state.pose, app.state.view) == (asked.pose, asked.view)


def test_a_clicker_goes_back_across_lessons_and_plays_whichever_section_is_open(app):
    first, second, *_ = built_in_lessons().values()
    app.lessons.open(second)
    app.key("viewport", Qt.Key.Key_F5)
    app.key("viewport", Qt.Key.Key_PageUp)
    assert app.state.view[LearnView].progress.step is first.steps[-1]
    app.click("lesson.leave")
    for buttons, title in (
        (["workspace.gimbal", "gimbal.flyby.open"], "Fly past the pole"),
        (["workspace.interpolate", "interpolate.cover.open"], "The double cover"),
        (["workspace.compose"], "Step by step"),
    ):
        app.key("viewport", Qt.Key.Key_Escape)
        for name in buttons:
            app.click(name)
        app.key("viewport", Qt.Key.Key_F5)
        app.key("viewport", Qt.Key.Key_PageDown)
        assert app.state.playback.animation.title == title


def test_space_on_next_leads_through_to_finish(app):
    app.lessons.open(built_in_lessons()["gimbal-lock"], 4)
    app.key("lesson.next", Qt.Key.Key_Space)
    assert app.window.focusWidget() is app["lesson.finish"]


@pytest.mark.parametrize("way_in", ["next", "open", "summary"])
def test_a_number_that_is_typed_straight_away_answers_the_step_and_does_not_skip_it(app, way_in):
    app.lessons.open(built_in_lessons()["gimbal-lock"], int(way_in == "open"))
    if way_in == "next":
        app.click("lesson.next")
    elif way_in == "summary":
        app.lessons.tutor.finish()
        app.click("summary.step.2")
    QTest.keyClicks(app.window.focusWidget(), "60\r")
    assert (app.text("lesson.count"), standing(app)) == ("2 of 6", Standing.SOLVED)
    assert app.window.focusWidget() is app["lesson.next"]


def test_a_clickers_arrows_step_through_a_formula_even_from_a_field(app):
    app.click("workspace.explain")
    app.key("viewport", Qt.Key.Key_F5)
    for key, step in ((Qt.Key.Key_Right, 1), (Qt.Key.Key_Right, 2), (Qt.Key.Key_Left, 1)):
        app["matrix.22"].selectAll()
        app.key("matrix.22", key)
        assert app[f"explain.step.{step}"].isChecked()


def test_while_presenting_a_field_keeps_the_keys_that_mend_a_number(app):
    app.lessons.open(built_in_lessons()["gimbal-lock"], 1)
    app.key("viewport", Qt.Key.Key_F5)
    app.type("euler.0", "85", enter=False)
    app.key("euler.0", Qt.Key.Key_Escape)
    assert (app.text("euler.0"), app.window.isFullScreen()) == ("30.00", True)
    app["euler.0"].setCursorPosition(2)
    app.key("euler.0", Qt.Key.Key_Left)
    assert (app["euler.0"].cursorPosition(), app.text("lesson.count")) == (1, "2 of 6")
    app.type("lesson.number", "50")
    app.key("lesson.number", Qt.Key.Key_Right)
    assert standing(app) is Standing.SHOWN


def test_what_is_half_typed_does_not_pass_into_the_next_step(app):
    app.lessons.open(built_in_lessons()["gimbal-lock"], 1)
    app.type("euler.2", "6", enter=False)
    app.lessons.tutor.go(1)
    app["viewport"].setFocus()
    assert app.numbers(EULER).tolist() == [0, 90, 0]


def test_a_look_into_another_workspace_does_not_replace_the_scene_before_the_lesson(app, open_app):
    app.enter(EULER, [11, 22, 33])
    app.lessons.open(built_in_lessons()["gimbal-lock"])
    app.type("euler.1", "40")
    app.click("workspace.explain")
    app.window.close()
    later = open_app()
    later.click("restore")
    assert later.numbers(EULER).tolist() == [11, 22, 33]


def test_work_beside_an_open_lesson_is_kept_after_going_back_into_it(app, open_app):
    app.lessons.open(built_in_lessons()["gimbal-lock"])
    app.click("workspace.gimbal")
    app.type("euler.0", "77")
    app.click("workspace.lessons")
    app.window.close()
    later = open_app()
    later.click("restore")
    assert later.numbers(EULER)[0] == 77


def yaws_by_undoing(app):
    yaws = [app.numbers(EULER)[0]]
    while app["undo"].isEnabled():
        app.click("undo")
        yaws.append(app.numbers(EULER)[0])
    return yaws


def open_a_lesson_file(app):
    app.window.open_file(FIXTURES / "version-1-lesson.toml")


def open_a_scene_in_a_lesson(app):
    app.window.open_file(FIXTURES / "version-1.rotviz")


def go_back_to_the_lesson(app):
    app.click("workspace.lessons")


@pytest.mark.parametrize("way_in", [open_a_lesson_file, open_a_scene_in_a_lesson, go_back_to_the_lesson])
def test_work_between_lessons_is_the_users_own_and_undo_leads_back_from_it(app, way_in):
    app.type("euler.0", "11")
    app.lessons.open(built_in_lessons()["frames"], 1)
    app.click("workspace.gimbal")
    app.type("euler.0", "76")
    app.type("euler.0", "77")
    way_in(app)
    app.type("euler.0", "5")
    app.click("lesson.leave")
    assert yaws_by_undoing(app) == [77, 76, 30, 11, 0]


def test_undo_and_redo_wait_outside_any_run_of_lessons(app):
    for yaw in ("1", "2", "3"):
        app.type("euler.0", yaw)
    app.click("undo")
    for name in ("gimbal-lock", "euler-angles"):
        app.lessons.open(built_in_lessons()[name])
        app.type("euler.0", "50")
        assert yaws_by_undoing(app) == [50, 30]
        app.click("lesson.next")
        app.click("workspace.explain")
        app.click("workspace.lessons")
    app.click("lesson.leave")
    assert app.numbers(EULER)[0] == 2
    app.click("redo")
    assert yaws_by_undoing(app) == [3, 2, 1, 0]


def test_undo_leads_back_from_a_scene_that_closed_a_lesson(app, tmp_path):
    (tmp_path / "a.rotviz").write_text(
        '{"format": "rotviz", "version": 1, "scene": {"pose": "euler:intrinsic-zyx:deg 9 0 0"}}'
    )
    app.type("euler.0", "11")
    app.lessons.open(built_in_lessons()["frames"], 1)
    app.window.open_file(tmp_path / "a.rotviz")
    assert yaws_by_undoing(app) == [9, 30, 11, 0]


@pytest.mark.parametrize("name", ["half-angle", "multiplying", "shape-of-rotations", "platform"])
def test_a_lesson_of_pictures_leaves_them_the_room(app, name):
    app.click("workspace.lessons")
    app.click(f"lessons.{name}")
    for number, step in enumerate(built_in_lessons()[name].steps):
        if number:
            app.click("lesson.next")
        assert sum(app[each].isVisible() for each in ("euler.0", "quat.w", "axis.angle", "matrix.00")) <= 1
        assert not re.search(r"\b[pq] [pqv]\b", step.text), "a product may be split between lines"


def open_step(app, name, number):
    app.click("workspace.lessons")
    app.click(f"lessons.{name}")
    for _ in range(number - 1):
        app.click("lesson.next")


def test_a_step_says_when_the_window_has_left_the_axes_that_it_is_written_for(app):
    open_step(app, "euler-angles", 3)
    app.click("notation.unit.rad")
    assert not app["lesson.axes"].isVisible()
    app.pick("notation.world", "z down (NED)")
    assert "written for the world z up (ENU)." in app.text("lesson.axes")
    app.pick("euler.convention", "intrinsic ZXZ")
    assert "z up (ENU) and intrinsic ZYX." in app.text("lesson.axes")
    assert app["lesson.axes"].isVisible()
    app.click("lesson.again")
    assert not app["lesson.axes"].isVisible()


def test_a_right_number_stays_in_sight_once_its_field_has_gone(app):
    open_step(app, "interpolation", 2)
    app.type("lesson.number", "340")
    assert app.text("lesson.feedback").startswith("Right. The answer is 340°.")

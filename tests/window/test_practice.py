"""Practice and progress, through the real window."""

import json
import random

import numpy as np
import pytest
from driver import AXIS, EULER, MATRIX, QUAT, share_changed, share_near, zyx
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from rotviz.widgets.palette import LIGHT
from rotviz.workspaces.learn.model.library import built_in_lessons, find_lesson
from rotviz.workspaces.learn.model.progress import LearnView
from rotviz.workspaces.learn.model.topics import TOPICS


@pytest.fixture(autouse=True)
def _same_exercises():
    random.seed(1)


@pytest.fixture
def stored(tmp_path):
    (tmp_path / "settings/rotviz").mkdir(parents=True)
    return tmp_path / "settings/rotviz/progress.json"


def show_topics(app):
    app.click("workspace.lessons")
    app.click("learn.Practice")


def exercise(app):
    return app.state.view[LearnView].progress.exercise


def practise(app, topic):
    show_topics(app)
    app[f"practice.{topic}"].click()


def answer(app, rotation=None):
    key = exercise(app).key
    numbers = key.form.write(rotation) if rotation else key.values
    app.type("exercise.answer", " ".join(f"{number:.4f}" for number in numbers))
    return app.text("lesson.feedback")


def finish(app):
    while app["lesson.next"].isVisible():
        app.click("lesson.next")
    app.click("lesson.finish")


def figures(app):
    return app.window.viewport.stage.drawing.figures(app.state)


def offers(app):
    entries = (app[f"practice.offer.{place}"] for place in range(3))
    return [entry.accessibleName() for entry in entries if entry.isVisible()]


def test_a_slip_is_named_and_drawn_and_the_numbers_stay_covered_until_the_answer_is_right(app):
    practise(app, "quaternion")
    assert app.window.focusWidget() is app["exercise.answer"]
    key, asked = exercise(app).key.rotation, app.pixels()
    assert "forgot to halve" in answer(app, key @ key)
    yours, right = figures(app)
    assert yours.matrix == pytest.approx((key @ key).as_matrix(), abs=1e-3)
    assert right.matrix == pytest.approx(key.as_matrix())
    assert share_changed(asked, app.pixels()) > 0.02
    assert all(app[name].is_covered for name in EULER + QUAT + AXIS + MATRIX)
    assert not app["exercise.key"].isVisible()
    assert answer(app).startswith("Right.")
    assert app.text("explain.title") == "Axis-angle → Quaternion"
    app.assert_panels_show(key.to_scipy())
    app.key("lesson.next", Qt.Key.Key_Return)
    assert app.text("lesson.count").endswith("first try 0/1")
    assert (app.text("exercise.answer"), app["quat.w"].is_covered) == ("", True)


def test_every_topic_is_asked_missed_and_solved_with_nothing_clipped(app):
    app.window.resize(1280, 650)
    show_topics(app)
    assert app.clipped() == app.scrolling() == []
    for topic in TOPICS:
        app[f"practice.{topic}"].click()
        app.type("exercise.answer", " ".join("1234567891"[: len(exercise(app).key.values)]))
        assert (len(figures(app)), app.clipped()) == (2, []), topic
        app.pixels()
        assert answer(app).startswith("Right."), topic
        assert app.clipped() == [], topic
        assert app.window.centre.footers or app.state.playback, topic
        assert app["exercise.key"].width() >= app["exercise.key"].minimumSizeHint().width(), topic
        app.click("lesson.leave")


def test_an_answer_can_be_pasted_is_echoed_and_nonsense_costs_nothing(app, stored):
    app.type("euler.0", "11")
    practise(app, "product")
    app.type("exercise.answer", "1 2")
    assert "Give w, x, y, z" in app.text("lesson.feedback")
    assert not stored.exists()
    app["exercise.answer"].selectAll()
    app.paste("(1 + i - j + k)/2", at="exercise.answer")
    assert app["exercise.echo"].accessibleName() == "read: 0.5, 0.5, −0.5, 0.5"
    answer(app)
    assert app.text("lesson.count").endswith("first try 1/1")
    app.click("lesson.leave")
    assert app.numbers(EULER).tolist() == [11, 0, 0]


@pytest.mark.parametrize("way", ["visit", "show"])
def test_a_look_at_the_answer_does_not_count_as_right(app, stored, way):
    practise(app, "matrix")
    if way == "show":
        app.click("lesson.show")
    else:
        for name in ("workspace.explain", "workspace.lessons"):
            app.click(name)
        assert app["quat.w"].is_covered
        assert answer(app).startswith("Right.")
    assert [each["right"] for each in json.loads(stored.read_text())["topics"]["matrix"]] == [False]


def test_an_exercises_numbers_cannot_be_uncovered_or_copied_before_the_answer_is_in(app, stored):
    practise(app, "matrix")
    QGuiApplication.clipboard().setText("mine")
    app.click("axis.angle")
    assert app.text("status") == "Those numbers stay covered until the answer is in."
    app.key("viewport", Qt.Key.Key_B, Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier)
    app.trigger("copy.plain.axis-angle")
    assert {app.text(name) for name in EULER + QUAT + AXIS + MATRIX} == {"?"}
    assert QGuiApplication.clipboard().text() == "mine"
    assert answer(app).startswith("Right.")
    assert not app.state.view.covered
    assert [each["right"] for each in json.loads(stored.read_text())["topics"]["matrix"]] == [True]


def test_an_edit_shows_the_body_that_the_panels_hold_and_undo_brings_the_question_back(app):
    practise(app, "product")
    app.key("viewport", Qt.Key.Key_Q)
    assert not figures(app)
    app.click("undo")
    assert [figure.title for figure in figures(app)] == ["p", "q"]


def test_a_recurring_slip_is_on_disk_at_once_is_offered_and_is_let_go(app, open_app):
    for topic in ("quaternion", "product"):
        practise(app, topic)
        answer(app, exercise(app).key.rotation.inv())
        if topic == "quaternion":
            app.click("lesson.leave")
    later = open_app()  # the first is never closed, as after a kill
    show_topics(later)
    assert offers(later) == ["The inverse. 2 times lately"]
    later.click("practice.offer.0")
    assert later.state.view[LearnView].progress.topics == ("quaternion", "product")
    later.click("lesson.leave")
    later["practice.product"].click()
    for _ in range(3):
        answer(later)
        later.click("lesson.next")
    later.click("lesson.leave")
    assert (offers(later), later["practice.product"].marks) == ([], [True] * 3)
    answer(app)  # which must not write the other window's work away
    assert len(app.lessons.tutor.keeper.record.topics["product"]) == 4


def test_finish_leads_to_a_summary_a_tick_and_the_next_lesson(app, open_app):
    app.lessons.open(built_in_lessons()["quaternions"], 1)
    app.type("lesson.number", "-0.5")
    app.type("lesson.number", "0.5")
    app.click("lesson.next")
    app.click("lesson.next")
    app.click("lesson.option.2" if app["lesson.option.2"].accessibleName() == "−1" else "lesson.option.3")
    finish(app)
    assert app.text("summary.score") == "Not finished: 1 task skipped. 1 of 3 tasks right at the first try."
    assert not app["lessons.quaternions"].marks
    assert app["summary.step.2"].accessibleName().startswith("Step 2: the half angle")
    assert app["summary.step.3"].accessibleName().startswith("Step 3: skipped")
    assert app.clipped() == []
    app.click("summary.step.3")
    app.click("lesson.show")
    finish(app)
    assert app.text("summary.score") == "Finished. 1 of 3 tasks right at the first try."
    app.click("summary.next")
    assert app.state.view[LearnView].progress.lesson.name == "interpolation"
    later = open_app()
    later.click("workspace.lessons")
    assert [name for name in built_in_lessons() if later[f"lessons.{name}"].marks] == ["quaternions"]
    later["practice.reset"].menu().actions()[1].trigger()
    assert not later["lessons.quaternions"].marks
    assert not open_app().lessons.tutor.keeper.record.lessons


def test_a_lesson_that_is_only_paged_through_is_not_ticked(app, stored):
    app.lessons.open(built_in_lessons()["quaternions"])
    finish(app)
    assert app.text("summary.score") == "Not finished: 3 tasks skipped."
    app.lessons.open(built_in_lessons()["quaternions"], 5)
    app.lessons.step_forward()
    assert not app["lessons.quaternions"].marks
    assert not stored.exists()


def test_every_topic_follows_from_a_lesson():
    assert {topic.lesson for topic in TOPICS.values()} <= set(built_in_lessons())


@pytest.mark.parametrize("content", ['{"format": "rotviz-progress", "vers', '{"version": 2}', "[]"])
def test_a_damaged_or_newer_record_is_named_and_left_alone_until_reset(open_app, stored, content):
    stored.write_text(content)
    app = open_app()
    practise(app, "ned")
    answer(app)
    app.click("lesson.leave")
    assert "progress.json" in app.text("practice.problem")
    assert (stored.read_text(), app["practice.ned"].marks) == (content, [True])
    app["practice.reset"].menu().actions()[0].trigger()
    assert not app["practice.problem"].isVisible()
    assert json.loads(stored.read_text())["version"] == 1


def test_a_record_that_is_mended_meanwhile_is_added_to(open_app, stored):
    stored.write_text("{")
    app = open_app()
    practise(app, "ned")
    answer(app)
    stored.write_text(
        '{"format": "rotviz-progress", "version": 1, "lessons": {"frames": {"right": 1, "tasks": 3}}}'
    )
    app.click("lesson.next")
    answer(app)
    record = json.loads(stored.read_text())
    assert (list(record["lessons"]), len(record["topics"]["ned"])) == (["frames"], 2)


def test_a_lesson_may_hold_an_exercise(app, tmp_path):
    path = tmp_path / "a.toml"
    steps = 'version = 2\ntitle = "A"\n[[steps]]\ntext = "A"\n'
    steps += 'task = {{ kind = "exercise", topic = "{}", seed = 4 }}'
    path.write_text(steps.format("lock"))
    app.lessons.open(find_lesson(str(path)))
    assert answer(app).startswith("Right.")
    path.write_text(steps.format("locks"))
    app.window.open_file(path)
    assert "step 1: There is no topic 'locks'" in app.text("status")


@pytest.mark.parametrize(
    ("lesson", "step", "text", "start"),
    [
        ("quaternions", 2, "cos(120°)", "The half angle."),
        ("quaternions", 2, "cos(60)", "Radians and degrees."),
        ("quaternions", 2, "0.866", "Sine for cosine."),
        ("gimbal-lock", 2, "1.047", "Radians and degrees."),
        ("gimbal-lock", 2, "300", "A sign."),
        ("gimbal-lock", 2, "30", "Not quite. Its pose is 30° off."),
        ("half-angle", 5, "35", "The half angle."),
        ("platform", 2, "12", "Not quite. Try again."),
    ],
)
def test_a_lessons_wrong_number_is_named(app, lesson, step, text, start):
    app.lessons.open(built_in_lessons()[lesson], step - 1)
    app.type("lesson.number", text)
    assert app.text("lesson.feedback").startswith(start)


def test_a_lessons_wrong_angle_is_drawn_and_its_wrong_pose_named(app):
    app.lessons.open(built_in_lessons()["gimbal-lock"], 1)
    app.type("lesson.number", "-40")
    drawn = np.array([figure.matrix for figure in figures(app)])
    assert drawn == pytest.approx(np.array([zyx(80, 90, roll).as_matrix() for roll in (-40, 60)]))
    app.lessons.open(built_in_lessons()["euler-angles"], 1)
    app.enter(EULER, [120, 30, 45])
    assert "counts pitch (about y) the other way" in app.text("lesson.feedback")
    app.type("euler.1", "10")
    assert app.text("lesson.feedback") == ""


def test_two_lessons_no_longer_show_their_answers(app):
    app.lessons.open(built_in_lessons()["euler-angles"], 5)
    app.click("euler.details")
    assert (app.text("euler.note"), app.text("euler.offer")) == ("The other triple is covered.", "Uncover")
    app.enter(EULER, [-150, 160, -170])
    assert app.text("euler.note") == "Same rotation: 30°, 20°, 10°"
    app.lessons.open(built_in_lessons()["gimbal-lock"], 2)
    assert "pitch 90°" in app.window.viewport.stage.scene(coarse=False).caption.headline
    hidden = share_near(app.pixels(), LIGHT.lost, within=20)
    app.store.set_view(covered=frozenset())
    assert hidden < share_near(app.pixels(), LIGHT.lost, within=20) / 20

"""Writing a lesson, setting it as homework, answering it and marking it, in the real window."""

import csv
import math
import tomllib

import pytest
from driver import AXIS, EULER, MATRIX, QUAT, as_array, share_near, zyx
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from rotviz.model.panels import Fold, PanelName
from rotviz.widgets.palette import DARK, LIGHT
from rotviz.workspaces.learn.model.progress import LearnView

NUMBER = "[steps.task]\nkind = 'number'\nprompt = 'What is w?'\nanswer = 'cos(45 deg)'\nhint = 'Halve.'\n"


def write(path, body, head=""):
    path.write_text(f"version = 2\ntitle = 'Mine'\n{head}\n{body}", encoding="utf-8")
    return path


def progress(app):
    return app.state.view[LearnView].progress


def fill(app, **texts):
    for key, text in texts.items():
        field = app["writer." + key.replace("_", ".")]
        field.selectAll()
        field.insertPlainText(text) if hasattr(field, "insertPlainText") else field.insert(text)


@pytest.fixture
def saves_to(monkeypatch):
    def choose(path):
        monkeypatch.setattr(QFileDialog, "exec", lambda _: True)
        monkeypatch.setattr(QFileDialog, "selectedFiles", lambda _: [str(path)])
        return path

    return choose


def teach(app, name):
    app.click("workspace.lessons")
    if progress(app):
        app.lessons.tutor.leave()
    app.click("learn.Teach")
    app.click(f"teach.{name}")


def test_a_homework_is_written_set_answered_and_marked(app, tmp_path, saves_to, monkeypatch, settle):
    teach(app, "new")
    app.click("workspace.gimbal")
    app.enter(EULER, [30, 20, 10])
    app.click("writer.add")
    app.pick("writer.task.kind", "Give a number")
    fill(
        app, title="Week 1", text=r"Turn by $R_z(\psi)$.", task_prompt="w at 90°?", task_answer="cos(45 deg)"
    )
    app.click("writer.add")
    app.pick("writer.task.kind", "Reach a pose")
    fill(app, task_prompt="Level it.", task_target="yaw=30° pitch=0° roll=0°")
    app.click("writer.add-exercise")
    app.click("writer.task.vary")
    app.click("writer.up")
    app.click("writer.homework")
    path = saves_to(tmp_path / "week.toml")
    app.click("writer.save")
    assert tomllib.loads(path.read_text())["steps"][0]["scene"] == {"pose": {"euler_deg": [30, 20, 10]}}
    app["writer"].close()

    app.click("workspace.lessons")
    app.click("learn.Lessons")
    app.click("lessons.own.1")
    assert app.degrees_from(zyx(30, 20, 10)) < 1e-7
    assert not app["homework.axes"].isVisible()
    app.pick("notation.world", "z down (NED)")
    assert app.text("homework.axes") == "This step is written for the world z up (ENU)."
    app.type("homework.number", "sqrt(2)/2")
    app.click("homework.next")
    *axis, degrees = progress(app).exercise.givens[0].values
    vector = [each / math.hypot(*axis) * math.sin(math.radians(degrees)) for each in axis]
    app.type("homework.answer", ", ".join(f"{x:.4f}" for x in (math.cos(math.radians(degrees)), *vector)))
    app.lessons.step_forward()
    app.enter(["euler.1", "euler.2"], [0, 0])
    assert not progress(app).is_done
    app.click("homework.pose")
    app.click("homework.save")
    assert "name" in app.text("homework.status")
    app.type("homework.name", "=1+1")
    (folder := tmp_path / "class").mkdir()
    saves_to(folder / "one.answers")
    app.click("homework.save")
    (folder / "two.answers").write_bytes((folder / "one.answers").read_bytes()[:90])

    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(folder))
    marks = saves_to(tmp_path / "marks.csv")
    teach(app, "mark")
    settle()
    one, two = csv.DictReader(marks.read_text("utf-8-sig").splitlines())
    assert (one["name"], one["score"], one["step2_slip"]) == ("'=1+1", "2", "half-angle")
    assert (two["score"], two["note"][:10]) == ("", "Not marked")
    assert "The half angle: 1 student" in app.text("teach.report")


def test_answers_and_numbers_outlast_the_window(open_app, tmp_path):
    body = f"[[steps]]\n{NUMBER}[[steps]]\ntask = {{ kind = 'exercise', topic = 'product', vary = true }}"
    path, prompts = write(tmp_path / "a.toml", body, "homework = true"), []
    for expected in ("", "0.5"):
        app = open_app()
        app.window.open_file(path)
        assert app.text("homework.number") == expected
        app.type("homework.number", "0.5")
        app.click("homework.next")
        prompts.append(progress(app).exercise.prompt)
        app.window.close()
    assert prompts[0] == prompts[1]


def test_unsaved_writing_outlasts_the_window_and_is_discarded_only_on_request(open_app):
    app = open_app()
    teach(app, "new")
    app.click("writer.add")
    fill(app, text="Half a thought")
    app.window.close()
    app = open_app()
    teach(app, "edit")
    assert app["writer.text"].toPlainText() == "Half a thought"
    app.click("writer.anyway")
    assert app["writer.steps"].count() >= 3


def test_saving_says_first_what_it_would_lose(app, tmp_path):
    path = write(tmp_path / "a.toml", "[[steps]]\ntext = 'a'  # stays\n\n# goes\n[[steps]]\ntext = 'b'\n")
    app.window.open_file(path)
    teach(app, "edit")
    fill(app, text="c")
    app.click("writer.save")
    assert '"c"  # stays' in path.read_text()
    app["writer.steps"].setCurrentRow(1)
    app.click("writer.remove")
    path.write_text(theirs := path.read_text() + "# theirs\n")
    app.click("writer.save")
    assert "# goes" in app.text("writer.status")
    assert "Another program" in app.text("writer.status")
    assert path.read_text() == theirs
    app.click("writer.undo")
    app.click("writer.try")
    assert [step.text for step in progress(app).lesson.steps] == ["c", "b"]


def test_an_open_lesson_follows_its_file(app, tmp_path, qtbot):
    path = write(tmp_path / "a.toml", "[[steps]]\ntext = 'first'")
    app.window.open_file(path)
    for text in ("second", "third"):
        write(tmp_path / "swap", f"[[steps]]\ntext = '{text}'").replace(path)
        qtbot.waitUntil(lambda text=text: app.text("lesson.text") == text)
    write(path, "[[steps]]\ntext = ")
    qtbot.waitUntil(lambda: app.state.notice.is_problem)
    assert app.text("lesson.text") == "third"
    write(path, "[[steps]]\ntext = 'third'")
    qtbot.waitUntil(lambda: not app.state.notice.is_problem)


def test_replies_are_given_and_help_is_withheld(app, tmp_path):
    replies = "replies = [{ answer = '-sqrt(2)/2', text = 'That is −q.' }]\n"
    choice = "kind = 'choose', prompt = 'p', options = ['a', 'b'], answer = 1"
    exercise = "kind = 'exercise', topic = 'quaternion'"
    body = f"[[steps]]\n{NUMBER}{replies}"
    body += f"[[steps]]\ntask = {{ {choice}, replies = [{{ answer = 2, text = 'Not b.' }}] }}\n"
    body += f"[[steps]]\ntask = {{ {exercise}, "
    body += "replies = [{ answer = '1 0 0 0', text = 'No turn.' }] }"
    app.window.open_file(write(tmp_path / "a.toml", body, "hints = false\nshow_me = false"))
    app.type("lesson.number", "-0.707")
    assert app.text("lesson.feedback") == "That is −q."
    app.type("lesson.number", "0.2")
    assert "−q" not in app.text("lesson.feedback")
    app.lessons.step_forward()
    app.click("lesson.option.2")
    assert app.text("lesson.feedback") == "Not b."
    app.click("lesson.next")
    app.type("exercise.answer", "-1, 0, 0, 0")
    assert app.text("lesson.feedback") == "No turn."
    assert not any(app[name].isVisible() for name in ("lesson.hint", "lesson.show"))


def test_a_formula_is_drawn_in_the_themes_colour_and_markup_stays_text(app, tmp_path):
    body = "[[steps]]\ntext = '$\\blacksquare\\blacksquare$'\n[[steps]]\ntext = '<b>$x$</b>'"
    app.window.open_file(write(tmp_path / "a.toml", body))
    for palette in (LIGHT, DARK):
        app.store.set_view(dark=palette is DARK)
        QTest.qWait(20)
        assert share_near(as_array(app["lesson.text"].grab().toImage()), palette.text, 10) > 0.005
    app.click("lesson.next")
    assert app["lesson.text"].textFormat() == Qt.TextFormat.RichText
    assert "<b>" not in app.text("lesson.text")


def test_a_scene_that_names_a_homework_opens_with_the_students_numbers(app, tmp_path, qtbot):
    write(
        tmp_path / "a.toml",
        "[[steps]]\ntask = { kind = 'exercise', topic = 'lock', vary = true }",
        "homework = true",
    )
    (scene := tmp_path / "a.rotviz").write_text(
        '{"format": "rotviz", "version": 2, "lesson": {"name": "a.toml"}}'
    )
    app.window.open_file(scene)
    qtbot.waitUntil(lambda: app["homework.answer"].isVisible() and progress(app).lesson.variant > 0)
    assert not app.clipped()


def start_task(app, kind, **texts):
    teach(app, "new")
    app.click("writer.add")
    app.pick("writer.task.kind", kind)
    fill(app, **texts)
    app["writer"].flush()


def test_an_answer_that_the_panels_show_is_covered_on_request_and_out_of_reach_in_homework(app):
    app.enter(EULER, [90, 0, 0])
    start_task(app, "Give a number", task_prompt="What is w?", task_answer="cos(45 deg)")
    assert "show the answer" in app.text("writer.status")
    app.click("writer.anyway")
    assert not app.text("writer.status")
    app.click("writer.try")
    assert (app["quat.w"].is_covered, app["quat.w"].isVisible()) == (True, True)
    app.click("writer.aside.back")
    app.click("writer.homework")
    assert not app["writer.task.show_me"].isVisible()
    app.click("writer.try")
    assert not app["quat.w"].isVisible()


def test_a_homeworks_exercise_has_no_cover_to_click_and_an_unreadable_answer_is_listed(app, tmp_path):
    body = f"[[steps]]\n{NUMBER}[[steps]]\ntask = {{ kind = 'exercise', topic = 'quaternion' }}"
    app.window.open_file(write(tmp_path / "a.toml", body, "homework = true"))
    app.type("homework.number", "cos(45 deg")
    app.click("homework.next")
    assert not any(app[name].isVisible() for name in EULER + QUAT + AXIS + MATRIX)
    assert "Cannot be read: 1." in app.text("homework.status")


@pytest.mark.parametrize("keys", ["cover = ['quat']", "panels = { quat = 'hidden' }"])
def test_a_panel_that_a_homework_withholds_is_covered_when_it_is_reopened(app, tmp_path, keys):
    body = f"[[steps]]\nscene = {{ pose = 'axis-angle:deg 0 0 1 90', {keys} }}\n{NUMBER}"
    app.window.open_file(write(tmp_path / "a.toml", body, "homework = true"))
    assert not app["quat.w"].isVisible()
    app.store.fold(PanelName.QUAT, Fold.OPEN)
    app.type("homework.number", "1")
    app.click("quat.w")
    assert [app.text(name) for name in QUAT] == ["?"] * 4
    assert app.text("status") == "Those numbers stay covered in this question."
    app.click("workspace.gimbal")
    app.click("quat.w")
    assert [app.text(name) for name in QUAT] == ["?"] * 4
    app.click("pose.reset")
    assert app.numbers(QUAT).tolist() == [1, 0, 0, 0]
    app.click("workspace.lessons")
    assert not app["quat.w"].isVisible()


def test_one_homeworks_saved_answers_are_not_taken_for_the_next_ones(app, tmp_path, saves_to):
    first = write(tmp_path / "a.toml", f"[[steps]]\n{NUMBER}", "homework = true")
    app.window.open_file(first)
    app.type("homework.name", "Ada")
    saves_to(tmp_path / "ada.answers")
    app.click("homework.save")
    assert app.text("homework.status").endswith("Saved.")
    (second := tmp_path / "b.toml").write_text(first.read_text().replace("Mine", "Other"))
    app.window.open_file(second)
    assert app.text("homework.status") == "0 of 1 answered. Still open: 1."


def test_another_student_starts_at_the_first_step(app, tmp_path):
    app.window.open_file(write(tmp_path / "a.toml", f"[[steps]]\n{NUMBER}" * 2, "homework = true"))
    app.click("homework.next")
    app["homework.more"].menu().actions()[1].trigger()
    assert progress(app).index == 0


def test_a_tolerance_is_read_like_any_other_number(app):
    start_task(app, "Reach a pose", task_prompt="Level it.", task_target="yaw=30° pitch=0° roll=0°")
    for text, degrees in (("2°", 2), ("0,5", 0.5), ("pi/60 rad", 3)):
        app["writer.task.tolerance_deg"].selectAll()
        app["writer.task.tolerance_deg"].insert(text)
        app.click("writer.try")
        assert progress(app).step.task.tolerance_deg == pytest.approx(degrees)
        app.click("writer.aside.back")


@pytest.mark.parametrize(
    ("kind", "texts", "need"),
    [
        ("Give a number", {}, "Step 1: The task needs a question"),
        ("Give a number", {"task_prompt": "p", "task_tolerance": "a bit"}, "Step 1: “To within” needs"),
        ("Choose an option", {"task_prompt": "p", "task_options": "one"}, "Step 1: A choice needs 2 to"),
        ("A generated exercise", {"task_replies": "no arrow"}, "Step 1: Each reply needs"),
        ("A generated exercise", {"title": " "}, "The lesson needs a title"),
    ],
)
def test_a_mistake_is_named_in_the_forms_own_words(app, kind, texts, need):
    start_task(app, kind, **texts)
    assert app.text("writer.status").startswith(need)


def test_the_half_angle_is_named_without_a_revealed_pose_but_only_for_a_w(app, tmp_path):
    body = f"[[steps]]\n{NUMBER}[[steps]]\n{NUMBER.replace('is w', 'is the first entry of the top row')}"
    app.window.open_file(write(tmp_path / "a.toml", body))
    for is_named in (True, False):
        app.type("lesson.number", "cos(90 deg)")
        assert ("forgot to halve" in app.text("lesson.feedback")) == is_named
        app.lessons.tutor.go(1)


@pytest.mark.parametrize(
    ("kind", "texts", "reading"),
    [
        ("Give a number", {"task_answer": "-sin(25)"}, "0.132352"),
        ("Give a number", {"task_answer": "-sin(25°)"}, "−0.422618"),
        ("Give a number", {"task_answer": "-sin(25"}, ""),
        ("Choose an option", {"task_options": "yaw\nroll", "task_answer": "2"}, "“roll”"),
        ("Choose an option", {"task_options": "yaw\nroll", "task_answer": "0"}, ""),
        ("Reach a pose", {"task_target": "roll=10° pitch=20° yaw=30°"}, "Intrinsic ZYX"),
    ],
)
def test_the_author_sees_how_the_key_is_read(app, kind, texts, reading):
    start_task(app, kind, **texts)
    assert reading in app.text("writer.key")
    assert app["writer.key"].isVisible() == bool(reading)


def test_a_target_that_is_a_toss_up_is_refused_with_a_way_out(app):
    start_task(app, "Reach a pose", task_prompt="Go.", task_target="90 30 0")
    form = app.text("writer.status").rstrip(".").split()[-1]
    fill(app, task_target=f"{form} 90 30 0")
    app["writer"].flush()
    assert app.text("writer.status") == ""


def test_a_give_away_is_named_on_coming_back_to_its_step_and_on_saving(app, tmp_path, saves_to):
    app.enter(EULER, [90, 0, 0])
    start_task(app, "Give a number", task_prompt="What is w?", task_answer="cos(45 deg)")
    app.click("writer.add-exercise")
    saves_to(tmp_path / "a.toml")
    app.click("writer.save")
    assert app.text("writer.status") == "Saved a.toml. The panels show the answer in step 1."
    app["writer.steps"].setCurrentRow(0)
    app.click("writer.anyway")
    app.click("writer.save")
    assert app.text("writer.status").strip() == "Saved a.toml."


def test_the_writer_keeps_off_the_projector(app):
    start_task(app, "A generated exercise")
    for is_open in (True, False):
        app.store.set_view(presenting=True)
        assert not app["writer"].isVisible()
        app.store.set_view(presenting=False)
        assert app["writer"].isVisible() == is_open
        app["writer"].close()


def test_lessons_with_one_title_are_listed_by_their_files(app, tmp_path):
    def list_own():
        return [app["teach.lesson"].itemText(place) for place in range(2)]

    app.window.open_file(write(tmp_path / "lecture.toml", f"[[steps]]\n{NUMBER}"))
    assert list_own()[0] == "Mine"
    app.window.open_file(write(tmp_path / "homework.toml", f"[[steps]]\n{NUMBER}", "homework = true"))
    assert list_own() == ["homework.toml", "lecture.toml"]
    assert app["lessons.own.1"].accessibleName().startswith("lecture.toml")

"""A predicted number is read as the panels read it, and an angle that wraps is right modulo a turn."""

import pytest

from rotviz.model.document.loading import FileError
from rotviz.workspaces.learn.model.library import built_in_lessons, find_lesson


def accepted(app, lesson, step, texts):
    def is_accepted(text):
        app.lessons.open(lesson, step - 1)
        app.type("lesson.number", text)
        return app.text("lesson.feedback").startswith("Right.")

    return list(filter(is_accepted, texts))


def lesson_file(folder, version, keys):
    (folder / "a.toml").write_text(
        f'version = {version}\ntitle = "A"\n[[steps]]\ntext = "A"\n'
        f'task = {{ kind = "number", prompt = "?", hint = "!", {keys} }}\n'
    )
    return find_lesson(str(folder / "a.toml"))


def revealing(yaw):
    return f'answer = {yaw}, reveal = {{ pose = "euler:intrinsic-zyx:deg {yaw} 0 0" }}'


def test_the_built_in_lessons_wrap_an_attitude_but_not_an_amount_of_turning(app):
    for name, step, right, wrong in [
        ("gimbal-lock", 2, ["pi/3", "-300", "420°", "1.0472 rad", "-5pi/3"], ["60 rad", "240", "1.0472"]),
        ("intrinsic-extrinsic", 4, ["-310", "5pi/18"], ["-50"]),
        ("interpolation", 2, ["17pi/9"], ["-20", "700"]),
        ("conventions", 3, ["90 rad - 28pi"], ["90 rad"]),
        ("quaternions", 2, ["cos(pi/3)"], ["360.5"]),
    ]:
        assert accepted(app, built_in_lessons()[name], step, right + wrong) == right


def test_a_teachers_lesson_of_either_version(app, tmp_path):
    for version, keys, right, wrong in [
        (1, revealing(60), ["60", "pi/3", "-300"], ["-60"]),
        (1, revealing(720), ["720", "4pi"], ["360", "0"]),
        (1, "answer = 360", ["360", "2pi"], ["720", "0"]),
        (1, "answer = 1.571", ["pi/2", "90°"], ["90"]),
        (2, revealing(60), ["pi/3"], ["-300"]),
        (2, 'answer = 1.571, unit = "rad", wraps = true', ["1.57", "-270°", "5pi/2"], ["90", "361.571"]),
    ]:
        assert accepted(app, lesson_file(tmp_path, version, keys), 1, right + wrong) == right


def test_an_answer_that_wraps_needs_its_unit(tmp_path):
    with pytest.raises(FileError, match=r"step 1: .*needs its unit"):
        lesson_file(tmp_path, 2, "answer = 60, wraps = true")

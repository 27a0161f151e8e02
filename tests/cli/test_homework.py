"""Marking a folder of answers, and printing a sheet."""

import csv
import json
import re
import subprocess
import sys

import pytest
from pypdf import PdfReader

from rotviz.cli import main
from rotviz.workspaces.learn.model.answers import name_questions
from rotviz.workspaces.learn.model.library import find_lesson
from rotviz.workspaces.learn.model.topics import make_exercise

HEAD = "version = 2\ntitle = 'Week <b>1'\nhomework = true\n"
YAW = "[[steps]]\n[steps.task]\nkind = 'number'\nprompt = 'Yaw, $\\psi$?'\nanswer = -30\nunit = 'deg'\n"
CHOICE = "[[steps]]\n[steps.task]\nkind = 'choose'\nprompt = 'Which?'\noptions = ['a', 'b']\nanswer = 2\n"


@pytest.fixture
def lesson(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "week.toml").write_text(HEAD + YAW + CHOICE)
    return tmp_path / "week.toml"


def hand_in(lesson, file, name, *texts, encoding="utf-8"):
    questions = name_questions(find_lesson(str(lesson))).values()
    answers = {question: {"text": text} for question, text in zip(questions, texts, strict=False)}
    content = {"format": "rotviz-answers", "version": 1, "homework": "Week <b>1", "name": name, "variant": 1}
    path = lesson.parent / "in" / file
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps(content | {"answers": answers}, ensure_ascii=False), encoding)
    return path


def mark(lesson, output="in/marks.csv"):
    path = lesson.parent / output
    assert main(["mark", str(lesson), str(lesson.parent / "in"), "-o", str(path)]) == 0
    return {row["file"]: row for row in csv.DictReader(path.read_text("utf-8-sig").splitlines())}


def test_a_class_is_marked_and_its_slips_counted(lesson, capsys):
    hand_in(lesson, "a.answers", "Å", "-pi/6", "2", encoding="utf-16")
    hand_in(lesson, "upload/b.answers.txt", "B", "30", "1", encoding="utf-8-sig")
    hand_in(lesson, "c.answers", "b ", "30")
    hand_in(lesson, "d.answers", "D", "thirty", "2")
    (lesson.parent / "in/e.answers").write_bytes(bytes(range(256)))
    mark(lesson)
    rows = mark(lesson)
    assert [row["score"] for row in rows.values()] == ["2", "0", "1", "", "0"]
    assert (rows["a.answers"]["name"], rows["d.answers"]["step1_slip"]) == ("Å", "unreadable")
    assert "same student" in rows["c.answers"]["note"]
    printed = capsys.readouterr().out
    assert all(words in printed for words in ("e.answers: Not marked", "2 students, at step 1", "no secure"))


def test_answers_follow_their_questions_and_a_mended_key(lesson):
    hand_in(lesson, "a.answers", "A", "30", "2")
    lesson.write_text(HEAD + CHOICE + YAW.replace("-30", "30"))
    assert mark(lesson)["a.answers"]["score"] == "2"
    lesson.write_text(HEAD + YAW + CHOICE.replace("'a', 'b'", "'b', 'a'"))
    row = mark(lesson)["a.answers"]
    assert (row["step2_right"], row["note"][:19]) == ("", "1 answer not marked")


@pytest.mark.parametrize("text", ["=1+1", " +1", "\t@SUM(1)", "-1", "＝1", "a;=1", "a\n=1", 'a",=1'])
def test_no_cell_is_a_formula(lesson, text):
    hand_in(lesson, "=a.answers", text, text)
    (row,) = mark(lesson).values()
    assert not [part for cell in row.values() for part in cell.split(";") if re.match("[-=+@＝\t]", part)]


def test_the_marks_replace_no_students_file(lesson):
    before = (path := hand_in(lesson, "a.csv", "A", "1")).read_bytes()
    assert main(["mark", str(lesson), str(path.parent), "-o", str(path)]) == 1
    assert path.read_bytes() == before


def test_a_long_sheet_runs_over_pages_and_its_key_leaves_out_plain_steps(lesson):
    lesson.write_text(HEAD + YAW + f"[[steps]]\ntext = '{'word ' * 390}'\n" * 6)
    pages = []
    for options in ([], ["--key"]):
        path = lesson.with_suffix(".pdf")
        subprocess.run([sys.executable, "-m", "rotviz", "sheet", lesson, "-o", path, *options], check=True)
        pages.append(len(re.findall(rb"/Type /Page\b", path.read_bytes())))
    assert pages[0] > pages[1] == 1


def test_the_sheet_holds_the_questions_and_only_the_key_their_answers(lesson):
    covered = "scene = { pose = { euler_deg = [-30, 0, 0] }, cover = ['euler'] }\n[steps.task]"
    exercise = "[[steps]]\ntask = { kind = 'exercise', topic = 'product', seed = 3, vary = true }\n"
    reach = "[[steps]]\ntask = { kind = 'reach', prompt = 'Lock it.', lock = 'locked', using = 'euler' }\n"
    lesson.write_text(HEAD + YAW.replace("[steps.task]", covered) + CHOICE + exercise + reach)
    texts = []
    for options in ([], ["--key"]):
        path = lesson.with_suffix(".pdf")
        command = [sys.executable, "-m", "rotviz", "sheet", lesson, "-o", path, "--variant", "4", *options]
        subprocess.run(command, check=True)
        texts.append(" ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split()))
    sheet, key = texts
    assert "Answer (Euler angles)" in sheet
    product = make_exercise("product", 7)
    for question in ("Week <b>1", "Variant 4", "Which?", *(given.text for given in product.givens)):
        assert question in sheet
        assert question in key
    for answer in ("−30", "Answer: (2) b", product.key.text):
        assert answer in key
        assert answer not in sheet


@pytest.mark.parametrize("key", ["0.71", "0.43", "-0.5", "89.69"])
def test_an_answer_just_at_the_tolerance_is_right_on_both_sides(lesson, key):
    lesson.write_text(HEAD + YAW.replace("-30", key))
    for name, off in enumerate((-0.011, -0.01, 0.01, 0.011)):
        hand_in(lesson, f"{name}.answers", str(name), f"{float(key) + off:.3f}")
    assert [row["score"] for row in mark(lesson).values()] == ["0", "1", "1", "0"]


def test_the_sheet_gives_the_pose_unless_its_own_panel_is_withheld(lesson):
    keys = {11: "cover = ['matrix']", 22: "cover = ['euler.1']", 33: "panels = { euler = 'hidden' }"}
    scenes = (f"scene = {{ pose = {{ euler_deg = [{yaw}, 0, 0] }}, {keys[yaw]} }}" for yaw in keys)
    lesson.write_text(HEAD + "".join(YAW.replace("[steps.task]", f"{each}\n[steps.task]") for each in scenes))
    path = lesson.with_suffix(".pdf")
    subprocess.run([sys.executable, "-m", "rotviz", "sheet", lesson, "-o", path], check=True)
    assert re.findall(r"body:\s+\((\d+)", PdfReader(path).pages[0].extract_text()) == ["11"]


def test_a_lesson_from_a_newer_rotviz_is_refused_in_one_plain_line(lesson):
    lesson.write_text(HEAD.replace("2", "3") + YAW)
    command = [sys.executable, "-m", "rotviz", "sheet", lesson, "-o", lesson.with_suffix(".pdf")]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr == "rotviz: week.toml is from a newer rotviz (format 3, not 2). Update to open it.\n"

"""Finding, loading and checking lesson files."""

import re
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from msgspec.structs import asdict, replace

from rotviz.analysis.diagnosis.slips import TITLES
from rotviz.assets import resource
from rotviz.formats.expression import evaluate
from rotviz.formats.forms import Kind
from rotviz.formats.prose import check_formula, escape_dollars, split_formulas
from rotviz.formats.reading import AmbiguousError
from rotviz.formats.systems import systems
from rotviz.model.document.loading import FileError, parse_record, read_text, refusal
from rotviz.model.document.schema import NotationRecord
from rotviz.model.entry import read_stated
from rotviz.model.notation import Notation
from rotviz.workspaces.learn.model.marking import mark_answer
from rotviz.workspaces.learn.model.schema import (
    VERSION,
    Choose,
    LessonRecord,
    Predict,
    Reach,
    Solve,
    Step,
    StepScene,
    Task,
)
from rotviz.workspaces.learn.model.topics import make_exercise
from rotviz.workspaces.scenes import record_from_notation, state_from_record
from rotviz.workspaces.table import load_plays

SUFFIX = ".toml"


@dataclass(frozen=True, eq=False)
class Lesson:
    name: str  # a built-in lesson's, or else the file's path; none for one that is not a file
    title: str
    steps: tuple[Step, ...]
    path: Path
    text: str = ""  # of its file
    is_homework: bool = False
    hints: bool = True
    show_me: bool = True
    variant: int = 0  # one student's, which chooses the numbers of the exercises that vary

    @property
    def is_built_in(self) -> bool:
        return self.name in built_in_lessons()


@cache
def built_in_lessons() -> dict[str, Lesson]:
    """Load the lessons in teaching order, which the number in each file's name gives."""
    paths = sorted(resource("lessons").glob(f"*{SUFFIX}"), key=lambda path: int(path.stem.split("-")[0]))
    names = [path.stem.lstrip("0123456789-") for path in paths]
    return {
        name: _parse_lesson(name, read_text(path, "lesson"), path)
        for name, path in zip(names, paths, strict=True)
    }


def find_lesson(name: str) -> Lesson:
    """Load a built-in lesson by its name, or a teacher's own by its path."""
    if lesson := built_in_lessons().get(name.lower()):
        return lesson
    path = Path(name)
    if not path.suffix:
        raise FileError(
            f"There is no lesson {name!r}. Give a file, or one of {', '.join(built_in_lessons())}."
        )
    return lesson_from_text(read_text(path, "lesson"), path)


def lesson_from_text(text: str, path: Path) -> Lesson:
    """Read a teacher's own lesson. Every step is tried, so that a mistake shows at the desk, not in class."""
    return _parse_lesson(str(path.absolute()), text, path, _check)


def _parse_lesson(name: str, text: str, path: Path, check: Callable[[Step], None] | None = None) -> Lesson:
    record = parse_record(text, path, _parse_toml, LessonRecord, "lesson", VERSION)
    tables, steps = tomllib.loads(text), []
    for number, (step, table) in enumerate(zip(record.steps, tables["steps"], strict=True), start=1):
        try:
            current = _escape_dollars(_step_from_version_1(step)) if record.version == 1 else step
            steps.append(_inherit_notation(current, table, tables.get("notation", {})))
            if check:
                check(steps[-1])
        except ValueError as error:
            raise refusal(path, "lesson", f"step {number}: {error}") from None
    show_me = record.show_me and not record.homework
    return Lesson(name, record.title, tuple(steps), path, text, record.homework, record.hints, show_me)


def _inherit_notation(step: Step, written: Mapping[str, Any], notation: Mapping[str, Any]) -> Step:
    """Give a step's scenes the lesson's notation. The file's own tables tell which keys were left out."""
    scene = _complete_notation(step.scene, written.get("scene", {}), notation)
    if (task := step.task) and task.reveal:
        task = replace(task, reveal=_complete_notation(task.reveal, written["task"]["reveal"], notation))
    return replace(step, scene=scene, task=task)


def _complete_notation(scene: StepScene, written: Mapping[str, Any], lesson: Mapping[str, Any]) -> StepScene:
    """Take each key from the scene, or else the lesson, or else its preset, or else the pose's text."""
    if not lesson:
        return scene
    own = written.get("notation", {})
    keys = asdict(record_from_notation(state_from_record(scene).notation))
    if lesson.get("preset") in systems():
        keys = asdict(record_from_notation(Notation().of_system(lesson["preset"])))
    keys |= lesson
    # A preset names a whole notation, so it ends where a scene departs from that.
    if any(keys[key] != value for key, value in own.items()):
        keys["preset"] = None
    return replace(scene, notation=NotationRecord(**(keys | own)))


def _parse_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        advice = ". Put text with a formula between single quotes" * ("Unescaped" in str(error))
        raise ValueError(f"{error}{advice}") from None


def _escape_dollars(step: Step) -> Step:
    """Keep a dollar sign as it is, since version 1 had no formulas."""
    if task := step.task:
        texts = {key: escape_dollars(getattr(task, key)) for key in ("prompt", "hint", "explanation")}
        task = replace(task, **texts)
    if isinstance(task, Choose):
        task = replace(task, options=tuple(map(escape_dollars, task.options)))
    return replace(step, text=escape_dollars(step.text), task=task)


def _step_from_version_1(step: Step) -> Step:
    """Mark an answer as an angle that wraps where the revealed scene shows it as an Euler angle.

    Version 1 had no key for that. Whole turns and more stay exact, since counting turns is then the point.
    """
    task = step.task
    if not (isinstance(task, Predict) and task.reveal and 0 < abs(task.value) < 360):
        return step
    try:
        pose = state_from_record(task.reveal).pose
    except ValueError:
        return step  # `_check` names the mistake, with its step
    if pose.source is Kind.EULER and any(
        abs(each - task.value) <= task.tolerance for each in pose.gimbal.angles
    ):
        return replace(step, task=replace(task, unit="deg", wraps=True))
    return step


@lru_cache(maxsize=512)
def _check(step: Step) -> None:
    task = step.task
    if not (step.text or task):
        raise ValueError("A step needs its text, or a task.")
    _check_prose(step.text)
    for scene in (step.scene, task and task.reveal):
        if scene:
            _check_scene(scene)
    if isinstance(task, Choose) and not 1 <= task.answer <= len(task.options):
        raise ValueError("A choice needs its options, and as its answer the number of one, counted from 1.")
    if isinstance(task, Predict) and task.answer is None:
        raise ValueError("The task needs its answer.")
    if isinstance(task, Predict) and task.wraps and not task.unit:
        raise ValueError("An answer that wraps needs its unit, deg or rad.")
    if isinstance(task, Solve):
        make_exercise(task.topic, task.seed)
    if isinstance(task, Reach):
        if not (task.target or task.lock):
            raise ValueError("The task needs a target or a lock.")
        if task.target:
            _check_target(task.target)
    if task:
        _check_prose(task.prompt, task.hint, task.explanation, *(reply.text for reply in task.replies))
        _check_prose(*(task.options if isinstance(task, Choose) else ()))
        _check_answers(task)


def _check_target(target: str) -> None:
    try:
        read_stated(target)
    except AmbiguousError as error:
        form = error.readings[0].form.name
        raise ValueError(f"{error} Put a form before the target, such as {form}") from None


def _check_prose(*texts: str) -> None:
    for text in texts:
        if re.search(r"(?<!\\)\$[^$]*(?:[\b\f]|\t(?:heta|imes|an|au|ext|op)|\r(?:ho|ight))[^$]*\$", text):
            raise ValueError("A formula has lost a backslash. Put its text between single quotes.")
        for run in split_formulas(text):
            if run.is_formula:
                check_formula(run.text)


def _check_answers(task: Task) -> None:
    """Raise `ValueError` if the answer, or one that a reply is to, cannot be read or could never be given."""
    for answer in (reply.answer for reply in task.replies):
        if answer in TITLES and not isinstance(task, Choose):
            continue
        if isinstance(task, Solve) and task.vary:
            raise ValueError(f"Where the numbers vary, a reply is to a slip: {', '.join(TITLES)}.")
        if isinstance(task, Choose) and answer not in set(range(1, len(task.options) + 1)) - {task.answer}:
            raise ValueError("A reply's answer is the number of a wrong option, counted from 1.")
        if _counts_as_right(task, answer):
            raise ValueError(f"The reply to {answer} would never be shown, as that answer counts as right.")
        if isinstance(task, Reach):
            read_stated(str(answer))
    if isinstance(task, Predict) and isinstance(task.answer, str):
        evaluate(task.answer)


def _counts_as_right(task: Task, answer: float | str) -> bool:
    if isinstance(task, Solve):
        return mark_answer(make_exercise(task.topic, task.seed), str(answer)).right
    return (
        isinstance(task, Predict) and abs(replace(task, answer=answer).value - task.value) <= task.tolerance
    )


def _check_scene(scene: StepScene) -> None:
    state = state_from_record(scene)
    if scene.play is not None:
        plays = load_plays()
        if scene.play not in plays:
            raise ValueError(f"{scene.play!r} is not one of the animations: {', '.join(plays)}.")
        plays[scene.play](state)

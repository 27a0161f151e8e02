"""The fields in which one step of a lesson is written. Each stands for one key of the file."""

import math
import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple, TypeVar

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from rotviz.formats.expression import Unit, evaluate
from rotviz.formats.prose import reflow
from rotviz.model.entry import read_stated
from rotviz.widgets.basics import button, check_box, container, label, row, set_name
from rotviz.widgets.choices import Dropdown
from rotviz.widgets.prose_label import ProseLabel
from rotviz.workspaces.learn.model.answers import describe_reading
from rotviz.workspaces.learn.model.draft import Draft
from rotviz.workspaces.learn.model.schema import MOST_OPTIONS, TASKS, Predict
from rotviz.workspaces.learn.model.topics import TOPICS
from rotviz.workspaces.table import load_plays

_Field = TypeVar("_Field", bound=QWidget)
_ARROW, _TARGET = "=>", "yaw=90° pitch=30° roll=0°"
_KINDS = {
    None: "None",
    "number": "Give a number",
    "choose": "Choose an option",
    "reach": "Reach a pose",
    "exercise": "A generated exercise",
}
_MEANS = {None: "Anything", "euler": "Euler angles", "quat": "Quaternion"}
_MEANS |= {"axis-angle": "Axis-angle", "matrix": "Matrix"}

# What a field must hold, by its key, where the file's own check would speak of types.
_NEEDS = {
    "title": "The lesson needs a title",
    "prompt": "The task needs a question, of up to 2000 characters",
    "options": f"A choice needs 2 to {MOST_OPTIONS} options",
    "answer": "The answer of a choice is the number of an option, counted from 1",
    "tolerance": "“To within” needs a number above 0, and for an angle its unit from the list",
    "tolerance_deg": "“To within” needs an angle above 0",
    "seed": "The seed is a whole number, 0 or more",
    "replies": f"Each reply needs an answer, then {_ARROW}, then its text; a task takes up to 20",
}


def reword_mistake(mistake: str) -> str:
    """Speak of the form's fields in place of the file's keys."""
    found = re.fullmatch(
        r"(step \d+: )?.*?(?:required field `(\w+)`.*|at `(?:task\.)?(\w+).*)", mistake, re.I
    )
    if found and (need := _NEEDS.get(found[2] or found[3])):
        mistake = f"{found[1] or ''}{need}."
    return mistake[0].upper() + mistake[1:]


def _describe_key(task: Mapping[str, Any]) -> str:
    """Say how a task's answer or target is read. Raises `ValueError` for one that cannot be."""
    match task:
        case {"kind": "number", "answer": str(answer)}:
            number = Predict("", answer=answer, unit=task.get("unit"))
            return number.spell(number.value)
        case {"kind": "choose", "answer": int(answer), "options": options} if 0 < answer <= len(options):
            return f"“{options[answer - 1]}”"
        case {"kind": "reach", "target": target}:
            return describe_reading(read_stated(target))
    return ""


class Spelling(NamedTuple):
    """Between a field's text and a key's value."""

    read: Callable[[str], object]
    write: Callable[[Any], str]


def _read_number(text: str) -> object:
    """Leave anything else as text, which is an expression or else is named as a mistake."""
    try:
        number = float(text)
    except ValueError:
        return text
    if not math.isfinite(number):
        return text
    return int(text) if text.removeprefix("-").isdecimal() else number


def _read_tolerance(text: str, unit: Unit | None) -> object:
    """Read it as any field does, and convert an angle to `unit`. What is no number stays text."""
    try:
        found = evaluate(text)
    except ValueError:
        return text
    return text if found.unit and not unit else found.in_unit(unit)


def _read_replies(text: str) -> object:
    lines = (line.partition(_ARROW) for line in text.splitlines() if line.strip())
    return [{"answer": _read_number(answer.strip()), "text": reply.strip()} for answer, _, reply in lines]


def _write_lines(lines: list[str]) -> str:
    return "\n".join(" ".join(line.split()) for line in lines)


_WORDS, _NUMBER = Spelling(str, str.strip), Spelling(_read_number, str)
_OPTIONS = Spelling(lambda text: [line.strip() for line in text.splitlines() if line.strip()], _write_lines)
_REPLIES = Spelling(
    _read_replies, lambda replies: _write_lines([f"{r['answer']} {_ARROW} {r['text']}" for r in replies])
)


class StepForm(QWidget):
    edited = Signal(str, object)  # a key, and its value or None
    kind_picked = Signal(object)
    captured = Signal(str)  # the key that is to take the window's scene
    target_captured = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._form = QFormLayout(self, horizontalSpacing=8, verticalSpacing=5)
        self._form.setContentsMargins(0, 0, 4, 0)
        self._shows: list[tuple[str, Callable[[Any], None]]] = []
        self._kinds: list[tuple[str, ...]] = []  # of each row; none means every step
        self._preview = set_name(ProseLabel(), "writer.preview")
        self._key = set_name(label(kind="prose"), "writer.key")
        self._reveals = label(kind="small")
        self._lay_out_step()
        self._lay_out_answers()
        self._lay_out_help()

    def show_step(self, draft: Draft, place: int) -> None:
        kind = draft.get(place, "task.kind")
        for key, show in self._shows:
            show(draft.get(place, key))
        for number, kinds in enumerate(self._kinds):
            self._form.setRowVisible(number, not kinds or kind in kinds)
        # An exercise brings its own scene.
        self._form.setRowVisible(self._scene_row, kind != "exercise")
        self._show_me.setVisible(not draft.get(None, "homework"))
        self._reveals.setText("A scene" if draft.get(place, "task.reveal") is not None else "Nothing")
        self.show_preview(draft, place)

    def show_preview(self, draft: Draft, place: int) -> None:
        prose = "\n\n".join(draft.get(place, key) or "" for key in ("text", "task.prompt"))
        self._preview.setText(reflow(prose))
        self._form.setRowVisible(self._preview, "$" in prose)
        try:
            self._key.setText(_describe_key(draft.get(place, "task") or {}))
        except ValueError:
            self._key.clear()  # the lesson's check names the mistake
        self._form.setRowVisible(self._key, bool(self._key.text()))

    def focus_text(self) -> None:
        self._text.setFocus()

    def _lay_out_step(self) -> None:
        self._text = self._make_box("text", 4, r"A few sentences. A formula is written as $R_z(\psi)$.")
        self._add("Text", self._text)
        self._add("Reads as", self._preview)
        plays: dict[str | None, str] = {None: "No animation"}
        plays |= {name: name for name in load_plays()}
        take = button("Take the window's", partial(self.captured.emit, "scene"), name="writer.scene")
        self._scene_row = container(row(take, self._make_list("scene.play", plays), None))
        self._add("Scene", self._scene_row)
        kinds = Dropdown("writer.task.kind", "The kind of task", _KINDS)
        kinds.picked.connect(self.kind_picked)
        self._shows.append(("task.kind", kinds.show_value))
        self._add("Task", kinds)
        self._add("Question", self._make_line("task.prompt"), "number", "choose", "reach")

    def _lay_out_answers(self) -> None:
        line, tick, pick = self._make_line, self._make_tick, self._make_list
        self._add("Options", self._make_box("task.options", 4, "One to a line", _OPTIONS), "choose")
        answer = line("task.answer", "cos(45 deg), or an option's number from 1", _NUMBER)
        self._add("Answer", answer, "number", "choose")
        take = button("Take the window's pose", self.target_captured.emit, name="writer.target")
        self._add("Target", container(row(line("task.target", _TARGET), take)), "reach")
        self._add("Reads as", self._key)
        units = pick("task.unit", {None: "No angle", "deg": "Degrees", "rad": "Radians"})
        in_unit = Spelling(lambda text: _read_tolerance(text, units.value), str)
        in_degrees = Spelling(partial(_read_tolerance, unit="deg"), str)
        within = row(line("task.tolerance", "0.01", in_unit), units, tick("task.wraps", "Ignore whole turns"))
        self._add("To within", container(within), "number")
        locks = pick("task.lock", {None: "Locked or not", "locked": "Locked", "free": "Out of the lock"})
        ticks = tick("task.show_ghost", "Show it", default=True), tick("task.same_numbers", "Same numbers")
        self._add("Using", container(row(pick("task.using", _MEANS), locks, None)), "reach")
        self._add("To within", container(row(line("task.tolerance_deg", "4°", in_degrees), *ticks)), "reach")
        topics = pick("task.topic", {name: topic.title for name, topic in TOPICS.items()})
        self._add("Topic", topics, "exercise")
        vary = tick("task.vary", "Other numbers for each student")
        self._add("Seed", container(row(line("task.seed", "0", _NUMBER), vary)), "exercise")

    def _lay_out_help(self) -> None:
        self._show_me = self._make_tick("task.show_me", "Show me", default=True)
        self._add("Hint", container(row(self._make_line("task.hint", "None"), self._show_me)), *TASKS)
        self._add("Explanation", self._make_line("task.explanation", "Shown once it is solved"), *TASKS)
        example = f"One to a line, after a wrong answer or a slip:\n0 {_ARROW} Halve the angle first."
        self._add("Replies", self._make_box("task.replies", 2, example, _REPLIES), *TASKS)
        take = button("Take the window's", partial(self.captured.emit, "task.reveal"), name="writer.reveal")
        drop = button("None", partial(self.edited.emit, "task.reveal", None), name="writer.no-reveal")
        self._add("Reveals", container(row(self._reveals, take, drop, None)), "number", "choose", "reach")

    def _add(self, title: str, field: QWidget, *kinds: str) -> None:
        self._form.addRow(label(title, "small"), field)
        self._kinds.append(kinds)

    def _make_line(self, key: str, example: str = "", spelling: Spelling = _WORDS) -> QLineEdit:
        field = _name(QLineEdit(placeholderText=example), key)
        field.textEdited.connect(partial(self._emit_text, key, spelling))

        def show(value: object) -> None:
            field.setText("" if value is None else spelling.write(value))
            field.setCursorPosition(0)

        self._shows.append((key, show))
        return field

    def _make_box(self, key: str, lines: int, example: str, spelling: Spelling = _WORDS) -> QPlainTextEdit:
        field = _name(QPlainTextEdit(placeholderText=example, tabChangesFocus=True), key)
        field.setProperty("lines", lines)
        field.textChanged.connect(lambda: self._emit_text(key, spelling, field.toPlainText()))

        def show(value: object) -> None:
            with QSignalBlocker(field):
                field.setPlainText("" if value is None else spelling.write(value))

        self._shows.append((key, show))
        return field

    def _make_list(self, key: str, options: Mapping[Any, str]) -> Dropdown:
        field = Dropdown(f"writer.{key}", _describe(key), options)
        field.picked.connect(partial(self.edited.emit, key))
        self._shows.append((key, field.show_value))
        return field

    def _make_tick(self, key: str, title: str, *, default: bool = False) -> QCheckBox:
        field = check_box(
            title, lambda on: self.edited.emit(key, None if on == default else on), name=f"writer.{key}"
        )
        self._shows.append((key, lambda value: field.setChecked(default if value is None else value)))
        return field

    def _emit_text(self, key: str, spelling: Spelling, text: str) -> None:
        self.edited.emit(key, spelling.read(text.strip()) if text.strip() else None)


def _name(field: _Field, key: str) -> _Field:
    return set_name(field, f"writer.{key}", _describe(key))


def _describe(key: str) -> str:
    return key.rpartition(".")[2].replace("_", " ").capitalize()

"""The window in which a lesson is written. It stays beside the main one, where each scene is set up."""

import random
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, QRect, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QWidget

from rotviz.formats.prose import split_formulas
from rotviz.formats.worlds import WORLDS
from rotviz.formats.writing import with_form_stated
from rotviz.model.document.loading import FileError
from rotviz.model.shown import as_reading
from rotviz.model.state import State
from rotviz.saving import SaveError
from rotviz.store import Store
from rotviz.widgets.basics import (
    button,
    card,
    check_box,
    column,
    container,
    label,
    row,
    scroll_area,
    set_name,
)
from rotviz.widgets.file_dialogs import ask_where_to_save
from rotviz.widgets.theme import restyle
from rotviz.workspaces.learn.model.capture import capture_notation, capture_scene, list_left_out
from rotviz.workspaces.learn.model.draft import Draft
from rotviz.workspaces.learn.model.gradebook import NO_EXAM
from rotviz.workspaces.learn.model.library import SUFFIX, Lesson, find_lesson
from rotviz.workspaces.learn.model.tasks import find_give_aways
from rotviz.workspaces.learn.model.topics import FRESH_SEEDS, TOPICS
from rotviz.workspaces.learn.panel.file_watch import FileWatch
from rotviz.workspaces.learn.panel.manuscript import Manuscript
from rotviz.workspaces.learn.panel.step_form import StepForm, reword_mistake

_SIZE_EMS, _LIST_EMS, _PAUSE_MS = (62, 47), 15, 500
# The lesson's own switches: a title, a tip, and what the file means without the key.
_SWITCHES = {
    "homework": ("Homework", "Students save their answers, and are not told which are right", False),
    "hints": ("Hints", "Offer the tasks' hints", True),
    "show_me": ("Show me", "Offer to give the answers away", True),
}


class Writer(QDialog):
    tried = Signal(Lesson, int)  # and the index of a step
    saved = Signal(Lesson)

    def __init__(self, parent: QWidget, store: Store) -> None:
        super().__init__(parent)
        set_name(self, "writer", "Write a lesson")
        self._store, self._manuscript = store, Manuscript(Draft())
        self._em = parent.font().pixelSize()
        self._confirmed: Callable[[], None] = lambda: None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._check)
        self._watch = FileWatch(self)
        self._watch.changed.connect(self._reload)
        self._form = StepForm()
        self._form.edited.connect(self._edit_step)
        self._form.kind_picked.connect(self._set_kind)
        self._form.captured.connect(self._capture)
        self._form.target_captured.connect(self._capture_target)
        self._status = set_name(label(kind="prose"), "writer.status")
        self._anyway = button("", lambda: self._confirmed(), name="writer.anyway")
        self._undo = button("Undo", self._take_back, name="writer.undo")
        self._try = button("Try it", self._try_step, "Open the lesson at this step", name="writer.try")
        saves = (
            button("Save as…", self._save_as, name="writer.save-as"),
            button("Save", self._save, name="writer.save"),
        )
        QShortcut(QKeySequence.StandardKey.Save, self, self._save)
        body = row(self._make_list(), card(column(scroll_area(column(self._form, None)))))
        aside = button("Step aside", self._step_aside, "Shrink, to set a scene up", name="writer.aside")
        foot = row(self._status, self._anyway, aside, self._undo, self._try, *saves)
        foot.setStretch(0, 1)
        whole = column(self._make_head(), body, foot)
        whole.setStretch(1, 1)
        add = button("Add this scene as a step", self._add_step, name="writer.aside.add")
        back = button("Back to writing", self._come_back, name="writer.aside.back")
        self._whole, self._strip = container(whole), container(row(add, back))
        self._strip.hide()
        self._full_size = QRect()
        layout = column(self._whole, self._strip)
        layout.setContentsMargins(8, 8, 8, 8)
        self.setLayout(layout)
        self.resize(*(ems * self._em for ems in _SIZE_EMS))
        self._recover()
        self._is_put_away = False
        store.changed.connect(self._follow_presenting)

    def write(self, lesson: Lesson | None) -> None:
        """Start on a lesson, or on a new one. Unsaved work on another is given up only on request."""
        self._come_back()
        self.show()
        self.raise_()
        self.activateWindow()
        present = self._manuscript
        start = partial(self._start, Manuscript.from_lesson(lesson) if lesson else Manuscript(Draft()))
        if not present.is_modified:
            start()
        elif lesson and lesson.path.absolute() != present.path:
            self._ask(
                f"This lesson is not saved. Save it, or discard it for “{lesson.title}”.", "Discard", start
            )
        else:
            self._ask("This is as you left it, unsaved. Carry on, or discard it.", "Discard", start)

    def flush(self) -> None:
        if self._pause.isActive() or self._manuscript.is_modified:
            self._check()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Enter in a field would press whichever button last had the focus.
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)

    def _make_head(self) -> QWidget:
        self._title = set_name(QLineEdit(maxLength=80), "writer.title", "Title")
        self._title.textEdited.connect(lambda text: self._edit(None, "title", text.strip()))
        self._switches = {
            key: check_box(text, partial(self._switch, key), tip, name=f"writer.{key}")
            for key, (text, tip, _) in _SWITCHES.items()
        }
        self._notation = set_name(label(kind="small"), "writer.notation")
        take = button("Take the window's", self._capture_notation, name="writer.take-notation", kind="link")
        title = row(label("Title", "small"), self._title, *self._switches.values(), spacing=10)
        return card(column(title, row(self._notation, take, None)))

    def _make_list(self) -> QWidget:
        self._steps = set_name(QListWidget(), "writer.steps", "Steps")
        self._steps.setProperty("kind", "steps")
        self._steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._steps.currentRowChanged.connect(self._select)
        self._up = button("Up", partial(self._move, -1), name="writer.up")
        self._down = button("Down", partial(self._move, 1), name="writer.down")
        self._remove = button("Remove", self._remove_step, name="writer.remove")
        add = button("Add this scene as a step", self._add_step, name="writer.add")
        exercise = button("Add a generated exercise", self._add_exercise, name="writer.add-exercise")
        order = row(self._up, self._down, self._remove, spacing=3)
        panel = card(column(add, exercise, self._steps, order, spacing=4))
        panel.setFixedWidth(_LIST_EMS * self._em + 20)
        return panel

    @property
    def _draft(self) -> Draft:
        return self._manuscript.draft

    @property
    def _place(self) -> int:
        return self._steps.currentRow()

    def _step_aside(self) -> None:
        """Shrink to two buttons at the main window's foot, as a small screen has no room for both."""
        self._full_size = self.geometry()
        self._whole.hide()
        self._strip.show()
        self.adjustSize()
        if main := self.parentWidget():
            left, top = (main.width() - self.width()) // 2, main.height() - 2 * self.height() - 3 * self._em
            self.move(main.mapToGlobal(QPoint(left, top)))
            main.activateWindow()

    def _come_back(self) -> None:
        if self._whole.isHidden():
            self._strip.hide()
            self._whole.show()
            self.setGeometry(self._full_size)

    def _follow_presenting(self, old: State, new: State) -> None:
        """Keep off the projector, since this window floats above the main one and holds the answers."""
        if new.view.presenting and not old.view.presenting:
            self._is_put_away = self.isVisible()
            self.hide()
        elif old.view.presenting and not new.view.presenting and self._is_put_away:
            self.show()

    def _recover(self) -> None:
        try:
            self._manuscript = Manuscript.recover() or self._manuscript
        except FileError as error:
            self._store.notify(str(error), problem=True)
        self._show(0)

    def _start(self, manuscript: Manuscript, place: int = 0) -> None:
        self._manuscript = manuscript
        self._show(place)
        self._check()

    def _reload(self, path: Path) -> None:
        """Follow another program's change, unless there is unsaved work here. Saving then asks."""
        try:
            lesson = find_lesson(str(path))
        except FileError:
            return
        if lesson.text != self._manuscript.saved and not self._manuscript.is_modified:
            self._start(Manuscript.from_lesson(lesson), self._place)

    def _change(self, draft: Draft, place: int | None = None) -> None:
        self._manuscript.change(draft)
        self._show(self._place if place is None else place)
        self._check()

    def _edit(self, place: int | None, key: str, value: object) -> None:
        """Take a field's edit, and leave the field as it is typed."""
        self._manuscript.change(self._draft.put(place, key, value), (place, key))
        self._show_outline(self._place)
        self._anyway.hide()
        self._pause.start()

    def _edit_step(self, key: str, value: object) -> None:
        self._edit(self._place, key, value)
        if key == "task.reveal":
            self._show(self._place)

    def _switch(self, key: str, value: bool) -> None:
        self._change(self._draft.put(None, key, None if value == _SWITCHES[key][2] else value))

    def _add_step(self) -> None:
        self._come_back()
        draft, place = self._draft, self._place + 1
        if not (draft.steps or draft.get(None, "notation")):
            draft = capture_notation(draft, self._store.state)
        self._capture("scene", draft.insert_step(place), place)
        self._form.focus_text()

    def _add_exercise(self) -> None:
        place = self._place + 1
        self._change(_with_kind(self._draft.insert_step(place), place, "exercise"), place)

    def _set_kind(self, kind: str | None) -> None:
        self._change(_with_kind(self._draft, self._place, kind))

    def _capture(self, key: str, draft: Draft | None = None, place: int | None = None) -> None:
        state, place = self._store.state, self._place if place is None else place
        self._change(capture_scene(draft or self._draft, place, key, state), place)
        if left_out := list_left_out(state):
            self._say(f"A lesson names no other file, so this step leaves out {' and '.join(left_out)}.")

    def _capture_target(self) -> None:
        reading = as_reading(self._store.state.pose, self._store.state.notation)
        text = " ".join(with_form_stated(reading.form, reading.values).split())
        self._change(self._draft.put(self._place, "task.target", text))

    def _capture_notation(self) -> None:
        self._change(capture_notation(self._draft, self._store.state))

    def _move(self, by: int) -> None:
        self._change(self._draft.move_step(self._place, self._place + by), self._place + by)

    def _remove_step(self) -> None:
        self._change(self._draft.remove_step(self._place))

    def _take_back(self) -> None:
        self._manuscript.undo()
        self._change(self._draft)

    def _select(self, place: int) -> None:
        self._show(place)
        self._check()

    def _show(self, place: int) -> None:
        draft = self._draft
        self._title.setText(draft.get(None, "title"))
        for key, box in self._switches.items():
            box.setChecked(_SWITCHES[key][2] if draft.get(None, key) is None else draft.get(None, key))
        self._switches["show_me"].setVisible(not draft.get(None, "homework"))
        words = draft.get(None, "notation") or {}
        stated = [WORLDS[word].title if key == "world" else word for key, word in words.items()]
        self._notation.setText(f"Notation: {', '.join(stated) or 'the usual'}")
        self._show_outline(max(place, 0))
        self._form.setVisible(bool(draft.steps))
        if draft.steps:
            self._form.show_step(draft, self._place)

    def _show_outline(self, place: int) -> None:
        manuscript, count = self._manuscript, len(self._draft.steps)
        with QSignalBlocker(self._steps):
            for index in range(max(count, self._steps.count()) - 1, count - 1, -1):
                self._steps.takeItem(index)
            self._steps.addItems([""] * (count - self._steps.count()))
            for index in range(count):
                self._steps.item(index).setText(f"{index + 1}  {_summarise(self._draft, index)}")
            self._steps.setCurrentRow(min(place, count - 1))
        self._up.setEnabled(self._place > 0)
        self._down.setEnabled(self._place < count - 1)
        self._remove.setEnabled(count > 0)
        self._try.setEnabled(count > 0)
        self._undo.setEnabled(manuscript.can_undo)
        self._watch.follow(manuscript.path)
        name = manuscript.path.name if manuscript.path else "New lesson"
        self.setWindowTitle(name + " (not saved)" * manuscript.is_modified)

    def _check(self) -> Lesson | None:
        """Keep the work, and name its first mistake."""
        self._pause.stop()
        self._say("")
        try:
            self._manuscript.keep()
        except SaveError as error:
            self._say(f"Unsaved work will be lost on closing. {error}", "problem")
        if not self._draft.steps:
            self._say("Set a scene up in any workspace of the main window, then add it as a step.")
            return None
        self._form.show_preview(self._draft, self._place)
        try:
            lesson = self._manuscript.read()
        except FileError as error:
            self._say(reword_mistake(str(error).rpartition("is no rotviz lesson: ")[2]), "problem")
            return None
        if not self._status.text() and (panels := find_give_aways(lesson.steps[self._place])):
            cover = partial(self._cover, self._place, panels)
            self._ask(f"Step {self._place + 1}: The panels show the answer.", "Cover it", cover)
        return lesson

    def _cover(self, place: int, panels: list[str]) -> None:
        covered = self._draft.get(place, "scene.cover") or []
        self._change(self._draft.put(place, "scene.cover", [*covered, *panels]), place)

    def _try_step(self) -> None:
        if lesson := self._check():
            self._step_aside()
            self.tried.emit(replace(lesson, name=""), self._place)

    def _save(self) -> None:
        if not (path := self._manuscript.path):
            self._save_as()
        elif self._check():
            if losses := self._manuscript.list_losses():
                self._ask(" ".join(losses), "Save anyway", partial(self._write_file, path))
            else:
                self._write_file(path)

    def _save_as(self) -> None:
        if lesson := self._check():
            stem = re.sub(r"\W+", "-", lesson.title.lower()).strip("-") or "lesson"
            path = ask_where_to_save(self, f"{stem}{SUFFIX}", "Lessons")
            if path and path.absolute() == self._manuscript.path:
                self._save()
            elif path:
                self._write_file(path)

    def _write_file(self, path: Path) -> None:
        try:
            self._manuscript.save(path, self._store.state.open_files)
        except SaveError as error:
            self._say(str(error), "problem")
            return
        self._show_outline(self._place)
        if lesson := self._check():
            shown = [str(place + 1) for place, step in enumerate(lesson.steps) if find_give_aways(step)]
            if not shown:
                self._say(f"Saved {path.name}. " + NO_EXAM * lesson.is_homework)
            else:
                self._say(
                    f"Saved {path.name}. The panels show the answer in step {', '.join(shown)}.", "problem"
                )
            self.saved.emit(lesson)

    def _ask(self, question: str, verb: str, action: Callable[[], None]) -> None:
        self._say(question, "problem")
        self._confirmed = action
        self._anyway.setText(verb)
        self._anyway.setAccessibleName(verb)
        self._anyway.show()

    def _say(self, text: str, tone: str = "") -> None:
        self._anyway.hide()
        self._status.setText(text)
        restyle(self._status, "tone", tone)


def _with_kind(draft: Draft, place: int, kind: str | None) -> Draft:
    draft = draft.with_task(place, kind)
    if kind == "exercise" and not draft.get(place, "task.topic"):
        draft = draft.put(place, "task.prompt", None).put(place, "task.topic", "quaternion")
        draft = draft.put(place, "task.seed", random.randrange(FRESH_SEEDS))
    return draft


def _summarise(draft: Draft, place: int) -> str:
    topic = TOPICS.get(draft.get(place, "task.topic"))
    prose = draft.get(place, "text") or draft.get(place, "task.prompt") or (topic.title if topic else "…")
    return " ".join("".join(run.text for run in split_formulas(prose)).split())[:80]

"""One step of a homework. It takes answers down, and never says whether they are right."""

import re
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLineEdit, QMessageBox

from rotviz.formats.expression import evaluate
from rotviz.formats.numbers import brief
from rotviz.formats.prose import reflow
from rotviz.model.document.loading import FileError
from rotviz.model.document.schema import PoseRecord
from rotviz.model.state import State
from rotviz.panels.panel import Panel
from rotviz.saving import SaveError, save
from rotviz.store import Store
from rotviz.widgets.basics import button, column, label, menu_button, row, scroll_area, set_name, show_or_hide
from rotviz.widgets.file_dialogs import ask_what_to_open, ask_where_to_save
from rotviz.widgets.prose_label import ProseLabel
from rotviz.widgets.readout import Readout
from rotviz.widgets.text_field import TextField
from rotviz.widgets.theme import restyle
from rotviz.workspaces.learn.model.answers import (
    MOST_NAME,
    SUFFIX,
    Answer,
    AnswersRecord,
    answers_bytes,
    describe_pose,
    load_answers,
    state_from_answer,
)
from rotviz.workspaces.learn.model.library import Lesson
from rotviz.workspaces.learn.model.marking import MOST_CHARACTERS, read_answer
from rotviz.workspaces.learn.model.progress import LearnView, LessonProgress
from rotviz.workspaces.learn.model.schema import Predict, Reach
from rotviz.workspaces.learn.model.tasks import describe_means, is_allowed
from rotviz.workspaces.learn.panel.answer_keeper import AnswerKeeper
from rotviz.workspaces.learn.panel.axes_note import AxesNote
from rotviz.workspaces.learn.panel.exercise_box import ExerciseBox
from rotviz.workspaces.learn.panel.options import OptionList
from rotviz.workspaces.learn.panel.tutor import Tutor
from rotviz.workspaces.scenes import record_from_state


class HomeworkPage(Panel):
    _keeper: AnswerKeeper

    def __init__(self, store: Store, tutor: Tutor) -> None:
        super().__init__(store)
        self._tutor = tutor
        self._shown: LessonProgress | None = None
        self._personalised: Lesson | None = None
        self._handed_in: AnswersRecord | None = None
        self._title, self._count = Readout("title"), set_name(Readout(), "homework.count")
        self._text, self._prompt, self._hint = (
            set_name(ProseLabel(), f"homework.{name}") for name in ("text", "prompt", "hint")
        )
        self._axes = AxesNote("homework.axes")
        self._prompt.setProperty("strong", True)
        self._hint.setProperty("tone", "turn")
        self._options = OptionList("homework", lambda number: self._type(str(number)))
        self._number = TextField(placeholderText="Your answer", maxLength=MOST_CHARACTERS)
        self._exercise = ExerciseBox(None, "homework")
        for field in (set_name(self._number, "homework.number", "Your answer"), self._exercise.field):
            field.textEdited.connect(self._type)
            field.editingFinished.connect(self._show_reading)
        self._keep_pose = button("Answer with this pose", self._take_pose, name="homework.pose")
        self._ask_hint = button("Hint", tutor.hint, name="homework.ask")
        self._reading = set_name(label(kind="prose"), "homework.reading")
        self._status = set_name(label(kind="prose"), "homework.status")
        self._name = QLineEdit(placeholderText="Your name", maxLength=MOST_NAME)
        set_name(self._name, "homework.name", "Your name").textEdited.connect(self._sign)
        self._back = button("Back", partial(tutor.go, -1), name="homework.back")
        self._next = button("Next", partial(tutor.go, 1), name="homework.next")
        close = button(
            "", tutor.leave, "Back to the list", name="homework.leave", kind="quiet", glyph="close"
        )
        more, menu = menu_button("", "More", name="homework.more")
        menu.addAction("Carry on from saved answers…", self._carry_on)
        menu.addAction("Start afresh, as another student…", self._start_afresh)
        entries = self._options, self._number, self._exercise, self._keep_pose, self._reading
        texts = self._axes, self._text, self._prompt
        question = column(*texts, *entries, row(self._ask_hint, None), self._hint, None)
        hand_in = row(button("Save my answers…", self._hand_in, name="homework.save"), more, spacing=2)
        hand_in.setStretch(0, 1)
        self.as_card(
            column(
                row(self._title, close),
                self._count,
                scroll_area(question),
                self._status,  # above the buttons, which must not move as it wraps
                row(self._back, self._next, spacing=4),
                self._name,
                hand_in,
                spacing=4,
            )
        )

    def personalise(self, lesson: Lesson) -> Lesson:
        """Fetch the student's answers so far, and return the homework with that student's numbers."""
        earlier = (
            self._keeper.record if self._personalised and self._personalised.title == lesson.title else None
        )
        if not earlier:
            self._handed_in = None
        self._keeper = AnswerKeeper(self.store, lesson, earlier)
        self._personalised = replace(lesson, variant=self._keeper.record.variant)
        return self._personalised

    def show_state(self, state: State) -> None:
        progress = state.view[LearnView].progress
        self._options.show_large(state.view.presenting)
        for prose in (self._axes, self._text, self._prompt, self._hint):
            restyle(prose, "large", state.view.presenting)
        if not (progress and progress.lesson.is_homework):
            return
        self._axes.show_step(progress, state.notation)
        if progress == self._shown:
            return
        if progress.lesson is not self._personalised:
            # A scene has named it. The store must finish announcing that before it loads another.
            QTimer.singleShot(0, self, self._reopen)
            return
        self._shown, task, exercise = progress, progress.step.task, progress.exercise
        count, answer = len(progress.lesson.steps), self._keeper.find(progress.index)
        self._title.show_text(progress.lesson.title)
        self._count.show_text(f"Homework · {progress.index + 1} of {count}")
        texts = progress.step.text, progress.prompt, progress.hint * progress.hinted
        for prose, text in zip((self._text, self._prompt, self._hint), texts, strict=True):
            show_or_hide(prose, reflow(text))
        self._options.show_options(progress.options)
        self._number.setVisible(isinstance(task, Predict))
        self._exercise.show_exercise(exercise, is_done=False, large=False)
        field = self._exercise.field if exercise else self._number
        field.setText(answer.text)
        self._keep_pose.setVisible(isinstance(task, Reach))
        self._ask_hint.setVisible(bool(progress.hint) and not progress.hinted)
        self._back.setEnabled(progress.index > 0)
        self._next.setEnabled(progress.index < count - 1)
        self._name.setText(self._keeper.record.name)
        self._show_reading()
        if field.isVisible():
            field.setFocus()

    def _reopen(self, index: int | None = None) -> None:
        progress = self.store.state.view[LearnView].progress
        if progress and progress.lesson.is_homework:
            self._tutor.open(self.personalise(progress.lesson), progress.index if index is None else index)

    def _put(self, answer: Answer) -> None:
        if self._shown:
            self._keeper.put(self._shown.index, answer)

    def _type(self, text: str) -> None:
        self._put(Answer(text.strip()))
        self._show_reading(complains=False)

    def _take_pose(self) -> None:
        state, task = self.store.state, self._shown and self._shown.step.task
        if isinstance(task, Reach) and not is_allowed(task, state.pose):
            self._say(describe_means(task), "problem")
            return
        scene = record_from_state(state)
        assert isinstance(scene.pose, PoseRecord)
        self._put(Answer(notation=scene.notation, pose=scene.pose))
        self._show_reading()

    def _show_reading(self, *, complains: bool = True) -> None:
        """Show how the answer is read, and how far the homework has come."""
        if not self._shown:
            return
        answer = self._keeper.find(self._shown.index)
        self._options.show_chosen(answer.text)
        try:
            self._say(_describe_reading(self._shown, answer))
        except ValueError as error:
            self._say(str(error) * complains, "problem")
        self._show_status()

    def _say(self, text: str, tone: str = "") -> None:
        show_or_hide(self._reading, text)
        restyle(self._reading, "tone", tone)

    def _show_status(self, problem: str = "") -> None:
        keeper = self._keeper
        unanswered = [str(index + 1) for index in keeper.list_unanswered()]
        status = f"{keeper.question_count - len(unanswered)} of {keeper.question_count} answered."
        status += f" Still open: {', '.join(unanswered)}." * (0 < len(unanswered) < 6)
        if unreadable := self._list_unreadable():
            status += f" Cannot be read: {', '.join(unreadable)}."
        if self._handed_in:
            status += " Saved." if self._handed_in == keeper.to_hand_in else " Changed since you saved."
        self._status.setText(problem or status)
        restyle(self._status, "tone", "problem" if problem else "")

    def _list_unreadable(self) -> list[str]:
        """List the other steps whose answers would earn no mark for their spelling."""
        if not (shown := self._shown):
            return []
        found = []
        for index in range(len(shown.lesson.steps)):
            try:
                if index != shown.index and (answer := self._keeper.find(index)).text:
                    _describe_reading(shown.at_step(index), answer)
            except ValueError:
                found.append(str(index + 1))
        return found

    def _sign(self, name: str) -> None:
        self._keeper.sign(name)
        self._show_status()

    def _hand_in(self) -> None:
        record = self._keeper.to_hand_in
        if not record.name:
            self._show_status("Give your name first.")
            self._name.setFocus()
            return
        stem = re.sub(r"\W+", "-", f"{record.name[:30]} {record.homework[:30]}").strip("-")
        if path := ask_where_to_save(self, f"{stem or 'my'}{SUFFIX}", "Answers"):
            try:
                save(path, answers_bytes(record), self.store.state.open_files)
            except SaveError as error:
                self._show_status(str(error))
                return
            self._handed_in = record
            self._show_status()
            self.store.notify(f"Saved {path}. Hand that file in.")

    def _carry_on(self) -> None:
        if path := ask_what_to_open(self, "Carry on from saved answers", f"Answers (*{SUFFIX})"):
            try:
                record = load_answers(path)
            except FileError as error:
                self._show_status(str(error))
                return
            if record.homework != self._keeper.lesson.title:
                self._show_status(f"Those are answers to “{record.homework}”.")
            elif self._may_discard():
                self._keeper.keep(record)
                self._handed_in = record
                self._reopen()

    def _start_afresh(self) -> None:
        if self._may_discard():
            self._keeper.start_afresh()
            self._handed_in = None
            self._reopen(0)

    def _may_discard(self) -> bool:
        record = self._keeper.to_hand_in
        if not record.answers or record == self._handed_in:
            return True
        buttons = QMessageBox.StandardButton
        question = "Discard the answers that are given here? A file that was saved stays."
        choice = QMessageBox.question(
            self, "Homework", question, buttons.Discard | buttons.Cancel, buttons.Cancel
        )
        return choice == buttons.Discard


def _describe_reading(progress: LessonProgress, answer: Answer) -> str:
    """Say how an answer is read. Raises `ValueError` for one that cannot be."""
    task = progress.step.task
    if answer.pose:
        return f"Your answer: {describe_pose(state_from_answer(answer))}"
    if answer.text and (exercise := progress.exercise):
        read_answer(exercise, answer.text)
    if not isinstance(task, Predict):
        return ""
    if not answer.text:
        return {"deg": "In degrees.", "rad": "In radians.", None: ""}[task.unit]
    typed = evaluate(answer.text)
    return f"Reads as {brief(typed.value, 6)} {typed.unit or task.unit or ''}".strip()

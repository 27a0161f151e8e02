"""The Learn workspace's column: its three tabs, or the step that is open."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QShowEvent

from rotviz.assets import resource
from rotviz.formats.forms import Form
from rotviz.formats.numbers import counted
from rotviz.model.document.loading import FileError
from rotviz.model.state import State
from rotviz.saving import SaveError, save
from rotviz.sources.player import Player
from rotviz.store import Store
from rotviz.widgets.basics import button, card, column, container, menu_button
from rotviz.widgets.choices import Segments
from rotviz.widgets.file_dialogs import ask_what_to_open, ask_where_to_save
from rotviz.widgets.scored_button import ScoredButton
from rotviz.workspaces.learn.model.library import SUFFIX, Lesson, built_in_lessons, find_lesson
from rotviz.workspaces.learn.model.progress import LearnView
from rotviz.workspaces.learn.panel.file_watch import FileWatch
from rotviz.workspaces.learn.panel.homework_page import HomeworkPage
from rotviz.workspaces.learn.panel.own_lessons import OwnLessons
from rotviz.workspaces.learn.panel.practice_page import PracticePage
from rotviz.workspaces.learn.panel.step_page import StepPage
from rotviz.workspaces.learn.panel.summary_page import SummaryPage
from rotviz.workspaces.learn.panel.teach_page import TeachPage
from rotviz.workspaces.learn.panel.tutor import Tutor
from rotviz.workspaces.learn.panel.writer import Writer
from rotviz.workspaces.panel import WorkspacePanel

_FILTER = "Lessons"
_TABS = {"lessons": "Lessons", "practice": "Practice", "teach": "Teach"}


class LearnPanel(WorkspacePanel):
    def __init__(self, store: Store, player: Player) -> None:
        super().__init__(store, player)
        self.tutor = Tutor(store, player)
        self._step = StepPage(store, self.tutor)
        lessons = built_in_lessons().values()
        self._entries = {
            each: ScoredButton(f"lessons.{each.name}", partial(self.open, each)) for each in lessons
        }
        copy, menu = menu_button("Save a copy for a text editor", name="lessons.copy")
        for lesson in lessons:
            menu.addAction(lesson.title, partial(self._save_copy, lesson))
        self._own = OwnLessons(self.tutor.keeper, self.open_file)
        opener = button("Open a lesson file…", self._choose_file, name="lessons.open")
        self._tabs = Segments("learn", "Lessons, practice or teaching", _TABS)
        self._tabs.picked.connect(self.show_tab)
        self._pages = {
            "lessons": container(column(*self._entries.values(), self._own, None, opener, spacing=3)),
            "practice": PracticePage(self.tutor.keeper, self.tutor.practise),
            "teach": TeachPage(store, self._own, self.write, copy),
        }
        self._list = card(column(self._tabs, *self._pages.values(), spacing=5))
        self._summary = SummaryPage(store, self.tutor)
        self._homework = HomeworkPage(store, self.tutor)
        self._writer: Writer | None = None
        self._watch = FileWatch(self)
        self._watch.changed.connect(self._reload)
        self._is_faulty = False  # the open lesson's file, as it now stands
        store.changed.connect(self._follow_file)
        self._follow_file()
        self.setLayout(column(self._list, self._step, self._homework, self._summary))
        self.show_tab("lessons")
        self.tutor.keeper.changed.connect(self._show_ticks)
        self._show_ticks()

    def show_tab(self, tab: str) -> None:
        self._tabs.show_value(tab)
        for name, page in self._pages.items():
            page.setVisible(name == tab)

    def open(self, lesson: Lesson, index: int = 0) -> None:
        self.tutor.open(self._with_students_numbers(lesson), index)
        if not lesson.is_homework:
            self._step.setFocus()
        if lesson.name and not lesson.is_built_in:
            self._own.add(lesson)

    def write(self, lesson: Lesson | None = None) -> None:
        """Open the window in which a lesson is written."""
        if not self._writer:
            self._writer = Writer(self.window(), self.store)
            self._writer.tried.connect(self.open)
            self._writer.saved.connect(self._own.add)
        self._writer.write(lesson)

    def shut_down(self) -> None:
        if self._writer:
            self._writer.flush()
            self._writer.close()

    def step_forward(self) -> None:
        self.tutor.advance()

    def step_back(self) -> None:
        self.tutor.retreat()

    def open_file(self, path: Path, form: Form | None = None, encoding: str | None = None) -> None:
        try:
            self.open(find_lesson(str(path)))
        except FileError as error:
            self.store.notify(str(error), problem=True)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not event.spontaneous():
            self.tutor.resume()

    def show_state(self, state: State) -> None:
        view = state.view[LearnView]
        self._list.setVisible(not (view.progress or view.finished))
        self._step.setVisible(bool(view.progress and not view.progress.lesson.is_homework))
        self._homework.setVisible(bool(view.progress and view.progress.lesson.is_homework))
        if view.progress and self._summary.isVisible():
            self._step.setFocus()
        self._summary.setVisible(view.finished is not None)

    def _with_students_numbers(self, lesson: Lesson) -> Lesson:
        return self._homework.personalise(lesson) if lesson.is_homework else lesson

    def _follow_file(self) -> None:
        self._watch.follow(self.store.state.view[LearnView].main_file)

    def _reload(self, path: Path) -> None:
        try:
            lesson = find_lesson(str(path))
        except FileError as error:
            self._is_faulty = True
            self.store.notify(f"{error} The lesson stays as it was.", problem=True)
            return
        progress = self.store.state.view[LearnView].progress
        if progress and (self._is_faulty or lesson.text != progress.lesson.text):
            self._is_faulty = False
            self.tutor.swap(self._with_students_numbers(lesson))
            self._own.add(lesson)
            self.store.notify(f"Reloaded {path.name}.")

    def _show_ticks(self) -> None:
        for number, (lesson, entry) in enumerate(self._entries.items(), start=1):
            told = counted(len(lesson.steps), "step")
            if score := self.tutor.keeper.record.lessons.get(lesson.name):
                told = f"Finished, with {score.right} of {score.tasks} right at the first try"
            entry.show_score(f"{number}  {lesson.title}", [True] * bool(score), told=told)

    def _choose_file(self) -> None:
        if path := ask_what_to_open(self, "Open a lesson", f"{_FILTER} (*{SUFFIX})"):
            self.open_file(path)

    def _save_copy(self, lesson: Lesson) -> None:
        if path := ask_where_to_save(self, f"my-{lesson.name}{SUFFIX}", _FILTER):
            try:
                text = resource("lesson-guide.txt").read_bytes() + lesson.path.read_bytes()
                save(path, text, [lesson.path, *self.store.state.open_files])
            except SaveError as error:
                self.store.notify(str(error), problem=True)
            else:
                self.store.notify(
                    f"Saved {path}. Open it here, and it follows every change that a text editor saves."
                )

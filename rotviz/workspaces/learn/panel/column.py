"""The Learn workspace's column: the list of lessons, or the step that is open."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QShowEvent

from rotviz.assets import resource
from rotviz.formats.forms import Form
from rotviz.model.document.loading import FileError
from rotviz.model.state import State
from rotviz.saving import SaveError, save
from rotviz.sources.player import Player
from rotviz.store import Store
from rotviz.widgets.basics import button, card, column, label, menu_button
from rotviz.widgets.file_dialogs import ask_what_to_open, ask_where_to_save
from rotviz.workspaces.learn.model.library import SUFFIX, Lesson, built_in_lessons, find_lesson
from rotviz.workspaces.learn.model.progress import LearnView
from rotviz.workspaces.learn.panel.step_page import StepPage
from rotviz.workspaces.learn.panel.tutor import Tutor
from rotviz.workspaces.panel import Command, MenuPlace, WorkspacePanel

_FILTER = "Lessons"
COMMANDS = [
    Command(MenuPlace.HELP, "&Learn with the lessons", lambda panel: panel.store.open_workspace("lessons"))
]


class LearnPanel(WorkspacePanel):
    def __init__(self, store: Store, player: Player) -> None:
        super().__init__(store, player)
        self.tutor = Tutor(store, player)
        self._step = StepPage(store, self.tutor)
        lessons = built_in_lessons().values()
        entries = [
            button(
                f"{number}  {lesson.title}",
                partial(self.open, lesson),
                f"{len(lesson.steps)} steps",
                name=f"lessons.{lesson.name}",
                kind="play",
            )
            for number, lesson in enumerate(lessons, start=1)
        ]
        copy, menu = menu_button("Save a copy to edit", name="lessons.copy")
        for lesson in lessons:
            menu.addAction(lesson.title, partial(self._save_copy, lesson))
        own = label("A lesson is a plain text file. Copy one, change it, and open it here.", "prose")
        opener = button("Open a lesson file…", self._choose_file, name="lessons.open")
        self._list = card(column(label("Lessons", "title"), *entries, None, own, copy, opener, spacing=4))
        self.setLayout(column(self._list, self._step))

    def open(self, lesson: Lesson, index: int = 0) -> None:
        self.tutor.open(lesson, index)
        self._step.setFocus()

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
        self._list.setVisible(state.view[LearnView].progress is None)
        self._step.setVisible(state.view[LearnView].progress is not None)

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
                self.store.notify(f"Saved {path}. Change it in any text editor, then open it here.")

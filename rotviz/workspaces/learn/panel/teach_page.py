"""What a teacher does with a lesson: write it, print it, and mark the answers to it."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from rotviz.model.document.loading import FileError
from rotviz.saving import SaveError, save
from rotviz.sources.worker import Worker
from rotviz.store import Store
from rotviz.widgets.basics import button, column, label, row, scroll_area, set_name
from rotviz.widgets.choices import Dropdown
from rotviz.widgets.file_dialogs import ask_where_to_save
from rotviz.widgets.theme import restyle
from rotviz.workspaces.learn.model.gradebook import NO_EXAM, Gradebook, mark_folder
from rotviz.workspaces.learn.model.library import Lesson, built_in_lessons, find_lesson
from rotviz.workspaces.learn.panel.own_lessons import OwnLessons
from rotviz.workspaces.learn.sheet import sheet_bytes


class TeachPage(QWidget):
    def __init__(
        self, store: Store, own: OwnLessons, write: Callable[[Lesson | None], None], copy: QWidget
    ) -> None:
        super().__init__()
        self._store, self._own, self._worker = store, own, Worker(self)
        self._worker.progressed.connect(self._show_progress)
        self._lessons = Dropdown("teach.lesson", "The lesson to edit, print or mark", {}, letters=12)
        self._report = set_name(label(NO_EXAM, "prose"), "teach.report")
        self._report.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)

        def offer(text: str, action: Callable[[Lesson], None], tip: str, name: str) -> QWidget:
            return button(text, partial(self._with_lesson, action), tip, name=f"teach.{name}")

        self.setLayout(
            column(
                button("Write a new lesson", partial(write, None), name="teach.new", kind="primary"),
                label("Or take one that is listed:", "prose"),
                self._lessons,
                row(
                    offer("Edit", write, "A built-in lesson is copied", "edit"),
                    offer(
                        "Sheet…", partial(self._print, is_key=False), "Print it for students, as PDF", "sheet"
                    ),
                    offer("Key…", partial(self._print, is_key=True), "Print its answers, as PDF", "key"),
                    spacing=3,
                ),
                offer("Mark a folder of answers…", self._mark, "Write the marks as CSV", "mark"),
                scroll_area(column(self._report, None)),
                copy,
                spacing=5,
            )
        )
        own.changed.connect(self._list_lessons)
        self._list_lessons()

    def _list_lessons(self) -> None:
        own = {str(path): title for path, title in reversed(self._own.names.items())}
        self._lessons.set_options(own | {name: lesson.title for name, lesson in built_in_lessons().items()})

    def _with_lesson(self, action: Callable[[Lesson], None]) -> None:
        try:
            action(find_lesson(self._lessons.value))
        except (FileError, SaveError) as error:
            self._say(str(error), "problem")

    def _print(self, lesson: Lesson, *, is_key: bool) -> None:
        if path := ask_where_to_save(self, _suggest(lesson, "-key" * is_key + ".pdf"), "PDF"):
            save(path, sheet_bytes(lesson, is_key=is_key), [lesson.path, *self._store.state.open_files])
            self._say(f"Saved {path.name}.")

    def _mark(self, lesson: Lesson) -> None:
        start = "" if lesson.is_built_in else str(lesson.path.parent)
        folder = QFileDialog.getExistingDirectory(self, "The folder of answers", start)
        if folder and (path := ask_where_to_save(self, _suggest(lesson, "-marks.csv"), "CSV")):
            work = partial(mark_folder, lesson, Path(folder), path)
            self._worker.run("Marking", work, partial(self._save_marks, path))

    def _save_marks(self, path: Path, marking: Future[Gradebook]) -> None:
        try:
            book = marking.result()
            save(path, book.csv_bytes(), [*book.inputs, *self._store.state.open_files])
        except (FileError, SaveError) as error:
            self._say(str(error), "problem")
        else:
            self._say("\n".join([f"Saved {path.name}.", *map(str.strip, book.summarise())]), "text")

    def _show_progress(self, title: str, share: float) -> None:
        self._say(f"{title}… {share:.0%}" * bool(title))

    def _say(self, text: str, tone: str = "") -> None:
        self._report.setText(text)
        restyle(self._report, "tone", tone)


def _suggest(lesson: Lesson, ending: str) -> str:
    return (lesson.name if lesson.is_built_in else str(lesson.path.with_suffix(""))) + ending

"""The lesson files that were opened or written here, as entries of the list."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from rotviz.sources.settings_file import open_settings
from rotviz.widgets.basics import button, column, container, row
from rotviz.widgets.scored_button import ScoredButton
from rotviz.workspaces.learn.model.library import Lesson, built_in_lessons
from rotviz.workspaces.learn.panel.study_keeper import StudyKeeper

_KEY = "lessons"


class OwnLessons(QWidget):
    changed = Signal()

    def __init__(self, keeper: StudyKeeper, open_file: Callable[[Path], None]) -> None:
        super().__init__()
        self._keeper, self._open_file = keeper, open_file
        self._rows: list[QWidget] = []
        self._column = column(spacing=3)
        self.setLayout(self._column)
        keeper.changed.connect(self._fill)
        self._fill()

    @property
    def titles(self) -> dict[Path, str]:
        """By file. Titles are remembered, so that listing waits for no drive."""
        settings, titles = open_settings(), {}
        for place in range(settings.beginReadArray(_KEY)):
            settings.setArrayIndex(place)
            titles[Path(str(settings.value("file")))] = str(settings.value("title"))
        settings.endArray()
        return titles

    @property
    def names(self) -> dict[Path, str]:
        """By file. A lesson that shares its title, as a copy does, goes by its file's name."""
        titles = self.titles
        counts = Counter([*titles.values(), *(lesson.title for lesson in built_in_lessons().values())])
        return {path: title if counts[title] == 1 else path.name for path, title in titles.items()}

    def add(self, lesson: Lesson) -> None:
        self._store(self.titles | {lesson.path.absolute(): lesson.title})

    def _forget(self, path: Path) -> None:
        self._store({each: title for each, title in self.titles.items() if each != path})

    def _store(self, titles: dict[Path, str]) -> None:
        if titles == self.titles or not self.window().property("remembers"):
            return
        settings = open_settings()
        settings.remove(_KEY)
        settings.beginWriteArray(_KEY)
        for place, (path, title) in enumerate(titles.items()):
            settings.setArrayIndex(place)
            settings.setValue("file", str(path))
            settings.setValue("title", title)
        settings.endArray()
        self._fill()
        self.changed.emit()

    def _fill(self) -> None:
        while self._rows:
            old = self._rows.pop()
            old.setParent(None)
            old.deleteLater()
        for number, (path, title) in enumerate(self.names.items(), start=1):
            entry = ScoredButton(f"lessons.own.{number}", partial(self._open_file, path))
            entry.show_score(title, [True] * (str(path) in self._keeper.record.lessons), told=str(path))
            tip, name = "Take it off the list. Its file stays", f"lessons.forget.{number}"
            forget = button("", partial(self._forget, path), tip, name=name, kind="quiet", glyph="close")
            line = row(entry, forget, spacing=2)
            line.setStretch(0, 1)
            self._rows.append(container(line))
            self._column.addWidget(self._rows[-1])

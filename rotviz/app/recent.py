"""The scenes, lessons and logs that were opened lately."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMenu

from rotviz.model.state import State

_KEY, _MOST = "files/recent", 8


class RecentFiles:
    def __init__(self, settings: QSettings | None) -> None:
        """Without `settings`, there are none."""
        self._settings = settings

    def paths(self) -> list[Path]:
        names = self._settings.value(_KEY) if self._settings else None
        # An INI file gives a list of one back as a plain string.
        return [Path(str(name)) for name in (names if isinstance(names, list) else [names]) if name]

    def add(self, path: Path) -> None:
        if self._settings:
            paths = dict.fromkeys([path.absolute(), *self.paths()])
            self._settings.setValue(_KEY, list(map(str, paths))[:_MOST])

    def follow(self, old: State, new: State) -> None:
        if new.parts != old.parts:
            before = {part.main_file for part in old.parts}
            for part in new.parts:
                if part.main_file and part.main_file not in before:
                    self.add(part.main_file)

    def fill(self, menu: QMenu, open_file: Callable[[Path], None]) -> None:
        menu.clear()
        for path in self.paths():
            menu.addAction(str(path).replace("&", "&&"), partial(open_file, path))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

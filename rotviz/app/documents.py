"""Saving and opening scenes."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

from rotviz.app.last_scene import LastScene
from rotviz.app.recent import RecentFiles
from rotviz.model.state import State, Workspace
from rotviz.saving import SaveError, save
from rotviz.store import Store
from rotviz.widgets.basics import button
from rotviz.widgets.file_dialogs import ask_where_to_save

SUFFIX = ".rotviz"


class Documents(QObject):
    """The file format is imported on first use, to keep the start quick."""

    log_wanted = Signal(Path, object, str)  # with its options, and a remark for once it is open

    def __init__(self, window: QWidget, store: Store, settings: QSettings | None) -> None:
        """Without `settings`, nothing is kept between runs."""
        super().__init__(window)
        self._window, self._store = window, store
        self._path: Path | None = None
        self.recent = RecentFiles(settings)
        store.changed.connect(self.recent.follow)
        self._last = LastScene(store, Path(settings.fileName()).parent) if settings else None
        self.restore_button = button("Restore the last scene", self.restore, name="restore", kind="link")
        self.restore_button.setVisible(bool(self._last and self._last.on_offer.is_file()))

    def open(self, path: Path) -> None:
        if self._load(path, f"Opened {path.name}."):
            self._adopt(path)

    def restore(self) -> None:
        if self._last:
            left_out = " Any reference, zero or correction is not restored."
            self._load(self._last.on_offer, "Restored the last scene.", left_out)
        self.restore_button.hide()

    def flush(self) -> None:
        if self._last:
            self._last.flush()

    def save(self) -> None:
        # A lesson's scene is not the one that the file holds.
        if self._path and not self._store.state.view.lesson:
            self.write(self._path)
        else:
            self.save_as()

    def save_as(self) -> None:
        if path := ask_where_to_save(
            self._window,
            str(self._path if self._path and not self._store.state.view.lesson else f"scene{SUFFIX}"),
            "rotviz scenes",
        ):
            self.write(path)

    def write(self, path: Path) -> None:
        from rotviz.model.document.files import document_bytes

        try:
            save(path, document_bytes(self._store.state), self._store.state.open_files)
        except SaveError as error:
            self._store.notify(str(error), problem=True)
        else:
            self._adopt(path)
            self._store.notify(f"Saved {path}.{_left_out(self._store.state)}")

    def _load(self, path: Path, notice: str, about_log: str = "") -> bool:
        from rotviz.model.document.files import log_options, opened, read_document
        from rotviz.model.document.loading import FileError

        try:
            state = opened(record := read_document(path))
        except FileError as error:
            self._store.notify(str(error), problem=True)
            return False
        view = state.view.for_viewer_of(self._store.state.view)
        self._store.load("Open", replace(state, view=view), notice)
        if state.notice.text:
            self._store.notify(f"{notice} {state.notice.text}", problem=True)
        if record.log:
            self.log_wanted.emit(Path(record.log.file), log_options(record.log), about_log)
        return True

    def _adopt(self, path: Path) -> None:
        self._path = path = path.absolute()
        self._window.setWindowTitle(f"{path.name} – rotviz")
        self.recent.add(path)


def _left_out(state: State) -> str:
    sensor = state.view.sensor
    if sensor.source and state.view.workspace is not Workspace.SENSOR:
        return " It keeps the log only if saved from the Sensor workspace."
    return f" A scene does not keep the log's {' or '.join(sensor.additions)}." if sensor.additions else ""

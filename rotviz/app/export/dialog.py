"""Asks what to export, and shows the progress."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QImage
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialog,
    QFormLayout,
    QProgressBar,
    QSpinBox,
    QWidget,
)

from rotviz.app.export.job import FORMATS, SIDE_RANGE, ExportJob
from rotviz.core.errors import NotARotationError
from rotviz.scene.data import Scene
from rotviz.scene.projection import Projection
from rotviz.scene.viewport import Viewport
from rotviz.sources.worker import Worker
from rotviz.store import Store
from rotviz.widgets.basics import button, column, label, row, set_name
from rotviz.widgets.choices import Dropdown
from rotviz.widgets.file_dialogs import ask_where_to_save
from rotviz.widgets.theme import restyle
from rotviz.workspaces.table import load_demo

_SIZES = {".png": (1600, 1200), ".svg": (900, 750), ".pdf": (900, 750), ".gif": (560, 500)}


def copy_picture(store: Store, viewport: Viewport) -> None:
    """Copy the view at twice its size, to stay sharp on a slide."""
    size = viewport.size() * 2
    job = ExportJob(store.state, size.width(), size.height(), False, viewport.rasterise)
    QApplication.clipboard().setImage(job.picture())
    store.notify(f"Copied the picture, {size.width()}×{size.height()}.")


class ExportDialog(QDialog):
    def __init__(self, parent: QWidget, store: Store, viewport: Viewport, suffix: str) -> None:
        super().__init__(parent)
        set_name(self, "export").setWindowTitle("Export")
        self._store, self._viewport = store, viewport
        self._state = store.state  # what was on show when the user asked
        self._suffix = suffix
        self._format = Dropdown("export.format", "File format", FORMATS)
        self._format.picked.connect(self._choose_format)
        self._width, self._height = (
            set_name(
                QSpinBox(minimum=SIDE_RANGE[0], maximum=SIDE_RANGE[1], suffix=" px"), f"export.{side}", side
            )
            for side in ("width", "height")
        )
        for side in (self._width, self._height):
            side.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
        self._transparent = set_name(QCheckBox("Transparent background"), "export.transparent")
        self._remark = set_name(label(kind="prose"), "export.remark")
        self._progress = set_name(QProgressBar(), "export.progress", "Progress")
        self._progress.hide()
        self._save = button("Save…", self._ask_where, name="export.save")
        self._save.setDefault(True)

        form = QFormLayout(verticalSpacing=8)
        form.addRow("Format", self._format)
        form.addRow("Size", row(self._width, label("×"), self._height, None))
        form.addRow("", self._transparent)
        cancel = button("Cancel", self.reject, name="export.cancel")
        layout = column(form, self._remark, self._progress, None, row(None, cancel, self._save), spacing=10)
        layout.setContentsMargins(18, 16, 18, 16)
        self.setLayout(layout)
        self._choose_format(suffix)
        # The viewport's, so that a cancelled job is still given the frame that it waits for.
        self._worker = Worker(viewport)
        self._worker.progressed.connect(self._show_progress)
        self.finished.connect(self._close_down)

    def _choose_format(self, suffix: str) -> None:
        self._suffix = suffix
        self._format.show_value(suffix)
        self._width.setValue(_SIZES[suffix][0])
        self._height.setValue(_SIZES[suffix][1])
        self._transparent.setEnabled(suffix != ".gif")
        animation = self._state.playback.animation if self._state.playback else load_demo()(self._state)
        remarks = {
            ".png": "The view as it is now.",
            ".gif": f"“{animation.title}”, {animation.duration:g} seconds.",
        }
        self._say(remarks.get(suffix, "The view as it is now, in vectors: sharp at any size."))

    def _say(self, remark: str, tone: str = "") -> None:
        self._remark.setText(remark)
        restyle(self._remark, "tone", tone)

    def _ask_where(self) -> None:
        if path := ask_where_to_save(self, f"rotation{self._suffix}", FORMATS[self._suffix]):
            self.write(path)

    def write(self, path: Path) -> None:
        """Write a picture at once, or start on a GIF in the background."""
        size = self._width.value(), self._height.value()
        job = ExportJob(self._state, *size, self._transparent.isChecked(), self._viewport.rasterise)
        if path.suffix.lower() == ".gif":
            work = partial(replace(job, rasterise=self._rasterise_for_worker).write, path)
            self._worker.run("Export", work, lambda done: self._conclude(path, done.result))
        else:
            self._conclude(path, partial(job.write, path))

    def _rasterise_for_worker(self, scene: Scene, projection: Projection, *, transparent: bool) -> QImage:
        return self._worker.call_in_window(
            partial(self._viewport.rasterise, scene, projection, transparent=transparent)
        )

    def _conclude(self, path: Path, outcome: Callable[[], object]) -> None:
        try:
            outcome()
        except NotARotationError as error:
            self._say(str(error), "problem")
        else:
            self._store.notify(f"Saved {path}.")
            self.accept()

    def _show_progress(self, title: str, share: float) -> None:
        self._progress.setVisible(bool(title))
        self._progress.setValue(round(100 * share))
        for control in (self._save, self._format):
            control.setEnabled(not title)

    def _close_down(self) -> None:
        if self._worker.is_busy:
            self._worker.cancel()
            self._store.notify("Export cancelled; nothing was written.")
        self.deleteLater()

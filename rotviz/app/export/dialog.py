"""Asks what to export, with a preview, and shows the progress."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialog,
    QFormLayout,
    QProgressBar,
    QSpinBox,
    QWidget,
)

from rotviz.app.export.job import ExportJob, with_animation
from rotviz.app.export.options import FORMATS, SIDE_RANGE, Choices, Inset
from rotviz.app.export.page import available_insets
from rotviz.core.errors import NotARotationError
from rotviz.model.state import State
from rotviz.scene.viewport import Viewport
from rotviz.sources.worker import Worker
from rotviz.store import Store
from rotviz.widgets.basics import button, column, label, row, set_name
from rotviz.widgets.choices import Dropdown
from rotviz.widgets.file_dialogs import ask_where_to_save
from rotviz.widgets.theme import restyle

_INSET_TITLES = {
    Inset.EULER: "Euler angles",
    Inset.QUAT: "Quaternion",
    Inset.AXIS_ANGLE: "Axis-angle",
    Inset.MATRIX: "Matrix",
    Inset.FORMULA: "Formula",
    Inset.PLOTS: "Plots",
}
_PREVIEW_EMS, _PREVIEW_DELAY_MS = QSize(44, 33), 80
# A larger figure is previewed from a copy of this size.
_LARGEST_PREVIEWED = 1600


def copy_picture(store: Store, viewport: Viewport) -> None:
    """Copy the view at twice its size, to stay sharp on a slide."""
    size = viewport.size() * 2
    job = ExportJob(store.state, size.width(), size.height(), False, viewport.rasterise)
    QApplication.clipboard().setImage(job.picture())
    store.notify(f"Copied the picture, {size.width()}×{size.height()}.")


class ExportDialog(QDialog):
    def __init__(self, parent: QWidget, store: Store, viewport: Viewport, suffix: str, last: Choices) -> None:
        super().__init__(parent)
        set_name(self, "export").setWindowTitle("Export")
        self._store, self._viewport, self._last = store, viewport, last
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
        self._insets = {
            inset: set_name(QCheckBox(title), f"export.{inset.value}", title)
            for inset, title in _INSET_TITLES.items()
        }
        self._transparent.setChecked(last.transparent)
        for inset in last.insets:
            self._insets[inset].setChecked(True)
        self._insets[Inset.FORMULA].setToolTip("The step of the conversion on show")
        self._insets[Inset.PLOTS].setToolTip("Of the log or the animation on show")
        self._preview = set_name(label(), "export.preview", "Preview of the figure")
        self._preview.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._preview.setFixedSize(_PREVIEW_EMS * parent.fontInfo().pixelSize())
        # Waits for a pause, so that typing a size draws one preview.
        self._preview_due = QTimer(self, singleShot=True, interval=_PREVIEW_DELAY_MS)
        self._preview_due.timeout.connect(self._show_preview)
        for box in (self._transparent, *self._insets.values()):
            box.toggled.connect(lambda: self._preview_due.start())
        for side in (self._width, self._height):
            side.valueChanged.connect(lambda: self._preview_due.start())
        self._remark = set_name(label(kind="prose"), "export.remark")
        self._progress = set_name(QProgressBar(), "export.progress", "Progress")
        self._progress.hide()
        self._save = button("Save…", self._ask_where, name="export.save")
        self._save.setDefault(True)

        form = QFormLayout(verticalSpacing=8)
        form.addRow("Format", self._format)
        form.addRow("Size", row(self._width, label("×"), self._height, None))
        form.addRow("", self._transparent)
        for place, box in enumerate(self._insets.values()):
            form.addRow("" if place else "Include", box)
        cancel = button("Cancel", self.reject, name="export.cancel")
        controls = column(form, self._remark, self._progress, None, row(None, cancel, self._save), spacing=10)
        layout = row(self._preview, controls, spacing=18)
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
        self._width.setValue(self._last.sizes[suffix][0])
        self._height.setValue(self._last.sizes[suffix][1])
        self._transparent.setEnabled(suffix != ".gif")
        state = self._shown_state
        available = available_insets(state)
        for inset, box in self._insets.items():
            box.setEnabled(inset in available)
        if suffix == ".gif" and state.playback:
            self._say(f"“{state.playback.animation.title}”, {state.playback.animation.duration:g} seconds.")
        else:
            self._say(f"The view as it is now{', in vectors: sharp at any size' * (suffix != '.png')}.")
        self._preview_due.start()

    @property
    def _shown_state(self) -> State:
        return with_animation(self._state) if self._suffix == ".gif" else self._state

    def _job(self) -> ExportJob:
        insets = frozenset(inset for inset, box in self._insets.items() if box.isChecked())
        transparent = self._transparent.isChecked() and self._transparent.isEnabled()
        size = self._width.value(), self._height.value()
        return ExportJob(self._shown_state, *size, transparent, self._viewport.rasterise, insets)

    def _show_preview(self) -> None:
        job, ratio = self._job(), self.devicePixelRatioF()
        share = min(_LARGEST_PREVIEWED / max(job.width, job.height), 1)
        picture = replace(job, width=round(job.width * share), height=round(job.height * share)).picture()
        small = picture.scaled(
            self._preview.size() * ratio,
            Qt.AspectRatioMode.KeepAspectRatio,
            Qt.TransformationMode.SmoothTransformation,
        )
        small.setDevicePixelRatio(ratio)
        self._preview.setPixmap(QPixmap.fromImage(small))

    def _say(self, remark: str, tone: str = "") -> None:
        self._remark.setText(remark)
        restyle(self._remark, "tone", tone)

    def _ask_where(self) -> None:
        if path := ask_where_to_save(self, f"rotation{self._suffix}", FORMATS[self._suffix]):
            self.write(path)

    def write(self, path: Path) -> None:
        """Write a picture at once, or start on a GIF in the background."""
        job, last = self._job(), self._last
        last.suffix, last.sizes[self._suffix] = self._suffix, (job.width, job.height)
        last.transparent, last.insets = self._transparent.isChecked(), job.insets
        if path.suffix.lower() == ".gif":
            work = partial(job.write, path, in_window=self._worker.call_in_window)
            self._worker.run("Export", work, lambda done: self._conclude(path, done.result))
        else:
            self._conclude(path, partial(job.write, path))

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
        self._preview_due.stop()
        if self._worker.is_busy:
            self._worker.cancel()
            self._store.notify("Export cancelled; nothing was written.")
        self.deleteLater()

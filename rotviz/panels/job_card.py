"""The progress of a worker's job, which the user can cancel."""

from PySide6.QtWidgets import QFrame, QProgressBar

from rotviz.sources.worker import Worker
from rotviz.store import Store
from rotviz.widgets.basics import button, card, column, row, set_name
from rotviz.widgets.readout import Readout


class JobCard(QFrame):
    def __init__(self, store: Store, worker: Worker, name: str) -> None:
        super().__init__()
        self._store, self._worker = store, worker
        self._title, self._bar = Readout(), set_name(QProgressBar(), f"{name}.progress", "Progress")
        cancel = button("Cancel", self._cancel, name=f"{name}.cancel", kind="link")
        card(row(column(self._title, self._bar, spacing=1), cancel), self)
        self.hide()
        worker.progressed.connect(self._show_progress)

    def _cancel(self) -> None:
        self._worker.cancel()
        self._store.notify("Cancelled.")

    def _show_progress(self, title: str, share: float) -> None:
        self._title.show_text(f"{title}…")
        self._bar.setValue(round(100 * share))
        self.setVisible(bool(title))

"""The one QApplication."""

import sys
from typing import TYPE_CHECKING

from rotviz.app.preflight import check_system

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication


def application() -> "QApplication":
    """Return the host program's application, or make one. Raises `CannotStartError` where Qt would abort."""
    loaded = sys.modules.get("PySide6.QtWidgets")
    if loaded and isinstance(existing := loaded.QApplication.instance(), loaded.QApplication):
        return existing  # type: ignore[no-any-return]
    check_system()
    from PySide6.QtWidgets import QApplication

    app = QApplication(["rotviz"])
    app.setStyle("Fusion")
    return app

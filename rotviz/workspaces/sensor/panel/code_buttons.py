"""Buttons that copy a correction as code."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QPushButton

from rotviz.analysis.diagnosis import Correction
from rotviz.analysis.diagnosis.code import code
from rotviz.store import Store
from rotviz.widgets.basics import button


def code_buttons(store: Store, name: str, wanted: Callable[[], Correction | None]) -> list[QPushButton]:
    def copy(language: str) -> None:
        if correction := wanted():
            QGuiApplication.clipboard().setText(code(language, correction))
            store.notify("Copied the code that makes this correction.")

    return [
        button(
            f"Copy {title}",
            partial(copy, key),
            f"{title} code that makes this correction",
            name=f"{name}.{key}",
        )
        for key, title in (("python", "Python"), ("eigen", "Eigen"))
    ]

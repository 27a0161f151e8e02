"""Asking for a file."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget


def ask_what_to_open(parent: QWidget, title: str, kinds: str = "", beside: Path | None = None) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(beside.parent) if beside else "", kinds)
    return Path(name) if name else None


def ask_where_to_save(parent: QWidget, suggestion: str, kind: str, *, replaces: bool = True) -> Path | None:
    """Ask for a path. The dialog warns of an existing file only if saving `replaces` it."""
    suffix = Path(suggestion).suffix
    chooser = QFileDialog(parent, "Save as", suggestion, f"{kind} (*{suffix})")
    chooser.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    chooser.setOption(QFileDialog.Option.DontConfirmOverwrite, not replaces)
    chooser.setDefaultSuffix(suffix[1:])
    chosen = Path(chooser.selectedFiles()[0]) if chooser.exec() else None
    chooser.deleteLater()
    return chosen

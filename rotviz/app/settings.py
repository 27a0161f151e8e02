"""What is remembered between runs. A missing or unreadable value falls back to its default."""

from collections.abc import Mapping
from typing import Any, TypeVar

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QGuiApplication

from rotviz.core.euler import CONVENTIONS
from rotviz.core.quaternion import ORDERS
from rotviz.formats.systems import systems
from rotviz.formats.worlds import WORLDS
from rotviz.model.notation import Notation, Notations
from rotviz.model.pose import Pose
from rotviz.model.state import State, View
from rotviz.scene.bodies.catalogue import BODY_NAMES
from rotviz.workspaces.table import FIRST

_Value = TypeVar("_Value")


def open_settings() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "rotviz", "rotviz")


def starting_state(settings: QSettings) -> State:
    def recall(key: str, choices: Mapping[str, _Value], default: _Value) -> _Value:
        return choices.get(str(settings.value(key)), default)

    def themselves(names: Any) -> dict[str, str]:
        return {name: name for name in names}

    usual = Notation()
    notation = Notation(
        recall("notation/convention", {each.name: each for each in CONVENTIONS}, usual.convention),
        recall("notation/unit", {"deg": True, "rad": False}, usual.degrees),
        recall("notation/quaternion", themselves(ORDERS), usual.quat_order),
        recall("notation/world", themselves(WORLDS), usual.world),
        recall("notation/system", themselves(systems()), "") or None,
    )
    desktop_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    view = View(
        workspace=FIRST.key,
        dark=recall("view/theme", {"dark": True, "light": False}, desktop_is_dark),
        body=recall("view/body", themselves(BODY_NAMES), BODY_NAMES[0]),
    )
    return State(Notations(notation), Pose.identity(notation.convention), view)


def remember_notation(settings: QSettings, notation: Notation) -> None:
    settings.setValue("notation/convention", notation.convention.name)
    settings.setValue("notation/unit", notation.unit)
    settings.setValue("notation/quaternion", notation.quat_order)
    settings.setValue("notation/world", notation.world)
    settings.setValue("notation/system", notation.system or "")


def remember_view(settings: QSettings, old: State, new: State) -> None:
    """Only what changed is written, so a theme that was never chosen keeps following the desktop."""
    if new.view.dark != old.view.dark:
        settings.setValue("view/theme", "dark" if new.view.dark else "light")
    if new.view.body != old.view.body and isinstance(new.view.body, str):
        settings.setValue("view/body", new.view.body)

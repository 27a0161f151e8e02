"""One turn of the Compose list."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from rotviz.model.notation import Notation
from rotviz.widgets.basics import column, holding, label, menu_button, row
from rotviz.widgets.choices import Dropdown
from rotviz.widgets.number_field import NumberField
from rotviz.workspaces.compose.model.chain import AXES, Link, letter

_OTHER_AXIS = (1.0, 1.0, 0.0)


class LinkRow(QWidget):
    edited = Signal(object, object)  # the new link, the gesture
    refused = Signal(str)

    def __init__(self, index: int, commands: dict[str, Callable[[int], None]]) -> None:
        super().__init__()
        self._link = Link(AXES["z"], 0.0)
        name, title = f"link.{index}", f"Turn {letter(index)}"
        options = {
            (about_body, axis): f"body {axis or 'xyz'}" if about_body else f"world {(axis or 'xyz').upper()}"
            for about_body in (False, True)
            for axis in (*AXES, None)
        }
        self._about = Dropdown(f"{name}.about", f"{title}: its axis", options)
        self._about.picked.connect(self._choose_axis)
        self._angle, self._unit = NumberField(f"{name}.angle", f"{title}: its angle"), label(kind="small")
        self._angle.edited.connect(
            lambda value, gesture: self.edited.emit(replace(self._link, degrees=value), gesture)
        )
        self._components = [NumberField(f"{name}.{axis}", f"{title}: axis {axis}") for axis in AXES]
        for place, field in enumerate(self._components):
            field.edited.connect(partial(self._set_component, place))
        for field in (self._angle, *self._components):
            field.complaint_changed.connect(partial(lambda field: self.refused.emit(field.complaint), field))
        more, menu = menu_button("", f"{title}: invert, move or remove", name=f"{name}.more")
        for command, action in commands.items():
            menu.addAction(command, partial(action, index)).setObjectName(
                f"{name}.{command.split()[-1].lower()}"
            )
        self._free_axis = holding(row(*self._components, spacing=2))
        first = row(label(letter(index), "initial"), self._angle, self._unit, self._about, more, spacing=2)
        self.setLayout(column(first, self._free_axis, spacing=2))

    def show_link(self, link: Link, notation: Notation) -> None:
        self._link = link
        self._about.show_value((link.about_body, link.axis_letter))
        self._angle.show_value(link.degrees, notation.unit)
        self._unit.setText("°" if notation.degrees else "")
        self._free_axis.setVisible(
            link.axis_letter is None or self._free_axis.isAncestorOf(self.focusWidget() or self)
        )
        for field, value in zip(self._components, link.axis, strict=True):
            field.show_value(value)

    def _choose_axis(self, choice: tuple[bool, str | None]) -> None:
        about_body, name = choice
        free = _OTHER_AXIS if self._link.axis_letter else self._link.axis
        self.edited.emit(Link(AXES[name] if name else free, self._link.degrees, about_body), None)

    def _set_component(self, place: int, value: float, gesture: object, _remark: str) -> None:
        x, y, z = (value if index == place else old for index, old in enumerate(self._link.axis))
        if any((x, y, z)):
            self.edited.emit(replace(self._link, axis=(x, y, z)), gesture)
        else:
            self.refused.emit("A zero axis has no direction. Set another component first.")

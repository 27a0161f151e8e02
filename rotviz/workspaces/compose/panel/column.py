"""The Compose workspace: a list of turns whose product is the central rotation."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QWidget

from rotviz.model.edits import turn_of
from rotviz.model.notation import Notation
from rotviz.model.state import Play, State
from rotviz.panels.formula_card import FormulaCard
from rotviz.sources.player import Player
from rotviz.store import Store
from rotviz.widgets.basics import (
    button,
    card,
    check_box,
    column,
    container,
    label,
    menu_button,
    row,
    scroll_area,
    set_name,
)
from rotviz.widgets.choices import Dropdown
from rotviz.widgets.number_field import NumberField
from rotviz.widgets.readout import Readout
from rotviz.workspaces.compose.model.chain import (
    AXES,
    MOST_LINKS,
    Chain,
    Link,
    Turns,
    axis_title,
    chain_from_gimbal,
    is_product,
    letter,
    list_waypoints,
    product_text,
)
from rotviz.workspaces.compose.model.plays import PLAYS
from rotviz.workspaces.compose.model.product_sheet import find_written_turns, sheet_from_state
from rotviz.workspaces.compose.model.state import ComposeView, Writing
from rotviz.workspaces.panel import WorkspacePanel

_CHAIN_PLAYS = {"chain": "Step by step", "both-orders": "In both orders"}
_POSE_PLAYS = {"euler-both-ways": "Intrinsic beside extrinsic", "object-or-frame": "Object beside frame"}
_FREE_AXES = {False: "world, any", True: "body, any"}
_OTHER_AXIS = (1.0, 1.0, 0.0)


class ComposePanel(WorkspacePanel):
    def __init__(self, store: Store, player: Player) -> None:
        super().__init__(store, player)
        self._rows: list[LinkRow] = []
        self._list = column(None, spacing=4)
        self._product = set_name(Readout("title"), "compose.product")
        self._show = button(
            "Show it", self._show_product, "Put the product into the panels", name="compose.show", kind="link"
        )
        self._card = FormulaCard(store, "compose", sheet_from_state)
        self._card.step_chosen.connect(lambda step: store.set_view(ComposeView(Writing(step))))
        self._written = check_box(
            "Write it out in numbers",
            lambda on: store.set_view(ComposeView(Writing.MATRICES if on else None)),
            name="compose.written",
        )
        self._add = self._make_add_button()
        self._unit = label(kind="small")
        self._plays = {
            name: button(title, partial(self._play, name), name=f"compose.{name}", kind="play", glyph="play")
            for name, title in (_CHAIN_PLAYS | _POSE_PLAYS).items()
        }
        turns = column(
            row(label("Turns, in order", "title"), self._unit, None, self._add),
            scroll_area(self._list),
            row(self._product, self._show),
            self._written,
            *(self._plays[name] for name in _CHAIN_PLAYS),
            spacing=4,
        )
        turns.setStretch(1, 1)
        current = column(
            label("The rotation in the panels", "title"),
            *(self._plays[name] for name in _POSE_PLAYS),
            spacing=4,
        )
        layout = column(card(turns), card(current), spacing=5)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def show_state(self, state: State) -> None:
        chain = state[Turns].chain
        # A row has room for a degree sign only.
        self._unit.setText("" if state.notation.degrees else "rad")
        while len(self._rows) < len(chain):
            self._add_row()
        for index, link_row in enumerate(self._rows):
            link_row.setVisible(index < len(chain))
        for link_row, link in zip(self._rows, chain, strict=False):
            link_row.show_link(link, state.notation, is_last=link_row is self._rows[len(chain) - 1])
        showing = is_product(state.pose.rotation, chain)
        self._product.show_text(f"{'R' if showing else 'Product'} = {product_text(chain)}")
        self._written.setChecked(state.view[ComposeView].writing is not None)
        self._show.setVisible(not showing)
        self._add.setEnabled(len(chain) < MOST_LINKS)
        self._plays["chain"].setEnabled(len(chain) > 0)
        self._plays["both-orders"].setEnabled(len(chain) > 1)

    def footer(self, state: State) -> QWidget | None:
        return self._card.prepare() if find_written_turns(state) else None

    def main_play(self, state: State) -> Play | None:
        return PLAYS["chain"] if state[Turns].chain else None

    def _make_add_button(self) -> QPushButton:
        add, menu = menu_button("Add", "Add a turn", name="compose.add")
        for name, axis in AXES.items():
            action = menu.addAction(f"A turn about {name.upper()}", partial(self._append, Link(axis, 45.0)))
            action.setObjectName(f"compose.add.{name}")
        current = menu.addAction("The rotation in the panels", self._append_current)
        current.setObjectName("compose.add.current")
        menu.addSeparator()
        menu.addAction("Replace all with its three Euler turns", self._split).setObjectName("compose.split")
        return add

    def _add_row(self) -> None:
        index = len(self._rows)
        commands = {
            "Invert": lambda at: self._replace(at, self.store.state[Turns].chain[at].invert()),
            "Move up": lambda at: self._swap(at - 1),
            "Move down": self._swap,
            "Remove": lambda at: self._splice("Remove a turn", at, 1, ()),
        }
        link_row = LinkRow(index, commands)
        link_row.edited.connect(partial(self._replace, index))
        link_row.refused.connect(partial(self.store.notify, problem=True))
        self._list.insertWidget(index, link_row)
        self._rows.append(link_row)

    def _append(self, link: Link) -> None:
        self._splice("Add a turn", len(self.store.state[Turns].chain), 0, (link,))

    def _append_current(self) -> None:
        (x, y, z), angle = turn_of(self.store.state.pose)
        self._append(Link((x, y, z), angle))

    def _replace(self, index: int, link: Link, gesture: object = None) -> None:
        self._splice("Edit a turn", index, 1, (link,), gesture)

    def _swap(self, first: int) -> None:
        self._splice("Reorder the turns", first, 2, self.store.state[Turns].chain[first : first + 2][::-1])

    def _splice(self, label: str, start: int, count: int, links: Chain, gesture: object = None) -> None:
        state = self.store.state
        chain = state[Turns].chain[:start] + links + state[Turns].chain[start + count :]
        pose = state.pose.with_turn(list_waypoints(chain)[-1], smooth=gesture is not None)
        self.store.change(label, Turns(chain), pose=pose, gesture=gesture)

    def _show_product(self) -> None:
        self._splice("Show the product", 0, 0, ())

    def _split(self) -> None:
        gimbal = self.store.state.pose.gimbal
        self.store.change(
            "Split into three turns", Turns(chain_from_gimbal(gimbal, intrinsic=gimbal.convention.intrinsic))
        )

    def _play(self, name: str) -> None:
        state = self.store.state
        if name in _POSE_PLAYS and not state.playback and state.pose.angle == 0:
            self.store.notify(
                "The panels hold no rotation yet. Type some angles, or press Random.", problem=True
            )
        else:
            self.player.play(PLAYS[name])


class LinkRow(QWidget):
    edited = Signal(object, object)  # the new link, the gesture
    refused = Signal(str)

    def __init__(self, index: int, commands: dict[str, Callable[[int], None]]) -> None:
        super().__init__()
        self._link = Link(AXES["z"], 0.0)
        name, title = f"link.{index}", f"Turn {letter(index)}"
        options = {
            (about_body, axis): axis_title(axis, about_body) if axis else _FREE_AXES[about_body]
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
            field.complaint_changed.connect(self.refused)
        more, menu = menu_button("", f"{title}: invert, move or remove", name=f"{name}.more")
        self._actions = {text: menu.addAction(text, partial(run, index)) for text, run in commands.items()}
        for text, action in self._actions.items():
            action.setObjectName(f"{name}.{text.split()[-1].lower()}")
        self._actions["Move up"].setEnabled(index > 0)
        self._free_axis = container(row(*self._components, spacing=2))
        first = row(label(letter(index), "initial"), self._angle, self._unit, self._about, more, spacing=2)
        self.setLayout(column(first, self._free_axis, spacing=2))

    def show_link(self, link: Link, notation: Notation, *, is_last: bool) -> None:
        self._link = link
        self._actions["Move down"].setEnabled(not is_last)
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

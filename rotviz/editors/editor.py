"""The frame of an editor: a title, fields, and a note that says what is wrong and offers the repair."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtWidgets import QLayout, QWidget

from rotviz.formats.forms import Kind
from rotviz.model.notation import Notation
from rotviz.model.pose import Pose
from rotviz.model.state import State
from rotviz.panels.copying import KIND_TITLES, copy
from rotviz.panels.panel import Panel
from rotviz.store import Store
from rotviz.widgets.basics import Item, button, column, label, row
from rotviz.widgets.number_field import NumberField
from rotviz.widgets.readout import Readout

# The pose with one number replaced: (pose, value, smooth).
Setter = Callable[[Pose, float, bool], Pose]


@dataclass(frozen=True)
class Note:
    text: str = ""
    tone: str = ""
    offer: str = ""
    action: Callable[[], None] | None = None


class Editor(Panel):
    def __init__(self, store: Store, kind: Kind, key: str, *, note_lines: int = 1) -> None:
        super().__init__(store)
        title = KIND_TITLES[kind]
        self.setObjectName(key)
        self.setAccessibleName(title)
        self.fields: list[NumberField] = []
        self._title = title
        self._subject = title if kind is Kind.EULER else title.lower()
        self._notation: Notation | None = None
        self._note = Note()
        self._note_text = Readout(lines=note_lines)
        self._note_text.setObjectName(f"{key}.note")
        tip = f"Copy the {self._subject} at full precision"
        self._copy = button(
            "", partial(copy, store, kind), tip, name=f"{key}.copy", kind="quiet", glyph="copy"
        )
        self._offer = button("", self._take_offer, name=f"{key}.offer", kind="link")
        self._offer.hide()

    def show_notation(self, notation: Notation) -> None:
        raise NotImplementedError

    def show_pose(self, pose: Pose, notation: Notation) -> Note:
        raise NotImplementedError

    def arrange(self, header: list[Item], *body: QWidget | QLayout) -> None:
        # Holds the note's height while its button is hidden, so that nothing jumps.
        strut = button("", None, kind="link")
        strut.setFixedWidth(0)
        strut.setEnabled(False)
        note = row(self._note_text, strut, self._offer, spacing=2)
        self.as_card(
            column(
                row(label(self._title, "title"), self._copy, *header, spacing=4),
                None,
                *body,
                None,
                note,
                spacing=3,
            )
        )

    def add_field(self, name: str, purpose: str, setter: Setter) -> NumberField:
        field = NumberField(name, purpose)
        field.edited.connect(lambda value, gesture, remark: self.apply(setter, value, gesture, remark))
        field.complaint_changed.connect(self._show_note)
        # What is half typed was meant for the scene before.
        self.store.loaded.connect(field.revert)
        self.fields.append(field)
        return field

    def apply(self, setter: Setter, value: float, gesture: object, remark: str = "") -> None:
        """Set one number. A step or a drag has a gesture and is continuous motion; typing is not."""
        pose = setter(self.store.state.pose, value, gesture is not None)
        self.store.edit(f"Edit {self._subject}", pose, gesture=gesture, notice=remark)

    def show_state(self, state: State) -> None:
        if state.notation != self._notation:
            self._notation = state.notation
            self.show_notation(state.notation)
        self._note = self.show_pose(state.pose, state.notation)
        self._show_note()

    @property
    def _current_note(self) -> Note:
        if field := next((field for field in self.fields if field.complaint), None):
            return Note(field.complaint, "problem", "Revert", field.revert)
        return self._note

    def _show_note(self) -> None:
        note = self._current_note
        self._note_text.show_text(note.text, note.tone)
        if note.offer != self._offer.text():
            self._offer.setText(note.offer)
            self._offer.setAccessibleName(note.offer)
            self._offer.setVisible(bool(note.offer))

    def _take_offer(self) -> None:
        if action := self._current_note.action:
            action()

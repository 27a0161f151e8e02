"""The frame of an editor: a title that folds it, fields, and a note that names a flaw and its repair."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QLayout, QSizePolicy, QWidget

from rotviz.formats.forms import Kind
from rotviz.model.covers import COVERED
from rotviz.model.notation import Notation
from rotviz.model.panels import Fold
from rotviz.model.pointing import find_lit_numbers
from rotviz.model.pose import Pose
from rotviz.model.state import State
from rotviz.panels.copying import KIND_TITLES, copy
from rotviz.panels.panel import Panel
from rotviz.store import Store
from rotviz.widgets.basics import Item, button, column, container, row, set_name
from rotviz.widgets.number_field import NumberField
from rotviz.widgets.number_line import Cell, NumberLine
from rotviz.widgets.readout import Readout
from rotviz.widgets.theme import icon, restyle

# The pose with one number replaced: (pose, value, smooth).
Setter = Callable[[Pose, float, bool], Pose]
# In a narrower column, a folded editor's numbers go under its title.
_ONE_LINE_EMS = 27


@dataclass(frozen=True)
class Note:
    text: str = ""
    tone: str = ""
    offer: str = ""
    action: Callable[[], None] | None = None


class Editor(Panel):
    fold_wanted = Signal(Fold)
    folded_rows = 1, 2  # of numbers: beside the title, and under it

    def __init__(self, store: Store, kind: Kind, key: str, *, note_lines: int = 1, details: str = "") -> None:
        """`details` names what one more click shows, if anything."""
        super().__init__(store)
        title = KIND_TITLES[kind]
        self.setObjectName(key)
        self.setAccessibleName(title)
        self.fields: list[NumberField] = []
        self.fold = Fold.OPEN
        self._subject = title if kind is Kind.EULER else title.lower()
        self._notation: Notation | None = None
        self._marks: object = None
        self._note = Note()
        self._note_text = Readout(lines=note_lines)
        self._note_text.setObjectName(f"{key}.note")
        tip = f"Copy the {self._subject} at full precision"
        self._copy = button(
            "", partial(copy, store, kind), tip, name=f"{key}.copy", kind="quiet", glyph="copy"
        )
        self._offer = button("", self._take_offer, name=f"{key}.offer", kind="link")
        self._offer.hide()
        self._title = button(
            title, self._toggle_line, "Fold to one line, or unfold", name=f"{key}.fold", kind="section"
        )
        self._title.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self._hide = button(
            "",
            partial(self.fold_wanted.emit, Fold.HIDDEN),
            f"Hide the {self._subject}. View > Panels shows it again",
            name=f"{key}.hide",
            kind="quiet",
            glyph="close",
        )
        self._line = set_name(NumberLine(), f"{key}.line")
        self._line.clicked.connect(self._take_click)
        self._details = button(details, self._toggle_details, name=f"{key}.details", kind="quiet")
        self._details.setProperty("slim", True)

    @property
    def is_open(self) -> bool:
        return self.fold in (Fold.OPEN, Fold.DETAILED)

    @property
    def is_covered(self) -> bool:
        """Whether any of its numbers is covered, which those derived from it must not give away."""
        return any(field.is_covered for field in self.fields)

    def show_notation(self, notation: Notation) -> None:
        raise NotImplementedError

    def show_pose(self, pose: Pose, notation: Notation) -> Note:
        raise NotImplementedError

    def summarise(self, pose: Pose, notation: Notation) -> list[Cell]:
        """Return the numbers to show while folded to a line."""
        raise NotImplementedError

    def tone_of(self, field: NumberField, notation: Notation) -> str:
        """Return the colour in which a field is lit: that of the axis that it belongs to."""
        letter = field.objectName().rpartition(".")[2]
        return {"w": "accent", "angle": "turn"}.get(letter, letter)

    def cell(self, field: NumberField, text: str, tone: str, name: str = "", room: str = "") -> Cell:
        """Return a field's number for that line, covered if the field is."""
        text = COVERED if field.is_covered else text
        return Cell(text, tone, name, room, field.objectName(), is_lit=bool(field.property("lit")))

    def arrange(self, header: list[Item], *body: QWidget | QLayout) -> None:
        # Holds the note's height while its button is hidden, so that nothing jumps.
        strut = button("", None, kind="link")
        strut.setFixedWidth(0)
        strut.setEnabled(False)
        note = row(self._note_text, strut, self._offer, self._details, spacing=2)
        self._header = container(row(self._copy, *header, self._hide, spacing=2))
        self._body_layout = column(None, *body, None, note, spacing=3)
        self._body = container(self._body_layout)
        self._top = row(self._title, self._header, self._line, spacing=2)
        self._top.setStretch(1, 1)
        layout = column(self._top, self._body, spacing=3)
        layout.setStretch(1, 1)
        self.as_card(layout)
        layout.setContentsMargins(8, 4, 8, 5)
        self._details.setVisible(bool(self._details.text()))

    def show_fold(self, fold: Fold, *, large: bool) -> None:
        self.fold = fold
        if fold is Fold.LINE and self.isAncestorOf(self.window().focusWidget() or self.window()):
            self._title.setFocus()
        self._header.setVisible(self.is_open)
        self._body.setVisible(self.is_open)
        self._line.setVisible(not self.is_open)
        self._title.setIcon(icon("chevron" if self.is_open else "chevron-right"))
        self._details.setIcon(icon("chevron" if fold is Fold.DETAILED else "chevron-right"))
        self._place_line()
        self.show_large(large)
        self.show_state(self.store.state)
        # At once, since the column shares out its height by what each editor now asks for.
        self._body_layout.activate()
        self.setVisible(fold is not Fold.HIDDEN)

    def show_large(self, large: bool) -> None:
        """Enlarge the numbers for the back row, or stop."""
        for field in self.fields:
            restyle(field, "large", large)

    def add_field(self, name: str, purpose: str, setter: Setter) -> NumberField:
        field = NumberField(name, purpose, can_cover=True)
        field.cover_toggled.connect(
            lambda: self.store.set_view(covered=self.store.state.view.covered ^ {name})
        )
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
            # At once, or a picture taken now shows longer names cut to the width of the last ones.
            self._body_layout.activate()
        lit = find_lit_numbers(state)
        if (marks := (lit, state.view.covered, state.notation)) != self._marks:
            self._marks = marks
            for field in self.fields:
                name = field.objectName()
                field.show_cover(name in state.view.covered)
                restyle(field, "lit", self.tone_of(field, state.notation) if name in lit else None)
        note = self.show_pose(state.pose, state.notation)
        if self.is_covered and note.tone != "problem":
            # A question may hold its covers until it is answered.
            note = Note("Covered for this step." if state.view.is_guided else "Click a ? to uncover it.")
        self._note = note
        self._show_note()
        if self.fold is Fold.LINE:
            self._line.show_cells(self.summarise(state.pose, state.notation))

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._place_line()

    def _place_line(self) -> None:
        is_under = not self.is_open and self.width() < _ONE_LINE_EMS * self.font().pixelSize()
        ways = QBoxLayout.Direction
        self._top.setDirection(ways.TopToBottom if is_under else ways.LeftToRight)
        self._line.arrange(self.folded_rows[is_under], spread=is_under)

    def _take_click(self, number: str) -> None:
        if number in (covered := self.store.state.view.covered):
            self.store.set_view(covered=covered - {number})
        else:
            self._toggle_line()

    def _toggle_line(self) -> None:
        self.fold_wanted.emit(Fold.LINE if self.is_open else Fold.OPEN)

    def _toggle_details(self) -> None:
        self.fold_wanted.emit(Fold.OPEN if self.fold is Fold.DETAILED else Fold.DETAILED)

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

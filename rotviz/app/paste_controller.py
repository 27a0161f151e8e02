"""Takes in whatever is pasted, dropped, typed into the paste box or named on the command line."""

import math
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, QSettings, Signal
from PySide6.QtGui import QGuiApplication

from rotviz.core.errors import NotARotationError
from rotviz.formats.encoding import MAX_BYTES, decode
from rotviz.formats.forms import Form, Kind
from rotviz.formats.paste import read
from rotviz.formats.reading import AmbiguousError, Reading
from rotviz.formats.systems import form_named, systems
from rotviz.formats.worlds import WORLDS
from rotviz.model.entry import apply_reading, describe, switches
from rotviz.model.mesh_file import SUFFIXES, UNREAD_SUFFIXES, MeshError, load_mesh
from rotviz.model.notation import Notation, Notations
from rotviz.model.regular_file import read_regular_file
from rotviz.model.shown import shown_form
from rotviz.model.state import State
from rotviz.panels.chooser import ReadingChooser
from rotviz.store import Store
from rotviz.widgets.basics import button

_REMEMBERED = "remembered-readings"
_MOST_OFFERS = 12


class PasteController(QObject):
    took = Signal(str, bool)  # the text, and whether it was refused
    answered = Signal()  # which reading of that text was meant
    file_given = Signal(Path)

    def __init__(self, store: Store, chooser: ReadingChooser, settings: QSettings | None) -> None:
        """Without `settings`, no choice of reading is remembered or recalled."""
        super().__init__(store)
        self._store, self._chooser, self._settings = store, chooser, settings
        self._question: AmbiguousError | None = None
        self.reconsider_button = button(
            "Read it differently…", self._ask, name="paste.reconsider", kind="link"
        )
        self.reconsider_button.hide()
        store.changed.connect(self._follow)

    def paste(self) -> None:
        self.take(QGuiApplication.clipboard().mimeData())

    def take(self, data: QMimeData | None) -> None:
        files = [url.toLocalFile() for url in data.urls() if url.isLocalFile()] if data else []
        if len(files) > 1:
            self._store.notify(
                f"That was {len(files)} files. Give one; Join adds the others to a log.", problem=True
            )
        elif files:
            self.file_given.emit(Path(files[0]))
        elif data and data.text().strip():
            self.read_text(data.text())
        else:
            self._store.notify("There is no text to read a rotation from.", problem=True)

    def open_file(self, path: Path, form: Form | None = None, encoding: str | None = None) -> None:
        """Load a 3D model as the body, or read any other file as text."""
        try:
            if path.suffix.lower() in (*SUFFIXES, *UNREAD_SUFFIXES):
                model = load_mesh(path)
                self._store.set_view(body=model, model_axes=None, shows_model_axes=True, missing_model=None)
                self._store.notify(f"{path.name}: {len(model.triangles):,} triangles, centred and scaled.")
            else:
                self.read_text(decode(read_regular_file(path, MAX_BYTES), encoding), form)
        except MeshError as error:
            self._store.notify(str(error), problem=True)
        except OSError as error:
            self._store.notify(f"{path.name} cannot be read: {error.strerror}.", problem=True)

    def read_text(self, text: str, form: Form | None = None) -> None:
        self._chooser.hide()
        refused = False
        try:
            self._enter(read(text, form))
        except NotARotationError as error:
            refused = True
            self._store.notify(f"Not read: {error}", problem=True)
        except AmbiguousError as question:
            question.readings = self._offers(text, question.readings)
            self._question = question
            self._recall_or_ask(text, question)
        self.took.emit(text, refused)

    def forget(self) -> None:
        if self._settings:
            self._settings.remove(_REMEMBERED)
        self._store.notify("Text that leaves its reading open will be asked about again.")

    def _offers(self, text: str, likely: list[Reading]) -> list[Reading]:
        """List the readings to offer: the preset's and the panels' own, round the likely ones."""
        state = self._store.state
        # The preset on show after a change of frame is that of the result, not of what is being pasted.
        notation = state.notations.for_paste if state.notations.reframed else state.notation
        preset = systems()[notation.system].forms if notation.system else ()

        def readings(forms: tuple[Form, ...]) -> list[Reading]:
            found = []
            for form in (form for form in forms if len(form.listing) == len(likely[0].values)):
                with suppress(NotARotationError, AmbiguousError):
                    found.append(read(text, form))
            return found

        leading = filter(_is_plausible, readings((*preset, shown_form(notation, Kind.QUAT))))
        own = readings((shown_form(notation, Kind.EULER),))
        offers: list[Reading] = []
        for reading in [*leading, *likely[: _MOST_OFFERS - 1], *own]:
            if all(reading.rotation.angle_to(other.rotation) > 1e-12 for other in offers):
                offers.append(reading)
        return offers[:_MOST_OFFERS]

    def _recall_or_ask(self, text: str, question: AmbiguousError) -> None:
        remembered = self._settings.value(f"{_REMEMBERED}/{question.key}") if self._settings else None
        try:
            reading = read(text, form_named(str(remembered)))
        except ValueError:
            self._ask()
        else:
            self._enter(reading, f"As you chose for {question.subject}. ")
            self.reconsider_button.show()

    def _ask(self) -> None:
        if self._question:
            self._store.notify("")
            self._chooser.offer(self._question, self._answer, may_remember=self._settings is not None)

    def _answer(self, reading: Reading) -> None:
        if self._settings and self._question:
            key = f"{_REMEMBERED}/{self._question.key}"
            if self._chooser.wants_remembering:
                self._settings.setValue(key, reading.form.name)
            else:
                self._settings.remove(key)
        self._enter(reading)
        self.reconsider_button.show()
        self.answered.emit()

    def _enter(self, reading: Reading, preface: str = "") -> None:
        old = self._store.state
        new = apply_reading(replace(old, notations=Notations(old.notations.for_paste)), reading)
        world = new.notation.world
        notice = preface + describe(reading) + switches(old.notation, new.notation)
        if world != Notation().world and not (reading.form.system or reading.world):
            notice += f" The text names no axes; drawn on “{WORLDS[world].title}”."
        if old.pinned and world != old.notation.world:
            notice = f"The axes have changed under the ghost, so only numbers are compared. {notice}"
        self._store.change(
            "Paste", pose=new.pose, notations=old.notations.after_paste(new.notation), notice=notice
        )

    def _follow(self, old: State, new: State) -> None:
        if new.notice != old.notice:
            self.reconsider_button.hide()


def _is_plausible(reading: Reading) -> bool:
    """Tell whether the numbers suit their form, as a quaternion of length 90, or 90 radians, do not."""
    if reading.form.kind is Kind.QUAT:
        return abs(math.hypot(*reading.values) - 1) < 0.02
    return reading.form.unit != "rad" or max(map(abs, reading.values)) <= math.tau
